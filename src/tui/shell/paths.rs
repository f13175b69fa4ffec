//! Paths as people type them: `~`, and completion.

use std::path::{Path, PathBuf, is_separator};
use std::{env, fs};

/// `typed` with a leading `~` as the home folder.
pub fn expand_home(typed: &str) -> PathBuf {
    match (typed.strip_prefix('~'), env::home_dir()) {
        (Some(rest), Some(home)) if rest.is_empty() || rest.starts_with(is_separator) => {
            home.join(rest.trim_start_matches(is_separator))
        }
        _ => typed.into(),
    }
}

/// The whole paths that `typed` can become, sorted, with `~` left as typed and folders ending in `/`.
///
/// Hidden names need their dot typed. Case is ignored when nothing matches otherwise.
pub fn complete_path(typed: &str) -> Vec<String> {
    if typed == "~" {
        return vec!["~/".into()];
    }
    let (folder, start) = typed.split_at(typed.rfind(is_separator).map_or(0, |separator| separator + 1));
    let place = Path::new(".").join(expand_home(folder));
    let entries = fs::read_dir(&place).into_iter().flatten().flatten();
    let mut names: Vec<String> = entries.filter_map(|entry| entry.file_name().into_string().ok()).collect();
    let small_start = start.to_lowercase();
    names.retain(|name| {
        name.to_lowercase().starts_with(&small_start) && name.starts_with('.') == start.starts_with('.')
    });
    if names.iter().any(|name| name.starts_with(start)) {
        names.retain(|name| name.starts_with(start));
    }
    names.sort();
    names.iter().map(|name| format!("{folder}{name}{}", if place.join(name).is_dir() { "/" } else { "" })).collect()
}

/// What all of `candidates` start with.
pub fn common_prefix(candidates: &[String]) -> &str {
    let mut prefix = candidates.first().map_or("", String::as_str);
    for candidate in candidates {
        let same = prefix.chars().zip(candidate.chars()).take_while(|(a, b)| a == b);
        prefix = &prefix[..same.map(|(character, _)| character.len_utf8()).sum()];
    }
    prefix
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_path_completes_to_files_and_folders() {
        let folder = tempfile::tempdir().unwrap();
        fs::create_dir(folder.path().join("данные")).unwrap();
        for name in ["дань.csv", "Lynx.csv", ".hidden"] {
            fs::write(folder.path().join(name), "").unwrap();
        }
        let root = format!("{}/", folder.path().display());
        let complete = |start: &str| -> Vec<String> {
            complete_path(&format!("{root}{start}")).iter().map(|path| path.replace(&root, "")).collect()
        };
        assert_eq!(complete(""), ["Lynx.csv", "данные/", "дань.csv"]);
        assert_eq!(common_prefix(&complete("д")), "дан");
        assert_eq!([complete("ly"), complete(".")], [["Lynx.csv"], [".hidden"]]);
        assert!(complete("missing/").is_empty());
    }

    #[test]
    fn only_a_leading_tilde_on_its_own_is_the_home() {
        assert_eq!(expand_home("~/a.csv"), env::home_dir().unwrap().join("a.csv"));
        assert_eq!(expand_home("~a.csv"), Path::new("~a.csv"));
    }
}
