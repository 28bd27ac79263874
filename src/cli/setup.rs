//! The commands that get a person started: samples, the config file, completions and the manual page.

use std::path::PathBuf;

use clap::CommandFactory;

use super::args::Arguments;
use super::output::Output;
use super::{Ended, Exit, unusable};
use crate::config::{self, DEFAULTS};
use crate::session::catalog;
use crate::session::files::{self, Existing};
use crate::text::{self, suggestion};

pub fn samples(name: Option<&str>, output: &mut Output) -> Ended {
    if let Some(name) = name {
        let help = || {
            suggestion(name, catalog::entries().iter().map(|entry| &entry.name))
                .unwrap_or("`memorder samples` lists them".into())
        };
        output.line(
            catalog::find(name)
                .ok_or_else(|| unusable(format!("there is no sample or lesson `{name}`; {}", help())))?
                .text
                .trim_end(),
        )?;
        return Ok(Exit::Clean);
    }
    for (kind, is_lesson) in [("lesson", true), ("sample", false)] {
        let rows = catalog::entries()
            .iter()
            .filter(|entry| entry.is_lesson == is_lesson)
            .map(|entry| vec![entry.name.clone(), entry.summary.clone()]);
        output.table(&std::iter::once(vec![kind.into(), String::new()]).chain(rows).collect::<Vec<_>>())?;
        output.line("")?;
    }
    output.line("`memorder NAME` opens one, and `memorder samples NAME` prints it.")?;
    Ok(Exit::Clean)
}

pub fn config(given: Option<PathBuf>, init: bool, output: &mut Output) -> Ended {
    let path = given
        .or_else(config::user_path)
        .ok_or_else(|| unusable("there is no home folder to keep a config file in; name one with --config"))?;
    let shown = path.display();
    match (init, path.exists()) {
        (true, true) => return Err(unusable(format!("{shown} exists already, and is left as it is"))),
        (true, false) => {
            let created = path
                .parent()
                .map_or(Ok(()), std::fs::create_dir_all)
                .and_then(|()| files::save(&path, DEFAULTS, Existing::Keep));
            created.map_err(|error| unusable(format!("cannot create {shown}: {error}")))?;
            output.line(&format!("Created {shown}"))
        }
        (false, true) => output.line(&format!(
            "# {shown}\n{}",
            text::read(&path, 1 << 20).map_err(|reason| unusable(format!("{shown}: {reason}")))?.text.trim_end()
        )),
        (false, false) => output.line(&format!(
            "# {shown} does not exist. `memorder config --init` creates it with these defaults.\n{}",
            DEFAULTS.trim_end()
        )),
    }?;
    Ok(Exit::Clean)
}

pub fn completions(shell: clap_complete::Shell, output: &mut Output) -> Ended {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "memorder", &mut script);
    output.verbatim(&script)?;
    Ok(Exit::Clean)
}

pub fn manual(output: &mut Output) -> Ended {
    let (mut page, command) = (Vec::new(), Arguments::command().disable_help_subcommand(true));
    let manual = clap_mangen::Man::new(command.clone());
    manual.render_title(&mut page)?;
    manual.render_name_section(&mut page)?;
    manual.render_synopsis_section(&mut page)?;
    manual.render_options_section(&mut page)?;
    // One page holds it all, so each command's own help is set as it is printed.
    let literal = |text: String| {
        format!(
            ".nf\n{}\n.fi\n",
            text.trim_end().replace('\\', "\\e").replace("\n'", "\n\\&'").replace("\n.", "\n\\&.")
        )
    };
    for own in command.get_subcommands() {
        let help =
            own.clone().bin_name(format!("memorder {}", own.get_name())).term_width(72).render_help().to_string();
        page.extend(format!(".SH \"MEMORDER {}\"\n{}", own.get_name().to_uppercase(), literal(help)).bytes());
    }
    page.extend(
        format!(".SH NOTES\n{}", literal(command.get_after_help().map(ToString::to_string).unwrap_or_default()))
            .bytes(),
    );
    output.verbatim(&page)?;
    Ok(Exit::Clean)
}
