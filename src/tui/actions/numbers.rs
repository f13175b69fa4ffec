//! A panel's content as text for a file or the clipboard.

use crate::figure::{Figure, Ink, Shape};
use crate::text::{csv_cell, exact};
use crate::tui::app::App;
use crate::tui::figures::framed;
use crate::tui::notice::{Refusal, refuse};
use crate::tui::results::found;
use crate::tui::sheets;
use crate::tui::view::{Plot, Sheet};

pub fn main_figure(app: &App) -> Result<(Plot, Figure), Refusal> {
    let Some((plot, _)) = app.main_plot() else { return refuse("there is no plot in this view") };
    Ok((plot, framed(app.tab(), plot, true).or_else(refuse)?))
}

pub fn sheet_text(app: &App, sheet: Sheet, separator: &str) -> Result<String, Refusal> {
    let page = sheets::page(app, sheet, sheets::ALL_DIGITS);
    let cell = |text: &String| {
        let plain = text.replace('−', "-");
        if plain.parse::<f64>().is_ok() { plain } else { csv_cell(text) }
    };
    let rows =
        std::iter::once(&page.header).chain(page.rows.iter().map(|row| &row.cells)).filter(|cells| !cells.is_empty());
    let lines: Vec<String> = match page.rows.len() {
        0 => page.notes.iter().map(|note| cell(&note.text)).collect(),
        _ => rows.map(|cells| cells.iter().map(cell).collect::<Vec<_>>().join(separator)).collect(),
    };
    if lines.is_empty() { refuse("this table is empty") } else { Ok(lines.join("\n") + "\n") }
}

/// As the matching command prints it, or else the plot's points, series by series.
pub fn plot_csv(app: &App) -> Result<Vec<u8>, Refusal> {
    let ((plot, figure), tab, mut csv) = (main_figure(app)?, app.tab(), Vec::new());
    let (results, names) = (&tab.results, &tab.system().states);
    let written = match (plot, &results.run, found(&results.ensemble), found(&results.map)) {
        (Plot::Time | Plot::Phase(_) | Plot::Portrait, Some(runs), ..) => {
            found(&runs.chance).map_or(&*runs.trajectory, |run| &run.trajectory).write_csv(names, &mut csv)
        }
        (Plot::Band | Plot::Extinct, _, Some(ensemble), _) => ensemble.write_csv(names, &mut csv),
        (Plot::Map, .., Some(map)) => map.write_csv(tab.system(), &mut csv),
        _ => return Ok(points_csv(&figure).into()),
    };
    written.or_else(refuse).map(|()| csv)
}

fn points_csv(figure: &Figure) -> String {
    let mut csv = format!("series,{},{}\n", csv_cell(&figure.x.label), csv_cell(&figure.y.label));
    for layer in &figure.layers {
        let kin = figure.layers.iter().filter(|other| other.ink == layer.ink).find_map(|other| other.label.as_deref());
        let label = layer.label.as_deref().or(kin).unwrap_or(&figure.title);
        let paired = |x: &[f64], y: &[f64]| x.iter().zip(y).map(|(x, y)| [*x, *y]).collect::<Vec<_>>();
        let series = match &layer.shape {
            Shape::Line { points, .. } | Shape::Markers { points, .. } => vec![(label.to_owned(), points.clone())],
            Shape::Bars { edges, heights } => vec![(label.to_owned(), paired(edges, heights))],
            Shape::Band { x, low, high } if x.len() > 1 => {
                let state = figure
                    .layers
                    .iter()
                    .find(|other| matches!((other.ink, layer.ink), (Ink::Series(a), Ink::Faint(b)) if a == b));
                let of = state.and_then(|state| state.label.as_deref()).unwrap_or(label);
                vec![(format!("{of} low"), paired(x, low)), (format!("{of} high"), paired(x, high))]
            }
            _ => Vec::new(),
        };
        for (name, points) in series {
            let finite = points.into_iter().filter(|[x, y]| x.is_finite() && y.is_finite());
            csv.extend(finite.map(|[x, y]| format!("{},{},{}\n", csv_cell(&name), exact(x), exact(y))));
        }
    }
    csv
}
