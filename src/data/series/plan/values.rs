//! In a long table, which column holds each label's values.

use super::{PlannedInput, Planner};
use crate::data::error::Problem;
use crate::data::names;
use crate::data::note::{Note, Remarks};
use crate::data::parts::Reason;
use crate::data::series::labels;
use crate::data::series::offer::{self, Offer};
use crate::data::series::request::Target;

impl Planner<'_> {
    /// Gives each label of a long table its column of values, and returns those columns. Entries of the map that name
    /// one are used up.
    pub(super) fn give_labels_their_values(
        &mut self,
        inputs: &[PlannedInput],
        remarks: &mut Remarks,
    ) -> Result<Vec<usize>, Problem> {
        let Some(labels) = &self.labels else { return Ok(Vec::new()) };
        let table = self.rows.table;
        let column_of =
            |wanted: &str| offer::find(wanted, &self.columns).filter(|_| offer::find(wanted, &self.labelled).is_none());
        let mapped: Vec<(Target, usize)> = self
            .map
            .iter()
            .filter_map(|&(target, wanted)| Some((target, self.columns[column_of(wanted)?].column())))
            .collect();
        self.map.retain(|(_, wanted)| column_of(wanted).is_none());
        let own = labels::own_columns(self.rows, &self.columns, labels);
        let asked_for = |label: &Offer| {
            let is_its = |target: Target| {
                self.map.iter().any(|&(own, wanted)| own == target && names::find(wanted, &[&label.name]).is_some())
                    || self.request.targets[target].is_called(&label.name)
            };
            mapped.iter().find(|(target, _)| is_its(*target)).map(|(_, column)| *column)
        };
        let is_varied = own.iter().flatten().any(|column| Some(column) != own.iter().flatten().next());
        let shared = match mapped.first() {
            Some(&(_, column)) => column,
            None if is_varied && own.iter().all(Option::is_some) => own[0].unwrap_or_default(),
            None => self.column_of_values(inputs, remarks)?,
        };
        let chosen: Vec<usize> = self
            .labelled
            .iter()
            .zip(&own)
            .map(|(label, own)| asked_for(label).or(own.filter(|_| is_varied)).unwrap_or(shared))
            .collect();
        self.labelled.iter_mut().zip(&chosen).for_each(|(label, &column)| label.members[0].column = column);
        let values: indexmap::IndexSet<usize> = chosen.into_iter().collect();
        if !table.has_times_across() {
            let names = values.iter().map(|&column| table.columns[column].name().to_owned()).collect();
            remarks.note(Note::Long { labels: table.columns[labels.column].name().into(), values: names });
        }
        Ok(values.into_iter().collect())
    }

    fn column_of_values(&self, inputs: &[PlannedInput], remarks: &mut Remarks) -> Result<usize, Problem> {
        let open: Vec<&Offer> = self.columns.iter().filter(|offer| offer.is_open()).collect();
        let amounts = |offers: &[&'_ Offer]| {
            offers
                .iter()
                .filter(|offer| names::is_amount(&offer.name))
                .map(|offer| (offer.name.clone(), offer.column()))
                .collect::<Vec<_>>()
        };
        let sizes: Vec<&Offer> = self
            .columns
            .iter()
            .filter(|offer| matches!(offer.aside, Some(Reason::Statistic | Reason::Constant)))
            .collect();
        match (&open[..], &amounts(&open)[..]) {
            ([], _) => amounts(&sizes)
                .first()
                .map(|(_, column)| *column)
                .ok_or_else(|| self.nothing_to_fit(&self.columns, inputs)),
            ([only], _) => Ok(only.column()),
            (_, [(name, column)]) => {
                remarks.warn(Note::GuessedValues(name.clone()));
                Ok(*column)
            }
            _ => Err(Problem::WhichValues {
                columns: open.iter().map(|offer| offer.name.clone()).collect(),
                target: self.request.targets.first().map(|target| target.name.clone()).unwrap_or_default(),
            }),
        }
    }
}
