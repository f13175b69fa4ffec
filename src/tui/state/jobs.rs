//! Which jobs are under way, and how they report. A job runs when a visible panel lacks its result for the present
//! inputs, which a fingerprint stands for. The newest request of a kind replaces an older one.

use std::collections::HashMap;
use std::sync::atomic::AtomicBool;

use super::reason::Reason;
use super::results::Job;
use super::tab::{Tab, TabId};
use crate::present::{Sentence, Tone};
use crate::study::Fingerprint;

/// Which job a message is from.
#[derive(Clone, Copy, PartialEq)]
pub struct Ticket {
    pub job: Job,
    pub tab: TabId,
    /// The tab's names when the job began.
    pub shape: Fingerprint,
    pub inputs: Fingerprint,
}

/// A change to the job's tab, and what of it went wrong.
pub type Update = Box<dyn FnOnce(&mut Tab) -> Result<(), Reason> + Send>;

pub enum Message {
    Update(Ticket, Update),
    Done(Ticket),
    Notice(Sentence),
    Failure(Reason),
}

/// A running job's way back to its tab.
pub struct Reporter<'a> {
    pub cancel: &'a AtomicBool,
    pub send: &'a (dyn Fn(Message) + Sync),
    pub ticket: Ticket,
}

impl Reporter<'_> {
    pub fn update(&self, apply: impl FnOnce(&mut Tab) + Send + 'static) {
        self.try_update(|tab| {
            apply(tab);
            Ok(())
        });
    }

    pub fn try_update(&self, apply: impl FnOnce(&mut Tab) -> Result<(), Reason> + Send + 'static) {
        (self.send)(Message::Update(self.ticket, Box::new(apply)));
    }

    /// Tells the user how something that was asked for once has gone.
    pub fn announce(&self, outcome: Result<String, Reason>) {
        (self.send)(outcome.map_or_else(Message::Failure, |done| Message::Notice(Tone::Good.say(done))));
    }
}

/// Sent on a panic too, so that the job is neither awaited nor tried again.
impl Drop for Reporter<'_> {
    fn drop(&mut self) {
        (self.send)(Message::Done(self.ticket));
    }
}

pub type Task = Box<dyn FnOnce(&Reporter) + Send>;

/// What the threads are to do.
pub enum Order {
    Start(Ticket, Task),
    /// It ends, and still reports what it has.
    Stop(Job),
    /// It ends, and nothing more is heard of it.
    Cancel(Job),
}

#[derive(Default)]
pub struct Jobs {
    running: HashMap<Job, Ticket>,
    pub orders: Vec<Order>,
}

impl Jobs {
    /// Orders the task that `prepare` gives, unless its result is there or on its way.
    pub fn ensure(&mut self, job: Job, tab: &mut Tab, inputs: Fingerprint, prepare: impl FnOnce(&mut Tab) -> Task) {
        let ticket = Ticket { job, tab: tab.id, shape: tab.shape, inputs };
        if self.running.get(&job) == Some(&ticket) || tab.results.done.get(&job) == Some(&inputs) {
            return;
        }
        tab.results.done.remove(&job);
        tab.results.stopped.retain(|stopped| *stopped != job);
        self.orders.push(Order::Start(ticket, prepare(tab)));
        self.running.insert(job, ticket);
    }

    pub fn finish(&mut self, ticket: Ticket) {
        self.running.retain(|_, running| *running != ticket);
    }

    pub fn is_running(&self, job: Job, tab: &Tab) -> bool {
        self.running.get(&job).is_some_and(|ticket| ticket.tab == tab.id)
    }

    /// Stops a job and keeps what it has. It is false if the job was not running or is stopping already.
    pub fn stop(&mut self, job: Job, tab: &mut Tab) -> bool {
        let stoppable = self.is_running(job, tab) && !tab.results.stopped.contains(&job);
        if stoppable {
            self.orders.push(Order::Stop(job));
            tab.results.stopped.push(job);
        }
        stoppable
    }

    /// Ends the jobs of a tab that is closed. A file that is being written is finished.
    pub fn abandon(&mut self, tab: TabId) {
        let abandoned = self.running.extract_if(|job, ticket| ticket.tab == tab && *job != Job::Output);
        self.orders.extend(abandoned.map(|(job, _)| Order::Cancel(job)));
    }

    pub fn is_writing(&self) -> bool {
        self.running.contains_key(&Job::Output)
    }

    /// Whether a job is running that the next frame should wait for, in a tab with so many `states`.
    pub fn awaits_quick_one(&self, states: usize) -> bool {
        /// With more, the long run takes longer than a frame to analyse, and the curves go ahead of it.
        const MOST_STATES: usize = 6;
        let lags = |job: &Job| states > MOST_STATES && matches!(job, Job::Equilibria | Job::Fate);
        self.running.keys().any(|job| job.is_quick() && !lags(job))
    }

    #[cfg(test)]
    pub fn is_idle(&self) -> bool {
        self.running.is_empty()
    }
}
