//! `popdyn report`

use std::path::PathBuf;

use super::error::CommandError;
use super::language::{said, voice};
use super::output::{note, note_written};
use super::progress::ProgressLine;
use super::study_args::{DataUse, Extra, Needs, StudyArgs};
use crate::files::{FolderError, is_taken};
use crate::report::{Report, ReportError};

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
    let mut study = args.study.open()?;
    if !args.force && args.output.is_dir() && is_taken(&args.output) {
        return Err(CommandError::input(FolderError::Taken(args.output)));
    }
    let title = args.title.filter(|title| !title.trim().is_empty()).unwrap_or_else(|| {
        let untitled = voice().pick("A population model", "Модель динамики популяций");
        if args.study.model.is_typed() { untitled } else { study.setup.model.title() }.into()
    });
    let findings = args.study.findings(&mut study, NEEDS)?;
    let spinner = ProgressLine::spinner(&said!("writing the report", "готовится отчёт"));
    let report = Report { findings: &findings, title: &title, language: voice().language };
    let written = report.write(&args.output, args.force, &args.study.inputs()).map_err(|error| match error {
        ReportError::Png(_) => CommandError::unfinished(error),
        _ => CommandError::input(error),
    })?;
    drop(spinner);
    note_written(&written.markdown);
    written.stored.note(voice()).into_iter().for_each(note);
    findings.shortfall().map_or(Ok(()), |shortfall| Err(CommandError::unfinished(shortfall)))
}
