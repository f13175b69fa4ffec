//! The threads that carry out the state's orders: one for each kind of job.

use std::collections::HashMap;
use std::sync::LazyLock;

use super::shell::{JobPanic, Sender, Slot};
use super::state::{Job, Message, Order, Reason, Reporter};

/// Long jobs fill every core, so their threads yield to the loop and to the quick jobs.
static BACKGROUND: LazyLock<Option<rayon::ThreadPool>> = LazyLock::new(|| {
    const STACK_BYTES: usize = 8 << 20;
    let lower_priority = |_| {
        // SAFETY: `nice` takes a number and touches no memory. On Linux it applies to the calling thread alone.
        #[cfg(target_os = "linux")]
        unsafe {
            libc::nice(4);
        }
    };
    let builder = rayon::ThreadPoolBuilder::new().num_threads(rayon::current_num_threads()).stack_size(STACK_BYTES);
    builder.start_handler(lower_priority).build().ok()
});

impl From<JobPanic> for Message {
    fn from(panic: JobPanic) -> Self {
        Self::Failure(Reason::new(panic))
    }
}

pub struct Workers {
    sender: Sender<Message>,
    slots: HashMap<Job, Slot<Message>>,
}

impl Workers {
    pub fn new(sender: Sender<Message>) -> Self {
        Self { sender, slots: HashMap::new() }
    }

    fn slot(&mut self, job: Job) -> &mut Slot<Message> {
        self.slots.entry(job).or_insert_with(|| Slot::new("dashboard", self.sender.clone()))
    }

    pub fn obey(&mut self, order: Order) {
        match order {
            Order::Start(ticket, task) => self.slot(ticket.job).submit(move |context| {
                let send = |message| context.send(message);
                let run = || task(&Reporter { cancel: context.cancel_flag(), send: &send, ticket });
                let is_long = !ticket.job.is_quick() && ticket.job != Job::Table;
                match is_long.then(|| BACKGROUND.as_ref()).flatten() {
                    Some(pool) => pool.install(run),
                    None => run(),
                }
            }),
            Order::Stop(job) => self.slot(job).stop(),
            Order::Cancel(job) => self.slot(job).cancel(),
        }
    }
}
