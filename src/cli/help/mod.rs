//! clap's help and errors in Russian.
//!
//! The flags are described once, in English. `ru.toml` has the Russian for each English text, and a test holds the two
//! together.

mod errors;

use std::collections::HashMap;
use std::process::ExitCode;
use std::sync::LazyLock;

use clap::builder::StyledStr;
use clap::{Arg, Command};

use super::error::CommandError;
use super::language::voice;
use super::output::fail;
use crate::locale::Language;
use errors::russian_error;

const TEMPLATE: &str = "{about-with-newline}\nВызов: {usage}\n\n{all-args}{after-help}";
/// What clap itself would add to the help of a flag.
const VALUES: &str = "значения";
const DEFAULT: &str = "по умолчанию";

static RUSSIAN: LazyLock<HashMap<String, String>> =
    LazyLock::new(|| toml::from_str(include_str!("ru.toml")).expect("the translations are tested"));

fn translation(english: &str) -> Option<&'static str> {
    RUSSIAN.get(english).map(String::as_str)
}

/// Line by line, so that commands among the examples stay as they are.
fn translated(text: &StyledStr) -> String {
    text.to_string().lines().map(|line| translation(line).unwrap_or(line)).collect::<Vec<_>>().join("\n")
}

/// Prints the help, the version or the fault that stopped `root` from parsing the arguments.
pub fn answer(stop: &clap::Error, root: Command) -> ExitCode {
    if voice().language == Language::En {
        stop.exit();
    }
    let again = in_russian(root).try_get_matches().err();
    let stop = again.as_ref().unwrap_or(stop);
    if stop.use_stderr() { fail(CommandError::Input(russian_error(stop))) } else { stop.exit() }
}

pub fn in_own_language(root: Command) -> Command {
    if voice().language == Language::En { root } else { in_russian(root) }
}

/// `root` with every text that has a translation in Russian.
fn in_russian(root: Command) -> Command {
    // Only now do `--help` and `help` exist. The headings that clap would make up come first, for the usage lines.
    let mut root = with_headings(root);
    root.build();
    with_texts(root)
}

fn with_headings(command: Command) -> Command {
    let renamed = |arg: Arg| {
        let names = arg.get_value_names().map(<[_]>::to_vec);
        let own = names.as_ref().map_or(arg.get_id().as_str().to_uppercase(), |names| names.join(" "));
        match translation(&own).filter(|_| arg.get_action().takes_values()) {
            Some(name) => arg.value_name(name),
            None => arg,
        }
    };
    command.subcommand_value_name("КОМАНДА").mut_args(renamed).mut_subcommands(with_headings)
}

fn with_texts(mut command: Command) -> Command {
    let usage = command.render_usage().to_string().replace("Usage: ", "").replace("[OPTIONS]", "[ФЛАГИ]");
    let [about, long_about, after] = [command.get_about(), command.get_long_about(), command.get_after_help()]
        .map(|text| text.map(|text| StyledStr::from(translated(text))));
    let command = command.help_template(TEMPLATE).override_usage(usage).subcommand_help_heading("Команды");
    let command = about.into_iter().fold(command, Command::about);
    let command = long_about.into_iter().fold(command, Command::long_about);
    after.into_iter().fold(command, Command::after_help).mut_args(with_help).mut_subcommands(with_texts)
}

fn with_help(arg: Arg) -> Arg {
    let heading = arg.get_help_heading().unwrap_or(if arg.is_positional() { "Arguments" } else { "Options" });
    let heading = translation(heading);
    let takes_values = arg.get_action().takes_values();
    let mut values = arg.get_possible_values();
    values.retain(|value| !value.is_hide_set() && takes_values && !arg.is_hide_possible_values_set());
    let mut short = arg.get_help().map(translated).unwrap_or_default();
    let mut long = arg.get_long_help().map_or(short.clone(), translated);
    if let Some(default) = arg.get_default_values().first().filter(|_| takes_values) {
        let note = format!(" [{DEFAULT}: {}]", default.to_string_lossy());
        short += &note;
        long += &note;
    }
    if !values.is_empty() {
        let names: Vec<&str> = values.iter().map(|value| value.get_name()).collect();
        short += &format!(" [{VALUES}: {}]", names.join(", "));
        long.push('\n');
    }
    for value in &values {
        let meaning = value.get_help().map(|help| format!(": {}", translated(help))).unwrap_or_default();
        long += &format!("\n- {}{meaning}", value.get_name());
    }
    let arg = heading.into_iter().fold(arg, Arg::help_heading).help(short).long_help(long);
    if takes_values { arg.hide_possible_values(true).hide_default_value(true) } else { arg }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use clap::CommandFactory;

    use super::*;
    use crate::cli::Cli;

    fn texts(command: &Command, found: &mut BTreeSet<String>) {
        let mut all =
            vec![command.get_about().cloned(), command.get_long_about().cloned(), command.get_after_help().cloned()];
        for arg in command.get_arguments() {
            all.extend([arg.get_help().cloned(), arg.get_long_help().cloned()]);
            all.extend(arg.get_possible_values().iter().map(|value| value.get_help().cloned()));
            found.extend(arg.get_help_heading().map(String::from));
        }
        let is_prose = |line: &&str| !line.is_empty() && !line.starts_with(' ');
        for text in all.into_iter().flatten() {
            found.extend(text.to_string().lines().filter(is_prose).map(String::from));
        }
        command.get_subcommands().for_each(|command| texts(command, found));
    }

    #[test]
    fn every_text_of_the_help_has_its_russian() {
        let mut root = Cli::command();
        root.build();
        let mut english = BTreeSet::new();
        texts(&root, &mut english);
        let missing: Vec<String> =
            english.iter().filter(|text| translation(text).is_none()).map(|text| format!("{text:?} = \"\"")).collect();
        assert!(missing.is_empty(), "add these to src/cli/help/ru.toml:\n{}", missing.join("\n"));
    }

    #[test]
    fn no_page_keeps_the_words_of_clap() {
        let names: Vec<String> = Cli::command().get_subcommands().map(|command| command.get_name().into()).collect();
        for name in names.iter().map(|name| vec![name.as_str()]).chain([Vec::new()]) {
            for flag in ["-h", "--help"] {
                let words = [&["popdyn"], &name[..], &[flag]].concat();
                let page = in_russian(Cli::command()).try_get_matches_from(&words).unwrap_err().to_string();
                let english = ["Usage", "Options", "OPTIONS", "Arguments", "Commands", "default", "values", "Print"];
                assert!(page.contains("Вызов: popdyn") && !english.iter().any(|word| page.contains(word)), "{page}");
            }
        }
    }

    #[test]
    fn faults_in_the_flags_are_named_in_russian_with_their_mend() {
        let cases = [
            ("fit logistic --los log", "лишний или неизвестный аргумент `--los`; может быть, `--loss`?"),
            ("fit logistic --loss logg", "значение `logg` не подходит для `--loss <ФУНКЦИЯ>`; может быть, `log`?"),
            ("fit logistic --loss", "для `--loss <ФУНКЦИЯ>` нужно значение; варианты: squares"),
            ("report logistic", "не хватает аргументов: `--output <ПАПКА>`"),
            ("fit logistic --threads 0", "для `--threads <N>`: нужно целое число от 1 до 1024"),
            ("fit logistic --threads два", "для `--threads <N>`: нужно целое число"),
            ("fit logistic --json --json", "`--json` можно указать только один раз"),
        ];
        for (words, expected) in cases {
            let words = ["popdyn"].into_iter().chain(words.split(' '));
            let message = russian_error(&in_russian(Cli::command()).try_get_matches_from(words).unwrap_err());
            assert!(message.contains(expected), "{message}");
        }
    }
}
