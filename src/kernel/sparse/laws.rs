//! The arithmetic of the sparse loops: how a term is made, joined to a sum, and stored.
//!
//! Machine numbers need no branch and cannot fail. Integers too large for their sentinels are
//! summed in 128 bits, so a product overflows only if an entry of its true result does not fit, as
//! a dense one does. Any other dioid uses its own operations.

use std::marker::PhantomData;

use super::rows::Output;
use crate::kernel::simd::lanes::{Lane, Single};
use crate::kernel::simd::rule::{Fixed, Rule};
use crate::number::{Arithmetic, limits};
use crate::{Dioid, Result};

pub(super) trait Laws: Copy + Send + Sync {
    type Entry: Clone + Send + Sync + 'static;
    /// A sum of terms, with its argmax if one is wanted.
    type Sum: Clone + Send + Sync;

    /// The sum of no terms.
    fn empty(self) -> Self::Sum;
    /// The term at the inner index `p`, of a `stored` entry of a sparse factor and one of the other
    /// factor. It must be joined to a sum before it is stored.
    fn term(self, stored: &Self::Entry, other: &Self::Entry, p: u32) -> Result<Self::Sum>;
    /// The inner indices of `later` come after those of `sum`.
    fn join(self, sum: &mut Self::Sum, later: Self::Sum) -> Result<()>;
    fn store(self, sum: Self::Sum, output: &mut Output<Self::Entry>, at: usize) -> Result<()>;
    fn is_epsilon(self, entry: &Self::Entry) -> bool;

    /// The entries as room for sums, if those are of their type.
    #[inline(always)]
    fn as_sums(self, _: &mut [Self::Entry]) -> Option<&mut [Self::Sum]> {
        None
    }
    /// Turns the sums that were kept in [`as_sums`](Self::as_sums) into entries.
    #[inline(always)]
    fn finish_in_place(self, _: &mut [Self::Entry]) {}
}

macro_rules! marker {
    ($(#[$doc:meta])* $Name:ident<$($T:ident),*> $(, $field:ident)?) => {
        $(#[$doc])*
        pub(super) struct $Name<$($T),*> {
            $(pub(super) $field: bool,)?
            pub(super) types: PhantomData<fn() -> ($($T,)*)>,
        }

        impl<$($T),*> Clone for $Name<$($T),*> {
            fn clone(&self) -> Self {
                *self
            }
        }
        impl<$($T),*> Copy for $Name<$($T),*> {}
    };
}

marker! {
    /// Machine numbers under the rule `R`. Integers that are summed lie in their lane's range, and
    /// the stored ones are finite.
    Numbers<T, R>
}

/// The rule `R`, where no integer of either factor is infinite, so that none is encoded.
pub(super) struct Finite<R>(R);

impl<R: Fixed> Fixed for Finite<R> {
    const RULE: Rule = R::RULE;
    const IS_FINITE: bool = true;
}

impl<T: Lane, R: Fixed> Laws for Numbers<T, R> {
    type Entry = T;
    type Sum = T;

    #[inline(always)]
    fn empty(self) -> T {
        R::RULE.neutral()
    }
    #[inline(always)]
    fn term(self, stored: &T, other: &T, _: u32) -> Result<T> {
        let other = if R::IS_FINITE { *other } else { R::RULE.encoded(*other) };
        Ok(R::RULE.term((), Single(*stored), Single(other)).0)
    }
    #[inline(always)]
    fn join(self, sum: &mut T, later: T) -> Result<()> {
        *sum = R::RULE.join(Single(later), Single(*sum)).0;
        Ok(())
    }
    #[inline(always)]
    fn store(self, sum: T, output: &mut Output<T>, at: usize) -> Result<()> {
        let sum = if R::IS_FINITE { Single(sum) } else { R::RULE.decode((), Single(sum)) };
        let entry = &mut output.entries[at];
        *entry = if output.accumulates { R::RULE.join(sum, Single(*entry)).0 } else { sum.0 };
        Ok(())
    }
    #[inline(always)]
    fn is_epsilon(self, entry: &T) -> bool {
        *entry == R::RULE.neutral()
    }
    #[inline(always)]
    fn as_sums(self, entries: &mut [T]) -> Option<&mut [T]> {
        Some(entries)
    }
    #[inline(always)]
    fn finish_in_place(self, entries: &mut [T]) {
        entries.iter_mut().for_each(|sum| *sum = R::RULE.decode((), Single(*sum)).0);
    }
}

marker! {
    /// As [`Numbers`], with argmax.
    Indexed<T, R>
}

impl<T: Lane, R: Fixed> Laws for Indexed<T, R> {
    type Entry = T;
    type Sum = (T, u32);

    #[inline(always)]
    fn empty(self) -> (T, u32) {
        (R::RULE.neutral(), 0)
    }
    /// Each term is decoded, so that all infinite ones tie.
    #[inline(always)]
    fn term(self, stored: &T, other: &T, p: u32) -> Result<(T, u32)> {
        let term = R::RULE.term((), Single(*stored), Single(R::RULE.encoded(*other)));
        Ok((R::RULE.decode((), term).0, p))
    }
    #[inline(always)]
    fn join(self, sum: &mut (T, u32), (term, p): (T, u32)) -> Result<()> {
        let at = std::hint::select_unpredictable(R::RULE.beats(term, sum.0), p, sum.1);
        *sum = (R::RULE.join(Single(term), Single(sum.0)).0, at);
        Ok(())
    }
    #[inline(always)]
    fn store(self, (sum, p): (T, u32), output: &mut Output<T>, at: usize) -> Result<()> {
        (output.entries[at], output.argmax[at]) = (sum, (!self.is_epsilon(&sum)).then_some(p));
        Ok(())
    }
    #[inline(always)]
    fn is_epsilon(self, entry: &T) -> bool {
        *entry == R::RULE.neutral()
    }
}

marker! {
    /// Any integers in max-plus or min-plus. Their sums are `i128`, and negated in min-plus.
    Widened<T>, maximises
}

impl<T: Lane + Into<i128> + TryFrom<i128> + Arithmetic> Widened<T> {
    #[inline(always)]
    fn infinities(self) -> [T; 2] {
        if self.maximises { [T::BOTTOM, T::CEILING] } else { [T::CEILING, T::BOTTOM] }
    }

    #[inline(always)]
    fn oriented(self, sum: i128) -> i128 {
        if self.maximises { sum } else { -sum }
    }
}

impl<T: Lane + Into<i128> + TryFrom<i128> + Arithmetic> Laws for Widened<T> {
    type Entry = T;
    type Sum = (i128, u32);

    #[inline(always)]
    fn empty(self) -> Self::Sum {
        (i128::MIN, 0)
    }
    #[inline(always)]
    fn term(self, &stored: &T, &other: &T, p: u32) -> Result<Self::Sum> {
        let [epsilon, top] = self.infinities();
        let term = if stored == epsilon || other == epsilon {
            i128::MIN
        } else if stored == top || other == top {
            i128::MAX
        } else {
            self.oriented(stored.into() + other.into())
        };
        Ok((term, p))
    }
    #[inline(always)]
    fn join(self, sum: &mut Self::Sum, later: Self::Sum) -> Result<()> {
        *sum = if later.0 > sum.0 { later } else { *sum };
        Ok(())
    }
    fn store(self, mut sum: Self::Sum, output: &mut Output<T>, at: usize) -> Result<()> {
        if output.accumulates {
            self.join(&mut sum, self.term(&output.entries[at], &T::ZERO, 0)?)?;
        }
        let [epsilon, top] = self.infinities();
        output.entries[at] = match sum.0 {
            i128::MIN => epsilon,
            i128::MAX => top,
            finite => {
                let narrow = T::try_from(self.oriented(finite)).ok();
                narrow.filter(T::is_bounded).ok_or_else(T::overflow)?
            }
        };
        if let Some(argmax) = output.argmax.get_mut(at) {
            *argmax = (sum.0 != i128::MIN).then_some(sum.1);
        }
        Ok(())
    }
    #[inline(always)]
    fn is_epsilon(self, entry: &T) -> bool {
        *entry == self.infinities()[0]
    }
}

marker! {
    /// Any dioid. ⊗ need not commute, so it matters whether the sparse factor is on the right.
    Scalars<S>, is_stored_right
}

impl<S: Dioid> Laws for Scalars<S> {
    type Entry = S;
    type Sum = S;

    #[inline(always)]
    fn empty(self) -> S {
        S::epsilon()
    }
    #[inline(always)]
    fn term(self, stored: &S, other: &S, _: u32) -> Result<S> {
        // A sum of big numbers or of series can take long.
        if std::mem::needs_drop::<S>() {
            limits::tick()?;
        }
        if self.is_stored_right { other.try_otimes(stored) } else { stored.try_otimes(other) }
    }
    #[inline(always)]
    fn join(self, sum: &mut S, later: S) -> Result<()> {
        *sum = sum.try_oplus(&later)?;
        Ok(())
    }
    #[inline(always)]
    fn store(self, sum: S, output: &mut Output<S>, at: usize) -> Result<()> {
        let entry = &mut output.entries[at];
        *entry = if output.accumulates { entry.try_oplus(&sum)? } else { sum };
        Ok(())
    }
    #[inline(always)]
    fn is_epsilon(self, entry: &S) -> bool {
        entry.is_epsilon()
    }
    #[inline(always)]
    fn as_sums(self, entries: &mut [S]) -> Option<&mut [S]> {
        Some(entries)
    }
}

/// As [`Scalars`], with argmax. Where ⊕ is no choice, a sum may be attained by no one term.
pub(super) struct IndexedScalars<S>(pub(super) Scalars<S>);

impl<S> Clone for IndexedScalars<S> {
    fn clone(&self) -> Self {
        *self
    }
}
impl<S> Copy for IndexedScalars<S> {}

impl<S: Dioid> Laws for IndexedScalars<S> {
    type Entry = S;
    type Sum = (S, Option<u32>);

    fn empty(self) -> Self::Sum {
        (S::epsilon(), None)
    }
    fn term(self, stored: &S, other: &S, p: u32) -> Result<Self::Sum> {
        Ok((self.0.term(stored, other, p)?, Some(p)))
    }
    fn join(self, sum: &mut Self::Sum, later: Self::Sum) -> Result<()> {
        let joined = sum.0.try_oplus(&later.0)?;
        let at = sum.1.filter(|_| joined == sum.0).or(later.1.filter(|_| joined == later.0));
        *sum = (joined, at);
        Ok(())
    }
    fn store(self, (sum, p): Self::Sum, output: &mut Output<S>, at: usize) -> Result<()> {
        output.argmax[at] = p.filter(|_| !sum.is_epsilon());
        output.entries[at] = sum;
        Ok(())
    }
    fn is_epsilon(self, entry: &S) -> bool {
        entry.is_epsilon()
    }
}
