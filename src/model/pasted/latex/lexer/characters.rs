//! Letters, numbers and signs: all that is neither a command nor a group.

use super::scanner::{Lexer, Style};
use crate::model::fault::{Notation, PastedFault};
use crate::model::language::spelling::{plain_digit, unstyled};
use crate::model::language::syntax::Operator;
use crate::model::language::tokens::{Kind, is_blank, number_length, sign, superscript, without_dot};
use crate::model::pasted::latex::node::{Atom, Fence, Node, Read, refuse};

impl Lexer<'_> {
    #[inline(never)]
    pub(super) fn character(&mut self, nodes: &mut Vec<Node>) -> Read<Option<Atom>> {
        let start = self.at;
        let rest = self.rest();
        let Some(written) = rest.chars().next() else { return Ok(None) };
        if let Some(number) = self.number() {
            return Ok(Some(Atom::Number(number)));
        }
        if let Some((value, length)) = superscript(rest) {
            self.at += length;
            let minus = (value < 0.0).then_some(Atom::Operator(Operator::Subtract));
            let atoms = minus.into_iter().chain([Atom::Number(value.abs().to_string())]);
            return Ok(Some(Atom::Superscript(atoms.map(|atom| Node::new(atom, start..self.at)).collect())));
        }
        if self.style == Style::Italics && written.is_ascii_alphabetic() {
            let word = self.take_while(|letter| letter.is_ascii_alphanumeric() || letter == '_');
            return Ok(Some(if word.len() == 1 { Atom::Letter(written) } else { Atom::Word(word.into()) }));
        }
        if plain_digit(written).is_some() {
            let digits =
                self.take_while(|digit| ('₀'..='₉').contains(&digit)).chars().filter_map(plain_digit).collect();
            return Ok(Some(Atom::Subscript(vec![Node::new(Atom::Number(digits), start..self.at)])));
        }
        if let Some(length) = self.equation_number(nodes) {
            self.at += length;
            return Ok(Some(Atom::Gap));
        }
        if self.take(":=") {
            return Ok(Some(Atom::Equals));
        }
        self.at += written.len_utf8();
        Ok(Some(match unstyled(written).unwrap_or(written) {
            '\n' | '\r' => Atom::Join,
            '&' if self.style != Style::Italics => Atom::Join,
            '|' if self.style != Style::Italics => Atom::Bar,
            '@' if self.style == Style::Word => Atom::Break,
            '%' if self.source[..start].ends_with(|last: char| last.is_ascii_digit()) => {
                return refuse(&(start..self.at), PastedFault::Percent);
            }
            '#' if self.rest().starts_with('(') => Atom::Gap,
            '%' | '#' => {
                self.take_while(|letter| letter != '\n');
                return Ok(None);
            }
            '~' | '$' | '┤' | '├' | '▒' => return Ok(None),
            blank if is_blank(blank) => return Ok(None),
            '.' => Atom::Break,
            '[' => Atom::Open(Fence::Square),
            ']' => Atom::Close(Fence::Square),
            '〖' => return self.word_group(start, nodes),
            '{' => Atom::Open(Fence::Curly),
            '}' if self.style == Style::Word => Atom::Close(Fence::Curly),
            '\u{307}' | '˙' => Atom::Prime,
            '\u{304}' | '\u{305}' => Atom::Mark("bar"),
            '\u{302}' => Atom::Mark("hat"),
            '∂' | 'ⅆ' => Atom::Letter('d'),
            'ℯ' | 'ⅇ' => Atom::Euler,
            '∑' | '∏' => {
                return refuse(&(start..self.at), PastedFault::Unsupported(written.into(), Notation::Sums));
            }
            '∫' => return refuse(&(start..self.at), PastedFault::Unsupported(written.into(), Notation::Integrals)),
            digit if digit.is_ascii_digit() => {
                let is_digit = |next| unstyled(next).is_some_and(|plain| plain.is_ascii_digit()) || next == '.';
                let more = self.take_while(is_digit).chars().map(|next| unstyled(next).unwrap_or(next));
                Atom::Number([digit].into_iter().chain(more).collect())
            }
            letter if letter.is_alphabetic() && letter != 'ʹ' => match without_dot(&self.source[start..self.at]) {
                Some(plain) => {
                    nodes.extend(plain.chars().map(|plain| Node::new(Atom::Letter(plain), start..self.at)));
                    Atom::Prime
                }
                None => Atom::Letter(letter),
            },
            _ => self.sign(start, written)?,
        }))
    }

    /// The length of a `(2)` that stands apart at the end of a row. Read as a factor, it would double the last term.
    fn equation_number(&self, before: &[Node]) -> Option<usize> {
        let inside = self.rest().strip_prefix('(')?;
        let after =
            inside.trim_start_matches(|letter: char| letter.is_ascii_digit() || letter == '.').strip_prefix(')')?;
        let next = after.trim_start_matches([' ', '\t', ',', '.', ';']);
        let ends_row =
            next.is_empty() || ["\n", "\r", "@", r"\\", r"\end", r"\quad"].iter().any(|end| next.starts_with(end));
        let is_apart =
            [" ", "\t", "\n", "&", "~", r"\,", r"\;"].iter().any(|gap| self.source[..self.at].ends_with(gap));
        let last = before.iter().rev().take(3).find(|node| node.atom != Atom::Join)?;
        let is_awaited = last.is_operator() || last.is_relation() || matches!(last.atom, Atom::Function(_));
        (ends_row && is_apart && !is_awaited && !inside.starts_with(['0', ')']))
            .then_some(self.rest().len() - after.len())
    }

    /// One of the signs of popdyn's own language.
    fn sign(&mut self, start: usize, written: char) -> Read<Atom> {
        let (kind, length) = sign(&self.source[start..]).unwrap_or((Kind::Stray(written), written.len_utf8()));
        self.at = start + length;
        Ok(match kind {
            Kind::Operator(Operator::Power) => self.superscript(start)?,
            Kind::Operator(operator) => Atom::Operator(operator),
            Kind::Arrow { .. } => Atom::Arrow(Vec::new()),
            Kind::Open => Atom::Open(Fence::Round),
            Kind::Close => Atom::Close(Fence::Round),
            Kind::Comma => Atom::Comma,
            Kind::Prime => Atom::Prime,
            Kind::Equals => Atom::Equals,
            Kind::Break => Atom::Break,
            Kind::Root => Atom::Root(Vec::new(), self.script(start)?),
            Kind::Number(_) => Atom::Number("0".into()),
            _ => return refuse(&(start..self.at), PastedFault::Misplaced(written.into())),
        })
    }

    /// A bare comma between digits is kept, since in a list of arguments it may part two numbers.
    fn number(&mut self) -> Option<String> {
        let is_digit = |letter: char| letter.is_ascii_digit();
        let length = number_length(self.rest())?;
        // A full stop that ends the sentence is no part of it.
        let mut number = self.rest()[..length].trim_end_matches('.').to_owned();
        self.at += number.len();
        while let Some(group) = self.rest().strip_prefix(r"\,")
            && group.bytes().take_while(u8::is_ascii_digit).count() == 3
        {
            self.take(r"\,");
            number += self.take_while(is_digit);
        }
        for comma in ["{,}", ","] {
            if let Some(fraction) = self
                .rest()
                .strip_prefix(comma)
                .filter(|rest| rest.starts_with(is_digit) && number.chars().all(is_digit))
            {
                let digits = &fraction[..number_length(fraction)?].trim_end_matches('.');
                self.at += comma.len() + digits.len();
                let is_plainly_decimal = comma != "," && (number == "0" || digits.len() != 3);
                number = format!("{number}{}{digits}", if is_plainly_decimal { '.' } else { ',' });
            }
        }
        Some(number.replace('−', "-"))
    }
}
