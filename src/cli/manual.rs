//! `popdyn completions` and `popdyn man`

use clap_complete::Shell;
use clap_mangen::Man;

use super::error::CommandError;
use super::language::{said, voice};
use super::output::print;
use crate::present::Worded;
use crate::text::Choices;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  popdyn completions bash > ~/.local/share/bash-completion/completions/popdyn")]
pub struct CompletionArgs {
    /// The shell that will read the script
    shell: Shell,
}

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  popdyn man | man -l -\n  popdyn man fit | man -l -")]
pub struct ManArgs {
    /// The command to describe [default: popdyn itself]
    command: Option<String>,
}

pub fn completions(args: CompletionArgs, mut root: clap::Command) -> Result<(), CommandError> {
    // The generator panics on a failed write, so it gets memory and not the pipe.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut root, "popdyn", &mut script);
    Ok(print(&String::from_utf8_lossy(&script))?)
}

pub fn man(args: ManArgs, root: clap::Command) -> Result<(), CommandError> {
    let mut root = root.disable_help_subcommand(true);
    root.build();
    let chosen = match &args.command {
        None => &root,
        Some(name) => root.find_subcommand(name).ok_or_else(|| {
            let mend = Choices::new(name, root.get_subcommands().map(clap::Command::get_name)).words(voice());
            CommandError::Input(said!("there is no command `{name}`; {mend}", "команды `{name}` нет; {mend}"))
        })?,
    };
    let mut page = Vec::new();
    Man::new(chosen.clone()).render(&mut page)?;
    Ok(print(&String::from_utf8_lossy(&page))?)
}
