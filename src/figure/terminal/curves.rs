//! Lines and crowded data, as dots within cells.
//!
//! A cell has one colour. Each layer is therefore traced on its own grid, and where two inks meet in a cell, one
//! keeps the cell and the other's dots are left out: no dot ever shows in a colour that is not its own.

use super::areas::bars_are_filled;
use super::canvas::Canvas;
use super::marks::{DataStyle, is_crowd};
use super::{Colours, DrawOptions, Glyphs};
use crate::figure::{Figure, Ink, Marker, Point, Shape, Stroke};

/// How a line is drawn.
#[derive(Clone, Copy)]
pub(super) struct Pen {
    /// Along the line, `#` is a dot and a space is a gap.
    rhythm: &'static str,
    /// The legend's sample in Unicode and in ASCII.
    samples: [&'static str; 2],
    /// Stands for all dots in ASCII, which is too coarse for fine rhythms.
    ascii: Option<char>,
    /// Written on the line now and then, once the rhythms have run out.
    tag: Option<char>,
}

impl Pen {
    const fn new(rhythm: &'static str, samples: [&'static str; 2], ascii: Option<char>) -> Self {
        Self { rhythm, samples, ascii, tag: None }
    }

    pub fn sample(self, glyphs: Glyphs) -> String {
        glyphs.either(self.samples[0], self.samples[1]).chars().chain(self.tag).collect()
    }
}

const SOLID: Pen = Pen::new("#", ["──", "--"], None);
const DASHED: Pen = Pen::new("####  ", ["╌╌", "- -"], None);
const DOTTED: Pen = Pen::new("#  ", ["┈┈", ".."], Some('.'));
const MONOCHROME: [Pen; 4] = [
    SOLID,
    Pen::new("# ", ["⠂⠂", "**"], Some('*')),
    Pen::new("#########  ", ["━╸━", "++"], Some('+')),
    Pen::new("#####  #  ", ["─·─", "=="], Some('=')),
];

/// So many series differ by colour in the built-in themes. Further ones take the colours again, in another stroke.
const COLOURS: usize = 6;

/// Chooses the pen for each line of a figure.
pub(super) struct Pens {
    monochrome: bool,
    /// The series that must differ by stroke, in order.
    series: Vec<usize>,
}

impl Pens {
    pub fn new(figure: &Figure, options: DrawOptions) -> Self {
        let lines = figure.layers.iter().filter_map(|layer| match (layer.ink, &layer.shape) {
            (Ink::Series(index), Shape::Line { stroke: Stroke::Solid, .. } | Shape::Bars { .. }) => Some(index),
            _ => None,
        });
        let mut series: Vec<usize> = lines.collect();
        series.sort_unstable();
        series.dedup();
        Self { monochrome: options.colours == Colours::None, series }
    }

    pub fn pen(&self, ink: Ink, stroke: Stroke) -> Pen {
        match (stroke, ink) {
            (Stroke::Dashed, _) => DASHED,
            (Stroke::Dotted, _) => DOTTED,
            (Stroke::Solid, Ink::Faint(_) | Ink::Muted) if self.monochrome => DOTTED,
            (Stroke::Solid, Ink::Series(index)) if self.monochrome => {
                let place = self.series.binary_search(&index).unwrap_or(0);
                let tagged = || Pen { tag: ('a'..='z').cycle().nth(place - MONOCHROME.len()), ..SOLID };
                MONOCHROME.get(place).copied().unwrap_or_else(tagged)
            }
            (Stroke::Solid, Ink::Series(index)) if self.series.len() > COLOURS => {
                MONOCHROME[index / COLOURS % MONOCHROME.len()]
            }
            (Stroke::Solid, _) => SOLID,
        }
    }
}

/// The dots that hold a cell so far.
#[derive(Clone, Copy)]
struct Claim {
    dots: u8,
    ink: Ink,
    rank: u8,
    symbol: Option<char>,
}

impl Claim {
    fn meet(self, later: Self, monochrome: bool) -> Self {
        let strength = |claim: Self| (claim.rank, claim.dots.count_ones());
        let winner = if strength(later) > strength(self) { later } else { self };
        let alike = self.ink == later.ink || (monochrome && self.rank == later.rank);
        if alike { Self { dots: self.dots | later.dots, ..winner } } else { winner }
    }
}

pub(super) fn paint(canvas: &mut Canvas, figure: &Figure, pens: &Pens, options: DrawOptions) {
    let glyphs = options.glyphs;
    let view = canvas.view;
    let columns = canvas.across.cells;
    let rows = canvas.down.cells;
    let data_style = DataStyle::of(figure, canvas.width());
    let mut grid =
        DotGrid { columns, dot_rows: glyphs.dot_rows(), cells: vec![[0; 2]; columns * rows], used: Vec::new() };
    let mut claims: Vec<Option<Claim>> = vec![None; columns * rows];
    let dot = |[x, y]: Point| [canvas.across.dot(x, 2), canvas.down.dot(1.0 - y, glyphs.dot_rows())];

    for layer in &figure.layers {
        let mut trace = |points: &[Point], stroke| {
            let pen = pens.pen(layer.ink, stroke);
            let rhythm = if glyphs == Glyphs::Ascii && pen.ascii.is_some() { SOLID.rhythm } else { pen.rhythm };
            // The rhythm runs on across breaks, since a contour comes as many short pieces.
            let mut rhythm = rhythm.bytes().map(|beat| beat == b'#').cycle();
            for path in view.paths(points, 4 * columns) {
                grid.trace(path.into_iter().map(dot), &mut rhythm);
            }
            pen
        };
        let (pen, rank) = match &layer.shape {
            Shape::Line { points, stroke } => (trace(points, *stroke), rank(layer.ink)),
            Shape::Bars { edges, heights } if !bars_are_filled(figure) => {
                (trace(&view.steps(edges, heights), Stroke::Solid), rank(layer.ink))
            }
            Shape::Markers { points, marker } if is_crowd(canvas, points, *marker) => {
                for point in points.iter().filter_map(|point| view.visible(*point)) {
                    grid.visit(dot(point), &mut std::iter::repeat(true));
                }
                (DOTTED, CROWD_RANK)
            }
            _ => continue,
        };
        for (count, index) in grid.used.drain(..).enumerate() {
            let [_, dots] = std::mem::take(&mut grid.cells[index]);
            if dots != 0 {
                let symbol = pen.tag.filter(|_| count % 12 == 6).or(glyphs.either(None, pen.ascii));
                let is_set_apart = rank == CROWD_RANK && !data_style.keeps_ink() && !layer.ink.is_quiet();
                let ink = if is_set_apart { Ink::Text } else { layer.ink };
                let claim = Claim { dots, ink, rank, symbol };
                claims[index] = Some(claims[index].map_or(claim, |held| held.meet(claim, pens.monochrome)));
            }
        }
    }
    for layer in figure.layers.iter().filter(|_| glyphs == Glyphs::Braille) {
        let Shape::Markers { points, marker: Marker::Special } = &layer.shape else { continue };
        points.iter().filter_map(|point| view.visible(*point)).for_each(|point| grid.blot(dot(point)));
        for index in grid.used.drain(..) {
            let [_, blot] = std::mem::take(&mut grid.cells[index]);
            // The branch keeps its dots here, in the mark's colour, and so is seen to run through it.
            let dots = blot | claims[index].map_or(0, |held| held.dots);
            claims[index] = Some(Claim { dots, ink: layer.ink, rank: u8::MAX, symbol: None });
        }
    }
    for (index, claim) in claims.into_iter().enumerate() {
        if let Some(Claim { dots, ink, symbol, .. }) = claim {
            canvas.put(canvas.left + index % columns, index / columns, symbol.unwrap_or(glyphs.dots(dots)), ink);
        }
    }
}

/// Crowded data lie over quiet lines and under the others.
const CROWD_RANK: u8 = 2;

fn rank(ink: Ink) -> u8 {
    match ink {
        Ink::Muted => 0,
        Ink::Faint(_) => 1,
        Ink::Accent => 4,
        // A line of equilibria lies just where runs crowd.
        Ink::Good => 5,
        _ => 3,
    }
}

/// One layer's dots.
struct DotGrid {
    columns: usize,
    dot_rows: usize,
    /// For each cell, the dots that were passed and those of them that are inked.
    cells: Vec<[u8; 2]>,
    used: Vec<usize>,
}

impl DotGrid {
    /// The first visit decides whether a dot is inked, so an orbit that retraces itself keeps its gaps.
    fn visit(&mut self, [x, y]: [usize; 2], rhythm: &mut impl Iterator<Item = bool>) {
        let index = y / self.dot_rows * self.columns + x / 2;
        let bit = 1 << (y % self.dot_rows * 2 + x % 2);
        let [passed, inked] = &mut self.cells[index];
        if *passed == 0 {
            self.used.push(index);
        }
        if *passed & bit == 0 {
            *passed |= bit;
            if rhythm.next() == Some(true) {
                *inked |= bit;
            }
        }
    }

    /// Inks a dot and those around it: a mark that is centred on its line, as no character in a cell can be.
    fn blot(&mut self, [x, y]: [usize; 2]) {
        let last_x = 2 * self.columns - 1;
        let last_y = self.cells.len() / self.columns * self.dot_rows - 1;
        for y in y.saturating_sub(1)..=last_y.min(y + 1) {
            for x in x.saturating_sub(1)..=last_x.min(x + 1) {
                self.visit([x, y], &mut std::iter::repeat(true));
            }
        }
    }

    /// Joins the dots by a line one dot thick: a dot whose neighbours on the line touch each other is left out.
    fn trace(&mut self, mut corners: impl Iterator<Item = [usize; 2]>, rhythm: &mut impl Iterator<Item = bool>) {
        let Some(mut from) = corners.next() else { return };
        self.visit(from, rhythm);
        let mut drawn = from;
        let mut pending = from;
        for to in corners {
            let steps = from[0].abs_diff(to[0]).max(from[1].abs_diff(to[1]));
            for step in 1..=steps {
                let next = [0, 1].map(|axis| (from[axis] * (steps - step) + to[axis] * step + steps / 2) / steps);
                let cuts_corner = next[0].abs_diff(drawn[0]) == 1 && next[1].abs_diff(drawn[1]) == 1;
                if !cuts_corner {
                    self.visit(pending, rhythm);
                    drawn = pending;
                }
                pending = next;
            }
            from = to;
        }
        self.visit(pending, rhythm);
    }
}
