//! The command line: one file a command. Results go to stdout, and all else to stderr.

mod compare;
mod dashboard;
mod data_args;
mod ensemble;
mod equilibria;
mod error;
mod export;
mod fate;
mod fit;
mod fit_args;
mod formulas;
mod help;
mod language;
mod list;
mod manual;
mod map;
mod model_args;
mod output;
mod plot;
mod progress;
mod report;
mod simulate;
mod solver_args;
mod study_args;
mod sweep;
mod values;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::locale::Language;

/// A population-dynamics lab in the terminal: live plots, every equilibrium, and fits that need no guess.
///
/// Without a command it opens the dashboard.
#[derive(Parser)]
#[command(name = "popdyn", version, max_term_width = 110)]
#[command(after_help = "Examples:\n  popdyn\n  popdyn lotka-volterra pelts.csv\n  popdyn fit logistic census.csv")]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    /// Threads to compute on; it never changes a result [default: all cores]
    #[arg(long, global = true, help_heading = "Options", value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// The language of all that people read; CSV and JSON stay as they are [default: the config's, or en]
    #[arg(long, global = true, help_heading = "Options", value_enum)]
    lang: Option<Language>,
    #[command(flatten)]
    dashboard: dashboard::Args,
}

#[derive(Subcommand)]
enum Command {
    /// Show the presets, their scenarios, the themes and the folders in use
    List(list::Args),
    /// Solve a model and print its states as CSV
    Simulate(simulate::Args),
    /// Find every equilibrium, with its eigenvalues and stability
    Equilibria(equilibria::Args),
    /// Say what a run does in the end: settle, cycle, move chaotically or grow
    Fate(fate::Args),
    /// Estimate a model's parameters from a table, with no guess needed
    Fit(fit::Args),
    /// Fit several models to one table and rank them by AICc
    Compare(compare::Args),
    /// Run a reaction model many times by Gillespie's method and print statistics as CSV
    Ensemble(ensemble::Args),
    /// Follow the equilibria along a parameter and locate bifurcations
    Sweep(sweep::Args),
    /// Chart who survives, and how, over two parameters
    Map(map::Args),
    /// Draw a figure in the terminal, or as SVG or PNG
    Plot(plot::Args),
    /// Write a lab report: Markdown with figures and tables
    Report(report::Args),
    /// Write a model as a SciPy or Julia script, as Modelica or for XPPAUT
    Export(export::Args),
    /// Print a completion script for a shell
    Completions(manual::CompletionArgs),
    /// Print the manual page
    Man(manual::ManArgs),
}

pub fn run() -> ExitCode {
    let cli = match Cli::try_parse() {
        Ok(cli) => cli,
        Err(error) => return help::answer(&error, Cli::command()),
    };
    if let Some(threads) = cli.threads {
        // It fails only if the pool exists already, and nothing has used it yet.
        let _ = rayon::ThreadPoolBuilder::new().num_threads(threads.into()).build_global();
    }
    let result = match cli.command {
        None => dashboard::run(cli.dashboard),
        Some(Command::List(args)) => list::run(args),
        Some(Command::Simulate(args)) => simulate::run(args),
        Some(Command::Equilibria(args)) => equilibria::run(args),
        Some(Command::Fate(args)) => fate::run(args),
        Some(Command::Fit(args)) => fit::run(args),
        Some(Command::Compare(args)) => compare::run(args),
        Some(Command::Ensemble(args)) => ensemble::run(args),
        Some(Command::Sweep(args)) => sweep::run(args),
        Some(Command::Map(args)) => map::run(args),
        Some(Command::Plot(args)) => plot::run(args),
        Some(Command::Report(args)) => report::run(args),
        Some(Command::Export(args)) => export::run(args),
        Some(Command::Completions(args)) => manual::completions(args, help::in_own_language(Cli::command())),
        Some(Command::Man(args)) => {
            manual::man(args, help::in_own_language(Cli::command().disable_help_subcommand(true)))
        }
    };
    result.map_or_else(output::fail, |()| ExitCode::SUCCESS)
}
