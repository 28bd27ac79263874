//! Each thread's place in the source.

use std::ops::RangeInclusive;

use crate::machine::{Activity, Machine, Stop};
use crate::model::graph::{EventId, ThreadId};
use crate::scene::sources::{Line, Local, Sources, State, Thread};
use crate::scene::subject::Subject;
use crate::scene::{Cursor, Listing, SourcesExtent, Window};

/// How far back a thread's events are matched to lines.
const RECENT_EVENTS: usize = 48;
/// How many threads have a say in the room that the sources get.
const MEASURED_THREADS: usize = 12;

pub fn build(subject: &Subject<'_>, extent: SourcesExtent) -> Sources {
    let visible = subject.machine.visible_threads();
    let current = subject.thread - visible.start;
    let thread_at = |index| thread(subject, visible.start + index, extent.lines);
    Sources { threads: Listing::around(current, extent.threads, visible.len(), thread_at) }
}

pub fn longest_function(machine: &Machine) -> usize {
    let measured = machine.visible_threads().take(MEASURED_THREADS);
    measured.map(|thread| function_lines(machine, thread).count()).max().unwrap_or(0)
}

/// The lines of the function that the thread is in.
fn function_lines(machine: &Machine, thread: ThreadId) -> RangeInclusive<u32> {
    let innermost = machine.calls(thread).first().map(|call| call.span);
    let span = innermost.or(machine.thread_span(thread)).unwrap_or(machine.span(thread));
    let first = machine.program.line_of(span).max(1);
    let last = machine.program.line_of(span.last_byte()).max(1);
    first..=last
}

fn thread(subject: &Subject<'_>, id: ThreadId, window: Window) -> Thread {
    let machine = &*subject.machine;
    let line_count = machine.program.source.line_count();
    let state = state(machine.activity(id));
    let function = function_lines(machine, id);
    let progress = Progress::new(subject, id, state, &function);

    let natural = progress.here.max(1) as usize - 1;
    let cursor = (id == subject.thread).then(|| Cursor::new(window, natural, line_count as usize));
    let browsed = cursor.map(|cursor| cursor.row() as u32 + 1).filter(|&line| line != progress.here);
    let centre = browsed.or(progress.lit.iter().min().copied()).unwrap_or(progress.here);

    let range = if function.contains(&centre) { function } else { 1..=line_count };
    let first = *range.start();
    let line_at = |index: usize| progress.line(subject, first + index as u32);
    Thread {
        id,
        name: machine.thread_name(id),
        calls: calls(machine, id),
        state,
        locals: locals(machine, id, state),
        last_line: *range.end(),
        lines: Listing::around(centre.saturating_sub(first) as usize, window.rows, range.count(), line_at),
        cursor,
    }
}

fn state(activity: Activity) -> State {
    match activity {
        Activity::Ready => State::Ready,
        Activity::Stopped(Stop::Finished | Stop::Exited) => State::Done,
        Activity::Stopped(Stop::Hung) | Activity::Spinning => State::Spinning,
        Activity::Stopped(_) => State::Stopped,
        _ => State::Waiting,
    }
}

fn calls(machine: &Machine, thread: ThreadId) -> Vec<String> {
    let calls = machine.calls(thread);
    if calls.is_empty() {
        return vec![machine.thread_title(thread).to_owned()];
    }
    let outermost_first = calls.iter().rev().map(|call| call.function);
    outermost_first.filter(|name| !name.is_empty() && *name != "main").map(str::to_owned).collect()
}

fn locals(machine: &Machine, thread: ThreadId, state: State) -> Vec<Local> {
    let locals = match state {
        State::Done => machine.final_registers(thread),
        _ => machine.calls(thread).into_iter().next().map(|call| call.locals).unwrap_or_default(),
    };
    locals.into_iter().map(|(name, value)| Local { name: name.to_owned(), value }).collect()
}

/// The lines that one thread has been on, is on, and is spoken of for.
struct Progress {
    /// Its latest events with their lines, newest first.
    recent: Vec<(u32, EventId)>,
    /// The line of its next step, or of its last one if it is done.
    here: u32,
    is_done: bool,
    lit: Vec<u32>,
}

impl Progress {
    fn new(subject: &Subject<'_>, thread: ThreadId, state: State, function: &RangeInclusive<u32>) -> Self {
        let machine = &*subject.machine;
        let newest_first = machine.graph.threads()[thread].events.iter().rev();
        let recent: Vec<_> = newest_first.take(RECENT_EVENTS).map(|&id| (machine.line_of(id), id)).collect();

        let is_done = state == State::Done;
        let last_line = recent.first().map_or(*function.start(), |(line, _)| *line);
        let here = if is_done { last_line } else { machine.line(thread) };

        let explained = subject.inquiry.iter().flat_map(|inquiry| &inquiry.explanation.lines);
        let lit = explained.copied().filter(|line| function.contains(line)).collect();
        Self { recent, here, is_done, lit }
    }

    fn line(&self, subject: &Subject<'_>, number: u32) -> Line {
        let machine = &*subject.machine;
        let event = self.recent.iter().find(|(line, _)| *line == number).map(|(_, id)| *id);
        Line {
            number,
            code: machine.program.source.line(number).replace('\t', "    "),
            event: event.map(|id| machine.event_name(id)),
            is_latest: event.is_some_and(|id| Some(machine.principal(id)) == machine.last_step()),
            is_next: number == self.here && !self.is_done,
            is_lit: self.lit.contains(&number),
            has_breakpoint: subject.breakpoints.is_on_line(number),
        }
    }
}
