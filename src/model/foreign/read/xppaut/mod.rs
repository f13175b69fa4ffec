//! XPPAUT's `.ode` files, for ordinary differential equations.
//!
//! [`lines`] cuts the file into statements, and each is a command, a line of [`options`] or an equation.

mod formula;
mod lines;
mod options;

use std::collections::HashMap;

use self::formula::{formula, own_function};
use self::lines::{Line, lines, list, plain_number};
use self::options::Options;
use super::cursor::{Cursor, Kind, plain_token};
use super::draft::{Draft, Role};
use super::refusal::{Read, refuse, unsupported};
use crate::model::fault::{Expected, Feature, ForeignFault};
use crate::model::foreign::tree::{number, with_children};
use crate::model::language::syntax::{Expr, ExprKind, Function, Operator, Span};

/// XPPAUT adds the divisor to a negative remainder, whatever the divisor's sign.
const MOD: &str = "mod(a, abs(b)) + if(a < 0 && mod(a, b) != 0, b - abs(b), 0)";

/// A command is known by its first letters.
const UNSUPPORTED: &[(&str, Feature)] = &[
    ("tab", Feature::Tables),
    ("glo", Feature::Events),
    ("wie", Feature::Noise),
    ("mar", Feature::MarkovChains),
    ("vol", Feature::IntegralEquations),
    ("spec", Feature::NetworkSums),
    ("sol", Feature::AlgebraicConditions),
    ("exp", Feature::CompiledCode),
];
/// Boundary conditions, sets of values and files of options. `only` chooses columns, and goes unmentioned.
const PASSED_OVER: [(&str, &str); 3] = [("b", "bndry"), ("se", "set"), ("op", "options")];

#[derive(Default)]
struct Reader {
    draft: Draft,
    /// A fault in one waits, since a formula here is often the past of a delay, which is the thing to name.
    starts: Vec<(String, Span, Read<f64>)>,
    options: Options,
}

pub fn read(source: &str) -> Read<Draft> {
    let (lines, description) = lines(source)?;
    let draft = Draft { ignores_case: true, given: &[("t", "t"), ("pi", "pi")], description, ..Draft::default() };
    let mut reader = Reader { draft, ..Reader::default() };
    for line in &lines {
        match line.command() {
            Some((word, rest)) => reader.command(line, &word, rest)?,
            None if line.text.starts_with('@') => reader.options.read(line)?,
            None => reader.equation(line)?,
        }
    }
    reader.set_starts()?;
    reader.options.apply(&mut reader.draft)?;
    reader.simplify_remainders();
    reader.draft.supply("mod", MOD);
    Ok(reader.draft)
}

impl Reader {
    fn declare(&mut self, name: &str, span: &Span, role: Role) -> Read<()> {
        let small = name.to_lowercase();
        if name.is_empty() || plain_token(name) != (Kind::Word(name), name.len()) {
            return refuse(span, ForeignFault::NoName(name.into()));
        }
        if ["t", "pi", "if", "not"].contains(&small.as_str()) || own_function(&small).is_some() {
            return refuse(span, ForeignFault::ReservedName(name.into()));
        }
        self.draft.declare(name, span, role);
        Ok(())
    }

    fn command(&mut self, line: &Line, word: &str, rest: usize) -> Read<()> {
        let span = line.place(0..rest);
        if let Some((_, what)) =
            UNSUPPORTED.iter().find(|(start, _)| word.starts_with(start) || start.starts_with(word))
        {
            return unsupported(&span, word, *what);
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
        } else if let Some((_, command)) = PASSED_OVER.iter().find(|(start, _)| word.starts_with(start)) {
            self.options.pass_over(command);
        } else if !word.starts_with('o') {
            return refuse(&span, ForeignFault::UnknownCommand(word.into()));
        }
        Ok(())
    }

    fn equation(&mut self, line: &Line) -> Read<()> {
        let mut cursor = line.cursor(0);
        if cursor.peek() == Kind::Number(0.0) {
            return unsupported(&cursor.span(), "0=", Feature::AlgebraicConditions);
        }
        let is_derived = cursor.take("!");
        let (mut name, span) = cursor.word()?;
        let mut is_state = cursor.take("'");
        if let Some(state) = name.strip_prefix(['d', 'D']).filter(|_| cursor.take("/")) {
            if !["dt", "DT", "dT", "Dt"].iter().any(|word| cursor.take(word)) {
                return cursor.expected(Expected::Text("dt".into()));
            }
            name = state;
            is_state = true;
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
                None => return refuse(&span, ForeignFault::StartWithoutEquation(name)),
            }
        }
        Ok(())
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
        return unsupported(span, &format!("{function}(t+1)"), Feature::DiscreteTime);
    }
    while names.len() < MOST_ARGUMENTS && cursor.take(",") {
        names.push(cursor.word()?.0.into());
    }
    cursor.expect(")")?;
    Ok(names)
}
