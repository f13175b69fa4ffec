//! Runs by chance: one of them in a line, and an ensemble's counts at its end.

use crate::figure::Ink;
use crate::present::table::{Digits, Mark, Row, Table, Tone};
use crate::present::voice::{Voice, say};
use crate::solve::stochastic::{Ensemble, Run};

/// `1200 events; gone: y at 3.1.`
pub fn one_run(states: &[String], run: &Run, voice: Voice) -> String {
    let death = |(name, time): (&String, &Option<f64>)| {
        let name = voice.name(name);
        let time = voice.number((*time)?, 3);
        Some(say!(voice, "{name} at {time}", "{name} при t = {time}"))
    };
    let deaths = voice.list(states.iter().zip(&run.extinctions).filter_map(death));
    let events = events(run.events, voice);
    if deaths.is_empty() {
        say!(voice, "{events}; all survive.", "{events}; все выживают.")
    } else {
        say!(voice, "{events}; gone: {deaths}.", "{events}; вымирают: {deaths}.")
    }
}

pub fn events(count: u64, voice: Voice) -> String {
    const MILLION: u64 = 1_000_000;
    if count < MILLION {
        return voice.counted(count as usize, ["event", "events"], ["событие", "события", "событий"]);
    }
    let millions = voice.number(count as f64 / MILLION as f64, 3);
    say!(voice, "{millions} million events", "{millions} млн событий")
}

/// The counts at the last time, and the share of runs without each species, with its 95% interval.
pub fn final_counts(states: &[String], ensemble: &Ensemble, voice: Voice, digits: Digits) -> Table {
    let title = say!(voice, "Counts over the runs", "Численность по ансамблю");
    let Some(last) = ensemble.times.len().checked_sub(1).filter(|_| ensemble.runs > 0) else {
        return Table::titled(title);
    };
    let mut table = Table::new(title, [voice.equals("t", ensemble.times[last], 8)]);
    let columns = voice
        .pick(["mean", "sd", "5%", "50%", "95%", "extinct"], ["среднее", "ст. откл.", "5%", "50%", "95%", "вымерло"]);
    table.header.extend(columns.map(String::from));
    // A share just short of all must not round to 100%.
    let percent = |share: f64| voice.number(100.0 * share, if share > 0.995 { 3 } else { 2 });
    for (state, (name, found)) in states.iter().zip(&ensemble.species).enumerate() {
        let [low, high] = found.extinct_interval[last].map(percent);
        let counts = [&found.mean, &found.sd, &found.q05, &found.q50, &found.q95];
        let mut cells = vec![voice.name(name)];
        cells.extend(counts.map(|values| voice.number(values[last], digits.of(4))));
        cells.push(format!("{}% ({low}–{high})", percent(found.extinct[last])));
        table.rows.push(Row { cells, tone: Tone::Plain, mark: Some(Mark::Line(Ink::Series(state))) });
    }
    table
}

/// What the statistics of the runs from number `first` on leave out or only approximate.
pub fn caveats(ensemble: &Ensemble, first: u64, voice: Voice) -> Vec<String> {
    let mut caveats = Vec::new();
    if ensemble.approximate_quantiles {
        let fault = say!(
            voice,
            "the quantiles are approximate, since the counts take too many values",
            "квантили приближённые: численность принимает слишком много значений"
        );
        caveats.push(voice.mend(fault, voice.pick("fewer --points leave more room", "уменьшите --points"), ""));
    }
    if ensemble.stopped.is_some() {
        let last = first + ensemble.runs.saturating_sub(1);
        let counted = if first == last {
            say!(voice, "run {first} alone", "только реализацию {first}")
        } else {
            say!(voice, "runs {first} to {last}", "реализации с {first} по {last}")
        };
        caveats.push(say!(
            voice,
            "the table covers {counted}, as far as run {last} got",
            "таблица охватывает {counted}, до момента остановки реализации {last}"
        ));
    }
    caveats
}
