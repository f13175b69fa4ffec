//! `popdyn simulate`

use super::error::{CommandError, refuse};
use super::model_args::{ModelArgs, SpanArgs, note_assumed};
use super::output::print_csv;
use super::solver_args::SolverArgs;
use super::values::number;
use crate::present::csv;
use crate::solve::NEVER;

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
    let mut study = args.model.study()?;
    args.span.apply(&mut study.setup)?;
    study.solver = args.solver.options()?;
    if args.noise.is_some_and(|noise| !(0.0..=10.0).contains(&noise)) {
        return refuse!(
            "--noise is relative, and must be from 0 to 10; 0.05 is about 5%",
            "--noise задаёт относительный шум, от 0 до 10; 0.05 — это около 5%"
        );
    }
    if args.points * study.setup.start().len() as u64 > MOST_VALUES {
        return refuse!(
            "points times states may be {MOST_VALUES} at most; lower --points",
            "число точек, умноженное на число переменных, не может превышать {MOST_VALUES}; уменьшите --points"
        );
    }
    note_assumed(&study.setup, |_| true);
    let mut trajectory = study.run_at(args.points as usize, &NEVER);
    if let Some(noise) = args.noise {
        trajectory.add_noise(noise, args.seed);
    }
    print_csv(|out| csv::trajectory(out, &study.setup.system().states, &trajectory))?;
    trajectory.outcome.failure.map_or(Ok(()), |failure| Err(CommandError::unfinished(failure)))
}
