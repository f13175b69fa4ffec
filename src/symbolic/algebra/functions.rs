//! Square roots, exponentials, logarithms and powers of fractions. Each gives a fraction where a rule applies, such
//! as `ln(exp(x)) = x`, and otherwise a variable that stands for it. None is a value that is not defined.

use num_bigint::BigInt;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::factor::whole_factors;
use super::polynomial::MOST_BITS;
use super::{Algebra, Exhausted, Fraction, Limited, Meaning, Polynomial, Rational, to_float};
use crate::model::algebra::{Binary, Unary};
use crate::symbolic::term::Operation;

/// The greatest whole exponent that a power may bring about.
const GREATEST_EXPONENT: u64 = 64;
/// The model folds `1/3` to a float, so a float is taken for a ratio with a denominator up to this.
const GREATEST_DENOMINATOR: u32 = 100_000;
/// The error that a few such foldings leave.
const FOLDING_ERROR: f64 = 4.0 * f64::EPSILON;

impl Fraction {
    /// The ratio that a user meant by `value`: a simple one if it is that within rounding, or else its decimals.
    pub fn from_float(value: f64) -> Option<Self> {
        let scientific = format!("{value:e}");
        let (mantissa, exponent) = scientific.split_once('e')?;
        let decimals = mantissa.split_once('.').map_or(0, |(_, decimals)| decimals.len());
        let digits: BigInt = mantissa.replace('.', "").parse().ok()?;
        let scale = Rational::from_integer(10.into()).pow(exponent.parse::<i32>().ok()? - decimals as i32);
        let is_rounded = decimals >= f64::DIGITS as usize - 1;
        let simple = (1..=GREATEST_DENOMINATOR).take_while(|_| is_rounded).find_map(|below| {
            let above = value * f64::from(below);
            let is_whole = (above - above.round()).abs() <= FOLDING_ERROR * above.abs() && above.abs() < 1e12;
            is_whole.then(|| Rational::new((above.round() as i64).into(), below.into()))
        });
        Some(Self::number(simple.unwrap_or_else(|| scale * digits)))
    }

    /// `outside` and `inside`, such that this is `outside^2*inside`. It must not be zero.
    pub fn without_squares(&self, may_leave: impl Fn(&Polynomial) -> bool) -> (Self, Self) {
        let half = |number: &BigInt| -> BigInt {
            whole_factors(number).into_iter().map(|(prime, count)| prime.pow(count as u32 / 2)).product()
        };
        let leaving = self.factors.iter().filter(|(factor, _)| may_leave(factor));
        let mut outside = Self::product(leaving.map(|(factor, exponent)| (factor.clone(), exponent / 2)));
        outside.coefficient = Rational::new(half(self.coefficient.numer()), half(self.coefficient.denom()));
        let inside = self.over(&(&outside * &outside)).unwrap_or_else(|| self.clone());
        (outside, inside)
    }

    /// A whole power, unless it is too large to work with.
    pub fn bounded_power(&self, exponent: i32) -> Limited<Option<Self>> {
        let size = u64::from(exponent.unsigned_abs());
        let bits = self.coefficient.numer().bits().max(self.coefficient.denom().bits());
        let greatest = self.factors.values().map(|own| own.unsigned_abs()).max().unwrap_or(0);
        if size * bits > MOST_BITS || size * u64::from(greatest) > GREATEST_EXPONENT {
            return Err(Exhausted);
        }
        Ok(self.power(exponent))
    }
}

impl Algebra<'_> {
    fn standing_for(&self, meaning: Meaning, is_positive: bool) -> Limited<Fraction> {
        self.variable(meaning, is_positive).map(Fraction::variable)
    }

    /// One of the two square roots, with every square taken out. It is the positive one if those squares are of
    /// positive factors.
    pub fn either_root(&self, square: &Fraction) -> Limited<Fraction> {
        self.root_without(square, |_| true)
    }

    pub fn square_root(&self, square: &Fraction) -> Limited<Option<Fraction>> {
        if square.as_number().is_some_and(Signed::is_negative) {
            return Ok(None);
        }
        self.root_without(square, |factor| self.plain_sign(factor).is_some()).map(Some)
    }

    fn root_without(&self, square: &Fraction, may_leave: impl Fn(&Polynomial) -> bool) -> Limited<Fraction> {
        if square.is_zero() {
            return Ok(square.clone());
        }
        let (outside, inside) = square.without_squares(may_leave);
        if inside.is_one() {
            return Ok(outside);
        }
        Ok(&outside * &self.standing_for(Meaning::SquareRoot(inside), true)?)
    }

    pub fn exp(&self, argument: &Fraction) -> Limited<Option<Fraction>> {
        if argument.is_zero() {
            return Ok(Some(Fraction::whole(1)));
        }
        if let Some(Meaning::Ln(inner)) = argument.sole_variable().map(|variable| self.meaning(variable)) {
            return self.power(&inner, &Fraction::number(argument.coefficient.clone()));
        }
        self.standing_for(Meaning::Exp(argument.clone()), true).map(Some)
    }

    pub fn ln(&self, argument: &Fraction) -> Limited<Option<Fraction>> {
        if argument.as_number().is_some_and(|number| !number.is_positive()) {
            return Ok(None);
        }
        let exponent = |(factor, times): (&Polynomial, &i32)| match self.meaning(factor.as_variable()?) {
            Meaning::Exp(inner) => Some(&inner * &Fraction::whole(*times)),
            _ => None,
        };
        match argument.factors.iter().map(exponent).collect::<Option<Vec<_>>>() {
            Some(exponents) if argument.coefficient.is_one() => self.sum(exponents).map(Some),
            _ => self.standing_for(Meaning::Ln(argument.clone()), false).map(Some),
        }
    }

    /// A base that is not zero counts as positive, unless the exponent is whole.
    pub fn power(&self, base: &Fraction, exponent: &Fraction) -> Limited<Option<Fraction>> {
        if let Some(whole) = exponent.as_number().filter(|number| number.is_integer()) {
            return base.bounded_power(whole.numer().to_i32().ok_or(Exhausted)?);
        }
        if base.is_zero() {
            let is_positive =
                !exponent.has_minus() && exponent.odd_factors().all(|part| self.plain_sign(part).is_some());
            return Ok(is_positive.then(|| base.clone()));
        }
        if base.is_one() {
            return Ok(Some(base.clone()));
        }
        if let Some(Meaning::Power { base: inner, exponent: first }) =
            base.sole_variable().filter(|_| base.coefficient.is_one()).map(|variable| self.meaning(variable))
        {
            return self.power(&inner, &(&first * exponent));
        }
        // A derivative lowers an exponent by 1, and must still use the same variable.
        let whole = self.whole_part(exponent)?;
        let rest = self.difference(exponent, &Fraction::whole(whole))?;
        let is_half = rest.as_number().is_some_and(|number| *number.denom() == BigInt::from(2));
        let root = if is_half && self.states_in(base.variables()) == 0 {
            self.square_root(base)?
        } else {
            Some(self.standing_for(Meaning::Power { base: base.clone(), exponent: rest }, true)?)
        };
        Ok(root.zip(base.bounded_power(whole)?).map(|(root, power)| &root * &power))
    }

    /// With `1/sqrt(x)` as `sqrt(x)/x`, so that `x/sqrt(x)` has its value at 0.
    pub fn with_roots_above(&self, value: Fraction) -> Fraction {
        let mut result = value.clone();
        for factor in value.below() {
            if let Some(Meaning::Power { base, exponent }) = factor.as_variable().map(|variable| self.meaning(variable))
                && exponent == Fraction::half()
                && let Some(one) = Fraction::factor(factor.clone(), 2).over(&base)
            {
                result = &result * &one;
            }
        }
        result
    }

    fn whole_part(&self, exponent: &Fraction) -> Limited<i32> {
        let whole = match exponent.as_number() {
            Some(number) => number.floor().to_integer(),
            None if exponent.below().next().is_none() && exponent.coefficient.is_integer() => {
                let expanded = exponent.numerator(&self.budget)?;
                let constant = expanded.terms().last().filter(|term| term.0.degree() == 0);
                constant.map_or_else(BigInt::zero, |term| term.1.clone())
            }
            None => BigInt::zero(),
        };
        whole.to_i32().ok_or(Exhausted)
    }

    /// Of numbers, it is a number if that is exact, as `min(1, 2)` and `sin(0)` are.
    pub fn opaque(&self, operation: Operation, arguments: Vec<Fraction>) -> Limited<Fraction> {
        if let Some(value) = self.chosen_by_sign(operation, &arguments)? {
            return Ok(value);
        }
        let numbers: Option<Vec<f64>> = arguments.iter().map(|argument| argument.as_number().map(to_float)).collect();
        let exact = numbers.and_then(|numbers| {
            let value = operation.apply(&numbers);
            (value.fract() == 0.0 || numbers.iter().any(|number| number.abs() == value.abs())).then_some(value)
        });
        match exact.and_then(Fraction::from_float) {
            Some(number) => Ok(number),
            None => self.standing_for(Meaning::Opaque(operation, arguments), false),
        }
    }

    /// The value of a function with a corner or a step, if it is plain on which side its arguments lie.
    fn chosen_by_sign(&self, operation: Operation, arguments: &[Fraction]) -> Limited<Option<Fraction>> {
        let is_less = match (operation, arguments) {
            (Operation::If, [condition, then, otherwise]) => {
                return Ok(condition.as_number().map(|number| if number.is_zero() { otherwise } else { then }.clone()));
            }
            (_, [only]) => self.plainly_less(only, &Fraction::whole(0))?,
            (_, [first, second]) => self.plainly_less(first, second)?,
            _ => None,
        };
        Ok(is_less.and_then(|is_less| match operation {
            Operation::Unary(Unary::Abs) => Some(&arguments[0] * &Fraction::whole(if is_less { -1 } else { 1 })),
            Operation::Unary(Unary::Sign) => Some(Fraction::whole(if is_less { -1 } else { 1 })),
            Operation::Binary(Binary::Min) => Some(arguments[usize::from(!is_less)].clone()),
            Operation::Binary(Binary::Max) => Some(arguments[usize::from(is_less)].clone()),
            Operation::Binary(Binary::Less | Binary::LessOrEqual) => Some(Fraction::whole(u8::from(is_less))),
            _ => None,
        }))
    }

    /// None where states take part, since they may yet be 0.
    fn plainly_less(&self, first: &Fraction, second: &Fraction) -> Limited<Option<bool>> {
        let lead = self.difference(first, second)?;
        let is_plain = self.states_in(lead.variables()) == 0
            && lead.factors.keys().all(|factor| self.plain_sign(factor).is_some());
        Ok((is_plain && !lead.is_zero()).then(|| lead.has_minus()))
    }
}
