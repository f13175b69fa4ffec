//! Why an analysis has no answer.

use crate::analysis::AnalysisError;
use crate::present::{Voice, Worded, say, standard_error};

standard_error!(AnalysisError);

impl Worded for AnalysisError {
    fn words(&self, voice: Voice) -> String {
        let (fault, mend) = match self {
            Self::DependsOnTime => (
                say!(
                    voice,
                    "the equations depend on t, so no state stays at rest",
                    "правые части явно зависят от времени, поэтому положения равновесия не исследуются"
                ),
                voice.pick(
                    "make what varies a parameter to see equilibria",
                    "чтобы увидеть их, замените переменную величину параметром",
                ),
            ),
            Self::TooManyStates { count, limit } => (
                say!(
                    voice,
                    "the model has {count} states, and equilibria are found for {limit} at most",
                    "положения равновесия ищутся, если переменных не больше {limit}, а в модели их {count}"
                ),
                "",
            ),
            Self::EmptyRange(name) => {
                let name = voice.quoted(name);
                let fault = say!(
                    voice,
                    "the range of {name} must run from a lower number to a higher one",
                    "диапазон {name} должен идти от меньшего числа к большему"
                );
                (fault, "")
            }
            Self::VariedTwice(name) => {
                let name = voice.quoted(name);
                let fault = say!(voice, "{name} is varied twice", "величина {name} изменяется по обеим осям");
                (fault, voice.pick("choose two different names", "выберите два разных имени"))
            }
            Self::MapSize(most) => (
                say!(voice, "a map has from 1 to {most} cells", "число клеток карты — от 1 до {most}"),
                voice.pick("choose another size", "выберите другой размер"),
            ),
            Self::Cancelled => (say!(voice, "the analysis was cancelled", "расчёт прерван"), ""),
        };
        voice.mend(fault, mend, mend)
    }
}
