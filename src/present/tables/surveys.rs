//! What values do: bifurcations, branches and cycles along one, and regimes over two.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use crate::analysis::{BehaviorKind, Branch, BranchPoint, RegimeMap, Stability, Sweep};
use crate::model::System;
use crate::present::table::{Digits, Table};
use crate::present::voice::{BLANK, Voice, Worded, say};

/// The digits of a parameter at a bifurcation, which is located to about this accuracy.
const POINT_DIGITS: usize = 7;
const RANGE_DIGITS: usize = 4;
/// More cycles than this are for the figure.
const MOST_CYCLES: usize = 8;

fn by_state(title: &str, first: &[&str], system: &System, voice: Voice) -> Table {
    Table::new(title, first).with_states(system.states.iter().map(|state| voice.name(state)))
}

/// `1 to 2`, or one number where both ends read alike.
fn span([from, to]: [f64; 2], digits: usize, voice: Voice) -> String {
    let [from, to] = [from, to].map(|value| voice.number(value, digits));
    if from == to { from } else { say!(voice, "{from} to {to}", "{from} … {to}") }
}

/// In place of a table that has no rows.
pub fn none_found(table: &Table, voice: Voice) -> String {
    let title = &table.title;
    say!(voice, "{title}: none found", "{title}: не найдено")
}

pub fn bifurcations(system: &System, sweep: &Sweep, voice: Voice, digits: Digits) -> Table {
    let first = [voice.pick("kind", "тип"), &voice.name(&system.parameters[sweep.parameter])];
    let mut table = by_state(voice.pick("Bifurcations", "Бифуркации"), &first, system, voice);
    // The parameter is what one came for, so it keeps its digits where the state loses them.
    let value_digits = digits.of(POINT_DIGITS).max(POINT_DIGITS - 1);
    for point in sweep.points.iter().chain(&sweep.negative_points) {
        let place = point.state.iter().map(|value| voice.number(*value, digits.minor(POINT_DIGITS)));
        table.add([point.kind.words(voice), voice.number(point.value, value_digits)].into_iter().chain(place));
    }
    table
}

pub fn branches(system: &System, sweep: &Sweep, voice: Voice) -> Table {
    let [branch, stability] = voice.pick(["branch", "stability"], ["ветвь", "устойчивость"]);
    let first = [branch, stability, &voice.name(&system.parameters[sweep.parameter])];
    let mut table = by_state(voice.pick("Branches of equilibria", "Ветви равновесий"), &first, system, voice);
    for (number, branch) in (1..).zip(&sweep.branches) {
        for (stability, stretch) in stretches(branch) {
            let values = span(extent(stretch, |point| point.value), POINT_DIGITS, voice);
            let range = |state: usize| span(extent(stretch, |point| point.state[state]), RANGE_DIGITS, voice);
            let first = [format!("{number}"), stability.words(voice), values];
            table.add(first.into_iter().chain((0..system.states.len()).map(range)));
        }
    }
    table
}

pub fn cycles(system: &System, sweep: &Sweep, voice: Voice) -> Table {
    let first = [&*voice.name(&system.parameters[sweep.parameter]), voice.pick("period", "период")];
    let mut table = by_state(voice.pick("Cycles", "Циклы"), &first, system, voice);
    for cycle in &sweep.cycles {
        let period = cycle.period.map_or(say!(voice, "none", "нет"), |period| voice.number(period, RANGE_DIGITS));
        let ranges = cycle.ranges.iter().map(|range| span(*range, RANGE_DIGITS, voice));
        table.add([voice.number(cycle.value, RANGE_DIGITS), period].into_iter().chain(ranges));
    }
    table.thinned(MOST_CYCLES)
}

/// The parts of a branch that have one stability. Neighbours share the point between them.
fn stretches(branch: &Branch) -> Vec<(Stability, &[BranchPoint])> {
    /// Up to this many undetermined points in a row are a bifurcation's own, and no stretch.
    const AT_BIFURCATION: usize = 3;
    let points = &branch.points;
    let mut parts: Vec<(Stability, usize)> = Vec::new();
    let mut first = 0;
    for alike in points.chunk_by(|a, b| a.stability == b.stability) {
        let stability = alike[0].stability;
        let counts = stability != Stability::Undetermined || alike.len() > AT_BIFURCATION.min(points.len() - 1);
        if counts && parts.last().is_none_or(|(before, _)| *before != stability) {
            let shared = first > 0 && points[first - 1].stability == Stability::Undetermined;
            parts.push((stability, if parts.is_empty() { 0 } else { first - usize::from(shared) }));
        }
        first += alike.len();
    }
    let ends = parts.iter().skip(1).map(|(_, first)| *first).chain([points.len() - 1]);
    parts.iter().zip(ends).map(|((stability, first), last)| (*stability, &points[*first..=last])).collect()
}

/// A quantity's first and last value along a stretch, or its extremes where it turns back.
fn extent(stretch: &[BranchPoint], of: impl Fn(&BranchPoint) -> f64) -> [f64; 2] {
    let low = stretch.iter().map(&of).fold(f64::INFINITY, f64::min);
    let high = stretch.iter().map(&of).fold(f64::NEG_INFINITY, f64::max);
    if of(&stretch[0]) > of(&stretch[stretch.len() - 1]) { [high, low] } else { [low, high] }
}

/// Each regime with its share of the map, the largest first.
pub fn regimes(system: &System, map: &RegimeMap, voice: Voice) -> Table {
    let header = voice.pick(["Survivors", "Behaviour", "Share of the map"], ["Выживают", "Режим", "Доля карты"]);
    let mut table = Table::new(voice.pick("Regimes", "Режимы"), header);
    let mut counts = BTreeMap::new();
    map.cells.iter().flatten().for_each(|regime| *counts.entry(regime).or_insert(0_usize) += 1);
    let mut counts: Vec<_> = counts.into_iter().collect();
    counts.sort_by_key(|(_, count)| Reverse(*count));
    for (regime, count) in counts {
        let names: Vec<String> = regime.survivors.iter().map(|state| voice.name(&system.states[*state])).collect();
        let survivors = match names.is_empty() {
            _ if regime.behavior == BehaviorKind::Undecided => BLANK.into(),
            true => say!(voice, "none", "никто"),
            false => names.join(", "),
        };
        table.add([survivors, regime.behavior.words(voice), voice.percent(count as f64 / map.cells.len() as f64)]);
    }
    table
}

/// How many of a map's cells have no verdict, if any.
pub fn unsettled(map: &RegimeMap, voice: Voice) -> Option<String> {
    let undecided = map.cells.iter().flatten().filter(|regime| regime.behavior == BehaviorKind::Undecided).count();
    let cells = map.cells.len();
    (undecided > 0).then(|| {
        say!(
            voice,
            "{undecided} of {cells} runs had not settled, or could not be solved",
            "в {undecided} ячейках из {cells} режим не установился или решение не найдено"
        )
    })
}
