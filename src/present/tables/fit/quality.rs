//! How well a model fits, by itself and beside others.

use crate::fit::{Comparison, Fit, Loss, Ranked, Stop};
use crate::present::fit::loss_name;
use crate::present::table::{Digits, Table};
use crate::present::voice::{BLANK, Voice, Worded, say};

pub fn quality(fit: &Fit, voice: Voice, digits: Digits) -> Table {
    let of = match fit.options.loss {
        Loss::Relative => voice.pick(" of relative residuals", " (относительные остатки)"),
        Loss::Log => voice.pick(" of log residuals", " (остатки логарифмов)"),
        Loss::Poisson => voice.pick(" of Poisson counts", " (распределение Пуассона)"),
        Loss::Negbin => voice.pick(" of negative binomial counts", " (отрицательное биномиальное распределение)"),
        Loss::Squares => "",
    };
    let aicc = fit.aicc.map(|aicc| format!("{aicc:.2}"));
    let mut table = Table::titled(voice.pick("Quality of the fit", "Качество приближения"));
    table.add([loss_name(fit.options.loss, voice).into(), format!("{}{of}", voice.number(fit.sse, digits.of(7)))]);
    table.add(["R²".into(), voice.optional(fit.r_squared, digits.of(4))]);
    table.add(["AICc".into(), aicc.unwrap_or_else(|| say!(voice, "– (too few observations)", "– (мало наблюдений)"))]);
    if let Some(likelihood) = fit.log_likelihood {
        table.add([say!(voice, "Log-likelihood", "Лог-правдоподобие"), voice.number(likelihood, digits.of(6))]);
    }
    if let Some(k) = fit.dispersion.map(|dispersion| voice.number(dispersion, digits.of(4))) {
        let law = say!(voice, "{k} (the variance is μ + μ²/{k})", "{k} (дисперсия равна μ + μ²/{k})");
        table.add([say!(voice, "Dispersion", "Агрегация"), law]);
    }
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
        let free =
            fit.parameters.iter().zip(&minimum.parameters).filter(|(estimate, _)| !estimate.fixed && !estimate.varies);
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

pub fn ranking(comparison: &Comparison, voice: Voice, digits: Digits) -> Table {
    let has_likelihoods = comparison.ranked.iter().any(|ranked| ranked.fit.log_likelihood.is_some());
    let misfit = match has_likelihoods {
        true => voice.pick("Log-likelihood", "Лог-правдоподобие"),
        false => loss_name(Loss::Squares, voice),
    };
    let header = voice.pick(
        ["Model", "Unknowns", misfit, "R²", "AICc", "ΔAICc", "Weight"],
        ["Модель", "Неизвестных", misfit, "R²", "AICc", "ΔAICc", "Вес"],
    );
    let mut table = Table::new(voice.pick("Models, best first", "Модели, начиная с лучшей"), header);
    let is_tested = comparison.ranked.iter().any(|ranked| ranked.fit.back_test.is_some());
    table.header.extend(is_tested.then(|| say!(voice, "Back-test error", "Ошибка прогноза")));
    for Ranked { fit, delta_aicc, weight } in &comparison.ranked {
        let mut cells = vec![voice.text(&fit.setup.model.name), fit.unknowns.to_string()];
        cells.extend([
            voice.number(fit.log_likelihood.unwrap_or(fit.sse), digits.of(7)),
            voice.optional(fit.r_squared, digits.of(4)),
        ]);
        cells.extend(match fit.aicc {
            Some(aicc) => [format!("{aicc:.2}"), format!("{delta_aicc:.2}"), format!("{weight:.3}")],
            None => [voice.pick("too few data", "мало данных"), BLANK, BLANK].map(String::from),
        });
        cells.extend(is_tested.then(|| voice.optional(fit.back_test.as_ref().map(|test| test.rmse), 4)));
        table.add(cells);
    }
    table
}
