//! The offers that no name ties: whether the fit may try them for the states that are left, and what to say of that.

use super::Matching;
use crate::data::error::Problem;
use crate::data::few::Few;
use crate::data::names::{self, Quantity};
use crate::data::note::{Note, Remarks};
use crate::data::parts::Reason;
use crate::data::series::request::Target;

impl Matching<'_> {
    /// With no other offer left, `n` is the state `N` and no sample size; with none at all, a constant is a series.
    pub(super) fn last_resorts(&mut self) {
        if !self.open_offers().is_empty() {
            return;
        }
        if let Some(index) = self
            .offers
            .iter()
            .position(|offer| offer.aside == Some(Reason::Statistic) && names::stem(&offer.name) == "n")
            && self.targets[index].is_none()
        {
            self.targets[index] = self
                .open_states()
                .into_iter()
                .find(|&state| self.request.targets[state].is_called(&self.offers[index].name));
            if self.targets.iter().all(Option::is_none) {
                self.offers[index].aside = None;
                return;
            }
        }
        let has_reason = |reason: &Reason| self.offers.iter().any(|offer| offer.aside == Some(*reason));
        if let Some(reason) = [Reason::Condition, Reason::Constant]
            .into_iter()
            .find(has_reason)
            .filter(|_| self.targets.iter().all(Option::is_none))
        {
            self.offers.iter_mut().filter(|offer| offer.aside == Some(reason)).for_each(|offer| offer.aside = None);
        }
    }

    /// The offers that no name ties, if the fit can try them for the states that are left.
    pub(super) fn settle_open(&mut self, is_mapped: bool, remarks: &mut Remarks) -> Result<Vec<usize>, Problem> {
        let states = self.open_states();
        let mut open = self.open_offers();
        let has_ties = self.targets.iter().any(Option::is_some);
        let has_expression = self.targets.iter().flatten().any(|&target| target >= self.request.state_count());
        if states.is_empty() || has_expression || is_mapped && open.len() > states.len() {
            return Ok(Vec::new());
        }
        if open.len() > states.len() {
            return Err(self.unassigned(&open, &states));
        }
        let conflict =
            |this: &Self, index: usize| this.offers[index].names().find_map(|name| this.conflict(name, states[0]));
        if let Some((index, quantity)) = open
            .iter()
            .find_map(|&index| Some((index, conflict(self, index)?)))
            .filter(|_| !has_ties && open.iter().all(|&index| conflict(self, index).is_some()))
        {
            return Err(self.other_quantity(index, quantity, states[0]));
        }
        for index in open.clone() {
            if conflict(self, index).is_some() {
                self.offers[index].aside = Some(Reason::OtherQuantity);
                open.retain(|other| *other != index);
            }
        }
        let columns: Few<String> = open.iter().map(|&index| self.offers[index].name.clone()).collect();
        let density = self.measures().find(|&measure| self.is_density(measure));
        let measure = density.or_else(|| self.measures().next());
        match (&open[..], measure) {
            (&[index], Some(measure)) if !has_ties => {
                let column = self.offers[index].name.clone();
                let is_count = names::is_amount(&column) && names::stem(&column) != "value";
                self.targets[index] = density.filter(|_| !is_count);
                let (taken, other) = if self.targets[index].is_some() {
                    (Some(measure), states[0])
                } else {
                    ((states.len() == 1).then_some(states[0]), measure)
                };
                remarks.warn(Note::CouldBe {
                    column,
                    taken: taken.map(|taken| self.name(taken)),
                    other: self.name(other),
                });
            }
            _ if has_ties => remarks.warn_of(columns, Note::Untied),
            _ => {}
        }
        Ok(open)
    }

    /// A mistyped label would quietly take its row out of a series.
    pub(super) fn warn_of_stray_labels(&self, remarks: &mut Remarks) {
        let used = self
            .offers
            .iter()
            .zip(&self.targets)
            .filter(|(used, target)| used.members[0].label.is_some() && target.is_some());
        for (used, _) in used.filter(|(used, _)| names::serial(&used.name).is_none()) {
            let key = names::key(&used.name);
            let is_alike = |name: &String| {
                key.chars().count() > 2
                    && (names::key(name).contains(&key) || strsim::osa_distance(&names::key(name), &key) <= 1)
            };
            let alike =
                self.open_offers().into_iter().map(|index| self.offers[index].name.clone()).filter(is_alike).collect();
            remarks.warn_of(alike, |labels| Note::StrayLabels { labels, series: used.name.clone() });
        }
    }

    /// Names the likeliest target for the user to confirm: an expression of that quantity, or one that is mentioned.
    fn other_quantity(&self, index: usize, quantity: Quantity, state: Target) -> Problem {
        let column = self.offers[index].name.clone();
        let targets = &self.request.targets;
        let mentioned =
            |range: std::ops::Range<Target>| range.into_iter().find(|&target| targets[target].is_mentioned_in(&column));
        let expressions = self.request.state_count()..targets.len();
        let expression = expressions.clone().find(|&target| targets[target].is_of(quantity)).or(mentioned(expressions));
        let state = self.name(mentioned(0..self.request.state_count()).unwrap_or(state));
        Problem::OtherQuantity { column, quantity, state, expression: expression.map(|target| self.name(target)) }
    }
}
