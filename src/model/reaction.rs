//! A reaction: how often it fires, what it changes, and its share of the mean field.

use super::algebra::{Arena, Binary, Id};
use super::error::ModelError;
use super::fault::SystemFault;
use super::language::syntax::{ExprKind, Head, Operator, Statement};
use super::limits;

#[derive(Clone, Debug)]
pub struct Reaction {
    /// As written, up to the comma: `2 X -> X`.
    pub label: String,
    /// The formula after the comma.
    pub rate: Id,
    /// Firings per unit of time, among whole individuals.
    pub propensity: Id,
    /// The propensity in full, in the model language: `b*X*(X - 1)/2`.
    pub propensity_text: String,
    /// The same for large numbers: `b*X^2/2`.
    pub mean_field_text: String,
    pub mass_action: bool,
    /// States on the left side, with their counts.
    pub used: Vec<(usize, u32)>,
    /// States whose count changes, and by how much.
    pub changes: Vec<(usize, i32)>,
}

impl Reaction {
    /// Builds the reaction of `statement`, and adds its share to the mean-field `rates`.
    pub(super) fn new(
        arena: &mut Arena,
        text: &str,
        statement: &Statement,
        rate: Id,
        states: &[String],
        rates: &mut [Id],
    ) -> Result<Self, ModelError> {
        let Head::Reaction { used, made, mass_action } = &statement.head else {
            unreachable!("only a reaction's statement makes a reaction");
        };
        let count_in = |side: &[(String, u32)], state: &String| {
            side.iter().find(|(name, _)| name == state).map_or(0, |(_, count)| *count)
        };
        let net = |state: &String| count_in(made, state).cast_signed() - count_in(used, state).cast_signed();
        let changes: Vec<(usize, i32)> = states.iter().map(net).enumerate().filter(|(_, net)| *net != 0).collect();
        let numbered = |(name, count): &(String, u32)| Some((states.iter().position(|state| state == name)?, *count));
        let used: Vec<(usize, u32)> = used.iter().filter_map(numbered).collect();
        let factors: &[(usize, u32)] = if *mass_action { &used } else { &[] };
        if factors.iter().map(|(_, count)| count).sum::<u32>() > limits::REACTION_ORDER {
            return Err(ModelError::at(text, statement.head_span.clone(), SystemFault::ReactionOrder));
        }

        let written = &text[statement.formula.span.clone()];
        let is_product = match statement.formula.kind {
            ExprKind::Binary(operator, ..) => {
                matches!(operator, Operator::Multiply | Operator::Divide | Operator::Power)
            }
            _ => true,
        };
        let lead = if is_product || factors.is_empty() { written.to_owned() } else { format!("({written})") };
        let mut propensity_text = lead.clone();
        let mut mean_field_text = lead;
        let orderings: f64 = factors.iter().flat_map(|(_, count)| 1..=*count).map(f64::from).product();
        let divisor = arena.constant(orderings);
        let mut propensity = arena.div(rate, divisor);
        let mut mean_field = propensity;
        for &(state, count) in factors {
            let name = &states[state];
            let number = arena.state(state);
            let order = arena.constant(count.into());
            for taken in 0..count {
                let gone = arena.constant(taken.into());
                let left = arena.sub(number, gone);
                propensity = arena.mul(propensity, left);
                propensity_text += &if taken == 0 { format!("*{name}") } else { format!("*({name} - {taken})") };
            }
            let power = arena.binary(Binary::Power, number, order);
            mean_field = arena.mul(mean_field, power);
            mean_field_text += &if count == 1 { format!("*{name}") } else { format!("*{name}^{count}") };
        }
        if orderings > 1.0 {
            propensity_text += &format!("/{orderings}");
            mean_field_text += &format!("/{orderings}");
        }
        for &(state, change) in &changes {
            let share = arena.scale(change.into(), mean_field);
            rates[state] = arena.add(rates[state], share);
        }
        let label = text[statement.head_span.clone()].to_owned();
        Ok(Self { label, rate, propensity, propensity_text, mean_field_text, mass_action: *mass_action, used, changes })
    }
}
