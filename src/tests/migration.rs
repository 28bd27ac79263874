//! Traces of format 1 open whole. The release that had that format wrote those in `tests/fixtures/format-1`.

use super::assert_plays_whole;
use crate::program::Edition;
use crate::session::files::{Content, Document};
use crate::session::{Command, Trace, Transcript};

macro_rules! fixture {
    ($name:literal) => {
        include_str!(concat!("../../tests/fixtures/format-1/", $name, ".trace"))
    };
}

fn opened(text: &str) -> Trace {
    let Ok(Document { content: Content::Trace(trace), .. }) = Document::from_text("t", text, false) else {
        panic!("{text}")
    };
    trace
}

/// The outcome and the kinds of finding, from the trace as it would be saved again.
#[track_caller]
fn played(trace: &Trace) -> String {
    let transcript = Transcript::of(&opened(&trace.to_string()), true).unwrap();
    assert_plays_whole(&transcript, trace);

    let mut machine = transcript.session.machine;
    let mut parts = vec![machine.outcome().summary()];
    parts.extend(machine.findings().iter().map(|finding| finding.kind.name().to_owned()));
    parts.join(", ")
}

#[test]
fn a_walk_through_the_library_becomes_one_in_the_users_steps() {
    let mailbox = opened(fixture!("mailbox"));
    assert_eq!(mailbox.edition, Edition::Current);
    assert_eq!(played(&mailbox), "total=7 prints \"7\\n\"");
    let text = mailbox.to_string();
    assert!(text.starts_with("memorder trace 2") && text.contains("step main wakes T1"));
    assert!(!text.contains("capacity"));

    let objects = opened(fixture!("objects"));
    assert_eq!(objects.edition, Edition::Current);
    assert!(played(&objects).starts_with("stage=2 rounds=2 got=10 prints"));
}

#[test]
fn the_comments_of_a_trace_play_no_part() {
    let without_comment = |line: &str| {
        if line.starts_with("step") { line.split("//").next().unwrap().to_owned() } else { line.to_owned() }
    };
    let bare = fixture!("objects").lines().map(without_comment).collect::<Vec<_>>().join("\n");
    assert_eq!(opened(&bare), opened(fixture!("objects")));
}

#[test]
fn notes_branches_and_the_names_in_claims_carry_over() {
    let trace = opened(fixture!("branches"));
    assert_eq!(trace.edition, Edition::Current);
    assert_eq!(played(&trace), "total=7 prints \"7\\n\"");
    let others = trace.commands.iter().filter(|(_, command)| !matches!(command, Command::Step(_)));
    assert_eq!(
        others.map(|(_, command)| command.to_string()).collect::<Vec<_>>(),
        [
            "note The reader sleeps.",
            "expect a3 happens before m2",
            "ask Does the reader's check happen before the unlock? => yes: a2 happens before m4",
            "note One letter is in.",
            "undo 6",
            "note This time main locks first.",
            "expect total == 7",
        ]
    );
}

#[test]
fn a_walk_that_tears_a_step_is_played_with_its_own_library() {
    let trace = opened(fixture!("torn-copy"));
    assert_eq!(trace.edition, Edition::Format1);
    assert!(played(&trace).contains("data-race"));
}
