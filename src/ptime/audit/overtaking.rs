//! Places in which parts overtook each other, and which exit took which token there.
//!
//! A place is first in, first out, unless the cases of a log show otherwise. Not every place holds
//! parts: one that returns a hoist or a rack is filled by one part and emptied by another. So cases
//! count only where most of those seen at both ends pass the producer first.

use std::collections::{BTreeMap, HashMap, VecDeque};

use crate::Rational;
use crate::ptime::{IntervalSystem, Log, Origin};

/// The exits of one place, as indices into the dates of its consumer.
pub(in crate::ptime) struct Matching {
    /// The exit of each logged entry, unless the part is still there.
    pub(super) exits: Vec<Option<usize>>,
    /// The exits of parts that were not seen to enter.
    pub(super) unmatched: Vec<usize>,
}

/// By place. Only places that take and give one token at a time are looked at.
pub(super) fn matchings(system: &IntervalSystem, log: &Log) -> BTreeMap<usize, Matching> {
    let mut ends = BTreeMap::new();
    for link in &system.links {
        if let Origin::Place(place) = link.origin {
            ends.insert(place, [link.other, link.variable].map(|end| system.round.owner(end)));
        }
    }
    let mut found = BTreeMap::new();
    for (place, ends) in ends {
        let info = &system.places[place];
        if (info.batch, info.supply) != (1, 1) {
            continue;
        }
        let Some(matching) = Matching::by_case(log, ends) else { continue };
        // Tokens that are there at first and that no part ever takes are no parts.
        let holds_parts = info.tokens == 0 || log.has_any_start || !matching.unmatched.is_empty();
        if holds_parts && matching.has_overtaking(ends.map(|end| &log.dates[end][..])) {
            found.insert(place, matching);
        }
    }
    found
}

impl Matching {
    /// An exit takes the oldest token of its case. `None` if parts do not flow that way.
    fn by_case(log: &Log, [producer, consumer]: [usize; 2]) -> Option<Self> {
        let (entries, exits) = (&log.dates[producer], &log.dates[consumer]);
        let entering = log.cases[producer].get(..entries.len())?;
        let leaving = log.cases[consumer].get(..exits.len())?;
        let mut inside: HashMap<usize, VecDeque<usize>> = HashMap::new();
        for (entry, &case) in entering.iter().enumerate() {
            inside.entry(case).or_default().push_back(entry);
        }
        let mut matching = Self { exits: vec![None; entries.len()], unmatched: Vec::new() };
        let (mut forwards, mut backwards) = (0_usize, 0);
        for (exit, case) in leaving.iter().enumerate() {
            let queue = inside.entry(*case).or_default();
            match queue.front() {
                Some(&entry) if entries[entry] <= exits[exit] => {
                    forwards += usize::from(entries[entry] < exits[exit]);
                    matching.exits[entry] = Some(exit);
                    queue.pop_front();
                }
                later => {
                    backwards += usize::from(later.is_some());
                    matching.unmatched.push(exit);
                }
            }
        }
        (forwards > backwards).then_some(matching)
    }

    /// Whether a part left strictly after one that came strictly later.
    fn has_overtaking(&self, [entries, exits]: [&[Rational]; 2]) -> bool {
        let never = Rational::INFINITY;
        let mut last_exit = self.unmatched.iter().map(|&exit| &exits[exit]).max();
        let mut of_earlier = last_exit;
        for (entry, exit) in self.exits.iter().enumerate() {
            if entry > 0 && entries[entry - 1] < entries[entry] {
                of_earlier = last_exit;
            }
            let date = Some(exit.map_or(&never, |exit| &exits[exit]));
            if date < of_earlier {
                return true;
            }
            last_exit = last_exit.max(date);
        }
        false
    }

    /// Each token with its exit, if the place held `initial` tokens at first. Tokens are numbered by
    /// their entries, from 1; the initial ones come before, and those that never came after. Of the
    /// initial tokens that never left, only the last `most_untaken` are given.
    pub(in crate::ptime) fn pairs(
        &self,
        initial: i64,
        most_untaken: usize,
    ) -> impl Iterator<Item = (i64, Option<usize>)> {
        let entered = self.exits.len() as i64;
        let unmatched = self.unmatched.iter().zip(1..).map(move |(&exit, rank)| {
            (
                if rank <= initial { rank - initial } else { entered + rank - initial.max(0) },
                Some(exit),
            )
        });
        let untaken = (self.unmatched.len() as i64 - initial).max(-(most_untaken as i64));
        let untaken = (untaken + 1..=0).map(|token| (token, None));
        unmatched.chain(untaken).chain((1..).zip(self.exits.iter().copied()))
    }
}
