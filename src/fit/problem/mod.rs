//! A model facing data: its unknowns, and the way from their values to each experiment's run.
//!
//! A [`Design`] sorts observations into experiments. With an assignment of columns to observables it gives a
//! [`Problem`], which has one [`Block`] an experiment. The unknowns that all blocks share come first, and then each
//! block's own. A lone experiment shares all of them.

mod assignment;
mod design;
mod experiment;
mod measures;
mod noise;
mod samples;
mod scales;
mod schedule;
mod shape;
mod unknowns;

use std::ops::Range;
use std::sync::Arc;

pub use assignment::assignments;
pub use design::Design;
pub use experiment::{Experiment, Rows};
pub use measures::{Expression, Measures};
pub use noise::{Link, Noise, Reading, Term, expected_count};
pub use samples::{Cell, Samples, distinct, mean, reading_of, spacing, with_rows};
pub use schedule::{Protocol, Schedule, Stop, restarts};
pub use shape::Shape;
pub use unknowns::{LEAST_START, Unknown, label};

use super::{FitError, Warning};
use crate::data::{Censoring, Series};
use crate::model::{Setup, Symbol, System};
use crate::solve::Coordinate;
use scales::Scales;
use unknowns::Choice;

/// The step of a central difference through a start value's formula, as a share of the unknown's width.
const FORMULA_STEP: f64 = 1e-5;

#[derive(Clone)]
pub struct Problem<'a> {
    pub design: &'a Design<'a>,
    /// The observable of each quantity.
    pub assignment: Vec<usize>,
    /// Every symbol that is an unknown in some experiment. A run carries its derivatives by each of them.
    pub directions: Vec<Symbol>,
    pub coordinates: Vec<Coordinate>,
    /// Each quantity's, over all experiments.
    pub shapes: Vec<Shape>,
    pub scales: Arc<Scales>,
    pub unknowns: Vec<Unknown>,
    /// How many of the unknowns all blocks share.
    pub shared: usize,
    pub blocks: Vec<Block<'a>>,
}

/// One experiment's part in a problem.
#[derive(Clone)]
pub struct Block<'a> {
    pub experiment: &'a Experiment<'a>,
    /// Where its own unknowns lie among the problem's.
    pub own: Range<usize>,
    /// The direction of each of its unknowns: the shared ones, and then its own.
    pub directions: Vec<usize>,
    /// The series whose first value the fit is held to.
    pub anchors: Vec<usize>,
    /// The states that are 0 throughout, though other experiments may have them.
    pub absent: Vec<usize>,
    pub warnings: Vec<Warning>,
    /// Holds what is not estimated.
    pub base: Setup,
    /// The states whose start follows a formula.
    tied: Vec<usize>,
}

impl<'a> Problem<'a> {
    pub fn new(design: &'a Design<'a>, assignment: &[usize]) -> Result<Self, FitError> {
        let choose = |experiment: &'a Experiment<'a>| {
            let choice = Choice::new(design, experiment, assignment);
            choice.map_err(|error| error.in_experiment(design.request.observations, experiment.index))
        };
        let choices: Vec<Choice> = design.experiments.iter().map(choose).collect::<Result<_, _>>()?;
        let each = design.request.own_parameters()?;
        let is_shared = |symbol: Symbol| match symbol {
            Symbol::Parameter(index) => choices.len() == 1 || !each.contains(&index),
            Symbol::State(_) => choices.len() == 1,
        };
        let first_of = |symbol: Symbol| {
            choices.iter().flat_map(|choice| &choice.unknowns).find(|unknown| unknown.symbol == symbol).cloned()
        };
        let mut kinds: Vec<Unknown> = design.request.setup.system().symbols().filter_map(first_of).collect();
        kinds.sort_by_key(|unknown| !is_shared(unknown.symbol));
        let shared = kinds.iter().filter(|unknown| is_shared(unknown.symbol)).count();
        let coordinates = common_coordinates(&choices);
        let shapes = pooled_shapes(design);
        let scales = Scales::new(design, &choices[0].setup, &shapes, assignment, &mut kinds);

        let mut unknowns = kinds[..shared].to_vec();
        let mut blocks = Vec::new();
        for (choice, experiment) in choices.iter().zip(&design.experiments) {
            let first_own = unknowns.len();
            let mut directions: Vec<usize> = (0..shared).collect();
            for (direction, kind) in kinds.iter().enumerate().skip(shared) {
                if let Some(own) = choice.unknowns.iter().find(|unknown| unknown.symbol == kind.symbol) {
                    unknowns.push(Unknown { size: kind.size, is_moment: kind.is_moment, ..*own });
                    directions.push(direction);
                }
            }
            let states = 0..coordinates.len();
            blocks.push(Block {
                experiment,
                own: first_own..unknowns.len(),
                directions,
                anchors: choice.anchors.clone(),
                absent: states.clone().filter(|state| choice.coordinates[*state] == Coordinate::Absent).collect(),
                warnings: choice.warnings.clone(),
                base: choice.setup.clone(),
                tied: states.filter(|state| choice.setup.formula(Symbol::State(*state)).is_some()).collect(),
            });
        }
        for unknown in &mut unknowns {
            if matches!(unknown.symbol, Symbol::State(state) if coordinates[state] == Coordinate::Log) {
                unknown.logarithmic = true;
                unknown.low = unknown.low.max(LEAST_START).min(unknown.high);
            }
        }
        let directions = kinds.iter().map(|kind| kind.symbol).collect();
        let assignment = assignment.to_vec();
        let scales = Arc::new(scales);
        Self { design, assignment, directions, coordinates, shapes, scales, unknowns, shared, blocks }
            .with_enough_data()
    }

    fn with_enough_data(self) -> Result<Self, FitError> {
        let observations = self.exact_observations();
        if observations >= self.unknowns.len() {
            return Ok(self);
        }
        let base = &self.blocks[0].base;
        let names = self.directions.iter().map(|symbol| label(base, *symbol)).collect();
        let held = self.blocks.iter().map(|block| block.anchors.len()).sum();
        Err(FitError::TooFew { observations, held, unknowns: self.unknowns.len(), names })
    }

    /// Some of the blocks by themselves.
    pub fn subset(&self, chosen: &[usize]) -> Self {
        let mut unknowns = self.unknowns[..self.shared].to_vec();
        let mut blocks = Vec::new();
        for block in chosen.iter().map(|index| &self.blocks[*index]) {
            let first_own = unknowns.len();
            unknowns.extend_from_slice(&self.unknowns[block.own.clone()]);
            blocks.push(Block { own: first_own..unknowns.len(), ..block.clone() });
        }
        self.with_blocks(unknowns, self.shared, blocks)
    }

    /// One block with only its own unknowns, and the shared ones held at `values`.
    pub fn alone(&self, block: &Block<'a>, values: &[f64]) -> Self {
        let unknowns = self.unknowns[block.own.clone()].to_vec();
        let count = unknowns.len();
        let directions = block.directions[self.shared..].to_vec();
        let block = Block { own: count..count, directions, base: self.setup_at(block, values), ..block.clone() };
        self.with_blocks(unknowns, count, vec![block])
    }

    fn with_blocks(&self, unknowns: Vec<Unknown>, shared: usize, blocks: Vec<Block<'a>>) -> Self {
        Self {
            design: self.design,
            assignment: self.assignment.clone(),
            directions: self.directions.clone(),
            coordinates: self.coordinates.clone(),
            shapes: self.shapes.clone(),
            scales: self.scales.clone(),
            unknowns,
            shared,
            blocks,
        }
    }

    pub fn system(&self) -> &'a System {
        self.design.request.setup.system()
    }

    pub fn measures(&self) -> &'a Measures {
        &self.design.measures
    }

    /// The quantity that measures an observable.
    pub fn quantity_of(&self, observable: usize) -> Option<usize> {
        self.assignment.iter().position(|assigned| *assigned == observable)
    }

    /// The same, if `block` has values of it.
    pub fn series_of(&self, block: &Block, observable: usize) -> Option<usize> {
        self.quantity_of(observable).filter(|series| block.experiment.series[*series].is_some())
    }

    /// What one of a block's series measures. A series that the block leaves out is of an absent state.
    pub fn observable_of(&self, block: &Block, series: &Series) -> usize {
        let is_it = |own: &Option<&Series>| own.is_some_and(|own| std::ptr::eq(own, series));
        let quantity = block.experiment.series.iter().position(is_it);
        quantity.map(|quantity| self.assignment[quantity]).or(series.state).unwrap_or_default()
    }

    /// The places of a block's unknowns among the problem's.
    pub fn places(&self, block: &Block) -> impl Iterator<Item = usize> + Clone + use<> {
        (0..self.shared).chain(block.own.clone())
    }

    /// The block that an unknown belongs to; the first, if it is shared.
    pub fn block_of(&self, unknown: usize) -> usize {
        self.blocks.partition_point(|block| block.own.end <= unknown && unknown >= self.shared)
    }

    pub fn label(&self, unknown: usize) -> String {
        label(&self.blocks[self.block_of(unknown)].base, self.unknowns[unknown].symbol)
    }

    /// The values that count as data: all but those that the fit is held to.
    pub fn observations(&self) -> usize {
        self.blocks.iter().map(Block::observations).sum()
    }

    pub fn censored(&self) -> usize {
        self.blocks.iter().map(Block::censored).sum()
    }

    pub fn exact_observations(&self) -> usize {
        self.observations() - self.censored()
    }

    /// Exact observations beyond those that the unknowns use up.
    pub fn freedom(&self) -> usize {
        self.exact_observations().saturating_sub(self.unknowns.len())
    }

    /// The most rows that an experiment has.
    pub fn most_rows(&self, rows: Rows) -> usize {
        self.blocks.iter().map(|block| block.experiment.samples(rows).times.len()).max().unwrap_or(0)
    }

    /// The user's values, moved within the limits.
    pub fn given_values(&self) -> Vec<f64> {
        self.unknowns.iter().map(|unknown| unknown.confine(unknown.given)).collect()
    }

    pub fn setup_at(&self, block: &Block, values: &[f64]) -> Setup {
        let mut setup = block.base.clone();
        self.places(block).for_each(|place| setup.set(self.unknowns[place].symbol, values[place]));
        setup
    }

    /// How each start value changes with each of a block's unknowns, unknown after unknown.
    pub fn start_slopes(&self, block: &Block, values: &[f64]) -> Vec<f64> {
        let states = self.coordinates.len();
        let mut slopes = vec![0.0; block.directions.len() * states];
        for (place, row) in self.places(block).zip(slopes.chunks_exact_mut(states)) {
            if let Symbol::State(state) = self.unknowns[place].symbol {
                row[state] = 1.0;
            }
            if !block.tied.is_empty() {
                let Neighbours { below, above, distance } =
                    self.neighbours(block, values, place, [-FORMULA_STEP, FORMULA_STEP]);
                for &state in &block.tied {
                    row[state] = (above.start()[state] - below.start()[state]) / distance;
                }
            }
        }
        slopes
    }

    /// A block's setups with one unknown moved by two `shares` of its width, within its limits.
    pub fn neighbours(&self, block: &Block, values: &[f64], place: usize, shares: [f64; 2]) -> Neighbours {
        let unknown = &self.unknowns[place];
        let [low, high] = shares.map(|share| unknown.confine(values[place] + share * unknown.width(values[place])));
        let moved = |end: f64| {
            let mut setup = self.setup_at(block, values);
            setup.set(unknown.symbol, end);
            setup
        };
        Neighbours { below: moved(low), above: moved(high), distance: high - low }
    }
}

pub struct Neighbours {
    pub below: Setup,
    pub above: Setup,
    pub distance: f64,
}

impl Block<'_> {
    pub fn censored(&self) -> usize {
        self.experiment.points().filter(|point| point.censoring != Censoring::Exact).count()
    }

    pub fn observations(&self) -> usize {
        self.experiment.series.iter().flatten().map(|series| series.points.len()).sum::<usize>() - self.anchors.len()
    }
}

/// One tape serves all experiments. A state is in logarithms there if it is so wherever it is present.
fn common_coordinates(choices: &[Choice]) -> Vec<Coordinate> {
    let join = |a: Coordinate, b: Coordinate| match (a, b) {
        (Coordinate::Absent, other) | (other, Coordinate::Absent) => other,
        _ if a == b => a,
        _ => Coordinate::Plain,
    };
    let of_state = |state: usize| choices.iter().map(|choice| choice.coordinates[state]).fold(Coordinate::Absent, join);
    (0..choices[0].coordinates.len()).map(of_state).collect()
}

fn pooled_shapes(design: &Design) -> Vec<Shape> {
    let pooled = |quantity: usize| {
        let having = design.experiments.iter().filter(|experiment| experiment.series[quantity].is_some());
        Shape::pooled(&having.map(|experiment| experiment.shapes[quantity]).collect::<Vec<_>>())
    };
    (0..design.ties.len()).map(pooled).collect()
}
