//! One figure's place on the page: title, legend, axes and grid around its plot.

use super::style::SMALL_TYPE;
use super::svg::{Anchor, Rectangle, Svg, fitted, polyline, text_width};
use super::{key, shapes};
use crate::figure::ticks::{Notation, Tick, minor_ticks, ticks};
use crate::figure::view::View;
use crate::figure::{Axis, Figure};

const MARGIN: f64 = 12.0;
const TITLE_TYPE: f64 = 16.0;
const TITLE_HEIGHT: f64 = 26.0;
const LABEL_TYPE: f64 = 14.0;
const LABEL_HEIGHT: f64 = 22.0;
const TICK_LENGTH: f64 = 4.5;
/// The legend starts at the plot's left edge, or here if that is further in.
const GREATEST_INDENT: f64 = 80.0;

fn legend_width(panel_width: f64) -> f64 {
    panel_width - GREATEST_INDENT - MARGIN
}

/// The room that the title and legend need above the plot.
pub(super) fn heading_height(figure: &Figure, width: f64) -> f64 {
    let title = if figure.title.is_empty() { 0.0 } else { TITLE_HEIGHT };
    MARGIN + title + key::ROW_HEIGHT * key::rows(figure, legend_width(width)).len() as f64 + 6.0
}

/// The room beside the plot for an axis whose ticks and their labels take `for_ticks`.
fn room(axis: &Axis, for_ticks: f64) -> f64 {
    match (axis.hidden, axis.label.is_empty()) {
        (true, _) => MARGIN,
        (false, true) => MARGIN + for_ticks,
        (false, false) => MARGIN + for_ticks + LABEL_HEIGHT,
    }
}

pub(super) fn foot_height(figure: &Figure) -> f64 {
    room(&figure.x, LABEL_HEIGHT)
}

fn y_ticks(figure: &Figure, plot_height: f64) -> Vec<Tick> {
    const TICK_SPACING: f64 = 40.0;
    let wanted = (plot_height / TICK_SPACING) as usize;
    let mut ticks = ticks(figure.ranges()[1], figure.y.scale, Notation::Print, wanted, |_| true);
    ticks.retain(|_| !figure.y.hidden);
    ticks
}

pub(super) fn y_label_width(figure: &Figure, plot_height: f64) -> f64 {
    y_ticks(figure, plot_height).iter().map(label_width).fold(0.0, f64::max)
}

/// `heading` and `least_label_width` let panels line their plots up.
pub(super) fn draw(svg: &mut Svg, figure: &Figure, bounds: Rectangle, heading: f64, least_label_width: f64) {
    let view = View::of(figure);
    let top = bounds.top + heading;
    let bottom = bounds.bottom() - foot_height(figure);
    let y_ticks = y_ticks(figure, bottom - top);
    let widest = y_ticks.iter().map(label_width).fold(least_label_width, f64::max);
    let left = bounds.left + room(&figure.y, widest + TICK_LENGTH + 4.0);
    let mut plot = Rectangle::between([left, top], [bounds.right() - 2.0 * MARGIN, bottom]);
    if figure.x.hidden && figure.y.hidden {
        // A picture keeps its proportions, within reason.
        let spare = (plot.width - 1.25 * plot.height).max(0.0);
        plot.left += spare / 2.0;
        plot.width -= spare;
    }
    let apart = |pair: &[Tick]| {
        (pair[1].fraction - pair[0].fraction) * plot.width
            > f64::midpoint(label_width(&pair[0]), label_width(&pair[1])) + 14.0
    };
    let wanted = 2 + (plot.width / 75.0) as usize;
    let mut x_ticks = ticks(view.x.range, view.x.scale, Notation::Print, wanted, |ticks| ticks.windows(2).all(apart));
    x_ticks.retain(|_| !figure.x.hidden);

    let upright = x_ticks.iter().map(|tick| [[tick.fraction, 0.0], [tick.fraction, 1.0]]);
    let level = y_ticks.iter().map(|tick| [[0.0, tick.fraction], [1.0, tick.fraction]]);
    let grid: String = upright.chain(level).map(|ends| polyline(ends.map(|end| plot.place(end)))).collect();
    svg.path(&grid, "stroke=\"#e6e6e6\" stroke-width=\"0.8\"");
    shapes::draw_areas(svg, figure, view, plot);
    draw_axes(svg, figure, [&x_ticks, &y_ticks], plot, bounds);
    draw_minor_ticks(svg, figure, view, plot);
    shapes::draw_marks(svg, figure, view, plot, bounds);
    draw_heading(svg, figure, plot.left.min(bounds.left + GREATEST_INDENT), bounds);
}

fn label_width(tick: &Tick) -> f64 {
    text_width(&tick.label, SMALL_TYPE)
}

fn draw_axes(svg: &mut Svg, figure: &Figure, [x_ticks, y_ticks]: [&[Tick]; 2], plot: Rectangle, bounds: Rectangle) {
    let mut lines = if figure.x.hidden && figure.y.hidden { String::new() } else { plot.outline() };
    for tick in x_ticks {
        let [x, y] = plot.place([tick.fraction, 0.0]);
        lines += &polyline([[x, y], [x, y + TICK_LENGTH]]);
        let middle = x.min(bounds.right() - 2.0 - label_width(tick) / 2.0);
        svg.label([middle, y + 15.0], &tick.label, SMALL_TYPE, Anchor::Middle);
    }
    for tick in y_ticks {
        let [x, y] = plot.place([0.0, tick.fraction]);
        lines += &polyline([[x, y], [x - TICK_LENGTH, y]]);
        svg.label([x - TICK_LENGTH - 4.0, y], &tick.label, SMALL_TYPE, Anchor::End);
    }
    svg.path(&lines, "stroke=\"#444\" stroke-width=\"0.9\"");
    let [middle_x, middle_y] = plot.place([0.5, 0.5]);
    if !figure.x.hidden {
        let (label, size) = fitted(&figure.x.label, LABEL_TYPE, plot.width);
        svg.label([middle_x, bounds.bottom() - MARGIN - size / 2.0], &label, size, Anchor::Middle);
    }
    if !figure.y.hidden {
        let (label, size) = fitted(&figure.y.label, LABEL_TYPE, plot.height);
        svg.label([bounds.left + MARGIN + size / 2.0, middle_y], &label, size, Anchor::Upright);
    }
}

fn draw_minor_ticks(svg: &mut Svg, figure: &Figure, view: View, plot: Rectangle) {
    let length = 0.55 * TICK_LENGTH;
    let places =
        |axis: &Axis, range| minor_ticks(range, axis.scale).into_iter().filter(|_| !axis.hidden).collect::<Vec<_>>();
    let below = places(&figure.x, view.x.range).into_iter().map(|x| (plot.place([x, 0.0]), [0.0, length]));
    let beside = places(&figure.y, view.y.range).into_iter().map(|y| (plot.place([0.0, y]), [-length, 0.0]));
    let marks: String = below.chain(beside).map(|([x, y], by)| polyline([[x, y], [x + by[0], y + by[1]]])).collect();
    svg.path(&marks, "stroke=\"#444\" stroke-width=\"0.6\"");
}

fn draw_heading(svg: &mut Svg, figure: &Figure, left: f64, bounds: Rectangle) {
    let mut top = bounds.top + MARGIN;
    let right = bounds.right() - MARGIN;
    if !figure.title.is_empty() {
        let (title, size) = fitted(&figure.title, TITLE_TYPE, right - left);
        svg.label([left, top + TITLE_TYPE / 2.0 + 2.0], &title, size, Anchor::Start);
        top += TITLE_HEIGHT;
    }
    for row in key::rows(figure, legend_width(bounds.width)) {
        key::draw_row(svg, &row, [left, top + key::ROW_HEIGHT / 2.0], right);
        top += key::ROW_HEIGHT;
    }
}
