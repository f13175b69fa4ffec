//! What the screens look like, and that none breaks at any size or under any keys.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::*;
use crate::tui::update::all_actions;

/// Without the solver's last digits, which differ between platforms.
fn steady(screen: String) -> String {
    let blank = |line: &str| match ["drift", "Solver's error"].iter().find_map(|word| line.find(word)) {
        Some(at) => format!("{}…\n", &line[..at]),
        None => format!("{line}\n"),
    };
    screen.lines().map(blank).collect()
}

#[test]
fn the_main_screens_look_as_they_did() {
    let (mut session, _home) = session();
    for (name, keys) in [
        ("logistic", "2"),
        ("lotka_volterra", "3"),
        ("chosen_equilibrium", "backtab down"),
        ("data", "esc d"),
        ("scenarios", "esc 4 s"),
        ("food_web_family", "esc 5 s down enter"),
        ("help", "?"),
    ] {
        insta::assert_snapshot!(name, steady(session.press(keys).screen()));
    }
}

#[test]
fn a_nudge_moves_the_eigenvalues_and_undo_brings_them_back() {
    let (mut session, _home) = session();
    session.press("3").shows("0.55, −0.84").press("right right").shows("0.59, −0.84");
    session.press("u").shows("0.55, −0.84").press("U").shows("0.59, −0.84").press("r").shows("0.55, −0.84");
}

#[test]
fn a_bad_entry_is_explained_in_place_and_the_old_value_stays() {
    let (mut session, _home) = session();
    session.press("3 enter").write("2*gama\n").shows("`gamma`");
    assert_eq!(session.value("alpha"), 0.55);
    session.press("ctrl-u").write("0,25*2\n");
    assert_eq!(session.value("alpha"), 0.5);
}

#[test]
fn letter_keys_work_on_a_russian_layout() {
    let (mut session, _home) = session();
    session.press("3 ы").shows("Scenarios").press("esc right г");
    assert_eq!(session.value("alpha"), 0.55);
}

#[test]
fn a_run_can_start_at_an_equilibrium_or_beside_it() {
    let (mut session, _home) = session();
    session.press("3 backtab down enter");
    assert!((session.value("prey") - 0.84 / 0.026).abs() < 1e-9);
    session.press("space");
    let distance =
        (session.value("prey") / (0.84 / 0.026) - 1.0).hypot(session.value("predator") / (0.55 / 0.028) - 1.0);
    assert!(distance > 1e-6 && distance < 0.2, "{distance}");
}

#[test]
fn the_plane_takes_orbits_zoom_and_pins() {
    let (mut session, _home) = session();
    let plain = session.press("3 tab tab").screen();
    assert_ne!(session.press("up up enter down down").screen(), plain);
    session.press("+").shows("(40.28, ").resize(160, 48).shows("prey = 40.283, predator = ").shows("0 resets");
    session.press("P 0 p right");
    assert_eq!((session.app.state.tab().display.orbits.len(), session.app.state.tab().pinned.len()), (0, 1));
}

#[test]
fn an_ensemble_can_be_stopped_and_a_nudge_keeps_the_seed() {
    let (mut session, _home) = session();
    let seed = session.press("6 n").app.state.tab().study.chance.seed;
    session.press("right").command("until=5").press("g").shows("1000 of 1000 runs");
    assert_eq!(session.app.state.tab().study.chance.seed, seed);
    session.queue("down > > > >").app.settle();
    session.press("esc").shows("of 10000000 runs").press("esc").shows("Equilibria of the mean field");
}

#[test]
fn every_view_and_pop_up_survives_every_size() {
    let (mut session, _home) = session();
    session.press("6").command("until=2").press("3");
    for keys in [
        "",
        "f",
        "1 f c",
        "3 esc d",
        "esc b",
        "esc e (",
        "esc ?",
        "esc :",
        "esc enter x enter",
        "esc 5 v",
        "v z",
        "esc esc 6 g",
    ] {
        session.resize(80, 24).press(keys);
        let widths = [0, 1, 59, 60, 79, 105, 150];
        for (width, height) in widths.into_iter().flat_map(|width| [0, 1, 15, 16, 23, 42].map(|height| (width, height)))
        {
            session.size = Rect::new(0, 0, width, height);
            let screen = session.screen();
            assert_eq!(
                screen.contains("Too small"),
                width >= 59 && height >= 1 && (width < 60 || height < 16),
                "{screen}"
            );
        }
        session.size = Rect::new(0, 0, 500, 150);
        session.shows("Stochastic");
    }
}

#[test]
fn random_keys_never_panic_or_lose_the_tabs() {
    // Without the keys that write files, and with jobs answering now and then, as a quick typist has it.
    let keys = all_actions()
        .map(|(_, action)| action)
        .filter(|action| !["save", "write", "help", "command"].contains(&action.name));
    let mut keys: Vec<&str> = keys.flat_map(|action| action.keys.split_whitespace()).collect();
    keys.extend(["esc", "esc", "esc", "esc", "esc", "enter", "backspace", "'", "*"]);
    let (mut session, _home) = session();
    let mut random = Xoshiro256PlusPlus::seed_from_u64(5);
    for _ in 0..1500 {
        session.queue(keys.choose(&mut random).unwrap());
        if random.random_bool(0.3) {
            session.app.settle();
            while let Some(message) = session.inbox.wait(Duration::from_micros(300)) {
                session.app.receive(message);
            }
            let screen = session.screen();
            assert!(screen.contains('▐') && !screen.contains("nternal error"), "{screen}");
        }
    }
}
