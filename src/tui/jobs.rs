//! Work off the loop. Each kind of job has one slot, and runs when a visible panel lacks its result for the present
//! inputs, which a key stands for.

use std::collections::HashMap;
use std::sync::LazyLock;
use std::sync::atomic::AtomicBool;

use super::notice::Notice;
use super::shell::{JobContext, JobPanic, Sender, Slot};
use super::tab::{Tab, TabId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Job {
    Run,
    Equilibria,
    Fate,
    Separatrices,
    Curve,
    Table,
    Fit,
    Compare,
    Ensemble,
    Sweep,
    Map,
    /// Something that the user asked for once, such as a file to be written.
    Errand,
}

impl Job {
    /// Whether it usually answers before the next frame is due.
    fn is_quick(self) -> bool {
        matches!(self, Self::Run | Self::Equilibria | Self::Fate | Self::Separatrices | Self::Curve)
    }
}

/// Which job a message is from.
#[derive(Clone, Copy, PartialEq)]
pub struct Ticket {
    pub job: Job,
    pub tab: TabId,
    pub shape: u64,
    pub key: u64,
}

pub type Update = Box<dyn FnOnce(&mut Tab) -> Option<Notice> + Send>;

pub enum Message {
    Update(Ticket, Update),
    Done(Ticket),
    Notice(Notice),
}

impl From<JobPanic> for Message {
    fn from(panic: JobPanic) -> Self {
        Self::Notice(super::notice::Tone::Error.say(panic))
    }
}

/// A running job's way back to its tab.
pub struct Reporter<'a> {
    context: &'a JobContext<Message>,
    ticket: Ticket,
}

impl Reporter<'_> {
    pub fn cancel(&self) -> &AtomicBool {
        self.context.cancel_flag()
    }

    pub fn update(&self, apply: impl FnOnce(&mut Tab) + Send + 'static) {
        self.update_and_say(|tab| {
            apply(tab);
            None
        });
    }

    pub fn update_and_say(&self, apply: impl FnOnce(&mut Tab) -> Option<Notice> + Send + 'static) {
        self.context.send(Message::Update(self.ticket, Box::new(apply)));
    }

    pub fn say(&self, notice: Notice) {
        self.context.send(Message::Notice(notice));
    }
}

/// Sent on a panic too, so that the job is neither awaited nor tried again.
impl Drop for Reporter<'_> {
    fn drop(&mut self) {
        self.context.send(Message::Done(self.ticket));
    }
}

pub type Task = Box<dyn FnOnce(&Reporter) + Send>;

/// Long jobs fill every core, so their threads yield to the loop and to the quick jobs.
static BACKGROUND: LazyLock<Option<rayon::ThreadPool>> = LazyLock::new(|| {
    let lower_priority = |_| {
        // SAFETY: `nice` takes a number and touches no memory. On Linux it applies to the calling thread alone.
        #[cfg(target_os = "linux")]
        unsafe {
            libc::nice(4);
        }
    };
    let builder = rayon::ThreadPoolBuilder::new().num_threads(rayon::current_num_threads()).stack_size(8 << 20);
    builder.start_handler(lower_priority).build().ok()
});

pub struct Jobs {
    sender: Sender<Message>,
    slots: HashMap<Job, Slot<Message>>,
    running: HashMap<Job, Ticket>,
}

impl Jobs {
    pub fn new(sender: Sender<Message>) -> Self {
        Self { sender, slots: HashMap::new(), running: HashMap::new() }
    }

    /// Starts the task that `prepare` gives, unless its result is there or on its way.
    pub fn ensure(&mut self, job: Job, tab: &mut Tab, key: u64, prepare: impl FnOnce(&mut Tab) -> Task) {
        let ticket = Ticket { job, tab: tab.id, shape: tab.shape, key };
        if self.running.get(&job) == Some(&ticket) || tab.results.done.get(&job) == Some(&key) {
            return;
        }
        tab.results.done.remove(&job);
        tab.results.stopped.retain(|stopped| *stopped != job);
        let task = prepare(tab);
        let slot = self.slots.entry(job).or_insert_with(|| Slot::new("dashboard", self.sender.clone()));
        slot.submit(move |context| {
            let run = || task(&Reporter { context, ticket });
            let in_pool = !job.is_quick() && job != Job::Table;
            match in_pool.then(|| BACKGROUND.as_ref()).flatten() {
                Some(pool) => pool.install(run),
                None => run(),
            }
        });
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
        if let Some(slot) = self.slots.get(&job).filter(|_| stoppable) {
            slot.stop();
            tab.results.stopped.push(job);
        }
        stoppable
    }

    /// Ends the jobs of a tab that is closed.
    pub fn abandon(&mut self, tab: TabId) {
        for (job, _) in self.running.extract_if(|job, ticket| ticket.tab == tab && *job != Job::Errand) {
            self.slots.get(&job).inspect(|slot| slot.cancel());
        }
    }

    pub fn has_errand(&self) -> bool {
        self.running.contains_key(&Job::Errand)
    }

    pub fn awaits_quick_one(&self) -> bool {
        self.running.keys().any(|job| job.is_quick())
    }

    #[cfg(test)]
    pub fn is_idle(&self) -> bool {
        self.running.is_empty()
    }
}
