//! How a run is solved, and why one stops.

use super::{Voice, Worded, say};
use crate::solve::stochastic::StochasticError;
use crate::solve::{Cause, Failure, Method, Options};

impl Worded for Options {
    fn words(&self, voice: Voice) -> String {
        let (tolerance, steps) = (voice.number(self.rtol, 3), self.steps);
        match self.method {
            Method::Auto | Method::Explicit => say!(
                voice,
                "the equations are solved by the adaptive Dormand–Prince method of order 8, with relative tolerance {tolerance}",
                "уравнения решены методом Дормана — Принса 8-го порядка с автоматическим выбором шага (относительный допуск {tolerance})"
            ),
            Method::Stiff => say!(
                voice,
                "the equations are solved by adaptive backward differentiation, with relative tolerance {tolerance}",
                "уравнения решены по формулам дифференцирования назад (относительный допуск {tolerance})"
            ),
            Method::Rk4 => say!(
                voice,
                "the equations are solved by the classic Runge–Kutta method of order 4, in {steps} equal steps",
                "уравнения решены классическим методом Рунге — Кутты 4-го порядка с постоянным шагом (число шагов — {steps})"
            ),
        }
    }
}

impl Worded for Failure {
    fn words(&self, voice: Voice) -> String {
        let (moment, state) = (voice.equals("t", self.time, 7), voice.name(&self.state));
        let cause = match self.cause {
            Cause::BlowUp => say!(voice, "{state} grows without bound", "{state} уходит в бесконечность"),
            Cause::Plunge => say!(
                voice,
                "{state} falls below 0 without bound",
                "{state} становится отрицательной и неограниченно убывает"
            ),
            Cause::Undefined => {
                say!(voice, "the rate of {state} is undefined", "правая часть уравнения для {state} не определена")
            }
            Cause::Singular => {
                say!(voice, "{state} changes infinitely fast", "скорость изменения {state} становится бесконечной")
            }
            Cause::Chatter => say!(
                voice,
                "{state} sticks at a threshold that flips without end",
                "{state} остаётся на пороге, и условие переключается бесконечно часто"
            ),
            Cause::Stiff => {
                say!(
                    voice,
                    "the model is too stiff for the explicit method",
                    "задача слишком жёсткая для явного метода"
                )
            }
            Cause::Unstable => say!(
                voice,
                "{state} is no longer finite, and the step may be too long",
                "значение {state} перестало быть конечным; возможно, шаг слишком велик"
            ),
            Cause::Budget(steps) => {
                say!(voice, "the budget of {steps} steps is spent", "достигнуто предельное число шагов ({steps})")
            }
            Cause::Cancelled => say!(voice, "it was cancelled", "расчёт прерван"),
        };
        say!(voice, "the solution stops at {moment}: {cause}", "решение обрывается при {moment}: {cause}")
    }
}

impl Worded for StochasticError {
    fn words(&self, voice: Voice) -> String {
        let at = |time: &f64| voice.equals("t", *time, 6);
        let russian = match self {
            Self::NoReactions => "в модели нет реакций".into(),
            Self::Count { species, count } => {
                format!(
                    "начальная численность {} не является допустимым целым числом",
                    voice.equals(species, *count, 7)
                )
            }
            Self::Size(size) => format!("размер системы {} вне допустимых пределов", voice.number(*size, 4)),
            Self::TooMany { found, limit, .. } => format!("объём расчёта ({found}) превышает предел ({limit})"),
            Self::Propensity { time, reaction, .. } => {
                format!(
                    "при {} интенсивность реакции «{}» отрицательна или не определена",
                    at(time),
                    voice.text(reaction)
                )
            }
            Self::BelowZero { run, time, reaction, species } => format!(
                "в реализации {run} при {} реакция «{}» сделала бы численность {} отрицательной",
                at(time),
                voice.text(reaction),
                voice.name(species)
            ),
            Self::Budget { run, time, budget, .. } => format!(
                "в реализации {run} при {} достигнуто предельное число событий ({budget}); вероятно, численность \
                 растёт неограниченно",
                at(time)
            ),
            Self::Cancelled => "расчёт прерван".into(),
        };
        voice.pick(voice.text(&self.to_string().replace('`', "")), russian)
    }
}
