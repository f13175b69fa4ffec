//! When the next frame may be drawn: at a bounded rate, and no faster than the terminal shows them.

use std::time::{Duration, Instant};

/// Between frames that answer single keys.
const KEY_GAP: Duration = Duration::from_millis(10);
/// Between frames while keys come faster than that.
const RUSH_GAP: Duration = Duration::from_millis(33);
/// Between frames of a streaming job.
const STREAM_GAP: Duration = Duration::from_millis(66);
/// How long a key's frame waits for a quick job.
const QUICK_JOB: Duration = Duration::from_millis(5);

/// Bounds the frame rate.
#[derive(Default)]
pub struct Pacer {
    first_undrawn_input: Option<Instant>,
    undrawn_inputs: usize,
    undrawn_message: bool,
    last_frame: Option<Instant>,
    last_input_frame: Option<Instant>,
    /// The last frame for keys answered several at once.
    is_rushed: bool,
    /// A key has been drawn without the results of its quick jobs.
    owes_answer: bool,
}

impl Pacer {
    pub fn note_input(&mut self, now: Instant) {
        self.first_undrawn_input.get_or_insert(now);
        self.undrawn_inputs += 1;
    }

    pub fn note_message(&mut self) {
        self.undrawn_message = true;
    }

    pub fn note_frame(&mut self, now: Instant, awaiting: bool) {
        if self.first_undrawn_input.take().is_some() {
            self.last_input_frame = Some(now);
            self.is_rushed = std::mem::take(&mut self.undrawn_inputs) > 1;
            self.owes_answer = true;
        }
        self.owes_answer &= awaiting;
        self.undrawn_message = false;
        self.last_frame = Some(now);
    }

    /// When to draw, or `None` if nothing has happened since the last frame.
    pub fn due(&self, now: Instant, awaiting: bool) -> Option<Instant> {
        let after = |frame: Option<Instant>, gap| frame.map_or(now, |frame| frame + gap);
        let key_gap = if self.is_rushed { RUSH_GAP } else { KEY_GAP };
        if let Some(input) = self.first_undrawn_input {
            let ready = if awaiting { input + QUICK_JOB } else { input };
            return Some(ready.max(after(self.last_input_frame, key_gap)));
        }
        let gap = if self.owes_answer && !awaiting && !self.is_rushed {
            Duration::ZERO
        } else if self.last_frame == self.last_input_frame {
            // The first message after a key is probably its answer.
            key_gap
        } else {
            STREAM_GAP
        };
        self.undrawn_message.then(|| after(self.last_frame, gap))
    }
}

/// Asks the terminal for its status. It answers once it has shown all that came before.
pub const RECEIPT_REQUEST: &str = "\x1b[5n";
/// Small frames share a receipt.
const BYTES_PER_RECEIPT: usize = 1024;
/// More than one, so that a distant but fast line is not held to a frame per round trip.
const MOST_UNANSWERED: usize = 3;
/// After this silence the receipts count as lost.
const RECEIPT_LOST: Duration = Duration::from_secs(5);
/// How long a terminal that has never answered is still expected to.
const FIRST_ANSWER: Duration = Duration::from_millis(300);

/// Bounds the frames on their way to the terminal.
///
/// A blocking write is not enough for that: sshd takes megabytes from the pseudo-terminal however slow the line is.
/// A terminal that does not answer is asked once, and never waited for.
#[derive(Default)]
pub struct Receipts {
    answers: bool,
    unanswered: usize,
    bytes_since_request: usize,
    last_news: Option<Instant>,
}

impl Receipts {
    /// Whether a request should follow a frame of this size.
    pub fn note_frame(&mut self, bytes: usize, now: Instant) -> bool {
        if self.held_until().is_some() {
            *self = Self::default();
        }
        self.bytes_since_request += bytes;
        let ask = self.bytes_since_request >= BYTES_PER_RECEIPT && (self.answers || self.unanswered == 0);
        if ask {
            self.bytes_since_request = 0;
            self.unanswered += 1;
            self.last_news = Some(now);
        }
        ask
    }

    pub fn note_answer(&mut self, now: Instant) {
        self.answers = true;
        self.unanswered = self.unanswered.saturating_sub(1);
        self.last_news = Some(now);
    }

    /// Whether a terminal that is known to answer has yet to.
    pub fn is_answer_owed(&self) -> bool {
        self.answers && self.unanswered > 0
    }

    /// The time before which no frame is drawn, unless an answer comes.
    pub fn held_until(&self) -> Option<Instant> {
        self.expected_until().filter(|_| self.unanswered >= MOST_UNANSWERED)
    }

    /// The time until which an answer may come, which the shell would take for typing if the program had left.
    pub fn expected_until(&self) -> Option<Instant> {
        let patience = if self.answers { RECEIPT_LOST } else { FIRST_ANSWER };
        self.last_news.filter(|_| self.unanswered > 0).map(|news| news + patience)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The frames drawn in a second in which `happen` is called each millisecond.
    fn frames_in_a_second(happen: impl Fn(&mut Pacer, Instant)) -> usize {
        let start = Instant::now();
        let mut pacer = Pacer::default();
        let mut frames = 0;
        for now in (0..1000).map(|tick| start + Duration::from_millis(tick)) {
            happen(&mut pacer, now);
            if pacer.due(now, false).is_some_and(|due| due <= now) {
                pacer.note_frame(now, false);
                frames += 1;
            }
        }
        frames
    }

    #[test]
    fn frames_come_at_a_bounded_rate_and_never_when_idle() {
        assert_eq!(frames_in_a_second(|_, _| {}), 0);
        assert_eq!(frames_in_a_second(Pacer::note_input), 31);
        assert_eq!(frames_in_a_second(|pacer, _| pacer.note_message()), 16);
    }

    #[test]
    fn a_key_is_drawn_at_once_in_a_stream_or_waits_briefly_for_its_job() {
        let now = Instant::now();
        let mut pacer = Pacer::default();
        pacer.note_message();
        pacer.note_frame(now, false);
        pacer.note_input(now);
        assert_eq!(pacer.due(now, false), Some(now));
        assert_eq!(pacer.due(now, true), Some(now + QUICK_JOB));
    }

    #[test]
    fn the_late_answer_to_a_key_is_drawn_at_once() {
        let now = Instant::now();
        let mut pacer = Pacer::default();
        pacer.note_input(now);
        pacer.note_frame(now, true);
        pacer.note_message();
        assert_eq!((pacer.due(now, true), pacer.due(now, false)), (Some(now + KEY_GAP), Some(now)));
        let later = now + QUICK_JOB;
        pacer.note_frame(later, false);
        pacer.note_message();
        assert_eq!(pacer.due(later, false), Some(later + STREAM_GAP));
    }

    #[test]
    fn a_terminal_that_falls_behind_holds_frames_back() {
        let now = Instant::now();
        let mut receipts = Receipts::default();
        assert!(receipts.note_frame(4000, now));
        receipts.note_answer(now);
        for _ in 0..MOST_UNANSWERED {
            assert_eq!(receipts.held_until(), None);
            assert!(receipts.note_frame(4000, now));
        }
        assert_eq!(receipts.held_until(), Some(now + RECEIPT_LOST));
        receipts.note_answer(now);
        assert_eq!(receipts.held_until(), None);
    }

    #[test]
    fn a_silent_terminal_is_asked_once_and_holds_nothing_back() {
        let now = Instant::now();
        let mut receipts = Receipts::default();
        assert_eq!((0..20).filter(|_| receipts.note_frame(4000, now)).count(), 1);
        assert_eq!(receipts.held_until(), None);
    }
}
