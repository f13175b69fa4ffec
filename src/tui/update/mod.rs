//! Input and jobs' messages to changed state.
//!
//! A key goes (`input`) to an overlay, to the editor, or to one of the `actions` in the `table`. After each batch of
//! them, `tasks` orders the jobs that the visible panels lack, and `refresh` describes the plots from the results.

mod actions;
mod command_line;
mod completion;
mod editor;
mod entry;
mod input;
mod overlays;
mod perform;
mod refresh;
mod table;
mod tasks;

pub use input::input;
pub use refresh::{compose_plots, receive, resize, schedule};
pub use table::all_actions;
