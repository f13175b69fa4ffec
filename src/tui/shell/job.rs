//! Work off the loop: a slot runs one job at a time, and the newest request wins.

use std::any::Any;
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, mpsc};
use std::thread;

use super::mailbox::{Event, Sender};

/// As much as the main thread has, so that what a command can compute, a job can.
const STACK_BYTES: usize = 8 << 20;

/// A job that died. The slot stays usable.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct JobPanic {
    pub slot: &'static str,
    pub message: String,
}

/// A running job's link to the application.
pub struct JobContext<M> {
    flags: Flags,
    sender: Sender<M>,
}

#[derive(Clone, Default)]
struct Flags {
    /// The job should return soon.
    cancelled: Arc<AtomicBool>,
    /// Nobody wants its messages, even those already sent.
    stale: Arc<AtomicBool>,
}

impl<M> JobContext<M> {
    /// Set when the job is stopped, cancelled or replaced.
    pub fn cancel_flag(&self) -> &AtomicBool {
        &self.flags.cancelled
    }

    /// The message arrives unless the job is cancelled or replaced first.
    pub fn send(&self, message: M) {
        self.sender.post(Event::Message { message, stale: Some(self.flags.stale.clone()) });
    }
}

type Work<M> = Box<dyn FnOnce(&JobContext<M>) + Send>;
type Job<M> = (Work<M>, JobContext<M>);

/// Runs jobs on a thread of its own, started by the first. Dropping the slot cancels its job.
pub struct Slot<M> {
    name: &'static str,
    sender: Sender<M>,
    queue: Option<mpsc::Sender<Job<M>>>,
    newest: Flags,
}

impl<M: From<JobPanic> + Send + 'static> Slot<M> {
    pub fn new(name: &'static str, sender: Sender<M>) -> Self {
        Self { name, sender, queue: None, newest: Flags::default() }
    }

    /// Cancels the running job, replaces a waiting one, and runs `work` next.
    pub fn submit(&mut self, work: impl FnOnce(&JobContext<M>) + Send + 'static) {
        self.cancel();
        self.newest = Flags::default();
        let context = JobContext { flags: self.newest.clone(), sender: self.sender.clone() };
        let slot = self.name;
        if self.queue.is_none() {
            let (queue, jobs) = mpsc::channel();
            match thread::Builder::new().name(slot.into()).stack_size(STACK_BYTES).spawn(move || serve(slot, jobs)) {
                Ok(_) => self.queue = Some(queue),
                Err(error) => context.send(JobPanic { slot, message: format!("no thread for it: {error}") }.into()),
            }
        }
        if let Some(queue) = &self.queue {
            let _ = queue.send((Box::new(work), context));
        }
    }
}

impl<M> Slot<M> {
    /// Asks the job to return, and still delivers what it sends. A waiting job runs, with its flag already set.
    pub fn stop(&self) {
        self.newest.cancelled.store(true, Ordering::Relaxed);
    }

    /// Asks the job to return, and delivers nothing more from it.
    pub fn cancel(&self) {
        self.newest.stale.store(true, Ordering::Relaxed);
        self.stop();
    }
}

impl<M> Drop for Slot<M> {
    fn drop(&mut self) {
        self.cancel();
    }
}

fn serve<M: From<JobPanic>>(slot: &'static str, jobs: mpsc::Receiver<Job<M>>) {
    for (work, context) in jobs {
        if context.flags.stale.load(Ordering::Relaxed) {
            continue;
        }
        if let Err(payload) = panic::catch_unwind(AssertUnwindSafe(|| work(&context))) {
            context.send(JobPanic { slot, message: panic_text(&*payload) }.into());
        }
    }
}

fn panic_text(payload: &(dyn Any + Send)) -> String {
    let text = payload.downcast_ref::<String>().map(String::as_str).or_else(|| payload.downcast_ref::<&str>().copied());
    text.unwrap_or("no reason given").into()
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::super::mailbox::{Inbox, channel};
    use super::*;

    const PATIENCE: Duration = Duration::from_secs(20);

    impl From<JobPanic> for String {
        fn from(panic: JobPanic) -> Self {
            panic.to_string()
        }
    }

    /// A slot whose job has sent `progress`, and sends `best` when it is told to end and `gate` is dropped.
    fn busy_slot() -> (Slot<String>, Inbox<String>, mpsc::Sender<()>) {
        let (sender, inbox) = channel();
        let mut slot = Slot::new("fit", sender);
        let (started, has_started) = mpsc::channel();
        let (gate, opened) = mpsc::channel();
        slot.submit(move |context| {
            context.send("progress".into());
            started.send(()).unwrap();
            let _ = opened.recv();
            while !context.cancel_flag().load(Ordering::Relaxed) {
                thread::yield_now();
            }
            context.send("best".into());
        });
        has_started.recv().unwrap();
        (slot, inbox, gate)
    }

    #[test]
    fn only_the_newest_job_is_heard_and_a_replaced_one_never_runs() {
        let (mut slot, inbox, gate) = busy_slot();
        let (ran, has_run) = mpsc::channel();
        slot.submit(move |_| ran.send(()).unwrap());
        slot.submit(|context| context.send("newest".into()));
        drop(gate);
        assert_eq!(inbox.wait(PATIENCE).unwrap(), "newest");
        assert!(has_run.try_recv().is_err());
    }

    #[test]
    fn a_stopped_job_still_delivers_its_best() {
        let (slot, inbox, _) = busy_slot();
        slot.stop();
        assert_eq!([inbox.wait(PATIENCE).unwrap(), inbox.wait(PATIENCE).unwrap()], ["progress", "best"]);
    }

    #[test]
    fn a_cancelled_job_loses_even_what_it_had_sent() {
        let (slot, inbox, _) = busy_slot();
        slot.cancel();
        assert_eq!(inbox.wait(Duration::from_millis(20)), None);
    }

    #[test]
    fn a_panic_is_reported_and_the_slot_lives_on() {
        let (sender, inbox) = channel::<String>();
        let mut slot = Slot::new("fit", sender);
        slot.submit(|_| panic!("singular"));
        assert_eq!(inbox.wait(PATIENCE).unwrap(), "internal error in the fit job: singular");
        slot.submit(|context| context.send("again".into()));
        assert_eq!(inbox.wait(PATIENCE).unwrap(), "again");
    }
}
