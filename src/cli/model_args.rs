//! The flags that choose a model and give it values.

use super::CommandError;
use super::output::{note, warn};
use crate::files::Folders;
use crate::model::{Catalog, Model, Setup, Symbol};
use crate::text::exact;

#[derive(Clone, Default, clap::Args)]
pub struct ModelArgs {
    /// A preset's name, or a .toml, .ode or .mo file
    #[arg(value_name = "MODEL")]
    pub model: Option<String>,
    /// The model's statements, in place of MODEL: "N' = r*N; r = 0.5"
    #[arg(short = 'e', long, value_name = "STATEMENTS", allow_hyphen_values = true)]
    pub equations: Option<String>,
    /// Start from one of the model's scenarios
    #[arg(long, value_name = "NAME")]
    pub scenario: Option<String>,
    /// Give a parameter or a start value a number or formula; may be repeated
    #[arg(long, value_name = "NAME=VALUE")]
    pub set: Vec<String>,
}

pub fn catalog() -> Catalog {
    Catalog { folder: Folders::locate().map(|folders| folders.models()) }
}

impl ModelArgs {
    pub fn is_typed(&self) -> bool {
        self.equations.is_some()
    }

    /// The model's file, where it has one.
    pub fn file(&self) -> Option<std::path::PathBuf> {
        catalog().open(self.model.as_ref()?).ok()?.1
    }

    /// For commands of the form `MODEL [DATA]`: with `-e`, a lone name is the data.
    pub fn take_data(&mut self, data: Option<String>) -> Option<String> {
        data.or_else(|| self.model.take_if(|_| self.equations.is_some()))
    }

    /// The model with its values. Likely slips in it are warned of.
    pub fn setup(&self) -> Result<Setup, CommandError> {
        let model = match (&self.model, &self.equations) {
            (Some(name), None) => catalog().open(name)?.0,
            (None, Some(equations)) => Model::from_equations("equations", equations)?,
            (Some(name), Some(_)) => return Err(CommandError::input(format!("give `{name}` or -e, not both"))),
            (None, None) => {
                return Err(CommandError::input(
                    "name a preset (see `popdyn list`) or a file, or type a model after -e",
                ));
            }
        };
        let mut setup = Setup::new(&model, self.scenario.as_deref())?;
        for assignment in &self.set {
            let fault = |message: &str| CommandError::input(format!("--set {assignment}: {message}"));
            let (name, value) = assignment.split_once('=').ok_or_else(|| fault("write it as NAME=VALUE"))?;
            let symbol = model.system.symbol(name).map_err(|error| fault(&error.message))?;
            setup.assign(symbol, value).map_err(|error| fault(&error.message))?;
        }
        setup.check()?;
        setup.hints().into_iter().for_each(warn);
        Ok(setup)
    }
}

/// Says which of the values that `matter` are 1 because nobody gave them.
pub fn note_assumed(setup: &Setup, matter: impl Fn(Symbol) -> bool) {
    if let Some(assumption) = setup.assumption(matter) {
        note(format!("{assumption}; give others with --set NAME=VALUE"));
    }
}

#[derive(Clone, Copy, Default, clap::Args)]
pub struct SpanArgs {
    /// The time at which the start values hold [default: the model's, or 0]
    #[arg(long, value_name = "T", value_parser = number, allow_hyphen_values = true)]
    pub from: Option<f64>,
    /// The last time [default: the model's, or 20 after the first]
    #[arg(long, value_name = "T", value_parser = number, allow_hyphen_values = true)]
    pub to: Option<f64>,
}

impl SpanArgs {
    pub fn apply(self, setup: &mut Setup) -> Result<(), CommandError> {
        let from = self.from.unwrap_or(setup.from);
        // A start outside the model's own span takes that span's length along.
        let within = from < setup.to && (setup.from <= from || setup.from == 0.0);
        let to = self.to.unwrap_or(if within { setup.to } else { from + (setup.to - setup.from) });
        if !(from < to && (to - from).is_finite()) {
            let (from, to) = (exact(from), exact(to));
            return Err(CommandError::input(format!(
                "the run starts at {from}; give a --to later than that, or a --from before {to}"
            )));
        }
        (setup.from, setup.to) = (from, to);
        Ok(())
    }
}

/// A finite number, with a decimal point or comma.
pub fn number(text: &str) -> Result<f64, String> {
    crate::text::comma_doubt(text.trim()).map_or(Ok(()), Err)?;
    let parsed = text.trim().replace(',', ".").replace('−', "-").parse::<f64>();
    parsed.ok().filter(|value| value.is_finite()).ok_or_else(|| "write a number, such as 2.5 or 1e6".into())
}
