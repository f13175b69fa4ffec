//! How many colours a terminal has, and the nearest that it can show.

use std::str::FromStr;

use ratatui::style::Color;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Depth {
    True,
    Ansi256,
    Ansi16,
    /// No colour is sent. Bold and reverse still are.
    None,
}

/// The value of `--color`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ColorChoice {
    #[default]
    Auto,
    Fixed(Depth),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownDepth(pub String);

impl FromStr for ColorChoice {
    type Err = UnknownDepth;

    fn from_str(text: &str) -> Result<Self, UnknownDepth> {
        Ok(match text {
            "auto" => Self::Auto,
            "true" => Self::Fixed(Depth::True),
            "256" => Self::Fixed(Depth::Ansi256),
            "16" => Self::Fixed(Depth::Ansi16),
            "none" => Self::Fixed(Depth::None),
            _ => return Err(UnknownDepth(text.into())),
        })
    }
}

/// The sixteen colours in the terminal's order, with their names in theme files.
pub(super) const ANSI: [(&str, Color); 16] = [
    ("black", Color::Black),
    ("red", Color::Red),
    ("green", Color::Green),
    ("yellow", Color::Yellow),
    ("blue", Color::Blue),
    ("magenta", Color::Magenta),
    ("cyan", Color::Cyan),
    ("white", Color::Gray),
    ("bright-black", Color::DarkGray),
    ("bright-red", Color::LightRed),
    ("bright-green", Color::LightGreen),
    ("bright-yellow", Color::LightYellow),
    ("bright-blue", Color::LightBlue),
    ("bright-magenta", Color::LightMagenta),
    ("bright-cyan", Color::LightCyan),
    ("bright-white", Color::White),
];

/// The levels of each channel in the 6x6x6 cube of the 256 colours.
const CUBE: [u8; 6] = [0, 95, 135, 175, 215, 255];

impl Depth {
    /// `color` as this depth can show it: always `Reset`, `Indexed` or `Rgb`.
    pub(super) fn reduce(self, color: Color) -> Color {
        match (self, color) {
            (Self::None, _) | (_, Color::Reset) => Color::Reset,
            (Self::Ansi256, Color::Rgb(red, green, blue)) => Color::Indexed(nearest_of_256([red, green, blue])),
            (Self::Ansi16, Color::Rgb(red, green, blue)) => Color::Indexed(nearest_of_16([red, green, blue])),
            (Self::Ansi16, Color::Indexed(index @ 16..)) => Color::Indexed(nearest_of_16(channels(index))),
            _ => (0..)
                .zip(ANSI)
                .find(|(_, (_, named))| *named == color)
                .map_or(color, |(index, _)| Color::Indexed(index)),
        }
    }
}

/// The first eight colours are the user's own, and not known. Tints of them are mixed from these.
const NOMINAL: [u32; 8] = [0x000000, 0xe05858, 0x48b46c, 0xdcb43c, 0x4c8ce6, 0xbe6ecd, 0x3cbec8, 0xc8c8c8];

/// Red, green and blue, or `None` for the terminal's default.
pub(super) fn channels_of(color: Color) -> Option<[u8; 3]> {
    match Depth::True.reduce(color) {
        Color::Rgb(red, green, blue) => Some([red, green, blue]),
        Color::Indexed(8) => Some([128; 3]),
        Color::Indexed(index @ 0..16) => NOMINAL[usize::from(index % 8)].to_be_bytes().last_chunk().copied(),
        Color::Indexed(index) => Some(channels(index)),
        _ => None,
    }
}

/// The colour that lies `share` of the way from `from` to `to`.
pub(super) fn mixed(from: [u8; 3], to: [u8; 3], share: f64) -> [u8; 3] {
    [0, 1, 2].map(|channel| (f64::from(from[channel]) * (1.0 - share) + f64::from(to[channel]) * share).round() as u8)
}

/// The channels of a colour from 16 on. The first sixteen are the user's own, and not known.
fn channels(index: u8) -> [u8; 3] {
    match index {
        232.. => [8 + 10 * (index - 232); 3],
        _ => [36, 6, 1].map(|place| CUBE[usize::from((index - 16) / place % 6)]),
    }
}

fn nearest_of_256(rgb: [u8; 3]) -> u8 {
    let level = |channel: u8| (0..6).min_by_key(|&level| CUBE[usize::from(level)].abs_diff(channel)).unwrap_or(0u8);
    let in_cube = 16 + 36 * level(rgb[0]) + 6 * level(rgb[1]) + level(rgb[2]);
    let mean = rgb.map(u32::from).iter().sum::<u32>() / 3;
    let grey = 232 + (mean.saturating_sub(3) / 10).min(23) as u8;
    let distance = |index| channels(index).iter().zip(rgb).map(|(a, b)| u32::from(a.abs_diff(b)).pow(2)).sum::<u32>();
    // By distance, a deep green or red is nearest to a grey, and would lose its meaning.
    const CLEAR_HUE: u8 = 60;
    let has_hue = rgb.iter().any(|a| rgb.iter().any(|b| a.abs_diff(*b) >= CLEAR_HUE));
    if distance(grey) < distance(in_cube) && !has_hue { grey } else { in_cube }
}

/// The nearest colour of the cube that is not `taken`. Hue counts for more than lightness, or all would be greys.
pub(super) fn nearest_free_hue(rgb: [u8; 3], taken: &[Color]) -> Color {
    const HUE_WEIGHT: i32 = 6;
    let distance = |index: &u8| {
        let [red, green, blue] = [0, 1, 2].map(|at| i32::from(channels(*index)[at]) - i32::from(rgb[at]));
        (red + green + blue).pow(2)
            + HUE_WEIGHT * ((red - green).pow(2) + (green - blue).pow(2) + (blue - red).pow(2)) / 3
    };
    let is_grey = |index: &u8| channels(*index).windows(2).all(|pair| pair[0] == pair[1]);
    let free = (16..232).filter(|index| !is_grey(index) && !taken.contains(&Color::Indexed(*index)));
    free.min_by_key(distance).map_or(Color::Reset, Color::Indexed)
}

/// Goes by hue, since by distance every calm colour is nearest to a grey.
fn nearest_of_16(rgb: [u8; 3]) -> u8 {
    let [red, green, blue] = rgb.map(u32::from);
    let least = red.min(green).min(blue);
    let most = red.max(green).max(blue);
    if most - least < 40 {
        return match (least + most) / 2 {
            0..64 => 0,
            64..160 => 8,
            160..232 => 7,
            _ => 15,
        };
    }
    // Blues usually hold much green, and oranges little, so green counts sooner beside red than beside blue.
    let green_from = if blue > red { 72 } else { 42 };
    let lit = |channel: u32, percent: u32| u8::from((channel - least) * 100 > (most - least) * percent);
    lit(red, 50) + 2 * lit(green, green_from) + 4 * lit(blue, 50) + 8 * u8::from(most > 215)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_of_the_256_colours_is_its_own_nearest() {
        assert_eq!([channels(67), channels(244)], [[0x5f, 0x87, 0xaf], [0x80; 3]]);
        for index in 16..=255 {
            assert_eq!(nearest_of_256(channels(index)), index);
        }
    }

    #[test]
    fn a_deep_colour_keeps_its_hue_among_256() {
        assert_eq!(channels(nearest_of_256([0x2f, 0x7a, 0x38])), [0x00, 0x87, 0x5f]);
    }

    #[test]
    fn calm_colours_keep_their_hue_among_sixteen() {
        let calm = [0x4e79a7, 0xb05555, 0x59a14f, 0xb07aa1, 0x76b7b2, 0xedc948, 0x1c1f26, 0x808080, 0xfafafa];
        let reduced = calm.map(|rgb| Depth::Ansi16.reduce(Color::from_u32(rgb)));
        assert_eq!(reduced, [4, 1, 2, 5, 6, 11, 0, 8, 15].map(Color::Indexed));
    }
}
