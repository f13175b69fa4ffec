//! Why a study has no result, or only part of one.

use super::voice::{Voice, Worded, say, standard_error};
use crate::study::{Shortfall, StudyError};

standard_error!(StudyError);

impl Worded for StudyError {
    fn words(&self, voice: Voice) -> String {
        match self {
            Self::Model(error) => error.words(voice),
            Self::Fit(error) => error.words(voice),
            Self::Analysis(error) => error.words(voice),
            Self::Stochastic(error) => error.words(voice),
            Self::NoData => voice.mend(
                say!(voice, "this model comes with no data", "у этой модели нет своих данных"),
                voice.pick(
                    "name a table after it, or - for standard input",
                    "укажите после неё таблицу или - для стандартного ввода",
                ),
                voice.pick("open a table first", "сначала откройте таблицу"),
            ),
            Self::NothingVaried => voice.mend(
                say!(voice, "nothing is varied", "не указано, что изменять"),
                voice.pick("give --vary NAME=LOW:HIGH", "задайте --vary ИМЯ=ОТ:ДО"),
                "",
            ),
            Self::SweptStart => voice.mend(
                say!(voice, "equilibria do not depend on a start value", "равновесия не зависят от начальных значений"),
                voice.pick("vary a parameter, or use `popdyn map`", "изменяйте параметр или вызовите `popdyn map`"),
                voice.pick("vary a parameter, or use the map", "изменяйте параметр или постройте карту"),
            ),
            Self::Cancelled => say!(voice, "it was stopped", "расчёт прерван"),
        }
    }
}

impl Worded for Shortfall<'_> {
    fn words(&self, voice: Voice) -> String {
        match self {
            Self::Fit(stop) => {
                let stop = stop.words(voice);
                say!(voice, "the fit {stop}", "{stop}")
            }
            Self::Run(failure) => failure.words(voice),
            Self::Chance(error) => error.words(voice),
        }
    }
}
