//! The ensemble of a reaction model's stochastic runs.

use super::writer::Writer;
use crate::present::tables::chance;
use crate::present::{Digits, Picture, Worded, csv, say};
use crate::report::error::ReportError;

impl Writer<'_> {
    pub(super) fn ensemble(&mut self) -> Result<(), ReportError> {
        if !self.findings.study.has_reactions() {
            return Ok(());
        }
        let voice = self.voice;
        let settings = self.findings.study.chance;
        self.heading("Stochastic ensemble", "Ансамбль случайных реализаций");
        let ensemble = match self.findings.ensemble() {
            Ok(ensemble) => ensemble,
            Err(error) => {
                let cause = error.words(self.voice);
                self.page.paragraph(say!(
                    voice,
                    "**There are no stochastic runs:** {cause}.",
                    "**Реализации не получены:** {cause}."
                ));
                return Ok(());
            }
        };
        let runs = ensemble.runs;
        let seed = settings.seed;
        let size = voice.equals("Omega", settings.size, 6);
        let mut method = vec![say!(
            voice,
            "The reactions are simulated exactly, by Gillespie's direct method. Runs: {runs}; seed: {seed}; system size: {size}.",
            "Реакции моделируются точно, прямым методом Гиллеспи. Число реализаций — {runs}, зерно генератора — {seed}, размер системы {size}."
        )];
        method.extend(self.findings.fit.is_some().then(|| {
            say!(
                voice,
                "The fitted start values are rounded to whole counts.",
                "Оценки начальных численностей округлены до целых."
            )
        }));
        method.extend(ensemble.stopped.as_ref().map(|error| {
            let cause = error.words(self.voice);
            say!(voice, "**The ensemble ends early:** {cause}.", "**Расчёт остановлен досрочно:** {cause}.")
        }));
        method.extend(chance::caveats(ensemble, 0, voice).iter().map(|caveat| voice.sentence(caveat)));
        self.page.paragraph(method.join(" "));
        let states = self.states();
        let link = self.page.attach_csv("ensemble.csv", |out| csv::ensemble(out, states, ensemble));
        self.page.table(&chance::final_counts(states, ensemble, voice, Digits::Usual), Some(&link));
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
}
