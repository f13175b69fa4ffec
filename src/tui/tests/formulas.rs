//! The key that turns the table of equilibria to formulas.

use super::session;
use crate::tui::state::{Job, Panel, Sheet};

#[test]
fn an_inequality_flips_as_a_parameter_passes_its_threshold() {
    let (mut session, _home) = session();
    session.resize(120, 36).command("open rosenzweig-macarthur").command("set K=4").press("F");
    let hopf = |session: &mut super::Session| {
        session.screen().lines().find(|line| line.contains("K < (e + h·m)/(a·h·(e − h·m))")).unwrap().to_owned()
    };
    assert!(hopf(&mut session).contains("holds by 14%"));
    let derived_for = session.app.state.tab().results.done[&Job::Formulas];
    session.command("set K=7");
    assert!(hopf(&mut session).contains("fails by 33%"));
    assert_eq!(session.app.state.tab().results.done[&Job::Formulas], derived_for);
    session.press("F").shows("eigenvalues").shows("Equilibria");
}

#[test]
fn a_parameter_at_zero_is_fixed_until_it_leaves_zero() {
    let (mut session, _home) = session();
    session.resize(160, 48).command("open harvest").command("set h=0").press("F").shows("The formulas are for h = 0.");
    session.command("set h=5").shows("h < r·k/4");
}

#[test]
fn a_small_screen_scrolls_to_the_last_line() {
    let (mut session, _home) = session();
    session.press("5 F tab");
    assert_eq!(session.app.state.tab().focus, Panel::Sheet(Sheet::Formulas));
    session.press(&"down ".repeat(60)).shows("b2 = 0 and b3 = 0");
    session.press("F");
    assert_eq!(session.app.state.tab().focus, Panel::Sheet(Sheet::Equilibria));
}

#[test]
fn the_same_key_draws_the_borders_in_a_map() {
    let (mut session, _home) = session();
    session
        .resize(120, 36)
        .command("open harvest")
        .command("map h=0:20 k=50:150")
        .press("F")
        .shows("borders by formula");
    assert!(!session.press("F").screen().contains("borders by formula"));
}
