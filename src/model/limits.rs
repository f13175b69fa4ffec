//! How large a model may be. Each is far above real use, and keeps a refusal quick.

pub const FILE_BYTES: usize = 4 << 20;
pub const EQUATION_BYTES: usize = 1 << 20;
pub const STATES: usize = 500;
pub const PARAMETERS: usize = 20_000;
pub const REACTIONS: usize = 5_000;
/// Brackets, signs and powers inside one another.
pub const NESTING: usize = 100;
/// Operations that wait for one another, named expressions included. It bounds the depth of recursion.
pub const CHAIN: usize = 1_200;
/// Operations once every function is written out.
pub const OPERATIONS: usize = 1_000_000;
/// Individuals of one species on one side of a reaction.
pub const STOICHIOMETRY: u32 = 10_000;
/// The same for what a mass-action reaction uses up, since each adds a factor to its propensity.
pub const REACTION_ORDER: u32 = 20;
/// Different times that formulas look back to.
pub const LAGS: usize = 100;
