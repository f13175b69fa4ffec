//! A model as plain assignments in one dialect: safe names, functions written out, each name defined before its use.

use std::collections::HashMap;

use crate::model::foreign::dialects::Dialect;
use crate::model::foreign::names::Names;
use crate::model::foreign::tree::{self, binary, call, names_in, negated, number, with_children};
use crate::model::language::parse_formula;
use crate::model::language::syntax::{Expr, ExprKind, Function, Head, Operator, Statement, TIME, is_pi};
use crate::model::{ModelError, Setup, Symbol, System};

pub struct Listing<'a> {
    pub setup: &'a Setup,
    pub parameters: Vec<Quantity>,
    pub states: Vec<Quantity>,
    pub definitions: Vec<Definition>,
    /// One for each state.
    pub rates: Vec<String>,
    /// A name for the whole model.
    pub name: String,
}

pub struct Quantity {
    pub name: String,
    pub value: String,
    /// The user's own words: its meaning and unit, and its name if that had to change. It may be empty.
    pub remark: String,
}

pub struct Definition {
    pub name: String,
    pub formula: String,
    /// Whether it depends on parameters alone.
    pub is_constant: bool,
}

/// For each state, the terms of its rate with their factors: one for an equation, and one a reaction for a mean field.
pub fn rate_terms(system: &System) -> Result<Vec<Vec<(i32, Expr)>>, ModelError> {
    let mut terms = vec![Vec::new(); system.states.len()];
    let equations = system.statements.iter().filter(|statement| matches!(statement.head, Head::Rate(_)));
    terms.iter_mut().zip(equations).for_each(|(terms, statement)| terms.push((1, statement.formula.clone())));
    for reaction in &system.reactions {
        let flow = parse_formula(&reaction.mean_field_text, &system.statements)?;
        reaction.changes.iter().for_each(|(state, change)| terms[*state].push((*change, flow.clone())));
    }
    Ok(terms)
}

/// `factor` times `term`, with the factor at the very front, where it needs no bracket.
pub fn times(factor: u32, term: &Expr) -> Expr {
    match &term.kind {
        _ if factor == 1 => term.clone(),
        ExprKind::Binary(Operator::Divide, above, below) if below.kind == ExprKind::Number(factor.into()) => {
            (**above).clone()
        }
        ExprKind::Binary(operator @ (Operator::Multiply | Operator::Divide), left, right) => {
            binary(*operator, times(factor, left), (**right).clone())
        }
        _ => binary(Operator::Multiply, number(factor.into()), term.clone()),
    }
}

impl<'a> Listing<'a> {
    pub fn new(setup: &'a Setup, dialect: &'a Dialect, units_hold: bool) -> Result<Self, ModelError> {
        let system = setup.system();
        let mut flattening = Flattening::new(setup, dialect);
        let mut rates = Vec::new();
        for terms in rate_terms(system)? {
            let mut sum: Option<Expr> = None;
            for (change, term) in terms {
                let term = flattening.flatten(&times(change.unsigned_abs(), &term), &[]);
                let operator = if change < 0 { Operator::Subtract } else { Operator::Add };
                sum = Some(match sum {
                    Some(sum) => flattening.bounded(binary(operator, sum, term)),
                    None if change < 0 => negated(term),
                    None => term,
                });
            }
            rates.push(dialect.formula(&sum.unwrap_or_else(|| number(0.0))));
        }
        let quantity = |symbol: Symbol| {
            let original = system.name(symbol);
            let details = setup.model.details(symbol);
            let name = flattening.spelling[original].clone();
            let words = [
                (name != original).then_some(original),
                details.meaning.as_deref(),
                details.unit.as_deref().filter(|_| units_hold),
            ];
            let remark = words.into_iter().flatten().collect::<Vec<_>>().join(", ");
            Quantity { name, value: dialect.number(setup.value(symbol)), remark }
        };
        let parameters = (0..system.parameters.len()).map(Symbol::Parameter).map(quantity).collect();
        let states = (0..system.states.len()).map(Symbol::State).map(quantity).collect();
        let capitalized = |word: &str| {
            let mut letters = word.chars();
            letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect::<String>()
        };
        let name =
            flattening.names.fresh(&setup.model.name.split(['-', ' ', '.']).map(capitalized).collect::<String>());
        Ok(Self { setup, parameters, states, definitions: flattening.definitions, rates, name })
    }
}

struct Flattening<'a> {
    setup: &'a Setup,
    dialect: &'a Dialect,
    names: Names<'a>,
    spelling: HashMap<&'a str, String>,
    /// Functions, and the named expressions that are not yet among the definitions.
    waiting: HashMap<&'a str, &'a Statement>,
    definitions: Vec<Definition>,
    /// By new name. Whatever is missing is a parameter.
    varies: HashMap<String, bool>,
}

impl<'a> Flattening<'a> {
    fn new(setup: &'a Setup, dialect: &'a Dialect) -> Self {
        let system = setup.system();
        let mut originals: Vec<&str> = system.states.iter().chain(&system.parameters).map(String::as_str).collect();
        let mut waiting = HashMap::new();
        for statement in &system.statements {
            match &statement.head {
                Head::Definition(name) if !statement.formula.is_constant() => originals.push(name),
                Head::Function { name, .. } => {
                    waiting.insert(name.as_str(), statement);
                    continue;
                }
                _ => continue,
            }
            waiting.extend(originals.last().map(|name| (*name, statement)));
        }
        let mut names = Names::new(dialect);
        let spelled = names.assign(&originals);
        let moving = spelled[..system.states.len()].iter().cloned().chain([TIME.into()]);
        let varies = moving.map(|name| (name, true)).collect();
        let spelling = originals.into_iter().zip(spelled).collect();
        Self { setup, dialect, names, spelling, waiting, definitions: Vec::new(), varies }
    }

    /// `locals` are the arguments of the function being written out.
    fn flatten(&mut self, expr: &Expr, locals: &[(&str, Expr)]) -> Expr {
        let mut children = Vec::new();
        for child in expr.kind.children() {
            children.push(self.flatten(child, locals));
        }
        match &expr.kind {
            ExprKind::Name(name) => match locals.iter().find(|(local, _)| local == name) {
                Some((_, argument)) => argument.clone(),
                None => self.named(name, children),
            },
            ExprKind::Apply(name, _) => self.named(name, children),
            _ => self.rebuilt(expr, children),
        }
    }

    #[inline(never)]
    fn rebuilt(&mut self, expr: &Expr, children: Vec<Expr>) -> Expr {
        let rebuilt = match &expr.kind {
            ExprKind::Start(name) => self.setup.system().find(name).map(|state| number(self.setup.value(state))),
            ExprKind::Call(function @ (Function::Min | Function::Max), _) => {
                children.into_iter().reduce(|extreme, next| self.bounded(call(*function, [extreme, next])))
            }
            _ => Some(self.bounded(with_children(expr, children))),
        };
        rebuilt.unwrap_or_else(|| number(0.0))
    }

    #[inline(never)]
    fn named(&mut self, name: &str, arguments: Vec<Expr>) -> Expr {
        match self.waiting.get(name).copied() {
            _ if name == TIME || is_pi(name) => return tree::name(name),
            Some(Statement { head: Head::Function { arguments: wanted, .. }, formula, .. }) => {
                let mut locals = Vec::new();
                for (local, argument) in wanted.iter().zip(arguments) {
                    // Named where it is needed twice, or nested calls would double the text at each level.
                    let is_repeated = names_in(formula).filter(|(used, _)| used == local).count() > 1;
                    locals.push((local.as_str(), if is_repeated { self.set_aside(local, argument) } else { argument }));
                }
                return self.flatten(formula, &locals);
            }
            Some(statement) => {
                self.waiting.remove(name);
                let formula = self.flatten(&statement.formula, &[]);
                self.define(self.spelling[name].clone(), &formula);
            }
            None => {}
        }
        tree::name(self.spelling.get(name).map_or(name, String::as_str))
    }

    fn define(&mut self, name: String, formula: &Expr) {
        let varies = names_in(formula).any(|(used, _)| self.varies.get(used) == Some(&true));
        self.varies.insert(name.clone(), varies);
        self.definitions.push(Definition { name, formula: self.dialect.formula(formula), is_constant: !varies });
    }

    /// A new name for `expr`, unless it is as short as one.
    fn set_aside(&mut self, stem: &str, expr: Expr) -> Expr {
        if expr.kind.children().is_empty() {
            return expr;
        }
        let name = self.names.fresh(stem);
        self.define(name.clone(), &expr);
        tree::name(&name)
    }

    /// `expr` with its larger children set aside, if it is too large for the dialect.
    fn bounded(&mut self, expr: Expr) -> Expr {
        let most = self.dialect.largest_formula;
        if expr.parts().count() <= most {
            return expr;
        }
        let children = expr.kind.children().into_iter().cloned();
        let shrunk =
            children.map(|child| if child.parts().count() > most / 4 { self.set_aside("part", child) } else { child });
        with_children(&expr, shrunk.collect())
    }
}
