//! When a state of rest is asymptotically stable.
//!
//! A [`Criterion`] turns each factor of the characteristic polynomial into quantities that must be positive. Where
//! one of them is always zero the linear part does not decide, and two arguments can still rule stability out: a
//! flow that keeps volumes, and growth along an axis.

use super::algebra::{Algebra, Exhausted, Fraction, Limited, Meaning, Polynomial, Values};
use super::conditions::{Conditions, Requirement};
use super::criterion::Criterion;
use super::faces::{RestState, all_substituted, zeros};
use super::linearization::{Linearization, Quantity, SUBSTITUTION_ALLOWANCE, per_head};
use super::logic::Logic;
use super::rates::Rates;
use super::term::Slot;
use super::{Stable, Undecided};

pub struct StabilityTest<'a> {
    pub logic: &'a Logic<'a>,
    pub rates: &'a Rates,
    pub criterion: Criterion,
}

impl StabilityTest<'_> {
    /// `neutral` zero eigenvalues are left out: those along a family, or across the levels of a total. Coefficients
    /// are numbered through all the factors.
    pub fn apply(
        &self,
        rest: &RestState,
        linear: Option<&Linearization>,
        neutral: usize,
    ) -> Limited<Stable<Conditions>> {
        let Some(linear) = linear else { return self.beyond_linear(rest, neutral, Undecided::NotSmooth) };
        let algebra = self.logic.algebra;
        let mut requirements = Vec::new();
        let mut first_coefficient = 0;
        for factor in &linear.factors {
            requirements.extend(self.requirements(factor, first_coefficient)?);
            first_coefficient += factor.len();
        }
        let zero_roots = linear.factors.iter().filter(|factor| factor.len() == 1 && factor[0].is_zero()).count();
        let vanishing = requirements.extract_if(.., |requirement| requirement.quantity.is_zero()).count();
        if let Ok(balance) = algebra.budget.within(SUBSTITUTION_ALLOWANCE, || self.balance(rest)) {
            let is_positive = |value: &Fraction| {
                let balanced = algebra.budget.within(SUBSTITUTION_ALLOWANCE, || algebra.substituted(value, &balance));
                balanced.is_ok_and(|value| value.is_some_and(|value| algebra.is_plainly_negative(&-&value)))
            };
            requirements.retain(|requirement| !is_positive(&requirement.quantity.in_states.whole));
        }
        Ok(match Conditions::new(self.logic, &rest.exists, &requirements)? {
            None => Stable::Never,
            Some(_) if linear.lacks_a_block => Stable::Unknown(Undecided::ManyStates),
            Some(conditions) if vanishing == neutral && zero_roots == neutral => Stable::If(conditions),
            Some(_) => self.beyond_linear(rest, neutral, Undecided::NotHyperbolic)?,
        })
    }

    /// The equations of rest solved for parameters in place of states, where that leaves no minus. The coordinates
    /// are then as free as the other parameters, and many a quantity turns into a sum of positive terms.
    fn balance(&self, rest: &RestState) -> Limited<Values> {
        let algebra = self.logic.algebra;
        let mut values = rest.zeros();
        let is_symbol = |variable| matches!(algebra.meaning(variable), Meaning::Symbol(_));
        for rate in &self.rates.rates {
            let Some(rate) = algebra.substituted(&rate.whole, &values)? else { continue };
            let open: Vec<&Polynomial> = rate.above().filter(|factor| algebra.plain_sign(factor).is_none()).collect();
            let [equation] = open[..] else { continue };
            for parameter in equation.variables().filter(|variable| !algebra.is_state(*variable)) {
                if equation.variables().all(is_symbol)
                    && let [offset, slope] = &equation.coefficients(parameter)[..]
                    && let Some(negated) = algebra.factored(offset)?.over(&algebra.factored(slope)?)
                    && algebra.is_plainly_negative(&negated)
                {
                    let step = Values::from([(parameter, -&negated)]);
                    for value in values.values_mut() {
                        *value = algebra.substituted(value, &step)?.ok_or(Exhausted)?;
                    }
                    values.extend(step);
                    break;
                }
            }
        }
        Ok(values)
    }

    fn requirements(&self, factor: &[Quantity], first_coefficient: usize) -> Limited<Vec<Requirement>> {
        let algebra = self.logic.algebra;
        let apply = |coefficients: Option<Vec<Fraction>>| {
            algebra
                .budget
                .within(SUBSTITUTION_ALLOWANCE, || (self.criterion)(algebra, &coefficients.ok_or(Exhausted)?))
                .ok()
        };
        let name = |index| algebra.variable(Meaning::Symbol(Slot::Coefficient(first_coefficient + index)), false);
        let names = (0..factor.len()).map(|index| name(index).ok().map(Fraction::variable));
        let in_coefficients = if factor.len() > 2 { apply(names.collect()) } else { None };
        let in_parameters = apply(factor.iter().map(|coefficient| coefficient.in_parameters.clone()).collect());
        let in_states = apply(factor.iter().map(|coefficient| Some(coefficient.in_states.whole.clone())).collect());
        let in_states = in_states.or_else(|| in_coefficients.clone()).ok_or(Exhausted)?;
        let requirement = |(index, in_states): (usize, Fraction)| {
            let coefficient = factor.iter().find(|coefficient| coefficient.in_states.whole == in_states);
            let in_parameters = match &in_parameters {
                Some(values) => Some(values[index].clone()),
                None => coefficient.and_then(|coefficient| coefficient.in_parameters.clone()),
            };
            let quantity = match in_parameters {
                Some(zero) if zero.is_zero() => Quantity::known(zero),
                _ => Quantity {
                    in_states: coefficient.map_or_else(|| in_states.into(), |own| own.in_states.clone()),
                    in_parameters,
                },
            };
            Requirement { quantity, in_coefficients: in_coefficients.as_ref().map(|named| named[index].clone()) }
        };
        Ok(in_states.into_iter().enumerate().map(requirement).collect())
    }

    fn beyond_linear(&self, rest: &RestState, neutral: usize, doubt: Undecided) -> Limited<Stable<Conditions>> {
        Ok(match neutral {
            0 if self.grows_along_an_axis(rest)? => Stable::Never,
            0 if self.keeps_volumes(rest)? => Stable::Conservative,
            _ => Stable::Unknown(doubt),
        })
    }

    /// The rates on a face, if no run leaves it.
    fn on_invariant_face(&self, zeros: &Values) -> Limited<Option<Vec<Fraction>>> {
        let on_face = all_substituted(self.logic.algebra, &self.rates.wholes(), zeros)?;
        Ok(on_face.filter(|rates| zeros.keys().all(|absent| rates[*absent].is_zero())))
    }

    /// By Liouville's theorem nothing attracts on a face where the divergence is zero, be it in the states, in their
    /// logarithms, or in the coordinates that make each rate free of its own state.
    fn keeps_volumes(&self, rest: &RestState) -> Limited<bool> {
        let algebra = self.logic.algebra;
        let present = rest.present();
        let diagonal: Vec<Fraction> =
            present.iter().map(|state| self.rates.jacobian[*state][*state].whole.clone()).collect();
        let Some(rates) = self.on_invariant_face(&rest.zeros())?.filter(|_| !present.is_empty()) else {
            return Ok(false);
        };
        let is_separable = |state: &usize| {
            let own = rates[*state].part(|factor, _| algebra.states_in(factor.variables()) >> state & 1 == 1);
            let is_nonzero =
                algebra.substituted(&own, &rest.values).is_ok_and(|value| value.is_some_and(|value| !value.is_zero()));
            algebra.states_in(own.variables()) & !(1 << state) == 0 && is_nonzero
        };
        if present.iter().all(is_separable) {
            return Ok(true);
        }
        let Some(diagonal) = all_substituted(algebra, &diagonal, &rest.zeros())? else { return Ok(false) };
        let divergence = algebra.sum(diagonal)?;
        let mut in_logarithms = vec![-&divergence];
        for state in present {
            in_logarithms.extend(per_head(algebra, self.rates, rest, state)?);
        }
        Ok(divergence.is_zero() || algebra.sum(in_logarithms)?.is_zero())
    }

    /// Whether it is the origin, and some state that is alone grows however small it is.
    fn grows_along_an_axis(&self, rest: &RestState) -> Limited<bool> {
        for state in (0..self.rates.len()).filter(|_| rest.present().is_empty()) {
            if let Some(rates) = self.on_invariant_face(&zeros(self.rates.len(), &[state]))?
                && let Some(sign) = sign_near_zero(self.logic.algebra, &rates[state], state)?
                && self.logic.implies(&rest.exists, &self.logic.positive(&sign)?)
            {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// Something that has the sign of `rate` for small positive values of `state`.
fn sign_near_zero(algebra: &Algebra, rate: &Fraction, state: usize) -> Limited<Option<Fraction>> {
    let own = Polynomial::variable(state);
    let mut sign = Fraction::number(rate.coefficient.clone());
    for factor in rate.odd_factors().filter(|factor| algebra.plain_sign(factor).is_none()) {
        let mut limit = Fraction::factor(factor.clone(), 1);
        for variable in factor.variables() {
            if let Meaning::Ln(argument) = algebra.meaning(variable)
                && argument.exponent(&own) != 0
                && let [_, slope] = &factor.coefficients(variable)[..]
            {
                // The logarithm outgrows the other terms.
                limit = &algebra.factored(slope)? * &Fraction::whole(-argument.exponent(&own));
            }
        }
        let Some(limit) = algebra.substituted(&limit, &Values::from([(state, Fraction::whole(0))]))? else {
            return Ok(None);
        };
        sign = &sign * &limit;
    }
    Ok(Some(sign))
}
