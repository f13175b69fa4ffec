//! The Jacobian, and every equilibrium with its verdict.

use super::{MOST_STATES_SHOWN, Writer};
use crate::analysis::{Equilibria, Equilibrium, Family};
use crate::model::foreign::latex_jacobian;
use crate::present::markup::{eigenvalues, listed, sentence, tex_matrix, tex_name, tex_number, tex_tuple};
use crate::present::{Worded, analysis::verdict, say};
use crate::report::ReportError;
use crate::report::document::Csv;

const MOST_ROWS: usize = 40;
/// The most equilibria, and the most states, for which the Jacobian is shown in numbers.
const MOST_MATRICES: usize = 6;
/// In characters of LaTeX. A matrix with wider rows would run off the page, and is set entry by entry.
const WIDEST_ROW: usize = 150;

fn label(index: usize) -> String {
    format!("E_{{{}}}", index + 1)
}

impl Writer<'_> {
    pub(super) fn equilibria(&mut self) -> Result<(), ReportError> {
        self.heading("Equilibria and stability", "Положения равновесия и их устойчивость");
        let found = match self.findings.equilibria() {
            Ok(found) => found,
            Err(error) => {
                self.page.paragraph(sentence(&error.words(self.voice())));
                return Ok(());
            }
        };
        self.jacobian();
        if found.points.is_empty() && found.families.is_empty() {
            self.page.paragraph(self.pick("No equilibrium was found.", "Положений равновесия не найдено."));
        }
        self.points(found);
        for family in &found.families {
            self.page.paragraph(self.family(family));
        }
        self.page.paragraph(sentence(&found.search.words(self.voice())));
        self.linear_parts(found);
        Ok(())
    }

    fn jacobian(&mut self) {
        if self.states().len() > MOST_STATES_SHOWN {
            return;
        }
        self.page.paragraph(self.pick(
            "An equilibrium is stable if every eigenvalue of the Jacobian $J$ there has a negative real part, and unstable if any has a positive one.",
            "Положение равновесия асимптотически устойчиво, если вещественные части всех собственных значений матрицы Якоби $J$ в нём отрицательны, и неустойчиво, если хотя бы одна из них положительна.",
        ));
        let rows = latex_jacobian(self.setup.system());
        let widest = |column: usize| rows.iter().map(|row| row[column].len()).max().unwrap_or(0);
        if let [[only]] = &rows.iter().map(Vec::as_slice).collect::<Vec<_>>()[..] {
            self.page.formula(&format!("J = {only}"));
        } else if (0..rows.len()).map(widest).sum::<usize>() <= WIDEST_ROW {
            self.page.formula(&format!("J = {}", tex_matrix(rows)));
        } else {
            let entries = rows.iter().flatten().enumerate();
            let line = |(at, entry)| format!("J_{{{}{}}} &= {entry}", at / rows.len() + 1, at % rows.len() + 1);
            self.page.equations(&entries.map(line).collect::<Vec<_>>());
        }
    }

    fn points(&mut self, found: &Equilibria) {
        if found.points.is_empty() {
            return;
        }
        let (language, states) = (self.language, self.states());
        let parts = (1..=states.len()).flat_map(|index| ["re", "im"].map(|part| format!("eigenvalue{index}_{part}")));
        let mut csv = Csv::new(["kind", "stability"].map(String::from).into_iter().chain(states.to_vec()).chain(parts));
        let mut rows = vec![[String::new()].into_iter().chain(self.state_headers()).collect::<Vec<_>>()];
        rows[0]
            .extend([self.pick("Eigenvalues", "Собственные значения"), self.pick("Verdict", "Тип")].map(String::from));
        let mut notes = Vec::new();
        for (index, point) in found.points.iter().enumerate() {
            let spectrum = point.eigenvalues.iter().flat_map(|value| [value.re, value.im]);
            csv.add(&[point.kind.name(), point.stability.name()], point.state.iter().copied().chain(spectrum));
            if index < MOST_ROWS {
                let label = format!("${}$", label(index));
                notes.extend(point.note.map(|note| format!("{label}: {}.", note.words(self.voice()))));
                let leading = &point.eigenvalues[..point.eigenvalues.len().min(MOST_STATES_SHOWN)];
                let judged = [eigenvalues(leading), verdict(point, self.voice())];
                rows.push([label].into_iter().chain(self.state_cells(&point.state, 6)).chain(judged).collect());
            }
        }
        let negative = found.points.iter().take(MOST_ROWS).enumerate().filter(|(_, point)| !point.nonnegative);
        let negative = listed(negative.map(|(index, _)| format!("${}$", label(index))));
        notes.extend((!negative.is_empty()).then(|| {
            say!(
                language,
                "{negative}: a coordinate is negative, which no population can be.",
                "{negative}: есть отрицательная координата, поэтому биологического смысла нет."
            )
        }));
        let link = self.page.attach("equilibria.csv", csv.finish());
        let caption = if found.points.len() > MOST_ROWS || states.len() > MOST_STATES_SHOWN {
            say!(
                language,
                "Equilibria, abridged (in full in {link})",
                "Положения равновесия (полностью — в файле {link})"
            )
        } else {
            say!(language, "Equilibria ({link})", "Положения равновесия ({link})")
        };
        self.page.table(&caption, &rows);
        self.page.list(notes);
    }

    fn family(&self, family: &Family) -> String {
        let (language, dimension) = (self.language, family.dimension);
        let point = |state: &Vec<f64>| format!("${}$", tex_tuple(state, 6));
        let ends: Vec<String> = family.ends.iter().flatten().map(point).collect();
        let sample = family.path.get(family.path.len() / 2).map(point).unwrap_or_default();
        let extent = match (dimension, &ends[..], ends.join(", ")) {
            (_, [], _) => say!(language, "passes through {sample}", "проходит через точку {sample}"),
            (1, [from, to], _) => say!(language, "runs from {from} to {to}", "соединяет точки {from} и {to}"),
            (1, [from], _) => {
                say!(language, "runs from {from} through {sample}", "выходит из точки {from} и проходит через {sample}")
            }
            (_, _, corners) => say!(language, "has the corners {corners}", "имеет вершины {corners}"),
        };
        let open = if family.ends.contains(&None) {
            self.pick(" and is unbounded", "; оно не ограничено")
        } else {
            ""
        };
        let states = listed(self.states().iter().map(|state| tex_name(state)));
        let across = sentence(&family.summary().words(self.voice()));
        say!(
            language,
            "A continuous family of equilibria $({states})$, of dimension {dimension}, {extent}{open}. {across}",
            "Непрерывное семейство равновесий $({states})$ размерности {dimension} {extent}{open}. {across}"
        )
    }

    fn linear_parts(&mut self, found: &Equilibria) {
        let is_shown =
            |point: &Equilibrium| point.nonnegative && point.jacobian.iter().flatten().all(|entry| entry.is_finite());
        let shown: Vec<_> = found.points.iter().enumerate().filter(|(_, point)| is_shown(point)).collect();
        if !(2..=MOST_MATRICES).contains(&self.states().len()) || !(1..=MOST_MATRICES).contains(&shown.len()) {
            return;
        }
        self.page.paragraph(self.pick("The Jacobian at the equilibria:", "Матрица Якоби в положениях равновесия:"));
        for (index, point) in shown {
            let rows = point.jacobian.iter().map(|row| row.iter().map(|entry| tex_number(*entry, 4)).collect());
            self.page.formula(&format!("J({}) = {}", label(index), tex_matrix(rows)));
        }
    }
}
