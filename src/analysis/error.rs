//! Why an analysis has no answer.

#[derive(Clone, Debug, PartialEq)]
pub enum AnalysisError {
    DependsOnTime,
    TooManyStates { count: usize, limit: usize },
    EmptyRange(String),
    VariedTwice(String),
    MapSize(usize),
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
