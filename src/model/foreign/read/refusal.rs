//! A fault in a foreign file, with its place in that file.

use crate::model::fault::{Fault, Feature, ForeignFault};
use crate::model::language::syntax::Span;

pub struct Refusal {
    /// Empty at 0 if the fault is the whole file's.
    pub span: Span,
    pub fault: Box<Fault>,
}

pub type Read<T> = Result<T, Refusal>;

#[inline(never)]
pub fn refuse<T>(span: &Span, fault: impl Into<Fault>) -> Read<T> {
    Err(Refusal { span: span.clone(), fault: Box::new(fault.into()) })
}

pub fn unsupported<T>(span: &Span, word: &str, feature: Feature) -> Read<T> {
    refuse(span, ForeignFault::Unsupported(word.into(), feature))
}
