//! What takes a character of its own: rules, markers, words and a field's arrows.

use super::grid::{Ruler, text_width};
use super::{Drawing, Glyphs};
use crate::figure::view::Sites;
use crate::figure::{Arrow, Figure, Ink, Marker, Point, Position, Shape, Side};

pub(super) fn paint_rules(drawing: &mut Drawing, figure: &Figure, glyphs: Glyphs) {
    for layer in &figure.layers {
        let Shape::Rule { at, .. } = layer.shape else { continue };
        match (at, rule_start(drawing, at)) {
            (Position::X(_), Some((column, _))) => {
                (0..drawing.down.cells).for_each(|row| drawing.put(column, row, glyphs.either('┊', '!'), layer.ink));
            }
            (Position::Y(_), Some((_, row))) => {
                drawing.columns().for_each(|column| drawing.put(column, row, glyphs.either('┈', '.'), layer.ink));
            }
            (_, None) => {}
        }
    }
}

/// The top cell of an upright rule, or the last of a level one.
fn rule_start(drawing: &Drawing, at: Position) -> Option<(usize, usize)> {
    Some(drawing.locate(match at {
        Position::X(x) => [drawing.view.x.visible_share(x)?, 1.0],
        Position::Y(y) => [1.0, drawing.view.y.visible_share(y)?],
    }))
}

/// Whether there are so many observations in view that their glyphs would bury the curve.
pub(super) fn is_crowd(drawing: &Drawing, points: &[Point], marker: Marker) -> bool {
    let (columns, rows) = (drawing.across.cells, drawing.down.cells);
    let most = (columns * 3 / 5).max(32).min(columns * rows / 9).max(8);
    matches!(marker, Marker::Data | Marker::Omitted)
        && points.iter().filter_map(|point| drawing.view.visible(*point)).nth(most).is_some()
}

pub(super) fn paint(drawing: &mut Drawing, figure: &Figure, glyphs: Glyphs) {
    let mut taken = Vec::new();
    let mut markers: Vec<(Marker, Ink, &[Point])> = Vec::new();
    for layer in &figure.layers {
        if let Shape::Markers { points, marker } = &layer.shape
            && !is_crowd(drawing, points, *marker)
        {
            markers.push((*marker, layer.ink, points));
        }
    }
    markers.sort_by_key(|(marker, ..)| marker.prominence());
    for (marker, ink, points) in markers {
        let view = drawing.view;
        for point in points.iter().filter_map(|point| view.visible(*point)) {
            let (column, row) = drawing.locate(point);
            drawing.put(column, row, marker.glyph(ink, glyphs), ink);
            taken.push((column, row));
        }
    }
    let mut writer = Writer { drawing, taken, stipple: glyphs.stipple() };
    for layer in &figure.layers {
        match &layer.shape {
            Shape::Note { at, text, side } => writer.note(*at, text, *side, layer.ink),
            Shape::Rule { at, caption: Some(caption) } => writer.caption(*at, caption, layer.ink),
            _ => {}
        }
    }
    for layer in &figure.layers {
        if let Shape::Field { arrows } = &layer.shape {
            field(drawing, arrows, layer.ink, glyphs);
        }
    }
}

/// Places words where they hide least, and never over a marker or other words.
struct Writer<'a> {
    drawing: &'a mut Drawing,
    taken: Vec<(usize, usize)>,
    stipple: char,
}

impl Writer<'_> {
    fn note(&mut self, at: Point, text: &str, side: Option<Side>, ink: Ink) {
        let Some(point) = self.drawing.view.visible(at) else { return };
        let (column, row) = self.drawing.locate(point);
        let (column, row, length) = (column as isize, row as isize, text_width(text) as isize);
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
        let Some((column, row)) = rule_start(self.drawing, at) else { return };
        let (column, row, length) = (column as isize, row as isize, text_width(text) as isize);
        let bottom = self.drawing.down.cells as isize - 1;
        let mut places = match at {
            Position::X(_) => vec![(column + 2, 0), (column + 1, 0), (column + 2, 1), (column + 2, bottom)],
            Position::Y(_) => vec![(column, row - 1), (column, row + 1), (0, row - 1), (0, row + 1)],
        };
        // A caption names what lies beyond its rule, so it goes before the rule only at the very edge.
        if matches!(at, Position::X(_)) && column + length / 2 >= self.drawing.width() as isize {
            places.push((column - 1 - length, 0));
        }
        self.write(&places, text, ink, 0);
    }

    /// Takes the first of the `places` that hide least, unless that is more than `most_hidden` cells.
    fn write(&mut self, places: &[(isize, isize)], text: &str, ink: Ink, most_hidden: usize) {
        let length = text_width(text);
        let first = if self.drawing.columns().end < self.drawing.width() { 0 } else { self.drawing.left };
        let Some(last) = self.drawing.width().checked_sub(length).filter(|last| *last >= first) else { return };
        let judged = places.iter().filter_map(|&(column, row)| {
            let column = (column.max(0) as usize).clamp(first, last);
            let row = (row.max(0) as usize).min(self.drawing.down.cells - 1);
            let span = column..column + length;
            let clashes = self.taken.iter().any(|taken| taken.1 == row && span.contains(&taken.0));
            let hidden = span.filter(|at| ![' ', self.stipple].contains(&self.drawing.get(*at, row).symbol)).count();
            (!clashes && hidden <= most_hidden).then_some((hidden, column, row))
        });
        if let Some((_, column, row)) = judged.min_by_key(|(hidden, ..)| *hidden) {
            self.drawing.write(column, row, text, ink);
            self.taken.extend((column.saturating_sub(1)..=column + length).map(|column| (column, row)));
        }
    }
}

fn field(drawing: &mut Drawing, arrows: &[Arrow], ink: Ink, glyphs: Glyphs) {
    // A cell is twice as high as wide, so the arrows stand in a square lattice.
    let spacing = if drawing.down.cells >= 22 { 3 } else { 2 };
    let sites = |ruler: Ruler, least_stride: usize, most: usize| {
        let stride = least_stride.max(ruler.cells.div_ceil(most));
        let count = (ruler.cells / stride).max(1);
        let first = (ruler.cells - 1 - (count - 1) * stride) / 2;
        Sites { first: ruler.share(first), step: stride as f64 / ruler.length().max(1.0), count }
    };
    let (across, down) = (drawing.across, drawing.down);
    let lattice = |most| [sites(across, 2 * spacing + 1, most), sites(down, spacing, most)];
    for Arrow { origin, direction } in drawing.view.lattice(arrows, [across.length(), 2.0 * down.length()], lattice) {
        let (column, row) = drawing.locate(origin);
        let mut around = column.saturating_sub(1).max(drawing.left)..=column + 1;
        if around.all(|column| drawing.get(column, row).is_blank()) {
            drawing.put(column, row, glyphs.arrow(direction), ink);
        }
    }
}
