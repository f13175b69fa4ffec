//! Every action that discards something can be undone.

use super::*;

const GROWTH: &str = "t,P\n0,1\n1,2\n2,4\n3,8\n";

/// What a tab holds that undo is to bring back.
fn holdings(session: &Session) -> impl PartialEq + use<> {
    let tab = session.app.state.tab();
    (tab.study.clone(), tab.pinned.clone(), tab.display.orbits.clone(), session.app.state.tabs.len())
}

#[test]
fn one_key_takes_back_each_action_that_discards() {
    let (mut session, home) = session();
    let model = home.path().join("mine.toml");
    let table = home.path().join("growth.csv");
    std::fs::write(&table, "t,prey,predator\n0,30,4\n1,47,6\n2,70,10\n").unwrap();
    session.press("3").command(&format!("save {}", model.display()));
    session.command("alpha=0.3").command("beta=0.02").press("p tab tab up up enter esc");
    let before = holdings(&session);
    let open_table = format!("open {}", table.display());
    for action in ["reload", "reset", "reset-all", "clear", "drop-data", "noise", "close", &open_table] {
        session.command(action);
        assert!(holdings(&session) != before, "{action} changes nothing:\n{}", session.screen());
        session.press("u");
        assert!(holdings(&session) == before, "{action} is not undone:\n{}", session.screen());
        session.press("esc");
    }
}

#[test]
fn a_reload_of_model_and_table_is_one_step() {
    let (mut session, home) = session();
    let table = home.path().join("growth.csv");
    std::fs::write(&table, GROWTH).unwrap();
    session.press("1").command(&format!("save {}", home.path().join("mine.toml").display()));
    session.command(&format!("open {}", table.display())).press("esc").command("r=0.3");
    let before = holdings(&session);
    std::fs::write(&table, format!("{GROWTH}4,16\n")).unwrap();
    let points = |session: &Session| session.app.state.tab().study.data.as_ref().unwrap().used.series[0].points.len();
    assert_eq!(points(session.press("O")), 5);
    assert_ne!(session.value("r"), 0.3);
    assert!(holdings(session.press("u")) == before);
    assert_eq!(points(session.press("U")), 5);
}

#[test]
fn a_closed_tab_can_be_reopened_after_a_restart() {
    let (mut first, home) = session();
    first.press("2").command("r=0.3").press("X");
    drop(first);
    let mut second = Session::start(home.path(), Launch::default());
    assert_eq!(second.command("reopen").value("r"), 0.3);
}
