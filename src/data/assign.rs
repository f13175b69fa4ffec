//! Which series is which state: by `--map`, by name, by alias, or left open for the fit to try.

use super::error::Problem;
use super::names;
use super::observations::{Remarks, argument, listed, quoted};
use super::options::StateNames;
use crate::text::suggest;

/// A series that the table offers.
#[derive(Debug, Clone)]
pub struct Candidate {
    pub name: String,
    /// What else the table calls it: a second header row, or the label that all its rows share.
    pub other_names: Vec<String>,
    /// The column of its values.
    pub column: usize,
    /// In a long table, the column of labels and the key of its own.
    pub label: Option<(usize, String)>,
    /// It is used only if it is named: it is empty, or only numbers the rows, or does not read as numbers.
    pub reserve: bool,
}

/// The ways a name can be a state's, the surest first.
const LIKENESSES: [fn(&str, &StateNames) -> bool; 5] = [
    |name, state| name == state.name,
    |name, state| names::key(name) == names::key(&state.name),
    |name, state| names::stem(name) == names::key(&state.name),
    |name, state| state.aliases.iter().any(|alias| names::key(alias) == names::key(name)),
    |name, state| state.aliases.iter().any(|alias| names::key(alias) == names::stem(name)),
];

pub fn names_a_state(name: &str, states: &[StateNames]) -> bool {
    states.iter().any(|state| is_named(name, state))
}

pub fn is_named(name: &str, state: &StateNames) -> bool {
    LIKENESSES.iter().any(|is_like| is_like(name, state))
}

/// Whether the state's name is a word of this one, as in `hare pelts` or `P. caudatum`.
pub fn is_mentioned(name: &str, state: &StateNames) -> bool {
    let words = names::words(name);
    let is_among_words = |known: String| {
        // Russian changes a word's ending: `зайцы`, `число зайцев`.
        let root = known.strip_suffix(['ы', 'и', 'ь']);
        words.iter().any(|word| *word == known || root.is_some_and(|root| word.starts_with(root)))
    };
    state
        .aliases
        .iter()
        .chain([&state.name])
        .filter(|known| known.chars().count() > 2)
        .map(|known| names::key(known))
        .any(is_among_words)
}

/// The index of each state that `--map` names, with what it is mapped to.
pub fn resolve_states<'a>(
    map: &'a [(String, String)],
    states: &[StateNames],
) -> Result<Vec<(usize, &'a str)>, Problem> {
    let known: Vec<&str> = states.iter().map(|state| state.name.as_str()).collect();
    let resolve = |name: &str| {
        names::find(name, &known)
            .or_else(|| states.iter().position(|state| is_named(name, state)))
            .ok_or_else(|| Problem::UnknownState { name: quoted(name), choices: suggest(name, known.iter().copied()) })
    };
    map.iter().map(|(state, column)| Ok((resolve(state)?, column.as_str()))).collect()
}

/// The candidates to use, each with its state if that is known.
pub fn assign(
    candidates: Vec<Candidate>,
    states: &[StateNames],
    map: &[(usize, &str)],
    remarks: &mut Remarks,
) -> Result<Vec<(Candidate, Option<usize>)>, Problem> {
    let mut matching = Matching { taken: vec![None; candidates.len()], candidates: &candidates, states };
    matching.by_map(map)?;
    for is_like in LIKENESSES {
        matching.by_likeness(|candidate, state| is_like(&candidate.name, state))?;
    }
    if map.is_empty() {
        matching.doubt_statistics();
    }
    let is_called =
        |candidate: &Candidate, state: &StateNames| candidate.other_names.iter().any(|name| is_named(name, state));
    matching.by_likeness(is_called)?;
    let has_spares = matching.open_candidates().len() > matching.open_states().len();
    if !has_spares || candidates.iter().any(|candidate| candidate.label.is_some()) {
        matching.by_mention();
    }
    let (open, open_states) = (matching.open_candidates(), matching.open_states());
    let open_names: Vec<&str> = open.iter().map(|&index| candidates[index].name.as_str()).collect();
    let has_spares = open.len() > open_states.len();
    if has_spares && !open_states.is_empty() && map.is_empty() {
        return Err(matching.unassigned(&open, &open_states));
    }
    if has_spares {
        remarks.note(format!("Passed over {}.", listed(&open_names, 6)));
    } else if !open.is_empty() && open_states.len() < states.len() {
        let names = listed(&open_names, 6);
        remarks.warn(format!("No state is named like {names}, which the remaining states get; --map sets this."));
    }
    if has_spares {
        matching.warn_of_stray_labels(&open, remarks);
    }
    let is_used = |index: usize| matching.taken[index].is_some() || !has_spares && open.contains(&index);
    let used = (0..candidates.len()).filter(|&index| is_used(index));
    let mut used: Vec<_> = used.map(|index| (candidates[index].clone(), matching.taken[index])).collect();
    used.sort_by_key(|(_, state)| state.unwrap_or(usize::MAX));
    Ok(used)
}

struct Matching<'a> {
    candidates: &'a [Candidate],
    states: &'a [StateNames],
    /// Each candidate's state.
    taken: Vec<Option<usize>>,
}

impl Matching<'_> {
    fn open_states(&self) -> Vec<usize> {
        (0..self.states.len()).filter(|&state| !self.taken.contains(&Some(state))).collect()
    }

    fn open_candidates(&self) -> Vec<usize> {
        (0..self.taken.len()).filter(|&index| self.taken[index].is_none() && !self.candidates[index].reserve).collect()
    }

    fn by_map(&mut self, map: &[(usize, &str)]) -> Result<(), Problem> {
        let known: Vec<&str> = self.candidates.iter().map(|candidate| candidate.name.as_str()).collect();
        for &(state, wanted) in map {
            let is_called = |candidate: &Candidate| names::find(wanted, &candidate.other_names).is_some();
            let mut called = (0..known.len()).filter(|&index| is_called(&self.candidates[index]));
            let index = names::find(wanted, &known).or_else(|| called.next().filter(|_| called.next().is_none()));
            let index = index.ok_or_else(|| names::unknown_column("--map", wanted, &known))?;
            match self.taken[index] {
                Some(other) if other == state => {}
                Some(_) => return Err(Problem::MappedTwice(quoted(wanted))),
                None if self.taken.contains(&Some(state)) => {
                    return Err(Problem::MappedTwice(quoted(&self.states[state].name)));
                }
                None => self.taken[index] = Some(state),
            }
        }
        Ok(())
    }

    fn by_likeness(&mut self, is_like: impl Fn(&Candidate, &StateNames) -> bool) -> Result<(), Problem> {
        for state in self.open_states() {
            let is_it =
                |&index: &usize| self.taken[index].is_none() && is_like(&self.candidates[index], &self.states[state]);
            let mut found: Vec<usize> = (0..self.taken.len()).filter(is_it).collect();
            if found.iter().any(|&index| !self.candidates[index].reserve) {
                found.retain(|&index| !self.candidates[index].reserve);
            }
            match found[..] {
                [] => {}
                [index] => self.taken[index] = Some(state),
                _ => return Err(self.unassigned(&found, &[state])),
            }
        }
        Ok(())
    }

    /// Beside spare columns, a lone `n` or `p` is as likely a sample size or a p-value as the state `N` or `P`.
    fn doubt_statistics(&mut self) {
        let taken: Vec<(usize, usize)> =
            self.taken.iter().enumerate().filter_map(|(index, state)| Some((index, (*state)?))).collect();
        if let [(index, state)] = taken[..] {
            let (name, state) = (&self.candidates[index].name, &self.states[state]);
            let is_exact = *name == state.name || state.aliases.contains(name);
            if ["n", "p"].contains(&name.as_str())
                && !is_exact
                && self.open_candidates().len() > self.open_states().len()
            {
                self.taken[index] = None;
            }
        }
    }

    /// A mention is weak evidence, so it counts only where it is the sole one both ways.
    fn by_mention(&mut self) {
        let mentions = |index: usize, state: usize| {
            let candidate = &self.candidates[index];
            candidate.other_names.iter().chain([&candidate.name]).any(|name| is_mentioned(name, &self.states[state]))
        };
        for state in self.open_states() {
            let found: Vec<usize> =
                self.open_candidates().into_iter().filter(|&index| mentions(index, state)).collect();
            if let [index] = found[..]
                && (0..self.states.len()).all(|other| other == state || !mentions(index, other))
            {
                self.taken[index] = Some(state);
            }
        }
    }

    /// A mistyped label would quietly take its row out of a series.
    fn warn_of_stray_labels(&self, spare: &[usize], remarks: &mut Remarks) {
        let used =
            self.candidates.iter().zip(&self.taken).filter(|(used, state)| used.label.is_some() && state.is_some());
        for (used, _) in used {
            let key = names::key(&used.name);
            let is_alike = |name: &&str| {
                let other = names::key(name);
                key.chars().count() > 2 && (other.contains(&key) || strsim::osa_distance(&other, &key) <= 1)
            };
            let alike: Vec<&str> =
                spare.iter().map(|&index| self.candidates[index].name.as_str()).filter(is_alike).collect();
            if !alike.is_empty() {
                remarks.warn(format!("Rows labelled {} are not counted as {}.", listed(&alike, 4), quoted(&used.name)));
            }
        }
    }

    fn unassigned(&self, candidates: &[usize], states: &[usize]) -> Problem {
        let columns: Vec<&str> = candidates.iter().map(|&index| self.candidates[index].name.as_str()).collect();
        let states: Vec<&str> = states.iter().map(|&state| self.states[state].name.as_str()).collect();
        let example = argument(states[0], columns[0]);
        Problem::Unassigned { columns: listed(&columns, 40), states: listed(&states, 10), example }
    }
}
