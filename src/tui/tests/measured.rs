//! Fitting what was measured, from the dashboard.

use super::*;

/// The first tab, whose model is exponential growth, with this table.
fn session_with(table: &str) -> (Session, TempDir) {
    let (mut session, home) = session();
    let path = home.path().join("table.csv");
    std::fs::write(&path, table).unwrap();
    session.resize(140, 44).press("1").command(&format!("open {}", path.display()));
    (session, home)
}

#[test]
fn counts_an_early_start_and_a_derived_quantity_are_set_in_the_fields() {
    let (mut session, _home) = session_with("t,P\n2,20\n3,40\n4,80\n5,160\n");
    session.command("loss=poisson").press("f").shows("Deviance").shows("P(2)");
    session.command("start-at=0").command("derive=growth = exp(r)").shows("P(0)").shows("growth = 2 ±");
    let fit = session.app.state.tab().current_fit().unwrap();
    assert!((fit.initial[0].value - 5.0).abs() < 1e-6, "{:?}", fit.initial);
}

#[test]
fn each_flask_gets_its_own_rate_and_the_picked_one_is_taken() {
    let (mut session, _home) = session_with("flask,t,P\nA,0,1\nA,1,2\nA,2,4\nB,0,5\nB,1,15\nB,2,45\n");
    session.command("groups=flask").press("f").command("each=r");
    assert_eq!(session.app.state.tab().current_fit().unwrap().groups.len(), 2);
    session.app.state.tab_mut().rows.insert(crate::tui::state::Sheet::Estimates, 1);
    session.press("t");
    assert!((session.value("r") - 3f64.ln()).abs() < 1e-6);
}
