//! Taking work away: files and the clipboard. Nothing is overwritten without a question.

use std::path::{Path, PathBuf};

use super::numbers::{main_figure, plot_csv, sheet_text};
use super::{ACTIONS, attempt, command_text, tell};
use crate::figure::{to_png, to_svg};
use crate::files::write_atomically;
use crate::locale::Language;
use crate::model::foreign::{self, Format};
use crate::model::{Catalog, Model};
use crate::report::{self, Fitting, Study};
use crate::text::printable;
use crate::tui::app::App;
use crate::tui::figures::scene;
use crate::tui::jobs::{Job, Reporter};
use crate::tui::notice::{Outcome, Tone, refuse};
use crate::tui::overlays::{self, Item, Picker};
use crate::tui::sheets;
use crate::tui::shell::{Request, expand_home};
use crate::tui::tab::Tab;
use crate::tui::view::{Panel, Sheet, View};
use crate::tui::work::Varied;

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
    app.tab().inputs().guard(&path).or_else(refuse)?;
    unless_taken(app, &path.clone(), |app| {
        errand(app, move |reporter| {
            let stored = make().and_then(|contents| store(&path, &contents));
            reporter.say(stored.map_or_else(|fault| Tone::Error.say(fault), |done| Tone::Good.say(done)));
        })
    })
}

/// What is saved from the fit view has the values on show there.
fn take_shown_fit(app: &mut App) -> Outcome {
    let is_shown = app.tab().view == View::Fit && app.tab().current_fit().is_some();
    if is_shown { super::fitting::take(app, "") } else { Ok(()) }
}

pub fn save(app: &mut App, typed: &str) -> Outcome {
    let own = app.tab().path.clone().filter(|path| typed.is_empty() && ending_of(path) == "toml");
    let Some(mut path) = own.clone().or_else(|| path_or_ask(app, typed, "save", ".toml")) else { return Ok(()) };
    match ending_of(&path).as_str() {
        "" => drop(path.set_extension("toml")),
        "toml" => {}
        _ => return refuse("a model is saved as .toml; `export` writes other formats"),
    }
    take_shown_fit(app)?;
    let tab = app.tab();
    // A preset's table does not belong with values for other data. The user's own file keeps what it has.
    let keeps_data = tab.path.is_some() || tab.work.data.as_ref().is_some_and(|data| data.own);
    let mut file = tab.setup().to_toml()?;
    if !keeps_data {
        file.remove("data");
    }
    let source = file.to_string();
    let target = std::path::absolute(&path).unwrap_or(path.clone());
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
    take_shown_fit(app)?;
    let script = foreign::export(app.tab().setup(), format)?;
    write_later(app, path, || Ok(script.into()))
}

/// `FOLDER`, or `FOLDER ru` for a report in Russian.
pub fn report(app: &mut App, typed: &str) -> Outcome {
    let in_language =
        |language: Language| Some((typed.strip_suffix(language.code())?.strip_suffix(' ')?.trim_end(), language));
    let (typed, language) =
        [Language::En, Language::Ru].into_iter().find_map(in_language).unwrap_or((typed, Language::En));
    let Some(folder) = path_or_ask(app, typed, "report", "-report") else { return Ok(()) };
    let (study, is_taken) = (study_of(app.tab(), language), crate::files::is_taken(&folder));
    let inputs = app.tab().inputs();
    let question = format!("{} is not empty. Overwrite the report's files in it?", folder.display());
    let write = move |app: &mut App| {
        errand(app, move |reporter| {
            reporter.say(match report::write(&study, &folder, is_taken, &inputs, reporter.cancel()) {
                Ok(markdown) => Tone::Good.say(format!("saved {}", markdown.display())),
                Err(error) => Tone::Error.say(error),
            });
        })?;
        tell(app, "writing the report…")
    };
    if !is_taken {
        return write(app);
    }
    overlays::ask(app, question, write);
    Ok(())
}

/// The tab as it stands: with its fit if that is on show or in the fields, and with any sweep or map that was opened.
fn study_of(tab: &Tab, language: Language) -> Study {
    let (work, system) = (&tab.work, tab.system());
    let fit = match tab.current_fit() {
        Some(fit) if tab.view == View::Fit || scene(tab).fit.is_some() => Fitting::Done(fit.clone()),
        None if tab.view == View::Fit => Fitting::With(work.fit.clone()),
        _ => Fitting::No,
    };
    let swept = |varied: &Varied| Some((system.parameters.iter().position(|name| *name == varied.name)?, varied.range));
    let mapped = |[across, up]: &[Varied; 2]| {
        Some(([system.find(&across.name)?, system.find(&up.name)?], [across.range, up.range]))
    };
    Study {
        setup: work.setup.clone(),
        solver: work.solver,
        chance: work.chance,
        runs: work.runs,
        data: work.data.as_ref().map(|data| data.used.clone()),
        omitted: work.data.as_ref().map(|data| data.left_out.clone()).unwrap_or_default(),
        own_data: work.data.as_ref().is_some_and(|data| data.own),
        sweep: work.sweep.as_ref().and_then(swept),
        map: work.map.as_ref().and_then(mapped),
        title: language.of_model(&work.setup.model, &tab.title).into(),
        fit,
        language,
    }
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
