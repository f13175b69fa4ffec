//! `popdyn export`

use std::path::{Path, PathBuf};

use super::error::CommandError;
use super::language::said;
use super::model_args::{ModelArgs, SpanArgs, note_assumed};
use super::output::{check_free, print, save};
use crate::files::Inputs;
use crate::model::foreign::{Format, export};

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  popdyn export lotka-volterra --scenario lab -o lab.py\n  \
                        popdyn export logistic --set r=0.3 --format modelica")]
pub struct Args {
    #[command(flatten)]
    model: ModelArgs,
    #[command(flatten)]
    span: SpanArgs,
    /// The language [default: by the file's ending (.py, .jl, .mo, .ode), or scipy]
    #[arg(long)]
    format: Option<Format>,
    /// The file to write [default: stdout]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Replace the file if it exists
    #[arg(long)]
    force: bool,
}

pub fn run(args: Args) -> Result<(), CommandError> {
    let mut setup = args.model.study()?.setup;
    args.span.apply(&mut setup)?;
    let path = args.output.as_deref().filter(|path| *path != Path::new("-"));
    let format = args.format.map_or_else(|| format_of(path), Ok)?;
    note_assumed(&setup, |_| true);
    let text = export(&setup, format, true)?;
    let Some(path) = path else { return Ok(print(&text)?) };
    check_free(path, args.force, &Inputs::new(args.model.file()))?;
    save(path, text.as_bytes())
}

fn format_of(path: Option<&Path>) -> Result<Format, CommandError> {
    let Some(ending) = path.and_then(Path::extension) else { return Ok(Format::default()) };
    Format::ALL.into_iter().find(|format| ending.eq_ignore_ascii_case(format.extension())).ok_or_else(|| {
        let formats = Format::ALL.map(|format| format!("{} (.{})", format.name(), format.extension())).join(", ");
        let ending = ending.display();
        CommandError::Input(said!(
            "no format ends in .{ending}; give --format, one of {formats}",
            "формата с расширением .{ending} нет; задайте --format: {formats}"
        ))
    })
}
