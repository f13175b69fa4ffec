//! XPPAUT's `@` lines. They give the time span and the ranges of plots. Any other that could change what a run shows
//! is named as an omission.

use indexmap::IndexMap;

use super::lines::{Line, list, plain_number};
use crate::model::fault::{Feature, ForeignFault};
use crate::model::foreign::read::draft::{Draft, Role};
use crate::model::foreign::read::refusal::{Read, refuse, unsupported};
use crate::model::language::syntax::Span;
use crate::model::omission::Omission;
use crate::text::exact;

const DEFAULT_TOTAL: f64 = 20.0;
const DEFAULT_STEP: f64 = 0.05;
/// A method is known by its first letter. These have a fixed step and a low order: Euler's, modified, backward,
/// Volterra's and the symplectic one.
const ROUGH_METHODS: [char; 5] = ['e', 'm', 'b', 'v', 'y'];
/// Runge-Kutta and Adams have a fixed step too, which matters once it is longer than the default.
const FOURTH_ORDER_METHODS: [char; 2] = ['r', 'a'];
/// A transient that is left out, Poincaré maps, variables on a circle, and runs over a range.
const CHANGE_THE_RUN: [&str; 5] = ["trans", "poimap", "fold", "range", "stoch"];

struct Setting {
    text: String,
    span: Span,
}

#[derive(Default)]
pub struct Options {
    /// By their names in small letters.
    settings: IndexMap<String, Setting>,
    passed_over: Vec<String>,
}

impl Options {
    pub fn read(&mut self, line: &Line) -> Read<()> {
        for (name, span, text) in list(line, 1) {
            let name = name.to_lowercase();
            let text = text.unwrap_or("");
            if name.starts_with("meth") && text.starts_with(['d', 'D']) {
                return unsupported(&span, &format!("{name}={text}"), Feature::DiscreteTime);
            }
            if name == "dt" && text.starts_with('-') {
                return unsupported(&span, &format!("dt={text}"), Feature::BackwardTime);
            }
            if (CHANGE_THE_RUN.contains(&name.as_str()) || name == "transient") && text.parse() != Ok(0.0) {
                self.pass_over(&format!("{name}={text}"));
            }
            let name = if name.starts_with("meth") { "meth".into() } else { name };
            self.settings.insert(name, Setting { text: text.into(), span });
        }
        Ok(())
    }

    pub fn pass_over(&mut self, words: &str) {
        /// Far more than a warning lists.
        const MOST_KEPT: usize = 100;
        if self.passed_over.len() < MOST_KEPT && !self.passed_over.iter().any(|known| known == words) {
            self.passed_over.push(words.into());
        }
    }

    pub fn apply(&self, draft: &mut Draft) -> Read<()> {
        self.set_times(draft)?;
        self.set_ranges(draft);
        draft.omissions.extend(self.fixed_step());
        if !self.passed_over.is_empty() {
            draft.omissions.push(Omission::PassedOver(self.passed_over.clone()));
        }
        Ok(())
    }

    fn text(&self, name: &str) -> Option<&str> {
        self.settings.get(name).map(|setting| setting.text.as_str())
    }

    fn fixed_step(&self) -> Option<Omission> {
        let method = self.text("meth").unwrap_or("rk4").to_lowercase();
        let step = self.text("dt").and_then(|text| text.parse().ok()).unwrap_or(DEFAULT_STEP);
        let matters =
            method.starts_with(ROUGH_METHODS) || method.starts_with(FOURTH_ORDER_METHODS) && step > DEFAULT_STEP;
        matters.then(|| Omission::FixedStep { method, step: exact(step) })
    }

    fn set_times(&self, draft: &mut Draft) -> Read<()> {
        let number = |name: &str| self.settings.get(name).map(|found| plain_number(name, &found.span, &found.text));
        draft.from = number("t0").transpose()?;
        let start = draft.from.unwrap_or(0.0);
        let end = start + number("total").transpose()?.unwrap_or(DEFAULT_TOTAL);
        if !(end > start && end.is_finite()) {
            let setting = self.settings.get("total").or(self.settings.get("t0"));
            return refuse(&setting.map_or(0..0, |found| found.span.clone()), ForeignFault::EmptyRun);
        }
        draft.to = Some(end);
        Ok(())
    }

    /// The plot's ranges become those of the states on its axes. By default it shows the first state against time.
    fn set_ranges(&self, draft: &mut Draft) {
        let is_solid = self.text("axes") == Some("3");
        for axis in ["x", "y", "z"] {
            let bound = |flat: &str, solid: &str| {
                self.text(&format!("{axis}{}", if is_solid { solid } else { flat }))?.parse::<f64>().ok()
            };
            let range = bound("lo", "min").zip(bound("hi", "max"));
            let range = range.filter(|(low, high)| low < high && (high - low).is_finite());
            let shown = self.text(&format!("{axis}p")).or(self.text(&format!("{axis}plot")));
            let mut states = draft.declarations.iter_mut().filter(|found| matches!(found.role, Role::State { .. }));
            let state = states.find(|state| shown.map_or(axis == "y", |shown| shown.eq_ignore_ascii_case(&state.name)));
            if let (Some(state), Some(range)) = (state, range) {
                state.details.range = Some(range.into());
            }
        }
    }
}
