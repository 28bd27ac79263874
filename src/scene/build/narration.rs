//! The notes and questions that go with the current step.

use crate::explain;
use crate::machine::Machine;
use crate::model::graph::EventId;
use crate::scene::overview::{Lesson, Paragraph};
use crate::scene::subject::{Presentation, Subject, Veil};
use crate::session::Command;

/// No screen shows more of a note.
const MOST_WORDS: usize = 400;

pub fn lesson(presentation: Presentation<'_>) -> Lesson {
    let script = presentation.script;
    let (stops_passed, stops) = script.progress();
    Lesson {
        title: script.trace.title.clone(),
        stops_passed,
        stops,
        is_narrated: script.is_narrated(),
        is_playing: presentation.is_playing,
        has_strayed: script.strayed,
        hides_answer: presentation.hides_answer(),
    }
}

pub fn paragraphs(subject: &Subject<'_>) -> Vec<Paragraph> {
    match subject.presentation {
        Some(presentation) => presented(presentation, subject.machine),
        None => subject.history.annotations().iter().filter_map(annotation).collect(),
    }
}

/// The words of a note or a question.
pub fn annotation(command: &Command) -> Option<Paragraph> {
    match command {
        Command::Note(text) if !text.is_empty() => Some(Paragraph::Note(text.clone())),
        Command::Ask(question) if !question.text.is_empty() => Some(Paragraph::Question(question.text.clone())),
        _ => None,
    }
}

fn presented(presentation: Presentation<'_>, machine: &Machine) -> Vec<Paragraph> {
    let script = presentation.script;
    if script.strayed {
        return vec![Paragraph::Strayed];
    }
    match script.current() {
        Some(Command::Note(text)) => vec![Paragraph::Note(text.clone())],
        Some(Command::Ask(question)) => {
            let answer = presentation.answer.map_or(Paragraph::AnswerWithheld, |text| Paragraph::Answer(text.into()));
            vec![Paragraph::Question(question.text.clone()), answer]
        }
        Some(Command::Step(_)) if script.is_narrated() => {
            last_step(machine, presentation.veil()).map(Paragraph::Step).into_iter().collect()
        }
        _ => Vec::new(),
    }
}

pub fn last_step(machine: &Machine, veil: Veil) -> Option<String> {
    let id = machine.last_step()?;
    Some(if veil.synchronization { explain::narrate_bare(machine, id) } else { explain::narrate(machine, id) })
}

/// The steps that the words speak of.
pub fn named_steps(machine: &Machine, paragraphs: &[Paragraph]) -> Vec<EventId> {
    let texts = paragraphs.iter().filter_map(|paragraph| match paragraph {
        Paragraph::Note(text) | Paragraph::Question(text) => Some(text),
        _ => None,
    });
    texts.flat_map(|text| steps_named_in(machine, text)).collect()
}

pub fn steps_named_in(machine: &Machine, text: &str) -> impl Iterator<Item = EventId> {
    let words = text.split(|character: char| !character.is_alphanumeric() && character != '#');
    words.take(MOST_WORDS).filter_map(|word| machine.find_event(word))
}
