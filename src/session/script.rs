//! Presents a trace one stop at a time, and finds its place again after the presenter has left it.

use std::ops::Range;

use super::notation::StepText;
use super::{Command, Done, Session, Trace};

pub struct Script {
    pub trace: Trace,
    /// How many of its commands have been carried out.
    position: usize,
    /// The presenter has made moves of their own since.
    pub strayed: bool,
}

impl Script {
    pub fn new(trace: Trace) -> Self {
        Self { trace, position: 0, strayed: false }
    }

    fn command(&self, index: usize) -> Option<&Command> {
        self.trace.commands.get(index).map(|(_, command)| command)
    }

    pub fn is_narrated(&self) -> bool {
        self.trace.commands.iter().any(|(_, command)| command.is_narration())
    }

    /// Whether a presentation pauses after this many commands: after a narration, or a step that none follows.
    fn is_stop(&self, position: usize) -> bool {
        let next = || {
            (position..)
                .map_while(|index| self.command(index))
                .find(|command| !matches!(command, Command::Expect(..) | Command::Show(_)))
        };
        match position.checked_sub(1).and_then(|last| self.command(last)) {
            Some(Command::Step(_)) => next().is_none_or(|next| !matches!(next, Command::Note(_))),
            Some(last) => last.is_narration() || position == self.trace.commands.len(),
            None => true,
        }
    }

    /// The stops passed, and all of them.
    pub fn progress(&self) -> (usize, usize) {
        let stops = |range: Range<usize>| range.filter(|&index| self.is_stop(index + 1)).count();
        let passed = stops(0..self.position);
        (passed, passed + stops(self.position..self.trace.commands.len()))
    }

    pub fn is_at_end(&self) -> bool {
        self.trace.commands[self.position..].iter().all(|(_, command)| matches!(command, Command::Expect(..)))
    }

    fn done(&self) -> impl Iterator<Item = &Command> {
        self.trace.commands[..self.position].iter().rev().map(|(_, command)| command)
    }

    /// The command at this stop.
    pub fn current(&self) -> Option<&Command> {
        self.done().find(|command| !matches!(command, Command::Expect(..) | Command::Show(_)))
    }

    pub fn position(&self) -> usize {
        self.position
    }

    /// The next step, unless something other than narration comes first.
    pub fn upcoming_step(&self) -> Option<&StepText> {
        let mut rest = self.trace.commands[self.position..].iter().map(|(_, command)| command);
        let next =
            rest.find(|command| !command.is_narration() && !matches!(command, Command::Expect(..) | Command::Show(_)));
        if let Command::Step(step) = next? { Some(step) } else { None }
    }

    pub fn upcoming(&self) -> Option<&Command> {
        self.command(self.position)
    }

    pub fn last_narration(&self) -> Option<&Command> {
        self.done().take(200).find(|command| command.is_narration())
    }

    pub fn pane(&self) -> Option<&str> {
        self.done()
            .take(200)
            .find_map(|command| if let Command::Show(pane) = command { Some(pane.as_str()) } else { None })
    }

    pub fn insert(&mut self, command: Command) {
        self.trace.commands.insert(self.position, (0, command));
        self.position += 1;
    }

    fn run_until(&mut self, session: &mut Session, end: usize) -> Done {
        while let Some((line, command)) = self.trace.commands[..end].get(self.position) {
            session.execute(command).map_err(|mut refused| {
                refused.explanation.title =
                    format!("Line {line} of the trace is refused. {}", refused.explanation.title);
                refused
            })?;
            self.position += 1;
        }
        Ok(())
    }

    /// Plays the trace from its start, keeping the history of what has been tried meanwhile.
    fn replay_until(&mut self, session: &mut Session, end: usize) -> Done {
        session.rewind(0);
        if session.machine.program.source.text() != self.trace.source || session.machine.rules != self.trace.rules {
            session.machine = self.trace.open().map_err(|error| error.to_string())?.machine;
        }
        (self.position, self.strayed) = (0, false);
        self.run_until(session, end)
    }

    /// On to the next stop, or back to the script if the presenter has left it.
    pub fn forward(&mut self, session: &mut Session) -> Done {
        if self.strayed {
            return self.replay_until(session, self.position);
        }
        let length = self.trace.commands.len();
        self.run_until(session, (self.position + 1..length).find(|&position| self.is_stop(position)).unwrap_or(length))
    }

    pub fn seek(&mut self, session: &mut Session, position: usize) -> Done {
        self.replay_until(session, position.min(self.trace.commands.len()))
    }

    pub fn backward(&mut self, session: &mut Session) -> Done {
        let target = if self.strayed {
            self.position
        } else {
            (0..self.position).rfind(|&position| self.is_stop(position)).unwrap_or(0)
        };
        let undone = &self.trace.commands[target..self.position];
        if self.strayed
            || undone.iter().any(|(_, command)| {
                matches!(
                    command,
                    Command::Undo(_)
                        | Command::Restart
                        | Command::Model(_)
                        | Command::LoadBuffering(_)
                        | Command::Order(..)
                )
            })
        {
            return self.replay_until(session, target);
        }
        session.rewind(
            session.machine.step_count()
                - undone.iter().filter(|(_, command)| matches!(command, Command::Step(_))).count(),
        );
        self.position = target;
        Ok(())
    }
}
