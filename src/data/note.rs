//! What the reader says of a table: what it read, what it skipped, and what it had to guess.

use serde::{Deserialize, Deserializer, Serialize};

use super::few::Few;
use super::names::TimeUnit;
use super::options::{DateOrder, Decimal};
use super::parts::{BlockInfo, LeftOut};

/// Workspaces keep these. Lines count from 1.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Note {
    // The file.
    Encoding(String),
    MostlyUtf8,
    Sheet(String),
    OtherSheets {
        read: String,
        others: Few<String>,
    },
    Cells(String),
    Comments(usize),
    CommentedRows(Few<u32>),
    /// Rows between spaces that lack cells.
    ShortRows(Few<u32>),
    HiddenRows(Few<u32>),
    HiddenColumns(Few<String>),

    // Its blocks.
    Block {
        read: BlockInfo,
        count: usize,
    },
    OtherBlocks {
        read: BlockInfo,
        others: Few<BlockInfo>,
    },
    /// Tables with the same columns and times. `column` is the one that labels them.
    OtherReads {
        read: BlockInfo,
        others: Few<BlockInfo>,
        column: String,
    },
    PooledBlocks {
        block: BlockInfo,
        column: String,
    },
    /// Lines outside every table, and how many numbers they hold.
    Skipped {
        lines: Few<u32>,
        numbers: usize,
    },
    NumbersAsNotes(Few<u32>),
    NoHeader,
    UnevenHeader {
        line: u32,
    },
    TimesAcross {
        line: u32,
    },
    GuessedTimesAcross {
        line: u32,
    },
    PlatePerTime,
    /// Ditto marks or blanks that repeat the cell above.
    Carried {
        column: String,
        lines: Few<u32>,
    },
    Totals(Few<u32>),

    // The time.
    /// `time` is empty where the rows are the times.
    Used {
        count: usize,
        are_cells: bool,
        time: Few<String>,
        first: String,
        last: String,
        unit: Option<TimeUnit>,
        are_dates: bool,
    },
    GuessedTime(String),
    TimeAmong {
        column: String,
        others: Few<String>,
    },
    RowsAsTimes,
    Seasons,
    /// What a clock of two fields starts with.
    ShortClock {
        column: String,
        unit: TimeUnit,
    },
    EncodedDates {
        column: String,
        form: Encoded,
    },
    DateOrder(DateOrder),
    ShortYears {
        cell: String,
        read: String,
    },
    NoYear(String),
    WeeksFromSunday,
    TimeGoesOn {
        column: String,
        line: u32,
    },
    TimeGoesBack {
        column: String,
        line: u32,
        has_cycle: bool,
    },
    Timeless {
        column: String,
        lines: Few<u32>,
    },
    BeyondSpan(usize),

    // Rows and groups.
    Kept {
        column: String,
        values: Few<String>,
    },
    Unlabelled {
        column: String,
        line: u32,
    },
    Replicates,
    SideBySide {
        columns: Few<String>,
        is_guessed: bool,
    },
    PooledGroups {
        column: String,
        labels: Few<String>,
    },
    /// `column` is `None` where each column is one.
    Experiments {
        column: Option<String>,
        labels: Few<String>,
    },
    UnlabelledExperiment {
        column: String,
        label: String,
    },
    Unobserved {
        column: String,
        experiments: Few<String>,
    },

    // Series.
    Series {
        column: String,
        stands_for: Option<String>,
        values: usize,
        gaps: usize,
        censored: usize,
        unit: Option<String>,
    },
    Long {
        labels: String,
        values: Few<String>,
    },
    GuessedValues(String),
    Untied(Few<String>),
    /// No name tells what the column is. `taken` is `None` for whichever state fits best.
    CouldBe {
        column: String,
        taken: Option<String>,
        other: String,
    },
    StrayLabels {
        labels: Few<String>,
        series: String,
    },
    NoValues(Few<String>),
    Input {
        parameter: String,
        column: String,
        is_by_name: bool,
    },
    ConstantParameter {
        column: String,
        parameter: String,
    },
    Weights {
        column: String,
        sd: String,
    },
    LeftOut(Few<LeftOut>),

    // Cells.
    Decimal {
        column: String,
        cell: String,
        read: f64,
        otherwise: f64,
        other: Decimal,
    },
    UnusedErrors {
        column: String,
    },
    Multiplied {
        cell: String,
        value: f64,
    },
    FailedReadings {
        column: String,
        lines: Few<u32>,
    },
    GapMark {
        column: String,
        value: f64,
        lines: Few<u32>,
    },

    /// As the first workspaces kept it, in English.
    #[serde(untagged)]
    Sentence(String),
}

/// Dates that are written as numbers.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Encoded {
    SpreadsheetDays,
    UnixSeconds,
    UnixMilliseconds,
    YearAndWeek,
    YearAndMonth,
}

/// Saved notes, without those of kinds that this version lacks. The data must open whatever was said of them.
pub(super) fn known_notes<'de, D: Deserializer<'de>>(saved: D) -> Result<Vec<Note>, D::Error> {
    let notes = Vec::<serde_json::Value>::deserialize(saved)?;
    Ok(notes.into_iter().filter_map(|note| Note::deserialize(note).ok()).collect())
}

/// Notes and warnings, gathered along the way. Each is kept once.
#[derive(Debug, Default, Clone)]
pub struct Remarks {
    pub notes: Vec<Note>,
    pub warnings: Vec<Note>,
}

/// Hundreds of experiments with one fault each must not bury the other warnings.
const MOST_OF_A_KIND: usize = 8;

impl Remarks {
    pub fn note(&mut self, note: Note) {
        add(&mut self.notes, note);
    }

    pub fn warn(&mut self, note: Note) {
        add(&mut self.warnings, note);
    }

    /// Unless there are no items.
    pub fn note_of<T>(&mut self, items: Few<T>, note: impl FnOnce(Few<T>) -> Note) {
        if items.count > 0 {
            self.note(note(items));
        }
    }

    /// Unless there are no items.
    pub fn warn_of<T>(&mut self, items: Few<T>, note: impl FnOnce(Few<T>) -> Note) {
        if items.count > 0 {
            self.warn(note(items));
        }
    }

    pub fn append(&mut self, other: Self) {
        other.notes.into_iter().for_each(|note| self.note(note));
        other.warnings.into_iter().for_each(|note| self.warn(note));
    }
}

fn add(notes: &mut Vec<Note>, note: Note) {
    let is_alike = |other: &&Note| std::mem::discriminant(*other) == std::mem::discriminant(&note);
    if notes.iter().filter(is_alike).count() < MOST_OF_A_KIND && !notes.contains(&note) {
        notes.push(note);
    }
}
