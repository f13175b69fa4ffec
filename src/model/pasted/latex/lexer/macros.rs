//! Commands with their arguments, text, and environments.

use super::scanner::Lexer;
use crate::model::fault::{Notation, PastedFault, SyntaxFault};
use crate::model::language::is_name;
use crate::model::language::syntax::{Operator, Span};
use crate::model::language::tokens::is_blank;
use crate::model::pasted::latex::brackets::paired;
use crate::model::pasted::latex::commands::{Command, command, function, keyword};
use crate::model::pasted::latex::node::{Atom, Fence, Node, Read, refuse};

impl Lexer<'_> {
    pub(super) fn command(&mut self, start: usize, nodes: &mut Vec<Node>) -> Read<Option<Atom>> {
        let mut name = self.take_while(|letter| letter.is_ascii_alphabetic());
        if name.is_empty() {
            name = &self.rest()[..self.rest().ceil_char_boundary(1)];
            self.at += name.len();
        }
        let span = start..self.at;
        if name == "hspace" {
            return self.raw_argument(start).map(|_| Some(Atom::Gap));
        }
        let Some(command) = command(name) else {
            return refuse(&span, PastedFault::UnknownCommand(self.source[span.clone()].into()));
        };
        match command {
            Command::Atom(Atom::Break) => {
                // As in \\[4pt], and not in \\ [S]' = …
                let spacing = self
                    .rest()
                    .strip_prefix('[')
                    .filter(|rest| rest.starts_with(|first: char| first.is_ascii_digit() || "-.".contains(first)));
                self.at += spacing.and_then(|rest| rest.find(']')).map_or(0, |end| end + 2);
                Ok(Some(Atom::Break))
            }
            Command::Atom(atom) => Ok(Some(atom)),
            Command::Ignored(arguments) => {
                (0..arguments).try_for_each(|_| self.raw_argument(start).map(drop)).map(|()| None)
            }
            Command::Size(side) => {
                self.take_while(is_blank);
                self.take(".");
                let side = side.filter(|_| self.take("|") || self.take_command("vert"));
                Ok(side.map(|side| side(Fence::Abs)))
            }
            Command::Fraction => Ok(Some(Atom::Fraction(self.paired_argument(start)?, self.paired_argument(start)?))),
            Command::Root => Ok(Some(Atom::Root(self.option()?, self.paired_argument(start)?))),
            Command::Derivative => self.derivative(&span).map(Some),
            Command::Accent(atom) => self.argument(start).map(|inner| nodes.extend(inner)).map(|()| Some(atom)),
            Command::SecondDerivative => refuse(&span, SyntaxFault::SecondDerivative),
            Command::Stacked => self.stacked(&span, nodes).map(Some),
            Command::RateArrow => {
                self.option().and_then(|_| self.paired_argument(start)).map(|rate| Some(Atom::Arrow(rate)))
            }
            Command::Transparent => self.argument(start).map(|inner| nodes.extend(inner)).map(|()| None),
            Command::Remarked => self.remarked(start).map(Some),
            Command::Upright => {
                self.take("*");
                self.argument(start).map(|inner| nodes.extend(self.as_words(inner))).map(|()| None)
            }
            Command::Text => self.text(start, nodes),
            Command::Begin => self.environment(start).map(Some),
            Command::Unsupported(notation) => {
                refuse(&span, PastedFault::Unsupported(self.source[span.clone()].into(), notation))
            }
        }
    }

    fn derivative(&mut self, span: &Span) -> Read<Atom> {
        let mut differential = || {
            let inner = self.paired_argument(span.start)?;
            Ok([vec![Node::new(Atom::Letter('d'), span.start..span.start)], inner].concat())
        };
        Ok(Atom::Fraction(differential()?, differential()?))
    }

    /// The brace shows that the term holds together.
    fn remarked(&mut self, start: usize) -> Read<Atom> {
        let term = self.paired_argument(start)?;
        self.take_while(is_blank);
        if self.take("_") || self.take("^") {
            self.take_while(|letter| letter == '\\' || letter.is_ascii_alphabetic());
            self.raw_argument(start)?;
        }
        Ok(Atom::Bracket(Fence::Round, term))
    }

    /// A dot above a letter, or a rate above an arrow.
    fn stacked(&mut self, span: &Span, nodes: &mut Vec<Node>) -> Read<Atom> {
        let above = self.paired_argument(span.start)?;
        let below = self.argument(span.start)?;
        match (&above[..], &below[..]) {
            (_, [Node { atom: Atom::Arrow(_), .. }]) => Ok(Atom::Arrow(above)),
            (_, [Node { atom: Atom::Equals, .. }]) => Ok(Atom::Equals),
            ([Node { atom: Atom::Prime | Atom::Break | Atom::Operator(Operator::Multiply), .. }], _) => {
                nodes.extend(below);
                Ok(Atom::Prime)
            }
            _ => refuse(span, PastedFault::UnknownCommand(self.source[span.clone()].into())),
        }
    }

    /// `nodes` with letters that touch made one word.
    pub(super) fn as_words(&self, nodes: Vec<Node>) -> Vec<Node> {
        let letter = |node: &Node| if let Atom::Letter(letter) = node.atom { Some(letter) } else { None };
        let touch =
            |left: &Node, right: &Node| letter(left).and(letter(right)).is_some() && left.span.end == right.span.start;
        let word = |run: &[Node]| {
            let word: String = run.iter().filter_map(letter).collect();
            let atom = function(&word).map(Atom::Function).or(keyword(&word)).unwrap_or(Atom::Word(word));
            Node::new(atom, run[0].span.start..run[run.len() - 1].span.end)
        };
        nodes.chunk_by(touch).map(|run| if run.len() > 1 { word(run) } else { run[0].clone() }).collect()
    }

    /// Words are a name, and a label such as `(prey)` or `prey:` is nothing. Anything else is read as mathematics.
    #[inline(never)]
    fn text(&mut self, start: usize, nodes: &mut Vec<Node>) -> Read<Option<Atom>> {
        let mut span = self.raw_argument(start)?;
        let text = self.source[span.clone()].replace(r"\ ", "  ").replace('~', " ");
        let words = text.trim_matches([' ', ',', '.']);
        let first = words.split([' ', '$']).next().unwrap_or_default();
        let name = words.replace(r"\_", "_").split_whitespace().collect::<Vec<_>>().join("_");
        let is_label = (words.ends_with(':') || words.starts_with('(') && words.ends_with(')'))
            && words.chars().all(|letter| letter.is_alphabetic() || " ():,-".contains(letter));
        if let Some(keyword) = keyword(first) {
            nodes.push(Node::new(keyword, start..self.at));
            span.start += text.find(first).unwrap_or(0) + first.len();
        } else if is_label {
            return Ok(Some(Atom::Gap));
        } else if let Some(function) = function(&name) {
            return Ok(Some(Atom::Function(function)));
        } else if is_name(&name) && name.chars().count() > 1 && !(self.text_is_letters && name.chars().count() <= 4) {
            return Ok(Some(Atom::Word(name)));
        }
        let mut inner = Lexer { source: &self.source[..span.end], at: span.start, ..*self };
        while inner.at < span.end {
            inner.next(nodes)?;
        }
        Ok(None)
    }

    fn environment(&mut self, start: usize) -> Read<Atom> {
        let name = &self.source[self.raw_argument(start)?];
        let close = format!(r"\end{{{name}}}");
        match name.trim_end_matches('*') {
            "pmatrix" | "bmatrix" | "vmatrix" | "Bmatrix" => {
                return refuse(&(start..self.at), PastedFault::Unsupported(name.into(), Notation::Matrices));
            }
            "array" | "alignat" | "alignedat" | "subarray" | "IEEEeqnarray" | "numcases" => {
                self.raw_argument(start)?;
            }
            _ => {}
        }
        Ok(Atom::Table(paired(self.until(start, &close)?)?))
    }
}
