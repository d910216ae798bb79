//! Finishes the entries of C = A ⊗ B that the threshold product leaves *open*: those that a term
//! outside the best entries of A and B may still beat. It takes one row of one panel at a time.
//!
//! The terms that are missing have bₚⱼ ≤ βⱼ, the bound of column j, so only those p matter at which
//! aᵢₚ ⊗ βⱼ beats cᵢⱼ. An entry that has just missed its bound has few of them, and a scan of the row of
//! A finds those. Where there are many, the whole row is multiplied by the panel.

use fearless_simd::Simd;

use super::Factors;
use super::best::Lists;
use super::selection::WORD;
use super::sums::{MAX_WIDTH, Panel, Sums, lanes};
use crate::kernel::gemm::packing;
use crate::kernel::simd::isa::on_modern;
use crate::kernel::simd::lanes::{Lane, Pack, Single, Wide};
use crate::kernel::target::{Target, may_change};

/// The open entries of a row up to which each has a scan of its own.
const MOST_SCANS: u32 = 4;
/// A scan gives up when one term in so many matters.
const TERMS_PER_CANDIDATE: usize = 16;
/// Times in eighths of the plain kernel's for a row of a panel of four vectors: to fetch a row of A, and to scan it.
/// Integers take longer, since they are encoded and decoded.
const FLOAT_COSTS: (usize, usize) = (3, 3);
const INTEGER_COSTS: (usize, usize) = (4, 5);
/// The time for all terms of a row, in eighths of the plain kernel's at any width.
const ROW_COST: usize = 20;

/// One thread's buffers.
pub(super) struct Finisher<'a, T> {
    factors: Factors<'a, T>,
    /// A row of A, encoded and padded with ε.
    line: Vec<T>,
    /// 0, 1, …, k − 1.
    all_indices: Vec<u32>,
}

/// The open entries of a row, as bits, and the bounds of that row and of the panel's columns.
pub(super) struct OpenRow<'a, T> {
    pub(super) i: usize,
    pub(super) entries: u64,
    pub(super) alpha: T,
    pub(super) betas: &'a [T],
}

impl<'a, T: Lane> Finisher<'a, T> {
    pub(super) fn new(factors: Factors<'a, T>) -> Self {
        let (k, rule) = (factors.a.shape().1, factors.rule);
        let line = vec![rule.encoded(rule.neutral()); k.next_multiple_of(WORD)];
        Self { factors, line, all_indices: (0..k as u32).collect() }
    }

    /// `target` has the columns of the panel. Gives the cost.
    #[inline(never)]
    pub(super) fn finish(
        &mut self,
        row: OpenRow<T>,
        panel: Panel<T>,
        target: &mut Target<T>,
    ) -> usize {
        let (Factors { level, rule, a, .. }, k) = (self.factors, self.all_indices.len());
        on_modern!(level, simd => {
            let (fetch, scan) = if T::SENTINELS.is_none() { FLOAT_COSTS } else { INTEGER_COSTS };
            let narrowness = 4 * lanes::<T>(level) / panel.width;
            let (mut cost, mut open) = (narrowness * fetch, row.entries);
            if a.has_rows() {
                packing::line(simd, rule, a.row(row.i), &mut self.line);
            } else {
                (0..k).for_each(|p| self.line[p] = rule.encoded(*a.at(row.i, p)));
                cost += ROW_COST;
            }
            while (1..=MOST_SCANS).contains(&open.count_ones()) {
                cost += narrowness * scan;
                if !self.scan(simd, &row, open.trailing_zeros() as usize, panel, target) {
                    break;
                }
                open &= open - 1;
            }
            if open != 0 {
                let [mut values, mut indices] = [[T::ZERO; MAX_WIDTH]; 2];
                let wanted = if target.at.is_some() { MAX_WIDTH } else { 0 };
                let whole =
                    Lists { length: k, part: (0, k), indices: &self.all_indices, values: &self.line[..k] };
                Sums { values: &mut values, indices: &mut indices[..wanted] }.compute(level, rule, whole, panel);
                target.merge(simd, rule, row.i, &values, &indices);
                cost += ROW_COST;
            }
            cost
        }, else unreachable!())
    }

    /// Joins the terms that matter into the entry in column `j`. False if it gave up.
    #[inline(always)]
    fn scan<S: Simd>(
        &self,
        simd: S,
        row: &OpenRow<T>,
        j: usize,
        panel: Panel<T>,
        target: &mut Target<T>,
    ) -> bool {
        let (rule, lanes, has_argmax) = (self.factors.rule, Wide::<S, T>::LEN, target.at.is_some());
        let [alpha, beta, entry] = [row.alpha, row.betas[j], *target.c.at(row.i, j)];
        let (alpha, beta, entry) =
            (Wide::<S, T>::splat(simd, alpha), Pack::splat(simd, beta), Pack::splat(simd, entry));
        let mut allowed = self.line.len() / TERMS_PER_CANDIDATE;
        for (word, factors) in self.line.chunks_exact(WORD).enumerate() {
            let mut candidates = 0;
            for v in 0..WORD / lanes {
                let a = Pack::load(simd, &factors[v * lanes..]);
                let listed = rule.beating_lanes(a, alpha);
                candidates |=
                    (may_change(simd, rule, has_argmax, (a, beta), entry) & !listed) << (v * lanes);
            }
            let Some(rest) = allowed.checked_sub(candidates.count_ones() as usize) else {
                return false;
            };
            allowed = rest;
            // The padding is ε, and so never a candidate.
            while candidates != 0 {
                let p = word * WORD + candidates.trailing_zeros() as usize;
                let term =
                    rule.term((), Single(self.line[p]), Single(panel.entries[p * panel.width + j]));
                target.merge_term(rule, (row.i, j), term.0, p as u32);
                candidates &= candidates - 1;
            }
        }
        true
    }
}
