//! State to a buffer, one file a kind of panel. Nothing here changes the state.
//!
//! `layout` says which panels a view has and where. `figures` and `pages` pick each panel's content from the results, as
//! `present` gives it. The functions that end in `_at` tell what lies at a place, for the mouse.

mod bars;
mod editor;
mod fields;
pub mod figures;
mod fit_figures;
mod formulas;
mod frame;
pub mod layout;
pub mod pages;
mod plot;
mod popups;
mod screen;
mod sheet;
mod typeset;

pub use bars::tab_at;
pub use fields::field_at;
pub use plot::point_at;
pub use screen::draw;
pub use sheet::last_row;
