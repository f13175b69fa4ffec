//! XPPAUT and Modelica files to models. Each reader fills a [`draft`], which becomes a model file of popdyn's own.

mod cursor;
mod draft;
mod modelica;
mod modelica_equations;
mod modelica_formula;
mod xppaut;
mod xppaut_formula;
mod xppaut_lines;

use std::sync::Arc;

use crate::model::language::syntax::Span;
use crate::model::{Model, ModelError};

/// What is wrong, and in which bytes of the file.
struct Fault {
    span: Span,
    message: String,
}

type Read<T> = Result<T, Fault>;

fn fault<T>(span: &Span, message: impl Into<String>) -> Read<T> {
    Err(Fault { span: span.clone(), message: message.into() })
}

fn unsupported<T>(span: &Span, word: &str, what: &str) -> Read<T> {
    fault(span, format!("`{word}` is not supported: popdyn reads ordinary differential equations, without {what}"))
}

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
    read(&source).and_then(|draft| draft.into_model(name)).map_err(|Fault { span, message }| {
        let error = if span == (0..0) { ModelError::new(message) } else { ModelError::at(&source, span, message) };
        error.in_file(origin, 0)
    })
}
