//! Finds where the branches are, by searches for all equilibria at many values, and has each branch followed once.

use std::sync::atomic::AtomicBool;

use rayon::prelude::*;

use super::branch::{BranchTracer, TracedBranch};
use super::detection::{Detector, has_negative};
use super::equations::{BranchEquations, lasting_signs};
use super::naming::Event;
use super::notes::{has_closed_orbits, rounded};
use super::{BifurcationKind, Branch, Sweep, SweepNote};
use crate::analysis::equilibria::{Effort, RestPoints, locate, populations};
use crate::analysis::numeric::{Expressions, Total, agree, conserved_totals, largest, typical_sizes};
use crate::analysis::{AnalysisError, Stability, equilibria};
use crate::model::{Setup, Symbol};
use crate::solve::SumFinder;

const SEARCHES: usize = 32;
/// Rounds of further searches between bifurcations that lie close together.
const ROUNDS: usize = 4;
const MOST_BRANCHES: usize = 300;
/// The shares of the range at which it is asked what holds for all of it.
const TYPICAL_SHARES: [f64; 3] = [0.613, 0.01, 0.99];
/// How many times as far as any seed a branch is followed, and the same where the searches left some out.
const REACH: f64 = 1e4;
const PARTIAL_REACH: f64 = 1.2;
/// The relative distance within which two values of the parameter are one.
const SAME_VALUE: f64 = 1e-7;
const MOST_NOTES_OF_KIND: usize = 3;

/// Fills in all of `sweep` but its cycles.
pub fn follow_branches(setup: &Setup, sweep: &mut Sweep, cancel: &AtomicBool) -> Result<(), AnalysisError> {
    let search = BranchSearch::new(setup, sweep, cancel);
    let findings = search.search(&search.grid())?;
    let is_partial = findings.iter().any(|finding| finding.found.search.leaves_some_out());
    let mut tracer = BranchTracer {
        detector: Detector::new(&search.rates, &search.totals, &search.populations),
        reach: if is_partial { PARTIAL_REACH } else { REACH },
        range: sweep.range,
        tops: search.tops(&findings),
        lost: Vec::new(),
        cancel,
    };
    let traced = search.trace(&mut tracer, &findings)?;
    sweep.branches = traced.iter().filter_map(|branch| tracer.finish(branch)).collect();
    sweep.branches.iter_mut().try_for_each(|branch| search.judge_critical(branch))?;

    let width = sweep.range[1] - sweep.range[0];
    // Two branches that are lost at one value meet there, in a sharp corner.
    let is_alone =
        |value: &&f64| tracer.lost.iter().filter(|other| (*other - *value).abs() < SAME_VALUE * width).count() == 1;
    sweep.notes =
        tracer.lost.iter().filter(is_alone).take(MOST_NOTES_OF_KIND).map(|value| SweepNote::Lost(*value)).collect();
    sweep.notes.extend((!search.totals.is_empty()).then_some(SweepNote::ConservedTotals(search.totals.len())));
    sweep.notes.extend((traced.len() >= MOST_BRANCHES || is_partial).then_some(SweepNote::ManyBranches));
    let has_families = findings.iter().filter(|finding| !finding.found.families.is_empty()).count() > 1;
    sweep.notes.extend(has_families.then_some(SweepNote::Families));

    let mut events = search.distinct(tracer.detector.events, &tracer.tops);
    search.note_events(&mut events, &mut sweep.notes);
    let bifurcations = events.into_iter().map(|event| event.bifurcation);
    (sweep.negative_points, sweep.points) =
        bifurcations.partition(|point| point.state.iter().any(|value| *value < 0.0));
    AnalysisError::unless_cancelled(cancel)
}

/// What the search at one value found.
struct Finding {
    value: f64,
    found: RestPoints,
}

struct BranchSearch<'a> {
    setup: &'a Setup,
    parameter: usize,
    range: [f64; 2],
    rates: Expressions,
    totals: Vec<Total>,
    populations: Vec<bool>,
    cancel: &'a AtomicBool,
}

impl<'a> BranchSearch<'a> {
    fn new(setup: &'a Setup, &Sweep { parameter, range, .. }: &Sweep, cancel: &'a AtomicBool) -> Self {
        let rates = Expressions::rates(setup, Some(parameter));
        let values = TYPICAL_SHARES.map(|share| range[0] + share * (range[1] - range[0]));
        let totals = conserved_totals(&rates, setup.start(), &values[..1]);
        let mut search = Self { setup, parameter, range, rates, totals, populations: Vec::new(), cancel };
        let typical = values.map(|value| search.at(value));

        let finder = SumFinder::new(setup.system());
        let sums = typical.each_ref().map(|varied| finder.invariant(varied.parameters(), setup.from, setup.start()));
        for sum in &sums[0] {
            let same: Vec<_> = sums.iter().flatten().filter(|other| other.states == sum.states).collect();
            if same.len() == sums.len() && same.iter().any(|other| other.repels) {
                search.totals.push(Total::of_sum(sum, setup.start().len()));
            }
        }
        let candidates = setup.start().iter().map(|value| *value >= 0.0).collect();
        search.populations = typical.iter().fold(candidates, |candidates, varied| populations(varied, candidates));
        search
    }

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

    fn search(&self, values: &[f64]) -> Result<Vec<Finding>, AnalysisError> {
        let at = |value: f64| {
            locate(&self.at(value), &self.totals, Effort::Quick, self.cancel).map(|found| Finding { value, found })
        };
        values.par_iter().copied().map(at).collect()
    }

    fn admitted<'f>(&self, finding: &'f Finding) -> impl Iterator<Item = &'f Vec<f64>> {
        finding.found.points.iter().filter(|state| !has_negative(state, &self.populations))
    }

    /// States with the parameter's value after them, those with the fewest species first.
    fn seeds(&self, findings: &[Finding]) -> Vec<Vec<f64>> {
        let of = |finding| self.admitted(finding).map(|state| [&state[..], &[finding.value]].concat());
        let mut seeds: Vec<Vec<f64>> = findings.iter().flat_map(of).collect();
        seeds.sort_by_key(|seed| seed.iter().filter(|value| **value != 0.0).count());
        seeds
    }

    fn trace(&self, tracer: &mut BranchTracer, findings: &[Finding]) -> Result<Vec<TracedBranch>, AnalysisError> {
        let [low, high] = self.range;
        let mut seeds = self.seeds(findings);
        let mut traced: Vec<TracedBranch> = Vec::new();
        let mut searched: Vec<f64> = Vec::new();
        for _ in 0..ROUNDS {
            for seed in seeds {
                AnalysisError::unless_cancelled(self.cancel)?;
                let signs = lasting_signs(&self.rates, &seed[..seed.len() - 1]);
                let passes = |branch: &mut TracedBranch| branch.equations.signs == signs && branch.passes(&seed);
                if traced.len() < MOST_BRANCHES && !traced.iter_mut().any(passes) {
                    let floors = self.floors(&seed, &tracer.tops);
                    traced.extend(tracer.follow(BranchEquations::new(&self.rates, &self.totals, signs, floors), &seed));
                }
            }
            // A short branch may lie between two crossings that no search fell between.
            let mut values: Vec<f64> =
                tracer.detector.events.iter().map(|event| event.bifurcation.value).chain(self.range).collect();
            values.sort_by(f64::total_cmp);
            let gaps =
                values.windows(2).filter(|pair| (SAME_VALUE..0.1).contains(&((pair[1] - pair[0]) / (high - low))));
            let fresh = gaps.map(|pair| pair[0] + 0.47 * (pair[1] - pair[0])).filter(|value| !searched.contains(value));
            let fresh: Vec<f64> = fresh.take(2 * SEARCHES).collect();
            seeds = self.seeds(&self.search(&fresh)?);
            searched.extend(fresh);
        }
        Ok(traced)
    }

    /// Each state's greatest size, leaving out a search that fell beside a pole.
    fn tops(&self, findings: &[Finding]) -> Vec<f64> {
        let top = |(state, start): (usize, f64)| {
            let of = |finding: &Finding| largest(self.admitted(finding).map(|point| point[state]));
            let mut sizes: Vec<f64> = findings.iter().take(SEARCHES + 2).map(of).collect();
            let inner = largest(sizes.drain(..SEARCHES));
            let top = largest(sizes.into_iter().filter(|size| inner == 0.0 || *size < 1e3 * inner).chain([inner]));
            if top > 0.0 { top } else { start }
        };
        typical_sizes(self.setup.start()).into_iter().enumerate().map(top).collect()
    }

    fn floors(&self, seed: &[f64], tops: &[f64]) -> Vec<f64> {
        let [low, high] = self.range;
        let of_value = if low > 0.0 { low.min(high - low) } else { (high - low) * if low == 0.0 { 1e-3 } else { 0.1 } };
        let of_state = |(top, value): (&f64, &f64)| 0.1 * if *value == 0.0 { *top } else { top.min(3.0 * value.abs()) };
        tops.iter().zip(seed).map(of_state).chain([of_value]).collect()
    }

    /// Each branch through a crossing meets it. The one with fewer species, followed first, locates it best.
    fn distinct(&self, mut events: Vec<Event>, tops: &[f64]) -> Vec<Event> {
        let [low, high] = self.range;
        let margin = 1e-12 * (high - low);
        let at_end = |value: f64| [low, high].iter().any(|end| (value - end).abs() <= margin + 1e-13 * end.abs());
        events.retain(|event| !at_end(event.bifurcation.value));
        events.sort_by_key(|event| event.bifurcation.kind == BifurcationKind::Fold);
        let mut distinct: Vec<Event> = Vec::new();
        for event in events {
            let point = &event.bifurcation;
            let is_same = |Event { bifurcation: known, .. }: &Event| {
                let near =
                    |((a, b), top): ((&f64, &f64), &f64)| (a - b).abs() <= 1e-4 * a.abs().max(b.abs()) + 1e-6 * top;
                (known.value - point.value).abs() <= SAME_VALUE * point.value.abs() + margin
                    && (known.kind == BifurcationKind::Hopf) == (point.kind == BifurcationKind::Hopf)
                    && known.state.iter().zip(&point.state).zip(tops).all(near)
            };
            if !distinct.iter().any(is_same) {
                distinct.push(event);
            }
        }
        distinct.sort_by(|a, b| a.bifurcation.value.total_cmp(&b.bifurcation.value));
        distinct
    }

    /// Adds what the names of `events`, which are in order, leave unsaid. The points of one family get one value.
    fn note_events(&self, events: &mut [Event], notes: &mut Vec<SweepNote>) {
        let mut before = f64::NAN;
        for Event { bifurcation: point, has_family, invaders } in events {
            let value = if agree(&[before], &[point.value], SAME_VALUE) { before } else { rounded(point.value) };
            before = value;
            let note = match point.kind {
                _ if *has_family => {
                    point.value = value;
                    SweepNote::FamilyAt(value)
                }
                BifurcationKind::Hopf
                    if has_closed_orbits(&self.at(value), &point.state, &self.totals, self.cancel) =>
                {
                    SweepNote::CenterAt(value)
                }
                BifurcationKind::Pitchfork if invaders.iter().any(|state| self.populations[*state]) => {
                    SweepNote::HiddenArm(value)
                }
                _ => continue,
            };
            if !notes.contains(&note) {
                notes.push(note);
            }
        }
    }

    /// Where eigenvalues decide nothing along a whole stretch, its middle is examined in full.
    fn judge_critical(&self, branch: &mut Branch) -> Result<(), AnalysisError> {
        let stretches = branch.points.chunk_by_mut(|a, b| a.stability == b.stability);
        for stretch in stretches.filter(|stretch| stretch.len() > 20 && stretch[0].stability == Stability::Undetermined)
        {
            let middle = &stretch[stretch.len() / 2];
            let found = equilibria(&self.at(middle.value), self.cancel)?;
            if let Some(same) = found.listed().find(|point| agree(&point.state, &middle.state, 1e-6)) {
                stretch.iter_mut().for_each(|point| point.stability = same.stability);
            }
        }
        Ok(())
    }
}
