//! The ways in which columns without known names can meet the states that are left.

use crate::fit::FitError;

const MOST_ASSIGNMENTS: usize = 120;

/// For each way, the observable of each quantity, given the `ties` that names tell. The columns' own order comes first.
pub fn assignments(ties: &[Option<usize>], states: usize) -> Result<Vec<Vec<usize>>, FitError> {
    let named: Vec<usize> = ties.iter().flatten().copied().collect();
    let mut ways = vec![Vec::new()];
    for tie in ties {
        let extend = |way: &Vec<usize>| {
            let choices = tie.map_or(0..states, |own| own..own + 1);
            let is_free = |choice: &usize| !way.contains(choice) && (tie.is_some() || !named.contains(choice));
            choices.filter(is_free).map(|choice| [way.as_slice(), &[choice]].concat()).collect::<Vec<_>>()
        };
        ways = ways.iter().flat_map(extend).collect();
        if ways.len() > MOST_ASSIGNMENTS {
            return Err(FitError::TooManyAssignments(MOST_ASSIGNMENTS));
        }
    }
    if ways.is_empty() { Err(FitError::ForeignData) } else { Ok(ways) }
}
