//! What a tab can show, and how the user has set that up.

use serde::{Deserialize, Serialize};

use crate::figure::{Camera, Range, Scale, Stacking};
use crate::present::plots::Histogram;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum View {
    #[default]
    Explore,
    Fit,
    Data,
    Ensemble,
    Sweep,
    Map,
}

impl View {
    /// In English, then in Russian.
    pub fn title(self) -> [&'static str; 2] {
        match self {
            Self::Explore => ["Model", "Модель"],
            Self::Fit => ["Fit", "Подбор"],
            Self::Data => ["Data", "Данные"],
            Self::Ensemble => ["Ensemble", "Ансамбль"],
            Self::Sweep => ["Sweep", "Бифуркации"],
            Self::Map => ["Map", "Карта"],
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Panel {
    Fields,
    Editor,
    Plot(Plot),
    Sheet(Sheet),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Plot {
    Time,
    /// The plane of two states.
    Phase([usize; 2]),
    /// In its place for a single state.
    Rate,
    Portrait,
    Data,
    Fit,
    FitPhase,
    Loss,
    /// How the parameters moved in a search.
    Unknowns,
    Residuals,
    Profile,
    Band,
    Extinct,
    Histogram(Histogram),
    Sweep,
    Map,
}

impl Plot {
    /// Whether its cursor is a point. Elsewhere it is an upright line that reads the curves.
    pub fn has_point_cursor(self) -> bool {
        matches!(self, Self::Phase(_) | Self::FitPhase | Self::Map)
    }
}

/// A panel of words and numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sheet {
    Equilibria,
    Linearization,
    Formulas,
    Search,
    FitSummary,
    Estimates,
    Correlations,
    Forecast,
    Ranking,
    Preview,
    Reading,
    Statistics,
    Bifurcations,
}

/// How three or more states are shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum PhaseMode {
    Pair,
    Projections,
    Portrait,
}

/// The choices that outlast a restart.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Display {
    pub axes: [usize; 2],
    /// `None` leaves it to the size of the screen.
    pub phase: Option<PhaseMode>,
    pub camera: Camera,
    pub nullclines: bool,
    pub field: bool,
    pub separatrices: bool,
    pub exact: bool,
    pub stacking: Stacking,
    /// Equilibria are shown as formulas, and a map has the borders that those give.
    pub formulas: bool,
    /// The one state that the sweep or the ensemble shows.
    pub shown: Option<usize>,
    /// The starts of further orbits.
    pub orbits: Vec<Vec<f64>>,
}

impl Display {
    /// The three states of the projections and the portrait: the chosen pair and the first other.
    pub fn triple(&self) -> [usize; 3] {
        let [across, up] = self.axes;
        let mut three = [across, up, (0..).find(|state| !self.axes.contains(state)).unwrap_or(0)];
        three.sort_unstable();
        three
    }
}

impl Default for Display {
    fn default() -> Self {
        Self {
            axes: [0, 1],
            phase: None,
            camera: Camera::default(),
            nullclines: false,
            field: true,
            separatrices: false,
            exact: false,
            stacking: Stacking::default(),
            formulas: false,
            shown: None,
            orbits: Vec::new(),
        }
    }
}

/// The part of one plot that is in view.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Viewport {
    /// What was last shown, which the next frame keeps if it can.
    pub shown: Option<[Range; 2]>,
    /// For each axis, the range that the user has zoomed or panned to.
    pub held: [Option<Range>; 2],
    pub scales: [Scale; 2],
    /// As shares of the view.
    pub cursor: [f64; 2],
}

impl Default for Viewport {
    fn default() -> Self {
        Self { shown: None, held: [None; 2], scales: [Scale::Linear; 2], cursor: [0.5; 2] }
    }
}

impl Viewport {
    pub fn is_zoomed(&self) -> bool {
        self.held.iter().any(Option::is_some)
    }

    /// Whether the user has made it other than it comes.
    pub fn is_set(&self) -> bool {
        self.is_zoomed() || self.scales != Self::default().scales
    }

    pub fn cursor_point(&self) -> Option<[f64; 2]> {
        let shown = self.shown?;
        Some([0, 1].map(|axis| shown[axis].at(self.cursor[axis], self.scales[axis])))
    }
}
