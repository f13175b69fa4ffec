//! `popdyn list`

use super::error::CommandError;
use super::language::{said, voice};
use super::model_args::catalog;
use super::output::{print_parts, titled};
use crate::files::Folders;
use crate::present::{self, Table};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  popdyn list")]
pub struct Args {}

pub fn run(_: Args) -> Result<(), CommandError> {
    Ok(print_parts([models()].into_iter().chain(Folders::locate().map(folders)).map(|table| titled(&table)))?)
}

fn models() -> Table {
    let voice = voice();
    let mut table = Table::titled(said!("Models, and · their scenarios", "Модели и · их сценарии"));
    for listing in catalog().list() {
        let name = format!("  {}", voice.text(&listing.name));
        let model = match &listing.model {
            Ok(model) => model,
            Err(error) => {
                let fault = present::model::message(error, voice);
                table.add([name, said!("Cannot be read: {fault}", "Не читается: {fault}")]);
                continue;
            }
        };
        let about = |words: Option<&String>| words.map(|words| voice.of_model(model, words)).unwrap_or_default();
        table.add([name, about(model.file.description.as_ref().or(model.file.title.as_ref()))]);
        for (name, scenario) in &model.file.scenarios {
            table.add([format!("    · {}", voice.text(name)), about(scenario.description.as_ref())]);
        }
    }
    table
}

fn folders(folders: Folders) -> Table {
    let mut table = Table::titled(said!("Folders", "Папки"));
    for (label, path) in [
        (said!("  your models", "  ваши модели"), folders.models()),
        (said!("  your themes", "  ваши темы"), folders.themes()),
        (said!("  config", "  настройки"), folders.config_file()),
        (said!("  workspace", "  рабочая область"), folders.state),
    ] {
        table.add([label, voice().text(&path.to_string_lossy())]);
    }
    table
}
