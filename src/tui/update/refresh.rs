//! Keeping the state in step: jobs' messages come in, missing results are ordered, and plots are described anew.

use super::tasks;
use crate::present::Tone;
use crate::tui::state::{Composed, Dashboard, Job, Message, Panel, Plot};
use crate::tui::view::{figures, layout};

pub fn receive(state: &mut Dashboard, message: Message) {
    state.is_changed = true;
    let ticket = match &message {
        Message::Update(ticket, _) | Message::Done(ticket) => *ticket,
        Message::Notice(notice) => return state.notices.push(notice.clone()),
        Message::Failure(reason) => return state.notify(Tone::Error, reason),
    };
    // A result for other names than the tab has now would be indexed wrongly.
    let tab = state.tabs.iter_mut().find(|tab| tab.id == ticket.tab && tab.shape == ticket.shape);
    match (message, tab) {
        (Message::Update(_, apply), Some(tab)) => {
            if let Err(fault) = apply(tab) {
                state.notify(Tone::Error, &fault);
            }
        }
        (Message::Done(_), tab) => {
            if let Some(tab) = tab {
                tab.results.done.insert(ticket.job, ticket.inputs);
            }
            state.jobs.finish(ticket);
        }
        _ => {}
    }
}

pub fn resize(state: &mut Dashboard, columns: u16, lines: u16) {
    if [state.columns, state.lines] != [columns, lines] {
        state.columns = columns;
        state.lines = lines;
        state.plots_are_due = true;
        schedule(state);
    }
}

/// Orders the jobs that the visible panels need.
pub fn schedule(state: &mut Dashboard) {
    if !layout::visible(state).contains(&state.tab().focus) {
        state.tab_mut().focus = Panel::Fields;
    }
    let visible = layout::visible(state);
    tasks::schedule(state, &visible);
}

/// Describes the plots from the results at hand.
pub fn compose_plots(state: &mut Dashboard) {
    let is_running = |job: &Job| state.jobs.is_running(*job, state.tab());
    let is_fresh = ![Job::Run, Job::Equilibria, Job::Curve, Job::Table].iter().any(is_running);
    state.plots.clear();
    for panel in layout::visible(state) {
        if let Panel::Plot(plot) = panel {
            let composed = compose(state, plot, is_fresh);
            state.plots.insert(plot, composed);
        }
    }
    state.plots_are_due = false;
    // Separatrices follow the view, which composing has only now settled.
    schedule(state);
}

/// `is_fresh` tells that the figure is of the present study, so that its axes are worth keeping.
fn compose(state: &mut Dashboard, plot: Plot, is_fresh: bool) -> Composed {
    let voice = state.voice;
    let tab = state.tab_mut();
    let mut figure = match figures::framed(tab, plot, false, voice) {
        Ok(figure) => figure,
        Err(reason) => return Composed { figure: Err(reason), reading: None },
    };
    let viewport = tab.viewports.entry(plot).or_default();
    if plot != Plot::Portrait && (is_fresh || viewport.shown.is_some()) {
        viewport.shown = Some(figure.ranges());
        viewport.scales = [figure.x.scale, figure.y.scale];
    }
    let cursor = viewport.cursor_point().filter(|_| tab.focus == Panel::Plot(plot));
    let reading = figures::mark_cursor(tab, plot, cursor, &mut figure, voice);
    Composed { figure: Ok(figure), reading }
}
