//! A fit beyond its data, and how such a forecast did on the last observations.

use super::{experiment_header, parts};
use crate::fit::{BackTest, Fit, Prediction};
use crate::present::table::{Digits, Table};
use crate::present::voice::{BLANK, Voice, say};

fn with_band(prediction: &Prediction, voice: Voice, digits: Digits) -> [String; 2] {
    let band = voice.interval(Some(prediction.low), Some(prediction.high), digits.minor(5));
    [voice.number(prediction.value, digits.of(6)), band]
}

pub fn forecast(fit: &Fit, voice: Voice, digits: Digits) -> Table {
    let title = voice.pick("Forecast", "Прогноз");
    let columns = |name: &String| [voice.name(name), say!(voice, "95% band", "95%-й интервал")];
    let header = experiment_header(fit, voice).into_iter().chain([title.into()]);
    let mut table = Table::new(title, header).with_states(fit.observables.iter().flat_map(columns));
    for (experiment, part) in parts(fit) {
        for ahead in &part.forecast {
            let cells = ahead.states.iter().flat_map(|prediction| with_band(prediction, voice, digits));
            table.add(experiment.map(|name| voice.text(name)).into_iter().chain([voice.time(ahead.t)]).chain(cells));
        }
    }
    table
}

pub fn back_test(fit: &Fit, test: &BackTest, voice: Voice, digits: Digits) -> Table {
    let header = voice.pick(
        ["Back-test", "State", "Observed", "Forecast", "95% band"],
        ["Проверка", "Переменная", "Наблюдение", "Прогноз", "95%-й интервал"],
    );
    let header = experiment_header(fit, voice).into_iter().chain(header.map(String::from));
    let mut table = Table::new(voice.pick("Forecast against observation", "Прогноз и наблюдения"), header);
    for row in &test.rows {
        let state = voice.name(&fit.observables[row.state]);
        let known = [voice.time(row.t), state, voice.number(row.observed, digits.of(6))];
        let experiment = fit.groups.get(row.experiment).map(|group| voice.text(&group.name));
        table.add(experiment.into_iter().chain(known).chain(with_band(&row.predicted, voice, digits)));
    }
    table
}

/// How far the back-test's forecast was off.
pub fn back_test_score(test: &BackTest, voice: Voice) -> String {
    let error = voice.number(test.rmse, 4);
    let percent = |share: Option<f64>| share.map_or(BLANK.into(), |share| voice.percent(share));
    let [relative, inside] = [test.mean_relative_error, test.share_inside].map(percent);
    say!(
        voice,
        "Root mean square error {error}; mean relative error {relative}; inside the band {inside}",
        "Среднеквадратичная ошибка {error}; средняя относительная ошибка {relative}; внутри интервала {inside}"
    )
}
