//! The figures of a study, as `plot` shows them and a report holds them.

use super::formulas;
use super::voice::{Voice, Worded, say, standard_error};
use crate::analysis::{Equilibria, Kind};
use crate::figure::{Camera, Figure, Ink, Layer, Marker, Position, Range, Scale, Stacking};
use crate::fit::Fit;
use crate::model::{Setup, Symbol};
use crate::present::plots::{self, Guides, Histogram, Scene};
use crate::study::{Findings, Study, StudyError};

/// More panels than this are too small to read.
const MOST_PANELS: usize = 6;
/// The states whose pairs fill that many.
const MOST_PROJECTED: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Picture {
    /// The states against time, with the data
    Time,
    /// One state against another; for a single state, its rate against its size
    Phase,
    /// The phase plane of each pair of states
    Projections,
    /// Three states in 3-D
    Portrait,
    /// The fitted curves over the data
    Fit,
    /// What the fit leaves over
    Residuals,
    /// The fit, and its forecast with a 95% band
    Forecast,
    /// Each unknown's profile likelihood
    Profile,
    /// The mean, median and 5–95% band of many stochastic runs
    Ensemble,
    /// The share of runs in which each species is extinct
    Extinction,
    /// Final counts and extinction times
    Histograms,
    /// Equilibria and cycles along one --vary
    Sweep,
    /// Who survives, over two --vary
    Map,
}

impl Picture {
    /// As `--figure` takes it, and as its file in a report is called.
    pub fn name(self) -> String {
        clap::ValueEnum::to_possible_value(&self).map(|value| value.get_name().to_owned()).unwrap_or_default()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Guide {
    Nullclines,
    Field,
    Separatrices,
    None,
}

#[derive(Clone, Debug, Default)]
pub struct Look {
    pub on_paper: bool,
    /// The states to show. With none, each picture chooses.
    pub axes: Vec<usize>,
    /// Populations on a logarithmic scale.
    pub log: bool,
    pub stacking: Stacking,
    /// With none, those that help.
    pub guides: Vec<Guide>,
    pub camera: Camera,
    /// A map gets the borders that the formulas give.
    pub borders: bool,
}

impl Look {
    fn scale(&self) -> Scale {
        if self.log { Scale::Log } else { Scale::Linear }
    }
}

fn sweep_panels(look: &Look) -> usize {
    if look.on_paper { MOST_PANELS } else { 1 }
}

/// Why a study has no such picture.
#[derive(Debug)]
pub enum PictureError {
    Study(StudyError),
    NoFit,
    NoProfiles,
    /// The picture needs at least this many states.
    TooFewStates(usize),
}

standard_error!(PictureError);

impl From<StudyError> for PictureError {
    fn from(error: StudyError) -> Self {
        Self::Study(error)
    }
}

impl Worded for PictureError {
    fn words(&self, voice: Voice) -> String {
        match self {
            Self::Study(error) => error.words(voice),
            Self::NoFit => {
                say!(voice, "this figure needs a fit, and so data", "для этого графика нужен подбор по данным")
            }
            Self::NoProfiles => say!(
                voice,
                "this fit has no profiles: they need least squares, and some scatter in the data",
                "профилей нет: для них нужны метод наименьших квадратов и разброс в данных"
            ),
            Self::TooFewStates(3) => say!(
                voice,
                "a 3-D portrait needs three states; try the phase figure",
                "для трёхмерного портрета нужны три переменные; попробуйте график phase"
            ),
            Self::TooFewStates(_) => {
                say!(voice, "this figure needs two states or more", "для этого графика нужны хотя бы две переменные")
            }
        }
    }
}

/// `figure` without the curves and points of other states.
fn only(figure: &Figure, states: &[usize]) -> Figure {
    let is_shown = |layer: &Layer| match layer.ink {
        Ink::Series(state) | Ink::Faint(state) => states.contains(&state),
        _ => true,
    };
    let mut part = figure.clone();
    part.layers.retain(is_shown);
    part
}

/// A study's findings, to be drawn for one reader.
#[derive(Clone, Copy)]
pub struct Pictures<'a> {
    pub findings: &'a Findings<'a>,
    pub voice: Voice,
}

impl Pictures<'_> {
    fn setup(&self) -> &Setup {
        self.findings.setup()
    }

    /// The panels of one picture.
    pub fn figures(&self, picture: Picture, look: &Look) -> Result<Vec<Figure>, PictureError> {
        let mut figures = match picture {
            Picture::Time => vec![plots::time_series(&self.running(look)?)],
            Picture::Phase | Picture::Projections | Picture::Portrait => return self.in_state_space(picture, look),
            Picture::Fit | Picture::Forecast if !self.needed_fit()?.is_plain_run() => self.measured(picture, look)?,
            Picture::Fit => vec![self.fitted_curves(look)?],
            Picture::Forecast => vec![self.forecast(look)?],
            Picture::Residuals => vec![plots::residuals(&self.scene(look), self.needed_fit()?)],
            Picture::Profile => match &self.needed_fit()?.profiles[..] {
                [] => {
                    return Err(PictureError::NoProfiles);
                }
                profiles => profiles.iter().map(|profile| plots::profile(&self.scene(look), profile)).collect(),
            },
            Picture::Ensemble | Picture::Extinction | Picture::Histograms => self.of_ensemble(picture, look)?,
            Picture::Sweep => self.branches(look)?,
            Picture::Map => vec![self.regimes(look)?],
        };
        let is_of_states = matches!(picture, Picture::Time | Picture::Fit | Picture::Forecast | Picture::Residuals);
        for figure in &mut figures {
            if is_of_states && !look.axes.is_empty() {
                *figure = only(figure, &look.axes);
            }
            figure.stacking = figure.stacking.and(Some(look.stacking));
        }
        figures.iter_mut().filter(|figure| look.log && !figure.y.hidden).for_each(|figure| figure.y.scale = Scale::Log);
        Ok(figures)
    }

    /// What a picture leaves out or takes for granted.
    pub fn remarks(&self, picture: Picture, look: &Look) -> Vec<String> {
        let system = self.setup().system();
        let voice = self.voice;
        let mut remarks = Vec::new();
        let (states, has_plane) = (system.states.len(), matches!(picture, Picture::Phase | Picture::Projections));
        let shown = match picture {
            Picture::Phase => 2,
            Picture::Portrait => 3,
            Picture::Projections => MOST_PROJECTED,
            Picture::Sweep => sweep_panels(look),
            _ => states,
        };
        if look.axes.is_empty() && shown < states {
            let names = voice.names(&system.states[..shown]);
            remarks.push(say!(
                voice,
                "this shows {names}; choose other states with --axes",
                "показаны {names}; другие переменные задаёт --axes"
            ));
        }
        let asks_for = |guide| has_plane && states > 1 && look.guides.contains(&guide);
        if (asks_for(Guide::Nullclines) || asks_for(Guide::Field)) && system.depends_on_time() {
            remarks.push(say!(
                voice,
                "the equations depend on t, so they have no nullclines and no steady field",
                "уравнения зависят от t, поэтому нет ни изоклин, ни постоянного поля направлений"
            ));
        } else if (asks_for(Guide::Nullclines) || asks_for(Guide::Field)) && states > 2 {
            remarks.push(say!(
                voice,
                "the guides hold the other states where the run ends",
                "изоклины и поле построены при конечных значениях остальных переменных"
            ));
        }
        if asks_for(Guide::Separatrices) && states > 2 {
            remarks.push(say!(
                voice,
                "separatrices are drawn only for a model with two states",
                "сепаратрисы строятся только для модели с двумя переменными"
            ));
        }
        if look.borders
            && let Ok(borders) = self.findings.borders()
        {
            remarks.extend(formulas::map::sentences(borders, self.setup(), voice));
        }
        if let Ok(sweep) = self.findings.sweep() {
            remarks.extend(sweep.notes.iter().map(|note| note.words(voice)));
        }
        remarks
    }

    fn scene(&self, look: &Look) -> Scene<'_> {
        Scene {
            language: self.voice.language,
            on_paper: look.on_paper,
            data: self.findings.data(),
            own_data: self.findings.study.has_own_data(),
            omitted: self.findings.study.data.as_ref().map_or(&[], |data| &data.left_out),
            fit: self.findings.fit.as_deref(),
            ..Scene::new(self.setup())
        }
    }

    /// With the run and, for reactions, one by chance. Only a fit's mean field may go without that.
    fn running(&self, look: &Look) -> Result<Scene<'_>, PictureError> {
        let chance = (self.findings.study.has_reactions() && self.findings.fit.is_none())
            .then(|| self.findings.run_by_chance())
            .transpose()?;
        Ok(Scene { run: Some(self.findings.run()), chance: chance.map(|run| &run.trajectory), ..self.scene(look) })
    }

    fn needed_fit(&self) -> Result<&Fit, PictureError> {
        self.findings.fit.as_deref().ok_or(PictureError::NoFit)
    }

    fn chosen(&self, look: &Look) -> Vec<usize> {
        if look.axes.is_empty() { (0..self.setup().start().len()).collect() } else { look.axes.clone() }
    }

    /// A fit that one run of the model does not show: of expressions, inputs, limits, process noise or experiments.
    fn measured(&self, picture: Picture, look: &Look) -> Result<Vec<Figure>, PictureError> {
        let fit = self.needed_fit()?;
        let forecasts = picture == Picture::Forecast;
        if fit.series.len() > 1 && (2..=MOST_PANELS).contains(&fit.groups.len()) {
            return Ok(plots::each_experiment(&self.scene(look), fit, forecasts));
        }
        let mut figure = plots::finished(&self.scene(look), fit, forecasts);
        if forecasts && !figure.x.hidden {
            figure.title = self.voice.pick("Forecast", "Прогноз").into();
        }
        Ok(vec![figure])
    }

    fn fitted_curves(&self, look: &Look) -> Result<Figure, PictureError> {
        let mut setup: Setup = self.setup().clone();
        setup.to = self.needed_fit()?.last_time;
        let run = Study { setup: setup.clone(), ..self.findings.study.clone() }.run(self.findings.cancel);
        let mut figure = plots::time_series(&Scene { setup: &setup, run: Some(&run), fit: None, ..self.scene(look) });
        // The first and last observations would sit on the frame.
        let margin = 0.02 * (setup.to - setup.from);
        figure.x.range = Some(Range::new(setup.from - margin, setup.to + margin));
        figure.title = self.voice.pick("Fit", "Модель и данные").into();
        Ok(figure)
    }

    fn forecast(&self, look: &Look) -> Result<Figure, PictureError> {
        self.needed_fit()?;
        let title = self.voice.pick("Forecast", "Прогноз").into();
        Ok(Figure { title, ..plots::time_series(&self.running(look)?) })
    }

    fn in_state_space(&self, picture: Picture, look: &Look) -> Result<Vec<Figure>, PictureError> {
        let (scene, states) =
            (Scene { equilibria: self.findings.equilibria().ok(), ..self.running(look)? }, self.chosen(look));
        Ok(match (picture, &states[..]) {
            (Picture::Phase, _) if self.setup().start().len() == 1 => {
                vec![plots::rate_curve(&scene, None, look.scale())]
            }
            (Picture::Phase, [across, up, ..]) => vec![self.plane(&scene, [*across, *up], look)],
            (Picture::Portrait, [a, b, c, ..]) => {
                vec![plots::portrait_of(&scene, [*a, *b, *c], look.scale(), look.camera)]
            }
            (Picture::Projections, [_, _, ..]) => {
                let count = if look.axes.is_empty() { states.len().min(MOST_PROJECTED) } else { states.len() };
                let pairs = (1..count).flat_map(|up| (0..up).map(move |across| [across, up]));
                let panel = |pair: [usize; 2]| {
                    let axes = pair.map(|at| states[at]);
                    let names = axes.map(|state| self.setup().system().states[state].as_str()).join(", ");
                    let title = format!("{} ({names})", self.voice.pick("Projection", "Проекция"));
                    Figure { title, ..self.plane(&scene, axes, look) }
                };
                pairs.map(panel).collect()
            }
            (Picture::Portrait, _) => return Err(PictureError::TooFewStates(3)),
            _ => return Err(PictureError::TooFewStates(2)),
        })
    }

    fn plane(&self, scene: &Scene, axes: [usize; 2], look: &Look) -> Figure {
        let mut figure = plots::phase_plane(scene, axes);
        (figure.x.scale, figure.y.scale) = (look.scale(), look.scale());
        let ranges = figure.ranges();
        (figure.x.range, figure.y.range) = (Some(ranges[0]), Some(ranges[1]));
        // With more states the plane is a slice, whose guides the projected run need not follow.
        let is_planar = self.setup().start().len() == 2;
        let wants =
            |guide, usual| if look.guides.is_empty() { is_planar && usual } else { look.guides.contains(&guide) };
        let divided = scene.equilibria.filter(|found| is_planar && wants(Guide::Separatrices, has_inner_saddle(found)));
        let view = ranges.map(|range| [range.low, range.high]);
        let trace = |found| self.findings.study.separatrices(found, axes, view, [look.log; 2], self.findings.cancel);
        let curves = divided.map(trace).unwrap_or_default();
        let (nullclines, field) = (wants(Guide::Nullclines, true), wants(Guide::Field, true));
        plots::add_guides(&mut figure, scene, axes, Guides { nullclines, field, separatrices: &curves });
        figure
    }

    fn of_ensemble(&self, picture: Picture, look: &Look) -> Result<Vec<Figure>, PictureError> {
        let (ensemble, scene, species) = (self.findings.ensemble()?, self.scene(look), self.chosen(look));
        let band = |species: &[usize]| {
            let scene = Scene { run: Some(self.findings.run()), ..scene };
            plots::ensemble_band(&scene, ensemble, species, self.findings.study.chance.size)
        };
        let histogram = |species: &[usize], which| plots::ensemble_histogram(&scene, ensemble, species, which);
        let is_apart = look.on_paper && species.len() <= MOST_PANELS;
        let groups = species.chunks(if is_apart { 1 } else { species.len() });
        let dies_out = |state: &usize| !ensemble.species[*state].extinction_times.heights.is_empty();
        Ok(match picture {
            Picture::Ensemble => groups.map(band).collect(),
            Picture::Extinction => vec![plots::extinct_share(&scene, ensemble, &species)],
            _ => {
                let counts = groups.clone().map(|group| histogram(group, Histogram::FinalCounts));
                let dying = groups.filter(|group| group.iter().any(dies_out));
                counts.chain(dying.map(|group| histogram(group, Histogram::ExtinctionTimes))).collect()
            }
        })
    }

    fn branches(&self, look: &Look) -> Result<Vec<Figure>, PictureError> {
        let sweep = self.findings.sweep()?;
        let present = self.setup().value(Symbol::Parameter(sweep.parameter));
        let panel = |state| {
            let figure = plots::bifurcations(&self.scene(look), sweep, state);
            let is_given = !self.setup().is_assumed(Symbol::Parameter(sweep.parameter));
            if is_given { figure.with(Layer::rule(Ink::Muted, Position::X(present), None)) } else { figure }
        };
        let most = if look.axes.is_empty() { sweep_panels(look) } else { usize::MAX };
        Ok(self.chosen(look).into_iter().take(most).map(panel).collect())
    }

    fn regimes(&self, look: &Look) -> Result<Figure, PictureError> {
        let map = self.findings.map()?;
        let mut figure = plots::regimes(&self.scene(look), map);
        if look.borders {
            figure.layers.extend(formulas::map::layer(self.findings.borders()?, self.voice));
        }
        let present = map.symbols.map(|symbol| self.setup().value(symbol));
        let is_inside = |axis: usize| (map.ranges[axis][0]..=map.ranges[axis][1]).contains(&present[axis]);
        if (0..2).all(|axis| is_inside(axis) && !self.setup().is_assumed(map.symbols[axis])) {
            let label = self.voice.pick("present values", "текущие значения");
            figure.layers.push(Layer::markers(Ink::Text, Marker::Start, [present]).labelled(label));
        }
        Ok(figure)
    }
}

/// The separatrices of a saddle on an axis mostly run along the axes, and tell nothing.
fn has_inner_saddle(found: &Equilibria) -> bool {
    found.points.iter().any(|point| point.kind == Kind::Saddle && point.state.iter().all(|value| *value > 0.0))
}
