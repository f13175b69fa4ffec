//! Everything that the user can do. The one [`table`] feeds the keys, the footer, help, the command line and the docs.

mod command_text;
mod fitting;
mod look;
mod navigate;
mod numbers;
mod outputs;
mod plots;
mod table;
mod tabs;
mod values;
mod views;

pub use plots::put_cursor;
pub use table::ACTIONS;
pub use tabs::add_tab;

use super::app::App;
use super::notice::{Outcome, Refusal, Tone, refuse};
use super::overlays;
use super::tab::Tab;
use super::view::{Panel, Plot, Sheet, View};
use super::work::fingerprint;

pub struct Action {
    pub name: &'static str,
    /// As a config file spells them, set apart by spaces.
    pub keys: &'static str,
    pub about: &'static str,
    pub group: &'static str,
    pub scope: Scope,
    pub argument: Argument,
    pub footer: Footer,
    undo: Undo,
    run: fn(&mut App, &str) -> Outcome,
}

/// Where an action's keys work.
#[derive(Clone, Copy)]
pub enum Scope {
    Anywhere,
    /// Wherever there is somewhere to go back to.
    Nested,
    Reactions,
    In(View),
    /// The focus is not on a plot.
    Values,
    Fields,
    FitFields,
    Plot,
    /// A plot in which Enter does something.
    OnPlot(fn(Plot) -> bool),
    Sheet,
    OnSheet(Sheet),
}

impl Scope {
    pub fn holds(self, tab: &Tab) -> bool {
        match (self, tab.focus) {
            (Self::Anywhere, _)
            | (Self::Plot, Panel::Plot(_))
            | (Self::Sheet, Panel::Sheet(_))
            | (Self::Fields, Panel::Fields) => true,
            (Self::Nested, focus) => tab.view != View::Explore || focus != Panel::Fields || tab.full_screen,
            (Self::Reactions, _) => tab.work.has_reactions() && matches!(tab.view, View::Explore | View::Ensemble),
            (Self::In(view), _) => tab.view == view,
            (Self::Values, focus) => !matches!(focus, Panel::Plot(_)),
            (Self::FitFields, Panel::Fields) => tab.view == View::Fit,
            (Self::OnPlot(suits), Panel::Plot(plot)) => suits(plot),
            (Self::OnSheet(wanted), Panel::Sheet(sheet)) => sheet == wanted,
            _ => false,
        }
    }

    /// Where two actions share a key, the narrower wins.
    pub fn narrowness(self) -> u8 {
        match self {
            Self::Anywhere | Self::Nested => 0,
            Self::Reactions | Self::In(_) | Self::Values => 1,
            Self::Fields | Self::Plot | Self::Sheet => 2,
            Self::FitFields | Self::OnPlot(_) | Self::OnSheet(_) => 3,
        }
    }

    fn mend(self) -> &'static str {
        match self {
            Self::Anywhere | Self::Nested => "there is nothing to go back from",
            Self::Reactions => "this is for a model of reactions, in its main or ensemble view",
            Self::In(_) | Self::FitFields => "this belongs to the fit view; open that first",
            Self::Values | Self::Fields => "this works on the fields; press Esc to return to them",
            Self::Plot | Self::OnPlot(_) => "this works on a plot; press Tab to reach it",
            Self::Sheet | Self::OnSheet(_) => "this works on a table; press Tab to reach it",
        }
    }
}

/// What follows an action's name on the command line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Argument {
    None,
    /// It may be left out.
    Optional(&'static str, Offer),
    Required(&'static str, Offer),
}

/// What completes an argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Offer {
    Nothing,
    Paths,
    ModelsAndPaths,
    Scenarios,
    Themes,
    Drawings,
    Names,
    States,
}

/// An action's word in the footer. Neighbours with the same word share it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Footer {
    None,
    /// Wherever its scope holds.
    Here(&'static str),
    /// On the fields of the main view, and in these other views.
    Home(&'static str, &'static [View]),
    /// The same, for a model of reactions.
    Reacting(&'static str),
    /// Always, at the right.
    Pinned(&'static str),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Undo {
    Step,
    /// Repeats on one field are one step.
    Merged,
    /// It moves through the history itself.
    Outside,
}

pub fn named(name: &str) -> Option<&'static Action> {
    ACTIONS.iter().find(|action| action.name == name)
}

/// Runs an action, and shows why if it is refused.
pub fn perform(app: &mut App, action: &Action, argument: &str) {
    if let Err(Refusal(reason)) = attempt(app, action, argument) {
        app.notices.push(Tone::Error.say(reason));
    }
}

pub fn attempt(app: &mut App, action: &Action, argument: &str) -> Outcome {
    match action.argument {
        _ if !action.scope.holds(app.tab()) && !matches!(action.scope, Scope::Nested) => {
            return refuse(action.scope.mend());
        }
        Argument::None if !argument.is_empty() => return refuse(format!("`{}` takes nothing after it", action.name)),
        Argument::Required(..) if argument.is_empty() => {
            overlays::open_command(app, &format!("{} ", action.name));
            return Ok(());
        }
        _ => {}
    }
    if action.undo == Undo::Outside {
        return (action.run)(app, argument);
    }
    let tab = app.tab();
    let cause = (action.undo == Undo::Merged).then(|| fingerprint((tab.view, tab.focus, tab.picked.get(&tab.view))));
    undoably(app, cause, |app| (action.run)(app, argument))
}

/// Runs `change`, so that whatever it does to the present tab's work can be undone.
pub fn undoably(app: &mut App, cause: Option<u64>, change: impl FnOnce(&mut App) -> Outcome) -> Outcome {
    let (id, before) = (app.tab().id, app.tab().work.clone());
    let outcome = change(app);
    if let Some(tab) = app.tabs.iter_mut().find(|tab| tab.id == id) {
        tab.remember(before, cause);
    }
    outcome
}

/// Tells the user that an action has done something that does not show otherwise.
fn tell(app: &mut App, message: impl ToString) -> Outcome {
    app.notices.push(Tone::Plain.say(message));
    Ok(())
}
