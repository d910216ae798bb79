//! Decides by a sample whether the threshold product pays, and how many entries it keeps.
//!
//! The method is tried on the entries where a few rows and columns cross. They are drawn one by one, so
//! an input on which nothing settles is declined after the first two of each.

use fearless_simd::Level;

use super::Factors;
use super::sample::{Line, lines};
use super::sums::{self, MAX_WIDTH};
use crate::kernel::simd::isa::is_modern;
use crate::kernel::simd::lanes::{Lane, Single};
use crate::kernel::simd::rule::Rule;
use crate::kernel::target::may_change;

/// A list has at most one entry in so many. That keeps the scratch memory below one factor's size.
const ENTRIES_PER_KEPT: usize = 8;
/// About exp(−x) of the entries stay open when t² is x times the mean square of the lengths needed.
const EXPONENT: f64 = 8.0;
/// The greatest [cost](Plan::cost) that is worth the risk.
const MOST_COST: f64 = 0.7;
/// Times in updates of a vector by the plain kernel: for such an update in a half, to select from and
/// pack one entry of a factor, and to transpose and merge one of C.
const UPDATE_COST: f64 = 2.0;
const FACTOR_COST: f64 = 5.0;
const RESULT_COST: f64 = 5.0;
/// The length of a list, and the columns of C, from which tiers save more than their checks and cutting cost.
const TIERED: (usize, usize) = (104, 1024);
/// The vectors in a panel that stays in the L2 cache: 512 KB with AVX-512, and 256 KB with AVX2.
const PANEL_VECTORS: usize = 8192;

/// How a threshold product is to run.
#[derive(Clone, Copy, Debug)]
pub(super) struct Plan {
    /// The entries that are kept of each line: fewer than k.
    pub(super) kept: usize,
    /// Whether the lists of A are cut into [tiers](super::tiers).
    pub(super) has_tiers: bool,
    /// The numbers in a row of a panel.
    pub(super) width: usize,
    /// The expected time, as a share of the plain kernel's.
    pub(super) cost: f64,
}

impl Plan {
    /// `None` if the plain kernel is likely to be quicker.
    pub(super) fn of<T: Lane>(factors: Factors<T>, has_argmax: bool) -> Option<Self> {
        let (Factors { level, rule, a, b }, (m, k)) = (factors, factors.a.shape());
        let (n, most) = (b.shape().1, k / ENTRIES_PER_KEPT);
        if m.min(n).min(k) < 256
            || u32::try_from(k).is_err()
            || !rule.commutes()
            || !is_modern(level)
        {
            return None;
        }
        let (lanes, root) = (sums::lanes::<T>(level), (k as f64).sqrt());
        let cost = |kept: f64| {
            let (entries, lanes) = (m as f64 * n as f64, lanes as f64);
            let per_entry = 2.0 * kept * UPDATE_COST / lanes + RESULT_COST;
            (entries * per_entry + ((m + n) * k) as f64 * FACTOR_COST)
                / (entries * k as f64 / lanes)
        };
        if cost(2.0 * root) > MOST_COST {
            return None;
        }
        let (needs, overlap) = sample(factors, (most, cost(root / 2.0)), has_argmax)?;
        let mean_square = needs.iter().map(|need| need * need).sum::<f64>() / needs.len() as f64;
        // Where the need hardly varies, as in sparse factors, little more than the greatest will do.
        let greatest = needs.iter().copied().fold(0.0, f64::max);
        let exponent = if a.has_rows() { EXPONENT } else { EXPONENT + 2.0 };
        let kept =
            (exponent * mean_square).sqrt().min(1.5 * greatest).max(root / 2.0).min(most as f64);
        // The plain kernel skips the inner indices beyond either operand's span.
        let plan = Self {
            kept: kept as usize,
            has_tiers: kept as usize >= TIERED.0 && n >= TIERED.1,
            width: panel_width::<T>(level, k),
            cost: cost(kept) / overlap,
        };
        (plan.cost <= MOST_COST).then_some(plan)
    }
}

/// The length of the lists that each entry of the sample needs, and the mean share of the inner
/// indices at which the spans of its lines overlap. `None` as soon as several need more than `most`,
/// or that share is below `least_overlap`.
fn sample<T: Lane>(
    factors: Factors<T>,
    (most, least_overlap): (usize, f64),
    has_argmax: bool,
) -> Option<(Vec<f64>, f64)> {
    let (Factors { level, rule, a, b }, mut rows, mut columns) = (factors, Vec::new(), Vec::new());
    let (mut needs, mut unsettled, mut shared, mut all) = (Vec::new(), 0, 0, 0);
    for last in 0..lines(a.shape().0.min(b.shape().1)) {
        rows.push(Line::of(level, rule, a, 2 * last, most)?);
        columns.push(Line::of(level, rule, b.t(), 2 * last + 1, most)?);
        let crossings = (0..last).flat_map(|other| [(last, other), (other, last)]);
        for (row, column) in crossings.chain([(last, last)]).map(|(i, j)| (&rows[i], &columns[j])) {
            if !row.span.is_empty() && !column.span.is_empty() {
                shared += (row.span.start.max(column.span.start)
                    ..row.span.end.min(column.span.end))
                    .len();
                all += row.entries.len();
            }
            match need(rule, row, column, has_argmax) {
                Some(need) => needs.push(need as f64),
                None => unsettled += 1,
            }
        }
        if unsettled > 1 || (shared as f64) < least_overlap * all as f64 {
            return None;
        }
    }
    (all > 0).then(|| (needs, shared as f64 / all as f64))
}

/// The fewest best entries of both lines that settle their product.
fn need<T: Lane>(rule: Rule, row: &Line<T>, column: &Line<T>, has_argmax: bool) -> Option<usize> {
    let mut sum = Single(rule.neutral());
    row.order.iter().zip(&column.order).position(|(&p, &q)| {
        let bounds = (Single(row.entries[p]), Single(column.entries[q]));
        let is_settled = may_change((), rule, has_argmax, bounds, sum) == 0;
        for p in [p, q] {
            let term = rule.term((), Single(row.entries[p]), Single(column.entries[p]));
            sum = rule.join(rule.decode((), term), sum);
        }
        is_settled
    })
}

/// The numbers in a row of a panel that has `depth` rows.
pub(super) fn panel_width<T: Lane>(level: Level, depth: usize) -> usize {
    let lanes = sums::lanes::<T>(level);
    lanes * if 4 * lanes <= MAX_WIDTH && 4 * depth <= PANEL_VECTORS { 4 } else { 2 }
}
