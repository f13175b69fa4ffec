//! The legend as lines of cells, with each curve's value while there is a cursor.
//!
//! It goes into the borders of its panel if it can. Else it tightens, takes rows from the plot, and at last shortens
//! its labels, so that every entry stays.

use super::cell::{Cell, Wash, cells_of, text_width};
use super::curves::Pens;
use super::marks::DataStyle;
use super::{Colours, DrawOptions, areas, regions};
use crate::figure::legend::{Fill, Key};
use crate::figure::{Figure, Ink, Marker, Stroke};
use crate::text::significant;

/// A value is given this many cells, so that the legend stands still while the cursor moves.
const VALUE_WIDTH: usize = 6;
/// The widths to which labels are cut in turn, when half of the plot's rows do not hold them.
const LABEL_WIDTHS: [usize; 4] = [usize::MAX, 16, 8, 4];

/// The cells that are free for a legend in the borders around a drawing.
#[derive(Clone, Copy, Debug, Default)]
pub struct Borders {
    pub top: usize,
    pub bottom: usize,
}

#[derive(Default)]
pub(super) struct Legend {
    pub top: Vec<Cell>,
    pub inside: Vec<Vec<Cell>>,
    pub bottom: Vec<Cell>,
}

pub(super) struct Entry {
    sample: Vec<Cell>,
    /// One cell that is enough to know the layer by, if there is one.
    short_sample: Vec<Cell>,
    label: String,
    value: Option<String>,
    ink: Ink,
}

#[derive(Clone, Copy)]
struct Fit {
    is_tight: bool,
    label_width: usize,
}

const ROOMY: Fit = Fit { is_tight: false, label_width: usize::MAX };
const TIGHT: Fit = Fit { is_tight: true, label_width: usize::MAX };

/// `panels` are those that `figure` is drawn in, each `width` wide.
pub(super) fn entries(figure: &Figure, panels: &[&Figure], width: usize, options: DrawOptions) -> Vec<Entry> {
    let pens = Pens::new(figure, options);
    let data_styles: Vec<DataStyle> = panels.iter().map(|panel| DataStyle::of(panel, width)).collect();
    let mut entries = Vec::from_iter(figure.cursor.map(|x| Entry {
        sample: Vec::new(),
        short_sample: Vec::new(),
        label: figure.x.label.clone(),
        value: Some(significant(x, 5)),
        ink: Ink::Accent,
    }));
    let mut read_inks = Vec::new();
    for key in figure.keys() {
        let has_ink = |panel: &&Figure| panel.layers.iter().any(|layer| layer.ink == key.ink);
        let data_style = data_styles[panels.iter().position(has_ink).unwrap_or(0)];
        let sample = sample(figure, &key, &pens, data_style, options);
        let is_uniform = sample.first().map(|cell| cell.symbol) == sample.get(1).map(|cell| cell.symbol);
        let is_distinct =
            key.stroke.is_none() || (options.colours != Colours::None && (is_uniform || key.marker.is_some()));
        let short_sample = sample.last().filter(|_| is_distinct && data_style.keeps_ink()).map(|cell| vec![*cell]);
        // Further lines of an ink, such as a median, stand for all series at once.
        let is_read = !key.ink.is_quiet() && !read_inks.contains(&key.ink);
        read_inks.push(key.ink);
        let value = figure.cursor.filter(|_| is_read).and_then(|x| figure.height_at(&key, x));
        entries.push(Entry {
            short_sample: short_sample.unwrap_or_else(|| sample.clone()),
            sample,
            label: key.label,
            value: value.map(|value| significant(value, 4)),
            ink: Ink::Text,
        });
    }
    entries
}

fn sample(figure: &Figure, key: &Key, pens: &Pens, data_style: DataStyle, options: DrawOptions) -> Vec<Cell> {
    let glyphs = options.glyphs;
    let line = |stroke| cells_of(&pens.pen(key.ink, stroke).sample(glyphs), key.ink);
    let swatch = |wash| vec![Cell { wash: Some(wash), ..Cell::BLANK }; 2];
    let mut cells = match (key.stroke, key.fill) {
        (Some(stroke), _) => line(stroke),
        (None, Some(Fill::Class(index, _))) if options.colours == Colours::None => {
            vec![Cell::new(regions::letter(index), Ink::Muted)]
        }
        (None, Some(Fill::Class(..))) => swatch(Wash::Region(key.ink)),
        (None, Some(Fill::Band)) if options.colours == Colours::Many => swatch(Wash::Band(key.ink)),
        (None, Some(Fill::Band)) => vec![Cell::new(glyphs.stipple(), key.ink); 2],
        (None, Some(Fill::Bars)) if areas::bars_are_filled(figure) => vec![Cell::new(glyphs.bar(6), key.ink)],
        (None, Some(Fill::Bars)) => line(Stroke::Solid),
        (None, None) => Vec::new(),
    };
    if let Some(marker) = key.marker {
        // A plain line beside a marker needs only one cell.
        if cells.len() == 2 && cells.iter().all(|cell| cell.symbol == glyphs.either('─', '-')) {
            cells.pop();
        }
        let plain = Cell::new(marker.glyph(key.ink, glyphs), key.ink);
        cells.push(if marker == Marker::Data { data_style.cell(key.ink, 0.5, options) } else { plain });
    }
    cells
}

impl Entry {
    fn cells(&self, fit: Fit) -> Vec<Cell> {
        let mut cells = if fit.is_tight { self.short_sample.clone() } else { self.sample.clone() };
        if !cells.is_empty() {
            cells.push(Cell::BLANK);
        }
        cells.extend(shortened(&self.label, fit.label_width, self.ink));
        if let Some(value) = &self.value {
            let sign = if fit.is_tight { " " } else { " = " };
            cells.extend(cells_of(&format!("{sign}{value:VALUE_WIDTH$}"), self.ink));
        }
        cells
    }
}

/// Without its middle if it is too long, since labels such as `species 12` differ at their ends.
fn shortened(label: &str, width: usize, ink: Ink) -> Vec<Cell> {
    let mut letters: Vec<char> = label.chars().collect();
    if text_width(label) <= width {
        return cells_of(label, ink);
    }
    letters.drain(width.min(letters.len() / 2)..letters.len().saturating_sub(width).max(letters.len() / 2));
    while text_width(&String::from_iter(&letters)) >= width {
        letters.remove((letters.len() - 1) / 2);
    }
    letters.insert(letters.len() / 2, '…');
    cells_of(&String::from_iter(letters), ink)
}

/// One line for each of `rooms`, and the count of entries that found no place.
fn flow(entries: &[Entry], rooms: &[usize], fit: Fit) -> (Vec<Vec<Cell>>, usize) {
    let mut waiting = entries.iter().map(|entry| entry.cells(fit)).peekable();
    let mut lines = Vec::new();
    for &room in rooms {
        let mut line: Vec<Cell> = Vec::new();
        loop {
            let gap = if line.is_empty() { 0 } else { 2 - usize::from(fit.is_tight) };
            let Some(cells) = waiting.next_if(|cells| line.len() + gap + cells.len() <= room) else { break };
            line.extend(vec![Cell::BLANK; gap].into_iter().chain(cells));
        }
        lines.push(line);
    }
    (lines, waiting.count())
}

impl Legend {
    pub fn lay_out(entries: &[Entry], borders: Borders, width: usize, most_rows: usize) -> Self {
        let arranged = |borders: Borders, rows: usize, fit| {
            let rooms = [vec![borders.top], vec![width; rows], vec![borders.bottom]].concat();
            let (mut inside, left_out) = flow(entries, &rooms, fit);
            let bottom = inside.pop().unwrap_or_default();
            (Self { top: inside.remove(0), inside, bottom }, left_out)
        };
        // One whole line reads better than two halves.
        let sides = [Borders { bottom: 0, ..borders }, Borders { top: 0, ..borders }];
        let whole = [ROOMY, TIGHT].into_iter().flat_map(|fit| sides.map(|side| (side, 0, fit)));
        let spread = LABEL_WIDTHS.into_iter().flat_map(|label_width| {
            let fits = [ROOMY, TIGHT].map(|fit| Fit { label_width, ..fit });
            (0..=most_rows).flat_map(move |rows| fits.map(|fit| (borders, rows, fit)))
        });
        let mut tried = whole.chain(spread).map(|(borders, rows, fit)| arranged(borders, rows, fit));
        if let Some((legend, _)) = tried.find(|(_, left_out)| *left_out == 0) {
            return legend;
        }
        // Not even that is room enough, so the last row says how many are missing.
        let shortest = Fit { label_width: LABEL_WIDTHS[LABEL_WIDTHS.len() - 1], ..TIGHT };
        let (mut legend, left_out) = arranged(borders, most_rows.saturating_sub(1), shortest);
        legend.inside.extend((most_rows > 0).then(|| cells_of(&format!("+{left_out}"), Ink::Text)));
        legend
    }
}
