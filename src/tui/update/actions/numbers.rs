//! A panel's content as text for a file or the clipboard.

use std::io;

use crate::figure::{Figure, Ink, Layer, Point, Shape};
use crate::present::Digits;
use crate::present::csv::{self, Csv};
use crate::tui::state::{Dashboard, Plot, Reason, Sheet, found, refuse};
use crate::tui::view::{figures, layout, pages};

/// The plot that an action is about, as it would be on paper.
pub fn main_figure(state: &Dashboard) -> Result<(Plot, Figure), Reason> {
    let Some((plot, _)) = layout::main_plot(state) else {
        return refuse!("there is no plot in this view", "на этом экране нет графика");
    };
    Ok((plot, figures::framed(state.tab(), plot, true, state.voice)?))
}

pub fn sheet_text(state: &Dashboard, sheet: Sheet, separator: u8) -> Result<Vec<u8>, Reason> {
    let pages::Page { mut table, notes, .. } = pages::page(state, sheet, Digits::Full);
    if table.rows.is_empty() {
        table.header.clear();
        notes.into_iter().for_each(|note| table.add([note.text]));
    }
    if table.rows.is_empty() {
        return refuse!("this table is empty", "эта таблица пуста");
    }
    Ok(csv::shown_table(&table, separator))
}

/// As the matching command prints it, or else the plot's points, series by series.
pub fn plot_csv(state: &Dashboard) -> Result<Vec<u8>, Reason> {
    let (plot, figure) = main_figure(state)?;
    let results = &state.tab().results;
    let system = state.tab().system();
    Ok(csv::in_memory(|out| match (plot, &results.run, found(&results.ensemble), found(&results.map)) {
        (Plot::Time | Plot::Phase(_) | Plot::Portrait, Some(runs), ..) => {
            csv::trajectory(out, &system.states, found(&runs.chance).map_or(&runs.trajectory, |run| &run.trajectory))
        }
        (Plot::Band | Plot::Extinct, _, Some(ensemble), _) => csv::ensemble(out, &system.states, ensemble),
        (Plot::Map, .., Some(map)) => csv::regime_map(out, system, map),
        _ => points_csv(out, &figure),
    }))
}

fn points_csv(out: &mut Csv, figure: &Figure) -> io::Result<()> {
    out.words(["series", &figure.x.label, &figure.y.label])?.end_row()?;
    for (name, points) in figure.layers.iter().flat_map(|layer| series_of(figure, layer)) {
        for point in points.into_iter().filter(|[x, y]| x.is_finite() && y.is_finite()) {
            out.words([&name])?.numbers(point)?.end_row()?;
        }
    }
    Ok(())
}

/// A layer's points under the name that the legend has for them. A band is two series.
fn series_of(figure: &Figure, layer: &Layer) -> Vec<(String, Vec<Point>)> {
    let labelled = |ink| figure.layers.iter().filter(|other| other.ink == ink).find_map(|other| other.label.as_deref());
    let label = layer.label.as_deref().or(labelled(layer.ink)).unwrap_or(&figure.title);
    let paired = |x: &[f64], y: &[f64]| x.iter().zip(y).map(|(x, y)| [*x, *y]).collect::<Vec<_>>();
    match &layer.shape {
        Shape::Line { points, .. } | Shape::Markers { points, .. } => vec![(label.to_owned(), points.clone())],
        Shape::Bars { edges, heights } => vec![(label.to_owned(), paired(edges, heights))],
        Shape::Band { x, low, high } if x.len() > 1 => {
            let curve = if let Ink::Faint(state) = layer.ink { labelled(Ink::Series(state)) } else { None };
            let of = curve.unwrap_or(label);
            vec![(format!("{of} low"), paired(x, low)), (format!("{of} high"), paired(x, high))]
        }
        _ => Vec::new(),
    }
}
