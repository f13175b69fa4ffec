//! The observations: where they come from, and a clean table of them.

use super::writer::Writer;
use crate::present::data::CleanTable;
use crate::present::tables::data as tables;
use crate::present::{self, say};
use crate::report::document::DATA;
use crate::report::error::ReportError;

impl Writer<'_> {
    pub(super) fn data(&mut self) -> Result<(), ReportError> {
        let Some((data, dataset)) = self.findings.data().zip(self.findings.study.data.as_ref()) else { return Ok(()) };
        let voice = self.voice;
        self.heading("Data", "Данные");
        let own = self.setup.data().filter(|_| dataset.own);
        let credit = own.and_then(|own| own.credit.as_deref().or(own.title.as_deref()));
        let source = voice.text(&data.source);
        self.page.paragraph(match credit {
            Some(credit) => voice.sentence(&self.translated(credit)),
            None => say!(voice, "Source: {source}.", "Источник: {source}."),
        });
        self.page.paragraph(tables::time_count(data, voice).unwrap_or_default());
        let states = &self.setup.system().states;
        let link = self.page.attach_csv(DATA, |csv| CleanTable::new(&dataset.used, states).write(csv));
        self.page.table(&tables::series(self.states(), data, voice), Some(&link));
        self.page.paragraph(present::data::uses(&dataset.read, voice).join(" "));
        let omitted = tables::left_out(&dataset.left_out, voice).join(", ");
        if !omitted.is_empty() {
            self.page.paragraph(say!(
                voice,
                "**Left out of the analysis:** {omitted}.",
                "**Исключены из расчётов:** {omitted}."
            ));
        }
        let warnings = present::data::warnings(data, voice);
        if !warnings.is_empty() {
            self.page.paragraph(self.pick("To check in the table:", "Что проверить в таблице:"));
            self.page.list(warnings);
        }
        Ok(())
    }
}
