//! Boolean products and transitive closures by the method of the Four Russians, on 64 entries a word.
//!
//! The 256 unions of eight rows of B are tabulated once, and each byte of A selects one. That is
//! about m·n·k / 512 operations on words. Arlazarov, Dinic, Kronrod and Faradžev, "On economical
//! construction of the transitive closure of a directed graph".

use crate::kernel::memory::grid::{Grid, GridMut};
use crate::{Boolean, threads};

/// The words of a row that are worked on at a time, which keeps the table of unions in the cache.
const STRIP: usize = 32;
/// The rows from which the unions pay.
const MANY_ROWS: usize = 96;
/// Updates below which a second thread costs more than it gives.
const WORK_PER_THREAD: usize = 1 << 27;

struct Bits {
    words: Vec<u64>,
    /// The words in a row.
    width: usize,
}

impl Bits {
    /// A bit is set where the entry is `wanted`.
    fn of(entries: Grid<Boolean>, wanted: bool) -> Self {
        let copy = (!entries.has_rows()).then(|| entries.to_rows());
        let entries = copy.as_ref().map_or(entries, |copy| copy.view().into());
        let ((m, n), flip) = (entries.shape(), if wanted { 0 } else { 0x0101_0101_0101_0101 });
        let mut words = Vec::with_capacity(m * n.div_ceil(64));
        let word = |entries: &[Boolean; 64]| {
            let byte = |eight: &[Boolean; 8]| {
                let spread = u64::from_le_bytes(eight.map(|entry| u8::from(entry.0))) ^ flip;
                spread.wrapping_mul(0x0102_0408_1020_4080) >> 56
            };
            entries.as_chunks().0.iter().rev().fold(0, |word, eight| word << 8 | byte(eight))
        };
        for i in 0..m {
            let (whole, rest) = entries.row(i).as_chunks();
            words.extend(whole.iter().map(word));
            let last =
                rest.iter().rev().fold(0, |word, entry| word << 1 | u64::from(entry.0 == wanted));
            words.extend((!rest.is_empty()).then_some(last));
        }
        Self { words, width: n.div_ceil(64) }
    }

    /// The bits of the columns from `8 * group` on.
    fn byte(&self, row: usize, group: usize) -> u8 {
        (self.words[row * self.width + group / 8] >> (group % 8 * 8)) as u8
    }

    /// Makes an entry `value` where its bit is set.
    fn write(&self, mut c: GridMut<Boolean>, value: bool) {
        let has_rows = c.read().has_rows();
        for (i, row) in self.words.chunks(self.width).enumerate() {
            let whole = if has_rows { c.shape().1 / 8 } else { 0 };
            if has_rows {
                for (group, eight) in c.row(i).as_chunks_mut::<8>().0.iter_mut().enumerate() {
                    let picked = (u64::from(self.byte(i, group)) * 0x0101_0101_0101_0101)
                        & 0x8040_2010_0804_0201;
                    let set = (picked + 0x7f7f_7f7f_7f7f_7f7f) >> 7 & 0x0101_0101_0101_0101;
                    let old = u64::from_le_bytes(eight.map(|entry| u8::from(entry.0)));
                    let new = if value { old | set } else { old & !set };
                    *eight = new.to_le_bytes().map(|byte| Boolean(byte & 1 == 1));
                }
            }
            for j in (8 * whole..c.shape().1).filter(|j| row[j / 64] >> (j % 64) & 1 == 1) {
                *c.at(i, j) = Boolean(value);
            }
        }
    }
}

fn unite(target: &mut [u64], source: &[u64]) {
    target.iter_mut().zip(source).for_each(|(word, other)| *word |= other);
}

/// Fills `table` with the unions of some `rows` of this `length`.
fn unions<'a>(table: &mut Vec<u64>, rows: impl Iterator<Item = &'a [u64]>, length: usize) {
    table.clear();
    table.resize(length, 0);
    for row in rows {
        let half = table.len();
        table.extend_from_within(..);
        table[half..].chunks_exact_mut(length).for_each(|union| unite(union, row));
    }
}

/// Makes `c[i, j]` the `value` if some p has `a[i, p]` true and `b[p, j]` at that value. With `true`
/// that is the product, and with `false` the residual.
pub(in crate::kernel) fn product(
    a: Grid<Boolean>,
    b: Grid<Boolean>,
    c: GridMut<Boolean>,
    value: bool,
) {
    let ((m, n), k) = (c.shape(), a.shape().1);
    if m * n > 0 && k > 0 {
        let parts = ((m * n).saturating_mul(k) / WORK_PER_THREAD).min(threads::count());
        in_parallel(parts, a, &Bits::of(b, value), c, value);
    }
}

fn in_parallel(parts: usize, a: Grid<Boolean>, b: &Bits, c: GridMut<Boolean>, value: bool) {
    let (m, k) = a.shape();
    if parts <= 1 || m < 2 * MANY_ROWS {
        return multiply(&Bits::of(a, true), b).write(c, value);
    }
    let (upper, lower) = c.split_rows(m / 2);
    threads::join(
        || in_parallel(parts / 2, a.block(0..m / 2, 0..k), b, upper, value),
        || in_parallel(parts - parts / 2, a.block(m / 2..m, 0..k), b, lower, value),
    );
}

fn multiply(a: &Bits, b: &Bits) -> Bits {
    let (m, width) = (a.words.len() / a.width, b.width);
    let (mut words, mut table) = (vec![0; m * width], Vec::new());
    for left in (0..width).step_by(STRIP) {
        let length = STRIP.min(width - left);
        for (group, eight) in b.words.chunks(8 * width).enumerate() {
            let rows = || eight.chunks(width).map(|row| &row[left..left + length]);
            if m >= MANY_ROWS {
                unions(&mut table, rows(), length);
            }
            for (i, target) in words.chunks_exact_mut(width).enumerate() {
                let (byte, target) =
                    (usize::from(a.byte(i, group)), &mut target[left..left + length]);
                if byte != 0 && m >= MANY_ROWS {
                    unite(target, &table[byte * length..]);
                } else if byte != 0 {
                    rows()
                        .enumerate()
                        .filter(|(bit, _)| byte >> bit & 1 == 1)
                        .for_each(|(_, row)| unite(target, row));
                }
            }
        }
    }
    Bits { words, width }
}

/// `a ← a⁺`, by Warshall's elimination on eight pivots at a time.
pub(in crate::kernel) fn close(a: GridMut<Boolean>) {
    let (n, mut bits) = (a.shape().0, Bits::of(a.read(), true));
    let (width, mut table) = (bits.width, Vec::new());
    for (group, first) in (0..n).step_by(8).enumerate() {
        let pivots = first..n.min(first + 8);
        for pivot in pivots.clone() {
            let row = bits.words[pivot * width..][..width].to_vec();
            for i in pivots.clone() {
                if bits.byte(i, group) >> (pivot - first) & 1 == 1 {
                    unite(&mut bits.words[i * width..][..width], &row);
                }
            }
        }
        unions(&mut table, bits.words[first * width..pivots.end * width].chunks(width), width);
        for i in 0..n {
            if let byte @ 1.. = usize::from(bits.byte(i, group)) {
                unite(&mut bits.words[i * width..][..width], &table[byte * width..]);
            }
        }
    }
    if n > 0 {
        bits.write(a, true);
    }
}
