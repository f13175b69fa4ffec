//! Each equilibrium as lines of plain text, one inequality a line, with how each stands at the present values.

use super::{Telling, characteristic};
use crate::present::{BLANK, Sentence, Table, Tone, Worded, say};
use crate::symbolic::{Comparison, Condition, Eigenvalues, Slots, Solution, Stable, Term, Truth};

/// Coordinates that are no longer than this, together, share a line.
const LONGEST_JOINED: usize = 48;

pub struct Entry {
    /// `E1`, `E2`…
    pub name: String,
    /// Of the present values.
    pub verdict: Option<String>,
    pub is_absent: bool,
    /// The tone of the verdict.
    pub tone: Tone,
    pub coordinates: Vec<String>,
    pub conditions: Vec<Line>,
    pub eigenvalues: Vec<Line>,
}

pub struct Line {
    /// Empty where the line goes on from the one above.
    pub label: String,
    pub text: String,
    pub now: Option<Standing>,
}

/// An inequality at the present values.
pub struct Standing {
    /// Whether it holds, and by how much.
    pub margin: Sentence,
    /// The same in brief: `+14%` or `−14%`.
    pub signed: String,
    /// Its two sides as numbers.
    pub sides: String,
}

pub fn jacobian(telling: &Telling) -> Table {
    let voice = telling.voice;
    let mut table = Table::titled(say!(voice, "Jacobian", "Матрица Якоби"));
    for (state, row) in telling.system().states.iter().zip(&telling.derivation.jacobian) {
        let entries = row.iter().map(|entry| telling.inline(&telling.written(entry)));
        table.add(std::iter::once(format!("{}'", voice.name(state))).chain(entries));
    }
    table
}

/// For a model whose rows are too long.
pub fn jacobian_by_entry(telling: &Telling) -> Table {
    let whole = jacobian(telling);
    let mut table = Table::titled(whole.title);
    for row in whole.rows {
        for (state, entry) in telling.system().states.iter().zip(&row.cells[1..]) {
            table.add([format!("d{}/d{}", row.cells[0], telling.voice.name(state)), entry.clone()]);
        }
    }
    table
}

pub fn entries(telling: &Telling) -> Vec<Entry> {
    telling.shown().enumerate().map(|(index, solution)| telling.entry(index + 1, solution)).collect()
}

impl Telling<'_> {
    fn text(&self, term: &Term) -> String {
        self.inline(&self.written(term))
    }

    fn entry(&self, number: usize, solution: &Solution) -> Entry {
        let voice = self.voice;
        let now = self.now(solution);
        let coordinate = |(state, value): (usize, &Term)| {
            let name = voice.name(&self.system().states[state]);
            if solution.free.contains(&state) {
                say!(voice, "any {name}", "любое {name}")
            } else {
                format!("{name} = {}", self.text(value))
            }
        };
        let mut coordinates: Vec<String> = solution.short_state.iter().enumerate().map(coordinate).collect();
        if coordinates.join(", ").chars().count() <= LONGEST_JOINED {
            coordinates = vec![coordinates.join(", ")];
        }
        let mut conditions = Vec::new();
        if !solution.exists_if.is_empty() {
            conditions = self.conditions(say!(voice, "exists if", "существует при"), &solution.exists_if, now.as_ref());
        }
        if solution.free.len() < solution.state.len() {
            conditions.extend(self.stability(solution, now.as_ref()));
        }
        Entry {
            name: format!("E{number}"),
            verdict: self.verdict(solution),
            is_absent: now.as_ref().is_some_and(|values| solution.exists(values) == Truth::Fails),
            tone: now.map_or(Tone::Muted, |values| match (solution.exists(&values), solution.is_stable(&values)) {
                (Truth::Fails, _) => Tone::Muted,
                (Truth::Border, _) | (_, Some(Truth::Border)) => Tone::Warning,
                (_, Some(Truth::Holds)) => Tone::Good,
                _ => Tone::Plain,
            }),
            coordinates,
            conditions,
            eigenvalues: labelled(say!(voice, "eigenvalues", "собств. знач."), self.eigenvalues(solution)),
        }
    }

    fn stability(&self, solution: &Solution, now: Option<&Slots<f64>>) -> Vec<Line> {
        let voice = self.voice;
        let is_family = !solution.free.is_empty();
        let plainly = match &solution.stable {
            Stable::If(conditions) if !conditions.is_empty() => {
                let label = if is_family {
                    say!(voice, "attracts if", "притягивает при")
                } else {
                    say!(voice, "stable if", "устойчиво при")
                };
                // Where it does not exist, these inequalities mean nothing.
                let now = now.filter(|values| solution.exists(values) != Truth::Fails);
                let named = self.derivation.names.coefficients.iter().zip(&solution.coefficients);
                let named = named.map(|(name, value)| format!("{} = {}", voice.name(name), self.text(value))).collect();
                let mut lines = self.conditions(label, conditions, now);
                lines.extend(labelled(say!(voice, "where", "где"), named));
                return lines;
            }
            Stable::If(_) if solution.exists_if.is_empty() => say!(voice, "always", "всегда"),
            Stable::If(_) => say!(voice, "wherever it exists", "всегда, когда существует"),
            Stable::Never => say!(voice, "never", "никогда"),
            Stable::Conservative => {
                say!(voice, "never asymptotically: the flow keeps areas", "не асимптотически: поток сохраняет площади")
            }
            Stable::Unknown(doubt) => {
                let doubt = doubt.words(voice);
                say!(voice, "not known: {doubt}", "неизвестно: {doubt}")
            }
        };
        labelled(
            if is_family {
                say!(voice, "attracts", "притягивает")
            } else {
                say!(voice, "stable", "устойчиво")
            },
            vec![plainly],
        )
    }

    fn conditions(&self, label: String, conditions: &[Condition], now: Option<&Slots<f64>>) -> Vec<Line> {
        let voice = self.voice;
        let mut lines = Vec::new();
        for (index, condition) in conditions.iter().enumerate() {
            let mut label = if index == 0 { label.clone() } else { say!(voice, "and", "и") };
            for (case, comparisons) in condition.cases.iter().enumerate() {
                for (part, comparison) in comparisons.iter().enumerate() {
                    let opening = match (case, part) {
                        _ if condition.cases.len() == 1 => "",
                        (0, 0) => voice.pick("either ", "либо "),
                        (_, 0) => voice.pick("or     ", "либо "),
                        _ => voice.pick("   and ", "   и "),
                    };
                    let text = opening.to_owned() + &self.inline(&comparison.written(&self.derivation.names));
                    let mut standing = now.map(|values| self.standing(comparison, values));
                    // A case that fails is no fault while another holds.
                    if let Some((standing, values)) = standing.as_mut().zip(now)
                        && condition.truth(values) == Truth::Holds
                        && comparison.truth(values) == Truth::Fails
                    {
                        standing.margin.tone = Tone::Muted;
                    }
                    lines.push(Line { label: std::mem::take(&mut label), text, now: standing });
                }
            }
        }
        lines
    }

    fn standing(&self, comparison: &Comparison, values: &Slots<f64>) -> Standing {
        const DIGITS: usize = 4;
        let voice = self.voice;
        let [left, right] = [&comparison.left, &comparison.right].map(|side| side.value(values));
        let truth = comparison.truth(values);
        // Against zero, or across it, a share says nothing.
        let by = if left * right > 0.0 {
            format!("{}%", voice.number(100.0 * comparison.margin(values).abs(), 2))
        } else {
            voice.number((left - right).abs(), 3)
        };
        let margin = match truth {
            _ if (left - right).is_nan() => Tone::Muted.say(say!(voice, "has no value", "не определено")),
            Truth::Holds => Tone::Good.say(say!(voice, "holds by {by}", "да, запас {by}")),
            Truth::Border => Tone::Warning.say(say!(voice, "on the border", "на границе")),
            Truth::Fails => Tone::Error.say(say!(voice, "fails by {by}", "нет, на {by}")),
        };
        let sign = if truth == Truth::Border {
            '='
        } else if left > right {
            '>'
        } else {
            '<'
        };
        let sides = format!("{} {sign} {}", voice.number(left, DIGITS), voice.number(right, DIGITS));
        let signed = match truth {
            _ if (left - right).is_nan() => BLANK.into(),
            Truth::Holds => format!("+{by}"),
            Truth::Border => "0".into(),
            Truth::Fails => format!("−{by}"),
        };
        Standing { margin, signed, sides: if (left - right).is_nan() { String::new() } else { sides } }
    }

    fn eigenvalues(&self, solution: &Solution) -> Vec<String> {
        let voice = self.voice;
        let factor = |factor: &Eigenvalues| match factor {
            Eigenvalues::One(value) => self.text(value),
            Eigenvalues::Pair { mean, spread, is_complex } => {
                let spread = self.text(&if matches!(spread, Term::Sum(_)) {
                    Term::Product(vec![spread.clone()])
                } else {
                    spread.clone()
                });
                let unit = if *is_complex { "i*" } else { "" };
                if mean.is_zero() {
                    format!("±{unit}{spread}")
                } else {
                    format!("{} ± {unit}{spread}", self.text(mean))
                }
            }
            Eigenvalues::Roots(coefficients) => {
                let unknown = self.eigenvalue_name();
                let power = |exponent| if exponent == 1 { unknown.to_owned() } else { format!("{unknown}^{exponent}") };
                let polynomial = characteristic(coefficients, |term| self.text(term), power, "*");
                say!(voice, "the roots of {polynomial}", "корни {polynomial}")
            }
        };
        let mut factors: Vec<String> = solution.eigenvalues.iter().map(factor).collect();
        if !solution.coefficients.is_empty() {
            // The conditions have already spelled out its coefficients.
            factors.clear();
        }
        let joined = factors.join(", ");
        if (1..=LONGEST_JOINED).contains(&joined.chars().count()) { vec![joined] } else { factors }
    }

    /// Models often have a λ of their own.
    pub(super) fn eigenvalue_name(&self) -> &'static str {
        let is_taken = |names: &[&str]| names.iter().any(|name| self.system().find(name).is_some());
        if is_taken(&["λ", "lambda"]) { "ζ" } else { "λ" }
    }
}

fn labelled(mut label: String, texts: Vec<String>) -> Vec<Line> {
    texts.into_iter().map(|text| Line { label: std::mem::take(&mut label), text, now: None }).collect()
}
