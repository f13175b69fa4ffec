//! The terminal's modes, and the thread that writes to it so that a slow line blocks nothing else.

use std::io::{self, ErrorKind, Write};
use std::sync::mpsc;
use std::thread;
use std::time::{Duration, Instant};

use base64::prelude::{BASE64_STANDARD, Engine};
use crossterm::terminal::{disable_raw_mode, enable_raw_mode};
use ratatui::layout::Rect;

use super::mailbox::{Notice, Notify};
use super::platform;
use super::screen::Ending;

/// The alternate screen, bracketed paste, and no wrapping, so that a character wider than expected cannot scroll.
const ENTER: &str = "\x1b[?1049h\x1b[?2004h\x1b[?7l";
/// The reverse. The cursor goes to the last line first, for terminals with no alternate screen.
const LEAVE: &str = "\x1b[m\x1b[999H\x1b[K\x1b[?7h\x1b[?2004l\x1b[?1049l\x1b[?25h";

pub struct Terminal {
    queue: mpsc::Sender<String>,
    finished: mpsc::Receiver<()>,
    unwritten: usize,
    entered: bool,
    mouse: bool,
}

impl Terminal {
    pub fn open(notify: Notify) -> io::Result<Self> {
        let mut output = platform::output()?;
        let (queue, batches) = mpsc::channel::<String>();
        let (finish, finished) = mpsc::channel();
        thread::Builder::new().name("writer".into()).spawn(move || {
            for batch in batches {
                let written = write_patiently(&mut output, batch.as_bytes());
                let _ = finish.send(());
                notify(if written.is_ok() { Notice::Written } else { Notice::End(Ending::HangUp) });
            }
        })?;
        Ok(Self { queue, finished, unwritten: 0, entered: false, mouse: false })
    }

    /// A line that reports no size, as a serial one, is taken for the classic 80x24.
    pub fn area() -> Rect {
        let (width, height) = crossterm::terminal::size().ok().filter(|size| *size != (0, 0)).unwrap_or((80, 24));
        Rect::new(0, 0, width, height)
    }

    /// Takes the terminal over, or takes it back from a shell that has changed its modes.
    pub fn enter(&mut self) -> io::Result<()> {
        disable_raw_mode()?;
        enable_raw_mode()?;
        self.entered = true;
        self.write(ENTER.into());
        if self.mouse {
            self.write(platform::capture_mouse(true).into());
        }
        Ok(())
    }

    /// Gives the terminal back as it was found. A blocked line is waited for until `deadline`.
    pub fn leave(&mut self, deadline: Instant) {
        if !self.entered {
            return;
        }
        if self.mouse {
            self.write(platform::capture_mouse(false).into());
        }
        self.write(LEAVE.into());
        self.entered = false;
        while self.unwritten > 0
            && self.finished.recv_timeout(deadline.saturating_duration_since(Instant::now())).is_ok()
        {
            self.unwritten -= 1;
        }
        if !platform::in_background() {
            // This fails only when the terminal is gone.
            let _ = disable_raw_mode();
        }
    }

    /// Whether a frame would be written at once.
    pub fn is_ready(&mut self) -> bool {
        self.unwritten -= self.finished.try_iter().count();
        self.entered && self.unwritten == 0
    }

    pub fn write(&mut self, batch: String) {
        if self.entered && !batch.is_empty() && self.queue.send(batch).is_ok() {
            self.unwritten += 1;
        }
    }

    pub fn capture_mouse(&mut self, on: bool) {
        if self.mouse != on {
            self.mouse = on;
            self.write(platform::capture_mouse(on).into());
        }
    }

    /// Sets the clipboard by OSC 52.
    pub fn copy(&mut self, text: &str) {
        self.write(format!("\x1b]52;c;{}\x07", BASE64_STANDARD.encode(text)));
    }
}

/// `write_all`, also for a terminal that an earlier program left in non-blocking mode.
fn write_patiently(output: &mut impl Write, mut bytes: &[u8]) -> io::Result<()> {
    while !bytes.is_empty() {
        match output.write(bytes) {
            Ok(0) => return Err(ErrorKind::WriteZero.into()),
            Ok(count) => bytes = &bytes[count..],
            Err(error) if matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted) => {
                thread::sleep(Duration::from_millis(10));
            }
            Err(error) => return Err(error),
        }
    }
    output.flush()
}
