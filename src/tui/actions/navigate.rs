//! Moving about: focus, rows, back, help and the command line.

use super::tell;
use crate::tui::app::App;
use crate::tui::jobs::Job;
use crate::tui::notice::Outcome;
use crate::tui::shell::Request;
use crate::tui::view::{Panel, Sheet, View};
use crate::tui::{layout, overlays, sheets};

pub fn request(app: &mut App, request: Request) -> Outcome {
    app.requests.push(request);
    Ok(())
}

pub fn command_line(app: &mut App, _: &str) -> Outcome {
    overlays::open_command(app, "");
    Ok(())
}

pub fn help(app: &mut App, _: &str) -> Outcome {
    overlays::open_help(app);
    Ok(())
}

pub fn cycle_focus(app: &mut App, by: isize) -> Outcome {
    let body = app.body();
    let tab = app.tab_mut();
    // The order is that of the view at rest, since a focused table may bring other panels in.
    let (focus, full_screen) = (std::mem::replace(&mut tab.focus, Panel::Fields), std::mem::take(&mut tab.full_screen));
    let mut order: Vec<Panel> = layout::place(tab, body).into_iter().map(|(panel, _)| panel).collect();
    order.retain(|panel| *panel != Panel::Sheet(Sheet::Linearization));
    let equilibria = Panel::Sheet(Sheet::Equilibria);
    order.extend((tab.view == View::Explore && !order.contains(&equilibria)).then_some(equilibria));
    let at = order.iter().position(|panel| *panel == focus).unwrap_or(0);
    tab.focus = order[(at as isize + by).rem_euclid(order.len() as isize) as usize];
    tab.full_screen = full_screen;
    Ok(())
}

pub fn toggle_full_screen(app: &mut App, _: &str) -> Outcome {
    let plot = app.main_plot().filter(|_| app.tab().focus == Panel::Fields && !app.tab().full_screen);
    let tab = app.tab_mut();
    tab.focus = plot.map_or(tab.focus, |(plot, _)| Panel::Plot(plot));
    tab.full_screen = !tab.full_screen;
    Ok(())
}

pub fn move_row(app: &mut App, by: isize) -> Outcome {
    let Panel::Sheet(sheet) = app.tab().focus else { return Ok(()) };
    let area =
        app.placed().into_iter().find(|(panel, _)| *panel == app.tab().focus).map_or(app.body(), |(_, area)| area);
    let last = crate::tui::panels::last_row(&sheets::page(app, sheet, sheets::USUAL_DIGITS), area);
    let row = app.tab().row(sheet).min(last).saturating_add_signed(by).min(last);
    app.tab_mut().rows.insert(sheet, row);
    Ok(())
}

pub fn back(app: &mut App, _: &str) -> Outcome {
    let tab = &mut app.tabs[app.current];
    let job = match tab.view {
        View::Fit if tab.focus == Panel::Sheet(Sheet::Ranking) => Some(Job::Compare),
        View::Fit => Some(Job::Fit),
        View::Ensemble => Some(Job::Ensemble),
        View::Sweep => Some(Job::Sweep),
        View::Map => Some(Job::Map),
        View::Explore | View::Data => None,
    };
    if job.is_some_and(|job| app.jobs.stop(job, tab)) {
        return tell(app, "stopped, with what it had so far; Esc again goes back");
    }
    if tab.full_screen {
        tab.full_screen = false;
    } else if tab.focus != Panel::Fields && tab.view != View::Map {
        tab.focus = Panel::Fields;
    } else {
        tab.draft.take_if(|draft| draft.fault.is_some());
        tab.show(View::Explore);
    }
    Ok(())
}
