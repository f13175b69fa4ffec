//! The flags that choose a model and give it values.

use std::path::PathBuf;

use super::error::{CommandError, refuse};
use super::language::{said, voice};
use super::output::{note, warn};
use super::values::number;
use crate::files::Folders;
use crate::model::{Catalog, Model, ModelError, Setup, Symbol};
use crate::present::{self, Worded};
use crate::study::{Study, Varied};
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
    pub fn file(&self) -> Option<PathBuf> {
        catalog().open(self.model.as_ref()?).ok()?.1
    }

    /// For commands of the form `MODEL [DATA]`: with `-e`, a lone name is the data.
    pub fn take_data(&mut self, data: Option<String>) -> Option<String> {
        data.or_else(|| self.model.take_if(|_| self.equations.is_some()))
    }

    /// A study of the model with its values. Likely slips in it are warned of.
    pub fn study(&self) -> Result<Study, CommandError> {
        let model = match (&self.model, &self.equations) {
            (Some(name), None) => catalog().open(name)?.0,
            (None, Some(equations)) => Model::from_equations("equations", equations)?,
            (Some(name), Some(_)) => {
                return refuse!("give `{name}` or -e, not both", "укажите либо `{name}`, либо -e");
            }
            (None, None) => {
                return refuse!(
                    "name a preset (see `popdyn list`) or a file, or type a model after -e",
                    "укажите готовую модель (см. `popdyn list`) или файл либо введите модель после -e"
                );
            }
        };
        let mut setup = Setup::new(&model, self.scenario.as_deref())?;
        assign_all(std::slice::from_mut(&mut setup), &self.set)?;
        setup.check()?;
        warn_of_slips(&setup);
        Ok(Study::new(setup))
    }
}

/// Turns a fault of the model into one in the value of a flag.
pub fn in_flag<'a>(flag: &'a str, value: &'a str) -> impl Fn(ModelError) -> CommandError + Copy + 'a {
    move |error| CommandError::in_flag(flag, value, &present::model::message(&error, voice()))
}

/// Carries out each `--set` in those of `setups` that have its name.
pub fn assign_all(setups: &mut [Setup], assignments: &[String]) -> Result<(), CommandError> {
    for assignment in assignments {
        let Some((name, value)) = assignment.split_once('=') else {
            let mend = said!("write it as NAME=VALUE", "запишите в виде ИМЯ=ЗНАЧЕНИЕ");
            return Err(CommandError::in_flag("--set", assignment, &mend));
        };
        let fault = in_flag("--set", assignment);
        for (setup, symbol) in having(setups, name).map_err(fault)? {
            setup.assign(symbol, value).map_err(fault)?;
        }
    }
    Ok(())
}

/// The setups that know `name`, or else why the last does not.
pub fn having<'a>(setups: &'a mut [Setup], name: &str) -> Result<Vec<(&'a mut Setup, Symbol)>, ModelError> {
    let mut found = Vec::new();
    let mut fault = None;
    for setup in setups {
        match setup.system().symbol(name) {
            Ok(symbol) => found.push((setup, symbol)),
            Err(error) => fault = Some(error),
        }
    }
    fault.filter(|_| found.is_empty()).map_or(Ok(found), Err)
}

/// Has `study` swept along a parameter, and gives its index.
pub fn sweep_along(study: &mut Study, varied: &Varied) -> Result<usize, CommandError> {
    study.setup.system().symbol(&varied.name).map_err(in_flag("--vary", &varied.name))?;
    study.sweep = Some(varied.clone());
    study.swept().map_err(|error| CommandError::in_flag("--vary", &varied.name, &error.words(voice())))
}

/// Has `study` mapped over two values, and gives them.
pub fn map_over(study: &mut Study, both: [&Varied; 2]) -> Result<[Symbol; 2], CommandError> {
    for Varied { name, .. } in both {
        study.setup.system().symbol(name).map_err(in_flag("--vary", name))?;
    }
    study.map = Some(both.map(Varied::clone));
    Ok(study.mapped()?)
}

pub fn warn_of_slips(setup: &Setup) {
    present::model::hints(setup, voice()).into_iter().for_each(warn);
}

/// Says which of the values that `matter` are 1 because nobody gave them.
pub fn note_assumed(setup: &Setup, matter: impl Fn(Symbol) -> bool) {
    if let Some(assumption) = present::model::assumption(setup, matter, voice()) {
        note(said!(
            "{assumption}; give others with --set NAME=VALUE",
            "{assumption}; другие задаёт --set ИМЯ=ЗНАЧЕНИЕ"
        ));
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
            let [from, to] = [from, to].map(exact);
            return refuse!(
                "the run starts at {from}; give a --to later than that, or a --from before {to}",
                "расчёт начинается с {from}; задайте --to позже этого или --from раньше {to}"
            );
        }
        setup.from = from;
        setup.to = to;
        Ok(())
    }
}
