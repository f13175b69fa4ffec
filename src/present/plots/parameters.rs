//! What parameters do: the bifurcation diagram and the regime map.

use super::Scene;
use crate::analysis::{BehaviorKind, BifurcationKind, Regime, RegimeMap, Stability, Sweep};
use crate::figure::{Cells, Class, Figure, Ink, Layer, Marker, Pattern, Point, Range, Stroke};
use crate::model::Symbol;
use crate::present::{Medium, Voice, Worded};

const GAP: Point = [f64::NAN; 2];

/// One state's equilibria and cycles along the swept parameter.
pub fn bifurcations(scene: &Scene, sweep: &Sweep, state: usize) -> Figure {
    let x = scene.axis(Symbol::Parameter(sweep.parameter)).within(Range::new(sweep.range[0], sweep.range[1]));
    let mut figure =
        Figure::new(scene.say("Bifurcations", "Бифуркационная диаграмма"), x, scene.axis(Symbol::State(state)));
    let admits =
        |point: &[f64]| point.iter().all(|value| *value >= 0.0) || scene.setup.start().iter().any(|value| *value < 0.0);
    let any_admitted = sweep.branches.iter().flat_map(|branch| &branch.points).any(|point| admits(&point.state));
    for (wanted, ink, stroke, label) in [
        (&[Stability::Stable][..], Ink::Good, Stroke::Solid, scene.say("stable", "устойчивое")),
        (&[Stability::Unstable], Ink::Bad, Stroke::Dashed, scene.say("unstable", "неустойчивое")),
        (
            &[Stability::Neutral, Stability::Undetermined],
            Ink::Text,
            Stroke::Dotted,
            scene.say("neutral", "нейтральное"),
        ),
    ] {
        let mut points = Vec::new();
        for pair in sweep.branches.iter().flat_map(|branch| branch.points.windows(2)) {
            // At a bifurcation itself stability is undetermined, so a stretch takes that of its decided end.
            let decided = pair
                .iter()
                .map(|end| end.stability)
                .find(|found| matches!(found, Stability::Stable | Stability::Unstable));
            if wanted.contains(&decided.unwrap_or(pair[0].stability))
                && (!any_admitted || pair.iter().all(|end| admits(&end.state)))
            {
                let [from, to] = [&pair[0], &pair[1]].map(|end| [end.value, end.state[state]]);
                if points.last() != Some(&from) {
                    points.extend([GAP, from]);
                }
                points.push(to);
            }
        }
        if !points.is_empty() {
            figure.layers.push(Layer::stroked(ink, stroke, points).labelled(label));
        }
    }
    if !sweep.cycles.is_empty() {
        figure
            .layers
            .push(Layer::line(Ink::Series(0), cycle_outline(sweep, state)).labelled(scene.say("cycles", "циклы")));
    }
    for point in &sweep.points {
        let at = [point.value, point.state[state]];
        let name = match point.kind {
            BifurcationKind::Hopf => scene.say("Hopf", "Хопф").into(),
            kind => kind.words(Voice::new(scene.language, Medium::Dashboard)),
        };
        figure.layers.extend([Layer::markers(Ink::Text, Marker::Special, [at]), Layer::note(Ink::Text, at, name)]);
    }
    figure
}

/// The least and the greatest values of cycles, broken where the survey found none between two.
fn cycle_outline(sweep: &Sweep, state: usize) -> Vec<Point> {
    let widest_gap = (sweep.range[1] - sweep.range[0]) / 20.0;
    let mut points = Vec::new();
    for end in [0, 1] {
        for stretch in sweep.cycles.chunk_by(|a, b| b.value - a.value <= widest_gap) {
            points.extend(stretch.iter().map(|cycle| [cycle.value, cycle.ranges[state][end]]));
            points.push(GAP);
        }
    }
    points
}

/// Each regime has its own colour and its own pattern.
pub fn regimes(scene: &Scene, map: &RegimeMap) -> Figure {
    // Two regimes where the start decides between them, in one order whichever the present start gives.
    let outcome = |cell: usize| {
        let own = map.cells[cell].as_ref()?;
        let other = map.alternatives.get(cell).and_then(Option::as_ref);
        Some(other.map_or((own, None), |other| (own.min(other), Some(own.max(other)))))
    };
    let mut found: Vec<(&Regime, Option<&Regime>)> = Vec::new();
    for outcome in (0..map.cells.len()).filter_map(outcome) {
        found.extend(Some(outcome).filter(|outcome| !found.contains(outcome)));
    }
    found.sort_by_key(|(regime, other)| {
        (*other, regime.behavior, std::cmp::Reverse(regime.survivors.len()), &regime.survivors)
    });
    let name = |regime: &Regime| {
        let names: Vec<&str> =
            regime.survivors.iter().map(|state| scene.setup.system().states[*state].as_str()).collect();
        let who = if names.is_empty() { scene.say("none", "никто").into() } else { names.join("+") };
        match regime.behavior {
            BehaviorKind::Steady => who,
            BehaviorKind::Oscillating => format!("{who} {}", scene.say("cycling", "колебания")),
            BehaviorKind::Unbounded => scene.say("unbounded", "рост без предела").into(),
            BehaviorKind::Undecided => scene.say("undecided", "не определено").into(),
        }
    };
    let class = |(index, (regime, other)): (usize, &(&Regime, Option<&Regime>))| {
        let label = other.map_or_else(
            || name(regime),
            |other| format!("{} {} {}", name(regime), scene.say("or", "или"), name(other)),
        );
        let ink = if regime.behavior == BehaviorKind::Undecided { Ink::Muted } else { Ink::Series(index) };
        Class { label, ink, pattern: Pattern::nth(index) }
    };
    let [x, y] = [0, 1].map(|axis| {
        let [low, high] = map.ranges[axis];
        let half_cell = (high - low) / (2 * map.size[axis].saturating_sub(1).max(1)) as f64;
        Range::new(low - half_cell, high + half_cell)
    });
    let indices =
        (0..map.cells.len()).map(outcome).map(|own| found.iter().position(|known| Some(*known) == own)).collect();
    let classes = found.iter().enumerate().map(class).collect();
    let cells = Cells { x, y, columns: map.size[0], rows: map.size[1], indices, classes };
    let title = scene.say("Who survives", "Кто выживает");
    Figure::new(title, scene.axis(map.symbols[0]).within(x), scene.axis(map.symbols[1]).within(y))
        .with(Layer::cells(cells))
}
