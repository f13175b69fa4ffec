//! Fields for a model's values, its time span and its solvers.

use super::stride::round_up;
use super::{Aside, Field, Stride, grouped};
use crate::figure::Ink;
use crate::model::file::Sign;
use crate::model::{Setup, Symbol};
use crate::solve::{Method, Options};
use crate::text::significant;
use crate::tui::notice::{Outcome, Tone, refuse};
use crate::tui::tab::Tab;
use crate::tui::view::View;

/// The usual range if `value` is in it, or else up to the next power of ten.
fn slider_range(setup: &Setup, symbol: Symbol, value: f64) -> [f64; 2] {
    let usual = setup.model.details(symbol).range.filter(|[low, high]| (*low..=*high).contains(&value));
    let far = 10f64.powf((value.abs() * 1.001).log10().ceil()).copysign(value);
    usual.unwrap_or(if value == 0.0 { [0.0, 1.0] } else { [far.min(0.0), far.max(0.0)] })
}

pub fn meaning(tab: &Tab, symbol: Symbol) -> String {
    let (setup, details) = (tab.setup(), tab.setup().model.details(symbol));
    let mut meaning = match (symbol, details.meaning.as_deref()) {
        (Symbol::Parameter(_), meaning) => meaning.unwrap_or("A parameter").to_owned(),
        (Symbol::State(_), meaning) => format!("{} at the start", meaning.unwrap_or(setup.system().name(symbol))),
    };
    let units_hold = tab.work.data.as_ref().is_none_or(|data| data.own);
    meaning.extend(
        details
            .unit
            .as_ref()
            .filter(|_| units_hold)
            .map(|unit| unit.strip_prefix('/').map_or(format!(", {unit}"), |unit| format!(", per {unit}"))),
    );
    meaning
}

/// The field for `symbol`, showing `value`.
pub fn value_field(tab: &Tab, symbol: Symbol, value: f64, set: impl Fn(&mut Tab, f64) -> Outcome + 'static) -> Field {
    let (setup, details) = (tab.setup(), tab.setup().model.details(symbol));
    let swept =
        tab.work.sweep.as_ref().filter(|varied| tab.view == View::Sweep && varied.name == setup.system().name(symbol));
    let range = swept.map(|varied| varied.range).or(details.range);
    let stride = match (symbol, range) {
        (Symbol::State(_), _) if tab.work.has_reactions() => Stride::Whole(round_up(value.max(1.0) / 50.0)),
        (_, Some(range)) => Stride::within(range, value, details.sign == Sign::Any),
        (_, None) => Stride::Digits,
    };
    let [low, high] = swept.map_or_else(|| slider_range(setup, symbol, value), |varied| varied.range);
    let (group, tone) = match symbol {
        Symbol::Parameter(_) => ("Parameters", Tone::Plain),
        Symbol::State(state) => ("Start", Tone::Ink(Ink::Series(state))),
    };
    let field = Field::number(setup.system().name(symbol), &meaning(tab, symbol), value, stride, set);
    Field { group, tone, symbol: Some(symbol), aside: Aside::Slider((value - low) / (high - low)), ..field }
}

pub fn set_value(tab: &mut Tab, symbol: Symbol, value: f64) -> Outcome {
    if matches!(symbol, Symbol::State(_)) && tab.work.has_reactions() && (value < 0.0 || value.fract() != 0.0) {
        return refuse("individuals come whole; give a count of 0 or more");
    }
    let mut setup = tab.setup().clone();
    setup.set(symbol, value);
    setup.check()?;
    tab.work.setup = setup;
    Ok(())
}

pub fn values(tab: &Tab) -> impl Iterator<Item = Field> {
    tab.system().symbols().map(|symbol| {
        let mut field =
            value_field(tab, symbol, tab.setup().value(symbol), move |tab, value| set_value(tab, symbol, value));
        if let Some(formula) = tab.setup().formula(symbol) {
            field.meaning += &format!(". It follows {formula}");
            field.aside = Aside::Words(format!("= {formula}"));
        } else if tab.setup().is_assumed(symbol) {
            field.meaning += ". Nobody gave it, so it is 1";
            field.aside = Aside::Words("not given".into());
        }
        field
    })
}

fn set_span(tab: &mut Tab, from: f64, to: f64) -> Outcome {
    if !(from < to && (to - from).is_finite()) {
        return refuse(format!(
            "the run would go from {} to {}; it must end after it starts",
            significant(from, 7),
            significant(to, 7)
        ));
    }
    (tab.work.setup.from, tab.work.setup.to) = (from, to);
    Ok(())
}

pub fn span(tab: &Tab) -> impl Iterator<Item = Field> {
    let (from, to) = (tab.setup().from, tab.setup().to);
    let stride = Stride::Even { step: round_up((to - from) / 40.0), signed: true };
    let field = |label, meaning, value, set: fn(&mut Tab, f64) -> Outcome| Field {
        text: significant(value, 7),
        ..Field::number(label, meaning, value, stride, set)
    };
    grouped(
        "Time",
        [
            field("from", "When the start values hold", from, |tab, from| set_span(tab, from, tab.setup().to)),
            field("until", "When the run ends", to, |tab, to| set_span(tab, tab.setup().from, to)),
        ],
    )
}

pub fn solver(tab: &Tab) -> impl Iterator<Item = Field> {
    let solver = tab.work.solver;
    let about = match solver.method {
        Method::Auto => "Explicit, and stiff from where the run needs it",
        Method::Explicit => "Adaptive Dormand–Prince of order 8",
        Method::Stiff => "Adaptive backward differences, for stiff models",
        Method::Rk4 => "Classic Runge–Kutta with a fixed step",
    };
    let methods = Method::ALL.map(|method| (method.name().into(), method));
    let method = Field::choice("method", about, &solver.method, methods, |tab, method| tab.work.solver.method = method);
    let accuracy = if solver.method == Method::Rk4 {
        let meaning = format!(
            "RK4 steps, each {} long",
            significant((tab.setup().to - tab.setup().from) / solver.steps as f64, 3)
        );
        let steps = (solver.steps as u64, 1..=Options::MOST_RK4_STEPS as u64);
        Field::count("steps", &meaning, steps, Stride::Ladder, |tab, steps| tab.work.solver.steps = steps as usize)
    } else {
        Field::number("rtol", "Relative error allowed in a step", solver.rtol, Stride::Ladder, |tab, rtol| {
            if !Options::RTOL_RANGE.contains(&rtol) {
                return refuse(format!(
                    "give a tolerance from {:e} to {}",
                    Options::RTOL_RANGE.start(),
                    Options::RTOL_RANGE.end()
                ));
            }
            tab.work.solver.rtol = rtol;
            Ok(())
        })
    };
    grouped("Solver", [method, accuracy])
}

fn seed_and_size(tab: &Tab) -> [Field; 2] {
    let seed = (tab.work.chance.seed, 0..=1 << 53);
    let about_size = "Multiplies the habitat and the counts. Larger systems keep closer to the mean field";
    [
        Field::count("seed", "The same seed gives the same run", seed, Stride::Whole(1.0), |tab, seed| {
            tab.work.chance.seed = seed
        }),
        Field::number("size", about_size, tab.work.chance.size, Stride::Ladder, |tab, size| {
            if !(1e-6..=1e9).contains(&size) {
                return refuse("give a size from 1e-6 to 1e9");
            }
            tab.work.chance.size = size;
            Ok(())
        }),
    ]
}

pub fn chance(tab: &Tab) -> impl Iterator<Item = Field> {
    grouped("Chance", tab.work.has_reactions().then(|| seed_and_size(tab)).into_iter().flatten())
}

/// Which state a plot shows. `all` offers every one at once.
pub fn shown_state(tab: &Tab, all: bool) -> Field {
    let each = tab.system().states.iter().cloned().zip((0..).map(Some));
    let options = all.then(|| ("all".to_owned(), None)).into_iter().chain(each);
    Field::choice("show", "The state in the plot", &tab.display.shown, options, |tab, shown| {
        tab.display.shown = shown;
        tab.refit_axes();
    })
}

pub fn ensemble(tab: &Tab) -> impl Iterator<Item = Field> {
    let runs =
        Field::count("runs", "How many runs to make", (tab.work.runs, 1..=100_000_000), Stride::Ladder, |tab, runs| {
            tab.work.runs = runs
        });
    grouped("Ensemble", [shown_state(tab, true), runs].into_iter().chain(seed_and_size(tab)))
}
