//! The table of equilibria with the lines on the present run, and one equilibrium in detail.

use super::page::Page;
use crate::analysis::{Equilibria, Equilibrium};
use crate::figure::Ink;
use crate::present::tables::{chance, equilibria, run};
use crate::present::{self, Digits, Mark, Row, Tone, Voice, say};
use crate::solve::stochastic::Run;
use crate::tui::state::{Panel, Runs, Sheet, Tab, found};

/// The rows that are spelled out on each side of the cursor: more than any screen shows, and few enough to be quick.
const REACH: usize = 70;

pub fn table(tab: &Tab, voice: Voice, digits: Digits, is_tight: bool) -> Page {
    let mut page = Page::default();
    if let Some(found) = page.answer(&tab.results.equilibria, Tone::Muted, voice) {
        list(tab, found, voice, digits, is_tight, &mut page);
    }
    page.table.title = match tab.study.has_reactions() {
        true => say!(voice, "Equilibria of the mean field", "Равновесия среднего поля"),
        false => say!(voice, "Equilibria", "Равновесия"),
    };
    run_notes(tab, voice, &mut page);
    page
}

fn list(tab: &Tab, found: &Equilibria, voice: Voice, digits: Digits, is_tight: bool, page: &mut Page) {
    let states = &tab.system().states;
    let points: Vec<&Equilibrium> = found.listed().collect();
    let cursor = if tab.focus == Panel::Sheet(Sheet::Equilibria) { tab.row(Sheet::Equilibria) } else { 0 };
    let cursor = cursor.min(points.len());
    let reach = if digits == Digits::Full { points.len() } else { REACH };
    let spelled = cursor.saturating_sub(reach)..points.len().min(cursor + reach);
    page.rows_above = spelled.start;
    page.rows_below = points.len() - spelled.end;
    page.table = if is_tight {
        equilibria::brief_rows(states, &points[spelled], voice, digits)
    } else {
        equilibria::rows(states, &points[spelled], voice, digits)
    };
    // A remark on a point waits for the panel that shows it in detail.
    let columns = page.table.header.len();
    page.table.rows.iter_mut().for_each(|row| row.cells.truncate(columns));
    if page.rows_below > 0 {
        page.rows_below += found.families.len();
    } else {
        let cells =
            found.families.iter().map(|family| vec![equilibria::family_in_brief(states, family, voice, digits)]);
        page.table.rows.extend(cells.map(|cells| Row { cells, tone: Tone::Plain, mark: Some(Mark::Line(Ink::Good)) }));
    }
    page.caption = equilibria::search_in_brief(states, found, voice);
    page.notes.extend(equilibria::absence(found, voice).map(|absence| Tone::Plain.say(absence)));
}

fn run_notes(tab: &Tab, voice: Voice, page: &mut Page) {
    let Some(Runs { trajectory, chance, accuracy, .. }) = &tab.results.run else { return };
    let states = &tab.system().states;
    match chance {
        Some(Ok(Run { stopped: Some(reason), .. })) => page.note_on(Tone::Error, reason, voice),
        Some(Ok(run)) => page.note(Tone::Strong, chance::one_run(states, run, voice)),
        Some(Err(reason)) => page.note_on(Tone::Error, reason, voice),
        None => {}
    }
    let fate = tab.results.fate.as_ref().map(|fate| present::analysis::fate(fate, states, voice));
    match (&trajectory.outcome.failure, fate) {
        (Some(failure), _) => page.note_on(Tone::Error, failure, voice),
        (None, Some(fate)) if chance.is_some() => {
            page.note(Tone::Plain, say!(voice, "Mean field: {fate}.", "Среднее поле: {fate}."));
        }
        (None, Some(fate)) => page.note(Tone::Strong, voice.sentence(&fate)),
        (None, None) => page.note(Tone::Muted, say!(voice, "Following the run…", "Решение прослеживается…")),
    }
    let facts = run::facts(tab.setup(), trajectory, accuracy, voice);
    if !facts.is_empty() {
        page.note(Tone::Muted, facts.join(" · "));
    }
}

/// The row that is shown in detail while the table is not in focus: the equilibrium nearest to the run's end.
fn nearest_to_end(tab: &Tab, found: &Equilibria) -> Option<usize> {
    /// A state that is small beside this share of its start counts as near zero.
    const SMALL: f64 = 0.1;
    let (_, end) = tab.results.run.as_ref()?.trajectory.rows().next_back()?;
    let distance = |point: &Equilibrium| -> f64 {
        let apart = point.state.iter().zip(end).zip(tab.setup().start());
        let share = |((at, end), start): ((&f64, &f64), &f64)| {
            (at - end).abs() / (at.abs() + end.abs() + SMALL * start.abs() + f64::MIN_POSITIVE)
        };
        apart.map(share).sum()
    };
    found.listed().map(distance).enumerate().min_by(|(_, a), (_, b)| a.total_cmp(b)).map(|(index, _)| index)
}

pub fn linearization(tab: &Tab, voice: Voice, digits: Digits) -> Page {
    let mut page = Page::titled(voice.pick("Jacobian", "Якобиан"));
    let Some(found) = found(&tab.results.equilibria) else { return page };
    let states = &tab.system().states;
    let is_chosen = matches!(tab.focus, Panel::Sheet(_));
    let row = if is_chosen { None } else { nearest_to_end(tab, found) }.unwrap_or(tab.row(Sheet::Equilibria));
    if let Some(point) = found.listed().nth(row) {
        page.table = equilibria::jacobian(states, point, voice, digits);
        point.note.iter().for_each(|note| page.note_on(Tone::Strong, note, voice));
        page.notes
            .extend(equilibria::linear_motion(point, voice, digits).into_iter().map(|line| Tone::Plain.say(line)));
    } else if let Some(family) = found.families.get(row - found.listed().count()) {
        page.table.title = say!(voice, "Family", "Семейство");
        page.note(Tone::Plain, equilibria::family(states, family, voice));
    }
    page.note(Tone::Muted, equilibria::search(found, voice));
    page
}
