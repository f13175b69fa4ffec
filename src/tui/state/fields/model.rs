//! Fields for a model's values, its time span and its solvers.

use super::field::{Aside, Caption, Field, grouped};
use super::stride::{Stride, round_up};
use crate::figure::Ink;
use crate::model::file::Sign;
use crate::model::{Setup, Symbol};
use crate::present::{Tone, Voice, say};
use crate::solve::{Method, Options};
use crate::text::significant;
use crate::tui::state::display::View;
use crate::tui::state::reason::{Outcome, refuse};
use crate::tui::state::tab::Tab;

/// The usual range if `value` is in it, or else up to the next power of ten.
fn slider_range(setup: &Setup, symbol: Symbol, value: f64) -> [f64; 2] {
    let usual = setup.model.details(symbol).range.filter(|[low, high]| (*low..=*high).contains(&value));
    let far = 10f64.powf((value.abs() * 1.001).log10().ceil()).copysign(value);
    usual.unwrap_or(if value == 0.0 { [0.0, 1.0] } else { [far.min(0.0), far.max(0.0)] })
}

fn meaning(tab: &Tab, symbol: Symbol, voice: Voice) -> String {
    let model = &tab.setup().model;
    let details = model.details(symbol);
    let given = details.meaning.as_deref().map(|meaning| voice.of_model(model, meaning));
    let meaning = match symbol {
        Symbol::Parameter(_) => given.unwrap_or_else(|| say!(voice, "A parameter", "Параметр")),
        Symbol::State(_) => {
            let state = given.unwrap_or_else(|| tab.system().name(symbol).into());
            say!(voice, "{state} at the start", "{state} в начале")
        }
    };
    let Some(unit) = details.unit.as_deref().filter(|_| tab.study.units_hold()) else { return meaning };
    let unit = voice.of_model(model, unit);
    match unit.strip_prefix('/') {
        Some(unit) => say!(voice, "{meaning}, per {unit}", "{meaning}, 1/{unit}"),
        None => format!("{meaning}, {unit}"),
    }
}

/// The field for `symbol`, showing `value`.
pub fn value_field(
    tab: &Tab,
    symbol: Symbol,
    value: f64,
    voice: Voice,
    set: impl Fn(&mut Tab, f64) -> Outcome + 'static,
) -> Field {
    /// A count goes from 0 to its value in about this many nudges.
    const NUDGES_IN_A_COUNT: f64 = 50.0;
    let name = tab.system().name(symbol);
    let details = tab.setup().model.details(symbol);
    let swept = tab.study.sweep.as_ref().filter(|varied| tab.view == View::Sweep && varied.name == name);
    let stride = match (symbol, swept.map(|varied| varied.range).or(details.range)) {
        (Symbol::State(_), _) if tab.study.has_reactions() => {
            Stride::Whole(round_up(value.max(1.0) / NUDGES_IN_A_COUNT))
        }
        (_, Some(range)) => Stride::within(range, value, details.sign == Sign::Any),
        (_, None) => Stride::Digits,
    };
    let [low, high] = swept.map_or_else(|| slider_range(tab.setup(), symbol, value), |varied| varied.range);
    let (group, tone) = match symbol {
        Symbol::Parameter(_) => (["Parameters", "Параметры"], Tone::Plain),
        Symbol::State(state) => (["Start", "Начало"], Tone::Ink(Ink::Series(state))),
    };
    let field = Field::number(Caption::named(name, meaning(tab, symbol, voice)), value, stride, set);
    Field { group, tone, symbol: Some(symbol), aside: Aside::Slider((value - low) / (high - low)), ..field }
}

fn set_value(tab: &mut Tab, symbol: Symbol, value: f64) -> Outcome {
    if matches!(symbol, Symbol::State(_)) && tab.study.has_reactions() && (value < 0.0 || value.fract() != 0.0) {
        return refuse!("individuals come whole; give a count of 0 or more", "особи считают целыми числами, от 0");
    }
    let mut setup = tab.setup().clone();
    setup.set(symbol, value);
    setup.check()?;
    tab.study.setup = setup;
    Ok(())
}

pub fn values(tab: &Tab, voice: Voice) -> impl Iterator<Item = Field> {
    tab.system().symbols().map(move |symbol| {
        let set = move |tab: &mut Tab, value| set_value(tab, symbol, value);
        let mut field = value_field(tab, symbol, tab.setup().value(symbol), voice, set);
        if let Some(formula) = tab.setup().formula(symbol) {
            field.meaning += &say!(voice, ". It follows {formula}", ". Следует формуле {formula}");
            field.aside = Aside::Words(format!("= {formula}"));
        } else if tab.setup().is_assumed(symbol) {
            field.meaning += voice.pick(". Nobody gave it, so it is 1", ". Значение не задано, поэтому 1");
            field.aside = Aside::Words(say!(voice, "not given", "не задано"));
        }
        field
    })
}

fn set_span(tab: &mut Tab, from: f64, to: f64) -> Outcome {
    if !(from < to && (to - from).is_finite()) {
        let [from, to] = [from, to].map(|time| significant(time, 7));
        return refuse!(
            "the run would go from {from} to {to}; it must end after it starts",
            "расчёт шёл бы от {from} до {to}; конец должен быть позже начала"
        );
    }
    tab.study.setup.from = from;
    tab.study.setup.to = to;
    Ok(())
}

pub fn span(tab: &Tab, voice: Voice) -> impl Iterator<Item = Field> {
    const NUDGES_IN_THE_SPAN: f64 = 40.0;
    let Setup { from, to, .. } = *tab.setup();
    let stride = Stride::Even { step: round_up((to - from) / NUDGES_IN_THE_SPAN), signed: true };
    let field = |caption, value, set: fn(&mut Tab, f64) -> Outcome| Field {
        text: significant(value, 7),
        ..Field::number(caption, value, stride, set)
    };
    let first = Caption::new(voice, ["from", "от"], ["When the start values hold", "Момент начальных значений"]);
    let last = Caption::new(voice, ["until", "до"], ["When the run ends", "Конец расчёта"]);
    grouped(
        ["Time", "Время"],
        [
            field(first, from, |tab, from| set_span(tab, from, tab.setup().to)),
            field(last, to, |tab, to| set_span(tab, tab.setup().from, to)),
        ],
    )
}

pub fn solver(tab: &Tab, voice: Voice) -> impl Iterator<Item = Field> {
    let solver = tab.study.solver;
    let about = match solver.method {
        Method::Auto => {
            ["Explicit, and stiff from where the run needs it", "Явный метод, а где нужно — для жёстких задач"]
        }
        Method::Explicit => ["Adaptive Dormand–Prince of order 8", "Дорман — Принс 8-го порядка с выбором шага"],
        Method::Stiff => {
            ["Adaptive backward differences, for stiff models", "Дифференцирование назад, для жёстких моделей"]
        }
        Method::Rk4 => ["Classic Runge–Kutta with a fixed step", "Рунге — Кутта с постоянным шагом"],
    };
    let methods = Method::ALL.map(|method| (method.name().into(), method));
    let caption = Caption::new(voice, ["method", "метод"], about);
    let method = Field::choice(caption, &solver.method, methods, |tab, method| tab.study.solver.method = method);
    grouped(
        ["Solver", "Решатель"],
        [method, if solver.method == Method::Rk4 { steps(tab, voice) } else { rtol(tab, voice) }],
    )
}

fn steps(tab: &Tab, voice: Voice) -> Field {
    let steps = tab.study.solver.steps;
    let length = significant((tab.setup().to - tab.setup().from) / steps as f64, 3);
    let about = [format!("RK4 steps, each {length} long"), format!("Шаги RK4, каждый длиной {length}")];
    let caption = Caption::new(voice, ["steps", "шагов"], about);
    Field::count(caption, steps as u64, 1..=Options::MOST_RK4_STEPS as u64, Stride::Ladder, |tab, steps| {
        tab.study.solver.steps = steps as usize;
    })
}

fn rtol(tab: &Tab, voice: Voice) -> Field {
    let about = ["Relative error allowed in a step", "Допустимая относительная погрешность шага"];
    Field::number(
        Caption::new(voice, ["rtol", "допуск"], about),
        tab.study.solver.rtol,
        Stride::Ladder,
        |tab, rtol| {
            if !Options::RTOL_RANGE.contains(&rtol) {
                let (least, most) = Options::RTOL_RANGE.into_inner();
                return refuse!("give a tolerance from {least:e} to {most}", "нужен допуск от {least:e} до {most}");
            }
            tab.study.solver.rtol = rtol;
            Ok(())
        },
    )
}

fn seed_and_size(tab: &Tab, voice: Voice) -> [Field; 2] {
    /// A field's number is a float, which holds every whole number up to this.
    const GREATEST_SEED: u64 = 1 << 53;
    let about_seed = ["The same seed gives the same run", "То же зерно даёт ту же реализацию"];
    let about_size = [
        "Multiplies the habitat and the counts. Larger systems keep closer to the mean field",
        "Множитель ареала и численностей. Большая система ближе к среднему полю",
    ];
    let seed = Caption::new(voice, ["seed", "зерно"], about_seed);
    let size = Caption::new(voice, ["size", "размер"], about_size);
    [
        Field::count(seed, tab.study.chance.seed, 0..=GREATEST_SEED, Stride::Whole(1.0), |tab, seed| {
            tab.study.chance.seed = seed;
        }),
        Field::number(size, tab.study.chance.size, Stride::Ladder, |tab, size| {
            if !(1e-6..=1e9).contains(&size) {
                return refuse!("give a size from 1e-6 to 1e9", "нужен размер от 1e-6 до 1e9");
            }
            tab.study.chance.size = size;
            Ok(())
        }),
    ]
}

pub fn chance(tab: &Tab, voice: Voice) -> impl Iterator<Item = Field> {
    grouped(
        ["Chance", "Случайность"],
        tab.study.has_reactions().then(|| seed_and_size(tab, voice)).into_iter().flatten(),
    )
}

/// Which state a plot shows. `all` offers every one at once.
pub fn shown_state(tab: &Tab, all: bool, voice: Voice) -> Field {
    let each = tab.system().states.iter().cloned().zip((0..).map(Some));
    let options = all.then(|| (say!(voice, "all", "все"), None)).into_iter().chain(each);
    let caption = Caption::new(voice, ["show", "показать"], ["The state in the plot", "Переменная на графике"]);
    Field::choice(caption, &tab.display.shown, options, |tab, shown| {
        tab.display.shown = shown;
        tab.refit_axes();
    })
}

pub fn ensemble(tab: &Tab, voice: Voice) -> impl Iterator<Item = Field> {
    const MOST_RUNS: u64 = 100_000_000;
    let caption = Caption::new(voice, ["runs", "запусков"], ["How many runs to make", "Число реализаций"]);
    let runs = Field::count(caption, tab.study.runs, 1..=MOST_RUNS, Stride::Ladder, |tab, runs| tab.study.runs = runs);
    grouped(
        ["Ensemble", "Ансамбль"],
        [shown_state(tab, true, voice), runs].into_iter().chain(seed_and_size(tab, voice)),
    )
}
