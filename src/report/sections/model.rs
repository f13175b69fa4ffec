//! The equations, their values, and what follows from them by formula.

use super::Writer;
use crate::fit::Warning;
use crate::model::foreign::{latex_equations, latex_formula, latex_name};
use crate::present::markup::{self, equals, name, number, sentence, text};
use crate::present::say;
use crate::report::ReportError;
use crate::report::document::{Csv, row};

impl Writer<'_> {
    pub(super) fn model(&mut self) -> Result<(), ReportError> {
        let (model, language) = (&self.setup.model, self.language);
        self.heading("Model", "Модель");
        self.page.paragraph(model.file.description.as_deref().map(|words| self.translated(words)).unwrap_or_default());
        if let Some(scenario) = &self.setup.scenario {
            let description = model.file.scenarios.get(scenario).and_then(|found| found.description.as_deref());
            let (scenario, about) = (text(scenario), description.map(|words| sentence(&self.translated(words))));
            let about = about.unwrap_or_default();
            self.page
                .paragraph(say!(language, "Scenario “{scenario}”. {about}", "Сценарий «{scenario}». {about}").trim());
        }
        if self.findings.has_reactions() {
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
        let (setup, language, is_fitted) = (self.setup, self.language, self.findings.fit.is_some());
        let mut rows = vec![row(
            language.pick(["Symbol", "Meaning", "Value", "Unit"], ["Величина", "Смысл", "Значение", "Единица"])
        )];
        let mut csv = Csv::new(["name", "meaning", "unit", "value"]);
        for symbol in setup.system().symbols() {
            let (details, value) = (setup.model.details(symbol), setup.value(symbol));
            let unit = details.unit.as_deref().filter(|_| self.findings.units_hold());
            let [meaning, unit] = [details.meaning.as_deref(), unit]
                .map(|words| language.of_model(&setup.model, words.unwrap_or_default()));
            let shown = number(value, if is_fitted { 6 } else { 10 });
            rows.push(vec![name(&self.unknown(symbol)), text(meaning), shown, text(unit)]);
            csv.add(&[&self.unknown(symbol), meaning, unit], [value]);
        }
        let (start, link) = (equals("t", setup.from, 8), self.page.attach("parameters.csv", csv.finish()));
        let caption = say!(
            language,
            "Parameters, and start values at {start} ({link})",
            "Параметры и начальные значения при {start} ({link})"
        );
        self.page.table(&caption, &rows);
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
            symbols.filter(|(index, symbol)| self.findings.study.setup.is_assumed(*symbol) && is_held(*index));
        let assumed = markup::listed(assumed.map(|(_, symbol)| name(&self.unknown(symbol))));
        if !assumed.is_empty() {
            self.page.paragraph(say!(
                language,
                "No value was given for {assumed}, so 1 is used.",
                "Для {assumed} значение не задано и принято равным 1."
            ));
        }
    }

    fn exact_solution(&mut self) {
        let (setup, system) = (self.setup, self.setup.system());
        let Some(formulas) = &setup.model.exact else { return };
        let start = markup::time(setup.from);
        self.page.paragraph(match setup.from {
            0.0 => say!(self.language, "The exact solution is", "Точное решение:"),
            _ => say!(
                self.language,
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
