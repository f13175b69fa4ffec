//! Figures as plain text with their titles, for standard output.

use super::cell::{Cell, Wash, cells_of};
use super::{Borders, Colours, DrawOptions, Glyphs, draw};
use crate::figure::{Figure, Ink};

/// The digits of the basic colours that series take in turn.
const SERIES: [u8; 6] = [6, 5, 2, 3, 4, 1];
const GAP_AFTER_TITLE: usize = 3;

/// The figures one below the other, each `width` wide and `height` high with its heading. Without `colour` there are
/// no escape codes. With it there are no tints, since the terminal's background is not known.
pub fn to_text(figures: &[Figure], width: u16, height: u16, glyphs: Glyphs, colour: bool) -> String {
    let options = DrawOptions { glyphs, colours: if colour { Colours::Few } else { Colours::None } };
    let page = |figure: &Figure| {
        let mut title = cells_of(&figure.title, Ink::Text);
        let label = Some(cells_of(&figure.y.label, Ink::Text)).filter(|label| !figure.y.hidden && !label.is_empty());
        if !title.is_empty() {
            title.extend([Cell::BLANK; GAP_AFTER_TITLE]);
        }
        let borders = Borders { top: usize::from(width).saturating_sub(title.len()), bottom: 0 };
        let drawing = draw(figure, width, height.saturating_sub(1 + u16::from(label.is_some())), options, borders);
        title.extend(&drawing.top_legend);
        let mut rows: Vec<&[Cell]> = [&title[..]].into_iter().chain(drawing.rows()).collect();
        if let Some(label) = &label {
            rows.insert(1 + drawing.legend_rows.len(), label);
        }
        rows.into_iter().map(|row| line(row, colour)).collect::<String>()
    };
    figures.iter().map(page).collect::<Vec<_>>().join("\n")
}

fn line(row: &[Cell], colour: bool) -> String {
    let length = row.iter().rposition(|cell| !cell.is_blank() || cell.wash.is_some()).map_or(0, |last| last + 1);
    let mut text = String::new();
    let mut pen = String::new();
    let mut is_washed = false;
    for cell in row[..length].iter().filter(|cell| !cell.is_covered()) {
        let wanted = if colour { codes(*cell) } else { String::new() };
        let is_unseen = cell.is_blank() && cell.wash.is_none() && !is_washed;
        if wanted != pen && !is_unseen {
            text += &format!("\x1b[0{wanted}m");
            pen = wanted;
            is_washed = cell.wash.is_some();
        }
        text.push(cell.symbol);
    }
    text + if pen.is_empty() { "\n" } else { "\x1b[0m\n" }
}

/// Each with a semicolon before it.
fn codes(cell: Cell) -> String {
    let digit = |index: usize| SERIES[index % SERIES.len()];
    if let Some(Wash::Region(ink)) = cell.wash {
        // The bright backgrounds double the count of classes that differ.
        let background = |index: usize| [40, 100][index / SERIES.len() % 2] + digit(index);
        return format!(";30;{}", ink.series().map_or(47, background));
    }
    let weight = if cell.is_strong { ";1" } else { "" };
    match cell.ink {
        Ink::Series(index) => format!("{weight};3{}", digit(index)),
        Ink::Faint(index) => format!(";2;3{}", digit(index)),
        Ink::Text => weight.into(),
        Ink::Muted => ";90".into(),
        Ink::Accent => ";33".into(),
        Ink::Good => ";32".into(),
        Ink::Bad => ";31".into(),
    }
}
