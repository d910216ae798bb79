//! C with its argmax: joins sums into them, and finds the entries that a further term could change.

use std::ops::Range;

use fearless_simd::Simd;

use crate::kernel::memory::grid::GridMut;
use crate::kernel::memory::slices::write_some;
use crate::kernel::simd::lanes::{Lane, Pack, Single, Wide};
use crate::kernel::simd::rule::Rule;

/// A block of C, and of its argmax if that is wanted. Rows are slices.
pub(super) struct Target<'a, T> {
    pub(super) c: GridMut<'a, T>,
    pub(super) at: Option<GridMut<'a, Option<u32>>>,
}

impl<'a, T: Lane> Target<'a, T> {
    pub(super) fn block(&mut self, rows: Range<usize>, columns: Range<usize>) -> Target<'_, T> {
        let at = self.at.as_mut().map(|at| at.block(rows.clone(), columns.clone()));
        Target { c: self.c.block(rows, columns), at }
    }

    pub(super) fn t(self) -> Self {
        Self { c: self.c.t(), at: self.at.map(GridMut::t) }
    }

    /// Strips of so many rows, each with the number of its first.
    pub(super) fn strips(self, height: usize) -> impl Iterator<Item = (usize, Self)> + Send {
        let (m, mut rest) = (self.c.shape().0, Some(self));
        (0..m).step_by(height).map_while(move |top| {
            let (Self { c, at }, rows) = (rest.take()?, height.min(m - top));
            let ((c, below), (at, at_below)) =
                (c.split_rows(rows), at.map(|at| at.split_rows(rows)).unzip());
            rest = Some(Self { c: below, at: at_below });
            Some((top, Self { c, at }))
        })
    }

    #[inline(always)]
    pub(super) fn prefetch(&self, rows: Range<usize>, columns: Range<usize>) {
        self.c.read().block(rows.clone(), columns.clone()).prefetch();
        if let Some(at) = &self.at {
            at.read().block(rows, columns).prefetch();
        }
    }

    /// Takes in the first sums of row `i`. With an argmax, what the row held is overwritten.
    #[inline(always)]
    pub(super) fn start<S: Simd>(
        &mut self,
        simd: S,
        rule: Rule,
        i: usize,
        sums: &[T],
        indices: &[T],
    ) {
        if self.at.is_none() {
            return self.merge(simd, rule, i, sums, indices);
        }
        let (n, lanes) = (self.c.shape().1, Wide::<S, T>::LEN);
        let whole = n - n % lanes;
        for j in (0..whole).step_by(lanes) {
            let found = (Wide::<S, T>::load(simd, &sums[j..]), Pack::load(simd, &indices[j..]));
            self.overwrite(simd, rule, (i, j), found);
        }
        for j in whole..n {
            self.overwrite((), rule, (i, j), (Single(sums[j]), Single(indices[j])));
        }
    }

    /// Writes encoded sums and the [bits](Lane::from_index) of their indices from entry (i, j) on. An ε gets no index.
    #[inline(always)]
    pub(super) fn overwrite<P: Pack<Lane = T>>(
        &mut self,
        token: P::Token,
        rule: Rule,
        (i, j): (usize, usize),
        (sums, indices): (P, P),
    ) {
        let entries = rule.decode(token, sums);
        entries.store(&mut self.c.row(i)[j..]);
        let at = &mut self.at.as_mut().expect("an argmax is wanted").row(i)[j..][..P::LEN];
        let mut bits = [T::ZERO; 32];
        indices.store(&mut bits);
        for (at, index) in at.iter_mut().zip(bits) {
            write_some(at, index.to_index());
        }
        let mut epsilons = entries.equal_lanes(P::splat(token, rule.neutral()));
        while epsilons != 0 {
            at[epsilons.trailing_zeros() as usize] = None;
            epsilons &= epsilons - 1;
        }
    }

    /// Joins further sums into row `i`. In a tie the lesser index wins.
    #[inline(always)]
    pub(super) fn merge<S: Simd>(
        &mut self,
        simd: S,
        rule: Rule,
        i: usize,
        sums: &[T],
        indices: &[T],
    ) {
        let (row, lanes) = (self.c.row(i), Wide::<S, T>::LEN);
        if let Some(at) = &mut self.at {
            let targets = row.iter().zip(at.row(i));
            for ((&entry, at), (&sum, &index)) in targets.zip(sums.iter().zip(indices)) {
                *at = better_index(
                    rule,
                    (rule.decode((), Single(sum)).0, index.to_index()),
                    (entry, *at),
                );
            }
        }
        let whole = row.len() - row.len() % lanes;
        for j in (0..whole).step_by(lanes) {
            rule.merge(simd, Wide::<S, T>::load(simd, &sums[j..]), &mut row[j..]);
        }
        for j in whole..row.len() {
            rule.merge((), Single(sums[j]), &mut row[j..]);
        }
    }

    /// Joins one encoded term into an entry.
    pub(super) fn merge_term(&mut self, rule: Rule, (i, j): (usize, usize), term: T, p: u32) {
        let (entry, term) = (self.c.at(i, j), rule.decode((), Single(term)).0);
        if let Some(at) = self.at.as_mut().map(|at| at.at(i, j)) {
            *at = better_index(rule, (term, p), (*entry, *at));
        }
        *entry = rule.join(Single(term), Single(*entry)).0;
    }

    /// A bit for each entry of row `i` that a term up to `alpha` ⊗ its beta could change.
    #[inline(always)]
    pub(super) fn open_entries<S: Simd>(
        &self,
        simd: S,
        rule: Rule,
        i: usize,
        alpha: T,
        betas: &[T],
    ) -> u64 {
        let (row, lanes, has_argmax) = (self.c.read().row(i), Wide::<S, T>::LEN, self.at.is_some());
        let (whole, mut open) = (row.len() - row.len() % lanes, 0);
        for j in (0..whole).step_by(lanes) {
            let factors = (Wide::<S, T>::splat(simd, alpha), Pack::load(simd, &betas[j..]));
            open |= may_change(simd, rule, has_argmax, factors, Pack::load(simd, &row[j..])) << j;
        }
        for j in whole..row.len() {
            open |=
                may_change((), rule, has_argmax, (Single(alpha), Single(betas[j])), Single(row[j]))
                    << j;
        }
        open
    }
}

#[inline(always)]
fn better_index<T: Lane>(
    rule: Rule,
    (sum, p): (T, u32),
    (entry, at): (T, Option<u32>),
) -> Option<u32> {
    // An entry without an index is ε, and no index is below 0.
    let wins = rule.beats(sum, entry) | ((sum == entry) & (p < at.unwrap_or(0)));
    std::hint::select_unpredictable(wins, Some(p), at)
}

/// The lanes in which the term of these encoded factors would change an entry, or could its argmax.
#[inline(always)]
pub(super) fn may_change<P: Pack>(
    token: P::Token,
    rule: Rule,
    has_argmax: bool,
    (a, b): (P, P),
    entries: P,
) -> u64 {
    let term = rule.decode(token, rule.term(token, a, b));
    let ties = if has_argmax {
        term.equal_lanes(entries) & !entries.equal_lanes(P::splat(token, rule.neutral()))
    } else {
        0
    };
    rule.beating_lanes(term, entries) | ties
}
