//! Which offer is which state or named expression: as the user says, by name, by alias, or left open for the fit to try.
//!
//! Weaker evidence than the name itself never ties an offer whose name says that it is another quantity, such as new
//! cases for the number infected. If nothing else is left to fit, that is an error which says what to type.

mod open;

use super::offer::{self, Offer};
use super::request::{Likeness, Request, Target};
use crate::data::error::{Flag, Problem};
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

    fn unassigned(&self, offers: &[usize], targets: &[Target]) -> Problem {
        Problem::Unassigned {
            columns: offers.iter().map(|&index| self.offers[index].name.clone()).collect(),
            targets: targets.iter().map(|&target| self.name(target)).collect(),
        }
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
