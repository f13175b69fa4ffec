//! The dashboard.
//!
//! `state` holds the tabs and their results. `update` turns a key or a job's message into changed state, and orders the
//! jobs that the visible panels lack. `view` draws the state. The `shell` knows the terminal and nothing about
//! populations. `app` joins the four, and none of them knows it.

mod app;
mod launch;
pub mod shell;
mod state;
#[cfg(test)]
mod tests;
mod update;
mod view;
mod workers;

pub use launch::{Launch, LaunchError, open};
