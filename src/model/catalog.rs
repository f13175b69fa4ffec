//! Finding a model by name: among the presets, in the user's folder, or as a file.

use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use include_dir::{Dir, include_dir};

use super::described::Model;
use super::error::ModelError;
use super::fault::FileFault;
use super::foreign::{read_modelica, read_xppaut};
use super::limits;
use crate::text::Choices;

static PRESETS: Dir = include_dir!("$CARGO_MANIFEST_DIR/presets");

const ENDINGS: [&str; 3] = ["toml", "ode", "mo"];

#[derive(Clone, Debug, Default)]
pub struct Catalog {
    /// The folder of the user's own models.
    pub folder: Option<PathBuf>,
}

pub struct Listing {
    pub name: String,
    pub model: Result<Arc<Model>, ModelError>,
}

fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into()
}

fn ending(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

pub fn is_model_file(path: &Path) -> bool {
    ENDINGS.contains(&ending(path).as_str())
}

impl Catalog {
    /// The presets, those that open as tabs first and in their order.
    pub fn presets() -> Vec<Arc<Model>> {
        let mut presets: Vec<_> = PRESETS.files().filter_map(|file| Self::preset(&stem(file.path()))?.ok()).collect();
        presets.sort_by_key(|model| (model.file.tab.unwrap_or(u32::MAX), model.name.clone()));
        presets
    }

    pub fn preset(name: &str) -> Option<Result<Arc<Model>, ModelError>> {
        let source = PRESETS.get_file(format!("{name}.toml"))?.contents_utf8()?;
        Some(Model::from_toml(name, name, source))
    }

    fn own_files(&self) -> Vec<PathBuf> {
        let entries = self.folder.iter().filter_map(|folder| fs::read_dir(folder).ok()).flatten().flatten();
        let mut paths: Vec<PathBuf> = entries.map(|entry| entry.path()).filter(|path| is_model_file(path)).collect();
        paths.sort();
        paths
    }

    /// The presets, then the user's models, readable or not.
    pub fn list(&self) -> Vec<Listing> {
        let preset = |model: Arc<Model>| Listing { name: model.name.clone(), model: Ok(model) };
        let own = |path: PathBuf| Listing { name: stem(&path), model: Self::read(&path) };
        Self::presets().into_iter().map(preset).chain(self.own_files().into_iter().map(own)).collect()
    }

    /// The model that `name` means, and its file unless it is a preset. A preset's name always means the preset.
    pub fn open(&self, name: &str) -> Result<(Arc<Model>, Option<PathBuf>), ModelError> {
        if let Some(preset) = Self::preset(name) {
            return Ok((preset?, None));
        }
        let own = self.own_files();
        let given = Path::new(name);
        let path = match own.iter().find(|path| stem(path) == name) {
            Some(path) => path,
            None if is_model_file(given) || given.exists() => given,
            None if name.contains(['=', '>']) => {
                return Err(ModelError::new(FileFault::EquationsAsName(name.into())));
            }
            None => {
                let paths = PRESETS.files().map(|file| file.path()).chain(own.iter().map(PathBuf::as_path));
                let names: Vec<String> = paths.map(stem).collect();
                let choices = Choices::new(name, names.iter().map(String::as_str));
                return Err(ModelError::new(FileFault::UnknownModel(name.into(), choices)));
            }
        };
        Ok((Self::read(path)?, Some(path.to_owned())))
    }

    pub fn read(path: &Path) -> Result<Arc<Model>, ModelError> {
        let origin = path.display().to_string();
        let fault = |fault: FileFault| ModelError::new(fault).in_file(&origin, 0);
        let mut bytes = Vec::new();
        fs::File::open(path)
            .and_then(|file| file.take(limits::FILE_BYTES as u64 + 1).read_to_end(&mut bytes))
            .map_err(|error| fault(FileFault::Unreadable(error.to_string())))?;
        if bytes.len() > limits::FILE_BYTES {
            return Err(fault(FileFault::TooLarge));
        }
        let text = decode(&bytes);
        match ending(path).as_str() {
            "csv" | "tsv" | "xlsx" | "ods" => Err(fault(FileFault::IsTable)),
            "ode" => read_xppaut(&stem(path), &origin, &text),
            "mo" => read_modelica(&stem(path), &origin, &text),
            _ => Model::from_toml(&stem(path), &origin, &text),
        }
    }
}

/// Editors on Windows still save in UTF-16 or a code page.
fn decode(bytes: &[u8]) -> String {
    let (text, _, malformed) = encoding_rs::UTF_8.decode(bytes);
    if !malformed {
        return text.into();
    }
    let mut detector = chardetng::EncodingDetector::new(chardetng::Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    detector.guess(None, chardetng::Utf8Detection::Deny).decode(bytes).0.into()
}
