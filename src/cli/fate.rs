//! `popdyn fate`

use super::error::CommandError;
use super::language::voice;
use super::model_args::{ModelArgs, note_assumed};
use super::output::{print, print_json};
use crate::present::{self, tables};
use crate::solve::NEVER;

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  popdyn fate hastings-powell\n  \
                        popdyn fate -e \"S' = -0.001*S*I; I' = 0.001*S*I - I/20; S(0) = 999; I(0) = 1\" --json")]
pub struct Args {
    #[command(flatten)]
    model: ModelArgs,
    /// Print JSON, with every digit, in place of a sentence
    #[arg(long)]
    json: bool,
}

pub fn run(args: Args) -> Result<(), CommandError> {
    let study = args.model.study()?;
    note_assumed(&study.setup, |_| true);
    let fate = study.fate(&NEVER);
    if args.json {
        return Ok(print_json(&present::analysis::fate_json(&fate, study.setup.system()))?);
    }
    Ok(print(&(tables::run::from_start(&study.setup, &fate, voice()) + "\n"))?)
}
