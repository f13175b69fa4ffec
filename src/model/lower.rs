//! Formulas as written to expressions in the arena: names resolved, functions written out, circles refused.
//!
//! With n states and p parameters, the start value of state i is the parameter p + i, and its value at the k-th of the
//! lags is the state (k + 1)·n + i. So the arena and the tapes need to know nothing of either.

use std::collections::HashMap;
use std::f64::consts::PI;

use super::algebra::{Arena, Id, Node};
use super::builtins::{call, operate};
use super::error::ModelError;
use super::fault::SystemFault;
use super::language::syntax::{Expr, ExprKind, Head, Operator, Span, Statement, TIME, is_pi};
use super::limits;
use crate::text::Choices;

type Lowered = Result<Id, ModelError>;
/// The arguments of the function being written out.
type Locals<'a> = [Local<'a>];
type Local<'a> = (&'a str, Id);

pub struct Past<'a> {
    pub name: &'a str,
    pub span: Span,
    pub value: Id,
}

pub struct Lowering<'a> {
    pub arena: Arena,
    /// The text that spans refer to.
    pub text: &'a str,
    /// How far back formulas look, in the order of first use.
    pub lags: Vec<f64>,
    /// Each look back, in the order met.
    pub pasts: Vec<Past<'a>>,
    /// Whether a rate is being lowered, which may not look back.
    pub in_rate: bool,
    states: &'a [String],
    parameters: &'a [String],
    values: HashMap<&'a str, Id>,
    definitions: HashMap<&'a str, &'a Statement>,
    /// The definitions being resolved, outermost first.
    open: Vec<&'a str>,
    depth: usize,
    operations: usize,
}

impl<'a> Lowering<'a> {
    pub fn new(text: &'a str, statements: &'a [Statement], states: &'a [String], parameters: &'a [String]) -> Self {
        let mut arena = Arena::default();
        let mut values = HashMap::from([(TIME, arena.time())]);
        values.extend(parameters.iter().enumerate().map(|(index, name)| (name.as_str(), arena.parameter(index))));
        values.extend(states.iter().enumerate().map(|(index, name)| (name.as_str(), arena.state(index))));
        let defined = |statement: &'a Statement| match &statement.head {
            Head::Definition(name) | Head::Function { name, .. } => Some((name.as_str(), statement)),
            _ => None,
        };
        let definitions = statements.iter().filter_map(defined).collect();
        Self {
            arena,
            text,
            lags: Vec::new(),
            pasts: Vec::new(),
            in_rate: false,
            states,
            parameters,
            values,
            definitions,
            open: Vec::new(),
            depth: 0,
            operations: 0,
        }
    }

    pub fn formula(&mut self, expr: &'a Expr) -> Lowered {
        self.lower(expr, &[])
    }

    #[cold]
    fn fault(&self, span: &Span, fault: SystemFault) -> ModelError {
        ModelError::at(self.text, span.clone(), fault)
    }

    /// A long formula recurses through here, so each kind of part has a function with a stack frame of its own.
    fn lower(&mut self, expr: &'a Expr, locals: &Locals) -> Lowered {
        self.depth += 1;
        self.operations += 1;
        if self.depth > limits::CHAIN || self.operations > limits::OPERATIONS {
            return Err(self.fault(&expr.span, SystemFault::TooManyOperations));
        }
        let lowered = match &expr.kind {
            ExprKind::Number(value) => Ok(self.arena.constant(*value)),
            ExprKind::Name(name) => match locals.iter().find(|(local, _)| local == name) {
                Some((_, id)) => Ok(*id),
                None => self.name(name, &expr.span),
            },
            ExprKind::Start(name) => self.start(name, &expr.span),
            ExprKind::Past(name, time) => self.lower(time, locals).and_then(|time| self.past(name, time, &expr.span)),
            ExprKind::Negate(inner) => self.lower(inner, locals).map(|inner| self.arena.neg(inner)),
            ExprKind::Binary(operator, left, right) => self.binary(*operator, left, right, locals),
            ExprKind::Call(function, arguments) => {
                self.lower_all(arguments, locals).map(|arguments| call(&mut self.arena, *function, &arguments))
            }
            ExprKind::Apply(name, arguments) => {
                self.lower_all(arguments, locals).and_then(|arguments| self.apply(name, &arguments, &expr.span))
            }
        };
        self.depth -= 1;
        lowered
    }

    fn binary(&mut self, operator: Operator, left: &'a Expr, right: &'a Expr, locals: &Locals) -> Lowered {
        let left = self.lower(left, locals)?;
        let right = self.lower(right, locals)?;
        Ok(operate(&mut self.arena, operator, left, right))
    }

    fn lower_all(&mut self, exprs: &'a [Expr], locals: &Locals) -> Result<Vec<Id>, ModelError> {
        let mut ids = Vec::new();
        for expr in exprs {
            ids.push(self.lower(expr, locals)?);
        }
        Ok(ids)
    }

    pub fn name(&mut self, name: &'a str, span: &Span) -> Lowered {
        if is_pi(name) {
            return Ok(self.arena.constant(PI));
        }
        if let Some(id) = self.values.get(name) {
            return Ok(*id);
        }
        let id = self.write_out(name, &[], span)?;
        self.values.insert(name, id);
        Ok(id)
    }

    #[inline(never)]
    fn start(&mut self, name: &str, span: &Span) -> Lowered {
        match self.states.iter().position(|state| state == name) {
            Some(index) => Ok(self.arena.parameter(self.parameters.len() + index)),
            None => Err(self.fault(span, SystemFault::NoStartValue(name.into()))),
        }
    }

    /// After `total(t) = S + I`, `total(t - 1)` looks back, since its argument can have no other effect.
    #[inline(never)]
    fn apply(&mut self, name: &'a str, arguments: &[Id], span: &Span) -> Lowered {
        if let [time] = *arguments
            && time != self.arena.time()
            && self.definitions.get(name).is_some_and(|statement| statement.expression_name().is_some())
        {
            let present = self.name(name, span)?;
            let uses = self.arena.uses(present);
            if uses.state && (!uses.time || self.looks_back(&[present])) {
                return self.past(name, time, span);
            }
        }
        self.write_out(name, arguments, span)
    }

    pub fn looks_back(&self, roots: &[Id]) -> bool {
        let is_past = |id| matches!(self.arena.node(id), Node::State(index) if index >= self.states.len());
        !self.lags.is_empty() && self.arena.reachable(roots).into_iter().any(is_past)
    }

    pub fn delay(&self, name: &str, span: &Span) -> ModelError {
        self.fault(&(span.start..span.start + name.len()), SystemFault::Delay(name.into()))
    }

    /// The value of `name` at `time`, which must lie a fixed span before t.
    #[inline(never)]
    fn past(&mut self, name: &'a str, time: Id, span: &Span) -> Lowered {
        /// A pass over this many nodes costs about as much as lowering one operation.
        const NODES_AN_OPERATION: usize = 64;
        if self.in_rate {
            return Err(self.delay(name, span));
        }
        self.operations += self.arena.len() / NODES_AN_OPERATION;
        let Some(lag) = self.lag_of(time) else {
            return Err(self.fault(span, SystemFault::VariableLag(name.into())));
        };
        let present = self.name(name, span)?;
        let count = self.states.len();
        let lags = &mut self.lags;
        let shifted = self.arena.substitute(&[present], |arena, node| match node {
            Node::Time => Some(time),
            Node::State(index) => {
                let total = lag + (index / count).checked_sub(1).map_or(0.0, |earlier| lags[earlier]);
                let place = lags.iter().position(|known| *known == total).unwrap_or_else(|| {
                    lags.push(total);
                    lags.len() - 1
                });
                Some(arena.state((place + 1) * count + index % count))
            }
            _ => None,
        });
        if self.lags.len() > limits::LAGS {
            return Err(self.fault(span, SystemFault::TooManyLags));
        }
        self.pasts.push(Past { name, span: span.clone(), value: shifted[0] });
        Ok(shifted[0])
    }

    /// The positive number c, if `time` is t − c.
    fn lag_of(&mut self, time: Id) -> Option<f64> {
        let slope = self.arena.derivatives(&[time], Node::Time)[0];
        let jumps = self.arena.reachable(&[time]).into_iter().any(|id| self.arena.node(id).jumps());
        let at_zero = self.arena.substitute(&[time], |_, node| (node == Node::Time).then_some(Id::ZERO))[0];
        let lag = -self.arena.value(at_zero)?;
        (slope == Id::ONE && !jumps && lag > 0.0 && lag.is_finite()).then_some(lag)
    }

    /// The formula of a named expression, or of a function at `arguments`.
    #[inline(never)]
    fn write_out(&mut self, name: &'a str, arguments: &[Id], span: &Span) -> Lowered {
        let (formula, locals) = self.enter(name, arguments, span)?;
        // Counted as a level of its own, since it deepens the stack too.
        self.depth += 1;
        let id = self.lower(formula, &locals)?;
        self.depth -= 1;
        self.open.pop();
        Ok(id)
    }

    #[inline(never)]
    fn enter(&mut self, name: &'a str, given: &[Id], span: &Span) -> Result<(&'a Expr, Vec<Local<'a>>), ModelError> {
        let Some(statement) = self.definitions.get(name).copied() else {
            let known = self.parameters.iter().chain(self.states).map(String::as_str);
            return Err(self.fault(span, SystemFault::UnknownName(name.into(), Choices::new(name, known))));
        };
        if let Some(first) = self.open.iter().position(|open| *open == name) {
            let circle = self.open[first..].iter().chain([&name]).map(|name| (*name).to_owned()).collect();
            return Err(self.fault(span, SystemFault::Circular(circle)));
        }
        let wanted: &[String] = if let Head::Function { arguments, .. } = &statement.head { arguments } else { &[] };
        // After `r(t) = …`, a bare `r` means `r(t)`.
        let implied = given.is_empty() && wanted == [TIME];
        if wanted.len() != given.len() && !implied {
            return Err(
                self.fault(span, SystemFault::NeedsArguments { function: name.into(), arguments: wanted.to_vec() })
            );
        }
        self.open.push(name);
        Ok((&statement.formula, wanted.iter().map(String::as_str).zip(given.iter().copied()).collect()))
    }
}
