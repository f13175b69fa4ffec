//! Words for a model that cannot be found, and for faults in its file.

use crate::model::fault::{FileFault, NameRole};
use crate::model::file::VERSION;
use crate::model::limits::FILE_BYTES;
use crate::present::voice::{Voice, Worded, say};

pub fn fault(fault: &FileFault, voice: Voice) -> String {
    use FileFault::*;
    match fault {
        UnknownModel(name, choices) => {
            let mend = choices.words(voice);
            say!(voice, "there is no model or file `{name}`; {mend}", "нет модели или файла `{name}`; {mend}")
        }
        Unreadable(cause) => {
            say!(voice, "cannot read it ({cause}); check the path", "не удаётся прочитать ({cause}); проверьте путь")
        }
        TooLarge => {
            let size = FILE_BYTES >> 20;
            say!(voice, "a model file may have at most {size} MB", "файл модели должен быть не больше {size} МБ")
        }
        IsTable => say!(voice, "this is a table; name a model before it", "это таблица; укажите перед ней модель"),
        NewerVersion(version) => say!(
            voice,
            "this is format version {version}, and this popdyn reads {VERSION}; update popdyn",
            "версия формата — {version}, а этот popdyn читает версию {VERSION}; обновите popdyn"
        ),
        Toml(cause) => say!(voice, "{cause}", "ошибка в записи TOML ({cause})"),
        Unquoted(cause) => say!(
            voice,
            "{cause}; write decimals with a point and put formulas in quotes",
            "ошибка в записи TOML ({cause}); дроби пишите с точкой, а формулы — в кавычках"
        ),
        UnknownKey(key, choices) => {
            let mend = choices.words(voice);
            say!(voice, "unknown key `{key}`; {mend}", "неизвестный ключ `{key}`; {mend}")
        }
        MissingKey(key) => say!(voice, "this table needs the key `{key}`", "в этой таблице нужен ключ `{key}`"),
        NoEquations => say!(
            voice,
            "the file has no equations; add equations = \"N' = r*N\" at its top",
            "в файле нет уравнений; добавьте в его начало equations = \"N' = r*N\""
        ),
        BackwardRange => say!(
            voice,
            "write the range as [low, high], the lower first",
            "диапазон пишется как [от, до], сначала меньшее число"
        ),
        EquationsAsName(name) => voice.mend(
            say!(voice, "there is no model `{name}`", "модели `{name}` нет"),
            voice.pick("put -e before typed equations", "перед уравнениями поставьте -e"),
            voice.pick("T starts a model of typed equations", "ввести свои уравнения можно по клавише T"),
        ),
        NotInEquations { name, wanted, found, choices } => {
            let role = match wanted {
                NameRole::Parameter => voice.pick("parameter", "параметра"),
                NameRole::State => voice.pick("state", "переменной"),
                NameRole::Expression => voice.pick("named expression", "выражения"),
            };
            let mend = found.map_or_else(|| choices.words(voice), |found| belongs(found, voice));
            say!(voice, "the equations have no {role} `{name}`; {mend}", "в уравнениях нет {role} `{name}`; {mend}")
        }
    }
}

fn belongs(role: NameRole, voice: Voice) -> String {
    use NameRole::*;
    match role {
        Parameter => {
            say!(voice, "it is a parameter, which belongs under [parameters]", "это параметр, его место в [parameters]")
        }
        State => say!(
            voice,
            "it is a state, whose start value belongs under [initial]",
            "это переменная, её начальное значение задаётся в [initial]"
        ),
        Expression => say!(
            voice,
            "it is a named expression, which belongs under [observables]",
            "это выражение, его место в [observables]"
        ),
    }
}
