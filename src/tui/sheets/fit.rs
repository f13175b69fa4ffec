//! A fit in words and tables.

use super::{Page, Row, number, optional};
use crate::fit::{Estimate, Fit, Loss};
use crate::text::significant;
use crate::tui::notice::{Tone, sentence};
use crate::tui::tab::Tab;

fn seconds(elapsed: std::time::Duration) -> String {
    format!("{:.2} s", elapsed.as_secs_f64())
}

pub fn summary(tab: &Tab, running: bool) -> Page {
    let (mut page, history) = (Page::new("Result"), &tab.results.history);
    let measure = match tab.work.fit.loss {
        Loss::Squares => "Sum of squares",
        Loss::Relative => "Relative squares",
        Loss::Log => "Log squares",
    };
    let step = tab.step.and_then(|index| history.get(index)).or(history.last().filter(|_| tab.results.fit.is_none()));
    if let Some(step) = step {
        page.title = if running { "Searching" } else { "Looking back" }.into();
        page.note(Tone::Strong, sentence(step.stage));
        page.note(Tone::Plain, format!("{measure} {}", number(step.loss, 6)));
        page.note(Tone::Plain, format!("Best so far {}", number(step.best_loss, 6)));
        page.note(
            Tone::Muted,
            format!("Iteration {} · {} starts · {}", step.iteration, step.starts_done, seconds(step.elapsed)),
        );
        page.caption = if running { "Esc stops it" } else { "" }.into();
    } else if let Some(fit) = page.answer(&tab.results.fit, Tone::Error) {
        page.note(Tone::Strong, format!("{measure} {}", number(fit.sse, if fit.sse < 1e4 { 4 } else { 6 })));
        if let Some(test) = &fit.back_test {
            let percent = |share: Option<f64>| optional(share.map(|share| 100.0 * share), 3);
            let (from, error) = (significant(test.from_time, 6), percent(test.mean_relative_error));
            page.note(
                Tone::Strong,
                format!(
                    "Back-test from {from}: off by {error}% · RMSE {} · {}% in the band",
                    number(test.rmse, 3),
                    percent(test.share_inside)
                ),
            );
        }
        page.note(if fit.converged { Tone::Good } else { Tone::Warning }, sentence(fit.stop));
        fit.warnings.iter().for_each(|warning| page.note(Tone::Warning, sentence(warning)));
        details(tab, fit, &mut page);
    }
    page
}

fn details(tab: &Tab, fit: &Fit, page: &mut Page) {
    let (search, states) = (&fit.search, &tab.system().states);
    page.note(Tone::Plain, format!("R² {} · AICc {} · n {}", optional(fit.r_squared, 3), optional(fit.aicc, 4), fit.n));
    if fit.pointwise.is_empty() {
        page.note(Tone::Plain, format!("{} of {} starts agree", search.agreed, search.starts));
        page.caption = format!("{} iterations, {}", search.iterations, seconds(search.elapsed));
    }
    for series in &fit.series {
        page.note(
            Tone::Plain,
            format!("{} = {} · R² {}", states[series.state], series.column, optional(series.r_squared, 3)),
        );
    }
    if let Some(last) = fit.forecast.last() {
        for (name, at) in states.iter().zip(&last.states) {
            let band = if at.high.is_finite() {
                format!(" ({} to {})", number(at.low, 3), number(at.high, 3))
            } else {
                String::new()
            };
            page.note(Tone::Plain, format!("{name} at {}: {}{band}", significant(last.t, 6), number(at.value, 4)));
        }
    }
    fit.pointwise.iter().for_each(|[time, rate]| {
        page.note(Tone::Plain, format!("rate at {}: {}", significant(*time, 6), number(*rate, 6)))
    });
    if !search.other_minima.is_empty() {
        let losses: Vec<String> = search.other_minima.iter().map(|minimum| number(minimum.sse, 4)).collect();
        page.note(Tone::Muted, format!("Other minima: {}", losses.join(", ")));
    }
}

pub fn estimates(tab: &Tab, digits: usize) -> Page {
    let mut page = Page::new("Estimates");
    let Some(fit) = page.answer(&tab.results.fit, Tone::Error) else { return page };
    page.headed(["unknown", "value", "stderr", "95% low", "95% high"]);
    page.header.extend(fit.profiles.first().map(|_| ["profile low".into(), "high".into()]).into_iter().flatten());
    let starts = fit.initial.iter().map(|estimate| (estimate, "(0)"));
    for (estimate, suffix) in fit.parameters.iter().map(|estimate| (estimate, "")).chain(starts) {
        let Estimate { name, value, stderr, low, high, fixed, determined, .. } = estimate;
        let mut cells = vec![format!("{name}{suffix}"), number(*value, digits)];
        if *fixed {
            cells.push("held".into());
        } else {
            cells.extend([
                optional(*stderr, digits.saturating_sub(2).max(2)),
                optional(*low, digits - 1),
                optional(*high, digits - 1),
            ]);
            let profile = fit.profiles.iter().find(|profile| profile.name == *name);
            cells.extend(
                profile
                    .into_iter()
                    .flat_map(|profile| [profile.low, profile.high])
                    .map(|end| optional(end, digits - 1)),
            );
        }
        page.rows.push(Row {
            mark: None,
            cells,
            tone: if *determined || *fixed { Tone::Plain } else { Tone::Warning },
        });
    }
    page
}

pub fn correlations(tab: &Tab) -> Page {
    let mut page = Page::new("Correlations");
    let Some(fit) = page.answer(&tab.results.fit, Tone::Error) else { return page };
    let (names, values) = (&fit.correlations.names, &fit.correlations.values);
    if names.len() < 2 {
        page.note(Tone::Muted, "Correlations need two unknowns that the data determine.");
        return page;
    }
    page.headed(std::iter::once("").chain(names[..names.len() - 1].iter().map(String::as_str)));
    for (index, (name, row)) in names.iter().zip(values).enumerate().skip(1) {
        let shown =
            |value: &f64| if value.is_finite() { format!("{value:+.2}").replace('-', "−") } else { "–".into() };
        page.row(std::iter::once(name.clone()).chain(row[..index].iter().map(shown)));
    }
    page
}

pub fn ranking(tab: &Tab, digits: usize) -> Page {
    let mut page = Page::new("Models, best first");
    let Some(ranking) = &tab.results.ranking else {
        page.note(Tone::Muted, format!("Fitting {}…", tab.results.comparing.as_deref().unwrap_or("each model")));
        page.caption = "Esc stops it".into();
        return page;
    };
    page.headed(["model", "ΔAICc", "weight", "squares", "unknowns"]);
    for ranked in &ranking.ranked {
        let fit = &ranked.fit;
        let weight = if ranked.weight.is_finite() { format!("{:.2}", ranked.weight) } else { "–".into() };
        page.row([
            fit.setup.model.title().into(),
            optional(Some(ranked.delta_aicc), 3),
            weight,
            number(fit.sse, digits),
            fit.unknowns.to_string(),
        ]);
    }
    ranking.skipped.iter().for_each(|(name, reason)| page.note(Tone::Muted, format!("{name}: {reason}")));
    page
}
