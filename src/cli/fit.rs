//! `popdyn fit`

use std::sync::Arc;

use super::data_args::{DataArgs, RowArgs};
use super::error::CommandError;
use super::fit_args::{FitArgs, run_fit};
use super::language::voice;
use super::model_args::ModelArgs;
use super::output::{columns, print, print_json, print_parts};
use crate::fit::Fit;
use crate::present::tables::fit as tables;
use crate::present::{Digits, csv};
use crate::study::Shortfall;

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  popdyn fit lotka-volterra --forecast 10\n  \
                        popdyn fit logistic census.csv --where country=Chile --fix k=25e6 --hold-out 3\n  \
                        popdyn fit -e \"N' = r*N*ln(K/N)\" tumour.csv --loss log --json\n  \
                        popdyn fit -e \"N' = r*N*(1 - N/K); od = blank + N\" plate.csv --by columns --each all --csv")]
pub struct Args {
    #[command(flatten)]
    model: ModelArgs,
    /// A table or workbook, or - for standard input [default: the model's own data]
    #[arg(value_name = "DATA")]
    path: Option<String>,
    /// Print the estimates as CSV; with --by, one row an experiment
    #[arg(long, conflicts_with = "json")]
    csv: bool,
    #[command(flatten)]
    flags: Flags,
}

/// What `fit` and `compare` have in common.
#[derive(clap::Args)]
pub struct Flags {
    /// Print JSON, with full precision
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub data: DataArgs,
    #[command(flatten)]
    pub rows: RowArgs,
    #[command(flatten)]
    pub fit: FitArgs,
}

pub fn run(mut args: Args) -> Result<(), CommandError> {
    let path = args.model.take_data(args.path);
    let mut study = args.model.study()?;
    study.fit = args.flags.fit.options(std::slice::from_mut(&mut study.setup))?;
    study.data = args.flags.data.load(&study.setup, path.as_deref(), &args.flags.rows)?.map(Arc::new);
    let fit = run_fit(&study)?;
    if args.flags.json {
        print_json(&fit.to_json())?;
    } else if args.csv {
        let write = if fit.groups.is_empty() { tables::estimates_csv } else { tables::experiments_csv };
        print(&String::from_utf8_lossy(&csv::in_memory(|csv| write(csv, &fit))))?;
    } else {
        print_parts(parts(&fit))?;
    }
    if fit.falls_short() { Err(CommandError::unfinished(Shortfall::Fit(fit.stop))) } else { Ok(()) }
}

fn parts(fit: &Fit) -> Vec<String> {
    let voice = voice();
    let shown = [
        tables::estimates(fit, voice, Digits::Usual),
        tables::experiments(fit, voice, Digits::Usual),
        tables::quality(fit, voice, Digits::Usual),
        tables::correlations(fit, voice),
        tables::pointwise(fit, voice),
        tables::forecast(fit, voice, Digits::Usual),
    ];
    let terms = tables::terms(fit, voice).join("\n");
    let mut parts = vec![tables::heading(fit, voice) + "\n", columns(&tables::series(fit, voice)), terms + "\n"];
    parts.extend(shown.iter().map(columns));
    if let Some(test) = &fit.back_test {
        let table = columns(&tables::back_test(fit, test, voice, Digits::Usual));
        parts.push(format!("{table}{}\n", tables::back_test_score(test, voice)));
    }
    parts
}
