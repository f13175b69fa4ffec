//! Why a run ended before its time.

use std::fmt;

use crate::text::significant;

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

impl fmt::Display for Failure {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let (time, state) = (significant(self.time, 7), &self.state);
        write!(out, "the run stops at t = {time}: ")?;
        match self.cause {
            Cause::BlowUp => write!(out, "{state} grows without bound"),
            Cause::Plunge => write!(out, "{state} falls below 0 without bound; a population would have died out at 0"),
            Cause::Undefined => {
                write!(out, "the rate of {state} is not a number; look for 0/0, or a root or logarithm below 0")
            }
            Cause::Singular => write!(out, "{state} changes infinitely fast; look for a division by zero"),
            Cause::Chatter => {
                write!(out, "{state} sticks at a threshold that flips without end; smooth it with tanh, or use rk4")
            }
            Cause::Stiff => write!(out, "{state} makes it too stiff for the explicit method; use auto or stiff"),
            Cause::Unstable => write!(out, "{state} is no longer finite; if the model is bounded, take more steps"),
            Cause::Budget(steps) => {
                write!(out, "{steps} steps are spent, and {state} changes fastest; shorten it or loosen the tolerance")
            }
            Cause::Cancelled => write!(out, "it was cancelled"),
        }
    }
}

impl std::error::Error for Failure {}
