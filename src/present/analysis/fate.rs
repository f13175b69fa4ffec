//! What a run does in the end. Every front end takes this sentence from here.

use super::prose_number;
use crate::analysis::{Behavior, BehaviorKind, Fate, Rhythm};
use crate::present::{Medium, Voice, Worded, markup, say};

const MOST_NAMED: usize = 6;
const DIGITS: usize = 4;

impl Worded for BehaviorKind {
    fn words(&self, voice: Voice) -> String {
        let russian = match self {
            Self::Steady => "равновесие",
            Self::Oscillating => "колебания",
            Self::Unbounded => "неограниченный рост",
            Self::Undecided => "не определён",
        };
        voice.pick(self.name(), russian).into()
    }
}

/// As in `z dies out; settles at x = 0.1, y = 0.9`. It reads well after "The run from (1, 1, 1):".
pub fn fate(fate: &Fate, states: &[String], voice: Voice) -> String {
    let survivors = |words: &dyn Fn(usize) -> String| {
        let mut parts: Vec<String> =
            (0..states.len()).filter(|state| !fate.extinct.contains(state)).map(words).collect();
        if parts.len() > MOST_NAMED {
            parts.splice(MOST_NAMED.., ["…".to_owned()]);
        }
        markup::listed(parts)
    };
    let horizon = equals("t", fate.horizon, voice);
    let none_survives = fate.extinct.len() == states.len();
    let course = match &fate.behavior {
        Behavior::Steady { .. } if none_survives && states.len() > 1 => {
            return say!(voice, "settles at 0: all die out", "решение стремится к нулю: все вымирают");
        }
        Behavior::Steady { .. } if none_survives => say!(voice, "settles at 0", "решение стремится к нулю"),
        Behavior::Steady { state } => {
            let place = survivors(&|at| equals(&states[at], state[at], voice));
            say!(voice, "settles at {place}", "решение выходит на равновесие {place}")
        }
        Behavior::Oscillating { rhythm, ranges } => {
            format!(
                "{}: {}",
                oscillation(*rhythm, &horizon, voice),
                survivors(&|at| range(&states[at], ranges[at], voice))
            )
        }
        Behavior::Unbounded { state } => {
            let name = voice.name(&states[*state]);
            if fate.extinct.contains(state) {
                return say!(voice, "{name} falls below 0 without bound", "{name} неограниченно убывает ниже нуля");
            }
            say!(voice, "{name} grows without bound", "{name} неограниченно растёт")
        }
        Behavior::Heteroclinic { states: visited } => {
            let visited = voice.abridged(visited.iter().map(|state| voice.name(&states[*state])), MOST_NAMED);
            say!(
                voice,
                "has not settled, and nears a heteroclinic cycle: {visited} are rare in turn, for ever longer",
                "режим не устанавливается, решение приближается к гетероклиническому циклу: {visited} по очереди почти исчезают, и каждый раз на всё больший срок"
            )
        }
        Behavior::Undecided => match &fate.failure {
            Some(failure) => return failure.words(voice),
            None => say!(voice, "has not settled by {horizon}", "до {horizon} режим не установился"),
        },
    };
    let gone = voice.list(fate.extinct.iter().map(|state| voice.name(&states[*state])));
    match fate.extinct.len() {
        0 => course,
        1 => say!(voice, "{gone} dies out; {course}", "{gone} вымирает; {course}"),
        2..=MOST_NAMED => say!(voice, "{gone} die out; {course}", "{gone} вымирают; {course}"),
        many => say!(voice, "{many} states die out; {course}", "вымирает популяций: {many}; {course}"),
    }
}

fn oscillation(rhythm: Rhythm, horizon: &str, voice: Voice) -> String {
    match rhythm {
        Rhythm::Periodic { period } => {
            let period = voice.number(period, DIGITS);
            say!(voice, "cycles with period {period}", "решение колеблется с периодом {period}")
        }
        Rhythm::Chaotic { lyapunov } => {
            let exponent = voice.number(lyapunov, 2);
            say!(
                voice,
                "moves chaotically, with largest Lyapunov exponent {exponent}",
                "движение хаотично, старший показатель Ляпунова равен {exponent}"
            )
        }
        Rhythm::QuasiPeriodic { .. } => say!(
            voice,
            "moves quasi-periodically, with no period by {horizon} and no positive Lyapunov exponent",
            "движение квазипериодично: до {horizon} период не обнаружен, а положительных показателей Ляпунова нет"
        ),
        Rhythm::Drifting => say!(
            voice,
            "oscillates, and is still changing at {horizon}",
            "решение колеблется, и при {horizon} размах ещё меняется"
        ),
        Rhythm::Irregular => say!(
            voice,
            "oscillates with no period found by {horizon}",
            "решение колеблется, но до {horizon} период не обнаружен"
        ),
    }
}

fn equals(name: &str, value: f64, voice: Voice) -> String {
    match voice.medium {
        Medium::Command => format!("{} = {}", voice.name(name), prose_number(value, DIGITS, voice)),
        Medium::Dashboard | Medium::Markdown => voice.equals(name, value, DIGITS),
    }
}

fn range(state: &str, ends: [f64; 2], voice: Voice) -> String {
    let [low, high] = ends.map(|end| prose_number(end, DIGITS, voice));
    if low == high {
        return equals(state, ends[0], voice);
    }
    let state = voice.name(state);
    say!(voice, "{state} from {low} to {high}", "{state} от {low} до {high}")
}
