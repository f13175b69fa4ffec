//! Faults in equations that come as LaTeX, from Word or from a program.

#[derive(Clone, Debug, PartialEq)]
pub enum PastedFault {
    UnknownCommand(String),
    /// The command or sign that asks for it.
    Unsupported(String, Notation),
    /// What opens, and what should have closed it.
    Unclosed {
        open: String,
        close: String,
    },
    MissingArgument,
    /// This text cannot stand where it does.
    Misplaced(String),
    Percent,
    /// `{a + b}^2`
    BracesAsBrackets,
    UnreadableSubscript,
    /// Derivatives by two variables.
    MixedTimes(String, String),
    /// Letters that could be one name or a product.
    DoubtfulWord(String),
    /// Where does the argument of this function end?
    DoubtfulArgument(String),
    /// `g(x)` without a definition.
    UndefinedFunction(String),
    /// A formula by cases leaves a gap.
    NoOtherwise,
    UnreadableCase,
    /// The equation of this state is not the mean field of the reactions beside it.
    OtherMeanField(String),
    /// A line of a program that is no equation, by its first word.
    Program(String),
    /// `params.r`
    DottedName(String),
    /// A model file has LaTeX in double quotes, where TOML gives a backslash another meaning.
    LatexInDoubleQuotes,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Notation {
    Sums,
    Integrals,
    Matrices,
    DiscreteTime,
}
