//! The fit: its method, estimates, quality and warnings.

use super::Writer;
use crate::fit::{Estimate, Estimator, Fit, Stop};
use crate::model::foreign::latex_formula;
use crate::present::BLANK;
use crate::present::markup::{interval, name, number, optional, sentence, tex_name, time};
use crate::present::{Worded, say};
use crate::report::document::{Csv, row};
use crate::report::{Picture, ReportError};

impl Writer<'_> {
    pub(super) fn fit(&mut self) -> Result<(), ReportError> {
        let Some(fit) = self.findings.fit.as_deref() else { return Ok(()) };
        self.heading("Fit", "Оценка параметров");
        self.method(fit);
        self.estimates(fit);
        self.quality(fit);
        if !fit.warnings.is_empty() {
            self.page.paragraph(self.pick("**Warnings**", "**Предупреждения**"));
            self.page
                .list(fit.warnings.iter().map(|warning| sentence(&warning.words(self.voice()))).collect::<Vec<_>>());
        }
        self.picture(
            Picture::Fit,
            self.pick("The fitted model (lines) and the data (points)", "Решение модели (линии) и наблюдения (точки)"),
        )?;
        let mut csv = Csv::new(["state", "t", "observed", "residual"]);
        for (series, observed) in fit.series.iter().zip(&fit.observations.series) {
            for ([t, residual], point) in series.residuals.iter().zip(&observed.points) {
                csv.add(&[&self.states()[series.state]], [*t, point.value, *residual]);
            }
        }
        let link = self.page.attach("residuals.csv", csv.finish());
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
        Ok(())
    }

    fn method(&mut self, fit: &Fit) {
        let (language, system) = (self.language, self.setup.system());
        if let (Estimator::Pointwise, Some((parameter, formula))) = (fit.options.estimator, &self.setup.model.pointwise)
        {
            let parameter = &system.parameters[*parameter];
            let shown = name(parameter);
            self.page.paragraph(say!(
                language,
                "The estimate of {shown} is the mean of the values that lead from the first observation to each later one, after the time $t$:",
                "Оценка {shown} — среднее поточечных оценок, каждая из которых найдена по первому наблюдению и наблюдению спустя время $t$:"
            ));
            self.page.formula(&format!("{} = {}", tex_name(parameter), latex_formula(system, &formula.text)));
            let rates = fit.pointwise.iter().map(|[t, rate]| vec![time(*t), number(*rate, 6)]);
            let rows: Vec<_> = [row([self.pick("Time", "Время"), &shown])].into_iter().chain(rates).collect();
            return self.page.table(self.pick("Pointwise estimates", "Поточечные оценки"), &rows);
        }
        let (loss, stop) = (fit.options.loss.words(self.voice()), sentence(&fit.stop.words(self.voice())));
        let (agreed, starts) = (fit.search.agreed, fit.search.starts);
        self.page.paragraph(match fit.stop {
            Stop::Direct => say!(language, "The measure of misfit is the {loss}. {stop}", "Мера расхождения с данными — {loss}. {stop}"),
            _ => say!(
                language,
                "The values minimise the {loss}, by the Levenberg–Marquardt method. {stop} Of {starts} starts, {agreed} reached this minimum.",
                "Значения найдены методом наименьших квадратов (алгоритм Левенберга — Марквардта); минимизируется {loss}. {stop} Начальных приближений, приведших к этому минимуму: {agreed} из {starts}."
            ),
        });
    }

    fn estimates(&mut self, fit: &Fit) {
        let language = self.language;
        let mut rows = vec![row(language.pick(
            ["Symbol", "Estimate", "Std. error", "95% interval", "Profile interval", "Remark"],
            ["Величина", "Оценка", "Ст. ошибка", "95%-й интервал", "Интервал по профилю", "Примечание"],
        ))];
        let mut csv = Csv::new(["name", "fixed", "value", "stderr", "low", "high"]);
        for (symbol, estimate) in self.setup.system().symbols().zip(fit.parameters.iter().chain(&fit.initial)) {
            let (unknown, Estimate { value, stderr, low, high, .. }) = (self.unknown(symbol), estimate);
            // Enough digits to show where the interval's ends differ.
            let digits = stderr.map_or(6.0, |stderr| (value.abs() / stderr).log10() + 3.0).clamp(4.0, 10.0) as usize;
            let profile = fit.profiles.iter().find(|profile| profile.name == unknown);
            let remark = match estimate {
                Estimate { fixed: true, .. } => self.pick("held", "задано"),
                Estimate { at_bound: true, .. } => self.pick("on its bound", "на границе"),
                Estimate { determined: true, .. } => "",
                Estimate { stderr: Some(_), .. } => self.pick("barely determined", "определяется плохо"),
                Estimate { stderr: None, .. } => self.pick("not determined", "не определяется"),
            };
            rows.push(vec![
                name(&unknown),
                number(*value, digits),
                optional(*stderr, 3),
                interval(*low, *high, digits),
                profile.map(|profile| interval(profile.low, profile.high, digits)).unwrap_or_default(),
                remark.into(),
            ]);
            let numbers = [Some(*value), *stderr, *low, *high].map(|known| known.unwrap_or(f64::NAN));
            csv.add(&[&unknown, &estimate.fixed.to_string()], numbers);
        }
        let link = self.page.attach("estimates.csv", csv.finish());
        self.page
            .table(&say!(language, "Estimates ({link})", "Оценки параметров и начальных значений ({link})"), &rows);
    }

    fn quality(&mut self, fit: &Fit) {
        let mut rows = vec![
            row(self.language.pick(["Measure", "Value"], ["Показатель", "Значение"])),
            row([self.pick("Observations", "Число наблюдений"), &fit.n.to_string()]),
            row([self.pick("Unknowns", "Число неизвестных"), &fit.unknowns.to_string()]),
            row([self.pick("Sum of squares", "Сумма квадратов"), &number(fit.sse, 6)]),
            row(["$R^2$", &optional(fit.r_squared, 4)]),
        ];
        for series in fit.series.iter().filter(|_| fit.series.len() > 1) {
            let state = name(&self.states()[series.state]);
            rows.push(vec![
                say!(self.language, "$R^2$ of {state}", "$R^2$ для {state}"),
                optional(series.r_squared, 4),
            ]);
        }
        rows.push(row(["AICc", &fit.aicc.map_or(BLANK.into(), |aicc| number(aicc, 5))]));
        self.page.table(self.pick("Quality of the fit", "Качество приближения"), &rows);
    }
}
