//! Verdicts on equilibria, and the fate of a run.

use super::markup::listed;
use super::{Voice, Worded, say};
use crate::analysis::{
    Across, AnalysisError, Behavior, BehaviorKind, BifurcationKind, Doubt, Equilibrium, Fate, Kind, Note, Search,
    Stability, SweepNote,
};

/// Kind and stability in one phrase, as a textbook has it.
pub fn verdict(point: &Equilibrium, voice: Voice) -> String {
    let kind = match point.kind {
        Kind::Node => voice.pick("node", "узел"),
        Kind::Focus => voice.pick("focus", "фокус"),
        Kind::Saddle => voice.pick("saddle", "седло"),
        Kind::SaddleFocus => voice.pick("saddle-focus", "седло-фокус"),
        Kind::Center => voice.pick("center", "центр"),
        Kind::Degenerate => voice.pick("degenerate", "вырожденная точка"),
    };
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
        let russian = match self {
            Self::ClosedOrbits => "траектории вокруг точки замкнуты",
            Self::WeakFocus => "линейное приближение даёт центр, но траектории вокруг точки — спирали",
            Self::ImaginaryEigenvalues => "линейное приближение даёт центр и не решает вопроса об устойчивости",
            Self::ZeroEigenvalue => {
                "есть нулевое собственное значение, и линейное приближение не решает вопроса об устойчивости"
            }
            Self::SignsBeside => "линейного приближения недостаточно; вывод сделан по знаку правой части вблизи точки",
            Self::HalfStable => "точка полуустойчива: притягивает с одной стороны и отталкивает с другой",
            Self::NotSmooth => "правые части не имеют здесь конечной производной",
        };
        voice.pick(self.to_string(), russian.into())
    }
}

impl Worded for Across {
    fn words(&self, voice: Voice) -> String {
        let (english, russian) = match self {
            Self::Attracts => ("it attracts nearby runs", "оно притягивает близкие траектории"),
            Self::Repels => ("it is unstable to disturbances across it", "оно неустойчиво к поперечным возмущениям"),
            Self::Mixed => {
                ("a part of it attracts, and the rest is unstable", "часть его притягивает, а часть неустойчива")
            }
            Self::Neutral => ("it is neutral: nothing moves", "оно нейтрально: движения нет"),
            Self::Undetermined => ("its stability is undetermined", "его устойчивость не установлена"),
        };
        voice.pick(english, russian).into()
    }
}

impl Worded for Search {
    fn words(&self, voice: Voice) -> String {
        let doubt = match self {
            Self::Exact => {
                return say!(
                    voice,
                    "the list is complete for non-negative states",
                    "найдены все положения равновесия с неотрицательными координатами"
                );
            }
            Self::Complete { low, high } => {
                let (low, high) = (voice.number(*low, 1), voice.number(*high, 1));
                return say!(
                    voice,
                    "the list is complete for states that are 0 or lie between {low} and {high}",
                    "найдены все положения равновесия, координаты которых равны нулю или лежат между {low} и {high}"
                );
            }
            Self::BestEffort(Doubt::Budget) => {
                say!(voice, "some regions could not be ruled out", "некоторые области исключить не удалось")
            }
            Self::BestEffort(Doubt::CurvedFamily) => {
                say!(voice, "others may lie beside a family", "рядом с семейством могут быть и другие равновесия")
            }
            Self::BestEffort(Doubt::ManySpecies) => {
                say!(voice, "there are too many sets of species to try", "сочетаний видов слишком много для перебора")
            }
            Self::BestEffort(Doubt::Endless(size)) => {
                let size = voice.number(*size, 3);
                say!(
                    voice,
                    "there are too many, and these lie within {size} of 0",
                    "равновесий слишком много; приведены те, что отстоят от нуля не более чем на {size}"
                )
            }
        };
        say!(voice, "the list may be incomplete: {doubt}", "список может быть неполным: {doubt}")
    }
}

impl Worded for AnalysisError {
    fn words(&self, voice: Voice) -> String {
        match self {
            Self::DependsOnTime => say!(
                voice,
                "the equations depend on time, so the model has no equilibria to analyse",
                "правые части явно зависят от времени, поэтому положения равновесия не исследуются"
            ),
            Self::TooManyStates { count, limit } => say!(
                voice,
                "the model has {count} states, and equilibria are found for {limit} at most",
                "положения равновесия ищутся, если переменных не больше {limit}, а в модели их {count}"
            ),
            Self::EmptyRange(_) | Self::VariedTwice(_) | Self::MapSize(_) => {
                say!(voice, "the ranges to vary are not usable", "диапазоны изменения заданы неверно")
            }
            Self::Cancelled => say!(voice, "the analysis was cancelled", "расчёт прерван"),
        }
    }
}

impl Worded for BifurcationKind {
    fn words(&self, voice: Voice) -> String {
        match self {
            Self::Fold => say!(voice, "fold (saddle-node)", "седлоузловая (складка)"),
            Self::Transcritical => say!(voice, "transcritical", "транскритическая"),
            Self::Pitchfork => say!(voice, "pitchfork", "вилка"),
            Self::Hopf => say!(voice, "Hopf", "Андронова — Хопфа"),
        }
    }
}

impl Worded for BehaviorKind {
    fn words(&self, voice: Voice) -> String {
        let russian = match self {
            Self::Steady => "равновесие",
            Self::Oscillating => "колебания",
            Self::Unbounded => "неограниченный рост",
            Self::Undecided => "не определён",
        };
        voice.pick(self.name(), russian).into()
    }
}

impl Worded for SweepNote {
    fn words(&self, voice: Voice) -> String {
        let russian = match self {
            Self::ConservedTotals(_) => "сохраняющиеся суммы закреплены на своих начальных значениях".into(),
            Self::FamilyAt(value) => {
                format!("при значении {} есть целое семейство равновесий", voice.number(*value, 7))
            }
            Self::Families => "есть целые семейства равновесий; они не прослеживаются".into(),
            Self::Lost(value) => {
                format!("одну из ветвей не удалось продолжить за значение {}", voice.number(*value, 7))
            }
            Self::ManyBranches => "ветвей слишком много, и прослежены не все".into(),
            Self::NeutralCycles => "циклы нейтральны: их размах зависит от начальных условий".into(),
        };
        voice.pick(self.to_string(), russian)
    }
}

/// Where the run goes in the long term.
pub fn fate(fate: &Fate, states: &[String], voice: Voice) -> String {
    let living = |words: &dyn Fn(usize) -> String| {
        listed((0..states.len()).filter(|state| !fate.extinct.contains(state)).map(words))
    };
    let horizon = voice.equals("t", fate.horizon, 4);
    let course = match &fate.behavior {
        Behavior::Steady { .. } if fate.extinct.len() == states.len() => {
            return say!(
                voice,
                "the solution tends to zero: nothing survives",
                "решение стремится к нулю: наступает вымирание"
            );
        }
        Behavior::Steady { state } => {
            let at = living(&|at| voice.equals(&states[at], state[at], 5));
            say!(voice, "the solution settles at {at}", "решение выходит на равновесие {at}")
        }
        Behavior::Oscillating { period, ranges } => {
            let ranges = living(&|at| match (voice.name(&states[at]), ranges[at].map(|end| voice.number(end, 4))) {
                (_, [low, high]) if low == high => voice.equals(&states[at], ranges[at][0], 4),
                (state, [low, high]) => say!(voice, "{state} from {low} to {high}", "{state} от {low} до {high}"),
            });
            match period.map(|period| voice.number(period, 4)) {
                Some(period) => say!(
                    voice,
                    "the solution cycles with period {period} ({ranges})",
                    "решение колеблется с периодом {period} ({ranges})"
                ),
                None => say!(
                    voice,
                    "the solution oscillates, with no period found by {horizon} ({ranges})",
                    "решение колеблется, но до {horizon} период не обнаружен ({ranges})"
                ),
            }
        }
        Behavior::Unbounded { state } => {
            let (falls, state) = (fate.extinct.contains(state), voice.name(&states[*state]));
            if falls {
                return say!(
                    voice,
                    "{state} falls below 0 without bound",
                    "{state} неограниченно убывает, уходя ниже нуля"
                );
            }
            say!(voice, "{state} grows without bound", "{state} неограниченно растёт")
        }
        Behavior::Undecided => match &fate.failure {
            Some(failure) => return failure.words(voice),
            None => say!(voice, "the solution has not settled by {horizon}", "до {horizon} режим не установился"),
        },
    };
    match (fate.extinct.len(), listed(fate.extinct.iter().map(|state| voice.name(&states[*state])))) {
        (0, _) => course,
        (1, gone) => say!(voice, "{gone} dies out, and {course}", "популяция {gone} вымирает, а {course}"),
        (_, gone) => say!(voice, "{gone} die out, and {course}", "популяции {gone} вымирают, а {course}"),
    }
}
