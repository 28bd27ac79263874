//! Each thread's source, with its position and its locals.

use std::ops::RangeInclusive;

use ratatui::layout::Constraint::Fill;
use ratatui::layout::{Layout, Rect};

use crate::machine::{Activity, Machine, Stop};
use crate::model::graph::ThreadId;
use crate::text::{truncate, width};
use crate::tui::canvas::{Canvas, Hit, window};
use crate::tui::pane::Pane;
use crate::tui::stepper::Stepper;
use crate::tui::theme::Role;

const NARROWEST: u16 = 26;
/// How far back a thread's events are matched to lines.
const RECENT_EVENTS: usize = 48;

/// The lines of the function that the thread is in.
fn lines(machine: &Machine, thread: ThreadId) -> RangeInclusive<u32> {
    let span = machine
        .calls(thread)
        .first()
        .map(|call| call.span)
        .or(machine.thread_span(thread))
        .unwrap_or(machine.span(thread));
    machine.program.line_of(span).max(1)..=machine.program.line_of(span.last_byte()).max(1)
}

pub fn rows_wanted(stepper: &Stepper) -> u16 {
    let machine = stepper.machine();
    let longest = machine.visible_threads().take(12).map(|thread| lines(machine, thread).count()).max().unwrap_or(0);
    longest.clamp(3, 40) as u16 + 1
}

fn state_word(activity: Activity) -> &'static str {
    match activity {
        Activity::Ready => "",
        Activity::Stopped(Stop::Finished | Stop::Exited) => "done",
        Activity::Stopped(Stop::Hung) | Activity::Spinning => "spinning",
        Activity::Stopped(_) => "stopped",
        _ => "waiting",
    }
}

pub fn draw(stepper: &mut Stepper, canvas: &mut Canvas<'_>, area: Rect) {
    let threads = stepper.machine().visible_threads();
    let shown = threads.len().min(usize::from(area.width / NARROWEST).max(1));
    let first = threads.start + window(threads.len(), shown, stepper.thread - threads.start);
    let columns = Layout::horizontal(
        (first..first + shown).map(|thread| Fill(if thread == stepper.thread && shown > 2 { 3 } else { 2 })),
    )
    .split(area);
    for (thread, &column) in (first..).zip(columns.iter()) {
        let (before, after) = (first - threads.start, threads.end - first - shown);
        let hidden = [
            (thread == first && before > 0).then(|| format!("← {before} more")),
            (thread + 1 == first + shown && after > 0).then(|| format!("{after} more →")),
        ];
        canvas.hits.push((column, Hit::Thread(thread)));
        let inner = draw_thread(stepper, thread, canvas, column);
        canvas.footer(inner, &hidden.into_iter().flatten().collect::<Vec<_>>().join("  "));
    }
}

/// The orders are what matters, so a line that does not fit loses what is in front of them first.
fn shortened(code: &str, room: usize) -> String {
    let cuts = ["std::", "memory_order_", "memory_order::", "_explicit", "atomic_"];
    let code = if width(code) > room { code.split(" //").next().unwrap_or(code).trim_end() } else { code };
    cuts.iter().fold(code.to_owned(), |code, cut| if width(&code) > room { code.replace(cut, "") } else { code })
}

fn draw_thread(stepper: &mut Stepper, thread: ThreadId, canvas: &mut Canvas<'_>, area: Rect) -> Rect {
    let (machine, is_current) = (&stepper.session.machine, thread == stepper.thread);
    let (activity, calls, range) = (machine.activity(thread), machine.calls(thread), lines(machine, thread));
    let path = calls
        .iter()
        .rev()
        .map(|call| call.function)
        .filter(|name| !name.is_empty() && *name != "main")
        .collect::<Vec<_>>()
        .join(" › ");
    let name = machine.thread_name(thread);
    let parts = [
        name.as_str(),
        if calls.is_empty() { machine.thread_title(thread) } else { &path },
        if activity == Activity::Ready { "" } else { "·" },
        state_word(activity),
    ];
    let inner = canvas.frame(
        area,
        &parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" "),
        is_current,
    );

    let has_ended = matches!(activity, Activity::Stopped(Stop::Finished | Stop::Exited));
    let locals = if has_ended {
        machine.final_registers(thread)
    } else {
        calls.into_iter().next().map(|call| call.locals).unwrap_or_default()
    };
    let locals = locals.iter().map(|(name, value)| format!("{name}={value}")).collect::<Vec<_>>().join("  ");
    let locals_rows = if inner.height < 2 {
        0
    } else {
        width(&locals).div_ceil(usize::from(inner.width).max(1)).min(usize::from(inner.height) / 3 + 1)
    };
    let rows = usize::from(inner.height) - locals_rows;
    canvas.paragraph(
        Rect { y: inner.y + rows as u16, height: locals_rows as u16, ..inner },
        Role::Synchronized,
        &locals,
    );

    let recent: Vec<_> = machine.graph.threads()[thread]
        .events
        .iter()
        .rev()
        .take(RECENT_EVENTS)
        .map(|&id| (machine.line_of(id), id))
        .collect();
    let here = if has_ended { recent.first().map_or(*range.start(), |(line, _)| *line) } else { machine.line(thread) };
    let (source, is_browsing) = (&machine.program.source, is_current && stepper.focus == Pane::Sources);
    let lit = stepper
        .why
        .iter()
        .flat_map(|why| &why.explanation.lines)
        .copied()
        .filter(|line| range.contains(line))
        .collect::<Vec<_>>();
    let cursor = is_current.then(|| {
        stepper.cursors.place(Pane::Sources, here.max(1) as usize - 1, source.line_count() as usize) as u32 + 1
    });
    let centre = cursor.filter(|&line| line != here).or(lit.iter().min().copied()).unwrap_or(here);
    let range = if range.contains(&centre) { range } else { 1..=source.line_count() };
    let first =
        range.start() + window(range.clone().count(), rows, centre.saturating_sub(*range.start()) as usize) as u32;
    let visible: Vec<(u32, String)> =
        (first..=*range.end()).take(rows).map(|line| (line, source.line(line).replace('\t', "    "))).collect();
    let indent = |code: &str| code.len() - code.trim_start().len();
    let margin =
        visible.iter().filter(|(_, code)| !code.trim().is_empty()).map(|(_, code)| indent(code)).min().unwrap_or(0);
    let digits = range.end().to_string().len();

    for (row, (line, code)) in visible.into_iter().enumerate() {
        let (event, is_here) =
            (recent.iter().find(|(own, _)| *own == line).map(|(_, id)| *id), line == here && !has_ended);
        let name = event.map(|id| format!(" {}", machine.event_name(id))).unwrap_or_default();
        let is_last = event.is_some() && event.map(|id| machine.principal(id)) == machine.last_step();
        let (mark, role) = match () {
            () if is_browsing && cursor == Some(line) => (if is_here { '▶' } else { '›' }, Role::Selected),
            () if lit.contains(&line) => ('!', Role::Lit),
            () if is_here => ('▶', if is_current { Role::Active } else { Role::Strong }),
            () if is_last => ('*', Role::Changed),
            () => (if event.is_some() { '✓' } else { ' ' }, Role::Plain),
        };
        let room = usize::from(inner.width).saturating_sub(digits + 2 + width(&name));
        let code = format!("{}{}", " ".repeat(indent(&code).saturating_sub(margin) / 2), code.trim());
        let pause = if stepper.breakpoints.lines.contains(&line) { '●' } else { ' ' };
        canvas.line(
            inner,
            row,
            &[
                (Role::Dim, format!("{line:digits$}")),
                (role, mark.into()),
                (Role::Bad, pause.into()),
                (role, truncate(&shortened(&code, room), room).into()),
            ],
        );
        canvas.put(
            inner,
            usize::from(inner.width).saturating_sub(width(&name)),
            row,
            if is_last { Role::Changed } else { Role::Dim },
            &name,
        );
        canvas.hit_row(inner, row, Hit::Line(thread, line));
    }
    inner
}
