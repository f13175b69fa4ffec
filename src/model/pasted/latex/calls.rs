//! A name or a function with what follows it: its arguments, its time, or just a bracket that is a factor.

use super::formula::{Level, Text, Writer};
use super::node::{Atom, Fence, Node, Read, refuse};
use crate::model::fault::{PastedFault, SyntaxFault};
use crate::model::language::syntax::{Operator, Span, TIME};
use crate::model::pasted::vocabulary::Role;

impl Writer<'_> {
    /// A name, with the bracket after it where that is no factor.
    pub(super) fn named<'n>(&mut self, name: &str, nodes: &'n [Node]) -> Read<(Text, &'n [Node])> {
        let plain = (Text::new(name, Level::Atom), &nodes[1..]);
        let Some(Node { atom: Atom::Bracket(fence @ (Fence::Round | Fence::Square), inner), span, .. }) = nodes.get(1)
        else {
            return Ok(plain);
        };
        let role = self.names.role(name);
        let is_number = matches!(&inner[..], [Node { atom: Atom::Number(_), .. }]);
        let is_call = match role {
            Some(Role::Function) => true,
            Some(Role::State) => is_number || self.starts_with_time(inner),
            _ => inner.len() == 1 && (self.starts_with_time(inner) || inner[0].is_number("0")),
        };
        if is_call {
            let arguments = self.arguments(inner, span)?;
            let is_present = arguments == TIME && role.is_some_and(|role| role == Role::State || role == Role::Defined);
            return Ok((
                Text::new(if is_present { name.into() } else { format!("{name}({arguments})") }, Level::Atom),
                &nodes[2..],
            ));
        }
        // Nobody brackets a single name for a product.
        let resolved = self.names.resolve(inner)?;
        let are_arguments = matches!(&resolved[..], [Node { atom: Atom::Name(_), .. }] | [Node { atom: Atom::Name(_), .. }, Node { atom: Atom::Bracket(..), .. }] if resolved.len() == 1 || self.is_present_state(&resolved))
            || inner.iter().any(|node| node.atom == Atom::Comma);
        if *fence == Fence::Round && are_arguments && role < Some(Role::State) {
            return refuse(&nodes[0].span, PastedFault::UndefinedFunction(name.into()));
        }
        Ok(plain)
    }

    /// `N(t)`
    fn is_present_state(&self, nodes: &[Node]) -> bool {
        matches!(nodes, [Node { atom: Atom::Name(name), .. }, Node { atom: Atom::Bracket(_, inner), .. }] if self.names.role(name) == Some(Role::State) && self.starts_with_time(inner))
    }

    fn arguments(&mut self, nodes: &[Node], span: &Span) -> Read<String> {
        if let [Node { atom: Atom::Bracket(Fence::Round | Fence::Square | Fence::Curly, inner), .. }] = nodes {
            return self.arguments(inner, span);
        }
        let mut arguments = Vec::new();
        for argument in nodes.split(|node| node.atom == Atom::Comma) {
            arguments.push(self.formula(argument, span)?.text);
        }
        Ok(arguments.join(", "))
    }

    /// `\sin(x)`, `\sin^2 x`, `\log_2 x` or `\sin \omega t`.
    pub(super) fn call<'n>(&mut self, name: &str, nodes: &'n [Node]) -> Read<(Text, &'n [Node])> {
        let span = &nodes[0].span;
        let mut rest = &nodes[1..];
        let mut base = None;
        let mut power = None;
        if let ("log", [Node { atom: Atom::Subscript(inner), .. }, after @ ..]) = (name, rest) {
            base = Some(self.formula(inner, span)?.text);
            rest = after;
        }
        if let [node @ Node { atom: Atom::Superscript(inner), .. }, after @ ..] = rest {
            // With -1, it would mean the inverse function.
            power = Some(self.formula(inner, span)?).filter(|power| power.level == Level::Atom);
            if power.is_none() {
                return self.misplaced(node);
            }
            rest = after;
        }
        let (arguments, rest) = match rest {
            [Node { atom: Atom::Bracket(Fence::Round | Fence::Square | Fence::Curly, inner), .. }, after @ ..] => {
                let is_list = matches!(name, "min" | "max" | "mod" | "if" | "atan2");
                (self.arguments(&if is_list { parted_at_comma(inner)? } else { inner.clone() }, span)?, after)
            }
            _ => {
                let (argument, after) = rest.split_at(self.bare_argument(name, rest, span)?);
                (self.terms(argument, span)?.text, after)
            }
        };
        let call = match base.as_deref() {
            None | Some("e") => Text::new(format!("{name}({arguments})"), Level::Atom),
            Some("10") => Text::new(format!("log10({arguments})"), Level::Atom),
            Some(base) => Text::new(format!("ln({arguments})/ln({base})"), Level::Product),
        };
        let Some(power) = power else { return Ok((call, rest)) };
        Ok((Text::new(format!("{}^{}", call.at_least(Level::Atom), power.text), Level::Power), rest))
    }

    /// How many of `nodes` are the argument of a function that has no bracket.
    fn bare_argument(&self, function: &str, nodes: &[Node], span: &Span) -> Read<usize> {
        let is_part = |node: &&Node| match &node.atom {
            Atom::Name(_) | Atom::Number(_) | Atom::Superscript(_) | Atom::Fraction(..) | Atom::Root(..) => true,
            Atom::Bracket(fence, inner) => *fence == Fence::Abs || inner.len() == 1 && self.starts_with_time(inner),
            _ => false,
        };
        let count = nodes.iter().take_while(is_part).count();
        let is_state =
            |node: &Node| matches!(&node.atom, Atom::Name(name) if self.names.role(name) == Some(Role::State));
        let is_time = |node: &Node| matches!(&node.atom, Atom::Name(name) if name == TIME);
        let mut factors = nodes[..count]
            .iter()
            .filter(|node| matches!(node.atom, Atom::Name(_) | Atom::Fraction(..) | Atom::Root(..)));
        let is_one = factors.clone().count() <= 1;
        // Several factors are one argument only as an angle, which ends with the time.
        let is_angle = !factors.clone().any(is_state) && factors.next_back().is_some_and(is_time);
        let runs_on =
            matches!(nodes.get(count), Some(Node { atom: Atom::Bracket(..) | Atom::Operator(Operator::Divide), .. }));
        if count == 0 || runs_on || !(is_one || is_angle) {
            return refuse(span, PastedFault::DoubtfulArgument(function.into()));
        }
        Ok(count)
    }
}

/// The arguments of a function that takes several. In `\max(0,5x)` the comma parts two, since nothing else does.
fn parted_at_comma(nodes: &[Node]) -> Read<Vec<Node>> {
    if let [Node { atom: Atom::Bracket(_, inner), .. }] = nodes {
        return parted_at_comma(inner);
    }
    let has_comma = nodes.iter().any(|node| node.atom == Atom::Comma);
    let mut parted = Vec::new();
    for node in nodes {
        match &node.atom {
            Atom::Number(digits) if digits.contains(',') && has_comma => {
                return refuse(&node.span, SyntaxFault::DoubtfulArguments(digits.clone()));
            }
            Atom::Number(digits) if let Some((left, right)) = digits.split_once(',') => {
                let atoms = [Atom::Number(left.into()), Atom::Comma, Atom::Number(right.into())];
                parted.extend(atoms.map(|atom| Node::new(atom, node.span.clone())));
            }
            _ => parted.push(node.clone()),
        }
    }
    Ok(parted)
}
