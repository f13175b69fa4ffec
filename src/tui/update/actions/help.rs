//! Help: a way in, then every action with its keys. Enter runs the one under the cursor.

use crate::tui::state::{Choice, Dashboard, Item, Outcome, Overlay, Phrase, Picker, key_names};

/// The actions that a newcomer needs, in words that say what for.
const FIRST_STEPS: [(&str, Phrase); 9] = [
    ("increase", ["Nudge the picked value; ↑ ↓ pick, ⏎ types one", "Изменить значение; ↑ ↓ выбирают, ⏎ — ввод"]),
    ("next-panel", ["Enter a plot or a table, for its cursor and rows", "Перейти к графику или таблице"]),
    ("open", ["Open your table, a model file or another preset", "Открыть свою таблицу, файл или другую модель"]),
    ("fit", ["Fit the model to the data, with a forecast", "Подобрать параметры по данным, с прогнозом"]),
    ("new", ["Type your own model; Esc leaves the editor", "Ввести свою модель; Esc закрывает редактор"]),
    ("sweep", ["Find Hopf points and folds along the picked parameter", "Найти бифуркации по выбранному параметру"]),
    ("save", ["Save the model as a file", "Сохранить модель в файл"]),
    ("write", ["Save a figure, the numbers or a whole report", "Сохранить график, числа или целый отчёт"]),
    ("back", ["Go back; nothing is lost", "Назад; ничего не теряется"]),
];

const LANGUAGE: [(&str, Phrase); 7] = [
    ("N' = r*N", ["An equation for the state N; dN/dt = … is the same", "Уравнение для N; можно и dN/dt = …"]),
    ("r = 0.8", ["A parameter's value. Any other name is one too", "Параметр. Любое другое имя — тоже параметр"]),
    ("N(0) = K/2", ["A start value", "Начальное значение"]),
    ("eaten = a*N*P", ["A named expression; f(u) = … is a function", "Именованное выражение; f(u) = … — функция"]),
    ("2 X -> X, b", ["A reaction by mass action; 0 is nothing", "Реакция по закону действующих масс; 0 — ничто"]),
    ("X => 0, m*X", ["A reaction with its propensity as written", "Реакция с явно заданной интенсивностью"]),
    (
        "exp(x)",
        ["Also ln sqrt abs min max sin cos tanh heav if(c, a, b)", "А также ln sqrt abs min max sin cos tanh heav if"],
    ),
];

pub fn open(state: &mut Dashboard, _: &str) -> Outcome {
    let voice = state.voice;
    let item = |name: &'static str, label: String, about: Phrase| Item {
        aside: format!(":{name}"),
        ..Item::new(label, voice.of(about), Choice::action(name))
    };
    let mut items = vec![Item::text(voice.pick("First steps", "Первые шаги"), "")];
    items.extend(FIRST_STEPS.map(|(name, about)| item(name, state.keymap.way_to(name), about)));
    items.push(Item::text(voice.pick("Writing a model", "Запись модели"), ""));
    items.extend(LANGUAGE.map(|(example, about)| Item::text(example, voice.of(about))));
    for group in state.keymap.all().chunk_by(|one, next| one.group == next.group) {
        items.push(Item::text(voice.of(group[0].group), ""));
        for bound in group {
            let name = bound.action.name;
            let label = if bound.keys.is_empty() { format!(":{name}") } else { key_names(&bound.keys) };
            items.push(item(name, label, bound.action.about));
        }
    }
    state.overlay = Some(Overlay::Picker(Picker::new(voice.pick("Help", "Справка"), items, 1)));
    Ok(())
}
