//! A user's table to observations.
