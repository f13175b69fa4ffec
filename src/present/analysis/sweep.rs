//! The names of bifurcations, and what a sweep has to add to its branches.

use crate::analysis::{BifurcationKind, SweepNote};
use crate::present::{Medium, Voice, Worded, say};

const DIGITS: usize = 7;

impl Worded for BifurcationKind {
    fn words(&self, voice: Voice) -> String {
        let (english, russian) = match (self, voice.medium) {
            (Self::Fold, Medium::Markdown) => ("fold (saddle-node)", "седлоузловая (складка)"),
            (Self::Hopf, Medium::Markdown) => ("Hopf", "Андронова — Хопфа"),
            (Self::Fold, _) => (self.name(), "складка"),
            (Self::Hopf, _) => (self.name(), "Хопфа"),
            (Self::Transcritical, _) => (self.name(), "транскритическая"),
            (Self::Degenerate, _) => (self.name(), "вырожденная"),
            (Self::Pitchfork, _) => (self.name(), "вилка"),
        };
        voice.pick(english, russian).into()
    }
}

impl Worded for SweepNote {
    fn words(&self, voice: Voice) -> String {
        match self {
            Self::ConservedTotals(1) => say!(
                voice,
                "the model keeps a total, which is held at its start value",
                "сохраняющаяся сумма закреплена на своём начальном значении"
            ),
            Self::ConservedTotals(count) => say!(
                voice,
                "the model keeps {count} totals, which are held at their start values",
                "сохраняющиеся суммы ({count}) закреплены на своих начальных значениях"
            ),
            Self::FamilyAt(value) => {
                let value = voice.number(*value, DIGITS);
                say!(
                    voice,
                    "at {value} there is a whole family of equilibria",
                    "при значении {value} есть целое семейство равновесий"
                )
            }
            Self::Families => say!(
                voice,
                "there are whole families of equilibria, which are not followed",
                "есть целые семейства равновесий; они не прослеживаются"
            ),
            Self::Lost(value) => {
                let value = voice.number(*value, DIGITS);
                say!(
                    voice,
                    "a branch could not be followed beyond {value}",
                    "одну из ветвей не удалось продолжить за значение {value}"
                )
            }
            Self::ManyBranches => say!(
                voice,
                "there are too many branches to follow them all",
                "ветвей слишком много, и прослежены не все"
            ),
            Self::CenterAt(value) => {
                let value = voice.number(*value, DIGITS);
                say!(
                    voice,
                    "the Hopf point at {value} is degenerate: the orbits close there, and no limit cycle is born",
                    "бифуркация Хопфа при значении {value} вырождена: траектории замкнуты, и предельный цикл не рождается"
                )
            }
            Self::HiddenArm(value) => {
                let value = voice.number(*value, DIGITS);
                let fault = say!(
                    voice,
                    "the pitchfork at {value} has a second arm below 0, where no population can be",
                    "у вилки при значении {value} есть вторая ветвь ниже нуля, где популяция существовать не может"
                );
                let mend =
                    voice.pick("a negative start value shows it", "она видна при отрицательном начальном значении");
                voice.mend(fault, mend, mend)
            }
            Self::NeutralCycles => say!(
                voice,
                "the cycles are neutral: their size depends on the start",
                "циклы нейтральны: их размах зависит от начальных условий"
            ),
        }
    }
}
