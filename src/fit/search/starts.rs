//! Where descents begin: seeded draws around the data's scales, or hops from a known minimum.

use std::ops::Range;

use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::fit::problem::{Block, Problem, Rows, Unknown};
use crate::model::Symbol;

/// The deviation, in natural logarithms, by which a draw shakes the scales.
const SPREADS: Range<f64> = 0.3..1.6;
/// The shares of that by which a first observation and any other value then scatter.
const OBSERVED_SCATTER: f64 = 0.1;
const OWN_SCATTER: f64 = 0.3;
/// The deviation by which a start without data lies below its usual level.
const RARITY: f64 = 1.5;
/// How often an unknown of either sign takes the other one.
const FLIP_ODDS: f64 = 0.35;
/// The logarithm of a hop's deviation.
const REACHES: Range<f64> = -3.0..0.3;
/// Outside these multiples of its size an unknown has run off, and is drawn anew with these odds.
const IN_TOUCH: Range<f64> = 1e-3..1e3;
const LOST_ODDS: f64 = 0.6;
/// How many other unknowns a hop draws anew, if it does so at all.
const RENEWED: f64 = 1.5;

pub struct Starts<'a> {
    problem: &'a Problem<'a>,
    random: Xoshiro256PlusPlus,
}

impl<'a> Starts<'a> {
    pub fn new(problem: &'a Problem<'a>) -> Self {
        Self { problem, random: Xoshiro256PlusPlus::seed_from_u64(1) }
    }

    fn normal(&mut self) -> f64 {
        self.random.sample(StandardNormal)
    }

    fn within(&mut self, range: Range<f64>) -> f64 {
        range.start + (range.end - range.start) * self.random.random::<f64>()
    }

    /// Values from the data's scales, which owe next to nothing to the user's. Experiments begin alike, except where
    /// their own first rows tell better.
    pub fn fresh(&mut self) -> Vec<f64> {
        let problem = self.problem;
        let spread = self.within(SPREADS);
        let pace = self.within(problem.scales.slowest..problem.scales.fastest);
        let magnitudes = problem.scales.magnitudes(pace, || spread * self.normal());
        let mut drawn = vec![None; problem.directions.len()];
        let mut values = Vec::with_capacity(problem.unknowns.len());
        for block in &problem.blocks {
            let skipped = if values.is_empty() { 0 } else { problem.shared };
            for (place, &direction) in problem.places(block).zip(&block.directions).skip(skipped) {
                let unknown = &problem.unknowns[place];
                let value = match self.observed_start(block, unknown, spread) {
                    Some(value) => value,
                    None => *drawn[direction]
                        .get_or_insert_with(|| self.draw(block, unknown, magnitudes[direction], spread)),
                };
                values.push(self.moved_inside(unknown, value));
            }
        }
        values
    }

    fn observed_start(&mut self, block: &Block, unknown: &Unknown, spread: f64) -> Option<f64> {
        let Symbol::State(state) = unknown.symbol else { return None };
        let experiment = block.experiment;
        let series = self.problem.series_of(block, state)?;
        let first = experiment.samples(Rows::Sizes).column(series).next()?.level;
        let first = if unknown.logarithmic { first.max(experiment.shapes[series].floor) } else { first };
        let rarity = if experiment.starts_early() { RARITY * self.normal().max(0.0) } else { 0.0 };
        Some(first * (OBSERVED_SCATTER * spread * self.normal() - rarity).exp())
    }

    fn draw(&mut self, block: &Block, unknown: &Unknown, magnitude: f64, spread: f64) -> f64 {
        if unknown.is_moment {
            return self.within(block.experiment.start()..block.experiment.last_date());
        }
        let flips = unknown.low < 0.0 && unknown.high > 0.0 && self.random.random_bool(FLIP_ODDS);
        let is_negative = unknown.high <= 0.0 || unknown.low < 0.0 && (unknown.given < 0.0) != flips;
        // A species without data may begin rare, and that is likelier than far above its usual level.
        let rarity = if let Symbol::State(_) = unknown.symbol { RARITY * self.normal().max(0.0) } else { 0.0 };
        magnitude * (OWN_SCATTER * spread * self.normal() - rarity).exp() * if is_negative { -1.0 } else { 1.0 }
    }

    fn moved_inside(&mut self, unknown: &Unknown, value: f64) -> f64 {
        if (unknown.low..=unknown.high).contains(&value) {
            return value;
        } else if (unknown.high - unknown.low).is_finite() {
            return self.within(unknown.low..unknown.high);
        }
        let nearest = unknown.confine(value);
        nearest + (nearest - value).signum() * nearest.abs() * self.normal().abs()
    }

    /// Values near one of the known `minima`, of which the best come first.
    pub fn hop(&mut self, minima: &[Vec<f64>]) -> Vec<f64> {
        let unknowns = &self.problem.unknowns;
        let rank = (self.random.random::<f64>().powi(3) * minima.len() as f64) as usize;
        let mut values = minima[rank].clone();
        let fresh = self.fresh();
        let reach = self.within(REACHES).exp();
        let usual_odds = f64::from(self.random.random_bool(0.5)) * RENEWED / (unknowns.len() + 1) as f64;
        for ((value, fresh), unknown) in values.iter_mut().zip(fresh).zip(unknowns) {
            // One that has run off to 0 or infinity no longer answers to small moves.
            let is_lost = !unknown.is_moment && !IN_TOUCH.contains(&(value.abs() / unknown.size));
            *value = unknown.confine(match self.random.random_bool(if is_lost { LOST_ODDS } else { usual_odds }) {
                true => fresh,
                false if unknown.is_moment => *value + 0.2 * reach * unknown.size * self.normal(),
                false => *value * (reach * self.normal()).exp(),
            });
        }
        values
    }
}
