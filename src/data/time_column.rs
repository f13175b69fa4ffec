//! Which column is the time, and which others only number or date the rows.

use super::column::ColumnKind;
use super::error::Problem;
use super::names::{self, TimeName};
use super::observations::{Remarks, listed, quoted};
use super::options::{Selection, StateNames};
use super::table::Table;
use super::{assign, date, number};

/// The rows that a guess rests on.
const SAMPLE_ROWS: usize = 2000;

pub struct TimeColumn {
    pub main: usize,
    /// The month and day, week or quarter beside a year, or the clock beside a date.
    pub finer: Vec<usize>,
    /// What goes between the year and a finer part, to spell a date.
    pub joint: &'static str,
    /// Other columns that are times by name or kind, and so are not series.
    pub rivals: Vec<usize>,
}

impl TimeColumn {
    pub fn uses(&self, column: usize) -> bool {
        column == self.main || self.finer.contains(&column)
    }
}

pub fn choose(
    table: &Table,
    rows: &[u32],
    states: &[StateNames],
    selection: &Selection,
    remarks: &mut Remarks,
) -> Result<TimeColumn, Problem> {
    let chooser = Chooser { table, rows: &rows[..rows.len().min(SAMPLE_ROWS)] };
    let all_names = table.names();
    let mapped: Vec<usize> = selection.map.iter().filter_map(|(_, column)| names::find(column, &all_names)).collect();
    let has_states_name = |column: usize| states.iter().any(|state| state.name == all_names[column]);
    let is_state = |column: usize| mapped.contains(&column) || has_states_name(column);
    let rank = |column: usize| match (table.columns[column].kind, names::time_name(all_names[column])) {
        _ if is_state(column) || chooser.distinct(column) == 0 => None,
        (ColumnKind::Date, _) => Some(TimeName::Sure),
        (ColumnKind::Text, _) => None,
        (ColumnKind::Number, rank) => rank,
    };
    let ranks: Vec<Option<TimeName>> = (0..all_names.len()).map(rank).collect();
    let ranked = |least: TimeName| (0..ranks.len()).filter(|&column| ranks[column] >= Some(least)).collect::<Vec<_>>();
    // A column that never changes, such as the date of an export, is not the time while another could be.
    let best = [TimeName::Sure, TimeName::Likely]
        .into_iter()
        .map(|least| ranked(least).into_iter().filter(|&column| chooser.distinct(column) > 1).collect::<Vec<_>>())
        .find(|columns| !columns.is_empty());
    let mut joint = "-";
    let (main, finer) = if let Some(wanted) = &selection.time {
        let main = table.column_named("--time", wanted)?;
        (main, chooser.clock_beside(main))
    } else if let Some((time, _)) = table.across() {
        (time, Vec::new())
    } else if let Some(parts) = chooser.calendar_parts() {
        parts
    } else if let Some((year, part, mark)) = chooser.year_and_part() {
        joint = mark;
        (year, vec![part])
    } else if let Some(best) = best {
        let day = ranked(TimeName::Sure).into_iter().find(|&column| !chooser.clock_beside(column).is_empty());
        let main = day.or(best.iter().copied().rev().max_by_key(|&column| chooser.distinct(column))).unwrap_or(best[0]);
        if best.len() > 1 && day.is_none() {
            let others: Vec<&str> =
                best.iter().filter(|&&other| other != main).map(|&other| all_names[other]).collect();
            let (main, others) = (quoted(all_names[main]), listed(&others, 5));
            remarks.warn(format!("Column {main} is taken as the time rather than {others}; --time sets another."));
        }
        (main, chooser.clock_beside(main))
    } else if let Some(main) =
        (0..ranks.len()).find(|&column| names::is_time(all_names[column]) && !has_states_name(column))
    {
        (main, Vec::new())
    } else {
        (chooser.unnamed(&mapped, &ranked(TimeName::Mentioned), states, remarks)?, Vec::new())
    };
    let rivals =
        ranked(TimeName::Sure).into_iter().filter(|column| *column != main && !finer.contains(column)).collect();
    Ok(TimeColumn { main, finer, joint, rivals })
}

/// Whether the column only numbers the rows or the replicates.
pub fn is_numbering(table: &Table, column: usize) -> bool {
    let heading = &table.columns[column].heading;
    let numbers = || {
        (0..table.row_count().min(SAMPLE_ROWS))
            .map(|row| table.text(row, column).trim_end_matches('.').parse::<u32>().ok())
    };
    let counts_up = || numbers().all(|number| number.is_some()) && numbers().is_sorted_by(|a, b| a < b);
    let counts_by_one = || [0, 1].into_iter().any(|first| numbers().zip(first..).all(|(is, due)| is == Some(due)));
    let is_blank_corner = heading.unnamed && table.columns.iter().any(|other| !other.heading.unnamed);
    names::is_replicate(&heading.name)
        || names::is_index(&heading.name) && (column == 0 && heading.name != "NO" || counts_up())
        || column == 0 && (is_blank_corner && numbers().all(|number| number.is_some()) || counts_by_one())
}

struct Chooser<'a> {
    table: &'a Table,
    rows: &'a [u32],
}

impl Chooser<'_> {
    fn texts(&self, column: usize) -> impl Iterator<Item = &str> {
        self.rows.iter().map(move |&row| self.table.text(row as usize, column)).filter(|text| !number::is_gap(text))
    }

    fn distinct(&self, column: usize) -> usize {
        self.texts(column).collect::<std::collections::HashSet<_>>().len()
    }

    fn numbers(&self, column: usize) -> Vec<f64> {
        self.rows.iter().filter_map(|&row| self.table.number(row as usize, column).ok().flatten()).collect()
    }

    /// Whether the distinct numbers are evenly spaced.
    fn is_even(&self, column: usize) -> bool {
        let mut numbers = self.numbers(column);
        numbers.sort_by(f64::total_cmp);
        numbers.dedup();
        let same_step = |run: &[f64]| (run[2] - 2.0 * run[1] + run[0]).abs() <= 1e-3 * (run[1] - run[0]);
        numbers.len() > 2 && numbers.windows(3).all(same_step)
    }

    /// The column that counts in this unit.
    fn part(&self, unit: &str) -> Option<usize> {
        let is_it = |name: &str| names::is_time(name) && names::time_unit(name) == Some(unit);
        let columns = &self.table.columns;
        (0..columns.len())
            .find(|&at| is_it(columns[at].name()) && columns[at].kind != ColumnKind::Date && self.distinct(at) > 0)
    }

    fn stays_within(&self, column: usize, most: f64) -> bool {
        self.numbers(column).iter().all(|number| (1.0..=most).contains(number))
    }

    /// The column of calendar years, unless the table has whole dates.
    fn years(&self) -> Option<usize> {
        let has_dates = self.table.columns.iter().any(|column| column.kind == ColumnKind::Date);
        self.part("years").filter(|&year| !has_dates && self.numbers(year).iter().all(|&year| year >= 1000.0))
    }

    /// A year, a month and perhaps a day, each in its own column.
    fn calendar_parts(&self) -> Option<(usize, Vec<usize>)> {
        let (year, month) = (self.years()?, self.part("months").filter(|&month| self.stays_within(month, 12.0))?);
        let day = self.part("days").filter(|&day| self.stays_within(day, 31.0));
        Some((year, [month].into_iter().chain(day).collect()))
    }

    /// Several years, the week or quarter that starts anew in each, and the mark that joins the two.
    fn year_and_part(&self) -> Option<(usize, usize, &'static str)> {
        let year = self.years().filter(|&year| self.distinct(year) > 1)?;
        let quarter = self.table.names().into_iter().position(names::is_quarter);
        [(self.part("weeks"), 53.0, "-W"), (quarter, 4.0, "-Q")].into_iter().find_map(|(part, most, mark)| {
            let is_count =
                |&part: &usize| self.table.columns[part].kind == ColumnKind::Number && self.stays_within(part, most);
            Some((year, part.filter(is_count)?, mark))
        })
    }

    fn clock_beside(&self, column: usize) -> Vec<usize> {
        let first = |column| self.texts(column).next().filter(|_| self.table.columns[column].kind == ColumnKind::Date);
        let is_day = first(column).is_some_and(|text| !text.contains(':'));
        let is_clock =
            |&other: &usize| is_day && first(other).and_then(date::clock).is_some_and(|clock| clock < date::DAY);
        (0..self.table.columns.len()).find(is_clock).into_iter().collect()
    }

    /// The time where no name is sure, with a warning if another column could be it.
    fn unnamed(
        &self,
        mapped: &[usize],
        mentioned: &[usize],
        states: &[StateNames],
        remarks: &mut Remarks,
    ) -> Result<usize, Problem> {
        let (table, all_names) = (self.table, self.table.names());
        let is_free = |&column: &usize| {
            table.columns[column].kind == ColumnKind::Number && !mapped.contains(&column) && self.distinct(column) > 0
        };
        let free: Vec<usize> = (0..all_names.len()).filter(is_free).collect();
        let guess = self.guess(&free, mentioned);
        let main = guess.filter(|&column| !assign::names_a_state(all_names[column], states));
        let main = main.ok_or_else(|| Problem::NoTime(listed(&all_names, 30)))?;
        let sentence = format!("Column {} is taken as the time; --time sets another.", quoted(all_names[main]));
        if main == 0
            && (mentioned.contains(&main)
                || (free.len() == 2 || table.columns[main].heading.unnamed)
                    && (self.is_even(main) || !free.iter().any(|&other| self.is_even(other))))
        {
            remarks.note(sentence)
        } else {
            remarks.warn(sentence)
        }
        Ok(main)
    }

    /// The one of `free` that looks like years, or runs in order, or in even steps.
    fn guess(&self, free: &[usize], mentioned: &[usize]) -> Option<usize> {
        let is_ordered = |column: usize| {
            let numbers = self.numbers(column);
            (numbers.is_sorted() || numbers.is_sorted_by(|a, b| a >= b)) && numbers.first() != numbers.last()
        };
        let is_even = |column| self.is_even(column);
        let is_years = |column: usize| {
            self.numbers(column).iter().all(|year| year.fract() == 0.0 && (1500.0..=2200.0).contains(year))
        };
        let runs_like_time = |&column: &usize| is_ordered(column) || is_even(column);
        let (&first, rest) = free.split_first().filter(|(_, rest)| !rest.is_empty() || self.table.columns.len() > 1)?;
        let heading = &self.table.columns[first].heading;
        let is_index = rest.len() > 1 && is_numbering(self.table, first);
        let by_name = mentioned.iter().copied().find(runs_like_time);
        let after_index = rest.first().copied().filter(|&second| {
            is_index && (is_even(second) || is_ordered(second) && (is_years(second) || names::is_index(&heading.name)))
        });
        let even_elsewhere =
            rest.iter().copied().find(|&other| is_even(other)).filter(|_| !is_even(first) && !is_years(first));
        by_name
            .or(after_index)
            .or(even_elsewhere.filter(|&other| is_years(other) || !is_ordered(first)))
            .or(Some(first).filter(|first| runs_like_time(first) || is_years(*first) || self.rows.len() < 3))
            .or(rest.iter().copied().find(|&other| is_ordered(other) && is_years(other)))
    }
}
