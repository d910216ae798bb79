//! The product for a build without optimisation, such as a user's plain `cargo run`.
//!
//! There every method call is a call, and a vector operation is a dozen of them. Operators on
//! primitive numbers are still single instructions, so this loop is written out with those alone.

use crate::kernel::memory::grid::{Grid, GridMut};
use crate::kernel::simd::lanes::{Lane, Single};
use crate::kernel::simd::rule::{Rule, Term};

pub(in crate::kernel) trait ScalarTile: Lane {
    /// Four rows times four columns, each given as a quartet per inner index.
    fn tile(rule: Rule, rows: &[[Self; 4]], columns: &[[Self; 4]]) -> [[Self; 4]; 4];
}

/// `c ← join(c, a × b)`.
pub(in crate::kernel) fn product<T: ScalarTile>(
    rule: Rule,
    a: Grid<T>,
    b: Grid<T>,
    mut c: GridMut<T>,
) {
    let ((m, n), k) = (c.shape(), a.shape().1);
    let (rows, columns) = (quartets(rule, a), quartets(rule, b.t()));
    for (top, rows) in (0..m).step_by(4).zip(rows.chunks(k)) {
        for (left, columns) in (0..n).step_by(4).zip(columns.chunks(k)) {
            let sums = T::tile(rule, rows, columns);
            for i in top..m.min(top + 4) {
                for j in left..n.min(left + 4) {
                    let sum = Single(sums[i - top][j - left]);
                    rule.merge((), sum, std::slice::from_mut(c.at(i, j)));
                }
            }
        }
    }
}

/// The encoded entries of four rows at a time, column by column. The last row fills the last four.
fn quartets<T: Lane>(rule: Rule, a: Grid<T>) -> Vec<[T; 4]> {
    let ((m, k), encoder) = (a.shape(), rule.encoder());
    let mut packed = Vec::with_capacity(m.div_ceil(4) * k);
    for top in (0..m).step_by(4) {
        let rows = [0, 1, 2, 3].map(|i| (top + i).min(m - 1));
        for p in 0..k {
            let entry = |i: usize| encoder.one(*a.at(rows[i], p));
            packed.push([entry(0), entry(1), entry(2), entry(3)]);
        }
    }
    packed
}

/// One term. A comparison with the NaN of −∞ + ∞ is false, which drops it.
macro_rules! update {
    (Sum, $beats:tt, $sum:expr, $a:expr, $b:expr) => {
        if $a + $b $beats $sum {
            $sum = $a + $b;
        }
    };
    (Product, $beats:tt, $sum:expr, $a:expr, $b:expr) => {
        if $a * $b $beats $sum {
            $sum = $a * $b;
        }
    };
    (Bottleneck, $beats:tt, $sum:expr, $a:expr, $b:expr) => {
        if $a $beats $sum && $b $beats $sum {
            $sum = if $a $beats $b { $b } else { $a };
        }
    };
    (Residual, $beats:tt, $sum:expr, $a:expr, $b:expr) => {
        if $b $beats $sum && $b $beats $a {
            $sum = $b;
        }
    };
}

/// The loop of one rule.
macro_rules! sweep {
    ($term:ident, $beats:tt, $sums:ident, $rows:ident, $columns:ident) => {{
        let (mut p, depth) = (0, $rows.len());
        while p < depth {
            let (a, b, mut i) = ($rows[p], $columns[p], 0);
            while i < 4 {
                let (a, sums) = (a[i], &mut $sums[i]);
                update!($term, $beats, sums[0], a, b[0]);
                update!($term, $beats, sums[1], a, b[1]);
                update!($term, $beats, sums[2], a, b[2]);
                update!($term, $beats, sums[3], a, b[3]);
                i += 1;
            }
            p += 1;
        }
    }};
}

macro_rules! scalar_tile {
    ($($lane:ty),*) => {$(
        impl ScalarTile for $lane {
            fn tile(rule: Rule, rows: &[[Self; 4]], columns: &[[Self; 4]]) -> [[Self; 4]; 4] {
                let mut sums = [[rule.neutral::<Self>(); 4]; 4];
                match (rule.term, rule.maximises) {
                    (Term::Sum, true) => sweep!(Sum, >, sums, rows, columns),
                    (Term::Sum, false) => sweep!(Sum, <, sums, rows, columns),
                    (Term::Bottleneck, true) => sweep!(Bottleneck, >, sums, rows, columns),
                    (Term::Bottleneck, false) => sweep!(Bottleneck, <, sums, rows, columns),
                    (Term::Product, _) => sweep!(Product, >, sums, rows, columns),
                    (Term::Residual, true) => sweep!(Residual, >, sums, rows, columns),
                    (Term::Residual, false) => sweep!(Residual, <, sums, rows, columns),
                }
                sums
            }
        }
    )*};
}
scalar_tile!(f32, f64, i16, i32, i64);
