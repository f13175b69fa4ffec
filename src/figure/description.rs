//! What a figure shows, in data coordinates and with no colours or sizes.

use serde::{Deserialize, Serialize};

use super::{Range, Scale};

pub type Point = [f64; 2];

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Figure {
    pub title: String,
    pub x: Axis,
    pub y: Axis,
    pub layers: Vec<Layer>,
    /// `None` where the series belong on one axis.
    pub stacking: Option<Stacking>,
    /// The x at which a terminal marks the curves and names their values.
    pub cursor: Option<f64>,
}

impl Figure {
    pub fn new(title: impl Into<String>, x: impl Into<Axis>, y: impl Into<Axis>) -> Self {
        Self { title: title.into(), x: x.into(), y: y.into(), ..Self::default() }
    }

    pub fn with(mut self, layer: Layer) -> Self {
        self.layers.push(layer);
        self
    }
}

/// How series share panels.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Stacking {
    /// Apart where their sizes differ greatly
    #[default]
    #[serde(rename = "auto")]
    #[value(name = "auto")]
    BySize,
    /// A panel for each series, as far as there is room
    Apart,
    /// All on one axis
    Together,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Axis {
    pub label: String,
    pub scale: Scale,
    /// `None` takes the range from the data, as does a range that the scale cannot show.
    pub range: Option<Range>,
    /// No line, ticks or label.
    pub hidden: bool,
}

impl Axis {
    pub fn new(label: impl Into<String>) -> Self {
        Self { label: label.into(), ..Self::default() }
    }

    pub fn scaled(self, scale: Scale) -> Self {
        Self { scale, ..self }
    }

    pub fn within(self, range: Range) -> Self {
        Self { range: Some(range), ..self }
    }
}

impl<Label: Into<String>> From<Label> for Axis {
    fn from(label: Label) -> Self {
        Self::new(label)
    }
}

/// A role, which a theme or the print palette turns into a colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Ink {
    Series(usize),
    /// A paler form of a series' colour, for what accompanies it.
    Faint(usize),
    Text,
    Muted,
    Accent,
    Good,
    Bad,
}

impl Ink {
    pub fn series(self) -> Option<usize> {
        match self {
            Self::Series(index) | Self::Faint(index) => Some(index),
            _ => None,
        }
    }

    /// Whether this ink gives way to the others.
    pub(super) fn is_quiet(self) -> bool {
        matches!(self, Self::Faint(_) | Self::Muted)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Layer {
    /// The legend's text. Layers with the same label share an entry.
    pub label: Option<String>,
    pub ink: Ink,
    pub shape: Shape,
    /// Whether the view grows to hold this layer.
    pub sets_range: bool,
}

impl Layer {
    /// An unlabelled layer, which sets the range unless it is a field, a rule or a note.
    pub fn new(ink: Ink, shape: Shape) -> Self {
        let sets_range = !matches!(shape, Shape::Field { .. } | Shape::Rule { .. } | Shape::Note { .. });
        Self { label: None, ink, shape, sets_range }
    }

    pub fn line(ink: Ink, points: impl IntoIterator<Item = Point>) -> Self {
        Self::stroked(ink, Stroke::Solid, points)
    }

    pub fn stroked(ink: Ink, stroke: Stroke, points: impl IntoIterator<Item = Point>) -> Self {
        Self::new(ink, Shape::Line { points: points.into_iter().collect(), stroke })
    }

    pub fn markers(ink: Ink, marker: Marker, points: impl IntoIterator<Item = Point>) -> Self {
        Self::new(ink, Shape::Markers { points: points.into_iter().collect(), marker })
    }

    pub fn band(ink: Ink, x: Vec<f64>, low: Vec<f64>, high: Vec<f64>) -> Self {
        Self::new(ink, Shape::Band { x, low, high })
    }

    pub fn bars(ink: Ink, edges: Vec<f64>, heights: Vec<f64>) -> Self {
        Self::new(ink, Shape::Bars { edges, heights })
    }

    pub fn field(arrows: impl IntoIterator<Item = Arrow>) -> Self {
        Self::new(Ink::Muted, Shape::Field { arrows: arrows.into_iter().collect() })
    }

    pub fn rule(ink: Ink, at: Position, caption: Option<String>) -> Self {
        Self::new(ink, Shape::Rule { at, caption })
    }

    pub fn note(ink: Ink, at: Point, text: impl Into<String>) -> Self {
        Self::new(ink, Shape::Note { at, text: text.into(), side: None })
    }

    pub fn cells(cells: Cells) -> Self {
        Self::new(Ink::Text, Shape::Cells(cells))
    }

    pub fn labelled(self, label: impl Into<String>) -> Self {
        Self { label: Some(label.into()), ..self }
    }

    pub fn setting_range(self, sets_range: bool) -> Self {
        Self { sets_range, ..self }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Shape {
    /// Broken at each point that is not finite, or not positive on a log axis.
    Line {
        points: Vec<Point>,
        stroke: Stroke,
    },
    Markers {
        points: Vec<Point>,
        marker: Marker,
    },
    /// The area between two curves over ascending `x`. An infinite bound reaches the edge of the view.
    Band {
        x: Vec<f64>,
        low: Vec<f64>,
        high: Vec<f64>,
    },
    /// A histogram: one more ascending edge than heights.
    Bars {
        edges: Vec<f64>,
        heights: Vec<f64>,
    },
    /// Samples of a direction field, best on a square grid of about 24 by 24 over the view.
    Field {
        arrows: Vec<Arrow>,
    },
    /// A line across the whole view.
    Rule {
        at: Position,
        caption: Option<String>,
    },
    /// Text beside a point: on the given side, or else where it hides least.
    Note {
        at: Point,
        text: String,
        side: Option<Side>,
    },
    Cells(Cells),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stroke {
    Solid,
    Dashed,
    Dotted,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Marker {
    /// An observation; its form follows the series of its ink.
    Data,
    /// An observation that a fit leaves out.
    Omitted,
    Stable,
    Unstable,
    Saddle,
    Center,
    Unknown,
    Start,
    Cursor,
    /// A notable point, such as a bifurcation.
    Special,
}

impl Marker {
    /// Of markers in one place, the most prominent is on top.
    pub(super) fn prominence(self) -> u8 {
        match self {
            Self::Omitted => 0,
            Self::Data => 1,
            Self::Start => 2,
            Self::Cursor => 4,
            _ => 3,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Arrow {
    pub origin: Point,
    /// In data units; its length does not matter.
    pub direction: Point,
}

/// Where a rule stands: upright at an x, or level at a y.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Position {
    X(f64),
    Y(f64),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Right,
    Left,
    Above,
    Below,
}

/// A grid of classes, evenly spaced on the axes' scales.
#[derive(Clone, Debug, PartialEq)]
pub struct Cells {
    /// The outer edges of the grid.
    pub x: Range,
    pub y: Range,
    pub columns: usize,
    pub rows: usize,
    /// An index into `classes` for each cell, from the lowest x and y, with x changing fastest.
    pub indices: Vec<Option<usize>>,
    pub classes: Vec<Class>,
}

impl Cells {
    /// The index of the class in a cell, if it has one.
    pub(super) fn index_at(&self, column: usize, row: usize) -> Option<usize> {
        let index = (*self.indices.get(row.checked_mul(self.columns)?.checked_add(column)?)?)?;
        (index < self.classes.len()).then_some(index)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Class {
    pub label: String,
    pub ink: Ink,
    pub pattern: Pattern,
}

/// What tells a class from the others in black and white print.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pattern {
    Solid,
    Shade,
    Rising,
    Falling,
    Dots,
    Crossed,
    Level,
    Upright,
}

impl Pattern {
    /// The patterns in turn, the most distinct first.
    pub fn nth(index: usize) -> Self {
        use Pattern::*;
        let all = [Shade, Rising, Dots, Falling, Solid, Crossed, Level, Upright];
        all[index % all.len()]
    }
}
