//! The look of print: colours, strokes, markers and patterns.

use super::svg::{Svg, polyline};
use crate::figure::legend::Fill;
use crate::figure::{Ink, Marker, Pattern, Point, Stroke};

pub(super) const SMALL_TYPE: f64 = 12.5;

/// Okabe and Ito's palette for colour-blind readers, with a wine and a brown for its yellow and black.
const SERIES: [u32; 8] = [0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, 0x882255, 0x7f6a3a];

/// The ink's colour at a `strength` from 0 (white) to 1; a faint ink counts as its series.
fn tint(ink: Ink, strength: f64) -> String {
    let full = match ink {
        Ink::Series(index) | Ink::Faint(index) => SERIES[index % SERIES.len()],
        Ink::Text => 0x222222,
        Ink::Muted => 0x8c8c8c,
        Ink::Accent => 0x6a3d9a,
        Ink::Good => 0x007a59,
        Ink::Bad => 0xb2182b,
    };
    let [_, red, green, blue] = full.to_be_bytes().map(|part| (255.0 - strength * f64::from(255 - part)).round() as u8);
    format!("#{red:02x}{green:02x}{blue:02x}")
}

pub(super) fn colour(ink: Ink) -> String {
    tint(ink, if matches!(ink, Ink::Faint(_)) { 0.55 } else { 1.0 })
}

pub(super) fn line(ink: Ink, stroke: Stroke) -> String {
    let width = match ink {
        Ink::Muted => 1.0,
        Ink::Faint(_) => 1.4,
        _ => 1.8,
    };
    let rhythm = match stroke {
        Stroke::Solid => "stroke-linecap=\"round\"",
        Stroke::Dashed => "stroke-dasharray=\"6.5 4\"",
        Stroke::Dotted => "stroke-dasharray=\"1.6 2.8\"",
    };
    format!("stroke=\"{}\" stroke-width=\"{width}\" {rhythm}", colour(ink))
}

pub(super) fn fill(svg: &mut Svg, ink: Ink, fill: Fill) -> String {
    let full = tint(ink, 1.0);
    let pattern = match fill {
        Fill::Band => return format!("fill=\"{full}\" fill-opacity=\"0.17\""),
        Fill::Bars => return format!("fill=\"{full}\" fill-opacity=\"0.45\" stroke=\"{full}\" stroke-width=\"0.8\""),
        Fill::Class(_, pattern) => pattern,
    };
    let strength = if matches!(ink, Ink::Faint(_)) { 0.55 } else { 1.0 };
    let rising = "M-1 10L10-1M-1 1L1-1M8 10L10 8";
    let falling = "M-1-1L10 10M8-1L10 1M-1 8L1 10";
    let (data, width) = match pattern {
        Pattern::Solid => return format!("fill=\"{}\"", tint(ink, 0.9 * strength)),
        Pattern::Shade => return format!("fill=\"{}\"", tint(ink, 0.5 * strength)),
        Pattern::Rising => (rising.into(), 0.9),
        Pattern::Falling => (falling.into(), 0.9),
        Pattern::Crossed => (format!("{rising}{falling}"), 0.7),
        Pattern::Dots => ("M2.25 2.25h.01M6.75 6.75h.01".into(), 2.0),
        Pattern::Level => ("M0 4.5H9".into(), 0.9),
        Pattern::Upright => ("M4.5 0V9".into(), 0.9),
    };
    let pen = format!("stroke=\"{}\" stroke-width=\"{width}\" stroke-linecap=\"round\"", colour(ink));
    format!("fill=\"{}\"", svg.pattern(9.0, &tint(ink, 0.28 * strength), &data, &pen))
}

/// Draws the marker at each place, at `scale` times its usual size.
pub(super) fn markers(svg: &mut Svg, marker: Marker, ink: Ink, places: &[Point], scale: f64) {
    let colour = colour(ink);
    let solid = format!("fill=\"{colour}\" stroke=\"#fff\" stroke-width=\"{:.2}\"", (1.6 * scale - 0.8).max(0.0));
    let hollow = format!("fill=\"#fff\" stroke=\"{colour}\" stroke-width=\"{:.2}\"", 1.5 * scale);
    let strokes =
        |colour: &str, width: f64| format!("stroke=\"{colour}\" stroke-width=\"{width}\" stroke-linecap=\"round\"");
    let mut draw = |form: Form, radius: f64, paint: &str| {
        svg.path(&places.iter().map(|place| form.outline(*place, radius * scale)).collect::<String>(), paint);
    };
    let observed = DATA_FORMS[ink.series().unwrap_or(0) % DATA_FORMS.len()];
    match marker {
        Marker::Data => draw(observed, 3.9, &solid),
        Marker::Omitted => draw(observed, 3.0, &hollow),
        Marker::Stable => draw(Form::Circle, 5.8, &solid),
        Marker::Unstable => draw(Form::Circle, 4.8, &hollow),
        Marker::Center => {
            draw(Form::Circle, 5.2, &hollow);
            draw(Form::Circle, 2.4, &solid);
        }
        Marker::Saddle => {
            draw(Form::Cross(45.0), 6.0, &strokes("#fff", 4.5));
            draw(Form::Cross(45.0), 6.0, &strokes(&colour, 2.2));
        }
        Marker::Unknown => draw(Form::Polygon(4, 45.0), 4.6, &hollow),
        Marker::Start => draw(Form::Polygon(3, 0.0), 5.0, &solid),
        Marker::Cursor => draw(Form::Cross(0.0), 8.0, &strokes(&colour, 1.4)),
        Marker::Special => draw(Form::Polygon(4, 0.0), 5.4, &solid),
    }
}

const DATA_FORMS: [Form; 6] = [
    Form::Circle,
    Form::Polygon(4, 45.0),
    Form::Polygon(3, 90.0),
    Form::Polygon(4, 0.0),
    Form::Polygon(3, 270.0),
    Form::Polygon(5, 90.0),
];

#[derive(Clone, Copy)]
enum Form {
    Circle,
    /// The number of corners, and the first one's angle in degrees.
    Polygon(u8, f64),
    Cross(f64),
}

impl Form {
    fn outline(self, [x, y]: Point, radius: f64) -> String {
        let towards = |degrees: f64, reach: f64| {
            let (sine, cosine) = degrees.to_radians().sin_cos();
            [x + reach * cosine, y - reach * sine]
        };
        match self {
            Self::Circle => {
                let half = |side: f64| format!("a{radius:.2} {radius:.2} 0 1 0 {:.2} 0", 2.0 * side * radius);
                format!("M{:.2} {y:.2}{}{}Z", x - radius, half(1.0), half(-1.0))
            }
            Self::Polygon(corners, first) => {
                let turn = 360.0 / f64::from(corners);
                // The fewer the corners, the further they must reach to weigh as much as the circle.
                let reach = radius * (1.0 + 3.4 / f64::from(corners).powi(2));
                polyline((0..corners).map(|corner| towards(first + turn * f64::from(corner), reach))) + "Z"
            }
            Self::Cross(first) => {
                [first, first + 90.0].map(|angle| polyline([towards(angle, radius), towards(angle, -radius)])).concat()
            }
        }
    }
}
