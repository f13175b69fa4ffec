//! Results to sentences, tables and figures, in English and Russian.
//!
//! Each result is worded here once, in a [`Voice`] that knows the reader's language and the medium. The commands, the
//! dashboard and the report only lay out what they get.

pub mod analysis;

pub mod data;

mod files;

pub mod fit;

pub mod markup;

pub mod model;

pub mod plots;

mod runs;

mod voice;

pub use voice::{BLANK, Medium, Voice, Worded};
pub(crate) use voice::{say, standard_error};
