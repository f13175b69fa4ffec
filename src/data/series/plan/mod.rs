//! What each column and label is for: a series, an input, a series' errors, or nothing.

mod values;

use super::family;
use super::labels::{self, Labels};
use super::matching::{Matching, Tied};
use super::offer::{self, Member, Offer, Rows, aside_as_label, is_design};
use super::request::{self, Request, Target};
use crate::data::error::{Flag, Problem};
use crate::data::names;
use crate::data::note::{Note, Remarks};
use crate::data::parts::{LeftOut, Reason};
use crate::data::time::Timed;
use crate::text::Choices;

pub struct Plan {
    pub series: Vec<PlannedSeries>,
    pub inputs: Vec<PlannedInput>,
    /// In a long table, what tells its series apart.
    pub labels: Option<Labels>,
    pub left_out: Vec<LeftOut>,
    /// The columns that need not agree among replicates: they have a use, or the user has dismissed them.
    pub accounted: Vec<usize>,
}

pub struct PlannedSeries {
    pub offer: Offer,
    pub target: Option<Target>,
    pub sd: Option<Member>,
}

pub struct PlannedInput {
    pub parameter: String,
    pub member: Member,
    /// Only its name made it an input.
    pub is_by_name: bool,
}

/// The offers that are still to be had.
pub struct Planner<'a> {
    rows: &'a Rows<'a>,
    request: &'a Request<'a>,
    /// The column of the experiments.
    by: Option<usize>,
    columns: Vec<Offer>,
    pub labels: Option<Labels>,
    /// One for each label.
    labelled: Vec<Offer>,
    /// What is left of the user's map once it has chosen the columns of values.
    map: Vec<(Target, &'a str)>,
}

impl<'a> Planner<'a> {
    pub fn new(rows: &'a Rows<'a>, request: &'a Request<'a>, by: Option<usize>) -> Self {
        let table = rows.table;
        let columns = rows.columns();
        let selection = request.selection;
        let asked =
            selection.ignore.iter().chain(selection.inputs.iter().chain(&selection.sd).map(|(_, column)| column));
        let taken: Vec<usize> = asked.filter_map(|wanted| table.find(wanted)).chain(by).collect();
        let labels = labels::naming_series(rows, &columns, request, &taken)
            .map(|column| Labels::of(table, rows.indices(), column));
        let offer = |(index, name): (usize, &String)| Offer::new(name, 0, Some(index), aside_as_label(name));
        let labelled = labels.iter().flat_map(|labels| labels.names.iter().enumerate().map(offer)).collect();
        Self { rows, request, by, columns, labels, labelled, map: request.map.clone() }
    }

    /// How many series there are to choose among.
    pub fn series_count(&self) -> usize {
        let offers = if self.labels.is_some() { &self.labelled } else { &self.columns };
        family::join(self.rows.table, offers.clone(), self.request).iter().filter(|offer| offer.is_open()).count()
    }

    /// `timed` are the rows on the first axis.
    pub fn plan(mut self, timed: &[Timed], remarks: &mut Remarks) -> Result<Plan, Problem> {
        let table = self.rows.table;
        let request = self.request;
        let has_replicates = timed.windows(2).any(|pair| pair[0].t == pair[1].t);
        for offer in &mut self.columns {
            let is_label = Some(offer.column()) == self.by
                || self.labels.as_ref().is_some_and(|labels| labels.column == offer.column());
            if is_label
                || offer.is_open()
                    && has_replicates
                    && !table.has_times_across()
                    && is_design(table, timed, offer.column())
            {
                offer.aside = offer.aside.or(Some(Reason::Identifier));
            }
        }
        let mut accounted: Vec<usize> =
            self.by.into_iter().chain(self.labels.as_ref().map(|labels| labels.column)).collect();
        for wanted in &request.selection.ignore {
            let ignored = self.named(Flag::Ignore, wanted)?;
            ignored.aside = Some(Reason::Ignored);
            accounted
                .extend(ignored.members.iter().filter(|member| member.label.is_none()).map(|member| member.column));
        }
        let mut inputs = self.inputs(remarks)?;
        let mut sds = Vec::new();
        for (name, wanted) in &request.selection.sd {
            let is_mapped = self.is_mapped(wanted);
            let offer = self.named(Flag::Sd, wanted)?;
            // A column of `5 ± 1` holds its own errors.
            let has_errors = offer.members[0].label.is_none() && timed.iter().any(|timed| matches!(table.reading(timed.row, offer.column()), Ok(Some(reading)) if reading.error.is_some()));
            if !is_mapped && !has_errors {
                offer.aside = Some(Reason::Ignored);
            }
            sds.push((name.as_str(), offer.members[0].clone()));
        }

        let values = self.give_labels_their_values(&inputs, remarks)?;
        for member in inputs.iter_mut().map(|input| &mut input.member).chain(sds.iter_mut().map(|(_, member)| member)) {
            member.column = member.label.map_or(member.column, |label| self.labelled[label].column());
        }
        let (offers, others) = self.take_offers(&values);
        let matching = Matching::new(request, offers);
        let matched = if request.is_by_columns(table) {
            matching.tie_all(&self.map, remarks)
        } else {
            matching.tie(&self.map, remarks)
        }?;
        if matched.used.is_empty() {
            return Err(self.nothing_to_fit(&matched.unused, &inputs));
        }
        let series = with_errors(matched.used, &sds, request)?;

        let members = series
            .iter()
            .flat_map(|series| series.offer.members.iter().chain(&series.sd))
            .chain(inputs.iter().map(|input| &input.member));
        let used: Vec<&Member> = members.collect();
        let has_use = |member: &Member| {
            used.contains(&member)
                || member.label.is_none()
                    && (Some(member.column) == self.by
                        || self.rows.filtered.contains(&member.column)
                        || values.contains(&member.column)
                        || self.labels.as_ref().is_some_and(|labels| labels.column == member.column))
        };
        let names_the_series = |offer: &Offer| {
            offer.aside == Some(Reason::Text) && self.rows.distinct(offer.column(), 2) == [&series[0].offer.name]
        };
        let unused = matched
            .unused
            .iter()
            .chain(&others)
            .filter(|offer| !offer.members.iter().any(has_use) && !names_the_series(offer));
        let left_out = unused
            .map(|offer| LeftOut { column: offer.name.clone(), reason: offer.aside.unwrap_or(Reason::Spare) })
            .collect();
        accounted.extend(
            series.iter().flat_map(|series| series.offer.members.iter().chain(&series.sd)).map(|member| member.column),
        );
        Ok(Plan { series, inputs, labels: self.labels, left_out, accounted })
    }

    fn is_mapped(&self, name: &str) -> bool {
        self.request.map.iter().any(|(_, wanted)| names::find(wanted, &[name]).is_some())
    }

    /// The column or label that the user means by `wanted`.
    fn named(&mut self, flag: Flag, wanted: &str) -> Result<&mut Offer, Problem> {
        match (offer::find(wanted, &self.columns), offer::find(wanted, &self.labelled)) {
            (Some(index), _) => Ok(&mut self.columns[index]),
            (None, Some(index)) => Ok(&mut self.labelled[index]),
            (None, None) if self.rows.table.find(wanted).is_some_and(|column| self.rows.axes.uses(column)) => {
                Err(Problem::IsTime { flag, column: wanted.into() })
            }
            (None, None) => {
                let choices =
                    Choices::new(wanted, self.columns.iter().chain(&self.labelled).map(|offer| offer.name.as_str()));
                Err(Problem::UnknownColumn { flag, name: wanted.into(), choices })
            }
        }
    }

    /// Those that the user names, and then the changing columns that have a parameter's name.
    fn inputs(&mut self, remarks: &mut Remarks) -> Result<Vec<PlannedInput>, Problem> {
        let request = self.request;
        let mut inputs = Vec::new();
        for (index, parameter) in request.names.parameters.iter().enumerate() {
            let asked = request.inputs.iter().rfind(|(own, _)| *own == index).map(|(_, wanted)| wanted.to_string());
            let is_it = |offer: &&Offer| {
                parameter.is_parameter_called(&offer.name)
                    && !matches!(offer.aside, Some(Reason::Ignored | Reason::Text | Reason::Empty))
                    && !self.is_mapped(&offer.name)
                    && !request.selection.sd.iter().any(|(_, wanted)| *wanted == offer.name)
                    && (offer.name == parameter.name || !request.names_a_target(&offer.name))
            };
            let by_name = self.columns.iter().chain(&self.labelled).find(is_it).filter(|_| asked.is_none());
            if let Some(offer) = by_name
                .filter(|offer| offer.members[0].label.is_none() && self.rows.distinct(offer.column(), 2).len() < 2)
            {
                remarks.warn(Note::ConstantParameter { column: offer.name.clone(), parameter: parameter.name.clone() });
                continue;
            }
            let is_by_name = asked.is_none();
            if let Some(wanted) = asked.or(by_name.map(|offer| offer.name.clone())) {
                let offer = self.named(Flag::Input, &wanted)?;
                offer.aside = Some(Reason::Ignored);
                inputs.push(PlannedInput {
                    parameter: parameter.name.clone(),
                    member: offer.members[0].clone(),
                    is_by_name,
                });
            }
        }
        Ok(inputs)
    }

    /// The offers to be tied, and the other columns of a long table.
    fn take_offers(&mut self, values: &[usize]) -> (Vec<Offer>, Vec<Offer>) {
        let rows = self.rows;
        let mut columns = std::mem::take(&mut self.columns);
        let (mut offers, others) = if self.labels.is_some() {
            // `new_cases` says what all the labels' values are.
            for label in &mut self.labelled {
                let name = rows.table.columns[label.column()].name();
                label.other_names.extend(names::quantity(name).filter(|_| values.len() > 1).map(|_| name.to_owned()));
            }
            (std::mem::take(&mut self.labelled), columns)
        } else {
            for offer in
                columns.iter_mut().filter(|offer| rows.is_mistyped(offer) && self.request.names_a_target(&offer.name))
            {
                offer.aside = None;
            }
            self.name_by_shared_labels(&mut columns);
            (columns, Vec::new())
        };
        if !self.request.is_by_columns(rows.table) {
            offers = family::join(rows.table, offers, self.request);
        }
        (offers, others)
    }

    /// After `--where species=hare`, the one column of counts is the hare's.
    fn name_by_shared_labels(&self, columns: &mut [Offer]) {
        let table = self.rows.table;
        let mut open = columns.iter_mut().filter(|offer| offer.is_open());
        let (Some(only), None) = (open.next(), open.next()) else { return };
        let labels = (0..table.columns.len())
            .filter(|&column| labels::is_label_column(table, column) && !self.rows.axes.uses(column));
        let shared = labels.map(|column| self.rows.distinct(column, 2)).filter(|labels| labels.len() == 1);
        only.other_names.extend(shared.map(|labels| labels[0].to_owned()));
        if table.has_times_across() && !self.is_mapped(&only.name) && !only.other_names.is_empty() {
            std::mem::swap(&mut only.name, &mut only.other_names[0]);
        }
    }

    /// The best account of why no offer is a series.
    fn nothing_to_fit(&self, unused: &[Offer], inputs: &[PlannedInput]) -> Problem {
        let table = self.rows.table;
        let slip = |offer: &Offer| self.rows.indices().find_map(|row| table.reading(row, offer.column()).err());
        let state = self.request.targets.first().map(|target| target.name.clone()).unwrap_or_default();
        let only_input = inputs
            .iter()
            .find(|input| input.is_by_name)
            .map(|input| Problem::OnlyInput { column: input.member.name.clone(), state: state.clone() });
        let aside = unused.iter().find(|offer| {
            matches!(offer.aside, Some(Reason::Statistic | Reason::Identifier | Reason::OtherTime))
                && Some(offer.column()) != self.by
        });
        let only_aside = aside
            .and_then(|offer| Some(Problem::OnlyAside { column: offer.name.clone(), reason: offer.aside?, state }));
        unused
            .iter()
            .filter(|offer| self.rows.is_mistyped(offer))
            .find_map(slip)
            .or(only_input)
            .or(only_aside)
            .unwrap_or(Problem::NoValues)
    }
}

/// Each series with the column of its errors. Naming the errors of a state also ties a lone open series to it.
fn with_errors(used: Vec<Tied>, sds: &[(&str, Member)], request: &Request) -> Result<Vec<PlannedSeries>, Problem> {
    let mut series: Vec<PlannedSeries> =
        used.into_iter().map(|(offer, target)| PlannedSeries { offer, target, sd: None }).collect();
    for (name, member) in sds {
        let by_column = series.iter().position(|series| series.offer.name == *name);
        let target = request::resolve(Flag::Sd, name, &request.targets);
        let open: Vec<usize> = (0..series.len()).filter(|&index| series[index].target.is_none()).collect();
        let mut own: Vec<usize> = (0..series.len())
            .filter(|&index| target.as_ref().is_ok_and(|target| series[index].target == Some(*target)))
            .collect();
        match (by_column, target, &open[..]) {
            _ if !own.is_empty() => {}
            (Some(index), ..) => own.push(index),
            (None, Ok(target), &[index]) if target < request.state_count() => {
                series[index].target = Some(target);
                own.push(index);
            }
            (None, Ok(_), _) => return Err(Problem::ErrorsWithoutSeries((*name).into())),
            (None, Err(problem), _) => return Err(problem),
        }
        own.into_iter().for_each(|index| series[index].sd = Some(member.clone()));
    }
    Ok(series)
}
