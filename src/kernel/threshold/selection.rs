//! Selects the t best entries of a row or column in linear time, by a filter and then quickselect.
//!
//! The line is folded into the joins of about 2t groups. The (t + 1)-th best of those is a
//! threshold that only some 1.4t entries pass, and the t best are selected among these.

use fearless_simd::Simd;

use crate::kernel::simd::lanes::{Lane, Pack, Wide};
use crate::kernel::simd::rule::Rule;

/// The entries that one mask covers. Lines are padded with ε to a multiple of it.
pub(super) const WORD: usize = 64;

/// The buffers for lines of one length.
pub(super) struct Selection<T> {
    rule: Rule,
    kept: usize,
    length: usize,
    /// The joins of the groups, and then the values of the candidates.
    values: Vec<T>,
    candidates: Vec<u32>,
    /// For each word of `values`, those that may yet have the rank sought, and how they compare with a pivot.
    masks: Vec<Masks>,
}

#[derive(Clone, Copy, Default)]
struct Masks {
    undecided: u64,
    better: u64,
    equal: u64,
}

impl<T: Lane> Selection<T> {
    pub(super) fn new(rule: Rule, kept: usize, length: usize) -> Self {
        let words = length.div_ceil(WORD) + 1;
        let (values, candidates) = (vec![T::ZERO; words * WORD], vec![0; words * WORD]);
        Self { rule, kept, length, values, candidates, masks: vec![Masks::default(); words] }
    }

    /// Fills the list from the start of `line`, and gives its bound. `line` has room for the padding.
    #[inline(always)]
    pub(super) fn select<S: Simd>(
        &mut self,
        simd: S,
        line: &mut [T],
        (indices, values): (&mut [u32], &mut [T]),
    ) -> T {
        let (rule, line) = (self.rule, &mut line[..self.length.next_multiple_of(WORD)]);
        line[self.length..].fill(rule.encoded(rule.neutral()));
        let groups = self.join_groups(simd, line);
        let threshold = self.next_best(simd, groups);
        let count = self.find_candidates(simd, line, threshold);
        for (value, &p) in self.values.iter_mut().zip(&self.candidates[..count]) {
            *value = line[p as usize];
        }
        let bound = self.mark_best(simd, count);
        self.write_candidates(count, true, (indices, values));
        bound
    }

    /// Moves the t best entries of a list to its front, and gives the bound of the others. Both parts keep their order.
    #[inline(always)]
    pub(super) fn partition<S: Simd>(
        &mut self,
        simd: S,
        (indices, values): (&mut [u32], &mut [T]),
    ) -> T {
        let (kept, count) = (self.kept, self.length);
        self.candidates[..count].copy_from_slice(indices);
        self.values[..count].copy_from_slice(values);
        let bound = self.mark_best(simd, count);
        self.write_candidates(count, true, (&mut indices[..kept], &mut values[..kept]));
        self.write_candidates(count, false, (&mut indices[kept..], &mut values[kept..]));
        bound
    }

    /// Leaves the t best of `count` candidates in the masks as `better`, and gives the next best.
    #[inline(always)]
    fn mark_best<S: Simd>(&mut self, simd: S, count: usize) -> T {
        let bound = self.next_best(simd, count);
        // The first entries that tie with the bound fill the list up. The padding comes too late for that.
        let masks = &mut self.masks[..count.div_ceil(WORD)];
        let mut ties =
            self.kept - masks.iter().map(|masks| masks.better.count_ones() as usize).sum::<usize>();
        for Masks { better, equal, .. } in masks {
            *better |= *equal;
            while ties > 0 && *equal != 0 {
                (ties, *equal) = (ties - 1, *equal & (*equal - 1));
            }
            *better &= !*equal;
        }
        bound
    }

    /// Fills a list with the candidates that are marked, or with the others.
    #[inline(always)]
    fn write_candidates(
        &self,
        count: usize,
        marked: bool,
        (indices, values): (&mut [u32], &mut [T]),
    ) {
        let mut list = indices.iter_mut().zip(values);
        for (word, masks) in self.masks[..count.div_ceil(WORD)].iter().enumerate() {
            let mut listed = if marked { masks.better } else { !masks.better };
            for (index, value) in list.by_ref().take(listed.count_ones() as usize) {
                let at = word * WORD + listed.trailing_zeros() as usize;
                (*index, *value) = (self.candidates[at], self.values[at]);
                listed &= listed - 1;
            }
        }
    }

    /// Joins the entries whose indices agree modulo the number of groups, and gives that number.
    #[inline(always)]
    fn join_groups<S: Simd>(&mut self, simd: S, line: &[T]) -> usize {
        let (rule, lanes) = (self.rule, Wide::<S, T>::LEN);
        let groups = (3 * self.kept / 2 + 1).next_multiple_of(WORD).min(line.len());
        for first in (0..groups).step_by(2 * lanes) {
            let mut joins = [Wide::<S, T>::splat(simd, rule.neutral()); 2];
            for start in (first..line.len()).step_by(groups) {
                let entries = &line[start..][..2 * lanes];
                joins[0] = rule.join(Pack::load(simd, entries), joins[0]);
                joins[1] = rule.join(Pack::load(simd, &entries[lanes..]), joins[1]);
            }
            joins[0].store(&mut self.values[first..]);
            joins[1].store(&mut self.values[first + lanes..]);
        }
        groups
    }

    /// The one of the first `count` values that follows the t best, with their masks beside it.
    ///
    /// This is Hoare's quickselect, on masks instead of moving the values.
    #[inline(always)]
    fn next_best<S: Simd>(&mut self, simd: S, count: usize) -> T {
        let (rule, masks) = (self.rule, &mut self.masks[..count.div_ceil(WORD)]);
        let values = &mut self.values[..masks.len() * WORD];
        // Equal to the worst at most, the padding takes no better rank, and is no pivot.
        values[count..].fill(rule.encoded(rule.neutral()));
        for (word, masks) in masks.iter_mut().enumerate() {
            masks.undecided = u64::MAX >> ((word + 1) * WORD).saturating_sub(count);
        }
        let (mut at, mut turn) = (0, 0);
        loop {
            let (pivot, mut better, mut equal) = (values[at], 0, 0);
            for (masks, values) in masks.iter_mut().zip(values.chunks_exact(WORD)) {
                (masks.better, masks.equal) = compare(simd, rule, values, pivot);
                (better, equal) =
                    (better + masks.better.count_ones(), equal + masks.equal.count_ones());
            }
            if self.kept.wrapping_sub(better as usize) < equal as usize {
                return pivot;
            }
            // Pivots from ever other places keep sorted values from taking quadratic time.
            turn = (turn + 39) % WORD as u32;
            let side = if better as usize > self.kept { 0 } else { u64::MAX };
            for (word, masks) in masks.iter_mut().enumerate() {
                masks.undecided &= (masks.better ^ side) & !masks.equal;
                let bit =
                    (masks.undecided.rotate_right(turn).trailing_zeros() + turn) as usize % WORD;
                at = std::hint::select_unpredictable(masks.undecided != 0, word * WORD + bit, at);
            }
        }
    }

    /// Notes all entries that beat the threshold and enough that equal it, and gives their number.
    #[inline(always)]
    fn find_candidates<S: Simd>(&mut self, simd: S, line: &[T], threshold: T) -> usize {
        let (mut count, mut ties) = (0, 0);
        for (word, entries) in line.chunks_exact(WORD).enumerate() {
            let (better, equal) = compare(simd, self.rule, entries, threshold);
            let passed = better | if ties <= self.kept { equal } else { 0 };
            ties += equal.count_ones() as usize;
            count += set_bits(passed, (word * WORD) as u32, &mut self.candidates[count..]);
        }
        count
    }
}

/// The masks of the entries in a word that beat `pivot`, and of those that equal it.
#[inline(always)]
fn compare<S: Simd, T: Lane>(simd: S, rule: Rule, word: &[T], pivot: T) -> (u64, u64) {
    let (lanes, pivot) = (Wide::<S, T>::LEN, Wide::<S, T>::splat(simd, pivot));
    let (mut above, mut below) = (0, 0);
    for v in 0..WORD / lanes {
        let entries = Pack::load(simd, &word[v * lanes..]);
        above |= pivot.less_lanes(entries) << (v * lanes);
        below |= entries.less_lanes(pivot) << (v * lanes);
    }
    (if rule.maximises { above } else { below }, !(above | below))
}

/// Writes the places of the bits, counted from `first`, and gives their number. They go eight at a
/// time, which spares most mispredicted branches, so `places` needs room for all of a word.
#[inline(always)]
fn set_bits(mut bits: u64, first: u32, places: &mut [u32]) -> usize {
    let count = bits.count_ones() as usize;
    for eight in places[..WORD].chunks_exact_mut(8) {
        for place in eight {
            *place = first + bits.trailing_zeros();
            bits &= bits.wrapping_sub(1);
        }
        if bits == 0 {
            break;
        }
    }
    count
}
