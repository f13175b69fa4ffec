//! Where a run must stop, and why.
//!
//! A [`Protocol`] is what an experiment does to its run: when it starts, what its inputs are, and where process noise
//! puts it back on the data. With the times to be read, and the earlier times that those look back to, it gives a
//! [`Schedule`], which the lanes and the full solver both follow.

use std::ops::Range;

use crate::data::{Censoring, Input, Point};

/// Times this close, as a share of the run, are one stop. `t − lag` seldom meets an earlier row to the last bit.
const SAME_TIME: f64 = 1e-12;

#[derive(Clone)]
pub struct Protocol<'a> {
    /// When the start values hold.
    pub start: f64,
    /// In the order of [`super::Measures::inputs`].
    pub inputs: Vec<&'a Input>,
    /// By rising date. Empty without process noise.
    pub restarts: Vec<Restart>,
}

/// An observation that replaces the state.
#[derive(Clone, Copy)]
pub struct Restart {
    pub date: f64,
    pub series: usize,
    pub value: f64,
}

pub fn restarts(series: &[&[Point]]) -> Vec<Restart> {
    let mut restarts = Vec::new();
    for (series, points) in series.iter().enumerate() {
        let exact = points.iter().filter(|point| point.censoring == Censoring::Exact);
        restarts.extend(exact.map(|point| Restart { date: point.t, series, value: point.value }));
    }
    restarts.sort_by(|a, b| a.date.total_cmp(&b.date));
    restarts
}

/// Its parts happen in the order of its fields.
#[derive(Clone, Default)]
pub struct Stop {
    /// Since the start.
    pub time: f64,
    /// As the table counts time.
    pub date: f64,
    /// The row that is read here.
    pub row: Option<usize>,
    /// Among the protocol's restarts.
    pub restarts: Range<usize>,
    /// Where the state is kept, for a later row that looks back.
    pub memory: Option<usize>,
    /// Whether an input changes its slope.
    pub bends: bool,
}

pub struct Schedule {
    pub stops: Vec<Stop>,
    pub rows: usize,
    pub memories: usize,
    /// For each row and then each lag, the memory.
    recalls: Vec<usize>,
    lags: usize,
}

#[derive(Clone, Copy)]
enum Reason {
    Row(usize),
    Restart(usize),
    Recall(usize),
    Bend,
}

struct Event {
    time: f64,
    date: f64,
    reason: Reason,
}

impl Schedule {
    /// For rows at rising times since the start.
    pub fn since_start(protocol: &Protocol, lags: &[f64], times: &[f64]) -> Self {
        let row = |(row, &time)| Event { time, date: protocol.start + time, reason: Reason::Row(row) };
        Self::new(protocol, lags, times.iter().enumerate().map(row).collect())
    }

    /// For rows at rising dates.
    pub fn at_dates(protocol: &Protocol, lags: &[f64], dates: &[f64]) -> Self {
        let row = |(row, &date)| Event { time: date - protocol.start, date, reason: Reason::Row(row) };
        Self::new(protocol, lags, dates.iter().enumerate().map(row).collect())
    }

    fn new(protocol: &Protocol, lags: &[f64], mut events: Vec<Event>) -> Self {
        let rows = events.len();
        let end = events.last().map_or(0.0, |last| last.time);
        let at = |date: f64, reason: Reason| Event { time: date - protocol.start, date, reason };
        for recall in 0..rows * lags.len() {
            let date = events[recall / lags.len()].date - lags[recall % lags.len()];
            events.push(at(date.max(protocol.start), Reason::Recall(recall)));
        }
        events.extend(protocol.restarts.iter().enumerate().map(|(index, own)| at(own.date, Reason::Restart(index))));
        events.extend(protocol.inputs.iter().flat_map(|input| corners(input)).map(|date| at(date, Reason::Bend)));
        events.retain(|event| (0.0..=end).contains(&event.time));
        events.sort_by(|a, b| a.time.total_cmp(&b.time));

        let same = SAME_TIME * (end + protocol.start.abs());
        let recalls = vec![0; rows * lags.len()];
        let mut schedule = Self { stops: Vec::new(), rows, memories: 0, recalls, lags: lags.len() };
        events.into_iter().for_each(|event| schedule.add(event, same));
        schedule
    }

    fn add(&mut self, Event { time, date, reason }: Event, same: f64) {
        let is_row = matches!(reason, Reason::Row(_));
        if self.stops.last().is_none_or(|last| time - last.time > same || is_row && last.row.is_some()) {
            self.stops.push(Stop { time, date, ..Stop::default() });
        }
        let Some(stop) = self.stops.last_mut() else { return };
        match reason {
            Reason::Row(row) => *stop = Stop { time, date, row: Some(row), ..stop.clone() },
            Reason::Restart(index) if stop.restarts.is_empty() => stop.restarts = index..index + 1,
            Reason::Restart(index) => stop.restarts.end = index + 1,
            Reason::Recall(recall) => {
                self.memories += usize::from(stop.memory.is_none());
                self.recalls[recall] = *stop.memory.get_or_insert(self.memories - 1);
            }
            Reason::Bend => stop.bends = true,
        }
    }

    /// The memory that holds the state one of the lags before `row`.
    #[inline(always)]
    pub fn recall(&self, row: usize, lag: usize) -> usize {
        self.recalls[row * self.lags + lag]
    }
}

/// The dates at which an input is not level on both sides.
fn corners(input: &Input) -> impl Iterator<Item = f64> {
    let points = &input.points;
    let is_corner = move |index: &usize| {
        let around = &points[index.saturating_sub(1)..points.len().min(index + 2)];
        around.iter().any(|point| point.value != points[*index].value)
    };
    (0..points.len()).filter(is_corner).map(|index| points[index].t)
}

/// An input's slope just after `date`.
pub fn slope_after(input: &Input, date: f64) -> f64 {
    let points = &input.points;
    let same = SAME_TIME * (date.abs() + points[points.len() - 1].t - points[0].t);
    let next = points.partition_point(|point| point.t <= date + same);
    match next.checked_sub(1).map(|before| &points[before..]) {
        Some([before, after, ..]) => (after.value - before.value) / (after.t - before.t),
        _ => 0.0,
    }
}
