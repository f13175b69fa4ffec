//! Many runs of one model to their fates. Like runs share a plan, and are spread over all threads.
//!
//! A run in which coupled stages sink too deep for plain values is done again, with those as logarithms.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use rayon::prelude::*;

use super::Fate;
use super::batch::{Job, follow_in_lanes};
use super::classifier::Finding;
use super::plan::{Detail, Likeness, Plan};
use crate::model::Setup;
use crate::model::eval::LANES;
use crate::solve::SumFinder;

/// Gives `setup` the values of one run.
type Vary<'a> = &'a (dyn Fn(&mut Setup, usize) + Sync);

/// The fate of each of `runs`, or `None` if it was cancelled or has a value that is not finite.
///
/// `extremes` are the runs with the most unlike parameters. Whatever holds for both is taken to hold for all.
pub fn fates(
    setup: &Setup,
    runs: &[usize],
    vary: Vary,
    extremes: [usize; 2],
    detail: Detail,
    cancel: &AtomicBool,
) -> Vec<Option<Fate>> {
    let mut varied = setup.clone();
    let finder = SumFinder::new(setup.system());
    let mut groups: Vec<(Likeness, Vec<usize>)> = Vec::new();
    for (place, run) in runs.iter().enumerate() {
        vary(&mut varied, *run);
        if varied.start().iter().all(|value| value.is_finite()) {
            let likeness = Likeness::of(&varied, &finder);
            match groups.iter_mut().find(|(known, _)| *known == likeness) {
                Some((_, places)) => places.push(place),
                None => groups.push((likeness, vec![place])),
            }
        }
    }
    let extremes = extremes.map(|run| {
        vary(&mut varied, run);
        varied.clone()
    });
    let mut fates = vec![None; runs.len()];
    while let Some((likeness, places)) = groups.pop() {
        let plan = Plan::new(&extremes, &likeness, detail, cancel);
        let taken = AtomicUsize::new(0);
        let work = |_| {
            let mut varied = setup.clone();
            follow_in_lanes(&plan, &mut || {
                let place = *places.get(taken.fetch_add(1, Ordering::Relaxed))?;
                vary(&mut varied, runs[place]);
                Some(Job { place, setup: varied.clone() })
            })
        };
        let threads = rayon::current_num_threads().min(places.len().div_ceil(LANES));
        let done = if places.len() == 1 { work(0) } else { (0..threads).into_par_iter().flat_map_iter(work).collect() };
        let mut deep = Vec::new();
        for (place, finding) in done {
            match finding {
                Finding::Fate(fate) => fates[place] = Some(fate),
                Finding::TooDeep => deep.push(place),
            }
        }
        groups.extend((!deep.is_empty()).then_some((Likeness { is_deep: true, ..likeness }, deep)));
    }
    fates
}
