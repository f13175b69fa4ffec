//! A job that the user asks for once, such as a file to be written.

use crate::study::Fingerprint;
use crate::tui::state::{Dashboard, Job, Outcome, Reporter, refuse};

pub fn run_once(state: &mut Dashboard, task: impl FnOnce(&Reporter) + Send + 'static) -> Outcome {
    if state.jobs.is_writing() {
        return refuse!(
            "the last file is still being written; try again in a moment",
            "предыдущий файл ещё пишется; повторите чуть позже"
        );
    }
    let tab = &mut state.tabs[state.current];
    tab.results.done.remove(&Job::Output);
    state.jobs.ensure(Job::Output, tab, Fingerprint::default(), |_| Box::new(task));
    Ok(())
}
