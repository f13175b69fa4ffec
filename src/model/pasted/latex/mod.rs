//! LaTeX, and the equations that Word copies as text, to statements in popdyn's language.
//!
//! [`regions`] finds the mathematics in a text, and the [`lexer`] makes [`node`]s of it. These are cut into [`rows`],
//! whose [`heads`] say which [`names`] there are. Only then is each [`formula`] written, since letters side by side
//! are a product unless they spell a known name. What is read is what the page shows: braces alone group nothing.

mod brackets;
mod calls;
mod cases;
mod commands;
mod formula;
mod heads;
mod lexer;
mod names;
mod node;
mod regions;
mod rows;

pub use regions::is_typeset;

use self::formula::{Level, Writer};
use self::heads::{Left, Side};
use self::names::Names;
use self::node::{Atom, Node, Read, Refusal, refuse};
use self::regions::Region;
use self::rows::Row;
use super::rewritten::{Change, Rewritten};
use super::vocabulary::{Role, Vocabulary};
use crate::model::error::ModelError;
use crate::model::fault::SyntaxFault;
use crate::model::language::syntax::{Operator, Span};
use crate::model::language::tokens::{Kind, tokenize_with_strays};
use crate::model::limits;

/// An equation beside reactions, as a report prints their mean field.
pub struct RestatedRate {
    pub state: String,
    pub formula: String,
    pub span: Span,
}

/// A line of the translation.
enum Line {
    Copied(Span),
    Written(Change),
}

pub fn statements(source: &str, vocabulary: Vocabulary) -> Result<(Rewritten, Vec<RestatedRate>), ModelError> {
    translate(source, vocabulary).map_err(|refusal| refusal.in_text(source))
}

pub fn lone_formula(source: &str, vocabulary: Vocabulary) -> Result<Rewritten, ModelError> {
    let read = || {
        let mut nodes = Vec::new();
        for region in regions::find(source)? {
            nodes.extend(lexer::nodes(source, region.span())?);
        }
        let formula = Writer::new(source, &mut Names::new(vocabulary)).formula(&nodes, &(0..source.len()))?;
        // A term that is pasted after a formula must not become its factor.
        let is_added = nodes.first().is_some_and(|first| first.atom == Atom::Operator(Operator::Add));
        Ok(if is_added { format!("+{}", formula.text) } else { formula.text })
    };
    let formula = read().map_err(|refusal: Refusal| refusal.in_text(source))?;
    Ok(Rewritten::with_changes(source, vec![Change::new(0..source.len(), formula)]))
}

fn translate(source: &str, mut vocabulary: Vocabulary) -> Read<(Rewritten, Vec<RestatedRate>)> {
    let regions = regions::find(source)?;
    let has_prose = regions.iter().any(|region| matches!(region, Region::Prose(_)));
    let mut lines = Vec::new();
    let mut nodes = Vec::new();
    for region in regions {
        match region {
            Region::Plain(span) => {
                learn_names(&source[span.clone()], &mut vocabulary);
                lines.push(Line::Copied(span));
            }
            Region::Prose(span) if span.is_empty() => {}
            Region::Prose(span) => lines.push(Line::Written(Change::new(span.clone(), format!("# {}", &source[span])))),
            Region::Math { span, is_inline } => {
                let found = lexer::nodes(source, span.clone())?;
                // As in "where $r$ is the rate".
                let is_mention = has_prose
                    && is_inline
                    && !found.iter().any(|node| node.is_relation() || matches!(node.atom, Atom::Table(_)));
                if !is_mention {
                    nodes.extend(found);
                    nodes.push(Node::new(Atom::Break, span.end..span.end));
                }
            }
        }
    }

    let rows = rows::cut(nodes)?;
    let mut names = Names::new(vocabulary);
    let lefts = rows.iter().map(|row| heads::read(row, &mut names)).collect::<Read<Vec<_>>>()?;
    let has_propensities = lefts.iter().any(|left| matches!(left.first(), Some(Left::Propensity { .. })));
    let mut restated = Vec::new();
    let mut writer = Writer::new(source, &mut names);
    for (row, lefts) in rows.iter().zip(lefts) {
        for left in lefts {
            match left {
                Left::Rate { state, .. } if has_propensities => {
                    let formula = writer.formula(row.right(), &row.span)?.text;
                    restated.push(RestatedRate { state, formula, span: row.span.clone() });
                }
                left => lines.push(Line::Written(Change::new(row.span.clone(), statement(left, row, &mut writer)?))),
            }
        }
    }
    Ok((joined(source, lines), restated))
}

fn learn_names(plain: &str, vocabulary: &mut Vocabulary) {
    // A fault here is found again when the translation is parsed.
    let tokens = tokenize_with_strays(plain).unwrap_or_default();
    vocabulary.declare_all(&tokens);
    for token in tokens {
        if let Kind::Name(name) = token.kind {
            vocabulary.add(name, Role::Mentioned);
        }
    }
}

fn joined(source: &str, mut lines: Vec<Line>) -> Rewritten {
    lines.sort_by_key(|(Line::Copied(span) | Line::Written(Change { span, .. }))| span.start);
    let mut text = Rewritten::default();
    for line in lines {
        if !text.text.is_empty() {
            text.text.push('\n');
        }
        match line {
            Line::Copied(span) => text.copy(source, span),
            Line::Written(change) => text.push(change),
        }
    }
    text
}

fn statement(left: Left, row: &Row, writer: &mut Writer) -> Read<String> {
    Ok(match left {
        Left::Rate { state, factor } => {
            let right = writer.formula(row.right(), &row.span)?;
            match &factor[..] {
                [] => format!("{state}' = {}", right.text),
                [Node { atom: Atom::Fraction(above, below), .. }] if matches!(&above[..], [one] if one.is_number("1")) =>
                {
                    let below = writer.formula(below, &row.span)?;
                    format!("{state}' = {}*{}", below.at_least(Level::Product), right.at_least(Level::Product))
                }
                _ => {
                    let divisor = writer.formula(&factor, &row.span)?;
                    if divisor.level < Level::Signed {
                        return refuse(&row.span, SyntaxFault::UnknownHead);
                    }
                    format!("{state}' = {}/{}", right.at_least(Level::Signed), divisor.at_least(Level::Power))
                }
            }
        }
        Left::Plain(head) => format!("{head} = {}", writer.value(row.right(), &row.span)?.text),
        Left::Reaction { used, made, rate } => format!("{used} -> {made}, {}", writer.formula(&rate, &row.span)?.text),
        Left::Propensity { used, made } => {
            let propensity = writer.formula(row.right(), &row.span)?;
            match propensity
                .text
                .strip_suffix(&mass_action_factors(&used))
                .filter(|_| propensity.level >= Level::Product)
            {
                Some(rate) => format!("{used} -> {made}, {rate}"),
                None => format!("{used} => {made}, {}", propensity.text),
            }
        }
    })
}

/// What follows the rate constant in a propensity by mass action: `*X*(X - 1)/2` for `2 X`.
fn mass_action_factors(used: &Side) -> String {
    let mut text = String::new();
    let mut orderings = 1.0;
    for (name, count) in &used.0 {
        for taken in 0..(*count).min(limits::REACTION_ORDER) {
            text += &if taken == 0 { format!("*{name}") } else { format!("*({name} - {taken})") };
            orderings *= f64::from(taken + 1);
        }
    }
    if orderings > 1.0 { format!("{text}/{orderings}") } else { text }
}
