//! Quantities that must all be positive, to the conditions that are shown.
//!
//! They are given in the parameters where that is short. A long one is given in the coordinates of its equilibrium,
//! and one that is long there too in named coefficients.

use super::Condition;
use super::algebra::{Fraction, Limited};
use super::linearization::Quantity;
use super::logic::{Clause, Logic, Proposition};
use super::rates::Termwise;
use super::writing::{Writer, cost};

/// A condition of more symbols gives way to one in the coordinates, if that is much shorter.
const LONG: usize = 16;
/// A condition of more symbols, even in the coordinates, gives way to named coefficients.
const TOO_LONG: usize = 60;
/// Nothing is proved about a quantity of more symbols.
const LONGEST_REASONED: usize = 3000;

pub struct Requirement {
    pub quantity: Quantity,
    /// The same in the names of a characteristic polynomial's coefficients.
    pub in_coefficients: Option<Fraction>,
}

impl From<Quantity> for Requirement {
    fn from(quantity: Quantity) -> Self {
        Self { quantity, in_coefficients: None }
    }
}

pub struct Conditions {
    /// These, and the next, must all hold.
    clauses: Vec<Clause>,
    /// Each has the same sign whole and term by term, though not the same size.
    long: Vec<Termwise>,
    /// Where they can hold, as far as the parameters tell.
    pub region: Proposition,
}

impl Conditions {
    /// None if they never hold together, given `context`.
    pub fn new(logic: &Logic, context: &Proposition, requirements: &[Requirement]) -> Limited<Option<Self>> {
        let algebra = logic.algebra;
        let mut open = Vec::new();
        for requirement in requirements {
            let in_states = logic.positive(&requirement.quantity.in_states.whole)?;
            if in_states == Proposition::Constant(false) {
                return Ok(None);
            }
            if in_states != Proposition::Constant(true) {
                let reasoned =
                    requirement.quantity.in_parameters.as_ref().filter(|value| value.size() <= LONGEST_REASONED);
                open.push((requirement, reasoned.filter(|value| logic.can_judge(value))));
            }
        }
        let values: Vec<Fraction> = open.iter().filter_map(|(_, value)| value.cloned()).collect();
        let region = context.and(&logic.all_positive(&values)?);
        let Some(clauses) = logic.simplify(context, &values)? else { return Ok(None) };
        if values.len() == open.len() && clauses.iter().all(|clause| logic.longest_inequality(clause) <= LONG) {
            return Ok(Some(Self { clauses, long: Vec::new(), region }));
        }

        let mut short = Vec::new();
        let mut long = Vec::new();
        for (requirement, value) in open {
            let size =
                |value: &Fraction| logic.without_known_signs(context, value).map(|rest| algebra.written_size(&rest));
            let other_size = size(&requirement.quantity.in_states.whole)?.min(termwise_size(requirement));
            let limit = if requirement.in_coefficients.is_some() { TOO_LONG } else { usize::MAX };
            match value {
                Some(value) if size(value)? <= (2 * other_size).clamp(LONG, limit) => short.push(value.clone()),
                _ => long.push((requirement, value)),
            }
        }
        let Some(clauses) = logic.simplify(context, &short)? else { return Ok(None) };
        let known = context.and(&logic.all_positive(&short)?);
        let mut kept = Vec::new();
        for (requirement, value) in long {
            let whole = logic.without_known_signs(&known, &requirement.quantity.in_states.whole)?;
            let is_implied = value.map_or(Ok(false), |value| Ok(logic.implies(&known, &logic.positive(value)?)))?;
            if !is_implied && !whole.is_one() {
                kept.push((requirement, whole));
            }
        }
        let size = |(requirement, whole): &(&Requirement, Fraction)| {
            algebra.written_size(whole).min(termwise_size(requirement))
        };
        let needs_names = kept.iter().any(|long| size(long) > TOO_LONG);
        let shown = |(requirement, whole): (&Requirement, Fraction)| match &requirement.in_coefficients {
            Some(named) if needs_names => named.clone().into(),
            _ => Termwise { whole, terms: requirement.quantity.in_states.terms.clone() },
        };
        Ok(Some(Self { clauses, long: kept.into_iter().map(shown).collect(), region }))
    }

    /// `context` is what they were simplified with.
    pub fn written(&self, writer: &Writer, context: &Proposition) -> Vec<Condition> {
        let clause = |clause: &Clause| {
            let mut cases: Vec<Vec<Fraction>> = match clause {
                Clause::Positive(value) => vec![vec![value.clone()]],
                Clause::Cases(cases) => cases
                    .iter()
                    .map(|case| case.iter().map(|literal| writer.logic.fraction(*literal)).collect())
                    .collect(),
            };
            cases.sort_by_key(|case| !case.iter().all(|value| writer.is_typical(value)));
            let case = |case: &Vec<Fraction>| case.iter().map(|value| writer.positive(value, context)).collect();
            Condition { cases: cases.iter().map(case).collect() }
        };
        let long = |sum: &Termwise| {
            let apart = (sum.terms.len() > 1).then(|| writer.positive_sum(&sum.terms));
            let candidates = apart.into_iter().chain([writer.positive(&sum.whole, context)]);
            Condition { cases: vec![Vec::from_iter(candidates.min_by_key(cost))] }
        };
        self.clauses.iter().map(clause).chain(self.long.iter().map(long)).collect()
    }
}

fn termwise_size(requirement: &Requirement) -> usize {
    requirement.quantity.in_states.terms.iter().map(Fraction::size).sum()
}
