//! Which offer is which state or named expression: as the user says, by name, by alias, or left open for the fit to try.
//!
//! Weaker evidence than the name itself never ties an offer whose name says that it is another quantity, such as new
//! cases for the number infected. If nothing else is left to fit, that is an error which says what to type.

use super::offer::{self, Offer};
use super::request::{Likeness, Request, Target};
use crate::data::error::{Flag, Problem};
use crate::data::few::Few;
use crate::data::names::{self, Quantity};
use crate::data::note::{Note, Remarks};
use crate::data::options::Selection;
use crate::data::parts::Reason;
use crate::text::Choices;

/// An offer that is used, with its target if that is known.
pub type Tied = (Offer, Option<Target>);

pub struct Matching<'a> {
    request: &'a Request<'a>,
    offers: Vec<Offer>,
    targets: Vec<Option<Target>>,
}

/// What comes of the offers.
pub struct Matched {
    /// By target, with the open ones last.
    pub used: Vec<Tied>,
    /// Each with its reason.
    pub unused: Vec<Offer>,
}

impl<'a> Matching<'a> {
    pub fn new(request: &'a Request<'a>, offers: Vec<Offer>) -> Self {
        Self { request, targets: vec![None; offers.len()], offers }
    }

    /// One series at most for each target.
    pub fn tie(mut self, map: &[(Target, &str)], remarks: &mut Remarks) -> Result<Matched, Problem> {
        self.by_map(map)?;
        for likeness in Likeness::ALL {
            self.by(|this, offer, target| this.is_like(offer, &offer.name, likeness, target))?;
        }
        self.by(|this, offer, target| {
            offer
                .other_names
                .iter()
                .any(|name| Likeness::ALL.iter().any(|&likeness| this.is_like(offer, name, likeness, target)))
        })?;
        self.by(Self::is_same_quantity)?;
        if self.open_offers().len() <= self.open_states().len()
            || self.offers.iter().any(|offer| offer.members[0].label.is_some())
        {
            self.by_mention();
        }
        self.last_resorts();
        let open = self.settle_open(!map.is_empty(), remarks)?;
        self.warn_of_stray_labels(remarks);
        Ok(self.finish(&open))
    }

    /// Every open offer for one target, as the wells of a plate are.
    pub fn tie_all(mut self, map: &[(Target, &str)], remarks: &mut Remarks) -> Result<Matched, Problem> {
        let request = self.request;
        let (general, particular): (Vec<_>, Vec<_>) = map.iter().copied().partition(|(_, wanted)| {
            [Selection::COLUMNS, "*"].contains(wanted) && offer::find(wanted, &self.offers).is_none()
        });
        for offer in &mut self.offers {
            match offer.aside {
                None if names::is_summary(&offer.name) => offer.aside = Some(Reason::Summary),
                // A well in which nothing grew is an experiment all the same.
                Some(Reason::Constant) if names::serial(&offer.name).is_some() || offer.name.parse::<u32>().is_ok() => {
                    offer.aside = None
                }
                _ => {}
            }
        }
        for &(target, wanted) in &particular {
            let index = self.find(wanted)?;
            self.targets[index] = Some(target);
        }
        let measures: Vec<Target> =
            self.measures().filter(|&measure| !request.targets[measure].is_of(Quantity::Rate)).collect();
        let density = measures.iter().copied().find(|&measure| self.is_density(measure));
        let sole_state = (request.state_count() == 1).then_some(0);
        let asked = general.first().or(particular.first()).map(|(target, _)| *target);
        let target = asked.or(density).or(measures.first().copied().filter(|_| measures.len() == 1)).or(sole_state);
        let target = target.ok_or_else(|| {
            Problem::ColumnsForWhat(request.targets.iter().map(|target| target.name.clone()).collect())
        })?;
        if asked.is_none() && density.is_none() && !measures.is_empty() && sole_state.is_some() {
            let other = if Some(target) == sole_state { measures[0] } else { 0 };
            remarks.warn(Note::CouldBe {
                column: Selection::COLUMNS.into(),
                taken: Some(self.name(target)),
                other: self.name(other),
            });
        }
        for index in self.open_offers() {
            self.targets[index] = Some(target);
        }
        Ok(self.finish(&[]))
    }

    fn name(&self, target: Target) -> String {
        self.request.targets[target].name.clone()
    }

    fn is_open(&self, target: Target) -> bool {
        !self.targets.contains(&Some(target))
    }

    fn open_states(&self) -> Vec<Target> {
        (0..self.request.state_count()).filter(|&state| self.is_open(state)).collect()
    }

    fn open_offers(&self) -> Vec<usize> {
        (0..self.offers.len()).filter(|&index| self.targets[index].is_none() && self.offers[index].is_open()).collect()
    }

    fn measures(&self) -> impl Iterator<Item = Target> {
        (0..self.request.targets.len())
            .filter(|&target| self.request.names.measures.contains(&self.request.targets[target].name))
    }

    fn is_density(&self, target: Target) -> bool {
        self.request.targets[target].all().any(names::is_optical_density)
    }

    fn find(&self, wanted: &str) -> Result<usize, Problem> {
        let choices = || {
            Choices::new(
                wanted,
                self.offers.iter().filter(|offer| offer.aside != Some(Reason::Text)).map(|offer| offer.name.as_str()),
            )
        };
        offer::find(wanted, &self.offers).ok_or_else(|| Problem::UnknownColumn {
            flag: Flag::Map,
            name: wanted.into(),
            choices: choices(),
        })
    }

    /// Several columns for one target are its replicates.
    fn by_map(&mut self, map: &[(Target, &str)]) -> Result<(), Problem> {
        for &(target, wanted) in map {
            let index = self.find(wanted)?;
            if self.targets[index].replace(target).is_some_and(|other| other != target) {
                return Err(Problem::MappedTwice(wanted.into()));
            }
        }
        let mut index = 0;
        while index < self.offers.len() {
            match self.targets[..index].iter().position(|earlier| earlier.is_some() && *earlier == self.targets[index])
            {
                Some(first) => {
                    let Offer { name, members, .. } = self.offers.remove(index);
                    self.targets.remove(index);
                    self.offers[first].name += &format!(", {name}");
                    self.offers[first].members.extend(members);
                }
                None => index += 1,
            }
        }
        Ok(())
    }

    /// The quantity that `name` says it is, if `target` is not known to be that. A lone state may be a running total.
    fn conflict(&self, name: &str, target: Target) -> Option<Quantity> {
        let is_whole = |quantity: &Quantity| {
            self.request.state_count() == 1 && target == 0 && matches!(quantity, Quantity::Cumulative | Quantity::Sum)
        };
        names::quantity(name).filter(|quantity| !self.request.targets[target].is_of(*quantity) && !is_whole(quantity))
    }

    fn is_like(&self, offer: &Offer, name: &str, likeness: Likeness, target: Target) -> bool {
        let known = self.request.targets[target];
        match offer.aside {
            Some(Reason::Ignored | Reason::Text) => false,
            Some(Reason::Statistic) => likeness.holds(name, known) && known.all().any(|known| known == name),
            _ => likeness.holds(name, known) && self.conflict(&offer.name, target).is_none(),
        }
    }

    /// `daily cases` for `new_cases`, and `A600` for `od`; but not `new deaths` for `new_cases`.
    fn is_same_quantity(&self, offer: &Offer, target: Target) -> bool {
        let known = self.request.targets[target];
        let is_about = |word: &String| known.all().any(|name| names::words(name).contains(word));
        let is_alike = names::quantity(&offer.name)
            .is_some_and(|quantity| known.is_of(quantity) && names::subject(&offer.name).iter().all(is_about));
        offer.is_open() && (is_alike || names::is_optical_density(&offer.name) && self.is_density(target))
    }

    /// Ties what `is_like` pairs. Two offers for a target, or two targets for an offer, are for the user to settle.
    fn by(&mut self, is_like: impl Fn(&Self, &Offer, Target) -> bool) -> Result<(), Problem> {
        for target in 0..self.request.targets.len() {
            let is_it = |&index: &usize| self.targets[index].is_none() && is_like(self, &self.offers[index], target);
            let mut found: Vec<usize> = (0..self.offers.len()).filter(|_| self.is_open(target)).filter(is_it).collect();
            if found.iter().any(|&index| self.offers[index].is_open()) {
                found.retain(|&index| self.offers[index].is_open());
            }
            let &[index] = &found[..] else {
                if found.is_empty() {
                    continue;
                }
                return Err(self.unassigned(&found, &[target]));
            };
            let offer = &self.offers[index];
            let alike: Vec<String> = (target..self.request.targets.len())
                .filter(|&other| self.is_open(other) && is_like(self, offer, other))
                .map(|other| self.name(other))
                .collect();
            if alike.len() > 1 {
                return Err(Problem::AmbiguousName { column: offer.name.clone(), targets: alike });
            }
            self.targets[index] = Some(target);
        }
        Ok(())
    }

    /// A mention is weak evidence, so it counts only where it is the sole one both ways.
    fn by_mention(&mut self) {
        let all = 0..self.request.targets.len();
        for target in all.clone() {
            let mentions = |index: usize, target: Target| {
                self.offers[index].names().any(|name| self.request.targets[target].is_mentioned_in(name))
            };
            let found: Vec<usize> = self
                .open_offers()
                .into_iter()
                .filter(|&index| self.is_open(target) && mentions(index, target))
                .collect();
            if let [index] = found[..]
                && all.clone().all(|other| other == target || !mentions(index, other))
                && self.conflict(&self.offers[index].name, target).is_none()
            {
                self.targets[index] = Some(target);
            }
        }
    }

    /// With no other offer left, `n` is the state `N` and no sample size; with none at all, a constant is a series.
    fn last_resorts(&mut self) {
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
    fn settle_open(&mut self, is_mapped: bool, remarks: &mut Remarks) -> Result<Vec<usize>, Problem> {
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
    fn warn_of_stray_labels(&self, remarks: &mut Remarks) {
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

    fn unassigned(&self, offers: &[usize], targets: &[Target]) -> Problem {
        Problem::Unassigned {
            columns: offers.iter().map(|&index| self.offers[index].name.clone()).collect(),
            targets: targets.iter().map(|&target| self.name(target)).collect(),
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

    fn finish(self, open: &[usize]) -> Matched {
        let mut matched = Matched { used: Vec::new(), unused: Vec::new() };
        for (index, (offer, target)) in self.offers.into_iter().zip(self.targets).enumerate() {
            if target.is_some() || open.contains(&index) {
                matched.used.push((offer, target));
            } else {
                matched.unused.push(Offer { aside: offer.aside.or(Some(Reason::Spare)), ..offer });
            }
        }
        if !matched.used.is_empty() && self.request.selection.by.as_deref() != Some(Selection::COLUMNS) {
            matched.used.sort_by_key(|(_, target)| target.unwrap_or(Target::MAX));
        }
        matched
    }
}
