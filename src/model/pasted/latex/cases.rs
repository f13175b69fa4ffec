//! A formula that is given by cases, each with its condition. The cases must leave no gap.

use super::formula::{Level, Text, Writer};
use super::node::{Atom, Node, Read, refuse, span_of};
use crate::model::fault::{PastedFault, SyntaxFault};
use crate::model::language::syntax::Span;
use crate::model::limits;

impl Writer<'_> {
    /// A formula by cases, as `if` inside `if`.
    pub(super) fn cases(&mut self, nodes: &[Node], span: &Span) -> Read<Text> {
        let mut cases: Vec<(String, Option<String>)> = Vec::new();
        for row in nodes.split(|node| node.atom == Atom::Break) {
            let is_divider =
                |node: &Node| node.is_layout() || matches!(node.atom, Atom::Comma | Atom::If | Atom::Otherwise);
            let cells: Vec<&[Node]> = row.split(is_divider).filter(|cell| !cell.is_empty()).collect();
            let is_otherwise = row.iter().any(|node| node.atom == Atom::Otherwise);
            match cells[..] {
                [] => {}
                [value] if is_otherwise => cases.push((self.formula(value, span)?.text, None)),
                [value, condition]
                    if condition.iter().any(|node| node.is_comparison() || node.atom == Atom::Equals) =>
                {
                    cases.push((self.formula(value, span)?.text, Some(self.formula(condition, span)?.text)));
                }
                _ => return refuse(&span_of(row).unwrap_or_default(), PastedFault::UnreadableCase),
            }
        }
        let Some((mut text, last)) = cases.pop() else { return refuse(span, SyntaxFault::EndsEarly) };
        let before = cases.last().and_then(|(_, condition)| condition.as_deref());
        if last.is_some_and(|last| !before.is_some_and(|before| are_opposite(before, &last)))
            || cases.len() > limits::NESTING
        {
            return refuse(span, PastedFault::NoOtherwise);
        }
        for (value, condition) in cases.into_iter().rev() {
            let Some(condition) = condition else { return refuse(span, PastedFault::NoOtherwise) };
            text = format!("if({condition}, {value}, {text})");
        }
        Ok(Text::new(text, Level::Atom))
    }
}

/// Whether `last` takes up where `before` ends, as `t >= 5` does after `t < 5` or `2 <= t < 5`.
fn are_opposite(before: &str, last: &str) -> bool {
    let is_upward = |sign: &str| sign.starts_with(" >");
    [" <= ", " >= ", " < ", " > "].into_iter().any(|sign| {
        let Some((left, right)) = last.split_once(sign) else { return false };
        let opposites = if is_upward(sign) { [" < ", " <= "] } else { [" > ", " >= "] };
        opposites.iter().any(|opposite| {
            let meant = format!("{left}{opposite}{right}");
            before == meant
                || before.strip_suffix(&meant).is_some_and(|start| start.ends_with("< ") || start.ends_with("<= "))
        })
    })
}
