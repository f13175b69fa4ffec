//! What is valid in a model but probably not meant, such as `xy` for `x*y`, and what its file asked for in vain.

use std::f64::consts::PI;

use super::file::Value;
use super::language::spelling::name_key;
use super::language::syntax::{Expr, ExprKind, Operator, TIME};
use super::omission::Omission;
use super::setup::Setup;
use super::system::{Symbol, System};
use crate::text::greek_letter;

/// Cyrillic letters, each before the Latin one that it looks like.
const TWINS: &str = "аaеeоoрpсcуyхxкkАAВBЕEКKМMНHОOРPСCТTХXУY";
const MOST_HINTS: usize = 10;
/// Each is compared with every other name, so a huge model gets only its first looked at.
const MOST_EXAMINED: usize = 100;

#[derive(Clone, Debug, PartialEq)]
pub enum Hint {
    /// Two names differ only in Cyrillic letters that look like Latin ones.
    CyrillicTwin {
        name: String,
        twin: String,
    },
    /// Two spellings, such as `β` and `beta`.
    SameLetter {
        name: String,
        twin: String,
    },
    /// `p(1)`
    IndexAsFactor {
        name: String,
        index: String,
    },
    /// `(2)` at the end of a formula, as it was copied with its equation.
    EquationNumber(String),
    /// `0,5` in `max(0,5, x)`, which is read as two arguments.
    CommaAsSeparator(String),
    PowerOfE,
    PiAsParameter,
    Product {
        name: String,
        factors: Vec<String>,
    },
    /// `N0` beside a state `N` that has no start value.
    MeantStart {
        parameter: String,
        state: String,
    },
    /// The run starts at another time than the start values are written with.
    MovedStart {
        written: f64,
        from: f64,
    },
    /// A value stands both in the equations and in the file's table.
    GivenTwice(String),
    Omitted(Omission),
}

pub fn hints(setup: &Setup) -> Vec<Hint> {
    let system = setup.system();
    let unset = system.symbols().filter(|symbol| matches!(symbol, Symbol::Parameter(_)) && setup.is_assumed(*symbol));
    let slips = unset.take(MOST_EXAMINED).filter_map(|symbol| slip(system, system.name(symbol)));
    let meant_starts = (0..system.states.len()).filter_map(|state| meant_start(setup, state));
    let omitted = setup.model.omissions.iter().cloned().map(Hint::Omitted);
    let parts = || system.statements.iter().flat_map(|statement| statement.formula.parts());
    omitted
        .chain(slips)
        .chain(unset_pi(setup))
        .chain(parts().find_map(|part| index_as_factor(system, part)))
        .chain(parts().filter_map(|part| comma_as_separator(system, part)))
        .chain(meant_starts)
        .chain(moved_start(setup))
        .chain(system.symbols().filter_map(|symbol| given_twice(setup, symbol)))
        .take(MOST_HINTS)
        .collect()
}

fn slip(system: &System, name: &str) -> Option<Hint> {
    let others = || system.states.iter().chain(&system.parameters).filter(|other| *other != name);
    if let Some(twin) = others().find(|other| latin(other).eq(latin(name))) {
        return Some(Hint::CyrillicTwin { name: name.into(), twin: twin.clone() });
    }
    if name == "e" && system.statements.iter().flat_map(|statement| statement.formula.parts()).any(is_power_of_e) {
        return Some(Hint::PowerOfE);
    }
    if let Some(twin) = others().find(|other| name_key(other) == name_key(name)) {
        return Some(Hint::SameLetter { name: name.into(), twin: twin.clone() });
    }
    if let Some(letter) =
        name.strip_suffix(TIME).filter(|rest| matches!(rest.chars().collect::<Vec<_>>()[..], ['α'..='ω']))
    {
        return Some(Hint::Product { name: name.into(), factors: vec![letter.into(), TIME.into()] });
    }
    let product = factors(system, name).filter(|_| greek_letter(name).is_none())?;
    Some(Hint::Product { name: name.into(), factors: product.into_iter().map(String::from).collect() })
}

fn meant_start(setup: &Setup, state: usize) -> Option<Hint> {
    let system = setup.system();
    let name = &setup.system().states[state];
    let meant =
        ["0", "_0", "₀"].map(|zero| format!("{name}{zero}")).into_iter().find(|meant| system.find(meant).is_some())?;
    setup.is_assumed(Symbol::State(state)).then(|| Hint::MeantStart { parameter: meant, state: name.clone() })
}

fn unset_pi(setup: &Setup) -> Option<Hint> {
    let symbol = setup.system().find("π")?;
    let is_given = setup.system().assignment(symbol).is_some() || setup.model.details(symbol).value.is_some();
    (!is_given && setup.value(symbol) == PI).then_some(Hint::PiAsParameter)
}

/// A bracket that holds just a whole number or a usual index, with no sign before it.
fn index_as_factor(system: &System, expr: &Expr) -> Option<Hint> {
    let ExprKind::Binary(Operator::Multiply, left, right) = &expr.kind else { return None };
    let index = system.text[right.span.clone()].strip_prefix(['(', '['])?.strip_suffix([')', ']'])?;
    let index = Some(index).filter(|index| index.parse::<u32>().is_ok() || matches!(*index, "i" | "j"))?;
    let gap = system.text.get(left.span.end..right.span.start)?;
    if !gap.is_empty() {
        return gap.trim().is_empty().then(|| Hint::EquationNumber(index.into()));
    }
    let name = left.parts().last().filter(|last| last.span.end == right.span.start)?;
    let ExprKind::Name(name) = &name.kind else { return None };
    Some(Hint::IndexAsFactor { name: name.clone(), index: index.into() })
}

/// `max(0,5, x)` has three arguments or two. Only `max(x-1,2*y,z)`, tight all through, is plainly a list. It is no fault,
/// since model files of version 1 may hold it.
fn comma_as_separator(system: &System, expr: &Expr) -> Option<Hint> {
    let ExprKind::Call(function, arguments) = &expr.kind else { return None };
    let (fewest, _) = function.arity();
    let is_tight = |pair: &[Expr]| pair[0].span.end + 1 == pair[1].span.start;
    let all_tight = arguments.windows(2).all(is_tight);
    arguments.windows(2).filter(|pair| arguments.len() > fewest && is_tight(pair)).find_map(|pair| {
        let whole = pair[0].parts().last()?;
        let fraction = pair[1].parts().find(|part| part.kind.children().is_empty())?;
        let spelled = system.text.get(whole.span.start..fraction.span.end)?;
        let is_decimal =
            spelled.starts_with(|c: char| c.is_ascii_digit()) && spelled.replace(',', ".").parse::<f64>().is_ok();
        let are_bare = pair.iter().all(|argument| matches!(argument.kind, ExprKind::Number(_)));
        let is_doubtful = is_decimal && (!all_tight || are_bare || spelled.starts_with("0,"));
        is_doubtful.then(|| Hint::CommaAsSeparator(spelled.into()))
    })
}

fn moved_start(setup: &Setup) -> Option<Hint> {
    let written = setup.system().start_time();
    (written != 0.0 && written != setup.from).then_some(Hint::MovedStart { written, from: setup.from })
}

fn latin(name: &str) -> impl Iterator<Item = char> {
    name.chars().map(|c| TWINS.chars().skip_while(|twin| *twin != c).find(char::is_ascii).unwrap_or(c))
}

fn is_power_of_e(expr: &Expr) -> bool {
    matches!(&expr.kind, ExprKind::Binary(Operator::Power, base, _) if base.kind == ExprKind::Name("e".into()))
}

/// `name` as states written together, perhaps after one short or known coefficient.
fn factors<'a>(system: &'a System, name: &'a str) -> Option<Vec<&'a str>> {
    let mut rest = name;
    let mut found = Vec::new();
    while let Some(state) = system.states.iter().filter(|state| rest.ends_with(*state)).max_by_key(|state| state.len())
    {
        rest = &rest[..rest.len() - state.len()];
        found.insert(0, state.as_str());
    }
    let letters = rest.trim_end_matches(|c: char| c.is_ascii_digit());
    let is_coefficient = letters.chars().count() == 1 || greek_letter(letters).is_some() || system.find(rest).is_some();
    if !found.is_empty() && is_coefficient {
        found.insert(0, rest);
    }
    (found.len() > 1 && (rest.is_empty() || is_coefficient)).then_some(found)
}

fn given_twice(setup: &Setup, symbol: Symbol) -> Option<Hint> {
    let system = setup.system();
    let listed = setup.model.details(symbol).value.as_ref()?;
    let written = system.written(system.assignment(symbol)?);
    let differs = setup.evaluate(written).is_ok_and(|value| *listed != Value::Number(value));
    let name = system.name(symbol);
    differs.then(|| Hint::GivenTwice(name.into()))
}
