//! The layout of each exported file. Users' own words appear in comments and descriptions only.

use super::listing::{Listing, Quantity};
use crate::model::ModelError;
use crate::model::fault::ForeignFault;
use crate::model::foreign::dialects::{Dialect, JULIA, MODELICA, PYTHON, XPPAUT, XPPAUT_MOD};
use crate::text::printable;

const POINTS: usize = 101;
const RELATIVE_TOLERANCE: &str = "1e-10";
/// Of the rates, in a Python script: some tens of seconds.
const MOST_EVALUATIONS: &str = "2_000_000";
/// XPPAUT keeps its parameters in a table of fixed size.
const MOST_XPPAUT_PARAMETERS: usize = 290;

/// Words that stay on their line and inside their comment or quotes, in every one of the languages.
fn harmless(words: &str) -> String {
    const LONGEST: usize = 200;
    let safe = |letter| match letter {
        '\\' => '/',
        '"' => '\'',
        '[' => '(',
        ']' => ')',
        '#' | '\u{2028}' | '\u{2029}' => ' ',
        other => other,
    };
    printable(words).chars().take(LONGEST).map(safe).collect()
}

/// `code`, and the quantity's remark between `open` and `close` if it has one.
fn remarked(code: String, quantity: &Quantity, open: &str, close: &str) -> String {
    if quantity.remark.is_empty() { code } else { format!("{code}{open}{}{close}", harmless(&quantity.remark)) }
}

fn lines<T>(items: impl IntoIterator<Item = T>, line: impl Fn(T) -> String) -> String {
    items.into_iter().map(|item| line(item) + "\n").collect()
}

impl Listing<'_> {
    fn title(&self) -> String {
        let scenario = self.setup.scenario.as_ref().map_or(String::new(), |name| format!(", scenario {name}"));
        let kind = if self.setup.system().reactions.is_empty() { "" } else { " (mean field)" };
        harmless(&format!("{}{scenario}{kind}", self.setup.model.title()))
    }

    fn state_names(&self, separator: &str) -> String {
        self.states.iter().map(|state| state.name.as_str()).collect::<Vec<_>>().join(separator)
    }

    /// The states as the left side of an unpacking.
    fn unpacked(&self) -> String {
        if self.states.len() == 1 { format!("({},)", self.state_names("")) } else { self.state_names(", ") }
    }

    fn span(&self, dialect: &Dialect) -> [String; 2] {
        [self.setup.from, self.setup.to].map(|time| dialect.number(time))
    }

    /// As powers of ten. A population that only ever multiplies gets next to none, to keep its digits in a crash.
    /// For the others it is far below the smallest start value, so that it suits any unit.
    fn absolute_tolerances(&self) -> Vec<f64> {
        let system = self.setup.system();
        let start = self.setup.start();
        let smallest = start.iter().map(|value| value.abs()).filter(|size| *size > 0.0).fold(1.0, f64::min);
        let usual = (smallest.log10().floor() - 12.0).max(-100.0);
        let mut arena = system.arena.clone();
        let mut multiplies = |state: usize| start[state] > 0.0 && arena.per_head(system.rates[state], state).is_some();
        (0..start.len()).map(|state| if multiplies(state) { -300.0 } else { usual }).collect()
    }

    /// One number if that suits all states, or else a list.
    fn absolute_tolerance(&self) -> String {
        let mut each: Vec<String> = self.absolute_tolerances().iter().map(|power| format!("1e{power}")).collect();
        if each.iter().all(|one| *one == each[0]) { each.remove(0) } else { format!("[{}]", each.join(", ")) }
    }

    /// A solver's option that keeps its steps short where the rates depend on time, so that it meets their pulses.
    fn step_limit(&self, option: &str, dialect: &Dialect) -> String {
        let step = dialect.number((self.setup.to - self.setup.from) / 5000.0);
        if self.setup.system().depends_on_time() { format!(", {option}{step}") } else { String::new() }
    }

    fn start_values(&self) -> String {
        let named = |state: &Quantity| {
            if state.remark.is_empty() {
                state.name.clone()
            } else {
                format!("{}: {}", state.name, harmless(&state.remark))
            }
        };
        lines(&self.states, |state| format!("    {},  # {}", state.value, named(state)))
    }

    fn assignments(&self) -> String {
        lines(&self.definitions, |definition| format!("    {} = {}", definition.name, definition.formula))
    }
}

pub fn python(listing: &Listing) -> String {
    let parameters =
        lines(&listing.parameters, |one| remarked(format!("{} = {}", one.name, one.value), one, "  # ", ""));
    let rates = lines(&listing.rates, |rate| format!("        {rate},"));
    let [from, to] = listing.span(&PYTHON);
    let title = listing.title();
    let header = listing.state_names(",");
    let unpacked = listing.unpacked();
    let assignments = listing.assignments();
    let start = listing.start_values();
    let absolute = listing.absolute_tolerance();
    let step_limit = listing.step_limit("max_step=", &PYTHON);
    // The title is not in the first two lines, where Python looks for the file's encoding.
    format!(
        r#"import numpy as np
from scipy.integrate import LSODA, solve_ivp

# {title}
{parameters}

def rates(t, state):
    {unpacked} = state
{assignments}    return [
{rates}    ]


class Solver(LSODA):
    # LSODA itself never ends at a blow-up, or where the rates chatter.
    def step(self):
        before = self.t
        message = super().step()
        if self.t == before or not np.isfinite(self.y).all() or self.nfev > {MOST_EVALUATIONS}:
            self.status = "failed"
            return f"The solver cannot go on past t = {{before:g}}."
        return message


start = [
{start}]
times = np.linspace({from}, {to}, {POINTS})
solution = solve_ivp(
    rates, ({from}, {to}), start, Solver, times, rtol={RELATIVE_TOLERANCE}, atol={absolute}{step_limit}
)

print("t,{header}")
for row in zip(solution.t, *solution.y):
    print(*row, sep=",")
if not solution.success:
    raise SystemExit(solution.message)
"#
    )
}

pub fn julia(listing: &Listing) -> String {
    let parameters =
        lines(&listing.parameters, |one| remarked(format!("    {} = {},", one.name, one.value), one, "  # ", ""));
    let names: Vec<&str> = listing.parameters.iter().map(|parameter| parameter.name.as_str()).collect();
    let taken = if names.is_empty() { String::new() } else { format!("    (; {}) = parameters\n", names.join(", ")) };
    let rates = lines((1..).zip(&listing.rates), |(index, rate)| format!("    du[{index}] = {rate}"));
    let [from, to] = listing.span(&JULIA);
    let title = listing.title();
    let header = listing.state_names(",");
    let unpacked = listing.unpacked();
    let assignments = listing.assignments();
    let start = listing.start_values();
    let absolute = listing.absolute_tolerance();
    let step_limit = listing.step_limit("dtmax = ", &JULIA);
    format!(
        r#"# {title}
using OrdinaryDiffEq

function rates!(du, state, parameters, t)
    {unpacked} = state
{taken}{assignments}{rates}    return nothing
end

parameters = (
{parameters})
start = [
{start}]
problem = ODEProblem(rates!, start, ({from}, {to}), parameters)
times = range({from}, {to}, length = {POINTS})
solution = solve(problem, Tsit5(); saveat = times, reltol = {RELATIVE_TOLERANCE}, abstol = {absolute}{step_limit})

println("t,{header}")
for (t, state) in zip(solution.t, solution.u)
    println(join([t; state], ","))
end
"#
    )
}

pub fn modelica(listing: &Listing) -> String {
    let described = |code: String, quantity: &Quantity| remarked(code, quantity, " \"", "\"") + ";";
    let (constant, varying): (Vec<_>, Vec<_>) = listing.definitions.iter().partition(|found| found.is_constant);
    let [from, to] = listing.span(&MODELICA);
    let name = &listing.name;
    [
        format!("model {name} \"{}\"\n", listing.title()),
        lines(&listing.parameters, |one| described(format!("  parameter Real {} = {}", one.name, one.value), one)),
        lines(constant, |one| format!("  parameter Real {} = {};", one.name, one.formula)),
        lines(&listing.states, |one| {
            described(format!("  Real {}(start = {}, fixed = true)", one.name, one.value), one)
        }),
        lines(&varying, |one| format!("  Real {};", one.name)),
        "equation\n".into(),
        lines(&varying, |one| format!("  {} = {};", one.name, one.formula)),
        lines(listing.states.iter().zip(&listing.rates), |(state, rate)| format!("  der({}) = {rate};", state.name)),
        format!("  annotation(experiment(StartTime = {from}, StopTime = {to}, Tolerance = 1e-8));\nend {name};\n"),
    ]
    .concat()
}

pub fn xppaut(listing: &Listing) -> Result<String, ModelError> {
    let count = listing.parameters.len();
    if count > MOST_XPPAUT_PARAMETERS {
        return Err(ModelError::new(ForeignFault::TooManyParametersToExport { count, limit: MOST_XPPAUT_PARAMETERS }));
    }
    // A comment must have a line of its own.
    let listed = |command: &str, one: &Quantity| {
        format!("{}{command} {}={}", remarked(String::new(), one, "# ", "\n"), one.name, one.value)
    };
    let formulas = lines(&listing.definitions, |one| format!("{}={}", one.name, one.formula))
        + &lines(listing.states.iter().zip(&listing.rates), |(state, rate)| format!("{}'={rate}", state.name));
    // XPPAUT takes one tolerance for all states.
    let loosest = listing.absolute_tolerances().into_iter().fold(f64::MIN, f64::max);
    let span = listing.setup.to - listing.setup.from;
    let [from, total, step] = [listing.setup.from, span, span / 1000.0].map(|time| XPPAUT.number(time));
    Ok([
        format!("# {}\n", listing.title()),
        lines(&listing.parameters, |one| listed("par", one)),
        lines(formulas.contains("floormod(").then_some(XPPAUT_MOD), String::from),
        formulas,
        lines(&listing.states, |one| listed("init", one)),
        format!("@ t0={from}, total={total}, dt={step}, bounds=1e38\n"),
        format!("@ meth=83dp, toler={RELATIVE_TOLERANCE}, atoler=1e{loosest}\ndone\n"),
    ]
    .concat())
}
