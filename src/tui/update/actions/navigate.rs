//! Moving about: focus, rows, and back.

use crate::present::{Tone, say};
use crate::tui::shell::Request;
use crate::tui::state::{Dashboard, Job, Outcome, Panel, Sheet, View};
use crate::tui::update::completion::open_command;
use crate::tui::view::{self, layout, pages};

pub fn request(state: &mut Dashboard, request: Request) -> Outcome {
    state.requests.push(request);
    Ok(())
}

pub fn command_line(state: &mut Dashboard, _: &str) -> Outcome {
    open_command(state, "");
    Ok(())
}

pub fn cycle_focus(state: &mut Dashboard, by: isize) -> Outcome {
    let body = layout::body_of(state);
    let tab = state.tab_mut();
    // The order is that of the view at rest, since a focused table may bring other panels in.
    let focus = std::mem::replace(&mut tab.focus, Panel::Fields);
    let full_screen = std::mem::take(&mut tab.full_screen);
    let mut order: Vec<Panel> = layout::place(tab, body).into_iter().map(|(panel, _)| panel).collect();
    order.retain(|panel| *panel != Panel::Sheet(Sheet::Linearization));
    let equilibria = Panel::Sheet(tab.equilibria_sheet());
    order.extend((tab.view == View::Explore && !order.contains(&equilibria)).then_some(equilibria));
    let at = order.iter().position(|panel| *panel == focus).unwrap_or(0);
    tab.focus = order[(at as isize + by).rem_euclid(order.len() as isize) as usize];
    tab.full_screen = full_screen;
    Ok(())
}

pub fn toggle_full_screen(state: &mut Dashboard, _: &str) -> Outcome {
    let plot = layout::main_plot(state).filter(|_| state.tab().focus == Panel::Fields && !state.tab().full_screen);
    let tab = state.tab_mut();
    tab.focus = plot.map_or(tab.focus, |(plot, _)| Panel::Plot(plot));
    tab.full_screen = !tab.full_screen;
    Ok(())
}

pub fn move_row(state: &mut Dashboard, by: isize) -> Outcome {
    let focus = state.tab().focus;
    let Panel::Sheet(sheet) = focus else { return Ok(()) };
    let placed = layout::placed(state).into_iter().find(|(panel, _)| *panel == focus);
    let last = view::last_row(state, sheet, placed.map_or(layout::body_of(state), |(_, area)| area));
    let row = state.tab().row(sheet).min(last).saturating_add_signed(by).min(last);
    state.tab_mut().rows.insert(sheet, row);
    // The plots point out the chosen equilibrium.
    state.plots_are_due |= sheet == Sheet::Equilibria;
    Ok(())
}

/// Opens the warnings that the view has folded away, or that it has no panel for.
pub fn warnings(state: &mut Dashboard, _: &str) -> Outcome {
    let warnings = pages::warnings(state.tab(), state.voice);
    if warnings.is_empty() {
        state.tell(say!(state.voice, "there are no warnings here", "здесь нет предупреждений"));
    }
    state.notices.extend(warnings.into_iter().map(|warning| Tone::Warning.say(warning)));
    Ok(())
}

pub fn back(state: &mut Dashboard, _: &str) -> Outcome {
    let tab = &mut state.tabs[state.current];
    let job = match tab.view {
        View::Fit if tab.focus == Panel::Sheet(Sheet::Ranking) => Some(Job::Compare),
        View::Fit => Some(Job::Fit),
        View::Ensemble => Some(Job::Ensemble),
        View::Sweep => Some(Job::Sweep),
        View::Map => Some(Job::Map),
        View::Explore | View::Data => None,
    };
    if job.is_some_and(|job| state.jobs.stop(job, tab)) {
        state.tell(say!(
            state.voice,
            "stopped, with what it had so far; Esc again goes back",
            "остановлено на достигнутом; ещё раз Esc — назад"
        ));
    } else if tab.full_screen {
        tab.full_screen = false;
    } else if tab.focus != Panel::Fields && tab.view != View::Map {
        tab.focus = Panel::Fields;
    } else {
        tab.draft.take_if(|draft| draft.fault.is_some());
        tab.show(View::Explore);
    }
    Ok(())
}
