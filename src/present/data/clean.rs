//! The observations in use as one plain table, and the choices that read the same series from it again.

use std::io;

use crate::data::{Censoring, Input, Observations, Point, Selection, Series, Tie};
use crate::present::csv::Csv;
use crate::text::{exact, printable};

/// The experiment's label, the time, each quantity's values and errors, and the inputs.
pub struct CleanTable<'a> {
    data: &'a Observations,
    /// All different, and none a formula.
    header: Vec<String>,
    /// The first series of each quantity.
    quantities: Vec<&'a Series>,
    inputs: Vec<&'a Input>,
    pub selection: Selection,
}

/// Whether two series, of any experiments, are of one quantity.
fn are_alike(one: &Series, other: &Series) -> bool {
    one.tie() == other.tie() && (one.tie() != Tie::Open || one.column == other.column)
}

impl<'a> CleanTable<'a> {
    pub fn new(data: &'a Observations, states: &[String]) -> Self {
        let mut table = Self {
            data,
            header: Vec::new(),
            quantities: Vec::new(),
            inputs: Vec::new(),
            selection: Selection::default(),
        };
        let is_by_columns = data.by.as_deref() == Some(Selection::COLUMNS);
        table.selection.by =
            data.by.as_deref().map(|by| table.add_column(if is_by_columns { "experiment" } else { by }, "by "));
        // Dates have become numbers, whose unit only the column's name can tell.
        let time = data.time_unit.as_deref().filter(|_| data.time_origin.is_some()).unwrap_or(&data.time_column);
        table.selection.time = Some(table.add_column(time, "t "));
        for series in &data.series {
            if table.quantities.iter().any(|known| are_alike(known, series)) {
                continue;
            }
            table.quantities.push(series);
            let name = series.expression.as_ref().or(series.state.map(|state| &states[state]));
            let column = table.add_column(name.filter(|_| is_by_columns).unwrap_or(&series.column), "series ");
            table.selection.map.extend(name.map(|name| (name.clone(), column.clone())));
            if series.sd_column.is_some() {
                let errors = table.add_column(&format!("{column} sd"), "");
                table.selection.sd.push((name.cloned().unwrap_or(column), errors));
            }
        }
        for input in data.inputs.iter().filter(|input| input.experiment == data.inputs[0].experiment) {
            table.inputs.push(input);
            let column = table.add_column(&input.column, "input ");
            table.selection.inputs.push((input.parameter.clone(), column));
        }
        table
    }

    /// `prefix` goes before a name that could pass for a number, a formula or a comment.
    fn add_column(&mut self, given: &str, prefix: &str) -> String {
        let mut name = printable(given).trim().to_owned();
        if name.is_empty() || name.starts_with(['=', '+', '-', '@', '#']) || name.parse::<f64>().is_ok() {
            name.insert_str(0, prefix);
        }
        while self.header.iter().any(|taken| taken.to_lowercase() == name.trim().to_lowercase()) {
            name = format!("{} {}", name.trim(), self.header.len());
        }
        self.header.push(name.trim().into());
        name.trim().into()
    }

    /// A row for each time, and more for its replicates.
    pub fn write(&self, csv: &mut Csv) -> io::Result<()> {
        csv.words(&self.header)?.end_row()?;
        for (index, experiment) in self.data.split().iter().enumerate() {
            let series = self.quantities.iter().map(|quantity| {
                experiment.series.iter().find(|series| are_alike(quantity, series)).map(|series| &series.points)
            });
            let inputs = self.inputs.iter().map(|first| {
                experiment.inputs.iter().find(|input| input.parameter == first.parameter).map(|input| &input.points)
            });
            let mut waiting: Vec<_> =
                series.chain(inputs).map(|points| points.into_iter().flatten().peekable()).collect();
            while let Some(time) = waiting.iter_mut().filter_map(|points| Some(points.peek()?.t)).reduce(f64::min) {
                csv.words(self.data.experiments.get(index))?.numbers([time])?;
                for (column, points) in waiting.iter_mut().enumerate() {
                    let has_errors = self.quantities.get(column).is_some_and(|series| series.sd_column.is_some());
                    write_point(csv, points.next_if(|point| point.t == time), has_errors)?;
                }
                csv.end_row()?;
            }
        }
        Ok(())
    }
}

fn write_point(csv: &mut Csv, point: Option<&Point>, has_errors: bool) -> io::Result<()> {
    match point.map(|point| (point.censoring, point.value)) {
        Some((Censoring::Below, limit)) => csv.words([format!("<{}", exact(limit))])?,
        Some((Censoring::Above, limit)) => csv.words([format!(">{}", exact(limit))])?,
        other => csv.numbers([other.map_or(f64::NAN, |(_, value)| value)])?,
    };
    csv.numbers(has_errors.then(|| point.map_or(f64::NAN, |point| point.sd))).map(drop)
}
