//! A tab's results as tables and sentences, ready to be drawn, copied or saved.

mod data;
mod equilibria;
mod fit;
mod surveys;

use super::app::App;
use super::notice::{Notice, Tone, sentence};
use super::results::Answer;
use super::view::{Panel, Sheet};
use crate::text::significant;

pub const USUAL_DIGITS: usize = 5;
/// With this few, a table also saves room in other ways.
pub const FEWEST_DIGITS: usize = 3;
pub const ALL_DIGITS: usize = 12;

#[derive(Default)]
pub struct Page {
    pub title: String,
    /// A few words for the bottom border.
    pub caption: String,
    pub header: Vec<String>,
    pub rows: Vec<Row>,
    /// Beneath the table, where they stay in view.
    pub notes: Vec<Notice>,
    /// The share of a long job that is done.
    pub progress: Option<f64>,
    /// Whether it is drawn with no room to spare.
    pub is_tight: bool,
}

#[derive(Default)]
pub struct Row {
    /// The glyph that stands for it in a plot.
    pub mark: Option<Notice>,
    /// Fewer than the header has, and the last runs on to the edge.
    pub cells: Vec<String>,
    pub tone: Tone,
}

impl Page {
    fn new(title: &str) -> Self {
        Self { title: title.into(), ..Self::default() }
    }

    fn headed<S: ToString>(&mut self, header: impl IntoIterator<Item = S>) {
        self.header = header.into_iter().map(|name| name.to_string()).collect();
    }

    fn row(&mut self, cells: impl IntoIterator<Item = String>) {
        self.rows.push(Row { cells: cells.into_iter().collect(), ..Row::default() });
    }

    fn note(&mut self, tone: Tone, text: impl ToString) {
        self.notes.push(tone.say(text));
    }

    /// What a job found, or else a note on why there is nothing.
    fn answer<'a, T>(&mut self, answer: &'a Answer<T>, tone: Tone) -> Option<&'a T> {
        match answer {
            Some(Ok(found)) => return Some(found),
            Some(Err(reason)) => self.note(tone, sentence(reason)),
            None => self.note(Tone::Muted, "Computing…"),
        }
        None
    }
}

fn number(value: f64, digits: usize) -> String {
    let text = significant(value, digits);
    text.strip_prefix('-').map_or(text.clone(), |size| format!("−{size}"))
}

fn optional(value: Option<f64>, digits: usize) -> String {
    value.filter(|value| value.is_finite()).map_or("–".into(), |value| number(value, digits))
}

pub fn page(app: &App, sheet: Sheet, digits: usize) -> Page {
    let (tab, running) = (app.tab(), app.is_behind(Panel::Sheet(sheet)));
    match sheet {
        Sheet::Equilibria => equilibria::table(tab, digits, app.look.glyphs),
        Sheet::Linearization => equilibria::linearization(tab, digits.min(4)),
        Sheet::FitSummary => fit::summary(tab, running),
        Sheet::Estimates => fit::estimates(tab, digits),
        Sheet::Correlations => fit::correlations(tab),
        Sheet::Ranking => fit::ranking(tab, digits),
        Sheet::Preview => data::preview(tab),
        Sheet::Reading => data::reading(tab, &app.keymap),
        Sheet::Statistics => {
            surveys::statistics(tab, digits.min(if digits < ALL_DIGITS { 4 } else { digits }), running)
        }
        Sheet::Bifurcations => surveys::bifurcations(tab, digits),
    }
}
