//! The loop: sleep until something happens, take in all that is queued, settle, and draw when a frame is due.

use std::backtrace::{Backtrace, BacktraceStatus};
use std::io::{self, IsTerminal};
use std::ops::ControlFlow::{self, Break, Continue};
use std::panic::{self, AssertUnwindSafe};
use std::sync::mpsc;
use std::thread;
use std::time::{Duration, Instant};

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::color::Depth;
use super::decoder::{Decoded, Decoder, Dialect};
use super::environment;
use super::mailbox::{Event, Inbox, Notice};
use super::pacing::{Pacer, RECEIPT_REQUEST, Receipts};
use super::painter::Painter;
use super::platform;
use super::repertoire::Repertoire;
use super::screen::{Ending, Input, Request, Screen};
use super::terminal::Terminal;
use crate::figure::Glyphs;

/// A queue that never empties is left after this long, so that it is drawn.
const LONGEST_DRAIN: Duration = Duration::from_millis(50);
/// How long a slow line may take to carry the last bytes when the user leaves.
const USER_PATIENCE: Duration = Duration::from_secs(3);
/// The same after a signal, whose sender may follow it with SIGKILL.
const SIGNAL_PATIENCE: Duration = Duration::from_millis(500);

#[derive(Debug)]
pub enum ShellError {
    NoTerminal,
    Setup(io::Error),
    /// The application panicked. The terminal is restored, and nothing has been printed.
    Panic(String),
}

impl From<io::Error> for ShellError {
    fn from(cause: io::Error) -> Self {
        Self::Setup(cause)
    }
}

/// Whether there is a terminal to draw on and to read keys from. Standard input need not be it.
pub fn has_terminal() -> bool {
    io::stdout().is_terminal() && platform::has_keyboard()
}

/// Drives `screen` until it quits or is told to. Call it once: it keeps the keyboard and the signals until the exit.
pub fn run<S: Screen>(screen: &mut S, inbox: Inbox<S::Message>, depth: Depth) -> Result<Ending, ShellError> {
    if !has_terminal() {
        return Err(ShellError::NoTerminal);
    }
    let notify = inbox.notifier();
    platform::listen(&notify)?;
    let mut terminal = Terminal::open(notify)?;
    terminal.enter()?;
    let dialect = environment::dialect();
    // The first frame's receipt comes after the answer, so leaving waits for both.
    if cfg!(unix) && matches!(depth, Depth::True | Depth::Ansi256) && dialect != Dialect::LinuxConsole {
        terminal.write(environment::BACKGROUND_REQUEST.into());
    }
    let mut session = Session {
        screen,
        inbox,
        terminal,
        area: Terminal::area(),
        painter: Painter::new(depth),
        decoder: Decoder::new(dialect),
        dialect,
        pacer: Pacer::default(),
        receipts: Receipts::default(),
        unsettled: true,
        touched: true,
    };

    let earlier_hook = panic::take_hook();
    let panics = record_panics();
    let outcome = panic::catch_unwind(AssertUnwindSafe(|| session.serve()));
    let saved = panic::catch_unwind(AssertUnwindSafe(|| session.screen.shut_down()));
    session.leave(match outcome {
        Ok(Ending::HangUp | Ending::Terminated) => SIGNAL_PATIENCE,
        _ => USER_PATIENCE,
    });
    panic::set_hook(earlier_hook);
    saved.and(outcome).map_err(|_| ShellError::Panic(panics.try_iter().collect::<Vec<_>>().join("\n")))
}

/// Keeps panics off the screen, and collects this thread's. A job's are reported by its slot.
fn record_panics() -> mpsc::Receiver<String> {
    let (record, panics) = mpsc::channel();
    let loop_thread = thread::current().id();
    panic::set_hook(Box::new(move |panic| {
        if thread::current().id() == loop_thread {
            let trace = Backtrace::capture();
            let traced = trace.status() == BacktraceStatus::Captured;
            let _ = record.send(if traced { format!("{panic}\n{trace}") } else { panic.to_string() });
        }
    }));
    panics
}

struct Session<'a, S: Screen> {
    screen: &'a mut S,
    inbox: Inbox<S::Message>,
    terminal: Terminal,
    area: Rect,
    painter: Painter,
    decoder: Decoder,
    dialect: Dialect,
    pacer: Pacer,
    receipts: Receipts,
    /// The screen has been given something since it last settled.
    unsettled: bool,
    /// The user has done something in this batch.
    touched: bool,
}

impl<S: Screen> Session<'_, S> {
    fn serve(&mut self) -> Ending {
        loop {
            if let Break(ending) = self.turn() {
                return ending;
            }
        }
    }

    fn turn(&mut self) -> ControlFlow<Ending> {
        if std::mem::take(&mut self.unsettled) {
            self.screen.settle();
            self.obey_requests()?;
        }
        let now = Instant::now();
        if std::mem::take(&mut self.touched) {
            self.pacer.note_input(now);
        }
        if self.frame_due(now).is_some_and(|due| due <= now) {
            self.draw(now);
        }
        let wake = [self.frame_due(now), self.sequence_due()].into_iter().flatten().min();
        self.drain(wake)
    }

    /// `None` also while a write is in flight: its end wakes the loop, which then draws the newest state.
    fn frame_due(&mut self, now: Instant) -> Option<Instant> {
        let due = self.pacer.due(now, self.screen.awaiting()).filter(|_| self.terminal.is_ready())?;
        Some(self.receipts.held_until().map_or(due, |held| held.max(due)))
    }

    /// When silence would tell the decoder something.
    fn sequence_due(&self) -> Option<Instant> {
        self.decoder.deadline(self.receipts.is_answer_owed())
    }

    /// Sleeps until the first event or `wake`, then takes whatever else is queued.
    fn drain(&mut self, wake: Option<Instant>) -> ControlFlow<Ending> {
        let mut next = self.inbox.next(wake);
        let started = Instant::now();
        while let Some(event) = next {
            self.handle(event)?;
            if started.elapsed() > LONGEST_DRAIN {
                return Continue(());
            }
            next = self.inbox.next(Some(started));
        }
        if self.sequence_due().is_some_and(|due| due <= Instant::now()) {
            let decoded = self.decoder.expire();
            self.deliver(decoded)?;
        }
        Continue(())
    }

    fn handle(&mut self, event: Event<S::Message>) -> ControlFlow<Ending> {
        match event {
            Event::Message { message, .. } => {
                self.screen.receive(message);
                self.unsettled = true;
                self.pacer.note_message();
            }
            #[cfg(unix)]
            Event::Notice(Notice::Bytes(bytes)) => {
                let decoded = self.decoder.feed(&bytes, Instant::now());
                self.deliver(decoded)?;
            }
            #[cfg(not(unix))]
            Event::Notice(Notice::Input(input)) => self.input(input)?,
            #[cfg(unix)]
            Event::Notice(Notice::Stop) => self.suspend(false)?,
            #[cfg(unix)]
            Event::Notice(Notice::Continued) => self.resume()?,
            Event::Notice(Notice::Resized) => self.repaint(),
            Event::Notice(Notice::Written) => {}
            Event::Notice(Notice::End(ending)) => return Break(ending),
        }
        Continue(())
    }

    fn deliver(&mut self, decoded: Vec<Decoded>) -> ControlFlow<Ending> {
        // Receipts first, since a key before them may quit, which waits for those outstanding.
        self.note_receipts(&decoded);
        for item in decoded {
            match item {
                Decoded::Input(input) => self.input(input)?,
                Decoded::Paste(trouble) => self.screen.note_paste(trouble),
                Decoded::Background(channels) => environment::note_background(channels),
                Decoded::Receipt => continue,
            }
            self.touched = true;
        }
        Continue(())
    }

    fn note_receipts(&mut self, decoded: &[Decoded]) {
        for _ in decoded.iter().filter(|item| **item == Decoded::Receipt) {
            self.receipts.note_answer(Instant::now());
        }
    }

    fn input(&mut self, input: Input) -> ControlFlow<Ending> {
        self.screen.input(input);
        self.unsettled = true;
        self.touched = true;
        self.obey_requests()
    }

    fn obey_requests(&mut self) -> ControlFlow<Ending> {
        for request in self.screen.take_requests() {
            match request {
                Request::Quit => return Break(Ending::Quit),
                Request::Suspend => self.suspend(true)?,
                Request::Redraw => self.repaint(),
                Request::Copy(text) => self.terminal.copy(&text),
                Request::Mouse(on) => self.terminal.capture_mouse(on),
            }
        }
        Continue(())
    }

    fn draw(&mut self, now: Instant) {
        let mut buffer = Buffer::empty(self.area);
        let cursor = self.screen.draw(self.area, &mut buffer);
        let repertoire = match (self.screen.glyphs(), self.dialect) {
            (Glyphs::Ascii, _) => Repertoire::Ascii,
            (Glyphs::Blocks, Dialect::LinuxConsole) => Repertoire::Console,
            _ => Repertoire::Unicode,
        };
        let mut frame = self.painter.paint(&buffer, cursor, repertoire);
        // Elsewhere crossterm reads the input, and would not pass the answers on.
        if cfg!(unix) && self.receipts.note_frame(frame.len(), now) {
            frame.push_str(RECEIPT_REQUEST);
        }
        self.terminal.write(frame);
        self.pacer.note_frame(now, self.screen.awaiting());
    }

    fn repaint(&mut self) {
        self.area = Terminal::area();
        self.painter.forget();
        self.touched = true;
    }

    fn suspend(&mut self, whole_job: bool) -> ControlFlow<Ending> {
        self.screen.settle();
        let postponed = self.leave(USER_PATIENCE);
        // A request to end must not wait for `fg`.
        if !postponed.iter().any(|event| matches!(event, Event::Notice(Notice::End(_)))) {
            platform::stop(whole_job);
        }
        postponed.into_iter().try_for_each(|event| self.handle(event))?;
        self.resume()
    }

    /// After `bg`, the terminal stays the shell's.
    fn resume(&mut self) -> ControlFlow<Ending> {
        if !platform::in_background() && self.terminal.enter().is_err() {
            return Break(Ending::HangUp);
        }
        self.repaint();
        Continue(())
    }

    /// Restores the terminal once it has answered every request, and returns what else came meanwhile, keys aside.
    fn leave(&mut self, patience: Duration) -> Vec<Event<S::Message>> {
        let deadline = Instant::now() + patience;
        let mut postponed = Vec::new();
        while let Some(until) = self.receipts.expected_until().map(|until| until.min(deadline))
            && Instant::now() < until
            && let Some(event) = self.inbox.next(Some(until))
        {
            match event {
                #[cfg(unix)]
                Event::Notice(Notice::Bytes(bytes)) => {
                    let decoded = self.decoder.feed(&bytes, Instant::now());
                    self.note_receipts(&decoded);
                }
                event => postponed.push(event),
            }
        }
        self.receipts = Receipts::default();
        self.terminal.leave(deadline.max(Instant::now() + SIGNAL_PATIENCE));
        postponed
    }
}
