//! A model from the text of its file or from bare statements, with the values of every scenario tried once.

use std::sync::Arc;

use super::described::Model;
use super::error::ModelError;
use super::file::{ModelFile, source_for};
use super::setup::Setup;
use super::system::System;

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
        Self::checked(name, source, file, system).map_err(|error| error.in_file(origin, 0))
    }

    /// A model of bare statements.
    pub fn from_equations(name: &str, equations: &str) -> Result<Arc<Self>, ModelError> {
        let system = System::parse(equations, &[])?;
        let source = source_for(equations);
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
