//! One field: what it shows, and how a nudge or a typed entry changes it.

use std::ops::RangeInclusive;

use super::stride::{Pace, Stride};
use crate::model::Symbol;
use crate::present::{Tone, Voice, Worded, say};
use crate::text::{Choices, exact, significant};
use crate::tui::state::action::Phrase;
use crate::tui::state::display::View;
use crate::tui::state::reason::{Outcome, Reason, refuse};
use crate::tui::state::tab::Tab;

type Setter<T> = Box<dyn Fn(&mut Tab, T) -> Outcome>;

/// What a field is called, and what it is for.
pub struct Caption {
    /// What `:NAME=VALUE` sets it by, in any language.
    pub name: String,
    pub label: String,
    pub meaning: String,
}

impl Caption {
    pub fn new<S: Into<String>>(voice: Voice, label: Phrase, meaning: [S; 2]) -> Self {
        Self { name: Voice::ENGLISH.of(label).into(), label: voice.of(label).into(), meaning: voice.of(meaning).into() }
    }

    /// For one of the model's own names.
    pub fn named(name: &str, meaning: String) -> Self {
        Self { name: name.into(), label: name.into(), meaning }
    }
}

pub struct Field {
    /// The heading that it stands under.
    pub group: Phrase,
    pub name: String,
    pub label: String,
    pub text: String,
    pub tone: Tone,
    /// Shown after the value where there is room.
    pub aside: Aside,
    pub meaning: String,
    /// The parameter or start value that it stands for.
    pub symbol: Option<Symbol>,
    pub control: Control,
}

pub enum Aside {
    Nothing,
    /// The value's place in its usual range, from 0 to 1.
    Slider(f64),
    Words(String),
}

pub enum Control {
    Number {
        value: f64,
        stride: Stride,
        set: Setter<f64>,
    },
    Choice {
        options: Vec<String>,
        chosen: usize,
        set: Setter<usize>,
    },
    Text {
        text: String,
        set: Setter<String>,
    },
    /// A file, which is chosen on the command line, where paths complete.
    Path,
}

impl Field {
    pub(super) fn new(Caption { name, label, meaning }: Caption, text: String, control: Control) -> Self {
        Self {
            group: ["", ""],
            name,
            label,
            text,
            tone: Tone::Plain,
            aside: Aside::Nothing,
            meaning,
            symbol: None,
            control,
        }
    }

    pub(super) fn number(
        caption: Caption,
        value: f64,
        stride: Stride,
        set: impl Fn(&mut Tab, f64) -> Outcome + 'static,
    ) -> Self {
        Self::new(caption, significant(value, 5), Control::Number { value, stride, set: Box::new(set) })
    }

    /// A whole number within `range`.
    pub(super) fn count(
        caption: Caption,
        value: u64,
        range: RangeInclusive<u64>,
        stride: Stride,
        set: impl Fn(&mut Tab, u64) + 'static,
    ) -> Self {
        let checked = move |tab: &mut Tab, value: f64| {
            if value < 0.0 || value.fract() != 0.0 || !range.contains(&(value as u64)) {
                let (least, most) = range.clone().into_inner();
                return refuse!("give a whole number from {least} to {most}", "нужно целое число от {least} до {most}");
            }
            set(tab, value as u64);
            Ok(())
        };
        Self { text: value.to_string(), ..Self::number(caption, value as f64, stride, checked) }
    }

    /// One of `options`, each with its name.
    pub(super) fn choice<T: PartialEq + Clone + 'static>(
        caption: Caption,
        present: &T,
        options: impl IntoIterator<Item = (String, T)>,
        set: impl Fn(&mut Tab, T) + 'static,
    ) -> Self {
        let (options, values): (Vec<String>, Vec<T>) = options.into_iter().unzip();
        let chosen = values.iter().position(|value| value == present).unwrap_or(0);
        let text = options.get(chosen).cloned().unwrap_or_default();
        let set = Box::new(move |tab: &mut Tab, index: usize| {
            values.get(index).cloned().into_iter().for_each(|value| set(tab, value));
            Ok(())
        });
        Self::new(caption, text, Control::Choice { options, chosen, set })
    }

    /// Free text, which shows `unset` while it is empty.
    pub(super) fn words(
        caption: Caption,
        text: Option<&str>,
        unset: &str,
        set: impl Fn(&mut Tab, String) -> Outcome + 'static,
    ) -> Self {
        let control = Control::Text { text: text.unwrap_or_default().into(), set: Box::new(set) };
        let tone = if text.is_some() { Tone::Plain } else { Tone::Muted };
        Self { tone, ..Self::new(caption, text.unwrap_or(unset).into(), control) }
    }

    pub fn nudge(&self, tab: &mut Tab, upwards: bool, pace: Pace) -> Outcome {
        match &self.control {
            Control::Number { value, stride, set } => set(tab, stride.next(*value, upwards, pace)),
            Control::Choice { options, chosen, set } => {
                set(tab, (chosen + if upwards { 1 } else { options.len().saturating_sub(1) }) % options.len().max(1))
            }
            Control::Text { .. } | Control::Path => {
                refuse!("press Enter to type into this field", "в это поле вводят текст; нажмите Enter")
            }
        }
    }

    /// What the user starts from when typing into it.
    pub fn editable(&self, tab: &Tab) -> String {
        match &self.control {
            Control::Number { value, .. } => {
                let formula =
                    self.symbol.filter(|_| tab.view != View::Fit).and_then(|symbol| tab.setup().formula(symbol));
                formula.map_or_else(|| exact(*value), str::to_owned)
            }
            Control::Choice { .. } | Control::Path => self.text.clone(),
            Control::Text { text, .. } => text.clone(),
        }
    }

    pub fn enter(&self, tab: &mut Tab, typed: &str) -> Outcome {
        let typed = typed.trim();
        match &self.control {
            Control::Number { .. } if typed.is_empty() => refuse!(
                "type a number or a formula, such as 0.5 or 2*pi",
                "введите число или формулу, например 0.5 или 2*pi"
            ),
            Control::Number { set, .. } => {
                let value = tab.setup().evaluate(typed)?;
                if !value.is_finite() {
                    return refuse!(
                        "that comes to {value}; give a finite number",
                        "получается {value}; нужно конечное число"
                    );
                }
                let before = tab.setup().clone();
                set(tab, value)?;
                if let Some(symbol @ Symbol::State(_)) = self.symbol.filter(|_| !tab.study.has_reactions()) {
                    // A start value keeps its formula, which must be read with the values from before.
                    tab.study.setup = before;
                    tab.study.setup.assign(symbol, typed)?;
                }
                Ok(())
            }
            Control::Choice { options, set, .. } => match options.iter().position(|option| option == typed) {
                Some(index) => set(tab, index),
                None => Err(Reason::new(NotOffered {
                    typed: typed.into(),
                    choices: Choices::new(typed, options.iter().map(String::as_str)),
                })),
            },
            Control::Text { set, .. } => set(tab, typed.into()),
            Control::Path => refuse!("use `open` for a file", "файл открывает команда `open`"),
        }
    }
}

struct NotOffered {
    typed: String,
    choices: Choices,
}

impl Worded for NotOffered {
    fn words(&self, voice: Voice) -> String {
        let typed = voice.quoted(&self.typed);
        let choices = self.choices.words(voice);
        say!(voice, "{typed} is not offered; {choices}", "варианта {typed} нет; {choices}")
    }
}

pub fn grouped(group: Phrase, fields: impl IntoIterator<Item = Field>) -> impl Iterator<Item = Field> {
    fields.into_iter().map(move |field| Field { group, ..field })
}
