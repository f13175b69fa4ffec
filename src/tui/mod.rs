//! The dashboard.

mod shell;
