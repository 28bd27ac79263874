//! The commands that get a person started: samples, the config file, completions and the manual page.

use std::io;
use std::path::{Path, PathBuf};

use clap::CommandFactory;

use super::args::Arguments;
use super::exit::{Ended, Exit, Failure, unusable};
use super::output::Output;
use super::settings::load_config;
use crate::config::{self, DEFAULTS};
use crate::session::catalog;
use crate::session::files::{self, Existing};
use crate::text::{self, suggestion};

const MANUAL_WIDTH: usize = 72;

pub fn print_sample(name: &str, output: &mut Output) -> Ended {
    let Some(entry) = catalog::find(name) else {
        let names = catalog::entries().iter().map(|entry| &entry.name);
        let help = suggestion(name, names).unwrap_or("`memorder samples` lists them".into());
        return Err(unusable(format!("there is no sample or lesson `{name}`; {help}")));
    };
    output.line(entry.text.trim_end())?;
    Ok(Exit::Clean)
}

pub fn list_samples(output: &mut Output) -> Ended {
    let (lessons, samples): (Vec<_>, Vec<_>) = catalog::entries().iter().partition(|entry| entry.is_lesson);
    for (heading, entries) in [("lesson", lessons), ("sample", samples)] {
        let mut rows = vec![vec![heading, ""]];
        rows.extend(entries.iter().map(|entry| vec![entry.name.as_str(), entry.summary.as_str()]));
        output.table(&rows)?;
        output.line("")?;
    }
    output.line("`memorder NAME` opens one, and `memorder samples NAME` prints it.")?;
    Ok(Exit::Clean)
}

fn config_path(arguments: &Arguments) -> Result<PathBuf, Failure> {
    let path = arguments.config.clone().or_else(config::user_path);
    path.ok_or_else(|| unusable("there is no home folder to keep a config file in; name one with --config"))
}

pub fn create_config(arguments: &Arguments, output: &mut Output) -> Ended {
    let path = config_path(arguments)?;
    let shown = path.display();
    if path.exists() {
        return Err(unusable(format!("{shown} exists already, and is left as it is")));
    }
    write_defaults(&path).map_err(|error| unusable(format!("cannot create {shown}: {error}")))?;
    output.line(&format!("Created {shown}"))?;
    Ok(Exit::Clean)
}

fn write_defaults(path: &Path) -> io::Result<()> {
    if let Some(folder) = path.parent() {
        std::fs::create_dir_all(folder)?;
    }
    files::save(path, DEFAULTS, Existing::Keep)
}

/// A broken file is shown too, and then what is wrong with it.
pub fn show_config(arguments: &Arguments, output: &mut Output) -> Ended {
    let path = config_path(arguments)?;
    let shown = path.display();
    if path.exists() {
        let file = text::read(&path, config::MOST_BYTES).map_err(|reason| unusable(format!("{shown}: {reason}")))?;
        output.line(&format!("# {shown}\n{}", file.text.trim_end()))?;
    } else {
        output.line(&format!("# {shown} does not exist. `memorder config --init` creates it with these defaults."))?;
        output.line(DEFAULTS.trim_end())?;
    }
    load_config(arguments)?;
    Ok(Exit::Clean)
}

pub fn completions(shell: clap_complete::Shell, output: &mut Output) -> Ended {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "memorder", &mut script);
    output.verbatim(&script)?;
    Ok(Exit::Clean)
}

pub fn manual(output: &mut Output) -> Ended {
    let command = Arguments::command().disable_help_subcommand(true);
    let manual = clap_mangen::Man::new(command.clone());
    let mut page = Vec::new();
    manual.render_title(&mut page)?;
    manual.render_name_section(&mut page)?;
    manual.render_synopsis_section(&mut page)?;
    manual.render_options_section(&mut page)?;

    // One page holds it all, so each command's own help is set as it is printed.
    for own in command.get_subcommands() {
        let name = format!("memorder {}", own.get_name());
        let help = own.clone().bin_name(&name).term_width(MANUAL_WIDTH).render_help().to_string();
        page.extend(literal_section(&format!("\"{}\"", name.to_uppercase()), &help).bytes());
    }
    let notes = command.get_after_help().map(ToString::to_string).unwrap_or_default();
    page.extend(literal_section("NOTES", &notes).bytes());

    output.verbatim(&page)?;
    Ok(Exit::Clean)
}

/// In roff, a backslash anywhere and a dot or a quote at the start of a line are commands.
fn literal_section(heading: &str, text: &str) -> String {
    let escaped = text.trim_end().replace('\\', "\\e").replace("\n'", "\n\\&'").replace("\n.", "\n\\&.");
    format!(".SH {heading}\n.nf\n{escaped}\n.fi\n")
}
