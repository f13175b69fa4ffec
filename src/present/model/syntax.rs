//! Words for text that is no statement or formula.

use crate::model::fault::{FunctionMend, SyntaxFault};
use crate::model::limits::{CHAIN, EQUATION_BYTES, NESTING, STATES, STOICHIOMETRY};
use crate::present::voice::{Voice, say};

pub fn fault(fault: &SyntaxFault, voice: Voice) -> String {
    use SyntaxFault::*;
    match fault {
        TextTooLong => {
            let size = EQUATION_BYTES >> 20;
            say!(
                voice,
                "the equations are over the limit of {size} MB; shorten them",
                "уравнения занимают больше {size} МБ; сократите их"
            )
        }
        NumberTooLarge => say!(
            voice,
            "this number is too large; keep it under 1e308",
            "число слишком велико; оно должно быть меньше 1e308"
        ),
        StrayCharacter(sign) => {
            let shown = sign.escape_debug();
            let mend = stray_mend(*sign, voice);
            say!(voice, "`{shown}` has no meaning here; {mend}", "знак `{shown}` здесь ничего не значит; {mend}")
        }
        NoStatement => say!(
            voice,
            "this is no statement; write x' = …, a = …, x(0) = … or X -> 2 X, rate",
            "это не уравнение; пишите x' = …, a = …, x(0) = … или X -> 2 X, скорость"
        ),
        UnknownHead => say!(
            voice,
            "left of = there must be x', dx/dt, x(0), a name or f(u)",
            "слева от = должно стоять x', dx/dt, x(0), имя или f(u)"
        ),
        SecondDerivative => say!(
            voice,
            "only first derivatives are read; write x' = v and v' = … instead",
            "допустимы только первые производные; напишите x' = v и v' = …"
        ),
        NameTaken(name) => say!(
            voice,
            "`{name}` is taken (t is the time, pi is 3.14…); pick another name",
            "имя `{name}` занято (t — время, pi — число 3,14…); выберите другое"
        ),
        NoReactionRate => say!(
            voice,
            "this reaction has no rate; add it after a comma, as in X -> 2 X, b",
            "у реакции нет скорости; добавьте её после запятой: X -> 2 X, b"
        ),
        ReactionSide => say!(
            voice,
            "write each side of a reaction like 2 X + Y, or 0 for nothing",
            "каждая часть реакции пишется как 2 X + Y, а пустая — как 0"
        ),
        Stoichiometry(name) => say!(
            voice,
            "the count of `{name}` must be a whole number from 1 to {STOICHIOMETRY}",
            "коэффициент при `{name}` должен быть целым числом от 1 до {STOICHIOMETRY}"
        ),
        TooManySpecies => {
            say!(voice, "a model may have at most {STATES} states", "в модели может быть не больше {STATES} переменных")
        }
        EndsEarly => say!(
            voice,
            "the formula ends too early; add a number or a name",
            "формула не закончена; добавьте число или имя"
        ),
        Unclosed => say!(voice, "this bracket is never closed; add `)`", "скобка не закрыта; добавьте `)`"),
        ClosesNothing => say!(
            voice,
            "this `)` closes nothing, or a value is missing before it",
            "эта `)` ничего не закрывает, или перед ней пропущено значение"
        ),
        SecondEquals => say!(
            voice,
            "a second `=`; put each statement on its own line, and compare with ==",
            "второй знак `=`; пишите по одному уравнению в строке, а для сравнения — =="
        ),
        MissingOperator => say!(
            voice,
            "an operator is missing before this number; write * for a product",
            "перед числом пропущен знак действия; для умножения пишите *"
        ),
        MissingValue(sign) => say!(
            voice,
            "a number, a name or `(` must come before `{sign}`",
            "перед `{sign}` должно стоять число, имя или `(`"
        ),
        StrayComma => say!(
            voice,
            "a comma has no meaning here; write decimals as 0.5 and separate statements with ;",
            "запятая здесь ничего не значит; дроби пишите как 0.5, а уравнения разделяйте знаком ;"
        ),
        StrayBar => say!(
            voice,
            "a value is missing before `|`; write |x| as abs(x)",
            "перед `|` пропущено значение; модуль |x| пишется как abs(x)"
        ),
        DerivativeInFormula => say!(
            voice,
            "a derivative can stand only left of =; write out its formula here",
            "производная может стоять только слева от =; подставьте сюда её формулу"
        ),
        ChainTooLong => say!(
            voice,
            "this formula chains over {CHAIN} operations; bracket it in groups",
            "в формуле больше {CHAIN} действий подряд; сгруппируйте их скобками"
        ),
        ComparisonTooLong => say!(
            voice,
            "this is too long to compare twice; give it a name",
            "выражение слишком длинно для двойного неравенства; дайте ему имя"
        ),
        NestedTooDeep => say!(
            voice,
            "this is nested over {NESTING} deep; name some of its parts",
            "вложенность больше {NESTING}; дайте имена частям выражения"
        ),
        DoubtfulDivisor => say!(
            voice,
            "is this under the line or beside the fraction? Write a/(b*c) or a/b*c",
            "это знаменатель или множитель при дроби? Напишите a/(b*c) или a/b*c"
        ),
        DoubtfulExponent => say!(
            voice,
            "is this part of the exponent? Write a^(b*c) or a^b*c",
            "это часть показателя степени? Напишите a^(b*c) или a^b*c"
        ),
        DoubtfulThousands(spelled) => {
            let whole = spelled.replace(',', "");
            let decimal = spelled.replace(',', ".");
            say!(
                voice,
                "`{spelled}` has two readings; write {whole} or {decimal}",
                "`{spelled}` можно прочесть двояко; напишите {whole} или {decimal}"
            )
        }
        DoubtfulArguments(spelled) => {
            let decimal = spelled.replace(',', ".");
            let apart = spelled.replace(',', ", ");
            say!(
                voice,
                "`{spelled}` has two readings; write {decimal} for one number, or {apart} for two",
                "`{spelled}` можно прочесть двояко; одно число пишите как {decimal}, а два — как {apart}"
            )
        }
        BareArgument(name) => say!(
            voice,
            "put the argument in brackets right after it: {name}(x)",
            "аргумент пишется в скобках сразу после имени: {name}(x)"
        ),
        ArgumentCount { function, fewest, takes_more } => {
            let more = if *takes_more { voice.pick(" or more", " или больше") } else { "" };
            say!(
                voice,
                "`{function}` takes {fewest}{more} arguments, separated by commas",
                "аргументов у `{function}` должно быть {fewest}{more}, через запятую"
            )
        }
        UndefinedOfTime(name) => say!(
            voice,
            "`{name}(t)` is not defined; add {name}(t) = …, or write {name}*t for a product",
            "`{name}(t)` не определена; добавьте {name}(t) = … или напишите произведение {name}*t"
        ),
        UnknownFunction(name, mend) => {
            let mend = function_mend(name, *mend, voice);
            say!(voice, "there is no function `{name}`; {mend}", "функции `{name}` нет; {mend}")
        }
    }
}

fn stray_mend(sign: char, voice: Voice) -> &'static str {
    match sign {
        '{' | '}' => voice
            .pick("write round brackets, or put LaTeX between $ and $", "пишите круглые скобки, а LaTeX — между $ и $"),
        '%' => voice.pick(
            "write a fraction, or mod(a, b) for a remainder; a comment starts with #",
            "пишите долю, а для остатка — mod(a, b); комментарий начинается с #",
        ),
        '.' => voice.pick("write * for a product", "для умножения пишите *"),
        ':' => voice.pick("write = to define a name and / to divide", "для определения пишите =, а для деления — /"),
        _ => voice.pick("remove it, or start a comment with #", "уберите его или начните комментарий с #"),
    }
}

fn function_mend(name: &str, mend: FunctionMend, voice: Voice) -> String {
    use FunctionMend::*;
    match mend {
        Write(formula) => say!(voice, "write {formula}", "пишите {formula}"),
        Meant(meant) => say!(
            voice,
            "did you mean `{meant}`? For a product write {name}*(…)",
            "может быть, `{meant}`? Произведение пишется как {name}*(…)"
        ),
        Power => say!(voice, "write a power with ^", "степень пишется через ^"),
        Floor => say!(voice, "use floor(x)", "используйте floor(x)"),
        NoDelays => say!(voice, "delays are not supported", "запаздывание не поддерживается"),
        Reactions => say!(voice, "for chance, write the model as reactions", "случайную модель запишите реакциями"),
        WriteOut => say!(voice, "write it out", "запишите её формулой"),
    }
}
