//! A table, a model's names and the user's choices to observations, with an account of what was used.

use super::error::{DataError, Flag, Problem};
use super::note::Remarks;
use super::observations::Observations;
use super::options::{ModelNames, Named, Selection};
use super::series::assembly::Assembly;
use super::series::collect::Collector;
use super::series::filter;
use super::series::labels::Labels;
use super::series::offer::Rows;
use super::series::plan::Planner;
use super::series::request::Request;
use super::table::Table;
use super::time::{Axes, Timeline};

impl Table {
    /// The series for a model with these names, from the selected rows and columns.
    pub fn observe(&self, names: &ModelNames, selection: &Selection) -> Result<Observations, DataError> {
        let is_row_label = |time: &&str| self.find(time).is_none();
        let turned = selection.time.as_deref().filter(is_row_label).and_then(|label| self.with_times_in(label));
        let table = turned.as_ref().unwrap_or(self);
        table.observations(names, selection).map_err(|problem| table.point_elsewhere(problem).in_file(&self.file.name))
    }

    /// How many series the selected rows offer: their columns of numbers, or the species of a long table.
    /// It is 0 if the selection or the times cannot be read, for which [`Self::observe`] gives the reason.
    pub fn series_count(&self, selection: &Selection) -> usize {
        /// As many states as a long table is likely to have species.
        const STATES: usize = 40;
        let names = ModelNames {
            states: vec![Named { name: "\0".into(), aliases: Vec::new() }; STATES],
            ..ModelNames::default()
        };
        let selection = Selection { map: Vec::new(), inputs: Vec::new(), ..selection.clone() };
        let count = || -> Result<usize, Problem> {
            let remarks = &mut Remarks::default();
            let request = Request::new(&names, &selection)?;
            let filtered = filter::apply(self, &selection.filters, remarks)?;
            let axes = Axes::choose(self, &filtered.rows, &request.spoken_for(self), &selection, remarks)?;
            let rows = Rows { table: self, axes: &axes, kept: &filtered.rows, filtered: &filtered.columns };
            Ok(if request.is_by_columns(self) { 1 } else { Planner::new(&rows, &request, None).series_count() })
        };
        count().unwrap_or(0)
    }

    /// A column that is not here may be in another of the file's tables.
    fn point_elsewhere(&self, problem: Problem) -> Problem {
        match &problem {
            Problem::UnknownColumn { name, .. } => self
                .block_with(name)
                .map(|block| Problem::InOtherBlock { name: name.clone(), block })
                .unwrap_or(problem),
            _ => problem,
        }
    }

    fn observations(&self, names: &ModelNames, selection: &Selection) -> Result<Observations, Problem> {
        let mut remarks = self.remarks.clone();
        let request = Request::new(names, selection)?;
        let filtered = filter::apply(self, &selection.filters, &mut remarks)?;
        filtered.rows.iter().try_for_each(|&row| self.check_width(row as usize))?;
        let by = selection
            .by
            .as_deref()
            .filter(|_| !request.is_by_columns(self))
            .map(|by| self.column_named(Flag::By, by))
            .transpose()?;
        // A plate's row of temperatures is no experiment, and must be free to be an input.
        if let Some(column) = by.filter(|&column| {
            self.has_times_across()
                && self.choices(self.columns[column].name(), 3).iter().any(|label| label.contains('°'))
        }) {
            let by_columns =
                self.observations(names, &Selection { by: Some(Selection::COLUMNS.into()), ..selection.clone() })?;
            return Ok(Observations { by: Some(self.columns[column].name().into()), ..by_columns });
        }
        let axes = Axes::choose(self, &filtered.rows, &request.spoken_for(self), selection, &mut remarks)?;
        let is_time = |wanted: &str| self.find(wanted).is_some_and(|column| axes.uses(column));
        let asked = request
            .map
            .iter()
            .map(|(_, wanted)| (Flag::Map, *wanted))
            .chain(selection.by.as_deref().map(|by| (Flag::By, by)));
        if let Some((flag, column)) = asked.into_iter().find(|(_, wanted)| is_time(wanted)) {
            return Err(Problem::IsTime { flag, column: column.into() });
        }
        let rows = Rows { table: self, axes: &axes, kept: &filtered.rows, filtered: &filtered.columns };
        let planner = Planner::new(&rows, &request, by);

        let groups: Vec<usize> = by.into_iter().chain(planner.labels.as_ref().map(|labels| labels.column)).collect();
        let mut timelines: Vec<Timeline> = Vec::new();
        for axis in &axes.all {
            let mut timeline = Timeline::read(self, axis, &filtered.rows, &groups, selection, &mut remarks)?;
            timelines.first().into_iter().for_each(|first| timeline.convert_to(first));
            timelines.push(timeline);
        }
        let plan = planner.plan(&timelines[0].rows, &mut remarks)?;
        let experiments = by.map(|column| Labels::of(self, rows.indices(), column));
        let collector = Collector::new(&rows, &plan, &timelines, experiments.as_ref(), names.states.len())?;
        Assembly {
            table: self,
            request: &request,
            axes: &axes,
            plan: &plan,
            experiments: experiments.as_ref(),
            remarks,
            account: Vec::new(),
        }
        .run(collector, &timelines[0])
    }
}
