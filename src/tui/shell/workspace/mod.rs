//! Keeps the application's state between runs, as versioned JSON.
//!
//! Each running copy of the program holds a lock on a numbered file and writes only that one. A copy that starts takes
//! in the files whose locks are free (`claim`), and removes them once its own, merged state is on disk (`writer`).

mod claim;
#[cfg(test)]
mod tests;
mod trouble;
mod writer;

use std::path::Path;
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use serde::Serialize;
use serde::de::DeserializeOwned;

pub use claim::Restored;
pub use trouble::SaveError;
use trouble::Trouble;
use writer::{Order, Writer};

/// A disk that hangs must not keep the program from ending.
const LONGEST_FLUSH: Duration = Duration::from_secs(5);

/// Saves on a thread of its own. Dropping the store flushes it.
pub struct Store<T> {
    /// `None` where nothing can be kept, which has been said in a notice.
    orders: Option<mpsc::Sender<Order<T>>>,
}

impl<T: Serialize + DeserializeOwned + Send + 'static> Store<T> {
    /// Files up to `version` are read as `T`. With `fresh`, they become backups instead.
    ///
    /// `on_failure` is called, from another thread, when saving stops working.
    pub fn open(
        folder: Option<&Path>,
        version: u32,
        fresh: bool,
        on_failure: impl Fn(SaveError) + Send + 'static,
    ) -> (Self, Restored<T>) {
        let mut restored = Restored { states: Vec::new(), origins: Vec::new(), troubles: Vec::new() };
        let Some(folder) = folder else {
            restored.troubles.push(Trouble::NotSaved(SaveError::NoHome));
            return (Self { orders: None }, restored);
        };
        let writer = Writer::new(claim::claim(folder, version, fresh, &mut restored), version);
        let (orders, queue) = mpsc::channel();
        let started = thread::Builder::new().name("workspace".into()).spawn(move || writer.serve(&queue, on_failure));
        if let Err(error) = &started {
            restored.troubles.push(Trouble::NotSaved(SaveError::NoThread(error.kind())));
        }
        (Self { orders: started.is_ok().then_some(orders) }, restored)
    }
}

impl<T> Store<T> {
    /// Returns at once. The newest state wins, and an unchanged one is not written.
    pub fn save(&self, state: T) {
        if let Some(orders) = &self.orders {
            let _ = orders.send(Order::Save(state));
        }
    }

    /// Waits until the newest state is on disk, trying again if it had failed.
    pub fn flush(&self) -> Result<(), SaveError> {
        self.wait_for(Order::Flush)
    }

    fn wait_for(&self, order: fn(mpsc::Sender<Result<(), SaveError>>) -> Order<T>) -> Result<(), SaveError> {
        let Some(orders) = &self.orders else { return Ok(()) };
        let (reply, outcome) = mpsc::channel();
        let _ = orders.send(order(reply));
        outcome.recv_timeout(LONGEST_FLUSH).unwrap_or(Err(SaveError::DiskHangs))
    }
}

impl<T> Drop for Store<T> {
    fn drop(&mut self) {
        let _ = self.wait_for(Order::Close);
    }
}
