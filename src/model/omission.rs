//! What an XPPAUT or Modelica file asks for that popdyn does not do, though it can change what a run shows.

#[derive(Clone, Debug, PartialEq)]
pub enum Omission {
    /// A method with a fixed step. Each is as the file has it, or XPPAUT's default.
    FixedStep { method: String, step: String },
    /// Options and commands, as the file spells them.
    PassedOver(Vec<String>),
    /// A variable that follows from the states has a start value, which is only a guess, while `state` has none.
    GuessedStart { variable: String, state: String },
}
