//! The fit view while its search runs, and when it is stepped through afterwards.

use super::*;
use crate::fit::Stop;
use crate::tui::state::{Job, found};

impl Session {
    /// Takes the jobs' messages one by one, until the screen is as wanted.
    fn watch_until(&mut self, is_wanted: impl Fn(&Self, &str) -> bool) -> &mut Self {
        loop {
            self.app.settle();
            let screen = self.screen();
            if is_wanted(self, &screen) {
                return self;
            }
            assert!(!self.app.state.jobs.is_idle(), "the jobs ended first:\n{screen}");
            self.app.receive(self.inbox.wait(Duration::from_secs(120)).expect("a job hangs"));
        }
    }
}

#[test]
fn a_long_search_is_shown_as_it_runs_and_stopping_keeps_its_best() {
    let (mut session, _home) = session();
    // A chaotic model on noise never lets the search end early.
    session.resize(120, 36).command("open hastings-powell").command("until=2000").command("noise 0.3 400");
    session.queue("f").watch_until(|session, screen| {
        let has_curve = session.app.state.tab().results.shown_step().is_some_and(|step| !step.traces.best.is_empty());
        has_curve && screen.contains("Searching") && !screen.contains("Best loss –")
    });
    assert!(session.app.state.jobs.is_running(Job::Fit, session.app.state.tab()));
    session.shows("Loss").shows("Parameters ÷ latest").shows(" runs · ").shows("Esc keeps the best");
    let best_seen = session.app.state.tab().results.history.last().unwrap().best_loss;
    session.press("esc").shows("Unfinished");
    let fit = found(&session.app.state.tab().results.fit).unwrap();
    assert_eq!(fit.stop, Stop::Cancelled);
    assert!(fit.sse <= best_seen * 1.001, "{} is worse than {best_seen}", fit.sse);
}

#[test]
fn a_quick_search_can_be_stepped_through_from_the_given_values() {
    let (mut session, _home) = session();
    let steps = session.press("3 f").app.state.tab().results.history.len();
    assert!(steps >= 20, "{steps}");
    session.queue(&"< ".repeat(steps)).finish_jobs().shows("Looking back").shows("The given values");
    let shown = |session: &Session| session.app.state.tab().results.shown_step().unwrap().setup.parameters()[0];
    assert_eq!(shown(&session), 0.55);
    session.queue(&"> ".repeat(steps)).finish_jobs().shows("Sum of squares 594.7");
    assert!((shown(&session) - 0.48120).abs() < 1e-5);
}
