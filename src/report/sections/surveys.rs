//! What parameters do: bifurcations along one, and regimes over two.

use super::writer::Writer;
use crate::present::tables::surveys;
use crate::present::{Digits, Picture, csv, formulas, say};
use crate::report::error::ReportError;

impl Writer<'_> {
    pub(super) fn sweep(&mut self) -> Result<(), ReportError> {
        if self.findings.study.sweep.is_none() {
            return Ok(());
        }
        let sweep = self.findings.sweep()?;
        let voice = self.voice;
        let system = self.setup.system();
        let parameter = voice.name(&system.parameters[sweep.parameter]);
        let [low, high] = sweep.range.map(|end| voice.number(end, 7));
        self.heading("Bifurcations", "Бифуркационный анализ");
        self.page.paragraph(say!(
            voice,
            "The equilibria are followed as {parameter} goes from {low} to {high}, with all else held.",
            "Положения равновесия прослежены при изменении {parameter} от {low} до {high}; остальные параметры постоянны."
        ));
        let points = surveys::bifurcations(system, sweep, voice, Digits::Usual);
        if points.rows.is_empty() {
            self.page.paragraph(voice.sentence(&surveys::none_found(&points, voice)));
        }
        let link = self.page.attach_csv("bifurcations.csv", |out| csv::bifurcations(out, system, sweep));
        self.page.table(&points, Some(&link));
        self.page.list(sweep.notes.iter().map(|note| self.sentence(note)).collect::<Vec<_>>());
        let caption =
            say!(voice, "Bifurcation diagram along {parameter}", "Бифуркационная диаграмма по параметру {parameter}");
        self.picture(Picture::Sweep, &caption)?;
        let link = self.page.attach_csv("branches.csv", |out| csv::branches(out, system, sweep));
        self.page.table(&surveys::branches(system, sweep, voice), Some(&link));
        if !sweep.cycles.is_empty() {
            let link = self.page.attach_csv("cycles.csv", |out| csv::cycles(out, system, sweep));
            self.page.table(&surveys::cycles(system, sweep, voice), Some(&link));
        }
        Ok(())
    }

    pub(super) fn map(&mut self) -> Result<(), ReportError> {
        if self.findings.study.map.is_none() {
            return Ok(());
        }
        let map = self.findings.map()?;
        let voice = self.voice;
        let system = self.setup.system();
        let [across, up] = map.symbols.map(|symbol| voice.name(&self.unknown(symbol)));
        let [columns, lines] = map.size;
        self.heading("Map of regimes", "Карта режимов");
        self.page.paragraph(say!(
            voice,
            "For each of {columns} × {lines} pairs of {across} and {up}, the solution is followed until its long-run behaviour is clear.",
            "В каждом узле сетки {columns} × {lines} по {across} и {up} решение прослежено до выхода на установившийся режим."
        ));
        let caption =
            say!(voice, "Who survives, over {across} and {up}", "Выживающие виды в зависимости от {across} и {up}");
        self.picture(Picture::Map, &caption)?;
        if let Ok(borders) = self.findings.borders() {
            self.page.paragraph(formulas::map::sentences(borders, self.setup, voice).join(" "));
        }
        let link = self.page.attach_csv("map.csv", |out| csv::regime_map(out, system, map));
        self.page.table(&surveys::regimes(system, map, voice), Some(&link));
        self.page.paragraph(voice.sentence(&surveys::unsettled(map, voice).unwrap_or_default()));
        Ok(())
    }
}
