//! A fit: its series, estimates and quality, its forecast and back-test, and its rank among other models.

use std::io;

use crate::fit::{BackTest, Comparison, Estimate, Estimator, Fit, Loss, Prediction, Ranked, Stop};
use crate::present::csv::Csv;
use crate::present::table::{Digits, Row, Table, Tone};
use crate::present::voice::{BLANK, Voice, Worded, say};

/// Which model was fitted to which table, and over what times.
pub fn heading(fit: &Fit, voice: Voice) -> String {
    let data = &fit.observations;
    let title = voice.of_model(&fit.setup.model, fit.setup.model.title());
    let source = voice.of_model(&fit.setup.model, &data.source);
    let count = voice.counted(fit.n, ["observation", "observations"], ["наблюдение", "наблюдения", "наблюдений"]);
    let [from, to] = [fit.setup.from, fit.last_time].map(|time| voice.time(time));
    let unit = data.time_unit.as_deref().map(|unit| format!(" {}", voice.text(unit))).unwrap_or_default();
    let origin = data.time_origin.as_deref().map(|origin| voice.text(origin));
    let origin = origin.map(|origin| say!(voice, " since {origin}", ", отсчёт от {origin}")).unwrap_or_default();
    say!(
        voice,
        "{title} fitted to {source}: {count}, t = {from} to {to}{unit}{origin}",
        "{title}, подбор по данным {source}: {count}, t от {from} до {to}{origin}"
    )
}

pub fn series(fit: &Fit, voice: Voice) -> Table {
    let header = voice.pick(["State", "Column", "Points", "R²"], ["Переменная", "Столбец", "Точек", "R²"]);
    let mut table = Table::new(voice.pick("What was fitted", "Что с чем сопоставлено"), header);
    for (state, name) in fit.setup.system().states.iter().enumerate() {
        let mut cells = vec![voice.name(name)];
        match fit.series.iter().find(|series| series.state == state) {
            Some(series) => cells.extend([
                voice.text(&series.column),
                series.residuals.len().to_string(),
                voice.optional(series.r_squared, 4),
            ]),
            None => cells.push(say!(voice, "(not observed)", "(не наблюдается)")),
        }
        table.add(cells);
    }
    table
}

/// Every parameter and start value, under its name in the tables: `r`, or `N(0)`.
fn unknowns(fit: &Fit) -> impl Iterator<Item = (String, &Estimate)> {
    fit.estimates().map(|estimate| (estimate.label.clone(), estimate))
}

pub fn estimates(fit: &Fit, voice: Voice, digits: Digits) -> Table {
    let header =
        voice.pick(["", "Value", "Std. error", "95% interval"], ["", "Оценка", "Ст. ошибка", "95%-й интервал"]);
    let mut table = Table::new(voice.pick("Estimates", "Оценки"), header);
    let has_profiles = !fit.profiles.is_empty();
    table.header.extend(has_profiles.then(|| say!(voice, "Profile interval", "Интервал по профилю")));
    for (name, estimate) in unknowns(fit) {
        // Enough digits to show where the interval's ends differ.
        let sure =
            estimate.stderr.map_or(0.0, |stderr| (estimate.value.abs() / stderr).log10()).clamp(2.0, 7.0) as usize;
        let interval = |low, high| voice.interval(low, high, digits.minor(sure + 2));
        let mut cells = vec![
            voice.name(&name),
            voice.number(estimate.value, digits.of(sure + 4)),
            voice.optional(estimate.stderr, digits.minor(3)),
            interval(estimate.low, estimate.high),
        ];
        let profile = fit.profiles.iter().find(|profile| profile.name == name);
        cells.extend(has_profiles.then(|| profile.map_or(BLANK.into(), |profile| interval(profile.low, profile.high))));
        cells.extend(remark(estimate, voice).map(String::from));
        let tone = if estimate.determined || estimate.fixed { Tone::Plain } else { Tone::Warning };
        table.rows.push(Row { cells, tone, mark: None });
    }
    table
}

/// What sets an estimate apart from one that the data determine.
pub fn remark(estimate: &Estimate, voice: Voice) -> Option<&'static str> {
    Some(match estimate {
        Estimate { fixed: true, .. } => voice.pick("held", "задано"),
        Estimate { at_bound: true, .. } => voice.pick("on its bound", "на границе"),
        Estimate { determined: true, .. } => return None,
        Estimate { stderr: Some(_), .. } => voice.pick("barely determined", "определяется плохо"),
        Estimate { stderr: None, .. } => voice.pick("not determined", "не определяется"),
    })
}

pub fn quality(fit: &Fit, voice: Voice, digits: Digits) -> Table {
    let of = match fit.options.loss {
        Loss::Relative => voice.pick(" of relative residuals", " (относительные остатки)"),
        Loss::Log => voice.pick(" of log residuals", " (остатки логарифмов)"),
        _ => "",
    };
    let aicc = fit.aicc.map(|aicc| format!("{aicc:.2}"));
    let mut table = Table::titled(voice.pick("Quality of the fit", "Качество приближения"));
    table.add([
        say!(voice, "Sum of squares", "Сумма квадратов"),
        format!("{}{of}", voice.number(fit.sse, digits.of(7))),
    ]);
    table.add(["R²".into(), voice.optional(fit.r_squared, digits.of(4))]);
    table.add(["AICc".into(), aicc.unwrap_or_else(|| say!(voice, "– (too few observations)", "– (мало наблюдений)"))]);
    if fit.stop != Stop::Direct {
        let agreed = fit.search.agreed;
        let starts = fit.search.starts;
        let stop = fit.stop.words(voice);
        table.add([
            say!(voice, "Search", "Поиск"),
            say!(voice, "{agreed} of {starts} starts agreed; {stop}", "совпали {agreed} из {starts} стартов; {stop}"),
        ]);
    }
    for minimum in &fit.search.other_minima {
        let free = fit.parameters.iter().zip(&minimum.parameters).filter(|(estimate, _)| !estimate.fixed);
        let values: Vec<String> = free.map(|(estimate, value)| voice.equals(&estimate.name, *value, 3)).collect();
        let values = values.join(", ");
        let sse = voice.number(minimum.sse, digits.of(6));
        table.add([
            say!(voice, "Other minimum", "Другой минимум"),
            say!(voice, "{sse} at {values}", "{sse} при {values}"),
        ]);
    }
    table
}

/// The lower triangle. It has no rows with fewer than two unknowns that the data determine.
pub fn correlations(fit: &Fit, voice: Voice) -> Table {
    let title = voice.pick("Correlations", "Корреляции");
    let names: Vec<String> = fit.correlations.names.iter().map(|name| voice.name(name)).collect();
    let mut table = Table::new(title, [title]).with_states(names[..names.len().saturating_sub(1)].to_vec());
    for (index, (name, values)) in names.iter().zip(&fit.correlations.values).enumerate().skip(1) {
        table.add([name.clone()].into_iter().chain(values[..index].iter().map(|value| format!("{value:5.2}"))));
    }
    table
}

/// The pointwise estimator's value from each later point. It has no rows under another estimator.
pub fn pointwise(fit: &Fit, voice: Voice) -> Table {
    let title = voice.pick("Pointwise estimates", "Поточечные оценки");
    let estimated = fit.parameters.iter().find(|estimate| !estimate.fixed);
    let Some(estimated) = estimated.filter(|_| fit.options.estimator == Estimator::Pointwise) else {
        return Table::titled(title);
    };
    let name = voice.name(&estimated.name);
    let mut table = Table::new(title, [voice.name("t"), say!(voice, "Pointwise {name}", "Поточечная оценка {name}")]);
    fit.pointwise.iter().for_each(|[time, rate]| table.add([voice.time(*time), voice.number(*rate, 6)]));
    table
}

fn with_band(prediction: &Prediction, voice: Voice, digits: Digits) -> [String; 2] {
    let band = voice.interval(Some(prediction.low), Some(prediction.high), digits.minor(5));
    [voice.number(prediction.value, digits.of(6)), band]
}

pub fn forecast(fit: &Fit, voice: Voice, digits: Digits) -> Table {
    let title = voice.pick("Forecast", "Прогноз");
    let columns = |state: &String| [voice.name(state), say!(voice, "95% band", "95%-й интервал")];
    let mut table = Table::new(title, [title]).with_states(fit.setup.system().states.iter().flat_map(columns));
    for ahead in &fit.forecast {
        let cells = ahead.states.iter().flat_map(|prediction| with_band(prediction, voice, digits));
        table.add([voice.time(ahead.t)].into_iter().chain(cells));
    }
    table
}

pub fn back_test(fit: &Fit, test: &BackTest, voice: Voice, digits: Digits) -> Table {
    let header = voice.pick(
        ["Back-test", "State", "Observed", "Forecast", "95% band"],
        ["Проверка", "Переменная", "Наблюдение", "Прогноз", "95%-й интервал"],
    );
    let mut table = Table::new(voice.pick("Forecast against observation", "Прогноз и наблюдения"), header);
    for row in &test.rows {
        let state = voice.name(&fit.setup.system().states[row.state]);
        let known = [voice.time(row.t), state, voice.number(row.observed, digits.of(6))];
        table.add(known.into_iter().chain(with_band(&row.predicted, voice, digits)));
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

pub fn ranking(comparison: &Comparison, voice: Voice, digits: Digits) -> Table {
    let header = voice.pick(
        ["Model", "Unknowns", "Sum of squares", "R²", "AICc", "ΔAICc", "Weight"],
        ["Модель", "Неизвестных", "Сумма квадратов", "R²", "AICc", "ΔAICc", "Вес"],
    );
    let mut table = Table::new(voice.pick("Models, best first", "Модели, начиная с лучшей"), header);
    let is_tested = comparison.ranked.iter().any(|ranked| ranked.fit.back_test.is_some());
    table.header.extend(is_tested.then(|| say!(voice, "Back-test error", "Ошибка прогноза")));
    for Ranked { fit, delta_aicc, weight } in &comparison.ranked {
        let mut cells = vec![voice.text(&fit.setup.model.name), fit.unknowns.to_string()];
        cells.extend([voice.number(fit.sse, digits.of(7)), voice.optional(fit.r_squared, digits.of(4))]);
        cells.extend(match fit.aicc {
            Some(aicc) => [format!("{aicc:.2}"), format!("{delta_aicc:.2}"), format!("{weight:.3}")],
            None => [voice.pick("too few data", "мало данных"), BLANK, BLANK].map(String::from),
        });
        cells.extend(is_tested.then(|| voice.optional(fit.back_test.as_ref().map(|test| test.rmse), 4)));
        table.add(cells);
    }
    table
}

pub fn estimates_csv(csv: &mut Csv, fit: &Fit) -> io::Result<()> {
    csv.words(["name", "fixed", "value", "stderr", "low", "high"])?.end_row()?;
    for (name, Estimate { value, stderr, low, high, fixed, .. }) in unknowns(fit) {
        let numbers = [Some(*value), *stderr, *low, *high].map(|known| known.unwrap_or(f64::NAN));
        csv.words([name, fixed.to_string()])?.numbers(numbers)?.end_row()?;
    }
    Ok(())
}

pub fn residuals_csv(csv: &mut Csv, fit: &Fit) -> io::Result<()> {
    csv.words(["state", "t", "observed", "residual"])?.end_row()?;
    for (series, observed) in fit.series.iter().zip(&fit.observations.series) {
        for ([time, residual], point) in series.residuals.iter().zip(&observed.points) {
            csv.words([&fit.setup.system().states[series.state]])?
                .numbers([*time, point.value, *residual])?
                .end_row()?;
        }
    }
    Ok(())
}

pub fn forecast_csv(csv: &mut Csv, fit: &Fit) -> io::Result<()> {
    let states = &fit.setup.system().states;
    let columns = states.iter().flat_map(|state| ["", "_low", "_high"].map(|end| format!("{state}{end}")));
    csv.words(["t"])?.words(columns)?.end_row()?;
    for ahead in &fit.forecast {
        csv.numbers([ahead.t])?.numbers(ahead.states.iter().flat_map(|at| [at.value, at.low, at.high]))?.end_row()?;
    }
    Ok(())
}
