//! A table and a model's states to observations.

use std::collections::HashMap;

use super::assign::{self, Candidate};
use super::error::{CellFault, DataError, Problem};
use super::groups::Rows;
use super::observations::{Observations, Point, Remarks, Series, counted, line_list, quoted};
use super::options::{ModelNames, Selection, StateNames};
use super::table::Table;
use super::time::{Clock, Timed};
use super::{filter, names, number, time_column};
use crate::text::{and_list, printable};

impl Table {
    /// The series for a model with these states, from the selected rows and columns.
    pub fn observe(&self, names: impl Into<ModelNames>, selection: &Selection) -> Result<Observations, DataError> {
        self.observations(&names.into().states, selection).map_err(|problem| problem.in_file(&self.source))
    }

    /// How many series the selected rows offer: their columns of numbers, or the species of a long table.
    /// It is 0 if the selection or the times cannot be read, for which [`Self::observe`] gives the reason.
    pub fn series_count(&self, selection: &Selection) -> usize {
        let count = || -> Result<usize, Problem> {
            let remarks = &mut Remarks::default();
            let filtered = filter::apply(self, &selection.filters, remarks)?;
            let time = time_column::choose(self, &filtered.rows, &[], selection, remarks)?;
            let timed = Clock::new(self, &time, remarks)?.read(&filtered.rows, selection, remarks)?;
            let rows = Rows { table: self, timed: &timed, time: &time, filtered: &filtered.columns };
            let columns = rows.columns().iter().filter(|candidate| !candidate.reserve).count();
            Ok(rows.species(usize::MAX).filter(|_| columns == 1).map_or(columns, |(_, labels)| labels.len()))
        };
        count().unwrap_or(0)
    }

    fn observations(&self, states: &[StateNames], selection: &Selection) -> Result<Observations, Problem> {
        let mut remarks = self.remarks.clone();
        let mut map = assign::resolve_states(&selection.map, states)?;
        let filter::Filtered { rows, columns: filtered } = filter::apply(self, &selection.filters, &mut remarks)?;
        rows.iter().try_for_each(|&row| self.check_width(row as usize))?;
        let time = time_column::choose(self, &rows, states, selection, &mut remarks)?;
        let time_name = self.columns[time.main].name();
        if map.iter().any(|(_, wanted)| names::find(wanted, &self.names()) == Some(time.main)) {
            return Err(Problem::MappedTime(quoted(time_name)));
        }
        let mut clock = Clock::new(self, &time, &mut remarks)?;
        let mut timed = clock.read(&rows, selection, &mut remarks)?;
        drop(rows);

        let offer = Rows { table: self, timed: &timed, time: &time, filtered: &filtered };
        let candidates = offer.candidates(states, &mut map, &mut remarks)?;
        let chosen = assign::assign(candidates, states, &map, &mut remarks)?;
        let owners = Owners::of(self, &timed, &chosen)?;
        let observes = |series: usize, row: usize| {
            owners.owns(series, row) && !number::is_gap(self.text(row, chosen[series].0.column))
        };

        let used: Vec<usize> = chosen.iter().map(|(candidate, _)| candidate.column).collect();
        let mut has_replicates = false;
        for (index, (candidate, _)) in chosen.iter().enumerate() {
            let own: Vec<Timed> = timed.iter().copied().filter(|timed| observes(index, timed.row)).collect();
            Rows { timed: &own, ..offer }.check_replicates(candidate, &used, states.len(), &mut remarks)?;
            has_replicates |= own.windows(2).any(|pair| pair[0].t == pair[1].t);
        }
        if has_replicates {
            if let Some(line) = clock.caption {
                return Err(Problem::Stacked(line));
            }
            remarks.note("Rows with the same time are replicates.");
        }
        let gaps = |series: usize| {
            timed.iter().filter(|timed| owners.owns(series, timed.row) && !observes(series, timed.row)).count()
        };
        let gaps: Vec<usize> = (0..chosen.len()).map(gaps).collect();

        timed.retain(|timed| (0..chosen.len()).any(|series| observes(series, timed.row)));
        let (Some(first), Some(last)) = (timed.first(), timed.last()) else {
            return Err(Problem::NoValues(quoted(time_name)));
        };
        let span = format!("from {} to {}", clock.show(first.t), clock.show(last.t));
        let (time_unit, time_origin) = clock.count(&mut timed);
        let unit = match (&time_unit, &time_origin) {
            (Some(unit), Some(_)) => format!(", counted in {unit} from the first"),
            (Some(unit), None) => format!(", in {unit}"),
            _ => String::new(),
        };
        let time_names: Vec<String> =
            [time.main].iter().chain(&time.finer).map(|&at| quoted(self.columns[at].name())).collect();
        let rows_used = counted(timed.len(), if self.across().is_some() { "cell" } else { "row" });
        let mut summary = vec![format!("Used {rows_used}; time is {}, {span}{unit}.", and_list(&time_names))];

        let mut series = Vec::new();
        for (index, (candidate, state)) in chosen.iter().enumerate() {
            let points =
                self.points(candidate.column, timed.iter().filter(|timed| owners.owns(index, timed.row)), timed.len())?;
            if points.is_empty() {
                remarks.warn(format!("{} has no values in the rows used.", quoted(&candidate.name)));
                continue;
            }
            summary.push(self.describe(candidate, state.map(|state| &states[state]), points.len(), gaps[index]));
            warn_of_negatives(&candidate.name, &points, &mut remarks);
            series.push(Series { column: candidate.name.clone(), state: *state, points, ..Series::default() });
        }
        for doubt in [time.main].iter().chain(&used).filter_map(|&column| self.columns[column].doubt.clone()) {
            if !remarks.warnings.contains(&doubt) {
                remarks.warn(doubt);
            }
        }
        summary.append(&mut remarks.notes);
        let safe = |sentences: Vec<String>| {
            sentences.iter().map(|sentence| super::Note::Sentence(printable(sentence).into_owned())).collect()
        };
        Ok(Observations {
            source: self.source.clone(),
            time_column: time_name.into(),
            time_unit,
            time_origin,
            series,
            notes: safe(summary),
            warnings: safe(remarks.warnings),
            ..Observations::default()
        })
    }

    fn points<'a>(
        &self,
        column: usize,
        rows: impl Iterator<Item = &'a Timed>,
        most: usize,
    ) -> Result<Vec<Point>, Problem> {
        let mut points = Vec::with_capacity(most);
        for &Timed { t, row } in rows {
            points.extend(self.number(row, column)?.map(|value| Point::new(t, value, self.line(row))));
        }
        points.shrink_to_fit();
        Ok(points)
    }

    fn describe(&self, candidate: &Candidate, state: Option<&StateNames>, values: usize, gaps: usize) -> String {
        let renamed = state.filter(|state| state.name != candidate.name);
        let state = renamed.map(|state| format!(" is {}", state.name)).unwrap_or_default();
        let unit = self.columns[candidate.column].unit.as_ref().map(|unit| format!(" in {}", quoted(unit)));
        let gaps = if gaps > 0 { format!(", {}", counted(gaps, "gap")) } else { String::new() };
        format!("{}{state}: {}{}{gaps}.", quoted(&candidate.name), counted(values, "value"), unit.unwrap_or_default())
    }
}

/// In a long table, the series that each row belongs to.
struct Owners(Option<Vec<Option<u32>>>);

impl Owners {
    fn of(table: &Table, timed: &[Timed], chosen: &[(Candidate, Option<usize>)]) -> Result<Self, Problem> {
        let Some((Candidate { label: Some((labels, _)), column: values, .. }, _)) = chosen.first() else {
            return Ok(Self(None));
        };
        let mut owners = vec![None; table.row_count()];
        let mut known: HashMap<&str, Option<u32>> = HashMap::new();
        for &Timed { row, .. } in timed {
            let label = table.text(row, *labels);
            if label.is_empty() && !number::is_gap(table.text(row, *values)) {
                return Err(table.fault(row, *labels, CellFault::NoLabel));
            }
            owners[row] = *known.entry(label).or_insert_with(|| {
                let own = Some((*labels, names::label_key(label)));
                chosen.iter().position(|(candidate, _)| candidate.label == own).map(|series| series as u32)
            });
        }
        Ok(Self(Some(owners)))
    }

    fn owns(&self, series: usize, row: usize) -> bool {
        self.0.as_ref().is_none_or(|owners| owners[row] == Some(series as u32))
    }
}

/// Old files mark a gap with -1 or -999, which only their owner can confirm.
fn warn_of_negatives(name: &str, points: &[Point], remarks: &mut Remarks) {
    let negatives = || points.iter().filter(|point| point.value < 0.0);
    let Some(first) = negatives().next() else { return };
    if first.value.fract() == 0.0 && negatives().all(|point| point.value == first.value) {
        let lines = line_list(&negatives().map(|point| point.line).collect::<Vec<_>>());
        remarks.warn(format!("{} is {} on {lines}; if that marks a gap, empty the cell.", quoted(name), first.value));
    }
}
