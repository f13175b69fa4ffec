//! A study spelled as the flags that ask for it. Each part leaves out what is as usual.

use std::path::Path;

use super::origin::DataChoice;
use super::request::Varied;
use crate::model::{Catalog, Setup, Symbol};
use crate::solve::stochastic::Settings;
use crate::solve::{self, Method};
use crate::text::{exact, shell_word};
use crate::{data, fit};

/// The pieces between which a long line may break, each ready for a shell.
pub struct CommandLine(Vec<String>);

impl CommandLine {
    pub fn new(command: &str) -> Self {
        Self(vec![format!("popdyn {command}")])
    }

    pub fn word(&mut self, word: impl ToString) {
        self.0.push(shell_word(&word.to_string()));
    }

    pub fn flag(&mut self, name: &str, value: impl ToString) {
        self.0.push(format!("{name} {}", shell_word(&value.to_string())));
    }

    /// The flag once for each of `values`.
    pub fn flags<T: ToString>(&mut self, name: &str, values: impl IntoIterator<Item = T>) {
        values.into_iter().for_each(|value| self.flag(name, value));
    }

    fn pairs(&mut self, name: &str, pairs: &[(String, String)]) {
        self.flags(name, pairs.iter().map(|(left, right)| format!("{left}={right}")));
    }

    /// Names the model, or spells it out where no name gives these equations. It is true for a name.
    pub fn model(&mut self, setup: &Setup, file: Option<&Path>) -> bool {
        let system = setup.system();
        let name = file.map_or(setup.model.name.clone(), |path| path.to_string_lossy().into());
        let stored = Catalog::default().open(&name).ok().filter(|(model, _)| model.system.text == system.text);
        let base = stored.and_then(|(model, _)| Setup::new(&model, setup.scenario.as_deref()).ok());
        if base.is_some() {
            self.word(name);
            self.flags("--scenario", &setup.scenario);
        } else {
            let spans = system.statements.iter().map(|statement| statement.head_span.start..statement.formula.span.end);
            let lines: Vec<String> = spans.map(|span| system.text[span].replace(['\r', '\n'], " ")).collect();
            self.flag("-e", lines.join("; "));
        }
        let differs = |symbol: &Symbol| {
            let known = base.as_ref().and_then(|base| Some(base.spelled(base.system().find(system.name(*symbol))?)));
            known != Some(setup.spelled(*symbol))
        };
        let changed = system.symbols().filter(differs);
        self.flags("--set", changed.map(|symbol| format!("{}={}", system.name(symbol), setup.spelled(symbol))));
        base.is_some()
    }

    pub fn span(&mut self, setup: &Setup) {
        self.flag("--from", exact(setup.from));
        self.flag("--to", exact(setup.to));
    }

    pub fn solver(&mut self, options: &solve::Options) {
        let usual = solve::Options::default();
        self.flags("--method", (options.method != usual.method).then(|| options.method.name()));
        self.flags("--steps", (options.method == Method::Rk4).then_some(options.steps));
        self.flags("--rtol", (options.rtol != usual.rtol).then(|| exact(options.rtol)));
        self.flags("--atol", options.atol.map(exact));
        self.flags("--max-steps", options.max_steps);
    }

    pub fn chance(&mut self, settings: &Settings, runs: u64) {
        let usual = Settings::default();
        self.flag("--runs", runs);
        self.flag("--seed", settings.seed);
        self.flags("--size", (settings.size != usual.size).then(|| exact(settings.size)));
        self.flags("--max-events", (settings.max_events != usual.max_events).then_some(settings.max_events));
    }

    pub fn varied<'a>(&mut self, all: impl IntoIterator<Item = &'a Varied>) {
        for Varied { name, range: [low, high] } in all {
            self.flag("--vary", format!("{name}={}:{}", exact(*low), exact(*high)));
        }
    }

    /// How a table is read, and which part of it is used.
    pub fn reading(&mut self, DataChoice { read, selection, .. }: &DataChoice) {
        self.selection(selection);
        self.flags("--sheet", &read.sheet);
        self.flags("--block", read.block);
        self.flags("--cells", &read.cells);
        self.flags("--encoding", &read.encoding);
        self.flags("--decimal", read.decimal);
        self.flags("--date-order", read.date_order);
        self.flags("--clock", read.clock);
        self.flags("--restart", read.restart);
    }

    pub fn selection(&mut self, selection: &data::Selection) {
        self.flags("--time", &selection.time);
        self.flags("--from", &selection.from);
        self.flags("--to", &selection.to);
        self.pairs("--map", &selection.map);
        self.pairs("--where", &selection.filters);
        self.flags("--ignore", &selection.ignore);
        self.pairs("--input", &selection.inputs);
        self.pairs("--sd", &selection.sd);
        self.flags("--by", &selection.by);
    }

    pub fn fit(&mut self, options: &fit::Options) {
        let usual = fit::Options::default();
        let end = |end: Option<f64>| end.map(exact).unwrap_or_default();
        let bounds =
            options.bounds.iter().map(|bound| format!("{}={}:{}", bound.name, end(bound.low), end(bound.high)));
        self.flags("--fix", &options.fixed);
        self.flags("--bound", bounds);
        self.flags("--loss", (options.loss != usual.loss).then(|| options.loss.name()));
        self.flags("--errors", (options.errors != usual.errors).then(|| options.errors.name()));
        self.flags("--start", &options.start);
        self.flags("--each", &options.each);
        self.flags("--derive", &options.derive);
        self.flags("--initial", (options.initial != usual.initial).then(|| options.initial.name()));
        self.flags("--estimator", (options.estimator != usual.estimator).then(|| options.estimator.name()));
        self.flags("--forecast", options.forecast.map(exact));
        self.flags("--hold-out", Some(options.hold_out).filter(|count| *count > 0));
        if options.profile {
            self.word("--profile");
        }
    }

    pub fn on_one_line(&self) -> String {
        self.0.join(" ")
    }

    /// Continued over lines of under `width` characters, as a shell reads them.
    pub fn wrapped(&self, width: usize) -> String {
        let mut lines: Vec<String> = Vec::new();
        for piece in &self.0 {
            match lines.last_mut().filter(|line| line.chars().count() + piece.chars().count() < width) {
                Some(line) => *line += &format!(" {piece}"),
                None => lines.push(piece.clone()),
            }
        }
        lines.join(" \\\n  ")
    }
}
