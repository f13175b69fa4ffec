//! Nodes to a formula in popdyn's language, with every `*` written and no more brackets than it needs.
//!
//! What has two readings on the page, such as `a/bc` or `\cos \omega t N`, is refused.

use super::commands::is_unit;
use super::heads::after_d;
use super::names::{Names, leading_name};
use super::node::{Atom, Fence, Node, Read, refuse};
use super::regions::has_latex;
use crate::model::fault::{PastedFault, SyntaxFault};
use crate::model::language::syntax::{Operator, Span, TIME};
use crate::model::pasted::vocabulary::Role;
use crate::text::comma_doubt;

/// How tightly a piece of text holds together.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Condition,
    Sum,
    /// A product with a minus before it.
    Signed,
    Product,
    Power,
    Atom,
}

pub struct Text {
    pub text: String,
    pub level: Level,
}

impl Text {
    pub fn new(text: impl Into<String>, level: Level) -> Self {
        Self { text: text.into(), level }
    }

    pub fn at_least(&self, needed: Level) -> String {
        if self.level < needed { format!("({})", self.text) } else { self.text.clone() }
    }
}

pub struct Writer<'a> {
    source: &'a str,
    pub(super) names: &'a mut Names,
    /// In Word's linear format, a space ends a denominator.
    space_ends_fraction: bool,
}

impl<'a> Writer<'a> {
    pub fn new(source: &'a str, names: &'a mut Names) -> Self {
        Self { source, names, space_ends_fraction: !has_latex(source) }
    }

    pub(super) fn misplaced<T>(&self, node: &Node) -> Read<T> {
        /// Characters of it that the message repeats.
        const SHOWN: usize = 30;
        refuse(&node.span, PastedFault::Misplaced(self.source[node.span.clone()].chars().take(SHOWN).collect()))
    }

    /// As [`Writer::formula`], without the unit that may follow a number.
    pub fn value(&mut self, nodes: &[Node], place: &Span) -> Read<Text> {
        let is_numeric = |node: &&Node| matches!(node.atom, Atom::Number(_) | Atom::Operator(_) | Atom::Superscript(_));
        let (number, rest) = nodes.split_at(nodes.iter().take_while(is_numeric).count());
        let is_upright = |node: &Node| {
            self.source[..node.span.start].ends_with(r"\text{") || self.source[..node.span.start].ends_with(r"\mathrm{")
        };
        let unit = match rest.first() {
            Some(Node { atom: Atom::Word(word), .. }) => word.clone(),
            Some(node @ Node { atom: Atom::Letter(letter), .. }) if is_upright(node) => letter.to_string(),
            Some(Node { atom: Atom::Function(word), .. })
                if !matches!(rest.get(1), Some(Node { atom: Atom::Bracket(..), .. })) =>
            {
                word.clone()
            }
            _ => String::new(),
        };
        let has_unit = is_unit(&unit) && self.names.role(&unit) < Some(Role::Defined);
        match number {
            [number @ .., Node { atom: Atom::Operator(Operator::Divide), .. }] if has_unit => {
                self.formula(number, place)
            }
            [.., last] if has_unit && !last.is_operator() => self.formula(number, place),
            _ => self.formula(nodes, place),
        }
    }

    /// `place` is blamed if there are no nodes.
    pub fn formula(&mut self, nodes: &[Node], place: &Span) -> Read<Text> {
        let nodes: Vec<Node> = nodes.iter().filter(|node| node.atom != Atom::Join).cloned().collect();
        let nodes = self.names.resolve(&nodes)?;
        self.terms(&nodes, place)
    }

    pub(super) fn terms(&mut self, nodes: &[Node], place: &Span) -> Read<Text> {
        let mut whole = Text::new("", Level::Atom);
        let mut rest = nodes;
        // The operand just written, and the sign before it.
        let mut previous: Option<&[Node]> = None;
        let mut sign = None;
        while let Some(first) = rest.first() {
            if let Some(operator) = operator_of(first) {
                let (spelled, level) = match (previous.take(), operator) {
                    (Some(_), _) => spelling(operator),
                    (None, Operator::Subtract) => ("-", Level::Signed),
                    (None, Operator::Add) => ("", Level::Atom),
                    (None, _) => {
                        return refuse(&first.span, SyntaxFault::MissingValue(self.source[first.span.clone()].into()));
                    }
                };
                whole.text += spelled;
                whole.level = whole.level.min(level);
                sign = sign.filter(|_| level == Level::Signed || spelled.is_empty()).or(Some(operator));
                rest = &rest[1..];
                continue;
            }
            if let Some(previous) = previous {
                whole.text += self.joint(previous, first, sign)?;
                whole.level = whole.level.min(Level::Product);
                sign = Some(Operator::Multiply);
            }
            let (factor, after) = self.factor(rest, nodes.len() == 1)?;
            let needed = match sign {
                None if after.is_empty() => Level::Condition,
                None => Level::Signed,
                Some(Operator::Divide) => Level::Power,
                Some(_) => Level::Product,
            };
            whole.text += &factor.at_least(needed);
            whole.level = whole.level.min(if factor.level < needed { Level::Atom } else { factor.level });
            previous = Some(&rest[..rest.len() - after.len()]);
            rest = after;
        }
        if previous.is_none() {
            return refuse(nodes.last().map_or(place, |last| &last.span), SyntaxFault::EndsEarly);
        }
        Ok(whole)
    }

    /// What is written between two factors that stand side by side. `sign` precedes the first.
    fn joint(&self, previous: &[Node], next: &Node, sign: Option<Operator>) -> Read<&'static str> {
        let is_spaced = previous.iter().all(|node| node.span.end < next.span.start);
        let is_whole = |nodes: &[Node]| matches!(nodes, [Node { atom: Atom::Number(_), .. }]);
        match (previous, &next.atom) {
            (_, Atom::Comma | Atom::If | Atom::Otherwise | Atom::Arrow(_) | Atom::Gap | Atom::Break) => {
                self.misplaced(next)
            }
            (_, Atom::Prime) => refuse(&next.span, SyntaxFault::DerivativeInFormula),
            _ if sign == Some(Operator::Divide) && !(self.space_ends_fraction && is_spaced) => {
                refuse(&next.span, SyntaxFault::DoubtfulDivisor)
            }
            (_, Atom::Number(_)) => refuse(&next.span, SyntaxFault::MissingOperator),
            // Two and a half, or twice a half?
            (_, Atom::Fraction(above, below)) if is_whole(previous) && is_whole(above) && is_whole(below) => {
                refuse(&next.span, SyntaxFault::MissingOperator)
            }
            // Only the parser knows whether this is an earlier value.
            ([Node { atom: Atom::Name(name), .. }], Atom::Bracket(Fence::Round, inner))
                if self.names.role(name) == Some(Role::Defined) && self.starts_with_time(inner) =>
            {
                Ok("")
            }
            _ => Ok("*"),
        }
    }

    /// Whether `nodes` are `t`, `t - …` or `t + …`.
    pub(super) fn starts_with_time(&self, nodes: &[Node]) -> bool {
        let Ok(Some((name, rest))) = leading_name(nodes) else { return false };
        self.names.is_time(&name)
            && rest.first().is_none_or(|next| matches!(next.atom, Atom::Operator(Operator::Add | Operator::Subtract)))
    }

    /// The operand that `nodes` starts with, with its power, and the nodes after it.
    fn factor<'n>(&mut self, nodes: &'n [Node], is_alone: bool) -> Read<(Text, &'n [Node])> {
        let (mut factor, mut rest) = self.base(nodes, is_alone)?;
        if let [Node { atom: Atom::Superscript(inner), span, .. }, after @ ..] = rest {
            let exponent = self.formula(inner, span)?;
            let is_base = rest.len() + 1 == nodes.len();
            factor = match &nodes[0].atom {
                Atom::Euler if is_base => Text::new(format!("exp({})", exponent.text), Level::Atom),
                Atom::Name(name) if is_base && name == "e" && self.is_exponential(&exponent) => {
                    Text::new(format!("exp({})", exponent.text), Level::Atom)
                }
                _ if factor.text == "10" && exponent.text.parse::<i8>().is_ok() => {
                    Text::new(format!("1e{}", exponent.text), Level::Atom)
                }
                _ => Text::new(
                    format!("{}^{}", factor.at_least(Level::Atom), exponent.at_least(Level::Atom)),
                    Level::Power,
                ),
            };
            rest = after;
            // LaTeX has no power of a power without braces either.
            if let Some(second @ Node { atom: Atom::Superscript(_), .. }) = rest.first() {
                return refuse(&second.span, SyntaxFault::DoubtfulExponent);
            }
        }
        Ok((factor, rest))
    }

    /// A model's own `e`, such as an efficiency or an enzyme, may be raised to a number or a name.
    fn is_exponential(&self, exponent: &Text) -> bool {
        let is_simple = exponent.level == Level::Atom && exponent.text != TIME;
        !is_simple || self.names.role("e").is_none() && exponent.text.parse::<u32>().is_err()
    }

    fn base<'n>(&mut self, nodes: &'n [Node], is_alone: bool) -> Read<(Text, &'n [Node])> {
        let node = &nodes[0];
        let text = match &node.atom {
            Atom::Name(name) => return self.named(name, nodes),
            Atom::Function(name) => return self.call(name, nodes),
            Atom::Number(digits) if comma_doubt(digits).is_some() => {
                return refuse(&node.span, SyntaxFault::DoubtfulThousands(digits.clone()));
            }
            Atom::Number(digits) => Text::new(digits.replace(',', "."), Level::Atom),
            Atom::Euler => Text::new("exp(1)", Level::Atom),
            Atom::Fraction(above, below) => self.fraction(above, below, &node.span)?,
            Atom::Root(degree, inner) => self.root(degree, inner, &node.span)?,
            Atom::Bracket(fence, inner) => self.bracket(*fence, inner, &node.span, is_alone)?,
            Atom::Table(inner) => self.cases(inner, &node.span)?,
            Atom::Subscript(_) => return refuse(&node.span, PastedFault::UnreadableSubscript),
            _ => return self.misplaced(node),
        };
        Ok((text, &nodes[1..]))
    }

    fn fraction(&mut self, above: &[Node], below: &[Node], span: &Span) -> Read<Text> {
        if let (Some(_), Some(time)) = (after_d(above), after_d(below))
            && self.starts_with_time(&time)
        {
            return refuse(span, SyntaxFault::DerivativeInFormula);
        }
        let above = self.formula(above, span)?;
        let below = self.formula(below, span)?;
        let level = if above.level == Level::Signed { Level::Signed } else { Level::Product };
        Ok(Text::new(format!("{}/{}", above.at_least(Level::Signed), below.at_least(Level::Power)), level))
    }

    fn root(&mut self, degree: &[Node], inner: &[Node], span: &Span) -> Read<Text> {
        let inner = self.formula(inner, span)?;
        if degree.is_empty() {
            return Ok(Text::new(format!("sqrt({})", inner.text), Level::Atom));
        }
        let degree = self.formula(degree, span)?;
        Ok(Text::new(format!("{}^(1/{})", inner.at_least(Level::Atom), degree.at_least(Level::Power)), Level::Power))
    }

    fn bracket(&mut self, fence: Fence, inner: &[Node], span: &Span, is_alone: bool) -> Read<Text> {
        let inner = self.formula(inner, span)?;
        let function = match fence {
            Fence::Abs => "abs",
            Fence::Floor => "floor",
            Fence::Ceiling => "ceil",
            _ if is_alone || inner.level == Level::Atom => return Ok(inner),
            _ => "",
        };
        Ok(Text::new(format!("{function}({})", inner.text), Level::Atom))
    }
}

fn operator_of(node: &Node) -> Option<Operator> {
    match node.atom {
        Atom::Operator(operator) => Some(operator),
        Atom::Equals => Some(Operator::Equal),
        _ => None,
    }
}

fn spelling(operator: Operator) -> (&'static str, Level) {
    match operator {
        Operator::Add => (" + ", Level::Sum),
        Operator::Subtract => (" - ", Level::Sum),
        Operator::Multiply => ("*", Level::Product),
        Operator::Divide => ("/", Level::Product),
        Operator::Power => ("^", Level::Power),
        Operator::Less => (" < ", Level::Condition),
        Operator::LessOrEqual => (" <= ", Level::Condition),
        Operator::Greater => (" > ", Level::Condition),
        Operator::GreaterOrEqual => (" >= ", Level::Condition),
        Operator::Equal => (" == ", Level::Condition),
        Operator::NotEqual => (" != ", Level::Condition),
        Operator::And => (" & ", Level::Condition),
        Operator::Or => (" | ", Level::Condition),
    }
}
