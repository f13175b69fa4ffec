//! Why an analysis has no answer.

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum AnalysisError {
    #[error("the equations depend on t, so no state stays at rest; make what varies a parameter to see equilibria")]
    DependsOnTime,
    #[error("the model has {count} states, and equilibria are found for {limit} at most")]
    TooManyStates { count: usize, limit: usize },
    #[error("the range of `{0}` must run from a lower number to a higher one")]
    EmptyRange(String),
    #[error("`{0}` is varied twice; choose two different names")]
    VariedTwice(String),
    #[error("a map has from 1 to {0} cells; choose another size")]
    MapSize(usize),
    #[error("the analysis was cancelled")]
    Cancelled,
}

impl AnalysisError {
    pub(super) fn unless_cancelled(cancel: &std::sync::atomic::AtomicBool) -> Result<(), Self> {
        if cancel.load(std::sync::atomic::Ordering::Relaxed) { Err(Self::Cancelled) } else { Ok(()) }
    }

    pub(super) fn check_range(name: &str, [low, high]: [f64; 2]) -> Result<(), Self> {
        if low < high && (high - low).is_finite() { Ok(()) } else { Err(Self::EmptyRange(name.into())) }
    }
}
