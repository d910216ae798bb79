//! The number types of SIMD lanes, and the operations on one number or on a vector of them.

use std::marker::PhantomData;

use fearless_simd::prelude::*;
use fearless_simd::{f32x4, f64x4, i16x8, i32x4, i64x4};

/// A machine number that can be a lane of a SIMD vector.
///
/// Integers have no infinities, so a sum runs on finite [`Sentinels`]: ε at distance `far` from 0,
/// and ⊤ at `near` on the other side. With finite entries up to `range`, no sum of two wraps; a sum
/// of two finite entries stays inside `edge`; one with ε ends beyond `edge` on ε's side, even
/// against ⊤; and any other with ⊤ ends beyond it on ⊤'s side.
pub(in crate::kernel) trait Lane: SimdElement + Send + Sync + 'static {
    type Vector<S: Simd>: SimdBase<S, Element = Self>;
    /// The shortest vector of four lanes or more.
    type Short<S: Simd>: SimdBase<S, Element = Self>;
    const ZERO: Self;
    const BOTTOM: Self;
    const CEILING: Self;
    const SENTINELS: Option<Sentinels<Self>>;
    /// For floats: ½, and what takes one to its neighbour, as a share of its size and at least.
    const HALF: Self = Self::ZERO;
    const STEP: [Self; 2] = [Self::ZERO; 2];
    /// For `i64`: what lets the floats' max join its sums; see [`Accumulator`](super::accumulator::Accumulator).
    const FLOOR_AND_BIAS: Option<(Self, Self)> = None;

    /// An index as the bits of a lane, which may be moved but not computed with.
    fn from_index(index: u32) -> Self;
    fn to_index(self) -> u32;

    /// An unsigned number in the same order. The two zeros of floats have one.
    fn ordinal(self) -> u64;

    /// Integers wrap, as they do in a vector.
    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        self + other
    }

    /// `a + b`. `one` holds ones that the compiler cannot see through.
    #[inline(always)]
    fn add_on_multiplier<S: Simd>(
        a: Self::Vector<S>,
        b: Self::Vector<S>,
        _one: Self::Vector<S>,
    ) -> Self::Vector<S> {
        a + b
    }

    /// The max of the floats that have these bits, for a lane with a [bias](Self::FLOOR_AND_BIAS).
    #[inline(always)]
    fn max_of_bits<S: Simd>(_term: Self::Vector<S>, _kept: Self::Vector<S>) -> Self::Vector<S> {
        unreachable!("this lane has no bias")
    }
}

/// The integers that encode ±∞, and the thresholds that go with them; see [`Lane`]. Each is (−x, x).
#[derive(Clone, Copy)]
pub(in crate::kernel) struct Sentinels<T> {
    pub(in crate::kernel) far: (T, T),
    pub(in crate::kernel) near: (T, T),
    pub(in crate::kernel) edge: (T, T),
    pub(in crate::kernel) range: (T, T),
}

macro_rules! float_lane {
    ($float:ident, $vector:ident, $short:ident) => {
        impl Lane for $float {
            type Vector<S: Simd> = S::$vector;
            type Short<S: Simd> = $short<S>;
            const ZERO: Self = 0.0;
            const BOTTOM: Self = Self::NEG_INFINITY;
            const CEILING: Self = Self::INFINITY;
            const SENTINELS: Option<Sentinels<Self>> = None;
            const HALF: Self = 0.5;
            const STEP: [Self; 2] =
                [Self::EPSILON / 2.0 * (1.0 + Self::EPSILON), Self::from_bits(1)];

            #[inline(always)]
            fn from_index(index: u32) -> Self {
                Self::from_bits(index.into())
            }
            #[inline(always)]
            fn to_index(self) -> u32 {
                self.to_bits() as u32
            }

            #[inline(always)]
            fn ordinal(self) -> u64 {
                let bits = f64::from(self + 0.0).to_bits();
                bits ^ ((bits as i64 >> 63) as u64 | 1 << 63)
            }

            /// a·1 + b rounds exactly as a + b does, but runs on the multiply units, which leaves
            /// the adders to the max that follows. Only the wide x86 vectors are sure to have FMA.
            #[inline(always)]
            fn add_on_multiplier<S: Simd>(
                a: S::$vector,
                b: S::$vector,
                one: S::$vector,
            ) -> S::$vector {
                if size_of::<S::$vector>() > 16 { a.mul_add(one, b) } else { a + b }
            }
        }
    };
}
float_lane!(f32, f32s, f32x4);
float_lane!(f64, f64s, f64x4);

macro_rules! integer_lane {
    ($integer:ident, $vector:ident, $short:ident $(, $more:item)*) => {
        impl Lane for $integer {
            $($more)*
            type Vector<S: Simd> = S::$vector;
            type Short<S: Simd> = $short<S>;
            const ZERO: Self = 0;
            const BOTTOM: Self = Self::MIN;
            const CEILING: Self = Self::MAX;
            const SENTINELS: Option<Sentinels<Self>> = {
                let (far, near) = (Self::MAX / 2, Self::MAX / 4);
                let range = near / 3 - 1;
                let edge = 2 * range + 1;
                Some(Sentinels {
                    far: (-far, far),
                    near: (-near, near),
                    edge: (-edge, edge),
                    range: (-range, range),
                })
            };

            #[inline(always)]
            fn from_index(index: u32) -> Self {
                index as Self
            }
            #[inline(always)]
            fn to_index(self) -> u32 {
                self as u32
            }
            #[inline(always)]
            fn ordinal(self) -> u64 {
                i64::from(self) as u64 ^ 1 << 63
            }
            #[inline(always)]
            fn plus(self, other: Self) -> Self {
                self.wrapping_add(other)
            }
        }
    };
}
integer_lane!(i16, i16s, i16x8);
integer_lane!(i32, i32s, i32x4);
integer_lane! {
    i64, i64s, i64x4,
    const FLOOR_AND_BIAS: Option<(Self, Self)> = {
        let (floor, sentinels) = (f64::MIN_POSITIVE.to_bits() as i64, Self::SENTINELS.unwrap());
        let bias = floor + sentinels.edge.1;
        assert!(2 * sentinels.near.1 + bias < f64::INFINITY.to_bits() as i64);
        Some((floor, bias))
    };,
    #[inline(always)]
    fn max_of_bits<S: Simd>(term: S::i64s, kept: S::i64s) -> S::i64s {
        term.bitcast::<S::f64s>().max(kept.bitcast::<S::f64s>()).bitcast()
    }
}

/// `LEN` numbers that are worked on together.
pub(in crate::kernel) trait Pack: Copy {
    type Lane: Lane;
    /// Proof that the processor has the instructions.
    type Token: Copy;
    const LEN: usize;

    fn splat(token: Self::Token, value: Self::Lane) -> Self;
    /// The first `LEN` numbers of `source`.
    fn load(token: Self::Token, source: &[Self::Lane]) -> Self;
    fn store(self, target: &mut [Self::Lane]);
    /// The greatest or the least lane; none is NaN.
    fn reduce(self, greatest: bool) -> Self::Lane;
    /// Integers wrap.
    fn add(self, other: Self) -> Self;
    fn sub(self, other: Self) -> Self;
    fn mul(self, other: Self) -> Self;
    /// The greater, and `other` where `self` is NaN. That drops the NaN of −∞ + ∞, as ε ⊗ ⊤ = ε asks.
    fn max(self, other: Self) -> Self;
    /// The lesser, and `other` where `self` is NaN.
    fn min(self, other: Self) -> Self;
    /// `then` where `self ≤ other`, `otherwise` elsewhere.
    fn if_le(self, other: Self, then: Self, otherwise: Self) -> Self;
    /// `then` where `self < other`, `otherwise` elsewhere.
    fn if_lt(self, other: Self, then: Self, otherwise: Self) -> Self;
    /// A bit for each lane in which the two are equal, from the lowest.
    fn equal_lanes(self, other: Self) -> u64;
    /// A bit for each lane in which `self < other`.
    fn less_lanes(self, other: Self) -> u64;
    /// The lanes of both by turns, from the first of `self`.
    fn interleave(self, other: Self) -> (Self, Self);
}

#[derive(Clone, Copy)]
pub(in crate::kernel) struct Single<T>(pub(in crate::kernel) T);

impl<T: Lane> Pack for Single<T> {
    type Lane = T;
    type Token = ();
    const LEN: usize = 1;

    #[inline(always)]
    fn splat((): (), value: T) -> Self {
        Self(value)
    }
    #[inline(always)]
    fn load((): (), source: &[T]) -> Self {
        Self(source[0])
    }
    #[inline(always)]
    fn store(self, target: &mut [T]) {
        target[0] = self.0;
    }
    #[inline(always)]
    fn reduce(self, _: bool) -> T {
        self.0
    }
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self(self.0.plus(other.0))
    }
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0)
    }
    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        Self(self.0 * other.0)
    }
    #[inline(always)]
    fn max(self, other: Self) -> Self {
        if self.0 > other.0 { self } else { other }
    }
    #[inline(always)]
    fn min(self, other: Self) -> Self {
        if self.0 < other.0 { self } else { other }
    }
    #[inline(always)]
    fn if_le(self, other: Self, then: Self, otherwise: Self) -> Self {
        if self.0 <= other.0 { then } else { otherwise }
    }
    #[inline(always)]
    fn if_lt(self, other: Self, then: Self, otherwise: Self) -> Self {
        if self.0 < other.0 { then } else { otherwise }
    }
    #[inline(always)]
    fn equal_lanes(self, other: Self) -> u64 {
        (self.0 == other.0).into()
    }
    #[inline(always)]
    fn less_lanes(self, other: Self) -> u64 {
        (self.0 < other.0).into()
    }
    #[inline(always)]
    fn interleave(self, other: Self) -> (Self, Self) {
        (self, other)
    }
}

#[derive(Clone, Copy)]
pub(in crate::kernel) struct Many<S, V>(
    pub(in crate::kernel) V,
    pub(in crate::kernel) PhantomData<S>,
);

/// The processor's widest vector of `T`.
pub(in crate::kernel) type Wide<S, T> = Many<S, <T as Lane>::Vector<S>>;
/// Four of `T`, or the few more that fill 128 bits.
pub(in crate::kernel) type Short<S, T> = Many<S, <T as Lane>::Short<S>>;

/// x86's max and min return their second operand on NaN. Elsewhere the precise forms do that. The
/// version of `fearless_simd` is pinned, since it does not promise those instructions.
pub(super) const X86: bool =
    cfg!(any(target_arch = "x86_64", all(target_arch = "x86", target_feature = "sse2")));

impl<S: Simd, V: SimdBase<S, Element: Lane>> Pack for Many<S, V> {
    type Lane = V::Element;
    type Token = S;
    const LEN: usize = V::LEN;

    #[inline(always)]
    fn splat(token: S, value: V::Element) -> Self {
        Self(V::splat(token, value), PhantomData)
    }
    #[inline(always)]
    fn load(token: S, source: &[V::Element]) -> Self {
        Self(V::from_slice(token, &source[..V::LEN]), PhantomData)
    }
    #[inline(always)]
    fn store(self, target: &mut [V::Element]) {
        self.0.store_slice(&mut target[..V::LEN]);
    }
    #[inline(always)]
    fn reduce(self, greatest: bool) -> V::Element {
        if greatest { self.0.reduce_max() } else { self.0.reduce_min() }
    }
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0, PhantomData)
    }
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0, PhantomData)
    }
    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        Self(self.0 * other.0, PhantomData)
    }
    #[inline(always)]
    fn max(self, other: Self) -> Self {
        Self(if X86 { self.0.max(other.0) } else { self.0.max_precise(other.0) }, PhantomData)
    }
    #[inline(always)]
    fn min(self, other: Self) -> Self {
        Self(if X86 { self.0.min(other.0) } else { self.0.min_precise(other.0) }, PhantomData)
    }
    #[inline(always)]
    fn if_le(self, other: Self, then: Self, otherwise: Self) -> Self {
        Self(self.0.simd_le(other.0).select(then.0, otherwise.0), PhantomData)
    }
    #[inline(always)]
    fn if_lt(self, other: Self, then: Self, otherwise: Self) -> Self {
        Self(self.0.simd_lt(other.0).select(then.0, otherwise.0), PhantomData)
    }
    #[inline(always)]
    fn equal_lanes(self, other: Self) -> u64 {
        self.0.simd_eq(other.0).to_bitmask()
    }
    #[inline(always)]
    fn less_lanes(self, other: Self) -> u64 {
        self.0.simd_lt(other.0).to_bitmask()
    }
    #[inline(always)]
    fn interleave(self, other: Self) -> (Self, Self) {
        let (low, high) = self.0.interleave(other.0);
        (Self(low, PhantomData), Self(high, PhantomData))
    }
}
