//! The fields of each view. A field says what it shows and how it changes, so one set of keys serves them all.

mod columns;
mod data;
mod field;
mod fit;
mod list;
mod model;
mod stride;
mod varied;

pub use field::{Aside, Control, Field};
pub use fit::toggle_held;
pub use list::{fields, pick, picked, picked_index, picked_symbol};
pub use stride::Pace;
