//! What comes back after a restart.

use super::*;

#[test]
fn values_equations_data_and_fits_are_back_at_the_next_start() {
    let (mut first, home) = session();
    first.press("2 e").write(" - h\nh = (").press("esc 3 right d tab enter f");
    let (sse, saved) = (first.app.state.tab().current_fit().unwrap().sse, first.app.state.workspace());
    drop(first);
    let mut second = Session::start(home.path(), Launch::default());
    assert!(second.app.state.workspace() == saved);
    assert_eq!((second.value("alpha"), second.app.state.tab().current_fit().unwrap().sse), (0.57, sse));
    second.press("2 e").shows("h = (");
    drop(second);
    let mut fresh = Session::start(home.path(), Launch { fresh: true, ..Launch::default() });
    assert_eq!(fresh.press("3").value("alpha"), 0.55);
}

#[test]
fn two_copies_at_once_lose_nothing() {
    let (mut one, home) = session();
    let mut other = Session::start(home.path(), Launch::default());
    one.press("1 right 3 right");
    other.press("2 right 3 left");
    drop((one, other));
    let session = Session::start(home.path(), Launch::default());
    let firsts = |title: &str| {
        let tabs = session.app.state.tabs.iter().filter(|tab| tab.title.starts_with(title));
        let mut values: Vec<f64> = tabs.map(|tab| tab.setup().parameters()[0]).collect();
        values.sort_by(f64::total_cmp);
        values
    };
    assert_eq!([firsts("Malthus"), firsts("Logistic"), firsts("Lotka")], [vec![0.006], vec![0.21], vec![0.53, 0.57]]);
}

fn started_from(workspace: &str) -> (Session, TempDir) {
    let home = tempfile::tempdir().unwrap();
    std::fs::create_dir(home.path().join("state")).unwrap();
    std::fs::write(home.path().join("state/workspace.json"), workspace).unwrap();
    (Session::start(home.path(), Launch::default()), home)
}

#[test]
fn a_version_2_workspace_opens_whole() {
    let (mut session, _home) = started_from(include_str!("../../../tests/fixtures/workspace-v2.json"));
    assert_eq!(session.app.state.notices, []);
    assert!(session.app.state.tab().current_fit().unwrap().derived.iter().any(|derived| derived.name == "q"));
    let tab = session.press("2").app.state.tab();
    assert_eq!([tab.pinned.len(), tab.display.orbits.len()], [1, 1]);
    assert!(tab.display.formulas && tab.viewports.values().any(|viewport| viewport.is_zoomed()));
    assert_eq!([tab.pinned[0].setup.parameters()[0], tab.setup().parameters()[0]], [0.55, 0.59]);
    assert_eq!(session.command("reopen").app.state.tab().title, "Malthus");
}

#[test]
fn a_version_1_workspace_opens_whole() {
    let (mut session, _home) = started_from(include_str!("../../../tests/fixtures/workspace-v1.json"));
    assert_eq!(session.app.state.notices, []);
    let work = &session.app.state.tab().study;
    assert_eq!((work.data.as_ref().unwrap().omitted.len(), work.fit.bounds.len(), session.value("K")), (1, 1, 12.0));
    assert!(work.sweep.is_some() && work.map.is_some() && session.app.state.tab().current_fit().is_some());
    assert_eq!(session.app.state.look.theme.name, "dark");
    session.press("e").shows("h = (");
}

#[test]
fn a_config_rebinds_keys_and_the_footer_follows() {
    let home = tempfile::tempdir().unwrap();
    std::fs::create_dir(home.path().join("config")).unwrap();
    std::fs::write(home.path().join("config/config.toml"), "[keys]\nj = \"fit\"\nq = \"none\"\n").unwrap();
    let mut session = Session::start(home.path(), Launch::default());
    session.shows("j fit").press("q j").shows("Sum of squares");
    assert_eq!(session.app.take_requests(), []);
}

#[test]
fn pins_orbits_and_zoom_are_back_at_the_next_start() {
    let (mut first, home) = session();
    first.press("3 p right right tab tab up up enter + + H esc");
    let screen = first.screen();
    drop(first);
    let mut second = Session::start(home.path(), Launch::default());
    let tab = second.app.state.tab();
    assert_eq!([tab.results.pinned.len(), tab.display.orbits.len()], [1, 1]);
    assert_eq!(second.screen(), screen);
}

/// Too long to be kept in the workspace, and with a spare column, so that it needs a mapping.
fn long_table(rows: usize) -> String {
    (0..rows).fold("t,a,b\n".to_owned(), |table, row| format!("{table}{row},7,{}\n", row + 1))
}

#[test]
fn a_long_table_that_is_missing_at_one_start_keeps_its_choices() {
    const ROWS: usize = 20_001;
    let (mut first, home) = session();
    let path = home.path().join("long.csv");
    let away = home.path().join("away");
    std::fs::write(&path, long_table(ROWS)).unwrap();
    first.press("1").command(&format!("open {}", path.display())).command("P=b").press("tab right enter");
    let used = |session: &Session| session.app.state.tab().study.data.as_ref().map(|data| data.used.clone());
    let before = used(&first).unwrap();
    assert_eq!((before.series[0].column.as_str(), before.series[0].points.len()), ("b", ROWS - 1));
    drop(first);

    std::fs::rename(&path, &away).unwrap();
    let mut without = Session::start(home.path(), Launch::default());
    assert!(used(without.shows("missing").press("esc right")).is_none());
    drop(without);

    std::fs::rename(&away, &path).unwrap();
    let back = Session::start(home.path(), Launch::default());
    assert!(used(&back) == Some(before) && back.app.state.notices.is_empty());
    drop(back);

    std::fs::write(&path, long_table(ROWS + 5)).unwrap();
    let mut changed = Session::start(home.path(), Launch::default());
    assert_eq!(used(changed.shows("has changed")).unwrap().series[0].points.len(), ROWS + 4);
}
