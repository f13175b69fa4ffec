//! Statements about the signs of polynomials, joined by and, or and parity.

/// That the polynomial of this number is positive, or that it is negative. Zero is left out of account.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Literal {
    pub atom: usize,
    pub is_positive: bool,
}

impl Literal {
    pub fn opposite(self) -> Self {
        Self { is_positive: !self.is_positive, ..self }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Proposition {
    Constant(bool),
    Sign(Literal),
    All(Vec<Proposition>),
    Any(Vec<Proposition>),
    /// An even number of these are false, as for the factors of a positive product.
    Product(Vec<Proposition>),
}

impl Proposition {
    pub fn all(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::joined(parts.into_iter().collect(), true)
    }

    pub fn any(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::joined(parts.into_iter().collect(), false)
    }

    pub fn of(literals: &[Literal]) -> Self {
        Self::all(literals.iter().copied().map(Self::Sign))
    }

    pub fn and(&self, other: &Self) -> Self {
        Self::all([self.clone(), other.clone()])
    }

    fn joined(parts: Vec<Self>, needs_all: bool) -> Self {
        let mut kept = Vec::new();
        for part in parts {
            match part {
                Self::Constant(value) if value == needs_all => {}
                Self::Constant(_) => return part,
                Self::All(inner) if needs_all => kept.extend(inner),
                Self::Any(inner) if !needs_all => kept.extend(inner),
                _ => kept.push(part),
            }
        }
        match kept.len() {
            0 => Self::Constant(needs_all),
            1 => kept.remove(0),
            _ if needs_all => Self::All(kept),
            _ => Self::Any(kept),
        }
    }

    pub fn product(mut factors: Vec<Self>) -> Self {
        let negatives = factors.iter().filter(|factor| **factor == Self::Constant(false)).count();
        factors.retain(|factor| !matches!(factor, Self::Constant(_)));
        let product = match factors.len() {
            0 => Self::Constant(true),
            1 => factors.remove(0),
            _ => Self::Product(factors),
        };
        if negatives % 2 == 0 { product } else { product.negated() }
    }

    pub fn negated(&self) -> Self {
        match self {
            Self::Constant(value) => Self::Constant(!value),
            Self::Sign(literal) => Self::Sign(literal.opposite()),
            Self::All(parts) => Self::Any(parts.iter().map(Self::negated).collect()),
            Self::Any(parts) => Self::All(parts.iter().map(Self::negated).collect()),
            Self::Product(factors) => Self::Product([&[factors[0].negated()], &factors[1..]].concat()),
        }
    }

    /// What is left to hold once `known` does.
    pub fn given(&self, known: &[Literal]) -> Self {
        let each = |parts: &[Self]| parts.iter().map(|part| part.given(known)).collect::<Vec<_>>();
        match self {
            Self::Sign(literal) if known.contains(literal) => Self::Constant(true),
            Self::Sign(literal) if known.contains(&literal.opposite()) => Self::Constant(false),
            Self::Constant(_) | Self::Sign(_) => self.clone(),
            Self::All(parts) => Self::all(each(parts)),
            Self::Any(parts) => Self::any(each(parts)),
            Self::Product(factors) => Self::product(each(factors)),
        }
    }

    /// In rising order, each once.
    pub fn atoms(&self) -> Vec<usize> {
        let mut atoms = match self {
            Self::Constant(_) => Vec::new(),
            Self::Sign(literal) => vec![literal.atom],
            Self::All(parts) | Self::Any(parts) | Self::Product(parts) => parts.iter().flat_map(Self::atoms).collect(),
        };
        atoms.sort_unstable();
        atoms.dedup();
        atoms
    }

    /// A literal that it demands outright.
    pub fn demand(&self) -> Option<Literal> {
        match self {
            Self::Sign(literal) => Some(*literal),
            Self::All(parts) => parts.iter().find_map(Self::demand),
            _ => None,
        }
    }
}
