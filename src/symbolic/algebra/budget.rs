//! A limit on algebra, counted in operations on terms. Time plays no part, so every machine gives the same formulas.

use std::cell::Cell;
use std::sync::atomic::{AtomicBool, Ordering};

/// The work ran over its allowance, outgrew a limit of size, or was cancelled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Exhausted;

pub type Limited<T> = Result<T, Exhausted>;

pub struct Budget<'a> {
    spent: Cell<usize>,
    limit: Cell<usize>,
    cancel: &'a AtomicBool,
}

impl<'a> Budget<'a> {
    pub fn new(limit: usize, cancel: &'a AtomicBool) -> Self {
        Self { spent: Cell::new(0), limit: Cell::new(limit), cancel }
    }

    /// Pays in advance. A step that is refused costs nothing, so that smaller ones can still be made.
    pub fn spend(&self, operations: usize) -> Limited<()> {
        if !self.has(operations) {
            return Err(Exhausted);
        }
        self.spent.set(self.spent.get() + operations);
        Ok(())
    }

    pub fn has(&self, operations: usize) -> bool {
        operations <= self.limit.get() - self.spent.get() && !self.cancel.load(Ordering::Relaxed)
    }

    /// Runs `work` on a part of what is left.
    pub fn within<T>(&self, allowance: usize, work: impl FnOnce() -> Limited<T>) -> Limited<T> {
        let outer = self.limit.get();
        self.limit.set(outer.min(self.spent.get() + allowance));
        let result = work();
        self.limit.set(outer);
        result
    }
}
