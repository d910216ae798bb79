//! Selects the best entries of each line of a factor, in time linear in its length.
//!
//! The line is folded into the joins of about 2t groups. The (t + 1)-th best of those is a
//! threshold that only some 1.4t entries pass, and the t best are selected among these.

use std::cmp::Ordering;
use std::ops::Range;

use fearless_simd::{Level, Simd};

use crate::kernel::gemm::packing;
use crate::kernel::memory::grid::Grid;
use crate::kernel::memory::scratch::Scratch;
use crate::kernel::simd::isa::on_modern;
use crate::kernel::simd::lanes::{Lane, Pack, Wide};
use crate::kernel::simd::rule::Rule;
use crate::number::limits;
use crate::{Result, threads};

/// The entries that one mask covers. Lines are padded with ε to a multiple of it.
pub(super) const WORD: usize = 64;
/// The lines that are copied at a time.
const BATCH: usize = 32;

/// The best entries of some lines: equally many of each, encoded, in the order of their indices.
pub(super) struct Best<T> {
    pub(super) kept: usize,
    indices: Vec<u32>,
    values: Vec<T>,
    /// No entry of a line that is left out beats its bound.
    pub(super) bounds: Vec<T>,
}

/// Lists of `length` inner indices with their entries, end to end.
#[derive(Clone, Copy)]
pub(super) struct Lists<'a, T> {
    pub(super) length: usize,
    pub(super) indices: &'a [u32],
    pub(super) values: &'a [T],
}

impl<T: Lane> Best<T> {
    /// Of the rows of `lines`, which are longer than `kept`.
    pub(super) fn of(
        level: Level,
        rule: Rule,
        lines: Grid<T>,
        (kept, workers): (usize, usize),
    ) -> Result<Self> {
        let (count, k) = lines.shape();
        let (mut indices, mut values) = (vec![0; count * kept], vec![T::ZERO; count * kept]);
        let mut bounds = vec![T::ZERO; count];
        let lists = indices.chunks_mut(BATCH * kept).zip(values.chunks_mut(BATCH * kept));
        let batches = lists.zip(bounds.chunks_mut(BATCH)).enumerate();
        threads::share(workers, batches, |batches| {
            // An odd number of cache lines apart, so that the lines fall into different sets.
            let stride = k.next_multiple_of(2 * WORD) + 64 / size_of::<T>();
            let (mut scratch, mut selection) = (Scratch::take(), Selection::new(rule, kept, k));
            let copies = scratch.numbers::<T>(BATCH.min(count) * stride);
            for (batch, ((indices, values), bounds)) in batches {
                limits::check()?;
                let lines = lines.block(batch * BATCH..batch * BATCH + bounds.len(), 0..k);
                on_modern!(level, simd => {
                    if !lines.has_rows() {
                        packing::gather(simd, rule.encoder(), lines, stride, copies);
                    }
                    for (i, bound) in bounds.iter_mut().enumerate() {
                        let line = &mut copies[if lines.has_rows() { 0 } else { i * stride }..];
                        if lines.has_rows() {
                            packing::line(simd, rule, lines.row(i), line);
                            lines.block(i + 1..lines.shape().0.min(i + 2), 0..k).prefetch();
                        }
                        let list = (&mut indices[i * kept..][..kept], &mut values[i * kept..][..kept]);
                        *bound = selection.select(simd, line, list);
                    }
                }, else unreachable!());
            }
            Ok(())
        })?;
        Ok(Self { kept, indices, values, bounds })
    }

    pub(super) fn lists(&self, lines: Range<usize>) -> Lists<'_, T> {
        let entries = lines.start * self.kept..lines.end * self.kept;
        Lists {
            length: self.kept,
            indices: &self.indices[entries.clone()],
            values: &self.values[entries],
        }
    }
}

/// The buffers of the selection in one line.
struct Selection<T> {
    rule: Rule,
    kept: usize,
    length: usize,
    /// The joins of the groups, and then the values of the candidates; reordered to find a rank.
    ranked: Vec<T>,
    candidates: Vec<u32>,
}

impl<T: Lane> Selection<T> {
    fn new(rule: Rule, kept: usize, length: usize) -> Self {
        let room = length.next_multiple_of(WORD) + WORD;
        Self { rule, kept, length, ranked: vec![T::ZERO; room], candidates: vec![0; room] }
    }

    /// Fills the list from the start of `line`, and gives its bound. `line` has room for the padding.
    #[inline(always)]
    fn select<S: Simd>(
        &mut self,
        simd: S,
        line: &mut [T],
        (indices, values): (&mut [u32], &mut [T]),
    ) -> T {
        let (rule, line) = (self.rule, &mut line[..self.length.next_multiple_of(WORD)]);
        line[self.length..].fill(rule.encoded(rule.neutral()));
        let groups = self.join_groups(simd, line);
        let threshold = next_best(rule, &mut self.ranked[..groups], self.kept);
        let count = self.find_candidates(simd, line, threshold);
        let candidates = &self.candidates[..count];
        for (value, &p) in self.ranked.iter_mut().zip(candidates) {
            *value = line[p as usize];
        }
        let bound = next_best(rule, &mut self.ranked[..count], self.kept);

        // The first entries that tie with the bound fill the list up. The padding comes too late for that.
        let better = self.ranked[..count].iter().filter(|&&value| rule.beats(value, bound)).count();
        let (mut ties, mut listed) = (self.kept - better, 0);
        for at in 0..count {
            let p = self.candidates[at];
            let is_tie = (line[p as usize] == bound) & (ties > 0);
            self.candidates[listed] = p;
            ties -= usize::from(is_tie);
            listed += usize::from(is_tie | rule.beats(line[p as usize], bound));
        }
        indices.copy_from_slice(&self.candidates[..self.kept]);
        for (value, &p) in values.iter_mut().zip(&*indices) {
            *value = line[p as usize];
        }
        bound
    }

    /// Joins the entries whose indices agree modulo the number of groups, and gives that number.
    #[inline(always)]
    fn join_groups<S: Simd>(&mut self, simd: S, line: &[T]) -> usize {
        let lanes = Wide::<S, T>::LEN;
        let groups = (2 * self.kept).next_multiple_of(lanes).min(line.len());
        let joins = &mut self.ranked[..groups];
        joins.copy_from_slice(&line[..groups]);
        for stretch in line[groups..].chunks(groups) {
            for (kept, entries) in joins.chunks_exact_mut(lanes).zip(stretch.chunks_exact(lanes)) {
                let entries = Wide::<S, T>::load(simd, entries);
                self.rule.join(entries, Pack::load(simd, kept)).store(kept);
            }
        }
        groups
    }

    /// Notes all entries that beat the threshold and enough that equal it, and gives their number.
    #[inline(always)]
    fn find_candidates<S: Simd>(&mut self, simd: S, line: &[T], threshold: T) -> usize {
        let (lanes, threshold) = (Wide::<S, T>::LEN, Wide::<S, T>::splat(simd, threshold));
        let (mut count, mut ties) = (0, 0);
        for (word, entries) in line.chunks_exact(WORD).enumerate() {
            let (mut passed, mut equal) = (0, 0);
            for v in 0..WORD / lanes {
                let entries = Pack::load(simd, &entries[v * lanes..]);
                passed |= self.rule.beating_lanes(entries, threshold) << (v * lanes);
                equal |= entries.equal_lanes(threshold) << (v * lanes);
            }
            passed |= if ties <= self.kept { equal } else { 0 };
            ties += equal.count_ones() as usize;
            count += set_bits(passed, (word * WORD) as u32, &mut self.candidates[count..]);
        }
        count
    }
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

/// The value that follows the `kept` best.
#[inline(never)]
fn next_best<T: Lane>(rule: Rule, values: &mut [T], kept: usize) -> T {
    let rank = if rule.maximises { values.len() - 1 - kept } else { kept };
    let order = |a: &T, b: &T| match (a < b, a > b) {
        (true, _) => Ordering::Less,
        (_, true) => Ordering::Greater,
        _ => Ordering::Equal,
    };
    *values.select_nth_unstable_by(rank, order).1
}
