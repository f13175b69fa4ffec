//! The fields of each view. A field says what it shows and how it changes, so one set of keys serves them all.

mod data;
mod fit;
mod model;
mod stride;
mod varied;

pub use data::draft_data;
pub use fit::toggle_held;
pub use stride::Pace;
use stride::Stride;

use super::notice::{Outcome, Tone, refuse};
use super::tab::Tab;
use super::view::View;
use crate::model::Symbol;
use crate::text::{exact, significant, suggest};

type Setter<T> = Box<dyn Fn(&mut Tab, T) -> Outcome>;

pub struct Field {
    /// The heading that it stands under.
    pub group: &'static str,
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
    fn new(label: &str, text: String, meaning: &str, control: Control) -> Self {
        let (label, meaning) = (label.into(), meaning.into());
        Self { group: "", label, text, tone: Tone::Plain, aside: Aside::Nothing, meaning, symbol: None, control }
    }

    fn number(
        label: &str,
        meaning: &str,
        value: f64,
        stride: Stride,
        set: impl Fn(&mut Tab, f64) -> Outcome + 'static,
    ) -> Self {
        Self::new(label, significant(value, 5), meaning, Control::Number { value, stride, set: Box::new(set) })
    }

    /// A whole number within `range`.
    fn count(
        label: &str,
        meaning: &str,
        (value, range): (u64, std::ops::RangeInclusive<u64>),
        stride: Stride,
        set: impl Fn(&mut Tab, u64) + 'static,
    ) -> Self {
        let checked = move |tab: &mut Tab, value: f64| {
            if value < 0.0 || value.fract() != 0.0 || !range.contains(&(value as u64)) {
                return refuse(format!("give a whole number from {} to {}", range.start(), range.end()));
            }
            set(tab, value as u64);
            Ok(())
        };
        Self { text: value.to_string(), ..Self::number(label, meaning, value as f64, stride, checked) }
    }

    /// One of `options`, each with its name.
    fn choice<T: PartialEq + Clone + 'static>(
        label: &str,
        meaning: &str,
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
        Self::new(label, text, meaning, Control::Choice { options, chosen, set })
    }

    /// Free text, which shows `unset` while it is empty.
    fn words(
        label: &str,
        meaning: &str,
        text: Option<&str>,
        unset: &str,
        set: impl Fn(&mut Tab, String) -> Outcome + 'static,
    ) -> Self {
        let control = Control::Text { text: text.unwrap_or_default().into(), set: Box::new(set) };
        let tone = if text.is_some() { Tone::Plain } else { Tone::Muted };
        Self { tone, ..Self::new(label, text.unwrap_or(unset).into(), meaning, control) }
    }

    pub fn nudge(&self, tab: &mut Tab, upwards: bool, pace: Pace) -> Outcome {
        match &self.control {
            Control::Number { value, stride, set } => set(tab, stride.next(*value, upwards, pace)),
            Control::Choice { options, chosen, set } => {
                set(tab, (chosen + if upwards { 1 } else { options.len().saturating_sub(1) }) % options.len().max(1))
            }
            Control::Text { .. } | Control::Path => refuse("press Enter to type into this field"),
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
            Control::Number { .. } if typed.is_empty() => refuse("type a number or a formula, such as 0.5 or 2*pi"),
            Control::Number { set, .. } => {
                let value = tab.setup().evaluate(typed)?;
                if !value.is_finite() {
                    return refuse(format!("that comes to {value}; give a finite number"));
                }
                let before = tab.setup().clone();
                set(tab, value)?;
                if let Some(symbol @ Symbol::State(_)) = self.symbol.filter(|_| !tab.work.has_reactions()) {
                    // A start value keeps its formula, which must be read with the values from before.
                    tab.work.setup = before;
                    tab.work.setup.assign(symbol, typed)?;
                }
                Ok(())
            }
            Control::Choice { options, set, .. } => match options.iter().position(|option| option == typed) {
                Some(index) => set(tab, index),
                None => {
                    refuse(format!("`{typed}` is not offered; {}", suggest(typed, options.iter().map(String::as_str))))
                }
            },
            Control::Text { set, .. } => set(tab, typed.into()),
            Control::Path => refuse("use `open` for a file"),
        }
    }
}

fn grouped(group: &'static str, fields: impl IntoIterator<Item = Field>) -> impl Iterator<Item = Field> {
    fields.into_iter().map(move |field| Field { group, ..field })
}

pub fn fields(tab: &Tab) -> Vec<Field> {
    match tab.view {
        View::Explore => {
            model::values(tab).chain(model::span(tab)).chain(model::chance(tab)).chain(model::solver(tab)).collect()
        }
        View::Ensemble => model::ensemble(tab).chain(model::values(tab)).chain(model::span(tab)).collect(),
        View::Sweep => varied::sweep(tab).chain(model::values(tab)).collect(),
        View::Map => varied::map(tab).chain(model::values(tab)).collect(),
        View::Fit => fit::fields(tab),
        View::Data => data::fields(tab),
    }
}

/// The place of the picked one among `fields`.
pub fn picked_index(tab: &Tab, fields: &[Field]) -> usize {
    tab.picked.get(&tab.view).copied().unwrap_or(0).min(fields.len().saturating_sub(1))
}

pub fn picked(tab: &Tab) -> Option<Field> {
    let fields = fields(tab);
    let index = picked_index(tab, &fields);
    fields.into_iter().nth(index)
}

pub fn picked_symbol(tab: &Tab) -> Option<Symbol> {
    picked(tab)?.symbol
}

/// Picks the field of `symbol`, if the view has one.
pub fn pick(tab: &mut Tab, symbol: Symbol) {
    if let Some(index) = fields(tab).iter().position(|field| field.symbol == Some(symbol)) {
        tab.picked.insert(tab.view, index);
    }
}
