//! What the event loop and the application say to each other.

use crossterm::event::{KeyEvent, MouseEvent};
use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};

use crate::figure::Glyphs;

/// An application that [`run`](super::run) can drive.
pub trait Screen {
    /// What jobs and other threads send to it.
    type Message: Send + 'static;

    fn input(&mut self, input: Input);

    /// A paste has not come whole, and none of it has been given as input.
    fn note_paste(&mut self, trouble: PasteTrouble);

    fn receive(&mut self, message: Self::Message);

    /// Called at the start and after each batch of inputs and messages: the place to start jobs and to save.
    fn settle(&mut self);

    /// Whether a quick job's result is due, which is worth a few milliseconds' wait before a key is drawn.
    fn awaiting(&self) -> bool;

    /// Draws into a blank buffer, and returns where the cursor is shown, if anywhere.
    fn draw(&mut self, area: Rect, buffer: &mut Buffer) -> Option<Position>;

    /// With [`Glyphs::Ascii`], whatever was drawn is transliterated.
    fn glyphs(&self) -> Glyphs;

    /// Called after each input and each [`settle`](Self::settle).
    fn take_requests(&mut self) -> Vec<Request>;

    /// The last chance to save. Called once on every way out, a hang-up and a panic too.
    fn shut_down(&mut self);
}

/// Something that the user did.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Input {
    Key(KeyEvent),
    /// Lines end in `\n`. Other control characters are still there.
    Paste(String),
    /// A button going down, or the wheel.
    Mouse(MouseEvent),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PasteTrouble {
    /// Its end has not come. Keys do nothing until it does, except for Esc and Ctrl-C.
    Stalled,
    /// The user has stopped waiting for it.
    Left,
    TooLong,
}

/// Something that the application wants of the terminal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Request {
    Quit,
    /// Returns to the shell until `fg`.
    Suspend,
    /// Paints everything again, as after another program wrote on the screen.
    Redraw,
    /// Puts text on the clipboard of the machine where the terminal runs.
    Copy(String),
    Mouse(bool),
}

/// Why the loop ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Quit,
    /// The terminal is gone, so `println!` and `eprintln!` would panic.
    HangUp,
    /// SIGTERM, SIGINT or SIGQUIT.
    Terminated,
}
