//! The observations: where they come from, and a clean table of them.

use super::Writer;
use crate::data::Observations;
use crate::present::BLANK;
use crate::present::markup::{equals, interval, listed, name, number, sentence, text};
use crate::present::say;
use crate::report::DATA;
use crate::report::ReportError;
use crate::report::document::{Csv, row};
use crate::text::printable;

/// The header of the clean table: the time and each series, all different and none a formula.
pub fn column_names(data: &Observations) -> Vec<String> {
    // Dates have become numbers, whose unit only the column's name can tell.
    let time = data.time_unit.as_deref().filter(|_| data.time_origin.is_some()).unwrap_or(&data.time_column);
    let mut names: Vec<String> = Vec::new();
    for given in [time].into_iter().chain(data.series.iter().map(|series| series.column.as_str())) {
        let mut name = printable(given).trim().to_owned();
        if name.is_empty() || name.starts_with(['=', '+', '-', '@', '#']) || name.parse::<f64>().is_ok() {
            name.insert_str(0, if names.is_empty() { "t " } else { "series " });
        }
        while names.iter().any(|taken| taken.to_lowercase() == name.trim().to_lowercase()) {
            name = format!("{} {}", name.trim(), names.len());
        }
        names.push(name.trim().into());
    }
    names
}

/// A row for each time, and more for its replicates.
pub fn clean_table(data: &Observations) -> String {
    let mut csv = Csv::new(column_names(data));
    let mut waiting: Vec<_> = data.series.iter().map(|series| series.points.iter().peekable()).collect();
    while let Some(time) = waiting.iter_mut().filter_map(|points| Some(points.peek()?.t)).reduce(f64::min) {
        let values = waiting.iter_mut().map(|points| points.next_if(|point| point.t == time));
        csv.add(&[], [time].into_iter().chain(values.map(|point| point.map_or(f64::NAN, |point| point.value))));
    }
    csv.finish()
}

impl Writer<'_> {
    pub(super) fn data(&mut self) -> Result<(), ReportError> {
        let (Some(data), language) = (self.findings.data(), self.language) else { return Ok(()) };
        self.heading("Data", "Данные");
        let own = self.setup.data().filter(|_| self.findings.study.own_data);
        let credit = own.and_then(|own| own.credit.as_deref().or(own.title.as_deref()));
        let source = text(&data.source);
        self.page.paragraph(match credit {
            Some(credit) => sentence(&self.translated(credit)),
            None => say!(language, "Source: {source}.", "Источник: {source}."),
        });
        if let (Some(origin), Some(unit)) = (&data.time_origin, &data.time_unit) {
            let (origin, in_russian, unit) =
                (text(origin), if unit.starts_with("year") { "годах" } else { "днях" }, text(unit));
            self.page.paragraph(say!(
                language,
                "Time counts in {unit} from {origin}.",
                "Время измеряется в {in_russian} и отсчитывается от {origin}."
            ));
        }
        let mut rows = vec![row(language.pick(
            ["Column", "State", "Observations", "Times", "Values"],
            ["Столбец", "Переменная", "Наблюдений", "Время", "Значения"],
        ))];
        for series in &data.series {
            let (points, values) = (&series.points, series.points.iter().map(|point| point.value));
            rows.push(vec![
                text(&series.column),
                series.state.map_or(BLANK.into(), |state| name(&self.states()[state])),
                points.len().to_string(),
                interval(points.first().map(|point| point.t), points.last().map(|point| point.t), 8),
                interval(values.clone().reduce(f64::min), values.reduce(f64::max), 6),
            ]);
        }
        let link = self.page.attach(DATA, clean_table(self.findings.study.data.as_deref().unwrap_or(data)));
        self.page
            .table(&say!(language, "The observations as used ({link})", "Использованные наблюдения ({link})"), &rows);
        let omitted = self.findings.study.omitted.iter().flat_map(|series| {
            series.points.iter().map(|point| {
                format!("{} = {} ({})", text(&series.column), number(point.value, 6), equals("t", point.t, 8))
            })
        });
        let omitted = listed(omitted);
        if !omitted.is_empty() {
            self.page.paragraph(say!(
                language,
                "**Left out of the analysis:** {omitted}.",
                "**Исключены из расчётов:** {omitted}."
            ));
        }
        if !data.warnings.is_empty() {
            self.page.paragraph(
                self.pick("To check in the table:", "Предупреждения при чтении таблицы (на английском языке):"),
            );
            self.page.list(data.warnings.iter().map(|warning| text(&warning.to_string())));
        }
        Ok(())
    }
}
