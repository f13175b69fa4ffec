//! Where a fit's search stands.

use std::time::Duration;

use crate::fit::Progress;
use crate::present::table::{Sentence, Tone};
use crate::present::voice::{Voice, say};

pub fn seconds(elapsed: Duration, voice: Voice) -> String {
    let decimals = if elapsed < Duration::from_secs(1) { 2 } else { 1 };
    format!("{:.decimals$} {}", elapsed.as_secs_f64(), voice.pick("s", "с"))
}

/// The loss, the starts and the work so far, a line each.
pub fn standing(step: &Progress, voice: Voice) -> Vec<Sentence> {
    let Progress { starts_done, agreed, evaluations, experiments_done, experiments, .. } = step;
    let [loss, best] = [step.loss, step.best_loss].map(|loss| voice.optional(Some(loss), 6));
    let mut lines = Vec::new();
    if step.loss > step.best_loss {
        lines.push(Tone::Plain.say(say!(voice, "This step: {loss}", "На этом шаге: {loss}")));
    }
    lines.push(Tone::Good.say(say!(voice, "Best loss {best}", "Невязка {best}")));
    if *experiments > 0 {
        lines.push(Tone::Plain.say(say!(
            voice,
            "{experiments_done} of {experiments} experiments",
            "Опытов: {experiments_done} из {experiments}"
        )));
    } else if *starts_done > 0 {
        let starts = voice.counted(*starts_done, ["start", "starts"], ["старт", "старта", "стартов"]);
        // A start that is still descending may have passed all that have ended.
        let agreement = (*agreed > 0).then(|| say!(voice, " · {agreed} agree", " · совпали {agreed}"));
        lines.push(Tone::Plain.say(say!(voice, "{starts} done", "{starts}") + &agreement.unwrap_or_default()));
    }
    let live = step.live.len();
    if live > 0 {
        lines.push(Tone::Muted.say(say!(voice, "{live} more drawn faintly", "Ещё {live} показаны бледно")));
    }
    let clock = seconds(step.elapsed, voice);
    lines.push(Tone::Muted.say(say!(voice, "{evaluations} runs · {clock}", "Расчётов: {evaluations} · {clock}")));
    lines
}
