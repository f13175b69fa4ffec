//! The search over experiments that share unknowns, at a cost in proportion to their number.
//!
//! No random start gets many experiments right at once. So the multistart sees only a few of them, which gives the
//! shared unknowns. Each experiment is then searched alone with those held, and all are polished together.

use rayon::prelude::*;

use super::minima::AGREEMENT;
use super::{Effort, Found, Multistart, refine};
use crate::fit::descent::Engine;
use crate::fit::problem::{Block, Problem, mean};
use crate::fit::{Stage, Stop};

/// The most experiments that the multistart sees.
const PILOT_SIZE: usize = 8;
/// How often each experiment is searched alone, while that helps.
const MOST_PASSES: usize = 3;

pub fn search(engine: Engine, effort: Effort, given: Vec<f64>) -> Option<Found> {
    let Engine { problem, monitor, .. } = engine;
    let chosen = pilot(problem);
    let is_whole = chosen.len() == problem.blocks.len();
    let part = problem.subset(&chosen);
    let places = || (0..problem.shared).chain(chosen.iter().flat_map(|block| problem.blocks[*block].own.clone()));
    let mut found =
        Multistart::new(engine.for_part(&part), effort).run(places().map(|place| given[place]).collect())?;
    let mut values = given;
    places().zip(&found.values).for_each(|(place, value)| values[place] = *value);
    found.values = values;
    if !is_whole {
        found.finishes.clear();
        found.loss = f64::INFINITY;
    }
    for _ in 0..MOST_PASSES {
        if monitor.is_cancelled() {
            return Some(Found { stop: Stop::Cancelled, ..found });
        }
        let Separate { values, loss } = search_each(engine, &found.values, effort.is_shown);
        if loss >= found.loss * (1.0 - AGREEMENT) && found.loss.is_finite() {
            break;
        }
        if effort.is_shown {
            monitor.forget_best();
            monitor.announce(Stage::Polishing);
        }
        let Some(refined) = refine(engine, &found, values.clone(), effort.is_shown) else {
            let stop = if monitor.is_cancelled() { Stop::Cancelled } else { Stop::Blocked };
            return Some(Found { values, loss, stop, ..found });
        };
        // The earlier finishes were measured against a minimum that is now beaten.
        found = Found { finishes: Vec::new(), ..refined };
        if effort.is_shown {
            monitor.record(Stage::Polishing, problem, &found.values, found.loss, found.tally);
        }
        if found.loss >= loss * (1.0 - AGREEMENT) {
            break;
        }
    }
    Some(found)
}

/// A few experiments that differ as much as can be: in which species they have, and then in their sizes.
fn pilot(problem: &Problem) -> Vec<usize> {
    let count = problem.blocks.len();
    if count <= PILOT_SIZE {
        return (0..count).collect();
    }
    let pattern =
        |index: usize| problem.blocks[index].experiment.series.iter().map(Option::is_some).collect::<Vec<_>>();
    let size = |index: usize| mean(problem.blocks[index].experiment.shapes.iter().map(|shape| shape.size));
    let mut order: Vec<usize> = (0..count).filter(|index| problem.blocks[*index].observations() > 0).collect();
    order.sort_by(|a, b| pattern(*a).cmp(&pattern(*b)).then(size(*a).total_cmp(&size(*b))));
    let kinds: Vec<&[usize]> = order.chunk_by(|a, b| pattern(*a) == pattern(*b)).collect();
    let each = PILOT_SIZE.div_ceil(kinds.len().max(1));
    let spread =
        |kind: &&[usize]| (0..each).map(|rank| kind[(2 * rank + 1) * kind.len() / (2 * each)]).collect::<Vec<_>>();
    let mut chosen: Vec<usize> = kinds.iter().flat_map(spread).collect();
    chosen.sort_unstable();
    chosen.dedup();
    if chosen.is_empty() { vec![0] } else { chosen }
}

struct Separate {
    values: Vec<f64>,
    /// Over all experiments.
    loss: f64,
}

/// Each experiment's own unknowns, searched with the shared ones held.
fn search_each(engine: Engine, values: &[f64], is_shown: bool) -> Separate {
    let Engine { problem, monitor, .. } = engine;
    if is_shown {
        monitor.begin_experiments(problem.blocks.len());
    }
    let alone = |block: &Block| {
        let part = problem.alone(block, values);
        let found = Multistart::new(engine.for_part(&part), Effort::BRIEF).run(values[block.own.clone()].to_vec());
        if is_shown {
            monitor.end_experiment(None);
        }
        found
    };
    let results: Vec<Option<Found>> = problem.blocks.par_iter().map(alone).collect();
    let mut separate = Separate { values: values.to_vec(), loss: 0.0 };
    for (block, found) in problem.blocks.iter().zip(results) {
        separate.loss += found.as_ref().map_or(f64::INFINITY, |found| found.loss);
        if let Some(found) = found {
            separate.values[block.own.clone()].copy_from_slice(&found.values);
        }
    }
    separate
}
