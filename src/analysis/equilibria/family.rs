//! A line, curve or surface of equilibria.

use std::sync::atomic::AtomicBool;

use super::Stability;
use super::attraction::{Attraction, Transverse};
use crate::analysis::AnalysisError;
use crate::analysis::numeric::{Equations, Total, agree};

#[derive(Clone, Debug)]
pub struct Family {
    pub dimension: usize,
    /// Its ends or corners, with `None` for each way in which it runs on without bound. A loop has none.
    pub ends: Vec<Option<Vec<f64>>>,
    /// Points on it, for drawing: the outline of a flat surface, and some samples of a curved one.
    pub path: Vec<Vec<f64>>,
    /// At each point of the path, the stability against disturbances across it.
    pub across: Vec<Stability>,
    /// Where it attracts, if it does so only in part.
    pub attraction: Option<Attraction>,
    /// The same in terms of one state, where a total that the run keeps has its start value.
    pub attraction_at_total: Option<Attraction>,
    /// Points that reach farther than the path, at which its stability is asked. On a curve they are in order.
    pub(super) probes: Vec<Vec<f64>>,
    pub(super) summary: Across,
}

/// A family's stability across its length, in a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Across {
    Attracts,
    Repels,
    /// It attracts along a part and repels along the rest.
    Mixed,
    /// It fills the whole space, so nothing moves.
    Neutral,
    Undetermined,
}

impl Across {
    pub fn name(self) -> &'static str {
        match self {
            Self::Attracts => "stable",
            Self::Repels => "unstable",
            Self::Mixed => "mixed",
            Self::Neutral => "neutral",
            Self::Undetermined => "undetermined",
        }
    }
}

impl Family {
    pub(super) fn new(dimension: usize, ends: Vec<Option<Vec<f64>>>, path: Vec<Vec<f64>>) -> Self {
        Self {
            dimension,
            ends,
            path,
            across: Vec::new(),
            attraction: None,
            attraction_at_total: None,
            probes: Vec::new(),
            summary: Across::Undetermined,
        }
    }

    pub fn summary(&self) -> Across {
        self.summary
    }

    pub(super) fn judge(&mut self, rates: &mut Equations, cancel: &AtomicBool) -> Result<(), AnalysisError> {
        let mut transverse = Transverse { rates, dimension: self.dimension, cancel };
        self.across = transverse.along(&self.path)?;
        let probes = if self.probes.is_empty() { &self.path } else { &self.probes };
        let verdicts = transverse.along(probes)?;
        let has = |stability| verdicts.contains(&stability);
        self.summary = match (has(Stability::Stable), has(Stability::Unstable)) {
            (true, true) => Across::Mixed,
            (true, false) => Across::Attracts,
            (false, true) => Across::Repels,
            (false, false) if has(Stability::Neutral) => Across::Neutral,
            (false, false) => Across::Undetermined,
        };
        self.attraction = transverse.attraction(probes, &verdicts)?;
        Ok(())
    }

    pub fn is_absent(&self, state: usize) -> bool {
        self.path.iter().all(|point| point[state] == 0.0)
    }

    pub(super) fn apply_totals(&mut self, totals: &[Total]) {
        self.attraction_at_total = totals.iter().find_map(|total| {
            let present: Vec<bool> = (0..total.weights.len()).map(|state| !self.is_absent(state)).collect();
            self.attraction.as_ref()?.at(total, &present)
        });
    }

    pub(super) fn has_end(&self, state: &[f64]) -> bool {
        self.ends.iter().flatten().any(|end| agree(end, state, 1e-6))
    }

    pub(super) fn is_nonnegative(&self) -> bool {
        self.path.iter().flatten().all(|value| *value >= 0.0)
    }

    fn reverse(&mut self) {
        self.ends.reverse();
        self.path.reverse();
        self.probes.reverse();
    }

    /// Takes in a curve that goes on from one of its ends. Says whether it did.
    pub(super) fn join(&mut self, other: &Self) -> bool {
        let is_arc = |family: &Self| family.dimension == 1 && family.ends.len() == 2;
        let shared = |end: &Option<Vec<f64>>, family: &Self| end.as_ref().is_some_and(|end| family.has_end(end));
        if !is_arc(self) || !is_arc(other) || !self.ends.iter().any(|end| shared(end, other)) {
            return false;
        }
        let mut other = other.clone();
        if !shared(&self.ends[1], &other) {
            self.reverse();
        }
        if !other.ends[0].iter().zip(&self.ends[1]).any(|(a, b)| agree(a, b, 1e-6)) {
            other.reverse();
        }
        if shared(&other.ends[1], self) {
            self.ends.clear();
        } else {
            self.ends[1] = other.ends[1].take();
        }
        self.probes.extend(other.probes);
        self.path.extend(other.path.into_iter().skip(1));
        true
    }
}
