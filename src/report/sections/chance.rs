//! The ensemble of a reaction model's stochastic runs.

use super::Writer;
use crate::present::markup::{equals, interval, name, number, percent};
use crate::present::{Worded, say};
use crate::report::document::row;
use crate::report::{Picture, ReportError};
use crate::solve::stochastic::Ensemble;

impl Writer<'_> {
    pub(super) fn ensemble(&mut self) -> Result<(), ReportError> {
        if !self.findings.has_reactions() {
            return Ok(());
        }
        let (language, settings) = (self.language, self.findings.study.chance);
        self.heading("Stochastic ensemble", "Ансамбль случайных реализаций");
        let ensemble = match self.findings.ensemble() {
            Ok(ensemble) => ensemble,
            Err(error) => {
                let cause = error.words(self.voice());
                self.page.paragraph(say!(
                    language,
                    "**There are no stochastic runs:** {cause}.",
                    "**Реализации не получены:** {cause}."
                ));
                return Ok(());
            }
        };
        let (runs, seed, size) = (ensemble.runs, settings.seed, equals("Omega", settings.size, 6));
        let mut method = vec![say!(
            language,
            "The reactions are simulated exactly, by Gillespie's direct method. Runs: {runs}; seed: {seed}; system size: {size}.",
            "Реакции моделируются точно, прямым методом Гиллеспи. Число реализаций — {runs}, зерно генератора — {seed}, размер системы {size}."
        )];
        method.extend(self.findings.fit.is_some().then(|| {
            say!(
                language,
                "The fitted start values are rounded to whole counts.",
                "Оценки начальных численностей округлены до целых."
            )
        }));
        method.extend(
            ensemble
                .approximate_quantiles
                .then(|| say!(language, "The quantiles are approximate.", "Квантили вычислены приближённо.")),
        );
        method.extend(ensemble.stopped.as_ref().map(|error| {
            let cause = error.words(self.voice());
            say!(language, "**The ensemble ends early:** {cause}.", "**Расчёт остановлен досрочно:** {cause}.")
        }));
        self.page.paragraph(method.join(" "));
        self.final_counts(ensemble)?;
        let caption = self.pick(
            "The mean and the median over the runs. The band holds 90% of them",
            "Среднее и медиана по ансамблю. Полоса содержит 90% реализаций",
        );
        self.picture(Picture::Ensemble, caption)?;
        if ensemble.species.iter().flat_map(|species| &species.extinct).any(|share| *share > 0.0) {
            let caption = self.pick(
                "The share of runs in which a species is absent, with its 95% interval",
                "Доля реализаций, в которых вид вымер, и её 95%-й доверительный интервал",
            );
            self.picture(Picture::Extinction, caption)?;
        }
        let caption = self.pick(
            "Final counts and, for species that die out, the times at which they do",
            "Распределения конечной численности и, для вымирающих видов, времени вымирания",
        );
        self.picture(Picture::Histograms, caption)
    }

    fn final_counts(&mut self, ensemble: &Ensemble) -> Result<(), ReportError> {
        let (language, states, last) = (self.language, self.states(), ensemble.times.len() - 1);
        let mut rows = vec![row(language.pick(
            ["Species", "Mean", "Std. dev.", "Median", "5–95% of runs", "Extinct (95% interval)"],
            ["Вид", "Среднее", "Ст. откл.", "Медиана", "Квантили 5–95%", "Доля вымираний (95%-й интервал)"],
        ))];
        for (state, found) in states.iter().zip(&ensemble.species) {
            let [low, high] = found.extinct_interval[last].map(percent);
            rows.push(vec![
                name(state),
                number(found.mean[last], 4),
                number(found.sd[last], 3),
                number(found.q50[last], 6),
                interval(Some(found.q05[last]), Some(found.q95[last]), 6),
                format!("{} ({low} … {high})", percent(found.extinct[last])),
            ]);
        }
        let link = self.page.attach_written("ensemble.csv", |out| ensemble.write_csv(states, out))?;
        let end = equals("t", ensemble.times[last], 8);
        let caption = say!(
            language,
            "Counts at {end} (all times in {link})",
            "Численность при {end} (все моменты времени — в файле {link})"
        );
        self.page.table(&caption, &rows);
        Ok(())
    }
}
