//! Calls on a few entries, where choosing among the general loops would take longer than running one:
//! products up to order 4, a small matrix times a vector, and scaling.

use std::mem::needs_drop;

use fearless_simd::Simd;

use super::built_in::{if_built_in, if_on_lanes, lane_bits};
use super::loops::dots;
use super::memory::slices::{blank, numbers, numbers_mut, scalars};
use super::range::Extent;
use super::simd::isa::{level, on_modern};
use super::simd::lanes::{Lane, Pack, Single, Wide};
use super::simd::rule::{Fixed, Rule, Term, with_fixed};
use crate::{Dioid, Result};

/// The entries from which a matrix times a vector goes to the general loops, and to threads.
const LARGE: usize = 1 << 13;

/// The entries of an m × k matrix times a k × n one, all row by row, if the shapes and the dioid
/// have a loop here.
#[inline(always)]
pub(crate) fn small_product<S: Dioid>(a: &[S], b: &[S], [m, k, n]: [usize; 3]) -> Option<Vec<S>> {
    if (2..=4).contains(&k) && [(k, k), (k, 1), (1, k)].contains(&(m, n)) {
        if_on_lanes!(S, T, rule => T::unrolled(rule, numbers(a), numbers(b)).map(scalars));
    }
    if !needs_drop::<S>() && lane_bits::<S>().is_none() && m.max(k).max(n) <= 16 {
        // With a constant shape the loops are unrolled.
        return match [m, k, n] {
            [2, 2, 2] => triple_loop(a, b, [2; 3]),
            [3, 3, 3] => triple_loop(a, b, [3; 3]),
            [4, 4, 4] => triple_loop(a, b, [4; 3]),
            shape => triple_loop(a, b, shape),
        }
        .ok();
    } else if n != 1 || k == 0 || a.len() >= LARGE || lane_bits::<S>().is_none() {
        return None;
    }
    let mut y = blank(m);
    dots(a, b, &mut y, &mut []).then_some(y)
}

/// For a user's dioid of plain data.
#[inline(always)]
fn triple_loop<S: Dioid>(a: &[S], b: &[S], [m, k, n]: [usize; 3]) -> Result<Vec<S>> {
    let mut c = vec![S::epsilon(); m * n];
    for i in 0..m {
        let sums = &mut c[i * n..][..n];
        for (p, entry) in a[i * k..][..k].iter().enumerate().filter(|(_, a)| !a.is_epsilon()) {
            for (sum, other) in sums.iter_mut().zip(&b[p * n..][..n]) {
                *sum = sum.try_oplus(&entry.try_otimes(other)?)?;
            }
        }
    }
    Ok(c)
}

/// `y ← a ⊗ x`, if `a` is small and the dioid has a loop here.
#[inline]
pub(crate) fn small_product_into<S: Dioid>(a: &[S], x: &[S], y: &mut [S]) -> bool {
    !x.is_empty() && a.len() < LARGE && dots(a, x, y, &mut [])
}

/// See [`dots::product`]. It is also false for a dioid of other than machine numbers.
#[inline(always)]
pub(crate) fn dots<S: Dioid>(a: &[S], x: &[S], y: &mut [S], argmax: &mut [u32]) -> bool {
    if_on_lanes!(S, T, rule => T::dots(rule, (numbers(a), numbers(x)), numbers_mut(y), argmax));
    false
}

/// Each entry ⊗ `factor`.
#[inline]
pub(crate) fn scale<S: Dioid>(entries: &[S], factor: &S) -> Result<Vec<S>> {
    let on_integers = || {
        let factor = std::slice::from_ref(factor);
        if_built_in!(S, T in [i32, i64], algebra => {
            T::shifted(Rule::of(algebra), numbers(entries), numbers(factor)[0]).map(scalars)
        });
        None
    };
    on_integers().map_or_else(|| try_collect(entries.iter().map(|a| a.try_otimes(factor))), Ok)
}

/// The entries, or the first error. It does not stop there, so a law that cannot fail is vectorised.
#[inline]
pub(crate) fn try_collect<S: Dioid>(entries: impl Iterator<Item = Result<S>>) -> Result<Vec<S>> {
    let mut fault = None;
    let keep = |entry: Result<S>| {
        entry.unwrap_or_else(|error| {
            fault.get_or_insert(error);
            S::epsilon()
        })
    };
    let entries = entries.map(keep).collect();
    fault.map_or(Ok(entries), Err)
}

/// The loops of one machine type, which are compiled once.
trait Small: Lane {
    /// The factors are square or vectors, and the inner size is from 2 to 4.
    fn unrolled(rule: Rule, a: &[Self], b: &[Self]) -> Option<Vec<Self>>;
    fn dots(rule: Rule, factors: (&[Self], &[Self]), y: &mut [Self], argmax: &mut [u32]) -> bool;
    /// Adds to the finite entries, if they are integers that cannot overflow.
    fn shifted(rule: Rule, entries: &[Self], addend: Self) -> Option<Vec<Self>>;
}

macro_rules! small {
    ($($T:ty),*) => {$(
        impl Small for $T {
            fn unrolled(rule: Rule, a: &[Self], b: &[Self]) -> Option<Vec<Self>> {
                with_fixed!(rule, [Sum, Bottleneck] and products of $T, R => by_shape::<$T, R>(a, b))
            }
            fn dots(rule: Rule, factors: (&[Self], &[Self]), y: &mut [Self], argmax: &mut [u32]) -> bool {
                dots::product(level(), rule, factors, y, argmax)
            }
            fn shifted(rule: Rule, entries: &[Self], addend: Self) -> Option<Vec<Self>> {
                shifted(rule, entries, addend)
            }
        }
    )*};
}
small!(f32, f64, i32, i64);

fn shifted<T: Lane>(rule: Rule, entries: &[T], addend: T) -> Option<Vec<T>> {
    rule.range::<T>().filter(|&(low, high)| low <= addend && addend <= high)?;
    on_modern!(level(), simd => shift::<_, T>(simd, rule, entries, addend), else None)
}

/// The range is checked in a pass of its own, since the compiler vectorises the two badly as one.
#[inline(always)]
fn shift<S: Simd, T: Lane>(simd: S, rule: Rule, entries: &[T], addend: T) -> Option<Vec<T>> {
    entries.len().checked_sub(Wide::<S, T>::LEN)?;
    let mut extent = Extent::<Wide<S, T>>::new(simd, rule);
    extent.cover(simd, entries);
    if !extent.is_in_range() {
        return None;
    }
    let mut sums = Vec::with_capacity(entries.len());
    sums.extend(entries.iter().map(move |&entry| {
        entry.plus(if (entry != T::BOTTOM) & (entry != T::CEILING) { addend } else { T::ZERO })
    }));
    Some(sums)
}

#[inline(always)]
fn by_shape<T: Lane, R: Fixed>(a: &[T], b: &[T]) -> Option<Vec<T>> {
    match (a.len(), b.len()) {
        (4, 2) => fixed::<T, R, 2, 2, 1>(a, b),
        (2, 4) => fixed::<T, R, 1, 2, 2>(a, b),
        (9, 3) => fixed::<T, R, 3, 3, 1>(a, b),
        (3, 9) => fixed::<T, R, 1, 3, 3>(a, b),
        (16, 4) => fixed::<T, R, 4, 4, 1>(a, b),
        (4, 16) => fixed::<T, R, 1, 4, 4>(a, b),
        (4, 4) => fixed::<T, R, 2, 2, 2>(a, b),
        (9, 9) => fixed::<T, R, 3, 3, 3>(a, b),
        (16, 16) => on_modern!(level(), _ => unrolled::<T, R, 4, 4, 4>(a, b), else None),
        _ => None,
    }
}

#[inline(never)]
fn fixed<T: Lane, R: Fixed, const M: usize, const K: usize, const N: usize>(
    a: &[T],
    b: &[T],
) -> Option<Vec<T>> {
    unrolled::<T, R, M, K, N>(a, b)
}

/// `None` unless integers that are summed are finite and in range.
#[inline(always)]
fn unrolled<T: Lane, R: Fixed, const M: usize, const K: usize, const N: usize>(
    a: &[T],
    b: &[T],
) -> Option<Vec<T>> {
    let (a, b) =
        (a.as_chunks::<K>().0.first_chunk::<M>()?, b.as_chunks::<N>().0.first_chunk::<K>()?);
    if let Some((low, high)) = R::RULE.range::<T>() {
        let is_inside = |all: bool, entry: &T| all & (low <= *entry) & (*entry <= high);
        if !a.as_flattened().iter().chain(b.as_flattened()).fold(true, is_inside) {
            return None;
        }
    }
    let mut c = [[R::RULE.neutral::<T>(); N]; M];
    for i in 0..M {
        for p in 0..K {
            for j in 0..N {
                let term = R::RULE.term((), Single(a[i][p]), Single(b[p][j]));
                c[i][j] = R::RULE.join(term, Single(c[i][j])).0;
            }
        }
    }
    Some(c.as_flattened().to_vec())
}
