//! What one column of a table has become, in a word or two.

use crate::data::{Observations, Reason, Series};
use crate::present::{Voice, Worded, say};

#[derive(Clone, Debug, PartialEq)]
pub enum Role {
    Time,
    /// With the state or expression that it stands for, if that is settled.
    Series(Option<String>),
    Experiments,
    Input(String),
    /// Of this series.
    Errors(String),
    LeftOut(Reason),
    /// It has a part that is no single thing: one of several replicates, or the labels or values of a long table.
    Unknown,
}

/// The state or expression that a series stands for, if that is settled.
pub fn stands_for(series: &Series, states: &[String]) -> Option<String> {
    let state = series.state.or((states.len() == 1).then_some(0));
    series.expression.clone().or_else(|| states.get(state?).cloned())
}

pub fn role(read: &Observations, states: &[String], column: &str) -> Role {
    let series = || {
        read.series.iter().find(|series| series.column == column).map(|series| Role::Series(stands_for(series, states)))
    };
    let input =
        || read.inputs.iter().find(|input| input.column == column).map(|input| Role::Input(input.parameter.clone()));
    let errors = || {
        let series = read.series.iter().find(|series| series.sd_column.as_deref() == Some(column))?;
        Some(Role::Errors(stands_for(series, states).unwrap_or_else(|| series.column.clone())))
    };
    let left_out = || read.left_out.iter().find(|left| left.column == column).map(|left| Role::LeftOut(left.reason));
    let time = (read.time_column == column).then_some(Role::Time);
    let experiments = || (read.by.as_deref() == Some(column)).then_some(Role::Experiments);
    time.or_else(series).or_else(input).or_else(experiments).or_else(errors).or_else(left_out).unwrap_or(Role::Unknown)
}

impl Worded for Role {
    fn words(&self, voice: Voice) -> String {
        match self {
            Self::Time => say!(voice, "time", "время"),
            Self::Series(Some(name)) => voice.name(name),
            Self::Series(None) => say!(voice, "a state", "переменная"),
            Self::Experiments => say!(voice, "groups", "опыты"),
            Self::Input(parameter) => format!("{} {}", voice.pick("input", "вход"), voice.name(parameter)),
            Self::Errors(name) => format!("{} {}", voice.pick("errors of", "ошибки"), voice.name(name)),
            Self::LeftOut(_) => say!(voice, "left out", "не учтён"),
            Self::Unknown => say!(voice, "used", "учтён"),
        }
    }
}
