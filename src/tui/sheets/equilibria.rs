//! The table of equilibria with the lines on the present run, and one equilibrium in detail.

use super::{ALL_DIGITS, FEWEST_DIGITS, Page, Row, number};
use crate::analysis::{Across, Equilibrium, Family, Kind, Stability, eigenvalues_text};
use crate::figure::{Glyphs, Ink};
use crate::present::plots::equilibrium_mark;
use crate::solve::stochastic::Run;
use crate::text::{and_list, significant};
use crate::tui::figures::chosen_equilibrium;
use crate::tui::notice::{Tone, sentence};
use crate::tui::results::{Runs, found};
use crate::tui::tab::Tab;
use crate::tui::view::Sheet;

pub fn table(tab: &Tab, digits: usize, glyphs: Glyphs) -> Page {
    let mut page = Page::new(if tab.work.has_reactions() { "Equilibria of the mean field" } else { "Equilibria" });
    if let Some(equilibria) = page.answer(&tab.results.equilibria, Tone::Muted) {
        let verdicts: &[&str] = if digits > FEWEST_DIGITS { &["kind", "stability"] } else { &["kind"] };
        page.headed(
            tab.system().states.iter().map(String::as_str).chain(["eigenvalues"]).chain(verdicts.iter().copied()),
        );
        let coordinates = |state: &[f64]| state.iter().map(|value| number(*value, digits)).collect::<Vec<_>>();
        for point in &equilibria.points {
            let ((marker, ink), mut cells) = (equilibrium_mark(point), coordinates(&point.state));
            let eigenvalues =
                eigenvalues_text(&point.eigenvalues, if digits < ALL_DIGITS { (digits - 1).max(2) } else { digits });
            cells.push(eigenvalues);
            let (kind, stability) = (point.kind.name(), point.stability.name());
            match (verdicts.len(), point.kind) {
                (1, Kind::Saddle | Kind::SaddleFocus | Kind::Center) => cells.push(kind.into()),
                (1, _) if point.stability == Stability::Undetermined => cells.push(stability.into()),
                (1, _) => cells.push(format!("{stability} {kind}")),
                _ => cells.extend([kind.into(), stability.into()]),
            }
            let (tone, mark) =
                if point.nonnegative { (Tone::Plain, Tone::Ink(ink)) } else { (Tone::Muted, Tone::Muted) };
            page.rows.push(Row { mark: Some(mark.say(marker.glyph(ink, glyphs))), cells, tone });
        }
        for family in &equilibria.families {
            let cells = vec![family_text(family, if digits < ALL_DIGITS { 3 } else { digits })];
            page.rows.push(Row { mark: Some(Tone::Ink(Ink::Good).say('━')), cells, tone: Tone::Plain });
        }
        let negative = equilibria.points.iter().filter(|point| !point.nonnegative).count();
        page.caption = if equilibria.search.is_complete() { "complete" } else { "best effort" }.into();
        page.caption.extend((negative > 0).then(|| format!(", {negative} negative")));
        if page.rows.is_empty() {
            page.note(Tone::Plain, "None was found.");
        } else if !equilibria.at_totals.is_empty() {
            let totals: Vec<String> =
                equilibria.totals.iter().map(|total| total.describe(&tab.system().states)).collect();
            page.caption = format!("points at {}; {}", and_list(&totals), page.caption);
        }
    }
    run_notes(tab, &mut page);
    page
}

fn point_text(state: &[f64], digits: usize) -> String {
    let coordinates: Vec<String> = state.iter().map(|value| number(*value, digits)).collect();
    if coordinates.len() == 1 { coordinates.concat() } else { format!("({})", coordinates.join(", ")) }
}

fn family_text(family: &Family, digits: usize) -> String {
    let ends: Vec<String> =
        family.ends.iter().map(|end| end.as_ref().map_or("∞".into(), |end| point_text(end, digits))).collect();
    let verdict = match family.summary() {
        Across::Attracts => "attracting",
        Across::Repels => "unstable",
        Across::Mixed => "partly stable",
        Across::Neutral => "neutral",
        Across::Undetermined => "undetermined",
    };
    match (family.dimension, &ends[..]) {
        (1, [from, to]) => format!("{verdict} line {from} to {to}"),
        (dimension, _) => format!("{verdict} family of dimension {dimension}"),
    }
}

fn run_notes(tab: &Tab, page: &mut Page) {
    let Some(Runs { trajectory, chance, error, readouts, .. }) = &tab.results.run else { return };
    match chance {
        Some(Ok(Run { stopped: Some(reason), .. })) => page.note(Tone::Error, sentence(reason)),
        Some(Ok(run)) => page.note(Tone::Strong, chance_text(tab, run)),
        Some(Err(reason)) => page.note(Tone::Error, sentence(reason)),
        None => {}
    }
    match (&trajectory.outcome.failure, &tab.results.fate) {
        (Some(failure), _) => page.note(Tone::Error, sentence(failure)),
        (None, Some(fate)) if chance.is_some() => {
            page.note(Tone::Plain, format!("Mean field: {}", fate.describe(&tab.system().states)))
        }
        (None, Some(fate)) => page.note(Tone::Strong, sentence(fate.describe(&tab.system().states))),
        (None, None) => page.note(Tone::Muted, "Following the run…"),
    }
    let mut facts: Vec<String> = Vec::new();
    for (label, value, drift) in readouts {
        // A difference of equal terms is round-off, not a reading.
        let value = if value.abs() < 1e-14 { 0.0 } else { *value };
        let drift = drift.map(|drift| format!(", drift {}", significant(drift, 1))).unwrap_or_default();
        facts.push(format!("{label}: {}{drift}", if value.is_finite() { number(value, 4) } else { "–".into() }));
    }
    facts.extend(error.map(|error| format!("Solver's error: {}", significant(error, 2))));
    facts.extend(trajectory.outcome.stiff_from.map(|time| format!("Stiff from t = {}", significant(time, 4))));
    if !facts.is_empty() {
        page.note(Tone::Muted, facts.join(" · "));
    }
}

fn chance_text(tab: &Tab, run: &Run) -> String {
    let died = |(name, time): (&String, &Option<f64>)| Some(format!("{name} at {}", significant((*time)?, 3)));
    let deaths: Vec<String> = tab.system().states.iter().zip(&run.extinctions).filter_map(died).collect();
    let fate = if deaths.is_empty() { "all survive".into() } else { format!("gone: {}", and_list(&deaths)) };
    format!("{} events; {fate}.", run.events)
}

pub fn linearization(tab: &Tab, digits: usize) -> Page {
    let mut page = Page::new("Jacobian");
    let Some(equilibria) = found(&tab.results.equilibria) else { return page };
    let row = chosen_equilibrium(tab).unwrap_or(tab.row(Sheet::Equilibria));
    let family = row.checked_sub(equilibria.points.len()).and_then(|index| equilibria.families.get(index));
    match (equilibria.points.get(row), family) {
        (Some(point), _) => describe(tab, point, digits, &mut page),
        (None, Some(family)) => {
            page.title = "Family".into();
            page.note(Tone::Plain, sentence(family_text(family, 5)));
            page.note(Tone::Plain, sentence(family.summary()));
        }
        (None, None) => {}
    }
    page.note(Tone::Muted, sentence(equilibria.search));
    page
}

fn describe(tab: &Tab, point: &Equilibrium, digits: usize, page: &mut Page) {
    page.title = format!("Jacobian at {}", point_text(&point.state, 3));
    for (name, row) in tab.system().states.iter().zip(&point.jacobian) {
        page.row(std::iter::once(format!("{name}′")).chain(row.iter().map(|entry| number(*entry, digits))));
    }
    page.note(
        Tone::Plain,
        format!("trace {} · det {}", number(point.trace(), digits), number(point.determinant(), digits)),
    );
    let times = [("period", point.period()), ("return time", point.return_time())];
    let times: Vec<String> =
        times.into_iter().filter_map(|(name, time)| Some(format!("{name} {}", number(time?, digits)))).collect();
    if !times.is_empty() {
        page.note(Tone::Plain, times.join(" · "));
    }
    // Of a complex pair, one eigenvector tells the other.
    for (value, vector) in point.eigenvalues.iter().zip(&point.eigenvectors).filter(|(value, _)| value.im >= 0.0) {
        let parts: Vec<String> = vector.iter().map(|part| complex(part.re, part.im, 1e-9)).collect();
        page.note(Tone::Plain, format!("λ {}: ({})", complex(value.re, value.im, 0.0), parts.join(", ")));
    }
    page.notes.extend(point.note.as_ref().map(|note| Tone::Strong.say(sentence(note))));
}

/// Parts up to `negligible` are left out.
fn complex(real: f64, imaginary: f64, negligible: f64) -> String {
    match (real.abs() > negligible, imaginary.abs() > negligible) {
        (false, false) => "0".into(),
        (true, false) => number(real, 3),
        (false, true) => format!("{}i", number(imaginary, 3)),
        (true, true) => {
            format!("{}{}{}i", number(real, 3), if imaginary > 0.0 { "+" } else { "" }, number(imaginary, 3))
        }
    }
}
