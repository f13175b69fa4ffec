//! Where a search's starts have ended, and which of those ends are the same minimum.

use crate::fit::descent::{Descent, Ending};

/// Losses this close, as a share, count as the same minimum.
pub const AGREEMENT: f64 = 1e-3;
/// The share of the data's total below which losses no longer differ by their ratio.
const NEGLIGIBLE: f64 = 1e-5;
/// A fit that leaves more than this share of the total may well have a far better rival.
const MUCH: f64 = 0.25;

/// Where one start ended.
#[derive(Clone, Debug)]
pub struct Finish {
    pub values: Vec<f64>,
    /// On the coarse rows, without the scatter within them.
    pub loss: f64,
    pub settled: bool,
    /// Whether it began away from all known minima, so that its agreement is evidence.
    pub independent: bool,
    /// 0 for the user's own values.
    pub work: usize,
}

pub struct Minima {
    /// Best first.
    pub finishes: Vec<Finish>,
    total: f64,
}

impl Minima {
    pub fn new(total: f64) -> Self {
        Self { finishes: Vec::new(), total }
    }

    pub fn begin_with(&mut self, given: &[f64], loss: Option<f64>) {
        let finish = |loss| Finish { values: given.to_vec(), loss, settled: false, independent: false, work: 0 };
        self.finishes.extend(loss.map(finish));
    }

    /// Adds a round's descents, each with whether it was independent.
    pub fn add(&mut self, descents: &[Descent], independent: &[bool]) {
        for (descent, &independent) in descents.iter().zip(independent) {
            let settled = descent.ending == Some(Ending::Settled);
            let finish =
                |loss| Finish { values: descent.values.clone(), loss, settled, independent, work: descent.work };
            self.finishes.extend(descent.loss().map(finish));
        }
        self.finishes.sort_by(|a, b| a.loss.total_cmp(&b.loss));
        // The user's own values may be an alias. They stand only while no descent, which refuses those, comes near.
        if let [own, next, ..] = &self.finishes[..]
            && own.work == 0
            && next.loss <= self.alike(2.0 * own.loss, AGREEMENT)
        {
            self.finishes.remove(0);
        }
    }

    pub fn best_loss(&self) -> f64 {
        self.finishes.first().map_or(f64::INFINITY, |best| best.loss)
    }

    /// The largest loss that is the same as `loss`, for all that the search's tolerance can tell.
    pub fn alike(&self, loss: f64, share: f64) -> f64 {
        loss + share * (loss + NEGLIGIBLE * self.total)
    }

    /// The finishes within a `share` of the best.
    pub fn within(&self, share: f64) -> impl Iterator<Item = &Finish> {
        let limit = self.alike(self.best_loss(), share);
        self.finishes.iter().take_while(move |finish| finish.loss <= limit)
    }

    /// The independent starts that found the best minimum.
    pub fn witnesses(&self) -> impl Iterator<Item = &Finish> {
        self.within(AGREEMENT).filter(|finish| finish.independent)
    }

    pub fn agreed(&self) -> usize {
        self.within(AGREEMENT).filter(|finish| finish.settled || finish.independent).count().max(1)
    }

    /// The values of one finish for each of the best distinct losses.
    pub fn distinct(&self, most: usize) -> Vec<Vec<f64>> {
        let mut limit = f64::NEG_INFINITY;
        let is_new = |finish: &&Finish| {
            let is_new = finish.loss > limit;
            limit = if is_new { self.alike(finish.loss, AGREEMENT) } else { limit };
            is_new
        };
        self.finishes.iter().filter(is_new).take(most).map(|finish| finish.values.clone()).collect()
    }

    pub fn leave_much(&self) -> bool {
        self.best_loss() > MUCH * self.total
    }
}
