//! Verdicts on equilibria, their eigenvalues, and how far a list of them can be trusted.

use nalgebra::Complex;

use super::prose_number;
use crate::analysis::{Doubt, Equilibrium, Kind, Note, Search, Stability, Total};
use crate::present::{Medium, Voice, Worded, markup, say};

impl Worded for Kind {
    fn words(&self, voice: Voice) -> String {
        let russian = match self {
            Self::Node => "узел",
            Self::Focus => "фокус",
            Self::Saddle => "седло",
            Self::SaddleFocus => "седло-фокус",
            Self::Center => "центр",
            Self::Degenerate => "вырожденная точка",
        };
        voice.pick(self.name(), russian).into()
    }
}

impl Worded for Stability {
    fn words(&self, voice: Voice) -> String {
        let russian = match self {
            Self::Stable => "устойчиво",
            Self::Unstable => "неустойчиво",
            Self::Neutral => "нейтрально",
            Self::Undetermined => "не установлено",
        };
        voice.pick(self.name(), russian).into()
    }
}

/// Kind and stability in one phrase, as a textbook has it.
pub fn verdict(point: &Equilibrium, voice: Voice) -> String {
    let kind = point.kind.words(voice);
    match (point.kind, point.stability) {
        (Kind::Node | Kind::Focus, Stability::Stable) => say!(voice, "stable {kind}", "устойчивый {kind}"),
        (Kind::Node | Kind::Focus, Stability::Unstable) => say!(voice, "unstable {kind}", "неустойчивый {kind}"),
        (_, Stability::Stable) => say!(voice, "{kind} (stable)", "{kind} (равновесие устойчиво)"),
        (_, Stability::Unstable) => say!(voice, "{kind} (unstable)", "{kind} (равновесие неустойчиво)"),
        (_, Stability::Neutral) => say!(voice, "{kind} (neutrally stable)", "{kind} (нейтральная устойчивость)"),
        (_, Stability::Undetermined) => {
            say!(voice, "{kind} (stability undetermined)", "{kind} (устойчивость не установлена)")
        }
    }
}

impl Worded for Note {
    fn words(&self, voice: Voice) -> String {
        match self {
            Self::ClosedOrbits => say!(voice, "the orbits around it close", "траектории вокруг точки замкнуты"),
            Self::WeakFocus => say!(
                voice,
                "its linear part is a center, but the orbits around it spiral",
                "линейное приближение даёт центр, но траектории вокруг точки — спирали"
            ),
            Self::ImaginaryEigenvalues => say!(
                voice,
                "its linear part is a center, which does not decide its stability",
                "линейное приближение даёт центр и не решает вопроса об устойчивости"
            ),
            Self::ZeroEigenvalue => say!(
                voice,
                "an eigenvalue is 0, so its linear part does not decide its stability",
                "есть нулевое собственное значение, и линейное приближение не решает вопроса об устойчивости"
            ),
            Self::SignsBeside => say!(
                voice,
                "judged by the sign of the rate beside it, since the slope does not decide",
                "линейного приближения недостаточно; вывод сделан по знаку правой части вблизи точки"
            ),
            Self::HalfStable => say!(
                voice,
                "it attracts from one side and repels on the other",
                "точка полуустойчива: притягивает с одной стороны и отталкивает с другой"
            ),
            Self::NotSmooth => {
                say!(voice, "the rates have no finite slope here", "правые части не имеют здесь конечной производной")
            }
        }
    }
}

/// Reads well after "Search:".
impl Worded for Search {
    fn words(&self, voice: Voice) -> String {
        match self {
            Self::Exact => say!(
                voice,
                "complete for all non-negative states",
                "найдены все положения равновесия с неотрицательными координатами"
            ),
            Self::Complete { low, high } => {
                let [low, high] = [low, high].map(|bound| match voice.medium {
                    Medium::Markdown => voice.number(*bound, 1),
                    Medium::Command | Medium::Dashboard => format!("{bound:.0e}"),
                });
                say!(
                    voice,
                    "complete for states that are 0 or from {low} to {high}",
                    "найдены все положения равновесия, координаты которых равны нулю или лежат между {low} и {high}"
                )
            }
            Self::BestEffort(doubt) => {
                let doubt = doubt.words(voice);
                say!(voice, "best effort: {doubt}", "список может быть неполным: {doubt}")
            }
        }
    }
}

impl Worded for Doubt {
    fn words(&self, voice: Voice) -> String {
        match self {
            Self::Budget => {
                say!(voice, "some regions could not be ruled out", "некоторые области исключить не удалось")
            }
            Self::CurvedFamily => {
                say!(voice, "others may lie beside a family", "рядом с семейством могут быть и другие равновесия")
            }
            Self::ManySpecies => {
                say!(voice, "too many sets of species to try all", "сочетаний видов слишком много для перебора")
            }
            Self::Endless(size) => {
                let size = voice.number(*size, 3);
                say!(
                    voice,
                    "too many to list; these lie within {size} of 0",
                    "равновесий слишком много; приведены те, что отстоят от нуля не более чем на {size}"
                )
            }
        }
    }
}

/// As in `A + 2·B = 10`.
pub fn total(total: &Total, states: &[String], voice: Voice) -> String {
    let sum = weighted_sum(&total.weights, states, voice);
    match voice.medium {
        Medium::Markdown => format!("${sum} = {}$", markup::tex_number(total.value, 7)),
        Medium::Command | Medium::Dashboard => format!("{sum} = {}", voice.number(total.value, 7)),
    }
}

/// As in `A + 2·B`. In Markdown it is for math mode.
pub(super) fn weighted_sum(weights: &[f64], states: &[String], voice: Voice) -> String {
    let term = |(weight, name): (&f64, &String)| {
        let (minus, factor, name) = match voice.medium {
            Medium::Markdown => ("-", markup::tex_number(weight.abs(), 4) + r"\,", markup::tex_name(name)),
            Medium::Command | Medium::Dashboard => ("−", voice.number(weight.abs(), 4) + "·", voice.name(name)),
        };
        let sign = if *weight < 0.0 { minus } else { "+" };
        format!(" {sign} {}{name}", if weight.abs() == 1.0 { "" } else { &factor })
    };
    let sum: String = weights.iter().zip(states).filter(|(weight, _)| **weight != 0.0).map(term).collect();
    sum.trim_start_matches(" + ").into()
}

/// As in `0.481, −0.926`, `±0.668i` or `−0.1±2i`.
pub fn eigenvalues(values: &[Complex<f64>], digits: usize, voice: Voice) -> String {
    if voice.medium == Medium::Markdown {
        return markup::eigenvalues(values);
    }
    let real = |value: f64| match value {
        _ if value.is_nan() => say!(voice, "undefined", "не определено"),
        f64::INFINITY => "∞".into(),
        f64::NEG_INFINITY => "−∞".into(),
        _ => prose_number(value, digits, voice),
    };
    let text = |value: &Complex<f64>| {
        let sign = match (values.contains(&value.conj()), value.im > 0.0) {
            _ if value.im == 0.0 || value.re.is_nan() => return Some(real(value.re)),
            (true, true) => "±",
            (true, false) => return None,
            (false, true) => "+",
            (false, false) => "−",
        };
        Some(format!("{}{sign}{}i", if value.re == 0.0 { String::new() } else { real(value.re) }, real(value.im.abs())))
    };
    markup::listed(values.iter().filter_map(text))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::locale::Language;

    #[test]
    fn eigenvalues_read_as_people_write_them() {
        let text = |values: &[(f64, f64)]| {
            let values: Vec<_> = values.iter().map(|(re, im)| Complex::new(*re, *im)).collect();
            eigenvalues(&values, 3, Voice::ENGLISH)
        };
        assert_eq!(text(&[(0.4812, 0.0), (-0.926, 0.0)]), "0.481, −0.926");
        assert_eq!(text(&[(0.0, 0.668), (0.0, -0.668), (-0.1, 2.0), (-0.1, -2.0)]), "±0.668i, −0.1±2i");
    }

    #[test]
    fn a_total_is_an_equation_in_each_medium() {
        let states = ["A", "B", "C", "D"].map(String::from);
        let kept = Total { weights: vec![1.0, 2.0, 0.0, -1.0], value: 10.0 };
        assert_eq!(total(&kept, &states, Voice::ENGLISH), "A + 2·B − D = 10");
        assert_eq!(total(&kept, &states, Voice::new(Language::Ru, Medium::Markdown)), r"$A + 2\,B - D = 10$");
    }
}
