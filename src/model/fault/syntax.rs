//! Text that is no statement or formula of popdyn's language, or that has two readings.

#[derive(Clone, Debug, PartialEq)]
pub enum SyntaxFault {
    TextTooLong,
    NumberTooLarge,
    StrayCharacter(char),
    NoStatement,
    UnknownHead,
    SecondDerivative,
    /// `t` or `pi` is defined.
    NameTaken(String),
    NoReactionRate,
    ReactionSide,
    Stoichiometry(String),
    TooManySpecies,
    EndsEarly,
    Unclosed,
    ClosesNothing,
    SecondEquals,
    MissingOperator,
    /// Before this sign.
    MissingValue(String),
    StrayComma,
    StrayBar,
    DerivativeInFormula,
    ChainTooLong,
    ComparisonTooLong,
    NestedTooDeep,
    /// `1/2x`
    DoubtfulDivisor,
    /// `2^3t`
    DoubtfulExponent,
    /// `1,500`
    DoubtfulThousands(String),
    /// `max(0,5, x)`
    DoubtfulArguments(String),
    /// `sin x`
    BareArgument(String),
    ArgumentCount {
        function: String,
        fewest: usize,
        takes_more: bool,
    },
    /// `r(t)` without a definition.
    UndefinedOfTime(String),
    UnknownFunction(String, FunctionMend),
}

/// What to do about a function that popdyn lacks.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum FunctionMend {
    /// The same in popdyn's language.
    Write(&'static str),
    /// The function that it is likely a slip for.
    Meant(&'static str),
    Power,
    Floor,
    NoDelays,
    Reactions,
    WriteOut,
}
