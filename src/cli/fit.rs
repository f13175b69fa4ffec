//! `popdyn fit`

use super::CommandError;
use super::data_args::{DataArgs, FitArgs, RowArgs, run_fit};
use super::model_args::ModelArgs;
use super::output::{columns, print, print_json};
use crate::fit::{BackTest, Estimate, Estimator, Fit, Loss, Prediction, Stop};
use crate::text::{printable, significant};

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  popdyn fit lotka-volterra --forecast 10\n  \
                        popdyn fit logistic census.csv --where country=Chile --fix k=25e6 --hold-out 3\n  \
                        popdyn fit -e \"N' = r*N*ln(K/N)\" tumour.csv --loss log --json")]
pub struct Args {
    #[command(flatten)]
    model: ModelArgs,
    /// A table or workbook, or - for standard input [default: the model's own data]
    #[arg(value_name = "DATA")]
    path: Option<String>,
    #[command(flatten)]
    flags: Flags,
}

/// What `fit` and `compare` have in common.
#[derive(clap::Args)]
pub struct Flags {
    /// Print JSON, with full precision
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub data: DataArgs,
    #[command(flatten)]
    pub rows: RowArgs,
    #[command(flatten)]
    pub fit: FitArgs,
}

pub fn run(mut args: Args) -> Result<(), CommandError> {
    let path = args.model.take_data(args.path);
    let mut setup = args.model.setup()?;
    let options = args.flags.fit.options(std::slice::from_mut(&mut setup))?;
    let observations = args.flags.data.load(&setup, path.as_deref(), &args.flags.rows)?.ok_or_else(|| {
        CommandError::input("this model comes with no data; name a table after it, or - for standard input")
    })?;
    let fit = run_fit(&setup, &observations, &options)?;
    if args.flags.json { print_json(&fit.to_json()) } else { print(&describe(&fit)) }?;
    if fit.converged { Ok(()) } else { Err(CommandError::unfinished(format!("the fit {}", fit.stop))) }
}

fn describe(fit: &Fit) -> String {
    let sections =
        [heading, estimates, quality, correlations, pointwise, forecast, back_test].map(|section| section(fit));
    sections.into_iter().filter(|section| !section.is_empty()).collect::<Vec<_>>().join("\n")
}

fn row<const N: usize>(cells: [&str; N]) -> Vec<String> {
    cells.map(str::to_owned).into()
}

pub fn optional(value: Option<f64>, digits: usize) -> String {
    value.map_or_else(|| "–".into(), |value| significant(value, digits))
}

fn time(value: f64) -> String {
    significant(value, 8)
}

fn range(low: Option<f64>, high: Option<f64>, digits: usize) -> String {
    match (low.map(|low| significant(low, digits)), high.map(|high| significant(high, digits))) {
        (Some(low), Some(high)) => format!("{low} to {high}"),
        (Some(low), None) => format!("above {low}"),
        (None, Some(high)) => format!("below {high}"),
        (None, None) => "–".into(),
    }
}

fn band(prediction: &Prediction) -> String {
    let known = |end: f64| end.is_finite().then_some(end);
    range(known(prediction.low), known(prediction.high), 5)
}

fn heading(fit: &Fit) -> String {
    let data = &fit.observations;
    let unit = data.time_unit.as_ref().map(|unit| format!(" {unit}")).unwrap_or_default();
    let origin = data.time_origin.as_ref().map(|origin| format!(" since {origin}")).unwrap_or_default();
    let (title, from, to) = (fit.setup.model.title(), time(fit.setup.from), time(fit.last_time));
    let line = format!("{title} fitted to {}: {} observations, t = {from} to {to}{unit}{origin}", data.source, fit.n);
    let mut rows = vec![row(["State", "Column", "Points", "R²"])];
    for (state, name) in fit.setup.system().states.iter().enumerate() {
        rows.push(match fit.series.iter().find(|series| series.state == state) {
            Some(series) => {
                row([name, &series.column, &series.residuals.len().to_string(), &optional(series.r_squared, 4)])
            }
            None => row([name, "(not observed)"]),
        });
    }
    format!("{}\n\n{}", printable(&line), columns(&rows))
}

fn estimates(fit: &Fit) -> String {
    let mut rows = vec![row(["", "Value", "Std. error", "95% interval"])];
    rows[0].extend((!fit.profiles.is_empty()).then(|| "Profile interval".into()));
    let starts = fit.initial.iter().map(|estimate| (format!("{}(0)", estimate.name), estimate));
    for (name, estimate) in fit.parameters.iter().map(|estimate| (estimate.name.clone(), estimate)).chain(starts) {
        // Enough digits to show where the interval's ends differ.
        let spare =
            estimate.stderr.map_or(0.0, |stderr| (estimate.value.abs() / stderr).log10()).clamp(2.0, 7.0) as usize;
        let (value, interval) = (significant(estimate.value, spare + 4), range(estimate.low, estimate.high, spare + 2));
        let mut cells = row([&name, &value, &optional(estimate.stderr, 3), &interval]);
        let profile = fit.profiles.iter().find(|profile| profile.name == name);
        let profile = profile.map(|profile| range(profile.low, profile.high, spare + 2));
        cells.extend((!fit.profiles.is_empty()).then(|| profile.unwrap_or_else(|| "–".into())));
        cells.push(remark(estimate).into());
        rows.push(cells);
    }
    columns(&rows)
}

fn remark(estimate: &Estimate) -> &'static str {
    match estimate {
        Estimate { fixed: true, .. } => "held",
        Estimate { at_bound: true, .. } => "on its bound",
        Estimate { determined: true, .. } => "",
        Estimate { stderr: Some(_), .. } => "barely determined",
        Estimate { stderr: None, .. } => "not determined",
    }
}

fn quality(fit: &Fit) -> String {
    let of = match fit.options.loss {
        Loss::Squares => "",
        Loss::Relative => " of relative residuals",
        Loss::Log => " of log residuals",
    };
    let mut rows = vec![
        row(["Sum of squares", &format!("{}{of}", significant(fit.sse, 7))]),
        row(["R²", &optional(fit.r_squared, 4)]),
        row(["AICc", &fit.aicc.map_or_else(|| "– (too few observations)".into(), |aicc| format!("{aicc:.2}"))]),
    ];
    if fit.stop != Stop::Direct {
        rows.push(row([
            "Search",
            &format!("{} of {} starts agreed; {}", fit.search.agreed, fit.search.starts, fit.stop),
        ]));
    }
    for minimum in &fit.search.other_minima {
        let free = fit.parameters.iter().zip(&minimum.parameters).filter(|(estimate, _)| !estimate.fixed);
        let values: Vec<_> =
            free.map(|(estimate, value)| format!("{} = {}", estimate.name, significant(*value, 3))).collect();
        rows.push(row(["Other minimum", &format!("{} at {}", significant(minimum.sse, 6), values.join(", "))]));
    }
    columns(&rows)
}

fn correlations(fit: &Fit) -> String {
    let (names, values) = (&fit.correlations.names, &fit.correlations.values);
    let Some((_, heads)) = names.split_last().filter(|(_, heads)| !heads.is_empty()) else { return String::new() };
    let mut rows = vec![["Correlations".to_owned()].into_iter().chain(heads.iter().cloned()).collect()];
    for (index, (name, values)) in names.iter().zip(values).enumerate().skip(1) {
        rows.push(
            [name.clone()].into_iter().chain(values[..index].iter().map(|value| format!("{value:5.2}"))).collect(),
        );
    }
    columns(&rows)
}

fn pointwise(fit: &Fit) -> String {
    let estimated = fit.parameters.iter().find(|estimate| !estimate.fixed);
    let Some(estimated) = estimated.filter(|_| fit.options.estimator == Estimator::Pointwise) else {
        return String::new();
    };
    let mut rows = vec![row(["t", &format!("Pointwise {}", estimated.name)])];
    rows.extend(fit.pointwise.iter().map(|[t, rate]| vec![time(*t), significant(*rate, 6)]));
    columns(&rows)
}

fn forecast(fit: &Fit) -> String {
    if fit.forecast.is_empty() {
        return String::new();
    }
    let mut rows = vec![row(["Forecast"])];
    rows[0].extend(fit.setup.system().states.iter().flat_map(|name| row([name, "95% band"])));
    for forecast in &fit.forecast {
        let cells = forecast.states.iter().flat_map(|prediction| [significant(prediction.value, 6), band(prediction)]);
        rows.push([time(forecast.t)].into_iter().chain(cells).collect());
    }
    columns(&rows)
}

fn back_test(fit: &Fit) -> String {
    let Some(BackTest { rows: tested, rmse, mean_relative_error, share_inside, .. }) = &fit.back_test else {
        return String::new();
    };
    let mut rows = vec![row(["Back-test", "State", "Observed", "Forecast", "95% band"])];
    for test in tested {
        let (observed, predicted) = (significant(test.observed, 6), significant(test.predicted.value, 6));
        rows.push(row([
            &time(test.t),
            &fit.setup.system().states[test.state],
            &observed,
            &predicted,
            &band(&test.predicted),
        ]));
    }
    let percent =
        |share: &Option<f64>| share.map_or_else(|| "–".into(), |share| format!("{}%", significant(100.0 * share, 3)));
    let (rmse, relative, inside) = (significant(*rmse, 4), percent(mean_relative_error), percent(share_inside));
    format!(
        "{}Root mean square error {rmse}; mean relative error {relative}; inside the band {inside}\n",
        columns(&rows)
    )
}
