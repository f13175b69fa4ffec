//! Flat Modelica: one model of parameters, variables, functions and equations.
//!
//! [`class`] reads the text. Its [`equations`] are then solved, one for each unknown, and its [`starts`] likewise.

mod class;
mod equations;
mod formula;
mod function;
mod starts;
mod variable;

use std::collections::{HashMap, HashSet};

use self::class::Class;
use self::equations::{Equation, Solution, solve};
use self::formula::derivative_of;
use self::variable::Variable;
use super::draft::{Declaration, Draft, MOST_READOUTS, Role, literal};
use super::refusal::{Read, refuse};
use crate::model::fault::ForeignFault;
use crate::model::foreign::tree::{self, as_name, names_in, number, substituted};
use crate::model::language::syntax::{Expr, ExprKind};

const GIVEN: &[(&str, &str)] = &[("time", "t"), ("Modelica.Constants.pi", "pi"), ("Constants.pi", "pi"), ("pi", "pi")];
/// Division and remainder that round towards zero.
const FUNCTIONS: [(&str, &str); 2] = [("div", "sign(a/b)*floor(abs(a/b))"), ("rem", "sign(a)*mod(abs(a), abs(b))")];

pub fn read(source: &str) -> Read<Draft> {
    let Class { mut draft, mut variables, mut equations, mut initial } = Class::read(source)?;
    draft.given = GIVEN;
    for variable in variables.iter_mut().filter(|variable| !variable.is_parameter) {
        let left = tree::name(variable.name);
        equations.extend(variable.binding.take().map(|right| Equation { left, right, span: variable.span.clone() }));
    }
    drop_time_arguments(&mut equations, &variables, |argument| matches!(as_name(argument), Some("t" | "time")));
    drop_time_arguments(&mut initial, &variables, |argument| literal(argument) == Some(0.0));

    let mut uses: HashMap<String, usize> = HashMap::new();
    equations.iter().flat_map(Equation::names).for_each(|(name, _)| *uses.entry(name.into()).or_default() += 1);
    let unknown = |variable: &Variable| {
        let rate = derivative_of(variable.name);
        if uses.contains_key(&rate) { rate } else { variable.name.into() }
    };
    let unknowns = variables.iter().filter(|variable| !variable.is_parameter).map(unknown).collect();
    refuse_stray_derivatives(equations.iter().chain(&initial), &unknowns)?;
    let mut solved = solve(&equations, &unknowns)?;
    let mut starts = starts::solve(&variables, &initial, &solved, &mut draft.omissions)?;
    let mentioned = mentioned_names(&variables, equations.iter().chain(&initial));

    for Variable { name, mut span, is_parameter, binding, start, details, .. } in variables {
        let rate_name = derivative_of(name);
        let role = if is_parameter {
            match binding.or(start) {
                Some(value) => literal(&value).map_or(Role::Derived(value), Role::Parameter),
                None if mentioned.contains(name) => return refuse(&span, ForeignFault::NoValue(name.into())),
                None => continue,
            }
        } else if let Some(Solution { formula: mut rate, span: place }) = solved.remove(&rate_name) {
            span = place;
            if uses.get(&rate_name) > Some(&1) {
                draft.declare(&rate_name, &span, Role::Named(std::mem::replace(&mut rate, tree::name(&rate_name))));
            }
            Role::State { rate, start: starts.remove(name).or(start).unwrap_or_else(|| number(0.0)) }
        } else if let Some(Solution { formula, span: place }) = solved.remove(name) {
            span = place;
            // What nothing else uses is there to be looked at.
            if uses.get(name) == Some(&1) && draft.readouts.len() < MOST_READOUTS {
                let label = details.meaning.clone().unwrap_or_else(|| name.into());
                draft.readouts.push((label, span.clone(), tree::name(name)));
            }
            Role::Named(formula)
        } else if uses.contains_key(name) || uses.contains_key(&rate_name) {
            return refuse(&span, ForeignFault::DeclaredTwice(name.into()));
        } else {
            return refuse(&span, ForeignFault::NoEquation(name.into()));
        };
        draft.declarations.push(Declaration { name: name.into(), span, role, details });
    }
    FUNCTIONS.iter().for_each(|(name, formula)| draft.supply(name, formula));
    Ok(draft)
}

/// Students write a variable as on paper: `x(t)` in an equation, and `x(0)` in an initial one.
fn drop_time_arguments(equations: &mut [Equation], variables: &[Variable], is_time: impl Fn(&Expr) -> bool) {
    let names: HashSet<&str> = variables.iter().filter(|found| !found.is_parameter).map(|found| found.name).collect();
    let plain = |part: &Expr| match &part.kind {
        ExprKind::Apply(name, arguments)
            if names.contains(name.as_str()) && matches!(&arguments[..], [time] if is_time(time)) =>
        {
            Some(Expr::new(ExprKind::Name(name.clone()), part.span.clone()))
        }
        _ => None,
    };
    for equation in equations {
        equation.left = substituted(&equation.left, &plain);
        equation.right = substituted(&equation.right, &plain);
    }
}

fn mentioned_names<'a>(variables: &[Variable], equations: impl Iterator<Item = &'a Equation>) -> HashSet<String> {
    let values = variables.iter().flat_map(|variable| variable.binding.iter().chain(&variable.start));
    let in_values = values.flat_map(names_in).map(|(name, _)| name.to_owned());
    in_values.chain(equations.flat_map(Equation::names).map(|(name, _)| name.to_owned())).collect()
}

fn refuse_stray_derivatives<'a>(equations: impl Iterator<Item = &'a Equation>, known: &HashSet<String>) -> Read<()> {
    let mut names = equations.flat_map(Equation::names);
    let stray = names.find(|(name, _)| name.starts_with("der(") && !known.contains(*name));
    stray.map_or(Ok(()), |(name, part)| refuse(&part.span, ForeignFault::StrayDerivative(name.into())))
}
