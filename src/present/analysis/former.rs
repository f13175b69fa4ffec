//! The English-only calls that the front ends still make. This file goes once they speak in a voice.

use std::fmt;

use crate::analysis::{Across, Equilibria, Fate, Note, Search, Sweep, SweepNote, Total};
use crate::model::System;
use crate::present::{Voice, Worded};

macro_rules! display {
    ($($name:ty),+) => {$(
        impl fmt::Display for $name {
            fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
                out.write_str(&self.words(Voice::ENGLISH))
            }
        }
    )+};
}
display!(Across, Note, Search, SweepNote);

impl Fate {
    pub fn describe(&self, names: &[String]) -> String {
        super::fate(self, names, Voice::ENGLISH)
    }
}

impl Total {
    pub fn describe(&self, names: &[String]) -> String {
        super::total(self, names, Voice::ENGLISH)
    }
}

impl Equilibria {
    pub fn to_json(&self, system: &System) -> serde_json::Value {
        super::equilibria_json(self, system)
    }
}

impl Sweep {
    pub fn to_json(&self, system: &System) -> serde_json::Value {
        super::sweep_json(self, system)
    }
}

pub fn eigenvalues_text(values: &[nalgebra::Complex<f64>], digits: usize) -> String {
    super::eigenvalues(values, digits, Voice::ENGLISH)
}
