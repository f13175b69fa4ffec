//! States that vanish together though none is a factor of its own rate: exposed and infectious, juveniles and adults.
//!
//! Every term of their rates has one of them as a factor. In logarithms, a term over its own state is then the
//! exponential of a sum of logarithms, which stays finite however deep a trough is.

use std::collections::BTreeMap;

use super::saturation::Saturation;
use super::{scattered, typical_sizes};
use crate::model::System;
use crate::model::algebra::{Arena, Binary, Id, Node, Unary};

/// A rate that multiplies out to more terms than this is left as it is.
const MOST_TERMS: usize = 256;
const SIGN_SAMPLES: usize = 12;
/// The share of its typical size at which a state is sampled as rare.
const RARE: f64 = 1e-9;

/// For each node in which every term has a factor among `members`, the number of its terms.
fn count_terms(arena: &Arena, roots: &[Id], members: &[bool]) -> Vec<Option<usize>> {
    let mut counts: Vec<Option<usize>> = vec![None; arena.len()];
    for id in arena.reachable(roots) {
        let of = |part: Id| counts[part.index()];
        let count = match arena.node(id) {
            _ if id == Id::ZERO => Some(1),
            Node::State(state) => members[state].then_some(1),
            Node::Unary(Unary::Negate, a) | Node::Binary(Binary::Divide, a, _) => of(a),
            Node::Unary(Unary::Power(_), a) => of(a),
            Node::Binary(Binary::Add | Binary::Subtract, a, b) | Node::Select(_, a, b) => {
                of(a).zip(of(b)).map(|(a, b)| a + b)
            }
            Node::Binary(Binary::Multiply, a, b) => of(a).or(of(b)).map(|_| of(a).unwrap_or(1) * of(b).unwrap_or(1)),
            _ => None,
        };
        let count = count.or_else(|| Saturation::of(arena, id).and_then(|saturation| of(saturation.argument)));
        counts[id.index()] = count.filter(|count| *count <= MOST_TERMS);
    }
    counts
}

/// The largest set among `candidates` whose rates are all zero while all its states are.
pub fn vanishing_together(system: &System, mut candidates: Vec<bool>) -> Vec<bool> {
    loop {
        let counts = count_terms(&system.arena, &system.rates, &candidates);
        let stays = |(candidate, rate): (&bool, &Id)| *candidate && counts[rate.index()].is_some();
        let left: Vec<bool> = candidates.iter().zip(&system.rates).map(stays).collect();
        if left == candidates {
            return left;
        }
        candidates = left;
    }
}

/// The states that vanish together with others and are only fed by them while all are rare, so that they stay positive.
///
/// `never_negative` spares the states that are known to stay so the test by samples.
pub fn coupled_stages(system: &System, parameters: &[f64], start: &[f64], never_negative: &[bool]) -> Vec<bool> {
    let members = vanishing_together(system, start.iter().map(|value| *value >= 0.0).collect());
    let mut stages = members.clone();
    let mut arena = system.arena.clone();
    for (state, stage) in stages.iter_mut().enumerate() {
        *stage = *stage && arena.per_head(system.rates[state], state).is_none();
    }
    if !stages.contains(&true) {
        return stages;
    }
    let tape = system.rate_tape();
    let mut registers = tape.registers(parameters);
    let mut rate = |own: usize, value: f64, others: &dyn Fn(usize) -> f64, time: f64| {
        for (state, slot) in registers.states_mut().iter_mut().enumerate() {
            *slot = if state == own { value } else { others(state) };
        }
        *registers.time_mut() = time;
        tape.run(&mut registers);
        tape.output(&registers, own)
    };
    // A loss per head that grows without bound, as under a root or a quota, takes a state to zero in finite time.
    let sizes = typical_sizes(start);
    for own in (0..start.len()).filter(|own| never_negative[*own] && members[*own]) {
        let [rare, rarer] =
            [1e-40, 1e-80].map(|share| rate(own, share * sizes[own], &|state| sizes[state], 0.0) / share);
        stages[own] &= rarer >= (10.0 * rare).min(0.0);
    }
    let doubtful: Vec<usize> = (0..start.len()).filter(|state| stages[*state] && !never_negative[*state]).collect();
    let mut is_only_fed = |own: usize, sample: usize| {
        let other =
            |state: usize| if members[state] { RARE * (-8.0 * scattered(sample, state)).exp() } else { start[state] };
        rate(own, 0.0, &other, sample as f64 * scattered(sample, start.len())) >= 0.0
    };
    // One that can be driven below zero takes the others with it.
    if !doubtful.iter().all(|state| (0..SIGN_SAMPLES).all(|sample| is_only_fed(*state, sample))) {
        doubtful.into_iter().for_each(|state| stages[state] = false);
    }
    stages
}

/// `rate` over `state`, such that the states marked `logged` enter its terms as factors only through their logarithms.
pub fn per_head_in_logarithms(arena: &mut Arena, rate: Id, state: usize, logged: &[bool]) -> Id {
    let counts = count_terms(arena, &[rate], &vec![true; logged.len()]);
    let term = Term { coefficient: Id::ONE, powers: BTreeMap::from([(state, -1)]), factors: vec![rate] };
    Expansion { arena, logged, counts }.expand(term)
}

/// A coefficient, times powers of states, times factors that have not been looked at yet.
#[derive(Clone)]
struct Term {
    coefficient: Id,
    powers: BTreeMap<usize, i32>,
    factors: Vec<Id>,
}

impl Term {
    fn times(mut self, factor: Id) -> Self {
        self.factors.push(factor);
        self
    }
}

struct Expansion<'a> {
    arena: &'a mut Arena,
    logged: &'a [bool],
    counts: Vec<Option<usize>>,
}

impl Expansion<'_> {
    fn expand(&mut self, mut term: Term) -> Id {
        while let Some(factor) = term.factors.pop() {
            let vanishes = self.counts[factor.index()].is_some();
            if let Some(saturation) = Saturation::of(self.arena, factor).filter(|_| vanishes) {
                let slope = saturation.slope(self.arena, factor);
                term.coefficient = self.arena.mul(term.coefficient, slope);
                term.factors.push(saturation.argument);
                continue;
            }
            match self.arena.node(factor) {
                Node::State(state) if self.logged[state] => *term.powers.entry(state).or_default() += 1,
                Node::Binary(Binary::Multiply, a, b) if vanishes => term.factors.extend([a, b]),
                Node::Unary(Unary::Power(exponent), a) if vanishes && self.counts[a.index()] == Some(1) => {
                    term.factors.extend(std::iter::repeat_n(a, exponent.into()));
                }
                Node::Unary(Unary::Negate, a) if vanishes => {
                    term.coefficient = self.arena.neg(term.coefficient);
                    term.factors.push(a);
                }
                Node::Binary(Binary::Divide, a, b) if vanishes => {
                    term.coefficient = self.arena.div(term.coefficient, b);
                    term.factors.push(a);
                }
                Node::Binary(op @ (Binary::Add | Binary::Subtract), a, b) if vanishes => {
                    let [a, b] = [a, b].map(|part| self.expand(term.clone().times(part)));
                    return self.arena.binary(op, a, b);
                }
                Node::Select(condition, a, b) if vanishes => {
                    let [a, b] = [a, b].map(|part| self.expand(term.clone().times(part)));
                    return self.arena.select(condition, a, b);
                }
                _ => term.coefficient = self.arena.mul(term.coefficient, factor),
            }
        }
        self.assemble(&term)
    }

    fn assemble(&mut self, term: &Term) -> Id {
        let arena = &mut *self.arena;
        let mut exponent = Id::ZERO;
        for (state, power) in &term.powers {
            let value = arena.state(*state);
            let logarithm = arena.unary(Unary::Ln, value);
            let part = arena.scale(f64::from(*power), logarithm);
            exponent = arena.add(exponent, part);
        }
        let ratio = arena.unary(Unary::Exp, exponent);
        let product = arena.mul(term.coefficient, ratio);
        // A term that is switched off is zero even where its ratio overflows.
        if exponent == Id::ZERO { product } else { arena.select(term.coefficient, product, Id::ZERO) }
    }
}
