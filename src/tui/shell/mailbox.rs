//! The one channel that brings input, signals and messages to the loop.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, mpsc};
use std::time::Instant;

use super::screen::Ending;

/// News of the terminal and the process.
#[derive(Debug)]
pub(super) enum Notice {
    #[cfg(unix)]
    Bytes(Vec<u8>),
    #[cfg(not(unix))]
    Input(super::screen::Input),
    Resized,
    /// The writer has finished one batch of bytes.
    Written,
    #[cfg(unix)]
    Stop,
    #[cfg(unix)]
    Continued,
    End(Ending),
}

pub(super) enum Event<M> {
    Notice(Notice),
    Message { message: M, stale: Option<Arc<AtomicBool>> },
}

/// Sends messages to the application from any thread.
pub struct Sender<M>(mpsc::Sender<Event<M>>);

/// The receiving end, which [`run`](super::run) takes.
pub struct Inbox<M> {
    events: mpsc::Receiver<Event<M>>,
    sender: Sender<M>,
}

/// Needs no terminal.
pub fn channel<M>() -> (Sender<M>, Inbox<M>) {
    let (sender, events) = mpsc::channel();
    let sender = Sender(sender);
    (sender.clone(), Inbox { events, sender })
}

impl<M> Clone for Sender<M> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<M> Sender<M> {
    /// Once the loop has ended, the message is dropped.
    pub fn send(&self, message: M) {
        self.post(Event::Message { message, stale: None });
    }

    pub(super) fn post(&self, event: Event<M>) {
        let _ = self.0.send(event);
    }
}

/// Lets the terminal's threads post notices without knowing the application's message type.
pub(super) type Notify = Arc<dyn Fn(Notice) + Send + Sync>;

impl<M: Send + 'static> Inbox<M> {
    pub(super) fn notifier(&self) -> Notify {
        let sender = self.sender.clone();
        Arc::new(move |notice| sender.post(Event::Notice(notice)))
    }

    /// The next event, or `None` at the deadline. Staleness is judged here, on the thread that replaces jobs, so no
    /// result slips through between the two.
    pub(super) fn next(&self, deadline: Option<Instant>) -> Option<Event<M>> {
        loop {
            let event = match deadline {
                Some(deadline) => self.events.recv_timeout(deadline.saturating_duration_since(Instant::now())).ok()?,
                None => self.events.recv().ok()?,
            };
            if !matches!(&event, Event::Message { stale: Some(stale), .. } if stale.load(Ordering::Relaxed)) {
                return Some(event);
            }
        }
    }

    /// The next message that is not stale, for tests that stand in for the loop.
    #[cfg(test)]
    pub fn wait(&self, timeout: std::time::Duration) -> Option<M> {
        match self.next(Some(Instant::now() + timeout))? {
            Event::Message { message, .. } => Some(message),
            Event::Notice(_) => None,
        }
    }
}
