//! Turns each frame into the few bytes that take the terminal there from the frame before.
//!
//! A frame is first reduced to what can be `seen`. Only cells that then differ are written, row by row or pen by pen,
//! whichever is shorter: where curves cross, a jump costs less than a change of colour.

use indexmap::IndexMap;
use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::style::Color;

use super::color::Depth;
use super::pen::Pen;
use super::repertoire::Repertoire;
use super::seen::{ERASED, Seen, see_row};

const ERASE_TO_END: &str = "\x1b[K";

/// One thing to do at a place.
#[derive(Clone, Copy)]
struct Change<'a> {
    place: Position,
    /// The whole row as it should be.
    row: &'a [Seen],
    /// Erases the rest of the row instead of writing one cell.
    erases: bool,
}

pub struct Painter {
    /// `None` when the screen's contents are not known.
    shown: Option<(Rect, Vec<Seen>)>,
    brush: Brush,
}

impl Painter {
    pub fn new(depth: Depth) -> Self {
        Self { shown: None, brush: Brush::new(depth) }
    }

    /// Makes the next frame start from a cleared screen.
    pub fn forget(&mut self) {
        self.shown = None;
    }

    /// The bytes that show `buffer`, which covers the screen. None if it is shown already.
    pub fn paint(&mut self, buffer: &Buffer, cursor: Option<Position>, repertoire: Repertoire) -> String {
        let width = usize::from(buffer.area.width.max(1));
        let depth = self.brush.depth;
        let new: Vec<Seen> = buffer.content.chunks(width).flat_map(|row| see_row(row, depth, repertoire)).collect();
        let old = match self.shown.take() {
            Some((area, old)) if area == buffer.area => old,
            _ => {
                self.brush = Brush::new(depth);
                self.brush.bytes.push_str("\x1b[?25l\x1b[m\x1b[2J");
                vec![ERASED; new.len()]
            }
        };
        let rows = (0..buffer.area.height).zip(old.chunks(width).zip(new.chunks(width)));
        let changes: Vec<Change> = rows.flat_map(|(y, (old, new))| changes_in_row(y, old, new)).collect();
        let [by_row, by_pen] = [&changes, &grouped_by_pen(&changes)].map(|order| {
            let mut brush = self.brush.clone();
            order.iter().for_each(|change| brush.apply(change));
            brush
        });
        self.brush = if by_pen.bytes.len() < by_row.bytes.len() { by_pen } else { by_row };
        self.brush.show_cursor(cursor.filter(|cursor| buffer.area.contains(*cursor)));
        self.shown = Some((buffer.area, new));
        std::mem::take(&mut self.brush.bytes)
    }
}

fn changes_in_row<'a>(y: u16, old: &[Seen], row: &'a [Seen]) -> Vec<Change<'a>> {
    let changed = (0..row.len()).filter(|&x| old[x] != row[x] && row[x] != Seen::Covered);
    let mut changes: Vec<Change> =
        changed.map(|x| Change { place: Position::new(x as u16, y), row, erases: false }).collect();
    // Erasing to a coloured background is left alone, since GNU screen does not do it.
    let erased_from = row.iter().rposition(|cell| *cell != ERASED).map_or(0, |last| last + 1);
    let tail = changes.partition_point(|change| usize::from(change.place.x) < erased_from);
    if let [first, .., last] = &mut changes[tail..]
        && usize::from(last.place.x - first.place.x) >= ERASE_TO_END.len()
    {
        first.erases = true;
        changes.truncate(tail + 1);
    }
    changes
}

/// The same changes, one pen after another. A blank goes with the change before it, or with one that it touches.
fn grouped_by_pen<'a>(changes: &[Change<'a>]) -> Vec<Change<'a>> {
    let mut groups: IndexMap<Option<Pen>, Vec<Change>> = IndexMap::new();
    let pen_of = |change: &Change| match change.row[usize::from(change.place.x)] {
        Seen::Narrow(_, pen) | Seen::Cluster(_, pen) => Some(pen),
        _ => None,
    };
    let mut pen = None;
    for run in changes.chunk_by(|left, right| left.place.y == right.place.y && left.place.x + 1 == right.place.x) {
        pen = run.iter().find_map(pen_of).or(pen);
        for change in run {
            pen = pen_of(change).or(pen);
            groups.entry(pen).or_default().push(*change);
        }
    }
    groups.into_values().flatten().collect()
}

/// The terminal's pen and cursor, and the bytes that have brought them there in this frame.
#[derive(Clone)]
struct Brush {
    depth: Depth,
    pen: Pen,
    /// `None` when the cursor's place is not known.
    place: Option<Position>,
    cursor_visible: bool,
    bytes: String,
}

impl Brush {
    fn new(depth: Depth) -> Self {
        Self { depth, pen: Pen::default(), place: None, cursor_visible: false, bytes: String::new() }
    }

    fn apply(&mut self, &Change { place, row, erases }: &Change) {
        self.move_along(place, row);
        if erases {
            self.take_pen(self.pen.for_blank(Color::Reset));
            self.bytes.push_str(ERASE_TO_END);
            return;
        }
        let x = usize::from(place.x);
        if let (Seen::Cluster(_, pen), Some(Seen::Covered)) = (&row[x], row.get(x + 1)) {
            // A terminal that takes the character for a narrow one would keep what the next cell had.
            self.take_pen(*pen);
            self.bytes.push_str("  ");
            self.bytes.push_str(&jump(None, place));
        }
        self.put(&row[x]);
        // After the last column the cursor waits to wrap, in a way that differs between terminals.
        let certain = x + 1 < row.len() && !matches!(row[x], Seen::Cluster(..));
        self.place = certain.then_some(Position::new(place.x + 1, place.y));
    }

    fn put(&mut self, cell: &Seen) {
        match cell {
            Seen::Blank(background) => {
                self.take_pen(self.pen.for_blank(*background));
                self.bytes.push(' ');
            }
            Seen::Narrow(character, pen) => {
                self.take_pen(*pen);
                self.bytes.push(*character);
            }
            Seen::Cluster(text, pen) => {
                self.take_pen(*pen);
                self.bytes.push_str(text);
            }
            Seen::Covered => {}
        }
    }

    fn take_pen(&mut self, wanted: Pen) {
        self.bytes.push_str(&self.pen.change_to(wanted, self.depth));
        self.pen = wanted;
    }

    /// Goes to `target`, by writing the cells on the way again where that is shorter than a jump.
    fn move_along(&mut self, target: Position, row: &[Seen]) {
        if self.place == Some(target) {
            return;
        }
        let jump = jump(self.place, target);
        let in_this_pen = |cell: &Seen| match *cell {
            Seen::Blank(background) if self.pen.for_blank(background) == self.pen => Some(' '),
            Seen::Narrow(character, pen) if pen == self.pen => Some(character),
            _ => None,
        };
        let rewritten = self
            .place
            .filter(|place| place.y == target.y)
            .and_then(|place| row.get(usize::from(place.x)..usize::from(target.x)))
            .and_then(|gap| gap.iter().map(in_this_pen).collect::<Option<String>>())
            .filter(|text| text.len() < jump.len());
        self.bytes.push_str(&rewritten.unwrap_or(jump));
        self.place = Some(target);
    }

    fn show_cursor(&mut self, cursor: Option<Position>) {
        if let Some(cursor) = cursor {
            self.move_along(cursor, &[]);
        }
        if self.cursor_visible != cursor.is_some() {
            self.cursor_visible = cursor.is_some();
            self.bytes.push_str(if self.cursor_visible { "\x1b[?25h" } else { "\x1b[?25l" });
        }
    }
}

/// The shortest move, out of those that a vt100 knows.
fn jump(from: Option<Position>, to: Position) -> String {
    let absolute = if to.x == 0 { format!("\x1b[{}H", to.y + 1) } else { format!("\x1b[{};{}H", to.y + 1, to.x + 1) };
    let Some(from) = from.filter(|from| from.y <= to.y) else { return absolute };
    let step = |count: u16, direction: char| match count {
        0 => String::new(),
        1 => format!("\x1b[{direction}"),
        _ => format!("\x1b[{count}{direction}"),
    };
    let down = to.y - from.y;
    let across = step(to.x.abs_diff(from.x), if to.x > from.x { 'C' } else { 'D' });
    let relative = step(down, 'B') + &across;
    let from_margin = format!("\r{}{}", "\n".repeat(down.into()), step(to.x, 'C'));
    [relative, from_margin].into_iter().fold(absolute, |best, way| if way.len() < best.len() { way } else { best })
}

#[cfg(test)]
#[path = "painter_tests.rs"]
mod tests;
