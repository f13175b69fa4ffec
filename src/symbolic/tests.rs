use std::sync::atomic::AtomicBool;

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use super::derive::unchecked;
use super::term::Slot;
use super::*;
use crate::analysis::{AnalysisError, equilibria};
use crate::model::Setup;
use crate::solve::NEVER;

fn derived(setup: &Setup) -> Derivation {
    derive(setup, &Assumptions::new(setup, &[]), &NEVER).unwrap()
}

/// `coordinates : exists if : stable if`, for each solution.
fn summary(derivation: &Derivation) -> Vec<String> {
    let names = &derivation.names;
    let case = |case: &Vec<Comparison>| case.iter().map(|part| part.written(names)).collect::<Vec<_>>().join(" & ");
    let condition = |condition: &Condition| condition.cases.iter().map(case).collect::<Vec<_>>().join(" | ");
    let all = |conditions: &[Condition]| match conditions {
        [] => "always".into(),
        _ => conditions.iter().map(condition).collect::<Vec<_>>().join(", "),
    };
    let line = |solution: &Solution| {
        let state: Vec<String> = solution.short_state.iter().map(|coordinate| coordinate.written(names)).collect();
        let stable = match &solution.stable {
            Stable::If(conditions) => all(conditions),
            Stable::Never => "never".into(),
            Stable::Conservative => "center".into(),
            Stable::Unknown(_) => "unknown".into(),
        };
        format!("{} : {} : {stable}", state.join(", "), all(&solution.exists_if))
    };
    derivation.solutions().map(line).collect()
}

#[test]
fn models_of_courses_read_as_in_a_textbook() {
    let cases: &[(&str, &[&str])] = &[
        ("N' = r*N*(1 - N/K) - q*E*N", &["0 : always : r < q*E", "K*(1 - q*E/r) : r > q*E : always"]),
        (
            "N' = r*N*(1 - N/K) - H",
            &[
                "K*(1 - sqrt(1 - 4*H/(r*K)))/2 : H < r*K/4 : never",
                "K*(1 + sqrt(1 - 4*H/(r*K)))/2 : H < r*K/4 : always",
            ],
        ),
        ("N' = r*N; r = -1", &["0 : always : r < 0"]),
        ("N' = r*N*ln(K/N) - E*N", &["0 : always : never", "K*exp(-E/r) : always : always"]),
        ("N' = p*N*exp(-a*N) - d*N", &["0 : always : p < d", "ln(p/d)/a : p > d : always"]),
        ("N' = r*N*(1 - (N/K)^n)", &["0 : always : never", "K : always : always"]),
        ("N' = N*(1 - (N/100)^0.5) - E*N", &["0 : always : E > 1", "100*(1 - E)^2 : E < 1 : always"]),
        ("N' = r*N^2*(1 - N/K)", &["0 : always : never", "K : always : always"]),
        ("x' = x*(a - b*y); y' = y*(d*x - c)", &["0, 0 : always : never", "c/d, a/b : always : center"]),
        (
            "x' = r1*x*(1 - (x + a*y)/K1); y' = r2*y*(1 - (y + b*x)/K2)",
            &[
                "0, 0 : always : never",
                "K1, 0 : always : K2 < b*K1",
                "0, K2 : always : K1 < a*K2",
                "(K1 - a*K2)/(1 - a*b), (K2 - b*K1)/(1 - a*b) : K1 > a*K2 & K2 > b*K1 | K1 < a*K2 & K2 < b*K1 : a*b < 1",
            ],
        ),
        (
            "N' = r*N*(1 - N/K) - a*N*P/(1 + a*h*N); P' = e*a*N*P/(1 + a*h*N) - m*P",
            &[
                "0, 0 : always : never",
                "K, 0 : always : a*K*(e - h*m) < m",
                "m/(a*(e - h*m)), r*e*(a*K*(e - h*m) - m)/(a^2*K*(e - h*m)^2) : a*K*(e - h*m) > m : K < (e + h*m)/(a*h*(e - h*m))",
            ],
        ),
        (
            "S' = D*(S0 - S) - m*S*X/(K + S)/Y; X' = m*S*X/(K + S) - D*X",
            &["S0, 0 : always : m*S0 < D*(S0 + K)", "D*K/(m - D), Y*(S0 - D*K/(m - D)) : m*S0 > D*(S0 + K) : always"],
        ),
        (
            "N' = r*N*(1 - N/K) - a*N*P; P' = s*P*(1 - P/N)",
            &["K, 0 : always : never", "r*K/(r + a*K), r*K/(r + a*K) : always : always"],
        ),
        (
            "T' = s - d*T - b*T*V; I' = b*T*V - a*I; V' = p*I - c*V",
            &[
                "s/d, 0, 0 : always : s*b*p < d*a*c",
                "a*c/(b*p), s/a - d*c/(b*p), s*p/(a*c) - d/b : s*b*p > d*a*c : always",
            ],
        ),
        (
            "S' = -b*S*I + g*I; I' = b*S*I - g*I",
            &[
                "N, 0 : always : g > b*N",
                "g/b, N - g/b : g < b*N : always",
                "S, 0 : always : g > b*S",
                "g/b, I : always : always",
            ],
        ),
    ];
    for (equations, expected) in cases {
        let derivation = derived(&Setup::typed(equations));
        assert_eq!(summary(&derivation), *expected, "{equations}");
        assert!(derivation.is_complete(), "{equations}");
    }
}

#[test]
fn an_endemic_state_is_stable_wherever_it_exists() {
    let seir = "S' = mu*N - b*S*I/N - mu*S; E' = b*S*I/N - (s + mu)*E; I' = s*E - (g + mu)*I; R' = g*I - mu*R";
    let lines = summary(&derived(&Setup::typed(seir)));
    assert_eq!(lines[0], "N, 0, 0, 0 : always : b*s < (mu + g)*(mu + s)");
    assert!(lines[1].ends_with(" : b*s > (mu + g)*(mu + s) : always"), "{}", lines[1]);
}

#[test]
fn a_fixed_parameter_gives_way_to_its_number() {
    let setup = Setup::typed("N' = r*N*(1 - N/K) - H; K = 100; H = 0; r = 0.5");
    let fixed = derive(&setup, &Assumptions::new(&setup, &[1, 2]), &NEVER).unwrap();
    assert_eq!(summary(&fixed), ["0 : always : never", "100 : always : always"]);
    assert_eq!(Assumptions::met_by(&setup).fixed().collect::<Vec<_>>(), [(2, 0.0)]);
}

#[test]
fn what_has_no_closed_form_is_named_and_the_rest_is_given() {
    let derivation = derived(&Setup::typed("N' = r*N*(1 - N/q) - N^2/(1 + N^2)"));
    assert_eq!(summary(&derivation), ["0 : always : never"]);
    let [Gap { present, cause: Cause::NoClosedForm(Some(last)) }] = &derivation.gaps[..] else {
        panic!("{:?}", derivation.gaps)
    };
    assert_eq!((present.as_deref(), last.degree), (Some(&[0][..]), Some(3)));
    assert_eq!(last.formula.as_ref().unwrap().written(&derivation.names), "r*N^3 - r*q*N^2 + (r + q)*N - r*q");
}

#[test]
fn hard_models_end_as_incomplete() {
    let competitor = |own: usize| {
        format!("x{own}' = x{own}*(1{})", (0..9).map(|other| format!(" - a{own}{other}*x{other}")).collect::<String>())
    };
    let many = (0..9).map(competitor).collect::<Vec<_>>().join("; ");
    for equations in [
        &many,
        "x' = (a + b*x + c*y + d)^60 - x; y' = x - y",
        "x' = a*exp(-x) - b*x^2",
        "x' = sin(x) - a",
        "x' = 2^x^x - a",
    ] {
        assert!(!derived(&Setup::typed(equations)).is_complete(), "{equations}");
    }
}

#[test]
fn time_and_cancelling_are_errors() {
    let forced = Setup::typed("x' = sin(t) - x");
    assert_eq!(derive(&forced, &Assumptions::default(), &NEVER).err(), Some(AnalysisError::DependsOnTime));
    let plain = Setup::typed("x' = a - x");
    assert_eq!(derive(&plain, &Assumptions::default(), &AtomicBool::new(true)).err(), Some(AnalysisError::Cancelled));
}

#[test]
fn the_check_withdraws_what_the_search_contradicts() {
    let setup = Setup::typed("N' = r*N*(1 - N/K) - E*N");
    let spoiled = |spoil: fn(&mut Vec<Solution>)| {
        let mut derivation = derived(&setup);
        spoil(&mut derivation.points);
        check::confirm(&mut derivation, &setup, &NEVER).unwrap();
        derivation
    };
    let unconfirmed = [Gap { present: Some(vec![0]), cause: Cause::Unconfirmed }];
    let moved = spoiled(|points| points[1].state[0] = Term::Name(Slot::Parameter(1)));
    assert_eq!((moved.points.len(), &moved.gaps[..]), (1, &unconfirmed[..]));
    assert_eq!(spoiled(|points| points[1].exists_if.clear()).gaps, unconfirmed);
    assert_eq!(spoiled(|points| points.truncate(1)).gaps, unconfirmed);
    assert_eq!(
        spoiled(|points| points[0].stable = Stable::Never).points[0].stable,
        Stable::Unknown(Undecided::Unconfirmed)
    );
    assert_eq!(
        spoiled(|points| points[0].eigenvalues = vec![Eigenvalues::One(Term::whole(1))]).points[0].eigenvalues,
        []
    );
}

/// One to three states, with crowding, inflow, harvest, transitions, and linear or saturating interactions.
fn random_model(random: &mut Random) -> String {
    let states = &["x", "y", "z"][..random.random_range(1..=3)];
    let mut count = 0;
    let mut parameter = || {
        count += 1;
        format!("p{count}")
    };
    let mut rates: Vec<String> = Vec::new();
    for (index, own) in states.iter().enumerate() {
        rates.push(match random.random_range(if index == 0 { 0..5 } else { 3..8 }) {
            0 => format!("{} - {}*{own}", parameter(), parameter()),
            1 => format!("{own}*({own} - {})*(1 - {own})", parameter()),
            2 => format!("{own}*(1 - {own}) - {}", parameter()),
            3 | 4 => format!("{}*{own}*(1 - {own}/{})", parameter(), parameter()),
            5 => format!("-{own}*({} + {own})", parameter()),
            _ => format!("-{}*{own}", parameter()),
        });
    }
    for second in 1..states.len() {
        let first = random.random_range(0..second);
        let meeting = format!("{}*{}", states[first], states[second]);
        let (flow, signs) = match random.random_range(0..6) {
            0 => (meeting, ['-', '-']),
            1 => (meeting, ['+', '+']),
            2 => (format!("{meeting}/({} + {})", parameter(), states[first]), ['-', '+']),
            3 => (states[first].to_owned(), ['-', '+']),
            _ => (meeting, ['-', '+']),
        };
        for (state, sign) in [first, second].into_iter().zip(signs) {
            rates[state] += &format!(" {sign} {}*{flow}", parameter());
        }
    }
    states.iter().zip(rates).map(|(state, rate)| format!("{state}' = {rate}")).collect::<Vec<_>>().join("; ")
}

/// The formulas here have not been through the check, which would hide their faults.
#[test]
fn random_models_agree_with_the_numerical_search() {
    const MODELS: u64 = 40;
    const DRAWS: usize = 8;
    let mut complete = 0;
    let mut stable_points = 0;
    for seed in 0..MODELS {
        let mut random = Random::seed_from_u64(seed);
        let equations = random_model(&mut random);
        let setup = Setup::typed(&equations);
        let derivation = unchecked(setup.system(), &Assumptions::default(), &NEVER).unwrap();
        complete += u64::from(derivation.is_complete());
        for _ in 0..DRAWS {
            let drawn = check::drawn(&derivation, &setup, 2.0, &mut random);
            let given = derivation.values(drawn.parameters(), drawn.start());
            let cases: Option<Vec<_>> = derivation.solutions().map(|solution| check::case(solution, &given)).collect();
            let Some(cases) = cases else { continue };
            stable_points += cases.iter().filter(|case| **case == check::Case::Stable).count();
            let faults = check::faults_at(&derivation, &drawn, &equilibria(&drawn, &NEVER).unwrap());
            assert_eq!(faults, [], "{equations} at {:?}: {:#?}", drawn.parameters(), summary(&derivation));
        }
    }
    assert!(
        complete >= MODELS * 3 / 4 && stable_points >= MODELS as usize * DRAWS / 2,
        "{complete} complete, {stable_points} stable"
    );
}
