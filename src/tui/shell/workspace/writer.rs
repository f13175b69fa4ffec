//! The thread that puts the newest state on disk.

use std::sync::mpsc::{Receiver, Sender};
use std::time::{Duration, Instant, SystemTime};
use std::{fs, io};

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::claim::{Claim, Envelope};
use super::trouble::SaveError;
use crate::files::write_atomically;

/// A change waits this long, so that its write does not compete with the frame that shows it.
const WRITE_DELAY: Duration = Duration::from_millis(20);
/// Changes that follow each other closely, as from a held key, share a write.
const WRITE_GAP: Duration = Duration::from_millis(50);

pub enum Order<T> {
    Save(T),
    Flush(Sender<Result<(), SaveError>>),
    /// Flushes and lets go of the files.
    Close(Sender<Result<(), SaveError>>),
}

pub struct Writer<T> {
    claim: Claim,
    version: u32,
    /// Stays after a failure, for the next flush.
    unsaved: Option<T>,
}

impl<T: Serialize + DeserializeOwned> Writer<T> {
    pub fn new(claim: Claim, version: u32) -> Self {
        Self { claim, version, unsaved: None }
    }

    pub fn serve(mut self, orders: &Receiver<Order<T>>, on_failure: impl Fn(SaveError)) {
        let mut failing = false;
        let mut earliest_write = Instant::now();
        while let Ok(mut order) = orders.recv() {
            earliest_write = earliest_write.max(Instant::now() + WRITE_DELAY);
            // Takes newer states until it is time to write, or until somebody waits for the write.
            let waiting = loop {
                let Order::Save(state) = order else { break Some(order) };
                self.unsaved = Some(state);
                match orders.recv_timeout(earliest_write.saturating_duration_since(Instant::now())) {
                    Ok(next) => order = next,
                    Err(_) => break None,
                }
            };
            let outcome = self.write();
            earliest_write = Instant::now() + WRITE_GAP;
            if let Err(error) = &outcome
                && !failing
            {
                on_failure(error.clone());
            }
            failing = outcome.is_err();
            match waiting {
                Some(Order::Flush(reply)) => drop(reply.send(outcome)),
                Some(Order::Close(reply)) => {
                    drop(self);
                    let _ = reply.send(outcome);
                    return;
                }
                _ => {}
            }
        }
    }

    fn write(&mut self) -> Result<(), SaveError> {
        let Some(unsaved) = &self.unsaved else { return Ok(()) };
        let unsound = |error: serde_json::Error| SaveError::WouldNotReadBack(error.to_string());
        let state = serde_json::to_value(unsaved).map_err(unsound)?;
        if self.claim.stored.as_ref() != Some(&state) {
            T::deserialize(&state).map_err(unsound)?;
            let saved = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_micros() as u64;
            let envelope = Envelope { version: self.version, saved, state, origin: self.claim.origin.clone() };
            let path = &self.claim.own.path;
            // The temporary file's name in the full error would only confuse.
            let unwritten = |error: io::Error| SaveError::Write { path: path.clone(), cause: error.kind() };
            path.parent().map_or(Ok(()), fs::create_dir_all).map_err(unwritten)?;
            write_atomically(path, &serde_json::to_vec(&envelope).map_err(unsound)?).map_err(unwritten)?;
            self.claim.stored = Some(envelope.state);
            for merged in self.claim.taken_in.drain(..) {
                // One that stays is merged again next time, which loses nothing.
                let _ = fs::remove_file(&merged.path);
            }
        }
        self.unsaved = None;
        Ok(())
    }
}
