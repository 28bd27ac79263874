//! `memorder export`: plays a trace, and writes its scene in one of the formats.

use std::path::Path;

use super::args::ExportFormat;
use super::exit::{Ended, Exit};
use super::output::Output;
use super::replay::{Telling, play};
use super::settings::Settings;
use crate::export;
use crate::scene::Scene;
use crate::session::files::OpenError;

pub fn export(path: &Path, format: ExportFormat, settings: Settings, output: &mut Output) -> Ended {
    let telling = match format {
        ExportFormat::Markdown => Telling::InWords,
        ExportFormat::Dot | ExportFormat::Svg | ExportFormat::Tikz => Telling::Silent,
    };
    let (trace, mut transcript) = play(path, settings, telling)?;
    if let Some(refusal) = transcript.refusal {
        return Err(OpenError::new(&path.to_string_lossy(), refusal).into());
    }

    let scene = match telling {
        Telling::InWords => Scene::of_trace(&trace, &mut transcript),
        Telling::Silent => Scene::of(&mut transcript.session.machine, &trace.name),
    };
    let text = match format {
        ExportFormat::Dot => export::dot(&scene),
        ExportFormat::Svg => export::svg(&scene),
        ExportFormat::Tikz => export::tikz(&scene),
        ExportFormat::Markdown => export::markdown(&scene),
    };
    output.line(text.trim_end())?;
    Ok(Exit::Clean)
}
