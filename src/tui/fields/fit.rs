//! The fit view's fields: the step on show, the unknowns and the options.

use super::model::value_field;
use super::stride::round_up;
use super::{Aside, Field, Stride, grouped};
use crate::fit::{Estimate, Estimator, Initial, Loss};
use crate::model::Symbol;
use crate::text::significant;
use crate::tui::notice::{Tone, refuse};
use crate::tui::results::found;
use crate::tui::tab::Tab;

pub fn fields(tab: &Tab) -> Vec<Field> {
    let unknowns = tab.system().symbols().map(|symbol| unknown(tab, symbol));
    grouped("History", [step(tab)]).chain(unknowns).chain(grouped("Options", options(tab))).collect()
}

fn step(tab: &Tab) -> Field {
    let count = tab.results.history.len();
    let shown = tab.step.map_or(count, |step| step + 1);
    let field = Field::number(
        "step",
        "Go back with ← to see how the search went",
        shown as f64,
        Stride::Whole(1.0),
        move |tab, step| {
            tab.step = Some((step as usize).max(1) - 1).filter(|step| step + 1 < count);
            Ok(())
        },
    );
    Field { text: format!("{shown}/{count}"), aside: Aside::Slider(shown as f64 / count.max(1) as f64), ..field }
}

fn estimate(tab: &Tab, symbol: Symbol) -> Option<&Estimate> {
    let fit = found(&tab.results.fit).filter(|_| tab.step.is_none())?;
    match symbol {
        Symbol::Parameter(index) => fit.parameters.get(index),
        Symbol::State(index) => fit.initial.get(index),
    }
}

fn is_held(tab: &Tab, symbol: Symbol) -> bool {
    tab.work.fit.fixed.iter().any(|name| name == tab.system().name(symbol))
}

/// The value that the view shows: the held one, the estimate, or that of the step on show.
fn shown_value(tab: &Tab, symbol: Symbol) -> f64 {
    let on_curve = tab.results.curve.as_ref().map(|curve| curve.setup.value(symbol));
    let found = estimate(tab, symbol).map(|estimate| estimate.value).or(on_curve);
    found.filter(|_| !is_held(tab, symbol)).unwrap_or(tab.setup().value(symbol))
}

fn hold(tab: &mut Tab, symbol: Symbol, value: f64) {
    if !is_held(tab, symbol) {
        tab.work.fit.fixed.push(tab.system().name(symbol).into());
    }
    tab.work.setup.set(symbol, value);
}

/// Frees a held unknown, or holds a free one at the value on show.
pub fn toggle_held(tab: &mut Tab, symbol: Symbol) {
    if is_held(tab, symbol) {
        let name = tab.system().name(symbol).to_owned();
        tab.work.fit.fixed.retain(|held| *held != name);
    } else {
        let value = shown_value(tab, symbol);
        hold(tab, symbol, significant(value, 5).parse().unwrap_or(value));
    }
}

fn unknown(tab: &Tab, symbol: Symbol) -> Field {
    let value = shown_value(tab, symbol);
    let short = significant(value, 5).parse().unwrap_or(value);
    let mut field = value_field(tab, symbol, short, move |tab, value| {
        hold(tab, symbol, value);
        Ok(())
    });
    let number = |bound: Option<f64>| bound.map_or("any".into(), |bound| significant(bound, 4));
    let (aside, said) = match estimate(tab, symbol) {
        _ if is_held(tab, symbol) => ("held".into(), "Held; Space frees it".into()),
        Some(Estimate { fixed: true, .. }) => ("given".into(), "Not estimated".into()),
        Some(Estimate { at_bound: true, .. }) => ("bound".into(), "It ends on a bound".into()),
        Some(Estimate { determined: false, .. }) => ("unsure".into(), "The data do not determine it".into()),
        Some(Estimate { stderr: Some(stderr), low, high, .. }) => {
            (format!("±{}", significant(*stderr, 2)), format!("95%: {} to {}", number(*low), number(*high)))
        }
        _ => (String::new(), String::new()),
    };
    let bound = tab.work.fit.bounds.iter().find(|bound| bound.name == field.label);
    let kept = bound.map(|bound| format!("Kept within {} to {}", number(bound.low), number(bound.high)));
    let sentences = [Some(field.meaning), Some(said), kept].into_iter().flatten().filter(|said| !said.is_empty());
    field.meaning = sentences.collect::<Vec<_>>().join(". ");
    field.text = significant(value, 4);
    if aside == "unsure" {
        field.tone = Tone::Warning;
    }
    Field { aside: Aside::Words(aside), ..field }
}

fn options(tab: &Tab) -> Vec<Field> {
    let (options, [first, last]) = (&tab.work.fit, tab.work.data.as_ref().map_or([0.0, 1.0], |data| data.span()));
    let about_loss = match options.loss {
        Loss::Squares => "Plain residuals: large counts weigh most",
        Loss::Relative => "Residuals over each series' mean: series weigh alike",
        Loss::Log => "Residuals of logarithms: errors in proportion",
    };
    let about_start = match options.initial {
        Initial::Fit => "Start values are estimated",
        Initial::First => "Start values are held at the first row",
    };
    let stride = Stride::Even { step: round_up((last - first) / 20.0), signed: false };
    let mut fields = vec![
        Field::choice(
            "loss",
            about_loss,
            &options.loss,
            Loss::ALL.map(|loss| (loss.name().into(), loss)),
            |tab, loss| tab.work.fit.loss = loss,
        ),
        Field::choice(
            "start",
            about_start,
            &options.initial,
            Initial::ALL.map(|initial| (initial.name().into(), initial)),
            |tab, initial| {
                tab.work.fit.initial = initial;
            },
        ),
        Field::number(
            "forecast",
            "How far to look beyond the data",
            options.forecast.unwrap_or(0.0),
            stride,
            |tab, span| {
                if span < 0.0 {
                    return refuse("a forecast looks ahead; give 0 or more");
                }
                tab.work.fit.forecast = Some(span).filter(|span| *span > 0.0);
                Ok(())
            },
        ),
        Field::count(
            "hold out",
            "Leave out this many last times, and test the forecast on them",
            (options.hold_out as u64, 0..=1_000_000),
            Stride::Whole(1.0),
            |tab, count| {
                tab.work.fit.hold_out = count as usize;
            },
        ),
        Field::choice(
            "profiles",
            "Profile-likelihood intervals and curves; v shows the curves",
            &options.profile,
            [("off".into(), false), ("on".into(), true)],
            |tab, on| {
                tab.work.fit.profile = on;
            },
        ),
    ];
    if tab.setup().model.pointwise.is_some() {
        let estimators = Estimator::ALL.map(|estimator| (estimator.name().into(), estimator));
        let about = "Least squares, or the classroom mean of each point's rate";
        fields.push(Field::choice("method", about, &options.estimator, estimators, |tab, estimator| {
            tab.work.fit.estimator = estimator
        }));
    }
    fields
}
