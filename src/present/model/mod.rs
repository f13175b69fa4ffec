//! Faults in a model, and hints about it.
//!
//! Each is first worded as plain text, formulas and all, and then made safe for the medium as a whole.

mod file;
mod foreign;
mod hints;
mod pasted;
mod syntax;
mod system;

use unicode_width::UnicodeWidthStr;

use super::voice::{Medium, Voice, Worded, say, standard_error};
use crate::model::fault::Fault;
use crate::model::{self, ModelError, Place, Setup, Symbol};
use crate::text::printable;

/// What is wrong, without the line that shows where.
pub fn message(error: &ModelError, voice: Voice) -> String {
    let fault = error.fault.words(voice);
    match &error.origin {
        Some(origin) => format!("{}: {fault}", voice.text(origin)),
        None => fault,
    }
}

/// Likely slips in a model that is sound.
pub fn hints(setup: &Setup, voice: Voice) -> Vec<String> {
    model::hints(setup).iter().map(|hint| voice.text(&hints::hint(hint, plain(voice)))).collect()
}

/// Which of the values that `matter` are 1 because nobody gave them.
pub fn assumption(setup: &Setup, matter: impl Fn(Symbol) -> bool, voice: Voice) -> Option<String> {
    const MOST_NAMED: usize = 20;
    let name = |symbol: Symbol| match symbol {
        Symbol::Parameter(_) => voice.name(setup.system().name(symbol)),
        Symbol::State(_) => voice.name(&format!("{}(0)", setup.system().name(symbol))),
    };
    let names = voice.abridged(setup.assumed().iter().copied().filter(|symbol| matter(*symbol)).map(name), MOST_NAMED);
    (!names.is_empty()).then(|| {
        say!(voice, "no value is given for {names}, so 1 is used", "для {names} значение не задано и принято равным 1")
    })
}

fn plain(voice: Voice) -> Voice {
    if voice.medium == Medium::Markdown { Voice::new(voice.language, Medium::Command) } else { voice }
}

impl Worded for Fault {
    fn words(&self, voice: Voice) -> String {
        voice.text(&match self {
            Self::Syntax(fault) => syntax::fault(fault, plain(voice)),
            Self::System(fault) => system::fault(fault, plain(voice)),
            Self::Value(fault) => system::value_fault(fault, plain(voice)),
            Self::File(fault) => file::fault(fault, plain(voice)),
            Self::Pasted(fault) => pasted::fault(fault, plain(voice)),
            Self::Foreign(fault) => foreign::fault(fault, plain(voice)),
        })
    }
}

/// The place and the message. A command also shows the line, with carets under the fault.
impl Worded for ModelError {
    fn words(&self, voice: Voice) -> String {
        let message = message(self, voice);
        let Some(place) = &self.place else { return message };
        let origin = place.origin.as_ref().map_or(String::new(), |origin| format!("{}, ", voice.text(origin)));
        let line = place.line;
        let column = place.column();
        let located = say!(
            voice,
            "{origin}line {line}, column {column}: {message}",
            "{origin}строка {line}, позиция {column}: {message}"
        );
        if voice.medium == Medium::Command { format!("{located}\n{}", excerpt(place)) } else { located }
    }
}

standard_error!(ModelError, Fault);

fn excerpt(place: &Place) -> String {
    /// Characters shown on each side of the fault.
    const CONTEXT: usize = 70;
    let clipped = |text: &str, skip: usize| printable(text).chars().skip(skip).take(CONTEXT).collect::<String>();
    let before = clipped(&place.before, place.before.chars().count().saturating_sub(CONTEXT));
    let marked = clipped(&place.marked, 0);
    let after = clipped(&place.after, 0);
    format!("    {before}{marked}{after}\n    {}{}", " ".repeat(before.width()), "^".repeat(marked.width().max(1)))
}
