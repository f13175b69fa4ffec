//! `popdyn plot`

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use super::error::{CommandError, refuse};
use super::language::{said, voice};
use super::output::{check_free, note, print, save};
use super::progress::ProgressLine;
use super::study_args::{DataUse, Extra, Needs, StudyArgs, note_unused};
use super::values::number;
use crate::figure::{Camera, Figure, Glyphs, Stacking, to_png, to_svg, to_text};
use crate::model::System;
use crate::present::{Guide, Look, Picture, Pictures, Worded};
use crate::study::Study;
use crate::text::Choices;
use crate::tui::shell::default_glyphs;

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  popdyn plot lotka-volterra --figure phase\n  \
                        popdyn plot logistic census.csv --forecast 20 --lang ru -o forecast.png\n  \
                        popdyn plot budworm --vary r=0.1:0.8 -o sweep.svg")]
pub struct Args {
    /// What to draw [default: time; fit with DATA; sweep or map with --vary]
    #[arg(long, value_name = "KIND")]
    figure: Option<Picture>,
    /// A .svg or .png file to write [default: text on stdout]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Replace the file if it exists
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    study: StudyArgs,
    #[command(flatten)]
    look: LookArgs,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Look")]
struct LookArgs {
    /// The states to show: across and up in a phase plane, or any in other figures
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    axes: Vec<String>,
    /// Put populations on a logarithmic scale
    #[arg(long)]
    log: bool,
    /// Whether series over time get panels of their own [default: auto]
    #[arg(long, value_name = "HOW")]
    stack: Option<Stacking>,
    /// What to draw beneath a phase plane's run [default: with two states, those that help]
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    guides: Vec<Guide>,
    /// Draw on a map the borders that the formulas give
    #[arg(long)]
    borders: bool,
    /// Where the 3-D portrait is seen from, in degrees [default: 35,22]
    #[arg(long, value_name = "YAW,PITCH", value_parser = camera, allow_hyphen_values = true)]
    view: Option<Camera>,
    /// Columns of text [default: the terminal's, or 80]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(20..=1000))]
    width: Option<u16>,
    /// Lines of text for each panel [default: by the terminal, or 24]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(8..=500))]
    height: Option<u16>,
    /// The characters to draw with [default: braille, where the locale has it]
    #[arg(long, value_name = "braille|blocks|ascii")]
    drawing: Option<Glyphs>,
}

fn camera(text: &str) -> Result<Camera, String> {
    let angles = text.split_once(',');
    let (yaw, pitch) =
        angles.ok_or_else(|| said!("write two angles, such as 120,30", "нужны два угла, например 120,30"))?;
    let camera = Camera { yaw: number(yaw)?, pitch: number(pitch)? };
    if camera.pitch.abs() > 90.0 {
        return Err(said!("the pitch must be from -90 to 90", "наклон должен быть от -90 до 90"));
    }
    Ok(camera)
}

#[derive(Clone, Copy)]
enum Format {
    Svg,
    Png,
}

fn format_of(path: &Path) -> Result<Format, CommandError> {
    match path.extension().unwrap_or_default().to_string_lossy().to_lowercase().as_str() {
        "svg" => Ok(Format::Svg),
        "png" => Ok(Format::Png),
        _ => {
            let mend = said!("end the name in .svg or .png", "имя должно оканчиваться на .svg или .png");
            Err(CommandError::in_flag("-o", &path.to_string_lossy(), &mend))
        }
    }
}

pub fn run(mut args: Args) -> Result<(), CommandError> {
    let file = args.output.as_deref().map(|path| format_of(path).map(|format| (path, format))).transpose()?;
    let mut study = args.study.open()?;
    file.map(|(path, _)| check_free(path, args.force, &args.study.inputs())).transpose()?;
    let picture = choose(args.figure, &args.study, &study)?;
    let look = args.look.look(picture, study.setup.system(), file.is_some())?;
    let findings = args.study.findings(&mut study, needs(picture))?;
    if findings.fit.is_some() && needs(picture).data != DataUse::Required {
        note(said!(
            "this is drawn at the fitted values; --no-fit keeps the model's",
            "график построен при подобранных значениях; --no-fit оставляет значения модели"
        ));
    }
    let pictures = Pictures { findings: &findings, voice: voice() };
    let spinner = ProgressLine::spinner(&said!("computing", "идёт расчёт"));
    let figures = pictures.figures(picture, &look).map_err(CommandError::input)?;
    drop(spinner);
    match file {
        Some((path, Format::Svg)) => save(path, to_svg(&figures).as_bytes())?,
        Some((path, Format::Png)) => save(path, &to_png(&figures).map_err(CommandError::input)?)?,
        None => print(&args.look.text(&figures))?,
    }
    pictures.remarks(picture, &look).into_iter().for_each(note);
    findings.shortfall().map_or(Ok(()), |shortfall| Err(CommandError::unfinished(shortfall)))
}

/// The figure that is named, or else the one that the other flags speak of.
fn choose(named: Option<Picture>, args: &StudyArgs, study: &Study) -> Result<Picture, CommandError> {
    match (named, args.vary.len()) {
        (None, 0) if study.fit.forecast.is_some() => Ok(Picture::Forecast),
        (None, 0) if study.fit.profile => Ok(Picture::Profile),
        (None, 0) => Ok(if args.asks_for_fit(study) { Picture::Fit } else { Picture::Time }),
        (None | Some(Picture::Sweep), 1) => Ok(Picture::Sweep),
        (None | Some(Picture::Map), 2) => Ok(Picture::Map),
        (Some(Picture::Sweep), _) => {
            refuse!("a sweep takes --vary NAME=LOW:HIGH once", "для диаграммы нужен один --vary ИМЯ=ОТ:ДО")
        }
        (Some(Picture::Map), _) => refuse!(
            "a map takes --vary NAME=LOW:HIGH twice, once for each side",
            "для карты нужны два --vary ИМЯ=ОТ:ДО, по одному на сторону"
        ),
        (Some(picture), 0) => Ok(picture),
        (_, _) => refuse!(
            "--vary is for a sweep (once) or a map (twice); leave it out, or ask for one of those",
            "--vary нужен для sweep (один раз) или map (дважды); уберите его или выберите один из этих графиков"
        ),
    }
}

fn needs(picture: Picture) -> Needs {
    use Picture::*;
    let has_run = matches!(picture, Time | Phase | Projections | Portrait);
    let ensemble = matches!(picture, Ensemble | Extinction | Histograms);
    Needs {
        data: match picture {
            Fit | Residuals | Forecast | Profile => DataUse::Required,
            _ if has_run => DataUse::Shown,
            _ => DataUse::Unused,
        },
        forecast: match picture {
            Forecast => Extra::Always,
            _ if has_run || ensemble => Extra::IfAsked,
            _ => Extra::Never,
        },
        profile: if picture == Profile { Extra::Always } else { Extra::Never },
        back_test: false,
        span: has_run || ensemble,
        solver: has_run || matches!(picture, Fit | Forecast | Ensemble),
        chance: has_run,
        ensemble,
    }
}

impl LookArgs {
    fn look(&self, picture: Picture, system: &System, on_paper: bool) -> Result<Look, CommandError> {
        use Picture::*;
        let axes = self.states(system)?;
        let states = system.states.len();
        let wanted = match picture {
            Phase if states > 1 => {
                Some((2, said!("a phase plane takes two states, such as x,y", "нужны две переменные, например x,y")))
            }
            Portrait => Some((3, said!("a 3-D portrait takes three states", "нужны три переменные"))),
            _ => None,
        };
        if let Some((_, mend)) = wanted.filter(|(count, _)| !axes.is_empty() && axes.len() != *count) {
            return Err(CommandError::in_flag("--axes", &self.axes.join(","), &mend));
        }
        if self.guides.len() > 1 && self.guides.contains(&Guide::None) {
            return refuse!("--guides: give `none` alone", "--guides: `none` задают отдельно");
        }
        let has_plane = matches!(picture, Phase | Projections) && states > 1;
        let has_scale = !matches!(picture, Residuals | Profile | Extinction | Histograms | Map);
        let asks_for_text = self.width.is_some() || self.height.is_some() || self.drawing.is_some();
        let no_states = ["this figure's axes are no states", "по осям этого графика отложены не переменные"];
        note_unused(!axes.is_empty() && matches!(picture, Profile | Map), "--axes", no_states);
        let no_scale = ["this figure has no axis of populations", "на этом графике нет оси численности"];
        note_unused(self.log && !has_scale, "--log", no_scale);
        let no_series = ["this figure has no series over time", "на этом графике нет рядов во времени"];
        let has_series = matches!(picture, Time | Fit | Forecast | Residuals | Ensemble);
        note_unused(self.stack.is_some() && !has_series, "--stack", no_series);
        let no_plane = ["this figure has no phase plane", "здесь нет фазовой плоскости"];
        note_unused(!self.guides.is_empty() && !has_plane, "--guides", no_plane);
        let no_portrait = ["this is no 3-D portrait", "это не трёхмерный портрет"];
        note_unused(self.view.is_some() && picture != Portrait, "--view", no_portrait);
        let flags = voice().pick("--width, --height and --drawing", "--width, --height, --drawing");
        note_unused(asks_for_text && on_paper, flags, ["they are for text, not for a file", "график пишется в файл"]);
        note_unused(self.borders && picture != Map, "--borders", ["this is no map", "это не карта"]);
        let borders = self.borders && picture == Map;
        let log = self.log && has_scale;
        Ok(Look {
            on_paper,
            stacking: self.stack.unwrap_or_default(),
            axes,
            log,
            borders,
            guides: self.guides.clone(),
            camera: self.view.unwrap_or_default(),
        })
    }

    fn states(&self, system: &System) -> Result<Vec<usize>, CommandError> {
        let mut axes = Vec::new();
        for name in self.axes.iter().map(|name| name.trim()) {
            match system.states.iter().position(|state| state == name) {
                Some(state) if axes.contains(&state) => {
                    return refuse!(
                        "--axes: `{name}` is there twice; name different states",
                        "--axes: `{name}` повторяется; укажите разные переменные"
                    );
                }
                Some(state) => axes.push(state),
                None => {
                    let mend = Choices::new(name, system.states.iter().map(String::as_str)).words(voice());
                    return refuse!(
                        "--axes: there is no state `{name}`; {mend}",
                        "--axes: переменной `{name}` нет; {mend}"
                    );
                }
            }
        }
        Ok(axes)
    }

    fn text(&self, figures: &[Figure]) -> String {
        const LEAST_LINES: u16 = 14;
        let on_terminal = io::stdout().is_terminal();
        let known = on_terminal.then(crossterm::terminal::size).and_then(Result::ok);
        let (columns, lines) = known.filter(|(columns, lines)| *columns > 0 && *lines > 0).unwrap_or((80, 26));
        let width = self.width.unwrap_or(columns.clamp(20, 1000));
        // Two lines are left for the command and the next prompt.
        let room = lines.saturating_sub(2).max(8);
        let share = (room / figures.len().clamp(1, 100) as u16).min(width / 3).max(LEAST_LINES.min(room));
        let variable = |name| std::env::var_os(name).unwrap_or_default();
        let colour = on_terminal && variable("NO_COLOR").is_empty() && variable("TERM") != "dumb";
        let glyphs = self.drawing.unwrap_or_else(default_glyphs);
        to_text(figures, width, self.height.unwrap_or(share), glyphs, colour)
    }
}
