//! The steps of one fit in their order: the design, the search, the description, and then what is asked for besides.

use super::monitor::Monitor;
use super::problem::Design;
use super::search::Effort;
use super::{Fit, FitError, Request, Stage, back_test, minimize, other_sign};
use crate::model::Derived;

/// One search over all the experiments of `request`.
pub fn fit_together(request: Request, derived: &[Derived], effort: Effort, monitor: &Monitor) -> Result<Fit, FitError> {
    let design = Design::new(request, None, effort.rows())?;
    let held = back_test::held_times(request)?;
    let minimized = minimize::minimize(&design, effort, monitor)?;
    let solution = minimized.solution(monitor)?;
    let mut fit = solution.describe(derived, minimized.runner_up)?;
    other_sign::try_other_sign(&mut fit, &minimized, effort, monitor);
    solution.add_profiles(&mut fit, derived, effort.is_shown);
    if !held.is_empty() && !monitor.is_cancelled() {
        if effort.is_shown {
            monitor.announce(Stage::BackTesting);
        }
        back_test::add_back_test(&mut fit, &design, &held, effort, monitor);
    }
    Ok(fit)
}
