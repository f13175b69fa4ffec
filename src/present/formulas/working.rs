//! The derivation as a lab report sets it out: the equations of rest, then each equilibrium with its conditions, the
//! Jacobian there and its eigenvalues.

use super::{Telling, characteristic};
use crate::model::foreign::{latex_formula, latex_name};
use crate::present::{Worded, say};
use crate::symbolic::{Comparison, Condition, Eigenvalues, Solution, Stable, Term};

/// Sentences are Markdown, and all else is LaTeX.
#[derive(Clone, Debug, PartialEq)]
pub enum Block {
    Heading(String),
    Paragraph(String),
    /// Lines that are aligned at their `&`.
    Lines(Vec<String>),
    /// The Jacobian under this name, row after row.
    Jacobian(String, Vec<Vec<String>>),
}

/// The voice must be that of Markdown.
pub fn working(telling: &Telling) -> Vec<Block> {
    let voice = telling.voice;
    let derivation = telling.derivation;
    let mut blocks = Vec::new();
    if !derivation.equations.is_empty() {
        blocks.push(Block::Paragraph(say!(
            voice,
            "At rest every rate is zero:",
            "В положении равновесия все правые части равны нулю:"
        )));
        blocks.push(Block::Lines(
            derivation.equations.iter().map(|rate| format!("{} &= 0", telling.tex(rate))).collect(),
        ));
    }
    let mut opening = telling.premises();
    if telling.shown().next().is_some() {
        opening.push(say!(
            voice,
            "Taking each factor as zero in turn gives the solutions below, leaving out those that always have a negative coordinate. In the formulas for each, a variable stands for its value there.",
            "Приравнивая к нулю каждый из множителей, получаем следующие решения; те, у которых всегда есть отрицательная координата, опущены. В формулах для каждого решения переменные обозначают его координаты."
        ));
    }
    opening.extend(telling.gaps().into_iter().chain(telling.remarks()));
    blocks.push(Block::Paragraph(opening.join(" ")));
    for (index, solution) in telling.shown().enumerate() {
        blocks.extend(telling.worked(&format!("E_{{{}}}", index + 1), solution));
    }
    blocks
}

impl Telling<'_> {
    fn tex(&self, term: &Term) -> String {
        latex_formula(self.system(), &self.written(&term.with_fractions_apart()))
    }

    fn tex_bracketed(&self, term: &Term) -> String {
        let inner = if let Term::Product(factors) = term
            && let [only] = &factors[..]
        {
            only
        } else {
            term
        };
        if matches!(inner, Term::Sum(_)) { format!(r"\left({}\right)", self.tex(inner)) } else { self.tex(term) }
    }

    fn worked(&self, name: &str, solution: &Solution) -> Vec<Block> {
        let voice = self.voice;
        let states = &self.system().states;
        let is_family = !solution.free.is_empty();
        let mut blocks = vec![Block::Heading(if is_family {
            let free = self.state_names(&solution.free);
            say!(voice, "The family ${name}$, with any {free}", "Семейство ${name}$ с произвольными {free}")
        } else {
            say!(voice, "The equilibrium ${name}$", "Положение равновесия ${name}$")
        })];
        let bound = (0..states.len()).filter(|state| !solution.free.contains(state));
        let coordinates: Vec<String> = bound
            .map(|state| format!("{} &= {}", latex_name(&states[state]), self.tex(&solution.short_state[state])))
            .collect();
        blocks.extend((!coordinates.is_empty()).then_some(Block::Lines(coordinates)));
        if solution.exists_if.is_empty() {
            blocks.push(Block::Paragraph(say!(voice, "It always exists.", "Оно существует всегда.")));
        } else {
            blocks.push(Block::Paragraph(say!(voice, "It exists if", "Оно существует, если")));
            blocks.push(self.tex_conditions(&solution.exists_if));
        }
        if let Some(rows) = &solution.jacobian {
            blocks.push(Block::Paragraph(say!(voice, "The Jacobian there is", "Матрица Якоби в нём равна")));
            blocks.push(Block::Jacobian(
                format!("J({name})"),
                rows.iter().map(|row| row.iter().map(|entry| self.tex(entry)).collect()).collect(),
            ));
        }
        if !solution.eigenvalues.is_empty() {
            blocks.push(Block::Paragraph(say!(
                voice,
                "Its eigenvalues follow from",
                "Её собственные значения определяются равенствами"
            )));
            blocks.push(Block::Lines(self.tex_eigenvalues(solution)));
        }
        if solution.free.len() < states.len() {
            blocks.extend(self.tex_stability(name, solution));
        }
        let is_conditional = !solution.exists_if.is_empty() || !solution.stable_if().is_empty();
        if let Some(verdict) = self.verdict(solution).filter(|_| is_conditional) {
            blocks.push(Block::Paragraph(say!(
                voice,
                "At the present values it is {verdict}.",
                "При текущих значениях оно {verdict}."
            )));
        }
        blocks
    }

    fn tex_conditions(&self, conditions: &[Condition]) -> Block {
        let comparison = |comparison: &Comparison| {
            format!(
                "{} {} {}",
                self.tex(&comparison.left),
                if comparison.is_greater { '>' } else { '<' },
                self.tex(&comparison.right)
            )
        };
        let mut lines = Vec::new();
        for (index, condition) in conditions.iter().enumerate() {
            for (case, comparisons) in condition.cases.iter().enumerate() {
                for (part, own) in comparisons.iter().enumerate() {
                    let word = match (index, case, part) {
                        (0, 0, 0) if condition.cases.len() == 1 => "",
                        (_, 0, 0) if condition.cases.len() == 1 => self.voice.pick("and", "и"),
                        (0, 0, 0) => self.voice.pick("either", "либо"),
                        (_, 0, 0) => self.voice.pick("and either", "и либо"),
                        (_, _, 0) => self.voice.pick("or", "либо"),
                        _ => self.voice.pick("and", "и"),
                    };
                    let opening = if word.is_empty() { String::new() } else { format!(r"\text{{{word}}} \quad ") };
                    lines.push(format!("{opening}& {}", comparison(own)));
                }
            }
        }
        Block::Lines(lines)
    }

    fn tex_eigenvalues(&self, solution: &Solution) -> Vec<String> {
        let unknown = latex_name(self.eigenvalue_name());
        let mut lines = Vec::new();
        let mut count = 0;
        for factor in &solution.eigenvalues {
            lines.push(match factor {
                Eigenvalues::One(value) => format!("& {unknown}_{{{}}} = {}", count + 1, self.tex(value)),
                Eigenvalues::Pair { mean, spread, is_complex } => {
                    let mean = if mean.is_zero() { String::new() } else { self.tex(mean) + " " };
                    let unit = if *is_complex { r"i\, " } else { "" };
                    format!(
                        r"& {unknown}_{{{},{}}} = {mean}\pm {unit}{}",
                        count + 1,
                        count + 2,
                        self.tex_bracketed(spread)
                    )
                }
                Eigenvalues::Roots(coefficients) => {
                    let power =
                        |exponent| if exponent == 1 { unknown.clone() } else { format!("{unknown}^{{{exponent}}}") };
                    let named: Vec<Term> = (count..count + coefficients.len()).map(Term::coefficient).collect();
                    let shown = if solution.coefficients.is_empty() { coefficients } else { &named };
                    format!("& {} = 0", characteristic(shown, |term| self.tex_bracketed(term), power, r"\, "))
                }
            });
            count += factor.count();
        }
        let named = self.derivation.names.coefficients.iter().zip(&solution.coefficients);
        lines.extend(named.map(|(name, value)| format!("& {} = {}", latex_name(name), self.tex(value))));
        lines
    }

    fn tex_stability(&self, name: &str, solution: &Solution) -> Vec<Block> {
        let voice = self.voice;
        let is_stable = match solution.free.is_empty() {
            true => say!(voice, "${name}$ is asymptotically stable", "${name}$ асимптотически устойчиво"),
            false => say!(voice, "${name}$ attracts the runs beside it", "${name}$ притягивает близкие решения"),
        };
        let by_criterion = solution.eigenvalues.iter().any(|factor| matches!(factor, Eigenvalues::Roots(_)));
        let so = if by_criterion {
            voice.pick("By the Routh–Hurwitz criterion,", "По критерию Рауса — Гурвица")
        } else {
            voice.pick("So", "Значит,")
        };
        let where_it_exists = if solution.exists_if.is_empty() {
            ""
        } else {
            voice.pick(" where it exists", " там, где существует")
        };
        let sentence = match &solution.stable {
            Stable::If(conditions) if conditions.is_empty() && solution.exists_if.is_empty() => {
                say!(
                    voice,
                    "{so} {is_stable} for all values of the parameters.",
                    "{so} {is_stable} при любых значениях параметров."
                )
            }
            Stable::If(conditions) if conditions.is_empty() => format!("{so} {is_stable}{where_it_exists}."),
            Stable::If(conditions) => {
                let opening =
                    say!(voice, "{so} {is_stable}{where_it_exists} if", "{so} {is_stable}{where_it_exists}, если");
                return vec![Block::Paragraph(opening), self.tex_conditions(conditions)];
            }
            Stable::Never => say!(
                voice,
                "${name}$ is always unstable{where_it_exists}.",
                "${name}$ всегда неустойчиво{where_it_exists}."
            ),
            Stable::Conservative => say!(
                voice,
                "${name}$ is never asymptotically stable, since the flow around it keeps areas.",
                "${name}$ не бывает асимптотически устойчивым, так как поток вокруг него сохраняет площади."
            ),
            Stable::Unknown(doubt) => {
                let doubt = doubt.words(voice);
                say!(
                    voice,
                    "No condition of stability is known for ${name}$: {doubt}.",
                    "Условие устойчивости ${name}$ не получено: {doubt}."
                )
            }
        };
        vec![Block::Paragraph(sentence)]
    }
}
