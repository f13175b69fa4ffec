//! The model file and the command that make the same report, and a listing for SciPy.

use toml_edit::{Item, value};

use super::writer::Writer;
use crate::fit::Options;
use crate::locale::Language;
use crate::model::ModelError;
use crate::model::foreign::{Format, export};
use crate::present::data::CleanTable;
use crate::present::{csv, say};
use crate::report::document::{DATA, MODEL};
use crate::report::error::ReportError;
use crate::study::{CommandLine, Dataset, MAP_SIZE, StudyError};

const LINE_WIDTH: usize = 76;

impl Writer<'_> {
    pub(super) fn reproduction(&mut self) -> Result<(), ReportError> {
        let voice = self.voice;
        let version = env!("CARGO_PKG_VERSION");
        self.heading("Reproducing this report", "Воспроизведение расчётов");
        let model = self.model_file().map_err(StudyError::from)?;
        let link = self.page.attach(MODEL, model);
        let start = match self.findings.fit {
            Some(_) => self.pick(", with the values from before the fit", " (со значениями до подбора)"),
            None => "",
        };
        self.page.paragraph(say!(
            voice,
            "This report was written by popdyn {version}. The model is in {link}{start}. In the report's folder, this command computes it all again:",
            "Отчёт подготовлен программой popdyn {version}. Модель записана в файл {link}{start}. Следующая команда, запущенная в папке отчёта, повторяет все расчёты:"
        ));
        self.page.listing("sh", &self.command().wrapped(LINE_WIDTH));
        // A model that a script cannot hold still has its report.
        if let Ok(script) = export(self.setup, Format::Scipy, self.findings.study.units_hold()) {
            let link = self.page.attach("solve.py", script.clone());
            self.page.paragraph(say!(
                voice,
                "The script {link} solves the same equations with SciPy, at the values in this report:",
                "Программа {link} решает те же уравнения средствами SciPy при значениях из этого отчёта:"
            ));
            self.page.listing("python", &script);
        }
        Ok(())
    }

    /// The study's own values, with the model's data only as far as the study used them.
    fn model_file(&self) -> Result<String, ModelError> {
        let study = self.findings.asked;
        let setup = &study.setup;
        let mut file = setup.to_toml()?;
        // Scenarios change the file's values, which are other values now.
        file.remove("scenarios");
        file["title"] = value(self.title);
        if let Some(unit) = setup.time_unit() {
            file["time"]["unit"] = value(unit);
        }
        match study.data.as_ref().filter(|data| data.own) {
            None => drop(file.remove("data")),
            Some(data) if !self.uses_whole_own_table() => {
                let clean = CleanTable::new(&data.used, self.states());
                let used = String::from_utf8_lossy(&csv::in_memory(|csv| clean.write(csv))).into_owned();
                if let Some(table) = file.get_mut("data").and_then(Item::as_table_like_mut) {
                    table.insert("csv", value(used));
                }
            }
            Some(_) => {}
        }
        Ok(file.to_string())
    }

    fn uses_whole_own_table(&self) -> bool {
        let study = self.findings.asked;
        let whole = Dataset::of_model(&study.setup).and_then(Result::ok);
        whole.zip(study.data.as_ref()).is_some_and(|(whole, data)| data.own && whole.used.series == data.used.series)
    }

    fn command(&self) -> CommandLine {
        let study = self.findings.asked;
        let mut command = CommandLine::new(&format!("report {MODEL}"));
        if let Some(data) = study.data.as_ref().filter(|_| !self.uses_whole_own_table()) {
            if !data.own {
                command.word(DATA);
            }
            command.selection(&CleanTable::new(&data.used, self.states()).selection);
        }
        match &self.findings.fit {
            // A report forecasts unless it is told not to.
            Some(fit) => command.fit(&Options { forecast: fit.options.forecast.or(Some(0.0)), ..fit.options.clone() }),
            None if study.data.is_some() => {
                command.word("--no-fit");
                command.span(self.setup);
            }
            None => {}
        }
        command.solver(&study.solver);
        if study.has_reactions() {
            command.chance(&study.chance, study.runs);
        }
        // The first of three is the sweep's.
        command.varied(study.sweep.iter().chain(study.map.iter().flatten()));
        let [across, up] = self.findings.map_size;
        command.flags("--size", (study.map.is_some() && [across, up] != MAP_SIZE).then(|| format!("{across}x{up}")));
        let language = self.voice.language;
        command.flags("--lang", (language != Language::default()).then(|| language.code()));
        command.flag("-o", "again");
        command
    }
}
