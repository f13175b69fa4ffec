//! The observations in use: a line for each series, and a clean table of them all.

use std::io;

use crate::data::{Observations, Series};
use crate::present::csv::Csv;
use crate::present::table::Table;
use crate::present::voice::{BLANK, Voice, say};
use crate::text::printable;

pub fn series(states: &[String], data: &Observations, voice: Voice) -> Table {
    let header = voice.pick(
        ["Column", "State", "Observations", "Times", "Values"],
        ["Столбец", "Переменная", "Наблюдений", "Время", "Значения"],
    );
    let mut table = Table::new(voice.pick("The observations as used", "Использованные наблюдения"), header);
    for Series { column, state, points, .. } in &data.series {
        let values = points.iter().map(|point| point.value);
        table.add([
            voice.text(column),
            state.map_or(BLANK.into(), |state| voice.name(&states[state])),
            points.len().to_string(),
            voice.interval(points.first().map(|point| point.t), points.last().map(|point| point.t), 8),
            voice.interval(values.clone().reduce(f64::min), values.reduce(f64::max), 6),
        ]);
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

/// The header of the clean table: the time and each series, all different and none a formula.
pub fn column_names(data: &Observations) -> Vec<String> {
    // Dates have become numbers, whose unit only the column's name can tell.
    let time = data.time_unit.as_deref().filter(|_| data.time_origin.is_some()).unwrap_or(&data.time_column);
    let mut names: Vec<String> = Vec::new();
    for given in [time].into_iter().chain(data.series.iter().map(|series| series.column.as_str())) {
        let mut name = printable(given).trim().to_owned();
        if name.is_empty() || name.starts_with(['=', '+', '-', '@', '#']) || name.parse::<f64>().is_ok() {
            name.insert_str(0, if names.is_empty() { "t " } else { "series " });
        }
        while names.iter().any(|taken| taken.to_lowercase() == name.trim().to_lowercase()) {
            name = format!("{} {}", name.trim(), names.len());
        }
        names.push(name.trim().into());
    }
    names
}

/// A row for each time, and more for its replicates.
pub fn clean_table(csv: &mut Csv, data: &Observations) -> io::Result<()> {
    csv.words(column_names(data))?.end_row()?;
    let mut waiting: Vec<_> = data.series.iter().map(|series| series.points.iter().peekable()).collect();
    while let Some(time) = waiting.iter_mut().filter_map(|points| Some(points.peek()?.t)).reduce(f64::min) {
        let points = waiting.iter_mut().map(|points| points.next_if(|point| point.t == time));
        csv.numbers([time])?.numbers(points.map(|point| point.map_or(f64::NAN, |point| point.value)))?.end_row()?;
    }
    Ok(())
}
