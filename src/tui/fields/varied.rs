//! Fields for what a sweep or a map varies.

use super::model::shown_state;
use super::stride::round_up;
use super::{Field, Stride, grouped};
use crate::model::Symbol;
use crate::tui::notice::refuse;
use crate::tui::tab::Tab;
use crate::tui::work::{Varied, Work};

type Slot = fn(&mut Work) -> Option<&mut Varied>;

/// The choice among `symbols`, and both ends of the range.
fn varied_fields(
    tab: &Tab,
    label: &str,
    varied: &Varied,
    symbols: impl Iterator<Item = Symbol>,
    slot: Slot,
) -> Vec<Field> {
    let options = symbols.map(|symbol| (tab.system().name(symbol).to_owned(), Some(symbol)));
    let name =
        Field::choice(label, "The name that varies", &tab.system().find(&varied.name), options, move |tab, symbol| {
            let chosen = symbol.map(|symbol| Varied::around(tab.setup(), symbol));
            slot(&mut tab.work).zip(chosen).into_iter().for_each(|(varied, chosen)| *varied = chosen);
            tab.refit_axes();
        });
    let (range, stride) =
        (varied.range, Stride::Even { step: round_up((varied.range[1] - varied.range[0]) / 20.0), signed: true });
    let end = |(end, label, meaning): (usize, &str, &str)| {
        Field::number(label, meaning, range[end], stride, move |tab, value| {
            let mut range = range;
            range[end] = value;
            if range[0] >= range[1] {
                return refuse("`low` must stay under `high`");
            }
            slot(&mut tab.work).into_iter().for_each(|varied| varied.range = range);
            tab.refit_axes();
            Ok(())
        })
    };
    vec![name, end((0, "low", "Its least value")), end((1, "high", "Its greatest value"))]
}

pub fn sweep(tab: &Tab) -> impl Iterator<Item = Field> {
    let parameters = || (0..tab.system().parameters.len()).map(Symbol::Parameter);
    let mut fields = tab
        .work
        .sweep
        .as_ref()
        .map_or(Vec::new(), |varied| varied_fields(tab, "over", varied, parameters(), |work| work.sweep.as_mut()));
    fields.extend((tab.setup().start().len() > 1).then(|| shown_state(tab, false)));
    grouped("Diagram", fields)
}

pub fn map(tab: &Tab) -> impl Iterator<Item = Field> {
    let slots: [(&str, Slot); 2] =
        [("across", |work| Some(&mut work.map.as_mut()?[0])), ("up", |work| Some(&mut work.map.as_mut()?[1]))];
    let mut fields = Vec::new();
    for (axis, (label, slot)) in slots.into_iter().enumerate() {
        let Some(both) = &tab.work.map else { break };
        let free = tab.system().symbols().filter(|symbol| tab.system().name(*symbol) != both[1 - axis].name);
        fields.extend(varied_fields(tab, label, &both[axis], free, slot));
    }
    grouped("Axes", fields)
}
