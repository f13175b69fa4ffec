//! The fit: its method, estimates, quality and warnings.

use super::writer::Writer;
use crate::fit::{Estimator, Fit, Stop};
use crate::model::foreign::latex_formula;
use crate::present::markup::tex_name;
use crate::present::tables::fit as tables;
use crate::present::{Digits, Picture, Worded, say};
use crate::report::error::ReportError;

impl Writer<'_> {
    pub(super) fn fit(&mut self) -> Result<(), ReportError> {
        let Some(fit) = self.findings.fit.as_deref() else { return Ok(()) };
        self.heading("Fit", "Оценка параметров");
        self.method(fit);
        let link = self.page.attach_csv("estimates.csv", |csv| tables::estimates_csv(csv, fit));
        self.page.table(&tables::series(fit, self.voice), None);
        self.page.paragraph([tables::meanings(fit, self.voice), tables::terms(fit, self.voice)].concat().join(" "));
        self.page.table(&tables::estimates(fit, self.voice, Digits::Usual), Some(&link));
        if !fit.groups.is_empty() {
            let link = self.page.attach_csv("experiments.csv", |csv| tables::experiments_csv(csv, fit));
            self.page.table(&tables::experiments(fit, self.voice, Digits::Usual), Some(&link));
        }
        self.page.table(&tables::quality(fit, self.voice, Digits::Usual), None);
        if !fit.warnings.is_empty() {
            self.page.paragraph(self.pick("**Warnings**", "**Предупреждения**"));
            self.page.list(fit.warnings.iter().map(|warning| self.sentence(warning)).collect::<Vec<_>>());
        }
        self.picture(
            Picture::Fit,
            self.pick("The fitted model (lines) and the data (points)", "Решение модели (линии) и наблюдения (точки)"),
        )?;
        let link = self.page.attach_csv("residuals.csv", |csv| tables::residuals_csv(csv, fit));
        self.picture(
            Picture::Residuals,
            self.pick("Residuals: observed less fitted values", "Остатки: разности наблюдаемых и расчётных значений"),
        )?;
        if !fit.profiles.is_empty() {
            let caption = self.pick(
                "Profiles: the least sum of squares with one unknown held. The level line bounds its 95% interval",
                "Профили: наименьшая сумма квадратов при закреплённом значении одной величины. Горизонталь задаёт 95%-й интервал",
            );
            self.picture(Picture::Profile, caption)?;
        }
        self.page.point_to(&[link]);
        self.values_from_here_on(fit);
        Ok(())
    }

    /// The later sections analyse one model with constant parameters.
    fn values_from_here_on(&mut self, fit: &Fit) {
        let voice = self.voice;
        if let Some(name) = fit.experiments().next().map(|(name, _)| voice.text(name)) {
            self.page.paragraph(say!(
                voice,
                "The equilibria and the dynamics below are at the values of the first experiment, {name}.",
                "Равновесия и динамика ниже рассчитаны при значениях первого опыта, {name}."
            ));
        }
        let inputs = fit.parameters.iter().filter(|estimate| estimate.input.is_some());
        let held = voice.list(inputs.map(|input| voice.equals(&input.name, input.value, 6)));
        if !held.is_empty() {
            self.page.paragraph(say!(
                voice,
                "The equilibria and the dynamics below hold each input where it starts: {held}. A forecast holds it at its last value.",
                "Равновесия и динамика ниже рассчитаны при начальных значениях входов: {held}. В прогнозе вход сохраняет последнее значение."
            ));
        }
    }

    fn method(&mut self, fit: &Fit) {
        let voice = self.voice;
        let system = self.setup.system();
        if let (Estimator::Pointwise, Some((parameter, formula))) = (fit.options.estimator, &self.setup.model.pointwise)
        {
            let parameter = &system.parameters[*parameter];
            let shown = voice.name(parameter);
            self.page.paragraph(say!(
                voice,
                "The estimate of {shown} is the mean of the values that lead from the first observation to each later one, after the time $t$:",
                "Оценка {shown} — среднее поточечных оценок, каждая из которых найдена по первому наблюдению и наблюдению спустя время $t$:"
            ));
            self.page.formula(&format!("{} = {}", tex_name(parameter), latex_formula(system, &formula.text)));
            return self.page.table(&tables::pointwise(fit, voice), None);
        }
        let loss = fit.options.loss.words(voice);
        self.page.paragraph(match fit.stop {
            Stop::Direct => say!(voice, "The measure of misfit is the {loss}.", "Мера расхождения с данными — {loss}."),
            _ if fit.options.loss.is_of_counts() => say!(
                voice,
                "The values have the greatest likelihood: they minimise the {loss}, by the Levenberg–Marquardt method.",
                "Значения найдены методом максимального правдоподобия (алгоритм Левенберга — Марквардта); минимизируется {loss}."
            ),
            _ if fit.censored > 0 => say!(
                voice,
                "The values have the greatest likelihood under normal noise. A measured value enters by the {loss}, and a censored one by its probability of lying beyond the limit.",
                "Значения найдены методом максимального правдоподобия при нормальном шуме. Измеренные значения входят в него как {loss}, а цензурированные — через вероятность оказаться за пределом обнаружения."
            ),
            _ => say!(
                voice,
                "The values minimise the {loss}, by the Levenberg–Marquardt method.",
                "Значения найдены методом наименьших квадратов (алгоритм Левенберга — Марквардта); минимизируется {loss}."
            ),
        });
    }
}
