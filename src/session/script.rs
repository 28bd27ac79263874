//! Presents a trace one stop at a time, and finds its place again after the presenter has left it.
//!
//! A *position* is a number of commands that have been carried out, and a *stop* is a position at which the
//! presentation pauses. Going back undoes steps where that is enough, and otherwise plays the trace again from its
//! start.

use super::trace::{Command, Question, StepText, Trace};
use super::walk::{Done, Session};

/// How many commands away a question, or a request for a pane, still counts.
const MEMORY: usize = 200;

pub struct Script {
    pub trace: Trace,
    position: usize,
    /// The presenter has made moves of their own since.
    pub strayed: bool,
}

pub struct ComingQuestion<'s> {
    pub question: &'s Question,
    /// 0 if it is about the state that the walk is in.
    pub steps_away: usize,
}

/// Where it stands.
impl Script {
    pub fn new(trace: Trace) -> Self {
        Self { trace, position: 0, strayed: false }
    }

    pub fn position(&self) -> usize {
        self.position
    }

    pub fn is_narrated(&self) -> bool {
        self.after(0).any(Command::is_narration)
    }

    /// The stops passed, and all of them.
    pub fn progress(&self) -> (usize, usize) {
        (self.stops().take_while(|&stop| stop <= self.position).count(), self.stops().count())
    }

    pub fn is_at_end(&self) -> bool {
        self.after(self.position).all(|command| matches!(command, Command::Expect(..)))
    }

    /// The command at this stop.
    pub fn current(&self) -> Option<&Command> {
        self.before(self.position).find(|command| !command.is_aside())
    }

    pub fn upcoming(&self) -> Option<&Command> {
        self.after(self.position).next()
    }

    /// The next step, unless something other than narration comes first.
    pub fn upcoming_step(&self) -> Option<&StepText> {
        match self.after(self.position).find(|command| !command.is_narration() && !command.is_aside()) {
            Some(Command::Step(step)) => Some(step),
            _ => None,
        }
    }

    /// The next question, unless the program or the rules change before it.
    pub fn coming_question(&self) -> Option<ComingQuestion<'_>> {
        let mut steps_away = 0;
        for command in self.after(self.position).take(MEMORY) {
            match command {
                Command::Ask(question) => return Some(ComingQuestion { question, steps_away }),
                Command::Step(_) => steps_away += 1,
                Command::Undo(_) | Command::Restart => steps_away = MEMORY,
                _ if command.changes_course() => return None,
                _ => {}
            }
        }
        None
    }

    /// The position of each stop, as a presentation counts them from 1.
    pub fn stops(&self) -> impl Iterator<Item = usize> {
        (1..=self.end()).filter(|&position| self.is_stop(position))
    }

    /// The pane that the trace has last asked for.
    pub fn pane(&self) -> Option<&str> {
        self.before(self.position).take(MEMORY).find_map(|command| match command {
            Command::Show(pane) => Some(pane.as_str()),
            _ => None,
        })
    }

    fn end(&self) -> usize {
        self.trace.commands.len()
    }

    /// Latest first.
    fn before(&self, position: usize) -> impl Iterator<Item = &Command> {
        self.trace.commands[..position].iter().rev().map(|(_, command)| command)
    }

    fn after(&self, position: usize) -> impl Iterator<Item = &Command> {
        self.trace.commands[position..].iter().map(|(_, command)| command)
    }

    /// A presentation pauses after a narration, and after a step that no note follows.
    fn is_stop(&self, position: usize) -> bool {
        match self.before(position).next() {
            Some(Command::Step(_)) => {
                let next = self.after(position).find(|command| !command.is_aside());
                !matches!(next, Some(Command::Note(_)))
            }
            Some(last) => last.is_narration() || position == self.end(),
            None => true,
        }
    }
}

/// Moving through it.
impl Script {
    /// On to the next stop, or back to the script if the presenter has left it.
    pub fn forward(&mut self, session: &mut Session) -> Done {
        if self.strayed {
            return self.replay_until(session, self.position);
        }
        let next_stop = (self.position + 1..self.end()).find(|&position| self.is_stop(position));
        self.run_until(session, next_stop.unwrap_or(self.end()))
    }

    /// Back to the last stop, or to the script if the presenter has left it.
    pub fn backward(&mut self, session: &mut Session) -> Done {
        if self.strayed {
            return self.replay_until(session, self.position);
        }
        let target = (0..self.position).rfind(|&position| self.is_stop(position)).unwrap_or(0);
        let undone = || self.after(target).take(self.position - target);
        if undone().any(Command::changes_course) {
            return self.replay_until(session, target);
        }

        let steps = undone().filter(|command| matches!(command, Command::Step(_))).count();
        session.rewind(session.machine.step_count() - steps);
        self.position = target;
        Ok(())
    }

    pub fn seek(&mut self, session: &mut Session, position: usize) -> Done {
        self.replay_until(session, position.min(self.end()))
    }

    /// The position of the last stop at which the walk is longest. It plays the whole trace.
    pub fn fullest_stop(&mut self, session: &mut Session) -> Done<usize> {
        self.seek(session, 0)?;
        let mut fullest = (0, 0);
        for stop in self.stops().collect::<Vec<_>>() {
            self.run_until(session, stop)?;
            fullest = fullest.max((session.machine.step_count(), stop));
        }
        Ok(fullest.1)
    }

    /// Adds a command here, as one that has been carried out.
    pub fn insert(&mut self, command: Command) {
        self.trace.insert(self.position, command);
        self.position += 1;
    }

    fn run_until(&mut self, session: &mut Session, end: usize) -> Done {
        while let Some((line, command)) = self.trace.commands[..end].get(self.position) {
            if let Err(refused) = session.execute(command) {
                return Err(refused.after(&format!("Line {line} of the trace is refused.")));
            }
            self.position += 1;
        }
        Ok(())
    }

    /// Plays the trace from its start, keeping the history of what has been tried meanwhile.
    fn replay_until(&mut self, session: &mut Session, end: usize) -> Done {
        session.rewind(0);
        let machine = &session.machine;
        if machine.program.source.text() != self.trace.source || machine.rules != self.trace.rules {
            let fresh = self.trace.open().map_err(|error| error.to_string())?;
            session.machine = fresh.machine;
        }

        self.position = 0;
        self.strayed = false;
        self.run_until(session, end)
    }
}
