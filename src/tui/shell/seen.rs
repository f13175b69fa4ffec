//! A row of a frame reduced to what can be seen: colours to the terminal's depth, text to its repertoire, and a blank
//! to its background.

use ratatui::buffer::{Cell, CellWidth};
use ratatui::style::Color;

use super::color::Depth;
use super::pen::Pen;
use super::repertoire::{Repertoire, spelled_out};

/// What one cell shows.
#[derive(Clone, Debug, PartialEq)]
pub enum Seen {
    /// Only this background, so any foreground colour can write it.
    Blank(Color),
    Narrow(char, Pen),
    /// A wide character, or several code points: terminals differ on how far these move the cursor.
    Cluster(Box<str>, Pen),
    /// Lies under the wide character to its left.
    Covered,
}

pub const ERASED: Seen = Seen::Blank(Color::Reset);

pub fn see_row(row: &[Cell], depth: Depth, repertoire: Repertoire) -> Vec<Seen> {
    let mut seen = Vec::with_capacity(row.len());
    while let Some(cell) = row.get(seen.len()) {
        let pen = Pen::new(depth.reduce(cell.fg), depth.reduce(cell.bg), cell.modifier);
        let narrow = |character| match character {
            ' ' if pen.hides_on_blanks() => Seen::Blank(pen.background),
            _ => Seen::Narrow(character, pen),
        };
        let symbol = cell.symbol();
        let first = symbol.chars().next().unwrap_or(' ');
        if first == '\u{2800}' || symbol.contains(char::is_control) {
            seen.push(narrow(' '));
            continue;
        }
        let end = seen.len() + usize::from(symbol.cell_width());
        // A wide character gives way to the screen's edge, and to a pop-up that covers half of it.
        if !row.get(seen.len() + 1..end).is_some_and(|under| under.iter().all(|cell| cell.symbol().trim().is_empty())) {
            seen.push(narrow(' '));
            continue;
        }
        let text = plain_emoji(symbol);
        if repertoire != Repertoire::Unicode || (text.cell_width() == 1 && text.len() == first.len_utf8()) {
            seen.push(narrow(repertoire.nearest(first)));
        } else {
            seen.push(Seen::Cluster(text.into(), pen));
            seen.extend((1..text.cell_width()).map(|_| Seen::Covered));
        }
        seen.resize(end, narrow(' '));
    }
    if repertoire == Repertoire::Ascii {
        spell_out(row, &mut seen);
    }
    seen
}

/// Without what joins emoji, tints them or makes a sign into one. No two terminals agree on how wide those are.
fn plain_emoji(symbol: &str) -> &str {
    let is_addition = |character| matches!(character, '\u{200d}' | '\u{fe0f}' | '\u{1f3fb}'..='\u{1f3ff}');
    let is_emoji = symbol.starts_with(|first: char| !first.is_alphabetic());
    symbol.split(is_addition).next().filter(|head| is_emoji && !head.is_empty()).unwrap_or(symbol)
}

/// Writes signs such as ± in several characters, for which the text beside them moves into the nearest spare blanks.
fn spell_out(row: &[Cell], seen: &mut Vec<Seen>) {
    let is_blank = |cell: &Seen| matches!(cell, Seen::Blank(_));
    // Lines and plots, which must not move.
    let is_fixed = |cell: &Cell| cell.symbol().starts_with(|first| matches!(first, '\u{2500}'..='\u{259f}'));
    let mut origins: Vec<&Cell> = row.iter().collect();
    for place in 0..row.len() {
        let spellings = origins[place].symbol().chars().next().map_or(&[][..], spelled_out);
        let (Seen::Narrow(_, pen), [_, ..]) = (seen[place].clone(), spellings) else { continue };
        let start = origins[..place].iter().rposition(|cell| is_fixed(cell)).map_or(0, |fixed| fixed + 1);
        let end = origins[place..].iter().position(|cell| is_fixed(cell)).map_or(row.len(), |fixed| place + fixed);
        // A blank is spare if another follows it. The one between the sign and its number is spare too.
        let is_spare =
            |at: &usize| is_blank(&seen[*at]) && (*at == place + 1 || *at + 1 == end || is_blank(&seen[at + 1]));
        let spare: Vec<usize> = (place + 1..end).chain((start..place).rev()).filter(is_spare).collect();
        let Some(spelling) = spellings.iter().find(|spelling| spelling.len() <= spare.len() + 1) else { continue };
        let mut taken = spare[..spelling.len() - 1].to_vec();
        taken.sort_unstable();
        for at in taken.iter().rev() {
            seen.remove(*at);
            origins.remove(*at);
        }
        let place = place - taken.partition_point(|at| *at < place);
        seen.splice(place..=place, spelling.chars().map(|character| Seen::Narrow(character, pen)));
        origins.splice(place..=place, spelling.chars().map(|_| &SPELLED));
    }
}

/// Stands for a cell of a sign that has been spelled out.
static SPELLED: Cell = Cell::EMPTY;
