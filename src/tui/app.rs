//! The dashboard's side of the event loop: it joins the state, its updates and its view to the threads and the store.

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};

use super::shell::{Input, PasteTrouble, Request, Screen, Store};
use super::state::{Dashboard, Message, Workspace};
use super::workers::Workers;
use super::{update, view};
use crate::figure::Glyphs;
use crate::present::Tone;

pub struct App {
    pub state: Dashboard,
    pub workers: Workers,
    pub store: Store<Workspace>,
}

impl App {
    fn dispatch(&mut self) {
        self.state.jobs.orders.drain(..).for_each(|order| self.workers.obey(order));
    }
}

impl Screen for App {
    type Message = Message;

    fn input(&mut self, input: Input) {
        update::input(&mut self.state, input);
        self.dispatch();
    }

    fn note_paste(&mut self, trouble: PasteTrouble) {
        self.state.notices.clear();
        self.state.notify(Tone::Warning, &trouble);
    }

    fn receive(&mut self, message: Message) {
        update::receive(&mut self.state, message);
    }

    fn settle(&mut self) {
        if !std::mem::take(&mut self.state.is_changed) {
            return;
        }
        update::schedule(&mut self.state);
        self.dispatch();
        self.state.plots_are_due = true;
        if !self.awaiting() {
            update::compose_plots(&mut self.state);
            self.dispatch();
        }
        self.store.save(self.state.workspace());
    }

    fn awaiting(&self) -> bool {
        self.state.jobs.awaits_quick_one(self.state.tab().state_count())
    }

    fn draw(&mut self, area: Rect, buffer: &mut Buffer) -> Option<Position> {
        update::resize(&mut self.state, area.width, area.height);
        if self.state.plots_are_due {
            update::compose_plots(&mut self.state);
            self.dispatch();
        }
        view::draw(&self.state, buffer)
    }

    fn glyphs(&self) -> Glyphs {
        self.state.look.glyphs
    }

    fn take_requests(&mut self) -> Vec<Request> {
        std::mem::take(&mut self.state.requests)
    }

    fn shut_down(&mut self) {
        self.store.save(self.state.workspace());
    }
}
