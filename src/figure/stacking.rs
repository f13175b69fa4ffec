//! Parts a figure's series into panels that share its x axis, so that a small series does not lie flat by a large one.
//!
//! The series are ordered by their largest value, and the order is cut where a series would fill too little of the
//! panel above it.

use super::{Figure, Layer, Scale, Shape, Stacking};

/// A series this many times smaller than the largest in its panel moves by only a row or two.
const FLAT_RATIO: f64 = 10.0;

#[derive(Clone, Copy)]
struct Series {
    index: usize,
    size: f64,
}

impl Figure {
    /// Up to `most` panels from the top down, each with its own y range. Empty if the figure stays whole.
    pub fn panels(&self, most: usize) -> Vec<Figure> {
        let groups = self.groups(self.stacking.unwrap_or(Stacking::Together), most);
        if groups.len() < 2 {
            return Vec::new();
        }
        let frame = |_| Figure {
            x: self.x.clone().within(self.ranges()[0]),
            y: super::Axis { range: None, ..self.y.clone() },
            cursor: self.cursor,
            ..Figure::default()
        };
        let mut panels: Vec<Figure> = groups.iter().map(frame).collect();
        for layer in &self.layers {
            if let Shape::Rule { at, .. } = layer.shape {
                panels[0].layers.push(layer.clone());
                panels[1..].iter_mut().for_each(|panel| panel.layers.push(Layer::rule(layer.ink, at, None)));
            } else {
                panels[home_of(layer, &groups)].layers.push(layer.clone());
            }
        }
        panels[0].title.clone_from(&self.title);
        panels
    }

    /// Whether it has several series that may part.
    pub fn can_stack(&self) -> bool {
        self.stacking.is_some() && self.series_by_size().len() > 1
    }

    /// The next way of stacking that looks different.
    pub fn next_stacking(&self) -> Stacking {
        let all = [Stacking::BySize, Stacking::Apart, Stacking::Together];
        let count = |stacking| self.groups(stacking, usize::MAX).len().max(1);
        let own = self.stacking.unwrap_or_default();
        let others = all.into_iter().cycle().skip_while(|other| *other != own).take(all.len());
        others.into_iter().find(|other| count(*other) != count(own)).unwrap_or(own)
    }

    fn groups(&self, stacking: Stacking, most: usize) -> Vec<Vec<Series>> {
        let is_by_size = stacking == Stacking::BySize;
        // A logarithmic axis already shows every size.
        if stacking == Stacking::Together || most < 2 || (is_by_size && self.y.scale == Scale::Log) {
            return Vec::new();
        }
        let mut series = self.series_by_size();
        if !is_by_size && series.len() <= most {
            series.sort_by_key(|series| series.index);
            return series.into_iter().map(|series| vec![series]).collect();
        }
        let mut ratio = if is_by_size { FLAT_RATIO } else { 1.0 };
        let mut groups = cut(&series, ratio);
        while groups.len() > most {
            ratio *= 1.5;
            groups = cut(&series, ratio);
        }
        // By their order in the model, so that two panels never change places at a nudge.
        groups.sort_by_key(|group| group.iter().map(|series| series.index).min());
        groups
    }

    /// The largest first. Only layers that set the range count.
    fn series_by_size(&self) -> Vec<Series> {
        let mut found: Vec<Series> = Vec::new();
        for layer in self.layers.iter().filter(|layer| layer.sets_range) {
            let Some((index, size)) = layer.ink.series().zip(size_of(layer)) else { continue };
            match found.iter_mut().find(|series| series.index == index) {
                Some(series) => series.size = series.size.max(size),
                None => found.push(Series { index, size }),
            }
        }
        found.sort_by(|a, b| b.size.total_cmp(&a.size));
        found
    }
}

/// A series that is zero throughout is flat on any scale, and needs no panel.
fn cut(series: &[Series], ratio: f64) -> Vec<Vec<Series>> {
    let mut groups: Vec<Vec<Series>> = Vec::new();
    for &next in series {
        match groups.last_mut().filter(|group| next.size == 0.0 || next.size * ratio > group[0].size) {
            Some(group) => group.push(next),
            None => groups.push(vec![next]),
        }
    }
    groups
}

/// The largest distance of a line's or markers' points from zero.
fn size_of(layer: &Layer) -> Option<f64> {
    let (Shape::Line { points, .. } | Shape::Markers { points, .. }) = &layer.shape else { return None };
    points.iter().map(|[_, y]| y.abs()).filter(|size| size.is_finite()).reduce(f64::max)
}

/// The panel of the layer's series, or else the one nearest to it in size.
fn home_of(layer: &Layer, groups: &[Vec<Series>]) -> usize {
    let has_series = |group: &Vec<Series>| group.iter().any(|series| Some(series.index) == layer.ink.series());
    let nearest = || {
        let size = size_of(layer)?;
        let distance = |group: &usize| (groups[*group][0].size.ln() - size.ln()).abs();
        (0..groups.len()).min_by(|a, b| distance(a).total_cmp(&distance(b)))
    };
    groups.iter().position(has_series).or_else(nearest).unwrap_or(0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::figure::Ink;

    fn parted(sizes: &[f64], stacking: Stacking, most: usize) -> Vec<Vec<usize>> {
        let line = |(index, size): (usize, &f64)| Layer::line(Ink::Series(index), [[0.0, 0.0], [1.0, *size]]);
        let figure = Figure {
            layers: sizes.iter().enumerate().map(line).collect(),
            stacking: Some(stacking),
            ..Figure::default()
        };
        let series = |panel: Figure| panel.layers.iter().filter_map(|layer| layer.ink.series()).collect();
        figure.panels(most).into_iter().map(series).collect()
    }

    #[test]
    fn series_part_by_size_or_by_request_as_far_as_there_is_room() {
        assert_eq!(parted(&[50.0, 2400.0], Stacking::BySize, 4), [[0], [1]]);
        assert_eq!(parted(&[900.0, 3.0, 400.0, 0.0], Stacking::BySize, 4), [[0, 2], [1, 3]]);
        assert_eq!(parted(&[1e9, 1.0, 20.0], Stacking::BySize, 2), [vec![0], vec![1, 2]]);
        assert_eq!(parted(&[80.0, 60.0, 70.0], Stacking::Apart, 3), [[0], [1], [2]]);
        assert!(parted(&[80.0, 60.0, 0.0], Stacking::BySize, 4).is_empty());
        assert!(parted(&[50.0, 2400.0], Stacking::Together, 4).is_empty());
        assert!(parted(&[50.0, 2400.0], Stacking::Apart, 1).is_empty());
    }
}
