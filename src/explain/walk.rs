//! Why, asked in the middle of a walk. That is two questions: what the program allows, and what this walk still can.
//!
//! A step can only take executions away. So the step that lost a goal is found by halving the walk, with a search from
//! each point that is tried.

use super::outcome::{Goal, Verdict, answer_from, forced, why};
use super::{Explanation, narrate};
use crate::explore::{Incomplete, Search};
use crate::machine::Needs;
use crate::model::LoadBuffering;

enum Reach {
    Open,
    Lost,
    Unknown(Incomplete),
}

/// The walk is [`Search::from`].
pub fn why_in_walk(search: &Search<'_>, goal: &Goal, asked: &str) -> Explanation {
    if search.from.is_empty() {
        return why(search, goal, asked).explanation;
    }
    let search = goal.aim(search);
    let here = search.run();
    if goal.witness(&here).is_some_and(|(needs, _)| needs != Needs::ThinAir) {
        let mut story = answer_from(&search, &here, goal, asked).explanation;
        story.title += ", and this walk can get there";
        return story;
    }

    let from_start = Search { from: &[], ..search.clone() };
    let all = from_start.run();
    let whole = answer_from(&from_start, &all, goal, asked);
    let is_thin_air = whole.verdict == Verdict::ThinAir;
    let walks_may_use_thin_air = search.rules.guessing() == LoadBuffering::ThinAir;
    let mut story = Explanation::titled(&whole.explanation.title);
    if whole.verdict == Verdict::Forbidden || (is_thin_air && !walks_may_use_thin_air) {
        story.say(0, "That is so for the whole program, not only for this walk.");
    } else {
        // A guess may need a value that only executions off this walk store.
        let search = Search { guessable: all.guessable.clone(), ..search };
        let walk = Walk { search, goal, counts_thin_air: is_thin_air };
        match walk.reach_after(walk.search.from.len()) {
            Reach::Open if whole.verdict == Verdict::Unknown => return why(&walk.search, goal, asked).explanation,
            Reach::Open => story.title += ", and this walk can get there",
            Reach::Unknown(reason) => {
                story.title += "; whether this walk can still get there is unknown";
                story.say(0, format!("The search from here is incomplete: {reason}."));
            }
            Reach::Lost => {
                let is_known = whole.verdict != Verdict::Unknown;
                story.title +=
                    if is_known { ", but this walk can no longer get there" } else { "; this walk cannot get there" };
                if goal.witness(&here).is_some() {
                    story.title += ", except out of thin air";
                }
                walk.tell_loss(is_known, &mut story);
            }
        }
    }
    story.sentences.extend(whole.explanation.sentences);
    story
}

struct Walk<'w> {
    search: Search<'w>,
    goal: &'w Goal,
    counts_thin_air: bool,
}

impl Walk<'_> {
    fn reach_after(&self, moves: usize) -> Reach {
        let results = Search { from: &self.search.from[..moves], witnesses: false, ..self.search.clone() }.run();
        if self.goal.witness(&results).is_some_and(|(needs, _)| needs != Needs::ThinAir || self.counts_thin_air) {
            return Reach::Open;
        }
        results.incomplete.map_or(Reach::Lost, Reach::Unknown)
    }

    /// Names the first step after which the goal is known to be out of reach.
    fn tell_loss(&self, is_open_at_start: bool, story: &mut Explanation) {
        let (mut before, mut after) = (0, self.search.from.len());
        let mut is_open_before = is_open_at_start;
        while after - before > 1 {
            let middle = before.midpoint(after);
            match self.reach_after(middle) {
                Reach::Lost => after = middle,
                reach => {
                    before = middle;
                    is_open_before = matches!(reach, Reach::Open);
                }
            }
        }
        let mut machine = forced(self.search.program, self.search.rules, &self.search.from[..after]);
        machine.finish_step();
        let Some(step) = machine.last_step() else { return };
        if is_open_before {
            story.say(0, "This step ruled it out; undo it to have the chance again:");
        } else {
            story.say(0, "It is out of reach after this step. Whether it was before is unknown:");
        }
        story.say(1, narrate(&machine, step));
    }
}

#[cfg(test)]
mod tests {
    use super::why_in_walk;
    use crate::explain::Goal;
    use crate::explore::Search;
    use crate::model::Rules;
    use crate::session::{Command, Session};
    use crate::tests::compiled;

    const BUFFERING: &str = "// Thread 1\nx.store(1);\nr1 = y.load();\n// Thread 2\ny.store(1);\nr2 = x.load();\n";

    fn asked(text: &str, walk: &[&str], goal: &str, steps: u64) -> String {
        let (program, rules) = (compiled(text), Rules::default());
        let mut session = Session::new("test", program.clone(), rules);
        for step in walk {
            assert!(session.execute(&Command::parse(&format!("step {step}")).unwrap()).is_ok(), "{step}");
        }
        let from: Vec<_> = session.machine.moves().collect();
        let search = Search { from: &from, steps, ..Search::new(&program, rules) };
        why_in_walk(&search, &Goal::parse(goal).unwrap(), goal).text()
    }

    #[track_caller]
    fn assert_has(answer: &str, parts: &[&str]) {
        assert!(parts.iter().all(|part| answer.contains(part)), "{answer}");
    }

    #[test]
    fn the_program_and_the_walk_each_get_their_answer() {
        let ask = |goal| asked(BUFFERING, &["T1", "T1 reads init", "T2"], goal, u64::MAX);
        assert_has(&ask("r1 == 1"), &["allowed under C++26, but this walk can no longer", "again:\n    T1 a2, line 3"]);
        assert_has(&ask("r1 == 0"), &["allowed under C++26, and this walk can get there"]);
        assert_has(&ask("r1 == 0 && r2 == 0"), &["forbidden under C++26", "not only for this walk"]);
    }

    #[test]
    fn what_an_incomplete_search_has_not_found_is_unknown() {
        let endless =
            "std::atomic<unsigned> n;\n// Thread 1\nr1 = x.load();\nif (r1) for (;;) n++;\n// Thread 2\nx.store(1);\n";
        let ended = asked(endless, &["T1 reads init", "T2"], "r1 == 1", 20_000);
        assert_has(&ended, &["unknown under C++26; this walk cannot get there", "Whether it was before is unknown"]);
        let spinning = asked(endless, &["T2", "T1 reads b1"], "r1 == 0", 20_000);
        assert_has(&spinning, &["whether this walk can still get there is unknown"]);
    }
}
