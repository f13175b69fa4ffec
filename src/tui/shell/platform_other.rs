//! Keys where there are no Unix signals and no job control.

use std::{io, thread};

use crossterm::event::{self, DisableMouseCapture, EnableMouseCapture, Event, KeyEventKind, MouseEventKind};

use super::mailbox::{Notice, Notify};
use super::screen::{Ending, Input};

/// The console is opened by name, whatever standard input is.
pub fn has_keyboard() -> bool {
    true
}

pub fn output() -> io::Result<io::Stdout> {
    #[cfg(windows)]
    if !crossterm::ansi_support::supports_ansi() {
        return Err(io::Error::other("this console does not understand escape sequences"));
    }
    Ok(io::stdout())
}

/// Starts the thread that reports keys. It is never joined.
pub fn listen(notify: &Notify) -> io::Result<()> {
    let notify = notify.clone();
    thread::Builder::new().name("keys".into()).spawn(move || {
        while let Ok(event) = event::read() {
            notify(match event {
                Event::Key(key) if key.kind != KeyEventKind::Release => Notice::Input(Input::Key(key)),
                Event::Mouse(mouse) if is_click_or_wheel(mouse.kind) => Notice::Input(Input::Mouse(mouse)),
                Event::Paste(text) => Notice::Input(Input::Paste(text.replace("\r\n", "\n"))),
                Event::Resize(..) => Notice::Resized,
                _ => continue,
            });
        }
        notify(Notice::End(Ending::HangUp));
    })?;
    Ok(())
}

fn is_click_or_wheel(kind: MouseEventKind) -> bool {
    matches!(kind, MouseEventKind::Down(_) | MouseEventKind::ScrollUp | MouseEventKind::ScrollDown)
}

pub fn in_background() -> bool {
    false
}

/// With no job control, the dashboard comes straight back.
pub fn stop(_whole_job: bool) {}

/// The console is switched by a call, so there are no bytes to write.
pub fn capture_mouse(on: bool) -> &'static str {
    let _ = match on {
        true => crossterm::execute!(io::stdout(), EnableMouseCapture),
        false => crossterm::execute!(io::stdout(), DisableMouseCapture),
    };
    ""
}
