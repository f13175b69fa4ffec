//! Why a run ended before its time.

#[derive(Clone, Debug, PartialEq)]
pub struct Failure {
    pub time: f64,
    /// The name of the state at fault, or else of the fastest one.
    pub state: String,
    pub cause: Cause,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// The state passes every bound, or the largest float.
    BlowUp,
    /// The same, downwards.
    Plunge,
    /// Its rate is not a number.
    Undefined,
    /// No step is small enough, as where a rate divides by zero.
    Singular,
    /// A condition flips back and forth without end, and holding one state does not settle it.
    Chatter,
    /// The explicit method was asked for, and cannot get on.
    Stiff,
    /// The fixed step is too long for the model, or the run blows up.
    Unstable,
    Budget(usize),
    Cancelled,
}

impl Cause {
    /// For a state that runs away with the sign of `value`.
    pub fn unbounded(value: f64) -> Self {
        if value < 0.0 { Self::Plunge } else { Self::BlowUp }
    }
}
