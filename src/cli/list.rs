//! `popdyn list`

use super::CommandError;
use super::model_args::catalog;
use super::output::{columns, print};
use crate::files::Folders;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  popdyn list")]
pub struct Args {}

pub fn run(_: Args) -> Result<(), CommandError> {
    let row = |name: String, words: Option<&str>| vec![name, words.unwrap_or_default().to_owned()];
    let mut models = Vec::new();
    for listing in catalog().list() {
        let name = format!("  {}", listing.name);
        match &listing.model {
            Ok(model) => {
                models.push(row(name, model.file.description.as_deref().or(model.file.title.as_deref())));
                let scenarios = model.file.scenarios.iter();
                models
                    .extend(scenarios.map(|(name, found)| row(format!("    · {name}"), found.description.as_deref())));
            }
            Err(error) => models.push(row(name, Some(&format!("Cannot be read: {}", error.message)))),
        }
    }
    let mut text = format!("Models, and · their scenarios\n{}", columns(&models));
    if let Some(folders) = Folders::locate() {
        let places = [
            ("  your models", folders.models()),
            ("  your themes", folders.themes()),
            ("  config", folders.config_file()),
            ("  workspace", folders.state),
        ];
        let rows = places.map(|(label, path)| vec![label.into(), path.display().to_string()]);
        text += &format!("\nFolders\n{}", columns(&rows));
    }
    Ok(print(&text)?)
}
