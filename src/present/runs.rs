//! How a run is solved, and why one stops.

use super::{Medium, Voice, Worded, markup, say, standard_error};
use crate::solve::stochastic::{StochasticError, Workload};
use crate::solve::{Cause, Failure, Method, Options};
use crate::text::exact;

standard_error!(Failure, StochasticError);

impl Worded for Options {
    fn words(&self, voice: Voice) -> String {
        let tolerance = voice.number(self.rtol, 3);
        let steps = self.steps;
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
        let moment = voice.equals("t", self.time, 7);
        let cause = cause(self.cause, &voice.name(&self.state), voice);
        let fault = say!(voice, "the run stops at {moment}: {cause}", "решение обрывается при {moment}: {cause}");
        let mend = mend(self.cause, voice);
        voice.mend(fault, mend, mend)
    }
}

fn cause(cause: Cause, state: &str, voice: Voice) -> String {
    match cause {
        Cause::BlowUp => say!(voice, "{state} grows without bound", "{state} уходит в бесконечность"),
        Cause::Plunge => say!(
            voice,
            "{state} falls below 0 without bound; a population would have died out at 0",
            "{state} неограниченно убывает ниже нуля; популяция вымерла бы, достигнув нуля"
        ),
        Cause::Undefined => {
            say!(voice, "the rate of {state} is not a number", "правая часть уравнения для {state} не определена")
        }
        Cause::Singular => {
            say!(voice, "{state} changes infinitely fast", "скорость изменения {state} становится бесконечной")
        }
        Cause::Chatter => say!(
            voice,
            "{state} sticks at a threshold that flips without end",
            "{state} остаётся на пороге, и условие переключается бесконечно часто"
        ),
        Cause::Stiff => say!(
            voice,
            "{state} makes it too stiff for the explicit method",
            "из-за {state} задача слишком жёсткая для явного метода"
        ),
        Cause::Unstable => say!(voice, "{state} is no longer finite", "значение {state} перестало быть конечным"),
        Cause::Budget(steps) => say!(
            voice,
            "{steps} steps are spent, and {state} changes fastest",
            "достигнуто предельное число шагов ({steps}); быстрее всего меняется {state}"
        ),
        Cause::Cancelled => say!(voice, "it was cancelled", "расчёт прерван"),
    }
}

fn mend(cause: Cause, voice: Voice) -> &'static str {
    match cause {
        Cause::Undefined => voice.pick(
            "look for 0/0, or a root or logarithm below 0",
            "поищите 0/0, корень или логарифм отрицательного числа",
        ),
        Cause::Singular => voice.pick("look for a division by zero", "поищите деление на ноль"),
        Cause::Chatter => {
            voice.pick("smooth it with tanh, or use rk4", "сгладьте порог с помощью tanh или выберите rk4")
        }
        Cause::Stiff => voice.pick("use auto or stiff", "выберите auto или stiff"),
        Cause::Unstable => {
            voice.pick("if the model is bounded, take more steps", "если решение ограничено, увеличьте число шагов")
        }
        Cause::Budget(_) => voice.pick("shorten it or loosen the tolerance", "сократите время или увеличьте допуск"),
        Cause::BlowUp | Cause::Plunge | Cause::Cancelled => "",
    }
}

impl Worded for StochasticError {
    fn words(&self, voice: Voice) -> String {
        match self {
            Self::NoReactions => {
                let fault = say!(
                    voice,
                    "this model has equations, and stochastic runs need reactions",
                    "модель задана уравнениями, а для случайных реализаций нужны реакции"
                );
                let mend = voice.pick(
                    "write it as events, such as `X -> 2 X, b` and `X -> 0, d`",
                    "запишите её событиями, например `X -> 2 X, b` и `X -> 0, d`",
                );
                voice.mend(fault, mend, mend)
            }
            Self::Count { species, count } => {
                let species = voice.name(species);
                let count = in_full(*count, voice);
                say!(
                    voice,
                    "{species} starts at {count}; a count must be a whole number from 0 to 1e15",
                    "начальная численность {species} равна {count}, а должна быть целым числом от 0 до 1e15"
                )
            }
            Self::Size(size) => {
                let size = in_full(*size, voice);
                say!(
                    voice,
                    "the system size is {size}; it must be from 1e-12 to 1e12",
                    "размер системы равен {size}, а должен быть от 1e-12 до 1e12"
                )
            }
            Self::TooMany { what, found, limit } => {
                let what = what.words(voice);
                let fault = say!(
                    voice,
                    "{what} come to {found}, and the limit is {limit}",
                    "{what} равно {found} при пределе {limit}"
                );
                let mend = voice.pick("ask for fewer", "уменьшите его");
                voice.mend(fault, mend, mend)
            }
            Self::Propensity { run, time, reaction, formula, value, counts } => {
                let moment = moment(*run, *time, voice);
                let reaction = voice.quoted(reaction);
                let formula = voice.text(formula);
                let value = voice.number(*value, 6);
                let count =
                    |(name, count): &(String, f64)| format!("{} = {}", voice.name(name), in_full(*count, voice));
                let counts = markup::listed(counts.iter().map(count));
                let counts = if counts.is_empty() { counts } else { say!(voice, " with {counts}", " при {counts}") };
                say!(
                    voice,
                    "{moment}, the propensity of {reaction}, {formula}, is {value}{counts}; it must be a finite number, 0 or more",
                    "{moment} интенсивность реакции {reaction}, {formula}, равна {value}{counts}, а должна быть конечной и неотрицательной"
                )
            }
            Self::BelowZero { run, time, reaction, species } => {
                let moment = moment(Some(*run), *time, voice);
                let reaction = voice.quoted(reaction);
                let species = voice.name(species);
                say!(
                    voice,
                    "{moment}, {reaction} would take {species} below zero; its propensity must be 0 when too few are left",
                    "{moment} реакция {reaction} сделала бы численность {species} отрицательной; когда особей не хватает, её интенсивность должна быть нулевой"
                )
            }
            Self::Budget { run, time, budget, species, count } => {
                let moment = moment(Some(*run), *time, voice);
                let species = voice.name(species);
                let count = in_full(*count, voice);
                say!(
                    voice,
                    "{moment}, the budget of {budget} events is used up, with {species} at {count}; the population may be exploding",
                    "{moment} достигнуто предельное число событий ({budget}), а численность {species} равна {count}; вероятно, она растёт неограниченно"
                )
            }
            Self::Cancelled => say!(voice, "stopped on request", "расчёт прерван"),
        }
    }
}

impl Worded for Workload {
    fn words(&self, voice: Voice) -> String {
        match self {
            Self::Runs => say!(voice, "the runs", "число реализаций"),
            Self::Cells => say!(voice, "points times species", "произведение числа точек и числа видов"),
            Self::Bins { counted_runs } => say!(
                voice,
                "points times species times runs (counted up to {counted_runs})",
                "произведение числа точек, видов и реализаций (считая не больше {counted_runs})"
            ),
        }
    }
}

fn moment(run: Option<u64>, time: f64, voice: Voice) -> String {
    let time = voice.equals("t", time, 6);
    match run {
        Some(run) => say!(voice, "in run {run} at {time}", "в реализации {run} при {time}"),
        None => say!(voice, "at the start", "в начальный момент"),
    }
}

/// With every digit, since the fault may lie in the last.
fn in_full(value: f64, voice: Voice) -> String {
    if voice.medium == Medium::Markdown { voice.number(value, 15) } else { exact(value) }
}
