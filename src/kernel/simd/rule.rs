//! The ⊕ and ⊗ of a product, on vectors: cᵢⱼ ← join(cᵢⱼ, term(aᵢₚ, bₚⱼ)) for each inner index p.
//!
//! The join is max or min. A [`Rule`] names the pair, and encodes and decodes the infinities of integers.

use super::lanes::{Lane, Pack, Single};
use crate::scalar::Algebra;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::kernel) enum Term {
    /// a + b.
    Sum,
    /// min(a, b) under the join max, and max(a, b) under min.
    Bottleneck,
    /// b, unless it is no better than a for the join: the residual of a bottleneck product.
    Residual,
    /// a × b, for floats from 0 up, under max.
    Product,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::kernel) struct Rule {
    /// Whether the join is max.
    pub(in crate::kernel) maximises: bool,
    pub(in crate::kernel) term: Term,
}

impl Rule {
    pub(in crate::kernel) const MAX_TIMES: Self = Self { maximises: true, term: Term::Product };

    #[inline]
    pub(in crate::kernel) const fn of(algebra: Algebra) -> Self {
        Self {
            maximises: algebra.maximises(),
            term: if algebra.adds() { Term::Sum } else { Term::Bottleneck },
        }
    }

    #[inline]
    pub(in crate::kernel) const fn dual(self) -> Self {
        Self { maximises: !self.maximises, ..self }
    }

    #[inline]
    pub(in crate::kernel) const fn commutes(self) -> bool {
        !matches!(self.term, Term::Residual)
    }

    /// Whether the loops for small shapes are compiled for it.
    #[inline]
    pub(in crate::kernel) const fn is_common(self) -> bool {
        matches!(self.term, Term::Sum | Term::Bottleneck)
    }

    /// The number that the join ignores.
    #[inline(always)]
    pub(in crate::kernel) const fn neutral<T: Lane>(self) -> T {
        match self.term {
            Term::Product if self.maximises => T::ZERO,
            _ if self.maximises => T::BOTTOM,
            _ => T::CEILING,
        }
    }

    /// Where finite operands must lie, if they are integers that are summed; see [`Lane`].
    #[inline(always)]
    pub(in crate::kernel) fn range<T: Lane>(self) -> Option<(T, T)> {
        T::SENTINELS.filter(|_| self.term == Term::Sum).map(|at| at.range)
    }

    /// `kept` must not be NaN.
    #[inline(always)]
    pub(in crate::kernel) fn join<P: Pack>(self, term: P, kept: P) -> P {
        if self.maximises { term.max(kept) } else { term.min(kept) }
    }

    /// Whether the join takes `term` and not `kept`, which it does not in a tie or for a NaN.
    #[inline(always)]
    pub(in crate::kernel) fn beats<T: Lane>(self, term: T, kept: T) -> bool {
        if self.maximises { term > kept } else { term < kept }
    }

    /// `then` in the lanes where `term` [beats](Self::beats) `kept`, and `otherwise` elsewhere.
    #[inline(always)]
    pub(in crate::kernel) fn if_beats<P: Pack>(self, term: P, kept: P, then: P, otherwise: P) -> P {
        let (low, high) = if self.maximises { (kept, term) } else { (term, kept) };
        low.if_lt(high, then, otherwise)
    }

    /// A bit for each lane in which `term` [beats](Self::beats) `kept`.
    #[inline(always)]
    pub(in crate::kernel) fn beating_lanes<P: Pack>(self, term: P, kept: P) -> u64 {
        if self.maximises { kept.less_lanes(term) } else { term.less_lanes(kept) }
    }

    /// Both operands are encoded.
    #[inline(always)]
    pub(in crate::kernel) fn term<P: Pack>(self, token: P::Token, a: P, b: P) -> P {
        match self.term {
            Term::Sum => a.add(b),
            Term::Product => a.mul(b),
            Term::Bottleneck => self.dual().join(a, b),
            Term::Residual if self.maximises => b.if_le(a, P::splat(token, self.neutral()), b),
            Term::Residual => a.if_le(b, P::splat(token, self.neutral()), b),
        }
    }

    /// Replaces an integer's infinities by their sentinels; see [`Lane`].
    #[inline(always)]
    pub(in crate::kernel) fn encode<P: Pack>(self, token: P::Token, entry: P) -> P {
        if self.term == Term::Sum { self.encoder().apply(token, entry) } else { entry }
    }

    /// [`encode`](Self::encode) without a branch, for code that is shared by all rules.
    #[inline(always)]
    pub(in crate::kernel) fn encoder<T: Lane>(self) -> Encoder<T> {
        match T::SENTINELS.filter(|_| self.term == Term::Sum) {
            Some(at) if self.maximises => Encoder { low: at.far.0, high: at.near.1 },
            Some(at) => Encoder { low: at.near.0, high: at.far.1 },
            None => Encoder::NONE,
        }
    }

    #[inline(always)]
    pub(in crate::kernel) fn encoded<T: Lane>(self, entry: T) -> T {
        self.encode((), Single(entry)).0
    }

    /// Turns a sum that a sentinel took part in back into the infinity.
    #[inline(always)]
    pub(in crate::kernel) fn decode<P: Pack>(self, token: P::Token, sum: P) -> P {
        if const { P::Lane::SENTINELS.is_none() } {
            return sum;
        }
        match P::Lane::SENTINELS {
            Some(at) if self.term == Term::Sum => {
                let low =
                    sum.if_le(P::splat(token, at.edge.0), P::splat(token, P::Lane::BOTTOM), sum);
                P::splat(token, at.edge.1).if_le(sum, P::splat(token, P::Lane::CEILING), low)
            }
            _ => sum,
        }
    }

    /// Joins finished sums into the start of `target`.
    #[inline(always)]
    pub(in crate::kernel) fn merge<P: Pack>(self, token: P::Token, sum: P, target: &mut [P::Lane]) {
        self.join(self.decode(token, sum), P::load(token, target)).store(target);
    }
}

/// Clamps integers to their sentinels.
#[derive(Clone, Copy)]
pub(in crate::kernel) struct Encoder<T> {
    low: T,
    high: T,
}

impl<T: Lane> Encoder<T> {
    /// Leaves every number as it is.
    pub(in crate::kernel) const NONE: Self = Self { low: T::BOTTOM, high: T::CEILING };

    #[inline(always)]
    pub(in crate::kernel) fn apply<P: Pack<Lane = T>>(self, token: P::Token, entries: P) -> P {
        if const { T::SENTINELS.is_none() } {
            return entries;
        }
        entries.max(P::splat(token, self.low)).min(P::splat(token, self.high))
    }

    #[inline(always)]
    pub(in crate::kernel) fn one(self, entry: T) -> T {
        self.apply((), Single(entry)).0
    }
}

/// A [`Rule`] as a type, so that each loop is compiled with its rule as a constant.
pub(in crate::kernel) trait Fixed: 'static {
    const RULE: Rule;
    /// Whether the operands are known to hold no infinity.
    const IS_FINITE: bool = false;
}

pub(in crate::kernel) struct Known<const MAXIMISES: bool, const TERM: u8>;

impl<const MAXIMISES: bool, const TERM: u8> Fixed for Known<MAXIMISES, TERM> {
    const RULE: Rule = Rule {
        maximises: MAXIMISES,
        term: [Term::Sum, Term::Bottleneck, Term::Residual, Term::Product][TERM as usize],
    };
}

/// Evaluates `$body` with the type `$R` standing for `$rule`, which is one of the kinds listed.
/// Each kind is two more copies of the loop, so a loop takes only those that it is often run with.
macro_rules! with_fixed {
    ($rule:expr, [$($term:ident),*] $(and products of $T:ty)?, $R:ident => $body:expr) => {
        match $rule {
            $(
                Rule { maximises: true, term: Term::$term } => {
                    type $R = $crate::kernel::simd::rule::Known<true, { Term::$term as u8 }>;
                    $body
                }
                Rule { maximises: false, term: Term::$term } => {
                    type $R = $crate::kernel::simd::rule::Known<false, { Term::$term as u8 }>;
                    $body
                }
            )*
            $(
                Rule::MAX_TIMES => if const { <$T>::SENTINELS.is_none() } {
                    type $R = $crate::kernel::simd::rule::Known<true, { Term::Product as u8 }>;
                    $body
                } else {
                    unreachable!("only floats are multiplied")
                },
            )?
            #[allow(unreachable_patterns, reason = "some loops take every kind")]
            _ => unreachable!("the loop is not picked for this rule"),
        }
    };
}
pub(in crate::kernel) use with_fixed;
