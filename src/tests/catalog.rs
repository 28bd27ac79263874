//! Every lesson replays, and every sample does what its summary says.

use super::{assert_plays_whole, compiled};
use crate::session::{Command, Trace, Transcript, catalog};

fn assert_replays(name: &str, trace: &Trace) -> Transcript {
    let transcript = Transcript::of(trace, true).unwrap_or_else(|error| panic!("{name}: {error}"));
    assert_plays_whole(&transcript, name);
    assert!(transcript.checks > 0, "{name} checks nothing");
    transcript
}

#[test]
fn every_lesson_replays_with_its_answers() {
    let lessons: Vec<_> = catalog::entries().iter().filter(|entry| entry.is_lesson).collect();
    assert!(lessons.len() >= 16);
    for lesson in lessons {
        let name = &lesson.name;
        let trace = Trace::parse(lesson.text).unwrap_or_else(|error| panic!("{name}: {error}"));
        let findings = assert_replays(name, &trace).session.machine.findings();
        assert_eq!(findings, [], "{name} should end without a finding, so that `replay` exits with 0");
    }
}

#[test]
fn every_sample_has_its_stated_result() {
    let samples = catalog::samples();
    assert!(samples.len() >= 30);
    let files = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/samples")).unwrap().count();
    assert_eq!(samples.len() + 1, files, "the index must list every sample");

    for sample in samples {
        let program = compiled(catalog::find(&sample.file).unwrap().text);
        assert_eq!(program.warnings, [], "{}", sample.file);
        let mut trace = Trace::new(&sample.file, &program, Default::default());
        for check in &sample.checks {
            trace.push(Command::parse(check).unwrap());
        }
        assert_replays(&sample.file, &trace);
    }
}
