//! Words for likely slips in a sound model, and for what its file asks for in vain.

use crate::model::{Hint, Omission};
use crate::present::voice::{Voice, say};

pub fn hint(hint: &Hint, voice: Voice) -> String {
    use Hint::*;
    match hint {
        CyrillicTwin { name, twin } => say!(
            voice,
            "`{name}` and `{twin}` look alike, but one has Cyrillic letters; retype one of them",
            "`{name}` и `{twin}` выглядят одинаково, но в одном из имён русские буквы; наберите его заново"
        ),
        EquationNumber(number) => say!(
            voice,
            "`({number})` is read as a factor; if it numbers the equation, remove it",
            "`({number})` прочитано как множитель; если это номер уравнения, уберите его"
        ),
        CommaAsSeparator(spelled) => {
            let decimal = spelled.replace(',', ".");
            let apart = spelled.replace(',', ", ");
            say!(
                voice,
                "`{spelled}` is read as two arguments; write {decimal} for one number, or {apart} for two",
                "`{spelled}` прочитано как два аргумента; одно число пишите как {decimal}, а два — как {apart}"
            )
        }
        PowerOfE => say!(
            voice,
            "`e` is a parameter here; for the exponential write exp(…)",
            "`e` здесь — параметр; экспонента пишется как exp(…)"
        ),
        PiAsParameter => say!(
            voice,
            "`π` is a parameter here, 3.14159 unless it is set; for the number write pi",
            "`π` здесь — параметр, по умолчанию 3.14159; число пишется как pi"
        ),
        IndexAsFactor { name, index } => say!(
            voice,
            "`{name}({index})` is read as the product {name}*{index}; for one of several, write {name}{index}",
            "`{name}({index})` прочитано как произведение {name}*{index}; имя с индексом пишется как {name}{index}"
        ),
        SameLetter { name, twin } => say!(
            voice,
            "`{name}` and `{twin}` are two names here; if they are one, write it in one way",
            "`{name}` и `{twin}` здесь — разные имена; если это одно и то же, пишите его одинаково"
        ),
        Product { name, factors } => {
            let product = factors.join("*");
            say!(
                voice,
                "`{name}` is read as one parameter; for a product write {product}",
                "`{name}` прочитано как один параметр; произведение пишется как {product}"
            )
        }
        MeantStart { parameter, state } => say!(
            voice,
            "`{parameter}` is a parameter; to start {state} there, write {state}(0) = {parameter}",
            "`{parameter}` — параметр; чтобы {state} начиналось с него, напишите {state}(0) = {parameter}"
        ),
        MovedStart { written, from } => say!(
            voice,
            "the start values are written for t = {written}, but the run starts from them at t = {from}",
            "начальные значения записаны для t = {written}, а расчёт начинается с них при t = {from}"
        ),
        GivenTwice(name) => say!(
            voice,
            "`{name}` has a value both in the equations and in the table below them, which counts",
            "значение `{name}` задано и в уравнениях, и в таблице под ними; действует второе"
        ),
        Omitted(omitted) => omission(omitted, voice),
    }
}

fn omission(omission: &Omission, voice: Voice) -> String {
    use Omission::*;
    match omission {
        FixedStep { method, step } => say!(
            voice,
            "meth={method} with dt={step} is not honoured: popdyn solves with error control, so XPPAUT's run may differ",
            "meth={method} с шагом dt={step} не учитывается: popdyn решает с контролем погрешности, и XPPAUT может дать другое"
        ),
        PassedOver(words) => {
            let words = voice.abridged(words.iter().map(|word| format!("`{word}`")), 8);
            say!(voice, "popdyn does not honour {words} in this file", "popdyn не учитывает в этом файле {words}")
        }
        GuessedStart { variable, state } => say!(
            voice,
            "the start value of `{variable}` is only a guess, so `{state}` starts at 0; add fixed = true to hold it",
            "начальное значение `{variable}` — лишь приближение, и `{state}` начинается с 0; добавьте fixed = true"
        ),
    }
}
