//! A formula as text in one of the [`super::dialects`], with no more brackets than it needs.

use super::dialects::Dialect;
use crate::model::language::syntax::{Expr, ExprKind, Function, Operator, TIME, is_pi};
use crate::text::exact;

/// How tightly a piece of text holds together.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Loose,
    Sum,
    /// A product that starts with a minus, which several languages allow only at the start of a sum.
    Signed,
    Product,
    Power,
    Atom,
}

pub fn is_logical(expr: &Expr) -> bool {
    use Operator::{Add, Divide, Multiply, Power, Subtract};
    matches!(expr.kind, ExprKind::Binary(operator, ..) if ![Add, Subtract, Multiply, Divide, Power].contains(&operator))
}

/// A function's name in popdyn's language.
pub fn function_name(function: Function) -> &'static str {
    Function::NAMES.iter().find(|(_, known)| *known == function).map_or("", |(name, _)| name)
}

impl Dialect {
    pub fn formula(&self, expr: &Expr) -> String {
        self.value(expr).0
    }

    pub fn number(&self, value: f64) -> String {
        // Written in full, a large number would be taken for an integer and overflow.
        let text = if value.abs() >= 1e9 { format!("{value:e}") } else { exact(value) };
        if text.contains(['.', 'e']) { text } else { text + self.after_whole_number }
    }

    /// A long sum recurses through here, so all else is left to a function with a stack frame of its own.
    fn value(&self, expr: &Expr) -> (String, Level) {
        match &expr.kind {
            ExprKind::Binary(operator, left, right) if !is_logical(expr) => self.arithmetic(*operator, left, right),
            _ => self.operand(expr),
        }
    }

    #[inline(never)]
    fn operand(&self, expr: &Expr) -> (String, Level) {
        match &expr.kind {
            ExprKind::Binary(..) => self.fill(self.truth, &[expr]),
            ExprKind::Number(value) => (self.number(*value), if *value < 0.0 { Level::Signed } else { Level::Atom }),
            ExprKind::Name(name) if name == TIME => (self.time.into(), Level::Atom),
            ExprKind::Name(name) if is_pi(name) => (self.pi.into(), Level::Atom),
            ExprKind::Name(name) => (name.clone(), Level::Atom),
            ExprKind::Start(name) => (format!("{name}(0)"), Level::Atom),
            ExprKind::Past(name, time) => (format!("{name}({})", self.formula(time)), Level::Atom),
            ExprKind::Negate(inner) => (format!("-{}", self.at_least(Level::Product, inner)), Level::Signed),
            ExprKind::Call(function, arguments) => match self.special.iter().find(|(known, _)| known == function) {
                Some((_, template)) => self.fill(template, &arguments.iter().collect::<Vec<_>>()),
                None => self.call(self.library, function_name(*function), arguments),
            },
            ExprKind::Apply(name, arguments) => self.call("", name, arguments),
        }
    }

    fn call(&self, library: &str, name: &str, arguments: &[Expr]) -> (String, Level) {
        let arguments: Vec<String> = arguments.iter().map(|argument| self.formula(argument)).collect();
        (format!("{library}{name}({})", arguments.join(", ")), Level::Atom)
    }

    fn at_least(&self, needed: Level, expr: &Expr) -> String {
        let (text, level) = self.value(expr);
        if level < needed { format!("({text})") } else { text }
    }

    fn arithmetic(&self, operator: Operator, left: &Expr, right: &Expr) -> (String, Level) {
        let (sign, level, needed_left, needed_right) = match operator {
            Operator::Add => (" + ", Level::Sum, Level::Sum, Level::Product),
            Operator::Subtract => (" - ", Level::Sum, Level::Sum, Level::Product),
            Operator::Multiply => ("*", Level::Product, Level::Signed, Level::Power),
            Operator::Divide => ("/", Level::Product, Level::Signed, Level::Power),
            _ => (self.power, Level::Power, Level::Atom, Level::Atom),
        };
        let mut text = self.at_least(needed_left, left);
        let level = if text.starts_with('-') { level.min(Level::Signed) } else { level };
        text += sign;
        text += &match right.kind {
            ExprKind::Number(exponent @ 0.0..1e9) if operator == Operator::Power => exact(exponent),
            _ => self.at_least(needed_right, right),
        };
        (text, level)
    }

    fn condition(&self, expr: &Expr) -> String {
        let (template, parts) = match &expr.kind {
            ExprKind::Binary(operator, left, right) if is_logical(expr) => {
                let special = self.logic.iter().find(|(known, _)| known == operator).map(|(_, template)| *template);
                (special.unwrap_or(usual_logic(*operator)), vec![&**left, &**right])
            }
            _ => (self.test, vec![expr]),
        };
        self.fill(template, &parts).0
    }

    fn fill(&self, template: &str, parts: &[&Expr]) -> (String, Level) {
        let (template, level) = template.strip_prefix('~').map_or((template, Level::Atom), |rest| (rest, Level::Loose));
        let mut text = String::new();
        let mut letters = template.chars().peekable();
        while let Some(letter) = letters.next() {
            let slot = letters.next_if(|next| "#$@?%".contains(letter) && next.is_ascii_digit());
            let Some(part) = slot.and_then(|digit| parts.get(digit.to_digit(10)? as usize)) else {
                text.push(letter);
                continue;
            };
            text += &match letter {
                '#' => self.formula(part),
                '$' => self.at_least(Level::Sum, part),
                '@' => self.at_least(Level::Atom, part),
                '?' => self.condition(part),
                _ => format!("({})", self.condition(part)),
            };
        }
        (text, level)
    }
}

fn usual_logic(operator: Operator) -> &'static str {
    match operator {
        Operator::Less => "$0 < $1",
        Operator::LessOrEqual => "$0 <= $1",
        Operator::Greater => "$0 > $1",
        Operator::GreaterOrEqual => "$0 >= $1",
        Operator::Equal => "$0 == $1",
        Operator::NotEqual => "$0 != $1",
        Operator::And => "%0 && %1",
        _ => "%0 || %1",
    }
}
