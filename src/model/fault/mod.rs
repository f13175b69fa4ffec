//! Every way in which a model, its file or a value for it can be wrong. `present::model` has the words for each.

mod foreign;
mod pasted;
mod syntax;

pub use foreign::{Expected, Feature, ForeignFault};
pub use pasted::{Notation, PastedFault};
pub use syntax::{FunctionMend, SyntaxFault};

use crate::text::Choices;

#[derive(Clone, Debug, PartialEq)]
pub enum Fault {
    Syntax(SyntaxFault),
    System(SystemFault),
    Value(ValueFault),
    File(FileFault),
    Foreign(ForeignFault),
    Pasted(PastedFault),
}

macro_rules! wraps {
    ($($variant:ident($kind:ty)),+) => {$(
        impl From<$kind> for Fault {
            fn from(fault: $kind) -> Self {
                Self::$variant(fault)
            }
        }
    )+};
}
wraps!(Syntax(SyntaxFault), System(SystemFault), Value(ValueFault), File(FileFault), Foreign(ForeignFault));
wraps!(Pasted(PastedFault));

/// Statements that can each be read, but make no system together.
#[derive(Clone, Debug, PartialEq)]
pub enum SystemFault {
    NoState,
    TwoEquations(String),
    EquationsAndReactions,
    GivenTwice(String),
    /// `N = 5` for a state.
    StateDefined(String),
    /// `y(0) = 5` for what is no state.
    StartOfNoState(String, Choices),
    /// `y(0)` in a formula, for what is no state.
    NoStartValue(String),
    MixedStartTimes,
    StartInRate,
    UnknownName(String, Choices),
    /// The names around the circle, with the first again at the end.
    Circular(Vec<String>),
    NeedsArguments {
        function: String,
        arguments: Vec<String>,
    },
    /// A rate uses an earlier value of this.
    Delay(String),
    VariableLag(String),
    TooManyLags,
    TooManyOperations,
    TooMany {
        what: Counted,
        count: usize,
        limit: usize,
    },
    ReactionOrder,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Counted {
    States,
    Parameters,
    Reactions,
}

/// A value, a name or a formula that is given for a sound system.
#[derive(Clone, Debug, PartialEq)]
pub enum ValueFault {
    UnknownSymbol(String, Choices),
    /// A named expression takes no value.
    Follows {
        name: String,
        formula: String,
    },
    UnknownScenario {
        model: String,
        name: String,
        choices: Choices,
    },
    EmptySpan {
        from: f64,
        to: f64,
    },
    NotFinite,
    FormulaNotFinite {
        formula: String,
        value: f64,
    },
    SymbolNotFinite {
        name: String,
        value: f64,
    },
    LooksBack(String),
    DerivedUnnamed,
    DerivedNameTaken(String),
}

#[derive(Clone, Debug, PartialEq)]
pub enum FileFault {
    UnknownModel(String, Choices),
    /// Equations where a model's name belongs.
    EquationsAsName(String),
    /// With the system's own words.
    Unreadable(String),
    TooLarge,
    IsTable,
    NewerVersion(u32),
    /// With the TOML reader's own words.
    Toml(String),
    /// The same, where a decimal comma or a bare formula is the likely cause.
    Unquoted(String),
    UnknownKey(String, Choices),
    MissingKey(String),
    NoEquations,
    BackwardRange,
    /// A table lists a name that has no such role in the equations, but perhaps another.
    NotInEquations {
        name: String,
        wanted: NameRole,
        found: Option<NameRole>,
        choices: Choices,
    },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum NameRole {
    Parameter,
    State,
    Expression,
}
