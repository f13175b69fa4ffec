//! `popdyn compare`

use super::CommandError;
use super::data_args::{Spinner, having, say_what_was_read};
use super::fit::{Flags, optional};
use super::model_args::catalog;
use super::output::{columns, print, print_json, warn};
use crate::data::Selection;
use crate::fit::{self, Comparison, Ranked};
use crate::model::{Model, Setup};
use crate::solve::NEVER;
use crate::text::significant;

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
    let (table, selection) = (args.flags.data.table(&args.path)?, args.flags.data.selection(&args.flags.rows));
    let observe = |model: &Model| table.observe(&fit::state_names(model), &own_selection(&selection, model, &setups));
    let spinner = Spinner::new();
    let comparison =
        fit::compare(&setups, &observe, &options, &NEVER, &mut |name| spinner.say(&format!("fitting {name}")));
    drop(spinner);
    let Some(best) = comparison.ranked.first() else {
        let mut reasons: Vec<&(String, String)> = comparison.skipped.iter().collect();
        reasons.dedup_by(|a, b| a.1 == b.1);
        let line = |(name, reason): &&(String, String)| {
            if reasons.len() > 1 { format!("{name}: {reason}") } else { reason.clone() }
        };
        return Err(CommandError::input(reasons.iter().map(line).collect::<Vec<_>>().join("\n")));
    };
    say_what_was_read(&best.fit.observations);
    for Ranked { fit, .. } in &comparison.ranked {
        let unfinished = (!fit.converged).then(|| format!("the fit {}", fit.stop));
        let remarks = fit.warnings.iter().map(ToString::to_string).chain(unfinished);
        remarks.for_each(|remark| warn(format!("{}: {remark}", fit.setup.model.name)));
    }
    comparison.skipped.iter().for_each(|(name, reason)| warn(format!("{name} is left out: {reason}")));
    Ok(if args.flags.json { print_json(&comparison.to_json()) } else { print(&describe(&comparison)) }?)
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
        for assignment in &self.set {
            let fault = |message: String| CommandError::input(format!("--set {assignment}: {message}"));
            let (name, value) = assignment.split_once('=').ok_or_else(|| fault("write it as NAME=VALUE".into()))?;
            for (setup, symbol) in having(&mut setups, name).map_err(fault)? {
                setup.assign(symbol, value).map_err(|error| fault(error.message))?;
            }
        }
        setups.iter().flat_map(Setup::hints).for_each(warn);
        Ok(setups)
    }
}

/// `selection` without the `--map` of other models' states. A lone state takes such a column, whatever its name.
fn own_selection(selection: &Selection, model: &Model, setups: &[Setup]) -> Selection {
    let has = |model: &Model, name: &String| model.system.states.contains(name);
    let mut own = selection.clone();
    match (&mut own.map[..], &model.system.states[..]) {
        ([(name, _)], [state]) if setups.iter().any(|setup| has(&setup.model, name)) => name.clone_from(state),
        _ => own.map.retain(|(name, _)| has(model, name) || !setups.iter().any(|setup| has(&setup.model, name))),
    }
    own
}

fn describe(comparison: &Comparison) -> String {
    let is_tested = comparison.ranked.iter().any(|ranked| ranked.fit.back_test.is_some());
    let mut rows =
        vec![["Model", "Unknowns", "Sum of squares", "R²", "AICc", "ΔAICc", "Weight"].map(str::to_owned).to_vec()];
    rows[0].extend(is_tested.then(|| "Back-test error".into()));
    for Ranked { fit, delta_aicc, weight } in &comparison.ranked {
        let mut cells = vec![fit.setup.model.name.clone(), fit.unknowns.to_string()];
        cells.extend([significant(fit.sse, 7), optional(fit.r_squared, 4)]);
        cells.extend(match fit.aicc {
            Some(aicc) => [format!("{aicc:.2}"), format!("{delta_aicc:.2}"), format!("{weight:.3}")],
            None => ["too few data", "–", "–"].map(str::to_owned),
        });
        cells.extend(is_tested.then(|| optional(fit.back_test.as_ref().map(|test| test.rmse), 4)));
        rows.push(cells);
    }
    columns(&rows)
}
