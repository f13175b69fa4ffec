//! What the footer, the help and the command line know about an action: its names, its words and where it works.

use super::display::{Panel, Plot, Sheet, View};
use super::tab::Tab;

/// In English, then in Russian.
pub type Phrase = [&'static str; 2];

pub struct Action {
    pub name: &'static str,
    /// As a config file spells them, set apart by spaces.
    pub keys: &'static str,
    pub about: Phrase,
    pub scope: Scope,
    pub argument: Argument,
    pub footer: Footer,
}

impl Action {
    /// `sweep [NAME]`.
    pub fn usage(&self) -> String {
        match self.argument {
            Argument::None => self.name.into(),
            Argument::Optional(argument, _) => format!("{} [{argument}]", self.name),
            Argument::Required(argument, _) => format!("{} {argument}", self.name),
        }
    }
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
            (Self::Reactions, _) => tab.study.has_reactions() && matches!(tab.view, View::Explore | View::Ensemble),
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

    /// What to do first, where the scope does not hold.
    pub fn mend(self) -> Phrase {
        match self {
            Self::Anywhere | Self::Nested => ["there is nothing to go back from", "возвращаться неоткуда"],
            Self::Reactions => [
                "this is for a model of reactions, in its main or ensemble view",
                "это для модели с реакциями, на главном экране или в ансамбле",
            ],
            Self::In(_) | Self::FitFields => [
                "this belongs to another view; open that first",
                "это относится к другому экрану; сначала откройте его",
            ],
            Self::Values | Self::Fields => {
                ["this works on the fields; press Esc to return to them", "это для полей; Esc возвращает к ним"]
            }
            Self::Plot | Self::OnPlot(_) => {
                ["this works on a plot; press Tab to reach it", "это для графика; к нему ведёт Tab"]
            }
            Self::Sheet | Self::OnSheet(_) => {
                ["this works on a table; press Tab to reach it", "это для таблицы; к ней ведёт Tab"]
            }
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
    Here(Phrase),
    /// On the fields of the main view, and in these other views.
    Home(Phrase, &'static [View]),
    /// The same, for a model of reactions.
    Reacting(Phrase),
    /// Always, at the right.
    Pinned(Phrase),
}
