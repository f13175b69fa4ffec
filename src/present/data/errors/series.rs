//! Faults in tying a table's series to a model.

use crate::data::{Few, Problem, Quantity};
use crate::present::data::words::{MOST_CHOICES, Setting, field, listed, mend, pair, quoted, typed};
use crate::present::{Voice, Worded, say};

pub fn of_series(problem: &Problem, voice: Voice) -> Option<String> {
    let first = |names: &Few<String>| names.first.first().cloned().unwrap_or_default();
    let by_map = |fault, name: &str, column: &str| {
        let flag = pair(voice, name, column);
        mend(
            voice,
            fault,
            say!(voice, "choose with --map, as in --map {flag}", "выберите флагом --map, например --map {flag}"),
            Setting::Columns,
        )
    };
    Some(match problem {
        Problem::NoValues => say!(
            voice,
            "there is no data to use: no row has a number beside its time",
            "данных нет: ни в одной строке рядом со временем нет числа"
        ),
        Problem::OnlyInput { column: name, state } => {
            let column = quoted(voice, name);
            by_map(
                say!(
                    voice,
                    "{column} has a parameter's name and so is an input, which leaves nothing to fit",
                    "{column} носит имя параметра и потому считается входом, а других рядов нет"
                ),
                state,
                name,
            )
        }
        Problem::OnlyAside { column: name, reason, state } => {
            let column = quoted(voice, name);
            let reason = reason.words(voice);
            by_map(
                say!(
                    voice,
                    "there is no data to use: {column} is left out ({reason})",
                    "данных нет: столбец {column} не учтён ({reason})"
                ),
                state,
                name,
            )
        }
        Problem::Mixed { column, labels, could_be_species } => {
            let example = pair(voice, column, &first(labels));
            let name = typed(voice, column);
            let column = quoted(voice, column);
            let labels = listed(voice, labels, MOST_CHOICES);
            let fault = say!(
                voice,
                "rows with the same time differ in column {column}, which has {labels}",
                "строки с одним временем различаются в столбце {column}, где стоят {labels}"
            );
            let or_map = if *could_be_species {
                voice.pick(
                    ", give a state its rows with --map STATE=VALUE",
                    ", отдайте строки переменной: --map ИМЯ=МЕТКА",
                )
            } else {
                ""
            };
            let flags = say!(
                voice,
                "choose with --where {example}{or_map}, or fit each as an experiment with --by {name}",
                "выберите: --where {example}{or_map} или сделайте их отдельными опытами: --by {name}"
            );
            let by = field(voice, Setting::By);
            let rows = field(voice, Setting::Where);
            voice.mend(
                fault,
                &flags,
                &say!(
                    voice,
                    "choose one under {rows}, or fit them all under {by}",
                    "выберите одно в поле {rows} или все сразу в поле {by}"
                ),
            )
        }
        Problem::Unassigned { columns, targets } => {
            let flag = pair(voice, &first(targets), &first(columns));
            let or_by = if targets.count == 1 {
                voice.pick(
                    ", or fit each as an experiment with --by columns",
                    ", или сделайте каждый отдельным опытом: --by columns",
                )
            } else {
                ""
            };
            let columns = listed(voice, columns, 12);
            let targets = listed(voice, targets, 10);
            let fault = say!(
                voice,
                "cannot tell which of {columns} to use for {targets}",
                "неясно, какой из рядов {columns} взять для {targets}"
            );
            mend(
                voice,
                fault,
                say!(
                    voice,
                    "choose with --map, as in --map {flag}{or_by}",
                    "выберите флагом --map, например --map {flag}{or_by}"
                ),
                Setting::Columns,
            )
        }
        Problem::WhichValues { columns, target } => {
            let listed = listed(voice, columns, MOST_CHOICES);
            by_map(
                say!(
                    voice,
                    "cannot tell which of {listed} to use for the values",
                    "неясно, в каком из столбцов {listed} стоят значения"
                ),
                target,
                &first(columns),
            )
        }
        Problem::AmbiguousName { column, targets } => {
            let flags: Vec<String> =
                targets.iter().map(|target| format!("--map {}", pair(voice, target, column))).collect();
            let or = voice.pick(" or ", " или ");
            let flags = flags.join(or);
            let targets = targets.iter().map(|target| voice.name(target)).collect::<Vec<_>>().join(or);
            let column = quoted(voice, column);
            mend(
                voice,
                say!(voice, "{column} could be {targets}", "{column} может означать {targets}"),
                say!(voice, "say which with {flags}", "уточните: {flags}"),
                Setting::Columns,
            )
        }
        Problem::OtherQuantity { column, quantity, state, expression } => {
            other_quantity(voice, column, *quantity, state, expression.as_deref())
        }
        Problem::ColumnsForWhat(targets) => {
            let flag = pair(voice, &first(targets), "columns");
            let targets = listed(voice, targets, 10);
            let fault = say!(
                voice,
                "each column is an experiment, but nothing tells which of {targets} the columns hold",
                "каждый столбец — опыт, но неясно, что из {targets} в них измерено"
            );
            mend(
                voice,
                fault,
                say!(voice, "say so, as in --map {flag}", "укажите это, например --map {flag}"),
                Setting::Columns,
            )
        }
        _ => return None,
    })
}

fn other_quantity(voice: Voice, column: &str, quantity: Quantity, state: &str, expression: Option<&str>) -> String {
    let (english, russian, formula) = match quantity {
        Quantity::Incidence => {
            ("new cases in each period (incidence)", "новые случаи за период (заболеваемость)", "S(t-1) - S".into())
        }
        Quantity::Cumulative => ("a cumulative count", "накопленное число случаев", "S(0) - S".into()),
        Quantity::Sum => ("a sum of several populations", "сумму нескольких популяций", format!("{state} + …")),
        Quantity::Rate => ("a rate", "скорость", format!("r*{state}")),
        Quantity::Logarithm => ("a logarithm", "логарифм", format!("log10({state})")),
    };
    let quantity = voice.pick(english, russian);
    let as_state = pair(voice, state, column);
    let as_expression = pair(voice, expression.unwrap_or("y"), column);
    let formula = voice.quoted(&format!("y = {formula}"));
    let column = quoted(voice, column);
    let state = voice.name(state);
    let fault = say!(
        voice,
        "by its name, {column} holds {quantity}, which the state {state} is not",
        "судя по имени, {column} содержит {quantity}, а переменная {state} — другая величина"
    );
    let define = match expression {
        Some(_) => String::new(),
        None => say!(
            voice,
            "add an equation for it, such as {formula}, and ",
            "добавьте для неё уравнение вроде {formula} и "
        ),
    };
    let field = field(voice, Setting::Columns);
    let flags = say!(
        voice,
        "{define}tie it with --map {as_expression}, or use --map {as_state} if it is {state} after all",
        "{define}свяжите их: --map {as_expression}; если же это всё-таки {state}, то --map {as_state}"
    );
    voice.mend(fault, &flags, &say!(voice, "{define}tie it under {field}", "{define}свяжите их в поле {field}"))
}
