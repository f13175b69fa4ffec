//! What the dashboard needs from its surroundings. Nothing here knows about models.
//!
//! Keys, signals and jobs' results arrive on one channel (`mailbox`). The loop (`event_loop`) hands them to a
//! [`Screen`], asks it to draw when `pacing` allows, and gives the `painter`'s bytes to the `terminal`.

mod chart;
mod color;
mod config;
mod decoder;
mod environment;
mod event_loop;
mod job;
mod key;
mod mailbox;
mod pacing;
mod painter;
mod paths;
mod pen;
#[cfg_attr(unix, path = "platform_unix.rs")]
#[cfg_attr(not(unix), path = "platform_other.rs")]
mod platform;
mod prompt;
mod repertoire;
mod screen;
mod seen;
mod settings_file;
mod terminal;
mod theme;
mod theme_files;
mod words;
mod workspace;

pub use color::{ColorChoice, Depth, UnknownDepth};
pub use config::{Binding, Config, configured_language};
pub use environment::default_glyphs;
pub use event_loop::{ShellError, has_terminal, run};
pub use job::{JobPanic, Slot};
pub use key::Key;
#[cfg(test)]
pub use mailbox::Inbox;
pub use mailbox::{Sender, channel};
pub use paths::{common_prefix, complete_path, expand_home};
pub use prompt::{Prompt, PromptOutcome, remember};
pub use screen::{Ending, Input, PasteTrouble, Request, Screen};
pub use settings_file::SettingsError;
pub use theme::Theme;
pub use theme_files::{ThemeEntry, list_themes, load_theme};
pub use workspace::{Restored, SaveError, Store};
