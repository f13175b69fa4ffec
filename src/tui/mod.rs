//! The dashboard.
//!
//! A key runs one of the [`actions`], which changes a [`tab`]. After each batch of keys, [`jobs`] starts whatever the
//! visible panels lack, [`figures`] describes the plots from the results at hand, and [`panels`] draws them.
//! The [`shell`] beneath knows the terminal and nothing else.

mod actions;
mod app;
mod dataset;
mod editor;
mod fields;
mod figures;
mod input;
mod jobs;
mod keymap;
mod launch;
mod layout;
mod notice;
mod overlays;
mod panels;
mod results;
mod saved;
mod sheets;
pub mod shell;
mod tab;
mod tasks;
#[cfg(test)]
mod tests;
mod view;
mod work;

pub use dataset::{DataChoice, Origin};
pub use launch::{Launch, LaunchError, open};
