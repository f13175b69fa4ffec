use super::BifurcationKind::{Fold, Hopf, Pitchfork, Transcritical};
use super::*;
use crate::analysis::Stability;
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
    let family = check(&Setup::preset("food-web", Some("family")), "mu2", [1.5, 2.5], &[(Transcritical, 2.0); 2]);
    assert_eq!(family.notes, [SweepNote::FamilyAt(2.0)]);
    let narrow = Setup::typed("x' = x*(1 - x - y); y' = y*(r - y - 0.9999*x)");
    assert_eq!(check(&narrow, "r", [0.5, 2.0], &[(Transcritical, 0.9999), (Transcritical, 1.0)]).branches.len(), 4);
}
