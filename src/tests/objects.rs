//! Each synchronisation object gives what its clause gives, and no more.

use super::{finals, fragment, searched, verdict};

const CONDITION: &str = "std::mutex m; std::condition_variable cv; int open, data;";
const WAITER: &str = "std::unique_lock<std::mutex> held(m); while (!open) cv.wait(held);";

#[test]
fn notify_one_wakes_one_waiter() {
    let opener = |notify| format!("m.lock(); open = 1; m.unlock(); cv.{notify}();");
    assert_eq!(verdict(&fragment(CONDITION, &[WAITER, WAITER, &opener("notify_one")])), "deadlock");
    assert_eq!(verdict(&fragment(CONDITION, &[WAITER, WAITER, &opener("notify_all")])), "");
    assert_eq!(verdict(&fragment("", &["x.wait(0);", "x.wait(0);", "x.store(1); x.notify_one();"])), "deadlock");
    assert_eq!(
        verdict(&fragment("", &["x.wait(0);", "x.wait(0);", "x.store(1); x.notify_one(); x.notify_one();"])),
        ""
    );
}

#[test]
fn a_wait_may_wake_spuriously_but_that_ends_no_deadlock() {
    let bare = "std::unique_lock<std::mutex> held(m); cv.wait(held); assert(open);";
    assert_eq!(
        verdict(&fragment(CONDITION, &[bare, "m.lock(); open = 1; cv.notify_all(); m.unlock();"])),
        "assertion deadlock"
    );
}

#[test]
fn threads_with_high_numbers_wait_like_any_other() {
    let text = format!(
        "{CONDITION} int main() {{
        for (int i = 0; i < 70; ++i) std::thread([] {{}}).join();
        std::jthread waiter([] {{ {WAITER} }}); m.lock(); open = 1; m.unlock(); NOTIFY }}"
    );
    assert_eq!(verdict(&text.replace("NOTIFY", "cv.notify_one();")), "");
    assert_eq!(verdict(&text.replace("NOTIFY", "")), "deadlock");
}

#[test]
fn no_fence_acts_through_an_object() {
    let writer = "data = 1; atomic_thread_fence(rel); t.acquire();";
    let declarations = "std::counting_semaphore<> t(1); int data;";
    let reader = "if (!t.try_acquire()) { atomic_thread_fence(acq); r1 = data; } else t.release();";
    assert_eq!(verdict(&fragment(declarations, &[writer, reader])), "data-race");
    let shared = "std::shared_ptr<int> a = std::make_shared<int>(0), b = a; int data;";
    let counter = "while (b.use_count() != 1) {} atomic_thread_fence(acq); r1 = data;";
    assert_eq!(verdict(&fragment(shared, &["data = 1; a.reset();", counter])), "data-race");
}

#[test]
fn semaphores_latches_and_once_flags_hand_data_over() {
    for (declaration, give, take) in [
        ("std::binary_semaphore s(0);", "s.release();", "s.acquire();"),
        ("std::binary_semaphore s(0);", "s.release();", "while (!s.try_acquire()) {}"),
        ("std::latch l(1);", "l.count_down();", "l.wait();"),
        ("std::latch l(2);", "l.count_down();", "l.arrive_and_wait();"),
        ("std::barrier<> b(2);", "b.arrive_and_drop();", "b.arrive_and_wait();"),
    ] {
        let code = [&format!("data = 1; {give}")[..], &format!("{take} r1 = data;")];
        assert_eq!(finals(&fragment(&format!("int data; {declaration}"), &code), "r1"), "1", "{take}");
    }
    let once = "std::call_once(flag, [] { ++data; }); assert(data == 1);";
    assert_eq!(verdict(&fragment("std::once_flag flag; int data;", &[once, once, once])), "");
}

#[test]
fn a_barrier_orders_one_phase_and_runs_its_completion_once() {
    let declarations = "int a, b, sums; struct Sum { void operator()() noexcept { sums += a + b; } };
        std::barrier<Sum> all(2, Sum{});";
    let member = |own: &str| format!("{own} = 1; all.arrive_and_wait(); {own} = 2; all.arrive_and_wait();");
    assert_eq!(finals(&fragment(declarations, &[&member("a"), &member("b")]), "sums"), "6");
    let hasty = ["all.arrive_and_wait(); r1 = a;", "all.arrive_and_wait(); a = 1; (void)all.arrive();"];
    assert_eq!(verdict(&fragment("int a; std::barrier<> all(2);", &hasty)), "data-race");
    assert_eq!(verdict(&fragment("std::barrier<> all(3);", &["all.arrive_and_wait();"; 2])), "deadlock");
}

#[test]
fn the_posix_objects_work_alike() {
    let text = "sem_t s; pthread_barrier_t b; int data, serial;
        void* f(void*) { data = 1; sem_post(&s); if (pthread_barrier_wait(&b)) ++serial; return 0; }
        int main() {
            sem_init(&s, 0, 0); pthread_barrier_init(&b, 0, 2);
            pthread_t t; pthread_create(&t, 0, f, 0);
            sem_wait(&s); assert(data);
            if (pthread_barrier_wait(&b)) ++serial;
            pthread_join(t, 0); sem_destroy(&s); pthread_barrier_destroy(&b);
        }";
    assert_eq!(finals(text, "serial"), "1");
}

#[test]
fn a_recursive_mutex_is_free_after_its_last_unlock() {
    let nested = "m.lock(); m.lock(); ++n; m.unlock(); ++n; m.unlock();";
    assert_eq!(finals(&fragment("std::recursive_mutex m; int n;", &[nested, nested]), "n"), "4");
}

#[test]
fn locking_several_never_deadlocks() {
    let code = [
        "std::scoped_lock all(a, b, c); ++n;",
        "std::scoped_lock all(c, b, a); ++n;",
        "c.lock(); a.lock(); ++n; a.unlock(); c.unlock();",
    ];
    assert_eq!(finals(&fragment("std::mutex a, b, c; int n;", &code), "n"), "3");
}

#[test]
fn a_condition_variable_may_go_once_its_waiters_are_notified() {
    let program = |ending: &str| {
        format!(
            "std::mutex m; bool open; int main() {{ auto* cv = new std::condition_variable;
            std::jthread t([cv] {{ std::unique_lock<std::mutex> held(m); while (!open) cv->wait(held); }});
            m.lock(); open = true; {ending} m.unlock(); }}"
        )
    };
    assert_eq!(verdict(&program("cv->notify_all(); delete cv;")), "");
    assert!(verdict(&program("delete cv;")).contains("undefined"));
}

#[test]
fn breaking_a_precondition_is_undefined() {
    let two_mutexes = "std::condition_variable cv;
        auto f = [&] { std::mutex m; std::unique_lock<std::mutex> held(m); cv.wait(held); };
        std::jthread t(f), u(f);";
    let destroyed = "pthread_cond_t c = PTHREAD_COND_INITIALIZER; pthread_cond_destroy(&c); pthread_cond_signal(&c);";
    for (body, cause) in [
        ("std::mutex m; m.unlock();", "does not hold it"),
        ("auto* m = new std::mutex; m->lock(); delete m;", "destroyed while it is locked"),
        ("static std::mutex m; std::thread([] { m.lock(); }).join();", "T1 ends while it owns"),
        ("std::mutex m; std::lock_guard<std::mutex> held(m); m.try_lock();", "that it owns"),
        ("std::mutex m; std::unique_lock<std::mutex> held(m); held.lock();", "owns it already"),
        ("pthread_mutex_t m; pthread_mutex_lock(&m);", "before it has been initialised"),
        (destroyed, "after it has been destroyed"),
        ("std::counting_semaphore<2> s(1); s.release(2);", "past its greatest count"),
        ("std::latch l(1); l.count_down(2);", "below zero"),
        ("std::barrier<> b(1); (void)b.arrive(2);", "more arrivals"),
        ("std::thread t; t.detach();", "not joinable"),
        (two_mutexes, "different mutexes"),
    ] {
        let results = searched(&format!("int main() {{ {body} }}"));
        let messages: Vec<_> = results.findings.values().map(|found| &found.what.message).collect();
        assert!(messages.iter().any(|message| message.contains(cause)), "{body}: {messages:?}");
    }
}

#[test]
fn objects_and_prints_never_make_a_guess_seem_needed() {
    for between in ["puts(\"a\");", "cv.notify_one();", "s.release();", "{ auto copy = p; }"] {
        let declarations =
            "std::condition_variable cv; std::counting_semaphore<> s(0); auto p = std::make_shared<int>(0);";
        let code = [&format!("r1 = x.load(rlx); {between}")[..], &format!("{between} x.store(1, rlx);")];
        let results = searched(&fragment(declarations, &code));
        assert!(results.incomplete.is_none() && !results.guessable.is_needed(), "{between}");
    }
}
