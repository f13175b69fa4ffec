//! The fitted model beyond its data, and how such a forecast did on the last observations.

use super::writer::Writer;
use crate::fit::{BackTest, Fit};
use crate::present::tables::fit as tables;
use crate::present::{Digits, Picture, say};
use crate::report::error::ReportError;

const MOST_ROWS: usize = 15;

impl Writer<'_> {
    pub(super) fn forecast(&mut self) -> Result<(), ReportError> {
        let Some(fit) = self.findings.fit.as_deref() else { return Ok(()) };
        if !fit.forecast.is_empty() || fit.experiments().any(|(_, part)| !part.forecast.is_empty()) {
            self.ahead(fit)?;
        }
        fit.back_test.iter().for_each(|test| self.back_test(fit, test));
        Ok(())
    }

    fn ahead(&mut self, fit: &Fit) -> Result<(), ReportError> {
        let voice = self.voice;
        let [last, end] =
            [fit.last_time, fit.last_time + fit.options.forecast.unwrap_or(0.0)].map(|time| voice.time(time));
        self.heading("Forecast", "Прогноз");
        self.page.paragraph(say!(
            voice,
            "The fitted model is continued from the last observation, at {last}, to {end}. A new observation should fall within the interval 95% of the time, if the model is right and its parameters do not change.",
            "Решение продолжено от последнего наблюдения ($t$ = {last}) до $t$ = {end}. Новое наблюдение должно попасть в указанный интервал с вероятностью 95%, если модель верна и её параметры не меняются."
        ));
        let caption = self.pick(
            "The forecast (dashed) beyond the last observation, with its 95% band",
            "Прогноз (штриховая линия) за пределами наблюдений и его 95%-й интервал",
        );
        self.picture(Picture::Forecast, caption)?;
        let link = self.page.attach_csv("forecast.csv", |csv| tables::forecast_csv(csv, fit));
        self.page.table(&tables::forecast(fit, voice, Digits::Usual).thinned(MOST_ROWS), Some(&link));
        Ok(())
    }

    fn back_test(&mut self, fit: &Fit, test: &BackTest) {
        let voice = self.voice;
        let from = voice.equals("t", test.from_time, 8);
        let score = tables::back_test_score(test, voice);
        self.page.subheading(self.pick("Back-test", "Ретроспективная проверка"));
        self.page.paragraph(say!(
            voice,
            "The model was fitted again without the observations from {from} on, and made to forecast them. {score}.",
            "Параметры заново оценены без наблюдений начиная с {from}, и по ним построен прогноз этих наблюдений. {score}."
        ));
        self.page.table(&tables::back_test(fit, test, voice, Digits::Usual), None);
    }
}
