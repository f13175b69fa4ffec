//! The report's parts, in their order.

mod chance;
mod data;
mod dynamics;
mod equilibria;
mod fitting;
mod forecast;
mod formulas;
mod model;
mod reproduction;
mod surveys;
mod writer;

use writer::Writer;

use super::document::Document;
use super::error::ReportError;
use crate::locale::Language;
use crate::study::Findings;

pub fn compose<'a>(findings: &'a Findings<'a>, title: &'a str, language: Language) -> Result<Document, ReportError> {
    let mut writer = Writer::new(findings, title, language);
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
