//! Where descents begin, and by which route each comes to the user's loss.
//!
//! A fit over many cycles has a local minimum for every way of slipping a cycle. Pulling the curve to each observation
//! removes them, since no error then lasts; the pull is weakened leg by leg. A window that widens does the like.

use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;
use rand_xoshiro::Xoshiro256PlusPlus;

use super::Stage;
use super::descent::Leg;
use super::problem::Problem;
use super::samples::Samples;
use super::unknowns::Unknown;
use crate::model::Symbol;

/// A seeded source of starting values.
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

    fn between(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * self.random.random::<f64>()
    }

    /// Values from the data's scales, which owe next to nothing to the user's.
    pub fn fresh(&mut self) -> Vec<f64> {
        let (problem, data) = (self.problem, self.problem.data);
        let spread = self.between(0.3, 1.6);
        let pace = self.between(problem.scales.paces[0], problem.scales.paces[1]);
        let magnitudes = problem.scales.magnitudes(pace, || spread * self.normal());
        let mut draw = |(unknown, magnitude): (&Unknown, f64)| {
            let seen = if let Symbol::State(state) = unknown.symbol { problem.series_of(state) } else { None };
            let value = match seen {
                _ if unknown.is_moment => self.between(data.first_time(), data.last_time()),
                Some(series) => {
                    let first = data.coarse.column(series).next().map_or(0.0, |(_, cell)| cell.level);
                    let first = if unknown.logarithmic { first.max(data.shapes[series].floor) } else { first };
                    first * (0.1 * spread * self.normal()).exp()
                }
                None => {
                    let flips = unknown.low < 0.0 && unknown.high > 0.0 && self.random.random_bool(0.35);
                    let is_negative = unknown.high <= 0.0 || unknown.low < 0.0 && (unknown.given < 0.0) != flips;
                    // A species without data may begin rare, and that is likelier than far above its usual level.
                    let rarity = if let Symbol::State(_) = unknown.symbol { self.normal().max(0.0) } else { 0.0 };
                    magnitude
                        * (0.3 * spread * self.normal() - 1.5 * rarity).exp()
                        * if is_negative { -1.0 } else { 1.0 }
                }
            };
            match (unknown.low..=unknown.high).contains(&value) {
                true => value,
                false if (unknown.high - unknown.low).is_finite() => self.between(unknown.low, unknown.high),
                false => {
                    let nearest = unknown.confine(value);
                    nearest + (nearest - value).signum() * nearest.abs() * self.normal().abs()
                }
            }
        };
        problem.unknowns.iter().zip(magnitudes).map(&mut draw).collect()
    }

    /// Values near one of the known `minima`, of which the best come first.
    pub fn hop(&mut self, minima: &[Vec<f64>]) -> Vec<f64> {
        let rank = (self.random.random::<f64>().powi(3) * minima.len() as f64) as usize;
        let (mut values, fresh) = (minima[rank].clone(), self.fresh());
        let (reach, renews) = (self.between(-3.0, 0.3).exp(), self.random.random_bool(0.5));
        for ((value, fresh), unknown) in values.iter_mut().zip(fresh).zip(&self.problem.unknowns) {
            // One that has run off to 0 or infinity no longer answers to small moves.
            let is_lost = !unknown.is_moment && !(1e-3..1e3).contains(&(value.abs() / unknown.size));
            let odds = if is_lost { 0.6 } else { f64::from(renews) * 1.5 / (self.problem.unknowns.len() + 1) as f64 };
            *value = unknown.confine(match self.random.random_bool(odds) {
                true => fresh,
                false if unknown.is_moment => *value + 0.2 * reach * unknown.size * self.normal(),
                false => *value * (reach * self.normal()).exp(),
            });
        }
        values
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Route {
    Direct,
    /// Pulled hard at first, on one of the data's guides.
    Following(usize),
    /// Pulled weakly, under the user's loss.
    Leashed,
    /// Unpulled on one of the guides, then under the user's loss.
    Guided(usize),
    Widening,
}

impl Route {
    /// The legs that lead to `last`, and `last` itself.
    pub fn legs<'a>(self, problem: &Problem<'a>, last: Leg<'a>) -> Vec<Leg<'a>> {
        let (rows, guides) = (last.rows, &problem.data.guides);
        let rough = |stage: Stage, samples: &'a Samples, iterations: usize| {
            let tolerance = (30.0 * last.tolerance).min(1e-4);
            Leg { stage, samples, iterations, tolerance, precision: 3e-3, rival: f64::INFINITY, ..last }
        };
        // A pull of 1/m makes the curve forget its past within about m rows.
        let pulled = |samples: &'a Samples, first: f64| {
            let memories = std::iter::successors(Some(first), |memory| Some(memory * 3.5));
            let leg = move |memory: f64| Leg { pull: 1.0 / memory, ..rough(Stage::Following, samples, 15) };
            memories.take_while(|memory| *memory < rows as f64 || *memory == first).map(leg).collect::<Vec<_>>()
        };
        let mut legs = match self {
            Self::Direct => Vec::new(),
            Self::Following(guide) => pulled(&guides[guide], (rows as f64 / 100.0).clamp(1.5, 2.5)),
            Self::Leashed => pulled(last.samples, (rows as f64 / 10.0).clamp(2.0, 12.0)),
            Self::Guided(guide) => vec![rough(Stage::Descending, &guides[guide], 25)],
            Self::Widening => {
                let turns = problem.data.shapes.iter().map(|shape| shape.turns).fold(4, usize::max);
                let least =
                    (2 * problem.unknowns.len()).div_ceil(problem.assignment.len()).max(2 * rows / turns).max(3);
                let windows = std::iter::successors(Some(least), |window| Some(window * 9 / 5));
                let leg = |window: usize| Leg { rows: window, ..rough(Stage::Widening, &guides[0], 15) };
                windows.take_while(|window| *window < rows).map(leg).collect()
            }
        };
        legs.push(last);
        legs
    }
}
