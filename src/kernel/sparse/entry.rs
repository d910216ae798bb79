//! The entry point of the sparse products. Callers have checked the shapes.

use std::marker::PhantomData;

use fearless_simd::Level;

use super::laws::{Finite, Indexed, IndexedScalars, Laws, Numbers, Scalars, Widened};
use super::rows::{Output, Rows};
use super::spgemm::Pattern;
use super::{scatter, spgemm, spmm, spmv};
use crate::kernel::built_in::if_on_lanes;
use crate::kernel::memory::grid::Grid;
use crate::kernel::memory::slices::numbers;
use crate::kernel::range::fits;
use crate::kernel::simd::isa::{level, on_any};
use crate::kernel::simd::lanes::Lane;
use crate::kernel::simd::rule::{Fixed, Rule, Term, with_fixed};
use crate::{Carrier, Dioid, Result};

/// The factors of a product. A dense one is stored row by row, and a vector is a dense one.
pub(crate) enum Factors<'a, T> {
    /// With the number of columns of the dense factor.
    SparseDense(Rows<'a, T>, &'a [T], usize),
    DenseSparse(&'a [T], Rows<'a, T>),
    BothSparse([Rows<'a, T>; 2], Pattern<'a>),
}

impl<'a, S: 'static> Factors<'a, S> {
    #[inline(always)]
    fn numbers<T: Carrier>(self) -> Factors<'a, T> {
        match self {
            Self::SparseDense(a, b, width) => Factors::SparseDense(a.numbers(), numbers(b), width),
            Self::DenseSparse(a, b) => Factors::DenseSparse(numbers(a), b.numbers()),
            Self::BothSparse(both, pattern) => {
                Factors::BothSparse(both.map(Rows::numbers), pattern)
            }
        }
    }
}

/// The product of the `factors`, into `c`. After an error `c` holds some of its entries.
#[inline]
pub(crate) fn product<S: Dioid>(factors: Factors<S>, c: Output<S>) -> Result<()> {
    if c.entries.is_empty() {
        return Ok(());
    }
    let level = level();
    if_on_lanes!(S, T, rule => T::product(level, rule, factors.numbers(), c.numbers()));
    let is_stored_right = matches!(factors, Factors::DenseSparse(..));
    let laws = Scalars { is_stored_right, types: PhantomData };
    if c.argmax.is_empty() {
        run(level, laws, factors, c)
    } else {
        run(level, IndexedScalars(laws), factors, c)
    }
}

fn run<L: Laws>(
    level: Level,
    laws: L,
    factors: Factors<L::Entry>,
    mut c: Output<L::Entry>,
) -> Result<()> {
    match factors {
        Factors::SparseDense(a, x, 1) => spmv::product(laws, a, x, c),
        Factors::SparseDense(a, b, width) => spmm::product(laws, a, (b, width), c),
        Factors::DenseSparse([], _) => {
            (0..c.entries.len()).try_for_each(|at| laws.store(laws.empty(), &mut c, at))
        }
        Factors::DenseSparse(a, b) => scatter::product(laws, a, b, c),
        Factors::BothSparse(both, pattern) => spgemm::product(level, laws, both, pattern, c),
    }
}

/// The products of one machine type, which are compiled once.
pub(in crate::kernel) trait Products: Lane {
    fn product(level: Level, rule: Rule, factors: Factors<Self>, c: Output<Self>) -> Result<()>;
}

macro_rules! products {
    ($($float:ty),*; $($integer:ty),*) => {
        $(impl Products for $float {
            fn product(level: Level, rule: Rule, factors: Factors<Self>, c: Output<Self>) -> Result<()> {
                on_lanes(level, rule, factors, c)
            }
        })*
        $(impl Products for $integer {
            fn product(level: Level, rule: Rule, factors: Factors<Self>, c: Output<Self>) -> Result<()> {
                if is_in_range(level, rule, &factors) {
                    return on_lanes(level, rule, factors, c);
                }
                run(level, Widened { maximises: rule.maximises, types: PhantomData }, factors, c)
            }
        })*
    };
}
products!(f32, f64; i32, i64);

fn on_lanes<T: Lane>(level: Level, rule: Rule, factors: Factors<T>, c: Output<T>) -> Result<()> {
    with_fixed!(rule, [Sum, Bottleneck] and products of T, R => match factors {
        _ if !c.argmax.is_empty() => run(level, Indexed::<T, R> { types: PhantomData }, factors, c),
        Factors::SparseDense(a, x, 1) if const { is_encoded::<T, R>() } && is_finite(level, rule, x) => {
            spmv::product(Numbers::<T, Finite<R>> { types: PhantomData }, a, x, c)
        }
        Factors::BothSparse(both, pattern) if const { is_encoded::<T, R>() } => {
            spgemm::product(level, Numbers::<T, Finite<R>> { types: PhantomData }, both, pattern, c)
        }
        Factors::SparseDense(a, b, width @ 2..) if !cfg!(unoptimised) => {
            spmm::vectorised::<T, R>(level, a, (b, width), c)
        }
        _ => run(level, Numbers::<T, R> { types: PhantomData }, factors, c),
    })
}

const fn is_encoded<T: Lane, R: Fixed>() -> bool {
    T::SENTINELS.is_some() && matches!(R::RULE.term, Term::Sum)
}

/// Whether all `entries` lie in the range of a rule that has one.
fn is_finite<T: Lane>(level: Level, rule: Rule, entries: &[T]) -> bool {
    let Some((low, high)) = rule.range::<T>() else { return true };
    on_any!(level, _ => {
        let mut is_inside = true;
        for &entry in entries {
            is_inside &= (low <= entry) & (entry <= high);
        }
        is_inside
    })
}

/// Whether integers suit the laws of [`Numbers`].
fn is_in_range<T: Lane>(level: Level, rule: Rule, factors: &Factors<T>) -> bool {
    let is_usable =
        |rows: &Rows<T>| *rows.is_in_range.get_or_init(|| is_finite(level, rule, rows.entries));
    match factors {
        Factors::SparseDense(sparse, dense, _) | Factors::DenseSparse(dense, sparse) => {
            is_usable(sparse) && fits(level, rule, Grid::of_row(dense))
        }
        Factors::BothSparse(both, _) => both.iter().all(is_usable),
    }
}
