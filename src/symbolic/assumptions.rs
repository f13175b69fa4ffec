//! What formulas take for granted about each parameter: that it is positive, has any sign, or is a given number.

use crate::model::file::Sign;
use crate::model::{Setup, Symbol};

/// All that formulas depend on, besides the equations.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Assumptions {
    /// Parameters that give way to a number, with the bits of that number.
    fixed: Vec<(usize, u64)>,
    /// The parameters that do not count as positive.
    any_sign: Vec<usize>,
}

impl Assumptions {
    /// The parameters in `fixed` keep their present values. Another may have any sign if the model says so, or if it
    /// is negative now.
    pub fn new(setup: &Setup, fixed: &[usize]) -> Self {
        let values = setup.parameters();
        let (fixed, free): (Vec<usize>, Vec<usize>) = (0..values.len()).partition(|index| fixed.contains(index));
        let has_any_sign =
            |index: &usize| values[*index] < 0.0 || setup.model.details(Symbol::Parameter(*index)).sign == Sign::Any;
        Self {
            fixed: fixed.into_iter().map(|index| (index, values[index].to_bits())).collect(),
            any_sign: free.into_iter().filter(has_any_sign).collect(),
        }
    }

    /// Those that the present values meet: a parameter that would count as positive, but is 0, is fixed there.
    pub fn met_by(setup: &Setup) -> Self {
        let any_sign = Self::new(setup, &[]).any_sign;
        let is_zero = |index: &usize| setup.parameters()[*index] == 0.0 && !any_sign.contains(index);
        Self::new(setup, &(0..setup.parameters().len()).filter(is_zero).collect::<Vec<_>>())
    }

    pub fn fixed(&self) -> impl Iterator<Item = (usize, f64)> {
        self.fixed.iter().map(|(index, bits)| (*index, f64::from_bits(*bits)))
    }

    pub fn any_sign(&self) -> &[usize] {
        &self.any_sign
    }

    pub fn fixed_value(&self, parameter: usize) -> Option<f64> {
        self.fixed().find(|(index, _)| *index == parameter).map(|(_, value)| value)
    }
}
