//! The run: how it was solved, how well, where it goes, and its figures.

use super::Writer;
use crate::present::markup::{equals, number, sentence};
use crate::present::{Worded, analysis::fate, say};
use crate::report::{Picture, ReportError};
use crate::solve::{even_times, simulate};

const TABLE_POINTS: usize = 201;

impl Writer<'_> {
    pub(super) fn dynamics(&mut self) -> Result<(), ReportError> {
        let (findings, setup, language) = (self.findings, self.setup, self.language);
        let (solver, outcome) = (&findings.study.solver, &findings.run().outcome);
        self.heading("Dynamics", "Динамика");
        let table = simulate(setup.into(), &even_times(setup.from, setup.to, TABLE_POINTS), solver, findings.cancel);
        let states = self.states();
        let link = self.page.attach_written("trajectory.csv", |out| table.write_csv(states, out))?;
        let mut method = vec![sentence(&solver.words(self.voice()))];
        method.extend(outcome.stiff_from.filter(|_| solver.method == crate::solve::Method::Auto).map(|time| {
            let moment = equals("t", time, 5);
            say!(
                language,
                "From {moment} on the problem is stiff, and backward differentiation takes over.",
                "Начиная с {moment} задача становится жёсткой, и используются формулы дифференцирования назад."
            )
        }));
        method.extend(self.accuracy());
        method.push(say!(language, "The solution is in {link}.", "Решение записано в файл {link}."));
        self.page.paragraph(method.join(" "));
        self.page.paragraph(match &outcome.failure {
            Some(failure) => format!("**{}**", sentence(&failure.words(self.voice()))),
            None => {
                let fate = fate(findings.fate(), states, self.voice());
                match findings.has_reactions() {
                    true => say!(
                        language,
                        "In the mean field, in the long run, {fate}.",
                        "В приближении среднего поля на больших временах {fate}."
                    ),
                    false => say!(language, "In the long run {fate}.", "На больших временах {fate}."),
                }
            }
        });
        match self.run_pictures() {
            // The section on the ensemble says why there is no stochastic run.
            Err(ReportError::Stochastic(_)) => Ok(()),
            other => other,
        }
    }

    /// The solver's error, where an exact solution or a conserved quantity tells it.
    fn accuracy(&self) -> Vec<String> {
        let (setup, run, language) = (self.setup, self.findings.run(), self.language);
        let worst = |errors: &mut dyn Iterator<Item = f64>| errors.filter(|error| !error.is_nan()).reduce(f64::max);
        let of_states = setup.model.exact.iter().flatten().enumerate().filter_map(|(state, formula)| {
            let mut exact = formula.bind(setup.parameters(), setup.start());
            worst(&mut run.rows().map(|(time, row)| (row[state] / exact(time - setup.from, setup.start()) - 1.0).abs()))
        });
        let against_exact = of_states.reduce(f64::max).map(|error| {
            let error = number(error, 2);
            say!(
                language,
                "The largest relative error against the exact solution is {error}.",
                "Наибольшее относительное отклонение от точного решения равно {error}."
            )
        });
        let drifts = setup.model.readouts.iter().filter(|readout| readout.conserved).filter_map(|readout| {
            let mut value = readout.formula.bind(setup.parameters(), setup.start());
            let first = value(setup.from, setup.start());
            let drift = number(worst(&mut run.rows().map(|(time, row)| (value(time, row) - first).abs()))?, 2);
            let label = self.translated(&readout.label);
            Some(say!(
                language,
                "“{label}” drifts by at most {drift} along the run.",
                "Величина «{label}» меняется вдоль численного решения не более чем на {drift}."
            ))
        });
        against_exact.into_iter().chain(drifts).collect()
    }

    fn run_pictures(&mut self) -> Result<(), ReportError> {
        // A fit has drawn the same curves already.
        if self.findings.fit.is_none() {
            let seed = self.findings.study.chance.seed;
            let caption = match self.findings.has_reactions() {
                true => say!(
                    self.language,
                    "One stochastic run (seed {seed}) and the mean field (dashed)",
                    "Одна случайная реализация (зерно генератора {seed}) и среднее поле (штриховые линии)"
                ),
                false => say!(self.language, "The solution against time", "Зависимость решения от времени"),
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
