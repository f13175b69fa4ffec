//! `popdyn report`

use std::path::PathBuf;

use super::CommandError;
use super::data_args::Spinner;
use super::output::note;
use super::study_args::{DataUse, Extra, Needs, StudyArgs};
use crate::files::{FolderError, is_taken};
use crate::report::Findings;
use crate::solve::NEVER;

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  popdyn report lotka-volterra --scenario lab --lang ru -o lab\n  \
                        popdyn report logistic census.csv --forecast 20 -o census\n  \
                        popdyn report rosenzweig-macarthur --vary K=0.5:8 -o enrichment\n\n\
                        With --vary three times, the first is for a sweep and the others for a map.")]
pub struct Args {
    /// The folder to write
    #[arg(short, long, value_name = "FOLDER")]
    output: PathBuf,
    /// Write into a folder that is not empty, in place of an earlier report; other files stay
    #[arg(long)]
    force: bool,
    /// The report's title [default: the model's]
    #[arg(long, value_name = "TEXT")]
    title: Option<String>,
    #[command(flatten)]
    study: StudyArgs,
}

const NEEDS: Needs = Needs {
    data: DataUse::Fitted,
    forecast: Extra::Always,
    profile: Extra::IfAsked,
    back_test: true,
    span: true,
    solver: true,
    chance: true,
    ensemble: true,
};

pub fn run(mut args: Args) -> Result<(), CommandError> {
    let (setup, options) = args.study.open()?;
    if !args.force && args.output.is_dir() && is_taken(&args.output) {
        return Err(CommandError::input(FolderError::Taken(args.output)));
    }
    let mut study = args.study.study(setup, options, NEEDS)?;
    study.title = args.title.filter(|title| !title.trim().is_empty()).unwrap_or(study.title);
    let spinner = Spinner::new();
    spinner.say("writing the report");
    let findings = Findings::new(&study, &NEVER)?.with_map_size(args.study.map_size());
    let markdown = findings.write(&args.output, args.force, &args.study.inputs())?;
    drop(spinner);
    note(format!("wrote {}", markdown.display()));
    findings.shortfall().map_or(Ok(()), |shortfall| Err(CommandError::unfinished(shortfall)))
}
