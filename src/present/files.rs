//! Why a file or a folder was not written.

use super::{Voice, Worded, say, standard_error};
use crate::files::{FolderError, OverInput};

standard_error!(FolderError, OverInput);

impl Worded for OverInput {
    fn words(&self, voice: Voice) -> String {
        let path = voice.text(&self.0.to_string_lossy());
        say!(
            voice,
            "{path} is read by this run, and is never written over; choose another name",
            "файл {path} — исходный для этого расчёта, и заменять его нельзя; выберите другое имя"
        )
    }
}

impl Worded for FolderError {
    fn words(&self, voice: Voice) -> String {
        let shown = |path: &std::path::Path| voice.text(&path.to_string_lossy());
        match self {
            Self::Taken(path) => {
                let path = shown(path);
                let fault = say!(voice, "{path} exists and is not empty", "папка {path} уже есть и не пуста");
                let by_flag =
                    voice.pick("add --force to write the report there", "чтобы писать в неё, добавьте --force");
                voice.mend(fault, by_flag, "")
            }
            Self::InTheWay(path) => {
                let path = shown(path);
                say!(
                    voice,
                    "{path} is in the way, and is no part of an earlier report; move it, or choose another folder",
                    "{path} мешает и не относится к прежнему отчёту; переместите его или выберите другую папку"
                )
            }
            Self::OverInput(error) => error.words(voice),
            Self::Write { path, cause } => {
                let path = shown(path);
                say!(
                    voice,
                    "cannot write {path} ({cause}); check the path",
                    "не удаётся записать {path} ({cause}); проверьте путь"
                )
            }
        }
    }
}
