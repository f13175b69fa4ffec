//! The borders that the formulas give in a map: as lines in its figure, as a sentence, and as rows.

use std::io::{self, Write};

use super::Telling;
use crate::figure::{Ink, Layer};
use crate::model::Setup;
use crate::present::csv::CsvWriter;
use crate::present::{Voice, say};
use crate::study::MapBorders;
use crate::symbolic::{Border, SYMBOL_LENGTH};

/// An equation of more symbols is left out of the sentence.
const LONGEST_QUOTED: usize = 40;

/// None if no border crosses the map.
pub fn layer(found: &MapBorders, voice: Voice) -> Option<Layer> {
    let segments = found.borders.iter().flat_map(|border| &border.segments);
    let line = Layer::line(Ink::Text, segments.flat_map(|[from, to]| [*from, *to, [f64::NAN; 2]]));
    (!found.borders.is_empty())
        .then(|| line.labelled(voice.pick("borders by formula", "границы по формулам")).setting_range(false))
}

/// A row for each segment, under the equation of its border. `axes` are the names across and up.
pub fn csv<W: Write>(csv: &mut CsvWriter<W>, found: &MapBorders, axes: [&str; 2]) -> io::Result<()> {
    let ends = ["from", "to"].into_iter().flat_map(|end| axes.map(|name| format!("{name}_{end}")));
    csv.words(["border"])?.words(ends)?.end_row()?;
    let names = &found.derivation.names;
    for Border { inequality, segments } in &found.borders {
        let equation = format!("{} = {}", inequality.left.written(names), inequality.right.written(names));
        segments.iter().try_for_each(|segment| csv.words([&equation])?.numbers(segment.concat())?.end_row())?;
    }
    Ok(())
}

/// What the lines are, and which may be missing.
pub fn sentences(found: &MapBorders, setup: &Setup, voice: Voice) -> Vec<String> {
    let telling = Telling { derivation: &found.derivation, setup, voice };
    let quoted = |border: &Border| {
        let sides = [&border.inequality.left, &border.inequality.right];
        let is_short = sides.iter().map(|side| side.length()).sum::<usize>() <= LONGEST_QUOTED * SYMBOL_LENGTH;
        let [left, right] = sides.map(|side| telling.written(side));
        if is_short {
            telling.inline_equation(&left, &right)
        } else {
            say!(voice, "a longer condition turns", "нарушается более длинное условие")
        }
    };
    let mut equations: Vec<String> = found.borders.iter().map(quoted).collect();
    equations.dedup();
    let equations = equations.join("; ");
    let mut sentences = vec![match found.borders.is_empty() {
        true => {
            say!(voice, "The formulas give no border within these ranges.", "В этих пределах формулы не дают границ.")
        }
        false => say!(
            voice,
            "By the formulas, stability changes where {equations}.",
            "По формулам устойчивость меняется там, где {equations}."
        ),
    }];
    if !found.derivation.is_complete() || found.derivation.solutions().any(|solution| solution.is_undecided()) {
        sentences.push(say!(
            voice,
            "Borders that have no formula are not drawn.",
            "Границы, для которых нет формул, не показаны."
        ));
    }
    sentences
}
