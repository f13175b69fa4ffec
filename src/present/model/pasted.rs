//! Words for faults in equations that come as LaTeX, from Word or from a program.

use crate::model::fault::{Notation, PastedFault};
use crate::present::voice::{Voice, say};

pub fn fault(fault: &PastedFault, voice: Voice) -> String {
    use PastedFault::*;
    match fault {
        UnknownCommand(command) => say!(
            voice,
            "popdyn does not read `{command}`; remove it or write this part as a plain formula",
            "popdyn не читает `{command}`; уберите это или запишите обычной формулой"
        ),
        Unsupported(sign, notation) => {
            let mend = instead(*notation, voice);
            say!(voice, "popdyn does not read `{sign}`: {mend}", "popdyn не читает `{sign}`: {mend}")
        }
        Unclosed { open, close } => {
            say!(voice, "this `{open}` is never closed; add `{close}`", "`{open}` не закрыто; добавьте `{close}`")
        }
        MissingArgument => say!(
            voice,
            "an argument is missing after this; put it in braces",
            "после этого не хватает аргумента; запишите его в фигурных скобках"
        ),
        Misplaced(text) => say!(
            voice,
            "`{text}` has no meaning here; remove it, or write this part as a plain formula",
            "`{text}` здесь ничего не значит; уберите это или запишите обычной формулой"
        ),
        Percent => say!(
            voice,
            "in LaTeX, % starts a comment; write a share as a fraction, such as 0.05",
            "в LaTeX знак % начинает комментарий; долю пишите дробью, например 0.05"
        ),
        BracesAsBrackets => say!(
            voice,
            "braces do not show in print, so the power could be of the sum or of its last term; write round brackets",
            "фигурные скобки не печатаются, и степень может относиться к сумме или к её последнему слагаемому; поставьте круглые скобки"
        ),
        UnreadableSubscript => say!(
            voice,
            "a subscript must follow a name, and hold only letters and digits",
            "индекс должен стоять после имени и состоять из букв и цифр"
        ),
        MixedTimes(one, other) => say!(
            voice,
            "both `{one}` and `{other}` stand for the time; keep one",
            "время обозначено и как `{one}`, и как `{other}`; оставьте одно обозначение"
        ),
        DoubtfulWord(word) => say!(
            voice,
            r"is `{word}` one name or a product? Write \text{{{word}}}, or put spaces between the letters",
            r"`{word}` — одно имя или произведение? Напишите \text{{{word}}} или разделите буквы пробелами"
        ),
        DoubtfulArgument(function) => say!(
            voice,
            "where does the argument of `{function}` end? Put it in brackets",
            "где кончается аргумент `{function}`? Возьмите его в скобки"
        ),
        UndefinedFunction(name) => say!(
            voice,
            r"the function `{name}` is not defined; add {name}(x) = …, or write \cdot for a product",
            r"функция `{name}` не определена; добавьте {name}(x) = … или поставьте знак умножения \cdot"
        ),
        NoOtherwise => say!(
            voice,
            r"these cases may leave a gap; make the last one \text{{otherwise}}",
            r"условия могут покрывать не все случаи; замените последнее на \text{{иначе}}"
        ),
        UnreadableCase => say!(
            voice,
            "write a case as a value, & and a condition, as in 0 & t < 5",
            "случай пишется как значение, знак & и условие, например 0 & t < 5"
        ),
        OtherMeanField(state) => say!(
            voice,
            "the equation of `{state}` does not follow from the reactions; keep the reactions or the equations",
            "уравнение для `{state}` не следует из реакций; оставьте либо реакции, либо уравнения"
        ),
        Program(word) => say!(
            voice,
            "this `{word}` line belongs to a program; paste only the equations, such as dxdt = r*x or du[1] = r*u[1]",
            "строка с `{word}` — часть программы; вставьте только уравнения, например dxdt = r*x или du[1] = r*u[1]"
        ),
        DottedName(name) => {
            let joined = name.replace('.', "_");
            say!(
                voice,
                "`{name}` is a program's name, and popdyn's have no dots; write {joined}",
                "`{name}` — имя из программы, а в именах popdyn точек нет; напишите {joined}"
            )
        }
        LatexInDoubleQuotes => say!(
            voice,
            "between double quotes, TOML changes what follows a backslash; put LaTeX between ''' and '''",
            "в двойных кавычках TOML искажает всё после обратной косой черты; запишите LaTeX между ''' и '''"
        ),
    }
}

fn instead(notation: Notation, voice: Voice) -> String {
    use Notation::*;
    match notation {
        Sums => say!(
            voice,
            "write each term out, with one equation for each species",
            "выпишите все слагаемые и по уравнению для каждого вида"
        ),
        Integrals => say!(
            voice,
            "give the integral a name and a differential equation of its own",
            "дайте интегралу имя и отдельное дифференциальное уравнение"
        ),
        Matrices => say!(
            voice,
            "write one equation for each state, without vectors or matrices",
            "запишите по уравнению для каждой переменной, без векторов и матриц"
        ),
        DiscreteTime => say!(voice, "discrete time is not supported", "дискретное время не поддерживается"),
    }
}
