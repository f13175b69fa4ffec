//! Runs that follow each other, run side by side, or meet a bad file or disk.

use std::fs;

use super::*;

type State = Vec<f64>;

fn open(folder: &Path) -> (Store<State>, Restored<State>) {
    Store::open(Some(folder), 1, false, |_| {})
}

fn keep(store: &Store<State>, number: f64) {
    store.save(vec![number]);
    store.flush().unwrap();
}

fn json_files(folder: &Path) -> Vec<String> {
    let names = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let mut names: Vec<String> = names.filter(|name| name.ends_with(".json")).collect();
    names.sort();
    names
}

#[test]
fn the_newest_state_is_back_at_the_next_start_and_is_not_written_again() {
    let home = tempfile::tempdir().unwrap();
    let folder = home.path().join("not/yet/there");
    let (store, restored) = open(&folder);
    assert!(restored.states.is_empty() && restored.troubles.is_empty());
    (0..100).for_each(|number| store.save(vec![number.into()]));
    drop(store);
    let written = fs::read(folder.join("workspace.json")).unwrap();
    let (store, restored) = open(&folder);
    assert_eq!(restored.states, [[99.0]]);
    keep(&store, 99.0);
    assert_eq!(fs::read(folder.join("workspace.json")).unwrap(), written);
}

#[test]
fn two_copies_keep_their_own_work_until_it_is_merged() {
    let home = tempfile::tempdir().unwrap();
    let folder = home.path();
    let (first, _) = open(folder);
    keep(&first, 1.0);
    let (second, restored) = open(folder);
    assert_eq!(restored.states, [[1.0]]);
    keep(&first, 2.0);
    keep(&second, 3.0);
    drop((first, second));

    drop(open(folder));
    let (third, restored) = open(folder);
    assert_eq!((restored.states, restored.origins), (vec![vec![3.0], vec![2.0]], vec![vec![1.0]]));
    assert_eq!(json_files(folder), ["workspace-2.json", "workspace.json"]);
    keep(&third, 3.0);
    assert_eq!(json_files(folder), ["workspace.json"]);
    drop(third);
    assert_eq!(open(folder).1.states, [[3.0]]);
}

#[test]
fn a_running_copys_file_is_left_alone() {
    let home = tempfile::tempdir().unwrap();
    let (first, _) = open(home.path());
    keep(&first, 1.0);
    keep(&open(home.path()).0, 2.0);
    let (third, restored) = open(home.path());
    assert_eq!(restored.states, [[2.0]]);
    keep(&third, 3.0);
    drop((first, third));
    assert_eq!(open(home.path()).1.states, [[3.0], [1.0]]);
}

#[test]
fn damaged_newer_and_unwanted_files_are_set_aside() {
    let home = tempfile::tempdir().unwrap();
    let cases = [
        (r#"{"version":1,"sta"#, false, "workspace.damaged-1.json"),
        (r#"{"version":1,"state":"text"}"#, false, "workspace.damaged-2.json"),
        (r#"{"version":2,"tabs":[]}"#, false, "workspace.newer-1.json"),
        (r#"{"version":1,"state":[1]}"#, true, "workspace.backup-1.json"),
    ];
    for (text, fresh, kept_as) in cases {
        fs::write(home.path().join("workspace.json"), text).unwrap();
        let (store, restored) = Store::<State>::open(Some(home.path()), 1, fresh, |_| {});
        keep(&store, 5.0);
        assert!(restored.states.is_empty());
        assert!(matches!(&restored.troubles[..], [Trouble::SetAside { kept_as: path, .. }] if path.ends_with(kept_as)));
        assert_eq!(fs::read_to_string(home.path().join(kept_as)).unwrap(), text);
    }
}

#[test]
fn a_disk_that_refuses_gives_one_notice_and_is_tried_again() {
    let home = tempfile::tempdir().unwrap();
    let obstacle = home.path().join("state");
    fs::write(&obstacle, "").unwrap();
    let folder = obstacle.join("popdyn");
    let (report, failures) = mpsc::channel();
    let (store, _) = Store::<State>::open(Some(&folder), 1, false, move |error| report.send(error).unwrap());
    for number in [1.0, 2.0] {
        store.save(vec![number]);
        assert!(store.flush().is_err());
    }
    assert_eq!(failures.try_iter().count(), 1);
    fs::remove_file(obstacle).unwrap();
    drop(store);
    assert_eq!(open(&folder).1.states, [[2.0]]);
}

#[test]
fn a_state_that_would_not_read_back_leaves_the_last_good_one() {
    let home = tempfile::tempdir().unwrap();
    let (store, _) = open(home.path());
    keep(&store, 1.0);
    store.save(vec![f64::NAN]);
    assert!(store.flush().unwrap_err().to_string().contains("would not read back"));
    drop(store);
    assert_eq!(open(home.path()).1.states, [[1.0]]);
}
