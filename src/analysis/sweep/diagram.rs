//! A bifurcation diagram: branches of equilibria, their special points, and cycles.

use crate::analysis::Stability;

#[derive(Clone, Debug)]
pub struct Sweep {
    pub parameter: usize,
    pub range: [f64; 2],
    /// Those whose state has no negative coordinate, by value.
    pub points: Vec<Bifurcation>,
    /// The others, where a state is negative that can change its sign.
    pub negative_points: Vec<Bifurcation>,
    /// A branch of populations ends where one of them would turn negative.
    pub branches: Vec<Branch>,
    /// By value. One value may have several.
    pub cycles: Vec<Cycle>,
    pub notes: Vec<SweepNote>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Bifurcation {
    pub kind: BifurcationKind,
    pub value: f64,
    pub state: Vec<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BifurcationKind {
    Fold,
    Transcritical,
    Pitchfork,
    Hopf,
    /// Eigenvalues cross, and the test for no other kind holds.
    Degenerate,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Branch {
    /// In the order of the curve, with each of its bifurcations among them.
    pub points: Vec<BranchPoint>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct BranchPoint {
    pub value: f64,
    pub state: Vec<f64>,
    pub stability: Stability,
}

/// An oscillation that runs settle on.
#[derive(Clone, Debug, PartialEq)]
pub struct Cycle {
    pub value: f64,
    /// Each state's least and greatest value.
    pub ranges: Vec<[f64; 2]>,
    pub period: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum SweepNote {
    /// The model keeps this many totals, which are held at their values at the start.
    ConservedTotals(usize),
    /// A family of equilibria exists at this value.
    FamilyAt(f64),
    /// Families exist over a range of values, and are not followed.
    Families,
    /// A branch could not be followed beyond this value.
    Lost(f64),
    /// There are more branches than are followed.
    ManyBranches,
    /// The orbits around an equilibrium close, so a cycle's size depends on the start.
    NeutralCycles,
    /// At the Hopf point with this value the orbits close, so that no limit cycle is born there.
    CenterAt(f64),
    /// The pitchfork at this value has an arm on which a population would be negative.
    HiddenArm(f64),
}

impl BifurcationKind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Fold => "fold",
            Self::Transcritical => "transcritical",
            Self::Pitchfork => "pitchfork",
            Self::Hopf => "hopf",
            Self::Degenerate => "degenerate",
        }
    }
}

impl Sweep {
    pub(super) fn has_centers(&self) -> bool {
        self.branches.iter().flat_map(|branch| &branch.points).any(|point| point.stability == Stability::Neutral)
    }
}
