//! What every section writes with.

use crate::locale::Language;
use crate::model::{Setup, Symbol};
use crate::present::{Look, Medium, Picture, Pictures, Voice, Worded};
use crate::report::document::Document;
use crate::report::error::ReportError;
use crate::study::Findings;

pub struct Writer<'a> {
    pub findings: &'a Findings<'a>,
    /// At the fitted values, if there is a fit.
    pub setup: &'a Setup,
    pub title: &'a str,
    pub voice: Voice,
    pub page: Document,
}

impl<'a> Writer<'a> {
    pub fn new(findings: &'a Findings<'a>, title: &'a str, language: Language) -> Self {
        let setup = findings.setup();
        let page = Document::new(language.of_model(&setup.model, title), language);
        Self { findings, setup, title, voice: Voice::new(language, Medium::Markdown), page }
    }

    pub fn pick(&self, english: &'static str, russian: &'static str) -> &'static str {
        self.voice.pick(english, russian)
    }

    pub fn heading(&mut self, english: &'static str, russian: &'static str) {
        self.page.heading(self.pick(english, russian));
    }

    pub fn states(&self) -> &'a [String] {
        &self.setup.system().states
    }

    /// Words from the model's file, as Markdown.
    pub fn translated(&self, words: &str) -> String {
        self.voice.of_model(&self.setup.model, words)
    }

    pub fn sentence(&self, about: &impl Worded) -> String {
        self.voice.sentence(&about.words(self.voice))
    }

    /// As a fit names it: `r`, or `N(0)`.
    pub fn unknown(&self, symbol: Symbol) -> String {
        let name = self.setup.system().name(symbol);
        if matches!(symbol, Symbol::State(_)) { format!("{name}(0)") } else { name.into() }
    }

    pub fn picture(&mut self, picture: Picture, caption: &str) -> Result<(), ReportError> {
        let pictures = Pictures { findings: self.findings, voice: self.voice };
        let borders = picture == Picture::Map && self.findings.borders().is_ok();
        let panels = pictures.figures(picture, &Look { on_paper: true, borders, ..Look::default() })?;
        self.page.picture(&picture.name(), caption, panels);
        Ok(())
    }
}
