//! The characters of LaTeX, or of Word's linear format, to [`Node`]s.
//!
//! What is in bare braces joins the list around it, as it does on the page. A subscript goes before a power, a prime
//! or a mark of the same letter, so that `\dot{x}_1` and `x_1'` come out alike.

mod characters;
mod groups;
mod macros;
mod scanner;

use self::scanner::{Lexer, Style};
use super::brackets::paired;
use super::node::{Atom, Node, Read, refuse};
use super::regions::{has_latex, has_word_marks};
use crate::model::fault::SyntaxFault;
use crate::model::language::spelling::unstyled;
use crate::model::language::syntax::Span;
use crate::model::limits;

/// The nodes of the bytes `span` of `source`.
pub fn nodes(source: &str, span: Span) -> Read<Vec<Node>> {
    let text = &source[span.clone()];
    let style = match (has_latex(text), has_word_marks(text)) {
        (true, _) => Style::Latex,
        (false, true) => Style::Word,
        (false, false) if text.contains(|letter| unstyled(letter).is_some()) => Style::Italics,
        (false, false) => Style::Latex,
    };
    // Older pandoc sets any letters side by side as text, `dt` among them.
    let text_is_letters = text.contains(r"\text{dt}");
    let mut lexer = Lexer { source: &source[..span.end], at: span.start, depth: 0, style, text_is_letters };
    let mut nodes = Vec::new();
    while lexer.at < span.end {
        lexer.next(&mut nodes)?;
    }
    paired(nodes)
}

impl Lexer<'_> {
    /// Reads one thing, and adds its nodes to `nodes`.
    fn next(&mut self, nodes: &mut Vec<Node>) -> Read<()> {
        let start = self.at;
        self.depth += 1;
        if self.depth > limits::NESTING {
            return refuse(&(start..start), SyntaxFault::NestedTooDeep);
        }
        let atom = if self.take("\\") {
            self.command(start, nodes)?
        } else if self.take("_") {
            Some(Atom::Subscript(self.subscript(start, nodes)?))
        } else if self.take("^") {
            Some(self.superscript(start)?)
        } else if self.style != Style::Word && self.take("{") {
            self.group(start, nodes)?
        } else if self.take("█(") || self.take("■(") {
            Some(self.word_table(start)?)
        } else {
            self.character(nodes)?
        };
        self.depth -= 1;
        let Some(atom) = atom else { return Ok(()) };
        let is_decoration = |node: &&Node| matches!(node.atom, Atom::Superscript(_) | Atom::Prime | Atom::Mark(_));
        let passed = if let Atom::Subscript(_) = atom {
            nodes.iter().rev().take(3).take_while(is_decoration).count()
        } else {
            0
        };
        nodes.insert(nodes.len() - passed, Node::new(atom, start..self.at));
        Ok(())
    }
}
