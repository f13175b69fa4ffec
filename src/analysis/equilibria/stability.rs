//! The types of equilibria, and what eigenvalues alone tell of them.

use crate::analysis::numeric::Eigenvalue;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Node,
    Focus,
    Saddle,
    SaddleFocus,
    Center,
    Degenerate,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stability {
    Stable,
    Unstable,
    Neutral,
    Undetermined,
}

/// What a verdict rests on, where the eigenvalues alone do not give it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Note {
    ClosedOrbits,
    WeakFocus,
    ImaginaryEigenvalues,
    ZeroEigenvalue,
    /// One state, judged by the sign of its rate on either side.
    SignsBeside,
    /// One state, approached from one side and left on the other.
    HalfStable,
    NotSmooth,
}

impl Kind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Node => "node",
            Self::Focus => "focus",
            Self::Saddle => "saddle",
            Self::SaddleFocus => "saddle-focus",
            Self::Center => "center",
            Self::Degenerate => "degenerate",
        }
    }

    pub(super) fn of(values: &[Eigenvalue]) -> Self {
        let mixed = values.iter().any(|value| value.re > 0.0) && values.iter().any(|value| value.re < 0.0);
        match (mixed, values.iter().any(|value| value.im != 0.0)) {
            _ if values.iter().any(|value| value.re == 0.0 || !value.re.is_finite()) => Self::Degenerate,
            (false, false) => Self::Node,
            (false, true) => Self::Focus,
            (true, false) => Self::Saddle,
            (true, true) => Self::SaddleFocus,
        }
    }
}

impl Stability {
    pub fn name(self) -> &'static str {
        match self {
            Self::Stable => "stable",
            Self::Unstable => "unstable",
            Self::Neutral => "neutral",
            Self::Undetermined => "undetermined",
        }
    }

    /// What eigenvalues alone can tell.
    pub(in crate::analysis) fn of(values: &[Eigenvalue]) -> Self {
        if values.iter().any(|value| value.re > 0.0) {
            Self::Unstable
        } else if values.iter().all(|value| value.re < 0.0) {
            Self::Stable
        } else {
            Self::Undetermined
        }
    }
}
