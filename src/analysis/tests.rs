//! Tests of the plane's geometry and of regime maps.

use super::*;
use crate::model::Setup;
use crate::solve::NEVER;

const LINEAR: [bool; 2] = [false; 2];

fn nullclines(equations: &str, view: [[f64; 2]; 2], log: [bool; 2]) -> [Vec<[f64; 2]>; 2] {
    Plane::new(&Setup::typed(equations), [0, 1], &[1.0; 2]).nullclines(view, log)
}

fn pieces(points: &[[f64; 2]]) -> Vec<&[[f64; 2]]> {
    points.split(|point| point[0].is_nan()).filter(|piece| !piece.is_empty()).collect()
}

#[test]
fn nullclines_are_whole_curves_and_the_axes() {
    let [prey, predator] = nullclines("x' = x*(1 - x/6 - y/(1 + x)); y' = y*(x - 2)", [[0.0, 7.0], [0.0, 3.0]], LINEAR);
    let prey = pieces(&prey);
    assert!(prey[0].len() > 50 && prey[0].iter().all(|[x, y]| (y - (1.0 - x / 6.0) * (1.0 + x)).abs() < 1e-4));
    assert_eq!(prey[1..], [[[0.0, 0.0], [0.0, 3.0]]]);
    assert!(pieces(&predator)[0].iter().all(|[x, _]| (x - 2.0).abs() < 1e-9));
}

#[test]
fn a_pole_is_no_nullcline_and_a_loop_is_closed() {
    let [pole, circle] = nullclines("x' = 1/(x - 0.31); y' = x^2 + y^2 - 1", [[-2.0, 2.0]; 2], LINEAR);
    assert!(pole.is_empty() && pieces(&circle).len() == 1 && circle[0] == circle[circle.len() - 2]);
    let [power, _] = nullclines("x' = y - x^2; y' = 1", [[1e-3, 1e3], [1e-6, 1e6]], [true; 2]);
    assert!(power.len() > 50 && pieces(&power).concat().iter().all(|[x, y]| (y / (x * x) - 1.0).abs() < 1e-3));
}

#[test]
fn the_field_holds_the_other_states_still() {
    let plane = Plane::new(&Setup::typed("x' = y*z; y' = 0; z' = x"), [2, 0], &[0.0, 5.0, 0.0]);
    assert_eq!(
        plane.field([[0.0, 4.0], [0.0, 2.0]], LINEAR, [2, 1]),
        [([1.0, 1.0], [1.0, 5.0]), ([3.0, 1.0], [1.0, 15.0])]
    );
}

#[test]
fn the_separatrix_of_equal_competitors_is_the_diagonal() {
    let setup = Setup::typed("x' = x*(1 - x - 2*y); y' = y*(1 - y - 2*x)");
    let found = separatrices(&setup, &equilibria(&setup, &NEVER).unwrap(), [[0.0, 1.2]; 2], LINEAR, &NEVER);
    let (stable, unstable): (Vec<_>, Vec<_>) = found.iter().partition(|orbit| orbit.stable);
    assert!(stable.len() == 2 && stable.iter().flat_map(|orbit| &orbit.points).all(|[x, y]| (x - y).abs() < 1e-6));
    let reaches = |goal: [f64; 2]| {
        unstable
            .iter()
            .filter_map(|orbit| orbit.points.last())
            .any(|end| (end[0] - goal[0]).hypot(end[1] - goal[1]) < 0.01)
    };
    assert!(reaches([1.0, 0.0]) && reaches([0.0, 1.0]));
}

/// Each cell's values, survivors and behavior.
fn cells(
    setup: &Setup,
    names: [&str; 2],
    ranges: [[f64; 2]; 2],
    side: usize,
) -> Vec<([f64; 2], Vec<usize>, BehaviorKind)> {
    let mut reports = Vec::new();
    let mut progress = |map: &RegimeMap| reports.push(map.cells.iter().all(Option::is_some));
    let symbols = names.map(|name| setup.system().symbol(name).unwrap());
    let map = regime_map(setup, symbols, ranges, [side; 2], &NEVER, &mut progress).unwrap();
    assert!((reports.len() > 1 || side < 8) && reports.iter().all(|whole| *whole));
    let cell = |(index, regime): (usize, &Regime)| {
        (map.values_at(index % side, index / side), regime.survivors.clone(), regime.behavior)
    };
    map.cells.iter().flatten().enumerate().map(cell).collect()
}

#[test]
fn the_family_is_the_line_between_two_extinctions() {
    let setup = Setup::preset("food-web", Some("family"));
    for ([mu1, mu2], survivors, behavior) in cells(&setup, ["mu1", "mu2"], [[0.95, 1.05], [1.95, 2.05]], 11) {
        let expected = match mu2 - mu1 - 1.0 {
            excess if excess > 1e-9 => vec![0, 1],
            excess if excess < -1e-9 => vec![0, 2],
            _ => vec![0, 1, 2],
        };
        assert_eq!((survivors, behavior), (expected, BehaviorKind::Steady), "{mu1}, {mu2}");
    }
}

#[test]
fn a_map_follows_the_borders_of_invasion_and_oscillation() {
    let setup = Setup::preset("rosenzweig-macarthur", None);
    for ([capacity, death], survivors, behavior) in cells(&setup, ["K", "m"], [[0.5, 40.0], [0.1, 0.93]], 12) {
        let prey = 2.0 * death / (1.0 - death);
        let expected = if capacity > 2.0 * prey + 2.0 { BehaviorKind::Oscillating } else { BehaviorKind::Steady };
        assert_eq!((survivors.len(), behavior), (1 + usize::from(capacity > prey), expected), "{capacity}, {death}");
    }
}

#[test]
fn an_infection_survives_its_troughs_wherever_it_can_spread() {
    for ([contact, recovery], survivors, behavior) in
        cells(&Setup::typed(courses::SEIR), ["b", "g"], [[0.2, 2.0], [0.198, 0.53]], 4)
    {
        let expected = if contact > recovery { vec![0, 1, 2] } else { vec![0] };
        assert_eq!((survivors, behavior), (expected, BehaviorKind::Steady), "{contact}, {recovery}");
    }
}

#[test]
fn competitors_that_take_turns_are_undecided_and_never_unbounded() {
    let setup = Setup::preset("may-leonard", None);
    for ([alpha, beta], survivors, behavior) in cells(&setup, ["alpha", "beta"], [[0.3, 0.9667], [1.2444, 2.0]], 6) {
        let expected = if alpha + beta > 2.0 { BehaviorKind::Undecided } else { BehaviorKind::Steady };
        let is_near_border = (alpha + beta - 2.0).abs() < 0.05;
        assert!(survivors.len() == 3 && (behavior == expected || is_near_border), "{alpha}, {beta}: {behavior:?}");
    }
}

#[test]
fn start_values_give_basins() {
    let setup = Setup::typed("x' = x*(1 - x - 2*y); y' = y*(1 - y - 2*x)");
    for ([x, y], survivors, _) in cells(&setup, ["x", "y"], [[0.0, 1.0]; 2], 11) {
        let expected: Vec<usize> = [x >= y && x > 0.0, y >= x && y > 0.0]
            .iter()
            .zip(0..)
            .filter(|(lives, _)| **lives)
            .map(|(_, state)| state)
            .collect();
        assert_eq!(survivors, expected, "{x}, {y}");
    }
}
