//! Reading against XPPAUT's and Modelica's own meaning, and writing by reading it back.

use std::sync::Arc;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::*;
use crate::model::{Catalog, Hint, Model, ModelError, Omission, Setup, Symbol, hints};

type Reader = fn(&str, &str, &str) -> Result<Arc<Model>, ModelError>;

fn setup(read: Reader, text: &str) -> Setup {
    Setup::new(&read("m", "m", text).unwrap_or_else(|error| panic!("{error}\n{text}")), None).unwrap()
}

fn rates_at(setup: &Setup, time: f64, state: &[f64]) -> Vec<f64> {
    setup.system().rate_tape().eval_once(setup.parameters(), time, state)
}

fn start_rates(setup: &Setup) -> Vec<f64> {
    rates_at(setup, setup.from, setup.start())
}

fn assert_refused(read: Reader, text: &str, line: usize, words: &str) {
    let error = read("m", "m", text).expect_err(text);
    assert!(
        error.fault.to_string().contains(words) && error.place.as_ref().map(|place| place.line) == Some(line),
        "{error}"
    );
}

#[test]
fn formulas_have_the_values_that_xppaut_prints() {
    for (formula, printed) in [
        ("2^3^2", 64.0),
        ("-A**2", -4.0),
        ("1+2<4", 2.0),
        ("5-1>2", 5.0),
        ("2==2*3", 3.0),
        ("3>2>1", 0.0),
        ("-a<0", 0.0),
        ("0|1+1", 2.0),
        ("2&3*4", 4.0),
        ("-a&1", 1.0),
        ("not(a)^0", 0.0),
        ("not(0)*3", 3.0),
        ("mod(-1,3)", 2.0),
        ("mod(5,-3)", 2.0),
        ("mod(-5,-3)", -5.0),
        ("flr(-1.5)+heav(0)+sign(0)", -1.0),
        ("LOG(exp(2))*cos(PI)", -2.0),
        ("2*if(1)then(2)else(3)^2", 8.0),
    ] {
        assert_eq!(start_rates(&setup(read_xppaut, &format!("par a=2\nx'={formula}"))), [printed], "{formula}");
    }
}

#[test]
fn an_ode_file_becomes_readable_equations() {
    let text = "# a grazed pasture\r\np r=1, Cap=10 \\\r\n g=2.5,spare\nnum h=2\n!hh=h^2\ndV/dT=R*v*(1-v/cap)-g*Floor(V)\n\
                floor(u)=u^2/(hh+U^2)\nw'=flr(T)\naux P.E=spare+v\nw(0)=-3\nb v-1\nset a {r=2}\nonly v\n\" note\n\
                @ total=5 t0=2, yp=v,ylo=0,yhi=12,meth=rk4\nd\nnot read";
    let found = setup(read_xppaut, text);
    let equations =
        "V' = r*V*(1 - V/Cap) - g*floor_(V)\nw' = floor(t)\nhh = h^2\nfloor_(u) = u^2/(hh + u^2)\nspare = 0\n";
    assert_eq!(found.system().text, equations);
    assert_eq!((found.start(), found.from, found.to), (&[0.0, -3.0][..], 2.0, 7.0));
    assert_eq!(found.model.readouts[0].label, "P.E");
    assert_eq!(found.model.details(Symbol::State(0)).range, Some([0.0, 12.0]));
    assert_eq!(found.assumed(), []);
    assert_eq!(hints(&found), [Hint::Omitted(Omission::PassedOver(vec!["bndry".into(), "set".into()]))]);
    assert_eq!(Model::from_toml("m", "m", &found.to_toml().unwrap().to_string()).unwrap().system.text, equations);
}

#[test]
fn arrays_are_written_out() {
    let found = setup(read_xppaut, "u0=7\nu[1..2]'=u[j-1]+[j]\ninit u[1..2]=3\n%[1..2]\nv[j]'=[j*5]\n%\n");
    assert_eq!(found.system().states, ["u1", "u2", "v1", "v2"]);
    assert_eq!((start_rates(&found), found.to), (vec![8.0, 5.0, 5.0, 10.0], 20.0));
}

#[test]
fn an_ode_file_is_refused_by_name_and_line() {
    for (second_line, words) in [
        ("y'=delay(x,2)", "`delay`"),
        ("table f f.tab", "`table`"),
        ("global 1 x {x=0}", "`global`"),
        ("wiener w", "`wiener`"),
        ("y(t+1)=y", "discrete time"),
        ("@ meth=discrete", "discrete time"),
        ("y(t)=int{exp(-t)#y}", "`int`"),
        ("0=x-1", "algebraic"),
        ("#include more.inc", "`#include`"),
        ("y'=k", "`k` is not declared"),
        ("par X=1", "defined twice"),
        ("par a=1/2", "plain number"),
        ("x(0)=2*3", "plain number"),
        ("!a=x", "computed once"),
        ("b=a\na=b", "circular"),
        ("y[1..99999]'=1", "at most"),
        (&format!("y'={}1", "(".repeat(5000)), "nested"),
        (&format!("y'={}1", "x+".repeat(5000)), "operations"),
    ] {
        assert_refused(read_xppaut, &format!("x'=1\n{second_line}"), if words == "circular" { 3 } else { 2 }, words);
    }
}

#[test]
fn modelica_keeps_its_own_meaning() {
    let found = setup(read_modelica, include_str!("../../../tests/fixtures/foreign/lake.mo"));
    assert_eq!(found.system().states, ["algae", "t_", "caught"]);
    assert_eq!((found.start(), found.from, found.to), (&[25.0, 4.0, 0.0][..], 1.0, 30.0));
    assert_eq!(start_rates(&found), [0.5 * 25.0 * 0.75 - 2.0, 3.0, 2.0]);
    assert_eq!(rates_at(&found, 12.0, found.start())[2], 0.0);
    let details = found.model.details(found.system().find("r").unwrap());
    assert_eq!((details.meaning.as_deref(), details.unit.as_deref()), (Some("Growth \"rate\""), Some("1/d")));
    assert_eq!(found.model.readouts[0].label, "Net growth");
}

#[test]
fn modelica_is_refused_by_name_and_line() {
    for (declaration, equation, line, words) in [
        ("Real y[3];", "", 2, "arrays"),
        ("Modelica.Blocks.Sources.Step s;", "", 2, "`Modelica.Blocks.Sources.Step`"),
        ("extends Base;", "", 2, "`extends`"),
        ("discrete Real y;", "", 2, "`discrete`"),
        ("Real y;", "", 2, "`y` has no equation"),
        ("parameter Real a; Real y = a;", "", 2, "no value"),
        ("Real y;", "if x > 1 then y = 1; end if;", 4, "every branch"),
        ("Real y, z;", "if x > 1 then y = 1; else z = 1; end if;", 4, "every branch"),
        ("Real y(start = 2, fixed = true);", "y = exp(x);", 2, "cannot solve this for the start of x"),
        ("Real y(start = 2, fixed = true);", "y = 2*time;", 2, "one too many"),
        ("function f input Real u; output Real v; algorithm if u > 0 then v := 1; end if; end f;", "", 2, "no value"),
        ("function f input Real u; algorithm end f;", "", 2, "one output"),
        ("function f input Real u; output Real v; algorithm u := 1; end f;", "", 2, "no output or local"),
        ("function f output Real v; algorithm while true loop end while; end f;", "", 2, "loops"),
        ("parameter Real a = time;", "", 2, "computed once"),
        ("parameter Real a = 1/0;", "", 2, "finite"),
        ("", "when x > 1 then reinit(x, 0); end when;", 4, "`when`"),
        ("", "connect(a, b);", 4, "`connect`"),
        ("", "der(x) = 2;", 4, "one too many"),
        ("Real y;", "y = delay(x, 1);", 4, "`delay`"),
        ("Real y;", "y = k;", 4, "`k` is not declared"),
        ("Real y;", "y = 2^3^2;", 4, "power of a power"),
        ("Real y;", "y*y = x;", 4, "implicit"),
        ("Real y, z;", "y = z; z = 2*y;", 4, "circular"),
    ] {
        let text = format!("model M\nReal x; {declaration}\nequation der(x) = 1;\n{equation}\nend M;");
        assert_refused(read_modelica, &text, line, words);
    }
}

#[test]
fn an_ode_file_names_what_is_not_honoured() {
    let fixed = |method: &str, step: &str| Some(Omission::FixedStep { method: method.into(), step: step.into() });
    for (options, omission) in [
        ("meth=euler, dt=1", fixed("euler", "1")),
        ("METHOD=ModEuler", fixed("modeuler", "0.05")),
        ("dt=.5", fixed("rk4", "0.5")),
        ("trans=100, fold=x", Some(Omission::PassedOver(vec!["trans=100".into(), "fold=x".into()]))),
        ("meth=rk4, dt=0.01, trans=0, xlo=0", None),
        ("meth=cvode, dt=1", None),
    ] {
        let found = setup(read_xppaut, &format!("x'=2.8*x*(1-x)\n@ {options}"));
        assert_eq!(hints(&found), Vec::from_iter(omission.map(Hint::Omitted)), "{options}");
    }
}

#[test]
fn modelica_starts_follow_from_what_is_fixed() {
    for (declarations, initial, start) in [
        ("Real S(start = 48, fixed = true), I, R(start = 0, fixed = true);", "", [2.0, 0.0]),
        ("Real S(start = 40, fixed = true), I, R(start = 3);", "", [7.0, 3.0]),
        ("Real S(start = 40, fixed = true), I(start = 4, fixed = true), R(start = 3);", "", [4.0, 6.0]),
        ("Real S, I, R;", "S = 45; R = 1;", [4.0, 1.0]),
        ("Real S, I(t), R(t);", "I(0) = 5; R = 2*I;", [5.0, 10.0]),
        ("Real S, I(start = 6), R;", "der(R) = 0;", [6.0, 3.0]),
        ("Real S, I, R(start = 1);", "S = 6*I;", [7.0, 1.0]),
    ] {
        let equations = "der(I) = S*I(t); der(R) = I - 2*R; S = 50 - I - R;";
        let text = format!("model m {declarations} initial equation {initial} equation {equations} end m;");
        let found = setup(read_modelica, &text);
        assert_eq!((found.start(), hints(&found)), (&start[..], Vec::new()), "{text}");
    }
    let guessed = setup(read_modelica, "model m Real S(start = 48), I; equation der(I) = S*I; S = 50 - I; end m;");
    assert_eq!(hints(&guessed), [Hint::Omitted(Omission::GuessedStart { variable: "S".into(), state: "I".into() })]);
}

#[test]
fn modelica_switches_equations_and_calls_its_own_functions() {
    let text = "
        function supply input Real t; output Real y; algorithm y := 10*t; end supply;
        model m
          function bite
            input Real u, h; output Real eaten; protected Real half := h/2;
          algorithm
            eaten := u;
            if u > h then eaten := h; elseif u < half then eaten := eaten*eaten; end if;
          end bite;
          parameter Real t;
          Real x(t), y(t);
        equation
          assert(x >= 0, \"negative\");
          if time < 1 then der(x) = bite(x, 8); der(y) = 1;
          elseif time < 2 then der(y) = 2; if x > 5 then der(x) = -1; else der(x) = -2; end if;
          else der(x) = supply(time); der(y) = 3;
          end if;
        end m;";
    let found = setup(read_modelica, text);
    for (time, x, rates) in [
        (0.0, 3.0, [9.0, 1.0]),
        (0.0, 5.0, [5.0, 1.0]),
        (0.0, 9.0, [8.0, 1.0]),
        (1.5, 9.0, [-1.0, 2.0]),
        (1.5, 1.0, [-2.0, 2.0]),
        (4.0, 1.0, [40.0, 3.0]),
    ] {
        assert_eq!(rates_at(&found, time, &[x, 0.0]), rates, "t = {time}, x = {x}");
    }
}

fn assert_reads_back(original: &Setup) {
    for (format, read) in [(Format::Xppaut, read_xppaut as Reader), (Format::Modelica, read_modelica)] {
        let text = export(original, format, true).unwrap();
        let copy = setup(read, &text);
        assert_eq!((copy.start(), copy.from, copy.to), (original.start(), original.from, original.to), "{text}");
        for step in 0..7 {
            let state: Vec<f64> = original.start().iter().map(|value| value * 0.3 * f64::from(step) + 0.1).collect();
            let [ours, theirs] = [original, &copy].map(|setup| rates_at(setup, step.into(), &state));
            let agree = |(a, b): (&f64, &f64)| (a - b).abs() <= 1e-11 * a.abs().max(1.0);
            assert!(ours.iter().zip(&theirs).all(agree), "{ours:?} {theirs:?}\n{text}");
        }
    }
}

#[test]
fn every_preset_reads_back_with_the_same_rates() {
    for model in Catalog::presets() {
        for scenario in model.file.scenarios.keys().map(|name| Some(name.as_str())).chain([None]) {
            assert_reads_back(&Setup::new(&model, scenario).unwrap());
        }
    }
}

fn awkward() -> Setup {
    let source = include_str!("../../../tests/fixtures/foreign/awkward.toml");
    Setup::new(&Model::from_toml("awkward", "awkward", source).unwrap(), None).unwrap()
}

#[test]
fn awkward_names_and_formulas_read_back() {
    assert_reads_back(&awkward());
    assert_reads_back(&Setup::typed(&format!("x' = {}1", "sin(x)*0.123456789 - ".repeat(1000))));
    assert_reads_back(&Setup::typed(&format!("f(u) = u/(1 + u); x' = {}x{}", "f(".repeat(60), ")".repeat(60))));
    assert_reads_back(&Setup::typed("3 X -> Y, a + 1; Y => 2 X, Y - 1; C -> C, 1"));
}

#[test]
fn users_words_stay_in_comments() {
    for format in Format::ALL {
        let text = export(&awkward(), format, true).unwrap();
        for line in text.lines().filter(|line| line.contains("remark")) {
            let before = line.split("remark").next().unwrap();
            assert!(before.contains("# ") || before.matches('"').count() == 1, "{line}");
            assert!(!line.ends_with('\\'), "{line}");
        }
        assert_eq!(text.matches("remark").count(), 3, "{text}");
    }
}

#[test]
fn units_are_left_out_where_they_do_not_hold() {
    let script = |units_hold| export(&Setup::preset("logistic", None), Format::Scipy, units_hold).unwrap();
    assert!(script(true).contains("# Carrying capacity, thousands\n"));
    assert!(script(false).contains("# Carrying capacity\n") && !script(false).contains("thousands"));
}

#[test]
fn names_and_equations_are_set_in_type() {
    let names = ["alpha2", "Ω", "x₁", "prey", "жертвы", "K_max", "a$b"].map(latex_name);
    let expected =
        [r"\alpha_{2}", r"\Omega", "x_{1}", r"\text{prey}", r"\text{жертвы}", r"K_{\text{max}}", r"\text{a b}"];
    assert_eq!(names, expected);
    assert_eq!(
        latex_equations(Setup::typed("2 X -> 0, b").system()),
        [r"w(2X \to \emptyset) &= \frac{b X \left(X - 1\right)}{2}", r"\frac{dX}{dt} &= -b X^{2}"]
    );
}

#[test]
fn a_jacobian_is_written_as_by_hand() {
    let jacobian = latex_jacobian(Setup::typed("x' = r*x*(1 - x/k); y' = x*y/(1 + b*x) - y").system());
    assert_eq!(jacobian[0], [r"r - \frac{2 r x}{k}", "0"]);
    assert_eq!(jacobian[1], [r"\frac{y}{1 + b x} - \frac{b x y}{\left(1 + b x\right)^{2}}", r"\frac{x}{1 + b x} - 1"]);
}

#[test]
fn the_deepest_formulas_fit_a_small_stack() {
    let long = "x + ".repeat(995);
    assert_eq!(start_rates(&setup(read_xppaut, &format!("x(0)=1\nx'={long}1"))), [996.0]);
    let both_sides = format!("model M Real x(start = 1); equation der(x) + {long}1 = {long}2; end M;");
    assert!(read_modelica("m", "m", &both_sides).unwrap_err().to_string().contains("chains over"));
    let chain: String = (0..380).map(|index| format!("a{} = sin(a{index}); ", index + 1)).collect();
    for equations in [format!("x' = {}1", "x*".repeat(1100)), format!("x' = a380; a0 = x; {chain}")] {
        let deep = Setup::typed(&equations);
        assert_reads_back(&deep);
        assert!(latex_equations(deep.system())[0].starts_with(r"\frac{dx}{dt} &= "));
        assert_eq!(latex_jacobian(deep.system()), [[r"\frac{\partial {x}'}{\partial x}"]]);
    }
}

fn soup(words: &'static str) -> impl Strategy<Value = String> {
    let word = prop::sample::select(words.split(' ').chain([" ", "\n"]).collect::<Vec<_>>()).prop_map(String::from);
    prop::collection::vec(prop_oneof![12 => word, 1 => any::<char>().prop_map(String::from)], 0..14)
        .prop_map(|words| words.concat())
}

proptest! {
    #![proptest_config(Config { cases: 3000, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Config::default() })]

    #[test]
    fn any_text_is_an_ode_file_or_a_fault(
        start in prop::sample::select(vec!["", "x'=", "x'=1\n", "x'=1\npar ", "x'=1\nf(x)=", "x[1..2]'=", "x'=1\n@ "]),
        text in soup("x y t ' = ( ) (0) [ ] [j] .. % # \\ @ ! , + - * / ^ < & 1 2.5 1e d dt if then else not mod init total é"),
    ) {
        if let Ok(model) = read_xppaut("m", "m", &format!("{start}{text}")) {
            prop_assert!(Model::from_toml("m", "m", &model.source).is_ok());
        }
    }

    #[test]
    fn any_text_is_modelica_or_a_fault(
        parts in prop::sample::select(vec![("", ""), ("model M ", ";end M;"), ("model M Real x;equation der(x)=", ";end M;"), ("model M Real x;equation if ", " end if;end M;"), ("model M Real x;equation der(x)=x;initial equation ", ";end M;"), ("function f input Real time;output Real x;algorithm x:=", ";end f;model M Real x;equation der(x)=f(x);end M;")]),
        text in soup("x time der(x) Real parameter equation annotation start if then else elseif end := ( ) = ; , \" ' \\ /* // + - * ^ 1 é"),
    ) {
        if let Ok(model) = read_modelica("m", "m", &format!("{}{text}{}", parts.0, parts.1)) {
            prop_assert!(Model::from_toml("m", "m", &model.source).is_ok());
        }
    }
}
