//! A study's equilibria as formulas, and the borders that those give in its map.

use std::sync::atomic::AtomicBool;

use super::error::StudyError;
use super::fingerprint::Fingerprint;
use super::request::Study;
use crate::symbolic::{self, Assumptions, Border, Derivation, Plane};

pub struct MapBorders {
    /// It holds all over the map.
    pub derivation: Derivation,
    pub borders: Vec<Border>,
}

impl Study {
    /// With the parameters in `fixed` as the numbers that they are now.
    pub fn formulas(&self, fixed: &[usize], cancel: &AtomicBool) -> Result<Derivation, StudyError> {
        Ok(symbolic::derive(&self.setup, &Assumptions::new(&self.setup, fixed), cancel)?)
    }

    /// Formulas that hold at the present values, for which a parameter that is 0 is fixed.
    pub fn present_formulas(&self, cancel: &AtomicBool) -> Result<Derivation, StudyError> {
        Ok(symbolic::derive(&self.setup, &Assumptions::met_by(&self.setup), cancel)?)
    }

    /// What [`Study::present_formulas`] depend on. A nudge changes it only to or from zero.
    pub fn formulas_key(&self) -> Fingerprint {
        let system = self.setup.system();
        Fingerprint::of((&system.text, &system.parameters, Assumptions::met_by(&self.setup)))
    }

    pub fn map_borders(&self, cancel: &AtomicBool) -> Result<MapBorders, StudyError> {
        let symbols = self.mapped()?;
        let ranges = self.map.as_ref().ok_or(StudyError::NothingVaried)?.each_ref().map(|varied| varied.range);
        // Values from within the ranges, negative if any are, call for formulas that hold everywhere in them.
        let mut within = self.clone();
        for (symbol, [low, high]) in symbols.into_iter().zip(ranges) {
            within.setup.set(symbol, if low < 0.0 { low } else { low.midpoint(high) });
        }
        let derivation = within.present_formulas(cancel)?;
        let borders = Plane { derivation: &derivation, setup: &self.setup, symbols, ranges }.borders();
        Ok(MapBorders { derivation, borders })
    }
}
