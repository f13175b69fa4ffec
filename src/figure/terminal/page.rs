//! Figures as plain text with their titles and legends, for standard output.

use super::grid::text_width;
use super::{DrawOptions, draw};
use crate::figure::{Figure, Ink};
use crate::text::printable;

/// The figures one below the other, each `width` wide and `height` high with its heading. Without `colour` there
/// are no escape codes, and series differ by stroke.
pub fn to_text(figures: &[Figure], width: u16, height: u16, options: DrawOptions, colour: bool) -> String {
    let options = DrawOptions { monochrome: options.monochrome || !colour, ..options };
    let mut page = Page { text: String::new(), width: usize::from(width), colour, ink: Ink::Text, column: 0 };
    for (index, figure) in figures.iter().enumerate() {
        if index > 0 {
            page.end_line();
        }
        let start = page.text.len();
        page.heading(figure, options);
        let heading = page.text[start..].lines().count().min(usize::from(height / 2)) as u16;
        for row in draw(figure, width, height - heading, options).rows() {
            for cell in row.iter().filter(|cell| !cell.is_covered()) {
                page.put(cell.symbol, cell.ink);
            }
            page.end_line();
        }
    }
    page.text
}

struct Page {
    text: String,
    width: usize,
    colour: bool,
    ink: Ink,
    /// Of the heading's line so far.
    column: usize,
}

impl Page {
    fn heading(&mut self, figure: &Figure, options: DrawOptions) {
        self.write(&figure.title, Ink::Text);
        for entry in figure.legend(options) {
            if self.column > 0 && self.column + 4 + text_width(&entry.sample) + text_width(&entry.label) > self.width {
                self.end_line();
            } else if self.column > 0 {
                self.write("   ", Ink::Text);
            }
            self.write(&entry.sample, entry.ink);
            self.write(&format!(" {}", entry.label), Ink::Text);
        }
        if self.column > 0 {
            self.end_line();
        }
        if !figure.y.hidden && !figure.y.label.is_empty() {
            self.write(&figure.y.label, Ink::Text);
            self.end_line();
        }
    }

    fn write(&mut self, text: &str, ink: Ink) {
        printable(text).chars().for_each(|symbol| self.put(symbol, ink));
        self.column += text_width(text);
    }

    fn put(&mut self, symbol: char, ink: Ink) {
        if symbol != ' ' {
            self.switch_to(ink);
        }
        self.text.push(symbol);
    }

    fn switch_to(&mut self, ink: Ink) {
        if self.colour && ink != self.ink {
            self.text.push_str(&escape_code(ink));
            self.ink = ink;
        }
    }

    fn end_line(&mut self) {
        self.text.truncate(self.text.trim_end_matches(' ').len());
        self.switch_to(Ink::Text);
        self.text.push('\n');
        self.column = 0;
    }
}

fn escape_code(ink: Ink) -> String {
    const SERIES: [u8; 6] = [36, 35, 32, 33, 34, 31];
    match ink {
        Ink::Series(index) => format!("\x1b[0;{}m", SERIES[index % SERIES.len()]),
        Ink::Faint(index) => format!("\x1b[2;{}m", SERIES[index % SERIES.len()]),
        Ink::Text => "\x1b[0m".into(),
        Ink::Muted => "\x1b[0;90m".into(),
        Ink::Accent => "\x1b[0;33m".into(),
        Ink::Good => "\x1b[0;32m".into(),
        Ink::Bad => "\x1b[0;31m".into(),
    }
}
