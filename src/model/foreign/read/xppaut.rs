//! XPPAUT's `.ode` files, for ordinary differential equations.

use std::collections::HashMap;

use super::cursor::{Cursor, Kind, plain_token};
use super::draft::{Draft, Role};
use super::xppaut_formula::{formula, own_function};
use super::xppaut_lines::{Line, lines};
use super::{Read, fault, unsupported};
use crate::model::foreign::tree::{number, with_children};
use crate::model::language::syntax::{Expr, ExprKind, Function, Operator, Span};

const DEFAULT_TOTAL: f64 = 20.0;
/// XPPAUT adds the divisor to a negative remainder, whatever the divisor's sign.
const MOD: &str = "mod(a, abs(b)) + if(a < 0 && mod(a, b) != 0, b - abs(b), 0)";

/// A command is known by its first letters.
const UNSUPPORTED: &[(&str, &str)] = &[
    ("tab", "tables"),
    ("glo", "events"),
    ("wie", "noise"),
    ("mar", "Markov chains"),
    ("vol", "integral equations"),
    ("spec", "sums over networks"),
    ("sol", "algebraic conditions"),
    ("exp", "compiled code"),
];
/// Boundary conditions, sets of values, columns to write, and files of options.
const PASSED_OVER: [&str; 3] = ["b", "se", "o"];

#[derive(Default)]
struct Reader {
    draft: Draft,
    /// A fault in one waits, since a formula here is often the past of a delay, which is the thing to name.
    starts: Vec<(String, Span, Read<f64>)>,
    /// By their names in small letters.
    options: HashMap<String, (String, Span)>,
}

pub fn read(source: &str) -> Read<Draft> {
    let (lines, description) = lines(source)?;
    let draft = Draft { ignores_case: true, given: &[("t", "t"), ("pi", "pi")], description, ..Draft::default() };
    let mut reader = Reader { draft, ..Reader::default() };
    for line in &lines {
        match line.command() {
            Some((word, rest)) => reader.command(line, &word, rest)?,
            None if line.text.starts_with('@') => reader.options(line)?,
            None => reader.equation(line)?,
        }
    }
    reader.set_starts()?;
    reader.set_times()?;
    reader.set_ranges();
    reader.simplify_remainders();
    reader.draft.supply("mod", MOD);
    Ok(reader.draft)
}

/// `a=1, b=2 c=3` from byte `from` on: each name with its place and the text of its value.
fn list(line: &Line, from: usize) -> Vec<(&str, Span, Option<&str>)> {
    let is_gap = |c: char| c == ',' || c == ';' || c.is_whitespace();
    let (mut entries, mut rest) = (Vec::new(), line.text[from..].trim_start_matches(is_gap));
    while !rest.is_empty() {
        let at = line.text.len() - rest.len();
        let (name, after) = rest.split_at(rest.find(|c| is_gap(c) || c == '=').unwrap_or(rest.len()));
        let assigned = after.trim_start().strip_prefix('=').map(str::trim_start);
        let value = assigned.map(|value| value.split_at(value.find(is_gap).unwrap_or(value.len())));
        let after = value.map_or(after, |(_, after)| after);
        entries.push((name, line.place(at..line.text.len() - after.len()), value.map(|(value, _)| value)));
        rest = after.trim_start_matches(is_gap);
    }
    entries
}

/// XPPAUT takes the digits that a value starts with and drops the rest, so a formula is refused.
fn plain_number(name: &str, span: &Span, text: &str) -> Read<f64> {
    let value = text.parse().ok().filter(|value: &f64| value.is_finite());
    value.map_or_else(
        || fault(span, format!("XPPAUT takes only a plain number for `{name}`, not `{text}`; write one")),
        Ok,
    )
}

impl Reader {
    fn declare(&mut self, name: &str, span: &Span, role: Role) -> Read<()> {
        let small = name.to_lowercase();
        if name.is_empty() || plain_token(name) != (Kind::Word(name), name.len()) {
            return fault(span, format!("`{name}` is no name; write a list as a=1, b=2"));
        }
        if ["t", "pi", "if", "not"].contains(&small.as_str()) || own_function(&small).is_some() {
            return fault(span, format!("`{name}` is taken in XPPAUT, where names ignore case; pick another"));
        }
        self.draft.declare(name, span, role);
        Ok(())
    }

    fn command(&mut self, line: &Line, word: &str, rest: usize) -> Read<()> {
        let span = line.place(0..rest);
        if let Some((_, what)) =
            UNSUPPORTED.iter().find(|(start, _)| word.starts_with(start) || start.starts_with(word))
        {
            return unsupported(&span, word, what);
        }
        if word.starts_with(['p', 'n', 'i']) {
            for (name, span, text) in list(line, rest) {
                let value = text.map_or(Ok(0.0), |text| plain_number(name, &span, text))?;
                if word.starts_with('i') {
                    self.starts.push((name.trim_end_matches("(0)").into(), span, Ok(value)));
                } else {
                    self.declare(name, &span, Role::Parameter(value))?;
                }
            }
        } else if word.starts_with('a') {
            let mut cursor = line.cursor(rest);
            let (label, span) = cursor.word()?;
            cursor.expect("=")?;
            self.draft.readouts.push((label.into(), span, formula(&mut cursor)?));
        } else if !PASSED_OVER.iter().any(|start| word.starts_with(start)) {
            return fault(&span, format!("`{word}` is not a command that popdyn reads; start a comment with #"));
        }
        Ok(())
    }

    fn options(&mut self, line: &Line) -> Read<()> {
        for (name, span, text) in list(line, 1) {
            let (name, text) = (name.to_lowercase(), text.unwrap_or(""));
            if name.starts_with("meth") && text.starts_with(['d', 'D']) {
                return unsupported(&span, &format!("{name}={text}"), "discrete time");
            }
            if name == "dt" && text.starts_with('-') {
                return unsupported(&span, &format!("dt={text}"), "time that runs backwards");
            }
            self.options.insert(name, (text.into(), span));
        }
        Ok(())
    }

    fn equation(&mut self, line: &Line) -> Read<()> {
        let mut cursor = line.cursor(0);
        if cursor.peek() == Kind::Number(0.0) {
            return unsupported(&cursor.span(), "0=", "algebraic conditions");
        }
        let is_derived = cursor.take("!");
        let (mut name, span) = cursor.word()?;
        let mut is_state = cursor.take("'");
        if let Some(state) = name.strip_prefix(['d', 'D']).filter(|_| cursor.take("/")) {
            if !["dt", "DT", "dT", "Dt"].iter().any(|word| cursor.take(word)) {
                return cursor.expected("`dt`");
            }
            (name, is_state) = (state, true);
        }
        let mut arguments = None;
        if !is_state && cursor.take("(") {
            if cursor.peek() == Kind::Number(0.0) {
                return self.start(line, name, span, cursor);
            }
            arguments = Some(argument_names(&mut cursor, name, &span)?);
        }
        cursor.expect("=")?;
        let formula = formula(&mut cursor)?;
        let role = match arguments {
            Some(arguments) => Role::Function(arguments, formula),
            None if is_state => Role::State { rate: formula, start: number(0.0) },
            None if is_derived => Role::Derived(formula),
            None => Role::Named(formula),
        };
        self.declare(name, &span, role)
    }

    fn start(&mut self, line: &Line, name: &str, span: Span, mut cursor: Cursor) -> Read<()> {
        cursor.advance();
        cursor.expect(")")?;
        cursor.expect("=")?;
        let text = line.text.split_once('=').map_or("", |(_, value)| value.trim_matches([' ', '\t', ',', ';']));
        self.starts.push((name.into(), span, plain_number(name, &line.span, text)));
        Ok(())
    }

    fn set_starts(&mut self) -> Read<()> {
        let mut states: HashMap<String, &mut Expr> = HashMap::new();
        for declaration in &mut self.draft.declarations {
            if let Role::State { start, .. } = &mut declaration.role {
                states.insert(declaration.name.to_lowercase(), start);
            }
        }
        for (name, span, value) in self.starts.drain(..) {
            match states.get_mut(&name.to_lowercase()) {
                Some(start) => **start = number(value?),
                None => return fault(&span, format!("`{name}` has a start value but no equation; add {name}'=…")),
            }
        }
        Ok(())
    }

    fn set_times(&mut self) -> Read<()> {
        let option = |name: &str| self.options.get(name).map(|(text, span)| plain_number(name, span, text)).transpose();
        let from = option("t0")?;
        let (start, total) = (from.unwrap_or(0.0), option("total")?.unwrap_or(DEFAULT_TOTAL));
        if !(start + total > start && (start + total).is_finite()) {
            let span = self.options.get("total").or(self.options.get("t0")).map_or(0..0, |(_, span)| span.clone());
            return fault(&span, "the run must end after it starts; give a positive `total`");
        }
        (self.draft.from, self.draft.to) = (from, Some(start + total));
        Ok(())
    }

    /// The plot's ranges become those of the states on its axes. By default it shows the first state against time.
    fn set_ranges(&mut self) {
        let option = |names: &[String]| names.iter().find_map(|name| Some(self.options.get(name)?.0.as_str()));
        let is_solid = option(&["axes".into()]) == Some("3");
        for axis in ["x", "y", "z"] {
            let bound = |flat: &str, solid: &str| {
                option(&[format!("{axis}{}", if is_solid { solid } else { flat })])?.parse::<f64>().ok()
            };
            let range = bound("lo", "min").zip(bound("hi", "max"));
            let range = range.filter(|(low, high)| low < high && (high - low).is_finite());
            let shown = option(&[format!("{axis}p"), format!("{axis}plot")]);
            let mut states =
                self.draft.declarations.iter_mut().filter(|found| matches!(found.role, Role::State { .. }));
            let state = states.find(|state| shown.map_or(axis == "y", |shown| shown.eq_ignore_ascii_case(&state.name)));
            if let (Some(state), Some(range)) = (state, range) {
                state.details.range = Some(range.into());
            }
        }
    }

    /// Where the divisor is plainly positive, XPPAUT's `mod` is popdyn's.
    fn simplify_remainders(&mut self) {
        let mut positive = vec!["pi".to_owned()];
        for declaration in &self.draft.declarations {
            if matches!(declaration.role, Role::Parameter(value) if value > 0.0) {
                positive.push(declaration.name.to_lowercase());
            }
        }
        positive.sort();
        for declaration in &mut self.draft.declarations {
            match &mut declaration.role {
                Role::Parameter(_) => {}
                Role::Function(_, formula) => *formula = with_plain_remainders(formula, &[]),
                Role::Derived(formula) | Role::Named(formula) | Role::State { rate: formula, .. } => {
                    *formula = with_plain_remainders(formula, &positive);
                }
            }
        }
    }
}

fn with_plain_remainders(expr: &Expr, positive: &[String]) -> Expr {
    let is_positive = |part: &Expr| match &part.kind {
        ExprKind::Number(value) => *value > 0.0,
        ExprKind::Name(name) => positive.binary_search(&name.to_lowercase()).is_ok(),
        ExprKind::Binary(operator, ..) => matches!(operator, Operator::Add | Operator::Multiply | Operator::Divide),
        _ => false,
    };
    let mut children = Vec::new();
    for child in expr.kind.children() {
        children.push(with_plain_remainders(child, positive));
    }
    match &expr.kind {
        ExprKind::Apply(name, _) if name == "mod" && children[1].parts().all(is_positive) => {
            Expr::new(ExprKind::Call(Function::Mod, children), expr.span.clone())
        }
        _ => with_children(expr, children),
    }
}

/// `u, v)`
fn argument_names(cursor: &mut Cursor, function: &str, span: &Span) -> Read<Vec<String>> {
    const MOST_ARGUMENTS: usize = 20;
    let mut names = vec![cursor.word()?.0.to_owned()];
    if cursor.sees("+") {
        return unsupported(span, &format!("{function}(t+1)"), "discrete time");
    }
    while names.len() < MOST_ARGUMENTS && cursor.take(",") {
        names.push(cursor.word()?.0.into());
    }
    cursor.expect(")")?;
    Ok(names)
}
