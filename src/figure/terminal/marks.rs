//! What takes a character of its own: rules, markers, words and a field's arrows.

use super::canvas::{Canvas, Ruler};
use super::cell::{Cell, text_width};
use super::{Colours, DrawOptions, Glyphs};
use crate::figure::view::Sites;
use crate::figure::{Arrow, Figure, Ink, Marker, Point, Position, Shape, Side};

pub(super) fn paint_rules(canvas: &mut Canvas, figure: &Figure, glyphs: Glyphs) {
    for layer in &figure.layers {
        let Shape::Rule { at, .. } = layer.shape else { continue };
        match (at, rule_start(canvas, at)) {
            (Position::X(_), Some((column, _))) => {
                (0..canvas.down.cells).for_each(|row| canvas.put(column, row, glyphs.either('┊', '!'), layer.ink));
            }
            (Position::Y(_), Some((_, row))) => {
                canvas.columns().for_each(|column| canvas.put(column, row, glyphs.either('┈', '.'), layer.ink));
            }
            (_, None) => {}
        }
    }
    if let Some((column, _)) = figure.cursor.and_then(|x| rule_start(canvas, Position::X(x))) {
        (0..canvas.down.cells).for_each(|row| canvas.put(column, row, glyphs.either('│', '|'), Ink::Accent));
    }
}

/// The top cell of an upright rule, or the last of a level one.
fn rule_start(canvas: &Canvas, at: Position) -> Option<(usize, usize)> {
    Some(canvas.locate(match at {
        Position::X(x) => [canvas.view.x.visible_share(x)?, 1.0],
        Position::Y(y) => [1.0, canvas.view.y.visible_share(y)?],
    }))
}

/// Whether there are so many observations in view that their glyphs would bury the curve.
pub(super) fn is_crowd(canvas: &Canvas, points: &[Point], marker: Marker) -> bool {
    let columns = canvas.across.cells;
    let most = columns.max(32).min(columns * canvas.down.cells / 4).max(8);
    matches!(marker, Marker::Data | Marker::Omitted)
        && points.iter().filter_map(|point| canvas.view.visible(*point)).nth(most).is_some()
}

/// How a panel's observations are told from its curves.
#[derive(Clone, Copy)]
pub(super) struct DataStyle {
    /// The panel has the curve of one series only, so its data need not share that colour.
    is_alone: bool,
    has_curves: bool,
    /// There is room for large markers.
    is_sparse: bool,
}

impl DataStyle {
    const LARGE_FORMS: [char; 6] = ['●', '■', '▲', '◆', '▼', '*'];
    const SQUARES: [char; 3] = ['⠛', '⠶', '⣤'];
    /// The columns for each observation that keep large markers apart.
    const SPARSE_COLUMNS: usize = 2;

    pub fn of(figure: &Figure, width: usize) -> Self {
        let in_series = || figure.layers.iter().filter(|layer| matches!(layer.ink, Ink::Series(_)));
        let curve = in_series().find(|layer| matches!(layer.shape, Shape::Line { .. }));
        let count = |shape: &Shape| if let Shape::Markers { points, .. } = shape { points.len() } else { 0 };
        Self {
            is_alone: curve.is_some_and(|curve| in_series().all(|layer| layer.ink == curve.ink)),
            has_curves: curve.is_some(),
            is_sparse: in_series().all(|layer| count(&layer.shape) * Self::SPARSE_COLUMNS <= width),
        }
    }

    pub fn keeps_ink(self) -> bool {
        !self.is_alone
    }

    /// `depth` is how far down its cell the observation lies, from 0 to 1.
    pub fn cell(self, ink: Ink, depth: f64, options: DrawOptions) -> Cell {
        let plain = Marker::Data.glyph(ink, options.glyphs);
        let Ink::Series(index) = ink else { return Cell::new(plain, ink) };
        let symbol = match options.glyphs {
            Glyphs::Ascii => plain,
            _ if self.is_sparse => Self::LARGE_FORMS[index % Self::LARGE_FORMS.len()],
            // Many observations make a shape, which would turn into stairs at one height to a row. Dots serve
            // only where no curve has their colour.
            Glyphs::Braille if options.colours != Colours::None && (self.is_alone || !self.has_curves) => {
                Self::SQUARES[((4.0 * depth - 0.5) as usize).min(2)]
            }
            _ => plain,
        };
        Cell { is_strong: true, ..Cell::new(symbol, if self.is_alone { Ink::Text } else { ink }) }
    }
}

/// A panel that `is_stacked` names its series.
pub(super) fn paint(canvas: &mut Canvas, figure: &Figure, options: DrawOptions, is_stacked: bool) {
    let glyphs = options.glyphs;
    let data_style = DataStyle::of(figure, canvas.width());
    let mut taken = Vec::new();
    let mut markers: Vec<(Marker, Ink, &[Point])> = Vec::new();
    for layer in &figure.layers {
        if let Shape::Markers { points, marker } = &layer.shape
            && !is_crowd(canvas, points, *marker)
        {
            markers.push((*marker, layer.ink, points));
        }
    }
    markers.sort_by_key(|(marker, ..)| marker.prominence());
    for (marker, ink, points) in markers {
        let view = canvas.view;
        for point in points.iter().filter_map(|point| view.visible(*point)) {
            let (column, row) = canvas.locate(point);
            match marker {
                Marker::Data => {
                    let depth = (1.0 - point[1]) * canvas.down.length() - row as f64;
                    canvas.place(column, row, data_style.cell(ink, depth, options));
                }
                // Its series only tells which panel it belongs in.
                Marker::Cursor if ink.series().is_some() => {
                    canvas.put(column, row, marker.glyph(ink, glyphs), Ink::Accent)
                }
                // It is drawn in dots with the curves, and may reach into the cells beside it.
                Marker::Special if glyphs == Glyphs::Braille => {
                    taken.extend([(column.max(1) - 1, row), (column + 1, row)])
                }
                _ => canvas.put(column, row, marker.glyph(ink, glyphs), ink),
            }
            taken.push((column, row));
        }
    }
    let mut writer = Writer { canvas, taken, stipple: glyphs.stipple() };
    for layer in &figure.layers {
        match &layer.shape {
            Shape::Note { at, text, side } => writer.note(*at, text, *side, layer.ink),
            Shape::Rule { at, caption: Some(caption) } => writer.caption(*at, caption, layer.ink),
            _ => {}
        }
    }
    if is_stacked {
        writer.name_series(figure);
    }
    for layer in &figure.layers {
        if let Shape::Field { arrows } = &layer.shape {
            field(canvas, arrows, layer.ink, glyphs);
        }
    }
}

/// Places words where they hide least, and never over a marker or other words.
struct Writer<'a> {
    canvas: &'a mut Canvas,
    taken: Vec<(usize, usize)>,
    stipple: char,
}

impl Writer<'_> {
    fn note(&mut self, at: Point, text: &str, side: Option<Side>, ink: Ink) {
        let Some(point) = self.canvas.view.visible(at) else { return };
        let (column, row) = self.canvas.locate(point);
        let [column, row, length] = [column, row, text_width(text)].map(usize::cast_signed);
        let place = |side| match side {
            Side::Right => (column + 2, row),
            Side::Left => (column - 1 - length, row),
            Side::Above => (column - length / 2, row - 1),
            Side::Below => (column - length / 2, row + 1),
        };
        let places = match side.map(place) {
            Some((column, row)) => [0, -2, 2]
                .into_iter()
                .flat_map(|aside| [0, 1, -1].map(|down| (column + aside, row + down)))
                .collect::<Vec<_>>(),
            None => {
                let corners = [-1, 1].into_iter().flat_map(|by| [(column + 1, row + by), (column - length, row + by)]);
                [Side::Right, Side::Above, Side::Left, Side::Below].map(place).into_iter().chain(corners).collect()
            }
        };
        self.write(&places, text, ink, usize::MAX);
    }

    fn caption(&mut self, at: Position, text: &str, ink: Ink) {
        let Some((column, row)) = rule_start(self.canvas, at) else { return };
        let [column, row, length] = [column, row, text_width(text)].map(usize::cast_signed);
        let bottom = self.canvas.down.cells as isize - 1;
        let mut places = match at {
            Position::X(_) => vec![(column + 2, 0), (column + 1, 0), (column + 2, 1), (column + 2, bottom)],
            Position::Y(_) => vec![(column, row - 1), (column, row + 1), (0, row - 1), (0, row + 1)],
        };
        // A caption names what lies beyond its rule, so it goes before the rule only at the very edge.
        if matches!(at, Position::X(_)) && column + length / 2 >= self.canvas.width() as isize {
            places.push((column - 1 - length, 0));
        }
        self.write(&places, text, ink, 0);
    }

    fn name_series(&mut self, figure: &Figure) {
        let mut named = Vec::new();
        for key in figure.keys().iter().filter(|key| matches!(key.ink, Ink::Series(_))) {
            if !named.contains(&key.ink) {
                named.push(key.ink);
                let places: Vec<_> = self.canvas.columns().skip(1).map(|column| (column as isize, 0)).collect();
                self.write(&places, &key.label, key.ink, 0);
            }
        }
    }

    /// Takes the first of the `places` that hide least, unless that is more than `most_hidden` cells.
    fn write(&mut self, places: &[(isize, isize)], text: &str, ink: Ink, most_hidden: usize) {
        let length = text_width(text);
        let first = if self.canvas.columns().end < self.canvas.width() { 0 } else { self.canvas.left };
        let Some(last) = self.canvas.width().checked_sub(length).filter(|last| *last >= first) else { return };
        let judged = places.iter().filter_map(|&(column, row)| {
            let column = (column.max(0) as usize).clamp(first, last);
            let row = (row.max(0) as usize).min(self.canvas.down.cells - 1);
            let span = column..column + length;
            let clashes = self.taken.iter().any(|taken| taken.1 == row && span.contains(&taken.0));
            let hidden = span.filter(|at| ![' ', self.stipple].contains(&self.canvas.get(*at, row).symbol)).count();
            (!clashes && hidden <= most_hidden).then_some((hidden, column, row))
        });
        if let Some((_, column, row)) = judged.min_by_key(|(hidden, ..)| *hidden) {
            self.canvas.write(column, row, text, ink);
            self.taken.extend((column.saturating_sub(1)..=column + length).map(|column| (column, row)));
        }
    }
}

fn field(canvas: &mut Canvas, arrows: &[Arrow], ink: Ink, glyphs: Glyphs) {
    // A cell is twice as high as wide, so the arrows stand in a square lattice.
    let spacing = if canvas.down.cells >= 22 { 3 } else { 2 };
    let sites = |ruler: Ruler, least_stride: usize, most: usize| {
        let stride = least_stride.max(ruler.cells.div_ceil(most));
        let count = (ruler.cells / stride).max(1);
        let first = (ruler.cells - 1 - (count - 1) * stride) / 2;
        Sites { first: ruler.share(first), step: stride as f64 / ruler.length().max(1.0), count }
    };
    let Canvas { across, down, .. } = *canvas;
    let lattice = |most| [sites(across, 2 * spacing + 1, most), sites(down, spacing, most)];
    for Arrow { origin, direction } in canvas.view.lattice(arrows, [across.length(), 2.0 * down.length()], lattice) {
        let (column, row) = canvas.locate(origin);
        let mut around = column.saturating_sub(1).max(canvas.left)..=column + 1;
        if around.all(|column| canvas.get(column, row).is_blank()) {
            canvas.put(column, row, glyphs.arrow(direction), ink);
        }
    }
}
