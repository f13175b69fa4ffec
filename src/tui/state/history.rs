//! A tab's undo and redo: copies of what the user had entered before each change.

use std::sync::atomic::{AtomicU64, Ordering};

use super::display::{Panel, View};
use crate::study::Study;

const MOST_UNDONE: usize = 500;

/// All that a change can discard.
#[derive(Clone, PartialEq)]
pub struct Snapshot {
    pub study: Study,
    pub pinned: Vec<Study>,
    pub orbits: Vec<Vec<f64>>,
}

/// Changes in a row with the same cause are one step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// A key that is held down in one place.
    Repeating { view: View, focus: Panel, field: usize },
    /// One spell in the editor.
    Typing,
    /// The model's file and then its table, read again.
    Reloading,
}

/// Orders what can be undone, across all tabs.
pub fn next_serial() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(1);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

#[derive(Default)]
pub struct History {
    undo: Vec<Snapshot>,
    redo: Vec<Snapshot>,
    last_cause: Option<Cause>,
    /// The serial number of each step of `undo`.
    serials: Vec<u64>,
}

impl History {
    /// Keeps the state from `before` a change.
    pub fn record(&mut self, before: Snapshot, cause: Option<Cause>) {
        let continues = cause.is_some() && cause == self.last_cause;
        if !continues && self.undo.last() != Some(&before) {
            let excess = self.undo.len().saturating_sub(MOST_UNDONE);
            self.undo.drain(..excess);
            self.serials.drain(..excess);
            self.undo.push(before);
            self.serials.push(next_serial());
        }
        self.last_cause = cause;
        self.redo.clear();
    }

    /// Makes the next change a step of its own, whatever its cause.
    pub fn seal(&mut self) {
        self.last_cause = None;
    }

    /// The serial number of the step that `undo` would take back.
    pub fn latest(&self) -> Option<u64> {
        self.serials.last().copied()
    }

    /// The state before `present`, if there is one.
    pub fn undo(&mut self, present: Snapshot) -> Option<Snapshot> {
        let earlier = self.undo.pop()?;
        self.serials.pop();
        self.redo.push(present);
        self.seal();
        Some(earlier)
    }

    pub fn redo(&mut self, present: Snapshot) -> Option<Snapshot> {
        let later = self.redo.pop()?;
        self.undo.push(present);
        self.serials.push(next_serial());
        self.seal();
        Some(later)
    }
}
