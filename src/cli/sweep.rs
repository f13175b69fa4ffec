//! `popdyn sweep`, and the flag `--vary`.

use super::CommandError;
use super::model_args::{ModelArgs, note_assumed, number};
use super::output::{columns, note, print, print_json};
use crate::analysis::{Branch, BranchPoint, Stability, Sweep, sweep};
use crate::model::{Symbol, System};
use crate::solve::NEVER;
use crate::text::significant;

/// The value of `--vary NAME=LOW:HIGH`.
#[derive(Clone, Debug)]
pub struct Vary {
    pub name: String,
    pub range: [f64; 2],
}

impl std::str::FromStr for Vary {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let parts = text.split_once('=').and_then(|(name, range)| Some((name, range.split_once(':')?)));
        let (name, (low, high)) = parts.ok_or("write it as NAME=LOW:HIGH, such as K=0.5:8")?;
        let range = [number(low)?, number(high)?];
        if range[0] >= range[1] {
            return Err("LOW must be less than HIGH".into());
        }
        Ok(Self { name: name.trim().into(), range })
    }
}

impl Vary {
    /// The parameter, or the state whose start value is meant.
    pub fn symbol(&self, system: &System) -> Result<Symbol, CommandError> {
        system
            .symbol(&self.name)
            .map_err(|error| CommandError::input(format!("--vary {}: {}", self.name, error.message)))
    }

    pub fn parameter(&self, system: &System) -> Result<usize, CommandError> {
        match self.symbol(system)? {
            Symbol::Parameter(index) => Ok(index),
            Symbol::State(_) => Err(CommandError::input(format!(
                "--vary {}: equilibria do not depend on a start value; vary a parameter, or use `popdyn map`",
                self.name
            ))),
        }
    }
}

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  popdyn sweep budworm --vary r=0.1:0.8\n  \
                        popdyn sweep -e \"N' = r*N*(1 - N/K) - H\" --set r=0.8 --set K=500 --vary H=0:150 --json")]
pub struct Args {
    #[command(flatten)]
    model: ModelArgs,
    /// The parameter and its range
    #[arg(long, value_name = "NAME=LOW:HIGH")]
    vary: Vary,
    /// Print JSON, with every point of the branches and cycles, in place of tables
    #[arg(long)]
    json: bool,
}

pub fn run(args: Args) -> Result<(), CommandError> {
    let setup = args.model.setup()?;
    let parameter = args.vary.parameter(setup.system())?;
    note_assumed(&setup, |symbol| matches!(symbol, Symbol::Parameter(index) if index != parameter));
    let sweep = sweep(&setup, parameter, args.vary.range, &NEVER)?;
    sweep.notes.iter().for_each(note);
    Ok(if args.json { print_json(&sweep.to_json(setup.system())) } else { print(&report(setup.system(), &sweep)) }?)
}

fn report(system: &System, sweep: &Sweep) -> String {
    let row = |first: &[&str], rest: &mut dyn Iterator<Item = String>| {
        first.iter().map(|cell| (*cell).to_owned()).chain(rest).collect::<Vec<_>>()
    };
    let name = system.parameters[sweep.parameter].as_str();
    let header = |first: &[&str]| row(first, &mut system.states.iter().cloned());
    let span = |ends: [f64; 2], digits: usize| match ends.map(|value| significant(value, digits)) {
        [from, to] if from == to => from,
        [from, to] => format!("{from} to {to}"),
    };
    let section = |title: &str, rows: Vec<Vec<String>>| match rows.len() {
        1 => format!("{title}: none found\n"),
        _ => format!("{title}\n{}", columns(&rows)),
    };

    let mut points = vec![header(&["kind", name])];
    for point in sweep.points.iter().chain(&sweep.negative_points) {
        let numbers = std::iter::once(&point.value).chain(&point.state);
        points.push(row(&[point.kind.name()], &mut numbers.map(|value| significant(*value, 7))));
    }
    let mut branches = vec![header(&["branch", "stability", name])];
    for (index, branch) in sweep.branches.iter().enumerate() {
        for (stability, stretch) in stretches(branch) {
            let first = [&(index + 1).to_string(), stability.name(), &span(extent(stretch, |point| point.value), 7)];
            branches.push(row(
                &first,
                &mut (0..system.states.len()).map(|at| span(extent(stretch, |point| point.state[at]), 4)),
            ));
        }
    }
    let mut cycles = vec![header(&[name, "period"])];
    let stride = sweep.cycles.len().div_ceil(8);
    for (_, cycle) in
        sweep.cycles.iter().enumerate().filter(|(index, _)| (sweep.cycles.len() - 1 - index).is_multiple_of(stride))
    {
        let period = cycle.period.map_or("none".into(), |period| significant(period, 4));
        cycles
            .push(row(&[&significant(cycle.value, 4), &period], &mut cycle.ranges.iter().map(|range| span(*range, 4))));
    }
    [section("Bifurcations", points), section("Branches of equilibria", branches), section("Cycles", cycles)].join("\n")
}

/// The parts of a branch that have one stability. Neighbours share the point between them.
fn stretches(branch: &Branch) -> Vec<(Stability, &[BranchPoint])> {
    let (points, mut parts) = (&branch.points, Vec::<(Stability, usize)>::new());
    let mut first = 0;
    for run in points.chunk_by(|a, b| a.stability == b.stability) {
        // A bifurcation's own point is undetermined, and is no stretch.
        let counts = run[0].stability != Stability::Undetermined || run.len() > 3.min(points.len() - 1);
        if counts && parts.last().is_none_or(|last| last.0 != run[0].stability) {
            let shared = first > 0 && points[first - 1].stability == Stability::Undetermined;
            parts.push((run[0].stability, if parts.is_empty() { 0 } else { first - usize::from(shared) }));
        }
        first += run.len();
    }
    let ends = parts.iter().skip(1).map(|(_, first)| *first).chain([points.len() - 1]);
    parts.iter().zip(ends).map(|((stability, first), last)| (*stability, &points[*first..=last])).collect()
}

/// A quantity's first and last value along a stretch, or its extremes where it turns back.
fn extent(stretch: &[BranchPoint], of: impl Fn(&BranchPoint) -> f64) -> [f64; 2] {
    let low = stretch.iter().map(&of).fold(f64::INFINITY, f64::min);
    let high = stretch.iter().map(&of).fold(f64::NEG_INFINITY, f64::max);
    if of(&stretch[0]) > of(&stretch[stretch.len() - 1]) { [high, low] } else { [low, high] }
}
