//! A hash set of markings with linear probing, each packed into as few bits as its places have
//! needed so far.
//!
//! The hash is a weighted sum of the tokens. A firing therefore adds a constant to it, and it does
//! not depend on the packing, so a place can move to a wider field without any rehashing.

use super::game::{TokenGame, changed, split_mix};
use crate::Exhausted;

const FREE: u32 = u32::MAX;

/// Where a place's tokens lie in a record.
#[derive(Clone, Copy, Default)]
struct Field {
    word: usize,
    shift: u32,
    mask: u64,
}

impl Field {
    #[inline]
    fn get(self, record: &[u64]) -> u64 {
        record[self.word] >> self.shift & self.mask
    }

    #[inline]
    fn set(self, record: &mut [u64], tokens: u64) {
        record[self.word] = record[self.word] & !(self.mask << self.shift) | tokens << self.shift;
    }
}

/// An entry of the hash table: part of a hash, and a marking's number.
#[derive(Clone, Copy)]
struct Slot {
    tag: u32,
    marking: u32,
}

/// Markings are numbered as they are added, from the initial one.
pub(super) struct Store {
    fields: Vec<Field>,
    /// The words in a record, and the bits that are taken in its last one.
    stride: usize,
    taken: u32,
    records: Vec<u64>,
    hashes: Vec<u64>,
    /// What each transition adds to a hash.
    steps: Vec<u64>,
    slots: Vec<Slot>,
}

impl Store {
    pub(super) fn new(game: &TokenGame) -> Self {
        let step = |changes: &Vec<(usize, i128)>| {
            let terms =
                changes.iter().map(|&(place, by)| split_mix(place as u64).wrapping_mul(by as u64));
            terms.fold(0, u64::wrapping_add)
        };
        let mut store = Self {
            fields: Vec::new(),
            stride: 1,
            taken: 0,
            records: vec![0],
            hashes: vec![0],
            steps: game.changes.iter().map(step).collect(),
            slots: Vec::new(),
        };
        for &tokens in &game.initial {
            let field = store.add_field(tokens);
            field.set(&mut store.records, tokens);
            store.fields.push(field);
        }
        store.rebuild_table();
        store
    }

    pub(super) fn len(&self) -> usize {
        self.hashes.len()
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&*self.records) + size_of_val(&*self.hashes) + size_of_val(&*self.slots)
    }

    fn record(&self, marking: usize) -> &[u64] {
        &self.records[marking * self.stride..][..self.stride]
    }

    /// Replaces the content of `tokens`.
    pub(super) fn unpack(&self, marking: usize, tokens: &mut Vec<u64>) {
        let record = self.record(marking);
        tokens.clear();
        tokens.extend(self.fields.iter().map(|field| field.get(record)));
    }

    /// The number of the marking that a firing leads to from the marking `from`, whose `tokens` are
    /// given. It is the former [`len`](Self::len) if that marking is new.
    pub(super) fn after(
        &mut self,
        game: &TokenGame,
        (from, tokens): (usize, &[u64]),
        transition: usize,
    ) -> Result<usize, Exhausted> {
        let changes = &game.changes[transition];
        for &(place, by) in changes {
            let count = changed(tokens[place], by)?;
            if count > self.fields[place].mask {
                self.widen(place, count);
            }
        }
        let (new, end) = (self.len(), self.records.len());
        self.records.extend_from_within(from * self.stride..(from + 1) * self.stride);
        for &(place, by) in changes {
            self.fields[place].set(&mut self.records[end..], changed(tokens[place], by)?);
        }
        let hash = self.hashes[from].wrapping_add(self.steps[transition]);
        let (index, tag) = self.probe(hash, |known| self.record(known) == self.record(new));
        if self.slots[index].marking != FREE {
            self.records.truncate(end);
            return Ok(self.slots[index].marking as usize);
        }
        self.slots[index] = Slot { tag, marking: new as u32 };
        self.hashes.push(hash);
        if 2 * self.len() > self.slots.len() {
            self.rebuild_table();
        }
        Ok(new)
    }

    /// The slot of the marking that `is_sought`, or else a free one; and the tag for this hash.
    #[inline]
    fn probe(&self, hash: u64, is_sought: impl Fn(usize) -> bool) -> (usize, u32) {
        let (bits, mask) = (split_mix(hash), self.slots.len() - 1);
        let (mut index, tag) = (bits as usize & mask, (bits >> 32) as u32);
        loop {
            let slot = self.slots[index];
            if slot.marking == FREE || (slot.tag == tag && is_sought(slot.marking as usize)) {
                return (index, tag);
            }
            index = (index + 1) & mask;
        }
    }

    fn rebuild_table(&mut self) {
        self.slots = vec![Slot { tag: 0, marking: FREE }; (3 * self.len()).next_power_of_two()];
        for marking in 0..self.len() {
            let (index, tag) = self.probe(self.hashes[marking], |_| false);
            self.slots[index] = Slot { tag, marking: marking as u32 };
        }
    }

    /// Room for `tokens` at the end of every record. Widths are powers of two, so they rarely change.
    fn add_field(&mut self, tokens: u64) -> Field {
        let width = (u64::BITS - tokens.leading_zeros()).next_power_of_two();
        if self.taken + width > u64::BITS {
            let mut longer = Vec::with_capacity(self.len() * (self.stride + 1));
            for record in self.records.chunks_exact(self.stride) {
                longer.extend_from_slice(record);
                longer.push(0);
            }
            (self.records, self.stride, self.taken) = (longer, self.stride + 1, 0);
        }
        let field = Field {
            word: self.stride - 1,
            shift: self.taken,
            mask: u64::MAX >> (u64::BITS - width),
        };
        self.taken += width;
        field
    }

    fn widen(&mut self, place: usize, tokens: u64) {
        let (old, new) = (self.fields[place], self.add_field(tokens));
        for record in self.records.chunks_exact_mut(self.stride) {
            new.set(record, old.get(record));
            old.set(record, 0);
        }
        self.fields[place] = new;
    }
}
