//! Taking work away: files and the clipboard. Nothing is overwritten without a question, and an input never.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::numbers::{main_figure, plot_csv, sheet_text};
use super::{command_text, fitting};
use crate::figure::{to_png, to_svg};
use crate::files::{self, FolderError, write_atomically};
use crate::fit::Fit;
use crate::locale::Language;
use crate::model::foreign::{self, Format};
use crate::model::{Catalog, Model};
use crate::present::{Digits, Tone, Voice, say};
use crate::report::Report;
use crate::study::{Findings, Study};
use crate::text::printable;
use crate::tui::shell::{Request, expand_home};
use crate::tui::state::{Choice, Dashboard, Item, Outcome, Overlay, Panel, Picker, Reason, Sheet, View, refuse};
use crate::tui::update::completion::open_command;
use crate::tui::update::tasks::run_once;
use crate::tui::view::pages;

/// Terminals drop longer clipboard requests without a word.
const MOST_COPIED_BYTES: usize = 70_000;

/// Offers the other actions of its group.
pub fn menu(state: &mut Dashboard, _: &str) -> Outcome {
    let group = state.keymap.named("write").map(|write| write.group);
    let offered = state.keymap.all().iter().filter(|bound| Some(bound.group) == group && bound.action.name != "write");
    let actions = offered.map(|bound| bound.action);
    let items = actions.map(|action| Item::new(action.name, state.voice.of(action.about), Choice::action(action.name)));
    state.overlay = Some(Overlay::Picker(Picker::new(state.voice.pick("Write", "Сохранить"), items.collect(), 0)));
    Ok(())
}

/// The path that was typed. With none, the command line opens with a suggestion and the result is `None`.
fn path_or_ask(state: &mut Dashboard, typed: &str, action: &str, ending: &str) -> Option<PathBuf> {
    if typed.is_empty() {
        let words = state.tab().title.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty());
        let stem = words.collect::<Vec<_>>().join("-").to_lowercase();
        open_command(state, &format!("{action} {}{ending}", if stem.is_empty() { "model" } else { &stem }));
    }
    (!typed.is_empty()).then(|| expand_home(typed))
}

fn ending_of(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// Whether `path` may be written now. If not, the user is asked, and a yes runs `action` again.
fn is_free(state: &mut Dashboard, path: &Path, action: &'static str, typed: &str) -> bool {
    let is_free = state.may_overwrite || path.symlink_metadata().is_err();
    if !is_free {
        let path = path.display();
        let text = say!(state.voice, "{path} exists. Overwrite it?", "{path} уже есть. Заменить?");
        state.overlay = Some(Overlay::Question { text, action, argument: typed.into() });
    }
    is_free
}

fn saved(path: &Path, voice: Voice) -> String {
    let path = path.display();
    say!(voice, "saved {path}", "сохранено: {path}")
}

fn store(path: &Path, contents: &[u8]) -> Outcome {
    write_atomically(path, contents).map_err(|cause| Reason::new(FolderError::Write { path: path.into(), cause }))
}

/// Makes a file's contents and writes them, off the loop.
fn write_later(
    state: &mut Dashboard,
    action: &'static str,
    typed: &str,
    make: impl FnOnce() -> Result<Vec<u8>, Reason> + Send + 'static,
) -> Outcome {
    let path = expand_home(typed);
    state.tab().inputs().guard(&path).map_err(Reason::new)?;
    if !is_free(state, &path, action, typed) {
        return Ok(());
    }
    let done = saved(&path, state.voice);
    run_once(state, move |reporter| {
        reporter.announce(make().and_then(|contents| store(&path, &contents)).map(|()| done))
    })
}

/// What is saved from the fit view has the values on show there.
fn take_shown_fit(state: &mut Dashboard) -> Outcome {
    let is_shown = state.tab().view == View::Fit && state.tab().current_fit().is_some();
    if is_shown { fitting::take(state, "") } else { Ok(()) }
}

pub fn save(state: &mut Dashboard, typed: &str) -> Outcome {
    let own = state.tab().path.clone().filter(|path| typed.is_empty() && ending_of(path) == "toml");
    let Some(mut path) = own.clone().or_else(|| path_or_ask(state, typed, "save", ".toml")) else { return Ok(()) };
    match ending_of(&path).as_str() {
        "" => drop(path.set_extension("toml")),
        "toml" => {}
        _ => {
            return refuse!(
                "a model is saved as .toml; `export` writes other formats",
                "модель сохраняется в .toml; другие форматы пишет `export`"
            );
        }
    }
    // The tab's own file needs no question, unless another editor has changed it since.
    let known = state.tab().saved_source.as_deref();
    let is_as_known = own.is_some() && Catalog::read(&path).is_ok_and(|on_disk| Some(on_disk.source.as_str()) == known);
    if !is_as_known && !is_free(state, &path, "save", typed) {
        return Ok(());
    }
    take_shown_fit(state)?;
    let mut file = state.tab().setup().to_toml()?;
    // A preset's table does not belong with values for other data. The user's own file keeps what it has.
    if state.tab().path.is_none() && !state.tab().study.has_own_data() {
        file.remove("data");
    }
    let source = file.to_string();
    let target = std::path::absolute(&path).unwrap_or(path);
    let name = target.file_stem().unwrap_or_default().to_string_lossy().into_owned();
    let model = Model::from_toml(&name, &name, &source)?;
    if let Some(folder) = target.parent().filter(|folder| Some(*folder) == state.catalog().folder.as_deref()) {
        // If this fails, so does the write, which says why.
        let _ = std::fs::create_dir_all(folder);
    }
    store(&target, source.as_bytes())?;
    state.notices.push(Tone::Good.say(saved(&target, state.voice)));
    let tab = state.tab_mut();
    tab.study = tab.study.with_model(&model)?;
    tab.path = Some(target);
    tab.saved_source = Some(source);
    Ok(())
}

pub fn export(state: &mut Dashboard, typed: &str) -> Outcome {
    let Some(path) = path_or_ask(state, typed, "export", ".py") else { return Ok(()) };
    let Some(format) = Format::ALL.into_iter().find(|format| format.extension() == ending_of(&path)) else {
        return refuse!(
            "end the name in .py (SciPy), .jl (Julia), .mo (Modelica) or .ode (XPPAUT)",
            "имя должно оканчиваться на .py (SciPy), .jl (Julia), .mo (Modelica) или .ode (XPPAUT)"
        );
    };
    take_shown_fit(state)?;
    let script = foreign::export(state.tab().setup(), format, state.tab().study.units_hold())?;
    write_later(state, "export", typed, || Ok(script.into()))
}

/// `FOLDER`, or with `en` or `ru` after it for another language than the dashboard's.
pub fn report(state: &mut Dashboard, typed: &str) -> Outcome {
    let in_language =
        |language: Language| Some((typed.strip_suffix(language.code())?.strip_suffix(' ')?.trim_end(), language));
    let chosen = [Language::En, Language::Ru].into_iter().find_map(in_language);
    let (name, language) = chosen.unwrap_or((typed, state.voice.language));
    let Some(folder) = path_or_ask(state, name, "report", "-report") else { return Ok(()) };
    let is_taken = files::is_taken(&folder);
    if is_taken && !state.may_overwrite {
        let folder = folder.display();
        let text = say!(
            state.voice,
            "{folder} is not empty. Overwrite the report's files in it?",
            "Папка {folder} не пуста. Заменить в ней файлы отчёта?"
        );
        state.overlay = Some(Overlay::Question { text, action: "report", argument: typed.into() });
        return Ok(());
    }
    let tab = state.tab();
    let order = ReportOrder {
        study: tab.study.clone(),
        is_fitted: tab.view == View::Fit || tab.taken_fit().is_some(),
        fit: tab.current_fit().cloned(),
        title: language.of_model(&tab.setup().model, &tab.title).into(),
        inputs: tab.inputs(),
        language,
        folder,
        is_taken,
    };
    let voice = state.voice;
    run_once(state, move |reporter| reporter.announce(order.write(reporter.cancel, voice)))
}

/// A report of a tab as it stands: with its fit if that is on show or in the fields.
struct ReportOrder {
    study: Study,
    is_fitted: bool,
    /// That fit, if it is finished.
    fit: Option<Arc<Fit>>,
    title: String,
    inputs: files::Inputs,
    language: Language,
    folder: PathBuf,
    is_taken: bool,
}

impl ReportOrder {
    /// Gives what the user is to be told.
    fn write(self, cancel: &AtomicBool, voice: Voice) -> Result<String, Reason> {
        let fit = match self.fit {
            _ if !self.is_fitted => None,
            Some(fit) => Some(fit),
            None => Some(Arc::new(self.study.fit(cancel, &mut |_| {})?)),
        };
        let findings = Findings::new(&self.study, fit, cancel)?;
        let report = Report { findings: &findings, title: &self.title, language: self.language };
        let written = report.write(&self.folder, self.is_taken, &self.inputs).map_err(Reason::new)?;
        let notes = [saved(&written.markdown, voice)].into_iter().chain(written.stored.note(voice));
        Ok(notes.collect::<Vec<_>>().join("; "))
    }
}

pub fn figure(state: &mut Dashboard, typed: &str) -> Outcome {
    let (_, figure) = main_figure(state)?;
    let Some(path) = path_or_ask(state, typed, "figure", ".png") else { return Ok(()) };
    match ending_of(&path).as_str() {
        "png" => write_later(state, "figure", typed, || to_png(&[figure]).map_err(Reason::new)),
        "svg" => write_later(state, "figure", typed, || Ok(to_svg(&[figure]).into())),
        _ => refuse!("end the name in .png or .svg", "имя должно оканчиваться на .png или .svg"),
    }
}

pub fn numbers(state: &mut Dashboard, typed: &str) -> Outcome {
    let csv = match state.tab().focus {
        Panel::Sheet(sheet) => sheet_text(state, sheet, b',')?,
        _ => plot_csv(state)?,
    };
    if path_or_ask(state, typed, "numbers", ".csv").is_none() {
        return Ok(());
    }
    write_later(state, "numbers", typed, || Ok(csv))
}

fn copy(state: &mut Dashboard, text: String, what: &str) -> Outcome {
    if text.len() > MOST_COPIED_BYTES {
        return refuse!(
            "that is too long for a terminal's clipboard; save it to a file instead",
            "это не поместится в буфер обмена терминала; сохраните в файл"
        );
    }
    state.requests.push(Request::Copy(text));
    state.tell(say!(state.voice, "sent to the clipboard: {what}", "отправлено в буфер обмена: {what}"));
    Ok(())
}

pub fn copy_table(state: &mut Dashboard, _: &str) -> Outcome {
    let sheet = match (state.tab().focus, state.tab().view) {
        (Panel::Sheet(sheet), _) => sheet,
        (_, View::Explore | View::Map) => state.tab().equilibria_sheet(),
        (_, View::Fit) => Sheet::Estimates,
        (_, View::Data) => Sheet::Preview,
        (_, View::Ensemble) => Sheet::Statistics,
        (_, View::Sweep) => Sheet::Bifurcations,
    };
    let title = pages::page(state, sheet, Digits::Usual).table.title;
    let text = String::from_utf8_lossy(&sheet_text(state, sheet, b'\t')?).into_owned();
    copy(state, text, &title)
}

pub fn copy_command(state: &mut Dashboard, _: &str) -> Outcome {
    let command = command_text::command_for(state.tab())?;
    copy(state, command.clone(), &printable(&command))
}
