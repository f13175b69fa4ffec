//! Names in which Unicode hides a product or a second spelling: `2πt`, `r₁N₁`, `ℯ`, `ẋ₁`, and µ beside μ.
//!
//! A name that a statement defines or the file lists is never parted.

use std::collections::HashMap;

use super::rewritten::Change;
use super::vocabulary::Vocabulary;
use crate::model::error::ModelError;
use crate::model::fault::SyntaxFault;
use crate::model::language::spelling::{plain_digit, same_letters};
use crate::model::language::syntax::Operator::{Divide, Multiply, Power};
use crate::model::language::tokens::{Kind, Token, tokenize_with_strays, without_dot};

const EULER: [char; 2] = ['ℯ', 'ⅇ'];
const COMBINING_DOT: char = '\u{307}';

pub fn respell(text: &str, known: &Vocabulary) -> Result<Vec<Change>, ModelError> {
    if text.is_ascii() && known.names().all(str::is_ascii) {
        return Ok(Vec::new());
    }
    let tokens = tokenize_with_strays(text)?;
    let mut vocabulary = known.clone();
    vocabulary.declare_all(&tokens);
    let pi_is_number = vocabulary.role("π").is_none() && shows_pi_as_number(&tokens);
    let mut spellings: HashMap<String, String> = HashMap::new();
    for name in vocabulary.names() {
        spellings.entry(same_letters(name)).or_insert_with(|| name.into());
    }
    let mut changes = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        let written = &text[token.span.clone()];
        let before = |steps: usize| index.checked_sub(steps).map(|earlier| tokens[earlier].kind);
        let name = match token.kind {
            Kind::Name(name) => name,
            // Word leaves a space between a letter and its dot.
            Kind::Stray(COMBINING_DOT) if matches!(before(1), Some(Kind::Name(_))) => {
                changes.push(Change::new(tokens[index - 1].span.end..token.span.end, "'"));
                continue;
            }
            _ => continue,
        };
        let mut one_spelling = |name: &str| spellings.entry(same_letters(name)).or_insert_with(|| name.into()).clone();
        if let Some(state) = dotted_state(written) {
            changes.push(Change::new(token.span.clone(), one_spelling(&state) + "'"));
            continue;
        }
        let is_whole = vocabulary.role(name).is_some();
        let pieces = if is_whole { vec![name] } else { factors(name, pi_is_number) };
        let mut spelled: Vec<String> = Vec::new();
        for piece in &pieces {
            spelled.push(match *piece {
                "π" if pi_is_number => "pi".into(),
                _ if piece.starts_with(EULER) && !is_whole => "exp(1)".into(),
                _ => one_spelling(piece),
            });
        }
        let mut product = spelled.join("*");
        if product == name {
            continue;
        }
        match before(1) {
            Some(Kind::Operator(Divide)) if pieces.len() > 1 => {
                return Err(ModelError::at(text, token.span.clone(), SyntaxFault::DoubtfulDivisor));
            }
            Some(Kind::Operator(Power)) if pieces.len() > 1 => {
                return Err(ModelError::at(text, token.span.clone(), SyntaxFault::DoubtfulExponent));
            }
            // After 1/2 or x^2, the parser must still see that no sign was written.
            Some(Kind::Number(_)) if !matches!(before(2), Some(Kind::Operator(Divide | Power))) && pieces.len() > 1 => {
                product.insert(0, '*');
            }
            _ => {}
        }
        let mut span = token.span.clone();
        match &tokens[index + 1..] {
            [Token { kind: Kind::Operator(Power), span: sign }, rest @ ..] if product.ends_with("exp(1)") => match rest
            {
                [Token { kind: Kind::Open, .. }, ..] => {
                    product.truncate(product.len() - "(1)".len());
                    span.end = sign.end;
                }
                [Token { kind: Kind::Number(_), .. }, next @ Token { kind: Kind::Name(_), .. }, ..] => {
                    return Err(ModelError::at(text, next.span.clone(), SyntaxFault::DoubtfulExponent));
                }
                _ => {}
            },
            [Token { kind: Kind::Prime, span: same }, ..] if *same == span => product.push('\''),
            _ => {}
        }
        changes.push(Change::new(span, product));
    }
    Ok(changes)
}

/// Whether π follows a number or stands in an angle. Elsewhere it may be a rate.
fn shows_pi_as_number(tokens: &[Token]) -> bool {
    let mut depth = 0_usize;
    let mut angle_depth = None;
    for (index, token) in tokens.iter().enumerate() {
        let before = &tokens[index.saturating_sub(2)..index];
        match token.kind {
            Kind::Open => {
                let is_angle = matches!(before, [.., Token { kind: Kind::Name(name), .. }] if ["sin", "cos", "tan"].iter().any(|function| name.ends_with(function)));
                angle_depth = angle_depth.or(is_angle.then_some(depth));
                depth += 1;
            }
            Kind::Close => {
                depth = depth.saturating_sub(1);
                angle_depth = angle_depth.filter(|opened| *opened < depth);
            }
            Kind::Name(name) if factors(name, true).contains(&"π") => {
                let kinds: Vec<Kind> = before.iter().map(|token| token.kind).collect();
                let after_number =
                    matches!(kinds[..], [.., Kind::Number(_)] | [Kind::Number(_), Kind::Operator(Multiply)]);
                if angle_depth.is_some() || after_number {
                    return true;
                }
            }
            _ => {}
        }
    }
    false
}

/// `name` cut after each lowered index, and around the numbers ℯ and π.
fn factors(name: &str, pi_is_number: bool) -> Vec<&str> {
    let letters: Vec<(usize, char)> = name.char_indices().collect();
    let is_number = |place: usize| {
        let stands_alone = letters.get(place + 1).is_none_or(|(_, next)| next.is_alphabetic());
        stands_alone && (EULER.contains(&letters[place].1) || pi_is_number && letters[place].1 == 'π')
    };
    let mut pieces = Vec::new();
    let mut start = 0;
    for place in 1..letters.len() {
        let (at, letter) = letters[place];
        let previous = letters[place - 1].1;
        let follows_index = ('₀'..='₉').contains(&previous) && letter.is_alphabetic();
        if follows_index || is_number(place - 1) || is_number(place) && previous != '_' {
            pieces.push(&name[start..at]);
            start = at;
        }
    }
    pieces.push(&name[start..]);
    pieces
}

/// `x₁` for `ẋ₁`, whose dot is not at the end.
fn dotted_state(name: &str) -> Option<String> {
    let stem = name.trim_end_matches(|letter| plain_digit(letter).is_some() || letter == '_');
    let index = Some(&name[stem.len()..]).filter(|index| !index.is_empty())?;
    Some(format!("{}{index}", without_dot(stem)?))
}
