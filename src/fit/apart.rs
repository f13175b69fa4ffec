//! Experiments that share nothing, such as the wells of a plate: each is a fit of its own, on any free thread.

use rayon::prelude::*;

use super::gather::gather;
use super::inference::aicc;
use super::monitor::{Monitor, of_setup};
use super::search::Effort;
use super::together::fit_together;
use super::{BackTestRow, Fit, FitError, Group, Loss, Options, Progress, Request, Search, back_test};
use crate::data::{Observations, Series};
use crate::model::Derived;

/// More experiments than this each get a brief search.
const MOST_THOROUGH: usize = 12;

/// Fits each experiment by itself, with its own noise. One that fails does not stop the others.
pub fn fit_apart(request: Request, derived: &[Derived], monitor: &Monitor) -> Result<Fit, FitError> {
    let names = &request.observations.experiments;
    let effort = if names.len() > MOST_THOROUGH { Effort::BRIEF } else { Effort::FULL };
    let options = Options { each: Vec::new(), ..request.options.clone() };
    monitor.begin_experiments(names.len());
    let alone = |(index, observations): (usize, Observations)| {
        let observations = Observations { experiments: Vec::new(), ..observations };
        let request = Request { observations: &observations, options: &options, ..request };
        let fit = if monitor.is_cancelled() {
            Err(FitError::Cancelled)
        } else {
            fit_together(request, derived, effort, monitor)
        };
        monitor.end_experiment(fit.as_ref().ok().map(|fit| summary(fit, index)));
        Group { name: names[index].clone(), fit }
    };
    let groups = request.observations.split().into_par_iter().with_max_len(1).enumerate().map(alone).collect();
    let mut fit = gather(request, groups, derived)?;
    let parts = || fit.experiments().map(|(_, part)| part);
    let search = Search {
        starts: parts().map(|part| part.search.starts).sum(),
        agreed: parts().map(|part| part.search.agreed).sum(),
        iterations: parts().map(|part| part.search.iterations).sum(),
        ..Search::default()
    };
    let tested = fit
        .groups
        .iter()
        .enumerate()
        .filter_map(|(index, group)| Some((index, group.fit.as_ref().ok()?.back_test.as_ref()?)));
    let rows =
        tested.flat_map(|(experiment, test)| test.rows.iter().map(move |row| BackTestRow { experiment, ..*row }));
    fit.back_test = back_test::score(rows.collect());
    fit.search = search;
    // A likelihood here has one size of the noise for each experiment, and a sum of squares one for all.
    let sizes = match request.options.loss {
        Loss::Poisson => 0,
        _ if fit.log_likelihood.is_some() => fit.experiments().count(),
        _ => 1,
    };
    let is_mixed = fit.log_likelihood.is_none() && fit.censored > 0;
    fit.aicc = aicc(&fit, sizes).filter(|_| !is_mixed);
    Ok(fit)
}

fn summary(fit: &Fit, experiment: usize) -> Progress {
    let tie = |series: &Series| fit.observable_of(series);
    Progress {
        loss: fit.sse,
        experiment,
        assignment: fit.observations.series.iter().filter_map(tie).collect(),
        starts_done: fit.search.starts,
        agreed: fit.search.agreed,
        ..of_setup(&fit.setup)
    }
}
