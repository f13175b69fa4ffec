//! `popdyn fit`

use super::CommandError;

#[derive(clap::Args)]
pub struct Args {}

pub fn run(_: Args) -> Result<(), CommandError> {
    Err(CommandError::input("this command is not built yet"))
}
