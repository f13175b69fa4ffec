//! Follows one branch of equilibria through its folds, by pseudo-arclength continuation.

use std::sync::atomic::{AtomicBool, Ordering};

use super::events::{Detector, Station};
use super::sheet::Sheet;
use super::{Bifurcation, Branch};
use crate::analysis::numeric::{between, dot};

const LONGEST_STEP: f64 = 0.04;
/// Below this length a step may turn a corner, such as `min` makes.
const CORNER: f64 = 1e-6;
/// Points over the parameter's range, at least.
const LEAST_POINTS: f64 = 160.0;
const MOST_POINTS: usize = 20_000;
/// How many times as far as any seed a branch that runs off to infinity is shown.
const SHOWN: f64 = 3.0;

pub struct Follower<'a> {
    pub detector: Detector,
    pub range: [f64; 2],
    /// Each state's greatest size among the seeds.
    pub tops: Vec<f64>,
    /// How many times as far a branch is followed.
    pub reach: f64,
    pub cancel: &'a AtomicBool,
    pub bifurcations: Vec<Bifurcation>,
    /// The values at which a branch was given up.
    pub lost: Vec<f64>,
}

pub struct Path {
    pub sheet: Sheet,
    stations: Vec<Station>,
}

impl Path {
    pub fn passes(&mut self, point: &[f64]) -> bool {
        self.stations.windows(2).any(|pair| self.sheet.passes(&pair[0].point, &pair[1].point, point))
    }
}

#[derive(PartialEq)]
enum End {
    Open,
    Closed,
}

impl Follower<'_> {
    /// `None` if the seed is a point at which branches meet.
    pub fn follow(&mut self, mut sheet: Sheet, seed: &[f64]) -> Option<Path> {
        let forward = sheet.tangent(seed, &sheet.forward())?;
        let backward = forward.iter().map(|part| -part).collect();
        let mut stations = vec![self.detector.station(&sheet, seed.to_vec())];
        if self.extend(&mut sheet, &mut stations, backward) == End::Open {
            stations.reverse();
            self.extend(&mut sheet, &mut stations, forward);
        }
        (stations.len() > 1).then_some(Path { sheet, stations })
    }

    /// Without the ends that run off to infinity.
    pub fn finish(&self, path: &Path) -> Option<Branch> {
        let is_shown = |station: &Station| !self.exceeds(&station.point, SHOWN);
        let escapes = |end: Option<&Station>| end.is_some_and(|end| self.exceeds(&end.point, 10.0 * SHOWN));
        let (all, count) = (&path.stations, path.stations.len());
        let first = if escapes(all.first()) { all.iter().position(is_shown)? } else { 0 };
        let last = if escapes(all.last()) { all.iter().rposition(is_shown)? } else { count - 1 };
        let mut shown: Vec<&Station> = all[first..=last].iter().collect();
        shown.dedup_by(|next, kept| path.sheet.distance(&kept.point, &next.point) < 1e-10);
        Some(Branch { points: shown.into_iter().map(Station::to_branch_point).collect() })
    }

    fn exceeds(&self, point: &[f64], factor: f64) -> bool {
        self.tops.iter().zip(point).any(|(top, value)| value.abs() > factor * top)
    }

    fn extend(&mut self, sheet: &mut Sheet, stations: &mut Vec<Station>, mut direction: Vec<f64>) -> End {
        let ([low, high], last, first) = (self.range, self.tops.len(), stations.len());
        let (mut here, mut length) = (stations[first - 1].clone(), 0.1 * LONGEST_STEP);
        let seed = here.clone();
        while stations.len() < MOST_POINTS && length > 1e-11 && !self.cancel.load(Ordering::Relaxed) {
            let speed = direction[direction.len() - 1] * sheet.scale(&here.point, last);
            if (speed < 0.0 && here.point[last] <= low)
                || (speed > 0.0 && here.point[last] >= high)
                || self.exceeds(&here.point, self.reach)
            {
                return End::Open;
            }
            length = length.min((high - low) / LEAST_POINTS / speed.abs());
            let Some((point, tangent)) = self.step(sheet, &here.point, &direction, length) else {
                length /= 2.0;
                continue;
            };
            let closes = stations.len() > first + 8 && sheet.passes(&here.point, &point, &seed.point);
            let next = if closes { seed.clone() } else { self.detector.station(sheet, point) };
            let changes = self.detector.changes(sheet, &here, &next, &mut self.bifurcations);
            stations.extend(changes);
            if next.is_negative && !self.detector.follows_negative {
                return End::Open;
            }
            stations.push(next.clone());
            if closes {
                return End::Closed;
            }
            (here, direction, length) = (next, tangent, (1.4 * length).min(LONGEST_STEP));
        }
        // The rates are often undefined at the very end of a range, or of a state.
        let value = here.point[last];
        let at_edge = (value - low).min(high - value) < 1e-6 * (high - low)
            || (0..last).any(|at| sheet.signs[at] != 0.0 && here.point[at].abs() < 1e-6 * sheet.floors[at]);
        self.lost.extend((!at_edge).then_some(value));
        End::Open
    }

    /// The next point, within the range, and the direction there.
    fn step(
        &mut self,
        sheet: &mut Sheet,
        from: &[f64],
        direction: &[f64],
        length: f64,
    ) -> Option<(Vec<f64>, Vec<f64>)> {
        let last = self.tops.len();
        let guess = sheet.predict(from, direction, length);
        let mut point = sheet.correct(&guess, direction)?;
        let tangent = sheet.tangent(&point, direction)?;
        let smooth = sheet.distance(&guess, &point) <= 0.1 * length && dot(&tangent, direction) > 0.997;
        if !(smooth || (length < CORNER && sheet.distance(&guess, &point) < 100.0 * length)) {
            return None;
        }
        let end = point[last].clamp(self.range[0], self.range[1]);
        if end != point[last] {
            let mut guess = between(from, &point, (end - from[last]) / (point[last] - from[last]));
            guess[last] = end;
            point = sheet.correct(&guess, &sheet.forward()).filter(|point| sheet.distance(&guess, point) <= length)?;
            point[last] = end;
        }
        self.detector.is_at_rest(sheet, &point).then_some((point, tangent))
    }
}
