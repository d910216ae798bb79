//! The product of a packed matrix with a vector: each column of a block is joined to sums in registers.

use std::marker::PhantomData;

use fearless_simd::Simd;

use super::panel::{Block, Packed, SHORT, VECTORS};
use crate::kernel::range::is_within;
use crate::kernel::simd::lanes::{Lane, Pack, Short, Wide};
use crate::kernel::simd::rounding::{extreme_addend, half_gap};
use crate::kernel::simd::rule::{Fixed, Rule};

/// How the term of an entry of x with a column is made.
pub(super) trait Terms {
    const RULE: Rule;

    /// What the terms of these entries of x have in common.
    fn prepare<P: Pack>(token: P::Token, x: P) -> [P; 2];

    /// `column` is as the panel stores it. The result may be NaN where it should not count.
    fn of<P: Pack>(token: P::Token, column: P, x: [P; 2]) -> P;
}

/// The terms of the rule itself.
pub(super) struct Plain<R>(PhantomData<R>);

impl<R: Fixed> Terms for Plain<R> {
    const RULE: Rule = R::RULE;

    #[inline(always)]
    fn prepare<P: Pack>(token: P::Token, x: P) -> [P; 2] {
        [R::RULE.encode(token, x); 2]
    }

    #[inline(always)]
    fn of<P: Pack>(token: P::Token, column: P, [x, _]: [P; 2]) -> P {
        R::RULE.term(token, column, x)
    }
}

/// For floats, the extreme y for which a + y does not pass x as rounded. `R` is the dual of the
/// product's rule, and the column holds −a.
pub(super) struct Rounded<R>(PhantomData<R>);

impl<R: Fixed> Terms for Rounded<R> {
    const RULE: Rule = R::RULE;

    #[inline(always)]
    fn prepare<P: Pack>(token: P::Token, x: P) -> [P; 2] {
        [x, half_gap(token, R::RULE.dual(), x)]
    }

    #[inline(always)]
    fn of<P: Pack>(token: P::Token, column: P, bound: [P; 2]) -> P {
        extreme_addend(token, R::RULE.dual(), column, bound)
    }
}

/// Overwrites the rows of `y` that the blocks cover, and as many of `argmax` if that is wanted. The
/// integers of `x` are in range, and the result tells whether those of `y` are.
#[inline(always)]
pub(super) fn apply<S: Simd, T: Lane, K: Terms, const HAS_ARGMAX: bool>(
    simd: S,
    panel: Packed<T>,
    x: &[T],
    y: &mut [T],
    argmax: &mut [u32],
) -> bool {
    let mut is_in_range = true;
    for block in panel.blocks {
        let factors =
            (block, &panel.positions[block.columns.clone()], &panel.entries[block.start..], x);
        is_in_range &= match block.rows.len() {
            SHORT => columns::<Short<S, T>, K, 1, HAS_ARGMAX>(simd, factors, y, argmax),
            rows if rows == Wide::<S, T>::LEN => {
                columns::<Wide<S, T>, K, 1, HAS_ARGMAX>(simd, factors, y, argmax)
            }
            _ if const { Wide::<S, T>::LEN < SHORT } => {
                columns::<Short<S, T>, K, VECTORS, HAS_ARGMAX>(simd, factors, y, argmax)
            }
            _ => columns::<Wide<S, T>, K, VECTORS, HAS_ARGMAX>(simd, factors, y, argmax),
        };
    }
    is_in_range
}

/// A block of the matrix, with the positions of its columns and their entries, and the vector x.
type Factors<'a, T> = (&'a Block, &'a [u32], &'a [T], &'a [T]);

#[inline(always)]
fn columns<P: Pack, K: Terms, const COUNT: usize, const HAS_ARGMAX: bool>(
    token: P::Token,
    (block, positions, entries, x): Factors<'_, P::Lane>,
    y: &mut [P::Lane],
    argmax: &mut [u32],
) -> bool {
    let rule = K::RULE;
    let mut sums = [P::splat(token, rule.neutral()); COUNT];
    let mut indices = [P::splat(token, P::Lane::ZERO); COUNT];
    for (&position, column) in positions.iter().zip(entries.chunks_exact(COUNT * P::LEN)) {
        let x = K::prepare(token, P::splat(token, x[position as usize]));
        let index = P::splat(token, P::Lane::from_index(position));
        for v in 0..COUNT {
            let term = K::of(token, P::load(token, &column[v * P::LEN..]), x);
            if HAS_ARGMAX {
                indices[v] = rule.if_beats(term, sums[v], index, indices[v]);
            }
            sums[v] = rule.join(term, sums[v]);
        }
    }
    let mut is_in_range = true;
    for v in 0..COUNT {
        let (first, sum) = (block.rows.start + v * P::LEN, rule.decode(token, sums[v]));
        sum.store(&mut y[first..]);
        is_in_range &= is_within(token, rule, sum);
        if HAS_ARGMAX {
            let mut lanes = [P::Lane::ZERO; 16];
            indices[v].store(&mut lanes);
            for (at, lane) in argmax[first..][..P::LEN].iter_mut().zip(lanes) {
                *at = lane.to_index();
            }
        }
    }
    is_in_range
}
