//! `popdyn [MODEL] [DATA]`

use std::io::Read;
use std::path::Path;

use super::data_args::{DataArgs, RowArgs};
use super::error::{CommandError, refuse};
use super::language::voice;
use super::model_args::ModelArgs;
use crate::data::SIZE_LIMIT;
use crate::figure::Glyphs;
use crate::model::{Catalog, is_model_file};
use crate::study::{DataChoice, Origin, suitable_model};
use crate::tui::shell::{ColorChoice, ShellError};
use crate::tui::{self, Launch, LaunchError};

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

fn names_a_table(name: &str) -> bool {
    let path = Path::new(name);
    name == "-"
        || Catalog::preset(name).is_none() && !is_model_file(path) && (path.is_file() || path.extension().is_some())
}

pub fn run(mut args: Args) -> Result<(), CommandError> {
    let table = args.model.take_data(args.data.take()).or_else(|| args.model.model.take_if(|name| names_a_table(name)));
    let data = table.map(|path| choice(&path, &args.reading)).transpose()?;
    // A file that cannot be read is reported here, where the message stays on the screen.
    let table = data.as_ref().map(DataChoice::table).transpose()?;
    let ModelArgs { model, equations, scenario, set } = &args.model;
    let model = match (table.zip(data.as_ref()), model.is_some() || equations.is_some()) {
        (Some((table, choice)), false) => {
            args.model.model = suitable_model(&table, &choice.selection).map(|model| model.name.clone());
            Some((args.model.study()?.setup, None))
        }
        (None, false) if scenario.is_none() && set.is_empty() => None,
        _ => {
            let path = args.model.file();
            Some((args.model.study()?.setup, path.map(|path| std::path::absolute(&path).unwrap_or(path))))
        }
    };
    let Args { fresh, theme, drawing, color, mouse, .. } = args;
    match tui::open(Launch { model, data, theme, drawing, color, mouse, fresh, language: voice().language }) {
        Ok(()) => Ok(()),
        Err(LaunchError::Shell(ShellError::NoTerminal)) => refuse!(
            "the dashboard needs a terminal (over SSH, use ssh -t). Without one, use the commands: \
             `popdyn list`, `popdyn simulate MODEL`, `popdyn fit MODEL DATA`; see `popdyn --help`",
            "панели нужен терминал (по SSH — ssh -t). Без него работают команды: \
             `popdyn list`, `popdyn simulate МОДЕЛЬ`, `popdyn fit МОДЕЛЬ ДАННЫЕ`; см. `popdyn --help`"
        ),
        Err(LaunchError::Settings(error)) => Err(CommandError::input(error)),
        Err(LaunchError::Shell(error)) => Err(CommandError::unfinished(error)),
        Err(LaunchError::Save(error)) => Err(CommandError::unfinished(error)),
    }
}

fn choice(path: &str, reading: &DataArgs) -> Result<DataChoice, CommandError> {
    let origin = if path == "-" {
        let mut bytes = Vec::new();
        if let Err(cause) = std::io::stdin().take(SIZE_LIMIT as u64 + 1).read_to_end(&mut bytes) {
            return refuse!("cannot read standard input: {cause}", "не удаётся прочитать стандартный ввод: {cause}");
        }
        Origin::inline("standard input", &bytes)
    } else {
        Origin::file(Path::new(path))
    };
    Ok(DataChoice { origin, ..reading.choice(path, &RowArgs::default()) })
}
