//! The order of factors in a product and of terms in a sum, and which way a difference faces.

use num_traits::Signed;

use super::Writer;
use crate::symbolic::algebra::{Meaning, Monomial, Polynomial, Variable};
use crate::symbolic::term::Slot;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Place {
    Parameter,
    CapitalParameter,
    State,
    Sum,
    Function,
}

impl Writer<'_> {
    /// Whether a factor is written as it is, or negated.
    pub(super) fn is_upright(&self, factor: &Polynomial) -> bool {
        match self.witness {
            _ if factor.terms().iter().all(|term| term.1.is_positive()) => true,
            Some(sample) if self.algebra.states_in(factor.variables()) == 0 => {
                self.logic.samples.is_positive_at(factor, sample)
            }
            _ => self.ordered(factor)[0].1.is_positive(),
        }
    }

    /// Parameters stand first in a product, then states, sums and functions.
    pub(super) fn place(&self, factor: &Polynomial) -> (Place, usize) {
        let last = factor.variables().map(|variable| self.variable_place(variable)).max();
        match last {
            Some(place) if factor.len() == 1 || place.0 == Place::Function => place,
            _ => (Place::Sum, factor.size()),
        }
    }

    fn variable_place(&self, variable: Variable) -> (Place, usize) {
        match self.algebra.meaning(variable) {
            Meaning::Symbol(Slot::Parameter(index)) if self.names.parameters[index].starts_with(char::is_uppercase) => {
                (Place::CapitalParameter, index)
            }
            Meaning::Symbol(Slot::Parameter(index)) => (Place::Parameter, index),
            Meaning::Symbol(_) => (Place::State, variable),
            _ => (Place::Function, variable),
        }
    }

    /// The terms of a sum in the order of reading: those with fewer states first, and of those the simpler.
    pub(super) fn ordered<'p>(&self, sum: &'p Polynomial) -> Vec<&'p (Monomial, num_bigint::BigInt)> {
        let mut terms: Vec<_> = sum.terms().iter().collect();
        terms.sort_by_cached_key(|(monomial, _)| self.reading_order(monomial));
        terms
    }

    pub(super) fn reading_order(&self, monomial: &Monomial) -> (usize, usize, Vec<(Place, usize)>) {
        let mut places: Vec<_> = monomial.powers().map(|(variable, _)| self.variable_place(variable)).collect();
        places.sort_unstable();
        let varying = places.iter().filter(|(place, _)| *place >= Place::State).count();
        let states_first = places.iter().filter(|place| place.0 >= Place::State).chain(&places).copied().collect();
        (varying, monomial.degree(), states_first)
    }
}
