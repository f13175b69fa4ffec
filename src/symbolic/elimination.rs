//! Equations in some positive unknowns to their solutions in closed form.
//!
//! A product that is zero splits into one case a factor. A factor is solved for an unknown in which it is linear, for
//! an exponential, logarithm or power that holds its unknowns, or as a quadratic. Failing those, a pseudo-remainder
//! lowers the degree. Parameters are generic: an expression in them alone is never zero.

use super::algebra::{Algebra, Exhausted, Fraction, Limited, Meaning, Polynomial, Values, Variable};

/// Remainders grow quickly, and a model that needs more has no formulas worth reading.
const MOST_REMAINDERS: usize = 6;

/// One solution. Unknowns that have no value in it are free.
#[derive(Clone)]
pub struct Root {
    pub values: Values,
    /// The same, as each was first found: in terms of unknowns that were found later.
    pub steps: Values,
    /// These must be positive for the values to be real.
    pub domain: Vec<Fraction>,
}

/// What elimination came to, in one case.
pub enum Outcome {
    Solved(Root),
    /// With the equation that was left, if it is in one unknown.
    Stuck(Option<Polynomial>),
}

#[derive(Clone, Default)]
struct Case {
    equations: Vec<Fraction>,
    nonzero: Vec<Polynomial>,
    steps: Vec<(Variable, Fraction)>,
    domain: Vec<Fraction>,
    remainders: usize,
}

pub struct Elimination<'a> {
    algebra: &'a Algebra<'a>,
    pub outcomes: Vec<Outcome>,
}

impl<'a> Elimination<'a> {
    pub fn new(algebra: &'a Algebra<'a>) -> Self {
        Self { algebra, outcomes: Vec::new() }
    }

    /// The unknowns are the states in `equations`. What was found before the budget ran out stays in `outcomes`.
    pub fn solve(&mut self, equations: Vec<Fraction>) -> Limited<()> {
        let nonzero = equations.iter().flat_map(Fraction::below).cloned().collect();
        self.follow(Case { equations, nonzero, ..Case::default() })
    }

    fn unknowns(&self, polynomial: &Polynomial) -> u64 {
        self.algebra.states_in(polynomial.variables())
    }

    fn may_vanish(&self, factor: &Polynomial, case: &Case) -> bool {
        self.unknowns(factor) != 0 && self.algebra.plain_sign(factor).is_none() && !case.nonzero.contains(factor)
    }

    fn follow(&mut self, mut case: Case) -> Limited<()> {
        self.algebra.budget.spend(case.equations.iter().map(Fraction::size).sum())?;
        case.equations.retain(|equation| !equation.is_zero());
        let factors =
            |equation: &Fraction| equation.above().filter(|factor| self.may_vanish(factor, &case)).cloned().collect();
        let choices: Vec<Vec<Polynomial>> = case.equations.iter().map(factors).collect();
        if let Some(index) = choices.iter().position(Vec::is_empty) {
            // Something like min(h, 1) - h may well be zero.
            let is_opaque = |variable| matches!(self.algebra.meaning(variable), Meaning::Opaque(..));
            self.outcomes.extend(case.equations[index].variables().any(is_opaque).then_some(Outcome::Stuck(None)));
            return Ok(());
        }
        if let Some(index) = choices.iter().position(|factors| factors.len() > 1) {
            for factor in &choices[index] {
                case.equations[index] = Fraction::factor(factor.clone(), 1);
                self.follow(case.clone())?;
                case.nonzero.push(factor.clone());
            }
            return Ok(());
        }
        let mut equations = choices.concat();
        equations.sort();
        equations.dedup();
        equations.sort_by_key(|equation| (self.unknowns(equation).count_ones(), equation.size()));
        case.equations = equations.iter().map(|equation| Fraction::factor(equation.clone(), 1)).collect();
        if equations.is_empty() {
            return self.finish(case);
        }
        let went_on = self.solve_linear(&case, &equations)?
            || self.solve_function(&case, &equations)?
            || self.solve_quadratic(&case, &equations)?
            || self.lower_degree(&case, &equations)?;
        if !went_on {
            let last = equations.into_iter().find(|equation| self.unknowns(equation).count_ones() == 1);
            self.outcomes.push(Outcome::Stuck(last));
        }
        Ok(())
    }

    /// The unknowns that stand in `equation` outside any function, and only there.
    fn bare_unknowns(&self, equation: &Polynomial) -> Vec<Variable> {
        let (bare, others): (Vec<_>, Vec<_>) =
            equation.variables().partition(|variable| self.algebra.is_state(*variable));
        let enclosed = self.algebra.states_in(others);
        bare.into_iter().filter(|state| enclosed >> state & 1 == 0).collect()
    }

    fn solve_linear(&mut self, case: &Case, equations: &[Polynomial]) -> Limited<bool> {
        let mut pivots = Vec::new();
        for (index, equation) in equations.iter().enumerate() {
            for unknown in self.bare_unknowns(equation).into_iter().filter(|unknown| equation.degree(*unknown) == 1) {
                let slope = self.algebra.factored(&equation.coefficients(unknown)[1])?;
                let is_safe = !slope.above().any(|factor| self.may_vanish(factor, case));
                let rank =
                    (!is_safe, index, self.algebra.states_in(slope.variables()) != 0, std::cmp::Reverse(unknown));
                pivots.push((rank, index, unknown, slope));
            }
        }
        let Some((_, index, unknown, slope)) = pivots.into_iter().min_by_key(|pivot| pivot.0) else { return Ok(false) };
        let offset = self.algebra.factored(&equations[index].coefficients(unknown)[0])?;
        let mut solved = case.without(index);
        solved.nonzero.extend(slope.above().cloned());
        self.assign(solved, unknown, (-&offset).over(&slope).ok_or(Exhausted)?)?;
        let mut singular = case.without(index);
        singular.equations.extend([slope, offset]);
        self.follow(singular).map(|()| true)
    }

    /// Solves an equation of two parts, of which one holds a function of the unknowns or a higher power of one.
    fn solve_function(&mut self, case: &Case, equations: &[Polynomial]) -> Limited<bool> {
        let algebra = self.algebra;
        for (index, equation) in equations.iter().enumerate() {
            let Some(function) = equation.variables().filter(|part| algebra.states_in([*part]) != 0).last() else {
                continue;
            };
            let coefficients = equation.coefficients(function);
            let [offset, between @ .., slope] = &coefficients[..] else { continue };
            let value = (-&algebra.factored(offset)?).over(&algebra.factored(slope)?).ok_or(Exhausted)?;
            let constant = value.over(&value.part(|factor, _| self.unknowns(factor) != 0)).ok_or(Exhausted)?;
            let is_constant = constant == value;
            let root = |exponent: &Fraction| algebra.power(&constant, &exponent.power(-1).ok_or(Exhausted)?);
            let (argument, inverse) = match algebra.meaning(function) {
                Meaning::Symbol(_) if is_constant && between.len() > 1 && between.iter().all(Polynomial::is_zero) => {
                    (Fraction::variable(function), root(&Fraction::whole(between.len() + 1))?)
                }
                _ if !between.is_empty() => continue,
                Meaning::Exp(argument) if is_constant && argument.has_minus() => {
                    (-&argument, algebra.ln(&value.power(-1).ok_or(Exhausted)?)?)
                }
                Meaning::Exp(argument) if is_constant => (argument, algebra.ln(&value)?),
                Meaning::Ln(argument) if is_constant => (argument, algebra.exp(&value)?),
                Meaning::Power { base, exponent } if algebra.states_in(exponent.variables()) == 0 => {
                    // As in x^p = c*x, the other side may hold a whole power of the base.
                    let is_power = |times: &i32| base.power(*times).is_some_and(|power| &power * &constant == value);
                    let Some(times) = (-1..=2).find(is_power) else { continue };
                    (base, root(&algebra.difference(&exponent, &Fraction::whole(times))?)?)
                }
                _ => continue,
            };
            let Some(inverse) = inverse else { return Ok(true) };
            let mut solved = case.without(index);
            solved.domain.extend(algebra.is_positive(function).then_some(constant));
            if algebra.is_state(function) {
                return self.assign(solved, function, inverse).map(|()| true);
            }
            solved.equations.push(algebra.difference(&argument, &inverse)?);
            return self.assign(solved, function, value).map(|()| true);
        }
        Ok(false)
    }

    /// In one unknown, or in its square.
    fn solve_quadratic(&mut self, case: &Case, equations: &[Polynomial]) -> Limited<bool> {
        let algebra = self.algebra;
        let equation = &equations[0];
        let [unknown] = self.bare_unknowns(equation)[..] else { return Ok(false) };
        let coefficients = equation.coefficients(unknown);
        let [c, b, a] = match &coefficients[..] {
            [c, b, a] => [c, b, a],
            [c, odd, b, cubic, a] if odd.is_zero() && cubic.is_zero() => [c, b, a],
            _ => return Ok(false),
        };
        if self.unknowns(equation).count_ones() > 1 {
            return Ok(false);
        }
        let roots = quadratic_roots(algebra, &algebra.factored(a)?, &algebra.factored(b)?, &algebra.factored(c)?)?;
        for root in roots.values {
            let mut solved = case.without(0);
            solved.domain.push(roots.discriminant.clone());
            if coefficients.len() == 3 {
                self.assign(solved, unknown, root)?;
            } else if let Some(value) = algebra.square_root(&root)? {
                solved.domain.push(root);
                self.assign(solved, unknown, value)?;
            }
        }
        Ok(true)
    }

    /// Replaces an equation by its combination with another that cancels the highest power of a shared unknown.
    fn lower_degree(&mut self, case: &Case, equations: &[Polynomial]) -> Limited<bool> {
        let budget = &self.algebra.budget;
        let mut pairs = Vec::new();
        for (lower, divisor) in
            equations.iter().enumerate().filter(|(_, equation)| self.unknowns(equation).count_ones() > 1)
        {
            for (higher, dividend) in equations.iter().enumerate().filter(|(higher, _)| *higher != lower) {
                let shared = self
                    .bare_unknowns(divisor)
                    .into_iter()
                    .filter(|unknown| self.bare_unknowns(dividend).contains(unknown));
                let fitting = shared.filter(|unknown| divisor.degree(*unknown) <= dividend.degree(*unknown));
                pairs.extend(fitting.map(|unknown| (dividend.degree(unknown), higher, lower, unknown)));
            }
        }
        let Some((degree, higher, lower, unknown)) =
            pairs.into_iter().min().filter(|_| case.remainders < MOST_REMAINDERS)
        else {
            return Ok(false);
        };
        let leading = |index: usize| equations[index].coefficients(unknown).pop().unwrap_or_default();
        let shift = Polynomial::variable(unknown).power(degree - equations[lower].degree(unknown), budget)?;
        let cancelling = equations[lower].times(&shift, budget)?.times(&leading(higher), budget)?;
        let mut lowered = case.without(higher);
        lowered
            .equations
            .push(self.algebra.reduced(&equations[higher].times(&leading(lower), budget)?.minus(&cancelling))?);
        lowered.remainders += 1;
        self.follow(lowered).map(|()| true)
    }

    fn assign(&mut self, case: Case, unknown: Variable, value: Fraction) -> Limited<()> {
        let algebra = self.algebra;
        let mut next = Case { equations: Vec::new(), nonzero: Vec::new(), ..case };
        if algebra.is_positive(unknown) {
            if value.is_zero()
                || algebra.is_plainly_negative(&value)
                || next.domain.iter().any(|part| algebra.is_plainly_negative(part))
            {
                return Ok(());
            }
            next.nonzero.extend(value.above().cloned());
        }
        let values = Values::from([(unknown, value.clone())]);
        for factor in case.nonzero.into_iter().filter(|factor| self.unknowns(factor) != 0) {
            match algebra.substituted(&Fraction::factor(factor, 1), &values)? {
                Some(product) if !product.is_zero() => next.nonzero.extend(product.factors.into_keys()),
                _ => return Ok(()),
            }
        }
        next.nonzero.sort();
        next.nonzero.dedup();
        for equation in &case.equations {
            let Some(equation) = algebra.substituted(equation, &values)? else { return Ok(()) };
            next.equations.push(equation);
        }
        next.steps.push((unknown, value));
        self.follow(next)
    }

    fn finish(&mut self, case: Case) -> Limited<()> {
        let mut values = Values::new();
        for (unknown, step) in case.steps.iter().rev() {
            let Some(value) = self.algebra.substituted(step, &values)? else { return Ok(()) };
            values.insert(*unknown, self.algebra.rationalized(&value)?);
        }
        self.outcomes.push(Outcome::Solved(Root {
            values,
            steps: case.steps.into_iter().collect(),
            domain: case.domain,
        }));
        Ok(())
    }
}

impl Case {
    fn without(&self, equation: usize) -> Self {
        let mut rest = self.clone();
        rest.equations.remove(equation);
        rest
    }
}

struct QuadraticRoots {
    discriminant: Fraction,
    values: [Fraction; 2],
}

/// Of `a*x^2 + b*x + c`, where `a` is not zero.
fn quadratic_roots(algebra: &Algebra, a: &Fraction, b: &Fraction, c: &Fraction) -> Limited<QuadraticRoots> {
    let discriminant = algebra.readable_sum([b * b, &Fraction::whole(-4) * &(a * c)])?;
    let scale = Fraction::half().over(a).ok_or(Exhausted)?;
    let mean = -&(b * &scale);
    // A single term reads best outside, as in K/2*(1 + sqrt(1 - 4*H/(r*K))).
    let outside = match b.factors.keys().all(|factor| factor.len() == 1) {
        _ if b.is_zero() => scale.power(-1).ok_or(Exhausted)?,
        true => -b,
        false => a.part(|factor, _| discriminant.exponent(factor) % 2 != 0),
    };
    let radicand = discriminant.over(&(&outside * &outside)).ok_or(Exhausted)?;
    let spread = &(&algebra.either_root(&radicand)? * &outside) * &scale;
    Ok(QuadraticRoots { discriminant, values: [algebra.difference(&mean, &spread)?, algebra.sum([mean, spread])?] })
}
