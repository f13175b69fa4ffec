//! `popdyn equilibria`

use super::error::CommandError;
use super::language::voice;
use super::model_args::{ModelArgs, note_assumed};
use super::output::{columns, print_json, print_parts, titled};
use crate::analysis::Equilibria;
use crate::model::Symbol;
use crate::present::tables::equilibria::{self, Group};
use crate::present::{self, Digits, tables};
use crate::solve::NEVER;
use crate::study::Study;

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  popdyn equilibria competition --scenario bistable\n  \
                        popdyn equilibria rosenzweig-macarthur --symbolic\n  \
                        popdyn equilibria -e \"N' = r*N*(1 - N/K) - H\" --set r=0.8 --set K=500 --set H=60 --json")]
pub struct Args {
    #[command(flatten)]
    model: ModelArgs,
    /// Print JSON, with Jacobians and eigenvectors, in place of a table
    #[arg(long)]
    json: bool,
    /// Give the equilibria, and when each exists and is stable, as formulas of the parameters
    #[arg(long)]
    symbolic: bool,
    /// With --symbolic, put a number in a parameter's place first; may be repeated
    #[arg(long, value_name = "NAME=VALUE", requires = "symbolic")]
    fix: Vec<String>,
}

pub fn run(args: Args) -> Result<(), CommandError> {
    let study = args.model.study()?;
    if args.symbolic {
        return super::formulas::run(study, &args.fix, args.json);
    }
    note_assumed(&study.setup, |symbol| matches!(symbol, Symbol::Parameter(_)));
    let found = study.equilibria(&NEVER)?;
    if args.json {
        return Ok(print_json(&present::analysis::equilibria_json(&found, study.setup.system()))?);
    }
    Ok(print_parts(parts(&study, &found))?)
}

fn parts(study: &Study, found: &Equilibria) -> Vec<String> {
    let voice = voice();
    let states = &study.setup.system().states;
    let table = |group| equilibria::table(states, found, group, voice, Digits::Usual);
    let line = |sentence: String| sentence + "\n";
    let mut parts = vec![columns(&table(Group::Isolated))];
    parts.extend(equilibria::absence(found, voice).map(line));
    parts.extend(found.families.iter().map(|family| line(equilibria::family(states, family, voice))));
    parts.extend([Group::AtTotals, Group::Negative].map(|group| titled(&table(group))));
    let mut closing = line(equilibria::search(found, voice));
    if !(0..states.len()).all(|state| study.setup.is_assumed(Symbol::State(state))) {
        closing += &line(tables::run::from_start(&study.setup, &study.fate(&NEVER), voice));
    }
    parts.push(closing);
    parts
}
