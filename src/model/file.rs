//! The TOML form of a model, version 1.

use std::fmt;

use indexmap::IndexMap;
use serde::Deserialize;
use serde::de::value::MapAccessDeserializer;
use serde::de::{self, Deserializer, IntoDeserializer, MapAccess, Visitor};
use toml::Spanned;

use super::error::ModelError;
use super::fault::FileFault;
use crate::text::Choices;

pub const VERSION: u32 = 1;

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ModelFile {
    pub version: Option<u32>,
    pub title: Option<String>,
    pub description: Option<String>,
    /// A preset with this opens at the start, in this place among the tabs.
    pub tab: Option<u32>,
    /// The two names that the dashboard's map starts with.
    pub map: Option<[Spanned<String>; 2]>,
    /// The seed of stochastic runs, unless the user gives another.
    pub seed: Option<u64>,
    pub equations: Spanned<String>,
    #[serde(default)]
    pub parameters: IndexMap<Spanned<String>, Entry>,
    #[serde(default)]
    pub initial: IndexMap<Spanned<String>, Entry>,
    /// Words for named expressions.
    #[serde(default)]
    pub observables: IndexMap<Spanned<String>, ObservableDetails>,
    #[serde(default)]
    pub time: Time,
    pub data: Option<Data>,
    /// For each state, a formula in which `t` is the time since the start.
    #[serde(default)]
    pub exact: IndexMap<Spanned<String>, Spanned<String>>,
    pub pointwise: Option<Pointwise>,
    #[serde(default)]
    pub readouts: Vec<Readout>,
    #[serde(default)]
    pub scenarios: IndexMap<String, Scenario>,
    /// For each language, this file's titles, meanings and units with their translations.
    #[serde(default)]
    pub translations: IndexMap<String, IndexMap<String, String>>,
}

/// What a file says about a parameter or a state.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Details {
    pub value: Option<Value>,
    pub meaning: Option<String>,
    pub unit: Option<String>,
    /// The usual values, for sliders, sweeps and plots. It binds nothing.
    pub range: Option<[f64; 2]>,
    #[serde(default)]
    pub sign: Sign,
    /// Other names of a state's column in data files.
    #[serde(default)]
    pub aliases: Vec<String>,
}

/// What a file says about a named expression.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ObservableDetails {
    pub meaning: Option<String>,
    pub unit: Option<String>,
    /// Other names of its column in data files.
    #[serde(default)]
    pub aliases: Vec<String>,
}

/// The signs that a fit may give an unknown.
#[derive(Clone, Copy, Debug, Default, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "lowercase")]
pub enum Sign {
    /// That of its starting value.
    #[default]
    Keep,
    Any,
}

#[derive(Clone, Debug, Deserialize, PartialEq)]
#[serde(untagged, expecting = "a value must be a number, or a formula in quotes")]
pub enum Value {
    Number(f64),
    Formula(String),
}

/// [`Details`], or just their value.
#[derive(Clone, Debug)]
pub struct Entry(pub Details);

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Time {
    pub from: Option<f64>,
    pub to: Option<f64>,
    pub unit: Option<String>,
}

#[derive(Clone, Debug, Deserialize, PartialEq)]
#[serde(deny_unknown_fields)]
pub struct Data {
    /// The table itself.
    pub csv: String,
    pub title: Option<String>,
    pub credit: Option<String>,
    /// The usual span of a forecast.
    pub forecast: Option<f64>,
}

/// The classroom estimator: the mean over later points of `formula`, with `t` the time since the first.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Pointwise {
    pub parameter: Spanned<String>,
    pub formula: Spanned<String>,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Readout {
    pub label: String,
    pub formula: Spanned<String>,
    /// Constant along every run, so that its drift is the solver's error.
    #[serde(default)]
    pub conserved: bool,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Scenario {
    pub description: Option<String>,
    /// Parameters and start values.
    #[serde(default)]
    pub set: IndexMap<Spanned<String>, Value>,
    #[serde(default)]
    pub time: Time,
    /// A table in place of the model's.
    pub data: Option<Data>,
    #[serde(default)]
    pub without_data: bool,
}

impl ModelFile {
    pub fn parse(source: &str) -> Result<Self, ModelError> {
        #[derive(Deserialize)]
        struct Versioned {
            version: u32,
        }
        let newer = |version: u32| ModelError::new(FileFault::NewerVersion(version));
        match toml::from_str::<Self>(source) {
            Ok(Self { version: Some(version), .. }) if version > VERSION => Err(newer(version)),
            Ok(file) => Ok(file),
            // A newer file's unknown keys are not its real fault.
            Err(error) => match toml::from_str(source) {
                Ok(Versioned { version }) if version > VERSION => Err(newer(version)),
                _ => Err(ModelError::at(source, error.span().unwrap_or(0..0), classify(error.message()))),
            },
        }
    }
}

/// The TOML reader has nothing but its words to tell its faults apart.
fn classify(message: &str) -> FileFault {
    let mut quoted = message.split('`').skip(1).step_by(2);
    match quoted.next() {
        Some(key) if message.starts_with("unknown field") => {
            FileFault::UnknownKey(key.into(), Choices::new(key, quoted))
        }
        Some("equations") if message.starts_with("missing field") => FileFault::NoEquations,
        Some(key) if message.starts_with("missing field") => FileFault::MissingKey(key.into()),
        _ if message.starts_with("unexpected key or value") => FileFault::Unquoted(message.into()),
        _ => FileFault::Toml(message.into()),
    }
}

/// A whole model file that holds `equations` and nothing else.
pub fn source_for(equations: &str) -> String {
    format!("version = {VERSION}\n\nequations = {}\n", block(equations))
}

/// A string that shows its lines as they are, where TOML allows that.
pub fn block(text: &str) -> toml_edit::Value {
    let text = format!("{}\n", text.trim_end());
    let spelled = format!("\"\"\"\n{text}\"\"\"").parse::<toml_edit::Value>().ok();
    spelled.filter(|value| value.as_str() == Some(&text)).unwrap_or_else(|| text.into())
}

impl<'de> Deserialize<'de> for Entry {
    // By hand, since an untagged enum would hide which key of a table is wrong.
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct EntryVisitor;

        fn bare<'de, E: de::Error>(value: impl IntoDeserializer<'de, E>) -> Result<Entry, E> {
            Ok(Entry(Details { value: Some(Value::deserialize(value.into_deserializer())?), ..Details::default() }))
        }

        impl<'de> Visitor<'de> for EntryVisitor {
            type Value = Entry;

            fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
                out.write_str("a number, a formula in quotes, or a table like { value = 1, meaning = \"…\" }")
            }

            fn visit_i64<E: de::Error>(self, value: i64) -> Result<Entry, E> {
                bare(value)
            }

            fn visit_f64<E: de::Error>(self, value: f64) -> Result<Entry, E> {
                bare(value)
            }

            fn visit_str<E: de::Error>(self, value: &str) -> Result<Entry, E> {
                bare(value)
            }

            fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Entry, A::Error> {
                Details::deserialize(MapAccessDeserializer::new(map)).map(Entry)
            }
        }

        deserializer.deserialize_any(EntryVisitor)
    }
}
