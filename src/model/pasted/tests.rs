//! Equations as people and converters write them, each beside what it must become.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::model::foreign::latex_equations;
use crate::model::{Catalog, Formula, Hint, Model, Observable, Setup, System, hints};

const LOGISTIC: &str = "N' = r*N*(1 - N/K)";
const PREDATION: &str = "x' = a*x - b*x*y; y' = -c*y + d*x*y";

/// `expected` has `; ` for each line's end.
fn assert_reads(pasted: &str, expected: &str) {
    let system = System::parse(pasted, &[]).unwrap_or_else(|error| panic!("{pasted}\n{error}"));
    assert_eq!(system.text.replace('\n', "; "), expected, "{pasted}");
    assert_eq!(System::parse(&system.text, &[]).unwrap().text, system.text, "a translation must stay as it is");
}

fn assert_refused(pasted: &str, words: &str) {
    let error = System::parse(pasted, &[]).map(|system| system.text).expect_err(pasted);
    assert!(error.fault.to_string().contains(words), "{pasted}\n{error}");
}

#[test]
fn every_notation_of_a_derivative_is_read() {
    for (pasted, expected) in [
        (r"\frac{dN}{dt} = rN\left(1 - \frac{N}{K}\right)", LOGISTIC),
        (r"$\dfrac{\mathrm{d}N}{\mathrm{d}t} = r N \bigl(1 - \tfrac NK\bigr)$", LOGISTIC),
        (r"\[ \dot{N} = r \cdot N \cdot (1 - N/K). \]", LOGISTIC),
        (r"\(\dot N(t) = rN(t)\left[1 - \frac{N(t)}{K}\right]\)", LOGISTIC),
        (r"\frac{d}{dt}N(t) = r\,N\,\left\{1-{N \over K}\right\}", LOGISTIC),
        (r"\frac{\partial N}{\partial t} = r\times N(1-N/K) \tag{1}\label{eq:logistic}", LOGISTIC),
        (r"{dN \over dt} = rN(1 - N/K), \qquad (2.1)", LOGISTIC),
        (r"\frac{{\rm d}N}{{\rm d}t} = rN(1 - N/K)", LOGISTIC),
        (r"\frac{\text{d}N(t)}{\text{d}t} = rN(1 - N/K), \quad r, K > 0", LOGISTIC),
        (r"\frac{\operatorname{d}\!N}{\operatorname{d}\!t} = rN(1 - N/K)", LOGISTIC),
        (r"\dv{N}{t} = rN(1 - N/K)", LOGISTIC),
        (r"N^{\prime}(t) = rN(1 - N/K)", LOGISTIC),
        ("$dN/dt = rN(1 - N/K)$", LOGISTIC),
        (r"\overset{\cdot}{N} = rN(1 - N/K)", LOGISTIC),
        (r"\frac{dN}{d\tau} = rN(\tau)(1 - N/K)", LOGISTIC),
        (r"\frac{1}{N}\frac{dN}{dt} = r\left(1 - \frac{N}{K}\right)", "N' = N*r*(1 - N/K)"),
        (r"\varepsilon \dot{x} = y - x^3; \tau\frac{dy}{dt} = -x", "x' = (y - x^3)/epsilon; y' = -x/tau"),
        (r"\dot{x}_1 = -x_1 x_2, \dot{x_2} = x_{1}^{2} - x^2_2", "x1' = -x1*x2; x2' = x1^2 - x2^2"),
        (
            r"\frac{d[S]}{dt} = -k_1[E][S] + k_{-1}[ES] \\ \frac{d[ES]}{dt} = k_1[E][S]",
            "S' = -k1*E*S + k_minus1*ES; ES' = k1*E*S",
        ),
    ] {
        assert_reads(pasted, expected);
    }
}

#[test]
fn systems_are_read_in_every_layout() {
    for (pasted, expected) in [
        (r"\begin{cases} \dot x = ax - bxy, \\ \dot y = -cy + dxy. \end{cases}", PREDATION),
        (
            "\\begin{align*}\n  \\frac{dx}{dt} &= ax - bxy \\\\[4pt] % prey\n  \\frac{dy}{dt} &= -cy + dxy \\nonumber\n\\end{align*}",
            PREDATION,
        ),
        (r"\begin{eqnarray} \dot x & = & ax - bxy \\ \dot y & = & -cy + dxy \end{eqnarray}", PREDATION),
        (
            r"\begin{equation}\left\{ \begin{array}{ll} x' = ax - bxy; \\ y' = -cy + dxy \end{array} \right.\end{equation}",
            PREDATION,
        ),
        (r"\begin{aligned} \dot x &= ax & -bxy & \dot y &= -cy + dxy \end{aligned}", PREDATION),
        (r"\begin{split} \dot x &= ax \\ &\quad - bxy \\ \dot y &= -cy + \\ &+ dxy \end{split}", PREDATION),
        (r"\dot x = ax - bxy \quad \text{(prey)} \\ \dot y = -cy + dxy \quad \text{predator}", PREDATION),
        (r"\dot x = ax - bxy \quad \text{and} \quad \dot y = -cy + dxy", PREDATION),
        ("\\dot x = ax - bxy\n\\dot y = -cy +\n dxy", PREDATION),
        ("$$\\dot x = ax - bxy$$ (1)\n\n$$\\dot y = -cy + dxy$$ (2)", PREDATION),
        ("```math\n\\dot x = ax - bxy \\\\ \\dot y = -cy + dxy\n```", PREDATION),
        (r"\begin{cases} \dot x = ax - bxy & (1) \\ \dot y = -cy + dxy \ \ (2.2) \end{cases}", PREDATION),
        ("𝑁′=𝑟𝑁(1−𝑁/𝐾)\t(2)", LOGISTIC),
        (r"\dot N = \textcolor{red}{r}N\underbrace{\left(1 - N/K\right)}_{\text{crowding}}", LOGISTIC),
        (r"\dot x = x\left(a \right. \\ \left. - by\right)", "x' = x*(a - b*y)"),
        ("$$\\dot N = rN$$\nwhere $r$ is the rate, and $N(0) = 5$.", "N' = r*N; # where; # is the rate, and; N(0) = 5"),
        ("\\dot{N} = rN; r = 0.5 # a guess\nN(0) = 2*r", "N' = r*N; r = 0.5; # a guess; N(0) = 2*r"),
    ] {
        assert_reads(pasted, expected);
    }
}

#[test]
fn what_pandoc_word_and_wikipedia_give_is_read() {
    for (pasted, expected) in [
        (
            "$$\\left\\{ \\begin{matrix}\n\\frac{\\text{dx}}{\\text{dt}} = \\text{ax} - \\text{bxy} \\\\\n\\frac{\\text{dy}}{\\text{dt}} = - \\text{cy} + \\text{dxy} \\\\\n\\end{matrix} \\right.\\ $$",
            PREDATION,
        ),
        (r"$${\overset{˙}{x}}_{1} = {x_{1}(r}_{1} - {\beta x}_{1})$$", "x1' = x1*(r1 - beta*x1)"),
        (r"$$\frac{dN}{dt} = r*N*\left\lbrack 1 - \frac{N}{K} \right\rbrack$$", LOGISTIC),
        (
            r"$$\frac{dx}{dt} = - 0,45x(t) + \sin{(t + 1)} + \left| \cos{2t} \right|$$",
            "x' = -0.45*x + sin(t + 1) + abs(cos(2*t))",
        ),
        (r"$$\mathbf{x}^{\mathbf{'}}\mathbf{= ax}$$", "x' = a*x"),
        ("𝑑𝑁/𝑑𝑡=𝑟𝑁(1−𝑁/𝐾)", LOGISTIC),
        ("{█(𝑑𝑥/𝑑𝑡=𝑎𝑥−𝑏𝑥𝑦@𝑑𝑦/𝑑𝑡=−𝑐𝑦+𝑑𝑥𝑦)┤", PREDATION),
        ("{█(x ̇=ax-bxy,@y ̇=-cy+dxy)┤", PREDATION),
        ("(𝑑𝑁_1)/𝑑𝑡=𝑟_𝑚𝑎𝑥 𝑁_1 (1−𝑁_1/𝐾_1 ) 𝑒^(−𝛼𝑡)", "N1' = r_max*N1*(1 - N1/K1)*exp(-α*t)"),
        ("𝑆′=−𝛽/𝑁 𝑆𝐼+sin〖𝜔𝑡〗", "S' = -β/N*S*I + sin(ω*t)"),
        ("prey' = 𝑟*prey - ℎ", "prey' = r*prey - h"),
        ("(dx_1)/dt=r_1 x_1 (1-x_1/K_1 )", "x_1'=r_1 x_1 (1-x_1/K_1 )"),
        (r"{\displaystyle {\frac {dN}{dt}}=rN\left(1-{\frac {N}{K}}\right),}", LOGISTIC),
        (
            r"d N d t = r N ( 1 − N K ) {\displaystyle {\frac {dN}{dt}}=rN\left(1-{\frac {N}{K}}\right)} where N {\displaystyle N} is",
            LOGISTIC,
        ),
        (
            "{\nd\nx\n=\na\n{\\displaystyle {\\begin{aligned}{\\frac {dx}{dt}}&=ax-bxy,\\\\[6pt]{\\frac {dy}{dt}}&=-cy+dxy,\\end{aligned}}}",
            PREDATION,
        ),
        (r":<math display=block>\frac{dN}{dt} = rN(1 - N/K)</math>", LOGISTIC),
    ] {
        assert_reads(pasted, expected);
    }
}

#[test]
fn typeset_names_numbers_and_functions_mean_what_they_do_in_print() {
    for (pasted, expected) in [
        (
            r"\dot S = \Lambda - \frac{\beta SI}{N} - \mu S \\ \dot I = \beta_{1,2} S I - \varphi I",
            "S' = Lambda - beta*S*I/N - mu*S; I' = beta1_2*S*I - phi*I",
        ),
        (r"\dot S = -\frac{V_{\max} S}{K_m + S} + D(S_{\text{in}} - S)", "S' = -V_max*S/(K_m + S) + D*(S_in - S)"),
        (r"\dot N = k(N^* - N) + \bar{r}_0N - d_NN", "N' = k*(N_star - N) + r0_bar*N - d_N*N"),
        (
            r"\frac{dPrey}{dt} = aPrey - \mathit{loss}\,Prey - \text{birth rate}",
            "Prey' = a*Prey - loss*Prey - birth_rate",
        ),
        (r"\dot x = \beta x + gain; β = 2; gain = 3", "x' = β*x + gain; β = 2; gain = 3"),
        (r"\dot x = alpha x - beta x^2 + r1 x", "x' = alpha*x - beta*x^2 + r1*x"),
        (r"\dot{ж} = рост \cdot ж", "ж' = рост*ж"),
        (
            r"\dot x = 0{,}5x + 1\,000 - 2.5 \times 10^{-3} x^{1/2} + \frac12",
            "x' = 0.5*x + 1000 - 2.5*1e-3*x^(1/2) + 1/2",
        ),
        (
            r"\dot x = r e^{-at} x - \mathrm{e}^x + \exp\left(-\frac{x}{2}\right)",
            "x' = r*exp(-a*t)*x - exp(x) + exp(-x/2)",
        ),
        (r"\dot y = e a x y - m y^2", "y' = e*a*x*y - m*y^2"),
        (
            r"\dot N = rN\ln\frac{K}{N} + \log_2 N - \lg N + \sqrt{N}\sqrt[3]{1 + N}",
            "N' = r*N*ln(K/N) + ln(N)/ln(2) - log10(N) + sqrt(N)*(1 + N)^(1/3)",
        ),
        (r"\dot x = (1 + a\sin 2\pi t)x - \cos^2 x + |x - 1|", "x' = (1 + a*sin(2*pi*t))*x - cos(x)^2 + abs(x - 1)"),
        (r"\dot x = \max\{0,x\} - \min(0,5x) + \lfloor t \rfloor", "x' = max(0, x) - min(0, 5*x) + floor(t)"),
        (
            r"\dot x = \frac{1}{\frac{a}{b}} - \frac{-x}{2y} + \left(\frac{x}{y}\right)^2",
            "x' = 1/(a/b) - (-x/(2*y)) + (x/y)^2",
        ),
        (
            r"\dot x = f(x)x - \beta(t)x, \quad f(u) = 1 - u, \quad \beta(t) = t",
            "x' = f(x)*x - beta(t)*x; f(u) = 1 - u; beta(t) = t",
        ),
        (r"\dot C = aC, \quad y = C(t) - C(t - 1), \quad C(t_0) = C_0", "C' = a*C; y = C - C(t - 1); C(0) = C0"),
        (
            r"\dot x = y, \dot y = -rx, x(0) = y(0) = 1, r = 0.5\ \text{day}^{-1}",
            "x' = y; y' = -r*x; x(0) = 1; y(0) = 1; r = 0.5",
        ),
        (r"\dot N = \begin{cases} rN, & t < 5 \\ -N, & t \ge 5 \end{cases}", "N' = if(t < 5, r*N, -N)"),
        (
            r"\dot N = -h; h = \begin{cases} 0 & \text{if } N < 1 \\ 1 & \text{if $1 \le N < 2$} \\ 2 & \text{otherwise} \end{cases}",
            "N' = -h; h = if(N < 1, 0, if(1 <= N < 2, 1, 2))",
        ),
        (
            r"X \xrightarrow{a} 2X, \quad X + Y \overset{b}{\to} 2Y \\ Y \to \emptyset, \; \gamma",
            "X -> 2 X, a; X + Y -> 2 Y, b; Y -> 0, gamma",
        ),
    ] {
        assert_reads(pasted, expected);
    }
}

#[test]
fn unicode_and_the_spellings_of_programs_are_read() {
    for (pasted, expected) in [
        ("x' = cos(2πt) + 𝑡", "x' = cos(2*pi*t) + t"),
        ("x' = cos(2πt/T) + π", "x' = cos(2*pi*t/T) + pi"),
        ("S' = π - μ*S", "S' = π - μ*S"),
        ("x' = -µ*x; μ = 0.3", "x' = -μ*x; μ = 0.3"),
        ("x' = -µ*x", "x' = -µ*x"),
        ("x' = ℯ^(-t) + xℯ^-x", "x' = exp(-t) + x*exp(1)^-x"),
        ("N₁' = r₁N₁(1 - N1/K₁)", "N₁' = r₁*N₁(1 - N₁/K₁)"),
        ("x' = k₁a*x; k₁a = 2", "x' = k₁a*x; k₁a = 2"),
        ("ẋ₁ = x₂; x₂ ̇ = -x₁", "x₁' = x₂; x₂' = -x₁"),
        ("x' = p[1]*x - p[2]x^2 + a[1,2] + a[2][1]", "x' = p1*x - p2 x^2 + a1_2 + a2_1"),
        ("x' = x[1 - x] + x[t]; x[0] = 2", "x' = x[1 - x] + x[t]; x[0] = 2"),
        ("du[1] = a*u[1] - u[1]*u[2]; du[2] = u[1]", "u1' = a*u1 - u1*u2; u2' = u1"),
        ("dydt[0] = np.exp(-y[0])*np.pi + math.log(t)", "y0' = exp(-y0)*pi + log(t)"),
        ("dy(1) = p(1)*y(1).^2; dy(2) = exp(1)*y(1)", "y1' = p1*y1^2; y2' = exp(1)*y1"),
        (
            "dS <- -b*S*I; dI <- b*S*I - delta*I; dR <- delta*I; delta <- 2*b",
            "S' = -b*S*I; I' = b*S*I - delta*I; R' = delta*I; delta = 2*b",
        ),
        ("dNdt = r*N; P_dot = N", "N' = r*N; P' = N"),
        ("der(x) = -k*x; k := 2", "x' = -k*x; k = 2"),
        ("D(x) ~ -x; diff(y(t), t) = x; ∂z/∂t = y; w'[t] == z[t]", "x' = -x; y' = x; z' = y; w'[t] = z[t]"),
        ("x' = dx*x; dx = 2", "x' = dx*x; dx = 2"),
        (r"x' = max(x-1,2*x,t) + max(0,5*x) # 𝑥 and \frac", r"x' = max(x-1,2*x,t) + max(0,5*x) # 𝑥 and \frac"),
    ] {
        assert_reads(pasted, expected);
    }
}

#[test]
fn what_has_two_readings_or_none_is_refused_by_name() {
    for (pasted, expected) in [
        (r"\dot x = a/bx", "a/(b*c)"),
        (r"\dot x = x^2^3", "exponent"),
        (r"\dot x = e^-rt", "exponent"),
        (r"\dot x = {1 + x}^2", "round brackets"),
        (r"\dot x = \cos\omega t x", "argument of `cos`"),
        (r"\dot x = \ln K/x", "argument of `ln`"),
        (r"\dot x = \sin^{-1} x", "no meaning"),
        (r"\dot x = 2\frac{1}{2}", "operator is missing"),
        (r"\dot x = 1{,}500 x", "two readings"),
        (r"\dot x = \max(0,5, x)", "0,5"),
        (r"\dot x = rate x", "one name or a product"),
        (r"\dot x = g(x) x", "`g` is not defined"),
        (r"\dot x = r(t) x", "not defined"),
        (r"\dot x = 5% x", "comment"),
        (r"\dot x = x(t - \tau)", "delays"),
        (r"\ddot x = -x", "first derivatives"),
        (r"\frac{d^2x}{dt^2} = -x", "first derivatives"),
        (r"\dot x = y, \dot y = \frac{dx}{dt}", "only left of ="),
        (r"\dot x = y, \dot y = \dot x", "only left of ="),
        (r"\frac{dx}{dt} = y, \frac{dy}{ds} = x", "stand for the time"),
        ("N_{t+1} = rN_t", "discrete time"),
        (r"\dot x_i = \sum_j a_{ij} x_j", "each term"),
        (r"\begin{pmatrix} \dot x \\ \dot y \end{pmatrix} = A", "matrices"),
        (r"\dot x = x \pm 1", r"`\pm`"),
        (r"\dot x = \frac{x}{2", "never closed"),
        (r"$\dot x = x", "never closed"),
        (r"\dot x = \left(x", "never closed"),
        (r"\dot x = \{x - 1", "never closed"),
        (r"\dot x = x, \quad t < 5", "no statement"),
        (r"\dot x = x \quad \text{if } x > 0", "no statement"),
        (r"\dot x = x \\ y", "no statement"),
        (r"\dot x = \begin{cases} 1 & t < 1 \\ 2 & t > 2 \end{cases}", "gap"),
        (r"w(X \to 2X) = aX \\ \dot X = 2aX", "does not follow"),
        ("x' = 1/r₁x", "a/(b*c)"),
        ("x' = sin(1/2πt)", "a/(b*c)"),
        ("x' = ℯ^2t", "exponent"),
        ("x' = {1 + x}*x", "round brackets"),
        ("x' = np.interp(t)", "`np.interp`"),
        ("x' = params.r*x", "params_r"),
        ("def f(t, y):\n  dxdt = x\n  return [dxdt]", "program"),
        ("function f!(du, u, p, t)\n  du[1] = u[1]\nend", "program"),
    ] {
        assert_refused(pasted, expected);
    }
}

#[test]
fn a_fault_is_shown_where_the_user_wrote_it() {
    for (pasted, line, marked) in [
        ("\\dot x = 1 \\\\\n\\dot y = \\foo", 2, r"\foo"),
        ("\\dot x = 1 \\\\\n\\dot x = 2", 2, r"\dot x = 2"),
        ("\\dot x = 1\nr = 2 3", 2, "3"),
        ("du[1] = np.exp(u[1]) * sqr(2)", 1, "sqr"),
    ] {
        let place = System::parse(pasted, &[]).unwrap_err().place.unwrap();
        assert_eq!((place.line, place.marked.as_str()), (line, marked), "{pasted}");
    }
}

#[test]
fn files_values_and_pastes_take_latex_too() {
    let source = "equations = '''\n\\dot{N}_1 = \\alpha_1 N_1 - μ\n'''\n[parameters]\nalpha_1 = 2\n\"µ\" = 3\n[initial]\nN_1 = '\\frac{\\alpha_1}{4}'";
    let setup = Setup::new(&Model::from_toml("m", "m", source).unwrap(), None).unwrap();
    let system = setup.system();
    assert_eq!((system.text.as_str(), setup.start()), ("N_1' = alpha_1*N_1 - µ", &[0.5][..]));
    assert_eq!(
        ["α₁", "alpha1", "mu"].map(|name| system.name(system.symbol(name).unwrap())),
        ["alpha_1", "alpha_1", "µ"]
    );
    assert_eq!(Formula::parse(system, r"$\ln 2 \cdot \mu$").unwrap().text, "ln(2)*µ");
    assert_eq!(system.translate_paste(r"\frac{\mu N_1}{1 + N_1}").unwrap(), "µ*N_1/(1 + N_1)");
    assert_eq!(system.translate_paste(r"$+ \mu N_1$").unwrap(), "+µ*N_1");
    assert_eq!(system.translate_paste("r*N +\n").unwrap(), "r*N +\n");
    assert_eq!(system.translate_paste(r"\frac{1}{"), None);
    for equations in [r#""\dot x = x""#, r#""\frac{dx}{dt} = x""#] {
        let error = Model::from_toml("m", "m", &format!("equations = {equations}")).unwrap_err();
        assert!(error.to_string().contains("'''"), "{error}");
    }
}

#[test]
fn a_name_that_has_a_value_somewhere_is_never_parted() {
    let source = "equations = \"x' = sin(2*π*t) + r₁x + k₁x\"\n[scenarios.a]\nset = { \"π\" = 3 }";
    let model = Model::from_toml_with_names("m", "m", source, &["r₁x"]).unwrap();
    assert_eq!(model.system.parameters, ["π", "r₁x", "k₁"]);
}

#[test]
fn what_may_be_misread_gets_a_hint() {
    let name = |name: &str| name.to_owned();
    for (equations, hint) in [
        ("S' = π - S", Hint::PiAsParameter),
        ("x' = p(1)*x", Hint::IndexAsFactor { name: name("p"), index: name("1") }),
        ("x' = x*(1 - x)  (2)", Hint::EquationNumber(name("2"))),
        ("x' = β*x; beta = 2", Hint::SameLetter { name: name("β"), twin: name("beta") }),
        ("x' = sin(ωt)", Hint::Product { name: name("ωt"), factors: vec![name("ω"), name("t")] }),
    ] {
        assert_eq!(hints(&Setup::typed(equations)), [hint], "{equations}");
    }
    assert_eq!(Setup::typed("x' = π*x").parameters(), [std::f64::consts::PI]);
}

/// The rates, the propensities and the named expressions, at a point that gives each name a value of its own.
fn fingerprint(system: &System) -> Vec<f64> {
    let value = |name: &String| 0.3 + name.bytes().fold(0.0, |sum, byte| (sum * 1.7 + f64::from(byte) / 97.0) % 2.0);
    let parameters: Vec<f64> = system.parameters.iter().chain(&system.states).map(value).collect();
    let states: Vec<f64> =
        (1..4).flat_map(|lag| system.states.iter().map(move |name| value(name) * f64::from(lag))).collect();
    let roots: Vec<_> = system.rates.iter().copied().chain(system.reactions.iter().map(|one| one.propensity)).collect();
    let mut values = system.tape(&system.arena, &roots).eval_once(&parameters, 0.7, &states);
    for name in system.expressions() {
        values.extend(Observable::named(system, name).unwrap().formula.tape().eval_once(&parameters, 0.7, &states));
    }
    values
}

fn assert_latex_reads_back(original: &System) {
    let latex = format!("$$\n\\begin{{aligned}}\n{}\n\\end{{aligned}}\n$$", latex_equations(original).join(" \\\\\n"));
    let copy = System::parse(&latex, &[]).unwrap_or_else(|error| panic!("{latex}\n{error}"));
    let sorted = |system: &System| system.parameters.iter().cloned().collect::<std::collections::BTreeSet<_>>();
    assert_eq!((&copy.states, sorted(&copy)), (&original.states, sorted(original)), "{latex}");
    let [ours, theirs] = [original, &copy].map(fingerprint);
    let agree = |(a, b): (&f64, &f64)| a == b || (a - b).abs() <= 1e-9 * a.abs().max(1.0) || a.is_nan() && b.is_nan();
    assert!(ours.len() == theirs.len() && ours.iter().zip(&theirs).all(agree), "{latex}\n{}", copy.text);
}

#[test]
fn the_latex_of_every_preset_reads_back_as_the_same_model() {
    Catalog::presets().iter().for_each(|model| assert_latex_reads_back(&model.system));
    assert_latex_reads_back(Setup::typed("3 X -> Y, a + 1; Y => 2 X, Y - 1; 0 -> X, a/b").system());
}

#[test]
fn deep_latex_is_refused_before_the_stack_runs_out() {
    for opening in [
        r"\frac{",
        "{",
        "(",
        "x^",
        "x_{",
        r"\sqrt",
        r"\text{if ",
        r"\begin{cases}",
        r"\dot",
        r"\rm ",
        r"{\rm ",
        "|(",
        r"\sin ",
        "█(",
    ] {
        assert!(System::parse(&format!(r"\dot x = {}x", opening.repeat(20_000)), &[]).is_err(), "{opening}");
    }
    assert_reads(
        &format!(r"\dot x = {}x{}", r"\frac{".repeat(30), "}{2}".repeat(30)),
        &format!("x' = x{}", "/2".repeat(30)),
    );
}

fn formulas() -> impl Strategy<Value = String> {
    let leaves = vec!["x", "prey", "t", "a", "d", "beta1", "K_max", "mu", "2", "0.3", "1.5e-7", "10"];
    prop::sample::select(leaves).prop_map(String::from).prop_recursive(4, 24, 3, |inner| {
        let functions = vec!["-", "exp", "ln", "log10", "sqrt", "abs", "atan", "floor", "heav", "tanh"];
        let operators = vec!["+", "-", "*", "*", "*", "/", "^", "<", "==", "&"];
        prop_oneof![
            2 => (prop::sample::select(functions), inner.clone()).prop_map(|(name, a)| format!("{name}({a})")),
            6 => (inner.clone(), prop::sample::select(operators), inner.clone()).prop_map(|(a, op, b)| format!("({a}){op}({b})")),
            1 => (inner.clone(), inner.clone(), inner).prop_map(|(a, b, c)| format!("if({a}, max({b}, 0), {c})")),
        ]
    })
}

fn soup() -> impl Strategy<Value = String> {
    let words = r"x y d t e 1 0,5 = = ' + - / | & , . ; ( ) [ ] { } { } _ ^ $ % # \\ \ \frac \dot \left \right \{ \} \sin \max \text{ \rm \over \to \quad \sqrt \begin{cases} \end{cases} {\displaystyle <math █( @ ┤ 〖 𝑥 π ₁ ² ℯ ẋ µ np. du[1] <- der";
    let word = prop::sample::select(words.split(' ').chain([" ", "\n"]).collect::<Vec<_>>()).prop_map(String::from);
    prop::collection::vec(prop_oneof![30 => word, 1 => any::<char>().prop_map(String::from)], 0..14)
        .prop_map(|words| words.concat())
}

proptest! {
    #![proptest_config(Config { cases: 2000, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Config::default() })]

    #[test]
    fn any_formula_reads_back_from_its_latex(formula in formulas()) {
        assert_latex_reads_back(&System::parse(&format!("x' = {formula}; prey' = x"), &[]).unwrap());
    }

    #[test]
    fn any_paste_gives_a_model_that_can_be_saved_or_a_printable_error(text in soup()) {
        for start in ["", "x' = ", r"\dot x = ", "𝑥' = ", r"\dot x = x, "] {
            match Model::from_equations("m", &format!("{start}{text}")) {
                Ok(model) => prop_assert_eq!(&Model::from_toml("m", "m", &model.source).unwrap().system.states, &model.system.states),
                Err(error) => prop_assert!(!error.to_string().replace('\n', "").contains(char::is_control)),
            }
        }
    }
}
