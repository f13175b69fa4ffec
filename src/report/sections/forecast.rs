//! The fitted model beyond its data, and how such a forecast did on the last observations.

use super::Writer;
use crate::fit::{BackTest, Fit, Prediction};
use crate::present::BLANK;
use crate::present::markup::{interval, name, number, percent, time};
use crate::present::say;
use crate::report::document::{Csv, row};
use crate::report::{Picture, ReportError};

const MOST_ROWS: usize = 15;
/// Each takes two columns.
const MOST_STATES: usize = 3;

fn cells(prediction: &Prediction) -> [String; 2] {
    [number(prediction.value, 5), interval(Some(prediction.low), Some(prediction.high), 5)]
}

impl Writer<'_> {
    pub(super) fn forecast(&mut self) -> Result<(), ReportError> {
        let Some(fit) = self.findings.fit.as_deref() else { return Ok(()) };
        if !fit.forecast.is_empty() {
            self.ahead(fit)?;
        }
        fit.back_test.iter().for_each(|test| self.back_test(test));
        Ok(())
    }

    fn ahead(&mut self, fit: &Fit) -> Result<(), ReportError> {
        let (language, last, end) = (self.language, time(fit.last_time), time(self.setup.to));
        self.heading("Forecast", "Прогноз");
        self.page.paragraph(say!(
            language,
            "The fitted model is continued from the last observation, at {last}, to {end}. A new observation should fall within the interval 95% of the time, if the model is right and its parameters do not change.",
            "Решение продолжено от последнего наблюдения ($t$ = {last}) до $t$ = {end}. Новое наблюдение должно попасть в указанный интервал с вероятностью 95%, если модель верна и её параметры не меняются."
        ));
        let caption = self.pick(
            "The forecast (dashed) beyond the last observation, with its 95% band",
            "Прогноз (штриховая линия) за пределами наблюдений и его 95%-й интервал",
        );
        self.picture(Picture::Forecast, caption)?;
        let columns = self.states().iter().flat_map(|state| ["", "_low", "_high"].map(|end| format!("{state}{end}")));
        let mut csv = Csv::new(["t".to_owned()].into_iter().chain(columns));
        let band = self.pick("95% interval", "95%-й интервал");
        let mut rows = vec![row(["$t$"])];
        rows[0].extend(self.states().iter().take(MOST_STATES).flat_map(|state| [name(state), band.into()]));
        let stride = fit.forecast.len().div_ceil(MOST_ROWS);
        for (index, ahead) in fit.forecast.iter().enumerate() {
            csv.add(&[], [ahead.t].into_iter().chain(ahead.states.iter().flat_map(|at| [at.value, at.low, at.high])));
            if (fit.forecast.len() - 1 - index).is_multiple_of(stride) {
                rows.push([time(ahead.t)].into_iter().chain(ahead.states.iter().flat_map(cells)).collect());
            }
        }
        let link = self.page.attach("forecast.csv", csv.finish());
        self.page.table(&say!(language, "Forecast (in full in {link})", "Прогноз (полностью — в файле {link})"), &rows);
        Ok(())
    }

    fn back_test(&mut self, test: &BackTest) {
        let language = self.language;
        self.page.subheading(self.pick("Back-test", "Ретроспективная проверка"));
        let (from, error) = (time(test.from_time), number(test.rmse, 4));
        let [relative, inside] =
            [test.mean_relative_error, test.share_inside].map(|share| share.map_or(BLANK.into(), percent));
        self.page.paragraph(say!(
            language,
            "The model was fitted again without the observations from $t$ = {from} on, and made to forecast them. Root mean square error: {error}; mean relative error: {relative}; inside the band: {inside}.",
            "Параметры заново оценены без наблюдений начиная с $t$ = {from}, и по ним построен прогноз этих наблюдений. Среднеквадратичная ошибка: {error}; средняя относительная ошибка: {relative}; доля наблюдений внутри интервала: {inside}."
        ));
        let mut rows = vec![row(language.pick(
            ["$t$", "State", "Observed", "Forecast", "95% interval"],
            ["$t$", "Переменная", "Наблюдение", "Прогноз", "95%-й интервал"],
        ))];
        for tested in &test.rows {
            let known = [time(tested.t), name(&self.states()[tested.state]), number(tested.observed, 6)];
            rows.push(known.into_iter().chain(cells(&tested.predicted)).collect());
        }
        self.page.table(self.pick("Forecast against observation", "Прогноз и наблюдения"), &rows);
    }
}
