//! Words for statements that make no system, and for values that do not suit one.

use crate::model::fault::{Counted, SystemFault, ValueFault};
use crate::model::limits::{CHAIN, LAGS, OPERATIONS, REACTION_ORDER};
use crate::present::voice::{Voice, Worded, say};

pub fn fault(fault: &SystemFault, voice: Voice) -> String {
    use SystemFault::*;
    match fault {
        NoState => say!(
            voice,
            "the model has no state; add an equation like N' = r*N or a reaction like X -> 0, m",
            "в модели нет переменных; добавьте уравнение вида N' = r*N или реакцию вида X -> 0, m"
        ),
        TwoEquations(name) => {
            say!(voice, "`{name}` has two equations; keep one", "для `{name}` два уравнения; оставьте одно")
        }
        EquationsAndReactions => say!(
            voice,
            "a model has equations or reactions, not both; keep one kind",
            "модель задаётся либо уравнениями, либо реакциями; оставьте что-то одно"
        ),
        GivenTwice(name) => {
            say!(voice, "`{name}` is given twice; keep one", "`{name}` задано дважды; оставьте одно значение")
        }
        StateDefined(name) => say!(
            voice,
            "`{name}` is a state; for its start value write {name}(0) = …",
            "`{name}` — переменная; её начальное значение пишется как {name}(0) = …"
        ),
        StartOfNoState(name, choices) => {
            let mend = choices.words(voice);
            say!(
                voice,
                "`{name}` has a start value but is no state; {mend}",
                "у `{name}` есть начальное значение, но нет уравнения; {mend}"
            )
        }
        NoStartValue(name) => say!(
            voice,
            "`{name}` is no state, so it has no start value; remove the (0)",
            "`{name}` — не переменная и начального значения не имеет; уберите (0)"
        ),
        MixedStartTimes => say!(
            voice,
            "the start values are given at different times; give all at one",
            "начальные значения заданы в разные моменты; задайте все в один"
        ),
        StartInRate => say!(
            voice,
            "a rate cannot use a start value; name it, as in x(0) = x0, and use that name",
            "в правой части нельзя брать начальное значение; дайте ему имя, как в x(0) = x0, и пишите это имя"
        ),
        UnknownName(name, choices) => {
            let mend = choices.words(voice);
            say!(voice, "`{name}` is not in the model; {mend}", "в модели нет `{name}`; {mend}")
        }
        Circular(names) => {
            let circle = names.join(" → ");
            say!(
                voice,
                "the definitions are circular: {circle}; break the circle",
                "определения ссылаются друг на друга: {circle}; разорвите круг"
            )
        }
        NeedsArguments { function, arguments } => {
            let arguments = arguments.join(", ");
            say!(
                voice,
                "`{function}` is a function; call it as {function}({arguments})",
                "`{function}` — функция; пишите {function}({arguments})"
            )
        }
        Delay(name) => say!(
            voice,
            "delays are not supported; for a product write {name}*(…)",
            "запаздывание не поддерживается; произведение пишется как {name}*(…)"
        ),
        VariableLag(name) => say!(
            voice,
            "look back by a plain number, as in {name}(t - 1)",
            "сдвиг назад во времени задаётся числом, как в {name}(t - 1)"
        ),
        TooManyLags => say!(
            voice,
            "a model may look back to at most {LAGS} times",
            "в модели может быть не больше {LAGS} разных сдвигов во времени"
        ),
        TooManyOperations => say!(
            voice,
            "written out, the model passes the limit of {CHAIN} operations in a chain or {OPERATIONS} in all; simplify it",
            "после всех подстановок в модели больше {CHAIN} действий подряд или {OPERATIONS} всего; упростите её"
        ),
        TooMany { what, count, limit } => {
            let what = counted(*what, voice);
            say!(
                voice,
                "the model has {count} {what}, and the limit is {limit}",
                "{what} в модели {count}, а допустимо не больше {limit}"
            )
        }
        ReactionOrder => say!(
            voice,
            "mass action takes at most {REACTION_ORDER} individuals; write the propensity with =>",
            "по закону действующих масс реагируют не больше {REACTION_ORDER} особей; задайте интенсивность через =>"
        ),
    }
}

fn counted(what: Counted, voice: Voice) -> &'static str {
    match what {
        Counted::States => voice.pick("states", "переменных"),
        Counted::Parameters => voice.pick("parameters", "параметров"),
        Counted::Reactions => voice.pick("reactions", "реакций"),
    }
}

pub fn value_fault(fault: &ValueFault, voice: Voice) -> String {
    use ValueFault::*;
    match fault {
        UnknownSymbol(name, choices) => {
            let mend = choices.words(voice);
            say!(
                voice,
                "the model has no parameter or state `{name}`; {mend}",
                "в модели нет параметра или переменной `{name}`; {mend}"
            )
        }
        Follows { name, formula } => say!(
            voice,
            "`{name}` follows from {formula}; give values to the names in that",
            "`{name}` вычисляется как {formula}; задайте значения именам из этой формулы"
        ),
        UnknownScenario { model, name, choices } => {
            let mend = choices.words(voice);
            say!(voice, "{model} has no scenario `{name}`; {mend}", "у модели {model} нет сценария `{name}`; {mend}")
        }
        EmptySpan { from, to } => say!(
            voice,
            "the time runs from {from} to {to}; make `to` later than `from`",
            "время идёт от {from} до {to}; сделайте `to` больше, чем `from`"
        ),
        NotFinite => say!(voice, "this must be a finite number", "здесь нужно конечное число"),
        FormulaNotFinite { formula, value } => say!(
            voice,
            "`{formula}` is {value}; give a finite number",
            "`{formula}` равно {value}; задайте конечное число"
        ),
        SymbolNotFinite { name, value } => say!(
            voice,
            "`{name}` comes to {value} with these values; give it a finite one",
            "при этих значениях `{name}` равно {value}; задайте конечное число"
        ),
        LooksBack(formula) => say!(
            voice,
            "`{formula}` looks back in time, so it has no value at the start; only a column of data can stand for it",
            "`{formula}` зависит от прошлого и в начале не имеет значения; ему может отвечать только столбец данных"
        ),
        DerivedUnnamed => say!(
            voice,
            "write it as NAME = FORMULA, as in doubling = ln(2)/r",
            "пишите ИМЯ = ФОРМУЛА, например удвоение = ln(2)/r"
        ),
        DerivedNameTaken(name) => say!(
            voice,
            "`{name}` is taken by the model; pick another name",
            "имя `{name}` уже есть в модели; выберите другое"
        ),
    }
}
