//! A time axis: the columns that it is made of, and a row's place on it.

/// One time for each row.
#[derive(Debug, Clone)]
pub struct Axis {
    /// `None` where the rows themselves are the times.
    pub main: Option<usize>,
    /// The columns that refine it, as a month and a day do a year.
    pub finer: Vec<(usize, Part)>,
}

impl Axis {
    pub fn of(column: usize) -> Self {
        Self { main: Some(column), finer: Vec::new() }
    }

    pub fn columns(&self) -> impl Iterator<Item = usize> {
        self.main.into_iter().chain(self.finer.iter().map(|(column, _)| *column))
    }
}

/// What a column adds to the coarser ones before it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Part {
    Quarter,
    Month,
    Week,
    /// Of the month.
    Day,
    DayOfYear,
    /// A date without its year.
    DayAndMonth,
    Clock,
    Hour,
    Minute,
}

/// A row and its time, which for a date is in seconds until a [`Scale`] has counted it.
#[derive(Debug, Clone, Copy)]
pub struct Timed {
    pub t: f64,
    pub row: usize,
}
