//! The language, values, model files and observables, and the evaluators against one another.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::algebra::Node;
use super::eval::{Interval, Lanes, Number};
use super::*;
use crate::present::Voice;
use crate::present::model as words;

impl Setup {
    pub fn typed(equations: &str) -> Self {
        Self::new(&Model::from_equations("test", equations).unwrap_or_else(|error| panic!("{error}")), None).unwrap()
    }

    pub fn preset(name: &str, scenario: Option<&str>) -> Self {
        Self::new(&Catalog::preset(name).unwrap().unwrap(), scenario).unwrap()
    }
}

/// The rate of `x` at x = 2, y = 3 and t = 5.
fn rate(formula: &str) -> f64 {
    let setup = Setup::typed(&format!("x' = {formula}\ny' = 0"));
    setup.system().rate_tape().eval_once(setup.parameters(), 5.0, &[2.0, 3.0])[0]
}

fn refusal(equations: &str) -> String {
    Model::from_equations("test", equations).expect_err(equations).to_string()
}

fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..ProptestConfig::default() }
}

#[test]
fn formulas_mean_what_they_do_on_paper() {
    for (formula, value) in [
        ("-x^2", -4.0),
        ("2^3^2", 512.0),
        ("x**-1", 0.5),
        ("12/x/y", 2.0),
        ("0.5x*y", 3.0),
        ("x(1 - x)^2", 2.0),
        ("(x + 1)(y - 1)", 6.0),
        ("x(t)·y(t) − x²", 2.0),
        ("x^2y", 12.0),
        ("0,5*x + min(1,2)", 2.0),
        ("x(1 - 0,25x)", 1.0),
        ("2e-1 + 2e", 2.2),
        ("if(1 < x <= 2 & y != 2, t, 0)", 5.0),
        ("heav(0) + log(exp(2)) + log10(1000) + mod(-1, y)", 8.0),
        ("atan2(0, -x)", std::f64::consts::PI),
        ("x +\n y", 5.0),
        ("f(y, 1) + r; f(x, k) = x*k + g; g = 2*t; r(t) = t", 18.0),
    ] {
        assert!((rate(formula) - value).abs() < 1e-12, "{formula} is {}", rate(formula));
    }
}

#[test]
fn a_dot_above_a_state_is_its_rate() {
    assert_eq!(Setup::typed("ẋ = y; N\u{307} = -x; y' = N").system().states, ["x", "N", "y"]);
}

#[test]
fn spellings_with_two_readings_and_plain_faults_are_refused_with_a_mend() {
    for (equations, mend) in [
        ("x' = 1/2x", "a/(b*c)"),
        ("x' = 2^3t", "exponent"),
        ("x' = K; K = 25,000", "25000 or 25.000"),
        ("x' = x(t - 1)", "delays"),
        ("x' = sqr(x)", "^"),
        ("x' = Exp(x)", "`exp`"),
        ("x' = sin x", "sin(x)"),
        ("x' = r(t)*x", "not defined"),
        ("x' = x(0)", "start value"),
        ("x' = a; a = b + x; b = 2*a", "a → b → a"),
        ("x' = 1; x = 2", "x(0)"),
        ("x' = 1; x' = 2", "two equations"),
        ("x' = 1; X -> 0, 1", "not both"),
        ("X -> 2 X", "no rate"),
        ("0.5 X -> 0, 1", "whole number"),
        ("t' = 1", "taken"),
        ("r = 1", "no state"),
        ("x' = 1; r = 1/0", "finite"),
    ] {
        assert!(refusal(equations).contains(mend), "{equations}: {}", refusal(equations));
    }
}

#[test]
fn a_syntax_error_shows_its_line_with_a_caret() {
    let shown = "line 2, column 13: this bracket is never closed; add `)`\n    жертвы' = r*(1 - x\n                ^";
    assert_eq!(refusal("r = 1\nжертвы' = r*(1 - x"), shown);
}

#[test]
fn oversized_models_are_refused_before_the_stack_or_memory_runs_out() {
    let named: String = (0..5000).map(|index| format!("a{index} = a{} + x\n", index + 1)).collect();
    let doubling: String = (0..40).map(|index| format!("f{index}(u) = f{0}(f{0}(u))\n", index + 1)).collect();
    for equations in [
        format!("x' = {}x", "(".repeat(50_000)),
        format!("x' = {}x", "-".repeat(50_000)),
        format!("x' = x{}", "+x".repeat(50_000)),
        format!("x' = a0\n{named}"),
        format!("x' = f0(x)\n{doubling}f40(u) = u"),
    ] {
        assert!(["over", "limit"].iter().any(|word| refusal(&equations).contains(word)));
    }
    assert_eq!(rate(&format!("x{}", "+x".repeat(999))), 2000.0);
}

#[test]
fn likely_slips_get_a_hint_and_ordinary_names_none() {
    assert!(words::hints(&Setup::typed("x' = -xy; y' = 1"), Voice::ENGLISH)[0].contains("x*y"));
    assert!(words::hints(&Setup::typed("N' = rN(1 - N/K)"), Voice::ENGLISH)[0].contains("r*N"));
    assert!(words::hints(&Setup::typed("x' = e^(-x)"), Voice::ENGLISH)[0].contains("exp"));
    assert!(words::hints(&Setup::typed("x' = -х"), Voice::ENGLISH)[0].contains("Cyrillic"));
    assert_eq!(words::hints(&Setup::typed("u' = -mu*u + gamma*a; a' = e*beta"), Voice::ENGLISH), [""; 0]);
}

#[test]
fn a_comma_that_may_be_decimal_parts_arguments_with_a_warning() {
    let hints_on = |equations| hints(&Setup::typed(equations));
    assert_eq!(hints_on("x' = -max(0,5, x)"), [Hint::CommaAsSeparator("0,5".into())]);
    assert_eq!(hints_on("x' = min(x,1,5)"), [Hint::CommaAsSeparator("1,5".into())]);
    assert_eq!(hints_on("x' = max(0,5*x) + max(x-1,2*x,t) + min(1, 5, x)"), []);
}

#[test]
fn start_formulas_follow_the_values_in_them() {
    let mut setup = Setup::typed("S' = -S*I; I' = S*I; N = 100, S(0) = N - I(0), I(0) = N/50");
    assert_eq!(setup.start(), [98.0, 2.0]);
    setup.assign(setup.system().symbol("N").unwrap(), "2*N").unwrap();
    assert_eq!(setup.start(), [196.0, 4.0]);
    assert_eq!(setup.assumed(), []);
}

#[test]
fn mass_action_counts_pairs_and_its_mean_field_squares() {
    let setup = Setup::typed("2 X -> X, b; X + X + Y => 0, m; b = 3; m = 7");
    let system = setup.system();
    assert_eq!(system.reactions[0].propensity_text, "b*X*(X - 1)/2");
    let tape = system.tape(&system.arena, &[system.reactions[0].propensity, system.rates[0], system.rates[1]]);
    assert_eq!(tape.eval_once(setup.parameters(), 0.0, &[10.0, 1.0]), [135.0, -164.0, -7.0]);
}

#[test]
fn every_preset_and_scenario_loads_with_nothing_assumed() {
    let presets = Catalog::presets();
    assert_eq!(presets.len(), std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/presets")).unwrap().count());
    let tabs: Vec<&str> = presets.iter().filter(|model| model.file.tab.is_some()).map(|model| &*model.name).collect();
    assert_eq!(tabs, ["malthus", "logistic", "lotka-volterra", "competition", "food-web", "stochastic-web"]);
    for model in &presets {
        let setup = Setup::new(model, None).unwrap();
        assert_eq!((setup.assumed(), hints(&setup)), (&[][..], vec![]), "{}", model.name);
        assert!(model.system.symbols().all(|symbol| model.details(symbol).meaning.is_some()), "{}", model.name);
    }
}

#[test]
fn faults_in_a_file_name_its_line() {
    let fault = |source: &str| Model::from_toml("m", "m.toml", source).unwrap_err().to_string();
    assert!(fault("# note\nequations = \"\"\"\nx' = 1\ny' = *\n\"\"\"").starts_with("m.toml, line 4, column 6"));
    assert!(fault("equations = \"x' = r\"\n[paramters]\nr = 1").contains("did you mean `parameters`"));
    assert!(fault("equations = \"x' = r\"\n[parameters]\nr = { valeu = 1 }").contains("did you mean `value`"));
    assert!(fault("equations = \"x' = K\"\n[parameters]\nk = 1").starts_with("m.toml, line 3"));
    assert!(fault("version = 99\nnovelty = 1").contains("update popdyn"));
}

#[test]
fn a_version_1_file_opens_whole() {
    let model = Model::from_toml("m", "m.toml", include_str!("../../tests/fixtures/model-v1.toml")).unwrap();
    let setup = Setup::new(&model, Some("crowded")).unwrap();
    assert_eq!((setup.parameters(), setup.start(), setup.to), (&[0.8, 50.0][..], &[25.0][..], 5.0));
    assert!(model.exact.is_some() && model.pointwise.is_some() && model.readouts.len() == 1);
    assert_eq!(setup.data().unwrap().forecast, Some(2.0));
}

#[test]
fn saving_keeps_comments_and_reads_back_to_the_same_values() {
    let source =
        "# mine\nequations = \"\"\"\nN' = r*N*(1 - N/K) # law\nr = 1 # guess\n\"\"\"\n[parameters]\nK = 5 # cap\n";
    let model = Model::from_toml("m", "m", source).unwrap();
    let edited = model.with_equations(&format!("{}α' = -d*α", model.system.text)).unwrap();
    let mut setup = Setup::new(&edited, None).unwrap();
    for (name, text) in [("r", "0.25"), ("K", "1e20"), ("N", "K/2"), ("α", "3")] {
        setup.assign(edited.system.symbol(name).unwrap(), text).unwrap();
    }
    let saved = setup.to_toml().unwrap().to_string();
    assert!(["# mine", "# law", "r = 0.25 # guess", "# cap"].iter().all(|kept| saved.contains(kept)), "{saved}");
    let reread = Setup::new(&Model::from_toml("m", "m", &saved).unwrap(), None).unwrap();
    let values = ["r", "K", "d", "N", "α"].map(|name| reread.value(reread.system().symbol(name).unwrap()));
    assert_eq!(values, [0.25, 1e20, 1.0, 5e19, 3.0]);
}

#[test]
fn facts_about_old_equations_do_not_outlive_them() {
    let logistic = Catalog::preset("logistic").unwrap().unwrap();
    assert!(logistic.with_equations("P' = r * P * (1 - P/k) # the same").unwrap().exact.is_some());
    assert!(logistic.with_equations("P' = r*P*(1 - P/k); od = blank + P").unwrap().exact.is_some());
    assert!(logistic.with_equations("P' = r*P*(1 - P/k); k = 2*P").unwrap().exact.is_none());
    assert!(logistic.with_equations("P' = r*P - h").unwrap().exact.is_none());
}

fn observable(equations: &str, name: &str) -> Formula {
    Observable::named(Setup::typed(equations).system(), name).unwrap().formula
}

#[test]
fn an_observable_looks_back_through_states_and_named_expressions() {
    // The states are S and I now, a unit ago, and so on.
    let states = [2.0, 3.0, 5.0, 7.0, 11.0, 13.0];
    for (definitions, lags, value) in [
        ("y = S(t-1) - S", &[1.0][..], 3.0),
        ("y = I(t - 14) + 10*S(t - 7)", &[7.0, 14.0], 63.0),
        ("y = all - all(t - 0.5); all = S + I + t", &[0.5], -6.5),
        ("y(t) = all(t) - all(t - 1); all(t) = S(t) + I(t)", &[1.0], -7.0),
        ("y = new(t - 2); new = I - I(t - 1)", &[2.0, 3.0], -6.0),
        ("y = k(t - 1); k = 2*b", &[], 16.0),
        ("y = S(0) - S", &[], 98.0),
    ] {
        let formula = observable(&format!("S' = -b*S*I; I' = b*S*I; {definitions}"), "y");
        let found = formula.tape().eval_once(&[2.0, 100.0, 1.0], 5.0, &states)[0];
        assert_eq!((&formula.lags[..], found), (lags, value), "{definitions}");
    }
}

#[test]
fn an_observable_has_exact_derivatives_and_parameters_of_its_own() {
    let equations = "N' = r*N; od = blank + k*N(t - 1)*N/N(0)";
    let formula = observable(equations, "od");
    assert_eq!((&formula.parameters[..], &formula.starts[..], formula.look_back()), (&[1, 2][..], &[0][..], 1.0));
    assert_eq!(Setup::typed(equations).system().rate_parameters(), [0]);
    let outputs = formula.gradient_tape().eval_once(&[9.0, 0.5, 3.0, 2.0], 0.0, &[8.0, 4.0]);
    assert_eq!(outputs, [48.5, 6.0, 12.0, 0.0, 1.0, 16.0, -24.0]);
}

#[test]
fn only_an_observable_may_look_back_and_only_by_a_number() {
    for (equations, mend) in [
        ("x' = x(t - tau)", "delays are not supported"),
        ("old = x(t - 1); x' = old", "delays are not supported"),
        ("x' = all(t - 1); all = 2*x", "delays are not supported"),
        ("X -> 0, X(t - 1)", "delays are not supported"),
        ("x' = 1; y = x(t - d)", "plain number"),
        ("x' = 1; y = x(t + 1)", "plain number"),
        ("x' = 1; y = x(t - t/2)", "plain number"),
        ("x' = 1; y = y(t - 1) + x", "circular"),
        ("x' = 1; z' = 1; x(0) = z(t - 1)", "looks back"),
        ("x' = 1; z' = 1; x(0) = 1; z(4) = 1", "different times"),
    ] {
        assert!(refusal(equations).contains(mend), "{equations}: {}", refusal(equations));
    }
}

#[test]
fn a_derived_quantity_has_a_gradient_by_parameters_and_start_values() {
    let setup = Setup::typed("S' = -b*S*I; I' = b*S*I - g*I; new = S(t - 1) - S");
    let derived = Derived::parse(setup.system(), "R0 = b*S/g + S(0)").unwrap();
    let gradient = derived.formula.at_start(&[3.0, 2.0], &[4.0, 1.0], 0.0);
    assert_eq!((gradient.value, gradient.by_parameter, gradient.by_start), (10.0, vec![2.0, -3.0], vec![2.5, 0.0]));
    for text in ["b/g", "b = 2*g", "x = new", "x = q"] {
        assert!(Derived::parse(setup.system(), text).is_err(), "{text}");
    }
}

#[test]
fn start_values_hold_at_the_time_that_they_are_written_with() {
    let mut setup = Setup::typed("S' = -S*I; I' = S*I; R' = 0; I(1990) = 5; S(1990) = 100 - I(1990)");
    assert_eq!((setup.from, setup.start()), (1990.0, &[95.0, 5.0, 1.0][..]));
    assert_eq!([0, 2].map(|state| setup.model.start_time(state)), [Some(1990.0), None]);
    assert_eq!(Setup::typed("N' = N; N(0) = 5").model.start_time(0), Some(0.0));
    setup.from = 1994.0;
    assert!(hints(&setup).contains(&Hint::MovedStart { written: 1990.0, from: 1994.0 }));
    let saved = Model::from_toml("m", "m", &setup.to_toml().unwrap().to_string()).unwrap();
    assert_eq!((saved.start_time(1), Setup::new(&saved, None).unwrap().start()), (Some(1994.0), setup.start()));
}

#[test]
fn a_file_gives_words_to_its_observables() {
    let source = include_str!("../../tests/fixtures/model-v1-observables.toml");
    let model = Model::from_toml("m", "m", source).unwrap();
    assert_eq!((model.aliases("od"), model.meaning("od")), (&["OD600".to_owned()][..], Some("Optical density")));
    assert_eq!((model.unit("od"), model.unit("N")), (Some("AU"), Some("g/L")));
    assert_eq!(model.with_equations("N' = r*N").unwrap().meaning("od"), None);
    assert!(Model::from_toml("m", "m", &source.replace("\nod = {", "\nOD = {")).is_err());
}

fn formulas() -> impl Strategy<Value = String> {
    let leaves = prop::sample::select(vec!["x", "y", "t", "a", "2", "0.3"]).prop_map(String::from);
    leaves.prop_recursive(4, 24, 2, |inner| {
        let functions =
            "- exp ln sqrt abs sin cos tan tanh atan asin acos sinh cosh log10".split(' ').collect::<Vec<_>>();
        let operators = vec!["+", "-", "*", "*", "/", "^"];
        prop_oneof![
            (prop::sample::select(functions), inner.clone()).prop_map(|(name, a)| format!("{name}({a})")),
            (inner.clone(), prop::sample::select(operators), inner.clone())
                .prop_map(|(a, op, b)| format!("({a}){op}({b})")),
            (inner.clone(), inner).prop_map(|(a, b)| format!("max({a}, {b})*x + y")),
        ]
    })
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn any_text_gives_a_model_or_a_printable_error(text in "(x|y|f|t|e|min|if|2|0|,|'|=|\\(|\\)|\\^|-|/|;|->|²|<| |\n|\\PC){0,24}") {
        for equations in [text.clone(), format!("x' = {text}")] {
            match Model::from_equations("test", &equations) {
                Ok(model) => prop_assert_eq!(model.system.rates.len(), model.system.states.len()),
                Err(error) => prop_assert!(!error.to_string().replace('\n', "").contains(char::is_control)),
            }
        }
        prop_assert!(Model::from_toml("m", "m", &text).is_err());
    }

    #[test]
    fn slopes_lanes_and_bounds_agree_with_plain_evaluation(formula in formulas(), x in 0.1..2.0f64, y in -2.0..2.0f64) {
        let setup = Setup::typed(&format!("x' = {formula}; y' = 0; a = 0.7"));
        let system = setup.system();
let mut arena = setup.system().arena.clone();
        let slope = arena.derivatives(&system.rates, Node::State(0))[0];
        let tape = system.tape(&arena, &[system.rates[0], slope]);
        let at = |x: f64| tape.eval_once(setup.parameters(), 0.4, &[x, y]);
        let value = at(x)[0];
        if value.abs() < 1e3 && at(x)[1].abs() < 1e3 {
            let quotient = |width: f64| (at(x + width)[0] - at(x - width)[0]) / (2.0 * width);
            let doubt = (quotient(1e-5) - quotient(2e-5)).abs();
            prop_assert!(doubt.is_nan() || (quotient(1e-5) - at(x)[1]).abs() < 1e-5 + 10.0 * doubt);
            let lanes = tape.eval_once(setup.parameters(), Lanes::splat(0.4), &[x, y].map(Lanes::splat));
            prop_assert!((lanes[0].0[3] - value).abs() < 1e-9);
            let around = [x, y].map(|middle| Interval::new(middle - 0.3, middle + 0.1));
            prop_assert!(tape.eval_once(setup.parameters(), Interval::splat(0.4), &around)[0].contains(value));
        }
    }
}
