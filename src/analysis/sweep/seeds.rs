//! Finds where the branches are, has each followed once, and lists what they meet.

use std::sync::atomic::AtomicBool;

use rayon::prelude::*;

use super::branch::{BranchTracer, TracedBranch};
use super::detection::Detector;
use super::equations::{BranchEquations, lasting_signs};
use super::{Bifurcation, BifurcationKind, Branch, Sweep, SweepNote};
use crate::analysis::equilibria::{Effort, RestPoints, keeps_signs, locate};
use crate::analysis::numeric::{Expressions, Total, agree, conserved_totals, largest, typical_sizes};
use crate::analysis::{AnalysisError, Stability, equilibria};
use crate::model::{Setup, Symbol};

const SEARCHES: usize = 32;
const MOST_BRANCHES: usize = 300;

/// Fills in all of `sweep` but its cycles.
pub fn follow_branches(setup: &Setup, sweep: &mut Sweep, cancel: &AtomicBool) -> Result<(), AnalysisError> {
    let rates = Expressions::rates(setup, Some(sweep.parameter));
    let [low, high] = sweep.range;
    let search = BranchSearch {
        totals: conserved_totals(&rates, setup.start(), &[low + 0.613 * (high - low)]),
        setup,
        parameter: sweep.parameter,
        range: sweep.range,
        rates,
        cancel,
    };
    let searches = search.search(&search.grid())?;
    let are_populations = setup.start().iter().all(|value| *value >= 0.0)
        && [0.01, 0.99]
            .iter()
            .all(|share| keeps_signs(&Expressions::rates(&search.at(low + share * (high - low)), None)));
    search.follow(&searches, !are_populations, sweep)?;
    // A pitchfork has two arms, even where one is no population.
    if are_populations && sweep.points.iter().any(|point| point.kind == BifurcationKind::Pitchfork) {
        search.follow(&searches, true, sweep)?;
    }
    sweep.branches.iter_mut().try_for_each(|branch| search.judge_critical(branch))
}

struct BranchSearch<'a> {
    setup: &'a Setup,
    parameter: usize,
    range: [f64; 2],
    rates: Expressions,
    totals: Vec<Total>,
    cancel: &'a AtomicBool,
}

impl BranchSearch<'_> {
    fn at(&self, value: f64) -> Setup {
        let mut setup = self.setup.clone();
        setup.set(Symbol::Parameter(self.parameter), value);
        setup
    }

    /// Off the round numbers, where bifurcations tend to be. A wide range is also searched by orders of magnitude.
    fn grid(&self) -> Vec<f64> {
        let [low, high] = self.range;
        let mut shares: Vec<f64> = (0..SEARCHES).map(|index| (index as f64 + 0.437_1) / SEARCHES as f64).collect();
        shares.extend([1.3e-7, 1.0 - 1.3e-7]);
        if (0.0..0.01 * high).contains(&low) {
            shares.extend((0..12).map(|power| 0.006_13 * 0.37f64.powi(power)));
        }
        shares.into_iter().map(|share| low + share * (high - low)).collect()
    }

    fn search(&self, values: &[f64]) -> Result<Vec<(f64, RestPoints)>, AnalysisError> {
        values
            .par_iter()
            .map(|value| Ok((*value, locate(&self.at(*value), &self.totals, Effort::Quick, self.cancel)?)))
            .collect()
    }

    fn follow(
        &self,
        searches: &[(f64, RestPoints)],
        follows_negative: bool,
        sweep: &mut Sweep,
    ) -> Result<(), AnalysisError> {
        let [low, high] = self.range;
        let mut seeds = seeds_of(searches, follows_negative);
        let tops = self.tops(searches, follows_negative);
        let detector = Detector::new(&self.rates, &self.totals, follows_negative);
        let is_partial = searches.iter().any(|(_, found)| found.search.leaves_some_out());
        let reach = if is_partial { 1.2 } else { 1e4 };
        let mut tracer = BranchTracer {
            detector,
            reach,
            range: self.range,
            tops,
            cancel: self.cancel,
            bifurcations: Vec::new(),
            lost: Vec::new(),
        };
        let mut paths: Vec<TracedBranch> = Vec::new();
        let mut searched: Vec<f64> = Vec::new();
        for _ in 0..4 {
            for seed in seeds {
                AnalysisError::unless_cancelled(self.cancel)?;
                let signs = lasting_signs(&self.rates, &seed[..seed.len() - 1]);
                if paths.len() < MOST_BRANCHES
                    && !paths.iter_mut().any(|path| path.equations.signs == signs && path.passes(&seed))
                {
                    let floors = self.floors(&seed, &tracer.tops);
                    paths.extend(tracer.follow(BranchEquations::new(&self.rates, &self.totals, signs, floors), &seed));
                }
            }
            // A short branch may lie between two crossings that no search fell between.
            let mut values: Vec<f64> = tracer.bifurcations.iter().map(|point| point.value).chain(self.range).collect();
            values.sort_by(f64::total_cmp);
            let gaps = values.windows(2).filter(|pair| (1e-7..0.1).contains(&((pair[1] - pair[0]) / (high - low))));
            let fresh = gaps.map(|pair| pair[0] + 0.47 * (pair[1] - pair[0])).filter(|value| !searched.contains(value));
            let fresh: Vec<f64> = fresh.take(2 * SEARCHES).collect();
            seeds = seeds_of(&self.search(&fresh)?, follows_negative);
            searched.extend(fresh);
        }
        AnalysisError::unless_cancelled(self.cancel)?;

        sweep.branches = paths.iter().filter_map(|path| tracer.finish(path)).collect();
        let distinct = self.distinct(tracer.bifurcations, &tracer.tops);
        (sweep.negative_points, sweep.points) = distinct.into_iter().partition(|point| is_negative(&point.state));
        // Two branches that are lost at one value meet there, in a sharp corner.
        let is_alone = |value: &&f64| {
            tracer.lost.iter().filter(|other| (*other - *value).abs() < 1e-7 * (high - low)).count() == 1
        };
        sweep.notes = tracer.lost.iter().filter(is_alone).take(3).map(|value| SweepNote::Lost(*value)).collect();
        sweep.notes.extend((!self.totals.is_empty()).then_some(SweepNote::ConservedTotals(self.totals.len())));

        sweep.notes.extend((paths.len() >= MOST_BRANCHES || is_partial).then_some(SweepNote::ManyBranches));
        if searches.iter().filter(|(_, found)| !found.families.is_empty()).count() > 1 {
            sweep.notes.push(SweepNote::Families);
            return Ok(());
        }
        self.mark_families(sweep)
    }

    /// Each state's greatest size, leaving out a search that fell beside a pole.
    fn tops(&self, searches: &[(f64, RestPoints)], follows_negative: bool) -> Vec<f64> {
        let top = |state: usize| {
            let of = |found: &RestPoints| {
                largest(
                    found
                        .points
                        .iter()
                        .filter(|point| follows_negative || !is_negative(point))
                        .map(|point| point[state]),
                )
            };
            let mut sizes: Vec<f64> = searches.iter().take(SEARCHES + 2).map(|(_, found)| of(found)).collect();
            let inner = largest(sizes.drain(..SEARCHES));
            largest(sizes.into_iter().filter(|size| inner == 0.0 || *size < 1e3 * inner).chain([inner]))
        };
        let starts = typical_sizes(self.setup.start());
        starts
            .into_iter()
            .enumerate()
            .map(|(state, start)| Some(top(state)).filter(|top| *top > 0.0).unwrap_or(start))
            .collect()
    }

    fn floors(&self, seed: &[f64], tops: &[f64]) -> Vec<f64> {
        let [low, high] = self.range;
        let of_value = if low > 0.0 { low.min(high - low) } else { (high - low) * if low == 0.0 { 1e-3 } else { 0.1 } };
        let of_state = |(top, value): (&f64, &f64)| 0.1 * if *value == 0.0 { *top } else { top.min(3.0 * value.abs()) };
        tops.iter().zip(seed).map(of_state).chain([of_value]).collect()
    }

    /// Each branch through a crossing meets it. The one with fewer species, followed first, locates it best.
    fn distinct(&self, mut found: Vec<Bifurcation>, tops: &[f64]) -> Vec<Bifurcation> {
        let [low, high] = self.range;
        let margin = 1e-9 * (high - low);
        let at_end =
            |value: f64| [low, high].iter().any(|end| (value - end).abs() <= 1e-3 * margin + 1e-13 * end.abs());
        found.retain(|point| !at_end(point.value));
        found.sort_by_key(|point| point.kind == BifurcationKind::Fold);
        let mut distinct: Vec<Bifurcation> = Vec::new();
        for point in found {
            let is_same = |known: &Bifurcation| {
                let near =
                    |((a, b), top): ((&f64, &f64), &f64)| (a - b).abs() <= 1e-4 * a.abs().max(b.abs()) + 1e-6 * top;
                (known.value - point.value).abs() <= 1e-7 * point.value.abs() + 1e-3 * margin
                    && (known.kind == BifurcationKind::Hopf) == (point.kind == BifurcationKind::Hopf)
                    && known.state.iter().zip(&point.state).zip(tops).all(near)
            };
            if !distinct.iter().any(is_same) {
                distinct.push(point);
            }
        }
        distinct.sort_by(|a, b| a.value.total_cmp(&b.value));
        distinct
    }

    /// The branch that crosses another may be a whole family at one value.
    fn mark_families(&self, sweep: &mut Sweep) -> Result<(), AnalysisError> {
        let crossings = sweep
            .points
            .iter_mut()
            .filter(|point| matches!(point.kind, BifurcationKind::Transcritical | BifurcationKind::Pitchfork));
        for point in crossings.take(2 * SEARCHES) {
            let value = format!("{:.12e}", point.value).parse().unwrap_or(point.value);
            if !locate(&self.at(value), &self.totals, Effort::Quick, self.cancel)?.families.is_empty() {
                point.kind = BifurcationKind::Transcritical;
                point.value = value;
                if !sweep.notes.contains(&SweepNote::FamilyAt(value)) {
                    sweep.notes.push(SweepNote::FamilyAt(value));
                }
            }
        }
        Ok(())
    }

    /// Where eigenvalues decide nothing along a whole stretch, its middle is examined in full.
    fn judge_critical(&self, branch: &mut Branch) -> Result<(), AnalysisError> {
        let stretches = branch.points.chunk_by_mut(|a, b| a.stability == b.stability);
        for stretch in stretches.filter(|stretch| stretch.len() > 20 && stretch[0].stability == Stability::Undetermined)
        {
            let middle = &stretch[stretch.len() / 2];
            let found = equilibria(&self.at(middle.value), self.cancel)?;
            if let Some(same) = found.points.iter().find(|point| agree(&point.state, &middle.state, 1e-6)) {
                stretch.iter_mut().for_each(|point| point.stability = same.stability);
            }
        }
        Ok(())
    }
}

fn is_negative(state: &[f64]) -> bool {
    state.iter().any(|value| *value < 0.0)
}

/// States with the parameter's value after them, those with the fewest species first.
fn seeds_of(searches: &[(f64, RestPoints)], with_negative: bool) -> Vec<Vec<f64>> {
    let all = searches.iter().flat_map(|(value, found)| found.points.iter().map(move |state| (state, *value)));
    let wanted = all.filter(|(state, _)| with_negative || !is_negative(state));
    let mut seeds: Vec<Vec<f64>> = wanted.map(|(state, value)| [&state[..], &[value]].concat()).collect();
    seeds.sort_by_key(|seed| seed.iter().filter(|value| **value != 0.0).count());
    seeds
}
