//! The table of actions. It feeds the keys, the footer, the help, the command line and the manual, in this order.

use super::actions::{fitting, help, look, navigate, outputs, plots, tabs, values, views};
use super::entry::Effect::{OwnHistory, Selection};
use super::entry::{Entry, Group, act};
use crate::tui::shell::Request;
use crate::tui::state::Footer::{Here, Home, Pinned, Reacting};
use crate::tui::state::Scope::{Fields, FitFields, In, Nested, OnPlot, OnSheet, Reactions, Values};
use crate::tui::state::fields::Pace::{Coarse, Fine, Normal};
use crate::tui::state::{Action, Offer, Phrase, Plot, Scope, Sheet, View};

const GROUPS: &[Group] = &[
    Group { heading: ["Fields", "Поля"], entries: VALUES },
    Group { heading: ["Plots", "Графики"], entries: PLOTS },
    Group { heading: ["Tables", "Таблицы"], entries: TABLES },
    Group { heading: ["Fit and data", "Подбор и данные"], entries: FITS },
    Group { heading: ["Views", "Экраны"], entries: VIEWS },
    Group { heading: ["Tabs and models", "Вкладки и модели"], entries: TABS },
    Group { heading: ["Taking work away", "Сохранение результатов"], entries: OUTPUT },
    Group { heading: ["General", "Общее"], entries: GENERAL },
];

/// Each with its group's heading.
pub fn all_actions() -> impl Iterator<Item = (Phrase, &'static Action)> {
    GROUPS.iter().flat_map(|group| group.entries.iter().map(|entry| (group.heading, &entry.action)))
}

pub fn entry_named(name: &str) -> Option<&'static Entry> {
    GROUPS.iter().flat_map(|group| group.entries).find(|entry| entry.action.name == name)
}

const VALUES: &[Entry] = &[
    act("field-up", "up", |state, _| values::pick(state, -1))
        .about("Pick the field above", "Выбрать поле выше")
        .on(Fields)
        .hint(Here(["field", "поле"]))
        .leaving(Selection),
    act("field-down", "down", |state, _| values::pick(state, 1))
        .about("Pick the field below", "Выбрать поле ниже")
        .on(Fields)
        .hint(Here(["field", "поле"]))
        .leaving(Selection),
    act("decrease", "left", |state, _| values::nudge(state, false, Normal))
        .about("Nudge it down", "Уменьшить значение")
        .held(Values)
        .hint(Here(["change", "менять"])),
    act("increase", "right", |state, _| values::nudge(state, true, Normal))
        .about("Nudge it up", "Увеличить значение")
        .held(Values)
        .hint(Here(["change", "менять"])),
    act("decrease-fine", ", ctrl-left", |state, _| values::nudge(state, false, Fine))
        .about("Nudge it down a tenth as far", "Уменьшить на десятую долю шага")
        .held(Values),
    act("increase-fine", ". ctrl-right", |state, _| values::nudge(state, true, Fine))
        .about("Nudge it up a tenth as far", "Увеличить на десятую долю шага")
        .held(Values),
    act("decrease-coarse", "< shift-left", |state, _| values::nudge(state, false, Coarse))
        .about("Nudge it down ten times as far", "Уменьшить на десять шагов")
        .held(Values),
    act("increase-coarse", "> shift-right", |state, _| values::nudge(state, true, Coarse))
        .about("Nudge it up ten times as far", "Увеличить на десять шагов")
        .held(Values),
    act("type", "enter", values::type_in)
        .about("Type a number or formula into it", "Ввести число или формулу")
        .on(Fields)
        .hint(Home(["type", "ввод"], &[View::Data, View::Sweep, View::Map])),
    act("set", "", values::set)
        .about("Give a parameter or a start value", "Задать параметр или начальное значение")
        .needs("NAME=VALUE", Offer::Names),
    act("reset", "r", values::reset).about("Reset the picked value", "Сбросить выбранное значение"),
    act("reset-all", "R", values::reset_all)
        .about("Reset all values and the time span", "Сбросить все значения и время"),
    act("undo", "u", values::undo).about("Undo", "Отменить").leaving(OwnHistory),
    act("redo", "U ctrl-r", values::redo).about("Redo", "Повторить").leaving(OwnHistory),
];

const PLOTS: &[Entry] = &[
    act("cursor-left", "left", |state, _| plots::steer(state, 0, -1))
        .about("Move the cursor left, or turn the portrait", "Курсор влево или поворот портрета")
        .held(Scope::Plot)
        .hint(Here(["move", "курсор"])),
    act("cursor-up", "up", |state, _| plots::steer(state, 1, 1))
        .about(
            "Move it up, ten steps on in time, or tilt the portrait",
            "Вверх, на десять шагов вперёд или наклон портрета",
        )
        .held(Scope::Plot)
        .hint(Here(["move", "курсор"])),
    act("cursor-down", "down", |state, _| plots::steer(state, 1, -1))
        .about("Move it down, or ten steps back", "Вниз или на десять шагов назад")
        .held(Scope::Plot)
        .hint(Here(["move", "курсор"])),
    act("cursor-right", "right", |state, _| plots::steer(state, 0, 1))
        .about("Move it right", "Курсор вправо")
        .held(Scope::Plot)
        .hint(Here(["move", "курсор"])),
    act("orbit", "enter", plots::launch_orbit)
        .about("Launch an orbit from the cursor", "Выпустить траекторию из курсора")
        .on(OnPlot(|plot| matches!(plot, Plot::Phase(_))))
        .hint(Here(["orbit", "траектория"])),
    act("take-cell", "enter", plots::take_cell)
        .about("Take the values of the map's cell", "Взять значения из ячейки карты")
        .on(OnPlot(|plot| plot == Plot::Map))
        .hint(Here(["take values", "взять"])),
    act("leave-out", "enter space", fitting::toggle_datum)
        .about("Exclude an outlier in the data or fit plot, or put it back", "Исключить выброс или вернуть его")
        .on(OnPlot(|plot| matches!(plot, Plot::Data | Plot::Fit)))
        .hint(Here(["leave out", "исключить"])),
    act("zoom-in", "+ =", |state, _| plots::zoom(state, 1.5)).about("Zoom in", "Приблизить"),
    act("zoom-out", "-", |state, _| plots::zoom(state, 1.0 / 1.5)).about("Zoom out", "Отдалить"),
    act("zoom-reset", "0", plots::reset_zoom).about("Fit the axes to what is shown", "Подогнать оси под график"),
    act("pan-left", "shift-left H", |state, _| plots::pan(state, 0, -0.2))
        .about("Pan left", "Сдвинуть влево")
        .on(Scope::Plot),
    act("pan-right", "shift-right L", |state, _| plots::pan(state, 0, 0.2))
        .about("Pan right", "Сдвинуть вправо")
        .on(Scope::Plot),
    act("pan-up", "shift-up K", |state, _| plots::pan(state, 1, 0.2)).about("Pan up", "Сдвинуть вверх").on(Scope::Plot),
    act("pan-down", "shift-down J", |state, _| plots::pan(state, 1, -0.2))
        .about("Pan down", "Сдвинуть вниз")
        .on(Scope::Plot),
    act("log", "l", plots::cycle_log)
        .about("Logarithmic axes: up, both, neither", "Логарифмические оси: одна, обе, ни одной"),
    act("stack", "V", plots::cycle_stacking)
        .about("Series in stacked panels, or on one scale", "Ряды врозь или на одной шкале"),
    act("nullclines", "N", plots::toggle_nullclines).about("Show or hide nullclines", "Показать или скрыть изоклины"),
    act("arrows", "A", plots::toggle_field)
        .about("Show or hide the direction field", "Показать или скрыть поле направлений"),
    act("separatrices", "S", plots::toggle_separatrices)
        .about("Show or hide the saddles' separatrices", "Показать или скрыть сепаратрисы"),
    act("exact", "E", plots::toggle_exact)
        .about("Show or hide the exact solution", "Показать или скрыть точное решение"),
    act("axes", "x", plots::choose_axes)
        .about("Plot the next pair of states, or these two", "Следующая пара переменных или эти две")
        .takes("STATE STATE", Offer::States),
    act("pin", "p", plots::pin).about("Pin the run, to compare the next with it", "Закрепить кривую для сравнения"),
    act("clear", "P", plots::clear).about("Clear pinned runs and orbits", "Убрать закреплённые кривые и траектории"),
];

const TABLES: &[Entry] = &[
    act("row-up", "up", |state, _| navigate::move_row(state, -1))
        .about("Go up a row", "На строку выше")
        .on(Scope::Sheet)
        .hint(Here(["row", "строка"]))
        .leaving(Selection),
    act("row-down", "down", |state, _| navigate::move_row(state, 1))
        .about("Go down a row", "На строку ниже")
        .on(Scope::Sheet)
        .hint(Here(["row", "строка"]))
        .leaving(Selection),
    act("start-at", "enter", |state, _| values::start_at_equilibrium(state, false))
        .about("Start the run at the equilibrium", "Начать из этого равновесия")
        .on(OnSheet(Sheet::Equilibria))
        .hint(Here(["start at it", "начать здесь"])),
    act("start-beside", "space", |state, _| values::start_at_equilibrium(state, true))
        .about("Start the run just beside it", "Начать рядом с ним")
        .on(OnSheet(Sheet::Equilibria))
        .hint(Here(["beside it", "рядом"])),
    act("go-to-point", "enter", values::go_to_bifurcation)
        .about("Set the parameter to the bifurcation", "Поставить параметр в точку бифуркации")
        .on(OnSheet(Sheet::Bifurcations))
        .hint(Here(["go there", "перейти"])),
    act("open-ranked", "enter", fitting::open_ranked)
        .about("Open the compared model with these data", "Открыть эту модель с теми же данными")
        .on(OnSheet(Sheet::Ranking))
        .hint(Here(["open", "открыть"])),
];

const FITS: &[Entry] = &[
    act("take", "t", fitting::take)
        .about("Take the fit's values into the fields", "Перенести результат подбора в поля")
        .on(In(View::Fit))
        .hint(Here(["take", "взять"])),
    act("hold", "space", fitting::hold)
        .about("Hold the picked unknown, or free it", "Закрепить неизвестное или освободить")
        .on(FitFields)
        .hint(Here(["hold", "закрепить"])),
    act("bound", "B", fitting::bound)
        .about("Bound an unknown; NAME= frees it", "Ограничить неизвестное; ИМЯ= снимает границы")
        .takes("NAME=LOW:HIGH", Offer::Names)
        .on(In(View::Fit)),
    act("compare", "c", fitting::compare)
        .about("Rank the models that suit the data", "Сравнить подходящие к данным модели")
        .on(In(View::Fit))
        .hint(Here(["compare", "сравнить"])),
    act("noise", "", fitting::make_data)
        .about("Make data from the run, with relative noise", "Создать данные из решения, с шумом")
        .takes("SD [ROWS]", Offer::Nothing),
    act("drop-data", "", fitting::drop_data).about("Remove the tab's data", "Убрать данные вкладки"),
];

const VIEWS: &[Entry] = &[
    act("ensemble", "g", views::ensemble)
        .about("Run an ensemble of a model of reactions", "Ансамбль реализаций для модели с реакциями")
        .hint(Reacting(["ensemble", "ансамбль"])),
    act("new-seed", "n", values::new_seed)
        .about("Draw a new seed", "Взять новое зерно")
        .on(Reactions)
        .hint(Here(["new seed", "зерно"])),
    act("fit", "f", views::fit)
        .about("Fit the model to its data", "Подобрать параметры по данным")
        .hint(Home(["fit", "подбор"], &[View::Data])),
    act("equations", "e", views::equations)
        .about("Edit the equations", "Править уравнения")
        .hint(Home(["equations", "уравнения"], &[])),
    act("scenario", "s", values::scenario)
        .about("Pick a scenario", "Выбрать сценарий")
        .takes("NAME", Offer::Scenarios)
        .hint(Home(["scenario", "сценарий"], &[])),
    act("next-panel", "tab", |state, _| navigate::cycle_focus(state, 1))
        .about("Go to the next panel", "К следующей панели")
        .hint(Here(["panel", "панель"])),
    act("previous-panel", "backtab", |state, _| navigate::cycle_focus(state, -1))
        .about("Go to the panel before", "К предыдущей панели"),
    act("sweep", "b", views::sweep)
        .about("Draw bifurcations over the picked parameter", "Бифуркации по выбранному параметру")
        .takes("NAME[=LOW:HIGH]", Offer::Names)
        .hint(Home(["sweep", "бифуркации"], &[])),
    act("map", "m", views::map)
        .about("Map who survives over two parameters", "Карта выживания по двум параметрам")
        .takes("NAME[=LOW:HIGH] NAME[=LOW:HIGH]", Offer::Names)
        .hint(Home(["map", "карта"], &[])),
    act("formulas", "F", views::toggle_formulas)
        .about(
            "Equilibria as formulas or as numbers; borders in a map",
            "Равновесия формулами или числами; границы на карте",
        )
        .hint(Home(["formulas", "формулы"], &[View::Sweep, View::Map])),
    act("data", "d", views::data)
        .about("See and choose the data", "Посмотреть и выбрать данные")
        .hint(Home(["data", "данные"], &[])),
    act("more", "v", views::turn_panels)
        .about("Show other panels: projections, 3-D, residuals…", "Другие панели: проекции, 3D, остатки…"),
    act("full-screen", "z", navigate::toggle_full_screen)
        .about("Give one panel the whole screen", "Развернуть панель на весь экран"),
    act("warnings", "!", navigate::warnings)
        .about("Read the warnings in full", "Прочитать предупреждения целиком")
        .leaving(Selection),
    act("back", "esc", navigate::back)
        .about("Stop a job, or go back", "Остановить расчёт или вернуться")
        .on(Nested)
        .hint(Pinned(["back", "назад"])),
];

const TABS: &[Entry] = &[
    act("tab", "1 2 3 4 5 6 7 8 9", tabs::go_to)
        .about("Go to a tab", "Перейти к вкладке")
        .needs("NUMBER", Offer::Nothing),
    act("next-tab", "] pagedown", |state, _| tabs::cycle(state, 1)).about("Go to the next tab", "К следующей вкладке"),
    act("previous-tab", "[ pageup", |state, _| tabs::cycle(state, -1))
        .about("Go to the tab before", "К предыдущей вкладке"),
    act("open", "o", tabs::open)
        .about("Open a preset, a model file or a table (CSV, Excel)", "Открыть модель или таблицу (CSV, Excel)")
        .needs("NAME or FILE", Offer::ModelsAndPaths)
        .hint(Home(["open", "открыть"], &[View::Data])),
    act("new", "T ctrl-t", tabs::new).about("Type a new model in a new tab", "Ввести новую модель в новой вкладке"),
    act("duplicate", "D", tabs::duplicate).about("Copy the tab", "Скопировать вкладку"),
    act("rename", "f2", tabs::rename).about("Rename the tab", "Переименовать вкладку").needs("TITLE", Offer::Nothing),
    act("close", "X", tabs::close).about("Close the tab", "Закрыть вкладку"),
    act("reopen", "", tabs::reopen).about("Bring back the last closed tab", "Вернуть последнюю закрытую вкладку"),
    act("reload", "O f5", tabs::reload)
        .about("Read the model's file and the data again", "Заново прочитать файлы модели и данных")
        .leaving(OwnHistory),
];

const OUTPUT: &[Entry] = &[
    act("write", "w", outputs::menu)
        .about("Choose something to save or copy", "Выбрать, что сохранить или скопировать")
        .hint(Home(["write", "сохранить"], &[View::Fit, View::Ensemble, View::Sweep, View::Map])),
    act("save", "ctrl-s", outputs::save)
        .about("Save the model with its values, as TOML", "Сохранить модель со значениями в TOML")
        .takes("FILE", Offer::Paths),
    act("report", "", outputs::report)
        .about(
            "Write the lab report; en or ru after the folder sets its language",
            "Написать отчёт; язык задаёт en или ru после папки",
        )
        .takes("FOLDER [LANG]", Offer::Paths),
    act("figure", "", outputs::figure)
        .about("Save the plot as PNG or SVG", "Сохранить график в PNG или SVG")
        .takes("FILE", Offer::Paths),
    act("numbers", "", outputs::numbers)
        .about("Save the panel's numbers as CSV", "Сохранить числа панели в CSV")
        .takes("FILE", Offer::Paths),
    act("export", "", outputs::export)
        .about("Save the model as .py, .jl, .mo or .ode", "Сохранить модель как .py, .jl, .mo или .ode")
        .takes("FILE", Offer::Paths),
    act("copy", "y", outputs::copy_table)
        .about("Copy the table to the clipboard", "Скопировать таблицу в буфер обмена"),
    act("copy-command", "Y", outputs::copy_command)
        .about("Copy the command that gives this view", "Скопировать команду, дающую этот экран"),
];

const GENERAL: &[Entry] = &[
    act("theme", "", look::theme).about("Pick a theme", "Выбрать тему").takes("NAME", Offer::Themes),
    act("drawing", "G", look::drawing)
        .about("Draw with braille, blocks or ASCII", "Рисовать шрифтом Брайля, блоками или ASCII")
        .takes("KIND", Offer::Drawings),
    act("mouse", "", look::toggle_mouse).about("Turn the mouse on or off", "Включить или выключить мышь"),
    act("redraw", "ctrl-l", |state, _| navigate::request(state, Request::Redraw))
        .about("Paint the screen again", "Перерисовать экран"),
    act("suspend", "ctrl-z", |state, _| navigate::request(state, Request::Suspend))
        .about("Return to the shell until fg", "Выйти в оболочку до fg"),
    act("command", ":", navigate::command_line)
        .about("Type a command: any name in this list", "Ввести команду: любое имя из этого списка")
        .hint(Home(["command", "команда"], &[]))
        .leaving(Selection),
    act("help", "? f1", help::open)
        .about("Show this help", "Показать эту справку")
        .hint(Pinned(["help", "справка"]))
        .leaving(Selection),
    act("quit", "q ctrl-c", |state, _| navigate::request(state, Request::Quit))
        .about("Quit; the work is kept for next time", "Выйти; работа сохранится до следующего раза")
        .hint(Pinned(["quit", "выход"])),
];
