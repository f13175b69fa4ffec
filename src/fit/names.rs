//! What a table's columns may stand for in a model.

use crate::data::{ModelNames, Named};
use crate::model::language::syntax::ExprKind;
use crate::model::{Model, Observable};

pub fn state_names(model: &Model) -> ModelNames {
    let system = &model.system;
    let named = |name: &str| Named { name: name.into(), aliases: model.aliases(name).to_vec() };
    let varies = |name: &&str| Observable::named(system, name).is_some_and(|own| own.formula.varies());
    let expressions: Vec<&str> = system.expressions().into_iter().filter(varies).collect();
    ModelNames {
        states: system.states.iter().map(|name| named(name)).collect(),
        parameters: system.parameters.iter().map(|name| named(name)).collect(),
        measures: expressions.iter().filter(|name| is_measure(model, name)).map(|name| name.to_string()).collect(),
        expressions: expressions.into_iter().map(named).collect(),
    }
}

/// Whether no other statement uses the expression, so that it is there to be measured.
fn is_measure(model: &Model, name: &str) -> bool {
    let mut parts = model.system.statements.iter().flat_map(|statement| statement.formula.parts());
    !parts.any(|part| matches!(&part.kind, ExprKind::Name(used) | ExprKind::Past(used, _) | ExprKind::Apply(used, _) if used == name))
}
