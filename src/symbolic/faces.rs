//! The states at rest, face by face. A face is a choice of the states that are positive; the others are 0.
//!
//! On each, [`super::elimination`] solves the rates, and every solution is put back into them exactly.

use super::algebra::{Algebra, Exhausted, Fraction, Limited, Polynomial, Values};
use super::elimination::{Elimination, Outcome, Root};
use super::logic::{Logic, Proposition};

/// For solving one face. It bounds the time that a face without a closed form can take.
const FACE_ALLOWANCE: usize = 150_000;
/// More would be a listing that nobody reads.
const MOST_SOLUTIONS: usize = 64;
/// With more states, only faces of one state at most are tried.
const MOST_STATES_FOR_ALL_FACES: usize = 12;

/// A point at rest or a family of them, in exact form.
#[derive(Clone)]
pub struct RestState {
    /// A free state stands for itself.
    pub state: Vec<Fraction>,
    /// Each coordinate in terms of others, as it was found.
    pub steps: Vec<Fraction>,
    /// The values of the states, and of those functions of them that were solved for.
    pub values: Values,
    pub free: Vec<usize>,
    pub domain: Vec<Fraction>,
    /// That it is real and has no negative coordinate.
    pub exists: Proposition,
}

impl RestState {
    pub fn present(&self) -> Vec<usize> {
        (0..self.state.len()).filter(|state| !self.state[*state].is_zero()).collect()
    }

    pub fn zeros(&self) -> Values {
        zeros(self.state.len(), &self.present())
    }
}

pub enum Obstacle {
    /// With the equation that was left, if it is in one state.
    NoClosedForm(Option<Polynomial>),
    Budget,
}

#[derive(Default)]
pub struct Faces {
    pub found: Vec<RestState>,
    /// The present states of each face that may hold more.
    pub unsolved: Vec<(Vec<usize>, Obstacle)>,
    /// The least sets of states at whose zeros a rate has no value.
    pub undefined: Vec<Vec<usize>>,
    /// Some faces were not tried.
    pub is_cut_short: bool,
}

pub fn zeros(states: usize, present: &[usize]) -> Values {
    (0..states).filter(|state| !present.contains(state)).map(|state| (state, Fraction::whole(0))).collect()
}

impl Faces {
    /// Where all `equations` in the first `states` variables are zero. Those with fewer present states come first.
    pub fn solve(logic: &Logic, states: usize, equations: &[Fraction]) -> Self {
        let budget = &logic.algebra.budget;
        let mut faces = Self { is_cut_short: states > MOST_STATES_FOR_ALL_FACES, ..Self::default() };
        let mut choices: Vec<Vec<usize>> = if faces.is_cut_short {
            (0..states).map(|state| vec![state]).chain([Vec::new()]).collect()
        } else {
            (0..1_usize << states).map(|set| (0..states).filter(|state| set >> state & 1 == 1).collect()).collect()
        };
        choices.sort_by(|first, second| (first.len(), first).cmp(&(second.len(), second)));
        for present in choices {
            if faces.found.len() + faces.unsolved.len() >= MOST_SOLUTIONS || !budget.has(FACE_ALLOWANCE) {
                faces.is_cut_short = true;
                break;
            }
            if budget.within(FACE_ALLOWANCE, || faces.solve_face(logic, states, &present, equations)).is_err() {
                faces.give_up(&present, Obstacle::Budget);
            }
        }
        faces.drop_edges_of_families(logic);
        faces
    }

    fn give_up(&mut self, present: &[usize], obstacle: Obstacle) {
        match self.unsolved.last_mut().filter(|(face, _)| face == present) {
            // One equation no longer describes all that is missing.
            Some((_, first)) => {
                *first = if let Obstacle::Budget = obstacle { obstacle } else { Obstacle::NoClosedForm(None) }
            }
            None => self.unsolved.push((present.to_vec(), obstacle)),
        }
    }

    fn solve_face(&mut self, logic: &Logic, states: usize, present: &[usize], equations: &[Fraction]) -> Limited<()> {
        let algebra = logic.algebra;
        let zeros = zeros(states, present);
        let Some(on_face) = all_substituted(algebra, equations, &zeros)? else {
            self.undefined.retain(|larger| !zeros.keys().all(|state| larger.contains(state)));
            self.undefined.push(zeros.into_keys().collect());
            return Ok(());
        };
        let mut elimination = Elimination::new(algebra);
        let ended = elimination.solve(on_face.clone());
        for outcome in elimination.outcomes {
            match outcome {
                Outcome::Stuck(equation) => self.give_up(present, Obstacle::NoClosedForm(equation)),
                Outcome::Solved(root) => match all_substituted(algebra, &on_face, &root.values)? {
                    Some(rates) if rates.iter().all(Fraction::is_zero) => self.admit(logic, states, root, &zeros)?,
                    Some(_) => self.give_up(present, Obstacle::NoClosedForm(None)),
                    None => {}
                },
            }
        }
        ended
    }

    fn admit(&mut self, logic: &Logic, states: usize, mut root: Root, zeros: &Values) -> Limited<()> {
        // A zero here is a solution of a smaller face, which has been found there.
        if (0..states).any(|state| root.values.get(&state).is_some_and(Fraction::is_zero)) {
            return Ok(());
        }
        root.values.extend(zeros.clone());
        root.steps.extend(zeros.clone());
        let listed = |values: &Values| -> Vec<Fraction> {
            (0..states).map(|state| values.get(&state).cloned().unwrap_or_else(|| Fraction::variable(state))).collect()
        };
        let state = listed(&root.values);
        let positives: Vec<Fraction> =
            root.domain.iter().chain(state.iter().filter(|value| !value.is_zero())).cloned().collect();
        let exists = logic.all_positive(&positives)?;
        if !logic.is_impossible(&exists) && !self.found.iter().any(|known| known.state == state) {
            let free = (0..states).filter(|state| !root.values.contains_key(state)).collect();
            self.found.push(RestState {
                state,
                steps: listed(&root.steps),
                values: root.values,
                free,
                domain: root.domain,
                exists,
            });
        }
        Ok(())
    }

    /// The origin is no equilibrium of its own beside the line `(S, 0)`.
    fn drop_edges_of_families(&mut self, logic: &Logic) {
        let families: Vec<RestState> = self.found.iter().filter(|rest| !rest.free.is_empty()).cloned().collect();
        let lies_in = |rest: &RestState, family: &RestState| {
            let values = family.free.iter().map(|state| (*state, rest.state[*state].clone())).collect();
            family.free.len() > rest.free.len()
                && all_substituted(logic.algebra, &family.state, &values)
                    .is_ok_and(|state| state.as_ref() == Some(&rest.state))
        };
        self.found.retain(|rest| !families.iter().any(|family| lies_in(rest, family)));
    }
}

/// None if any is not defined there.
pub fn all_substituted(algebra: &Algebra, formulas: &[Fraction], values: &Values) -> Limited<Option<Vec<Fraction>>> {
    formulas.iter().map(|formula| algebra.substituted(formula, values)).collect::<Result<_, Exhausted>>()
}
