//! What holds other things: groups in braces, arguments, subscripts and powers.

use super::scanner::{Lexer, Style};
use crate::model::fault::{PastedFault, SyntaxFault};
use crate::model::language::spelling::unstyled;
use crate::model::language::syntax::Operator;
use crate::model::language::tokens::{is_blank, number_length};
use crate::model::limits;
use crate::model::pasted::latex::brackets::paired;
use crate::model::pasted::latex::node::{Atom, Fence, Node, Read, refuse};

impl Lexer<'_> {
    /// The flat nodes up to `close`, which is taken too. What it closes began at `start`.
    pub(super) fn until(&mut self, start: usize, close: &str) -> Read<Vec<Node>> {
        let open = start..self.at;
        let mut nodes = Vec::new();
        let mut above = None;
        while !self.take(close) {
            if self.rest().is_empty() {
                return refuse(
                    &open,
                    PastedFault::Unclosed { open: self.source[open.clone()].into(), close: close.into() },
                );
            } else if self.take_command("over") {
                above = Some(paired(std::mem::take(&mut nodes))?);
            } else if self.take_command("rm") {
                nodes.extend(self.deeper(start, |lexer| lexer.until(start, close)).map(|inner| self.as_words(inner))?);
                break;
            } else {
                self.next(&mut nodes)?;
            }
        }
        match above {
            Some(above) => Ok(vec![Node::new(Atom::Fraction(above, paired(nodes)?), start..self.at)]),
            None => Ok(nodes),
        }
    }

    fn deeper(&mut self, start: usize, read: impl FnOnce(&mut Self) -> Read<Vec<Node>>) -> Read<Vec<Node>> {
        self.depth += 1;
        if self.depth > limits::NESTING {
            return refuse(&(start..self.at), SyntaxFault::NestedTooDeep);
        }
        let nodes = read(self);
        self.depth -= 1;
        nodes
    }

    pub(super) fn group(&mut self, start: usize, nodes: &mut Vec<Node>) -> Read<Option<Atom>> {
        let inner = self.until(start, "}")?;
        self.splice(start, inner, nodes)
    }

    pub(super) fn word_group(&mut self, start: usize, nodes: &mut Vec<Node>) -> Read<Option<Atom>> {
        let inner = self.until(start, "〗")?;
        self.splice(start, inner, nodes)
    }

    /// After a function, a group is its argument. Anywhere else it does not show.
    fn splice(&mut self, start: usize, inner: Vec<Node>, nodes: &mut Vec<Node>) -> Read<Option<Atom>> {
        let is_script = |node: &&Node| matches!(node.atom, Atom::Subscript(_) | Atom::Superscript(_));
        let before = nodes.iter().rev().take(3).find(|node| !is_script(node));
        if matches!(before, Some(Node { atom: Atom::Function(_), .. })) && !inner.is_empty() {
            return Ok(Some(Atom::Bracket(Fence::Round, paired(inner)?)));
        }
        if self.rest().starts_with('^') && is_bare_sum(&inner) {
            return refuse(&(start..self.at), PastedFault::BracesAsBrackets);
        }
        nodes.extend(inner);
        Ok(None)
    }

    /// `█(x'=y@y'=-x)`
    pub(super) fn word_table(&mut self, start: usize) -> Read<Atom> {
        let mut nodes = Vec::new();
        self.bracketed(start, &mut nodes)?;
        nodes.pop();
        Ok(Atom::Table(paired(nodes)?))
    }

    /// Reads on to the `)` that closes a bracket which is already open.
    fn bracketed(&mut self, start: usize, nodes: &mut Vec<Node>) -> Read<()> {
        let mut open = 1;
        while open > 0 {
            if self.rest().is_empty() {
                return refuse(&(start..start + 1), SyntaxFault::Unclosed);
            }
            let known = nodes.len();
            self.next(nodes)?;
            for node in &nodes[known..] {
                open += i32::from(node.atom == Atom::Open(Fence::Round))
                    - i32::from(node.atom == Atom::Close(Fence::Round));
            }
        }
        Ok(())
    }

    /// A group in braces, or else one character or command. The nodes are flat.
    pub(super) fn argument(&mut self, start: usize) -> Read<Vec<Node>> {
        let owner = start..self.at;
        self.take_while(is_blank);
        let open = self.at;
        let mut nodes = Vec::new();
        match self.rest().chars().next() {
            None | Some('}' | '&' | '=') => return refuse(&owner, PastedFault::MissingArgument),
            Some(digit) if digit.is_ascii_digit() => {
                self.at += 1;
                nodes.push(Node::new(Atom::Number(digit.into()), open..self.at));
            }
            _ if self.take("{") => return self.until(open, "}"),
            _ => self.next(&mut nodes)?,
        }
        Ok(nodes)
    }

    pub(super) fn paired_argument(&mut self, start: usize) -> Read<Vec<Node>> {
        paired(self.argument(start)?)
    }

    /// What is raised or lowered. Without braces, a number or a bracket is taken whole, as its writer meant.
    pub(super) fn script(&mut self, start: usize) -> Read<Vec<Node>> {
        self.take_while(is_blank);
        let first = self.at;
        let mut nodes = Vec::new();
        if self.rest().starts_with(['-', '−']) {
            self.next(&mut nodes)?;
        }
        let is_signed = !nodes.is_empty();
        let digits = self.at;
        if let Some(length) = number_length(self.rest()) {
            // In x^2e^{-t} and r_1.K, the rest is no part of the number.
            let number = self.rest()[..length].split(['e', 'E']).next().unwrap_or_default().trim_end_matches('.');
            self.at += number.len();
            nodes.push(Node::new(Atom::Number(number.into()), digits..self.at));
        } else if self.take("(") {
            self.bracketed(digits, &mut nodes)?;
            nodes.insert(usize::from(is_signed), Node::new(Atom::Open(Fence::Round), digits..digits + 1));
        } else {
            nodes.extend(self.argument(start)?);
        }
        let is_bare = !self.source[first..].starts_with(['{', '(', '〖']);
        let letter_follows = self.rest().starts_with(|next: char| next.is_alphabetic());
        if is_bare
            && letter_follows
            && (is_signed || self.style != Style::Latex)
            && self.source[start..].starts_with('^')
        {
            return refuse(&(start..self.at), SyntaxFault::DoubtfulExponent);
        }
        paired(nodes)
    }

    pub(super) fn subscript(&mut self, start: usize, before: &[Node]) -> Read<Vec<Node>> {
        let first = self.at;
        let in_word =
            self.style != Style::Latex && !matches!(before.last(), Some(Node { atom: Atom::Function(_), .. }));
        let word = match ["max", "min"].into_iter().find(|word| self.take(word)) {
            Some(word) => word.to_owned(),
            None if in_word && self.rest().starts_with(char::is_alphabetic) => self
                .take_while(char::is_alphanumeric)
                .chars()
                .map(|letter| unstyled(letter).unwrap_or(letter))
                .collect(),
            None => return self.script(start),
        };
        Ok(vec![Node::new(Atom::Word(word), first..self.at)])
    }

    pub(super) fn superscript(&mut self, start: usize) -> Read<Atom> {
        let inner = self.script(start)?;
        Ok(match &inner[..] {
            [Node { atom: Atom::Prime, .. }] => Atom::Prime,
            [Node { atom: Atom::Prime, .. }, ..] => return refuse(&(start..self.at), SyntaxFault::SecondDerivative),
            [Node { atom: Atom::Operator(Operator::Multiply), .. }] => Atom::Mark("star"),
            _ => Atom::Superscript(inner),
        })
    }

    /// `[…]`, if it comes next.
    pub(super) fn option(&mut self) -> Read<Vec<Node>> {
        let start = self.at;
        if self.take("[") { paired(self.until(start, "]")?) } else { Ok(Vec::new()) }
    }
}

/// Whether a plus or minus between two terms stands outside every bracket.
fn is_bare_sum(nodes: &[Node]) -> bool {
    let mut depth = 0;
    nodes.iter().enumerate().any(|(place, node)| {
        depth += i32::from(matches!(node.atom, Atom::Open(_))) - i32::from(matches!(node.atom, Atom::Close(_)));
        depth == 0 && place > 0 && matches!(node.atom, Atom::Operator(Operator::Add | Operator::Subtract))
    })
}
