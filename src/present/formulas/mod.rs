//! Equilibria as formulas: [`lines`] of text, the [`working`] in LaTeX, [`json`], and the sentences that they share.

mod json;
mod lines;
pub mod map;
#[cfg(test)]
mod tests;
mod working;

pub use json::json;
pub use lines::{Entry, Line, Standing, entries, jacobian, jacobian_by_entry};
pub use working::{Block, working};

use super::{Medium, Voice, Worded, say};
use crate::model::foreign::latex_formula;
use crate::model::{Setup, Symbol, System};
use crate::symbolic::{Cause, Derivation, Gap, LastEquation, SYMBOL_LENGTH, Slots, Solution, Term, Truth, Undecided};

/// A derivation, to be told to one reader at the present values.
#[derive(Clone, Copy)]
pub struct Telling<'a> {
    pub derivation: &'a Derivation,
    pub setup: &'a Setup,
    pub voice: Voice,
}

impl Telling<'_> {
    fn system(&self) -> &System {
        self.setup.system()
    }

    fn written(&self, term: &Term) -> String {
        term.written(&self.derivation.names)
    }

    /// A formula of popdyn's language, within a sentence.
    fn inline(&self, formula: &str) -> String {
        match self.voice.medium {
            Medium::Markdown => format!("${}$", latex_formula(self.system(), formula)),
            _ => self.voice.text(formula),
        }
    }

    fn inline_equation(&self, left: &str, right: &str) -> String {
        match self.voice.medium {
            Medium::Markdown => {
                format!("${} = {}$", latex_formula(self.system(), left), latex_formula(self.system(), right))
            }
            _ => self.voice.text(&format!("{left} = {right}")),
        }
    }

    fn state_names(&self, states: &[usize]) -> String {
        self.voice.names(&states.iter().map(|state| &self.system().states[*state]).collect::<Vec<_>>())
    }

    /// The points, and the families unless the points at fixed totals tell the same.
    fn shown(&self) -> impl Iterator<Item = &Solution> {
        let derivation = self.derivation;
        derivation.solutions().filter(|solution| solution.free.is_empty() || derivation.totals.is_empty())
    }

    /// The parameters that the formulas take as positive, though they are not now.
    fn unmet(&self) -> Vec<usize> {
        self.derivation.positive.iter().copied().filter(|index| self.setup.parameters()[*index] <= 0.0).collect()
    }

    /// The values at which `solution` is judged now. None for a family, or if the formulas do not hold for them.
    fn now(&self, solution: &Solution) -> Option<Slots<f64>> {
        let given = self.derivation.values(self.setup.parameters(), self.setup.start());
        (solution.free.is_empty() && self.unmet().is_empty()).then(|| solution.at(&given))
    }

    /// What `solution` is at the present values, as a predicate.
    fn verdict(&self, solution: &Solution) -> Option<String> {
        let voice = self.voice;
        let values = self.now(solution)?;
        Some(match (solution.exists(&values), solution.is_stable(&values)) {
            (Truth::Fails, _) => say!(voice, "absent", "не существует"),
            (Truth::Border, _) | (_, Some(Truth::Border)) => say!(voice, "on a border", "на границе"),
            (_, Some(Truth::Holds)) => say!(voice, "stable", "устойчиво"),
            (_, Some(Truth::Fails)) if solution.is_conservative() => say!(voice, "not attracting", "не притягивает"),
            (_, Some(Truth::Fails)) => say!(voice, "unstable", "неустойчиво"),
            (_, None) => say!(voice, "exists", "существует"),
        })
    }

    /// Whether the formulas use no value that is 1 only because nobody gave it.
    pub fn has_given_values(&self) -> bool {
        let parameters = self.system().rate_parameters().into_iter().map(Symbol::Parameter);
        let mut used = parameters.chain(self.derivation.totals.iter().flatten().copied().map(Symbol::State));
        !used.any(|symbol| self.setup.is_assumed(symbol))
    }

    /// What the formulas take for granted.
    pub fn premises(&self) -> Vec<String> {
        let voice = self.voice;
        let derivation = self.derivation;
        let names = &self.system().parameters;
        let mut sentences = Vec::new();
        let signed: Vec<&String> = derivation.assumptions.any_sign().iter().map(|index| &names[*index]).collect();
        let any = voice.names(&signed);
        sentences.extend(match (derivation.positive.is_empty(), signed.is_empty()) {
            (true, true) => None,
            (false, true) => Some(say!(voice, "Parameters count as positive.", "Параметры считаются положительными.")),
            (true, false) => Some(say!(voice, "Any sign is allowed for {any}.", "Для {any} допускается любой знак.")),
            (false, false) => Some(say!(
                voice,
                "Parameters count as positive, except for {any}.",
                "Параметры, кроме {any}, считаются положительными."
            )),
        });
        let fixed = voice.list(
            derivation
                .assumptions
                .fixed()
                .map(|(index, value)| voice.equals(&names[index], value, f64::DIGITS as usize)),
        );
        sentences.extend(
            (!fixed.is_empty()).then(|| say!(voice, "The formulas are for {fixed}.", "Формулы получены при {fixed}.")),
        );
        let total = |(states, name): (&Vec<usize>, &String)| {
            let terms: Vec<&str> = states.iter().map(|state| self.system().states[*state].as_str()).collect();
            self.inline_equation(name, &terms.join(" + "))
        };
        let totals = voice.list(derivation.totals.iter().zip(&derivation.names.totals).map(total));
        sentences.extend((!totals.is_empty()).then(|| {
            say!(
                voice,
                "No run changes {totals}, so stability is against disturbances that do not either.",
                "Вдоль решений сохраняется {totals}, и устойчивость понимается при этом ограничении."
            )
        }));
        sentences
    }

    /// That the present values break what the formulas take for granted.
    pub fn caution(&self) -> Option<String> {
        let voice = self.voice;
        let names: Vec<&String> = self.unmet().into_iter().map(|index| &self.system().parameters[index]).collect();
        let flags = voice.text(&names.iter().map(|name| format!("--fix {name}=0")).collect::<Vec<_>>().join(" "));
        let listed = voice.names(&names);
        let fault = say!(
            voice,
            "the formulas take {listed} as positive, unlike the present values",
            "в формулах {listed} больше нуля, а при текущих значениях это не так"
        );
        let mend = say!(voice, "for those, add {flags}", "для них добавьте {flags}");
        (!names.is_empty()).then(|| voice.mend(fault, &mend, ""))
    }

    /// What has no formula, and why.
    pub fn gaps(&self) -> Vec<String> {
        /// More are summed up in one sentence.
        const MOST_TOLD: usize = 6;
        let voice = self.voice;
        let gaps = &self.derivation.gaps;
        let mut sentences: Vec<String> = gaps.iter().take(MOST_TOLD).map(|gap| self.gap(gap)).collect();
        if gaps.len() > MOST_TOLD {
            sentences.push(say!(
                voice,
                "Further equilibria may have no formula here either.",
                "Для других положений равновесия формул здесь тоже может не быть."
            ));
        }
        sentences
    }

    /// What else limits the list, besides its gaps.
    pub fn remarks(&self) -> Vec<String> {
        let voice = self.voice;
        let undefined = |states: &Vec<usize>| {
            let zeros = voice.list(states.iter().map(|state| voice.equals(&self.system().states[*state], 0.0, 1)));
            say!(voice, "The rates are not defined where {zeros}.", "При {zeros} правые части не определены.")
        };
        let mut sentences: Vec<String> = self.derivation.undefined.iter().map(undefined).collect();
        if self.derivation.is_complete() && self.shown().next().is_none() {
            sentences.push(say!(
                voice,
                "There is no non-negative equilibrium.",
                "Неотрицательных положений равновесия нет."
            ));
        }
        sentences
    }

    fn gap(&self, gap: &Gap) -> String {
        let voice = self.voice;
        let which = match gap.present.as_deref() {
            None => say!(voice, "other equilibria", "других положений равновесия"),
            Some([]) => say!(voice, "the origin", "начала координат"),
            Some(present) if present.len() == self.system().states.len() => {
                let names = self.state_names(present);
                say!(voice, "equilibria with {names} above 0", "положений равновесия с {names} больше нуля")
            }
            Some(present) => {
                let names = self.state_names(present);
                say!(
                    voice,
                    "equilibria with only {names} above 0",
                    "положений равновесия, где больше нуля только {names}"
                )
            }
        };
        match &gap.cause {
            Cause::NoClosedForm(last) => {
                let why = last.as_ref().map(|last| self.last_equation(last)).unwrap_or_default();
                say!(voice, "No closed form was found for {which}{why}.", "Не найдено явных формул для {which}{why}.")
            }
            Cause::TooLarge => say!(
                voice,
                "No closed form was found for {which}: the algebra grew too large.",
                "Не найдено явных формул для {which}: выкладки слишком велики."
            ),
            Cause::Unconfirmed => say!(
                voice,
                "No formula is given for {which}: the algebra and the numerical search disagree.",
                "Не приведены формулы для {which}: выкладки расходятся с численным поиском."
            ),
            Cause::NoValue => say!(
                voice,
                "A rate has no value with these numbers, so there are no formulas.",
                "При этих числах правая часть не определена, поэтому формул нет."
            ),
        }
    }

    fn last_equation(&self, last: &LastEquation) -> String {
        /// In symbols. On the dashboard a longer equation would crowd out the conditions.
        const LONGEST_ON_SCREEN: usize = 16;
        let voice = self.voice;
        let state = voice.name(&self.system().states[last.state]);
        let fits = |formula: &&Term| {
            voice.medium != Medium::Dashboard || formula.length() <= LONGEST_ON_SCREEN * SYMBOL_LENGTH
        };
        match (last.formula.as_ref().filter(fits), last.degree) {
            (Some(formula), _) => {
                let equation = self.inline_equation(&self.written(formula), "0");
                say!(voice, ": {state} solves {equation}", ": {state} находится из уравнения {equation}")
            }
            (None, Some(degree)) => say!(
                voice,
                ": {state} solves an equation of degree {degree}",
                ": {state} находится из уравнения степени {degree}"
            ),
            (None, None) => String::new(),
        }
    }
}

impl Worded for Undecided {
    fn words(&self, voice: Voice) -> String {
        match self {
            Self::NotHyperbolic => say!(voice, "the eigenvalues do not decide", "собственные значения не дают ответа"),
            Self::NotSmooth => say!(voice, "the rates have no finite slope here", "производные здесь не определены"),
            Self::ManyStates => {
                say!(voice, "too many states act on one another", "слишком много взаимосвязанных переменных")
            }
            Self::TooLarge => say!(voice, "the algebra grew too large", "выкладки слишком велики"),
            Self::Unconfirmed => {
                say!(voice, "the algebra and the numerical search disagree", "выкладки расходятся с численным поиском")
            }
        }
    }
}

/// `λ^2 + a1*λ + a2`, from the parts that `coefficient` and `power` spell. Zero terms are left out.
fn characteristic(
    coefficients: &[Term],
    coefficient: impl Fn(&Term) -> String,
    power: impl Fn(usize) -> String,
    times: &str,
) -> String {
    let mut text = power(coefficients.len());
    for (term, exponent) in coefficients.iter().zip((0..coefficients.len()).rev()).filter(|(term, _)| !term.is_zero()) {
        let size = if term.is_negative() { term.clone().negated() } else { term.clone() };
        // A product of one factor is bracketed if it is a sum.
        let size = if exponent == 0 && !term.is_negative() { size } else { Term::Product(vec![size]) };
        text += if term.is_negative() { " - " } else { " + " };
        text += &coefficient(&size);
        if exponent > 0 {
            text += times;
            text += &power(exponent);
        }
    }
    text
}
