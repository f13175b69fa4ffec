//! `popdyn [MODEL] [DATA]`

use std::io::Read;
use std::path::Path;

use super::CommandError;
use super::data_args::{DataArgs, RowArgs};
use super::model_args::{ModelArgs, catalog};
use super::suitable::suitable_model;
use crate::data::SIZE_LIMIT;
use crate::figure::Glyphs;
use crate::model::{Catalog, is_model_file};
use crate::tui::shell::{ColorChoice, ShellError};
use crate::tui::{self, DataChoice, Launch, LaunchError, Origin};

#[derive(clap::Args)]
#[command(next_help_heading = "Dashboard")]
pub struct Args {
    #[command(flatten)]
    model: ModelArgs,
    /// A table to open with the model, or alone with a preset that suits it; - is standard input
    #[arg(value_name = "DATA")]
    data: Option<String>,
    /// Start with the six presets, and keep the saved workspace as a backup
    #[arg(long)]
    fresh: bool,
    /// The colours; `popdyn list` shows the themes
    #[arg(long, value_name = "NAME")]
    theme: Option<String>,
    /// What plots are drawn with [default: braille, or ascii where Unicode is not safe]
    #[arg(long, value_name = "braille|blocks|ascii")]
    drawing: Option<Glyphs>,
    /// How many colours the terminal has [default: auto]
    #[arg(long, value_name = "auto|true|256|16|none")]
    color: Option<ColorChoice>,
    /// Take clicks and the wheel; text can then be selected only with Shift
    #[arg(long)]
    mouse: bool,
    #[command(flatten)]
    reading: DataArgs,
}

const NO_TERMINAL: &str = "the dashboard needs a terminal (over SSH, use ssh -t). Without one, use the commands: \
                           `popdyn list`, `popdyn simulate MODEL`, `popdyn fit MODEL DATA`; see `popdyn --help`";

fn names_a_table(name: &str) -> bool {
    let path = Path::new(name);
    name == "-"
        || Catalog::preset(name).is_none() && !is_model_file(path) && (path.is_file() || path.extension().is_some())
}

pub fn run(mut args: Args) -> Result<(), CommandError> {
    let table = args.model.take_data(args.data.take()).or_else(|| args.model.model.take_if(|name| names_a_table(name)));
    let data = table.map(|path| choice(&path, &args.reading)).transpose()?;
    // A file that cannot be read is reported here, where the message stays on the screen.
    let table = data.as_ref().map(DataChoice::table).transpose().map_err(CommandError::input)?;
    let ModelArgs { model, equations, scenario, set } = &args.model;
    let model = match (table.zip(data.as_ref()), model.is_some() || equations.is_some()) {
        (Some((table, choice)), false) => {
            args.model.model = suitable_model(&table, &choice.selection).map(|model| model.name.clone());
            Some((args.model.setup()?, None))
        }
        (None, false) if scenario.is_none() && set.is_empty() => None,
        _ => {
            let path = model.as_ref().and_then(|name| catalog().open(name).ok()?.1);
            Some((args.model.setup()?, path.map(|path| std::path::absolute(&path).unwrap_or(path))))
        }
    };
    let Args { fresh, theme, drawing, color, mouse, .. } = args;
    tui::open(Launch { model, data, theme, drawing, color, mouse, fresh }).map_err(|error| match error {
        LaunchError::Shell(ShellError::NoTerminal) => CommandError::input(NO_TERMINAL),
        LaunchError::Settings(error) => CommandError::input(error),
        other => CommandError::unfinished(other),
    })
}

fn choice(path: &str, reading: &DataArgs) -> Result<DataChoice, CommandError> {
    let origin = if path == "-" {
        let mut bytes = Vec::new();
        let read = std::io::stdin().take(SIZE_LIMIT as u64 + 1).read_to_end(&mut bytes);
        read.map_err(|error| CommandError::input(format!("cannot read standard input: {error}")))?;
        Origin::inline("standard input", &bytes)
    } else {
        Origin::file(Path::new(path))
    };
    Ok(DataChoice { origin, read: reading.read_options(), selection: reading.selection(&RowArgs::default()) })
}
