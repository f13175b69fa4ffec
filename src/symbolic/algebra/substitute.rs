//! Putting values in the place of variables, inside functions too. None is a result that is not defined.

use std::collections::BTreeMap;

use super::{Algebra, Fraction, Limited, Meaning, Polynomial, Variable};

pub type Values = BTreeMap<Variable, Fraction>;

impl Algebra<'_> {
    /// All values go in at once. `x*ln(x)` at 0 is its limit, but `x/x` has no value.
    pub fn substituted(&self, product: &Fraction, values: &Values) -> Limited<Option<Fraction>> {
        let mut result = Fraction::number(product.coefficient.clone());
        let mut has_infinite_logarithm = false;
        for (factor, exponent) in &product.factors {
            match self.substituted_factor(factor, values)? {
                Some(value) => match value.bounded_power(*exponent)? {
                    Some(power) => result = &result * &power,
                    None => return Ok(None),
                },
                None if self.only_logarithms_fail(factor, values)? => has_infinite_logarithm = true,
                None => return Ok(None),
            }
        }
        if has_infinite_logarithm && !result.is_zero() {
            return Ok(None);
        }
        self.sum([result]).map(Some)
    }

    fn only_logarithms_fail(&self, factor: &Polynomial, values: &Values) -> Limited<bool> {
        for variable in factor.variables() {
            if self.value_of(variable, values)?.is_none() && !matches!(self.meaning(variable), Meaning::Ln(_)) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn substituted_factor(&self, factor: &Polynomial, values: &Values) -> Limited<Option<Fraction>> {
        self.budget.spend(factor.len())?;
        let mut changed = Vec::new();
        for variable in factor.variables() {
            let Some(value) = self.value_of(variable, values)? else { return Ok(None) };
            if value != Fraction::variable(variable) {
                changed.push((variable, value));
            }
        }
        if changed.is_empty() {
            return Ok(Some(Fraction::factor(factor.clone(), 1)));
        }
        // Terms with the same powers of what changes share one product.
        let mut groups: BTreeMap<Vec<u8>, Vec<_>> = BTreeMap::new();
        for (monomial, coefficient) in factor.terms() {
            let exponents = changed.iter().map(|(variable, _)| monomial.exponent(*variable)).collect();
            let rest = changed.iter().fold(*monomial, |rest, (variable, _)| rest.with(*variable, 0));
            groups.entry(exponents).or_default().push((rest, coefficient.clone()));
        }
        let mut terms = Vec::new();
        for (exponents, rest) in groups {
            let mut term = self.factored(&rest.into_iter().collect())?;
            for ((_, value), exponent) in changed.iter().zip(exponents).filter(|(_, exponent)| *exponent > 0) {
                let Some(power) = value.bounded_power(exponent.into())? else { return Ok(None) };
                term = &term * &power;
            }
            terms.push(term);
        }
        self.sum(terms).map(Some)
    }

    fn value_of(&self, variable: Variable, values: &Values) -> Limited<Option<Fraction>> {
        if let Some(value) = values.get(&variable) {
            return Ok(Some(value.clone()));
        }
        let meaning = self.meaning(variable);
        let mut arguments = Vec::new();
        for argument in meaning.arguments() {
            let Some(value) = self.substituted(argument, values)? else { return Ok(None) };
            arguments.push(value);
        }
        match meaning {
            _ if arguments.iter().eq(meaning.arguments()) => Ok(Some(Fraction::variable(variable))),
            Meaning::Symbol(_) | Meaning::Eigenvalue => Ok(Some(Fraction::variable(variable))),
            Meaning::SquareRoot(_) => self.square_root(&arguments[0]),
            Meaning::Exp(_) => self.exp(&arguments[0]),
            Meaning::Ln(_) => self.ln(&arguments[0]),
            Meaning::Power { .. } => self.power(&arguments[0], &arguments[1]),
            Meaning::Opaque(operation, _) => self.opaque(operation, arguments).map(Some),
        }
    }
}
