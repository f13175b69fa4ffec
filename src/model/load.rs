//! A model from the text of its file or from bare statements, with the values of every scenario tried once.

use std::sync::Arc;

use super::described::Model;
use super::error::ModelError;
use super::fault::PastedFault;
use super::file::{ModelFile, source_for};
use super::language::syntax::Span;
use super::setup::Setup;
use super::system::System;

impl Model {
    /// Reads a model file's text. `origin` names the file in messages.
    pub fn from_toml(name: &str, origin: &str, source: &str) -> Result<Arc<Self>, ModelError> {
        Self::from_toml_with_names(name, origin, source, &[])
    }

    /// The same, where values are kept elsewhere for `names`. Such a name stays one name, even if it looks like a
    /// product or a number, and so does any that the file gives a value.
    pub fn from_toml_with_names(
        name: &str,
        origin: &str,
        source: &str,
        names: &[&str],
    ) -> Result<Arc<Self>, ModelError> {
        let source = source.trim_start_matches('\u{feff}');
        let file = ModelFile::parse(source).map_err(|error| blame_quotes(source, error).in_file(origin, 0))?;
        let listed: Vec<&str> = file.parameters.keys().map(|key| key.get_ref().as_str()).collect();
        let in_scenarios = file.scenarios.values().flat_map(|scenario| scenario.set.keys());
        let in_file = file.initial.keys().chain(in_scenarios).chain(file.map.iter().flatten());
        let known: Vec<&str> = in_file.map(|key| key.get_ref().as_str()).chain(names.iter().copied()).collect();
        let system = System::parse_with_names(file.equations.get_ref(), &listed, &known).map_err(|error| {
            if let Some(span) =
                latex_in_double_quotes(source).filter(|span| file.equations.span().contains(&span.start))
            {
                return ModelError::at(source, span, PastedFault::LatexInDoubleQuotes).in_file(origin, 0);
            }
            let (above, quoted) = source.split_at(file.equations.span().start);
            let opens_with_break = quoted.trim_start_matches(['"', '\'']).starts_with(['\r', '\n']);
            error.in_file(origin, above.matches('\n').count() + usize::from(opens_with_break))
        })?;
        Self::checked(name, source, file, system).map_err(|error| error.in_file(origin, 0))
    }

    /// A model of bare statements.
    pub fn from_equations(name: &str, equations: &str) -> Result<Arc<Self>, ModelError> {
        let system = System::parse(equations, &[])?;
        let source = source_for(&system.text);
        Self::checked(name, &source, ModelFile::parse(&source)?, system)
    }

    pub(super) fn checked(name: &str, source: &str, file: ModelFile, system: System) -> Result<Arc<Self>, ModelError> {
        let model = Arc::new(Self::assemble(name, source, file, system)?);
        for scenario in model.file.scenarios.keys().map(|name| Some(name.as_str())).chain([None]) {
            Setup::new(&model, scenario)?;
        }
        Ok(model)
    }
}

/// The first LaTeX command, if the equations stand between double quotes and its backslash is not doubled.
fn latex_in_double_quotes(source: &str) -> Option<Span> {
    const COMMON: [&str; 9] = ["frac", "dfrac", "dot", "begin", "left", "alpha", "beta", "cdot", "text"];
    let (_, value) = source.split_once("equations")?;
    let value = value.trim_start().strip_prefix('=')?.trim_start().strip_prefix('"')?;
    let start = source.len() - value.len();
    value.match_indices('\\').filter(|(at, _)| !value[..*at].ends_with('\\')).find_map(|(at, _)| {
        let command = COMMON.iter().find(|command| value[at + 1..].starts_with(**command))?;
        Some(start + at..start + at + 1 + command.len())
    })
}

fn blame_quotes(source: &str, error: ModelError) -> ModelError {
    match latex_in_double_quotes(source) {
        Some(span) if error.place.as_ref().is_some_and(|place| place.before.ends_with('\\')) => {
            ModelError::at(source, span, PastedFault::LatexInDoubleQuotes)
        }
        _ => error,
    }
}
