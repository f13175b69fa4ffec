//! The command line that gives what a tab shows.

use crate::model::{Catalog, Setup, Symbol};
use crate::solve::{Method, Options};
use crate::text::{exact, shell_word};
use crate::tui::dataset::{Dataset, Origin};
use crate::tui::notice::{Refusal, refuse};
use crate::tui::tab::Tab;
use crate::tui::view::{Panel, View};
use crate::tui::work::{Varied, Work};

#[derive(Default)]
struct Words(Vec<String>);

impl Words {
    fn add(&mut self, word: impl ToString) {
        self.0.push(shell_word(&word.to_string()));
    }

    fn flag(&mut self, name: &str, value: impl ToString) {
        self.add(name);
        self.add(value);
    }

    fn flags<T: ToString>(&mut self, name: &str, values: impl IntoIterator<Item = T>) {
        values.into_iter().for_each(|value| self.flag(name, value));
    }
}

pub fn command_for(tab: &Tab) -> Result<String, Refusal> {
    let (work, mut words) = (&tab.work, Words::default());
    let command = match tab.view {
        View::Explore if matches!(tab.focus, Panel::Sheet(_)) => "equilibria",
        View::Explore => "simulate",
        View::Fit | View::Data => "fit",
        View::Ensemble => "ensemble",
        View::Sweep => "sweep",
        View::Map => "map",
    };
    words.flag("popdyn", command);
    let is_named = model(tab, &mut words);
    let vary = |varied: &Varied| format!("{}={}:{}", varied.name, exact(varied.range[0]), exact(varied.range[1]));
    if matches!(command, "simulate" | "ensemble") {
        words.flag("--from", exact(work.setup.from));
        words.flag("--to", exact(work.setup.to));
    }
    match command {
        "simulate" => solver(&work.solver, &mut words),
        "fit" => fit(work, is_named, &mut words)?,
        "ensemble" => {
            words.flag("--runs", work.runs);
            words.flag("--seed", work.chance.seed);
            words.flags("--size", (work.chance.size != 1.0).then(|| exact(work.chance.size)));
        }
        "sweep" => words.flags("--vary", work.sweep.iter().map(vary)),
        "map" => words.flags("--vary", work.map.iter().flatten().map(vary)),
        _ => {}
    }
    Ok(words.0.join(" "))
}

/// Names the model, or spells it out where no name gives these equations. It is true for a name.
fn model(tab: &Tab, words: &mut Words) -> bool {
    let setup = tab.setup();
    let name = tab.path.as_ref().map_or(setup.model.name.clone(), |path| path.to_string_lossy().into());
    let stored = Catalog::default().open(&name).ok().filter(|(model, _)| model.system.text == setup.system().text);
    let base = stored.and_then(|(model, _)| Setup::new(&model, setup.scenario.as_deref()).ok());
    if base.is_some() {
        words.add(name);
        words.flags("--scenario", &setup.scenario);
    } else {
        let statements =
            setup.system().statements.iter().map(|statement| statement.head_span.start..statement.formula.span.end);
        let lines: Vec<String> = statements.map(|span| setup.system().text[span].replace(['\r', '\n'], " ")).collect();
        words.flag("-e", lines.join("; "));
    }
    let differs = |symbol: &Symbol| {
        let known =
            base.as_ref().and_then(|base| Some(base.spelled(base.system().find(setup.system().name(*symbol))?)));
        known != Some(setup.spelled(*symbol))
    };
    let changed = setup.system().symbols().filter(differs);
    words.flags("--set", changed.map(|symbol| format!("{}={}", setup.system().name(symbol), setup.spelled(symbol))));
    base.is_some()
}

fn solver(options: &Options, words: &mut Words) {
    words.flags("--method", (options.method != Method::Auto).then(|| options.method.name()));
    if options.method == Method::Rk4 {
        words.flag("--steps", options.steps);
    } else if options.rtol != Options::default().rtol {
        words.flag("--rtol", exact(options.rtol));
    }
}

fn fit(work: &Work, is_named: bool, words: &mut Words) -> Result<(), Refusal> {
    let Some(Dataset { choice, omitted, own, .. }) = work.data.as_deref() else {
        return refuse("this tab has no data");
    };
    match &choice.origin {
        _ if !omitted.is_empty() => {
            return refuse("no command leaves out single points; the report saves the table as used");
        }
        Origin::File(path) => words.add(path.display()),
        Origin::Inline { .. } if *own && is_named => {}
        Origin::Inline { .. } => return refuse("these data have no file; the report saves them, with the command"),
    }
    let (read, rows, options) = (&choice.read, &choice.selection, &work.fit);
    let pairs =
        |pairs: &[(String, String)]| pairs.iter().map(|(name, value)| format!("{name}={value}")).collect::<Vec<_>>();
    for (flag, value) in [
        ("--time", &rows.time),
        ("--from", &rows.from),
        ("--to", &rows.to),
        ("--sheet", &read.sheet),
        ("--encoding", &read.encoding),
    ] {
        words.flags(flag, value);
    }
    words.flags("--map", pairs(&rows.map));
    words.flags("--where", pairs(&rows.filters));
    words.flags("--decimal", read.decimal);
    words.flags("--date-order", read.date_order);
    let usual = crate::fit::Options::default();
    let end = |end: Option<f64>| end.map(exact).unwrap_or_default();
    words.flags("--fix", &options.fixed);
    words.flags(
        "--bound",
        options.bounds.iter().map(|bound| format!("{}={}:{}", bound.name, end(bound.low), end(bound.high))),
    );
    words.flags("--loss", (options.loss != usual.loss).then(|| options.loss.name()));
    words.flags("--initial", (options.initial != usual.initial).then(|| options.initial.name()));
    words.flags("--estimator", (options.estimator != usual.estimator).then(|| options.estimator.name()));
    words.flags("--forecast", options.forecast.map(exact));
    words.flags("--hold-out", Some(options.hold_out).filter(|count| *count > 0));
    if options.profile {
        words.add("--profile");
    }
    Ok(())
}
