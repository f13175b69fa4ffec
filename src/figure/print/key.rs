//! The legend, in rows above the plot, where it can hide no data.

use super::style::{self, SMALL_TYPE};
use super::svg::{Anchor, Rectangle, Svg, fitted, polyline, text_width};
use crate::figure::legend::Key;
use crate::figure::{Figure, Point};

pub(super) const ROW_HEIGHT: f64 = 20.0;
const GAP: f64 = 16.0;

/// The figure's keys, wrapped to `width`.
pub(super) fn rows(figure: &Figure, width: f64) -> Vec<Vec<Key>> {
    let mut rows: Vec<Vec<Key>> = Vec::new();
    for key in figure.keys() {
        match rows.last_mut() {
            Some(row) if row.iter().map(advance).sum::<f64>() + advance(&key) - GAP <= width => row.push(key),
            _ => rows.push(vec![key]),
        }
    }
    rows
}

fn sample_width(key: &Key) -> f64 {
    if key.stroke.is_some() || key.fill.is_some() { 26.0 } else { 12.0 }
}

fn advance(key: &Key) -> f64 {
    sample_width(key) + 6.0 + text_width(&key.label, SMALL_TYPE) + GAP
}

/// Draws a row from its left end, going no further than `right`.
pub(super) fn draw_row(svg: &mut Svg, row: &[Key], [mut x, y]: Point, right: f64) {
    for key in row {
        let end = x + sample_width(key);
        if let Some(fill) = key.fill {
            let paint = style::fill(svg, key.ink, fill);
            svg.path(&Rectangle::between([x, y - 6.5], [end, y + 6.5]).outline(), &paint);
        }
        if let Some(stroke) = key.stroke {
            svg.path(&polyline([[x, y], [end, y]]), &style::line(key.ink, stroke));
        }
        if let Some(marker) = key.marker {
            style::markers(svg, marker, key.ink, &[[f64::midpoint(x, end), y]], 1.0);
        }
        let (label, size) = fitted(&key.label, SMALL_TYPE, right - end - 6.0);
        svg.label([end + 6.0, y], &label, size, Anchor::Start);
        x += advance(key);
    }
}
