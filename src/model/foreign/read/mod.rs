//! XPPAUT and Modelica files to models. Each reader fills a [`draft`], which becomes a model file of popdyn's own.

mod cursor;
mod draft;
mod modelica;
mod refusal;
mod translation;
mod xppaut;

use std::sync::Arc;

use crate::model::described::Model;
use crate::model::error::ModelError;
use refusal::{Read, Refusal};

/// Reads an `.ode` file's text. `origin` names the file in messages.
pub fn read_xppaut(name: &str, origin: &str, source: &str) -> Result<Arc<Model>, ModelError> {
    translate(name, origin, source, xppaut::read)
}

/// Reads a flat `.mo` file's text. `origin` names the file in messages.
pub fn read_modelica(name: &str, origin: &str, source: &str) -> Result<Arc<Model>, ModelError> {
    translate(name, origin, source, modelica::read)
}

fn translate(
    name: &str,
    origin: &str,
    source: &str,
    read: fn(&str) -> Read<draft::Draft>,
) -> Result<Arc<Model>, ModelError> {
    let source = source.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n");
    read(&source).and_then(|draft| draft.into_model(name)).map_err(|Refusal { span, fault }| {
        let error = if span == (0..0) { ModelError::new(*fault) } else { ModelError::at(&source, span, *fault) };
        error.in_file(origin, 0)
    })
}
