//! `popdyn compare`

use super::data_args::say_what_was_read;
use super::error::CommandError;
use super::fit::Flags;
use super::language::{said, voice};
use super::model_args::{assign_all, catalog, warn_of_slips};
use super::output::{columns, print, print_json, warn};
use super::progress::ProgressLine;
use crate::fit::{Comparison, Ranked};
use crate::model::{Model, Setup};
use crate::present::tables::fit::ranking;
use crate::present::{Digits, Worded};
use crate::solve::NEVER;
use crate::study::{Shortfall, compare_on_table};

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  popdyn compare census.csv malthus logistic gompertz\n  \
                        popdyn compare census.csv logistic -e \"P' = a*P^b\" --hold-out 3")]
pub struct Args {
    /// A table or workbook, or - for standard input
    #[arg(value_name = "DATA")]
    path: String,
    /// Presets' names, or .toml, .ode or .mo files
    #[arg(value_name = "MODEL", required_unless_present = "equations")]
    models: Vec<String>,
    /// A further model's statements; may be repeated
    #[arg(short = 'e', long, value_name = "STATEMENTS", allow_hyphen_values = true)]
    equations: Vec<String>,
    /// Start from this scenario, in the models that have it
    #[arg(long, value_name = "NAME")]
    scenario: Option<String>,
    /// Give a value, in the models that have the name; so do --fix, --bound and --map
    #[arg(long, value_name = "NAME=VALUE")]
    set: Vec<String>,
    #[command(flatten)]
    flags: Flags,
}

pub fn run(args: Args) -> Result<(), CommandError> {
    let mut setups = args.setups()?;
    let options = args.flags.fit.options(&mut setups)?;
    let choice = args.flags.data.choice(&args.path, &args.flags.rows);
    let table = choice.table()?;
    let spinner = ProgressLine::spinner("");
    let mut announce = |name: &str| spinner.say(&said!("fitting {name}", "подбор: {name}"));
    let comparison = compare_on_table(&setups, &table, &choice.selection, &options, &NEVER, &mut announce);
    drop(spinner);
    let best = comparison.ranked.first().ok_or_else(|| nothing_ranked(&comparison))?;
    say_what_was_read(&best.fit.observations);
    warn_of_each(&comparison);
    if args.flags.json {
        return Ok(print_json(&comparison.to_json())?);
    }
    Ok(print(&columns(&ranking(&comparison, voice(), Digits::Usual)))?)
}

/// Each model's reason, or the one reason that they share.
fn nothing_ranked(comparison: &Comparison) -> CommandError {
    let mut reasons: Vec<_> = comparison.skipped.iter().map(|(name, reason)| (name, reason.words(voice()))).collect();
    reasons.dedup_by(|(_, reason), (_, before)| reason == before);
    let lines: Vec<String> = match &reasons[..] {
        [(_, only)] => vec![only.clone()],
        _ => reasons.iter().map(|(name, reason)| format!("{name}: {reason}")).collect(),
    };
    CommandError::Input(lines.join("\n"))
}

fn warn_of_each(comparison: &Comparison) {
    let voice = voice();
    for Ranked { fit, .. } in &comparison.ranked {
        let unfinished = (!fit.converged).then(|| Shortfall::Fit(fit.stop).words(voice));
        let remarks = fit.warnings.iter().map(|warning| warning.words(voice)).chain(unfinished);
        remarks.for_each(|remark| warn(format!("{}: {remark}", fit.setup.model.name)));
    }
    for (name, reason) in &comparison.skipped {
        let reason = reason.words(voice);
        warn(said!("{name} is left out: {reason}", "{name} не участвует: {reason}"));
    }
}

impl Args {
    fn setups(&self) -> Result<Vec<Setup>, CommandError> {
        let mut models = Vec::new();
        for name in &self.models {
            models.push(catalog().open(name)?.0);
        }
        for (index, equations) in self.equations.iter().enumerate() {
            let name = if self.equations.len() == 1 { "equations".into() } else { format!("equations-{}", index + 1) };
            models.push(Model::from_equations(&name, equations)?);
        }
        let has_scenario =
            |model: &Model| self.scenario.as_ref().is_some_and(|name| model.file.scenarios.contains_key(name));
        let is_known = models.iter().any(|model| has_scenario(model));
        let setup = |model| Setup::new(model, self.scenario.as_deref().filter(|_| !is_known || has_scenario(model)));
        let mut setups: Vec<Setup> = models.iter().map(setup).collect::<Result<_, _>>()?;
        assign_all(&mut setups, &self.set)?;
        setups.iter().for_each(warn_of_slips);
        Ok(setups)
    }
}
