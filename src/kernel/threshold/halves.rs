//! The two halves of the threshold product, panel by panel, and the way back to the plain kernel.
//!
//! A ⊗ (best of B) runs as its transpose, so that both halves are sparse rows times a packed panel.
//! (best of A) ⊗ B comes second, and finishes each entry. A panel with too much open is given up,
//! and so are all that remain once the method has cost more than it saved. A join may be repeated,
//! so the plain kernel can take over at any point.

use std::ops::Range;
use std::sync::Mutex;
use std::sync::atomic::{AtomicIsize, Ordering::Relaxed};

use super::Factors;
use super::best::{Best, Lists};
use super::open::{Finisher, OpenRow};
use super::plan::Plan;
use super::sample::{SAMPLE, drawn, stays_open};
use super::sums::{Panel, Sums};
use super::tiers::Tiers;
use crate::kernel::gemm::packing;
use crate::kernel::memory::grid::Grid;
use crate::kernel::memory::scratch::Scratch;
use crate::kernel::simd::isa::on_modern;
use crate::kernel::simd::lanes::Lane;
use crate::kernel::simd::rule::Encoder;
use crate::kernel::target::Target;
use crate::number::limits;
use crate::{Result, threads};

/// The lists that the micro-kernel takes at a time: a multiple of every vector's length.
const BATCH: usize = 32;
/// The lists between two prefetches.
const STEP: usize = 4;
/// The plain kernel's time for one row of a panel, in the unit of the [`Finisher`]'s costs.
const PLAIN_COST: usize = 8;
/// The loss from which the remaining panels are given up, as a share of the plain product's time.
const BEARABLE_LOSS: f64 = 0.02;
/// Up to this [cost](Plan::cost), so little is at stake that the product runs in one stage.
const SMALL_STAKE: f64 = 0.2;

/// Joins A ⊗ B into `target`, and gives the columns that the plain kernel must still compute.
/// An error of the call's limits is [deferred](limits::deferred).
pub(super) fn product<T: Lane>(
    factors: Factors<T>,
    plan: Plan,
    workers: usize,
    mut target: Target<T>,
) -> Vec<Range<usize>> {
    let (m, n) = target.c.shape();
    let Factors { level, rule, a, .. } = factors;
    let rows =
        Best::of(level, rule, a, (plan.kept, workers)).and_then(|best| match plan.has_tiers {
            true => Tiers::of(level, rule, best, workers),
            false => Ok(Tiers::whole(best)),
        });
    let Ok(rows) = rows else { return Vec::new() };
    let bearable = (BEARABLE_LOSS * (PLAIN_COST * m * n.div_ceil(plan.width)) as f64) as isize;
    let run =
        Run { factors, plan, workers, rows, credit: bearable.into(), given_up: Mutex::default() };
    // A first stage finds out at a quarter of the price that the sample was misleading.
    let quarter = (n / 4).next_multiple_of(plan.width * workers).min(n);
    let middle = if plan.cost > SMALL_STAKE { quarter } else { 0 };
    for columns in [0..middle, middle..n] {
        if run.stage(columns.clone(), target.block(0..m, columns)).is_err() {
            return Vec::new();
        }
    }
    coalesced(run.given_up.into_inner().expect("no worker has panicked"))
}

fn coalesced(mut ranges: Vec<Range<usize>>) -> Vec<Range<usize>> {
    ranges.sort_by_key(|range| range.start);
    ranges.dedup_by(|next, range| {
        let touches = range.end == next.start;
        range.end = if touches { next.end } else { range.end };
        touches
    });
    ranges
}

struct Run<'a, T> {
    factors: Factors<'a, T>,
    plan: Plan,
    workers: usize,
    rows: Tiers<T>,
    /// The bearable loss, plus the time that the panels so far have saved.
    credit: AtomicIsize,
    given_up: Mutex<Vec<Range<usize>>>,
}

/// One thread's panel, and its sums for a batch of lists, as they come and transposed.
struct Buffers<'a, T> {
    panel: &'a mut [T],
    sums: Sums<'a, T>,
    transposed: Sums<'a, T>,
}

impl<T: Lane> Run<'_, T> {
    /// Both halves, for these columns of C.
    fn stage(&self, columns: Range<usize>, mut target: Target<T>) -> Result<()> {
        if columns.is_empty() || self.credit.load(Relaxed) < 0 {
            self.give_up(columns);
            return Ok(());
        }
        let (Factors { level, rule, a, b }, width) = (self.factors, self.plan.width);
        let ((m, k), has_argmax) = (a.shape(), target.at.is_some());
        let b = b.block(0..k, columns.clone());
        let best = Best::of(level, rule, b.t(), (self.plan.kept, self.workers))?;
        if columns.start > 0 && self.is_mostly_open(b, &best, has_argmax) {
            self.give_up(columns);
            return Ok(());
        }

        threads::share(
            self.workers,
            target.block(0..m, 0..columns.len()).strips(width),
            |strips| {
                let mut scratch = Scratch::take();
                let mut buffers = self.buffers(&mut scratch, has_argmax);
                for (top, strip) in strips {
                    limits::check()?;
                    self.pack(a.block(top..m.min(top + width), 0..k).t(), buffers.panel);
                    self.first_half(&best, &mut buffers, strip);
                }
                Ok(())
            },
        )?;
        threads::share(self.workers, target.t().strips(width), |strips| {
            let (mut scratch, mut finisher) = (Scratch::take(), Finisher::new(self.factors));
            let mut buffers = self.buffers(&mut scratch, has_argmax);
            for (left, strip) in strips {
                limits::check()?;
                let own = left..columns.len().min(left + width);
                let is_done = self.credit.load(Relaxed) >= 0 && {
                    self.pack(b.block(0..k, own.clone()), buffers.panel);
                    self.second_half(
                        &best.bounds[own.clone()],
                        &mut buffers,
                        &mut finisher,
                        strip.t(),
                    )
                };
                if !is_done {
                    self.give_up(columns.start + own.start..columns.start + own.end);
                }
            }
            Ok(())
        })
    }

    /// Tries a row of each panel of `b`, since the first stage says nothing of those columns.
    fn is_mostly_open(&self, b: Grid<T>, columns: &Best<T>, has_argmax: bool) -> bool {
        let (m, n, width) = (self.rows.best.bounds.len(), b.shape().1, self.plan.width);
        let stays_open = |(draw, left): (usize, usize)| {
            let piece = (drawn(4 * SAMPLE + draw, m), left..n.min(left + width));
            stays_open(Factors { b, ..self.factors }, [&self.rows.best, columns], piece, has_argmax)
        };
        let open = (0..n).step_by(width).enumerate().filter(|&piece| stays_open(piece)).count();
        open > (n.div_ceil(width) / 3).max(2)
    }

    fn give_up(&self, columns: Range<usize>) {
        if !columns.is_empty() {
            self.given_up.lock().expect("no worker has panicked").push(columns);
        }
    }

    fn buffers<'s>(&self, scratch: &'s mut Scratch, has_argmax: bool) -> Buffers<'s, T> {
        let (batch, k) = (BATCH * self.plan.width, self.factors.a.shape().1);
        let (sums, panel) =
            scratch.numbers(4 * batch + k * self.plan.width).split_at_mut(4 * batch);
        let (sums, transposed) = sums.split_at_mut(2 * batch);
        let [sums, transposed] = [sums, transposed].map(|both| {
            let (values, indices) = both.split_at_mut(batch);
            Sums { values, indices: &mut indices[..if has_argmax { batch } else { 0 }] }
        });
        Buffers { panel, sums, transposed }
    }

    fn pack(&self, source: Grid<T>, panel: &mut [T]) {
        let Factors { level, rule, .. } = self.factors;
        on_modern!(level, simd => packing::panels(simd, rule, source, self.plan.width, panel), else unreachable!());
    }

    /// A batch of lists times the panel. Meanwhile the `block` that the sums are for is fetched, a few
    /// rows at a time, since the processor drops prefetches that come all at once.
    fn multiply(&self, lists: Lists<T>, panel: Panel<T>, sums: &mut Sums<T>, block: &Target<T>) {
        let (Factors { level, rule, .. }, (m, n)) = (self.factors, block.c.shape());
        let count = lists.indices.len() / lists.length;
        for first in (0..count).step_by(STEP) {
            let end = count.min(first + STEP);
            block.prefetch(m * first / count..m * end / count, 0..n);
            sums.from(first * panel.width).compute(level, rule, lists.some(first..end), panel);
        }
    }

    /// The rows of A in the panel, times the best entries of the columns of B.
    fn first_half(&self, columns: &Best<T>, buffers: &mut Buffers<T>, mut target: Target<T>) {
        let (Factors { level, rule, .. }, width) = (self.factors, self.plan.width);
        let (Buffers { panel, sums, transposed }, (height, n)) = (buffers, target.c.shape());
        for left in (0..n).step_by(BATCH) {
            let batch = left..n.min(left + BATCH);
            let mut target = target.block(0..height, batch.clone());
            self.multiply(columns.lists(batch), Panel { width, entries: panel }, sums, &target);
            on_modern!(level, simd => {
                let planes = [(&*sums.values, &mut *transposed.values), (sums.indices, transposed.indices)];
                for (source, copy) in planes.into_iter().filter(|(source, _)| !source.is_empty()) {
                    let source = Grid::from_rows(source, BATCH, width);
                    packing::gather(simd, Encoder::NONE, source.t(), BATCH, copy);
                }
                for i in 0..height {
                    let (values, indices) = transposed.row(i * BATCH);
                    target.start(simd, rule, i, values, indices);
                }
            }, else unreachable!());
        }
    }

    /// The best entries of the rows of A times the panel of B, and then the open entries. False if
    /// those take too long.
    fn second_half(
        &self,
        betas: &[T],
        buffers: &mut Buffers<T>,
        finisher: &mut Finisher<T>,
        mut target: Target<T>,
    ) -> bool {
        let (width, m) = (self.plan.width, target.c.shape().0);
        let panel = Panel { width, entries: buffers.panel };
        let (plain, mut spent) = (PLAIN_COST * m, 0);
        let settle = |cost: usize| {
            let saved = (1.0 - self.plan.cost) * plain as f64 - cost as f64;
            self.credit.fetch_add(saved as isize, Relaxed);
        };
        for top in (0..m).step_by(BATCH) {
            let batch = top..m.min(top + BATCH);
            let block = target.block(batch.clone(), 0..betas.len());
            let open = self.join_tiers(top, (panel, betas), &mut buffers.sums, block);
            for (i, entries) in batch.zip(open).filter(|&(_, entries)| entries != 0) {
                let row = OpenRow { i, entries, alpha: self.rows.best.bounds[i], betas };
                spent += finisher.finish(row, panel, &mut target);
                // At this pace the other rows would take longer than the plain kernel takes for all.
                if spent > plain / 8 && spent * (m - i) > plain * i {
                    settle(spent + plain);
                    return false;
                }
            }
        }
        settle(spent);
        true
    }

    /// Joins into each row of a `block` as many tiers as it needs, and gives the entries that stay open after all.
    fn join_tiers(
        &self,
        top: usize,
        (panel, betas): (Panel<T>, &[T]),
        sums: &mut Sums<T>,
        mut block: Target<T>,
    ) -> [u64; BATCH] {
        let (Factors { level, rule, .. }, height) = (self.factors, block.c.shape().0);
        let (mut open, mut waiting, mut count) =
            ([0; BATCH], std::array::from_fn::<_, BATCH, _>(|i| i), height);
        for tier in 0..self.rows.count() {
            let lists = self.rows.lists(tier, top..top + height);
            if tier == 0 {
                self.multiply(lists, panel, sums, &block);
            } else {
                for &i in &waiting[..count] {
                    sums.from(i * panel.width).compute(level, rule, lists.some(i..i + 1), panel);
                }
            }
            on_modern!(level, simd => for turn in 0..std::mem::take(&mut count) {
                let i = waiting[turn];
                let (values, indices) = sums.row(i * panel.width);
                block.merge(simd, rule, i, values, indices);
                open[i] = block.open_entries(simd, rule, i, self.rows.bound(tier, top + i), betas);
                // No branch, since it could not be predicted.
                waiting[count] = i;
                count += usize::from(open[i] != 0);
            }, else unreachable!());
        }
        open
    }
}
