//! A system from equations in any spelling that popdyn reads: its own, LaTeX, Word's or a program's.

use super::error::ModelError;
use super::fault::PastedFault;
use super::formula::Formula;
use super::pasted::{self, RestatedRate, Vocabulary};
use super::system::System;

impl System {
    /// `listed` are names that are known to be meant. Parameters come in their order, and then in that of first use.
    pub fn parse(text: &str, listed: &[&str]) -> Result<Self, ModelError> {
        Self::parse_with_names(text, listed, &[])
    }

    /// `known` are further such names, which have no say in the order.
    pub(super) fn parse_with_names(text: &str, listed: &[&str], known: &[&str]) -> Result<Self, ModelError> {
        let translation = pasted::translate(text, Vocabulary::of(listed.iter().chain(known).copied()))?;
        let system = Self::parse_plain(translation.text(), listed).map_err(|error| translation.locate(error))?;
        match translation.restated.iter().find(|rate| !system.has_rate(rate)) {
            Some(rate) => Err(ModelError::at(text, rate.span.clone(), PastedFault::OtherMeanField(rate.state.clone()))),
            None => Ok(system),
        }
    }

    /// A piece of pasted text in popdyn's language, with this system's spelling of the names that it has too.
    /// It is `None` if the piece cannot be read.
    pub fn translate_paste(&self, text: &str) -> Option<String> {
        let whole = pasted::translate(text, self.vocabulary());
        let translation = whole.or_else(|_| pasted::translate_formula(text, self.vocabulary())).ok()?;
        // Nothing may be dropped unchecked.
        (translation.restated.is_empty() || Self::parse(text, &[]).is_ok()).then(|| translation.text().into())
    }

    /// Whether a paste is meant as equations, sound or not, and so is neither a table nor a path.
    pub fn is_meant_by(paste: &str) -> bool {
        /// A model is far shorter, and a long table is not worth the attempt.
        const LONGEST: usize = 100_000;
        const COMMANDS: [&str; 4] = [r"\frac{", r"\dfrac{", r"\dot", r"\begin{"];
        let looks_typeset = paste.contains('=') && COMMANDS.iter().any(|command| paste.contains(command));
        paste.len() <= LONGEST && (looks_typeset || Self::parse(paste, &[]).is_ok())
    }

    /// Two formulas that agree at a point with no structure are the same.
    fn has_rate(&self, rate: &RestatedRate) -> bool {
        const TOLERANCE: f64 = 1e-9;
        let state = self.states.iter().position(|state| *state == rate.state);
        let (Some(state), Ok(formula)) = (state, Formula::parse(self, &rate.formula)) else { return false };
        let values: Vec<f64> =
            (2..).take(self.parameters.len() + self.states.len()).map(|n| f64::from(n).ln()).collect();
        let (parameters, point) = values.split_at(self.parameters.len());
        let ours: f64 = self.tape(&self.arena, &[self.rates[state]]).eval_once(parameters, 1.0, point)[0];
        let theirs = formula.bind(parameters, point)(1.0, point);
        (ours - theirs).abs() <= TOLERANCE * (1.0 + ours.abs()) || ours.is_nan() && theirs.is_nan()
    }
}
