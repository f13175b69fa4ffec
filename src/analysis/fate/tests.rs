use super::*;
use crate::analysis::courses::*;
use crate::analysis::numeric::agree;
use crate::model::Setup;
use crate::present::{self, Voice};
use crate::solve::NEVER;

fn line(setup: &Setup) -> String {
    present::analysis::fate(&fate(setup, &NEVER), &setup.system().states, Voice::ENGLISH)
}

fn typed(equations: &str) -> String {
    line(&Setup::typed(equations))
}

#[test]
fn a_broken_family_is_followed_to_its_end_however_slow_the_creep() {
    let family = || Setup::preset("food-web", Some("family"));
    assert_eq!(line(&family().with(&[("mu2", 2.000_001)])), "z dies out; settles at x = 0.1, y = 0.9");
    assert_eq!(line(&family().with(&[("mu2", 1.9)])), "y dies out; settles at x = 0.1727, z = 0.8273");
    assert_eq!(line(&family()), "settles at x = 0.144, y = 0.4164, z = 0.4396");
}

#[test]
fn an_epidemic_ends_at_its_final_size() {
    let Behavior::Steady { state } = fate(&Setup::preset("sir", None), &NEVER).behavior else { panic!() };
    assert!(agree(&[(997.0 / state[0]).ln(), state[0] + state[2]], &[3.0 * state[2] / 1000.0, 1000.0], 1e-5));
}

#[test]
fn decay_slower_than_any_exponential_is_extinction() {
    assert_eq!(typed("x' = x*(1 - x - y); y' = y*(1 - y); y(0) = 0.1"), "x dies out; settles at y = 1");
    assert_eq!(typed("x' = -y - x^3; y' = x - y^3"), "settles at 0: all die out");
    assert_eq!(typed("x' = y - x - x^3; y' = x - y; x(0) = 0.1; y(0) = 0"), "settles at 0: all die out");
    let stiff = "u' = 1e4*v*w - 0.04*u; v' = 0.04*u - 1e4*v*w - 3e7*v^2; w' = 3e7*v^2; v(0) = 0; w(0) = 0";
    assert_eq!(typed(stiff), "u and v die out; settles at w = 1");
}

#[test]
fn a_threshold_can_hold_a_run_or_end_it() {
    let stock = |quota: &str| typed(&format!("N' = 0.5*N*(1 - N/100) - {quota}; N(0) = 80"));
    assert_eq!(stock("if(N > 50, 20, 0)"), "settles at N = 50");
    assert_eq!(stock("if(N > 0, 20, 0)"), "N dies out; settles at 0");
    assert_eq!(stock("20*heav(N)"), "N dies out; settles at 0");
    assert_eq!(typed("x' = if(x > 2, 1, 2)"), "x grows without bound");
    assert_eq!(stock("20"), "N falls below 0 without bound");
}

#[test]
fn a_root_or_a_ratio_does_not_hide_extinction() {
    for equations in [
        "N' = N*(1 - N) - sqrt(N)*P; P' = P*(sqrt(N) - 0.3); N(0) = 0.1; P(0) = 2",
        "N' = N*(1 - N) - 2.5*N*P/(N + P); P' = P*(0.8*N/(N + P) - 0.4); N(0) = 0.5; P(0) = 0.1",
    ] {
        assert_eq!(typed(equations), "settles at 0: all die out", "{equations}");
    }
}

#[test]
fn a_very_large_start_does_not_hide_a_small_limit() {
    assert_eq!(typed("x' = x*(x/0.2 - 1)*(1 - x)/(1 + x^2); x(0) = 1e12"), "settles at x = 1");
}

#[test]
fn a_deep_trough_is_not_extinction() {
    let fate = fate(&Setup::typed("x' = x*(1 - y); y' = y*(x - 1); x(0) = 60"), &NEVER);
    let Behavior::Oscillating { ranges, rhythm: Rhythm::Periodic { .. } } = fate.behavior else { panic!() };
    // Both ends of the range have the same x − ln x.
    assert!(fate.extinct.is_empty() && agree(&ranges[0], &[60.0 * (-60f64).exp(), 60.0], 1e-3));
}

#[test]
fn either_side_of_a_hopf_point_is_told_apart() {
    let kind =
        |capacity| fate(&Setup::preset("rosenzweig-macarthur", None).with(&[("K", capacity)]), &NEVER).behavior.kind();
    assert_eq!([4.65, 4.69].map(kind), [BehaviorKind::Steady, BehaviorKind::Oscillating]);
    assert!(typed("x' = y; y' = (1 - x^2)*y - x").starts_with("cycles with period 6.663: x from −2.009 to 2.009"));
}

#[test]
fn a_cycle_around_a_stable_focus_is_kept() {
    let equations = "x' = g*x - y; y' = x + g*y; g = -0.1 + q - q^2; q = x^2 + y^2";
    assert!(typed(equations).starts_with("cycles with period 6.283: x from −0.942 to 0.942"));
}

#[test]
fn a_species_dies_out_beside_a_cycle() {
    let equations = "N' = N*(1 - N/6) - P*f - Q*f; P' = P*(0.5*f - 0.4); Q' = Q*(0.5*f - 0.402); f = N/(1 + 0.5*N)";
    let fate = fate(&Setup::typed(equations), &NEVER);
    assert_eq!((fate.behavior.kind(), fate.extinct), (BehaviorKind::Oscillating, vec![2]));
}

#[test]
fn chaos_has_no_period_and_a_heteroclinic_cycle_no_winner() {
    assert!(line(&Setup::preset("hastings-powell", None)).starts_with("moves chaotically"));
    assert!(line(&Setup::preset("may-leonard", None)).contains("heteroclinic cycle: x, y and z"));
    assert!(line(&Setup::typed(ROCK_PAPER_SCISSORS).with(&[("a", 0.5)])).contains("heteroclinic cycle: x, y and z"));
}

#[test]
fn growth_and_collapse_are_unbounded() {
    for equations in ["x' = 0.01*x", "x' = x^2", "x' = y; y' = 1 - y"] {
        assert_eq!(typed(equations), "x grows without bound");
    }
    assert_eq!(typed("x' = x*(1 - x) - 0.3"), "x falls below 0 without bound");
}

#[test]
fn forced_runs_are_followed_past_their_events() {
    assert_eq!(typed("x' = sin(t) - x"), "cycles with period 6.283: x from −0.7071 to 0.7071");
    assert_eq!(typed("x' = x*(1 - x - 2*heav(t - 300))"), "x dies out; settles at 0");
    assert_eq!(typed("x' = 2 - x + exp(-t)"), "settles at x = 2");
}

#[test]
fn a_start_at_rest_stays_and_a_failure_is_named() {
    assert!(line(&Setup::preset("lotka-volterra", Some("lab-stationary"))).starts_with("settles at prey = 3.095"));
    assert!(typed("x' = ln(x - 2)").contains("not a number"));
}

#[test]
fn a_run_that_settles_names_the_equilibrium_itself() {
    let mu = 1.0 / 25550.0;
    let endemic = |contact: f64| {
        let susceptible = (1.0 + 8.0 * mu) * (0.5 + mu) / contact;
        let infectious = mu * (1.0 / susceptible - 1.0) / contact;
        vec![susceptible, 8.0 * (0.5 + mu) * infectious, infectious]
    };
    let plankton = -(1.0 - 0.2 / 1.05f64).ln();
    let cases = [
        (Setup::typed(SEIR), endemic(0.6)),
        (Setup::typed(SEIR).with(&[("b", 0.503)]), endemic(0.503)),
        (Setup::typed(NPZ), vec![1.090_911, plankton, 2.0 - 1.090_911 - plankton]),
        (Setup::typed(PRISONERS), vec![0.0, 1.0]),
        (Setup::typed(HAWK_DOVE).with(&[("c", 5.0), ("x", 0.1), ("y", 0.9)]), vec![0.5; 2]),
        (Setup::typed(ROCK_PAPER_SCISSORS).with(&[("a", 1.5), ("c", 1.0)]), vec![1.0 / 3.0; 3]),
        (Setup::typed(CHEMOSTAT), vec![3.0 / 14.0, 10.0 - 3.0 / 14.0, 0.0]),
    ];
    for (setup, expected) in cases {
        let found = fate(&setup, &NEVER).behavior;
        assert!(matches!(&found, Behavior::Steady { state } if agree(state, &expected, 1e-6)), "{found:?}");
    }
}

#[test]
fn an_infection_returns_whatever_the_form_of_its_force() {
    for force in ["I/(1 + I)", "(1 - exp(-I))", "ln(1 + I)"] {
        let found = typed(&SEIR.replace("S*I", &format!("S*{force}")));
        assert!(found.starts_with("settles at S = 0.8337, E = 5.20"), "{force}: {found}");
    }
}

#[test]
fn some_escape_every_epidemic() {
    for reproduction in [2.0, 20.0, 200.0f64] {
        let setup = Setup::typed(&format!("S' = -S*I/1000; I' = S*I/1000 - I/{reproduction}; S(0) = 999; I(0) = 1"));
        let Fate { behavior: Behavior::Steady { state }, extinct, .. } = fate(&setup, &NEVER) else { panic!() };
        let final_size = 999.0 * (reproduction * (state[0] / 1000.0 - 1.0)).exp();
        assert!(extinct == [1] && agree(&state, &[final_size, 0.0], 1e-4), "{state:?}");
    }
}

#[test]
fn chaos_has_its_lyapunov_exponent() {
    let rossler = "x' = -y - z; y' = x + 0.2*y; z' = 0.2 + z*(x - 5.7)";
    let cases = [
        (Setup::typed(LORENZ), 0.906),
        (Setup::typed(rossler), 0.0714),
        // From 100 pairs of nearby runs by RK4, renormalized every 10 units of time.
        (Setup::preset("hastings-powell", None), 0.0069),
    ];
    for (setup, expected) in cases {
        let found = fate(&setup, &NEVER).rhythm();
        assert!(
            matches!(found, Some(Rhythm::Chaotic { lyapunov }) if agree(&[lyapunov], &[expected], 0.1)),
            "{found:?}"
        );
    }
}

#[test]
fn a_torus_and_a_long_cycle_are_no_chaos() {
    for (equations, words) in [
        ("x' = sin(t) + sin(sqrt(2)*t) - x", "moves quasi-periodically"),
        ("x' = x*(1 + 0.05*sin(2.7*t) - y); y' = y*(x - 1); x(0) = 1.5", "moves quasi-periodically"),
        ("x' = -y - z; y' = x + 0.2*y; z' = 0.2 + z*(x - 4)", "cycles with period 23.1"),
        (ROCK_PAPER_SCISSORS, "cycles with period"),
    ] {
        assert!(typed(equations).starts_with(words), "{equations}: {}", typed(equations));
    }
}

#[test]
fn a_share_that_rounding_takes_through_zero_gives_no_verdict() {
    let game = "x' = x*(a*z - y - m); y' = y*(a*x - z - m); z = 1 - x - y; m = (a - 1)*(x*y + y*z + z*x); \
                x(0) = 0.5; y(0) = 0.3";
    assert!(typed(&format!("{game}; a = 0.7")).starts_with("has not settled"));
    assert_eq!(typed(&format!("{game}; a = 1.5")), "settles at x = 0.3333, y = 0.3333");
}
