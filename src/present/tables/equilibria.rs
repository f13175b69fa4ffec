//! The equilibria with their verdicts, families of them, and one equilibrium in detail.

use nalgebra::Complex;

use crate::analysis::{Equilibria, Equilibrium, Family, Kind, Stability};
use crate::present::analysis::{self, eigenvalues, total};
use crate::present::plots::equilibrium_mark;
use crate::present::table::{Digits, Mark, Row, Table, Tone};
use crate::present::voice::{Voice, Worded, say};

/// The digits of a coordinate, which the search finds to about this accuracy.
const COORDINATE_DIGITS: usize = 7;
const SPECTRUM_DIGITS: usize = 4;

/// The equilibria that share a table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Group {
    /// Isolated, with no negative coordinate.
    Isolated,
    /// The points of the families at which the conserved totals have their start values.
    AtTotals,
    Negative,
}

impl Group {
    pub fn points(self, found: &Equilibria) -> Vec<&Equilibrium> {
        match self {
            Self::Isolated => found.points.iter().filter(|point| point.nonnegative).collect(),
            Self::AtTotals => found.at_totals.iter().collect(),
            Self::Negative => found.points.iter().filter(|point| !point.nonnegative).collect(),
        }
    }
}

pub fn table(states: &[String], found: &Equilibria, group: Group, voice: Voice, digits: Digits) -> Table {
    let title = match group {
        Group::Isolated => say!(voice, "Equilibria", "Положения равновесия"),
        Group::AtTotals => {
            let totals = totals(states, found, voice);
            say!(voice, "Where {totals}, as at the start", "При {totals}, как в начале")
        }
        Group::Negative => say!(voice, "With a negative coordinate", "С отрицательной координатой"),
    };
    Table { title, ..rows(states, &group.points(found), voice, digits) }
}

/// Any of the equilibria, without a title.
pub fn rows(states: &[String], points: &[&Equilibrium], voice: Voice, digits: Digits) -> Table {
    // One or two eigenvalues take little room, so they keep three digits.
    let spectrum_digits = digits.minor(SPECTRUM_DIGITS).max(if states.len() > 2 { 2 } else { 3 });
    let mut table = Table::default().with_states(states.iter().map(|state| voice.name(state)));
    let verdicts = voice.pick(["eigenvalues", "kind", "stability"], ["собств. числа", "тип", "устойчивость"]);
    table.header.extend(verdicts.map(String::from));
    for point in points {
        let coordinates = point.state.iter().map(|value| voice.number(*value, digits.of(COORDINATE_DIGITS)));
        let mut cells: Vec<String> = coordinates.collect();
        cells.push(eigenvalues(&point.eigenvalues, spectrum_digits, voice));
        cells.extend([point.kind.words(voice), point.stability.words(voice)]);
        cells.extend(point.note.map(|note| format!("({})", note.words(voice))));
        let (marker, ink) = equilibrium_mark(point);
        let tone = if point.nonnegative { Tone::Plain } else { Tone::Muted };
        table.rows.push(Row { cells, tone, mark: Some(Mark::Point(marker, ink)) });
    }
    table
}

/// The same with one column for the verdict, as `stable node`.
pub fn brief_rows(states: &[String], points: &[&Equilibrium], voice: Voice, digits: Digits) -> Table {
    let mut table = rows(states, points, voice, digits);
    table.header.pop();
    for (row, point) in table.rows.iter_mut().zip(points) {
        row.cells.truncate(states.len() + 1);
        row.cells.push(match (point.kind, point.stability) {
            (Kind::Saddle | Kind::SaddleFocus | Kind::Center, _) => point.kind.words(voice),
            (_, Stability::Undetermined) => point.stability.words(voice),
            _ => analysis::verdict(point, voice),
        });
    }
    table
}

/// `S + I = 1`.
fn totals(states: &[String], found: &Equilibria, voice: Voice) -> String {
    voice.list(found.totals.iter().map(|kept| total(kept, states, voice)))
}

/// The sentence in place of a table, where a population has nowhere to rest.
pub fn absence(found: &Equilibria, voice: Voice) -> Option<String> {
    if !found.families.is_empty() || found.points.iter().any(|point| point.nonnegative) {
        return None;
    }
    Some(if found.points.is_empty() {
        say!(voice, "No equilibrium was found.", "Положений равновесия не найдено.")
    } else {
        say!(voice, "No non-negative equilibrium was found.", "Неотрицательных положений равновесия не найдено.")
    })
}

pub fn search(found: &Equilibria, voice: Voice) -> String {
    let reach = found.search.words(voice);
    say!(voice, "Search: {reach}.", "Поиск: {reach}.")
}

/// How complete the list is and what it holds, in the room of a border.
pub fn search_in_brief(states: &[String], found: &Equilibria, voice: Voice) -> String {
    let mut brief = match found.search.is_complete() {
        true => say!(voice, "complete", "найдены все"),
        false => say!(voice, "best effort", "возможно, не все"),
    };
    let negative = Group::Negative.points(found).len();
    if negative > 0 {
        brief += &say!(voice, ", {negative} negative", ", отрицательных {negative}");
    }
    if found.at_totals.is_empty() {
        return brief;
    }
    let totals = totals(states, found, voice);
    say!(voice, "points at {totals}; {brief}", "точки при {totals}; {brief}")
}

/// Where a family lies, and what it does to runs nearby.
pub fn family(states: &[String], family: &Family, voice: Voice) -> String {
    voice.sentence(&analysis::family(family, states, voice))
}

/// A family in the room of a table's row.
pub fn family_in_brief(states: &[String], family: &Family, voice: Voice, digits: Digits) -> String {
    let end = |end: &Option<Vec<f64>>| end.as_ref().map_or("∞".into(), |end| place(end, digits.minor(3), voice));
    let ends: Vec<String> = family.ends.iter().map(end).collect();
    let across = analysis::across_in_brief(family, states, voice);
    match (family.dimension, &ends[..]) {
        // Where it attracts is worth more of a short row than where it lies.
        _ if family.attraction.is_some() => say!(voice, "a family that {across}", "семейство: {across}"),
        (1, [from, to]) => say!(voice, "line {from} to {to}; {across}", "линия от {from} до {to}; {across}"),
        (dimension, _) => {
            say!(voice, "family of dimension {dimension}; {across}", "семейство размерности {dimension}; {across}")
        }
    }
}

/// A lone coordinate needs no brackets.
fn place(state: &[f64], digits: usize, voice: Voice) -> String {
    if let [only] = state { voice.number(*only, digits) } else { voice.tuple(state, digits) }
}

pub fn jacobian(states: &[String], point: &Equilibrium, voice: Voice, digits: Digits) -> Table {
    let place = place(&point.state, 3, voice);
    let mut table = Table::titled(say!(voice, "Jacobian at {place}", "Якобиан в {place}"));
    for (name, row) in states.iter().zip(&point.jacobian) {
        let entries = row.iter().map(|entry| voice.number(*entry, digits.of(SPECTRUM_DIGITS)));
        table.add(std::iter::once(format!("{}′", voice.name(name))).chain(entries));
    }
    table
}

/// What the Jacobian tells of the motion nearby: its invariants, its times and its eigenvectors.
pub fn linear_motion(point: &Equilibrium, voice: Voice, digits: Digits) -> Vec<String> {
    /// A part of a unit vector that is smaller than this is round-off.
    const NEGLIGIBLE: f64 = 1e-9;
    let number = |value| voice.number(value, digits.of(SPECTRUM_DIGITS));
    let [trace, determinant] = [point.trace(), point.determinant()].map(number);
    let mut facts = vec![say!(voice, "trace {trace}", "след {trace}"), format!("det {determinant}")];
    facts.extend(point.period().map(number).map(|period| say!(voice, "period {period}", "период {period}")));
    facts
        .extend(point.return_time().map(number).map(|time| say!(voice, "return time {time}", "время возврата {time}")));
    let mut lines = vec![facts.join(" · ")];
    // Of a complex pair, one eigenvector tells the other.
    for (value, vector) in point.eigenvalues.iter().zip(&point.eigenvectors).filter(|(value, _)| value.im >= 0.0) {
        let parts: Vec<String> = vector.iter().map(|part| complex(*part, NEGLIGIBLE, voice)).collect();
        lines.push(format!("λ {}: ({})", complex(*value, 0.0, voice), parts.join(", ")));
    }
    lines
}

/// Parts up to `negligible` are left out.
fn complex(value: Complex<f64>, negligible: f64, voice: Voice) -> String {
    let [real, imaginary] = [value.re, value.im].map(|part| voice.number(part, 3));
    match (value.re.abs() > negligible, value.im.abs() > negligible) {
        (false, false) => "0".into(),
        (true, false) => real,
        (false, true) => format!("{imaginary}i"),
        (true, true) if value.im > 0.0 => format!("{real}+{imaginary}i"),
        (true, true) => format!("{real}{imaginary}i"),
    }
}
