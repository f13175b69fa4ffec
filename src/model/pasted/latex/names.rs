//! Letters, subscripts and marks to names: `\beta_1` is `beta1`, `K_{max}` is `K_max`, and `\bar{x}` is `x_bar`.
//!
//! Letters that touch are factors, except where they spell a known name, a function or a Greek letter.

use super::commands::function;
use super::node::{Atom, Fence, Node, Read, refuse};
use crate::model::fault::{Notation, PastedFault};
use crate::model::language::syntax::{Operator, Span, TIME};
use crate::model::pasted::vocabulary::{Role, Vocabulary};
use crate::text::GREEK;

/// Letters of the longest name that is looked for among others.
const LONGEST_NAME: usize = 24;
/// No product has more letters that touch.
const LONGEST_RUN: usize = 100;
/// So many small letters that touch and are no states are more likely a word than a product.
const SHORTEST_WORD: usize = 4;

pub struct Names {
    vocabulary: Vocabulary,
    /// What the derivatives are taken by.
    time: Option<String>,
}

impl Names {
    pub fn new(vocabulary: Vocabulary) -> Self {
        Self { vocabulary, time: None }
    }

    pub fn role(&self, name: &str) -> Option<Role> {
        self.vocabulary.role(name)
    }

    /// The spelling that `name` has in the translation.
    pub fn declare(&mut self, name: &str, role: Role) -> String {
        let spelled = self.vocabulary.spelling(name).unwrap_or(name).to_owned();
        self.vocabulary.add(&spelled, role);
        spelled
    }

    pub fn set_time(&mut self, name: &str, span: &Span) -> Read<()> {
        match self.time.get_or_insert_with(|| name.into()) {
            known if known == name => Ok(()),
            known => refuse(span, PastedFault::MixedTimes(known.clone(), name.into())),
        }
    }

    pub fn is_time(&self, name: &str) -> bool {
        self.time.as_deref().unwrap_or(TIME) == name
    }

    /// `nodes` with names and functions in place of letters and words. Brackets are left as they are.
    pub fn resolve(&mut self, nodes: &[Node]) -> Read<Vec<Node>> {
        let mut resolved = Vec::new();
        let mut rest = nodes;
        while let Some(first) = rest.first() {
            let run = touching_letters(rest);
            let mut stems = match &first.atom {
                Atom::Letter(_) => self.split(&rest[..run], rest.get(run))?,
                Atom::Word(word) => vec![Node::new(self.word(word, rest.get(1)), first.span.clone())],
                _ => vec![first.clone()],
            };
            let is_named = matches!(first.atom, Atom::Letter(_) | Atom::Word(_));
            rest = &rest[run.max(1)..];
            if let Some(Node { atom: Atom::Name(name), span, .. }) = stems.last_mut().filter(|_| is_named) {
                let count = decorate(name, span, rest)?;
                rest = &rest[count..];
            }
            for stem in stems.iter_mut().filter(|_| is_named) {
                if let Atom::Name(name) = &mut stem.atom {
                    *name = self.spelled(name, &stem.span)?;
                }
            }
            resolved.append(&mut stems);
        }
        Ok(resolved)
    }

    fn spelled(&mut self, name: &str, span: &Span) -> Read<String> {
        match &self.time {
            Some(time) if time == name => Ok(TIME.into()),
            Some(time) if name == TIME => refuse(span, PastedFault::MixedTimes(time.clone(), name.into())),
            // Left unknown, so that they can still turn out to be numbers.
            _ if name == "e" || name == "π" || name == "pi" => Ok(name.into()),
            _ if name.is_ascii() && name.len() == 1 && self.vocabulary.spelling(name).is_none() => Ok(name.into()),
            _ => Ok(self.declare(name, Role::Mentioned)),
        }
    }

    fn word(&self, word: &str, next: Option<&Node>) -> Atom {
        let is_called =
            matches!(next, Some(Node { atom: Atom::Bracket(..), .. })) && self.role(word) < Some(Role::Defined);
        function(word).filter(|_| is_called).map_or_else(|| Atom::Name(word.into()), Atom::Function)
    }

    fn split(&self, run: &[Node], next: Option<&Node>) -> Read<Vec<Node>> {
        let letters: Vec<char> = run.iter().filter_map(letter).collect();
        let span = |from: usize, to: usize| run[from].span.start..run[to - 1].span.end;
        if letters.len() > 1 && letters.iter().all(|letter| ('Ѐ'..='џ').contains(letter)) {
            return Ok(vec![Node::new(Atom::Name(letters.iter().collect()), span(0, run.len()))]);
        }
        let mut stems = Vec::new();
        let mut unexplained = 0;
        let mut start = 0;
        while start < letters.len() && letters.len() <= LONGEST_RUN {
            let longest = (start + 2..=letters.len().min(start + LONGEST_NAME)).rev().find_map(|end| {
                let word: String = letters[start..end].iter().collect();
                Some((end, self.known_word(word, next.filter(|_| end == letters.len()))?))
            });
            let (end, atom) = longest.unwrap_or_else(|| {
                let name = letters[start].to_string();
                unexplained +=
                    usize::from(letters[start].is_ascii_lowercase() && self.role(&name) < Some(Role::Defined));
                (start + 1, Atom::Name(name))
            });
            stems.push(Node::new(atom, span(start, end)));
            start = end;
        }
        if unexplained >= SHORTEST_WORD || letters.len() > LONGEST_RUN {
            return refuse(&span(0, run.len()), PastedFault::DoubtfulWord(letters.iter().take(LONGEST_NAME).collect()));
        }
        Ok(stems)
    }

    /// `next` is what follows, if the word ends its run of letters.
    fn known_word(&self, word: String, next: Option<&Node>) -> Option<Atom> {
        let is_called = matches!(next, Some(Node { atom: Atom::Bracket(..), .. }));
        let is_plainly_function = ["sin", "cos", "exp", "sinh", "cosh", "tanh", "log"].contains(&word.as_str())
            || word == "ln" && next.is_some();
        // sh(1 - x) is a product far more often than a hyperbolic sine.
        let may_be_function = is_plainly_function || is_called && (word.len() > 2 || word == "if");
        let mut whole = word.clone();
        let decorations = next.map(std::slice::from_ref).unwrap_or_default();
        let is_known_whole = decorate(&mut whole, &mut (0..0), decorations).is_ok() && self.is_spelled(&whole);
        match function(&word).filter(|_| may_be_function) {
            Some(function) if self.role(&word) < Some(Role::Defined) => Some(Atom::Function(function)),
            _ if is_known_whole || self.is_spelled(&word) || word.len() > 2 && GREEK.contains(&word.as_str()) => {
                Some(Atom::Name(word))
            }
            _ => None,
        }
    }

    /// Whether these very letters are a known name. Beside `\mu`, the letters `mu` are still a product.
    fn is_spelled(&self, word: &str) -> bool {
        let stem = word.trim_end_matches(|last: char| last.is_ascii_digit());
        let is_short_greek = stem.len() == 2 && GREEK.contains(&stem);
        self.vocabulary
            .spelling(word)
            .is_some_and(|known| !is_short_greek || self.role(known) > Some(Role::Mentioned) && known == word)
    }
}

fn letter(node: &Node) -> Option<char> {
    if let Atom::Letter(letter) = node.atom { Some(letter) } else { None }
}

/// How many letters with nothing between them `nodes` starts with.
fn touching_letters(nodes: &[Node]) -> usize {
    let touch =
        |left: &Node, right: &Node| letter(left).and(letter(right)).is_some() && left.span.end == right.span.start;
    nodes.chunk_by(touch).next().filter(|run| letter(&run[0]).is_some()).map_or(0, <[Node]>::len)
}

/// The one name that `nodes` starts with, however many letters it has, and the nodes after it.
pub fn leading_name(nodes: &[Node]) -> Read<Option<(String, &[Node])>> {
    let run = touching_letters(nodes);
    let mut name = match nodes.first().map(|first| &first.atom) {
        Some(Atom::Letter(_)) => nodes[..run].iter().filter_map(letter).collect(),
        Some(Atom::Word(word)) => word.clone(),
        // A concentration, or the state after d/dt.
        Some(Atom::Bracket(Fence::Square | Fence::Round, inner)) => match leading_name(inner)? {
            Some((name, [] | [Node { atom: Atom::Bracket(Fence::Round, _), .. }])) => name,
            _ => return Ok(None),
        },
        _ => return Ok(None),
    };
    let (stem, rest) = nodes.split_at(run.max(1));
    let count = decorate(&mut name, &mut stem[stem.len() - 1].span.clone(), rest)?;
    Ok(Some((name, &rest[count..])))
}

/// Adds to `name` the digits, subscripts and marks that `nodes` starts with, and says how many those are.
fn decorate(name: &mut String, span: &mut Span, nodes: &[Node]) -> Read<usize> {
    for (count, node) in nodes.iter().enumerate() {
        let index = match &node.atom {
            Atom::Number(digits) if node.span.start == span.end && count == 0 && digits.parse::<u32>().is_ok() => {
                digits.clone()
            }
            Atom::Subscript(inner) => subscript(inner, &node.span)?,
            Atom::Bracket(Fence::Square, inner) if matches!(&inner[..], [Node { atom: Atom::Number(_), .. }]) => {
                subscript(inner, &node.span)?
            }
            Atom::Mark(mark) => (*mark).into(),
            _ => return Ok(count),
        };
        let is_digit = |letter: char| letter.is_ascii_digit();
        if !index.is_empty() && (!index.starts_with(is_digit) || name.ends_with(is_digit)) {
            name.push('_');
        }
        *name += &index;
        span.end = span.end.max(node.span.end);
    }
    Ok(nodes.len())
}

fn subscript(nodes: &[Node], span: &Span) -> Read<String> {
    let mut index = String::new();
    for node in nodes {
        match &node.atom {
            Atom::Letter(letter) => index.push(*letter),
            Atom::Word(word) | Atom::Function(word) => index += word,
            Atom::Number(digits) if !digits.contains(['.', '-', '+']) => index += &digits.replace(',', "_"),
            Atom::Comma => index.push('_'),
            Atom::Subscript(inner) | Atom::Bracket(_, inner) => index += &subscript(inner, span)?,
            Atom::Operator(sign @ (Operator::Add | Operator::Subtract)) => match index.as_str() {
                "" => index += if *sign == Operator::Add { "plus" } else { "minus" },
                "t" | "n" | "k" => {
                    return refuse(span, PastedFault::Unsupported(format!("{index}+1"), Notation::DiscreteTime));
                }
                _ => return refuse(span, PastedFault::UnreadableSubscript),
            },
            _ => return refuse(span, PastedFault::UnreadableSubscript),
        }
    }
    Ok(index)
}
