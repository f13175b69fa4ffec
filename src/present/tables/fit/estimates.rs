//! A fit's values with their errors: those that all experiments share, and each one's own.

use super::experiment_header;
use crate::fit::{Estimate, Estimator, Fit, Group};
use crate::present::table::{Digits, Row, Table, Tone};
use crate::present::voice::{BLANK, Voice, say};

/// Up to this many, the experiments' own values stand among the estimates, with their intervals.
const MOST_OWN_ROWS: usize = 16;

/// The places among [`Fit::estimates`] of what the experiments do not share. An input is no estimate.
fn own_places(fit: &Fit) -> Vec<usize> {
    let own = fit.estimates().enumerate().filter(|(_, estimate)| estimate.varies && estimate.input.is_none());
    own.map(|(place, _)| place).collect()
}

fn lists_own_values(fit: &Fit) -> bool {
    fit.parameters.iter().any(|estimate| !estimate.varies && !estimate.fixed)
        && own_places(fit).len() * fit.groups.len() <= MOST_OWN_ROWS
}

/// A readout's label is words from the model's file, and any other is a name.
fn label(fit: &Fit, estimate: &Estimate, voice: Voice) -> String {
    let model = &fit.setup.model;
    let is_readout = model.readouts.iter().any(|readout| readout.label == estimate.label);
    if is_readout { voice.of_model(model, &estimate.label) } else { voice.name(&estimate.label) }
}

/// A model's readout is left out where these values do not define it.
fn is_worth_a_row(fit: &Fit, estimate: &Estimate) -> bool {
    estimate.input.is_none()
        && (estimate.value.is_finite() || fit.setup.model.readouts.iter().all(|own| own.label != estimate.label))
}

/// Parameters, start values and derived quantities. It has no rows if many experiments share nothing.
pub fn estimates(fit: &Fit, voice: Voice, digits: Digits) -> Table {
    let header =
        voice.pick(["", "Value", "Std. error", "95% interval"], ["", "Оценка", "Ст. ошибка", "95%-й интервал"]);
    let mut table = Table::new(voice.pick("Estimates", "Оценки"), header);
    let has_profiles = !fit.profiles.is_empty();
    table.header.extend(has_profiles.then(|| say!(voice, "Profile interval", "Интервал по профилю")));
    let row = |name: String, estimate: &Estimate, part: &Fit| {
        // Enough digits to show where the interval's ends differ.
        let sure = estimate.stderr.map_or(0.0, |stderr| (estimate.value.abs() / stderr).log10()).max(2.0) as usize;
        let sure = sure.min(7);
        let interval = |low, high| voice.interval(low, high, digits.minor(sure + 2));
        let mut cells = vec![
            name,
            voice.optional(Some(estimate.value), digits.of(sure + 4)),
            voice.optional(estimate.stderr, digits.minor(3)),
            interval(estimate.low, estimate.high),
        ];
        let profile = part.profiles.iter().find(|profile| profile.name == estimate.label);
        cells.extend(has_profiles.then(|| profile.map_or(BLANK.into(), |profile| interval(profile.low, profile.high))));
        cells.extend(remark(estimate, voice).map(String::from));
        Row { cells, tone: tone([estimate]), mark: None }
    };
    let shared = fit.estimates().filter(|estimate| !estimate.varies && is_worth_a_row(fit, estimate));
    table.rows.extend(shared.map(|estimate| row(label(fit, estimate, voice), estimate, fit)));
    for place in own_places(fit).into_iter().filter(|_| lists_own_values(fit)) {
        for (experiment, part) in fit.experiments() {
            let own = part.estimates().nth(place).filter(|estimate| is_worth_a_row(fit, estimate));
            let name = |estimate| format!("{}, {}", label(fit, estimate, voice), voice.text(experiment));
            table.rows.extend(own.map(|estimate| row(name(estimate), estimate, part)));
        }
    }
    table
}

fn tone<'a>(estimates: impl IntoIterator<Item = &'a Estimate>) -> Tone {
    if estimates.into_iter().all(|estimate| estimate.determined || estimate.fixed) {
        Tone::Plain
    } else {
        Tone::Warning
    }
}

/// One row an experiment, with the values of its own that [`estimates`] does not list. It has no rows for a single table.
pub fn experiments(fit: &Fit, voice: Voice, digits: Digits) -> Table {
    experiments_with(if lists_own_values(fit) { Vec::new() } else { own_places(fit) }, fit, voice, digits)
}

/// The same with all its own values, for a page that it has to itself.
pub fn experiments_in_full(fit: &Fit, voice: Voice, digits: Digits) -> Table {
    experiments_with(own_places(fit), fit, voice, digits)
}

/// `R0 = 2.01 ± 0.02`, for each derived quantity that is one for the whole fit and follows its unknowns.
pub fn derived_in_brief(fit: &Fit, voice: Voice, digits: Digits) -> Vec<String> {
    let shown = fit.derived.iter().filter(|own| !own.varies && !own.fixed && is_worth_a_row(fit, own));
    shown.map(|own| format!("{} = {}", label(fit, own, voice), with_error(own, voice, digits))).collect()
}

fn experiments_with(mut places: Vec<usize>, fit: &Fit, voice: Voice, digits: Digits) -> Table {
    let starts_differ = fit.experiments().any(|(_, part)| part.start != fit.start);
    // Start values matter least, and a narrow page cuts the last columns.
    let starts = fit.parameters.len()..fit.parameters.len() + fit.initial.len();
    places.sort_by_key(|place| starts.contains(place));
    let heading = |place: &usize| {
        let estimate = fit.estimates().nth(*place)?;
        let name = voice.name(&estimate.name);
        let is_undated = starts_differ && starts.contains(place);
        Some(if is_undated {
            say!(voice, "{name} at start", "{name} в начале")
        } else {
            label(fit, estimate, voice)
        })
    };
    let has_dispersions = fit.experiments().any(|(_, part)| part.dispersion.is_some());
    let mut table = Table::new(voice.pick("Experiments", "Опыты"), experiment_header(fit, voice));
    table.header.extend([say!(voice, "Points", "Точек"), "R²".into()]);
    table.header.extend(starts_differ.then(|| say!(voice, "Start", "Начало")));
    table.header.extend(has_dispersions.then(|| say!(voice, "Dispersion", "Агрегация")));
    let mut table = table.with_states(places.iter().filter_map(heading));
    for Group { name, fit: part } in &fit.groups {
        let Ok(part) = part else {
            table.rows.push(Row {
                cells: vec![voice.text(name), say!(voice, "no fit", "нет подбора")],
                tone: Tone::Error,
                mark: None,
            });
            continue;
        };
        let own = || places.iter().filter_map(|place| part.estimates().nth(*place));
        let mut cells = vec![voice.text(name), part.n.to_string(), voice.optional(part.r_squared, digits.of(4))];
        cells.extend(starts_differ.then(|| voice.time(part.start)));
        cells.extend(has_dispersions.then(|| voice.optional(part.dispersion, 3)));
        cells.extend(own().map(|estimate| with_error(estimate, voice, digits)));
        cells.extend((!part.converged).then(|| say!(voice, "not converged", "не сошёлся")));
        table.rows.push(Row { cells, tone: if part.converged { tone(own()) } else { Tone::Warning }, mark: None });
    }
    table
}

/// `1.23 ± 0.05`. A value that the data leave open is not shown as if it were known.
fn with_error(estimate: &Estimate, voice: Voice, digits: Digits) -> String {
    let value = voice.optional(Some(estimate.value), digits.of(4));
    match estimate.stderr {
        Some(stderr) => format!("{value} ± {}", voice.number(stderr, digits.minor(2))),
        None if estimate.fixed => value,
        None if estimate.at_bound => say!(voice, "{value} (bound)", "{value} (граница)"),
        None => format!("{value} ± ?"),
    }
}

/// What sets an estimate apart from one that the data determine.
pub fn remark(estimate: &Estimate, voice: Voice) -> Option<&'static str> {
    Some(match estimate {
        Estimate { input: Some(_), .. } => voice.pick("input", "вход"),
        Estimate { value, .. } if !value.is_finite() => voice.pick("undefined", "не определено"),
        Estimate { fixed: true, .. } => voice.pick("held", "задано"),
        Estimate { at_bound: true, .. } => voice.pick("on its bound", "на границе"),
        Estimate { determined: true, .. } => return None,
        Estimate { stderr: Some(_), .. } => voice.pick("barely determined", "определяется плохо"),
        Estimate { stderr: None, .. } => voice.pick("not determined", "не определяется"),
    })
}

/// The lower triangle. It has no rows with fewer than two unknowns that the data determine.
pub fn correlations(fit: &Fit, voice: Voice) -> Table {
    let title = voice.pick("Correlations", "Корреляции");
    let names: Vec<String> = fit.correlations.names.iter().map(|name| voice.name(name)).collect();
    let mut table = Table::new(title, [title]).with_states(names[..names.len().saturating_sub(1)].to_vec());
    for (index, (name, values)) in names.iter().zip(&fit.correlations.values).enumerate().skip(1) {
        table.add([name.clone()].into_iter().chain(values[..index].iter().map(|value| format!("{value:5.2}"))));
    }
    table
}

/// The pointwise estimator's value from each later point. It has no rows under another estimator.
pub fn pointwise(fit: &Fit, voice: Voice) -> Table {
    let title = voice.pick("Pointwise estimates", "Поточечные оценки");
    let estimated = fit.parameters.iter().find(|estimate| !estimate.fixed);
    let Some(estimated) = estimated.filter(|_| fit.options.estimator == Estimator::Pointwise && fit.groups.is_empty())
    else {
        return Table::titled(title);
    };
    let name = voice.name(&estimated.name);
    let mut table = Table::new(title, [voice.name("t"), say!(voice, "Pointwise {name}", "Поточечная оценка {name}")]);
    fit.pointwise.iter().for_each(|[time, rate]| table.add([voice.time(*time), voice.number(*rate, 6)]));
    table
}
