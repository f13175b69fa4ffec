//! The shape of the code, read from its `use` lines: folders import only downward, and no files import in a circle.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::fs;
use std::path::Path;

/// From the top. A folder may use those in later rows.
const LAYERS: &[&[&str]] = &[
    &["cli"],
    &["tui::launch"],
    &["tui::app"],
    &["tui::workers", "tui::update"],
    &["tui::view"],
    &["tui::state"],
    &["tui::shell", "report"],
    &["present"],
    &["study", "figure"],
    &["symbolic"],
    &["analysis", "fit"],
    &["solve"],
    &["model", "data"],
    &["files", "locale"],
    &["text"],
];

/// What a folder must not use, though it lies below or outside.
const BARRED: &[(&str, &[&str])] = &[
    ("tui::state", &["ratatui", "std::thread", "rayon"]),
    ("tui::shell", &["study", "symbolic", "analysis", "fit", "solve", "model", "data"]),
    ("study", &["ratatui", "crossterm"]),
];

type Module = Vec<String>;

/// One name that a file brings in.
struct Import {
    path: Module,
    /// What the file calls it.
    name: String,
    is_reexport: bool,
}

/// Every module outside the tests, with its imports.
fn modules() -> BTreeMap<Module, Vec<Import>> {
    let mut found = BTreeMap::new();
    read_folder(Path::new("src"), &[], &mut found);
    found
}

fn read_folder(folder: &Path, parent: &[String], found: &mut BTreeMap<Module, Vec<Import>>) {
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let stem = path.file_stem().unwrap().to_str().unwrap();
        let mut module = parent.to_vec();
        module.extend((stem != "mod").then(|| stem.to_owned()));
        if stem.ends_with("tests") || stem == "main" {
            continue;
        } else if path.is_dir() {
            read_folder(&path, &module, found);
        } else if path.extension().is_some_and(|ending| ending == "rs") {
            let imports = imports_of(&fs::read_to_string(&path).unwrap(), &module);
            found.insert(module, imports);
        }
    }
}

/// The `use` items at the top level of a file, with paths from the crate's root or from another crate's name.
fn imports_of(source: &str, module: &[String]) -> Vec<Import> {
    let mut imports = Vec::new();
    for item in source.split("\n#[cfg(test)]\nmod tests {").next().unwrap().split(';') {
        let is_use = |line: &&str| line.starts_with("use ") || line.starts_with("pub") && line.contains(" use ");
        let Some(line) = item.lines().find(is_use).filter(|_| !item.contains("#[cfg(test)]")) else { continue };
        let tree = item[item.find(line).unwrap()..].split_once("use ").unwrap().1;
        for written in flattened(tree) {
            let (path, alias) =
                written.split_once(" as ").map_or((&*written, None), |(path, alias)| (path, Some(alias)));
            let path = absolute(path, module, source);
            let name = alias.unwrap_or(path.last().unwrap()).to_owned();
            imports.push(Import { path, name, is_reexport: line.starts_with("pub") });
        }
    }
    imports
}

/// `a::{b, c::{d}}` as `a::b` and `a::c::d`.
fn flattened(tree: &str) -> Vec<String> {
    let Some((stem, rest)) = tree.trim().split_once('{') else { return vec![tree.trim().to_owned()] };
    let mut depth = 0;
    let at_own_comma = |letter: char| {
        depth += i32::from(letter == '{') - i32::from(letter == '}');
        letter == ',' && depth == 0
    };
    let branches = rest.strip_suffix('}').unwrap().split(at_own_comma).filter(|branch| !branch.trim().is_empty());
    branches.flat_map(flattened).map(|branch| format!("{stem}{branch}")).collect()
}

fn absolute(path: &str, module: &[String], source: &str) -> Module {
    let first = path.split("::").next().unwrap();
    let is_relative = ["self", "super"].contains(&first) || source.contains(&format!("mod {first};"));
    let mut whole = if is_relative { module.to_vec() } else { Vec::new() };
    for part in path.split("::") {
        match part {
            "crate" | "self" => {}
            "super" => drop(whole.pop()),
            name => whole.push(name.into()),
        }
    }
    whole
}

/// The file that defines what `path` names, behind any re-exports. It is `None` in another crate.
fn home(path: &[String], modules: &BTreeMap<Module, Vec<Import>>) -> Option<Module> {
    let length = (1..=path.len()).rev().find(|length| modules.contains_key(&path[..*length]))?;
    let brings_it = |import: &&Import| Some(&import.name) == path.get(length) && import.path != path;
    match modules[&path[..length]].iter().find(brings_it) {
        Some(import) => home(&import.path, modules),
        None => Some(path[..length].to_vec()),
    }
}

fn lies_in(path: &[String], folder: &str) -> bool {
    format!("{}::", path.join("::")).starts_with(&format!("{folder}::"))
}

/// The row and the name of the folder that holds `module`.
fn layer(module: &[String]) -> Option<(usize, &'static str)> {
    let rows = LAYERS.iter().enumerate();
    rows.flat_map(|(row, folders)| folders.iter().map(move |folder| (row, *folder)))
        .find(|(_, folder)| lies_in(module, folder))
}

#[test]
fn folders_import_only_downward() {
    let modules = modules();
    let mut faults = Vec::new();
    // `tui` itself only names its parts.
    for (module, imports) in modules.iter().filter(|(module, _)| **module != ["tui"]) {
        let (row, folder) = layer(module).unwrap_or_else(|| panic!("{module:?} needs a place in LAYERS"));
        let barred = BARRED.iter().filter(|(barred_in, _)| *barred_in == folder).flat_map(|(_, barred)| *barred);
        for Import { path, .. } in imports {
            let target = home(path, &modules).and_then(|home| layer(&home));
            let goes_up = target.is_some_and(|(to_row, to_folder)| to_row <= row && to_folder != folder);
            if goes_up || barred.clone().any(|barred| lies_in(path, barred)) {
                faults.push(format!("{} uses {}", module.join("::"), path.join("::")));
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

type Uses = BTreeMap<Module, BTreeSet<Module>>;

/// The shortest way from `start` back to itself, by a breadth-first search.
fn circle_through<'a>(start: &'a Module, uses: &'a Uses) -> Option<Vec<&'a Module>> {
    let mut seen = BTreeSet::new();
    let mut ways = VecDeque::from([vec![start]]);
    while let Some(way) = ways.pop_front() {
        for next in uses.get(way[way.len() - 1]).into_iter().flatten() {
            if next == start {
                return Some(way);
            } else if seen.insert(next) {
                ways.push_back([&way[..], &[next]].concat());
            }
        }
    }
    None
}

/// Each from its least name on, so that it is listed once.
fn circles(uses: &Uses) -> BTreeSet<String> {
    let describe = |mut circle: Vec<&Module>| {
        let least = (0..circle.len()).min_by_key(|index| circle[*index]).unwrap();
        circle.rotate_left(least);
        circle.iter().map(|module| module.join("::")).collect::<Vec<_>>().join(" > ")
    };
    uses.keys().filter_map(|start| circle_through(start, uses)).map(describe).collect()
}

#[test]
fn no_files_import_one_another_in_a_circle() {
    let modules = modules();
    let targets = |(module, imports): (&Module, &Vec<Import>)| {
        let used =
            imports.iter().filter(|import| !import.is_reexport).filter_map(|import| home(&import.path, &modules));
        (module.clone(), used.filter(|home| home != module).collect())
    };
    let found = circles(&modules.iter().map(targets).collect());
    assert!(found.is_empty(), "{found:#?}");
}

#[test]
fn the_reading_of_imports_sees_what_it_should() {
    let name = |path: &str| path.split("::").map(String::from).collect::<Module>();
    let source =
        "mod b;\npub use b::Thing;\nuse super::c::{self, d::{E as F}};\nuse crate::g;\nfn f() {\n    use h::I;\n}";
    let paths: Vec<Module> = imports_of(source, &name("x::a")).into_iter().map(|import| import.path).collect();
    assert_eq!(paths, ["x::a::b::Thing", "x::c", "x::c::d::E", "g"].map(name));
    assert_eq!(home(&name("study::Study"), &modules()), Some(name("study::request")));
    let uses = [("a", "b"), ("b", "c"), ("c", "b"), ("d", "e")].map(|(from, to)| (name(from), [name(to)].into()));
    assert_eq!(Vec::from_iter(circles(&uses.into())), ["b > c"]);
}
