//! What each action does to the state.

mod command_text;
pub mod fitting;
pub mod help;
pub mod look;
pub mod navigate;
mod numbers;
pub mod outputs;
pub mod plots;
pub mod tabs;
pub mod values;
pub mod views;
