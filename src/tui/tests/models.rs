//! Typing, saving and reloading models.

use super::*;

#[test]
fn a_new_model_can_be_typed_swept_and_saved() {
    let (mut session, home) = session();
    session.press("T").write("x' = x*(1 - x/K) - x*y/(1 + x)\ny' = x*y/(1 + x) - 0.5y\nK = 2").press("esc b");
    // The Hopf point of this model is at K = 1 + 2x*, with x* = 1.
    session.shows("hopf").press("backtab down enter");
    assert!((session.value("K") - 3.0).abs() < 1e-6, "{}", session.screen());
    let path = home.path().join("mine.toml");
    session.command(&format!("save {}", path.display())).shows("Saved");
    std::fs::write(&path, std::fs::read_to_string(&path).unwrap().replace("0.5y", "m*y")).unwrap();
    session.press("ctrl-s").shows("Overwrite").press("n O");
    assert_eq!(session.app.state.tab().system().parameters, ["K", "m"]);
}

#[test]
fn the_last_good_model_stays_while_the_text_has_a_fault_and_the_text_is_kept() {
    let (mut session, _home) = session();
    session.press("2 right e").write(" - h");
    assert_eq!((session.value("r"), session.value("h")), (0.21, 1.0));
    session
        .write("*(P")
        .shows("never closed")
        .shows("Time series")
        .press("esc e")
        .shows("h*(P")
        .write(")")
        .press("esc u u");
    assert!(session.app.state.tab().setup().model.exact.is_some() && session.value("r") == 0.21);
}

#[test]
fn a_cell_of_the_map_gives_its_values() {
    let (mut session, _home) = session();
    session.press("4").command("scenario coexistence").press("m").queue(&"right ".repeat(25)).press("enter esc");
    assert!(session.value("alpha1") > 0.008);
    session.shows("y dies out");
}

#[test]
fn tabs_can_be_opened_copied_renamed_closed_and_brought_back() {
    let (mut session, _home) = session();
    session
        .press("o")
        .write("alle")
        .press("tab enter D")
        .shows("Allee effect 2")
        .command("rename Моя")
        .press("X")
        .command("reopen");
    assert_eq!((session.app.state.tabs.len(), session.app.state.tab().title.as_str()), (8, "Моя"));
}

fn paste(session: &mut Session, text: &str) {
    session.app.input(Input::Paste(text.into()));
    session.finish_jobs();
}

#[test]
fn latex_pasted_on_the_dashboard_becomes_a_new_model() {
    let (mut session, _home) = session();
    let tabs = session.app.state.tabs.len();
    paste(&mut session, "\\begin{cases} \\dot x = \\alpha x - xy \\\\\r\n\\dot y = xy - y \\end{cases}");
    session.shows("x' = alpha*x - x*y").shows("y' = x*y - y");
    assert_eq!(session.app.state.tabs.len(), tabs + 1);
    assert_eq!(session.app.state.tab().system().states, ["x", "y"]);
}

#[test]
fn a_paste_in_the_editor_is_a_term_or_a_statement_of_its_own() {
    let (mut session, _home) = session();
    session.press("2 e").write(" - ");
    paste(&mut session, r"\frac{hP}{1 + P}");
    paste(&mut session, r"$h = 2{,}5$");
    assert_eq!(session.app.state.tab().system().text, "P' = r*P*(1 - P/k) - h*P/(1 + P)\nh = 2.5");
    paste(&mut session, r" \pm 1");
    session.shows(r"does not read `\pm`");
}
