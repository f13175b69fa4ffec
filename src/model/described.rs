//! A system together with what its file says about it, checked against each other.

use toml::Spanned;

use super::error::ModelError;
use super::fault::{FileFault, NameRole};
use super::file::{Details, ModelFile};
use super::formula::Formula;
use super::omission::Omission;
use super::system::{Symbol, System};
use crate::text::{Choices, printable};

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
    /// What the XPPAUT or Modelica file that it was read from asks for in vain.
    pub omissions: Vec<Omission>,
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
    pub(super) fn assemble(name: &str, source: &str, file: ModelFile, system: System) -> Result<Self, ModelError> {
        let check = Check { source, system: &system };
        let mut details = vec![Details::default(); system.parameters.len() + system.states.len()];
        for (key, entry) in &file.parameters {
            details[check.position(key, &system.parameters, NameRole::Parameter)?] = entry.0.clone();
        }
        for (key, entry) in &file.initial {
            details[system.parameters.len() + check.position(key, &system.states, NameRole::State)?] = entry.0.clone();
        }
        for (key, entry) in file.parameters.iter().chain(&file.initial) {
            if entry.0.range.is_some_and(|[low, high]| !(low < high && (high - low).is_finite())) {
                return Err(ModelError::at(source, key.span(), FileFault::BackwardRange));
            }
        }
        let expressions: Vec<String> = system.expressions().into_iter().map(String::from).collect();
        for key in file.observables.keys() {
            check.position(key, &expressions, NameRole::Expression)?;
        }
        let mut exact = vec![None; system.states.len()];
        for (key, text) in &file.exact {
            exact[check.position(key, &system.states, NameRole::State)?] = Some(check.formula(text)?);
        }
        let pointwise = match &file.pointwise {
            Some(found) => Some((
                check.position(&found.parameter, &system.parameters, NameRole::Parameter)?,
                check.formula(&found.formula)?,
            )),
            None => None,
        };
        let mut readouts = Vec::new();
        for readout in &file.readouts {
            let label = printable(&readout.label).into();
            let formula = check.formula(&readout.formula)?;
            readouts.push(Readout { label, formula, conserved: readout.conserved });
        }
        let symbol =
            |name: &Spanned<String>| system.symbol(name.get_ref()).map_err(|error| error.moved_to(source, name.span()));
        let map_axes = file.map.as_ref().map(|[across, up]| Ok([symbol(across)?, symbol(up)?])).transpose()?;
        let map_axes = map_axes.filter(|[across, up]| across != up);
        Ok(Self {
            name: printable(name).into(),
            source: source.into(),
            file,
            system,
            exact: exact.into_iter().collect(),
            pointwise,
            readouts,
            map_axes,
            omissions: Vec::new(),
            details,
        })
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
    fn position(&self, key: &Spanned<String>, names: &[String], wanted: NameRole) -> Result<usize, ModelError> {
        let name = key.get_ref();
        names.iter().position(|known| known == name).ok_or_else(|| {
            let found = self.system.find(name).map(|symbol| match symbol {
                Symbol::State(_) => NameRole::State,
                Symbol::Parameter(_) => NameRole::Parameter,
            });
            let choices = Choices::new(name, names.iter().map(String::as_str));
            let fault = FileFault::NotInEquations { name: name.clone(), wanted, found, choices };
            ModelError::at(self.source, key.span(), fault)
        })
    }

    fn formula(&self, text: &Spanned<String>) -> Result<Formula, ModelError> {
        Formula::parse(self.system, text.get_ref()).map_err(|error| error.moved_to(self.source, text.span()))
    }
}
