//! `memorder check`: searches each file, and prints all its outcomes and findings.
//!
//! The result for one file is a `Checked`. `witnesses` writes its traces, and `text`, `json` and `herd` each print it.

mod checked;
mod herd;
mod json;
mod text;
mod witnesses;

use std::path::Path;

use self::checked::Checked;
use self::witnesses::WitnessFolder;
use super::args::{Check, CheckFormat, Format};
use super::batch::each_file;
use super::exit::{Ended, Exit, unusable};
use super::output::{Output, complain};
use super::settings::{Loaded, Settings};
use crate::explore::Search;
use crate::session::files::OpenError;

pub fn check(arguments: &Check, settings: Settings<'_>, output: &mut Output) -> Ended {
    let create = |folder: &Path| {
        WitnessFolder::create(folder).map_err(|error| unusable(format!("cannot create {}: {error}", folder.display())))
    };
    let mut folder = arguments.witnesses.as_deref().map(create).transpose()?;
    let refusal_format = if arguments.format == CheckFormat::Json { Format::Json } else { Format::Text };

    each_file(&arguments.files, refusal_format, output, |path, output| {
        let mut checked = search(path, arguments, settings)?;
        let mut exit = Exit::of_search(&checked.results);
        if let Some(folder) = &mut folder
            && let Err(error) = folder.write_all(&mut checked)
        {
            complain(&format!("error: {}: cannot write a witness: {error}", checked.name));
            exit = Exit::Unusable;
        }
        match arguments.format {
            CheckFormat::Text => text::print(&checked, output)?,
            CheckFormat::Json => output.json(&json::report(&checked))?,
            CheckFormat::Herd => herd::print(&checked, output)?,
        }
        Ok(exit)
    })
}

fn search(path: &Path, arguments: &Check, settings: Settings<'_>) -> Result<Checked, OpenError> {
    let loaded = settings.load(path)?;
    loaded.print_warnings();
    let witnesses = arguments.witnesses.is_some();
    let results = arguments.effort.search(&loaded, |search| Search { witnesses, ..search }.run());

    let Loaded { name, program, rules } = loaded;
    Ok(Checked { name, program, rules, results, outcome_witnesses: Vec::new(), finding_witnesses: Vec::new() })
}
