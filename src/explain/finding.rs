//! A finding explained: a race by its missing link, and a failure by what the memory model has added to interleaving.

use super::explanation::Explanation;
use super::mention::{as_sentence, mention};
use super::missing_link::tell_missing_link;
use super::weakness::weakness;
use crate::machine::{Finding, FindingKind, Machine};
use crate::model::race::Race;

pub fn finding(machine: &Machine, finding: &Finding) -> Explanation {
    let message = format!("{}.", finding.message);
    let mut story = match (finding.race, finding.kind) {
        (Some(race), _) => data_race(machine, race),
        (None, FindingKind::Deadlock) => Explanation::default(),
        (None, _) => weakness(machine),
    };

    story.title = finding.kind.title().to_uppercase();
    if finding.race.is_some() {
        story.title += " [intro.races]";
    }
    if story.cause.is_empty() {
        story.cause = message;
    } else {
        story.say(0, if story.links.is_empty() { message } else { format!("So {message}") });
    }
    story.lines.extend(&finding.lines);
    story.add_key(machine);
    story
}

fn data_race(machine: &Machine, race: Race) -> Explanation {
    let mut story = Explanation::default();
    let Some(first) = race.first.event(&machine.graph) else { return story };
    story.rivals = Some((first, race.second));

    story.cause = tell_missing_link(machine, first, race.second, &mut story).unwrap_or_else(|| {
        as_sentence(&format!(
            "nothing leads from {} to {}: they need a lock, a flag between them, or to be atomic",
            mention(machine, first),
            mention(machine, race.second)
        ))
    });
    story
}
