//! A family of equilibria: where it lies, and whether it attracts.

use super::equilibria::weighted_sum;
use crate::analysis::{Across, Attraction, Family};
use crate::present::{Medium, Voice, Worded, markup, say};

const DIGITS: usize = 7;
const BORDER_DIGITS: usize = 5;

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
    let across = across(family, states, voice);
    say!(
        voice,
        "a family of dimension {dimension}{absent}: ({names}) {extent}; {across}",
        "семейство равновесий размерности {dimension}{absent}: ({names}) {extent}; {across}"
    )
}

/// Its stability, and where it attracts if it does so in part.
pub fn across(family: &Family, states: &[String], voice: Voice) -> String {
    match &family.attraction {
        None => family.summary().words(voice),
        Some(Attraction::Where { weights, intervals }) => {
            let sum = weighted_sum(weights, states, voice);
            let conditions: Vec<String> = intervals.iter().map(|ends| inequality(&sum, *ends, voice)).collect();
            let place = conditions.join(voice.pick(" or ", " или "));
            say!(
                voice,
                "attracts where {place}, and is unstable elsewhere",
                "притягивает при {place}, а в остальной части неустойчиво"
            )
        }
        Some(Attraction::Examples { stable, unstable }) => {
            let [stable, unstable] = [stable, unstable].map(|state| voice.tuple(state, BORDER_DIGITS));
            say!(
                voice,
                "attracts in part, as at {stable}, and is unstable in part, as at {unstable}",
                "часть его притягивает, например в точке {stable}, а часть неустойчива, например в точке {unstable}"
            )
        }
    }
}

fn inequality(sum: &str, ends: [f64; 2], voice: Voice) -> String {
    let is_math = voice.medium == Medium::Markdown;
    let number =
        |end: f64| if is_math { markup::tex_number(end, BORDER_DIGITS) } else { voice.number(end, BORDER_DIGITS) };
    let text = match ends {
        [f64::NEG_INFINITY, high] => format!("{sum} < {}", number(high)),
        [low, f64::INFINITY] => format!("{sum} > {}", number(low)),
        [low, high] => format!("{} < {sum} < {}", number(low), number(high)),
    };
    if is_math { format!("${text}$") } else { text }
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
