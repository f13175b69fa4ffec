//! A system together with what its file says about it, checked against each other.

use std::sync::Arc;

use toml::Spanned;

use super::file::{Details, ModelFile};
use super::rewrite::source_for;
use super::{Formula, ModelError, Setup, Symbol, System};
use crate::text::{printable, suggest};

#[derive(Clone, Debug)]
pub struct Model {
    /// A preset's name, or a file's without its ending.
    pub name: String,
    /// The whole model as TOML, comments included.
    pub source: String,
    pub file: ModelFile,
    pub system: System,
    /// Each state's exact solution in the time since the start, if the file gives them all.
    pub exact: Option<Vec<Formula>>,
    /// The parameter that the pointwise estimator gives, and its formula for one point.
    pub pointwise: Option<(usize, Formula)>,
    pub readouts: Vec<Readout>,
    pub map_axes: Option<[Symbol; 2]>,
    /// For the parameters, then the states.
    details: Vec<Details>,
}

#[derive(Clone, Debug)]
pub struct Readout {
    pub label: String,
    pub formula: Formula,
    pub conserved: bool,
}

impl Model {
    /// Reads a model file's text. `origin` names the file in messages.
    pub fn from_toml(name: &str, origin: &str, source: &str) -> Result<Arc<Self>, ModelError> {
        let source = source.trim_start_matches('\u{feff}');
        let file = ModelFile::parse(source).map_err(|error| error.in_file(origin, 0))?;
        let listed: Vec<&str> = file.parameters.keys().map(|key| key.get_ref().as_str()).collect();
        let system = System::parse(file.equations.get_ref(), &listed).map_err(|error| {
            let (above, quoted) = source.split_at(file.equations.span().start);
            let opens_with_break = quoted.trim_start_matches(['"', '\'']).starts_with(['\r', '\n']);
            error.in_file(origin, above.matches('\n').count() + usize::from(opens_with_break))
        })?;
        Self::assemble(name, source, file, system).map_err(|error| error.in_file(origin, 0))
    }

    /// A model of bare statements.
    pub fn from_equations(name: &str, equations: &str) -> Result<Arc<Self>, ModelError> {
        let system = System::parse(equations, &[])?;
        let source = source_for(equations);
        Self::assemble(name, &source, ModelFile::parse(&source)?, system)
    }

    pub(super) fn assemble(name: &str, source: &str, file: ModelFile, system: System) -> Result<Arc<Self>, ModelError> {
        let check = Check { source, system: &system };
        let mut details = vec![Details::default(); system.parameters.len() + system.states.len()];
        for (key, entry) in &file.parameters {
            details[check.position(key, &system.parameters, "parameter")?] = entry.0.clone();
        }
        for (key, entry) in &file.initial {
            details[system.parameters.len() + check.position(key, &system.states, "state")?] = entry.0.clone();
        }
        for (key, entry) in file.parameters.iter().chain(&file.initial) {
            if entry.0.range.is_some_and(|[low, high]| !(low < high && (high - low).is_finite())) {
                return Err(ModelError::at(source, key.span(), "write the range as [low, high], the lower first"));
            }
        }
        let expressions: Vec<String> = system.expressions().into_iter().map(String::from).collect();
        for key in file.observables.keys() {
            check.position(key, &expressions, "named expression")?;
        }
        let mut exact = vec![None; system.states.len()];
        for (key, text) in &file.exact {
            exact[check.position(key, &system.states, "state")?] = Some(check.formula(text)?);
        }
        let pointwise = match &file.pointwise {
            Some(found) => Some((
                check.position(&found.parameter, &system.parameters, "parameter")?,
                check.formula(&found.formula)?,
            )),
            None => None,
        };
        let mut readouts = Vec::new();
        for readout in &file.readouts {
            let (label, formula) = (printable(&readout.label).into(), check.formula(&readout.formula)?);
            readouts.push(Readout { label, formula, conserved: readout.conserved });
        }
        let symbol = |name: &Spanned<String>| {
            system.symbol(name.get_ref()).map_err(|error| ModelError::at(source, name.span(), error.message))
        };
        let map_axes = file.map.as_ref().map(|[across, up]| Ok([symbol(across)?, symbol(up)?])).transpose()?;
        let map_axes = map_axes.filter(|[across, up]| across != up);
        let (name, source, exact) = (printable(name).into(), source.into(), exact.into_iter().collect());
        let model = Arc::new(Self { name, source, file, system, exact, pointwise, readouts, map_axes, details });
        for scenario in model.file.scenarios.keys().map(|name| Some(name.as_str())).chain([None]) {
            Setup::new(&model, scenario)?;
        }
        Ok(model)
    }

    pub fn title(&self) -> &str {
        self.file.title.as_deref().unwrap_or(&self.name)
    }

    pub fn details(&self, symbol: Symbol) -> &Details {
        match symbol {
            Symbol::Parameter(index) => &self.details[index],
            Symbol::State(index) => &self.details[self.system.parameters.len() + index],
        }
    }

    /// Other names of the column of a state, a parameter or a named expression.
    pub fn aliases(&self, name: &str) -> &[String] {
        match self.system.find(name) {
            Some(symbol) => &self.details(symbol).aliases,
            None => self.file.observables.get(name).map_or(&[], |details| &details.aliases),
        }
    }

    pub fn meaning(&self, name: &str) -> Option<&str> {
        match self.system.find(name) {
            Some(symbol) => self.details(symbol).meaning.as_deref(),
            None => self.file.observables.get(name)?.meaning.as_deref(),
        }
    }

    pub fn unit(&self, name: &str) -> Option<&str> {
        match self.system.find(name) {
            Some(symbol) => self.details(symbol).unit.as_deref(),
            None => self.file.observables.get(name)?.unit.as_deref(),
        }
    }

    /// When a start value holds, if the equations write it. `N(0)` holds at the file's first time.
    pub fn start_time(&self, state: usize) -> Option<f64> {
        let written = self.system.assignment(Symbol::State(state))?.start_time;
        Some(if written == 0.0 { self.file.time.from.unwrap_or(0.0) } else { written })
    }
}

struct Check<'a> {
    source: &'a str,
    system: &'a System,
}

impl Check<'_> {
    fn position(&self, key: &Spanned<String>, names: &[String], role: &str) -> Result<usize, ModelError> {
        let name = key.get_ref();
        names.iter().position(|known| known == name).ok_or_else(|| {
            let mend = match self.system.find(name) {
                Some(Symbol::State(_)) => "it is a state, whose start value belongs under [initial]".into(),
                Some(Symbol::Parameter(_)) => "it is a parameter, which belongs under [parameters]".into(),
                None => suggest(name, names.iter().map(String::as_str)),
            };
            ModelError::at(self.source, key.span(), format!("the equations have no {role} `{name}`; {mend}"))
        })
    }

    fn formula(&self, text: &Spanned<String>) -> Result<Formula, ModelError> {
        Formula::parse(self.system, text.get_ref())
            .map_err(|error| ModelError::at(self.source, text.span(), error.message))
    }
}
