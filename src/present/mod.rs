//! Results to sentences, tables and figures, in English and Russian.
//!
//! Each result is worded here once, in a [`Voice`] that knows the reader's language and the medium. The commands, the
//! dashboard and the report only lay out what they get.

pub mod analysis;
pub mod csv;
pub mod data;
mod files;
pub mod fit;
pub mod formulas;
pub mod markup;
pub mod model;
mod pictures;
pub mod plots;
mod runs;
pub mod search;
mod study;
mod table;
pub mod tables;
mod voice;

pub use markup::BLANK;
pub use pictures::{Guide, Look, Picture, PictureError, Pictures};
pub use table::{Digits, Mark, Row, Sentence, Table, Tone};
pub use voice::{Medium, Voice, Worded};
pub(crate) use voice::{say, standard_error};
