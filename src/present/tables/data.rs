//! The observations in use: a line for each series, and what is left out of them.

use crate::data::{Observations, Series};
use crate::present::data::stands_for;
use crate::present::table::Table;
use crate::present::voice::{BLANK, Voice, say};

/// A plate has too many series to list. Its fit's own table has them all.
const MOST_SERIES: usize = 24;

pub fn series(states: &[String], data: &Observations, voice: Voice) -> Table {
    let header = voice.pick(
        ["Column", "Stands for", "Observations", "Times", "Values"],
        ["Столбец", "Величина", "Наблюдений", "Время", "Значения"],
    );
    let mut table = Table::new(voice.pick("The observations as used", "Использованные наблюдения"), header);
    for series in data.series.iter().take(MOST_SERIES) {
        let points = &series.points;
        let values = points.iter().map(|point| point.value);
        let experiment = data.experiments.get(series.experiment).filter(|label| **label != series.column);
        table.add([
            voice.text(&experiment.map_or(series.column.clone(), |label| format!("{label}: {}", series.column))),
            stands_for(series, states).map_or(BLANK.into(), |name| voice.name(&name)),
            points.len().to_string(),
            voice.interval(points.first().map(|point| point.t), points.last().map(|point| point.t), 8),
            voice.interval(values.clone().reduce(f64::min), values.reduce(f64::max), 6),
        ]);
    }
    if let Some(more) = data.series.len().checked_sub(MOST_SERIES).filter(|more| *more > 0) {
        table.add(
            [say!(voice, "and {more} more", "и ещё {more}")].into_iter().chain(vec![String::new(); header.len() - 1]),
        );
    }
    table
}

/// Where the times are dates, what they have become.
pub fn time_count(data: &Observations, voice: Voice) -> Option<String> {
    let origin = voice.text(data.time_origin.as_ref()?);
    let unit = data.time_unit.as_deref()?;
    let in_russian = if unit.starts_with("year") { "годах" } else { "днях" };
    let unit = voice.text(unit);
    Some(say!(
        voice,
        "Time counts in {unit} from {origin}.",
        "Время измеряется в {in_russian} и отсчитывается от {origin}."
    ))
}

/// The points that the user has left out, as `P = 99 (t = 3)`.
pub fn left_out(omitted: &[Series], voice: Voice) -> Vec<String> {
    let mut points = Vec::new();
    for series in omitted {
        for point in &series.points {
            let value = voice.number(point.value, 6);
            points.push(format!("{} = {value} ({})", voice.text(&series.column), voice.equals("t", point.t, 8)));
        }
    }
    points
}
