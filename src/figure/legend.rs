//! What a legend must show, whichever renderer draws it.

use super::view::View;
use super::{Figure, Ink, Layer, Marker, Pattern, Point, Shape, Stroke};
use crate::text::printable;

/// One entry: every labelled layer of that name together, or one class of a grid.
pub(super) struct Key {
    pub label: String,
    pub ink: Ink,
    pub stroke: Option<Stroke>,
    pub marker: Option<Marker>,
    pub fill: Option<Fill>,
}

#[derive(Clone, Copy)]
pub(super) enum Fill {
    Band,
    Bars,
    /// Its index among the grid's classes, and its pattern.
    Class(usize, Pattern),
}

impl Figure {
    pub(super) fn keys(&self) -> Vec<Key> {
        let mut keys: Vec<Key> = Vec::new();
        let view = View::of(self);
        for layer in &self.layers {
            if let Shape::Cells(cells) = &layer.shape {
                let present =
                    cells.classes.iter().enumerate().filter(|(index, _)| cells.indices.contains(&Some(*index)));
                keys.extend(present.map(|(index, class)| Key {
                    fill: Some(Fill::Class(index, class.pattern)),
                    ..Key::new(&class.label, class.ink)
                }));
            }
            let Some(label) = &layer.label else { continue };
            let mut key = Key::new(label, layer.ink);
            match &layer.shape {
                Shape::Line { stroke, .. } => key.stroke = Some(*stroke),
                Shape::Rule { .. } => key.stroke = Some(Stroke::Dotted),
                Shape::Markers { points, .. } if points.iter().all(|point| view.visible(*point).is_none()) => continue,
                Shape::Markers { marker, .. } => key.marker = Some(*marker),
                Shape::Band { .. } => key.fill = Some(Fill::Band),
                Shape::Bars { .. } => key.fill = Some(Fill::Bars),
                Shape::Field { .. } | Shape::Note { .. } | Shape::Cells(_) => continue,
            }
            match keys.iter_mut().find(|known| known.label == key.label) {
                Some(known) => known.absorb(&key),
                None => keys.push(key),
            }
        }
        // A band serves all the curves, and so comes after them.
        keys.sort_by_key(|key| key.stroke.is_none() && matches!(key.fill, Some(Fill::Band)));
        keys
    }

    /// The height at `x` of the curve that `key` names, or of an unlabelled one that goes on from it in the same ink.
    pub(super) fn height_at(&self, key: &Key, x: f64) -> Option<f64> {
        let is_own =
            |layer: &&Layer| layer.ink == key.ink && layer.label.as_ref().is_none_or(|own| printable(own) == key.label);
        self.layers.iter().filter(is_own).find_map(|layer| {
            let Shape::Line { points, .. } = &layer.shape else { return None };
            let holds = |pair: &&[Point]| pair[0][0] <= x && x <= pair[1][0] && pair[0][0] < pair[1][0];
            let &[[x0, y0], [x1, y1]] = points.windows(2).find(holds)? else { return None };
            Some(y0 + (y1 - y0) * (x - x0) / (x1 - x0))
        })
    }
}

impl Key {
    fn new(label: &str, ink: Ink) -> Self {
        Self { label: printable(label).into(), ink, stroke: None, marker: None, fill: None }
    }

    fn absorb(&mut self, other: &Self) {
        if self.ink.is_quiet() && !other.ink.is_quiet() {
            self.ink = other.ink;
            self.stroke = other.stroke.or(self.stroke);
        }
        self.stroke = self.stroke.or(other.stroke);
        self.marker = self.marker.or(other.marker);
        self.fill = self.fill.or(other.fill);
    }
}
