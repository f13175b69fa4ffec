//! The equations, their values, and what follows from them by formula.

use super::writer::Writer;
use crate::fit::Warning;
use crate::model::foreign::{latex_equations, latex_formula, latex_name};
use crate::present::{Table, markup, say};
use crate::report::error::ReportError;

impl Writer<'_> {
    pub(super) fn model(&mut self) -> Result<(), ReportError> {
        let model = &self.setup.model;
        let voice = self.voice;
        self.heading("Model", "Модель");
        self.page.paragraph(model.file.description.as_deref().map(|words| self.translated(words)).unwrap_or_default());
        if let Some(scenario) = &self.setup.scenario {
            let description = model.file.scenarios.get(scenario).and_then(|found| found.description.as_deref());
            let scenario = voice.text(scenario);
            let about = description.map(|words| voice.sentence(&self.translated(words))).unwrap_or_default();
            self.page.paragraph(say!(voice, "Scenario “{scenario}”. {about}", "Сценарий «{scenario}». {about}").trim());
        }
        if self.findings.study.has_reactions() {
            self.page.paragraph(self.pick(
                "Each reaction is a random event with the propensity $w$. The differential equations are their mean field.",
                "Каждая реакция — случайное событие с интенсивностью $w$. Дифференциальные уравнения описывают ту же систему в приближении среднего поля.",
            ));
        }
        self.page.equations(&latex_equations(&model.system));
        self.values();
        self.exact_solution();
        self.readouts();
        Ok(())
    }

    fn values(&mut self) {
        let setup = self.setup;
        let voice = self.voice;
        let is_fitted = self.findings.fit.is_some();
        let start = voice.equals("t", setup.from, 8);
        let mut table = Table::new(
            say!(voice, "Parameters, and start values at {start}", "Параметры и начальные значения при {start}"),
            voice.pick(["Symbol", "Meaning", "Value", "Unit"], ["Величина", "Смысл", "Значение", "Единица"]),
        );
        let mut entries = Vec::new();
        for symbol in setup.system().symbols() {
            let details = setup.model.details(symbol);
            let unit = details.unit.as_deref().filter(|_| self.findings.study.units_hold());
            let [meaning, unit] = [details.meaning.as_deref(), unit]
                .map(|words| voice.language.of_model(&setup.model, words.unwrap_or_default()));
            let name = self.unknown(symbol);
            let value = setup.value(symbol);
            let shown = voice.number(value, if is_fitted { 6 } else { 10 });
            table.add([voice.name(&name), voice.text(meaning), shown, voice.text(unit)]);
            entries.push(([name, meaning.into(), unit.into()], value));
        }
        let link = self.page.attach_csv("parameters.csv", |csv| {
            csv.words(["name", "meaning", "unit", "value"])?.end_row()?;
            entries.into_iter().try_for_each(|(words, value)| csv.words(words)?.numbers([value])?.end_row())
        });
        self.page.table(&table, Some(&link));
        if is_fitted {
            self.page.paragraph(self.pick(
                "These values come from the fit to the data below. The equilibria and all figures are at these values.",
                "Эти значения получены подбором по данным (см. ниже). Положения равновесия и все графики рассчитаны для них.",
            ));
        }
        let mut warnings = self.findings.fit.iter().flat_map(|fit| &fit.warnings);
        if warnings.any(|warning| matches!(warning, Warning::Undetermined { .. })) {
            self.page.paragraph(self.pick(
                "**The data do not determine all of these values** (see the fit's warnings). Derived quantities, equilibria and the long run are then only one of many that suit the data.",
                "**Данные определяют не все эти значения** (см. предупреждения). Расчётные величины, положения равновесия и поведение на больших временах — лишь один из многих вариантов, согласующихся с данными.",
            ));
        }
        let is_held = |index: usize| {
            self.findings.fit.as_ref().is_none_or(|fit| fit.parameters.get(index).is_some_and(|found| found.fixed))
        };
        let symbols = setup.system().symbols().enumerate();
        let assumed =
            symbols.filter(|(index, symbol)| self.findings.asked.setup.is_assumed(*symbol) && is_held(*index));
        let assumed = voice.list(assumed.map(|(_, symbol)| voice.name(&self.unknown(symbol))));
        if !assumed.is_empty() {
            self.page.paragraph(say!(
                voice,
                "No value was given for {assumed}, so 1 is used.",
                "Для {assumed} значение не задано и принято равным 1."
            ));
        }
    }

    fn exact_solution(&mut self) {
        let setup = self.setup;
        let system = setup.system();
        let Some(formulas) = &setup.model.exact else { return };
        let start = self.voice.time(setup.from);
        self.page.paragraph(match setup.from {
            0.0 => say!(self.voice, "The exact solution is", "Точное решение:"),
            _ => say!(
                self.voice,
                "With $t$ counted from {start}, the exact solution is",
                "Точное решение (время $t$ отсчитывается от момента {start}):"
            ),
        });
        let line = |(state, formula): (&String, &crate::model::Formula)| {
            format!("{}(t) &= {}", latex_name(state), latex_formula(system, &formula.text))
        };
        self.page.equations(&system.states.iter().zip(formulas).map(line).collect::<Vec<_>>());
    }

    fn readouts(&mut self) {
        let setup = self.setup;
        let item = |readout: &crate::model::Readout| {
            let value = readout.formula.bind(setup.parameters(), setup.start())(setup.from, setup.start());
            let formula = latex_formula(setup.system(), &readout.formula.text);
            let value = if value.is_nan() { String::new() } else { format!(" = {}", markup::tex_number(value, 5)) };
            format!("{}: ${formula}{value}$", self.translated(&readout.label))
        };
        let items: Vec<String> = setup.model.readouts.iter().map(item).collect();
        if !items.is_empty() {
            self.page.paragraph(self.pick("Derived quantities:", "Расчётные величины:"));
            self.page.list(items);
        }
    }
}
