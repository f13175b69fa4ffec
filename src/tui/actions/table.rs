//! The table of actions. Its order is that of help and of the footer.

use super::Footer::{Here, Home, Pinned, Reacting};
use super::Scope::{Anywhere, Fields, FitFields, In, Nested, OnPlot, OnSheet, Reactions, Values};
use super::{
    Action, Argument, Footer, Offer, Scope, Undo, fitting, look, navigate, outputs, plots, tabs, values, views,
};
use crate::tui::app::App;
use crate::tui::fields::Pace::{Coarse, Fine, Normal};
use crate::tui::notice::Outcome;
use crate::tui::shell::Request;
use crate::tui::view::{Plot, Sheet, View};

const VALUES: &str = "Fields";
const VIEWS: &str = "Views";
const PLOTS: &str = "Plots";
const TABLES: &str = "Tables";
const FITS: &str = "Fit and data";
const TABS: &str = "Tabs and models";
const OUTPUT: &str = "Taking work away";
const GENERAL: &str = "General";

const fn act(
    group: &'static str,
    name: &'static str,
    keys: &'static str,
    about: &'static str,
    run: fn(&mut App, &str) -> Outcome,
) -> Action {
    Action {
        name,
        keys,
        about,
        group,
        run,
        scope: Anywhere,
        argument: Argument::None,
        footer: Footer::None,
        undo: Undo::Step,
    }
}

impl Action {
    const fn on(self, scope: Scope) -> Self {
        Self { scope, ..self }
    }

    const fn hint(self, footer: Footer) -> Self {
        Self { footer, ..self }
    }

    const fn needs(self, argument: &'static str, offer: Offer) -> Self {
        Self { argument: Argument::Required(argument, offer), ..self }
    }

    const fn takes(self, argument: &'static str, offer: Offer) -> Self {
        Self { argument: Argument::Optional(argument, offer), ..self }
    }

    const fn undone(self, undo: Undo) -> Self {
        Self { undo, ..self }
    }

    const fn held(self, scope: Scope) -> Self {
        self.on(scope).undone(Undo::Merged)
    }
}

#[rustfmt::skip]
pub const ACTIONS: &[Action] = &[
    act(VALUES, "field-up", "up", "Pick the field above", |app, _| values::pick(app, -1)).on(Fields).hint(Here("field")),
    act(VALUES, "field-down", "down", "Pick the field below", |app, _| values::pick(app, 1)).on(Fields).hint(Here("field")),
    act(VALUES, "decrease", "left", "Nudge it down", |app, _| values::nudge(app, false, Normal)).held(Values).hint(Here("change")),
    act(VALUES, "increase", "right", "Nudge it up", |app, _| values::nudge(app, true, Normal)).held(Values).hint(Here("change")),
    act(VALUES, "decrease-fine", ", ctrl-left", "Nudge it down a tenth as far", |app, _| values::nudge(app, false, Fine)).held(Values),
    act(VALUES, "increase-fine", ". ctrl-right", "Nudge it up a tenth as far", |app, _| values::nudge(app, true, Fine)).held(Values),
    act(VALUES, "decrease-coarse", "< shift-left", "Nudge it down ten times as far", |app, _| values::nudge(app, false, Coarse)).held(Values),
    act(VALUES, "increase-coarse", "> shift-right", "Nudge it up ten times as far", |app, _| values::nudge(app, true, Coarse)).held(Values),
    act(VALUES, "type", "enter", "Type a number or formula into it", values::type_in).on(Fields).hint(Home("type", &[View::Data, View::Sweep, View::Map])),
    act(VALUES, "set", "", "Give a parameter or a start value", values::set).needs("NAME=VALUE", Offer::Names),
    act(VALUES, "reset", "r", "Reset the picked value", values::reset),
    act(VALUES, "reset-all", "R", "Reset all values and the time span", values::reset_all),
    act(VALUES, "undo", "u", "Undo", |app, _| values::travel(app, true)).undone(Undo::Outside),
    act(VALUES, "redo", "U ctrl-r", "Redo", |app, _| values::travel(app, false)).undone(Undo::Outside),

    act(PLOTS, "cursor-left", "left", "Move the cursor left, or turn the portrait", |app, _| plots::steer(app, 0, -1)).held(Scope::Plot).hint(Here("move")),
    act(PLOTS, "cursor-up", "up", "Move it up, ten steps on in time, or tilt the portrait", |app, _| plots::steer(app, 1, 1)).held(Scope::Plot).hint(Here("move")),
    act(PLOTS, "cursor-down", "down", "Move it down, or ten steps back", |app, _| plots::steer(app, 1, -1)).held(Scope::Plot).hint(Here("move")),
    act(PLOTS, "cursor-right", "right", "Move it right", |app, _| plots::steer(app, 0, 1)).held(Scope::Plot).hint(Here("move")),
    act(PLOTS, "orbit", "enter", "Launch an orbit from the cursor", plots::launch_orbit).on(OnPlot(|plot| matches!(plot, Plot::Phase(_)))).hint(Here("orbit")),
    act(PLOTS, "take-cell", "enter", "Take the values of the map's cell", plots::take_cell).on(OnPlot(|plot| plot == Plot::Map)).hint(Here("take values")),
    act(PLOTS, "leave-out", "enter space", "Exclude an outlier in the data or fit plot, or put it back", fitting::toggle_datum).on(OnPlot(|plot| matches!(plot, Plot::Data | Plot::Fit))).hint(Here("leave out")),
    act(PLOTS, "zoom-in", "+ =", "Zoom in", |app, _| plots::zoom(app, 1.5)),
    act(PLOTS, "zoom-out", "-", "Zoom out", |app, _| plots::zoom(app, 1.0 / 1.5)),
    act(PLOTS, "zoom-reset", "0", "Fit the axes to what is shown", plots::reset_zoom),
    act(PLOTS, "pan-left", "shift-left H", "Pan left", |app, _| plots::pan(app, 0, -0.2)).on(Scope::Plot),
    act(PLOTS, "pan-right", "shift-right L", "Pan right", |app, _| plots::pan(app, 0, 0.2)).on(Scope::Plot),
    act(PLOTS, "pan-up", "shift-up K", "Pan up", |app, _| plots::pan(app, 1, 0.2)).on(Scope::Plot),
    act(PLOTS, "pan-down", "shift-down J", "Pan down", |app, _| plots::pan(app, 1, -0.2)).on(Scope::Plot),
    act(PLOTS, "log", "l", "Logarithmic axes: up, both, neither", plots::cycle_log),
    act(PLOTS, "nullclines", "N", "Show or hide nullclines", plots::toggle_nullclines),
    act(PLOTS, "arrows", "A", "Show or hide the direction field", plots::toggle_field),
    act(PLOTS, "separatrices", "S", "Show or hide the saddles' separatrices", plots::toggle_separatrices),
    act(PLOTS, "exact", "E", "Show or hide the exact solution", plots::toggle_exact),
    act(PLOTS, "axes", "x", "Plot the next pair of states, or these two", plots::choose_axes).takes("STATE STATE", Offer::States),
    act(PLOTS, "pin", "p", "Pin the run, to compare the next with it", plots::pin),
    act(PLOTS, "clear", "P", "Clear pinned runs and orbits", plots::clear),

    act(TABLES, "row-up", "up", "Go up a row", |app, _| navigate::move_row(app, -1)).on(Scope::Sheet).hint(Here("row")),
    act(TABLES, "row-down", "down", "Go down a row", |app, _| navigate::move_row(app, 1)).on(Scope::Sheet).hint(Here("row")),
    act(TABLES, "start-at", "enter", "Start the run at the equilibrium", |app, _| values::start_at_equilibrium(app, false)).on(OnSheet(Sheet::Equilibria)).hint(Here("start at it")),
    act(TABLES, "start-beside", "space", "Start the run just beside it", |app, _| values::start_at_equilibrium(app, true)).on(OnSheet(Sheet::Equilibria)).hint(Here("beside it")),
    act(TABLES, "go-to-point", "enter", "Set the parameter to the bifurcation", values::go_to_bifurcation).on(OnSheet(Sheet::Bifurcations)).hint(Here("go there")),
    act(TABLES, "open-ranked", "enter", "Open the compared model with these data", fitting::open_ranked).on(OnSheet(Sheet::Ranking)).hint(Here("open")),

    act(FITS, "take", "t", "Take the fit's values into the fields", fitting::take).on(In(View::Fit)).hint(Here("take")),
    act(FITS, "hold", "space", "Hold the picked unknown, or free it", fitting::hold).on(FitFields).hint(Here("hold")),
    act(FITS, "bound", "B", "Bound an unknown; NAME= frees it", fitting::bound).takes("NAME=LOW:HIGH", Offer::Names).on(In(View::Fit)),
    act(FITS, "compare", "c", "Rank the models that suit the data", fitting::compare).on(In(View::Fit)).hint(Here("compare")),
    act(FITS, "noise", "", "Make data from the run, with relative noise", fitting::make_data).takes("SD [ROWS]", Offer::Nothing),
    act(FITS, "drop-data", "", "Remove the tab's data", fitting::drop_data),

    act(VIEWS, "ensemble", "g", "Run an ensemble of a model of reactions", views::ensemble).hint(Reacting("ensemble")),
    act(VIEWS, "new-seed", "n", "Draw a new seed", values::new_seed).on(Reactions).hint(Here("new seed")),
    act(VIEWS, "fit", "f", "Fit the model to its data", views::fit).hint(Home("fit", &[View::Data])),
    act(VIEWS, "equations", "e", "Edit the equations", views::equations).hint(Home("equations", &[])),
    act(VIEWS, "scenario", "s", "Pick a scenario", values::scenario).takes("NAME", Offer::Scenarios).hint(Home("scenario", &[])),
    act(VIEWS, "next-panel", "tab", "Go to the next panel", |app, _| navigate::cycle_focus(app, 1)).hint(Here("panel")),
    act(VIEWS, "previous-panel", "backtab", "Go to the panel before", |app, _| navigate::cycle_focus(app, -1)),
    act(VIEWS, "sweep", "b", "Draw bifurcations over the picked parameter", views::sweep).takes("NAME[=LOW:HIGH]", Offer::Names).hint(Home("sweep", &[])),
    act(VIEWS, "map", "m", "Map who survives over two parameters", views::map).takes("NAME[=LOW:HIGH] NAME[=LOW:HIGH]", Offer::Names).hint(Home("map", &[])),
    act(VIEWS, "data", "d", "See and choose the data", views::data).hint(Home("data", &[])),
    act(VIEWS, "more", "v", "Show other panels: projections, 3-D, residuals…", views::turn_panels),
    act(VIEWS, "full-screen", "z", "Give one panel the whole screen", navigate::toggle_full_screen),
    act(VIEWS, "back", "esc", "Stop a job, or go back", navigate::back).on(Nested).hint(Pinned("back")),

    act(TABS, "tab", "1 2 3 4 5 6 7 8 9", "Go to a tab", tabs::go_to).needs("NUMBER", Offer::Nothing),
    act(TABS, "next-tab", "] pagedown", "Go to the next tab", |app, _| tabs::cycle(app, 1)),
    act(TABS, "previous-tab", "[ pageup", "Go to the tab before", |app, _| tabs::cycle(app, -1)),
    act(TABS, "open", "o", "Open a preset, a model file or a table (CSV, Excel)", tabs::open).needs("NAME or FILE", Offer::ModelsAndPaths).hint(Home("open", &[View::Data])),
    act(TABS, "new", "T ctrl-t", "Type a new model in a new tab", tabs::new),
    act(TABS, "duplicate", "D", "Copy the tab", tabs::duplicate),
    act(TABS, "rename", "f2", "Rename the tab", tabs::rename).needs("TITLE", Offer::Nothing),
    act(TABS, "close", "X", "Close the tab", tabs::close),
    act(TABS, "reopen", "", "Bring back the last closed tab", tabs::reopen),
    act(TABS, "reload", "O f5", "Read the model's file and the data again", tabs::reload),

    act(OUTPUT, "write", "w", "Choose something to save or copy", outputs::menu).hint(Home("write", &[View::Fit, View::Ensemble, View::Sweep, View::Map])),
    act(OUTPUT, "save", "ctrl-s", "Save the model with its values, as TOML", outputs::save).takes("FILE", Offer::Paths),
    act(OUTPUT, "report", "", "Write the lab report; ru after the folder gives Russian", outputs::report).takes("FOLDER [ru]", Offer::Paths),
    act(OUTPUT, "figure", "", "Save the plot as PNG or SVG", outputs::figure).takes("FILE", Offer::Paths),
    act(OUTPUT, "numbers", "", "Save the panel's numbers as CSV", outputs::numbers).takes("FILE", Offer::Paths),
    act(OUTPUT, "export", "", "Save the model as .py, .jl, .mo or .ode", outputs::export).takes("FILE", Offer::Paths),
    act(OUTPUT, "copy", "y", "Copy the table to the clipboard", outputs::copy_table),
    act(OUTPUT, "copy-command", "Y", "Copy the command that gives this view", outputs::copy_command),

    act(GENERAL, "theme", "", "Pick a theme", look::theme).takes("NAME", Offer::Themes),
    act(GENERAL, "drawing", "G", "Draw with braille, blocks or ASCII", look::drawing).takes("KIND", Offer::Drawings),
    act(GENERAL, "mouse", "", "Turn the mouse on or off", look::toggle_mouse),
    act(GENERAL, "redraw", "ctrl-l", "Paint the screen again", |app, _| navigate::request(app, Request::Redraw)),
    act(GENERAL, "suspend", "ctrl-z", "Return to the shell until fg", |app, _| navigate::request(app, Request::Suspend)),
    act(GENERAL, "command", ":", "Type a command: any name in this list", navigate::command_line).hint(Home("command", &[])),
    act(GENERAL, "help", "? f1", "Show this help", navigate::help).hint(Pinned("help")),
    act(GENERAL, "quit", "q ctrl-c", "Quit; the work is kept for next time", |app, _| navigate::request(app, Request::Quit)).hint(Pinned("quit")),
];
