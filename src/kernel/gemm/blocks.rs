//! The outer loops of the cache-blocked product, and their schedule on threads.
//!
//! C is cut into blocks of columns, and each block into strips of rows. A *pass* over a block covers
//! `DEPTH` inner indices. Each thread starts on a block of its own, so that B is not packed twice,
//! and then steals strips from the other blocks. So a thread that starts late, or shares its core
//! with another program, delays the others by at most one strip.

use std::sync::Mutex;

use fearless_simd::Level;

use super::packed::{BLOCK_BYTES, Pass};
use super::tile::DEPTH;
use crate::kernel::memory::grid::{Grid, GridMut};
use crate::kernel::memory::scratch::Scratch;
use crate::kernel::simd::isa::on_any;
use crate::kernel::simd::lanes::Lane;
use crate::kernel::simd::rule::Rule;
use crate::number::limits;
use crate::threads;

/// Whole tiles fill these, on every instruction set.
pub(in crate::kernel) const TILE_ROWS: usize = 20;
pub(in crate::kernel) const TILE_BYTES: usize = 256;

/// The most rows in a strip that threads share.
const STRIP: usize = 4 * TILE_ROWS;

/// Some rows of a block of C, and how many passes they have had. Passes run in order on any thread.
struct Strip<'a, T> {
    c: GridMut<'a, T>,
    top: usize,
    passes: usize,
}

struct Product<'a, T> {
    level: Level,
    rule: Rule,
    a: Grid<'a, T>,
    b: Grid<'a, T>,
    /// The columns of a block.
    width: usize,
    strips_per_block: usize,
    strips: Vec<Mutex<Strip<'a, T>>>,
}

/// `c ← join(c, a × b)`, on so many threads. The rows of `c` are slices, and no side is 0.
/// If the call's limits stop it, that error is [deferred](limits::deferred).
pub(in crate::kernel) fn product<'a, T: Lane>(
    level: Level,
    rule: Rule,
    workers: usize,
    (a, b): (Grid<'a, T>, Grid<'a, T>),
    c: GridMut<'a, T>,
) {
    let (m, n) = c.shape();
    let share = if n > 2 * m { n.div_ceil(workers) } else { n };
    let width =
        share.next_multiple_of(TILE_BYTES / size_of::<T>()).min(BLOCK_BYTES / size_of::<T>());
    let blocks = n.div_ceil(width);
    let height = match workers {
        1 => m,
        _ => (m * blocks / (2 * workers)).next_multiple_of(TILE_ROWS).clamp(TILE_ROWS, STRIP),
    };
    let (mut strips, mut columns) = (Vec::new(), c.t());
    for left in (0..n).step_by(width) {
        let block;
        (block, columns) = columns.split_rows(width.min(n - left));
        let mut rows = block.t();
        for top in (0..m).step_by(height) {
            let c;
            (c, rows) = rows.split_rows(height.min(m - top));
            strips.push(Mutex::new(Strip { c, top, passes: 0 }));
        }
    }
    let product =
        Product { level, rule, a, b, width, strips_per_block: m.div_ceil(height), strips };
    threads::for_each(0..workers, &|worker| product.work(worker * blocks / workers));
}

impl<T: Lane> Product<'_, T> {
    fn work(&self, first_block: usize) {
        let ((k, n), blocks) = (self.b.shape(), self.strips.len() / self.strips_per_block);
        let mut scratch = Scratch::take();
        let mut pass = Pass::new(&mut scratch, self.rule, (k.min(DEPTH), self.width));
        for block in (first_block..blocks).chain(0..first_block) {
            let columns = block * self.width..n.min((block + 1) * self.width);
            let strips = &self.strips[block * self.strips_per_block..][..self.strips_per_block];
            for (pass_index, front) in (0..k).step_by(DEPTH).enumerate() {
                if limits::check().is_err() {
                    return;
                }
                let inner = front..k.min(front + DEPTH);
                let (b, mut has_entries) = (self.b.block(inner.clone(), columns.clone()), None);
                // First the strips that are free. Then it waits for those that others had.
                let free = strips.iter().filter_map(|strip| strip.try_lock().ok());
                let all = free.chain(strips.iter().filter_map(|strip| strip.lock().ok()));
                for mut strip in all.filter(|strip| strip.passes == pass_index) {
                    strip.passes += 1;
                    if *has_entries
                        .get_or_insert_with(|| on_any!(self.level, simd => pass.pack(simd, b)))
                    {
                        let a =
                            self.a.block(strip.top..strip.top + strip.c.shape().0, inner.clone());
                        on_any!(self.level, simd => pass.multiply(simd, a, strip.c.reborrow()));
                    }
                }
            }
        }
    }
}
