//! Random small programs that spin, lock and wait.
//!
//! A program is one to three scenes. A scene gives a block each to some of the threads: say a signal to one and a wait
//! for it to another. So most programs end, and since all scenes use the same few globals, they get in each other's way.
//!
//! Blocks are written as templates. `R` is a new result variable, `A` and `B` are the scene's atomics, `K` is 1 or 2,
//! and `L`, `S`, `U` and `F` are orders for a load, a store, an update and a fence. `I` and `O` are orders for going in
//! and out of a lock, mostly strong enough. `P` is some work on what `m` guards, and `Q` on other plain data.

use fastrand::Rng;

const ACCESSES: &[&str] = &[
    "R = A.load(L);",
    "R = B.load(L);",
    "A.store(K, S);",
    "B.store(K, S);",
    "A.store(0, S);",
    "R = A.fetch_add(1, U);",
    "R = A.exchange(K, U);",
    "A.store(K, S); R = B.load(L);",
    "B.store(K, S); std::atomic_thread_fence(F); A.store(K, S);",
    "R = A.load(L); std::atomic_thread_fence(F); R = B.load(L);",
    "if (A.load(I)) Q",
    "Q",
    "assert(A.load(L) != 2);",
    "{ int old = 0; R = A.compare_exchange_strong(old, K, U); }",
    "{ int old = 0; R = A.compare_exchange_weak(old, K, U); }",
];

const SIGNALS: &[&str] = &[
    "A.store(K, S);",
    "A.fetch_add(1, U);",
    "Q A.store(K, O);",
    "Q std::atomic_thread_fence(O); A.store(1, S);",
    "B.store(1, S); A.store(K, S);",
    "A.store(1, S); A.store(2, S);",
    "A.store(1, S); R = B.load(L);",
];

const SPINS: &[&str] = &[
    "while (!A.load(L)) {}",
    "while (!A.load(I)) {} Q",
    "while (!A.load(L)) {} std::atomic_thread_fence(I); Q",
    "while (!A.load(L)) {} R = B.load(L);",
    "while (!A.load(L)) {} assert(B.load(L) != 0);",
    "while (!A.load(L) && !B.load(L)) {}",
    "while (B.load(L) == 2 || !A.load(L)) {}",
    "while (!A.load(L)) { R = B.load(L); }",
    "while (!A.load(L)) { R = q; }",
    "while (!A.load(L)) { R = 1; }",
    "while (!A.load(L)) { B.store(1, S); }",
    "while (!A.load(L)) { std::atomic_thread_fence(F); } R = B.load(L);",
    "{ int seen = A.load(L); while (seen < 1) seen = A.load(L); R = seen; }",
    "for (int i = 0; i < 2; ++i) { if (A.load(I)) { R = i + 1; break; } }",
];

const RETRIES: &[&str] = &[
    "{ int old = A.load(L); while (!A.compare_exchange_weak(old, 2 * old + K, U)) {} }",
    "{ int old = 0; while (!A.compare_exchange_weak(old, old + 1, U)) {} R = old; }",
    "{ int old = A.load(L); while (old < 2 && !A.compare_exchange_weak(old, 2, U)) {} R = old; }",
    "for (int i = 0; i < 2; ++i) { int old = 0; if (A.compare_exchange_weak(old, K, U)) { R = i + 1; break; } }",
    "R = A.fetch_add(1, U);",
    "A.store(K, S);",
];

const SPINLOCKS: &[&str] = &[
    "while (busy.exchange(1, I)) {} Q busy.store(0, O);",
    "while (busy.exchange(1, I)) while (busy.load(L)) {} Q busy.store(0, O);",
    "for (;;) { while (busy.load(L)) {} if (!busy.exchange(1, I)) break; } Q busy.store(0, O);",
    "{ int old = 0; while (!busy.compare_exchange_weak(old, 1, I)) old = 0; } Q busy.store(0, O);",
    "for (int i = 0; i < 2; ++i) { if (!busy.exchange(1, I)) { Q busy.store(0, O); break; } }",
    "R = busy.load(L);",
];

const BACK_OFFS: &[&str] = &[
    "while (inside.fetch_add(1, I)) inside.fetch_sub(1, U); Q inside.fetch_sub(1, O);",
    "while (inside.fetch_add(1, I)) { inside.fetch_sub(1, U); while (inside.load(L)) {} } Q inside.fetch_sub(1, O);",
    "if (!inside.fetch_add(1, I)) Q inside.fetch_sub(1, O);",
    "R = inside.load(L);",
];

const LOCKS: &[&str] = &[
    "{ GUARD(m); P }",
    "{ GUARD(m); A.store(K, S); A.store(0, S); }",
    "{ GUARD(m); R = A.load(L); }",
    "{ GUARD(n); Q }",
    "m.lock(); n.lock(); P n.unlock(); m.unlock();",
    "n.lock(); m.lock(); Q m.unlock(); n.unlock();",
    "if (m.try_lock()) { P m.unlock(); }",
    "while (!m.try_lock()) {} P m.unlock();",
    "n.lock(); while (!m.try_lock()) { n.unlock(); n.lock(); } P m.unlock(); n.unlock();",
    "for (int i = 0; i < 2; ++i) { if (m.try_lock()) { P m.unlock(); break; } }",
];

const INCREMENTS: &[&str] = &["{ GUARD(m); ++p; }", "{ GUARD(m); R = ++p; }", "{ GUARD(m); ++p; } A.store(1, S);"];

const POLLS: &[&str] = &[
    "{ UNIQUE(m); while (p < K) { held.unlock(); held.lock(); } P }",
    "{ UNIQUE(m); R = ++p; while (p < 2) { held.unlock(); held.lock(); } P }",
    "m.lock(); P while (p < K) { m.unlock(); m.lock(); } m.unlock();",
    "m.lock(); P while (!A.load(L) && p < K) { m.unlock(); m.lock(); } P m.unlock();",
    "for (;;) { GUARD(m); if (p >= 1) break; }",
    "for (;;) { GUARD(m); if (p >= K) { P break; } R = p + 1; }",
];

const NOTIFIES: &[&str] = &[
    "{ GUARD(m); ++p; cv.notify_one(); }",
    "{ GUARD(m); ++p; cv.notify_all(); }",
    "{ GUARD(m); ++p; } cv.notify_one();",
    "{ GUARD(m); R = ++p; } cv.notify_all();",
    "{ GUARD(m); ++p; } cv.notify_one(); cv.notify_one();",
];

const WAITS: &[&str] = &[
    "{ UNIQUE(m); cv.wait(held, [] { return p >= 1; }); P }",
    "{ UNIQUE(m); while (p < 1) cv.wait(held); P }",
    "{ UNIQUE(m); R = ++p; while (p < 2) cv.wait(held); P }",
    "{ UNIQUE(m); P cv.notify_one(); cv.wait(held, [] { return p >= K; }); }",
    "{ UNIQUE(m); cv.wait(held, [] { return p >= 1; }); ++p; } cv.notify_one();",
    "{ UNIQUE(m); while (p < 1) cv.wait(held); p = p - 1; }",
    "{ UNIQUE(m); if (p < 1) cv.wait(held); P }",
    "{ UNIQUE(m); cv.wait(held); P }",
];

const FLAG_NOTIFIES: &[&str] = &[
    "A.store(1, S); cv.notify_one();",
    "{ GUARD(m); A.store(1, S); } cv.notify_all();",
    "{ GUARD(m); A.store(1, S); cv.notify_one(); }",
    "A.store(1, S); { GUARD(m); } cv.notify_all();",
];

const FLAG_WAITS: &[&str] = &[
    "{ UNIQUE(m); cv.wait(held, [] { return A.load(L) != 0; }); P }",
    "{ UNIQUE(m); P while (!A.load(L)) cv.wait(held); }",
];

const RELEASES: &[&str] = &[
    "tokens.release();",
    "Q tokens.release();",
    "A.store(K, S); tokens.release();",
    "tokens.release(); tokens.release();",
];

const ACQUIRES: &[&str] = &[
    "tokens.acquire(); Q",
    "tokens.acquire(); R = A.load(L);",
    "tokens.acquire(); Q tokens.release();",
    "R = tokens.try_acquire();",
    "if (tokens.try_acquire()) { Q tokens.release(); }",
    "while (!tokens.try_acquire()) {} R = A.load(L);",
];

const ARRIVALS: &[&str] = &[
    "gate.count_down();",
    "Q gate.count_down();",
    "A.store(K, S); gate.count_down();",
    "B.store(K, S); gate.arrive_and_wait(); R = A.load(L);",
];

const PASSES: &[&str] =
    &["gate.wait(); Q", "gate.wait(); R = A.load(L);", "A.store(K, S); gate.arrive_and_wait(); R = B.load(L);"];

const WAKES: &[&str] = &[
    "A.store(K, S); A.notify_one();",
    "A.store(K, S); A.notify_all();",
    "Q A.store(1, O); A.notify_all();",
    "A.fetch_add(1, U); A.notify_one();",
    "A.store(1, S); A.notify_one(); A.notify_one();",
    "A.store(1, S); A.notify_all(); A.store(0, S);",
    "A.store(1, S); B.store(1, S);",
];

const SLEEPS: &[&str] = &[
    "A.wait(0, L);",
    "A.wait(0, I); Q",
    "A.wait(0, L); R = A.load(L);",
    "A.wait(0, L); R = B.load(L);",
    "A.wait(0, L); A.notify_one();",
    "while (!A.load(L)) A.wait(0, L);",
    "while (!B.load(L)) {} A.notify_all();",
];

/// The blocks for a scene's first thread, and those for its second. Any other thread takes either part.
const SCENES: &[[&[&str]; 2]] = &[
    [ACCESSES, ACCESSES],
    [SIGNALS, SPINS],
    [SIGNALS, SPINS],
    [RETRIES, RETRIES],
    [SPINLOCKS, SPINLOCKS],
    [BACK_OFFS, BACK_OFFS],
    [LOCKS, LOCKS],
    [INCREMENTS, POLLS],
    [NOTIFIES, WAITS],
    [NOTIFIES, WAITS],
    [FLAG_NOTIFIES, FLAG_WAITS],
    [RELEASES, ACQUIRES],
    [ARRIVALS, PASSES],
    [WAKES, SLEEPS],
    [WAKES, SLEEPS],
];

const HEADERS: [&str; 7] = ["atomic", "cassert", "condition_variable", "latch", "mutex", "semaphore", "thread"];
const MOST_BLOCKS: usize = 6;

pub fn program(rng: &mut Rng) -> String {
    let mut writer = Writer { is_seq_cst: rng.bool(), rng, atomics: ["x", "y"], results: 0 };
    let threads = writer.threads();
    writer.text(&threads)
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split_inclusive(|letter: char| !letter.is_alphanumeric() && letter != '_')
}

/// A word, and the character that ends it.
fn split(piece: &str) -> (&str, &str) {
    piece.split_at(piece.trim_end_matches(|letter: char| !letter.is_alphanumeric()).len())
}

struct Writer<'r> {
    rng: &'r mut Rng,
    is_seq_cst: bool,
    atomics: [&'static str; 2],
    results: usize,
}

impl Writer<'_> {
    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())]
    }

    fn threads(&mut self) -> Vec<Vec<String>> {
        let count = self.pick(&[2, 2, 2, 2, 3, 3, 3, 3, 3, 4]);
        let scenes = if count == 4 { 1 } else { self.pick(&[1, 2, 2, 3]) };
        let mut threads = vec![Vec::new(); count];
        let mut parts = self.pick(SCENES);
        let mut room = MOST_BLOCKS;
        for scene in 0..scenes {
            // The first scene gives every thread something to do.
            let players = if scene == 0 { count } else { self.rng.usize(1..=count).max(2).min(room) };
            let mut cast: Vec<usize> = (0..count).collect();
            self.rng.shuffle(&mut cast);
            self.rng.shuffle(&mut self.atomics);
            for (role, &thread) in cast[..players].iter().enumerate() {
                let part = parts.get(role).copied().unwrap_or_else(|| self.pick(&[parts[0], parts[1], ACCESSES]));
                let mut template = self.pick(part);
                // S need not agree with the order of a condition variable's operations ([thread.condition.general]), but
                // the reference interleaves. That shows when an unguarded notify is lost on two waiters.
                if self.is_seq_cst && count > 2 && template == FLAG_NOTIFIES[0] {
                    template = FLAG_NOTIFIES[2];
                }
                let block = self.expand(template);
                // Now and then scenes cross, so that a thread waits for what comes later.
                let place = if self.rng.u8(..5) == 0 { 0 } else { threads[thread].len() };
                threads[thread].insert(place, block);
            }
            room -= players;
            if self.rng.u8(..3) > 0 {
                parts = self.pick(SCENES);
            }
        }
        threads
    }

    fn order(&mut self, choices: &[&str]) -> String {
        let name = if self.is_seq_cst { "seq_cst" } else { self.pick(choices) };
        format!("std::memory_order_{name}")
    }

    fn expand_one_of(&mut self, templates: &[&str]) -> String {
        let template = self.pick(templates);
        self.expand(template)
    }

    fn expand(&mut self, template: &str) -> String {
        let mut text = String::new();
        for (word, end) in words(template).map(split) {
            text += &match word {
                "A" => self.atomics[0].into(),
                "B" => self.atomics[1].into(),
                "K" => self.pick(&["1", "1", "2"]).into(),
                "L" => self.order(&["relaxed", "acquire"]),
                "S" => self.order(&["relaxed", "release"]),
                "U" => self.order(&["relaxed", "relaxed", "acquire", "release", "acq_rel"]),
                "F" => self.order(&["acquire", "release", "acq_rel"]),
                "I" => self.order(&["acquire", "acquire", "acquire", "acquire", "acquire", "relaxed"]),
                "O" => self.order(&["release", "release", "release", "release", "release", "relaxed"]),
                "P" => self.expand_one_of(&["++p;", "R = ++p;", "R = ++p;", "R = p;", "R = p;", "assert(p != K);"]),
                "Q" => self.expand_one_of(&["++q;", "R = ++q;", "R = q;", "R = q;", "R = B.load(L);"]),
                "GUARD" => "std::lock_guard<std::mutex> held".into(),
                "UNIQUE" => "std::unique_lock<std::mutex> held".into(),
                "R" => {
                    self.results += 1;
                    format!("r{}", self.results)
                }
                _ => word.into(),
            };
            text += end;
        }
        text
    }

    fn text(&mut self, threads: &[Vec<String>]) -> String {
        let mut functions = String::new();
        for (number, blocks) in (1..).zip(threads) {
            functions += &format!("void thread_{number}() {{\n    {}\n}}\n", blocks.join("\n    "));
        }
        let results: Vec<String> = (1..=self.results).map(|number| format!("r{number}")).collect();
        let plains = ["p", "q"].into_iter().chain(results.iter().map(String::as_str)).collect();
        // A latch must not be counted below zero. One that never gets there blocks for ever.
        let arrivals = functions.matches("count_down").count() + functions.matches("arrive_and_wait").count();
        let gate = format!("{{{}}}", arrivals + self.pick(&[0, 0, 0, 0, 0, 0, 0, 1]));
        let tokens = self.pick(&["{0}", "{0}", "{1}"]);
        let globals = [
            ("int", plains, ""),
            ("std::atomic<int>", vec!["x", "y", "busy", "inside"], ""),
            ("std::mutex", vec!["m", "n"], ""),
            ("std::condition_variable", vec!["cv"], ""),
            ("std::counting_semaphore<>", vec!["tokens"], tokens),
            ("std::latch", vec!["gate"], &gate),
        ];

        let mut text = HEADERS.map(|header| format!("#include <{header}>\n")).concat();
        for (kind, mut names, initialiser) in globals {
            names.retain(|name| words(&functions).any(|piece| split(piece).0 == *name));
            if !names.is_empty() {
                text += &format!("{kind} {}{initialiser};\n", names.join(", "));
            }
        }
        let started: Vec<String> = (1..=threads.len()).map(|number| format!("t{number}(thread_{number})")).collect();
        text + &functions + &format!("int main() {{ std::jthread {}; }}\n", started.join(", "))
    }
}
