//! No command destroys a user's file: not one that popdyn never wrote, not an edit, and not its own input.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};
use std::time::{Duration, SystemTime};

const TABLE: &str = "t,N\n0,10\n1,16\n2,25\n3,38\n4,53\n5,68\n6,80\n7,88\n";
const MODEL: &str = "equations = \"N' = r*N\"\n[parameters]\nr = 0.1\n";
const INVENTORY: &str = ".popdyn-report";

struct Home(tempfile::TempDir);

impl Home {
    fn with(files: &[(&str, &str)]) -> Self {
        let home = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| home.write(name, text));
        home
    }

    /// With the fixture of a report's folder as `out`, every file of it written an hour ago.
    fn with_report(version: u8) -> Self {
        let home = Self::with(&[]);
        let fixture = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/fixtures/report-v{version}"));
        let written = SystemTime::now() - Duration::from_secs(3600);
        fs::create_dir(home.path("out")).unwrap();
        for entry in fs::read_dir(fixture).unwrap().flatten() {
            let copy = home.path("out").join(entry.file_name());
            fs::copy(entry.path(), &copy).unwrap();
            set_time(&copy, written);
        }
        home
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, text: &str) {
        fs::write(self.path(name), text).unwrap();
    }

    fn run(&self, words: &str) -> Output {
        let (words, input) = words.split_once(" < ").map_or((words, None), |(words, name)| (words, Some(name)));
        let stdin = input.map_or(Stdio::null(), |name| fs::File::open(self.path(name)).unwrap().into());
        let mut command = Command::new(env!("CARGO_BIN_EXE_popdyn"));
        command.current_dir(self.0.path()).env_clear().env("HOME", self.0.path());
        command.args(words.split(' ')).stdin(stdin).output().unwrap()
    }

    #[track_caller]
    fn succeeds(&self, words: &str) {
        let output = self.run(words);
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    }

    /// The command stops with `names` in its error, and changes nothing at all.
    #[track_caller]
    fn refuses(&self, words: &str, names: &[&str]) {
        let before = contents(self.0.path());
        let output = self.run(words);
        let error = String::from_utf8_lossy(&output.stderr);
        assert_eq!(output.status.code(), Some(2), "{words}: {error}");
        let last_line = error.lines().last().unwrap_or_default();
        assert!(names.iter().all(|name| last_line.contains(name)), "{words}: {error}");
        assert!(last_line.contains("hoose another"), "{words} names no way out: {error}");
        assert!(contents(self.0.path()) == before, "{words} changed a file");
    }
}

fn set_time(path: &Path, time: SystemTime) {
    fs::File::options().write(true).open(path).unwrap().set_modified(time).unwrap();
}

fn contents(folder: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    let mut found = BTreeMap::new();
    for entry in fs::read_dir(folder).unwrap().flatten() {
        if entry.file_type().unwrap().is_dir() {
            found.extend(contents(&entry.path()));
        }
        found.insert(entry.path(), fs::read(entry.path()).unwrap_or_default());
    }
    found
}

#[test]
fn a_report_never_replaces_the_table_that_it_reads() {
    let home = Home::with(&[("trajectory.csv", TABLE)]);
    for folder in [".", "./", "new/.."] {
        let words = format!("report logistic trajectory.csv -o {folder} --force");
        home.refuses(&words, &["trajectory.csv (read by this run)"]);
    }
    home.refuses("report logistic - -o . --force < trajectory.csv", &["trajectory.csv (read by this run)"]);
}

#[test]
fn force_does_not_reach_files_that_popdyn_never_wrote() {
    let mine = ["fit.png", "forecast.csv", "report.md", "solve.py"];
    let home = Home::with(&[("census.csv", TABLE), ("notes.txt", "mine")]);
    mine.iter().for_each(|name| home.write(name, "mine"));
    home.refuses("report logistic census.csv -o . --force", &[&mine.join(", "), "not written by popdyn"]);
    mine.iter().for_each(|name| fs::remove_file(home.path(name)).unwrap());
    home.succeeds("report logistic census.csv -o . --force");
    assert_eq!(fs::read_to_string(home.path("notes.txt")).unwrap(), "mine");
}

#[test]
fn an_earlier_report_gives_way_only_while_it_is_unchanged() {
    let home = Home::with(&[("census.csv", TABLE), ("growth.toml", MODEL)]);
    home.succeeds("report logistic census.csv -o out");
    home.refuses("report out/model.toml out/data.csv -o out --force", &["data.csv, model.toml (read by this run)"]);
    // The next report would replace the one and delete the other.
    for name in ["model.toml", "data.csv"] {
        let path = home.path("out").join(name);
        let written = fs::read_to_string(&path).unwrap();
        let time = path.metadata().unwrap().modified().unwrap();
        fs::write(&path, written.replacen('0', "9", 1)).unwrap();
        set_time(&path, time);
        home.refuses("report growth.toml -o out --force", &[&format!("{name} (changed since")]);
        fs::write(&path, written).unwrap();
    }
    home.write("out/notes.txt", "mine");
    home.succeeds("report growth.toml -o out --force");
    assert!(!home.path("out/data.csv").exists() && !home.path("out/fit.png").exists());
    assert!(home.path("out/notes.txt").exists() && !home.path("out/.popdyn-earlier").exists());
}

#[test]
fn folders_of_every_version_are_replaced_but_never_an_edit_in_them() {
    for version in [1, 2] {
        let home = Home::with_report(version);
        home.write("growth.toml", MODEL);
        home.succeeds("report growth.toml -o out --force");
        assert!(!home.path("out/data.csv").exists());
        assert!(fs::read_to_string(home.path("out").join(INVENTORY)).unwrap().contains("\"version\": 2"));
        assert_eq!(home.path("out/.popdyn-earlier/data.csv").exists(), version == 1);

        let home = Home::with_report(version);
        home.write("growth.toml", MODEL);
        home.write("out/data.csv", "t,N\n0,1\n");
        home.refuses("report growth.toml -o out --force", &["data.csv (changed since"]);
        // As when an old file of the user's is moved there.
        set_time(&home.path("out/data.csv"), SystemTime::UNIX_EPOCH);
        home.refuses("report growth.toml -o out --force", &["data.csv (changed since"]);
    }
}

#[test]
fn an_edit_that_a_version_1_folder_cannot_show_is_kept() {
    let home = Home::with_report(1);
    home.write("growth.toml", MODEL);
    home.write("out/data.csv", "mine");
    set_time(&home.path("out/data.csv"), home.path("out").join(INVENTORY).metadata().unwrap().modified().unwrap());
    home.succeeds("report growth.toml -o out --force");
    assert_eq!(fs::read_to_string(home.path("out/.popdyn-earlier/data.csv")).unwrap(), "mine");
}

#[cfg(unix)]
#[test]
fn no_spelling_of_a_path_leads_over_an_input() {
    use std::os::unix::fs::symlink;
    let home = Home::with(&[("census.svg", TABLE), ("growth.toml", MODEL), ("growth.ode", "x'=-x\ninit x=1\ndone\n")]);
    symlink("census.svg", home.path("link.svg")).unwrap();
    symlink(".", home.path("here")).unwrap();
    fs::hard_link(home.path("census.svg"), home.path("twin.svg")).unwrap();
    fs::create_dir(home.path("sub")).unwrap();
    let absolute = home.path("census.svg").display().to_string();
    for output in ["census.svg", "./sub/../census.svg", "link.svg", "twin.svg", "here/census.svg", &absolute] {
        home.refuses(&format!("plot logistic census.svg -o {output} --force"), &[output]);
    }
    home.refuses("plot logistic link.svg -o census.svg --force", &["census.svg"]);
    home.refuses("plot logistic - -o census.svg --force < census.svg", &["census.svg"]);
    home.refuses("export growth.ode -o growth.ode --force", &["growth.ode"]);
    home.refuses("export growth.toml --format scipy -o here/growth.toml --force", &["growth.toml"]);
    symlink("../growth.toml", home.path("sub/model.toml")).unwrap();
    home.refuses("report growth.toml -o sub --force", &["model.toml (read by this run)"]);
    home.refuses("report malthus -o sub --force", &["model.toml (not written by popdyn)"]);
}
