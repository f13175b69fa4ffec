//! `popdyn equilibria`

use super::CommandError;
use super::model_args::{ModelArgs, note_assumed};
use super::output::{columns, print, print_json};
use crate::analysis::{AnalysisError, Equilibria, Equilibrium, Family, eigenvalues_text, equilibria, fate};
use crate::model::{Setup, Symbol};
use crate::solve::NEVER;
use crate::text::{and_list, printable, significant};

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  popdyn equilibria competition --scenario bistable\n  \
                        popdyn equilibria -e \"N' = r*N*(1 - N/K) - H\" --set r=0.8 --set K=500 --set H=60 --json")]
pub struct Args {
    #[command(flatten)]
    model: ModelArgs,
    /// Print JSON, with Jacobians and eigenvectors, in place of a table
    #[arg(long)]
    json: bool,
}

impl From<AnalysisError> for CommandError {
    fn from(error: AnalysisError) -> Self {
        if error == AnalysisError::Cancelled { Self::unfinished(error) } else { Self::input(error) }
    }
}

pub fn run(args: Args) -> Result<(), CommandError> {
    let setup = args.model.setup()?;
    note_assumed(&setup, |symbol| matches!(symbol, Symbol::Parameter(_)));
    let found = equilibria(&setup, &NEVER)?;
    Ok(if args.json { print_json(&found.to_json(setup.system())) } else { print(&report(&setup, &found)) }?)
}

fn report(setup: &Setup, found: &Equilibria) -> String {
    let names = &setup.system().states;
    let (nonnegative, negative): (Vec<_>, Vec<_>) = found.points.iter().partition(|point| point.nonnegative);
    let mut parts = Vec::new();
    if !nonnegative.is_empty() {
        parts.push(table(names, &nonnegative));
    } else if found.families.is_empty() {
        parts.push(format!("No {}equilibrium was found.\n", if negative.is_empty() { "" } else { "non-negative " }));
    }
    parts.extend(found.families.iter().map(|family| describe(names, family)));
    if !found.at_totals.is_empty() {
        let totals: Vec<String> = found.totals.iter().map(|total| total.describe(names)).collect();
        let points: Vec<_> = found.at_totals.iter().collect();
        parts.push(format!("Where {}, as at the start\n{}", printable(&and_list(&totals)), table(names, &points)));
    }
    if !negative.is_empty() {
        parts.push(format!("With a negative coordinate\n{}", table(names, &negative)));
    }
    let mut closing = format!("Search: {}.\n", found.search);
    if !(0..names.len()).all(|state| setup.is_assumed(Symbol::State(state))) {
        let run = fate(setup, &NEVER).describe(names);
        closing += &format!("The run from {}: {}.\n", tuple(setup.start()), printable(&run));
    }
    parts.push(closing);
    parts.join("\n")
}

fn table(names: &[String], points: &[&Equilibrium]) -> String {
    let mut header = names.to_vec();
    header.extend(["eigenvalues", "kind", "stability"].map(String::from));
    let row = |point: &&Equilibrium| {
        let mut row: Vec<String> = point.state.iter().map(|value| significant(*value, 7)).collect();
        row.extend([eigenvalues_text(&point.eigenvalues, 4), point.kind.name().into(), point.stability.name().into()]);
        row.extend(point.note.map(|note| format!("({note})")));
        row
    };
    columns(&std::iter::once(header).chain(points.iter().map(row)).collect::<Vec<_>>())
}

fn tuple(state: &[f64]) -> String {
    format!("({})", state.iter().map(|value| significant(*value, 7)).collect::<Vec<_>>().join(", "))
}

fn describe(names: &[String], family: &Family) -> String {
    let ends: Vec<String> = family.ends.iter().flatten().map(|end| tuple(end)).collect();
    let sample = family.path.get(family.path.len() / 2).map(|point| tuple(point)).unwrap_or_default();
    let open = if family.ends.contains(&None) { ", without bound" } else { "" };
    let extent = match (family.dimension, &ends[..]) {
        (_, []) => format!("through {sample}{open}"),
        (1, [from, to]) => format!("from {from} to {to}"),
        (1, [from]) => format!("from {from} through {sample}{open}"),
        (_, [corner]) => format!("with the corner {corner}{open}"),
        _ => format!("with the corners {}{open}", and_list(&ends)),
    };
    let zeros: Vec<&String> =
        (0..names.len()).filter(|at| family.path.iter().all(|point| point[*at] == 0.0)).map(|at| &names[at]).collect();
    let absent = if zeros.is_empty() { String::new() } else { format!(" with {} at 0", and_list(&zeros)) };
    let line = format!(
        "A family of dimension {}{absent}: ({}) {extent}; {}.",
        family.dimension,
        names.join(", "),
        family.summary()
    );
    format!("{}\n", printable(&line))
}
