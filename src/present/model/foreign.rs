//! Words for faults in XPPAUT and Modelica files.

use crate::model::fault::{Expected, Feature, ForeignFault};
use crate::present::voice::{Voice, Worded, say};

pub fn fault(fault: &ForeignFault, voice: Voice) -> String {
    use ForeignFault::*;
    match fault {
        Unsupported(word, what) => {
            let what = without(*what, voice);
            say!(
                voice,
                "`{word}` is not supported: popdyn reads ordinary differential equations, without {what}",
                "`{word}` не поддерживается: popdyn читает обыкновенные дифференциальные уравнения, без {what}"
            )
        }
        Expected { what, before: Some(found) } => {
            let what = expected(what, voice);
            say!(voice, "{what} must come here, before `{found}`", "здесь, перед `{found}`, ожидается {what}")
        }
        Expected { what, before: None } => {
            let what = expected(what, voice);
            say!(voice, "{what} must come here", "здесь ожидается {what}")
        }
        MissingAtEnd(what) => {
            let what = expected(what, voice);
            say!(voice, "{what} is missing at the end", "в конце ожидается {what}")
        }
        TooManyOperations(limit) => say!(
            voice,
            "this formula has over {limit} operations; name some of its parts",
            "в формуле больше {limit} действий; дайте имена её частям"
        ),
        ArgumentCount(name, count) => {
            let count = voice.counted(*count, ["argument", "arguments"], ["аргумент", "аргумента", "аргументов"]);
            say!(voice, "`{name}` takes {count}", "`{name}` принимает {count}")
        }
        DefinedTwice { name, ignores_case } => {
            let why = if *ignores_case {
                voice.pick(" (names ignore case)", " (регистр букв не различается)")
            } else {
                ""
            };
            say!(
                voice,
                "`{name}` is defined twice{why}; keep one",
                "`{name}` определено дважды{why}; оставьте одно определение"
            )
        }
        NoDifferentialEquation => say!(
            voice,
            "the file has no differential equation; add one",
            "в файле нет дифференциальных уравнений; добавьте хотя бы одно"
        ),
        Undeclared(name, choices) => {
            let mend = choices.words(voice);
            say!(voice, "`{name}` is not declared; {mend}", "`{name}` не объявлено; {mend}")
        }
        FunctionAsValue(name) => {
            say!(voice, "`{name}` is a function; give it arguments", "`{name}` — функция; укажите её аргументы")
        }
        ValueAsFunction(name) => say!(
            voice,
            "`{name}` is no function; for a product write {name}*(…)",
            "`{name}` — не функция; произведение пишется как {name}*(…)"
        ),
        UnknownFunction(name) => say!(
            voice,
            "the function `{name}` is neither defined nor supported; write it out",
            "функция `{name}` не определена и не поддерживается; запишите её формулой"
        ),
        NotConstant { name, used } => say!(
            voice,
            "`{name}` is computed once, so it can use parameters but not `{used}`",
            "`{name}` вычисляется один раз и может зависеть от параметров, но не от `{used}`"
        ),
        TooManyReadouts(limit) => say!(
            voice,
            "a model may have at most {limit} auxiliary quantities",
            "в модели может быть не больше {limit} вспомогательных величин"
        ),
        NoPlainNumber { name, text } => say!(
            voice,
            "XPPAUT takes only a plain number for `{name}`, not `{text}`; write one",
            "XPPAUT принимает для `{name}` только число, а не `{text}`; напишите число"
        ),
        NoName(text) => say!(
            voice,
            "`{text}` is no name; write a list as a=1, b=2",
            "`{text}` — не имя; список пишется как a=1, b=2"
        ),
        ReservedName(name) => say!(
            voice,
            "`{name}` is taken in XPPAUT, where names ignore case; pick another",
            "имя `{name}` занято в XPPAUT, где регистр букв не различается; выберите другое"
        ),
        UnknownCommand(word) => say!(
            voice,
            "`{word}` is not a command that popdyn reads; start a comment with #",
            "команду `{word}` popdyn не читает; комментарий начинается с #"
        ),
        StartWithoutEquation(name) => say!(
            voice,
            "`{name}` has a start value but no equation; add {name}'=…",
            "у `{name}` есть начальное значение, но нет уравнения; добавьте {name}'=…"
        ),
        EmptyRun => say!(
            voice,
            "the run must end after it starts; give a positive `total`",
            "расчёт должен кончаться позже, чем начинается; задайте положительное `total`"
        ),
        DerivativeInFormula(name) => say!(
            voice,
            "a derivative can stand only left of =; write out the formula of {name}'",
            "производная может стоять только слева от =; подставьте формулу для {name}'"
        ),
        UnclosedBlock => say!(
            voice,
            "this block is never closed; end it with a line that holds %",
            "блок не закрыт; закончите его строкой со знаком %"
        ),
        ArrayRange(limit) => say!(
            voice,
            "write an array as [1..5], rising, with at most {limit} members",
            "массив пишется как [1..5], по возрастанию, и элементов в нём не больше {limit}"
        ),
        ArraysTooLarge => say!(
            voice,
            "written out, the arrays pass the limit of 1 MB; shorten them",
            "развёрнутые массивы занимают больше 1 МБ; сократите их"
        ),
        ArrayIndex(index) => say!(
            voice,
            "the index `[{index}]` is not supported; use j, j+1, j-1 or j*2",
            "индекс `[{index}]` не поддерживается; пишите j, j+1, j-1 или j*2"
        ),
        TooManyParametersToExport { count, limit } => say!(
            voice,
            "XPPAUT takes {limit} parameters at most, and this model has {count}; choose another format",
            "XPPAUT принимает не больше {limit} параметров, а в этой модели их {count}; выберите другой формат"
        ),
        UnclosedComment => say!(voice, "this comment is never closed", "комментарий не закрыт"),
        UnclosedQuote => say!(voice, "this quote is never closed", "кавычка не закрыта"),
        PowerOfPower => say!(
            voice,
            "Modelica has no power of a power; write (a^b)^c or a^(b^c)",
            "в Modelica степень степени пишется со скобками: (a^b)^c или a^(b^c)"
        ),
        DerivativeOfFormula => say!(
            voice,
            "`der` is supported of one variable only; give this a name and an equation of its own",
            "`der` поддерживается только от одной переменной; дайте выражению имя и отдельное уравнение"
        ),
        StrayDerivative(name) => say!(
            voice,
            "`{name}` needs a variable declared as Real, with an equation for its derivative",
            "для `{name}` нужна переменная типа Real с уравнением для её производной"
        ),
        StopBeforeStart => say!(voice, "make StopTime later than StartTime", "сделайте StopTime больше, чем StartTime"),
        TimeAsFormula => say!(voice, "write this time as a plain number", "задайте это время числом"),
        UnknownAttribute(name) => say!(
            voice,
            "`{name}` is no attribute of a number; did you mean `start`?",
            "у числа нет атрибута `{name}`; может быть, `start`?"
        ),
        NoValue(name) => say!(
            voice,
            "the parameter `{name}` has no value; write {name} = …",
            "у параметра `{name}` нет значения; напишите {name} = …"
        ),
        DeclaredTwice(name) => {
            say!(voice, "`{name}` is declared twice; keep one", "`{name}` объявлено дважды; оставьте одно объявление")
        }
        NoEquation(name) => say!(
            voice,
            "`{name}` has no equation; add one, or make it a parameter",
            "для `{name}` нет уравнения; добавьте его или объявите параметр"
        ),
        Implicit(name) => say!(
            voice,
            "implicit equations are not supported; write {name} = …",
            "неявные уравнения не поддерживаются; напишите {name} = …"
        ),
        EquationTooMany => say!(
            voice,
            "this equation is one too many, since all in it is given elsewhere; remove it",
            "это уравнение лишнее, всё в нём уже задано; уберите его"
        ),
        Underdetermined(names) => {
            let names = voice.list(names.iter().cloned());
            say!(
                voice,
                "this cannot give {names} at once: an equation is missing, or some are circular",
                "отсюда нельзя найти сразу {names}: не хватает уравнения, или они ссылаются друг на друга"
            )
        }
        UnevenBranches => say!(
            voice,
            "every branch, `else` included, must give the same variables; write each as x = … or der(x) = …",
            "все ветви, включая `else`, должны задавать одни и те же переменные; пишите x = … или der(x) = …"
        ),
        OutputCount(name) => say!(
            voice,
            "the function `{name}` must have exactly one output",
            "у функции `{name}` должен быть ровно один выход (output)"
        ),
        NotAssignable(name) => say!(
            voice,
            "`{name}` is no output or local variable of this function; declare it as one",
            "`{name}` — не выход и не локальная переменная этой функции; объявите её"
        ),
        Unassigned(name) => say!(
            voice,
            "`{name}` may have no value here; set it with := in every branch",
            "здесь `{name}` может не иметь значения; задайте его через := во всех ветвях"
        ),
        UnsolvedStart(names) => {
            let names = voice.list(names.iter().cloned());
            say!(
                voice,
                "popdyn cannot solve this for the start of {names}; give that its own start value",
                "popdyn не может найти отсюда начальное значение {names}; задайте его явно"
            )
        }
    }
}

fn expected(what: &Expected, voice: Voice) -> String {
    use Expected::*;
    match what {
        Name => say!(voice, "a name", "имя"),
        Value => say!(voice, "a number, a name or `(`", "число, имя или `(`"),
        Operator => say!(voice, "an operator", "знак действия"),
        EndOfFile => say!(voice, "the end of the file", "конец файла"),
        Text(text) => format!("`{text}`"),
    }
}

/// What follows "without", and so the genitive in Russian.
fn without(feature: Feature, voice: Voice) -> &'static str {
    match feature {
        Feature::AlgebraicConditions => voice.pick("algebraic conditions", "алгебраических условий"),
        Feature::Algorithms => voice.pick("algorithms; write equations", "алгоритмов; пишите уравнения"),
        Feature::ArraySums => voice.pick("sums or shifts over arrays", "сумм и сдвигов по массивам"),
        Feature::Arrays => voice.pick("arrays or loops", "массивов и циклов"),
        Feature::BackwardTime => voice.pick("time that runs backwards", "обратного хода времени"),
        Feature::CompiledCode => voice.pick("compiled code", "компилируемого кода"),
        Feature::Components => voice.pick(
            "components or connectors; declare variables as Real",
            "компонентов и коннекторов; объявляйте переменные как Real",
        ),
        Feature::Connectors => voice.pick("connectors", "коннекторов"),
        Feature::Delays => voice.pick("delays", "запаздывания"),
        Feature::DiscreteTime => voice.pick("discrete time", "дискретного времени"),
        Feature::Events => voice.pick("events", "событий"),
        Feature::Inheritance => {
            voice.pick("inheritance; flatten the model", "наследования; сведите модель в один класс")
        }
        Feature::Inputs => voice
            .pick("inputs; give it a formula or make it a parameter", "входов; задайте формулу или объявите параметр"),
        Feature::IntegralEquations => voice.pick("integral equations", "интегральных уравнений"),
        Feature::MarkovChains => voice.pick("Markov chains", "цепей Маркова"),
        Feature::NetworkSums => voice.pick("sums over networks", "сумм по сетям"),
        Feature::Noise => voice.pick("noise", "шума"),
        Feature::OtherClasses => {
            voice.pick("other classes beside one flat model", "других классов рядом с одной плоской моделью")
        }
        Feature::OtherFiles => {
            voice.pick("other files; paste its lines here", "других файлов; вставьте его строки сюда")
        }
        Feature::RandomNumbers => voice.pick("random numbers", "случайных чисел"),
        Feature::SolvedParameters => {
            voice.pick("parameters that equations decide", "параметров, определяемых из уравнений")
        }
        Feature::SpecialFunctions => voice.pick("special functions", "специальных функций"),
        Feature::Tables => voice.pick("tables", "таблиц"),
    }
}
