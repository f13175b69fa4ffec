//! The magnitudes that the data suggest for the unknowns, by dimensional analysis.
//!
//! Terms that are added or compared should be alike in size, the argument of `exp` should be near 1, and each rate
//! should be its state times the data's pace. In logarithms these wishes are linear in the unknowns, so least squares
//! meets them as well as it can. Shaking the wishes gives starts that differ, yet keep products such as `e·a` sensible.

use nalgebra::{DMatrix, DVector};

use super::dataset::Dataset;
use super::samples::mean;
use super::unknowns::{Unknown, formula_parameters};
use crate::model::algebra::{Binary, Id, Node, Unary};
use crate::model::{Setup, Symbol};

/// The weight of a wish that should only settle what the equations leave open.
const FAINT: f64 = 0.03;

pub struct Scales {
    /// From the wishes' offsets to the logarithms of the unknowns, and then of the states without data.
    solution: DMatrix<f64>,
    offsets: DVector<f64>,
    /// How each offset moves with the logarithm of the pace.
    by_pace: DVector<f64>,
    weights: DVector<f64>,
    /// The logarithms of the slowest and fastest likely rates.
    pub paces: [f64; 2],
    /// A typical magnitude of each state.
    pub states: Vec<f64>,
}

/// A logarithm of a magnitude, as factors of the variables, then of the pace's logarithm, then of 1.
type Size = DVector<f64>;

impl Scales {
    /// Also gives each of `unknowns` its size. `own` is the user's setup, and `base` the one with the held values.
    pub fn new(own: &Setup, base: &Setup, data: &Dataset, assignment: &[usize], unknowns: &mut [Unknown]) -> Self {
        let mut analysis = Analysis::new(own, base, data, assignment, unknowns);
        let moments = analysis.walk(base, data, unknowns);
        let Analysis { wishes, variables, states, .. } = analysis;
        let matrix = DMatrix::from_fn(wishes.len(), variables, |row, column| wishes[row].0[column] * wishes[row].1);
        let column = |index: usize| DVector::from_fn(wishes.len(), |row, _| -wishes[row].0[index] * wishes[row].1);
        // Every variable has a faint wish of its own, so the factorization succeeds.
        let solution = matrix.tr_mul(&matrix).cholesky().map(|factors| factors.solve(&matrix.transpose()));
        let travel = data.shapes.iter().map(|shape| shape.travel).fold(1e-3, f64::max);
        let mut scales = Self {
            solution: solution.unwrap_or_else(|| matrix.transpose()),
            offsets: column(variables + 1),
            by_pace: column(variables),
            weights: DVector::from_fn(wishes.len(), |row, _| wishes[row].1),
            paces: [(0.7 * travel).min(2.0 + 0.3 * travel), (3.0 * travel).max(8.0)]
                .map(|pace| (pace / data.span()).ln()),
            states: Vec::new(),
        };
        let centre = scales.magnitudes((scales.paces[0] + scales.paces[1]) / 2.0, || 0.0);
        let size_of = |size: &Size| {
            size[variables + 1].exp() * (0..variables).map(|at| centre[at].powf(size[at])).product::<f64>()
        };
        scales.states = states.iter().map(size_of).collect();
        for (index, unknown) in unknowns.iter_mut().enumerate() {
            unknown.is_moment = moments.contains(&unknown.symbol);
            unknown.size = if unknown.is_moment { data.span() } else { centre[index] };
        }
        scales
    }

    /// The unknowns' magnitudes at the logarithm of a `pace`, with each wish moved by what `shake` gives.
    pub fn magnitudes(&self, pace: f64, mut shake: impl FnMut() -> f64) -> Vec<f64> {
        let offsets = &self.offsets + &self.by_pace * pace + self.weights.map(|weight| weight * shake());
        (&self.solution * offsets).iter().map(|logarithm| logarithm.clamp(-300.0, 300.0).exp()).collect()
    }
}

struct Analysis {
    variables: usize,
    /// Sizes that should be 0, with their weights.
    wishes: Vec<(Size, f64)>,
    states: Vec<Size>,
    /// `None` for what is held at 0.
    parameters: Vec<Option<Size>>,
}

impl Analysis {
    fn new(own: &Setup, base: &Setup, data: &Dataset, assignment: &[usize], unknowns: &[Unknown]) -> Self {
        let hidden: Vec<usize> = (0..base.start().len()).filter(|state| !assignment.contains(state)).collect();
        let variables = unknowns.len() + hidden.len();
        let mut this = Self { variables, wishes: Vec::new(), states: Vec::new(), parameters: Vec::new() };
        let position = |symbol: Symbol| unknowns.iter().position(|unknown| unknown.symbol == symbol);
        let seen = mean(data.shapes.iter().map(|shape| shape.size.ln())).exp();
        for (state, start) in base.start().iter().enumerate() {
            let symbol = Symbol::State(state);
            let size = match assignment.iter().position(|assigned| *assigned == state) {
                Some(series) => this.known(data.shapes[series].size),
                None => {
                    let size = this.variable(unknowns.len() + hidden.partition_point(|other| *other < state));
                    let is_held = position(symbol).is_none() && base.formula(symbol).is_none() && *start != 0.0;
                    this.wish(&size - this.known(seen), 3.0 * FAINT);
                    this.wish(&size - this.known(if is_held { *start } else { seen }), if is_held { 0.5 } else { 0.0 });
                    size
                }
            };
            let own_parameters = formula_parameters(base, symbol).into_iter().map(Symbol::Parameter);
            for (source, weight) in own_parameters.map(|source| (source, 0.3)).chain([(symbol, 1.0)]) {
                if let Some(index) = position(source) {
                    this.wish(this.variable(index) - &size, weight);
                }
            }
            this.states.push(size);
        }
        for (index, value) in base.parameters().iter().enumerate() {
            let symbol = Symbol::Parameter(index);
            let size = position(symbol).map(|unknown| this.variable(unknown));
            if let Some(size) = &size {
                let weight = if own.is_assumed(symbol) || *value == 0.0 { 0.3 * FAINT } else { FAINT };
                this.wish(size - this.known(if *value == 0.0 { 1.0 } else { *value }), weight);
            }
            this.parameters.push(size.or_else(|| (*value != 0.0).then(|| this.known(*value))));
        }
        this
    }

    fn variable(&self, index: usize) -> Size {
        Size::from_fn(self.variables + 2, |row, _| f64::from(row == index))
    }

    fn known(&self, value: f64) -> Size {
        self.variable(self.variables + 1) * value.abs().clamp(1e-300, 1e300).ln()
    }

    fn wish(&mut self, size: Size, weight: f64) {
        if weight > 0.0 && size.iter().take(self.variables).any(|factor| *factor != 0.0) {
            self.wishes.push((size, weight));
        }
    }

    /// The size of a sum, comparison or choice of two.
    fn alike(&mut self, a: Option<Size>, b: Option<Size>) -> Option<Size> {
        let (Some(a), Some(b)) = (&a, &b) else { return a.or(b) };
        self.wish(a - b, 1.0);
        let is_known = |size: &Size| size.iter().take(self.variables).all(|factor| *factor == 0.0);
        Some(match (is_known(a), is_known(b)) {
            (true, true) if a[self.variables + 1] < b[self.variables + 1] => b.clone(),
            (true, _) => a.clone(),
            (false, true) => b.clone(),
            (false, false) => (a + b) / 2.0,
        })
    }

    /// Gathers the wishes of the equations, and returns the parameters that are compared with the time.
    fn walk(&mut self, base: &Setup, data: &Dataset, unknowns: &[Unknown]) -> Vec<Symbol> {
        let system = base.system();
        let (arena, one) = (&system.arena, self.known(1.0));
        let mut sizes: Vec<Option<Size>> = vec![None; arena.len()];
        let mut moments = Vec::new();
        for id in arena.reachable(&system.rates) {
            let of = |part: Id| sizes[part.index()].clone();
            sizes[id.index()] = match arena.node(id) {
                Node::Constant(_) => arena.value(id).filter(|value| value.is_normal()).map(|value| self.known(value)),
                Node::State(state) => Some(self.states[state].clone()),
                Node::Parameter(index) => self.parameters[index].clone(),
                Node::Time => Some(self.known(data.span() / 2.0)),
                Node::Unary(Unary::Negate | Unary::Abs | Unary::Floor, a) => of(a),
                Node::Unary(Unary::Power(exponent), a) => of(a).map(|size| size * f64::from(exponent)),
                Node::Unary(Unary::Sqrt, a) => of(a).map(|size| size / 2.0),
                Node::Unary(Unary::Sign, _) => Some(one.clone()),
                Node::Unary(op, a) => {
                    let is_wave = matches!(op, Unary::Sin | Unary::Cos) && arena.uses(a).time;
                    let turns = data.shapes.iter().map(|shape| shape.turns).fold(1, usize::max);
                    self.alike(of(a), Some(self.known(if is_wave { 1.6 * turns as f64 } else { 1.0 })));
                    Some(one.clone())
                }
                Node::Binary(Binary::Multiply, a, b) => of(a).zip(of(b)).map(|(a, b)| a + b),
                Node::Binary(Binary::Divide, a, b) => of(a).zip(of(b)).map(|(a, b)| a - b),
                Node::Binary(Binary::Power, a, b) => {
                    let held = match arena.node(b) {
                        Node::Parameter(index) => unknowns
                            .iter()
                            .all(|unknown| unknown.symbol != Symbol::Parameter(index))
                            .then(|| base.parameters()[index]),
                        _ => arena.value(b),
                    };
                    self.alike(of(b), Some(one.clone()));
                    of(a).map(|size| size * held.filter(|power| power.abs() < 100.0).unwrap_or(1.0))
                }
                node @ Node::Binary(op, a, b) => {
                    if let (Node::Time, Node::Parameter(index)) | (Node::Parameter(index), Node::Time) =
                        (arena.node(a), arena.node(b))
                        && op != Binary::Add
                    {
                        moments.push(Symbol::Parameter(index));
                    }
                    let is_clock = |part: Id| arena.node(part) == Node::Time;
                    // A date beside the time says nothing on how long things take.
                    let dated =
                        [a, b].into_iter().find(|part| is_clock(*part) && arena.value(a).or(arena.value(b)).is_some());
                    let size = dated.map_or_else(|| self.alike(of(a), of(b)), of);
                    if node.jumps() { Some(one.clone()) } else { size }
                }
                Node::Select(_, a, b) => self.alike(of(a), of(b)),
            };
        }
        for (state, rate) in system.rates.iter().enumerate() {
            let wanted = &self.states[state] + self.variable(self.variables);
            self.alike(sizes[rate.index()].clone(), Some(wanted));
        }
        moments
    }
}
