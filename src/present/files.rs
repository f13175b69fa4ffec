//! Why a file or a folder was not written.

use super::{Voice, Worded, say, standard_error};
use crate::files::{FolderError, InventoryFault, OverInput, Stored};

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

impl Stored {
    /// What the user should know beyond that the files are there.
    pub fn note(&self, voice: Voice) -> Option<String> {
        let kept = voice.text(&self.kept.as_ref()?.to_string_lossy());
        Some(say!(
            voice,
            "the earlier report is from an older popdyn and may hold your edits, so its files are kept in {kept}",
            "прежний отчёт записан старой версией popdyn и может содержать ваши правки, поэтому его файлы сохранены в {kept}"
        ))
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
            Self::NoFolder(path) => {
                let path = shown(path);
                say!(
                    voice,
                    "{path} is in the way, and is no folder; choose another name",
                    "{path} уже есть, и это не папка; выберите другое имя"
                )
            }
            Self::InTheWay { folder, inputs, changed, foreign } => {
                let groups = [
                    (inputs, voice.pick("read by this run", "исходные для этого расчёта")),
                    (changed, voice.pick("changed since the last report", "изменены после прошлого отчёта")),
                    (foreign, voice.pick("not written by popdyn", "записаны не программой popdyn")),
                ];
                let group = |(names, why): (&Vec<String>, &str)| {
                    (!names.is_empty()).then(|| format!("{} ({why})", voice.text(&names.join(", "))))
                };
                let files = groups.into_iter().filter_map(group).collect::<Vec<_>>().join("; ");
                let folder = shown(folder);
                say!(
                    voice,
                    "nothing was written, since a report in {folder} would destroy {files}. Choose another folder, or move these files",
                    "ничего не записано: отчёт в папке {folder} уничтожил бы файлы {files}. Выберите другую папку или переместите эти файлы"
                )
            }
            Self::Inventory { path, fault } => {
                let path = shown(path);
                let fault = match fault {
                    InventoryFault::Damaged => voice.pick("cannot be read", "не читается"),
                    InventoryFault::Newer => voice.pick("is from a newer popdyn", "записан более новой popdyn"),
                };
                say!(
                    voice,
                    "{path} {fault}, so it is not known which files there are yours; choose another folder",
                    "{path} {fault}, и неизвестно, какие файлы там ваши; выберите другую папку"
                )
            }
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
