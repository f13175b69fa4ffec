//! The flags that choose a table and its rows.
