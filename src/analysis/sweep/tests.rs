use super::BifurcationKind::{Degenerate, Fold, Hopf, Pitchfork, Transcritical};
use super::*;
use crate::analysis::Stability;
use crate::analysis::courses::*;
use crate::model::Symbol;
use crate::solve::NEVER;

#[track_caller]
fn check(setup: &Setup, name: &str, range: [f64; 2], expected: &[(BifurcationKind, f64)]) -> Sweep {
    let Some(Symbol::Parameter(parameter)) = setup.system().find(name) else { panic!() };
    let sweep = sweep(setup, parameter, range, &NEVER).unwrap();
    let matches = |(point, (kind, value)): (&Bifurcation, &(BifurcationKind, f64))| {
        point.kind == *kind && (point.value - value).abs() <= 1e-8 * value.abs()
    };
    assert!(
        sweep.points.len() == expected.len() && sweep.points.iter().zip(expected).all(matches),
        "{:?}",
        sweep.points
    );
    sweep
}

#[test]
fn enrichment_brings_a_predator_and_then_a_cycle() {
    let setup = Setup::preset("rosenzweig-macarthur", None);
    let sweep = check(&setup, "K", [0.5, 8.0], &[(Transcritical, 4.0 / 3.0), (Hopf, 14.0 / 3.0)]);
    assert_eq!((sweep.branches.len(), sweep.notes.len()), (3, 0));
    assert!(sweep.cycles.len() > 20 && sweep.cycles.iter().all(|cycle| cycle.value > 14.0 / 3.0));
    for point in &sweep.branches[2].points {
        assert!((point.state[1] - (1.0 - point.state[0] / point.value) * 5.0 / 3.0).abs() < 1e-8);
        if point.state[1] > 0.0 && (point.value - 14.0 / 3.0).abs() > 1e-6 {
            assert_eq!(point.stability == Stability::Stable, point.value < 14.0 / 3.0);
        }
    }
}

#[test]
fn folds_are_passed_and_an_isola_is_closed() {
    let budworm = Setup::typed("N' = r*N*(1 - N/10) - N^2/(1 + N^2)");
    assert_eq!(
        check(&budworm, "r", [0.1, 0.8], &[(Fold, 0.383_970_731_627), (Fold, 0.559_525_012_446)]).branches.len(),
        2
    );
    let isola =
        check(&Setup::typed("x' = 1 - (x - 2)^2 - 25*(p - 3)^2"), "p", [0.0, 10.0], &[(Fold, 2.8), (Fold, 3.2)]);
    assert_eq!(isola.branches[0].points.first(), isola.branches[0].points.last());
}

#[test]
fn pitchforks_are_told_from_crossings() {
    check(&Setup::typed("x' = r*x + x^3 - x^5"), "r", [-1.0, 1.0], &[(Fold, -0.25), (Pitchfork, 0.0)]);
    check(&Setup::typed("u' = a/(1 + v^2) - u; v' = a/(1 + u^2) - v"), "a", [1.0, 5.0], &[(Pitchfork, 2.0)]);
    check(&Setup::preset("allee", None), "a", [1.0, 120.0], &[(Transcritical, 100.0)]);
}

#[test]
fn neutral_saddles_and_centers_are_no_hopf_points() {
    check(&Setup::typed("x' = p*x + y; y' = x"), "p", [-1.0, 1.0], &[]);
    assert_eq!(
        check(&Setup::preset("lotka-volterra", None), "alpha", [0.1, 1.0], &[]).notes,
        [SweepNote::NeutralCycles]
    );
}

#[test]
fn an_epidemic_takes_hold_at_its_threshold_in_any_units() {
    let waning = "S' = R/100 - b*S*I; I' = b*S*I - I/10; R' = I/10 - R/100; S(0) = 1e9; R(0) = 0; I(0) = 0";
    assert_eq!(
        check(&Setup::typed(waning), "b", [0.0, 1e-9], &[(Transcritical, 1e-10)]).notes,
        [SweepNote::ConservedTotals(1)]
    );
    let latent = "S' = 1 - b*S*I - S; E' = b*S*I - 3*E; I' = 2*E - 2*I";
    assert_eq!(check(&Setup::typed(latent), "b", [0.0, 10.0], &[(Transcritical, 3.0)]).branches.len(), 2);
}

#[test]
fn a_family_at_one_value_and_a_very_short_branch_are_found() {
    let family = check(&Setup::preset("food-web", Some("family")), "mu2", [1.5, 2.5], &[(Degenerate, 2.0); 2]);
    assert_eq!(family.notes, [SweepNote::FamilyAt(2.0)]);
    let narrow = Setup::typed("x' = x*(1 - x - y); y' = y*(r - y - 0.9999*x)");
    assert_eq!(check(&narrow, "r", [0.5, 2.0], &[(Transcritical, 0.9999), (Transcritical, 1.0)]).branches.len(), 4);
}

#[test]
fn models_from_courses_get_the_names_of_their_books_and_stay_above_zero() {
    let shares = [("x", 0.1), ("y", 0.9)];
    let crowding = |power: f64| Setup::typed(&format!("N' = N*(1 - (N/100)^{power}) - E*N"));
    let threshold = (1.0 + 8.0 * 4e-5) * (0.2 + 4e-5);
    let washout =
        [(Degenerate, 5.0 / 6.0), (Degenerate, 5.0 / 6.0), (Transcritical, 20.0 / 21.0), (Transcritical, 1.25)];
    let cases: [(Setup, &str, [f64; 2], &[_]); 14] = [
        (Setup::typed(HAWK_DOVE), "V", [1.0, 6.0], &[(Transcritical, 4.0)]),
        (Setup::typed(HAWK_DOVE).with(&shares), "V", [1.0, 6.0], &[(Transcritical, 4.0)]),
        (Setup::typed(HAWK_DOVE).with(&shares).with(&[("c", 5.0)]), "V", [1.0, 6.0], &[(Transcritical, 4.0)]),
        (Setup::typed(ROCK_PAPER_SCISSORS), "a", [0.5, 2.0], &[(Hopf, 1.0)]),
        (Setup::typed(ROCK_PAPER_SCISSORS).with(&[("x", 1.0)]), "a", [0.5, 2.0], &[(Degenerate, 1.0)]),
        (Setup::typed(CHEMOSTAT), "D", [0.05, 1.4], &washout),
        (Setup::typed(ARMSTRONG_MCGEHEE), "d", [0.05, 0.6], &[(Degenerate, 9.0 / 70.0); 2]),
        (Setup::typed(NPZ), "m", [0.3, 1.2], &[(Transcritical, 1.05 * (1.0 - (1.0 / 19.0 - 2f64).exp()))]),
        (Setup::typed(ROSS), "b", [0.5, 2.0], &[(Transcritical, 1.0)]),
        (Setup::typed(SEIR_WITHOUT_S).with(&[("I", 0.0)]), "b", [0.05, 0.5], &[(Transcritical, threshold)]),
        (crowding(0.5), "E", [0.0, 1.5], &[(Transcritical, 1.0)]),
        (crowding(0.1), "E", [0.0, 1.5], &[(Transcritical, 1.0)]),
        (crowding(3.0), "E", [0.0, 1.5], &[(Transcritical, 1.0)]),
        (crowding(2.0), "E", [0.0, 1.5], &[(Pitchfork, 1.0)]),
    ];
    for (setup, name, range, expected) in cases {
        let sweep = check(&setup, name, range, expected);
        let mut states = sweep.branches.iter().flat_map(|branch| &branch.points).flat_map(|point| &point.state);
        assert!(states.all(|value| *value >= 0.0) && sweep.negative_points.is_empty(), "{}", setup.system().text);
    }
}

#[test]
fn notes_say_what_a_name_does_not() {
    let notes =
        |equations: &str, name, range, expected: &[_]| check(&Setup::typed(equations), name, range, expected).notes;
    assert_eq!(notes(ROSS, "b", [0.5, 2.0], &[(Transcritical, 1.0)]), []);
    assert_eq!(
        notes(ROCK_PAPER_SCISSORS, "a", [0.5, 2.0], &[(Hopf, 1.0)])[..2],
        [SweepNote::ConservedTotals(1), SweepNote::CenterAt(1.0)]
    );
    assert_eq!(notes("x' = r*x - x^3", "r", [-1.0, 1.0], &[(Pitchfork, 0.0)]), [SweepNote::HiddenArm(0.0)]);
}

#[test]
fn a_state_that_starts_or_can_go_below_zero_is_followed_there() {
    for (equations, value) in [("x' = r*x - x^3; x(0) = -1", 0.0), (LORENZ, 1.0)] {
        let sweep = check(&Setup::typed(equations), "r", [-0.5, 2.0], &[(Pitchfork, value)]);
        assert!(sweep.branches.iter().flat_map(|branch| &branch.points).any(|point| point.state[0] < -1.0));
    }
}

#[test]
fn an_endemic_branch_is_stable_from_its_very_start() {
    for range in [[1e-5, 0.01], [0.0, 0.002], [1e-4, 1e-3], [0.0, 1.0]] {
        let sweep = check(&Setup::typed(VIRUS), "b", range, &[(Transcritical, 2.5e-4)]);
        assert!(sweep.branches[1].points.iter().all(|point| point.stability != Stability::Unstable), "{range:?}");
    }
}
