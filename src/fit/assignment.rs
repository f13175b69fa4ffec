//! The ways in which columns without known names can meet the states that are left.

use super::FitError;
use crate::data::Observations;

const MOST_ASSIGNMENTS: usize = 120;

/// For each way, the state of each series. The columns' own order comes first.
pub fn assignments(observations: &Observations, states: usize) -> Result<Vec<Vec<usize>>, FitError> {
    let named: Vec<usize> = observations.series.iter().filter_map(|series| series.state).collect();
    let is_sound = |(index, state): (usize, &usize)| *state < states && !named[..index].contains(state);
    if observations.series.len() > states || !named.iter().enumerate().all(is_sound) {
        return Err(FitError::ForeignData);
    }
    let mut ways = vec![Vec::new()];
    for series in &observations.series {
        let extend = |way: &Vec<usize>| {
            let fits = |state: &usize| {
                series.state.map_or(!named.contains(state) && !way.contains(state), |own| own == *state)
            };
            (0..states).filter(fits).map(|state| [way.as_slice(), &[state]].concat()).collect::<Vec<_>>()
        };
        ways = ways.iter().flat_map(extend).collect();
        if ways.len() > MOST_ASSIGNMENTS {
            return Err(FitError::TooManyAssignments(MOST_ASSIGNMENTS));
        }
    }
    Ok(ways)
}
