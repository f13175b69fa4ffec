//! Several experiments' fits as one: their totals, what they have in common, and their warnings by kind.

use std::mem::discriminant;

use super::result::explained;
use super::{Correlations, Fit, FitError, Group, Request, SeriesFit, Warning};
use crate::data::Observations;
use crate::model::{Derived, Symbol};

/// The whole of `groups`, or the first one's error if none was fitted.
pub fn gather(request: Request, groups: Vec<Group>, derived: &[Derived]) -> Result<Fit, FitError> {
    let parts = || groups.iter().flat_map(|group| &group.fit);
    let Some(first) = parts().next() else {
        let error = groups.into_iter().find_map(|group| group.fit.err()).unwrap_or(FitError::NoValues);
        return Err(error.in_experiment(request.observations, 0));
    };
    let mut observables = first.observables.clone();
    for name in parts().flat_map(|part| &part.observables) {
        if !observables.contains(name) {
            observables.push(name.clone());
        }
    }
    let series = pooled_series(parts(), &observables);
    let mut whole = Fit {
        observations: tied(request.observations, &groups),
        options: request.options.clone(),
        converged: groups.iter().all(|group| group.fit.as_ref().is_ok_and(|part| part.converged)),
        stop: parts().map(|part| part.stop).fold(first.stop, Ord::max),
        n: parts().map(|part| part.n).sum(),
        held: parts().map(|part| part.held).sum(),
        censored: parts().map(|part| part.censored).sum(),
        unknowns: parts().map(|part| part.unknowns).sum(),
        sse: parts().map(|part| part.sse).sum(),
        log_likelihood: parts().map(|part| part.log_likelihood).sum(),
        dispersion: None,
        r_squared: explained(&series),
        correlations: Correlations::default(),
        warnings: warnings_by_kind(&groups, request.shares_nothing()?),
        start: parts().map(|part| part.start).fold(f64::INFINITY, f64::min),
        first_time: parts().map(|part| part.first_time).fold(f64::INFINITY, f64::min),
        last_time: parts().map(|part| part.last_time).fold(f64::NEG_INFINITY, f64::max),
        forecast: Vec::new(),
        band: Vec::new(),
        profiles: Vec::new(),
        pointwise: Vec::new(),
        observables,
        series,
        ..first.clone()
    };
    whole.groups = groups;
    mark_what_varies(&mut whole, request, derived)?;
    Ok(whole)
}

fn mark_what_varies(whole: &mut Fit, request: Request, derived: &[Derived]) -> Result<(), FitError> {
    let own = request.own_parameters()?;
    let varies =
        |index: usize| request.is_input(index) || own.contains(&index) && !request.is_held(Symbol::Parameter(index));
    whole.parameters.iter_mut().enumerate().for_each(|(index, estimate)| estimate.varies = varies(index));
    whole.initial.iter_mut().for_each(|estimate| estimate.varies = true);
    for (estimate, Derived { formula, .. }) in whole.derived.iter_mut().zip(derived) {
        estimate.varies =
            formula.varies() || !formula.states.is_empty() || formula.parameters.iter().any(|index| varies(*index));
    }
    Ok(())
}

/// All the observations, with the states that the experiments' fits gave their series.
fn tied(observations: &Observations, groups: &[Group]) -> Observations {
    let mut tied = observations.clone();
    for own in tied.series.chunk_by_mut(|a, b| a.experiment == b.experiment) {
        if let Ok(part) = &groups[own[0].experiment].fit {
            own.iter_mut().zip(&part.observations.series).for_each(|(series, fitted)| series.state = fitted.state);
        }
    }
    tied
}

/// One series for each observable, over all experiments. It has a column if all its parts have the same.
fn pooled_series<'a>(parts: impl Iterator<Item = &'a Fit>, observables: &[String]) -> Vec<SeriesFit> {
    let mut pooled: Vec<SeriesFit> = Vec::new();
    for part in parts {
        for series in &part.series {
            let state = observables.iter().position(|name| *name == part.observables[series.state]).unwrap_or_default();
            let Some(sum) = pooled.iter_mut().find(|sum| sum.state == state) else {
                pooled.push(SeriesFit { state, ..series.clone() });
                continue;
            };
            if sum.column != series.column {
                sum.column.clear();
            }
            sum.residuals.extend_from_slice(&series.residuals);
            sum.sse += series.sse;
            sum.unexplained += series.unexplained;
            sum.total += series.total;
            sum.r_squared = explained([&*sum]);
        }
    }
    pooled.sort_by_key(|series| series.state);
    pooled
}

/// One warning for each kind, with the experiments that have it. What all of them say alike stands by itself.
fn warnings_by_kind(groups: &[Group], are_apart: bool) -> Vec<Warning> {
    struct Kind {
        first: Warning,
        names: Vec<String>,
        are_equal: bool,
    }
    let is_alike = |a: &Warning, b: &Warning| match (a, b) {
        (Warning::NotFitted(a), Warning::NotFitted(b)) => discriminant(&**a) == discriminant(&**b),
        _ => discriminant(a) == discriminant(b),
    };
    let mut kinds: Vec<Kind> = Vec::new();
    for group in groups {
        let own = match &group.fit {
            Ok(fit) => {
                let unfinished = (are_apart && !fit.converged).then_some(Warning::Unfinished(fit.stop));
                fit.warnings.iter().cloned().chain(unfinished).collect()
            }
            Err(error) => vec![Warning::NotFitted(Box::new(error.clone()))],
        };
        for warning in own {
            match kinds
                .iter_mut()
                .find(|kind| is_alike(&kind.first, &warning) && kind.names.last() != Some(&group.name))
            {
                Some(kind) => {
                    kind.are_equal &= kind.first == warning;
                    kind.names.push(group.name.clone());
                }
                None => kinds.push(Kind { first: warning, names: vec![group.name.clone()], are_equal: true }),
            }
        }
    }
    let warning = |Kind { first, names, are_equal }| match are_equal && names.len() == groups.len() {
        true => first,
        false => Warning::InExperiments { names, are_equal, warning: Box::new(first) },
    };
    kinds.into_iter().map(warning).collect()
}
