//! The running sums of a micro-kernel, in the form in which the processor updates them fastest.
//!
//! Before AVX-512, x86 has no max of 64-bit integers, and a comparison and a blend cost twice as much.
//! But positive floats are in the order of their bits. So a sum of `i64` is *biased*: moved into the bits
//! of the positive floats, and under min also negated. Then the floats' max joins it. A sum with ε falls
//! below the least normal float, or among the negative ones and NaNs, and so never wins.

use std::hint::black_box;
use std::marker::PhantomData;

use fearless_simd::Simd;

use super::lanes::{Lane, Many, Pack, Wide, X86};
use super::rule::{Fixed, Term};

/// Vectors of `T` under the rule `R`. Operands are encoded, and so are finished sums.
pub(in crate::kernel) struct Accumulator<S: Simd, T: Lane, R> {
    simd: S,
    /// Ones that the compiler cannot see through; see [`Lane::add_on_multiplier`].
    one: Wide<S, T>,
    rule: PhantomData<R>,
}

impl<S: Simd, T: Lane, R: Fixed> Accumulator<S, T, R> {
    /// The bits of the least normal float, and the bias that takes the edge of the finite sums there.
    const FLOOR_AND_BIAS: Option<(T, T)> =
        if X86 && size_of::<T::Vector<S>>() < 64 && matches!(R::RULE.term, Term::Sum) {
            T::FLOOR_AND_BIAS
        } else {
            None
        };

    #[inline(always)]
    pub(in crate::kernel) fn new(simd: S) -> Self {
        Self { simd, one: Pack::splat(simd, black_box(T::from(true))), rule: PhantomData }
    }

    /// The sum of no terms.
    #[inline(always)]
    pub(in crate::kernel) fn start(&self) -> Wide<S, T> {
        Pack::splat(self.simd, Self::FLOOR_AND_BIAS.map_or(R::RULE.neutral(), |(floor, _)| floor))
    }

    /// One operand of each term passes through this, and so carries the bias.
    #[inline(always)]
    pub(in crate::kernel) fn biased(&self, operand: Wide<S, T>) -> Wide<S, T> {
        let Some((_, bias)) = Self::FLOOR_AND_BIAS else { return operand };
        let bias = Wide::<S, T>::splat(self.simd, bias);
        if R::RULE.maximises { bias.add(operand) } else { bias.sub(operand) }
    }

    /// `sum ⊕ a ⊗ b`, where `b` is [`biased`](Self::biased).
    #[inline(always)]
    pub(in crate::kernel) fn update(
        &self,
        sum: Wide<S, T>,
        (a, b): (Wide<S, T>, Wide<S, T>),
    ) -> Wide<S, T> {
        if const { Self::FLOOR_AND_BIAS.is_none() } {
            return R::RULE.join(R::RULE.term(self.simd, a, b), sum);
        }
        let term = if R::RULE.maximises { b.add(a) } else { b.sub(a) };
        Many(T::max_of_bits::<S>(term.0, sum.0), PhantomData)
    }

    /// As [`update`](Self::update), for a loop that is bound by arithmetic and not by loads.
    #[inline(always)]
    pub(in crate::kernel) fn update_fused(
        &self,
        sum: Wide<S, T>,
        operands: (Wide<S, T>, Wide<S, T>),
    ) -> Wide<S, T> {
        if const { Self::FLOOR_AND_BIAS.is_some() } {
            return self.update(sum, operands);
        }
        R::RULE.join(self.term(operands), sum)
    }

    /// `a ⊗ b`, with no bias.
    #[inline(always)]
    pub(in crate::kernel) fn term(&self, (a, b): (Wide<S, T>, Wide<S, T>)) -> Wide<S, T> {
        if const { matches!(R::RULE.term, Term::Sum) } {
            Many(T::add_on_multiplier::<S>(a.0, b.0, self.one.0), PhantomData)
        } else {
            R::RULE.term(self.simd, a, b)
        }
    }

    /// As the rule's [`if_beats`](super::rule::Rule::if_beats), for two running sums.
    #[inline(always)]
    pub(in crate::kernel) fn if_beats(
        &self,
        sum: Wide<S, T>,
        other: Wide<S, T>,
        then: Wide<S, T>,
        otherwise: Wide<S, T>,
    ) -> Wide<S, T> {
        if const { Self::FLOOR_AND_BIAS.is_some() } {
            return other.if_lt(sum, then, otherwise);
        }
        R::RULE.if_beats(sum, other, then, otherwise)
    }

    /// Takes the bias off a sum.
    #[inline(always)]
    pub(in crate::kernel) fn finish(&self, sum: Wide<S, T>) -> Wide<S, T> {
        let Some((_, bias)) = Self::FLOOR_AND_BIAS else { return sum };
        let bias = Wide::<S, T>::splat(self.simd, bias);
        let plain = if R::RULE.maximises { sum.sub(bias) } else { bias.sub(sum) };
        self.start().if_lt(sum, plain, Pack::splat(self.simd, R::RULE.neutral()))
    }
}
