//! Taking work away: files and the clipboard. Nothing is overwritten without a question.

use std::path::{Path, PathBuf};

use super::{ACTIONS, attempt, command_text, tell};
use crate::figure::{Figure, Shape, to_png, to_svg};
use crate::files::write_atomically;
use crate::model::foreign::{self, Format};
use crate::model::{Catalog, Model};
use crate::text::{csv_cell, exact, printable};
use crate::tui::app::App;
use crate::tui::figures::framed;
use crate::tui::jobs::{Job, Reporter};
use crate::tui::notice::{Outcome, Refusal, Tone, refuse};
use crate::tui::overlays::{self, Item, Picker};
use crate::tui::results::found;
use crate::tui::sheets;
use crate::tui::shell::{Request, expand_home};
use crate::tui::view::{Panel, Plot, Sheet, View};

/// Terminals drop longer clipboard requests without a word.
const MOST_COPIED_BYTES: usize = 70_000;

pub fn menu(app: &mut App, _: &str) -> Outcome {
    let group = super::named("save").map(|save| save.group);
    let offered = ACTIONS.iter().filter(|action| Some(action.group) == group && action.name != "write");
    Picker::new(
        "Write",
        offered.map(|action| Item::new(action.name, action.about, |app| attempt(app, action, ""))).collect(),
    )
    .open(app);
    Ok(())
}

/// Runs a one-off job for the present tab.
pub fn errand(app: &mut App, task: impl FnOnce(&Reporter) + Send + 'static) -> Outcome {
    if app.jobs.has_errand() {
        return refuse("the last file is still being written; try again in a moment");
    }
    let tab = &mut app.tabs[app.current];
    tab.results.done.remove(&Job::Errand);
    app.jobs.ensure(Job::Errand, tab, 0, |_| Box::new(task));
    Ok(())
}

/// The path that was typed. With none, the command line opens with a suggestion and the result is `None`.
fn path_or_ask(app: &mut App, typed: &str, action: &str, ending: &str) -> Option<PathBuf> {
    if typed.is_empty() {
        let words = app.tab().title.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
        let stem = words.collect::<Vec<_>>().join("-").to_lowercase();
        overlays::open_command(app, &format!("{action} {}{ending}", if stem.is_empty() { "model" } else { &stem }));
    }
    (!typed.is_empty()).then(|| expand_home(typed))
}

fn ending_of(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// Does `write` at once if `path` is free, and else after a yes.
fn unless_taken(app: &mut App, path: &Path, write: impl FnOnce(&mut App) -> Outcome + 'static) -> Outcome {
    if path.symlink_metadata().is_err() {
        return write(app);
    }
    overlays::ask(app, format!("{} exists. Overwrite it?", path.display()), write);
    Ok(())
}

fn store(path: &Path, contents: &[u8]) -> Result<String, String> {
    match write_atomically(path, contents) {
        Ok(()) => Ok(format!("saved {}", path.display())),
        Err(error) => Err(format!("cannot write {} ({error}); try another place", path.display())),
    }
}

fn write_later(
    app: &mut App,
    path: PathBuf,
    make: impl FnOnce() -> Result<Vec<u8>, String> + Send + 'static,
) -> Outcome {
    unless_taken(app, &path.clone(), |app| {
        errand(app, move |reporter| {
            let stored = make().and_then(|contents| store(&path, &contents));
            reporter.say(stored.map_or_else(|fault| Tone::Error.say(fault), |done| Tone::Good.say(done)));
        })
    })
}

pub fn save(app: &mut App, typed: &str) -> Outcome {
    let own = app.tab().path.clone().filter(|path| typed.is_empty() && ending_of(path) == "toml");
    let Some(mut path) = own.clone().or_else(|| path_or_ask(app, typed, "save", ".toml")) else { return Ok(()) };
    match ending_of(&path).as_str() {
        "" => drop(path.set_extension("toml")),
        "toml" => {}
        _ => return refuse("a model is saved as .toml; `export` writes other formats"),
    }
    let (source, target) = (app.tab().setup().to_toml()?, std::path::absolute(&path).unwrap_or(path.clone()));
    let write = move |app: &mut App| {
        let name = target.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        let model = Model::from_toml(&name, &name, &source)?;
        if let Some(folder) = target.parent().filter(|folder| Some(*folder) == app.catalog().folder.as_deref()) {
            std::fs::create_dir_all(folder).or_else(refuse)?;
        }
        let done = store(&target, source.as_bytes()).or_else(refuse)?;
        let tab = app.tab_mut();
        (tab.work, tab.path, tab.saved_source) = (tab.work.with_model(&model)?, Some(target), Some(source));
        app.notices.push(Tone::Good.say(done));
        Ok(())
    };
    // The tab's own file needs no question, unless another editor has changed it since.
    let known = app.tab().saved_source.as_deref();
    if own.is_some() && Catalog::read(&path).is_ok_and(|on_disk| Some(on_disk.source.as_str()) == known) {
        return write(app);
    }
    unless_taken(app, &path, write)
}

pub fn export(app: &mut App, typed: &str) -> Outcome {
    let Some(path) = path_or_ask(app, typed, "export", ".py") else { return Ok(()) };
    let Some(format) = Format::ALL.into_iter().find(|format| format.extension() == ending_of(&path)) else {
        return refuse("end the name in .py (SciPy), .jl (Julia), .mo (Modelica) or .ode (XPPAUT)");
    };
    let script = foreign::export(app.tab().setup(), format)?;
    write_later(app, path, || Ok(script.into()))
}

fn main_figure(app: &App) -> Result<(Plot, Figure), Refusal> {
    let Some((plot, _)) = app.main_plot() else { return refuse("there is no plot in this view") };
    Ok((plot, framed(app.tab(), plot, true).or_else(refuse)?))
}

pub fn figure(app: &mut App, typed: &str) -> Outcome {
    let (_, figure) = main_figure(app)?;
    let Some(path) = path_or_ask(app, typed, "figure", ".png") else { return Ok(()) };
    match ending_of(&path).as_str() {
        "png" => write_later(app, path, || to_png(&[figure]).map_err(|error| error.to_string())),
        "svg" => write_later(app, path, || Ok(to_svg(&[figure]).into())),
        _ => refuse("end the name in .png or .svg"),
    }
}

pub fn numbers(app: &mut App, typed: &str) -> Outcome {
    let csv = match app.tab().focus {
        Panel::Sheet(sheet) => sheet_text(app, sheet, ",")?.into_bytes(),
        _ => plot_csv(app)?,
    };
    path_or_ask(app, typed, "numbers", ".csv").map_or(Ok(()), |path| write_later(app, path, || Ok(csv)))
}

fn sheet_text(app: &App, sheet: Sheet, separator: &str) -> Result<String, Refusal> {
    let page = sheets::page(app, sheet, sheets::ALL_DIGITS);
    let cell = |text: &String| {
        let plain = text.replace('−', "-");
        if plain.parse::<f64>().is_ok() { plain } else { csv_cell(text) }
    };
    let rows =
        std::iter::once(&page.header).chain(page.rows.iter().map(|row| &row.cells)).filter(|cells| !cells.is_empty());
    let lines: Vec<String> = match page.rows.len() {
        0 => page.notes.iter().map(|note| cell(&note.text)).collect(),
        _ => rows.map(|cells| cells.iter().map(cell).collect::<Vec<_>>().join(separator)).collect(),
    };
    if lines.is_empty() { refuse("this table is empty") } else { Ok(lines.join("\n") + "\n") }
}

/// As the matching command prints it, or else the plot's points, series by series.
fn plot_csv(app: &App) -> Result<Vec<u8>, Refusal> {
    let ((plot, figure), tab, mut csv) = (main_figure(app)?, app.tab(), Vec::new());
    let (results, names) = (&tab.results, &tab.system().states);
    let written = match (plot, &results.run, found(&results.ensemble), found(&results.map)) {
        (Plot::Time | Plot::Phase(_) | Plot::Portrait, Some(runs), ..) => {
            found(&runs.chance).map_or(&*runs.trajectory, |run| &run.trajectory).write_csv(names, &mut csv)
        }
        (Plot::Band | Plot::Extinct, _, Some(ensemble), _) => ensemble.write_csv(names, &mut csv),
        (Plot::Map, .., Some(map)) => map.write_csv(tab.system(), &mut csv),
        _ => return Ok(points_csv(&figure).into()),
    };
    written.or_else(refuse).map(|()| csv)
}

fn points_csv(figure: &Figure) -> String {
    let mut csv = format!("series,{},{}\n", csv_cell(&figure.x.label), csv_cell(&figure.y.label));
    for layer in &figure.layers {
        let kin = figure.layers.iter().filter(|other| other.ink == layer.ink).find_map(|other| other.label.as_deref());
        let label = layer.label.as_deref().or(kin).unwrap_or(&figure.title);
        let paired = |x: &[f64], y: &[f64]| x.iter().zip(y).map(|(x, y)| [*x, *y]).collect::<Vec<_>>();
        let series = match &layer.shape {
            Shape::Line { points, .. } | Shape::Markers { points, .. } => vec![(label.to_owned(), points.clone())],
            Shape::Bars { edges, heights } => vec![(label.to_owned(), paired(edges, heights))],
            Shape::Band { x, low, high } if x.len() > 1 => {
                let state = figure.layers.iter().find(|other| matches!((other.ink, layer.ink), (crate::figure::Ink::Series(a), crate::figure::Ink::Faint(b)) if a == b));
                let of = state.and_then(|state| state.label.as_deref()).unwrap_or(label);
                vec![(format!("{of} low"), paired(x, low)), (format!("{of} high"), paired(x, high))]
            }
            _ => Vec::new(),
        };
        for (name, points) in series {
            let finite = points.into_iter().filter(|[x, y]| x.is_finite() && y.is_finite());
            csv.extend(finite.map(|[x, y]| format!("{},{},{}\n", csv_cell(&name), exact(x), exact(y))));
        }
    }
    csv
}

fn copy(app: &mut App, text: String, what: &str) -> Outcome {
    if text.len() > MOST_COPIED_BYTES {
        return refuse("that is too long for a terminal's clipboard; save it to a file instead");
    }
    app.requests.push(Request::Copy(text));
    tell(app, format!("sent to the clipboard: {what}"))
}

pub fn copy_table(app: &mut App, _: &str) -> Outcome {
    let sheet = match (app.tab().focus, app.tab().view) {
        (Panel::Sheet(sheet), _) => sheet,
        (_, View::Explore | View::Map) => Sheet::Equilibria,
        (_, View::Fit) => Sheet::Estimates,
        (_, View::Data) => Sheet::Preview,
        (_, View::Ensemble) => Sheet::Statistics,
        (_, View::Sweep) => Sheet::Bifurcations,
    };
    let title = sheets::page(app, sheet, sheets::USUAL_DIGITS).title;
    copy(app, sheet_text(app, sheet, "\t")?, &title)
}

pub fn copy_command(app: &mut App, _: &str) -> Outcome {
    let command = command_text::command_for(app.tab())?;
    copy(app, command.clone(), &printable(&command))
}
