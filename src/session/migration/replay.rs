//! Plays a trace of format 1 against its own library, and has a follower do the same in today's steps.

use super::follower::Follower;
use crate::program::Edition;
use crate::session::trace::{Claim, Command, Meaning, Question, Trace};
use crate::session::walk::Session;

/// A trace of today's format comes back as it is, and so does one that cannot be told in it.
pub fn migrate(trace: Trace) -> Trace {
    if trace.edition == Edition::Current {
        return trace;
    }
    in_todays_steps(&trace).unwrap_or(trace)
}

fn in_todays_steps(trace: &Trace) -> Option<Trace> {
    let mut migrated = Trace { edition: Edition::Current, commands: Vec::new(), ..trace.clone() };
    let old = trace.open().ok()?;
    let new = Follower::new(migrated.open().ok()?);
    let mut walks = Walks { old, new };

    for (line, command) in &trace.commands {
        walks.play(command)?;
        for command in walks.new.take_commands() {
            migrated.commands.push((*line, command));
        }
    }
    walks.agree().then_some(migrated)
}

struct Walks {
    old: Session,
    new: Follower,
}

impl Walks {
    fn agree(&mut self) -> bool {
        self.new.agrees_with(&mut self.old.machine)
    }

    /// `None` if the walks part here.
    fn play(&mut self, command: &Command) -> Option<()> {
        let leaves_branch = matches!(command, Command::Undo(_) | Command::Restart);
        if leaves_branch && !self.agree() {
            return None;
        }
        self.old.execute(command).ok()?;

        let today = match command {
            Command::Step(_) => return self.new.follow_step(&self.old.machine),
            Command::Undo(_) => match self.new.forget_undone(&self.old.machine) {
                0 => return Some(()),
                steps => Command::Undo(steps),
            },
            Command::Restart => {
                self.new.forget_undone(&self.old.machine);
                Command::Restart
            }
            Command::Expect(holds, claim) => Command::Expect(*holds, self.translate(claim, Some(*holds))?),
            Command::Why(claim) => Command::Why(self.translate(claim, None)?),
            Command::Ask(question) => {
                let claim = self.translate(&question.claim, question.answer)?;
                Command::Ask(Question { claim, ..question.clone() })
            }
            other => other.clone(),
        };
        self.new.execute(today)
    }

    /// The claim in today's names, if it then comes out as expected, or as it did.
    fn translate(&mut self, claim: &Claim, expected: Option<bool>) -> Option<Claim> {
        let translated = self.new.rename(&self.old.machine, claim)?;
        // What a search can reach does not depend on how the walk is written.
        if let Meaning::Reach(_) = claim.meaning() {
            return Some(translated);
        }

        let holds = self.new.holds(&translated);
        let is_as_expected = holds.is_some() && holds == expected;
        let is_faithful = is_as_expected || holds == self.old.check(claim).ok();
        is_faithful.then_some(translated)
    }
}
