//! Tables whose times run across the header, as the World Bank and statistical yearbooks publish them.

use super::column::is_value;
use super::grid::Grid;
use super::layout::{self, Layout, counts_columns, value_count};
use super::observations::Remarks;
use super::{date, header, names, number};

/// How far down the header is looked for.
const SAMPLE_ROWS: usize = 40;

pub fn find(grid: &Grid, remarks: &mut Remarks) -> Option<Layout> {
    let mut found = None;
    for row in 0..grid.len().saturating_sub(1).min(SAMPLE_ROWS) {
        let numbers_the_next = counts_columns(grid, row) && years_in(grid, row + 1);
        if !numbers_the_next && let Some(times) = times_in(grid, row) {
            found = Some((row, times));
            break;
        }
        if value_count(grid, row) > 2 && !numbers_the_next {
            return None;
        }
    }
    let (header, times) = found?;
    let has_values = |&row: &usize| times.iter().any(|&column| is_value(grid.text(row, column)));
    let body = header + 1..(header + 1..grid.len()).rfind(has_values)? + 1;
    layout::note_skipped(grid, 0..header, "above", remarks);
    layout::note_skipped(grid, body.end..grid.len(), "below", remarks);
    remarks.note(format!("The times run across line {}.", grid.line(header)));
    // A corner that says `year` names the row it starts, and below it stand the series' names.
    let heading = |name| header::named(if names::is_time(name) { "series" } else { name });
    let headings = grid.row(header).map(heading).collect();
    let columns = layout::in_use(grid, body.clone(), headings, |column| times.binary_search(&column).is_err());
    Some(Layout { body, columns, header: Some(header), width: grid.width(header), times })
}

/// The time in a header's cell: the year of `1960 [YR1960]`, `X1960` or `2020 г.`, and otherwise all of it.
pub fn time_text(text: &str) -> &str {
    let bare = text.trim_start_matches(['X', 'Y', 'R', 'F', '_']);
    match bare.split_at_checked(4) {
        Some((year, rest)) if number::are_digits(year) && is_remark(rest) && date::parse(text).is_none() => year,
        _ => text,
    }
}

/// Whether what follows a year is empty, a footnote's mark or a word for year.
fn is_remark(rest: &str) -> bool {
    let rest = rest.trim_start();
    rest.is_empty()
        || rest.starts_with(['[', '*', '('])
        || rest.len() <= 3 && rest.ends_with(')')
        || names::time_unit_word(rest.trim_end_matches('.')) == Some("years")
}

fn year(text: &str) -> Option<f64> {
    number::parse_either(time_text(text)).filter(|year| year.fract() == 0.0 && (1000.0..=2300.0).contains(year))
}

/// The name for the times in this header.
pub fn time_name(grid: &Grid, header: usize, times: &[usize]) -> String {
    let cells = || times.iter().map(|&column| grid.text(header, column));
    match grid.row(header).find(|text| !is_value(text) && names::is_time(text)) {
        Some(name) => name,
        None if cells().all(|text| year(text).is_some()) => "year",
        None if cells().all(|text| date::parse(text).is_some()) => "date",
        None => "time",
    }
    .into()
}

fn years_in(grid: &Grid, row: usize) -> bool {
    times_in(grid, row).is_some_and(|times| times.iter().all(|&column| year(grid.text(row, column)).is_some()))
}

/// The columns of the times, if this row is a header of times.
fn times_in(grid: &Grid, row: usize) -> Option<Vec<usize>> {
    let times: Vec<usize> = (0..grid.width(row)).filter(|&at| is_value(time_text(grid.text(row, at)))).collect();
    if times.len() < 3 || row + 1 == grid.len() || has_names_above(grid, row, &times) {
        return None;
    }
    let cells = || times.iter().map(|&column| grid.text(row, column));
    let plain = |text| number::parse_either(number::with_unit(text).map_or(text, |(digits, _)| digits));
    let years: Option<Vec<f64>> = cells().map(year).collect();
    let numbers: Vec<f64> = years.clone().or_else(|| cells().map(plain).collect()).unwrap_or_default();
    let is_ordered = !numbers.is_empty() && (numbers.is_sorted_by(|a, b| a < b) || numbers.is_sorted_by(|a, b| a > b));
    let is_even = numbers.windows(3).all(|run| run[1] - run[0] == run[2] - run[1]);
    // Under `day,1,2,3` stand days and three replicates; under a header of times, labels.
    let label_below = |column: usize| !is_value(grid.text(row + 1, column)) && !grid.text(row + 1, column).is_empty();
    let corner_is_time = (0..times[0]).find(|&column| names::is_time(grid.text(row, column)));
    let is_header = match corner_is_time {
        Some(column) => label_below(column),
        None if cells()
            .all(|text| plain(text).is_none() && (date::parse(text).is_some() || date::season(text).is_some())) =>
        {
            true
        }
        None if times[0] == 0 => years.is_some() && is_ordered && times.len() > 4 && (is_even || grid.len() - row < 5),
        None => is_ordered && (0..times[0]).any(label_below) && (years.is_some() || is_even && times.len() > 3),
    };
    is_header.then_some(times)
}

/// Whether a row above gives these columns different names, which makes this row data.
fn has_names_above(grid: &Grid, row: usize, times: &[usize]) -> bool {
    (row.saturating_sub(3)..row).any(|above| {
        let cells = || times.iter().map(|&column| grid.text(above, column));
        let is_title = grid.separator.is_spaces() && grid.width(above) != grid.width(row);
        !is_title
            && cells().all(|text| !text.is_empty() && !is_value(text))
            && cells().any(|text| text != grid.text(above, times[0]))
    })
}
