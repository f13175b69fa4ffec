//! The report's parts, in their order.

mod chance;
mod data;
mod dynamics;
mod equilibria;
mod fitting;
mod forecast;
mod model;
mod reproduction;
mod surveys;

use super::document::Document;
use super::{Findings, Look, Picture, ReportError};
use crate::locale::Language;
use crate::model::{Setup, Symbol};
use crate::present::markup::{number, text};
use crate::present::{Medium, Voice};

/// Tables have a column for each state, and matrices a row, up to this many. Beyond it the CSV files serve.
const MOST_STATES_SHOWN: usize = 8;

struct Writer<'a> {
    findings: &'a Findings<'a>,
    /// At the fitted values, if there is a fit.
    setup: &'a Setup,
    language: Language,
    page: Document,
}

pub fn compose<'a>(findings: &'a Findings<'a>) -> Result<Document, ReportError> {
    let (setup, language) = (findings.setup(), findings.study.language);
    let page = Document::new(language.of_model(&setup.model, &findings.study.title), language);
    let mut writer = Writer { findings, setup, language, page };
    for section in [
        Writer::model,
        Writer::data,
        Writer::fit,
        Writer::forecast,
        Writer::equilibria,
        Writer::dynamics,
        Writer::ensemble,
        Writer::sweep,
        Writer::map,
        Writer::reproduction,
    ] {
        findings.unless_cancelled()?;
        section(&mut writer)?;
    }
    Ok(writer.page)
}

impl<'a> Writer<'a> {
    fn pick(&self, english: &'static str, russian: &'static str) -> &'static str {
        self.language.pick(english, russian)
    }

    fn voice(&self) -> Voice {
        Voice::new(self.language, Medium::Markdown)
    }

    fn heading(&mut self, english: &'static str, russian: &'static str) {
        self.page.heading(self.pick(english, russian));
    }

    fn states(&self) -> &'a [String] {
        &self.setup.system().states
    }

    /// Words from the model's file, as Markdown.
    fn translated(&self, words: &str) -> String {
        text(self.language.of_model(&self.setup.model, words))
    }

    /// As a fit names it: `r`, or `N(0)`.
    fn unknown(&self, symbol: Symbol) -> String {
        let name = self.setup.system().name(symbol);
        if matches!(symbol, Symbol::State(_)) { format!("{name}(0)") } else { name.into() }
    }

    /// A number for each state, unless there are too many for a page.
    fn state_cells(&self, values: &[f64], digits: usize) -> Vec<String> {
        values.iter().take(MOST_STATES_SHOWN).map(|value| number(*value, digits)).collect()
    }

    fn state_headers(&self) -> Vec<String> {
        self.states().iter().take(MOST_STATES_SHOWN).map(|state| crate::present::markup::name(state)).collect()
    }

    fn picture(&mut self, picture: Picture, caption: &str) -> Result<(), ReportError> {
        let panels = self.findings.figures(picture, &Look { on_paper: true, ..Look::default() })?;
        self.page.picture(&format!("{picture:?}").to_lowercase(), caption, panels);
        Ok(())
    }
}
