//! What the dashboard knows: tabs, focus, prompts and the results at hand. It draws nothing and starts no thread.

mod action;
mod dashboard;
mod display;
pub mod fields;
mod history;
mod jobs;
mod keymap;
mod overlay;
mod reason;
mod results;
mod saved;
mod tab;
mod workspace;

pub use action::{Action, Argument, Footer, Offer, Phrase, Scope};
pub use dashboard::{ClosedTab, Composed, Dashboard, Look, Reading};
pub use display::{Panel, PhaseMode, Plot, Sheet, View, Viewport};
pub use history::{Cause, next_serial};
pub use jobs::{Jobs, Message, Order, Reporter, Task};
pub use keymap::{Keymap, key_names};
pub use overlay::{Choice, CommandLine, Completion, Item, Overlay, Picker};
pub(super) use reason::refuse;
pub use reason::{Outcome, Reason};
pub use results::{Answer, FitStep, Job, Loaded, Runs, answered, found, waiting};
pub use saved::{Chosen, SavedTab};
pub use tab::{DataCursor, Editor, FitOrigin, Tab};
pub use workspace::{VERSION, Workspace, merge};
