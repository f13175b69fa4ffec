//! A family of equilibria: where it lies, and whether it attracts.

use crate::analysis::{Across, Family};
use crate::present::{Voice, Worded, markup, say};

const DIGITS: usize = 7;

impl Worded for Across {
    fn words(&self, voice: Voice) -> String {
        match self {
            Self::Attracts => say!(voice, "attracts across its length", "притягивает близкие траектории"),
            Self::Repels => say!(voice, "unstable across its length", "неустойчиво к поперечным возмущениям"),
            Self::Mixed => {
                say!(voice, "attracts in part, unstable in part", "часть его притягивает, а часть неустойчива")
            }
            Self::Neutral => say!(voice, "neutral: nothing moves", "нейтрально: движения нет"),
            Self::Undetermined => say!(voice, "stability undetermined", "устойчивость не установлена"),
        }
    }
}

/// All that is known of it, as one phrase.
pub fn family(family: &Family, states: &[String], voice: Voice) -> String {
    let is_absent = |state: &usize| family.path.iter().all(|point| point[*state] == 0.0);
    let absent = voice.list((0..states.len()).filter(is_absent).map(|state| voice.name(&states[state])));
    let absent =
        if absent.is_empty() { absent } else { say!(voice, " with {absent} at 0", " с нулевыми {absent}") };
    let names = markup::listed(states.iter().map(|state| voice.name(state)));
    let dimension = family.dimension;
    let extent = extent(family, voice);
    let across = family.summary().words(voice);
    say!(
        voice,
        "a family of dimension {dimension}{absent}: ({names}) {extent}; {across}",
        "семейство равновесий размерности {dimension}{absent}: ({names}) {extent}; {across}"
    )
}

fn extent(family: &Family, voice: Voice) -> String {
    let ends: Vec<String> = family.ends.iter().flatten().map(|end| voice.tuple(end, DIGITS)).collect();
    let sample = family.path.get(family.path.len() / 2).map(|point| voice.tuple(point, DIGITS)).unwrap_or_default();
    let open =
        if family.ends.contains(&None) { voice.pick(", without bound", ", не ограничено") } else { "" };
    match (family.dimension, &ends[..]) {
        (_, []) => say!(voice, "through {sample}{open}", "проходит через {sample}{open}"),
        (1, [from, to]) => say!(voice, "from {from} to {to}", "от {from} до {to}"),
        (1, [from]) => say!(voice, "from {from} through {sample}{open}", "из {from} через {sample}{open}"),
        (_, [corner]) => say!(voice, "with the corner {corner}{open}", "с вершиной {corner}{open}"),
        _ => {
            let corners = voice.list(ends);
            say!(voice, "with the corners {corners}{open}", "с вершинами {corners}{open}")
        }
    }
}
