//! What a column holds and how its numbers are spelled, judged from all of its cells.

use super::error::CellFault;
use super::grid::{Cell, Separator};
use super::observations::quoted;
use super::options::Decimal;
use super::{date, number};
use crate::text::exact;

/// What most of a column's cells are.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ColumnKind {
    Number,
    Date,
    Text,
}

/// A column as a picker shows it.
#[derive(Debug, Clone, PartialEq)]
pub struct ColumnInfo {
    pub name: String,
    pub kind: ColumnKind,
}

/// What the header says of a column.
#[derive(Debug, Default, Clone)]
pub struct Heading {
    /// Unique in its table.
    pub name: String,
    /// Its cell in a second header row, which may be the name that a model knows.
    pub second_name: Option<String>,
    /// The header gave none, so the name is made up.
    pub unnamed: bool,
}

#[derive(Debug)]
pub struct Column {
    pub heading: Heading,
    pub kind: ColumnKind,
    pub decimal: Decimal,
    /// The unit that is typed beside every number.
    pub unit: Option<String>,
    /// A warning for when the column is used, if its decimal mark is a guess.
    pub doubt: Option<String>,
}

/// Whether a cell could be an observation or its time.
pub fn is_value(text: &str) -> bool {
    text.bytes().any(|byte| byte.is_ascii_digit())
        && (number::parse_either(text).is_some() || is_date(text) || number::with_unit(text).is_some_and(is_plain_unit))
}

/// `30 kg` is a value; `1900 was a cold year` is not.
fn is_plain_unit((_, unit): (&str, &str)) -> bool {
    !unit.contains([',', ';', '|']) && unit.matches(' ').count() <= usize::from(unit.contains('.'))
}

fn is_date(text: &str) -> bool {
    date::parse(text).is_some() || date::clock(text).is_some() || date::season(text).is_some()
}

/// A count of the spellings in one column.
#[derive(Debug, Default)]
pub struct Census<'a> {
    numbers: usize,
    dates: usize,
    texts: usize,
    /// Numbers that only a decimal point can read, and only a comma.
    points: usize,
    commas: usize,
    /// The first number that both marks read, but differently.
    ambiguous: Option<&'a str>,
    /// The largest of those, if the mark is a decimal one.
    largest_ambiguous: f64,
    has_hundreds: bool,
    unit: Option<&'a str>,
    with_unit: usize,
}

impl<'a> Census<'a> {
    pub fn of(cells: impl Iterator<Item = Cell<'a>>) -> Self {
        let mut census = Self::default();
        for Cell { text, stored } in cells {
            if stored || census.count_number(text) {
                census.numbers += 1;
            } else if number::is_gap(text) {
            } else if !text.bytes().any(|byte| byte.is_ascii_digit()) {
                census.texts += 1;
            } else if is_date(text) {
                census.dates += 1;
            } else if let Some((number, unit)) = number::with_unit(text)
                && *census.unit.get_or_insert(unit) == unit
            {
                census.count_number(number);
                census.with_unit += 1;
            } else {
                census.texts += 1;
            }
        }
        census
    }

    fn count_number(&mut self, text: &'a str) -> bool {
        if number::are_digits(text) {
            self.has_hundreds |= text.len() == 3;
            return !text.is_empty();
        }
        // Both marks can read a number only if three digits follow its last point.
        let point = number::parse(text, Decimal::Point);
        let is_surely_point = point.is_some() && text.rsplit_once('.').is_some_and(|(_, digits)| digits.len() != 3);
        match (point, if is_surely_point { None } else { number::parse(text, Decimal::Comma) }) {
            (None, None) => return false,
            (Some(_), None) => self.points += 1,
            (None, Some(_)) => self.commas += 1,
            (Some(point), Some(comma)) if point != comma => {
                self.ambiguous.get_or_insert(text);
                self.largest_ambiguous = self.largest_ambiguous.max(point.abs().min(comma.abs()));
            }
            _ => {}
        }
        true
    }

    /// The mark that most of the telling numbers in these columns have.
    pub fn vote(columns: &[Self]) -> Option<Decimal> {
        let numeric = columns.iter().filter(|census| census.kind() == ColumnKind::Number);
        let (points, commas) = numeric.fold((0, 0), |sum, census| (sum.0 + census.points, sum.1 + census.commas));
        (points + commas > 0).then_some(if commas > points { Decimal::Comma } else { Decimal::Point })
    }

    fn kind(&self) -> ColumnKind {
        let numbers = self.numbers + self.with_unit;
        if self.dates > numbers && self.dates >= self.texts {
            ColumnKind::Date
        } else if numbers >= self.texts {
            ColumnKind::Number
        } else {
            ColumnKind::Text
        }
    }

    pub fn judge(&self, heading: Heading, hints: &Hints) -> Column {
        let (decimal, doubt) = match (hints.chosen, Self::vote(std::slice::from_ref(self)), self.ambiguous) {
            (Some(decimal), ..) => (decimal, None),
            // One slip, such as `1,23` among thousands, must not quietly turn the whole column.
            (_, Some(decimal), Some(text)) if (self.points, self.commas) == (0, 1) && text.contains(',') => {
                (decimal, Some(text))
            }
            (_, Some(decimal), _) => (decimal, None),
            (_, None, Some(text)) => self.guess(text, hints),
            (_, None, None) => (hints.elsewhere.unwrap_or(Decimal::Point), None),
        };
        let doubt = doubt.map(|text| {
            let read = |decimal| number::parse(text, decimal).map(exact).unwrap_or_default();
            let (name, other) = (quoted(&heading.name), decimal.other());
            format!(
                "In column {name}, `{text}` is read as {}; if it is {}, add --decimal {other}.",
                read(decimal),
                read(other)
            )
        });
        let unit = self.unit.filter(|_| self.with_unit > self.numbers && self.with_unit > 1).map(Into::into);
        Column { heading, kind: self.kind(), decimal, unit, doubt }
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

    /// `None` for a gap.
    pub fn number(&self, cell: Cell) -> Result<Option<f64>, CellFault> {
        let digits = match self.unit.as_deref().and_then(|_| number::with_unit(cell.text)) {
            Some((digits, unit)) if Some(unit) == self.unit.as_deref() => digits,
            _ => cell.text,
        };
        match number::parse(digits, if cell.stored { Decimal::Point } else { self.decimal }) {
            Some(value) => Ok(Some(value)),
            None if number::is_gap(digits) => Ok(None),
            None if number::parse_either(digits).is_some() => Err(CellFault::OtherDecimal(self.decimal)),
            None => Err(CellFault::NotNumber),
        }
    }
}
