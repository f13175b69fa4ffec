//! A line on stderr while work goes on. It shows only on a terminal, and is gone when it is dropped.

use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::text::printable;

const TICK: Duration = Duration::from_millis(100);

pub struct ProgressLine(ProgressBar);

impl ProgressLine {
    fn styled(bar: ProgressBar, template: &str) -> Self {
        let bar = bar.with_finish(ProgressFinish::AndClear);
        if !bar.is_hidden() {
            bar.set_style(ProgressStyle::with_template(template).unwrap_or_else(|_| bar.style()));
            bar.enable_steady_tick(TICK);
        }
        Self(bar)
    }

    /// For work of unknown length.
    pub fn spinner(message: &str) -> Self {
        let line = Self::styled(ProgressBar::new_spinner(), "{spinner} {wide_msg}");
        line.say(message);
        line
    }

    /// For `total` like pieces of work. `template` is indicatif's.
    pub fn bar(total: u64, template: &str) -> Self {
        Self::styled(ProgressBar::new(total), template)
    }

    pub fn hidden() -> Self {
        Self(ProgressBar::hidden())
    }

    pub fn say(&self, message: &str) {
        self.0.set_message(printable(message).into_owned());
    }

    pub fn reach(&self, done: u64) {
        self.0.set_position(done);
    }
}
