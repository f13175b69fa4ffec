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
    let absent = || (0..states.len()).filter(|state| family.is_absent(*state)).map(|state| &states[state]);
    let zeros = voice.list(absent().map(|state| voice.equals(state, 0.0, 1)));
    let absent = voice.list(absent().map(|state| voice.name(state)));
    let absent = if absent.is_empty() { absent } else { say!(voice, " with {absent} at 0", " при {zeros}") };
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
fn across(family: &Family, states: &[String], voice: Voice) -> String {
    match &family.attraction {
        None => family.summary().words(voice),
        Some(Attraction::Where { weights, intervals }) => {
            let mut place = region(weights, intervals, states, voice);
            if let Some(Attraction::Where { weights, intervals }) = &family.attraction_at_total {
                let simpler = region(weights, intervals, states, voice);
                place += &say!(voice, " ({simpler} at the start's total)", " ({simpler}, если сумма равна начальной)");
            }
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

/// The same in the room of a table's row, by the simplest condition that holds for the run.
pub fn across_in_brief(family: &Family, states: &[String], voice: Voice) -> String {
    match family.attraction_at_total.as_ref().or(family.attraction.as_ref()) {
        Some(Attraction::Where { weights, intervals }) => {
            let place = region(weights, intervals, states, voice);
            say!(voice, "attracts where {place}", "притягивает при {place}")
        }
        Some(Attraction::Examples { .. }) | None => family.summary().words(voice),
    }
}

/// As in `S < 0.5·R`, or `x < 1 or x > 3`.
fn region(weights: &[f64], intervals: &[[f64; 2]], states: &[String], voice: Voice) -> String {
    let is_math = voice.medium == Medium::Markdown;
    let number =
        |end: f64| if is_math { markup::tex_number(end, BORDER_DIGITS) } else { voice.number(end, BORDER_DIGITS) };
    let sum = weighted_sum(weights, states, voice);
    let [gains, losses] = [1.0, -1.0].map(|sign| {
        weighted_sum(&weights.iter().map(|weight| (sign * weight).max(0.0)).collect::<Vec<_>>(), states, voice)
    });
    let inequality = |ends: &[f64; 2]| {
        let text = match *ends {
            [f64::NEG_INFINITY, 0.0] if !losses.is_empty() => format!("{gains} < {losses}"),
            [0.0, f64::INFINITY] if !losses.is_empty() => format!("{gains} > {losses}"),
            [f64::NEG_INFINITY, high] => format!("{sum} < {}", number(high)),
            [low, f64::INFINITY] => format!("{sum} > {}", number(low)),
            [low, high] => format!("{} < {sum} < {}", number(low), number(high)),
        };
        if is_math { format!("${text}$") } else { text }
    };
    intervals.iter().map(inequality).collect::<Vec<_>>().join(voice.pick(" or ", " или "))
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
