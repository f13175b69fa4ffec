use std::f64::consts::{PI, TAU};
use std::sync::atomic::AtomicBool;

use nalgebra::Complex;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::*;
use crate::analysis::AnalysisError;
use crate::analysis::courses::*;
use crate::analysis::numeric::agree;
use crate::model::Setup;
use crate::present::{self, Voice};
use crate::solve::NEVER;

fn found(setup: &Setup) -> Equilibria {
    equilibria(setup, &NEVER).unwrap()
}

fn typed(equations: &str) -> Equilibria {
    found(&Setup::typed(equations))
}

fn preset(name: &str, values: &[(&str, f64)]) -> Equilibria {
    found(&Setup::preset(name, None).with(values))
}

impl Setup {
    pub(in crate::analysis) fn with(mut self, values: &[(&str, f64)]) -> Self {
        for (name, value) in values {
            self.set(self.system().symbol(name).unwrap(), *value);
        }
        self
    }
}

impl Equilibria {
    #[track_caller]
    fn at(&self, state: &[f64]) -> &Equilibrium {
        let states: Vec<_> = self.points.iter().map(|point| &point.state).collect();
        self.points
            .iter()
            .find(|point| agree(&point.state, state, 1e-8))
            .unwrap_or_else(|| panic!("{state:?} is not in {states:?}"))
    }

    #[track_caller]
    fn type_at(&self, state: &[f64]) -> (Kind, Stability) {
        (self.at(state).kind, self.at(state).stability)
    }

    fn nonnegative(&self) -> usize {
        self.points.iter().filter(|point| point.nonnegative).count()
    }

    #[track_caller]
    fn only_family(&self, ends: &[&[f64]]) -> &Family {
        assert_eq!(self.families.len(), 1);
        assert!(ends.iter().all(|end| self.families[0].has_end(end)), "{:?}", self.families[0].ends);
        &self.families[0]
    }
}

const COMPETITION: [&str; 6] = ["r1", "r2", "beta1", "beta2", "alpha1", "alpha2"];

fn competition(values: [f64; 6]) -> Equilibria {
    preset("competition", &COMPETITION.into_iter().zip(values).collect::<Vec<_>>())
}

#[test]
fn malthus_is_stable_in_decline_and_all_at_rest_without_growth() {
    assert_eq!(preset("malthus", &[("r", 0.02)]).type_at(&[0.0]), (Kind::Node, Stability::Unstable));
    let decline = preset("malthus", &[("r", -0.02)]);
    assert_eq!((decline.type_at(&[0.0]).1, decline.points[0].return_time()), (Stability::Stable, Some(50.0)));
    let still = preset("malthus", &[("r", 0.0)]);
    let family = still.only_family(&[&[0.0]]);
    assert!(still.points.is_empty() && family.ends.contains(&None) && family.summary() == Across::Neutral);
}

#[test]
fn lotka_volterra_has_a_saddle_and_a_center_in_any_units() {
    for unit in [1e-6, 1.0, 1e9] {
        let found =
            preset("lotka-volterra", &[("alpha", 0.7), ("beta", 0.4 / unit), ("gamma", 1.2), ("delta", 0.3 * unit)]);
        assert_eq!(found.type_at(&[0.0, 0.0]), (Kind::Saddle, Stability::Unstable));
        let center = found.at(&[4.0 / unit, 1.75 * unit]);
        assert_eq!((center.kind, center.stability, center.trace()), (Kind::Center, Stability::Neutral, 0.0));
        assert!(agree(&[center.period().unwrap(), center.determinant()], &[TAU / 0.84f64.sqrt(), 0.84], 1e-12));
    }
}

#[test]
fn imaginary_eigenvalues_alone_make_no_center() {
    let type_of = |equations| typed(equations).type_at(&[0.0, 0.0]);
    assert_eq!(type_of("x' = -y - x^3; y' = x - y^3"), (Kind::Focus, Stability::Stable));
    assert_eq!(type_of("x' = -y + x^5/1e36; y' = x"), (Kind::Focus, Stability::Unstable));
    assert_eq!(type_of("x' = y; y' = -x - x^3"), (Kind::Center, Stability::Neutral));
    let hopf = preset("rosenzweig-macarthur", &[("K", 14.0 / 3.0)]);
    assert_eq!(hopf.points[2].note, Some(Note::WeakFocus));
    assert_eq!(preset("may-leonard", &[("beta", 1.2)]).type_at(&[1.0 / 3.0; 3]).0, Kind::Center);
}

#[test]
fn competition_without_a_determinant_has_no_inner_point_or_a_line() {
    let apart = competition([1.0, 1.0, 0.01, 0.04, 0.02, 0.02]);
    assert_eq!((apart.points.len(), apart.families.len()), (3, 0));
    let neutral = competition([1.0, 2.0, 0.01, 0.04, 0.02, 0.02]);
    assert_eq!(neutral.only_family(&[&[100.0, 0.0], &[0.0, 50.0]]).summary(), Across::Attracts);
    assert_eq!(neutral.points.len(), 1);
}

#[test]
fn the_food_web_has_its_family_only_without_saturation() {
    let saturated = preset("food-web", &[]);
    assert_eq!(saturated.type_at(&[1.0 / 9.0, 80.0 / 81.0, 0.0]), (Kind::SaddleFocus, Stability::Unstable));
    assert_eq!(saturated.type_at(&[2.0 / 9.0, 0.0, 77.0 / 81.0]), (Kind::Focus, Stability::Stable));
    assert!(saturated.families.is_empty() && saturated.nonnegative() == 4 && saturated.search.is_complete());
    let linear = found(&Setup::preset("food-web", Some("family")));
    assert_eq!(linear.only_family(&[&[0.1, 0.9, 0.0], &[2.0 / 11.0, 0.0, 9.0 / 11.0]]).summary(), Across::Attracts);
    assert_eq!(linear.points.len(), 2);
}

#[test]
fn a_pair_reacts_at_half_its_square() {
    assert_eq!(preset("stochastic-web", &[]).type_at(&[2000.0, 0.0, 0.0]).0, Kind::Saddle);
}

#[test]
fn close_and_multiple_roots_are_counted_rightly() {
    let close = typed("N' = N*(1 - N/1000) - 249.9999999");
    assert_eq!([499.99, 500.01].map(|size| close.type_at(&[size]).1), [Stability::Unstable, Stability::Stable]);
    let fold = typed("N' = 0.5*N*(1 - N/100) - 12.5");
    assert_eq!((fold.points.len(), fold.at(&[50.0]).note), (1, Some(Note::HalfStable)));
    assert_eq!(typed("x' = 1 - 3*x + 3*x^2 - x^3").type_at(&[1.0]), (Kind::Degenerate, Stability::Stable));
    let none = typed("N' = N*(1 - N/1000) - 250.0001");
    assert!(none.points.is_empty() && none.search.is_complete());
}

#[test]
fn rates_that_are_undefined_or_bent_are_handled() {
    assert_eq!(preset("gompertz", &[]).type_at(&[0.0]), (Kind::Degenerate, Stability::Unstable));
    let ratio = typed("x' = x*(1 - x) - 1.3*x*y/(x + y); y' = y*(0.8*x/(x + y) - 0.4)");
    assert_eq!((ratio.at(&[0.0, 0.0]).note, ratio.type_at(&[0.35, 0.35]).0), (Some(Note::NotSmooth), Kind::Focus));
    assert!(typed("x' = x*(1 - 2/x)").points.iter().map(|point| (1e9 * point.state[0]).round()).eq([2e9]));
    assert_eq!(typed("x' = x*if(x > 2, -1, 1)").points.len(), 1);
    assert!(typed("x' = 1/(x - 1) + 1/(x - 3)").points.iter().map(|point| (1e9 * point.state[0]).round()).eq([2e9]));
    assert_eq!(typed("x' = abs(x - 1)").at(&[1.0]).note, Some(Note::HalfStable));
}

#[test]
fn endless_equilibria_are_listed_near_the_start() {
    let pendulum = typed("x' = y; y' = -sin(x) - 0.1*y");
    assert_eq!([pendulum.type_at(&[-PI, 0.0]).0, pendulum.type_at(&[TAU, 0.0]).0], [Kind::Saddle, Kind::Focus]);
    assert_eq!((pendulum.points.len(), pendulum.search), (13, Search::BestEffort(Doubt::Endless(20.0))));
}

#[test]
fn conserved_totals_give_families_and_the_points_of_the_start() {
    let epidemic = preset("sir", &[]);
    assert_eq!((epidemic.only_family(&[]).dimension, epidemic.only_family(&[]).summary()), (2, Across::Mixed));
    let waning = typed("S' = R/100 - S*I/N/2; I' = S*I/N/2 - I/10; R' = I/10 - R/100; N = S + I + R; S(0) = 998");
    assert_eq!(waning.families.len(), 2);
    assert_eq!((&waning.totals[0].weights[..], waning.totals[0].value), (&[1.0; 3][..], 1000.0));
    let endemic = &waning.at_totals[1];
    assert!(
        agree(&endemic.state, &[200.0, 800.0 / 11.0, 8000.0 / 11.0], 1e-10) && endemic.stability == Stability::Stable
    );
}

#[test]
fn a_curved_family_is_traced_to_its_ends() {
    let arc = typed("x' = x*(1 - x^2 - y^2); y' = 2*y*(1 - x^2 - y^2)");
    let family = arc.only_family(&[&[1.0, 0.0], &[0.0, 1.0]]);
    assert!(family.path.iter().all(|point| (point[0].hypot(point[1]) - 1.0).abs() < 1e-9) && arc.points.len() == 1);
    assert!(typed("x' = 1 - x^2 - y^2; y' = 0").only_family(&[]).ends.is_empty());
    assert_eq!(typed("x' = 1 - x*y; y' = 0").only_family(&[]).ends, [None, None]);
}

#[test]
fn a_ring_of_eight_competitors_has_every_face() {
    let rate = |own: usize| format!("x{own}' = x{own}*(1 - x{own} - 0.3*x{})", (own + 1) % 8);
    let ring = typed(&(0..8).map(rate).collect::<Vec<_>>().join(";"));
    assert_eq!((ring.nonnegative(), ring.search), (256, Search::Exact));
    let inner = ring.at(&[1.0 / 1.3; 8]);
    assert!(agree(&[inner.eigenvalues[0].re, inner.eigenvalues[7].re], &[-0.7 / 1.3, -1.0], 1e-10));
}

#[test]
fn eigenvectors_belong_to_their_values_and_a_start_beside_is_a_population() {
    for point in preset("hastings-powell", &[]).points {
        for (value, vector) in point.eigenvalues.iter().zip(&point.eigenvectors) {
            for (row, part) in point.jacobian.iter().zip(vector) {
                let image: Complex<f64> = row.iter().zip(vector).map(|(entry, part)| part * entry).sum();
                assert!((image - value * part).l1_norm() < 1e-9);
            }
        }
        let beside = point.beside(&[1.0, 0.5, 10.0]);
        assert!(beside != point.state && (!point.nonnegative || beside.iter().all(|value| *value > 0.0)));
    }
}

#[test]
fn time_and_cancelling_give_errors() {
    assert_eq!(equilibria(&Setup::typed("x' = sin(t) - x"), &NEVER).err(), Some(AnalysisError::DependsOnTime));
    assert_eq!(equilibria(&Setup::typed("x' = -x"), &AtomicBool::new(true)).err(), Some(AnalysisError::Cancelled));
}

#[test]
fn a_threshold_is_one_degenerate_point_in_any_units() {
    for unit in [1e-6, 1.0, 1e9] {
        let found = typed(&format!("x' = y*(1 - x/u) - x; y' = x*(1 - y/u) - y; u = {unit}; x(0) = u/2; y(0) = u/2"));
        assert_eq!((found.families.len(), found.nonnegative(), found.points[0].kind), (0, 1, Kind::Degenerate));
    }
    let virus = found(&Setup::typed(VIRUS).with(&[("b", 2.5e-4)]));
    assert_eq!((virus.families.len(), virus.nonnegative()), (0, 1));
}

#[test]
fn families_of_populations_have_no_negative_point() {
    let plankton = typed(NPZ);
    assert!(plankton.families.len() == 3 && plankton.families.iter().all(Family::is_nonnegative));
}

#[test]
fn a_family_says_where_it_attracts() {
    for (equations, place) in [
        ("S' = -0.0003*S*I; I' = 0.0003*S*I - 0.1*I; R' = 0.1*I; S(0) = 999", "S < 333.33"),
        ("S' = -2e-9*S*I; I' = 2e-9*S*I - 0.1*I", "S < 5e7"),
        ("S' = -F; I' = F - 0.1*I; R' = 0.1*I; F = 0.3*S*I/(S + I + R)", "S < 0.5·R (S < 1 at the start's total)"),
        ("x' = x*y; y' = -y*(x - 1)*(3 - x)", "1 < x < 3"),
        ("x' = x*y; y' = y*(x - 1)*(3 - x)", "x < 1 or x > 3"),
    ] {
        let setup = Setup::typed(equations);
        let states = &setup.system().states;
        let words: Vec<_> = found(&setup)
            .families
            .iter()
            .map(|family| present::analysis::family(family, states, Voice::ENGLISH))
            .collect();
        assert!(
            words.iter().any(|words| words.ends_with(&format!("attracts where {place}, and is unstable elsewhere"))),
            "{words:?}"
        );
    }
}

#[test]
fn totals_are_given_as_sums() {
    let enzyme = typed("S' = C - S*E; E' = 3*C - S*E; C' = S*E - 3*C; P' = 2*C; S(0) = 10; C(0) = 0; P(0) = 0");
    let weights: Vec<_> = enzyme.totals.into_iter().map(|total| total.weights).collect();
    assert_eq!(weights, [[0.0, 1.0, 1.0, 0.0], [1.0, 0.0, 1.0, 1.0]]);
}

#[test]
fn a_game_is_judged_on_its_simplex() {
    let dilemma = typed(PRISONERS);
    let verdicts: Vec<_> = dilemma.at_totals.iter().map(|point| (point.state[1].round(), point.stability)).collect();
    assert_eq!(verdicts, [(0.0, Stability::Unstable), (1.0, Stability::Stable)]);
    assert_eq!(typed(ROCK_PAPER_SCISSORS).at_totals.last().map(|point| point.kind), Some(Kind::Center));
}

proptest! {
    #![proptest_config(Config { cases: 60, rng_seed: RngSeed::Fixed(3), failure_persistence: None, ..Config::default() })]

    #[test]
    fn competition_agrees_with_its_closed_form(raw in prop::array::uniform6(0.1..3.0), units in prop::array::uniform2(-6..10i32)) {
        let [of_x, of_y] = units.map(|power| 10f64.powi(power));
        let values @ [r1, r2, beta1, beta2, alpha1, alpha2] = [raw[0], raw[1], raw[2] / of_x, raw[3] / of_y, raw[4] / of_x, raw[5] / of_y];
        let found = competition(values);
        let determinant = beta1 * beta2 - alpha1 * alpha2;
        prop_assert_eq!(found.points.len(), 4);
        prop_assert_eq!(found.type_at(&[r1 / beta1, 0.0]).1 == Stability::Stable, r2 < alpha1 * r1 / beta1);
        prop_assert_eq!(found.type_at(&[0.0, r2 / beta2]).1 == Stability::Stable, r1 < alpha2 * r2 / beta2);
        let inner = found.at(&[(r1 * beta2 - alpha2 * r2) / determinant, (beta1 * r2 - alpha1 * r1) / determinant]);
        prop_assert_eq!(inner.nonnegative, inner.state.iter().all(|value| *value > 0.0));
        let kind = if determinant > 0.0 { Kind::Node } else { Kind::Saddle };
        prop_assert!(!inner.nonnegative || inner.kind == kind);
    }

    #[test]
    fn the_food_web_agrees_with_its_closed_form(b1 in 0.0..3.0, [eta1, eta2] in prop::array::uniform2(2.0..12.0), [mu1, mu2, d1, d2] in prop::array::uniform4(0.2..2.5)) {
        let found = preset("food-web", &[("b1", b1), ("eta1", eta1), ("eta2", eta2), ("mu1", mu1), ("mu2", mu2), ("d1", d1), ("d2", d2)]);
        let pair = |mu: f64, eta: f64| (mu / (eta - b1 * mu), (1.0 - mu / (eta - b1 * mu)) * eta / (eta - b1 * mu));
        let (x1, y) = pair(mu1, eta1);
        let (x2, z) = pair(mu2, eta2);
        let mut expected = vec![[0.0; 3], [1.0, 0.0, 0.0], [x1, y, 0.0], [x2, 0.0, z]];
        // Inside, y + z = (1 − x)(1 + b1·x) with y and z from the predators' equations, which is a cubic in x.
        let predators = |x: f64| [(mu2 - eta2 * x / (1.0 + b1 * x)) / d2, (eta1 * x / (1.0 + b1 * x) - mu1) / d1];
        let is_above = |x: f64| predators(x).iter().sum::<f64>() > (1.0 - x) * (1.0 + b1 * x);
        for mut ends in (0..2000).map(|step| [step, step + 1].map(|step| f64::from(step) / 2000.0)).filter(|ends| is_above(ends[0]) != is_above(ends[1])) {
            for _ in 0..50 {
                let middle = (ends[0] + ends[1]) / 2.0;
                ends[usize::from(is_above(middle) != is_above(ends[0]))] = middle;
            }
            expected.push([ends[0], predators(ends[0])[0], predators(ends[0])[1]]);
        }
        expected.retain(|state| state.iter().all(|value| *value >= 0.0));
        prop_assert!(found.search.is_complete() && expected.iter().all(|state| found.at(state).nonnegative));
        prop_assert_eq!(found.nonnegative(), expected.len());
    }
}
