//! The model file and the command that make the same report, and a listing for SciPy.

use toml_edit::{Item, value};

use super::Writer;
use super::data::{clean_table, column_names};
use crate::fit::{self, Options};
use crate::model::foreign::{Format, export};
use crate::model::{ModelError, Symbol};
use crate::present::say;
use crate::report::ReportError;
use crate::report::findings::MAP_SIZE;
use crate::report::{DATA, MODEL};
use crate::solve::{self, Method};
use crate::text::{exact, shell_word};

const LINE_WIDTH: usize = 76;

/// A command as the pieces between which a line may break.
struct Command(Vec<String>);

impl Command {
    fn flags<T: AsRef<str>>(&mut self, name: &str, values: impl IntoIterator<Item = T>) {
        self.0.extend(values.into_iter().map(|value| format!("--{name} {}", shell_word(value.as_ref()))));
    }

    fn unless_usual<T: PartialEq>(&mut self, name: &str, value: T, usual: T, spell: impl Fn(T) -> String) {
        self.flags(name, (value != usual).then(|| spell(value)));
    }

    fn wrapped(self) -> String {
        let mut lines: Vec<String> = Vec::new();
        for piece in self.0 {
            match lines.last_mut().filter(|line| line.chars().count() + piece.chars().count() < LINE_WIDTH) {
                Some(line) => *line += &format!(" {piece}"),
                None => lines.push(piece),
            }
        }
        lines.join(" \\\n  ")
    }

    fn fit(&mut self, options: &Options) {
        let (usual, end) = (Options::default(), |end: Option<f64>| end.map(exact).unwrap_or_default());
        self.flags("fix", &options.fixed);
        self.flags(
            "bound",
            options.bounds.iter().map(|bound| format!("{}={}:{}", bound.name, end(bound.low), end(bound.high))),
        );
        self.unless_usual("loss", options.loss, usual.loss, |loss| loss.name().into());
        self.unless_usual("initial", options.initial, usual.initial, |initial| initial.name().into());
        self.unless_usual("estimator", options.estimator, usual.estimator, |estimator| estimator.name().into());
        self.flags("forecast", [exact(options.forecast.unwrap_or(0.0))]);
        self.unless_usual("hold-out", options.hold_out, 0, |count| count.to_string());
        self.0.extend(options.profile.then(|| "--profile".into()));
    }

    fn solver(&mut self, options: &solve::Options) {
        let usual = solve::Options::default();
        self.unless_usual("method", options.method, usual.method, |method| method.name().into());
        self.flags("steps", (options.method == Method::Rk4).then(|| options.steps.to_string()));
        self.unless_usual("rtol", options.rtol, usual.rtol, exact);
        self.flags("atol", options.atol.map(exact));
        self.flags("max-steps", options.max_steps.map(|steps| steps.to_string()));
    }
}

impl Writer<'_> {
    pub(super) fn reproduction(&mut self) -> Result<(), ReportError> {
        let (language, version) = (self.language, env!("CARGO_PKG_VERSION"));
        self.heading("Reproducing this report", "Воспроизведение расчётов");
        let model = self.model_file()?;
        let link = self.page.attach(MODEL, model);
        let start = match self.findings.fit {
            Some(_) => self.pick(", with the values from before the fit", " (со значениями до подбора)"),
            None => "",
        };
        self.page.paragraph(say!(
            language,
            "This report was written by popdyn {version}. The model is in {link}{start}. In the report's folder, this command computes it all again:",
            "Отчёт подготовлен программой popdyn {version}. Модель записана в файл {link}{start}. Следующая команда, запущенная в папке отчёта, повторяет все расчёты:"
        ));
        self.page.listing("sh", &self.command().wrapped());
        // A model that a script cannot hold still has its report.
        if let Ok(script) = export(self.setup, Format::Scipy) {
            let link = self.page.attach("solve.py", script.clone());
            self.page.paragraph(say!(
                language,
                "The script {link} solves the same equations with SciPy, at the values in this report:",
                "Программа {link} решает те же уравнения средствами SciPy при значениях из этого отчёта:"
            ));
            self.page.listing("python", &script);
        }
        Ok(())
    }

    /// The study's own values, with the model's data only as far as the study used them.
    fn model_file(&self) -> Result<String, ModelError> {
        let (study, setup) = (self.findings.study, &self.findings.study.setup);
        let mut file = setup.to_toml()?;
        // Scenarios change the file's values, which are other values now.
        file.remove("scenarios");
        file["title"] = value(&study.title);
        if let Some(unit) = setup.time_unit() {
            file["time"]["unit"] = value(unit);
        }
        match study.data.as_deref().filter(|_| study.own_data) {
            None => drop(file.remove("data")),
            Some(used) if !self.uses_whole_own_table() => {
                let table = file.get_mut("data").and_then(Item::as_table_like_mut);
                table.into_iter().for_each(|table| drop(table.insert("csv", value(clean_table(used)))));
            }
            Some(_) => {}
        }
        Ok(file.to_string())
    }

    fn uses_whole_own_table(&self) -> bool {
        let study = self.findings.study;
        let whole = fit::own_observations(&study.setup).and_then(Result::ok);
        study.own_data && whole.zip(study.data.as_deref()).is_some_and(|(whole, used)| whole.series == used.series)
    }

    fn command(&self) -> Command {
        let (study, system) = (self.findings.study, self.setup.system());
        let mut command = Command(vec![format!("popdyn report {MODEL}")]);
        let data = study.data.as_deref().or(self.findings.data());
        if let Some(data) = data.filter(|_| !self.uses_whole_own_table()) {
            command.0.extend((!study.own_data).then(|| DATA.into()));
            let columns = column_names(data);
            command.flags("time", columns.first());
            let pairs = data.series.iter().zip(&columns[1..]);
            command.flags(
                "map",
                pairs.filter_map(|(series, column)| Some(format!("{}={column}", system.states[series.state?]))),
            );
        }
        match &self.findings.fit {
            Some(fit) => command.fit(&fit.options),
            None if data.is_some() => {
                command.0.push("--no-fit".into());
                command.flags("from", [exact(self.setup.from)]);
                command.flags("to", [exact(self.setup.to)]);
            }
            None => {}
        }
        command.solver(&study.solver);
        if self.findings.has_reactions() {
            let (chance, usual) = (study.chance, solve::stochastic::Settings::default());
            command.flags("runs", [study.runs.to_string()]);
            command.flags("seed", [chance.seed.to_string()]);
            command.unless_usual("size", chance.size, usual.size, exact);
            command.unless_usual("max-events", chance.max_events, usual.max_events, |events| events.to_string());
        }
        let varied = |(symbol, [low, high]): (Symbol, [f64; 2])| {
            format!("{}={}:{}", system.name(symbol), exact(low), exact(high))
        };
        // The first of three is the sweep's.
        command.flags("vary", study.sweep.map(|(parameter, range)| varied((Symbol::Parameter(parameter), range))));
        command.flags(
            "vary",
            study.map.iter().flat_map(|(symbols, ranges)| (*symbols).into_iter().zip(*ranges)).map(varied),
        );
        let cells = study.map.map_or(MAP_SIZE, |_| self.findings.map_size);
        command.unless_usual("size", cells, MAP_SIZE, |[across, up]| format!("{across}x{up}"));
        command.unless_usual("lang", self.language, Default::default(), |language| language.code().into());
        command.0.push("-o again".into());
        command
    }
}
