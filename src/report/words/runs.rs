//! How a run is solved, and why one stops.

use super::{Worded, say};
use crate::locale::Language;
use crate::report::markup::{equals, name, number, text};
use crate::solve::stochastic::StochasticError;
use crate::solve::{Cause, Failure, Method, Options};

impl Worded for Options {
    fn words(&self, language: Language) -> String {
        let (tolerance, steps) = (number(self.rtol, 3), self.steps);
        match self.method {
            Method::Auto | Method::Explicit => say!(
                language,
                "the equations are solved by the adaptive Dormand–Prince method of order 8, with relative tolerance {tolerance}",
                "уравнения решены методом Дормана — Принса 8-го порядка с автоматическим выбором шага (относительный допуск {tolerance})"
            ),
            Method::Stiff => say!(
                language,
                "the equations are solved by adaptive backward differentiation, with relative tolerance {tolerance}",
                "уравнения решены по формулам дифференцирования назад (относительный допуск {tolerance})"
            ),
            Method::Rk4 => say!(
                language,
                "the equations are solved by the classic Runge–Kutta method of order 4, in {steps} equal steps",
                "уравнения решены классическим методом Рунге — Кутты 4-го порядка с постоянным шагом (число шагов — {steps})"
            ),
        }
    }
}

impl Worded for Failure {
    fn words(&self, language: Language) -> String {
        let (moment, state) = (equals("t", self.time, 7), name(&self.state));
        let cause = match self.cause {
            Cause::BlowUp => say!(language, "{state} grows without bound", "{state} уходит в бесконечность"),
            Cause::Plunge => say!(
                language,
                "{state} falls below 0 without bound",
                "{state} становится отрицательной и неограниченно убывает"
            ),
            Cause::Undefined => {
                say!(language, "the rate of {state} is undefined", "правая часть уравнения для {state} не определена")
            }
            Cause::Singular => {
                say!(language, "{state} changes infinitely fast", "скорость изменения {state} становится бесконечной")
            }
            Cause::Chatter => say!(
                language,
                "{state} sticks at a threshold that flips without end",
                "{state} остаётся на пороге, и условие переключается бесконечно часто"
            ),
            Cause::Stiff => {
                say!(
                    language,
                    "the model is too stiff for the explicit method",
                    "задача слишком жёсткая для явного метода"
                )
            }
            Cause::Unstable => say!(
                language,
                "{state} is no longer finite, and the step may be too long",
                "значение {state} перестало быть конечным; возможно, шаг слишком велик"
            ),
            Cause::Budget(steps) => {
                say!(language, "the budget of {steps} steps is spent", "достигнуто предельное число шагов ({steps})")
            }
            Cause::Cancelled => say!(language, "it was cancelled", "расчёт прерван"),
        };
        say!(language, "the solution stops at {moment}: {cause}", "решение обрывается при {moment}: {cause}")
    }
}

impl Worded for StochasticError {
    fn words(&self, language: Language) -> String {
        let at = |time: &f64| equals("t", *time, 6);
        let russian = match self {
            Self::NoReactions => "в модели нет реакций".into(),
            Self::Count { species, count } => {
                format!("начальная численность {} не является допустимым целым числом", equals(species, *count, 7))
            }
            Self::Size(size) => format!("размер системы {} вне допустимых пределов", number(*size, 4)),
            Self::TooMany { found, limit, .. } => format!("объём расчёта ({found}) превышает предел ({limit})"),
            Self::Propensity { time, reaction, .. } => {
                format!("при {} интенсивность реакции «{}» отрицательна или не определена", at(time), text(reaction))
            }
            Self::BelowZero { run, time, reaction, species } => format!(
                "в реализации {run} при {} реакция «{}» сделала бы численность {} отрицательной",
                at(time),
                text(reaction),
                name(species)
            ),
            Self::Budget { run, time, budget, .. } => format!(
                "в реализации {run} при {} достигнуто предельное число событий ({budget}); вероятно, численность \
                 растёт неограниченно",
                at(time)
            ),
            Self::Cancelled => "расчёт прерван".into(),
        };
        language.pick(text(&self.to_string().replace('`', "")), russian)
    }
}
