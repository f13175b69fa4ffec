//! Equations, Jacobians and names in LaTeX's math mode, within what pandoc reads.

use super::listing::{rate_terms, times};
use super::tidy::Tidy;
use crate::model::foreign::printer::{Level, function_name};
use crate::model::language::parse_formula;
use crate::model::language::spelling::{greek_name, plain_digit};
use crate::model::language::syntax::{Expr, ExprKind, Function, Head, Operator};
use crate::model::{Reaction, System};
use crate::text::{GREEK, exact, printable};

/// The Greek capitals that differ from Latin ones, and so have a command.
const CAPITALS: [&str; 11] =
    ["Gamma", "Delta", "Theta", "Lambda", "Xi", "Pi", "Sigma", "Upsilon", "Phi", "Psi", "Omega"];

/// Lines of the form `left &= right`: each reaction's propensity, each state's rate, then the named expressions.
pub fn latex_equations(system: &System) -> Vec<String> {
    let heads = system.statements.iter().map(|statement| &statement.head);
    let sides =
        heads.filter_map(|head| if let Head::Reaction { used, made, .. } = head { Some([used, made]) } else { None });
    let reaction = |(sides, reaction): ([&Vec<(String, u32)>; 2], &Reaction)| {
        let [used, made] = sides.map(|side| reaction_side(side));
        format!(r"w({used} \to {made}) &= {}", latex_formula(system, &reaction.propensity_text))
    };
    let mut lines: Vec<String> = sides.zip(&system.reactions).map(reaction).collect();
    for (state, terms) in system.states.iter().zip(rate_terms(system).unwrap_or_default()) {
        lines.push(format!(r"\frac{{d{}}}{{dt}} &= {}", spaced_name(state), sum(&terms)));
    }
    for statement in &system.statements {
        let left = match &statement.head {
            Head::Definition(name) if !statement.formula.is_constant() => latex_name(name),
            Head::Function { name, arguments } => {
                let arguments: Vec<String> = arguments.iter().map(|argument| latex_name(argument)).collect();
                format!("{}({})", latex_name(name), arguments.join(", "))
            }
            _ => continue,
        };
        lines.push(format!("{left} &= {}", at_least(Level::Sum, &statement.formula)));
    }
    lines
}

/// The derivatives of the rates by the states, row after row. One too long to print is given as a symbol.
pub fn latex_jacobian(system: &System) -> Vec<Vec<String>> {
    let mut arena = system.arena.clone();
    let entries = arena.jacobian(&system.rates, system.states.len());
    let tidy = Tidy::new(system, &arena);
    let entry = |state: &String, by: &String, id| match tidy.formula(id) {
        Some(formula) => set(&formula).0,
        None => format!(r"\frac{{\partial {{{}}}'}}{{\partial {}}}", latex_name(state), latex_name(by)),
    };
    let row =
        |(state, row): (&String, &[_])| system.states.iter().zip(row).map(|(by, id)| entry(state, by, *id)).collect();
    system.states.iter().zip(entries.chunks(system.states.len())).map(row).collect()
}

/// A formula in the model language. What is none is set as text.
pub fn latex_formula(system: &System, text: &str) -> String {
    parse_formula(text, &system.statements).map_or_else(|_| as_text(text), |formula| set(&formula).0)
}

/// Greek names as letters, words as text, and trailing digits or what follows an underscore as a subscript.
pub fn latex_name(name: &str) -> String {
    let (stem, index) = match name.split_once('_') {
        Some((stem, index)) if !stem.is_empty() && !index.is_empty() => (stem, index),
        _ => name.split_at(name.trim_end_matches(|letter| plain_digit(letter).is_some()).len()),
    };
    let digits: Option<String> = index.chars().map(plain_digit).collect();
    match digits {
        _ if index.is_empty() || stem.is_empty() => symbol(name),
        Some(digits) => format!("{}_{{{digits}}}", symbol(stem)),
        None => format!("{}_{{{}}}", symbol(stem), symbol(index)),
    }
}

fn symbol(word: &str) -> String {
    let mut letters = word.chars();
    let single = letters.next().filter(|_| letters.next().is_none());
    let capital = |small: &str| CAPITALS.into_iter().find(|capital| capital.eq_ignore_ascii_case(small));
    let greek =
        single.and_then(|letter| greek_name(letter).or_else(|| capital(greek_name(letter.to_lowercase().next()?)?)));
    match greek.unwrap_or(word) {
        "omicron" => "o".into(),
        "eps" | "epsilon" => r"\varepsilon".into(),
        word if GREEK.contains(&word) || CAPITALS.contains(&word) => format!(r"\{word}"),
        word if single.is_some_and(|letter| letter.is_ascii_alphabetic()) => word.into(),
        word => as_text(word),
    }
}

fn as_text(words: &str) -> String {
    let escaped = |letter: char| match letter {
        '_' | '%' | '&' | '#' => format!(r"\{letter}"),
        '\\' | '{' | '}' | '$' | '^' | '~' | '|' | '`' => " ".into(),
        _ => letter.into(),
    };
    format!(r"\text{{{}}}", printable(words).chars().map(escaped).collect::<String>())
}

/// A name as it follows another symbol: a word needs a gap.
fn spaced_name(name: &str) -> String {
    let name = latex_name(name);
    if name.starts_with(r"\text") { format!(r"\,{name}") } else { name }
}

fn reaction_side(side: &[(String, u32)]) -> String {
    let term = |(name, count): &(String, u32)| {
        if *count == 1 { latex_name(name) } else { format!("{count}{}", spaced_name(name)) }
    };
    if side.is_empty() { r"\emptyset".into() } else { side.iter().map(term).collect::<Vec<_>>().join(" + ") }
}

fn sum(terms: &[(i32, Expr)]) -> String {
    let mut text = String::new();
    for (factor, term) in terms {
        let (sign, level) = match (text.is_empty(), *factor < 0) {
            (true, false) => ("", Level::Sum),
            (true, true) => ("-", Level::Product),
            (false, false) => (" + ", Level::Product),
            (false, true) => (" - ", Level::Product),
        };
        text = text + sign + &at_least(level, &times(factor.unsigned_abs(), term));
    }
    if text.is_empty() { "0".into() } else { text }
}

fn bracketed(text: &str) -> String {
    format!(r"\left({text}\right)")
}

fn at_least(needed: Level, expr: &Expr) -> String {
    let (text, level) = set(expr);
    if level < needed { bracketed(&text) } else { text }
}

fn set(expr: &Expr) -> (String, Level) {
    match &expr.kind {
        ExprKind::Number(value) => number(*value),
        ExprKind::Name(name) => (latex_name(name), Level::Atom),
        ExprKind::Start(name) => (format!("{}(0)", latex_name(name)), Level::Atom),
        ExprKind::Past(name, time) => (format!("{}({})", latex_name(name), set(time).0), Level::Atom),
        ExprKind::Negate(inner) => (format!("-{}", at_least(Level::Product, inner)), Level::Signed),
        ExprKind::Binary(Operator::Multiply, left, right) => product(left, right),
        ExprKind::Binary(operator, left, right) => operation(*operator, left, right),
        ExprKind::Call(function, arguments) => call(*function, arguments),
        ExprKind::Apply(name, arguments) => (latex_name(name) + &listed(arguments), Level::Power),
    }
}

fn number(value: f64) -> (String, Level) {
    let (text, level) = match exact(value).split_once('e') {
        Some(("1", exponent)) => (format!("10^{{{exponent}}}"), Level::Power),
        Some((digits, exponent)) => (format!(r"{digits} \cdot 10^{{{exponent}}}"), Level::Product),
        None => (exact(value), Level::Atom),
    };
    (text, if value < 0.0 { Level::Signed } else { level })
}

fn product(left: &Expr, right: &Expr) -> (String, Level) {
    let left = at_least(Level::Signed, left);
    let right = at_least(Level::Product, right);
    let last_word = left.rsplit_once(r"\text{").is_some_and(|(_, tail)| !tail.contains([' ', ')']));
    // Side by side, 2 and 3 or 2 and ½ would read as one number.
    let after_number = left.ends_with(|c: char| c.is_ascii_digit()) && right.starts_with(r"\frac");
    // And N (t - 1) would read as an earlier N.
    let gap = if right.starts_with(|c: char| c.is_ascii_digit())
        || [r"\left(t ", r"\left(t\right"].iter().any(|time| right.starts_with(time))
        || after_number
        || last_word && right.starts_with(r"\text")
    {
        r" \cdot "
    } else if last_word || right.starts_with(r"\text") {
        r"\, "
    } else {
        " "
    };
    let level = if left.starts_with('-') { Level::Signed } else { Level::Product };
    (left + gap + &right, level)
}

/// A product's minus goes before the line.
fn fraction(above: &Expr, below: &Expr) -> (String, Level) {
    let (above, level) = set(above);
    let below = set(below).0;
    match above.strip_prefix('-').filter(|_| level == Level::Signed) {
        Some(size) => (format!(r"-\frac{{{size}}}{{{below}}}"), Level::Signed),
        None => (format!(r"\frac{{{above}}}{{{below}}}"), Level::Power),
    }
}

fn operation(operator: Operator, left: &Expr, right: &Expr) -> (String, Level) {
    let (sign, level, needed_right) = match operator {
        Operator::Divide => return fraction(left, right),
        Operator::Power => return (format!("{}^{{{}}}", at_least(Level::Atom, left), set(right).0), Level::Power),
        Operator::Add => ("+", Level::Sum, Level::Product),
        Operator::Subtract | Operator::Multiply => ("-", Level::Sum, Level::Product),
        Operator::Less => ("<", Level::Loose, Level::Sum),
        Operator::LessOrEqual => (r"\le", Level::Loose, Level::Sum),
        Operator::Greater => (">", Level::Loose, Level::Sum),
        Operator::GreaterOrEqual => (r"\ge", Level::Loose, Level::Sum),
        Operator::Equal => ("=", Level::Loose, Level::Sum),
        Operator::NotEqual => (r"\ne", Level::Loose, Level::Sum),
        Operator::And => (r"\land", Level::Loose, Level::Sum),
        Operator::Or => (r"\lor", Level::Loose, Level::Sum),
    };
    (format!("{} {sign} {}", at_least(Level::Sum, left), at_least(needed_right, right)), level)
}

fn listed(arguments: &[Expr]) -> String {
    bracketed(&arguments.iter().map(|argument| set(argument).0).collect::<Vec<_>>().join(", "))
}

fn call(function: Function, arguments: &[Expr]) -> (String, Level) {
    let enclosed = |open: &str, close: &str| format!("{open}{}{close}", set(&arguments[0]).0);
    let command = match function {
        Function::Sqrt => return (enclosed(r"\sqrt{", "}"), Level::Power),
        Function::Abs => return (enclosed(r"\left\lvert ", r"\right\rvert"), Level::Atom),
        Function::Floor => return (enclosed(r"\left\lfloor ", r"\right\rfloor"), Level::Atom),
        Function::Ceil => return (enclosed(r"\left\lceil ", r"\right\rceil"), Level::Atom),
        Function::Log10 => r"\log_{10}".into(),
        Function::Asin | Function::Acos | Function::Atan => format!(r"\arc{}", &function_name(function)[1..]),
        Function::Heav | Function::Sign | Function::Mod | Function::Atan2 | Function::If => {
            format!(r"\operatorname{{{}}}", function_name(function))
        }
        _ => format!(r"\{}", function_name(function)),
    };
    (command + &listed(arguments), Level::Power)
}
