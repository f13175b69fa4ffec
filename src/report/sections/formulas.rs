//! The equilibria derived as formulas.

use super::writer::Writer;
use crate::present::formulas::{Block, Telling, working};
use crate::report::document::MOST_STATES_SHOWN;
use crate::report::error::ReportError;

impl Writer<'_> {
    pub(super) fn formulas(&mut self) -> Result<(), ReportError> {
        if self.states().len() > MOST_STATES_SHOWN {
            return Ok(());
        }
        let derivation = &self.findings.study.present_formulas(self.findings.cancel)?;
        self.page.subheading(self.pick("As formulas of the parameters", "Вывод в общем виде"));
        for block in working(&Telling { derivation, setup: self.setup, voice: self.voice }) {
            match block {
                Block::Heading(title) => self.page.paragraph(format!("**{title}.**")),
                Block::Paragraph(text) => self.page.paragraph(text),
                Block::Lines(lines) => self.page.equations(&lines),
                Block::Jacobian(name, rows) => self.matrix(&name, rows),
            }
        }
        Ok(())
    }
}
