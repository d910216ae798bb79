//! Decides by a sample whether the threshold product pays, and how many entries it keeps.
//!
//! The method is tried on the entries where a few rows and columns cross. Two of each come first, so
//! an input on which nothing settles is declined after a few microseconds.

use std::ops::Range;

use super::Factors;
use super::best::Best;
use super::merge::may_change;
use super::sums::{self, MAX_WIDTH};
use crate::kernel::memory::grid::{Grid, GridMut};
use crate::kernel::simd::isa::is_modern;
use crate::kernel::simd::lanes::{Lane, Single};

/// The rows and the columns in the sample.
const SAMPLE: usize = 8;
/// A list has at most one entry in so many. That keeps the scratch memory below one factor's size.
const ENTRIES_PER_KEPT: usize = 8;
/// About exp(−x) of the entries stay open when t² is x times the mean square of the lengths needed.
const EXPONENT: f64 = 7.5;
/// The greatest [cost](Plan::cost) that is worth the risk.
const MOST_COST: f64 = 0.75;
/// Times in updates of a vector by the plain kernel: for such an update in a half, to select from and
/// pack one entry of a factor, and to transpose and merge one of C.
const UPDATE_COST: f64 = 2.0;
const FACTOR_COST: f64 = 4.0;
const RESULT_COST: f64 = 1.0;
/// The vectors in a panel that stays in the L2 cache: 512 KB with AVX-512, and 256 KB with AVX2.
const PANEL_VECTORS: usize = 8192;

/// How a threshold product is to run.
#[derive(Clone, Copy, Debug)]
pub(in crate::kernel) struct Plan {
    /// The entries that are kept of each line: fewer than k.
    pub(super) kept: usize,
    /// The numbers in a row of a panel.
    pub(super) width: usize,
    /// The expected time, as a share of the plain kernel's.
    pub(super) cost: f64,
}

/// A row of A or a column of B, encoded.
struct Line<T> {
    entries: Vec<T>,
    /// The indices of the best entries, from the best down.
    order: Vec<usize>,
    /// Outside these indices all entries are ε.
    span: Range<usize>,
}

impl Plan {
    /// `None` if the plain kernel is likely to be quicker.
    pub(in crate::kernel) fn of<T: Lane>(factors: Factors<T>, has_argmax: bool) -> Option<Self> {
        let (Factors { level, rule, a, b }, (m, k)) = (factors, factors.a.shape());
        let (n, most) = (b.shape().1, k / ENTRIES_PER_KEPT);
        if m.min(n).min(k) < 256 || u32::try_from(k).is_err() || !rule.commutes() || !is_modern(level) {
            return None;
        }
        let (lanes, root) = (sums::lanes::<T>(level), (k as f64).sqrt());
        let cost = |kept: f64| {
            let (entries, lanes) = (m as f64 * n as f64, lanes as f64);
            let per_entry = 2.0 * kept * UPDATE_COST / lanes + RESULT_COST;
            (entries * per_entry + ((m + n) * k) as f64 * FACTOR_COST) / (entries * k as f64 / lanes)
        };
        if cost(root) > MOST_COST {
            return None;
        }
        let (needs, overlap) = sample(factors, most, has_argmax)?;
        let mean_square = needs.iter().map(|need| need * need).sum::<f64>() / needs.len() as f64;
        // Where the need hardly varies, as in sparse factors, little more than the greatest will do.
        let greatest = needs.iter().copied().fold(0.0, f64::max);
        let exponent = if a.has_rows() { EXPONENT } else { EXPONENT + 2.0 };
        let kept = (exponent * mean_square).sqrt().min(1.5 * greatest).max(root / 2.0).min(most as f64);
        let vectors = if 4 * lanes <= MAX_WIDTH && 4 * k <= PANEL_VECTORS { 4 } else { 2 };
        // The plain kernel skips the inner indices beyond either operand's span.
        let plan = Self { kept: kept as usize, width: vectors * lanes, cost: cost(kept) / overlap };
        (plan.cost <= MOST_COST).then_some(plan)
    }
}

/// The length of the lists that each entry of the sample needs, and the mean share of the inner
/// indices at which the spans of its lines overlap. `None` if several need more than `most`.
fn sample<T: Lane>(factors: Factors<T>, most: usize, has_argmax: bool) -> Option<(Vec<f64>, f64)> {
    let (mut rows, mut columns) = (Vec::new(), Vec::new());
    let (mut needs, mut overlap, mut unsettled) = (Vec::new(), 0, 0);
    for last in 0..SAMPLE {
        rows.push(Line::of(factors, factors.a, 2 * last, most)?);
        columns.push(Line::of(factors, factors.b.t(), 2 * last + 1, most)?);
        let crossings = (0..last).flat_map(|other| [(last, other), (other, last)]);
        for (i, j) in crossings.chain([(last, last)]) {
            let (row, column) = (&rows[i], &columns[j]);
            overlap += (row.span.start.max(column.span.start)..row.span.end.min(column.span.end)).len();
            match need(factors, row, column, has_argmax) {
                Some(need) => needs.push(need as f64),
                None => unsettled += 1,
            }
        }
        if unsettled > 1 {
            return None;
        }
    }
    Some((needs, overlap as f64 / (SAMPLE * SAMPLE * factors.a.shape().1) as f64))
}

/// The fewest best entries of both lines that settle their product.
fn need<T: Lane>(factors: Factors<T>, row: &Line<T>, column: &Line<T>, has_argmax: bool) -> Option<usize> {
    let (rule, mut sum) = (factors.rule, Single(factors.rule.neutral()));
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

impl<T: Lane> Line<T> {
    /// The `draw`-th of the sample. Steps of the golden ratio spread it evenly, and keep no period.
    fn of(factors: Factors<T>, lines: Grid<T>, draw: usize, most: usize) -> Option<Self> {
        let (Factors { level, rule, .. }, (count, k)) = (factors, lines.shape());
        let i = (((draw + 1) as f64 * 0.618_033_988_75).fract() * count as f64) as usize;
        let mut entries = Vec::from_iter((0..k).map(|p| rule.encoded(*lines.at(i, p))));
        let best = Best::of(level, rule, GridMut::from_rows(&mut entries, 1, k).read(), (most, 1)).ok()?;
        let mut order = Vec::from_iter(best.lists(0..1).indices.iter().map(|&p| p as usize));
        order.sort_by_key(|&p| entries[p].ordinal() ^ if rule.maximises { u64::MAX } else { 0 });
        let is_arc = |entry: &T| *entry != rule.encoded(rule.neutral());
        let first = entries.iter().position(is_arc).unwrap_or(0);
        let span = first..entries.iter().rposition(is_arc).map_or(0, |last| last + 1);
        Some(Self { entries, order, span })
    }
}
