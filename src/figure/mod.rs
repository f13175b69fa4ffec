//! Figures, described once for the screen and for files.
