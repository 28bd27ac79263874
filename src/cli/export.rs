//! `memorder export`: plays a trace as far as a stop, and writes its scene in one of the formats.

use std::path::Path;

use super::args::ExportFormat;
use super::exit::{Ended, Exit};
use super::output::Output;
use super::replay::{Telling, play};
use super::settings::Settings;
use crate::export;
use crate::scene::Scene;
use crate::session::files::OpenError;
use crate::session::{Script, Session, Trace, Transcript};
use crate::text::count;

pub fn export(
    path: &Path,
    format: ExportFormat,
    stop: Option<usize>,
    settings: Settings<'_>,
    output: &mut Output,
) -> Ended {
    let refused = |reason: String| OpenError::new(&path.to_string_lossy(), reason);
    let (trace, transcript) = play(path, settings, Telling::Silent)?;
    if let Some(refusal) = transcript.refusal {
        return Err(refused(refusal.to_string()).into());
    }

    let script = Script::new(trace);
    let position = stop.map(|stop| position_of(&script, stop)).transpose().map_err(refused)?;
    let session = transcript.session;
    let text = match format {
        ExportFormat::Dot => picture(script, session, position).map(|scene| export::dot(&scene)),
        ExportFormat::Svg => picture(script, session, position).map(|scene| export::svg(&scene)),
        ExportFormat::Tikz => picture(script, session, position).map(|scene| export::tikz(&scene)),
        ExportFormat::Markdown => handout(script.trace, position).map(|scene| export::markdown(&scene)),
    };
    output.line(text.map_err(refused)?.trim_end())?;
    Ok(Exit::Clean)
}

fn position_of(script: &Script, stop: usize) -> Result<usize, String> {
    let position = [0].into_iter().chain(script.stops()).nth(stop);
    position.ok_or_else(|| format!("there is no stop {stop}: the trace has {}", count(script.stops().count(), "stop")))
}

fn handout(mut trace: Trace, position: Option<usize>) -> Result<Scene, String> {
    trace.commands.truncate(position.unwrap_or(usize::MAX));
    let mut transcript = Transcript::of(&trace, true).map_err(|error| error.to_string())?;
    match transcript.refusal.take() {
        Some(refusal) => Err(refusal.to_string()),
        None => Ok(Scene::of_trace(&trace, &mut transcript)),
    }
}

/// `session` is at the trace's end. If no step is left there, the last stop that has the most is drawn.
fn picture(mut script: Script, mut session: Session, position: Option<usize>) -> Result<Scene, String> {
    let position = match position {
        Some(position) => position,
        None if session.machine.step_count() > 0 => {
            return Ok(Scene::of_page(&mut session.machine, &script.trace.name, None));
        }
        None => script.fullest_stop(&mut session).map_err(|refused| refused.explanation.text())?,
    };
    script.seek(&mut session, position).map_err(|refused| refused.explanation.text())?;
    Scene::of_stop(&script, &mut session)
}
