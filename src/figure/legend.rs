//! What a legend must show, whichever renderer draws it.

use super::view::View;
use super::{Figure, Ink, Marker, Pattern, Shape, Stroke};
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
    Class(Pattern),
}

impl Figure {
    pub(super) fn keys(&self) -> Vec<Key> {
        let (mut keys, view): (Vec<Key>, _) = (Vec::new(), View::of(self));
        for layer in &self.layers {
            if let Shape::Cells(cells) = &layer.shape {
                let present =
                    cells.classes.iter().enumerate().filter(|(index, _)| cells.indices.contains(&Some(*index)));
                keys.extend(present.map(|(_, class)| Key {
                    fill: Some(Fill::Class(class.pattern)),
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
        keys
    }
}

impl Key {
    pub fn new(label: &str, ink: Ink) -> Self {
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
