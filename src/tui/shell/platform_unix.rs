//! Keys, signals and job control on Unix.

use std::fs::File;
use std::io::{self, ErrorKind, IsTerminal, Read};
use std::os::fd::AsFd;
use std::time::Duration;
use std::{mem, ptr, thread};

use signal_hook::consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGTTIN, SIGWINCH};
use signal_hook::iterator::Signals;

use super::mailbox::{Notice, Notify};
use super::screen::Ending;

const RETRY: Duration = Duration::from_millis(50);

/// Standard input, unless that carries data.
fn keyboard() -> io::Result<File> {
    if io::stdin().is_terminal() {
        Ok(io::stdin().as_fd().try_clone_to_owned()?.into())
    } else {
        File::open("/dev/tty")
    }
}

pub fn has_keyboard() -> bool {
    keyboard().is_ok()
}

/// Standard output without its buffer and lock, which a blocked write would hold against the exit.
pub fn output() -> io::Result<File> {
    Ok(io::stdout().as_fd().try_clone_to_owned()?.into())
}

/// Starts the threads that report keys and signals. They are never joined.
pub fn listen(notify: &Notify) -> io::Result<()> {
    let mut signals = Signals::new([SIGHUP, SIGTERM, SIGINT, SIGQUIT, SIGTSTP, SIGCONT, SIGWINCH])?;
    // A read in the background would stop the process again before it could act on `kill %1`.
    // SAFETY: ignoring a signal installs no code.
    unsafe { libc::signal(SIGTTIN, libc::SIG_IGN) };
    let on_signal = notify.clone();
    thread::Builder::new().name("signals".into()).spawn(move || {
        for signal in &mut signals {
            on_signal(match signal {
                SIGHUP => Notice::End(Ending::HangUp),
                SIGTSTP => Notice::Stop,
                SIGCONT => Notice::Continued,
                SIGWINCH => Notice::Resized,
                _ => Notice::End(Ending::Terminated),
            });
        }
    })?;
    let keyboard = keyboard()?;
    let on_key = notify.clone();
    thread::Builder::new().name("keys".into()).spawn(move || read_keys(keyboard, &on_key))?;
    Ok(())
}

fn read_keys(mut keyboard: File, notify: &Notify) {
    let mut bytes = [0; 4096];
    // One failure can be a read from the background just before `fg`, or Ctrl-D just before raw mode.
    let mut failures = 0;
    while failures < 2 {
        match keyboard.read(&mut bytes) {
            Ok(count @ 1..) => {
                failures = 0;
                notify(Notice::Bytes(bytes[..count].to_vec()));
            }
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            Err(error) if error.kind() == ErrorKind::WouldBlock => thread::sleep(RETRY),
            _ if in_background() => {
                // No signal tells a running job that it has been brought to the foreground.
                while in_background() {
                    thread::sleep(RETRY);
                }
                failures = 0;
                notify(Notice::Continued);
            }
            _ => failures += 1,
        }
    }
    notify(Notice::End(Ending::HangUp));
}

/// Whether another job has the terminal.
pub fn in_background() -> bool {
    // SAFETY: both calls only return a number.
    let (foreground, own) = unsafe { (libc::tcgetpgrp(libc::STDOUT_FILENO), libc::getpgrp()) };
    foreground > 0 && foreground != own
}

/// Stops the process until it is continued, and with `whole_job` the rest of its pipeline or script, as Ctrl-Z does.
///
/// SIGSTOP would be simpler, but would freeze `ssh -t host popdyn`, where no shell is there to type `fg` into. The
/// kernel discards SIGTSTP in that case.
pub fn stop(whole_job: bool) {
    // SAFETY: `handler` is plain data that the first call fills in, and the last call puts it back unchanged.
    unsafe {
        let mut handler: libc::sigaction = mem::zeroed();
        libc::sigaction(SIGTSTP, ptr::null(), &mut handler);
        if whole_job {
            libc::signal(SIGTSTP, libc::SIG_IGN);
            libc::kill(0, SIGTSTP);
        }
        libc::signal(SIGTSTP, libc::SIG_DFL);
        libc::raise(SIGTSTP);
        libc::sigaction(SIGTSTP, &handler, ptr::null_mut());
    }
}

/// The bytes that turn reports of clicks and the wheel on or off. Motion is not asked for.
pub fn capture_mouse(on: bool) -> &'static str {
    if on { "\x1b[?1000h\x1b[?1006h" } else { "\x1b[?1006l\x1b[?1000l" }
}
