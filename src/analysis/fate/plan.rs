//! What a group of like runs shares: their coordinates, their rates in those, and how closely they are followed.

use std::sync::atomic::AtomicBool;

use crate::analysis::numeric::{Equations, largest, magnitude_bound};
use crate::model::algebra::{Arena, Binary, Id, Node, Unary};
use crate::model::eval::Tape;
use crate::model::{Setup, System};
use crate::solve::{Coordinate, InvariantSum, Position, SumFinder, choose_coordinates, coupled_stages, keep_sums};
use crate::solve::{stays_non_negative, transform_rates, vanishing_together};

/// Steps after which a run is judged as it stands. It ends an epoch.
pub const PATIENCE: usize = 6144;
/// How many spans ahead a number in the model may be the time of an event.
const FARTHEST_EVENT: f64 = 100.0;
/// How far beyond anything that the model's numbers suggest a state counts as unbounded.
const UNBOUNDED: f64 = 1e6;
/// The share of the least positive start value at which a stage begins that starts at zero and needs a logarithm.
const SEED: f64 = 1e-9;

#[derive(Clone, Copy, PartialEq)]
pub enum Detail {
    /// Periods, ranges and limits to four digits.
    Figures,
    /// The same, for a run that had not come to an end by then.
    Prolonged,
    /// The same for many runs, which can afford to be longer.
    Survey,
    /// Only who survives, and how.
    Regime,
}

/// What runs must have in common to share a plan.
#[derive(Clone, PartialEq)]
pub struct Likeness {
    /// Those of the start values.
    pub signs: Vec<f64>,
    pub sums: Vec<InvariantSum>,
    /// Whether the states are shares that leave a remainder, which the equations cannot take below zero.
    pub has_remainder: bool,
    /// Whether coupled stages are solved as logarithms.
    pub is_deep: bool,
}

impl Likeness {
    pub fn of(setup: &Setup, finder: &SumFinder) -> Self {
        Self {
            signs: setup.start().iter().map(|value| if *value == 0.0 { 0.0 } else { value.signum() }).collect(),
            sums: finder.repelling(setup.parameters(), setup.from, setup.start()),
            has_remainder: has_remainder(setup, finder),
            is_deep: false,
        }
    }
}

fn has_remainder(setup: &Setup, finder: &SumFinder) -> bool {
    let total: f64 = setup.start().iter().sum();
    if !(0.0 < total && total < 1.0 - 1e-9) {
        return false;
    }
    let shares: Vec<f64> = setup.start().iter().map(|value| value / total).collect();
    finder.repelling(setup.parameters(), setup.from, &shares).iter().any(|sum| sum.states.len() == shares.len())
}

/// What a classifier is told of the runs.
pub struct Rules {
    pub coordinates: Vec<Coordinate>,
    pub never_negative: Vec<bool>,
    /// The coupled stages that are solved as plain values, whose deep troughs would be lost.
    pub watched: Vec<usize>,
    /// A remainder has no coordinate of its own, so rounding can take it through zero, and the run is then lost.
    pub has_remainder: bool,
    /// The size that counts as unbounded.
    pub huge: f64,
    /// The solver's relative tolerance.
    pub tolerance: f64,
    /// The share of its amplitude to which a cycle must repeat.
    pub repeat: f64,
    /// Whether the place where a run stops on a family matters.
    pub exact_limit: bool,
    /// Whether a rate jumps with the state, which can stop a run that seems to escape.
    pub has_thresholds: bool,
    /// For a model that depends on time: nothing is decided before this.
    pub forced_until: Option<f64>,
}

pub struct Plan<'a> {
    pub rules: Rules,
    /// The rates of the solved coordinates, as expressions and as a tape.
    pub arena: Arena,
    pub solved_rates: Vec<Id>,
    pub tape: Tape,
    pub rates: Equations,
    pub suits_lanes: bool,
    pub patience: usize,
    pub cancel: &'a AtomicBool,
}

impl<'a> Plan<'a> {
    /// Whatever holds for both `extremes` is taken to hold for all runs.
    pub fn new(extremes: &[Setup; 2], likeness: &Likeness, detail: Detail, cancel: &'a AtomicBool) -> Self {
        let system = extremes[0].system();
        let Variables { coordinates, never_negative, watched } = Variables::choose(extremes, likeness);
        let mut arena = system.arena.clone();
        let plain_rates = keep_sums(&mut arena, &system.rates, &likeness.sums);
        let rates = Equations::with_parameters(arena.clone(), plain_rates.clone(), system.parameters.len());
        let solved_rates = transform_rates(&mut arena, &plain_rates, &coordinates);
        let tape = system.tape(&arena, &solved_rates);
        let values = extremes.iter().flat_map(|setup| setup.parameters().iter().chain(setup.start()).copied());
        let has_events = has_events(system);
        let has_thresholds = !system.arena.thresholds(&system.rates).is_empty();
        let until = if has_events { after_events(&extremes[0], values.clone()) } else { extremes[0].to };
        let is_rough = detail == Detail::Regime;
        let rules = Rules {
            coordinates,
            never_negative,
            watched,
            has_remainder: likeness.has_remainder,
            huge: UNBOUNDED * magnitude_bound(system, values),
            tolerance: if is_rough { 1e-5 } else { 1e-7 },
            repeat: if is_rough { 5e-3 } else { 3e-4 },
            exact_limit: matches!(detail, Detail::Figures | Detail::Prolonged),
            has_thresholds,
            forced_until: system.depends_on_time().then_some(until),
        };
        let patience = match detail {
            Detail::Figures | Detail::Regime => PATIENCE,
            Detail::Survey => 4 * PATIENCE,
            Detail::Prolonged => 8 * PATIENCE,
        };
        // Only the adaptive solver stops at events, and finds where a threshold holds a run.
        let suits_lanes = !has_events && !has_thresholds;
        Self { patience: for_size(patience, &tape), rules, arena, solved_rates, tape, rates, suits_lanes, cancel }
    }

    pub fn start_of(&self, setup: &Setup) -> Position {
        let least = setup.start().iter().copied().filter(|value| *value > 0.0).fold(f64::INFINITY, f64::min);
        let seeded = |(value, coordinate): (&f64, &Coordinate)| match coordinate {
            Coordinate::Log if *value == 0.0 => SEED * least,
            _ => *value,
        };
        let start: Vec<f64> = setup.start().iter().zip(&self.rules.coordinates).map(seeded).collect();
        Position::of(&start, self.rules.coordinates.clone())
    }
}

/// A count of steps, cut by up to sixteen for a large model.
pub fn for_size(steps: usize, tape: &Tape) -> usize {
    steps >> (tape.cost() / 1000 + 1).ilog2().min(4)
}

struct Variables {
    coordinates: Vec<Coordinate>,
    never_negative: Vec<bool>,
    watched: Vec<usize>,
}

impl Variables {
    fn choose(extremes: &[Setup; 2], Likeness { signs, is_deep, .. }: &Likeness) -> Self {
        let system = extremes[0].system();
        let in_both = |test: &dyn Fn(&[f64]) -> Vec<bool>| -> Vec<bool> {
            let [one, other] = extremes.each_ref().map(|setup| test(setup.parameters()));
            one.into_iter().zip(other).map(|(one, other)| one && other).collect()
        };
        let [one, other] = extremes.each_ref().map(|setup| choose_coordinates(system, setup.parameters(), signs));
        let mut coordinates: Vec<_> =
            one.into_iter().zip(other).map(|(one, other)| if one == other { one } else { Coordinate::Plain }).collect();
        let proven = in_both(&|parameters| stays_non_negative(system, parameters, signs));
        let is_stage = in_both(&|parameters| coupled_stages(system, parameters, signs, &proven));
        let is_absent = vanishing_together(system, signs.iter().map(|sign| *sign == 0.0).collect());
        let mut watched: Vec<usize> = (0..signs.len()).filter(|state| is_stage[*state] && !is_absent[*state]).collect();
        if *is_deep {
            watched.drain(..).for_each(|state| coordinates[state] = Coordinate::Log);
        }
        let never_negative = coordinates.iter().zip(proven).map(|(kind, proven)| *kind != Coordinate::Plain || proven);
        Self { never_negative: never_negative.collect(), coordinates, watched }
    }
}

/// One span past the latest time that the model may name, as a constant or among its `values`.
fn after_events(setup: &Setup, values: impl Iterator<Item = f64>) -> f64 {
    let System { arena, rates, .. } = setup.system();
    let span = setup.to - setup.from;
    let named = arena.reachable(rates).into_iter().filter_map(|id| arena.value(id)).chain(values);
    setup.to.max(largest(named.filter(|time| *time < setup.from + FARTHEST_EVENT * span))) + span
}

/// Whether time enters in any other way than through sines and arithmetic, so that a long step could miss something.
fn has_events(system: &System) -> bool {
    system.arena.reachable(&system.rates).into_iter().any(|id| {
        let smooth = matches!(
            system.arena.node(id),
            Node::Time
                | Node::Unary(Unary::Sin | Unary::Cos | Unary::Negate, _)
                | Node::Binary(Binary::Add | Binary::Subtract | Binary::Multiply | Binary::Divide, ..)
        );
        system.arena.uses(id).time && !smooth
    })
}
