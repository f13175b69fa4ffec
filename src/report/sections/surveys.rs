//! What parameters do: bifurcations along one, and regimes over two.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::Writer;
use crate::analysis::{BehaviorKind, Sweep};
use crate::present::BLANK;
use crate::present::markup::{listed, name, number, percent, sentence};
use crate::present::{Worded, say};
use crate::report::document::{Csv, row};
use crate::report::{Picture, ReportError};

impl Writer<'_> {
    pub(super) fn sweep(&mut self) -> Result<(), ReportError> {
        let (Some(sweep), language) = (self.findings.sweep()?, self.language) else { return Ok(()) };
        let (parameter, [low, high]) =
            (name(&self.setup.system().parameters[sweep.parameter]), sweep.range.map(|end| number(end, 7)));
        self.heading("Bifurcations", "Бифуркационный анализ");
        self.page.paragraph(say!(
            language,
            "The equilibria are followed as {parameter} goes from {low} to {high}, with all else held.",
            "Положения равновесия прослежены при изменении {parameter} от {low} до {high}; остальные параметры постоянны."
        ));
        if sweep.points.is_empty() {
            self.page.paragraph(self.pick("No bifurcation was found.", "Бифуркаций не обнаружено."));
        }
        let mut rows = vec![row([self.pick("Bifurcation", "Бифуркация"), &parameter])];
        rows[0].extend(self.state_headers());
        for point in &sweep.points {
            let found = [point.kind.words(self.voice()), number(point.value, 6)];
            rows.push(found.into_iter().chain(self.state_cells(&point.state, 6)).collect());
        }
        self.page.table(self.pick("Bifurcation points", "Точки бифуркации"), &rows);
        self.page.list(sweep.notes.iter().map(|note| sentence(&note.words(self.voice()))).collect::<Vec<_>>());
        self.picture(
            Picture::Sweep,
            &say!(
                language,
                "Bifurcation diagram along {parameter}",
                "Бифуркационная диаграмма по параметру {parameter}"
            ),
        )?;
        self.sweep_files(sweep);
        Ok(())
    }

    fn sweep_files(&mut self, sweep: &Sweep) {
        let (parameter, states) = (&self.setup.system().parameters[sweep.parameter], self.states());
        let header = |first: &[&str]| {
            Csv::new(first.iter().copied().chain([parameter.as_str()]).chain(states.iter().map(String::as_str)))
        };
        let (mut points, mut branches) = (header(&["kind"]), header(&["branch", "stability"]));
        for point in &sweep.points {
            points.add(&[point.kind.name()], [point.value].into_iter().chain(point.state.clone()));
        }
        for (index, branch) in sweep.branches.iter().enumerate() {
            for point in &branch.points {
                let words = [&(index + 1).to_string(), point.stability.name()];
                branches.add(&words, [point.value].into_iter().chain(point.state.clone()));
            }
        }
        let mut links = vec![
            self.page.attach("bifurcations.csv", points.finish()),
            self.page.attach("branches.csv", branches.finish()),
        ];
        if !sweep.cycles.is_empty() {
            let ends = states.iter().flat_map(|state| [format!("{state}_min"), format!("{state}_max")]);
            let mut cycles = Csv::new([parameter.clone(), "period".into()].into_iter().chain(ends));
            for cycle in &sweep.cycles {
                cycles
                    .add(&[], [cycle.value, cycle.period.unwrap_or(f64::NAN)].into_iter().chain(cycle.ranges.concat()));
            }
            links.push(self.page.attach("cycles.csv", cycles.finish()));
        }
        self.page.point_to(&links);
    }

    pub(super) fn map(&mut self) -> Result<(), ReportError> {
        let (Some(map), language, system) = (self.findings.map()?, self.language, self.setup.system()) else {
            return Ok(());
        };
        let ([across, up], [columns, lines]) = (map.symbols.map(|symbol| name(&self.unknown(symbol))), map.size);
        self.heading("Map of regimes", "Карта режимов");
        self.page.paragraph(say!(
            language,
            "For each of {columns} × {lines} pairs of {across} and {up}, the solution is followed until its long-run behaviour is clear.",
            "В каждом узле сетки {columns} × {lines} по {across} и {up} решение прослежено до выхода на установившийся режим."
        ));
        self.picture(
            Picture::Map,
            &say!(language, "Who survives, over {across} and {up}", "Выживающие виды в зависимости от {across} и {up}"),
        )?;
        let mut counts = BTreeMap::new();
        map.cells.iter().flatten().for_each(|regime| *counts.entry(regime).or_insert(0_usize) += 1);
        let mut counts: Vec<_> = counts.into_iter().collect();
        counts.sort_by_key(|(_, count)| Reverse(*count));
        let mut rows = vec![row(
            language.pick(["Survivors", "Behaviour", "Share of the map"], ["Выживают", "Режим", "Доля карты"])
        )];
        for (regime, count) in counts {
            let survivors = match &regime.survivors[..] {
                _ if regime.behavior == BehaviorKind::Undecided => BLANK.into(),
                [] => self.pick("none", "никто").into(),
                survivors => listed(survivors.iter().map(|state| name(&system.states[*state]))),
            };
            rows.push(vec![
                survivors,
                regime.behavior.words(self.voice()),
                percent(count as f64 / map.cells.len() as f64),
            ]);
        }
        let link = self.page.attach_written("map.csv", |out| map.write_csv(system, out))?;
        self.page.table(&say!(language, "Regimes ({link})", "Режимы ({link})"), &rows);
        Ok(())
    }
}
