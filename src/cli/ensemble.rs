//! `popdyn ensemble`

use std::io::{self, Write};
use std::ops::{ControlFlow, Range};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use super::CommandError;
use super::model_args::{ModelArgs, SpanArgs, note_assumed, number};
use super::output::{note, stdout};
use crate::model::Setup;
use crate::solve::stochastic::{MOST_CELLS, MOST_RUNS, Run, Settings, StochasticError, each_run, ensemble};
use crate::solve::{NEVER, even_times};
use crate::text::{csv_cell, exact};

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  popdyn ensemble stochastic-web --runs 1000 --points 21\n  \
                        popdyn ensemble -e \"X -> 2 X, 0.1; X -> 0, 0.11; X(0) = 100\" --to 50 --runs 3 --each")]
pub struct Args {
    #[command(flatten)]
    model: ModelArgs,
    #[command(flatten)]
    span: SpanArgs,
    /// How many runs
    #[arg(long, value_name = "N", default_value_t = 1000, value_parser = clap::value_parser!(u64).range(1..=MOST_RUNS))]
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

struct Study {
    setup: Setup,
    settings: Settings,
    runs: Range<u64>,
    times: Vec<f64>,
}

pub fn run(args: Args) -> Result<(), CommandError> {
    let mut setup = args.model.setup()?;
    args.span.apply(&mut setup)?;
    note_assumed(&setup, |_| true);
    let seed = args.seed.unwrap_or(Settings::usual_for(&setup).seed);
    let study = Study {
        settings: Settings { seed, size: args.size, max_events: args.max_events },
        runs: args.first_run..args.first_run + args.runs,
        times: even_times(setup.from, setup.to, args.points as usize),
        setup,
    };
    match if args.each { study.print_runs()? } else { study.print_statistics()? } {
        None => Ok(()),
        Some(error @ StochasticError::Budget { .. }) => {
            Err(CommandError::unfinished(format!("{error}; give an earlier --to, or raise --max-events")))
        }
        Some(error) => Err(CommandError::unfinished(error)),
    }
}

impl Study {
    /// Gives what stopped the runs, if anything did.
    fn print_statistics(&self) -> Result<Option<StochasticError>, CommandError> {
        let bar = self.progress_bar();
        let result = ensemble(&self.setup, &self.settings, self.runs.clone(), &self.times, &NEVER, &mut |so_far| {
            bar.set_position(so_far.runs);
        });
        drop(bar);
        let result = result.map_err(CommandError::input)?;
        let mut out = stdout();
        result.write_csv(&self.setup.system().states, &mut out)?;
        out.flush()?;
        if result.approximate_quantiles {
            note(
                "the quantiles are approximate, since the counts take too many values; fewer --points leave more room",
            );
        }
        if result.stopped.is_some() {
            let (first, last) = (self.runs.start, self.runs.start + result.runs.saturating_sub(1));
            let counted = if first == last { format!("run {first} alone") } else { format!("runs {first} to {last}") };
            note(format!("the table covers {counted}, as far as run {last} got"));
        }
        Ok(result.stopped)
    }

    fn print_runs(&self) -> Result<Option<StochasticError>, CommandError> {
        // On a terminal the rows themselves show the progress.
        let bar = if io::IsTerminal::is_terminal(&io::stdout()) { ProgressBar::hidden() } else { self.progress_bar() };
        let (mut out, mut written, mut stopped) = (stdout(), Ok(()), None);
        let times: Vec<String> = self.times.iter().map(|time| exact(*time)).collect();
        let mut visit = |number: u64, run: Run| {
            written = self.write_run(number, &run, &times, &mut out);
            stopped = run.stopped;
            bar.inc(1);
            if written.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        };
        each_run(&self.setup, &self.settings, self.runs.clone(), &self.times, &NEVER, &mut visit)
            .map_err(CommandError::input)?;
        written.and_then(|()| out.flush())?;
        Ok(stopped)
    }

    fn write_run(&self, number: u64, run: &Run, times: &[String], out: &mut impl Write) -> io::Result<()> {
        if number == self.runs.start {
            let names: Vec<String> = self.setup.system().states.iter().map(|name| csv_cell(name)).collect();
            writeln!(out, "run,t,{}", names.join(","))?;
        }
        for (time, (_, counts)) in times.iter().zip(run.trajectory.rows()) {
            write!(out, "{number},{time}")?;
            counts.iter().try_for_each(|count| write!(out, ",{}", *count as u64))?;
            out.write_all(b"\n")?;
        }
        Ok(())
    }

    /// Drawn only where stderr is a terminal, and cleared when it is dropped.
    fn progress_bar(&self) -> ProgressBar {
        let style = ProgressStyle::with_template("{wide_bar} {pos} of {len} runs, {elapsed} so far, {eta} to go");
        let bar = ProgressBar::new(self.runs.end - self.runs.start)
            .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
            .with_finish(ProgressFinish::AndClear);
        if !bar.is_hidden() {
            bar.enable_steady_tick(Duration::from_millis(200));
        }
        bar
    }
}
