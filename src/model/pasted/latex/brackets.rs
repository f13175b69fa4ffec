//! A flat list of nodes to one in which each pair of brackets holds what stands between them.

use super::node::{Atom, Fence, Node, Read, refuse};
use crate::model::fault::SyntaxFault;
use crate::model::language::syntax::Span;
use crate::model::limits;

struct Opened {
    fence: Fence,
    span: Span,
    /// How many nodes stand before it.
    place: usize,
}

/// A curly bracket without a partner is the one that holds a system together, and is dropped.
pub fn paired(flat: Vec<Node>) -> Read<Vec<Node>> {
    let mut nodes: Vec<Node> = Vec::new();
    let mut open: Vec<Opened> = Vec::new();
    for node in flat {
        let follows_value =
            nodes.len() > open.last().map_or(0, |last| last.place) && !nodes.last().is_some_and(Node::is_operator);
        let in_abs = open.last().is_some_and(|last| last.fence == Fence::Abs);
        match node.atom {
            Atom::Bar if in_abs && follows_value => close(&mut nodes, &mut open, Fence::Abs, &node.span)?,
            Atom::Close(fence) => close(&mut nodes, &mut open, fence, &node.span)?,
            Atom::Bar => open.push(Opened { fence: Fence::Abs, span: node.span, place: nodes.len() }),
            Atom::Open(fence) => open.push(Opened { fence, span: node.span, place: nodes.len() }),
            _ => nodes.push(node),
        }
    }
    if let Some(unclosed) = open.iter().find(|opened| opened.fence != Fence::Curly) {
        return refuse(&unclosed.span, SyntaxFault::Unclosed);
    }
    // Inside a formula, it is a bracket that was left open.
    let holds_system = |opened: &&Opened| {
        let mut rest = nodes[opened.place..].iter();
        rest.find(|node| !node.is_layout()).is_none_or(|first| matches!(first.atom, Atom::Table(_)))
            || nodes[..opened.place].last().is_none_or(Node::is_layout)
    };
    match open.iter().take(limits::NESTING).find(|opened| !holds_system(opened)) {
        Some(unclosed) => refuse(&unclosed.span, SyntaxFault::Unclosed),
        None => Ok(nodes),
    }
}

fn close(nodes: &mut Vec<Node>, open: &mut Vec<Opened>, fence: Fence, span: &Span) -> Read<()> {
    let Some(opened) = open.pop_if(|opened| opened.fence == fence) else {
        let ends_system = fence == Fence::Curly
            && matches!(nodes.iter().rfind(|node| !node.is_layout()), Some(Node { atom: Atom::Table(_), .. }));
        return if ends_system { Ok(()) } else { refuse(span, SyntaxFault::ClosesNothing) };
    };
    let mut inner = nodes.split_off(opened.place);
    // A long bracket goes on over the end of a row.
    inner.retain(|node| !node.is_layout());
    let bracket = match &inner[..] {
        [Node { atom: Atom::Table(_), .. }] if fence == Fence::Curly => inner.remove(0),
        _ => Node::new(Atom::Bracket(fence, inner), opened.span.start..span.end),
    };
    if bracket.height > limits::NESTING {
        return refuse(span, SyntaxFault::NestedTooDeep);
    }
    nodes.push(bracket);
    Ok(())
}
