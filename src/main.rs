//! popdyn: a population-dynamics lab in the terminal.

mod data;
mod figure;
mod files;
mod text;
mod tui;

fn main() {}
