//! `popdyn ensemble`

use std::io::{self, IsTerminal};
use std::ops::ControlFlow;

use super::error::CommandError;
use super::language::{said, voice};
use super::model_args::{ModelArgs, SpanArgs, note_assumed};
use super::output::{note, print_csv};
use super::progress::ProgressLine;
use super::values::number;
use crate::present::tables::chance;
use crate::present::{Worded, csv};
use crate::solve::NEVER;
use crate::solve::stochastic::{MOST_CELLS, MOST_RUNS, Run, Settings, StochasticError};
use crate::study::{DEFAULT_RUNS, Study};

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  popdyn ensemble stochastic-web --runs 1000 --points 21\n  \
                        popdyn ensemble -e \"X -> 2 X, 0.1; X -> 0, 0.11; X(0) = 100\" --to 50 --runs 3 --each")]
pub struct Args {
    #[command(flatten)]
    model: ModelArgs,
    #[command(flatten)]
    span: SpanArgs,
    /// How many runs
    #[arg(long, value_name = "N", default_value_t = DEFAULT_RUNS, value_parser = clap::value_parser!(u64).range(1..=MOST_RUNS))]
    runs: u64,
    /// The seed; with a run's number it fixes that run [default: the model's, or 1]
    #[arg(long, value_name = "S")]
    seed: Option<u64>,
    /// The number of the first run, to split a large study into jobs
    #[arg(long, value_name = "I", default_value_t = 0, value_parser = clap::value_parser!(u64).range(..=1 << 62))]
    first_run: u64,
    /// Times to print, both ends included
    #[arg(long, value_name = "N", default_value_t = 101)]
    #[arg(value_parser = clap::value_parser!(u64).range(2..=MOST_CELLS as u64))]
    points: u64,
    /// The system size: start with this many times the individuals, at the same densities
    #[arg(long, value_name = "OMEGA", default_value_t = 1.0, value_parser = number, allow_hyphen_values = true)]
    size: f64,
    /// The budget of events for one run
    #[arg(long, value_name = "N", default_value_t = Settings::default().max_events)]
    #[arg(value_parser = clap::value_parser!(u64).range(1..))]
    max_events: u64,
    /// Print the single runs (run, t and the counts) in place of their statistics
    #[arg(long)]
    each: bool,
}

pub fn run(args: Args) -> Result<(), CommandError> {
    let mut study = args.model.study()?;
    args.span.apply(&mut study.setup)?;
    note_assumed(&study.setup, |_| true);
    study.runs = args.runs;
    study.chance =
        Settings { seed: args.seed.unwrap_or(study.chance.seed), size: args.size, max_events: args.max_events };
    match if args.each { print_runs(&study, &args)? } else { print_statistics(&study, &args)? } {
        None => Ok(()),
        Some(error @ StochasticError::Budget { .. }) => {
            let cause = error.words(voice());
            Err(CommandError::Unfinished(said!(
                "{cause}; give an earlier --to, or raise --max-events",
                "{cause}; уменьшите --to или увеличьте --max-events"
            )))
        }
        Some(error) => Err(CommandError::unfinished(error)),
    }
}

/// Gives what stopped the runs, if anything did.
fn print_statistics(study: &Study, args: &Args) -> Result<Option<StochasticError>, CommandError> {
    let bar = progress_bar(study);
    let ensemble =
        study.ensemble(args.first_run, args.points as usize, &NEVER, &mut |so_far| bar.reach(so_far.runs))?;
    drop(bar);
    print_csv(|out| csv::ensemble(out, &study.setup.system().states, &ensemble))?;
    chance::caveats(&ensemble, args.first_run, voice()).into_iter().for_each(note);
    Ok(ensemble.stopped)
}

fn print_runs(study: &Study, args: &Args) -> Result<Option<StochasticError>, CommandError> {
    // On a terminal the rows themselves show the progress.
    let bar = if io::stdout().is_terminal() { ProgressLine::hidden() } else { progress_bar(study) };
    let mut stopped = None;
    let mut outcome = Ok(());
    print_csv(|out| {
        let mut written = Ok(());
        let mut visit = |number: u64, run: Run| {
            let header = (number == args.first_run).then_some(study.setup.system().states.as_slice());
            written = csv::numbered_run(out, header, number, &run.trajectory);
            stopped = run.stopped;
            bar.reach(number + 1 - args.first_run);
            if written.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        };
        outcome = study.each_run(args.first_run, args.points as usize, &NEVER, &mut visit);
        written
    })?;
    outcome?;
    Ok(stopped)
}

fn progress_bar(study: &Study) -> ProgressLine {
    let template = voice().pick(
        "{wide_bar} {pos} of {len} runs, {elapsed} so far, {eta} to go",
        "{wide_bar} реализаций: {pos} из {len}, прошло {elapsed}, осталось {eta}",
    );
    ProgressLine::bar(study.runs, template)
}
