//! The real binary in a pseudo-terminal.
#![cfg(unix)]

mod agreement;

use std::io::{Read, Write};
use std::path::Path;
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};

/// Only a hang takes this long.
const PATIENCE: Duration = Duration::from_secs(60);
const QUIET: Duration = Duration::from_millis(400);
const RIGHT: &str = "\x1b[C";

struct Terminal {
    child: Box<dyn Child + Send + Sync>,
    keyboard: Box<dyn Write + Send>,
    output: Receiver<Vec<u8>>,
    parser: vt100::Parser,
    /// Everything that the program has written.
    bytes: Vec<u8>,
    _master: Box<dyn MasterPty + Send>,
}

fn command(home: &Path, variables: &[(&str, &str)]) -> CommandBuilder {
    let mut command = CommandBuilder::new(env!("CARGO_BIN_EXE_popdyn"));
    command.env_clear();
    command.env("HOME", home);
    command.env("TERM", "xterm-256color");
    variables.iter().for_each(|(name, value)| command.env(name, value));
    command
}

const SIZE: PtySize = PtySize { rows: 36, cols: 120, pixel_width: 0, pixel_height: 0 };

fn blank_screen() -> vt100::Parser {
    vt100::Parser::new(SIZE.rows.try_into().unwrap(), SIZE.cols.try_into().unwrap(), 0)
}

impl Terminal {
    fn open(home: &Path, variables: &[(&str, &str)]) -> Self {
        Self::start(command(home, variables), "Equilibria")
    }

    /// Waits until `shown` is on the screen.
    fn start(command: CommandBuilder, shown: &str) -> Self {
        let pty = native_pty_system().openpty(SIZE).unwrap();
        let child = pty.slave.spawn_command(command).unwrap();
        let mut reader = pty.master.try_clone_reader().unwrap();
        let (sender, output) = channel();
        std::thread::spawn(move || {
            let mut chunk = [0; 1 << 16];
            while let Ok(count @ 1..) = reader.read(&mut chunk) {
                let _ = sender.send(chunk[..count].to_vec());
            }
        });
        let keyboard = pty.master.take_writer().unwrap();
        let parser = blank_screen();
        let mut terminal = Self { child, keyboard, output, parser, bytes: Vec::new(), _master: pty.master };
        terminal.wait_for(shown);
        terminal
    }

    fn read(&mut self, patience: Duration) -> bool {
        let Ok(chunk) = self.output.recv_timeout(patience) else { return false };
        self.parser.process(&chunk);
        self.bytes.extend(chunk);
        true
    }

    #[track_caller]
    fn wait_for(&mut self, text: &str) -> &mut Self {
        while !self.parser.screen().contents().contains(text) {
            assert!(self.read(PATIENCE), "`{text}` never came:\n{}", self.parser.screen().contents());
        }
        self
    }

    /// Reads until every job has answered and the line is silent, and gives the count of all bytes so far.
    fn rest(&mut self) -> usize {
        while self.read(QUIET) || self.parser.screen().contents().contains(" … ") && self.read(PATIENCE) {}
        self.bytes.len()
    }

    fn send(&mut self, keys: &str) -> &mut Self {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
        self
    }

    fn pause(&mut self, milliseconds: u64) -> &mut Self {
        std::thread::sleep(Duration::from_millis(milliseconds));
        self
    }

    fn screen(&mut self) -> String {
        self.rest();
        self.parser.screen().contents()
    }

    fn signal(&self, signal: i32) {
        // SAFETY: `kill` takes two numbers, and the process is this test's own child.
        assert_eq!(unsafe { libc::kill(self.child.process_id().unwrap() as i32, signal) }, 0);
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        let _ = self.child.kill();
    }
}

fn eventually(what: &str, mut holds: impl FnMut() -> bool) {
    let begun = Instant::now();
    while !holds() {
        assert!(begun.elapsed() < PATIENCE, "never happened: {what}");
        std::thread::sleep(Duration::from_millis(10));
    }
}

fn saved_text(folder: &Path) -> String {
    let read = |path: std::path::PathBuf| {
        if path.is_dir() { saved_text(&path) } else { std::fs::read_to_string(path).unwrap_or_default() }
    };
    std::fs::read_dir(folder)
        .into_iter()
        .flatten()
        .flatten()
        .map(|entry| entry.path())
        .filter(|path| !path.to_string_lossy().contains("/.popdyn-"))
        .map(read)
        .collect()
}

#[test]
fn the_main_job_runs_and_quitting_restores_the_terminal() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::open(home.path(), &[]);
    terminal.send("3").wait_for("0.55, −0.84").send(RIGHT).wait_for("0.57, −0.84").send("f").wait_for("594.7");
    assert!(terminal.parser.screen().alternate_screen());
    assert!(terminal.send("q").child.wait().unwrap().success());
    while terminal.read(QUIET) {}
    let screen = terminal.parser.screen();
    assert!(!screen.alternate_screen() && !screen.hide_cursor() && !screen.bracketed_paste());
}

#[test]
fn idle_is_silent_and_nudges_are_cheap() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::open(home.path(), &[("COLORTERM", "truecolor")]);
    let before = terminal.send("3").wait_for("Cycles with").rest();
    assert!(!terminal.read(Duration::from_secs(1)), "an idle dashboard wrote something");
    let one = terminal.send(RIGHT).wait_for("0.57, −0.84").rest() - before;
    assert!(one <= 8000, "a nudge cost {one} bytes");
    let fifty = terminal.send(&RIGHT.repeat(50)).wait_for("alpha    1.57").rest() - before - one;
    assert!(fifty <= 4 * 8000, "fifty nudges cost {fifty} bytes");
}

#[test]
fn work_survives_sigterm_and_a_kill() {
    let home = tempfile::tempdir().unwrap();
    let mut first = Terminal::open(home.path(), &[]);
    first.send("3\r0.123\r").wait_for("alpha    0.123").signal(libc::SIGTERM);
    first.child.wait().unwrap();
    let mut second = Terminal::open(home.path(), &[]);
    second.wait_for("alpha    0.123").send("\r0.456\r");
    eventually("the change is saved", || saved_text(home.path()).contains("\"0.456\""));
    second.signal(libc::SIGKILL);
    second.child.wait().unwrap();
    Terminal::open(home.path(), &[]).wait_for("alpha    0.456");
}

#[test]
fn a_dropped_line_saves_and_exits() {
    let home = tempfile::tempdir().unwrap();
    let pty = native_pty_system().openpty(SIZE).unwrap();
    let mut child = pty.slave.spawn_command(command(home.path(), &[])).unwrap();
    let mut reader = pty.master.try_clone_reader().unwrap();
    let mut keyboard = pty.master.take_writer().unwrap();
    let mut parser = blank_screen();
    for (shown, keys) in [("Equilibria", "3\r0.789\r"), ("alpha    0.789", "")] {
        while !parser.screen().contents().contains(shown) {
            let mut chunk = [0; 4096];
            let count = reader.read(&mut chunk).unwrap();
            parser.process(&chunk[..count]);
        }
        keyboard.write_all(keys.as_bytes()).unwrap();
    }
    drop((reader, keyboard, pty));
    eventually("the program exits", || child.try_wait().unwrap().is_some());
    assert!(saved_text(home.path()).contains("\"0.789\""));
}

#[test]
fn sequences_whole_or_cut_never_run_as_letters() {
    let home = tempfile::tempdir().unwrap();
    let model = home.path().join("growth.toml");
    std::fs::write(&model, "equations = \"N' = r*N\"\n[parameters]\nr = 0.1\n").unwrap();
    let mut command = command(home.path(), &[]);
    command.arg(model);
    let mut terminal = Terminal::start(command, "Equilibria");
    // Down and Up clear the footer's message.
    let before = terminal.send(":r=0.3\r").wait_for("0.3").send("\x1b[B\x1b[A").screen();
    terminal.send("\x1bOE\x1bOq\x1b[?1;2c\x1b[200$y\x1b]10;rgb:ff/ff/ff\x07\x1bP>|tmux 3.3a\x1b\\");
    terminal.send("\x1b").pause(50).send("[0n").send("\x1b").pause(300).send("[0n");
    terminal.send("\x1b").pause(30).send("[B").send("\x1b").pause(100).send("[").pause(30).send("A");
    assert_eq!(terminal.screen(), before);
    terminal.send("\x1bOc\x1b").pause(30).send("[D").send(RIGHT);
    assert!(terminal.screen().contains("0.3"));
    assert_eq!(terminal.screen().lines().next(), before.lines().next());
}

#[test]
fn a_paste_is_taken_whole_however_it_stalls_or_can_be_left() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::open(home.path(), &[]);
    terminal.send("3\x1b").pause(40).send("[200~year,hare,lynx\r1900,30,4\r1901,47,6\r19").pause(3400);
    terminal.send("02,70,10\r1903,77,35\r1904,36,4321\r\x1b[201~").wait_for("4321");
    terminal.send("\x1b[200~never ends").wait_for("rest of the paste").send("\x1b").wait_for("none of it was taken");
    assert!(terminal.send("q").child.wait().unwrap().success());
    assert!(!saved_text(home.path()).contains("never ends"));
}

/// The dashboard on predators and prey of very different numbers, with their table.
fn island(home: &Path) -> Terminal {
    std::fs::write(home.join("trajectory.csv"), ISLAND).unwrap();
    let mut command = command(home, &[]);
    command.cwd(home);
    command.args(["lotka-volterra", "trajectory.csv"]);
    Terminal::start(command, "Preview")
}

const ISLAND: &str = "year,moose,wolves\n1,500,20\n2,900,25\n3,1400,40\n4,1100,50\n5,700,35\n6,600,22\n";

#[test]
fn no_action_writes_over_the_table_that_is_open() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = island(home.path());
    terminal.send(":numbers ./trajectory.csv\r").wait_for("never written over");
    terminal.send("\x1b:report .\r").wait_for("is not empty").send("y").wait_for("trajectory.csv (read by this run)");
    assert_eq!(std::fs::read_to_string(home.path().join("trajectory.csv")).unwrap(), ISLAND);
    assert!(!home.path().join("report.md").exists());
}

#[test]
fn series_of_very_different_size_are_stacked_until_a_key_joins_them() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = island(home.path());
    let axes = |screen: String| screen.matches('└').count();
    assert_eq!(axes(terminal.screen()), 2);
    assert_eq!(axes(terminal.send("V").wait_for("share one scale").screen()), 1);
}

#[test]
fn the_linux_console_gets_only_what_its_font_has() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::open(home.path(), &[("TERM", "linux")]);
    terminal.send("3").wait_for("▄").rest();
    let output = String::from_utf8_lossy(&terminal.bytes);
    assert!(!output.contains(|letter| ('\u{2800}'..='\u{28ff}').contains(&letter) || "╭━▖▚⏎".contains(letter)));
    assert!(!output.contains("\x1b]"));
}

#[test]
fn no_color_sends_none_and_still_marks_the_selection() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::open(home.path(), &[("NO_COLOR", "1")]);
    terminal.send("3").wait_for("▸ alpha").send("f").wait_for("594.7");
    let output = String::from_utf8_lossy(&terminal.bytes).into_owned();
    let styles = output.split("\x1b[").filter_map(|sequence| {
        let end = sequence.find(|c: char| c.is_ascii_alphabetic())?;
        sequence[end..].starts_with('m').then(|| &sequence[..end])
    });
    let codes: Vec<u8> = styles.flat_map(|style| style.split(';')).filter_map(|code| code.parse().ok()).collect();
    assert!(codes.contains(&7) && codes.iter().all(|code| *code < 30), "{codes:?}");
}

#[test]
fn a_vt100_gets_pure_ascii() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::open(home.path(), &[("TERM", "vt100")]);
    terminal.send("3f").wait_for("594.7").send("?").wait_for("First steps");
    assert!(terminal.bytes.is_ascii());
}

#[test]
fn without_a_terminal_it_points_to_the_commands() {
    let output = std::process::Command::new(env!("CARGO_BIN_EXE_popdyn")).output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains("popdyn simulate"));
}
