//! Names that are valid parameters but probably slips.

use super::file::Value;
use super::language::syntax::{Expr, ExprKind, Operator};
use super::{Setup, Symbol, System};
use crate::text::greek_letter;

/// Cyrillic letters, each before the Latin one that it looks like.
const TWINS: &str = "аaеeоoрpсcуyхxкkАAВBЕEКKМMНHОOРPСCТTХXУY";
const MOST_HINTS: usize = 10;

pub fn hints(setup: &Setup) -> Vec<String> {
    let system = setup.system();
    let unset = system.symbols().filter(|symbol| matches!(symbol, Symbol::Parameter(_)) && setup.is_assumed(*symbol));
    let slips = unset.take(100).filter_map(|symbol| slip(system, system.name(symbol)));
    let meant_starts = (0..system.states.len()).filter_map(|state| meant_start(setup, state));
    slips
        .chain(meant_starts)
        .chain(moved_start(setup))
        .chain(system.symbols().filter_map(|symbol| given_twice(setup, symbol)))
        .take(MOST_HINTS)
        .collect()
}

fn slip(system: &System, name: &str) -> Option<String> {
    let others = || system.states.iter().chain(&system.parameters).filter(|other| *other != name);
    if let Some(twin) = others().find(|other| latin(other).eq(latin(name))) {
        return Some(format!("`{name}` and `{twin}` look alike, but one has Cyrillic letters; retype one of them"));
    }
    if name == "e" && system.statements.iter().flat_map(|statement| statement.formula.parts()).any(is_power_of_e) {
        return Some("`e` is a parameter here; for the exponential write exp(…)".into());
    }
    if name == "π" {
        return Some("`π` is a parameter here; for the number write pi".into());
    }
    let product = factors(system, name).filter(|_| greek_letter(name).is_none())?;
    Some(format!("`{name}` is read as one parameter; for a product write {}", product.join("*")))
}

/// `N0 = 10` beside a state `N` that has no start value.
fn meant_start(setup: &Setup, state: usize) -> Option<String> {
    let (system, name) = (setup.system(), &setup.system().states[state]);
    let meant =
        ["0", "_0", "₀"].map(|zero| format!("{name}{zero}")).into_iter().find(|meant| system.find(meant).is_some())?;
    setup
        .is_assumed(Symbol::State(state))
        .then(|| format!("`{meant}` is a parameter; to start {name} there, write {name}(0) = {meant}"))
}

fn moved_start(setup: &Setup) -> Option<String> {
    let written = setup.system().start_time();
    (written != 0.0 && written != setup.from).then(|| {
        format!("the start values are written for t = {written}, but the run starts from them at t = {}", setup.from)
    })
}

fn latin(name: &str) -> impl Iterator<Item = char> {
    name.chars().map(|c| TWINS.chars().skip_while(|twin| *twin != c).find(char::is_ascii).unwrap_or(c))
}

fn is_power_of_e(expr: &Expr) -> bool {
    matches!(&expr.kind, ExprKind::Binary(Operator::Power, base, _) if base.kind == ExprKind::Name("e".into()))
}

/// `name` as states written together, perhaps after one short or known coefficient.
fn factors<'a>(system: &'a System, name: &'a str) -> Option<Vec<&'a str>> {
    let (mut rest, mut found) = (name, Vec::new());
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

fn given_twice(setup: &Setup, symbol: Symbol) -> Option<String> {
    let system = setup.system();
    let listed = setup.model.details(symbol).value.as_ref()?;
    let written = system.written(system.assignment(symbol)?);
    let differs = setup.evaluate(written).is_ok_and(|value| *listed != Value::Number(value));
    let name = system.name(symbol);
    differs.then(|| format!("`{name}` has a value both in the equations and in the table below them, which counts"))
}
