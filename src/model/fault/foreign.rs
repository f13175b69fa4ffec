//! Faults in XPPAUT and Modelica files, and what such a file can hold that popdyn does not read.

use crate::text::Choices;

#[derive(Clone, Debug, PartialEq)]
pub enum ForeignFault {
    /// The word that asks for it.
    Unsupported(String, Feature),
    Expected {
        what: Expected,
        before: Option<String>,
    },
    MissingAtEnd(Expected),
    TooManyOperations(usize),
    ArgumentCount(String, usize),
    DefinedTwice {
        name: String,
        ignores_case: bool,
    },
    NoDifferentialEquation,
    Undeclared(String, Choices),
    FunctionAsValue(String),
    ValueAsFunction(String),
    UnknownFunction(String),
    /// What is computed once uses something that changes.
    NotConstant {
        name: String,
        used: String,
    },
    TooManyReadouts(usize),

    // XPPAUT
    NoPlainNumber {
        name: String,
        text: String,
    },
    NoName(String),
    ReservedName(String),
    UnknownCommand(String),
    StartWithoutEquation(String),
    EmptyRun,
    DerivativeInFormula(String),
    UnclosedBlock,
    ArrayRange(i64),
    ArraysTooLarge,
    ArrayIndex(String),
    TooManyParametersToExport {
        count: usize,
        limit: usize,
    },

    // Modelica
    UnclosedComment,
    UnclosedQuote,
    PowerOfPower,
    DerivativeOfFormula,
    StrayDerivative(String),
    StopBeforeStart,
    TimeAsFormula,
    UnknownAttribute(String),
    NoValue(String),
    DeclaredTwice(String),
    NoEquation(String),
    Implicit(String),
    EquationTooMany,
    /// One equation is left for all of these.
    Underdetermined(Vec<String>),
    /// The branches of an if-equation give different variables.
    UnevenBranches,
    OutputCount(String),
    /// What a function sets is none of its outputs or local variables.
    NotAssignable(String),
    /// A function's variable is read before it is set.
    Unassigned(String),
    /// A start that is fixed through a formula cannot be solved for these states.
    UnsolvedStart(Vec<String>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Expected {
    /// This very word or sign.
    Text(String),
    Name,
    Value,
    Operator,
    EndOfFile,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Feature {
    AlgebraicConditions,
    Algorithms,
    ArraySums,
    Arrays,
    BackwardTime,
    CompiledCode,
    Components,
    Connectors,
    Delays,
    DiscreteTime,
    Events,
    Inheritance,
    Inputs,
    IntegralEquations,
    MarkovChains,
    NetworkSums,
    Noise,
    OtherClasses,
    OtherFiles,
    RandomNumbers,
    SolvedParameters,
    SpecialFunctions,
    Tables,
}
