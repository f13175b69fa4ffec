//! What the algebra gives: plain values that can be written, sent between threads, and evaluated at any parameters.

use super::Assumptions;
use super::term::{Slot, Slots, Term};

/// Sides that differ by less than this share of their size count as equal.
const BORDER_WIDTH: f64 = 1e-9;

/// The equilibria of a model as formulas, with the steps that lead to them.
#[derive(Clone, Debug, Default)]
pub struct Derivation {
    pub assumptions: Assumptions,
    pub names: Slots<String>,
    /// The parameters that the formulas take as positive.
    pub positive: Vec<usize>,
    /// Each state's rate, which is 0 at rest. Empty, as is the Jacobian, if the model is too large.
    pub equations: Vec<Term>,
    pub jacobian: Vec<Vec<Term>>,
    /// The isolated ones that can be free of negative coordinates. Those with fewer species come first.
    pub points: Vec<Solution>,
    pub families: Vec<Solution>,
    /// The states of each sum that no run changes, if fixing those sums makes points of the families.
    pub totals: Vec<Vec<usize>>,
    /// Those points. Their stability is against disturbances that keep the sums.
    pub at_totals: Vec<Solution>,
    /// The least sets of states at whose zeros a rate has no value.
    pub undefined: Vec<Vec<usize>>,
    pub gaps: Vec<Gap>,
}

/// Where there may be equilibria that have no formula here.
#[derive(Clone, Debug, PartialEq)]
pub struct Gap {
    /// The states that are positive there. None is anywhere.
    pub present: Option<Vec<usize>>,
    pub cause: Cause,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Cause {
    NoClosedForm(Option<LastEquation>),
    /// The algebra ran over its budget of work or size.
    TooLarge,
    /// The numerical search did not bear the formulas out.
    Unconfirmed,
    /// A rate has no value at all, with the parameters that were fixed.
    NoValue,
}

/// What elimination left for one state.
#[derive(Clone, Debug, PartialEq)]
pub struct LastEquation {
    pub state: usize,
    /// If it is a polynomial.
    pub degree: Option<usize>,
    /// What is zero, if it is short enough to read.
    pub formula: Option<Term>,
}

/// An equilibrium, or a family of them. In all but `state`, a state's name stands for its coordinate.
#[derive(Clone, Debug)]
pub struct Solution {
    /// A free state stands for itself.
    pub state: Vec<Term>,
    /// The same, or in terms of other coordinates where that is much shorter.
    pub short_state: Vec<Term>,
    pub free: Vec<usize>,
    pub exists_if: Vec<Condition>,
    /// Given that it exists. For a family, whether it attracts across itself.
    pub stable: Stable<Vec<Condition>>,
    pub jacobian: Option<Vec<Vec<Term>>>,
    /// One for each factor of the characteristic polynomial.
    pub eigenvalues: Vec<Eigenvalues>,
    /// The coefficients that conditions use by name.
    pub coefficients: Vec<Term>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Stable<C> {
    If(C),
    /// It is unstable wherever it exists.
    Never,
    /// Never asymptotically stable, since the flow keeps volumes, as around a center.
    Conservative,
    Unknown(Undecided),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Undecided {
    /// An eigenvalue always has a real part of zero.
    NotHyperbolic,
    NotSmooth,
    /// More states act on one another than the criterion takes.
    ManyStates,
    TooLarge,
    Unconfirmed,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Eigenvalues {
    One(Term),
    /// `mean ± spread`, or `mean ± i*spread`.
    Pair {
        mean: Term,
        spread: Term,
        is_complex: bool,
    },
    /// The roots of `λ^n + a1*λ^(n-1) + … + an`, given by `a1, …, an`.
    Roots(Vec<Term>),
}

impl Eigenvalues {
    pub fn count(&self) -> usize {
        match self {
            Self::One(_) => 1,
            Self::Pair { .. } => 2,
            Self::Roots(coefficients) => coefficients.len(),
        }
    }
}

/// In one of the cases, all its comparisons hold.
#[derive(Clone, Debug, PartialEq)]
pub struct Condition {
    pub cases: Vec<Vec<Comparison>>,
}

/// `left > right`, or `left < right`.
#[derive(Clone, Debug, PartialEq)]
pub struct Comparison {
    pub left: Term,
    pub is_greater: bool,
    pub right: Term,
}

/// From the worst up, so that the least of several is that of their conjunction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Truth {
    Fails,
    Border,
    Holds,
}

impl Comparison {
    /// By what share of the greater side it holds; negative where it fails, and NaN where a side has no value.
    pub fn margin(&self, values: &Slots<f64>) -> f64 {
        let left = self.left.value(values);
        let right = self.right.value(values);
        let lead = if self.is_greater { left - right } else { right - left };
        if lead == 0.0 { 0.0 } else { lead / left.abs().max(right.abs()) }
    }

    pub fn truth(&self, values: &Slots<f64>) -> Truth {
        match self.margin(values) {
            margin if margin > BORDER_WIDTH => Truth::Holds,
            margin if margin >= -BORDER_WIDTH => Truth::Border,
            _ => Truth::Fails,
        }
    }

    pub fn uses(&self, test: &dyn Fn(Slot) -> bool) -> bool {
        self.left.uses(test) || self.right.uses(test)
    }

    pub fn written(&self, names: &Slots<String>) -> String {
        format!(
            "{} {} {}",
            self.left.written(names),
            if self.is_greater { '>' } else { '<' },
            self.right.written(names)
        )
    }
}

impl Condition {
    pub fn truth(&self, values: &Slots<f64>) -> Truth {
        let case = |case: &Vec<Comparison>| case.iter().map(|comparison| comparison.truth(values)).min();
        self.cases.iter().filter_map(case).max().unwrap_or(Truth::Fails)
    }

    pub fn all(conditions: &[Self], values: &Slots<f64>) -> Truth {
        conditions.iter().map(|condition| condition.truth(values)).min().unwrap_or(Truth::Holds)
    }

    pub fn comparisons(conditions: &[Self]) -> impl Iterator<Item = &Comparison> {
        conditions.iter().flat_map(|condition| &condition.cases).flatten()
    }
}

impl Solution {
    /// `given`, with the coordinates and coefficients that follow from it. Free states keep their values.
    pub fn at(&self, given: &Slots<f64>) -> Slots<f64> {
        let mut values = given.clone();
        values.states = self.state.iter().map(|coordinate| coordinate.value(given)).collect();
        values.coefficients = self.coefficients.iter().map(|coefficient| coefficient.value(&values)).collect();
        values
    }

    pub fn stable_if(&self) -> &[Condition] {
        if let Stable::If(conditions) = &self.stable { conditions } else { &[] }
    }

    /// For `values` from [`Solution::at`].
    pub fn exists(&self, values: &Slots<f64>) -> Truth {
        Condition::all(&self.exists_if, values)
    }

    /// For `values` from [`Solution::at`], and given that it exists. None if that is not known.
    pub fn is_stable(&self, values: &Slots<f64>) -> Option<Truth> {
        match &self.stable {
            Stable::If(conditions) => Some(Condition::all(conditions, values)),
            Stable::Never | Stable::Conservative => Some(Truth::Fails),
            Stable::Unknown(_) => None,
        }
    }

    pub fn is_never_stable(&self) -> bool {
        matches!(self.stable, Stable::Never | Stable::Conservative)
    }

    pub fn is_conservative(&self) -> bool {
        matches!(self.stable, Stable::Conservative)
    }

    pub fn is_undecided(&self) -> bool {
        matches!(self.stable, Stable::Unknown(_))
    }

    pub fn comparison_in_full(&self, comparison: &Comparison) -> Comparison {
        Comparison { left: self.in_full(&comparison.left), right: self.in_full(&comparison.right), ..*comparison }
    }

    pub fn present(&self) -> Vec<usize> {
        (0..self.state.len()).filter(|state| !self.state[*state].is_zero()).collect()
    }

    /// `term` with coordinates and coefficients written out.
    pub fn in_full(&self, term: &Term) -> Term {
        term.replaced(&|slot| match slot {
            Slot::State(state) => Some(self.state[state].clone()),
            Slot::Coefficient(index) => Some(self.in_full(&self.coefficients[index])),
            Slot::Parameter(_) | Slot::Total(_) => None,
        })
    }
}

impl Derivation {
    pub fn is_complete(&self) -> bool {
        self.gaps.is_empty()
    }

    /// What its names stand for at these parameters and start values.
    pub fn values(&self, parameters: &[f64], start: &[f64]) -> Slots<f64> {
        let totals = self.totals.iter().map(|states| states.iter().map(|state| start[*state]).sum()).collect();
        Slots { states: start.to_vec(), parameters: parameters.to_vec(), totals, coefficients: Vec::new() }
    }

    pub fn solutions(&self) -> impl Iterator<Item = &Solution> {
        self.points.iter().chain(&self.at_totals).chain(&self.families)
    }
}
