//! One formula in a system's names: a typed value, a start value, a readout or an exact solution.

use super::ModelError;
use super::algebra::Node;
use super::eval::Tape;
use super::language::parse_formula;
use super::lower::Lowering;
use super::system::System;

#[derive(Clone, Debug)]
pub struct Formula {
    pub text: String,
    /// Whether it holds no name.
    pub is_constant: bool,
    /// The states that it uses, as `N` or as `N(0)`.
    pub states: Vec<usize>,
    tape: Tape,
}

impl Formula {
    pub fn parse(system: &System, text: &str) -> Result<Self, ModelError> {
        let expr = parse_formula(text, &system.statements)?;
        let mut lowering = Lowering::new(text, &system.statements, &system.states, &system.parameters);
        let root = lowering.formula(&expr)?;
        let (arena, states, parameters) = (lowering.arena, system.states.len(), system.parameters.len());
        let state_in = |id| match arena.node(id) {
            Node::State(index) => Some(index),
            Node::Parameter(index) => index.checked_sub(parameters),
            _ => None,
        };
        Ok(Self {
            text: text.trim().into(),
            is_constant: expr.is_constant(),
            states: arena.reachable(&[root]).into_iter().filter_map(state_in).collect(),
            tape: Tape::compile(&arena, &[root], states, parameters + states),
        })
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
}
