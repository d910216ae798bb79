//! What one core can do at most: ⊗ and ⊕ on registers alone, and a plain read of memory.

use std::hint::black_box;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch};

use crate::inputs::Number;

/// The updates in one call of [`Ceiling::spin`], whatever the width of a vector.
pub(crate) const UPDATES: usize = 3 << 23;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Times {
    Add,
    /// A float sum as a·1 + b, which some processors run on other units than the max.
    FusedAdd,
    Min,
}

pub(crate) trait Ceiling: Number {
    fn spin(times: Times);
    /// Reads each entry once, in order.
    fn read(entries: &[Self]) -> Self;
}

/// `CHAINS` registers that each take a term from the next, so that no update can be hoisted. The next
/// was written a whole round before, so that none waits either.
#[inline(always)]
fn chains<S: Simd, V: SimdBase<S>, const CHAINS: usize>(
    simd: S,
    start: V::Element,
    update: impl Fn(V, V) -> V,
) {
    let mut sums = [V::splat(simd, start); CHAINS];
    for sum in &mut sums {
        *sum = black_box(*sum);
    }
    for _ in 0..UPDATES / CHAINS / V::LEN {
        for index in 0..CHAINS {
            sums[index] = update(sums[(index + 1) % CHAINS], sums[index]);
        }
    }
    for sum in sums {
        black_box(sum);
    }
}

#[inline(always)]
fn spin<S: Simd, V: SimdBase<S>>(simd: S, start: V::Element, update: impl Fn(V, V) -> V) {
    if size_of::<V>() == 64 {
        chains::<S, V, 24>(simd, start, update)
    } else {
        chains::<S, V, 12>(simd, start, update)
    }
}

/// Without AVX-512, the quickest max of sums of `i64` is that of the floats with the same bits.
#[inline(always)]
fn max_of_sums<S: Simd>(term: S::i64s, kept: S::i64s) -> S::i64s {
    if cfg!(target_arch = "x86_64") && size_of::<S::i64s>() < 64 {
        term.bitcast::<S::f64s>().max(kept.bitcast::<S::f64s>()).bitcast()
    } else {
        term.max(kept)
    }
}

macro_rules! ceiling {
    ($($carrier:ident, $vector:ident, $fused:expr, $max:expr;)*) => {$(
        impl Ceiling for $carrier {
            fn spin(times: Times) {
                #[inline(always)]
                fn run<S: Simd>(simd: S, times: Times) {
                    let one = black_box(S::$vector::splat(simd, $carrier::of(1)));
                    let other = black_box(one);
                    match times {
                        Times::Add => spin(simd, $carrier::of(0),
                            #[inline(always)] |x: S::$vector, kept| $max(x + other, kept)),
                        Times::FusedAdd => spin(simd, $carrier::of(0),
                            #[inline(always)] |x: S::$vector, kept| $max($fused(x, one, other), kept)),
                        Times::Min => spin(simd, $carrier::of(0),
                            #[inline(always)] |x: S::$vector, kept| x.min(other).max(kept)),
                    }
                }
                dispatch!(Level::new(), simd => run(simd, times));
            }

            fn read(entries: &[Self]) -> Self {
                #[inline(always)]
                fn run<S: Simd>(simd: S, entries: &[$carrier]) -> $carrier {
                    let lanes = S::$vector::LEN;
                    let mut best = [S::$vector::splat(simd, entries[0]); 4];
                    for line in entries.chunks_exact(4 * lanes) {
                        for (index, best) in best.iter_mut().enumerate() {
                            *best = S::$vector::from_slice(simd, &line[index * lanes..][..lanes]).max(*best);
                        }
                    }
                    best[0].max(best[1]).max(best[2]).max(best[3]).reduce_max()
                }
                dispatch!(Level::new(), simd => run(simd, entries))
            }
        }
    )*};
}
ceiling! {
    f32, f32s, SimdFloat::mul_add, SimdBase::max;
    f64, f64s, SimdFloat::mul_add, SimdBase::max;
    i32, i32s, (|x, _, other| x + other), SimdBase::max;
    i64, i64s, (|x, _, other| x + other), max_of_sums::<S>;
}
