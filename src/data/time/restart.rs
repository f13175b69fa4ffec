//! Times that go back in the file's order: weeks at New Year, a clock at midnight, or the next replicate.
//!
//! A step back is a turn of the cycle if, taken so, it is about as long as the steps forward. Where another column
//! changes its label on that row, a new group starts and nothing needs saying.

use super::axis::{Axis, Timed};
use crate::data::note::{Note, Remarks};
use crate::data::options::Restart;
use crate::data::table::Table;

/// A step is ordinary up to this many times the usual one.
const ORDINARY_STEP: f64 = 3.0;

/// A round after which a count starts again.
#[derive(Debug, Clone, Copy)]
pub struct Cycle {
    /// A year has 52 weeks or 53.
    pub shortest: f64,
    pub longest: f64,
    /// Whole rounds in a row are likelier than replicates: so for weeks 1 to 52, but not for hours 0 to 24.
    pub is_usual: bool,
}

/// Adds a round to the times after each turn, and warns of these and of other steps back. `rows` are in the file's order.
pub fn carry_on(table: &Table, axis: &Axis, cycles: Vec<Cycle>, rows: &mut [Timed], remarks: &mut Remarks) {
    let falls = rows.windows(2).filter(|pair| pair[1].t < pair[0].t).count();
    let rises = rows.windows(2).filter(|pair| pair[1].t > pair[0].t).count();
    let choice = table.file.options.restart;
    if falls == 0 || rises == 0 || choice == Some(Restart::Repeats) {
        return;
    }
    // Newest first.
    if falls > rises {
        rows.reverse();
    }
    let mut steps: Vec<f64> = rows.windows(2).map(|pair| pair[1].t - pair[0].t).filter(|step| *step > 0.0).collect();
    let middle = steps.len() / 2;
    let usual_step = *steps.select_nth_unstable_by(middle, f64::total_cmp).1;
    let least = rows.iter().map(|row| row.t).fold(f64::INFINITY, f64::min);
    let most = rows.iter().map(|row| row.t).fold(f64::NEG_INFINITY, f64::max);
    let is_date = |cycle: &Cycle| cycle.longest > 1e6;
    let cycle = cycles.into_iter().find(|cycle| is_date(cycle) || least >= 0.0 && most <= cycle.longest);
    let is_one_turn = falls.min(rises) == 1 && rows[rows.len() - 1].t < rows[0].t;
    let is_shuffled = 2 * falls.min(rises) > falls.max(rises);
    if is_shuffled && !is_one_turn && choice.is_none() {
        return;
    }
    let mut walk = Walk { table, axis, cycle, usual_step, is_one_turn, first: rows[0].t, turn: None, step_back: None };
    walk.through(rows);
    let column = axis.main.map_or_else(String::new, |main| table.columns[main].name().into());
    if let Some(row) = walk.turn {
        let note = Note::TimeGoesOn { column: column.clone(), line: table.line(row) };
        if choice.is_some() { remarks.note(note) } else { remarks.warn(note) }
    }
    if let Some(row) = walk.step_back {
        remarks.warn(Note::TimeGoesBack { column, line: table.line(row), has_cycle: cycle.is_some() });
    }
}

struct Walk<'a> {
    table: &'a Table,
    axis: &'a Axis,
    cycle: Option<Cycle>,
    usual_step: f64,
    /// The times go back once, and never reach the first again.
    is_one_turn: bool,
    first: f64,
    /// The first row of each kind.
    turn: Option<usize>,
    step_back: Option<usize>,
}

impl Walk<'_> {
    fn through(&mut self, rows: &mut [Timed]) {
        let mut offset = 0.0;
        let mut before = rows[0].t;
        let mut latest = before;
        let mut group = 0;
        for place in 1..rows.len() {
            let Timed { t, row } = rows[place];
            let is_leap = self.cycle.is_some() && t - before > ORDINARY_STEP * self.usual_step;
            let is_plain_turn = t < before && self.starts_midway(t) && self.round(before, t).is_some();
            if (t < before || is_leap) && !is_plain_turn && self.starts_group(rows, group, place) {
                group = place;
                // In the round that puts it nearest to the times so far.
                let distance = |t: f64| (self.first - t).max(t - latest).max(0.0);
                let has_turned = self.turn.is_some() || self.is_one_turn && self.round(before, t).is_some();
                offset = self
                    .cycle
                    .map(|cycle| cycle.shortest)
                    .filter(|round| has_turned && distance(t + round) < distance(t))
                    .unwrap_or(0.0);
            } else if t < before {
                match self.round(before, t) {
                    Some(round) => offset += round,
                    None => self.step_back = self.step_back.or(Some(row)),
                }
            }
            if offset > 0.0 {
                self.turn.get_or_insert(row);
            }
            rows[place].t += offset;
            latest = latest.max(rows[place].t);
            before = t;
        }
    }

    /// Whether the first time lies well past `t`, which then is not where a replicate would start.
    fn starts_midway(&self, t: f64) -> bool {
        self.first - t > 2.0 * self.usual_step
    }

    /// The length of the round that ends between `before` and `after`, if one does.
    fn round(&self, before: f64, after: f64) -> Option<f64> {
        let cycle = self.cycle?;
        let round = (before + self.usual_step - after).round().clamp(cycle.shortest, cycle.longest);
        let round = if round + after > before { round } else { cycle.longest };
        let is_ordinary = round + after - before <= ORDINARY_STEP * self.usual_step && round + after > before;
        let is_turn = match (self.table.file.options.restart, cycle.is_usual) {
            (Some(_), _) => true,
            (None, true) => is_ordinary || self.is_one_turn,
            (None, false) => is_ordinary && (self.is_one_turn || self.starts_midway(after)),
        };
        is_turn.then_some(round)
    }

    /// Whether some other column has held one label since `group`, and has another from `place` on.
    fn starts_group(&self, rows: &[Timed], group: usize, place: usize) -> bool {
        let others = (0..self.table.columns.len()).filter(|column| self.axis.columns().all(|own| own != *column));
        place > group + 1
            && others.into_iter().any(|column| {
                let label = |place: usize| self.table.text(rows[place].row, column);
                label(place) != label(place - 1)
                    && (place + 1 == rows.len() || label(place + 1) == label(place))
                    && (group..place).all(|earlier| label(earlier) == label(group))
            })
    }
}
