//! Which fields a view has, and which of them is picked.

use super::field::Field;
use super::{data, fit, model, varied};
use crate::model::Symbol;
use crate::present::Voice;
use crate::tui::state::display::View;
use crate::tui::state::tab::Tab;

pub fn fields(tab: &Tab, voice: Voice) -> Vec<Field> {
    let values = || model::values(tab, voice);
    match tab.view {
        View::Explore => {
            let options = model::span(tab, voice).chain(model::chance(tab, voice)).chain(model::solver(tab, voice));
            values().chain(options).collect()
        }
        View::Ensemble => model::ensemble(tab, voice).chain(values()).chain(model::span(tab, voice)).collect(),
        View::Sweep => varied::sweep(tab, voice).chain(values()).collect(),
        View::Map => varied::map(tab, voice).chain(values()).collect(),
        View::Fit => fit::fields(tab, voice),
        View::Data => data::fields(tab, voice),
    }
}

/// The place of the picked one among `fields`.
pub fn picked_index(tab: &Tab, fields: &[Field]) -> usize {
    tab.picked.get(&tab.view).copied().unwrap_or(0).min(fields.len().saturating_sub(1))
}

pub fn picked(tab: &Tab, voice: Voice) -> Option<Field> {
    let fields = fields(tab, voice);
    let index = picked_index(tab, &fields);
    fields.into_iter().nth(index)
}

pub fn picked_symbol(tab: &Tab) -> Option<Symbol> {
    picked(tab, Voice::ENGLISH)?.symbol
}

/// Picks the field of `symbol`, if the view has one.
pub fn pick(tab: &mut Tab, symbol: Symbol) {
    if let Some(index) = fields(tab, Voice::ENGLISH).iter().position(|field| field.symbol == Some(symbol)) {
        tab.picked.insert(tab.view, index);
    }
}
