//! Each result's tables and the sentences around them, as the commands, the dashboard and the report all show them.

pub mod chance;

pub mod data;

pub mod equilibria;

pub mod fit;

pub mod run;

pub mod surveys;
