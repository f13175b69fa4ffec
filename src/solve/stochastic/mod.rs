//! Whole individuals, by chance.
