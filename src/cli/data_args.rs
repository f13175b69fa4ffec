//! The flags that choose a table and its rows.

use super::error::CommandError;
use super::language::voice;
use super::output::{note, warn};
use super::values::pair;
use crate::data::{Clock, DateOrder, Decimal, Observations, ReadOptions, Restart, Selection};
use crate::model::Setup;
use crate::present;
use crate::study::{DataChoice, Dataset, Origin};

#[derive(Clone, Default, clap::Args)]
#[command(next_help_heading = "Data")]
pub struct DataArgs {
    /// The column or row of times, or `row` to count the rows [default: judged from the table]
    #[arg(long, value_name = "COLUMN")]
    time: Option<String>,
    /// Say which column is a state or a named expression; may be repeated
    #[arg(long, value_name = "NAME=COLUMN", value_parser = pair)]
    map: Vec<(String, String)>,
    /// Leave a column out; may be repeated
    #[arg(long, value_name = "COLUMN")]
    ignore: Vec<String>,
    /// Have a parameter follow a column, such as a catch or a temperature; may be repeated
    #[arg(long = "input", value_name = "NAME=COLUMN", value_parser = pair)]
    inputs: Vec<(String, String)>,
    /// Divide a series' residuals by a column of standard deviations; may be repeated
    #[arg(long, value_name = "NAME=COLUMN", value_parser = pair)]
    sd: Vec<(String, String)>,
    /// Fit several experiments: one for each label in this column or, with `columns`, one for each column
    #[arg(long, value_name = "COLUMN")]
    by: Option<String>,
    /// Use only the rows with this value; may be repeated
    #[arg(long = "where", value_name = "COLUMN=VALUE", value_parser = pair)]
    filters: Vec<(String, String)>,
    /// A workbook's sheet, by name or by number from 1
    #[arg(long, value_name = "SHEET")]
    sheet: Option<String>,
    /// Which table to read, from 1, in a file that holds several
    #[arg(long, value_name = "N")]
    block: Option<usize>,
    /// Read only these cells, such as B3:F40
    #[arg(long, value_name = "RANGE")]
    cells: Option<String>,
    /// The mark before a number's fraction [default: judged for each column]
    #[arg(long, value_name = "point|comma")]
    decimal: Option<Decimal>,
    /// How to read a date such as 01/02/2024
    #[arg(long, value_name = "day-first|month-first")]
    date_order: Option<DateOrder>,
    /// How to read a time such as 20:00
    #[arg(long, value_name = "h:mm|mm:ss")]
    clock: Option<Clock>,
    /// Whether a time that starts again, as weeks do at New Year, goes on or repeats
    #[arg(long, value_name = "continues|repeats")]
    restart: Option<Restart>,
    /// The text's encoding, such as windows-1251 [default: detected]
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
}

/// For commands whose `--from` and `--to` choose rows.
#[derive(Clone, Default, clap::Args)]
#[command(next_help_heading = "Data")]
pub struct RowArgs {
    /// Use the rows from this time or date on
    #[arg(long, value_name = "T", allow_hyphen_values = true)]
    pub from: Option<String>,
    /// Use the rows up to this time or date
    #[arg(long, value_name = "T", allow_hyphen_values = true)]
    pub to: Option<String>,
}

impl DataArgs {
    pub fn read_options(&self) -> ReadOptions {
        ReadOptions {
            sheet: self.sheet.clone(),
            decimal: self.decimal,
            date_order: self.date_order,
            encoding: self.encoding.clone(),
            block: self.block,
            cells: self.cells.clone(),
            clock: self.clock,
            restart: self.restart,
        }
    }

    pub fn selection(&self, rows: &RowArgs) -> Selection {
        let RowArgs { from, to } = rows.clone();
        Selection {
            time: self.time.clone(),
            map: self.map.clone(),
            filters: self.filters.clone(),
            from,
            to,
            ignore: self.ignore.clone(),
            inputs: self.inputs.clone(),
            sd: self.sd.clone(),
            by: self.by.clone(),
        }
    }

    /// The file at `path`, or standard input for `-`.
    pub fn choice(&self, path: &str, rows: &RowArgs) -> DataChoice {
        DataChoice { origin: Origin::File(path.into()), read: self.read_options(), selection: self.selection(rows) }
    }

    /// Whether any of these flags is given.
    pub fn chooses(&self) -> bool {
        self.read_options() != ReadOptions::default() || self.selection(&RowArgs::default()) != Selection::default()
    }

    /// The data in `path`, or else the model's own, if it has any. What was read is said on stderr.
    pub fn load(&self, setup: &Setup, path: Option<&str>, rows: &RowArgs) -> Result<Option<Dataset>, CommandError> {
        let own = || Some(DataChoice { selection: self.selection(rows), ..DataChoice::of_model(setup)? });
        let Some(choice) = path.map(|path| self.choice(path, rows)).or_else(own) else { return Ok(None) };
        let data = Dataset::observed(&choice.table()?, choice, &setup.model)?;
        say_what_was_read(&data.read);
        Ok(Some(Dataset { own: path.is_none(), ..data }))
    }
}

pub fn say_what_was_read(observations: &Observations) {
    present::data::notes(observations, voice()).into_iter().for_each(note);
    present::data::warnings(observations, voice()).into_iter().for_each(warn);
}
