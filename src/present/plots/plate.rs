//! Many experiments as a grid of small plots, in one figure.

use super::{Scene, data_points};
use crate::data::Observations;
use crate::figure::{Axis, Figure, Ink, Layer, Marker, Point, Range, Shape, Side};
use crate::fit::Fit;
use crate::present::say;
use crate::text::significant;

/// Up to this many small plots carry their own names, and show their data as points.
const MOST_NAMED: usize = 24;
/// The share of a small plot's cell that is left empty at each side, and above for a name.
const GUTTER: f64 = 0.08;
const NAME_ROOM: f64 = 0.16;

/// A small plot's place, from the top left.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Place {
    row: usize,
    column: usize,
}

/// Where a name such as `B7` or `b07` lies on a plate.
fn well(name: &str) -> Option<Place> {
    const MOST_COLUMNS: usize = 48;
    let letter = name.chars().next().filter(char::is_ascii_alphabetic)?.to_ascii_uppercase();
    let number = name[1..].parse().ok().filter(|number| (1..=MOST_COLUMNS).contains(number))?;
    Some(Place { row: usize::from(letter as u8 - b'A'), column: number - 1 })
}

/// Small plots on common scales, in one figure without axes. The wells of a plate lie as they do on it.
pub fn grid(scene: &Scene, fit: &Fit) -> Figure {
    let count = fit.groups.len();
    let is_named = count <= MOST_NAMED;
    let wells: Option<Vec<Place>> = fit.groups.iter().map(|group| well(&group.name).filter(|_| !is_named)).collect();
    let across = ((1.5 * count as f64).sqrt().ceil() as usize).min(count);
    let in_order = || (0..count).map(|index| Place { row: index / across, column: index % across }).collect();
    let places = wells.clone().unwrap_or_else(in_order);
    let rows = range_of(places.iter().map(|place| place.row as f64));
    let columns = range_of(places.iter().map(|place| place.column as f64));
    let data: &Observations = &fit.observations;
    let values = range_of(data.series.iter().flat_map(|series| &series.points).map(|point| point.value));
    let values = Range::new(values.low.min(0.0), values.high);
    let times = Range::new(fit.start, fit.last_time);

    let top = if is_named { GUTTER + NAME_ROOM } else { GUTTER };
    let placed = |place: Place, [time, value]: Point| {
        let along = (time - times.low) / (times.high - times.low);
        let up = (value - values.low) / (values.high - values.low);
        let is_inside = (-GUTTER..=1.0 + GUTTER).contains(&up) && along <= 1.0;
        let height = if is_inside { GUTTER + up * (1.0 - GUTTER - top) } else { f64::NAN };
        [place.column as f64 + GUTTER + along * (1.0 - 2.0 * GUTTER), height - place.row as f64 - 1.0]
    };
    let mut layers = Vec::new();
    for series in &data.series {
        let points = data_points(series).map(|point| placed(places[series.experiment], point));
        let ink =
            if fit.groups[series.experiment].fit.is_ok() { fit.observable_of(series).map(Ink::Faint) } else { None };
        layers.push(match is_named {
            true => Layer::markers(ink.unwrap_or(Ink::Bad), Marker::Data, points),
            false => Layer::line(if ink.is_some() { Ink::Muted } else { Ink::Bad }, points),
        });
    }
    for (group, place) in fit.groups.iter().zip(&places) {
        if let Ok(part) = &group.fit {
            for curve in part.series.iter().filter_map(|series| part.drawn_curves().get(series.state)) {
                let points =
                    curve.points.iter().filter(|[time, _]| *time <= part.last_time).map(|point| placed(*place, *point));
                layers.push(
                    Layer::line(Ink::Series(curve.observable), points)
                        .labelled(scene.observable_name(curve.observable, &curve.name)),
                );
            }
        }
        let corner = [place.column as f64, -(place.row as f64) - top / 2.0];
        layers.extend(is_named.then(|| note(corner, group.name.clone(), Side::Right)));
    }
    let edge = if wells.is_some() { 1.0 } else { 0.0 };
    if wells.is_some() {
        let letter = |row: usize| {
            note([columns.low - edge, -(row as f64) - 0.5], char::from(b'A' + row as u8).into(), Side::Right)
        };
        let number =
            |column: usize| note([column as f64, edge / 2.0 - rows.low], (column + 1).to_string(), Side::Right);
        layers.extend((rows.low as usize..=rows.high as usize).map(letter));
        layers.extend((columns.low as usize..=columns.high as usize).map(number));
    }
    let axis = |low: f64, high: f64| Axis { hidden: true, ..Axis::new("").within(Range::new(low, high)) };
    let [first, last, least, most] = [times.low, times.high, values.low, values.high].map(|end| significant(end, 4));
    let title = say!(
        scene.language,
        "Each: t from {first} to {last}, values from {least} to {most}",
        "В каждом: t от {first} до {last}, значения от {least} до {most}"
    );
    Figure {
        layers,
        ..Figure::new(title, axis(columns.low - edge, columns.high + 1.0), axis(-rows.high - 1.0, edge - rows.low))
    }
}

fn note(at: Point, text: String, side: Side) -> Layer {
    Layer::new(Ink::Text, Shape::Note { at, text, side: Some(side) })
}

fn range_of(values: impl Iterator<Item = f64> + Clone) -> Range {
    Range { low: values.clone().fold(f64::INFINITY, f64::min), high: values.fold(f64::NEG_INFINITY, f64::max) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wells_name_gives_its_place() {
        let place = |row, column| Some(Place { row, column });
        assert_eq!(
            ["A1", "h12", "P024", "A0", "AB1", "ж1", ""].map(well),
            [place(0, 0), place(7, 11), place(15, 23), None, None, None, None]
        );
    }
}
