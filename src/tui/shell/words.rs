//! The shell's errors and notices, in English and Russian.

use super::color::UnknownDepth;
use super::event_loop::ShellError;
use super::job::JobPanic;
use super::key::{Indistinct, KeyError};
use super::screen::PasteTrouble;
use super::settings_file::{NameKind, Problem, SettingsError, VERSION};
use crate::present::{Voice, Worded, say, standard_error};

standard_error!(ShellError, JobPanic, KeyError, UnknownDepth, SettingsError);

impl Worded for PasteTrouble {
    fn words(&self, voice: Voice) -> String {
        match self {
            Self::Stalled => say!(
                voice,
                "waiting for the rest of the paste; Esc gives it up",
                "ожидание конца вставки; Esc отменяет её"
            ),
            Self::Left => say!(
                voice,
                "the paste was not whole, and none of it was taken",
                "вставка пришла не целиком и не принята"
            ),
            Self::TooLong => say!(
                voice,
                "the paste is too long; save it as a file, and open that",
                "вставка слишком велика; сохраните её в файл и откройте его"
            ),
        }
    }
}

impl Worded for ShellError {
    fn words(&self, voice: Voice) -> String {
        match self {
            Self::NoTerminal => say!(voice, "the dashboard needs a terminal", "для панели нужен терминал"),
            Self::Setup(cause) => {
                say!(voice, "the terminal cannot be set up: {cause}", "не удаётся настроить терминал: {cause}")
            }
            Self::Panic(message) => say!(voice, "internal error: {message}", "внутренняя ошибка: {message}"),
        }
    }
}

impl Worded for JobPanic {
    fn words(&self, voice: Voice) -> String {
        let Self { slot, message } = self;
        say!(voice, "internal error in the {slot} job: {message}", "внутренняя ошибка в задаче {slot}: {message}")
    }
}

impl Worded for UnknownDepth {
    fn words(&self, voice: Voice) -> String {
        let name = voice.quoted(&self.0);
        say!(
            voice,
            "{name} is not a colour depth; the choices are auto, true, 256, 16, none",
            "{name} — не глубина цвета; варианты: auto, true, 256, 16, none"
        )
    }
}

impl Worded for KeyError {
    fn words(&self, voice: Voice) -> String {
        match self {
            Self::Unknown { name, choices } => {
                let name = voice.quoted(name);
                let hint = choices.words(voice);
                say!(
                    voice,
                    "{name} is not a key: write one character, f1 to f12 or a name, after any of ctrl-, alt-, shift-; {hint}",
                    "{name} — не клавиша: нужен один символ, f1–f12 или название, можно после ctrl-, alt-, shift-; {hint}"
                )
            }
            Self::Indistinct { name, sent_as } => {
                let name = voice.quoted(name);
                let sent_as = match sent_as {
                    Indistinct::EscapeFirst => voice.pick("Esc and then the key", "Esc и затем саму клавишу"),
                    Indistinct::Unshifted => voice.pick("the same key without Shift", "ту же клавишу без Shift"),
                    Indistinct::Character => voice.pick("the character that it types", "символ, который она печатает"),
                    Indistinct::Named(key) => key,
                };
                say!(
                    voice,
                    "a terminal sends {name} as {sent_as}; pick another key",
                    "терминал передаёт {name} как {sent_as}; выберите другую клавишу"
                )
            }
        }
    }
}

impl Worded for SettingsError {
    fn words(&self, voice: Voice) -> String {
        match self {
            Self::Unreadable { file, reason } => {
                say!(voice, "{file}: cannot be read: {reason}", "{file}: не удаётся прочитать: {reason}")
            }
            Self::Invalid { file, line, problem } => {
                let problem = problem.words(voice);
                say!(voice, "{file}, line {line}: {problem}", "{file}, строка {line}: {problem}")
            }
            Self::UnknownTheme { name, choices } => {
                let name = voice.quoted(name);
                let hint = choices.words(voice);
                say!(voice, "there is no theme {name}; {hint}", "темы {name} нет; {hint}")
            }
        }
    }
}

impl Worded for Problem {
    fn words(&self, voice: Voice) -> String {
        match self {
            Self::Syntax(message) => {
                let message = voice.text(message);
                say!(voice, "{message}", "ошибка в записи TOML ({message})")
            }
            Self::Unknown { kind, name, choices } => {
                let kind = match kind {
                    NameKind::Key => voice.pick("unknown key", "неизвестный ключ"),
                    NameKind::Theme => voice.pick("unknown theme", "неизвестная тема"),
                    NameKind::Style => voice.pick("unknown style", "неизвестный стиль"),
                    NameKind::Language => voice.pick("unknown language", "неизвестный язык"),
                };
                format!("{kind} {}; {}", voice.quoted(name), choices.words(voice))
            }
            Self::Newer(version) => say!(
                voice,
                "version {version} needs a newer popdyn; this one reads version {VERSION}",
                "для версии {version} нужна более новая popdyn; эта читает версию {VERSION}"
            ),
            Self::BadVersion => say!(voice, "write `version = {VERSION}`", "напишите `version = {VERSION}`"),
            Self::Drawing(error) => error.words(voice),
            Self::Depth(error) => error.words(voice),
            Self::Key(error) => error.words(voice),
            Self::Parent(error) => error.words(voice),
            Self::UnderKeys(name) => {
                let name = voice.quoted(name);
                say!(voice, "{name} belongs above `[keys]`", "{name} должен стоять выше `[keys]`")
            }
            Self::BoundTwice { name, key } => {
                let name = voice.quoted(name);
                say!(
                    voice,
                    "{name} is the key {key}, which an earlier line binds; keep one",
                    "{name} — это клавиша {key}, уже назначенная выше; оставьте одну строку"
                )
            }
            Self::UnknownAction { name, meant } => {
                let name = voice.quoted(name);
                let hint = match meant {
                    Some(meant) => say!(voice, "did you mean `{meant}`?", "может быть, `{meant}`?"),
                    None => say!(voice, "the dashboard's help lists them", "их список есть в справке панели"),
                };
                say!(voice, "unknown action {name}; {hint}", "неизвестное действие {name}; {hint}")
            }
            Self::Circle(themes) => {
                let themes = voice.text(&themes.join(" -> "));
                say!(voice, "the themes inherit in a circle: {themes}", "темы наследуются по кругу: {themes}")
            }
            Self::BadDigits(word) => {
                let word = voice.quoted(word);
                say!(
                    voice,
                    "{word} needs six hexadecimal digits, as in #5f87af",
                    "в {word} нужны шесть шестнадцатеричных цифр, как в #5f87af"
                )
            }
            Self::UnknownColor { word, choices } => {
                let word = voice.quoted(word);
                let hint = choices.words(voice);
                say!(
                    voice,
                    "{word} is not #rrggbb, 0 to 255 or a colour's name; {hint}",
                    "{word} — не #rrggbb, не число от 0 до 255 и не название цвета; {hint}"
                )
            }
            Self::NoBackground => say!(voice, "a colour must follow `on`", "после `on` нужен цвет"),
            Self::SecondColor(word) => {
                let word = voice.text(word);
                say!(
                    voice,
                    "`{word}` is a second colour; for a background, write `on {word}`",
                    "`{word}` — уже второй цвет; для фона напишите `on {word}`"
                )
            }
        }
    }
}
