//! The magnitudes that the data suggest for the unknowns, by dimensional analysis.
//!
//! Terms that are added or compared should be alike in size, the argument of `exp` should be near 1, each rate should
//! be its state times the data's pace, and each observable the size of its column. In logarithms these conditions are
//! linear in the unknowns, so least squares meets them as well as it can. Shaking them gives starts that differ, yet
//! keep products such as `e·a` sensible.

use nalgebra::{DMatrix, DVector};

use super::design::Design;
use super::samples::mean;
use super::shape::Shape;
use super::unknowns::{Unknown, formula_parameters};
use crate::model::algebra::{Arena, Binary, Id, Node, Unary};
use crate::model::{Setup, Symbol};

/// The weight of a condition that should only settle what the equations leave open.
const FAINT: f64 = 0.03;
/// The weight that ties a state without data to its held start.
const BY_START: f64 = 0.5;
/// The weight that ties the parameters in a start value's formula to the state.
const BY_FORMULA: f64 = 0.3;
/// A typical angle of a wave, for each turn of the data.
const ANGLE_PER_TURN: f64 = 1.6;
/// No magnitude's logarithm goes beyond this.
const WIDEST: f64 = 300.0;

pub struct Scales {
    /// From the conditions' offsets to the logarithms of the unknowns, and then of the states without data.
    solution: DMatrix<f64>,
    offsets: DVector<f64>,
    /// How each offset moves with the logarithm of the pace.
    by_pace: DVector<f64>,
    weights: DVector<f64>,
    /// The logarithm of the slowest likely rate.
    pub slowest: f64,
    pub fastest: f64,
    /// A typical magnitude of each state.
    pub states: Vec<f64>,
}

/// A logarithm of a magnitude, as factors of the variables, then of the pace's logarithm, then of 1.
type Size = DVector<f64>;

/// A size that should be 0.
struct Condition {
    size: Size,
    weight: f64,
}

impl Scales {
    /// Also gives each of `unknowns` its size. `base` has the held values.
    pub fn new(
        design: &Design,
        base: &Setup,
        shapes: &[Shape],
        assignment: &[usize],
        unknowns: &mut [Unknown],
    ) -> Self {
        let span = design.experiments.iter().map(|experiment| experiment.span()).fold(0.0, f64::max);
        let base = with_typical_inputs(design, base);
        let analysis = Analysis::of(Given { design, base: &base, shapes, assignment, unknowns, span });
        let Analysis { conditions, variables, states, moments, .. } = analysis;
        let entry = |row: usize, column: usize| conditions[row].size[column] * conditions[row].weight;
        let matrix = DMatrix::from_fn(conditions.len(), variables, entry);
        let column = |index: usize| DVector::from_fn(conditions.len(), |row, _| -entry(row, index));
        // Every variable has a faint condition of its own, so the factorization succeeds.
        let solution = matrix.tr_mul(&matrix).cholesky().map(|factors| factors.solve(&matrix.transpose()));
        let travel = shapes.iter().map(|shape| shape.travel).fold(1e-3, f64::max);
        let mut scales = Self {
            solution: solution.unwrap_or_else(|| matrix.transpose()),
            offsets: column(variables + 1),
            by_pace: column(variables),
            weights: DVector::from_fn(conditions.len(), |row, _| conditions[row].weight),
            slowest: ((0.7 * travel).min(2.0 + 0.3 * travel) / span).ln(),
            fastest: ((3.0 * travel).max(8.0) / span).ln(),
            states: Vec::new(),
        };
        let centre = scales.magnitudes((scales.slowest + scales.fastest) / 2.0, || 0.0);
        let size_of = |size: &Size| {
            size[variables + 1].exp() * (0..variables).map(|at| centre[at].powf(size[at])).product::<f64>()
        };
        scales.states = states.iter().map(size_of).collect();
        for (index, unknown) in unknowns.iter_mut().enumerate() {
            unknown.is_moment = moments.contains(&unknown.symbol);
            unknown.size = if unknown.is_moment { span } else { centre[index] };
        }
        scales
    }

    /// The unknowns' magnitudes at the logarithm of a `pace`, with each condition moved by what `shake` gives.
    pub fn magnitudes(&self, pace: f64, mut shake: impl FnMut() -> f64) -> Vec<f64> {
        let offsets = &self.offsets + &self.by_pace * pace + self.weights.map(|weight| weight * shake());
        (&self.solution * offsets).iter().map(|logarithm| logarithm.clamp(-WIDEST, WIDEST).exp()).collect()
    }
}

fn with_typical_inputs(design: &Design, base: &Setup) -> Setup {
    let mut typical = base.clone();
    for (place, index) in design.measures.inputs.iter().enumerate() {
        let points = design.experiments.iter().flat_map(|experiment| &experiment.protocol.inputs[place].points);
        typical.set(Symbol::Parameter(*index), mean(points.map(|point| point.value.abs())));
    }
    typical
}

#[derive(Clone, Copy)]
struct Given<'a> {
    design: &'a Design<'a>,
    base: &'a Setup,
    shapes: &'a [Shape],
    assignment: &'a [usize],
    unknowns: &'a [Unknown],
    span: f64,
}

struct Analysis<'a> {
    given: Given<'a>,
    variables: usize,
    conditions: Vec<Condition>,
    states: Vec<Size>,
    /// `None` for what is held at 0.
    parameters: Vec<Option<Size>>,
    /// The parameters that are compared with the time.
    moments: Vec<Symbol>,
}

impl<'a> Analysis<'a> {
    fn of(given: Given<'a>) -> Self {
        let system = given.base.system();
        let hidden: Vec<usize> = (0..system.states.len()).filter(|state| !given.assignment.contains(state)).collect();
        let mut analysis = Self {
            given,
            variables: given.unknowns.len() + hidden.len(),
            conditions: Vec::new(),
            states: Vec::new(),
            parameters: Vec::new(),
            moments: Vec::new(),
        };
        analysis.size_states(&hidden);
        analysis.size_parameters();
        for (state, size) in analysis.walk(&system.arena, &system.rates, &[]).into_iter().enumerate() {
            let wanted = &analysis.states[state] + analysis.pace();
            analysis.alike(size, Some(wanted));
        }
        for (observable, shape) in given.assignment.iter().zip(given.shapes) {
            if let Some(formula) = given.design.measures.expression(*observable).map(|expression| &expression.formula) {
                let size = analysis.walk(&formula.arena, &[formula.root], &formula.lags).remove(0);
                analysis.alike(size, Some(analysis.known(shape.size)));
            }
        }
        analysis
    }

    fn place(&self, symbol: Symbol) -> Option<usize> {
        self.given.unknowns.iter().position(|unknown| unknown.symbol == symbol)
    }

    fn size_states(&mut self, hidden: &[usize]) {
        let Given { base, shapes, assignment, unknowns, .. } = self.given;
        let seen = mean(shapes.iter().map(|shape| shape.size.ln())).exp();
        for (state, start) in base.start().iter().enumerate() {
            let symbol = Symbol::State(state);
            let size = match assignment.iter().position(|assigned| *assigned == state) {
                Some(series) => self.known(shapes[series].size),
                None => {
                    let size = self.variable(unknowns.len() + hidden.partition_point(|other| *other < state));
                    self.require(&size - self.known(seen), 3.0 * FAINT);
                    if self.place(symbol).is_none() && base.formula(symbol).is_none() && *start != 0.0 {
                        self.require(&size - self.known(*start), BY_START);
                    }
                    size
                }
            };
            let sources = formula_parameters(base, symbol).into_iter().map(Symbol::Parameter);
            for (source, weight) in sources.map(|source| (source, BY_FORMULA)).chain([(symbol, 1.0)]) {
                if let Some(index) = self.place(source) {
                    self.require(self.variable(index) - &size, weight);
                }
            }
            self.states.push(size);
        }
    }

    fn size_parameters(&mut self) {
        for (index, value) in self.given.base.parameters().iter().enumerate() {
            let symbol = Symbol::Parameter(index);
            let size = self.place(symbol).map(|unknown| self.variable(unknown));
            if let Some(size) = &size {
                let is_assumed = self.given.design.request.setup.is_assumed(symbol) || *value == 0.0;
                let weight = if is_assumed { 0.3 * FAINT } else { FAINT };
                self.require(size - self.known(if *value == 0.0 { 1.0 } else { *value }), weight);
            }
            self.parameters.push(size.or_else(|| (*value != 0.0).then(|| self.known(*value))));
        }
    }

    fn variable(&self, index: usize) -> Size {
        Size::from_fn(self.variables + 2, |row, _| f64::from(row == index))
    }

    fn pace(&self) -> Size {
        self.variable(self.variables)
    }

    fn known(&self, value: f64) -> Size {
        self.variable(self.variables + 1) * value.abs().clamp(1e-300, 1e300).ln()
    }

    fn is_known(&self, size: &Size) -> bool {
        size.iter().take(self.variables).all(|factor| *factor == 0.0)
    }

    fn require(&mut self, size: Size, weight: f64) {
        if !self.is_known(&size) {
            self.conditions.push(Condition { size, weight });
        }
    }

    /// The size of a sum, comparison or choice of two.
    fn alike(&mut self, a: Option<Size>, b: Option<Size>) -> Option<Size> {
        let (Some(a), Some(b)) = (&a, &b) else { return a.or(b) };
        self.require(a - b, 1.0);
        Some(match (self.is_known(a), self.is_known(b)) {
            (true, true) if a[self.variables + 1] < b[self.variables + 1] => b.clone(),
            (true, _) => a.clone(),
            (false, true) => b.clone(),
            (false, false) => (a + b) / 2.0,
        })
    }

    /// Gathers the conditions within `roots`, which look back by `lags`, and gives their sizes.
    fn walk(&mut self, arena: &Arena, roots: &[Id], lags: &[f64]) -> Vec<Option<Size>> {
        let mut sizes: Vec<Option<Size>> = vec![None; arena.len()];
        // For each node, the least that it looks back by in all of its states.
        let mut ages = vec![f64::INFINITY; arena.len()];
        for id in arena.reachable(roots) {
            let node = arena.node(id);
            ages[id.index()] = match node {
                Node::State(index) => (index / self.states.len()).checked_sub(1).map_or(0.0, |lag| lags[lag]),
                _ => node.parts().map(|part| ages[part.index()]).fold(f64::INFINITY, f64::min),
            };
            let mut size = self.size_of(arena, id, &sizes);
            // The difference of two times is a rate times their distance.
            if let Node::Binary(Binary::Subtract, a, b) = node
                && let distance = ages[a.index()] - ages[b.index()]
                && distance.is_normal()
            {
                size = size.map(|size| size + self.pace() + self.known(distance));
            }
            sizes[id.index()] = size;
        }
        roots.iter().map(|root| sizes[root.index()].clone()).collect()
    }

    fn size_of(&mut self, arena: &Arena, id: Id, sizes: &[Option<Size>]) -> Option<Size> {
        let of = |part: Id| sizes[part.index()].clone();
        let one = Some(self.known(1.0));
        match arena.node(id) {
            Node::Constant(_) => arena.value(id).filter(|value| value.is_normal()).map(|value| self.known(value)),
            Node::State(index) => Some(self.states[index % self.states.len()].clone()),
            Node::Parameter(index) => match index.checked_sub(self.parameters.len()) {
                Some(start) => Some(self.states[start].clone()),
                None => self.parameters[index].clone(),
            },
            Node::Time => Some(self.known(self.given.span / 2.0)),
            Node::Unary(Unary::Negate | Unary::Abs | Unary::Floor, a) => of(a),
            Node::Unary(Unary::Power(exponent), a) => of(a).map(|size| size * f64::from(exponent)),
            Node::Unary(Unary::Sqrt, a) => of(a).map(|size| size / 2.0),
            Node::Unary(Unary::Sign, _) => one,
            Node::Unary(op, a) => {
                let is_wave = matches!(op, Unary::Sin | Unary::Cos) && arena.uses(a).time;
                let turns = self.given.shapes.iter().map(|shape| shape.turns).fold(1, usize::max);
                self.alike(of(a), Some(self.known(if is_wave { ANGLE_PER_TURN * turns as f64 } else { 1.0 })));
                one
            }
            Node::Binary(Binary::Multiply, a, b) => of(a).zip(of(b)).map(|(a, b)| a + b),
            Node::Binary(Binary::Divide, a, b) => of(a).zip(of(b)).map(|(a, b)| a - b),
            Node::Binary(Binary::Power, a, b) => {
                let held = match arena.node(b) {
                    Node::Parameter(index) if self.place(Symbol::Parameter(index)).is_some() => None,
                    Node::Parameter(index) => self.given.base.parameters().get(index).copied(),
                    _ => arena.value(b),
                };
                self.alike(of(b), one);
                of(a).map(|size| size * held.filter(|power| power.abs() < 100.0).unwrap_or(1.0))
            }
            node @ Node::Binary(op, a, b) => {
                if let (Node::Time, Node::Parameter(index)) | (Node::Parameter(index), Node::Time) =
                    (arena.node(a), arena.node(b))
                    && op != Binary::Add
                {
                    self.moments.push(Symbol::Parameter(index));
                }
                // A date beside the time says nothing on how long things take.
                let has_date = arena.value(a).or(arena.value(b)).is_some();
                let clock = [a, b].into_iter().find(|part| has_date && arena.node(*part) == Node::Time);
                let size = clock.map_or_else(|| self.alike(of(a), of(b)), of);
                if node.jumps() { one } else { size }
            }
            Node::Select(_, a, b) => self.alike(of(a), of(b)),
        }
    }
}
