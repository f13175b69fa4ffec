//! What a table's columns may stand for in a model.

use crate::data::Named;
use crate::model::Model;

pub fn state_names(model: &Model) -> Vec<Named> {
    model.system.states.iter().map(|name| Named { name: name.clone(), aliases: model.aliases(name).to_vec() }).collect()
}
