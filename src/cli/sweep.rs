//! `popdyn sweep`

use super::error::CommandError;
use super::language::voice;
use super::model_args::{ModelArgs, note_assumed, sweep_along};
use super::output::{note, print_json, print_parts, titled};
use super::values::varied;
use crate::model::Symbol;
use crate::present::tables::surveys;
use crate::present::{self, Digits, Table, Worded};
use crate::solve::NEVER;
use crate::study::Varied;

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  popdyn sweep budworm --vary r=0.1:0.8\n  \
                        popdyn sweep -e \"N' = r*N*(1 - N/K) - H\" --set r=0.8 --set K=500 --vary H=0:150 --json")]
pub struct Args {
    #[command(flatten)]
    model: ModelArgs,
    /// The parameter and its range
    #[arg(long, value_name = "NAME=LOW:HIGH", value_parser = varied)]
    vary: Varied,
    /// Print JSON, with every point of the branches and cycles, in place of tables
    #[arg(long)]
    json: bool,
}

pub fn run(args: Args) -> Result<(), CommandError> {
    let voice = voice();
    let mut study = args.model.study()?;
    let parameter = sweep_along(&mut study, &args.vary)?;
    note_assumed(&study.setup, |symbol| matches!(symbol, Symbol::Parameter(index) if index != parameter));
    let sweep = study.sweep(&NEVER)?;
    let system = study.setup.system();
    sweep.notes.iter().for_each(|remark| note(remark.words(voice)));
    if args.json {
        return Ok(print_json(&present::analysis::sweep_json(&sweep, system))?);
    }
    let tables = [
        surveys::bifurcations(system, &sweep, voice, Digits::Usual),
        surveys::branches(system, &sweep, voice),
        surveys::cycles(system, &sweep, voice),
    ];
    let part =
        |table: Table| if table.rows.is_empty() { surveys::none_found(&table, voice) + "\n" } else { titled(&table) };
    Ok(print_parts(tables.map(part))?)
}
