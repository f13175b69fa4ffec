//! Which columns are the time. Each is a candidate, ranked by its name and its spelling and then by how often it changes.

use super::axis::Axis;
use super::guess::Sample;
use super::parts;
use crate::data::block::Source;
use crate::data::cell::{date, measurement};
use crate::data::error::{Flag, Problem};
use crate::data::few::Few;
use crate::data::names::{self, TimeName};
use crate::data::note::{Note, Remarks};
use crate::data::options::Selection;
use crate::data::table::{ColumnKind, Table};

/// The winning axes: one, or one for each of the series that stand side by side.
pub struct Axes {
    /// In the order of their columns. Never empty.
    pub all: Vec<Axis>,
    /// Other columns that are times by name or kind, and so are not series.
    pub rivals: Vec<usize>,
    /// Each axis stands after its series, and not before.
    follows_series: bool,
}

/// The columns that the user or the model has other plans for.
pub struct Spoken {
    /// Those that the user names for another use.
    pub asked: Vec<usize>,
    /// Those with the very name of a state or an expression.
    pub firmly: Vec<usize>,
    /// The time only if they are the best by name: those like a state in all but case or as an alias.
    pub loosely: Vec<usize>,
    /// Not the time while another column could be: those with a parameter's name, as `T` may have.
    pub as_inputs: Vec<usize>,
}

impl Spoken {
    fn rules_out(&self, column: usize) -> bool {
        self.asked.contains(&column) || self.firmly.contains(&column)
    }
}

impl Axes {
    pub fn choose(
        table: &Table,
        rows: &[u32],
        spoken: &Spoken,
        selection: &Selection,
        remarks: &mut Remarks,
    ) -> Result<Self, Problem> {
        let chooser = Chooser { sample: Sample::new(table, rows), table, spoken };
        let wanted = selection.time.as_deref();
        let axis = match wanted {
            Some(wanted) => chooser.named(wanted)?,
            None => chooser.best(remarks)?,
        };
        let is_one_of_several = wanted.is_none_or(|wanted| {
            table.find(wanted).is_none_or(|column| {
                table.columns[column].name() != wanted || table.columns[column].heading.written == wanted
            })
        });
        let mut axes = chooser.parallel(&axis).filter(|_| is_one_of_several).unwrap_or(Self {
            all: vec![axis],
            rivals: Vec::new(),
            follows_series: false,
        });
        axes.rivals = (0..table.columns.len())
            .filter(|&column| !axes.uses(column) && chooser.rank(column) == Some(TimeName::Sure))
            .collect();
        let rivals = axes.rivals.iter().filter(|&&column| chooser.sample.distinct(column) > 1);
        if let (Some(main), None) = (axes.all[0].main.filter(|_| axes.all[0].finer.is_empty()), wanted) {
            let others: Few<String> = rivals.map(|&column| table.columns[column].name().to_owned()).collect();
            remarks.warn_of(others, |others| Note::TimeAmong { column: table.columns[main].name().into(), others });
        }
        Ok(axes)
    }

    pub fn uses(&self, column: usize) -> bool {
        self.all.iter().any(|axis| axis.columns().any(|own| own == column))
    }

    /// The index of the axis that a column of values pairs with: the nearest on the side where the axes stand.
    pub fn nearest(&self, column: usize) -> usize {
        let before = self.all.partition_point(|axis| axis.main < Some(column));
        if self.follows_series { before.min(self.all.len() - 1) } else { before.saturating_sub(1) }
    }
}

struct Chooser<'a> {
    table: &'a Table,
    sample: Sample<'a>,
    spoken: &'a Spoken,
}

impl Chooser<'_> {
    fn columns(&self) -> impl DoubleEndedIterator<Item = usize> + Clone + use<> {
        0..self.table.columns.len()
    }

    fn rank(&self, index: usize) -> Option<TimeName> {
        let column = &self.table.columns[index];
        let by_name = names::time_name(&column.heading.written);
        if column.is_empty() || self.spoken.rules_out(index) {
            return None;
        }
        match (column.source, column.kind) {
            (Source::Value | Source::Section | Source::Hidden, _) => None,
            (Source::Axis(_) | Source::PlateTime, _) => by_name.max(Some(TimeName::Mentioned)),
            (_, ColumnKind::Text) => None,
            // `1/10` is as likely a dilution as a day.
            (_, ColumnKind::Date)
                if self
                    .sample
                    .texts(index)
                    .all(|text| date::without_year(text).is_some() && !text.contains(char::is_alphabetic)) =>
            {
                by_name.max(Some(TimeName::Mentioned))
            }
            (_, ColumnKind::Date) => Some(TimeName::Sure),
            (_, ColumnKind::Number) => by_name,
        }
    }

    fn named(&self, wanted: &str) -> Result<Axis, Problem> {
        let repeated = || {
            self.columns().find(|&column| names::find(wanted, &[&self.table.columns[column].heading.written]).is_some())
        };
        match self.table.find(wanted).or_else(repeated) {
            Some(column) => Ok(parts::with_clock(&self.sample, column)),
            None if wanted.eq_ignore_ascii_case(Selection::ROW) => Ok(Axis { main: None, finer: Vec::new() }),
            None => self.table.column_named(Flag::Time, wanted).map(Axis::of),
        }
    }

    fn best(&self, remarks: &mut Remarks) -> Result<Axis, Problem> {
        let table = self.table;
        let ranked: Vec<(usize, TimeName)> =
            self.columns().filter_map(|column| Some((column, self.rank(column)?))).collect();
        let named: Vec<usize> =
            ranked.iter().filter(|(_, rank)| *rank >= TimeName::Likely).map(|(column, _)| *column).collect();
        if let Some(axis) = parts::combine(&self.sample, &named) {
            return Ok(axis);
        }
        let is_axis = |column: usize| matches!(table.columns[column].source, Source::Axis(_) | Source::PlateTime);
        // A column that never changes, such as the date of an export, is not the time while another could be.
        let score = |&(column, rank): &(usize, TimeName)| {
            let distinct = self.sample.distinct(column);
            (is_axis(column), distinct > 1, !self.spoken.as_inputs.contains(&column), rank, distinct)
        };
        let candidates = ranked.iter().copied().filter(|&(column, rank)| rank >= TimeName::Likely || is_axis(column));
        if let Some((column, _)) =
            candidates.rev().max_by_key(score).filter(|&(column, _)| self.sample.distinct(column) > 0)
        {
            return Ok(Axis::of(column));
        }
        // Reading words under a time's name gives the best message.
        let is_worded = |&column: &usize| {
            names::is_time(table.columns[column].name())
                && table.columns[column].kind == ColumnKind::Text
                && !self.spoken.rules_out(column)
        };
        let mentioned: Vec<usize> = ranked.iter().map(|(column, _)| *column).collect();
        let is_free =
            |column: &usize| table.columns[*column].kind != ColumnKind::Text && self.sample.distinct(*column) > 0;
        let free: Vec<usize> = self.columns().filter(is_free).collect();
        if let Some(column) = self.columns().find(is_worded).filter(|_| free.len() < 2) {
            return Ok(Axis::of(column));
        }
        if let [only] = free[..]
            && table.columns.len() == 1
            && !mentioned.contains(&only)
        {
            remarks.warn(Note::RowsAsTimes);
            return Ok(Axis { main: None, finer: Vec::new() });
        }
        let unclaimed: Vec<usize> = free.iter().copied().filter(|column| !self.spoken.asked.contains(column)).collect();
        // Ranges are to be mended, and reading on says so.
        let has_values = free.len() > 1
            || self.columns().any(|column| self.sample.texts(column).next().is_some_and(measurement::is_range));
        let guess = self
            .sample
            .guess(&unclaimed, &mentioned)
            .filter(|column| has_values && !self.spoken.loosely.contains(column));
        let main = guess
            .or_else(|| self.columns().find(is_worded))
            .ok_or_else(|| Problem::NoTime(table.names().into_iter().map(Into::into).collect()))?;
        let note = Note::GuessedTime(table.columns[main].name().into());
        let is_only_choice = (free.len() == 2 || table.columns[main].heading.written.is_empty())
            && (self.sample.is_even(main) || !free.iter().any(|&other| self.sample.is_even(other)));
        if main == 0 && (mentioned.contains(&main) || is_only_choice) {
            remarks.note(note)
        } else {
            remarks.warn(note)
        }
        Ok(Axis::of(main))
    }

    /// The columns that share the winner's word of time and run in order, if each has values of its own beside it.
    fn parallel(&self, winner: &Axis) -> Option<Axes> {
        let table = self.table;
        let main = winner.main.filter(|_| winner.finer.is_empty() && !table.has_times_across())?;
        let word = |column: usize| names::time_word(&table.columns[column].heading.written);
        let shared = word(main)?;
        let is_alike = |&column: &usize| {
            let is_same_name = table.columns[column].heading.written == table.columns[main].heading.written;
            column == main
                || table.columns[column].kind == table.columns[main].kind
                    && !self.spoken.rules_out(column)
                    && word(column).as_ref() == Some(&shared)
                    && (is_same_name || self.sample.is_ordered(column))
        };
        let times: Vec<usize> = self.columns().filter(is_alike).collect();
        let has_values = |mut between: std::ops::Range<usize>| {
            between.any(|column| table.columns[column].kind == ColumnKind::Number && !table.columns[column].is_empty())
        };
        let last = *times.last().filter(|_| times.len() > 1)?;
        let follows_series = !has_values(last + 1..table.columns.len());
        let is_paired = times.windows(2).all(|pair| has_values(pair[0] + 1..pair[1]))
            && (!follows_series || has_values(0..times[0]));
        is_paired.then(|| Axes { all: times.into_iter().map(Axis::of).collect(), rivals: Vec::new(), follows_series })
    }
}
