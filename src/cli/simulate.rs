//! `popdyn simulate`

use std::io::Write;

use super::CommandError;
use super::model_args::{ModelArgs, SpanArgs, note_assumed, number};
use super::output::stdout;
use super::solver_args::SolverArgs;
use crate::solve::{NEVER, even_times, simulate};

/// Points times states.
const MOST_VALUES: u64 = 100_000_000;

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  popdyn simulate lotka-volterra --scenario lab --points 11\n  \
                        popdyn simulate -e \"N' = r*N*(1 - N/K)\" --set r=0.5 --set K=100 --to 20 --noise 0.05")]
pub struct Args {
    #[command(flatten)]
    model: ModelArgs,
    #[command(flatten)]
    span: SpanArgs,
    /// Rows to print, both ends included
    #[arg(long, value_name = "N", default_value_t = 101, value_parser = clap::value_parser!(u64).range(2..=10_000_000))]
    points: u64,
    /// Make synthetic data: multiply each value by exp(SD·z), with z standard normal, so 0.05 is about 5%
    #[arg(long, value_name = "SD", value_parser = number, allow_hyphen_values = true)]
    noise: Option<f64>,
    /// The seed of the noise
    #[arg(long, value_name = "S", default_value_t = 1)]
    seed: u64,
    #[command(flatten)]
    solver: SolverArgs,
}

pub fn run(args: Args) -> Result<(), CommandError> {
    let mut setup = args.model.setup()?;
    args.span.apply(&mut setup)?;
    let options = args.solver.options()?;
    if args.noise.is_some_and(|noise| !(0.0..=10.0).contains(&noise)) {
        return Err(CommandError::input("--noise is relative, and must be from 0 to 10; 0.05 is about 5%"));
    }
    if args.points * setup.start().len() as u64 > MOST_VALUES {
        return Err(CommandError::input(format!("points times states may be {MOST_VALUES} at most; lower --points")));
    }
    note_assumed(&setup, |_| true);
    let times = even_times(setup.from, setup.to, args.points as usize);
    let mut trajectory = simulate((&setup).into(), &times, &options, &NEVER);
    if let Some(noise) = args.noise {
        trajectory.add_noise(noise, args.seed);
    }
    let mut out = stdout();
    trajectory.write_csv(&setup.system().states, &mut out)?;
    out.flush()?;
    trajectory.outcome.failure.map_or(Ok(()), |failure| Err(CommandError::unfinished(failure)))
}
