//! What the user asked, with the model's names resolved, and how a column's name can be like one of those.

use crate::data::error::{Flag, Problem};
use crate::data::names::{self, Quantity};
use crate::data::options::{ModelNames, Named, Selection};
use crate::data::table::Table;
use crate::data::time::Spoken;
use crate::text::Choices;

/// A state or a named expression, by its place among both.
pub type Target = usize;

/// The ways a name can be a quantity's, the surest first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Likeness {
    Exact,
    /// Apart from case, accents and spaces.
    Loose,
    /// And apart from a unit.
    Stem,
    Alias,
    AliasStem,
}

impl Likeness {
    pub const ALL: [Self; 5] = [Self::Exact, Self::Loose, Self::Stem, Self::Alias, Self::AliasStem];

    pub fn holds(self, name: &str, known: &Named) -> bool {
        let is_alias = |key: String| known.aliases.iter().any(|alias| names::key(alias) == key);
        match self {
            Self::Exact => name == known.name,
            Self::Loose => names::key(name) == names::key(&known.name),
            Self::Stem => names::stem(name) == names::key(&known.name),
            Self::Alias => !known.aliases.is_empty() && is_alias(names::key(name)),
            Self::AliasStem => !known.aliases.is_empty() && is_alias(names::stem(name)),
        }
    }
}

impl Named {
    pub(in crate::data) fn all(&self) -> impl Iterator<Item = &str> {
        [&self.name].into_iter().chain(&self.aliases).map(String::as_str)
    }

    pub(in crate::data) fn is_called(&self, name: &str) -> bool {
        Likeness::ALL.iter().any(|likeness| likeness.holds(name, self))
    }

    /// Whether its name is a word of this one, as in `hare pelts` or `P. caudatum`.
    pub(in crate::data) fn is_mentioned_in(&self, name: &str) -> bool {
        let words = names::words(name);
        let is_among_words = |known: String| {
            // Russian changes a word's ending: `зайцы`, `число зайцев`.
            let root = known.strip_suffix(['ы', 'и', 'ь']);
            words.iter().any(|word| *word == known || root.is_some_and(|root| word.starts_with(root)))
        };
        self.all().filter(|known| known.chars().count() > 2).map(names::key).any(is_among_words)
    }

    pub(in crate::data) fn is_of(&self, quantity: Quantity) -> bool {
        self.all().any(|name| names::quantity(name) == Some(quantity))
    }

    /// For a parameter, where case tells `K` from `k` and `R` from `r`.
    pub(in crate::data) fn is_parameter_called(&self, name: &str) -> bool {
        let bare = names::without_unit(name);
        self.all().any(|known| known == bare || known.chars().count() > 2 && names::key(known) == names::key(bare))
    }
}

pub struct Request<'a> {
    pub names: &'a ModelNames,
    pub selection: &'a Selection,
    pub targets: Vec<&'a Named>,
    pub map: Vec<(Target, &'a str)>,
    /// Each a parameter's index and its column.
    pub inputs: Vec<(usize, &'a str)>,
}

impl<'a> Request<'a> {
    pub fn new(names: &'a ModelNames, selection: &'a Selection) -> Result<Self, Problem> {
        let targets: Vec<&Named> = names.states.iter().chain(&names.expressions).collect();
        let parameters: Vec<&Named> = names.parameters.iter().collect();
        let resolve_all = |flag, pairs: &'a [(String, String)], known: &[&Named]| -> Result<Vec<_>, Problem> {
            pairs.iter().map(|(name, column)| Ok((resolve(flag, name, known)?, column.as_str()))).collect()
        };
        let map = resolve_all(Flag::Map, &selection.map, &targets)?;
        let inputs = resolve_all(Flag::Input, &selection.inputs, &parameters)?;
        Ok(Self { names, selection, targets, map, inputs })
    }

    pub fn state_count(&self) -> usize {
        self.names.states.len()
    }

    pub fn names_a_target(&self, name: &str) -> bool {
        self.targets.iter().any(|target| target.is_called(name))
    }

    /// Whether each column of values is to be an experiment. A column called `columns` goes first.
    pub fn is_by_columns(&self, table: &Table) -> bool {
        self.selection
            .by
            .as_deref()
            .is_some_and(|by| by.eq_ignore_ascii_case(Selection::COLUMNS) && table.find(by).is_none())
    }

    /// The columns that are not free to be the time.
    pub fn spoken_for(&self, table: &Table) -> Spoken {
        let selection = self.selection;
        let pairs = selection.map.iter().chain(&selection.sd).map(|(_, column)| column);
        let asked = pairs.chain(&selection.ignore).chain(&selection.by).filter_map(|column| table.find(column));
        let with_name = |is_it: &dyn Fn(&str) -> bool| {
            (0..table.columns.len()).filter(|&column| is_it(table.columns[column].name())).collect::<Vec<_>>()
        };
        let mut as_inputs = with_name(&|name| self.names.parameters.iter().any(|parameter| parameter.name == name));
        as_inputs.extend(self.inputs.iter().filter_map(|(_, column)| table.find(column)));
        // A mapped time must be refused as such, and not be passed over for a worse one.
        let times = with_name(&names::is_time);
        let asked = asked.filter(|&column| times != [column]).collect();
        Spoken {
            asked,
            firmly: with_name(&|name| self.targets.iter().any(|target| target.name == name)),
            loosely: with_name(&|name| self.names_a_target(name)),
            as_inputs,
        }
    }
}

/// The one of `known` that the user means by `name`.
pub fn resolve(flag: Flag, name: &str, known: &[&Named]) -> Result<usize, Problem> {
    let own_names: Vec<&str> = known.iter().map(|known| known.name.as_str()).collect();
    let mut called = (0..known.len()).filter(|&index| known[index].is_called(name));
    let found = names::find(name, &own_names).or_else(|| called.next().filter(|_| called.next().is_none()));
    found.ok_or_else(|| Problem::UnknownName { flag, name: name.into(), choices: Choices::new(name, own_names) })
}
