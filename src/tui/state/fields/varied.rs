//! Fields for what a sweep or a map varies.

use super::field::{Caption, Field, grouped};
use super::model::shown_state;
use super::stride::{Stride, round_up};
use crate::model::Symbol;
use crate::present::Voice;
use crate::study::{Study, Varied};
use crate::tui::state::action::Phrase;
use crate::tui::state::reason::refuse;
use crate::tui::state::tab::Tab;

const NUDGES_IN_THE_RANGE: f64 = 20.0;

/// Finds in a study the name and range that some fields stand for.
type Locate = fn(&mut Study) -> Option<&mut Varied>;

/// The choice among `symbols`, and both ends of the range.
fn varied_fields(
    tab: &Tab,
    label: Phrase,
    varied: &Varied,
    symbols: impl Iterator<Item = Symbol>,
    locate: Locate,
    voice: Voice,
) -> Vec<Field> {
    let options = symbols.map(|symbol| (tab.system().name(symbol).to_owned(), Some(symbol)));
    let caption = Caption::new(voice, label, ["The name that varies", "Что изменяется"]);
    let name = Field::choice(caption, &tab.system().find(&varied.name), options, move |tab, symbol| {
        let chosen = symbol.map(|symbol| Varied::around(tab.setup(), symbol));
        if let Some((varied, chosen)) = locate(&mut tab.study).zip(chosen) {
            *varied = chosen;
        }
        tab.refit_axes();
    });
    let range = varied.range;
    let stride = Stride::Even { step: round_up((range[1] - range[0]) / NUDGES_IN_THE_RANGE), signed: true };
    let end = |end: usize, caption| {
        Field::number(caption, range[end], stride, move |tab, value| {
            let mut range = range;
            range[end] = value;
            if range[0] >= range[1] {
                return refuse!("`low` must stay under `high`", "нижний край должен быть меньше верхнего");
            }
            locate(&mut tab.study).into_iter().for_each(|varied| varied.range = range);
            tab.refit_axes();
            Ok(())
        })
    };
    let low = Caption::new(voice, ["low", "мин"], ["Its least value", "Наименьшее значение"]);
    let high = Caption::new(voice, ["high", "макс"], ["Its greatest value", "Наибольшее значение"]);
    vec![name, end(0, low), end(1, high)]
}

pub fn sweep(tab: &Tab, voice: Voice) -> impl Iterator<Item = Field> {
    let parameters = (0..tab.system().parameters.len()).map(Symbol::Parameter);
    let of = |varied| varied_fields(tab, ["over", "по"], varied, parameters, |study| study.sweep.as_mut(), voice);
    let mut fields = tab.study.sweep.as_ref().map(of).unwrap_or_default();
    fields.extend((tab.state_count() > 1).then(|| shown_state(tab, false, voice)));
    grouped(["Diagram", "Диаграмма"], fields)
}

pub fn map(tab: &Tab, voice: Voice) -> impl Iterator<Item = Field> {
    let sides: [(Phrase, Locate); 2] = [
        (["across", "вправо"], |study| Some(&mut study.map.as_mut()?[0])),
        (["up", "вверх"], |study| Some(&mut study.map.as_mut()?[1])),
    ];
    let mut fields = Vec::new();
    for (axis, (label, locate)) in sides.into_iter().enumerate() {
        let Some(both) = &tab.study.map else { break };
        let free = tab.system().symbols().filter(|symbol| tab.system().name(*symbol) != both[1 - axis].name);
        fields.extend(varied_fields(tab, label, &both[axis], free, locate, voice));
    }
    grouped(["Axes", "Оси"], fields)
}
