//! A formula as it is shown: a tree that can be measured for length, and evaluated at any values.

use num_bigint::BigInt;
use num_traits::{One, ToPrimitive};

use crate::model::algebra::{Binary, Unary};
use crate::model::eval::Number;

/// A name in a formula.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Slot {
    State(usize),
    Parameter(usize),
    /// A sum of states that no run changes.
    Total(usize),
    /// A coefficient of a characteristic polynomial that is too long to repeat.
    Coefficient(usize),
}

/// Something for each slot: its name, or its value.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Slots<T> {
    pub states: Vec<T>,
    pub parameters: Vec<T>,
    pub totals: Vec<T>,
    pub coefficients: Vec<T>,
}

impl<T> Slots<T> {
    pub fn get(&self, slot: Slot) -> Option<&T> {
        match slot {
            Slot::State(index) => self.states.get(index),
            Slot::Parameter(index) => self.parameters.get(index),
            Slot::Total(index) => self.totals.get(index),
            Slot::Coefficient(index) => self.coefficients.get(index),
        }
    }
}

/// A function or comparison of the model's language.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    Unary(Unary),
    Binary(Binary),
    If,
}

impl Operation {
    pub fn apply(self, arguments: &[f64]) -> f64 {
        match (self, arguments) {
            (Self::Unary(operation), [argument]) => f64::unary(operation, *argument),
            (Self::Binary(operation), [first, second]) => f64::binary(operation, *first, *second),
            (Self::If, [condition, then, otherwise]) => *(if *condition == 0.0 { otherwise } else { then }),
            _ => f64::NAN,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Term {
    /// Never negative.
    Number(BigInt),
    Name(Slot),
    Negative(Box<Term>),
    Sum(Vec<Term>),
    Product(Vec<Term>),
    Quotient(Box<Term>, Box<Term>),
    Power(Box<Term>, Box<Term>),
    Call(Operation, Vec<Term>),
}

/// What [`Term::length`] counts for each part. The 1 of `1 - N/K` reads more easily than a second `K`.
mod weight {
    pub const SYMBOL: usize = 10;
    pub const ONE: usize = 6;
    pub const EXPONENT: usize = 5;
    pub const BRACKETS: usize = 3;
    pub const LEADING_MINUS: usize = 4;
    pub const FRACTION_LINE: usize = 1;
}

/// What one symbol adds to a [`Term::length`].
pub const SYMBOL_LENGTH: usize = weight::SYMBOL;

impl Term {
    pub fn whole(value: u32) -> Self {
        Self::Number(value.into())
    }

    pub fn coefficient(index: usize) -> Self {
        Self::Name(Slot::Coefficient(index))
    }

    pub fn is_zero(&self) -> bool {
        *self == Self::whole(0)
    }

    pub fn is_negative(&self) -> bool {
        matches!(self, Self::Negative(_))
    }

    pub fn has_minus(&self) -> bool {
        self.is_negative() || self.parts().into_iter().any(Self::has_minus)
    }

    pub fn negated(self) -> Self {
        match self {
            Self::Negative(inner) => *inner,
            Self::Sum(terms) => Self::sum(terms.into_iter().map(Self::negated).collect()),
            zero if zero.is_zero() => zero,
            other => Self::Negative(Box::new(other)),
        }
    }

    /// Flat, and opening with a term that has no minus if there is one.
    pub fn sum(terms: Vec<Self>) -> Self {
        let parts = |term| if let Self::Sum(inner) = term { inner } else { vec![term] };
        let mut terms: Vec<Self> = terms.into_iter().flat_map(parts).filter(|term| !term.is_zero()).collect();
        let opening = terms.iter().position(|term| !term.is_negative()).unwrap_or(0);
        match terms.len() {
            0 => Self::whole(0),
            1 => terms.remove(0),
            _ => {
                terms[..=opening].rotate_right(1);
                Self::Sum(terms)
            }
        }
    }

    /// Flat, with any minus in front and a single fraction line.
    pub fn product(factors: Vec<Self>) -> Self {
        Self::quotient(factors, Vec::new())
    }

    pub fn quotient(factors: Vec<Self>, divisors: Vec<Self>) -> Self {
        let mut is_negative = false;
        let mut sides = [Vec::new(), Vec::new()];
        let above = factors.into_iter().map(|factor| (factor, 0));
        let mut waiting: Vec<(Self, usize)> =
            above.chain(divisors.into_iter().map(|divisor| (divisor, 1))).rev().collect();
        while let Some((factor, side)) = waiting.pop() {
            match factor {
                Self::Negative(inner) => {
                    is_negative = !is_negative;
                    waiting.push((*inner, side));
                }
                Self::Product(inner) => waiting.extend(inner.into_iter().rev().map(|part| (part, side))),
                Self::Quotient(above, below) => waiting.extend([(*below, 1 - side), (*above, side)]),
                Self::Number(number) if number.is_one() => {}
                other => sides[side].push(other),
            }
        }
        let [above, below] = sides.map(|mut side| match side.len() {
            0 => Self::whole(1),
            1 => side.remove(0),
            _ => Self::Product(side),
        });
        let size = if below == Self::whole(1) { above } else { Self::Quotient(Box::new(above), Box::new(below)) };
        if is_negative { size.negated() } else { size }
    }

    pub fn power(self, exponent: u32) -> Self {
        if exponent == 1 { self } else { Self::Power(Box::new(self), Box::new(Self::whole(exponent))) }
    }

    pub fn parts(&self) -> Vec<&Self> {
        match self {
            Self::Number(_) | Self::Name(_) => Vec::new(),
            Self::Negative(inner) => vec![inner],
            Self::Quotient(first, second) | Self::Power(first, second) => vec![first, second],
            Self::Sum(parts) | Self::Product(parts) | Self::Call(_, parts) => parts.iter().collect(),
        }
    }

    pub fn uses(&self, test: &dyn Fn(Slot) -> bool) -> bool {
        matches!(self, Self::Name(slot) if test(*slot)) || self.parts().into_iter().any(|part| part.uses(test))
    }

    /// How much there is to read, for choosing among ways to write one value.
    pub fn length(&self) -> usize {
        let bracketed = |part: &Self| part.length() + if matches!(part, Self::Sum(_)) { weight::BRACKETS } else { 0 };
        match self {
            Self::Number(number) if number.is_one() => weight::ONE,
            Self::Number(_) | Self::Name(_) => weight::SYMBOL,
            Self::Negative(inner) => weight::LEADING_MINUS + bracketed(inner),
            Self::Sum(terms) => {
                let inner_signs = terms[1..].iter().filter(|term| term.is_negative()).count();
                terms.iter().map(Self::length).sum::<usize>() - inner_signs * weight::LEADING_MINUS
            }
            Self::Product(factors) => factors.iter().map(bracketed).sum(),
            Self::Quotient(above, below) => bracketed(above) + bracketed(below) + weight::FRACTION_LINE,
            Self::Power(base, exponent) if matches!(**exponent, Self::Number(_)) => bracketed(base) + weight::EXPONENT,
            Self::Power(base, exponent) => bracketed(base) + bracketed(exponent),
            Self::Call(_, arguments) => weight::SYMBOL + arguments.iter().map(Self::length).sum::<usize>(),
        }
    }

    /// NaN where it has no real value, or uses a name that has none.
    pub fn value(&self, values: &Slots<f64>) -> f64 {
        match self {
            Self::Number(number) => number.to_f64().unwrap_or(f64::NAN),
            Self::Name(slot) => values.get(*slot).copied().unwrap_or(f64::NAN),
            Self::Negative(inner) => -inner.value(values),
            Self::Sum(terms) => terms.iter().map(|term| term.value(values)).sum(),
            Self::Product(factors) => factors.iter().map(|factor| factor.value(values)).product(),
            Self::Quotient(above, below) => above.value(values) / below.value(values),
            Self::Power(base, exponent) => base.value(values).powf(exponent.value(values)),
            Self::Call(operation, arguments) => {
                operation.apply(&arguments.iter().map(|argument| argument.value(values)).collect::<Vec<_>>())
            }
        }
    }

    /// The square of its value, which is real even where a square root in a product is not.
    pub fn square(&self, values: &Slots<f64>) -> f64 {
        match self {
            Self::Product(factors) => factors.iter().map(|factor| factor.square(values)).product(),
            Self::Quotient(above, below) => above.square(values) / below.square(values),
            Self::Call(Operation::Unary(Unary::Sqrt), radicand) => radicand[0].value(values),
            _ => self.value(values).powi(2),
        }
    }

    /// With `a*(b/c + d)/e` as `(a/e)*(b/c + d)`, so that no fraction stands above another's line.
    pub fn with_fractions_apart(&self) -> Self {
        let holds_fraction = |factor: &Self| matches!(factor, Self::Sum(_)) && factor.has_fraction();
        match self {
            Self::Negative(inner) => Self::Negative(inner.with_fractions_apart().into()),
            Self::Sum(terms) => Self::Sum(terms.iter().map(Self::with_fractions_apart).collect()),
            Self::Product(factors) => Self::Product(factors.iter().map(Self::with_fractions_apart).collect()),
            Self::Quotient(above, below) => {
                let factors =
                    if let Self::Product(factors) = &**above { factors.clone() } else { vec![*above.clone()] };
                let (apart, kept): (Vec<_>, Vec<_>) = factors.into_iter().partition(holds_fraction);
                let fraction = Self::quotient(kept, vec![*below.clone()]);
                if apart.is_empty() { fraction } else { Self::Product([vec![fraction], apart].concat()) }
            }
            _ => self.clone(),
        }
    }

    fn has_fraction(&self) -> bool {
        matches!(self, Self::Quotient(..)) || self.parts().into_iter().any(Self::has_fraction)
    }

    /// With the names that `meaning` knows written out.
    pub fn replaced(&self, meaning: &dyn Fn(Slot) -> Option<Self>) -> Self {
        let all = |parts: &[Self]| parts.iter().map(|part| part.replaced(meaning)).collect();
        let one = |part: &Self| Box::new(part.replaced(meaning));
        match self {
            Self::Number(_) => self.clone(),
            Self::Name(slot) => meaning(*slot).unwrap_or_else(|| self.clone()),
            Self::Negative(inner) => one(inner).negated(),
            Self::Sum(terms) => Self::sum(all(terms)),
            Self::Product(factors) => Self::product(all(factors)),
            Self::Quotient(above, below) => Self::quotient(vec![*one(above)], vec![*one(below)]),
            Self::Power(base, exponent) => Self::Power(one(base), one(exponent)),
            Self::Call(operation, arguments) => Self::Call(*operation, all(arguments)),
        }
    }
}
