//! The run: how it was solved, how well, where it goes, and its figures.

use super::writer::Writer;
use crate::present::tables::run;
use crate::present::{Picture, csv, say};
use crate::report::error::ReportError;
use crate::study::StudyError;

const TABLE_POINTS: usize = 201;

impl Writer<'_> {
    pub(super) fn dynamics(&mut self) -> Result<(), ReportError> {
        let findings = self.findings;
        let voice = self.voice;
        let states = self.states();
        let solution = findings.run();
        self.heading("Dynamics", "Динамика");
        let table = findings.study.run_at(TABLE_POINTS, findings.cancel);
        let link = self.page.attach_csv("trajectory.csv", |out| csv::trajectory(out, states, &table));
        let method = self.sentence(&findings.study.solver);
        self.page.paragraph(say!(
            voice,
            "{method} The solution is in {link}.",
            "{method} Решение записано в файл {link}."
        ));
        self.page.list(run::facts(self.setup, solution, &findings.study.accuracy(solution), voice));
        self.page.paragraph(match &solution.outcome.failure {
            Some(failure) => format!("**{}**", self.sentence(failure)),
            None => run::from_start(self.setup, findings.fate(), voice),
        });
        match self.run_pictures() {
            // The section on the ensemble says why there is no stochastic run.
            Err(ReportError::Study(StudyError::Stochastic(_))) => Ok(()),
            other => other,
        }
    }

    fn run_pictures(&mut self) -> Result<(), ReportError> {
        // A fit has drawn the same curves already.
        if self.findings.fit.is_none() {
            let seed = self.findings.study.chance.seed;
            let caption = match self.findings.study.has_reactions() {
                true => say!(
                    self.voice,
                    "One stochastic run (seed {seed}) and the mean field (dashed)",
                    "Одна случайная реализация (зерно генератора {seed}) и среднее поле (штриховые линии)"
                ),
                false => say!(self.voice, "The solution against time", "Зависимость решения от времени"),
            };
            self.picture(Picture::Time, &caption)?;
        }
        let (picture, english, russian) = match self.states().len() {
            1 if self.setup.system().depends_on_time() => return Ok(()),
            1 => (
                Picture::Phase,
                "The rate of change against the size. Equilibria lie where the curve meets zero",
                "Зависимость скорости роста от численности. Нули кривой — положения равновесия",
            ),
            2 if self.setup.system().depends_on_time() => (Picture::Phase, "Phase plane", "Фазовая плоскость"),
            2 => (
                Picture::Phase,
                "Phase portrait, with the nullclines and the direction field",
                "Фазовый портрет с главными изоклинами и полем направлений",
            ),
            _ => (Picture::Projections, "Projections of the phase portrait", "Проекции фазового портрета"),
        };
        self.picture(picture, self.pick(english, russian))?;
        if self.states().len() >= 3 {
            self.picture(
                Picture::Portrait,
                self.pick("Phase portrait in three dimensions", "Трёхмерный фазовый портрет"),
            )?;
        }
        Ok(())
    }
}
