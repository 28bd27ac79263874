//! The reference itself, on programs whose answers follow from the standard.

use super::reference::{Label, label};

const GLOBALS: &str = "int p, r1, r2; std::atomic<int> x, y; std::mutex m; std::condition_variable cv;
    std::counting_semaphore<> tokens{0}; std::latch gate{2};";

fn labelled(threads: &[&str]) -> Label {
    let functions: String = threads.iter().map(|body| format!("void thread() {{ {body} }}\n")).collect();
    label(&format!("{GLOBALS}\n{functions}"), usize::MAX).unwrap()
}

fn findings(threads: &[&str]) -> String {
    Vec::from_iter(labelled(threads).answer.findings).join(" ")
}

/// The values of `r1` and `r2`, side by side, in each outcome.
fn results(threads: &[&str]) -> String {
    let outcomes = labelled(threads).answer.outcomes;
    let mut pairs: Vec<String> = outcomes.iter().map(|values| values["r1"].clone() + &values["r2"]).collect();
    pairs.sort();
    pairs.dedup();
    pairs.join(" ")
}

#[test]
fn only_weaker_orders_read_stale_stores_and_place_stores_early() {
    assert_eq!(results(&["x.store(1); r1 = y.load();", "y.store(1); r2 = x.load();"]), "01 10 11");
    let buffering = ["x.store(1, release); r1 = y.load(acquire);", "y.store(1, release); r2 = x.load(acquire);"];
    assert_eq!(results(&buffering), "00 01 10 11");
    let crossed = labelled(&["x.store(1, release); y.store(2, release);", "y.store(1, release); x.store(2, release);"]);
    assert_eq!(crossed.answer.outcomes.len(), 4);
}

#[test]
fn updates_continue_a_release_sequence_and_stores_do_not() {
    let reader = "while (x.load(acquire) < 2) {} r1 = p;";
    assert_eq!(findings(&["p = 1; x.store(1, release); x.fetch_add(1, relaxed);", reader]), "");
    assert_eq!(findings(&["p = 1; x.store(1, release); x.store(2, relaxed);", reader]), "data-race");
}

#[test]
fn fences_synchronize_through_atomics() {
    let writer = "p = 1; std::atomic_thread_fence(release); x.store(1, relaxed);";
    assert_eq!(results(&[writer, "while (!x.load(relaxed)) {} std::atomic_thread_fence(acquire); r1 = p;"]), "10");
    assert_eq!(findings(&[writer, "while (!x.load(relaxed)) {} r1 = p;"]), "data-race");
}

#[test]
fn another_thread_may_act_inside_a_turn_of_a_loop() {
    let poller = "m.lock(); r1 = ++p; while (p < 2) { m.unlock(); m.lock(); } m.unlock();";
    assert_eq!(results(&[poller, "m.lock(); r2 = ++p; m.unlock();"]), "12 21");
}

#[test]
fn notify_one_leaves_the_second_waiter_blocked() {
    let waiter = "std::unique_lock held(m); cv.wait(held, [] { return p; });";
    assert_eq!(findings(&[waiter, waiter, "m.lock(); p = 1; m.unlock(); cv.notify_one();"]), "deadlock");
    assert_eq!(findings(&[waiter, waiter, "m.lock(); p = 1; m.unlock(); cv.notify_all();"]), "");
    assert_eq!(findings(&["x.wait(0);", "x.wait(0);", "x.store(1); x.notify_one();"]), "deadlock");
    assert_eq!(findings(&["x.wait(0);", "x.wait(0);", "x.store(1); x.notify_all();"]), "");
}

#[test]
fn a_notification_counts_only_if_the_store_happens_before_it() {
    let relay = |order| format!("while (!x.load({order})) {{}} x.notify_all();");
    assert_eq!(findings(&["x.wait(0, relaxed);", "x.store(1, release);", &relay("acquire")]), "");
    assert_eq!(findings(&["x.wait(0, relaxed);", "x.store(1, release);", &relay("relaxed")]), "deadlock");
}

#[test]
fn stores_without_a_notify_wake_nobody_however_many_they_are() {
    assert_eq!(findings(&["while (!x.load()) { y.store(1); } y.notify_all();", "y.wait(0); x.store(1);"]), "deadlock");
}

#[test]
fn what_is_spurious_gives_outcomes_but_undoes_no_deadlock() {
    let waiter = ["std::unique_lock held(m); cv.wait(held); r1 = 1;"];
    assert_eq!(results(&waiter), "10");
    assert_eq!(findings(&waiter), "deadlock");
    assert_eq!(
        results(&["tokens.release(); r1 = tokens.try_acquire(); int old = 0; r2 = x.compare_exchange_weak(old, 1);"]),
        "00 01 10 11"
    );
}

#[test]
fn semaphores_and_latches_synchronize() {
    assert_eq!(results(&["p = 1; tokens.release();", "tokens.acquire(); r1 = p;"]), "10");
    assert_eq!(results(&["p = 1; gate.count_down();", "gate.arrive_and_wait(); r1 = p;"]), "10");
    assert_eq!(findings(&["gate.count_down(); p = 1;", "gate.arrive_and_wait(); r1 = p;"]), "data-race");
}

#[test]
fn waiting_for_a_thread_that_fails_is_not_surely_a_deadlock() {
    let label = labelled(&["assert(y.load()); x.store(1);", "while (!x.load()) {}"]);
    assert_eq!(label.answer.findings, ["assertion"].into());
    assert!(label.is_stuck_before_failing);
}
