//! Nodes to rows, one for each statement.
//!
//! The page is cut wherever its layout could end a statement. A piece with `=` or an arrow starts one. Any other goes on
//! with the statement before, if a sign joins them or only the source's line ended. Labels and numbers are dropped.

use super::node::{Atom, Fence, Node, Read, refuse, span_of};
use crate::model::fault::SyntaxFault;
use crate::model::language::syntax::{Operator, Span};

pub struct Row {
    pub nodes: Vec<Node>,
    pub span: Span,
}

impl Row {
    /// What follows the last `=`.
    pub fn right(&self) -> &[Node] {
        self.nodes.rsplit(|node| node.atom == Atom::Equals).next().unwrap_or_default()
    }
}

#[derive(Default)]
struct Piece {
    nodes: Vec<Node>,
    /// The comma before it, if there is one.
    comma: Option<Node>,
    /// Whether more than the end of a source line or a column stands before it.
    is_apart: bool,
}

impl Piece {
    fn has_relation(&self) -> bool {
        self.nodes.iter().any(Node::is_relation)
    }

    fn starts_with_relation(&self) -> bool {
        self.nodes.first().is_some_and(Node::is_relation)
    }

    /// `(1)`, `(2.3)`, or words set apart.
    fn is_label(&self) -> bool {
        match &self.nodes[..] {
            [Node { atom: Atom::Bracket(Fence::Round, inner), .. }] => {
                matches!(&inner[..], [Node { atom: Atom::Number(_) | Atom::Word(_), .. }, ..] if inner.len() <= 2)
            }
            [Node { atom: Atom::Word(_), .. }] => self.comma.is_none(),
            _ => false,
        }
    }

    fn is_name(&self) -> bool {
        matches!(
            &self.nodes[..],
            [Node { atom: Atom::Letter(_) | Atom::Word(_), .. }] | [_, Node { atom: Atom::Subscript(_), .. }]
        )
    }

    /// `r > 0` and `t ≥ 0` say nothing that changes a run.
    fn is_sign_condition(&self) -> bool {
        let [left @ .., sign, zero] = &self.nodes[..] else { return false };
        let is_above = matches!(sign.atom, Atom::Operator(Operator::Greater | Operator::GreaterOrEqual));
        is_above
            && zero.is_number("0")
            && !left.iter().any(|node| node.is_operator() || node.is_relation() || node.atom == Atom::If)
    }
}

/// Whether a formula cannot end with `nodes`.
fn is_unfinished(nodes: &[Node]) -> bool {
    nodes.last().is_some_and(|last| last.is_operator() || last.is_relation())
}

pub fn cut(nodes: Vec<Node>) -> Read<Vec<Row>> {
    let mut pieces = vec![Piece::default()];
    add_pieces(nodes, &mut pieces);
    pieces.retain(|piece| !piece.nodes.is_empty());
    let mut rows: Vec<Vec<Node>> = Vec::new();
    // The names in `r, K > 0`.
    let mut is_condition = vec![false; pieces.len() + 1];
    for (place, piece) in pieces.iter().enumerate().rev() {
        let is_listed = is_condition[place + 1] && pieces[place + 1].comma.is_some() && piece.is_name();
        is_condition[place] = piece.is_sign_condition() || is_listed;
    }
    let mut awaits_relation = false;
    let mut pieces = pieces.into_iter().zip(is_condition).peekable();
    while let Some((mut piece, is_condition)) = pieces.next() {
        let is_left_side = !piece.has_relation() && pieces.peek().is_some_and(|(next, _)| next.starts_with_relation());
        let starts_row = is_left_side || piece.has_relation() && !piece.starts_with_relation();
        let follows_left_side = std::mem::replace(&mut awaits_relation, is_left_side);
        let last = rows.last_mut().filter(|_| !starts_row);
        let is_needed =
            last.as_ref().is_some_and(|last| is_unfinished(last) || lacks_rate(last) && piece.comma.is_some());
        match last {
            _ if starts_row => rows.push(piece.nodes),
            _ if !is_needed && (is_condition || piece.is_apart && piece.is_label()) => {}
            None if piece.is_label() => {}
            Some(last)
                if follows_left_side
                    || is_needed
                    || !piece.is_apart
                    || piece.nodes[0].is_operator()
                    || piece.starts_with_relation() =>
            {
                // In Russian print, a sign at the end of a line is repeated on the next.
                if piece.is_apart
                    && is_unfinished(last)
                    && last.last().map(|sign| &sign.atom) == Some(&piece.nodes[0].atom)
                {
                    last.pop();
                }
                last.extend(piece.comma.take().filter(|_| !is_unfinished(last)));
                last.append(&mut piece.nodes);
            }
            _ => return refuse(&span_of(&piece.nodes).unwrap_or_default(), SyntaxFault::NoStatement),
        }
    }
    Ok(rows.into_iter().map(|nodes| Row { span: span_of(&nodes).unwrap_or_default(), nodes }).collect())
}

fn lacks_rate(nodes: &[Node]) -> bool {
    /// No side of a reaction that is typeset has more nodes.
    const LONGEST_SIDE: usize = 50;
    let last = nodes.iter().rev().take(LONGEST_SIDE).find(|node| node.is_relation() || node.atom == Atom::Comma);
    matches!(last, Some(Node { atom: Atom::Arrow(rate), .. }) if rate.is_empty())
}

/// The last of `pieces` is the one being filled.
fn add_pieces(nodes: Vec<Node>, pieces: &mut Vec<Piece>) {
    for node in nodes {
        let is_in_formula = match &pieces[..] {
            [.., last] if !last.nodes.is_empty() => !last.is_label(),
            [.., before, _] => is_unfinished(&before.nodes),
            _ => false,
        };
        match node.atom {
            Atom::Table(inner) if !is_in_formula => {
                next_piece(pieces).is_apart = true;
                add_pieces(inner, pieces);
                next_piece(pieces).is_apart = true;
            }
            Atom::Join => drop(next_piece(pieces)),
            Atom::Gap | Atom::Break | Atom::Operator(Operator::And) => next_piece(pieces).is_apart = true,
            Atom::Comma => {
                let piece = next_piece(pieces);
                piece.is_apart = true;
                piece.comma = Some(node);
            }
            _ => pieces.last_mut().into_iter().for_each(|last| last.nodes.push(node.clone())),
        }
    }
}

/// An empty piece at the end.
fn next_piece(pieces: &mut Vec<Piece>) -> &mut Piece {
    if pieces.last().is_none_or(|last| !last.nodes.is_empty()) {
        pieces.push(Piece::default());
    }
    let last = pieces.len() - 1;
    &mut pieces[last]
}
