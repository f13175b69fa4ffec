//! Writing SVG elements. All text passes through here, and is escaped.

use unicode_width::UnicodeWidthChar;

use crate::figure::Point;
use crate::text::printable;

pub(super) const TEXT: &str = "#222222";

#[derive(Clone, Copy)]
pub(super) struct Rectangle {
    pub left: f64,
    pub top: f64,
    pub width: f64,
    pub height: f64,
}

impl Rectangle {
    pub fn between([x0, y0]: Point, [x1, y1]: Point) -> Self {
        Self { left: x0.min(x1), top: y0.min(y1), width: (x1 - x0).abs(), height: (y1 - y0).abs() }
    }

    pub fn right(self) -> f64 {
        self.left + self.width
    }

    pub fn bottom(self) -> f64 {
        self.top + self.height
    }

    /// The place on the page of a point given in shares of the rectangle, with y upwards.
    pub fn place(self, [x, y]: Point) -> Point {
        [self.left + x * self.width, self.bottom() - y * self.height]
    }

    pub fn contains(self, [x, y]: Point) -> bool {
        (self.left..=self.right()).contains(&x) && (self.top..=self.bottom()).contains(&y)
    }

    pub fn overlaps(self, other: Self) -> bool {
        self.left < other.right() && other.left < self.right() && self.top < other.bottom() && other.top < self.bottom()
    }

    pub fn outline(self) -> String {
        format!("M{:.2} {:.2}H{:.2}V{:.2}H{:.2}Z", self.left, self.top, self.right(), self.bottom(), self.left)
    }
}

/// Path data that join `points`.
pub(super) fn polyline(points: impl IntoIterator<Item = Point>) -> String {
    let step = |(index, [x, y]): (usize, Point)| format!("{}{x:.2} {y:.2}", if index == 0 { 'M' } else { 'L' });
    points.into_iter().enumerate().map(step).collect()
}

/// Which part of a text lies at its place.
#[derive(Clone, Copy)]
pub(super) enum Anchor {
    Start,
    Middle,
    End,
    /// The middle of text that reads upwards.
    Upright,
}

pub(super) struct Svg {
    text: String,
    names_given: usize,
}

impl Svg {
    pub fn new(width: f64, height: f64) -> Self {
        let text = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {width} {height}\" font-family=\"DejaVu Sans, Verdana, sans-serif\" \
             fill=\"none\" stroke-linejoin=\"round\">\n<rect width=\"{width}\" height=\"{height}\" fill=\"#fff\"/>\n"
        );
        Self { text, names_given: 0 }
    }

    pub fn finish(self) -> String {
        self.text + "</svg>\n"
    }

    pub fn path(&mut self, data: &str, attributes: &str) {
        if !data.is_empty() {
            self.text += &format!("<path d=\"{data}\" {attributes}/>\n");
        }
    }

    /// Defines a square tile that holds one path on a tint, and returns the paint that repeats it.
    pub fn pattern(&mut self, size: f64, tint: &str, data: &str, attributes: &str) -> String {
        self.names_given += 1;
        let name = format!("pattern{}", self.names_given);
        self.text += &format!(
            "<defs><pattern id=\"{name}\" width=\"{size}\" height=\"{size}\" patternUnits=\"userSpaceOnUse\">\
             <rect x=\"-1\" y=\"-1\" width=\"{0}\" height=\"{0}\" fill=\"{tint}\"/>",
            size + 2.0
        );
        self.path(data, attributes);
        self.text += "</pattern></defs>\n";
        format!("url(#{name})")
    }

    /// Text whose line is centred on the height of `at`.
    pub fn label(&mut self, at: Point, text: &str, size: f64, anchor: Anchor) {
        self.text_element(at, text, size, anchor, &format!("fill=\"{TEXT}\""));
    }

    /// Text with a white halo, to be read over a plot.
    pub fn annotation(&mut self, at: Point, text: &str, size: f64, colour: &str) {
        let paint = format!("fill=\"{colour}\" stroke=\"#fff\" stroke-width=\"3\" paint-order=\"stroke\"");
        self.text_element(at, text, size, Anchor::Middle, &paint);
    }

    fn text_element(&mut self, [x, y]: Point, text: &str, size: f64, anchor: Anchor, paint: &str) {
        if text.is_empty() {
            return;
        }
        let anchoring = match anchor {
            Anchor::Start => String::new(),
            Anchor::Middle => " text-anchor=\"middle\"".into(),
            Anchor::End => " text-anchor=\"end\"".into(),
            Anchor::Upright => format!(" text-anchor=\"middle\" transform=\"rotate(-90 {x:.1} {y:.1})\""),
        };
        let baseline = y + 0.35 * size;
        let text = escaped(text);
        self.text += &format!(
            "<text x=\"{x:.1}\" y=\"{baseline:.1}\" font-size=\"{size:.1}\" {paint}{anchoring}>{text}</text>\n"
        );
    }
}

fn escaped(text: &str) -> String {
    // XML has no way to write U+FFFE and U+FFFF.
    let text = printable(text).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

/// About how wide `text` is in DejaVu Sans, which is wider than the fonts that a viewer may use in its place.
pub(super) fn text_width(text: &str, size: f64) -> f64 {
    let ems = |symbol: char| match symbol {
        ' ' | '.' | ',' | ':' | ';' | '\'' | 'i' | 'j' | 'l' | 'I' | '\u{202f}' => 0.3,
        'f' | 'r' | 't' | '(' | ')' | '-' | '/' | '¹' | '²' | '³' | '⁰'..='⁻' => 0.41,
        'm' | 'w' | 'M' | 'W' | '%' | '×' | '−' | '=' | '+' | 'ж' | 'ф' | 'ш' | 'щ' | 'ы' | 'ю' => 0.9,
        _ if symbol.is_uppercase() => 0.72,
        _ => 0.63 * symbol.width().unwrap_or(1) as f64,
    };
    size * text.chars().map(ems).sum::<f64>()
}

/// `text` and a size at which it fits in `room`: somewhat smaller if need be, and only then cut short.
pub(super) fn fitted(text: &str, size: f64, room: f64) -> (String, f64) {
    let smallest = 0.7 * size;
    if text_width(text, smallest) <= room {
        return (text.into(), size.min(room / text_width(text, 1.0)));
    }
    let mut left = room - smallest;
    let fits = |symbol: &char| {
        left -= text_width(symbol.encode_utf8(&mut [0; 4]), smallest);
        left >= 0.0
    };
    (text.chars().take_while(fits).chain(['…']).collect(), smallest)
}
