//! The fit view's fields: the step on show, the unknowns and the options.

use super::field::{Aside, Caption, Field, grouped};
use super::model::value_field;
use super::stride::{Stride, round_up};
use crate::fit::{Errors, Estimate, Estimator, Fit, FitError, Initial, Loss, Options};
use crate::model::{Derived, Symbol};
use crate::present::fit::loss_hint;
use crate::present::tables::fit::remark;
use crate::present::{Tone, Voice, Worded, say};
use crate::text::{rounded, significant};
use crate::tui::state::display::Sheet;
use crate::tui::state::reason::{Reason, refuse};
use crate::tui::state::results::found;
use crate::tui::state::tab::Tab;

/// A value that is held or nudged here starts from the digits that the user can see.
const HELD_DIGITS: usize = 5;

pub fn fields(tab: &Tab, voice: Voice) -> Vec<Field> {
    let unknowns = tab.system().symbols().map(|symbol| unknown(tab, symbol, voice));
    let options = grouped(["Options", "Настройки"], options(tab, voice));
    grouped(["History", "Ход поиска"], [step(tab, voice)]).chain(unknowns).chain(options).collect()
}

fn step(tab: &Tab, voice: Voice) -> Field {
    let count = tab.results.history.len();
    let shown = tab.step.map_or(count, |step| step + 1);
    let about = ["Go back with ← to see how the search went", "← показывает, как шёл поиск"];
    let caption = Caption::new(voice, ["step", "шаг"], about);
    let field = Field::number(caption, shown as f64, Stride::Whole(1.0), move |tab, step| {
        tab.step = Some((step as usize).max(1) - 1).filter(|step| step + 1 < count);
        Ok(())
    });
    Field { text: format!("{shown}/{count}"), aside: Aside::Slider(shown as f64 / count.max(1) as f64), ..field }
}

fn estimate(tab: &Tab, symbol: Symbol) -> Option<&Estimate> {
    let fit = found(&tab.results.fit).filter(|_| tab.step.is_none())?;
    estimate_in(tab.picked_experiment().map_or(fit, |(_, part)| part), symbol)
}

fn estimate_in(fit: &Fit, symbol: Symbol) -> Option<&Estimate> {
    match symbol {
        Symbol::Parameter(index) => fit.parameters.get(index),
        Symbol::State(index) => fit.initial.get(index),
    }
}

impl Tab {
    /// The experiment on whose row the estimates' cursor stands, if the fit has several.
    pub fn picked_experiment(&self) -> Option<(&str, &Fit)> {
        let group = found(&self.results.fit)?.groups.get(self.row(Sheet::Estimates))?;
        Some((&group.name, group.fit.as_ref().ok()?))
    }
}

fn is_held(tab: &Tab, symbol: Symbol) -> bool {
    tab.study.fit.fixed.iter().any(|name| name == tab.system().name(symbol))
}

/// The value that the view shows: the held one, the estimate, or that of the step on show.
fn shown_value(tab: &Tab, symbol: Symbol) -> f64 {
    let on_curve = tab.results.curve.as_ref().map(|curve| curve.setup.value(symbol));
    let found = estimate(tab, symbol).map(|estimate| estimate.value).or(on_curve);
    found.filter(|_| !is_held(tab, symbol)).unwrap_or(tab.setup().value(symbol))
}

fn hold(tab: &mut Tab, symbol: Symbol, value: f64) {
    if !is_held(tab, symbol) {
        tab.study.fit.fixed.push(tab.system().name(symbol).into());
    }
    tab.study.setup.set(symbol, value);
}

/// Frees a held unknown, or holds a free one at the value on show.
pub fn toggle_held(tab: &mut Tab, symbol: Symbol) {
    if is_held(tab, symbol) {
        let name = tab.system().name(symbol).to_owned();
        tab.study.fit.fixed.retain(|held| *held != name);
    } else {
        hold(tab, symbol, rounded(shown_value(tab, symbol), HELD_DIGITS));
    }
}

fn unknown(tab: &Tab, symbol: Symbol, voice: Voice) -> Field {
    let value = shown_value(tab, symbol);
    let mut field = value_field(tab, symbol, rounded(value, HELD_DIGITS), voice, move |tab, value| {
        hold(tab, symbol, value);
        Ok(())
    });
    let estimate = estimate(tab, symbol).filter(|_| !is_held(tab, symbol));
    let aside = match estimate {
        None if is_held(tab, symbol) => say!(voice, "held", "задано"),
        Some(Estimate { input: Some(_), .. }) => say!(voice, "input", "вход"),
        Some(Estimate { fixed: true, .. }) => say!(voice, "given", "дано"),
        Some(Estimate { at_bound: true, .. }) => say!(voice, "bound", "граница"),
        Some(Estimate { determined: false, .. }) => say!(voice, "unsure", "неясно"),
        Some(Estimate { stderr: Some(stderr), .. }) => format!("±{}", significant(*stderr, 2)),
        _ => String::new(),
    };
    let said = match estimate {
        None => is_held(tab, symbol).then(|| say!(voice, "Held; Space frees it", "Закреплено; пробел освобождает")),
        Some(estimate) => Some(match remark(estimate, voice) {
            Some(remark) => voice.sentence(remark).trim_end_matches('.').to_owned(),
            None => format!("95%: {}", voice.interval(estimate.low, estimate.high, 4)),
        }),
    };
    let bound = tab.study.fit.bounds.iter().find(|bound| bound.name == field.name);
    let kept = bound.map(|bound| voice.interval(bound.low, bound.high, 4));
    let kept = kept.map(|within| say!(voice, "Bounds: {within}", "Границы: {within}"));
    let varies = found(&tab.results.fit).and_then(|fit| estimate_in(fit, symbol)).is_some_and(|own| own.varies);
    let whose = tab.picked_experiment().filter(|_| varies).map(|(name, _)| voice.text(name));
    let whose =
        whose.map(|name| say!(voice, "In {name}; each experiment has its own", "В опыте {name}; в каждом своё"));
    if let (Symbol::State(_), Some(estimate)) = (symbol, estimate) {
        field.label.clone_from(&estimate.label);
    }
    field.meaning = [Some(field.meaning), whose, said, kept].into_iter().flatten().collect::<Vec<_>>().join(". ");
    field.text = significant(value, 4);
    if estimate.is_some_and(|estimate| !estimate.determined && !estimate.fixed && !estimate.at_bound) {
        field.tone = Tone::Warning;
    }
    Field { aside: Aside::Words(aside), ..field }
}

/// The options that say what the data are, which the data view has too.
pub fn about_the_data(tab: &Tab, voice: Voice) -> Vec<Field> {
    let mut fields = vec![loss(tab, voice), noise(tab, voice), start_time(tab, voice)];
    let has_experiments = tab.study.data.as_ref().is_some_and(|data| !data.used.experiments.is_empty());
    fields.extend((has_experiments || !tab.study.fit.each.is_empty()).then(|| each(tab, voice)));
    fields
}

fn options(tab: &Tab, voice: Voice) -> Vec<Field> {
    let mut fields = about_the_data(tab, voice);
    fields.push(initial(tab, voice));
    fields.extend([derive(tab, voice), forecast(tab, voice), hold_out(tab, voice), profiles(tab, voice)]);
    fields.extend(tab.setup().model.pointwise.is_some().then(|| estimator(tab, voice)));
    fields
}

fn loss(tab: &Tab, voice: Voice) -> Field {
    let loss = tab.study.fit.loss;
    let caption =
        Caption { meaning: loss_hint(loss, voice).into(), ..Caption::new(voice, ["loss", "невязка"], ["", ""]) };
    Field::choice(caption, &loss, Loss::ALL.map(|loss| (loss.name().into(), loss)), |tab, loss| {
        tab.study.fit.loss = loss
    })
}

fn noise(tab: &Tab, voice: Voice) -> Field {
    let errors = tab.study.fit.errors;
    let meaning = voice.sentence(&errors.words(voice)).trim_end_matches('.').to_owned();
    let caption = Caption { meaning, ..Caption::new(voice, ["noise", "шум"], ["", ""]) };
    Field::choice(caption, &errors, Errors::ALL.map(|errors| (errors.name().into(), errors)), |tab, errors| {
        tab.study.fit.errors = errors;
    })
}

fn start_time(tab: &Tab, voice: Voice) -> Field {
    let about = [
        "When the start values hold; it may lie before the first row",
        "Момент, к которому относятся начальные значения; может быть раньше первой строки",
    ];
    let usual = found(&tab.results.fit).map_or(say!(voice, "auto", "авто"), |fit| voice.time(fit.start));
    Field::words(
        Caption::new(voice, ["start at", "момент"], about),
        tab.study.fit.start.as_deref(),
        &usual,
        |tab, text| {
            let start = Some(text).filter(|text| !text.is_empty());
            let data = tab.study.data.as_ref();
            if let Some(text) = start.clone().filter(|text| data.is_some_and(|data| data.used.time_of(text).is_none()))
            {
                return Err(Reason::new(FitError::BadStart(text)));
            }
            tab.study.fit.start = start;
            Ok(())
        },
    )
}

fn each(tab: &Tab, voice: Voice) -> Field {
    let about = [
        "The parameters that each experiment has its own value of; `all` fits them apart",
        "Параметры, свои в каждом опыте; `all` подбирает опыты порознь",
    ];
    let text = Some(tab.study.fit.each.join(", ")).filter(|text| !text.is_empty());
    Field::words(
        Caption::new(voice, ["each", "свои"], about),
        text.as_deref(),
        voice.pick("none", "нет"),
        |tab, text| {
            let names: Vec<&str> = text.split([',', ' ']).filter(|name| !name.is_empty()).collect();
            for name in names.iter().filter(|name| **name != Options::ALL) {
                tab.system().symbol(name)?;
            }
            tab.study.fit.each = names.into_iter().map(String::from).collect();
            Ok(())
        },
    )
}

fn derive(tab: &Tab, voice: Voice) -> Field {
    let about = [
        "Quantities to estimate too, such as doubling = ln(2)/r; part them with ;",
        "Производные величины, например T = ln(2)/r; разделяются знаком ;",
    ];
    let text = Some(tab.study.fit.derive.join("; ")).filter(|text| !text.is_empty());
    let caption = Caption::new(voice, ["derive", "вывести"], about);
    Field::words(caption, text.as_deref(), voice.pick("none", "нет"), |tab, text| {
        let texts: Vec<&str> = text.split(';').map(str::trim).filter(|text| !text.is_empty()).collect();
        for text in &texts {
            Derived::parse(tab.system(), text)?;
        }
        tab.study.fit.derive = texts.into_iter().map(String::from).collect();
        Ok(())
    })
}

fn initial(tab: &Tab, voice: Voice) -> Field {
    let about = match tab.study.fit.initial {
        Initial::Fit => ["Start values are estimated", "Начальные значения оцениваются"],
        Initial::First => ["Start values are held at the first row", "Начальные значения берутся из первой строки"],
    };
    let options = Initial::ALL.map(|initial| (initial.name().into(), initial));
    Field::choice(
        Caption::new(voice, ["start", "начало"], about),
        &tab.study.fit.initial,
        options,
        |tab, initial| {
            tab.study.fit.initial = initial;
        },
    )
}

fn forecast(tab: &Tab, voice: Voice) -> Field {
    const NUDGES_IN_THE_DATA: f64 = 20.0;
    let span = tab.study.data.as_ref().map_or(1.0, |data| data.span().last - data.span().first);
    let stride = Stride::Even { step: round_up(span / NUDGES_IN_THE_DATA), signed: false };
    let caption = Caption::new(voice, ["forecast", "прогноз"], ["How far to look beyond the data", "Срок прогноза"]);
    Field::number(caption, tab.study.fit.forecast.unwrap_or(0.0), stride, |tab, span| {
        if span < 0.0 {
            return refuse!("a forecast looks ahead; give 0 or more", "прогноз смотрит вперёд; нужно 0 или больше");
        }
        tab.study.fit.forecast = Some(span).filter(|span| *span > 0.0);
        Ok(())
    })
}

fn hold_out(tab: &Tab, voice: Voice) -> Field {
    let about = [
        "Leave out this many last times, and test the forecast on them",
        "Отложить столько последних моментов и проверить на них прогноз",
    ];
    let caption = Caption::new(voice, ["hold out", "отложить"], about);
    Field::count(caption, tab.study.fit.hold_out as u64, 0..=1_000_000, Stride::Whole(1.0), |tab, count| {
        tab.study.fit.hold_out = count as usize;
    })
}

fn profiles(tab: &Tab, voice: Voice) -> Field {
    let about = [
        "Profile-likelihood intervals and curves; v shows the curves",
        "Интервалы по профилю правдоподобия; v показывает кривые",
    ];
    let options = [(say!(voice, "off", "нет"), false), (say!(voice, "on", "да"), true)];
    Field::choice(
        Caption::new(voice, ["profiles", "профили"], about),
        &tab.study.fit.profile,
        options,
        |tab, on| {
            tab.study.fit.profile = on;
        },
    )
}

fn estimator(tab: &Tab, voice: Voice) -> Field {
    let about = [
        "Least squares, or the classroom mean of each point's rate",
        "Наименьшие квадраты или среднее поточечных оценок",
    ];
    let options = Estimator::ALL.map(|estimator| (estimator.name().into(), estimator));
    Field::choice(
        Caption::new(voice, ["method", "метод"], about),
        &tab.study.fit.estimator,
        options,
        |tab, estimator| {
            tab.study.fit.estimator = estimator;
        },
    )
}
