//! What stands left of a row's `=`, or around its arrow: a derivative in any notation, a name, a start or a reaction.

use std::fmt;

use super::names::{Names, leading_name};
use super::node::{Atom, Fence, Node, Read, refuse, span_of};
use super::rows::Row;
use crate::model::fault::{Notation, PastedFault, SyntaxFault};
use crate::model::language::syntax::{Operator, Span, TIME};
use crate::model::pasted::vocabulary::Role;

pub enum Left {
    /// `factor` stands before the derivative, as in `ε dx/dt` or `1/N dN/dt`.
    Rate {
        state: String,
        factor: Vec<Node>,
    },
    /// A name, a start value or a function, in popdyn's language.
    Plain(String),
    Reaction {
        used: Side,
        made: Side,
        rate: Vec<Node>,
    },
    /// `w(X \to 2X) =`, as a report gives a reaction.
    Propensity {
        used: Side,
        made: Side,
    },
}

/// The species on one side of a reaction, with their counts.
pub struct Side(pub Vec<(String, u32)>);

impl fmt::Display for Side {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let term = |(name, count): &(String, u32)| if *count == 1 { name.clone() } else { format!("{count} {name}") };
        let terms: Vec<String> = self.0.iter().map(term).collect();
        if terms.is_empty() { out.write_str("0") } else { out.write_str(&terms.join(" + ")) }
    }
}

/// The row's heads, whose names are declared. There are several in `x(0) = y(0) = 1`.
pub fn read(row: &Row, names: &mut Names) -> Read<Vec<Left>> {
    let mut sides: Vec<&[Node]> = row.nodes.split(|node| node.atom == Atom::Equals).collect();
    if sides.len() == 1 {
        return reaction(&row.nodes, &row.span, names).map(|reaction| vec![reaction]);
    }
    sides.pop();
    let is_number = matches!(row.right(), [Node { atom: Atom::Number(_), .. }]);
    if let Some(second) = row.nodes.iter().filter(|node| node.atom == Atom::Equals).nth(1).filter(|_| !is_number) {
        return refuse(&second.span, SyntaxFault::SecondEquals);
    }
    let head = |nodes: &[Node]| {
        let span = span_of(nodes).unwrap_or(row.span.clone());
        left_side(nodes, &span, names)?.map_or_else(|| refuse(&span, SyntaxFault::UnknownHead), Ok)
    };
    sides.into_iter().map(head).collect()
}

fn left_side(nodes: &[Node], span: &Span, names: &mut Names) -> Read<Option<Left>> {
    if let Some(rate) = rate(nodes, span, names)? {
        return Ok(Some(rate));
    }
    let Some((name, rest)) = leading_name(nodes)? else { return Ok(None) };
    let inner = match rest {
        [] => return Ok(Some(Left::Plain(names.declare(&name, Role::Defined)))),
        [Node { atom: Atom::Bracket(Fence::Round | Fence::Square, inner), .. }] => inner,
        _ => return Ok(None),
    };
    if let Some(arrow) = inner.iter().position(Node::is_relation) {
        let used = side(&inner[..arrow], span, names)?;
        return Ok(Some(Left::Propensity { used, made: side(&inner[arrow + 1..], span, names)? }));
    }
    if let [Node { atom: Atom::Number(time), .. }] = &inner[..] {
        return Ok(Some(Left::Plain(format!("{}({time})", names.declare(&name, Role::State)))));
    }
    let mut arguments = Vec::new();
    for argument in inner.split(|node| node.atom == Atom::Comma) {
        match leading_name(argument)? {
            Some((argument, [])) if argument == "t0" => {
                return Ok(Some(Left::Plain(format!("{}(0)", names.declare(&name, Role::State)))));
            }
            Some((argument, [])) if names.is_time(&argument) => arguments.push(TIME.to_owned()),
            Some((argument, [])) => arguments.push(names.declare(&argument, Role::Mentioned)),
            Some((step, [Node { atom: Atom::Operator(Operator::Add), .. }, _])) => {
                return refuse(span, PastedFault::Unsupported(format!("{name}({step}+1)"), Notation::DiscreteTime));
            }
            _ => return Ok(None),
        }
    }
    Ok(Some(Left::Plain(format!("{}({})", names.declare(&name, Role::Function), arguments.join(", ")))))
}

fn rate(nodes: &[Node], span: &Span, names: &mut Names) -> Read<Option<Left>> {
    /// A factor before a derivative is short, and each place that the derivative might start at is tried.
    const LONGEST_FACTOR: usize = 12;
    for start in 0..nodes.len().min(LONGEST_FACTOR) {
        if let Some(Derivative { state, time }) = derivative(&nodes[start..], span)? {
            if let Some(time) = time {
                names.set_time(&time, span)?;
            }
            let factor = match &nodes[..start] {
                [factor @ .., Node { atom: Atom::Operator(Operator::Multiply), .. }] | factor => factor,
            };
            return Ok(Some(Left::Rate { state: names.declare(&state, Role::State), factor: factor.to_vec() }));
        }
    }
    Ok(None)
}

struct Derivative {
    state: String,
    /// What it is taken by, if the notation says so.
    time: Option<String>,
}

/// All of `nodes` as `x'`, `dx/dt` or `d/dt x`.
fn derivative(nodes: &[Node], span: &Span) -> Read<Option<Derivative>> {
    let slash = nodes.iter().position(|node| node.atom == Atom::Operator(Operator::Divide));
    let (above, below, after) = match (nodes, slash) {
        ([Node { atom: Atom::Fraction(above, below), .. }, after @ ..], _) => (&above[..], &below[..], after),
        (_, Some(slash)) => (&nodes[..slash], &nodes[slash + 1..], &[][..]),
        _ => {
            let Some((state, rest)) = leading_name(nodes)? else { return Ok(None) };
            let rest: Vec<&Node> = rest.iter().filter(|node| !is_time_argument(node)).collect();
            return match rest[..] {
                [Node { atom: Atom::Prime, .. }] => Ok(Some(Derivative { state, time: None })),
                [Node { atom: Atom::Prime, .. }, Node { atom: Atom::Prime, .. }] => {
                    refuse(span, SyntaxFault::SecondDerivative)
                }
                _ => Ok(None),
            };
        }
    };
    let (Some(above), Some(below)) = (after_d(above), after_d(below)) else { return Ok(None) };
    if matches!(above.first(), Some(Node { atom: Atom::Superscript(_), .. })) {
        return refuse(span, SyntaxFault::SecondDerivative);
    }
    let Some((time, rest)) = leading_name(&below)? else { return Ok(None) };
    let operand = [&above[..], rest, after].concat();
    Ok(match leading_name(&operand)? {
        Some((state, rest)) if rest.len() <= 1 && rest.iter().all(is_time_argument) => {
            Some(Derivative { state, time: Some(time) })
        }
        _ => None,
    })
}

fn is_time_argument(node: &Node) -> bool {
    let Atom::Bracket(Fence::Round | Fence::Square, inner) = &node.atom else { return false };
    matches!(&inner[..], [Node { atom: Atom::Letter(_) | Atom::Word(_), .. }])
}

/// What follows the d of a differential, which Word puts in brackets.
pub fn after_d(nodes: &[Node]) -> Option<Vec<Node>> {
    match nodes {
        [Node { atom: Atom::Bracket(Fence::Round, inner), .. }] => after_d(inner),
        [Node { atom: Atom::Letter('d'), .. }, rest @ ..] => Some(rest.to_vec()),
        [Node { atom: Atom::Word(word), span, .. }, rest @ ..] if word != "delta" => {
            let name = Node::new(Atom::Word(word.strip_prefix('d')?.into()), span.clone());
            Some([&[name], rest].concat())
        }
        _ => None,
    }
}

/// `X + Y \xrightarrow{r} 2Y`, or with the rate after a comma.
fn reaction(nodes: &[Node], span: &Span, names: &mut Names) -> Read<Left> {
    let arrow = nodes
        .iter()
        .enumerate()
        .find_map(|(place, node)| if let Atom::Arrow(rate) = &node.atom { Some((place, rate)) } else { None });
    let Some((arrow, above)) = arrow else { return refuse(span, SyntaxFault::NoStatement) };
    let right = &nodes[arrow + 1..];
    let (made, rate) = match right.iter().position(|node| node.atom == Atom::Comma) {
        _ if !above.is_empty() => (right, &above[..]),
        Some(comma) => (&right[..comma], &right[comma + 1..]),
        None => return refuse(span, SyntaxFault::NoReactionRate),
    };
    Ok(Left::Reaction {
        used: side(&nodes[..arrow], span, names)?,
        made: side(made, span, names)?,
        rate: rate.to_vec(),
    })
}

fn side(nodes: &[Node], span: &Span, names: &mut Names) -> Read<Side> {
    let mut species = Vec::new();
    for term in nodes.split(|node| node.atom == Atom::Operator(Operator::Add)) {
        let (count, name) = match term {
            [nothing] if nothing.is_number("0") => continue,
            [Node { atom: Atom::Number(count), .. }, name @ ..] => (count.parse().ok(), name),
            name => (Some(1), name),
        };
        match (count, leading_name(name)?) {
            (Some(count), Some((name, []))) => species.push((names.declare(&name, Role::State), count)),
            _ => return refuse(span, SyntaxFault::ReactionSide),
        }
    }
    Ok(Side(species))
}
