//! The Jacobian, and every equilibrium with its verdict.

use super::writer::Writer;
use crate::analysis::{Equilibria, Equilibrium};
use crate::model::foreign::latex_jacobian;
use crate::present::markup::{tex_matrix, tex_number, tex_tuple};
use crate::present::tables::equilibria::{self, Group};
use crate::present::{Digits, csv};
use crate::report::document::MOST_STATES_SHOWN;
use crate::report::error::ReportError;

/// The most equilibria, and the most states, for which the Jacobian is shown in numbers.
const MOST_MATRICES: usize = 6;
/// In characters of LaTeX. A matrix with wider rows would run off the page, and is set entry by entry.
const WIDEST_ROW: usize = 150;

impl Writer<'_> {
    pub(super) fn equilibria(&mut self) -> Result<(), ReportError> {
        self.heading("Equilibria and stability", "Положения равновесия и их устойчивость");
        let found = match self.findings.equilibria() {
            Ok(found) => found,
            Err(error) => {
                self.page.paragraph(self.sentence(&error));
                return Ok(());
            }
        };
        self.jacobian();
        self.listing(found);
        self.linear_parts(found);
        self.formulas()
    }

    fn jacobian(&mut self) {
        if self.states().len() > MOST_STATES_SHOWN {
            return;
        }
        self.page.paragraph(self.pick(
            "An equilibrium is stable if every eigenvalue of the Jacobian $J$ there has a negative real part, and unstable if any has a positive one.",
            "Положение равновесия асимптотически устойчиво, если вещественные части всех собственных значений матрицы Якоби $J$ в нём отрицательны, и неустойчиво, если хотя бы одна из них положительна.",
        ));
        self.matrix("J", latex_jacobian(self.setup.system()));
    }

    /// A Jacobian under `name`.
    pub(super) fn matrix(&mut self, name: &str, rows: Vec<Vec<String>>) {
        let widest = |column: usize| rows.iter().map(|row| row[column].len()).max().unwrap_or(0);
        if let [[only]] = &rows.iter().map(Vec::as_slice).collect::<Vec<_>>()[..] {
            self.page.formula(&format!("{name} = {only}"));
        } else if (0..rows.len()).map(widest).sum::<usize>() <= WIDEST_ROW {
            self.page.formula(&format!("{name} = {}", tex_matrix(rows)));
        } else {
            let entries = rows.iter().flatten().enumerate();
            let line = |(at, entry)| format!("J_{{{}{}}} &= {entry}", at / rows.len() + 1, at % rows.len() + 1);
            self.page.equations(&entries.map(line).collect::<Vec<_>>());
        }
    }

    fn listing(&mut self, found: &Equilibria) {
        let voice = self.voice;
        let states = self.states();
        let table = |group| equilibria::table(states, found, group, voice, Digits::Usual);
        let has_points = !found.points.is_empty() || !found.at_totals.is_empty();
        let link =
            has_points.then(|| self.page.attach_csv("equilibria.csv", |out| csv::equilibria(out, states, found)));
        self.page.table(&table(Group::Isolated), link.as_deref());
        self.page.paragraph(equilibria::absence(found, voice).unwrap_or_default());
        for family in &found.families {
            self.page.paragraph(equilibria::family(states, family, voice));
        }
        self.page.table(&table(Group::AtTotals), link.as_deref());
        self.page.table(&table(Group::Negative), link.as_deref());
        self.page.paragraph(equilibria::search(found, voice));
    }

    fn linear_parts(&mut self, found: &Equilibria) {
        let is_shown =
            |point: &Equilibrium| point.nonnegative && point.jacobian.iter().flatten().all(|entry| entry.is_finite());
        let shown: Vec<_> = found.points.iter().filter(|point| is_shown(point)).collect();
        if !(2..=MOST_MATRICES).contains(&self.states().len()) || !(1..=MOST_MATRICES).contains(&shown.len()) {
            return;
        }
        self.page.paragraph(self.pick("The Jacobian at the equilibria:", "Матрица Якоби в положениях равновесия:"));
        for point in shown {
            let rows = point.jacobian.iter().map(|row| row.iter().map(|entry| tex_number(*entry, 4)).collect());
            self.page.formula(&format!("J{} = {}", tex_tuple(&point.state, 4), tex_matrix(rows)));
        }
    }
}
