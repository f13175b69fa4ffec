//! What a column holds and how its numbers are spelled, judged from all of its cells.

use crate::data::block::{Field, Heading, Source};
use crate::data::cell::measurement::Censoring;
use crate::data::cell::{self, Cell, Origin, measurement, number};
use crate::data::error::CellFault;
use crate::data::file::Separator;
use crate::data::note::Note;
use crate::data::options::Decimal;

/// What most of a column's cells are.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ColumnKind {
    Number,
    /// Dates, clocks, months or seasons.
    Date,
    Text,
}

/// A column as a picker shows it.
#[derive(Debug, Clone, PartialEq)]
pub struct ColumnInfo {
    pub name: String,
    pub kind: ColumnKind,
}

#[derive(Debug)]
pub struct Column {
    pub source: Source,
    pub heading: Heading,
    pub kind: ColumnKind,
    pub decimal: Decimal,
    /// The unit that is typed beside every number.
    pub unit: Option<String>,
    /// A warning for when the column is used, if its decimal mark is a guess.
    pub doubt: Option<Note>,
    pub counts: Counts,
    /// For each row, the row that its cell is taken from. `None` where all have their own.
    pub carried: Option<Vec<u32>>,
}

/// A measurement as one cell gives it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Reading {
    pub value: f64,
    /// What follows `±`.
    pub error: Option<f64>,
    pub censoring: Censoring,
    /// It had a suffix such as `k`.
    pub is_scaled: bool,
}

/// How many of a column's cells are of each sort.
#[derive(Debug, Default, Clone, Copy)]
pub struct Counts {
    pub numbers: usize,
    pub dates: usize,
    pub texts: usize,
    pub blanks: usize,
    pub dittos: usize,
}

/// A count of the spellings in one column.
#[derive(Debug, Default)]
pub struct Census<'a> {
    counts: Counts,
    /// Numbers that only a decimal point can read, and only a comma.
    points: usize,
    commas: usize,
    /// The first number that both marks read, but differently.
    ambiguous: Option<&'a str>,
    /// The largest of those, if the mark is a decimal one.
    largest_ambiguous: f64,
    has_hundreds: bool,
    /// The first unit, and how many of the numbers have it.
    unit: Option<&'a str>,
    with_unit: usize,
    /// A letter such as `k` touches its number, and so multiplies it.
    has_suffix: bool,
}

impl<'a> Census<'a> {
    pub fn of(cells: impl Iterator<Item = Cell<'a>>) -> Self {
        let mut census = Self::default();
        let mut last_words = "";
        for Cell { text, origin } in cells.filter(|cell| cell.origin != Origin::Merged) {
            if text.is_empty() {
                census.counts.blanks += 1;
            } else if text == last_words {
                census.counts.texts += 1;
            } else if origin == Origin::Stored || census.count_number(text) || cell::is_formula(text) {
                census.counts.numbers += 1;
            } else if number::is_gap(text) {
            } else if cell::is_ditto(text) {
                census.counts.dittos += 1;
            } else if cell::is_time(text) {
                census.counts.dates += 1;
            } else if census.count_measurement(text) {
                census.counts.numbers += 1;
            } else {
                census.counts.texts += 1;
                last_words = text;
            }
        }
        census
    }

    fn count_measurement(&mut self, text: &'a str) -> bool {
        let Some(parts) = measurement::split(text).filter(measurement::Parts::is_plain) else { return false };
        if let Some(error) = parts.error {
            self.count_number(error);
        }
        let is_multiplier = measurement::multiplier(parts.unit).is_some();
        let is_its_unit = !parts.unit.is_empty() && *self.unit.get_or_insert(parts.unit) == parts.unit;
        self.with_unit += usize::from(is_its_unit);
        self.has_suffix |=
            is_multiplier && parts.unit.chars().count() == 1 && !text.trim_end_matches(parts.unit).ends_with(' ');
        (parts.unit.is_empty() || is_its_unit || is_multiplier || cell::duration::spelled(text).is_some())
            && self.count_number(parts.number)
    }

    fn count_number(&mut self, text: &'a str) -> bool {
        // Both marks can read a number only if three digits follow its last one.
        match number::numeral_mark(text) {
            Some(None) => self.has_hundreds |= text.len() == 3,
            Some(Some(mark)) if text.len() - mark != 4 && text.as_bytes()[mark] == b'.' => self.points += 1,
            Some(Some(mark)) if text.len() - mark != 4 => self.commas += 1,
            // `0.125` and `1234.567` have no thousands.
            Some(Some(mark)) if (mark > 3 || text.starts_with('0')) && text.as_bytes()[mark] == b'.' => {
                self.points += 1
            }
            Some(Some(mark)) if mark > 3 || text.starts_with('0') => self.commas += 1,
            Some(Some(mark)) => {
                let value = text[..mark].parse().unwrap_or(0.0);
                self.ambiguous.get_or_insert(text);
                self.largest_ambiguous = self.largest_ambiguous.max(value);
            }
            _ if !number::has_digit(text) => return false,
            _ => match (number::parse(text, Decimal::Point), number::parse(text, Decimal::Comma)) {
                (None, None) => return false,
                (Some(_), None) => self.points += 1,
                (None, Some(_)) => self.commas += 1,
                (Some(point), Some(comma)) if point != comma => {
                    self.ambiguous.get_or_insert(text);
                    self.largest_ambiguous = self.largest_ambiguous.max(point.abs().min(comma.abs()));
                }
                _ => {}
            },
        }
        true
    }

    /// The mark that most of the telling numbers in these columns have.
    pub fn vote(columns: &[Self]) -> Option<Decimal> {
        let numeric = || columns.iter().filter(|census| census.kind() == ColumnKind::Number);
        let points: usize = numeric().map(|census| census.points).sum();
        let commas: usize = numeric().map(|census| census.commas).sum();
        (points + commas > 0).then_some(if commas > points { Decimal::Comma } else { Decimal::Point })
    }

    fn kind(&self) -> ColumnKind {
        let Counts { numbers, dates, texts, .. } = self.counts;
        if dates > numbers && dates >= texts {
            ColumnKind::Date
        } else if numbers >= texts {
            ColumnKind::Number
        } else {
            ColumnKind::Text
        }
    }

    pub fn judge(&self, Field { source, heading }: Field, hints: &Hints) -> Column {
        let (decimal, doubt) = match (hints.chosen, Self::vote(std::slice::from_ref(self)), self.ambiguous) {
            (Some(decimal), ..) => (decimal, None),
            // One slip, such as `1,23` among thousands, must not quietly turn the whole column.
            (_, Some(decimal), Some(text)) if self.points == 0 && self.commas == 1 && text.contains(',') => {
                (decimal, Some(text))
            }
            (_, Some(decimal), _) => (decimal, None),
            (_, None, Some(text)) => self.guess(text, hints),
            (_, None, None) => (hints.elsewhere.unwrap_or(Decimal::Point), None),
        };
        let doubt = doubt.and_then(|text| {
            let read = number::parse(text, decimal)?;
            let otherwise = number::parse(text, decimal.other())?;
            Some(Note::Decimal {
                column: heading.name.clone(),
                cell: text.into(),
                read,
                otherwise,
                other: decimal.other(),
            })
        });
        let needed = match self.unit.and_then(measurement::multiplier) {
            Some(_) if self.has_suffix => usize::MAX,
            Some(_) => self.counts.numbers,
            None => self.counts.numbers / 2 + 1,
        };
        let unit = self.unit.filter(|_| self.with_unit >= needed.max(2)).map(Into::into);
        let kind = if source == Source::Section { ColumnKind::Text } else { self.kind() };
        Column { source, heading, kind, decimal, unit, doubt, counts: self.counts, carried: None }
    }

    /// The mark for a column in which every marked number is like `3,493`, and that number if the mark is in doubt.
    fn guess(&self, text: &'a str, hints: &Hints) -> (Decimal, Option<&'a str>) {
        let written = if text.contains(',') { Decimal::Comma } else { Decimal::Point };
        let usual = written == Decimal::Point && hints.separator == Separator::Mark(',');
        // 870, 950, 1,020 is a count that passes a thousand.
        let passes_a_thousand = self.has_hundreds && self.largest_ambiguous < 100.0;
        let decimal = match hints.elsewhere {
            _ if usual => Decimal::Point,
            Some(decimal) => decimal,
            None if passes_a_thousand => written.other(),
            None if hints.separator == Separator::Mark(';') || hints.is_cyrillic => written,
            None => Decimal::Point,
        };
        let is_sure = written == Decimal::Point && (usual || hints.elsewhere == Some(written)) && !passes_a_thousand;
        (decimal, (!is_sure).then_some(text))
    }
}

/// What the rest of the table suggests about a column's decimal mark.
pub struct Hints {
    pub chosen: Option<Decimal>,
    pub elsewhere: Option<Decimal>,
    pub separator: Separator,
    pub is_cyrillic: bool,
}

impl Column {
    pub fn name(&self) -> &str {
        &self.heading.name
    }

    pub fn is_empty(&self) -> bool {
        self.counts.numbers + self.counts.dates + self.counts.texts == 0
    }

    /// A number that is no limit. `None` for a gap.
    pub fn number(&self, cell: Cell) -> Result<Option<f64>, CellFault> {
        match self.reading(cell)? {
            Some(reading) if reading.censoring != Censoring::Exact => Err(CellFault::Limit),
            reading => Ok(reading.map(|reading| reading.value)),
        }
    }

    /// `None` for a gap.
    pub fn reading(&self, Cell { text, origin }: Cell) -> Result<Option<Reading>, CellFault> {
        let stored = || (origin != Origin::Typed).then(|| text.parse().ok().filter(|value: &f64| value.is_finite()))?;
        if let Some(value) = stored().or_else(|| number::parse(text, self.decimal)) {
            return Ok(Some(Reading { value, error: None, censoring: Censoring::Exact, is_scaled: false }));
        }
        if number::is_gap(text) {
            return Ok(None);
        }
        let parts = measurement::split(text).ok_or_else(|| why_not(text))?;
        let is_scaled = !parts.unit.is_empty() && Some(parts.unit) != self.unit.as_deref();
        let suffix = if is_scaled { measurement::multiplier(parts.unit).ok_or(CellFault::NotNumber)? } else { 0 };
        let read = |digits: &str| {
            let value = number::parse(digits, self.decimal).ok_or(CellFault::OtherDecimal(self.decimal))?;
            // Through text, so that 1.02M is exactly 1020000.
            let scaled = format!("{value}e{}", parts.exponent.saturating_add(suffix)).parse().ok();
            scaled.filter(|value: &f64| value.is_finite()).ok_or(CellFault::NotNumber)
        };
        Ok(Some(Reading {
            value: read(parts.number)?,
            error: parts.error.map(read).transpose()?,
            censoring: parts.censoring,
            is_scaled,
        }))
    }
}

fn why_not(text: &str) -> CellFault {
    const LIMIT_WORDS: [&str; 6] = ["lod", "loq", "bdl", "bld", "bql", "tntc"];
    if cell::is_formula(text) {
        CellFault::NoResult
    } else if measurement::is_range(text) {
        CellFault::Range
    } else if LIMIT_WORDS.contains(&text.trim_start_matches(['<', '>', ' ']).to_lowercase().as_str()) {
        CellFault::UnstatedLimit
    } else {
        CellFault::NotNumber
    }
}
