//! Opening tables and fitting them.

use super::*;
use crate::tui::shell::Request;

fn table(home: &TempDir, name: &str, text: &str) -> String {
    std::fs::write(home.path().join(name), text).unwrap();
    format!("open {}", home.path().join(name).display())
}

#[test]
fn the_pelts_fit_and_taking_the_result_can_be_undone() {
    let (mut session, _home) = session();
    session.press("3 f").shows("Sum of squares 594.7").shows("1930");
    session.press("< < < < < < < < < <").shows("Looking back").shows("786.88").press("> > > > > > > > > > > t");
    assert!((session.value("alpha") - 0.48120).abs() < 1e-5);
    assert!(session.app.state.tab().current_fit().is_some());
    session.press("u");
    assert_eq!(session.value("alpha"), 0.55);
}

#[test]
fn holding_the_start_fits_again_at_once() {
    let (mut session, _home) = session();
    session.press("3 f").command("start=first").shows("Sum of squares 753.7");
}

#[test]
fn a_file_that_fails_to_load_leaves_the_tab_as_it_was() {
    let (mut session, home) = session();
    let before = session.press("2").app.state.tab().study.clone();
    session.command(&table(&home, "words.csv", "nothing but words\n")).shows("words.csv");
    session.command(&table(&home, "slip.csv", "t,P\n0,1\n1,2x5\n2,4\n3,8\n")).shows("line 3");
    session.press("f").shows("not read yet").press("esc");
    assert_eq!(session.app.state.tab().study.clone(), before);
}

#[test]
fn spare_columns_are_settled_in_the_fields_and_a_point_can_be_left_out() {
    let (mut session, home) = session();
    let growth = "день;a;b\n0;5;1\n1;7;2\n2;5;4\n3;6;99\n4;5;16\n";
    session.press("1").command(&table(&home, "two.csv", growth)).shows("More is needed");
    session.press("down down enter").write("b\n").shows("What was read");
    session.press("tab right right right enter f");
    assert!((session.app.state.tab().current_fit().unwrap().parameters[0].value - 2f64.ln()).abs() < 1e-7);
}

#[test]
fn a_pasted_table_is_read_and_its_columns_are_assigned_by_the_fit() {
    let (mut session, _home) = session();
    let pelts = session
        .press("3")
        .app
        .state
        .tab()
        .setup()
        .data()
        .unwrap()
        .csv
        .replace("hare,lynx", "one,two")
        .replace(',', "\t");
    session.app.input(Input::Paste(pelts));
    session.finish_jobs().shows("pasted").press("f").shows("594.7").press("t");
    let data = session.app.state.tab().study.data.clone().unwrap();
    assert_eq!(data.choice.selection.map[0], ("prey".into(), "one".into()));
    assert!(session.app.state.tab().current_fit().is_some());
}

#[test]
fn made_up_data_give_back_their_values_and_their_model_ranks_high() {
    let (mut session, _home) = session();
    session.press("2").command("scenario s-curve").command("noise 0.001").press("f");
    assert!((session.app.state.tab().current_fit().unwrap().parameters[1].value / 19000.0 - 1.0).abs() < 0.01);
    session.press("c").shows("Models, best first");
    let ranked = &session.app.state.tab().results.ranking.as_ref().unwrap().ranked;
    let gap = |name: &str| ranked.iter().find(|ranked| ranked.fit.setup.model.name == name).unwrap().delta_aicc;
    assert!(gap("logistic") < 8.0 && gap("malthus") > 100.0);
}

#[test]
fn tables_and_commands_go_to_the_clipboard() {
    let (mut session, _home) = session();
    session.press("3 right f").command("loss=log").press("Y esc y");
    let copied: Vec<Request> = session.app.take_requests();
    assert_eq!(copied[0], Request::Copy("popdyn fit lotka-volterra --set alpha=0.57 --loss log --forecast 10".into()));
    assert!(matches!(&copied[1], Request::Copy(table) if table.starts_with("prey\tpredator\teigenvalues")));
}

#[test]
fn the_report_is_of_the_tab_as_it_stands() {
    let (mut session, home) = session();
    session
        .press("1 enter")
        .write("0.0123\n")
        .command(&format!("report {} ru", home.path().join("lab").display()))
        .shows("Saved");
    let report = std::fs::read_to_string(home.path().join("lab/report.md")).unwrap();
    assert!(report.contains("0123") && report.contains("авновеси"), "{report}");
}

#[test]
fn nothing_is_overwritten_without_a_yes() {
    let (mut session, home) = session();
    let path = home.path().join("plot.svg");
    std::fs::write(&path, "mine").unwrap();
    // `н` is on the y key, and means no.
    session.command(&format!("figure {}", path.display())).shows("Overwrite").press("н");
    assert_eq!(std::fs::read_to_string(&path).unwrap(), "mine");
    session.press(": up enter y").shows("Saved");
    assert!(std::fs::read_to_string(&path).unwrap().contains("<svg"));
}

const OUTLIER: &str = "t,P\n0,1\n1,2\n2,4\n3,99\n4,16\n";

#[test]
fn a_point_stays_out_when_its_line_moves_and_the_report_names_it() {
    let (mut session, home) = session();
    session.press("1").command(&table(&home, "growth.csv", OUTLIER)).press("tab right right right enter");
    table(&home, "growth.csv", &OUTLIER.replace("0,1\n", "0,1\n0,1\n"));
    session.press("O f").command(&format!("report {}", home.path().join("lab").display()));
    assert!((session.app.state.tab().current_fit().unwrap().parameters[0].value - 2f64.ln()).abs() < 1e-7);
    let report = std::fs::read_to_string(home.path().join("lab/report.md")).unwrap();
    assert!(report.contains("**Left out of the analysis:** P = 99 ($t = 3$)."), "{report}");
}

#[test]
fn a_model_saved_from_the_fit_view_has_the_fit_and_not_the_presets_table() {
    let (mut session, home) = session();
    let path = home.path().join("mine.toml");
    session.press("1").command(&table(&home, "growth.csv", &OUTLIER.replace("99", "8"))).press("f ctrl-s ctrl-u");
    session.write(&format!("{}\n", path.display())).shows("Saved");
    let saved = crate::model::Setup::new(&crate::model::Catalog::read(&path).unwrap(), None).unwrap();
    assert!((saved.parameters()[0] - 2f64.ln()).abs() < 1e-7 && saved.data().is_none());
}

#[test]
fn a_table_that_changed_since_the_last_start_is_noticed() {
    let (mut session, home) = session();
    session.press("1").command(&table(&home, "growth.csv", OUTLIER));
    drop(session);
    table(&home, "growth.csv", &format!("{OUTLIER}5,32\n"));
    Session::start(home.path(), Launch::default()).shows(":reload");
}

#[test]
fn a_field_of_two_words_can_be_set_by_command() {
    let (mut session, _home) = session();
    session.press("3 f").command("hold out=5").shows("Back-test from");
}

const PLATE: &str = "OD600\nTime [s],0,900,1800,2700\nTemp. [°C],30,30.1,30,30.2\nA1,1,2,4,8\nA2,2,3,5,7\n\n\
                     GFP\nTime [s],0,900,1800,2700\nTemp. [°C],30,30.1,30,30.2\nA1,10,20,40,80\nA2,20,30,50,70\n";

fn opened(text: &str) -> (Session, TempDir) {
    let (mut session, home) = session();
    let path = home.path().join("table.csv");
    std::fs::write(&path, text).unwrap();
    session.press("1").command(&format!("open {}", path.display()));
    (session, home)
}

fn used(session: &Session) -> std::sync::Arc<crate::data::Observations> {
    session.app.state.tab().study.data.as_ref().unwrap().used.clone()
}

#[test]
fn a_plate_becomes_experiments_and_its_second_read_is_a_key_away() {
    let (mut session, _home) = opened(PLATE);
    session.shows("More is needed").press("down down down down right").shows("each column");
    assert_eq!(used(&session).experiments, ["A1", "A2"]);
    session.press("up up up right right").shows("2: GFP");
    assert_eq!(used(&session).series[0].points[0].value, 10.0);
    session.command("A2=ignored");
    assert_eq!(used(&session).experiments, ["A1"]);
    assert_eq!(used(session.press("u")).experiments, ["A1", "A2"]);
}

#[test]
fn a_column_that_is_left_out_can_be_errors() {
    let (mut session, _home) = opened("day,mean,sd\n0,5,1\n1,9,2\n2,20,3\n");
    session.shows("left out").command("sd=errors of P").shows("errors of P");
    assert_eq!(used(&session).series[0].points[2].sd, 3.0);
}

#[test]
fn a_time_that_starts_again_can_be_taken_as_written() {
    let (mut session, _home) = opened("week,N\n51,5\n52,9\n1,20\n2,41\n");
    assert_eq!(used(&session).series[0].points[3].t, 54.0);
    assert_eq!(used(session.command("restart=repeats")).series[0].points[3].t, 52.0);
}
