//! Replicates that stand side by side, joined as one offer: `rep1` and `rep2`, `hare A` and `hare B`, one name twice.

use indexmap::IndexMap;

use super::offer::{self, Offer};
use super::request::Request;
use crate::data::block::Source;
use crate::data::cell::number;
use crate::data::names::{self, SerialWord};
use crate::data::parts::Reason;
use crate::data::table::{Column, Table};

/// More columns than this that are only numbered are wells.
const MOST_NUMBERED: usize = 6;

/// What the members of a family share, and the word that numbers them.
#[derive(PartialEq, Eq, Hash)]
struct Kin {
    base: String,
    word: Option<SerialWord>,
    /// They have one name, or one name stands over them all.
    is_one_name: bool,
}

/// `offers` with each family in the place of its first member. One that the user or the model names stays by itself.
pub fn join(table: &Table, offers: Vec<Offer>, request: &Request) -> Vec<Offer> {
    let mapped: Vec<usize> = request.map.iter().filter_map(|(_, wanted)| offer::find(wanted, &offers)).collect();
    let mut families: IndexMap<Kin, Vec<usize>> = IndexMap::new();
    for (index, offer) in offers.iter().enumerate().filter(|(_, offer)| offer.is_open()) {
        let is_named = |kin: &Kin| {
            !kin.is_one_name && request.targets.iter().any(|target| target.all().any(|name| name == offer.name))
        };
        if let Some(kin) = kin(table, offer).filter(|kin| !is_named(kin)) {
            families.entry(kin).or_default().push(index);
        }
    }
    let has_spares = offers.iter().filter(|offer| offer.is_open()).count() > request.state_count();
    let mut joined: Vec<Option<Offer>> = offers.into_iter().map(Some).collect();
    let mut has_family = false;
    for (kin, members) in families.iter().filter(|(_, members)| members.len() > 1) {
        let is_wanted =
            request.map.iter().any(|(_, wanted)| !kin.base.is_empty() && names::key(wanted) == names::key(&kin.base));
        let is_sure = is_wanted || kin.word == Some(SerialWord::Replicate);
        let is_likely = match kin.base.as_str() {
            _ if kin.word.is_some() || kin.is_one_name => true,
            "" => members.len() <= MOST_NUMBERED && request.state_count() == 1,
            base => {
                request.names_a_target(base)
                    || names::is_amount(base)
                    || request.targets.iter().any(|target| target.is_mentioned_in(base))
            }
        };
        // `N` beside `N1` and `N2` is a series in its own right.
        let is_taken = joined.iter().enumerate().any(|(index, offer)| {
            !members.contains(&index) && offer.as_ref().is_some_and(|offer| offer.name == kin.base)
        });
        if is_taken
            || !is_wanted && members.iter().any(|member| mapped.contains(member))
            || !(is_sure || is_likely && has_spares)
        {
            continue;
        }
        let parts: Vec<Offer> = members.iter().filter_map(|&member| joined[member].take()).collect();
        let name = if kin.base.is_empty() {
            format!("{}…{}", parts[0].name, parts[parts.len() - 1].name)
        } else {
            kin.base.clone()
        };
        let members_of = parts.into_iter().flat_map(|part| part.members).collect();
        joined[members[0]] =
            Some(Offer { name, other_names: Vec::new(), members: members_of, aside: None, is_guessed: !is_sure });
        has_family = true;
    }
    let mut offers: Vec<Offer> = joined.into_iter().flatten().collect();
    for offer in offers
        .iter_mut()
        .filter(|offer| has_family && offer.is_open() && offer.members.len() == 1 && names::is_summary(&offer.name))
    {
        offer.aside = Some(Reason::Summary);
    }
    offers
}

/// The column itself or, if it has no name, the one whose name is merged over it: close before it, and about as full.
fn head_of(table: &Table, column: usize) -> Option<&Column> {
    let named = table.columns[..=column].iter().rposition(|column| !column.heading.written.is_empty())?;
    let run = &table.columns[named..=column];
    let are_close = run.windows(2).all(|pair| matches!((pair[0].source, pair[1].source), (Source::Column(one), Source::Column(next)) if next == one + 1));
    (are_close && run.iter().all(|column| 3 * column.counts.numbers >= 2 * run[0].counts.numbers)).then_some(&run[0])
}

fn kin(table: &Table, offer: &Offer) -> Option<Kin> {
    let serial = |name: &str| {
        names::serial(name).map(|serial| Kin { base: serial.base.into(), word: serial.word, is_one_name: false })
    };
    if offer.members[0].label.is_some() {
        return serial(&offer.name);
    }
    let heading = &head_of(table, offer.column())?.heading;
    // A data frame numbers a name that it meets again, and some labs number replicates the Roman way.
    let repeated = heading.written.rsplit_once('.').filter(|(base, count)| {
        count.len() == 1 && number::are_digits(count) && table.columns.iter().any(|other| other.name() == *base)
    });
    if let Some((base, _)) = repeated {
        return Some(Kin { base: base.into(), word: None, is_one_name: true });
    }
    if ["I", "II", "III", "IV", "V", "VI"].contains(&heading.written.as_str()) {
        return Some(Kin {
            base: heading.group.clone().unwrap_or_default(),
            word: None,
            is_one_name: heading.group.is_some(),
        });
    }
    let one_name = |base: &str, word| Some(Kin { base: base.into(), word, is_one_name: true });
    match (serial(&heading.written), heading.group.as_deref()) {
        _ if names::is_time(&heading.written) => None,
        (Some(own), Some(group)) if own.base.is_empty() => one_name(group, own.word),
        (Some(own), _) if heading.name == heading.written && heading.name == offer.name => Some(own),
        // One name under two titles is two treatments, unless the titles number replicates.
        (_, Some(group)) if heading.name == format!("{group} ({})", heading.written) => {
            one_name(&heading.written, Some(serial(group)?.word?))
        }
        (_, Some(group)) if heading.name != heading.written && heading.name.starts_with(group) => {
            one_name(&format!("{group} ({})", heading.written), None)
        }
        _ => one_name(&heading.written, None),
    }
}
