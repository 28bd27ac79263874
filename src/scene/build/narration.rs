//! The notes and questions that go with the current step.

use crate::scene::overview::{Lesson, Paragraph};
use crate::scene::subject::{Presentation, Subject};
use crate::session::Command;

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
        Some(presentation) => presented(presentation),
        None => subject.history.annotations().iter().filter_map(annotation).collect(),
    }
}

/// What the person has added to a walk of their own.
fn annotation(command: &Command) -> Option<Paragraph> {
    match command {
        Command::Note(text) if !text.is_empty() => Some(Paragraph::Note(text.clone())),
        Command::Ask(question) if !question.text.is_empty() => Some(Paragraph::Question(question.text.clone())),
        _ => None,
    }
}

fn presented(presentation: Presentation<'_>) -> Vec<Paragraph> {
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
        Some(other) if other.is_narration() => Vec::new(),
        _ => match script.last_narration() {
            Some(Command::Note(earlier)) => vec![Paragraph::EarlierNote(earlier.clone())],
            _ => Vec::new(),
        },
    }
}
