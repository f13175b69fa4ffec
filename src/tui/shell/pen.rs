//! The colours and attributes that a terminal writes with, and the shortest way to change them.

use ratatui::style::{Color, Modifier};

use super::color::Depth;

/// Each attribute with the codes that turn it on and off.
const ATTRIBUTES: [(Modifier, u8, u8); 6] = [
    (Modifier::BOLD, 1, 22),
    (Modifier::DIM, 2, 22),
    (Modifier::ITALIC, 3, 23),
    (Modifier::UNDERLINED, 4, 24),
    (Modifier::REVERSED, 7, 27),
    (Modifier::CROSSED_OUT, 9, 29),
];

/// The attributes that can be seen on a space.
const SEEN_ON_BLANKS: Modifier = Modifier::REVERSED.union(Modifier::UNDERLINED).union(Modifier::CROSSED_OUT);

/// Its colours have been through [`Depth::reduce`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Pen {
    pub foreground: Color,
    pub background: Color,
    pub attributes: Modifier,
}

impl Pen {
    /// Whether a space in this pen shows its background alone.
    pub fn hides_on_blanks(self) -> bool {
        !self.attributes.intersects(SEEN_ON_BLANKS)
    }

    /// The pen nearest to this one whose spaces show only `background`.
    pub fn for_blank(self, background: Color) -> Self {
        Self { background, attributes: self.attributes - SEEN_ON_BLANKS, ..self }
    }

    /// The sequence that turns this pen into `wanted`.
    pub fn change_to(self, wanted: Self, depth: Depth) -> String {
        if self == wanted {
            return String::new();
        }
        let stepwise = self.codes_for(wanted);
        let afresh =
            if wanted == Self::default() { String::new() } else { format!("0;{}", Self::default().codes_for(wanted)) };
        // A vt100 cannot turn one attribute off.
        let must_reset = depth == Depth::None && !wanted.attributes.contains(self.attributes);
        format!("\x1b[{}m", if must_reset || afresh.len() < stepwise.len() { afresh } else { stepwise })
    }

    fn codes_for(self, wanted: Self) -> String {
        let dropped = self.attributes - wanted.attributes;
        let mut codes: Vec<u8> =
            ATTRIBUTES.iter().filter(|(attribute, ..)| dropped.contains(*attribute)).map(|(.., off)| *off).collect();
        codes.dedup();
        for (attribute, on, off) in ATTRIBUTES {
            if wanted.attributes.contains(attribute) && (!self.attributes.contains(attribute) || codes.contains(&off)) {
                codes.push(on);
            }
        }
        for (base, old, new) in [(30, self.foreground, wanted.foreground), (40, self.background, wanted.background)] {
            match new {
                _ if new == old => {}
                Color::Indexed(index @ 0..8) => codes.push(base + index),
                Color::Indexed(index @ 8..16) => codes.push(base + 52 + index),
                Color::Indexed(index) => codes.extend([base + 8, 5, index]),
                Color::Rgb(red, green, blue) => codes.extend([base + 8, 2, red, green, blue]),
                _ => codes.push(base + 9),
            }
        }
        codes.iter().map(u8::to_string).collect::<Vec<_>>().join(";")
    }

    /// Leaves out the attributes that are never sent.
    pub fn new(foreground: Color, background: Color, attributes: Modifier) -> Self {
        let sent: Modifier = ATTRIBUTES.iter().map(|(attribute, ..)| *attribute).collect();
        Self { foreground, background, attributes: attributes & sent }
    }
}
