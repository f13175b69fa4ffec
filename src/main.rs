//! popdyn: a population-dynamics lab in the terminal.

mod analysis;
mod cli;
mod data;
mod figure;
mod files;
mod fit;
mod locale;
mod model;
mod present;
mod report;
mod solve;
mod study;
mod symbolic;
mod text;
mod tui;

fn main() -> std::process::ExitCode {
    cli::run()
}
