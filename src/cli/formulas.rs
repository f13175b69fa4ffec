//! `popdyn equilibria --symbolic`

use unicode_width::UnicodeWidthStr;

use super::error::CommandError;
use super::language::{said, voice};
use super::model_args::{in_flag, note_assumed};
use super::output::{note, print_json, print_parts, titled};
use crate::model::{Setup, Symbol};
use crate::present::formulas::{self, Entry, Line, Telling};
use crate::solve::NEVER;
use crate::study::Study;

/// A longer inequality does not push the others' margins to the right.
const WIDEST_ALIGNED: usize = 48;
/// A Jacobian with longer rows is printed an entry a line.
const WIDEST_ROW: usize = 120;

pub fn run(mut study: Study, fixes: &[String], as_json: bool) -> Result<(), CommandError> {
    let fixed = fixes.iter().map(|fix| fix_parameter(&mut study.setup, fix)).collect::<Result<Vec<_>, _>>()?;
    study.setup.check()?;
    let derivation = study.formulas(&fixed, &NEVER)?;
    note_assumed(&study.setup, |symbol| matches!(symbol, Symbol::Parameter(index) if fixed.contains(&index)));
    let telling = Telling { derivation: &derivation, setup: &study.setup, voice: voice() };
    if as_json {
        return Ok(print_json(&formulas::json(&derivation, &study.setup))?);
    }
    let paragraph = |sentences: Vec<String>| sentences.into_iter().map(|sentence| sentence + "\n").collect();
    let mut jacobian = titled(&formulas::jacobian(&telling));
    if jacobian.lines().any(|line| line.width() > WIDEST_ROW) {
        jacobian = titled(&formulas::jacobian_by_entry(&telling));
    }
    // Values that nobody gave say nothing about which case holds.
    let has_values = telling.has_given_values();
    let mut parts = vec![paragraph(telling.premises()), jacobian];
    parts.extend(formulas::entries(&telling).iter().map(|entry| laid_out(entry, has_values)));
    parts.push(paragraph([telling.gaps(), telling.remarks()].concat()));
    print_parts(parts)?;
    telling.caution().into_iter().for_each(note);
    Ok(())
}

/// Carries out `NAME=VALUE`, or takes `NAME` at its present value, and gives that parameter.
fn fix_parameter(setup: &mut Setup, fix: &str) -> Result<usize, CommandError> {
    let (name, value) = fix.split_once('=').map_or((fix, None), |(name, value)| (name, Some(value)));
    let symbol = setup.system().symbol(name).map_err(in_flag("--fix", fix))?;
    let Symbol::Parameter(index) = symbol else {
        let mend = said!("that is a state; name a parameter", "это переменная; укажите параметр");
        return Err(CommandError::in_flag("--fix", fix, &mend));
    };
    value.map(|value| setup.assign(symbol, value)).transpose().map_err(in_flag("--fix", fix))?;
    Ok(index)
}

fn laid_out(entry: &Entry, has_values: bool) -> String {
    let padded = |text: &str, width: usize| text.to_owned() + &" ".repeat(width.saturating_sub(text.width()));
    let lines = entry.conditions.iter().chain(&entry.eigenvalues);
    let label_width = lines.clone().map(|line| line.label.width()).max().unwrap_or(0);
    let judged = lines.clone().filter(|line| line.now.is_some()).map(|line| line.text.width());
    let text_width = judged.filter(|width| *width <= WIDEST_ALIGNED).max().unwrap_or(0);
    let indent = " ".repeat(entry.name.width() + 2);
    let line = |line: &Line| {
        let now = match line.now.as_ref().filter(|_| has_values) {
            Some(now) if now.sides.is_empty() => now.margin.text.clone(),
            Some(now) => format!("{} ({})", now.margin.text, now.sides),
            None => String::new(),
        };
        let text = format!("{indent}{}  {}   {now}", padded(&line.label, label_width), padded(&line.text, text_width));
        text.trim_end().to_owned() + "\n"
    };
    let verdict = entry.verdict.iter().filter(|_| has_values);
    let verdict = verdict.map(|verdict| Line { label: said!("now", "сейчас"), text: verdict.clone(), now: None });
    let body: String = lines.map(line).chain(verdict.map(|verdict| line(&verdict))).collect();
    format!("{}  {}\n{body}", entry.name, entry.coordinates.join(&format!("\n{indent}")))
}
