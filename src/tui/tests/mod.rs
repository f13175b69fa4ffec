//! The real application, driven by keys, with its jobs and its workspace but no terminal.

mod data_and_fits;
mod formulas;
mod measured;
mod models;
mod reference;
mod russian;
mod screens;
mod searching;
mod undoing;
mod workspace;

use std::path::Path;
use std::time::Duration;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use tempfile::TempDir;

use super::app::App;
use super::launch::{Launch, assemble};
use super::shell::{Depth, Inbox, Input, Key, Screen, channel};
use super::state::Message;
use crate::figure::Glyphs;
use crate::files::Folders;

struct Session {
    app: App,
    inbox: Inbox<Message>,
    size: Rect,
}

/// A session and the home that it owns.
fn session() -> (Session, TempDir) {
    let home = tempfile::tempdir().unwrap();
    (Session::start(home.path(), Launch::default()), home)
}

impl Session {
    fn start(home: &Path, launch: Launch) -> Self {
        let (sender, inbox) = channel();
        let folders = Folders { config: home.join("config"), state: home.join("state") };
        let launch = Launch { drawing: launch.drawing.or(Some(Glyphs::Braille)), ..launch };
        let app = assemble(launch, Some(folders), sender, Some(Depth::True)).unwrap();
        let mut session = Self { app, inbox, size: Rect::new(0, 0, 80, 24) };
        session.resize(80, 24);
        session
    }

    fn resize(&mut self, width: u16, height: u16) -> &mut Self {
        self.size = Rect::new(0, 0, width, height);
        self.screen();
        self.finish_jobs()
    }

    fn finish_jobs(&mut self) -> &mut Self {
        self.app.settle();
        while !self.app.state.jobs.is_idle() {
            self.app.receive(self.inbox.wait(Duration::from_secs(120)).expect("a job hangs"));
            while let Some(message) = self.inbox.wait(Duration::ZERO) {
                self.app.receive(message);
            }
            self.app.settle();
        }
        self
    }

    /// Keys as a config spells them, all queued before any job answers.
    fn queue(&mut self, keys: &str) -> &mut Self {
        for name in keys.split_whitespace() {
            self.app.input(Input::Key(name.parse::<Key>().unwrap().into()));
        }
        self
    }

    fn press(&mut self, keys: &str) -> &mut Self {
        keys.split_whitespace().fold(self, |session, key| session.queue(key).finish_jobs())
    }

    fn write(&mut self, text: &str) -> &mut Self {
        for character in text.chars() {
            let key = if character == '\n' { "enter".parse().unwrap() } else { Key::char(character) };
            self.app.input(Input::Key(key.into()));
        }
        self.finish_jobs()
    }

    fn command(&mut self, line: &str) -> &mut Self {
        self.write(&format!(":{line}\n"))
    }

    fn screen(&mut self) -> String {
        let mut buffer = Buffer::empty(self.size);
        self.app.draw(self.size, &mut buffer);
        let line = |y| (0..self.size.width).map(|x| buffer[(x, y)].symbol()).collect::<String>();
        (0..self.size.height).map(|y| line(y).trim_end().to_owned() + "\n").collect()
    }

    #[track_caller]
    fn shows(&mut self, text: &str) -> &mut Self {
        let screen = self.screen();
        assert!(screen.contains(text), "`{text}` is not on the screen:\n{screen}");
        self
    }

    fn value(&self, name: &str) -> f64 {
        self.app.state.tab().setup().value(self.app.state.tab().system().symbol(name).unwrap())
    }
}
