//! Formulas flattened to a list of instructions on registers.
//!
//! The registers hold the states, the time, the parameters, constants and intermediate results, in that order.
//! What depends on parameters alone is computed once, by [`Tape::prepare`].

use super::number::Number;
use crate::model::algebra::{Arena, Binary, Id, Node, Unary};

/// Pairs of operations are joined to halve the dispatch. Both still round, so no result changes.
#[derive(Clone, Copy, Debug)]
enum Op {
    Add,
    Subtract,
    Multiply,
    Divide,
    /// `a·b + c`
    ProductPlus,
    /// `a·b − c`
    ProductMinus,
    /// `c − a·b`
    MinusProduct,
    /// `a·b·c`
    ProductTimes,
    /// `a·b / c`
    ProductOver,
    Negate,
    Exp,
    Select,
    Unary(Unary),
    Binary(Binary),
}

#[derive(Clone, Copy, Debug)]
struct Instruction {
    op: Op,
    result: u32,
    operands: [u32; 3],
}

#[derive(Clone, Debug)]
pub struct Tape {
    states: usize,
    parameters: usize,
    registers: usize,
    constants: Vec<(u32, f64)>,
    prologue: Vec<Instruction>,
    body: Vec<Instruction>,
    outputs: Vec<u32>,
}

/// The working memory of one [`Tape`].
#[derive(Clone, Debug)]
pub struct Registers<T> {
    values: Vec<T>,
    states: usize,
    parameters: usize,
}

impl<T> Registers<T> {
    #[inline(always)]
    pub fn states_mut(&mut self) -> &mut [T] {
        &mut self.values[..self.states]
    }

    #[inline(always)]
    pub fn time_mut(&mut self) -> &mut T {
        &mut self.values[self.states]
    }

    /// Call [`Tape::prepare`] after a change.
    #[inline(always)]
    pub fn parameters_mut(&mut self) -> &mut [T] {
        &mut self.values[self.states + 1..][..self.parameters]
    }
}

impl Tape {
    /// A tape for `outputs`, whose states and parameters are numbered below `states` and `parameters`.
    pub fn compile(arena: &Arena, outputs: &[Id], states: usize, parameters: usize) -> Self {
        let nodes = arena.reachable(outputs);
        let steps = plan(arena, &nodes, outputs);
        // An output counts as a reader that never comes, so that its register is not reused.
        let mut readers = vec![0u32; arena.len()];
        steps.iter().flat_map(|step| &step.operands).chain(outputs).for_each(|id| readers[id.index()] += 1);

        let mut registers = states + 1 + parameters;
        let mut new_register = || {
            registers += 1;
            registers as u32 - 1
        };
        let mut place = vec![0u32; arena.len()];
        let mut constants = Vec::new();
        for id in nodes {
            place[id.index()] = match arena.node(id) {
                Node::State(index) if index < states => index as u32,
                Node::Time => states as u32,
                Node::Parameter(index) if index < parameters => (states + 1 + index) as u32,
                leaf @ (Node::State(_) | Node::Parameter(_)) => unreachable!("{leaf:?} has no register"),
                Node::Constant(bits) => {
                    let register = new_register();
                    constants.push((register, f64::from_bits(bits)));
                    register
                }
                _ => continue,
            };
        }
        let mut prologue = Vec::new();
        let mut body = Vec::new();
        let mut free = Vec::new();
        for Step { id, op, operands } in steps {
            for operand in operands {
                readers[operand.index()] -= 1;
                let temporary = arena.uses(operand).varies() && arena.node(operand).parts().next().is_some();
                if temporary && readers[operand.index()] == 0 {
                    free.push(place[operand.index()]);
                }
            }
            let varies = arena.uses(id).varies();
            let result = free.pop_if(|_| varies).unwrap_or_else(&mut new_register);
            place[id.index()] = result;
            let instruction = Instruction { op, result, operands: operands.map(|operand| place[operand.index()]) };
            if varies { &mut body } else { &mut prologue }.push(instruction);
        }
        let outputs = outputs.iter().map(|id| place[id.index()]).collect();
        Self { states, parameters, registers, constants, prologue, body, outputs }
    }

    /// Instructions for each evaluation: a measure of its cost.
    pub fn cost(&self) -> usize {
        self.body.len() + self.outputs.len()
    }

    pub fn output_count(&self) -> usize {
        self.outputs.len()
    }

    /// Registers prepared for `parameters`. Any that the slice lacks are zero.
    pub fn registers<T: Number>(&self, parameters: &[f64]) -> Registers<T> {
        let mut values = vec![T::splat(0.0); self.registers];
        self.constants.iter().for_each(|(register, value)| values[*register as usize] = T::splat(*value));
        let mut registers = Registers { values, states: self.states, parameters: self.parameters };
        registers.parameters_mut().iter_mut().zip(parameters).for_each(|(slot, value)| *slot = T::splat(*value));
        self.prepare(&mut registers);
        registers
    }

    #[inline(always)]
    pub fn prepare<T: Number>(&self, registers: &mut Registers<T>) {
        self.execute(&self.prologue, registers);
    }

    /// Evaluates at the states and time that `registers` hold. [`Tape::output`] reads the results.
    #[inline(always)]
    pub fn run<T: Number>(&self, registers: &mut Registers<T>) {
        self.execute(&self.body, registers);
    }

    #[inline(always)]
    pub fn output<T: Number>(&self, registers: &Registers<T>, index: usize) -> T {
        registers.values[self.outputs[index] as usize]
    }

    /// Evaluates at `time` and `states`, and writes the first outputs to `results`.
    #[inline(always)]
    pub fn eval<T: Number>(&self, registers: &mut Registers<T>, time: T, states: &[T], results: &mut [T]) {
        for (slot, state) in registers.states_mut().iter_mut().zip(states) {
            *slot = *state;
        }
        *registers.time_mut() = time;
        self.run(registers);
        for (result, register) in results.iter_mut().zip(&self.outputs) {
            *result = registers.values[*register as usize];
        }
    }

    /// All outputs at one point, for callers that do not repeat it.
    pub fn eval_once<T: Number>(&self, parameters: &[f64], time: T, states: &[T]) -> Vec<T> {
        let mut results = vec![T::splat(0.0); self.outputs.len()];
        self.eval(&mut self.registers(parameters), time, states, &mut results);
        results
    }

    /// Never inlined: a copy in every caller, for every vector width, would multiply the time of a build.
    #[inline(never)]
    fn execute<T: Number>(&self, instructions: &[Instruction], registers: &mut Registers<T>) {
        T::at_best(
            #[inline(always)]
            || self.interpret(instructions, registers),
        );
    }

    #[inline(always)]
    fn interpret<T: Number>(&self, instructions: &[Instruction], registers: &mut Registers<T>) {
        assert_eq!(registers.values.len(), self.registers, "these registers belong to another tape");
        let values = registers.values.as_mut_ptr();
        for Instruction { op, result, operands: [a, b, c] } in instructions {
            // SAFETY: `compile` hands out only registers below `self.registers`, the length checked above.
            unsafe {
                let at = |register: &u32| values.add(*register as usize);
                match *op {
                    Op::Add => *at(result) = *at(a) + *at(b),
                    Op::Subtract => *at(result) = *at(a) - *at(b),
                    Op::Multiply => *at(result) = *at(a) * *at(b),
                    Op::Divide => *at(result) = *at(a) / *at(b),
                    Op::ProductPlus => *at(result) = *at(a) * *at(b) + *at(c),
                    Op::ProductMinus => *at(result) = *at(a) * *at(b) - *at(c),
                    Op::MinusProduct => *at(result) = *at(c) - *at(a) * *at(b),
                    Op::ProductTimes => *at(result) = *at(a) * *at(b) * *at(c),
                    Op::ProductOver => *at(result) = *at(a) * *at(b) / *at(c),
                    Op::Negate => *at(result) = -*at(a),
                    Op::Exp => *at(result) = T::unary(Unary::Exp, *at(a)),
                    Op::Select => *at(result) = T::select(*at(a), *at(b), *at(c)),
                    Op::Unary(op) => *at(result) = T::unary(op, *at(a)),
                    Op::Binary(op) => *at(result) = T::binary(op, *at(a), *at(b)),
                }
            }
        }
    }
}

/// An instruction before it has registers. Operands that it does not need repeat another.
struct Step {
    id: Id,
    op: Op,
    operands: [Id; 3],
}

/// One step for each operation among `nodes`, except for products that their only reader takes in.
fn plan(arena: &Arena, nodes: &[Id], outputs: &[Id]) -> Vec<Step> {
    let mut readers = vec![0u32; arena.len()];
    let read = nodes.iter().flat_map(|id| arena.node(*id).parts()).chain(outputs.iter().copied());
    read.for_each(|id| readers[id.index()] += 1);
    let mut taken_in = vec![false; arena.len()];
    let mut steps = Vec::new();
    for &id in nodes.iter().rev() {
        if taken_in[id.index()] {
            continue;
        }
        let mut joined = |op: Op, product: Id, other: Id| match arena.node(product) {
            Node::Binary(Binary::Multiply, a, b) if readers[product.index()] == 1 && arena.uses(product).varies() => {
                taken_in[product.index()] = true;
                Some((op, [a, b, other]))
            }
            _ => None,
        };
        let (op, operands) = match arena.node(id) {
            Node::Unary(Unary::Negate, a) => (Op::Negate, [a; 3]),
            Node::Unary(Unary::Exp, a) => (Op::Exp, [a; 3]),
            Node::Unary(op, a) => (Op::Unary(op), [a; 3]),
            Node::Binary(op, a, b) => {
                let (plain, product_first, product_second) = match op {
                    Binary::Add => (Op::Add, Some(Op::ProductPlus), Some(Op::ProductPlus)),
                    Binary::Subtract => (Op::Subtract, Some(Op::ProductMinus), Some(Op::MinusProduct)),
                    Binary::Multiply => (Op::Multiply, Some(Op::ProductTimes), Some(Op::ProductTimes)),
                    Binary::Divide => (Op::Divide, Some(Op::ProductOver), None),
                    other => (Op::Binary(other), None, None),
                };
                let second = product_second.and_then(|op| joined(op, b, a));
                second.or_else(|| product_first.and_then(|op| joined(op, a, b))).unwrap_or((plain, [a, b, b]))
            }
            Node::Select(a, b, c) => (Op::Select, [a, b, c]),
            _ => continue,
        };
        steps.push(Step { id, op, operands });
    }
    steps.reverse();
    steps
}
