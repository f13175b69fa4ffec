//! One formula in a system's names: a typed value, a start value, a readout, an exact solution or an observable.
//!
//! With n states and p parameters, its inputs are the states now and then at each of its lags, n at a time, and the
//! parameters followed by the n start values. Derivatives by all of them are exact.

use std::collections::BTreeSet;

use super::algebra::{Arena, Id, Node};
use super::error::ModelError;
use super::eval::Tape;
use super::fault::ValueFault;
use super::language::parse_formula;
use super::lower::Lowering;
use super::pasted;
use super::system::System;

#[derive(Clone, Debug)]
pub struct Formula {
    pub text: String,
    /// Whether it holds no name.
    pub is_constant: bool,
    /// The states that it uses: now, earlier or as `N(0)`.
    pub states: Vec<usize>,
    /// The states that it uses as `N(0)`.
    pub starts: Vec<usize>,
    pub parameters: Vec<usize>,
    /// How far it looks back, ascending.
    pub lags: Vec<f64>,
    pub arena: Arena,
    pub root: Id,
    state_count: usize,
    parameter_count: usize,
    tape: Tape,
}

/// A formula's value, with its derivatives by each parameter and each start value.
#[derive(Clone, Debug, PartialEq)]
pub struct Gradient {
    pub value: f64,
    pub by_parameter: Vec<f64>,
    pub by_start: Vec<f64>,
}

impl Formula {
    /// A formula that has a value at a single time.
    pub fn parse(system: &System, text: &str) -> Result<Self, ModelError> {
        let formula = if pasted::may_need_translation(text) {
            let translation = pasted::translate_formula(text, system.vocabulary())?;
            Self::parse_with_past(system, translation.text()).map_err(|error| translation.locate(error))?
        } else {
            Self::parse_with_past(system, text)?
        };
        if formula.lags.is_empty() {
            return Ok(formula);
        }
        Err(ModelError::new(ValueFault::LooksBack(formula.text)))
    }

    pub(super) fn parse_with_past(system: &System, text: &str) -> Result<Self, ModelError> {
        let expr = parse_formula(text, &system.statements)?;
        let mut lowering = Lowering::new(text, &system.statements, &system.states, &system.parameters);
        let root = lowering.formula(&expr)?;
        let state_count = system.states.len();
        let parameter_count = system.parameters.len();
        let mut arena = lowering.arena;
        let (root, lags) = with_sorted_lags(&mut arena, root, &lowering.lags, state_count);
        let mut states = BTreeSet::new();
        let mut starts = BTreeSet::new();
        let mut parameters = Vec::new();
        for id in arena.reachable(&[root]) {
            match arena.node(id) {
                Node::State(index) => states.extend([index % state_count]),
                Node::Parameter(index) if index < parameter_count => parameters.push(index),
                Node::Parameter(index) => starts.extend([index - parameter_count]),
                _ => {}
            }
        }
        Ok(Self {
            text: text.trim().into(),
            is_constant: expr.is_constant(),
            states: states.union(&starts).copied().collect(),
            starts: starts.into_iter().collect(),
            parameters,
            tape: Tape::compile(&arena, &[root], state_count * (1 + lags.len()), parameter_count + state_count),
            lags,
            arena,
            root,
            state_count,
            parameter_count,
        })
    }

    /// The largest lag, or 0.
    pub fn look_back(&self) -> f64 {
        self.lags.last().copied().unwrap_or(0.0)
    }

    /// Whether it changes along a run.
    pub fn varies(&self) -> bool {
        self.arena.uses(self.root).varies()
    }

    /// Its one output is the value.
    pub fn tape(&self) -> &Tape {
        &self.tape
    }

    /// Its outputs are the value, the derivatives by the states now and at each lag, and those by the parameters and
    /// the start values.
    pub fn gradient_tape(&self) -> Tape {
        let states = self.state_count * (1 + self.lags.len());
        let parameters = self.parameter_count + self.state_count;
        let mut arena = self.arena.clone();
        let mut outputs = vec![Id::ZERO; 1 + states + parameters];
        outputs[0] = self.root;
        for id in self.arena.reachable(&[self.root]) {
            let leaf = self.arena.node(id);
            let output = match leaf {
                Node::State(index) => 1 + index,
                Node::Parameter(index) => 1 + states + index,
                _ => continue,
            };
            outputs[output] = arena.derivatives(&[self.root], leaf)[0];
        }
        Tape::compile(&arena, &outputs, states, parameters)
    }

    /// The formula as a function of `t` and the state, where `N(0)` comes from `start`.
    pub fn bind(&self, parameters: &[f64], start: &[f64]) -> impl FnMut(f64, &[f64]) -> f64 + use<'_> {
        let mut registers = self.tape.registers(&[parameters, start].concat());
        move |time, state| {
            let mut value = [0.0];
            self.tape.eval(&mut registers, time, state, &mut value);
            value[0]
        }
    }

    /// The formula at the start of a run, where `N` and `N(0)` are one. It must not look back.
    pub fn at_start(&self, parameters: &[f64], start: &[f64], time: f64) -> Gradient {
        let outputs = self.gradient_tape().eval_once(&[parameters, start].concat(), time, start);
        let (by_state, by_constant) = outputs[1..].split_at(self.state_count * (1 + self.lags.len()));
        let (by_parameter, by_start) = by_constant.split_at(self.parameter_count);
        Gradient {
            value: outputs[0],
            by_parameter: by_parameter.to_vec(),
            by_start: by_start.iter().zip(by_state).map(|(as_start, as_state)| as_start + as_state).collect(),
        }
    }
}

/// `root` with its past states numbered by the lags that it uses, and those lags, ascending.
fn with_sorted_lags(arena: &mut Arena, root: Id, lags: &[f64], states: usize) -> (Id, Vec<f64>) {
    let lag_of = |node| match node {
        Node::State(index) if index >= states => Some(lags[index / states - 1]),
        _ => None,
    };
    let mut used: Vec<f64> = arena.reachable(&[root]).into_iter().filter_map(|id| lag_of(arena.node(id))).collect();
    if used.is_empty() {
        return (root, used);
    }
    used.sort_by(f64::total_cmp);
    used.dedup();
    let renumbered = arena.substitute(&[root], |arena, node| {
        let Node::State(index) = node else { return None };
        let lag = lag_of(node)?;
        let place = used.partition_point(|smaller| *smaller < lag);
        Some(arena.state((place + 1) * states + index % states))
    });
    (renumbered[0], used)
}
