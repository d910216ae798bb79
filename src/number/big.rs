//! A rational of arbitrary precision, whose memory and work count against the limits of the current call.

use std::hash::{Hash, Hasher};
use std::mem::ManuallyDrop;
use std::ops::Deref;

use dashu_int::IBig;
use dashu_ratio::RBig;

use super::limits;

/// Numbers of up to this many bytes are not counted: limits on their number bound their memory.
const UNCOUNTED_BYTES: usize = 32;

/// Its methods are not inlined, which keeps the inlined code for small numbers short. `ManuallyDrop`
/// does the same for its drop, by leaving the compiler no drop glue. It is `None` only once dropped.
pub(super) struct Big(ManuallyDrop<Option<Box<RBig>>>);

impl Big {
    #[inline(never)]
    pub(super) fn new(value: RBig) -> Self {
        let big = Self(ManuallyDrop::new(Some(Box::new(value))));
        if big.bytes() > UNCOUNTED_BYTES {
            limits::hold(big.bytes() as isize);
        }
        big.operand();
        big
    }

    #[inline(never)]
    pub(super) fn signum(&self) -> i64 {
        if *self.numerator() < IBig::ZERO { -1 } else { 1 }
    }

    #[inline(never)]
    pub(super) fn to_wide(&self) -> Option<i128> {
        i128::try_from(self.numerator()).ok().filter(|_| self.is_int())
    }

    #[inline(never)]
    pub(super) fn negated(&self) -> Self {
        Self::new(-&**self)
    }

    fn bytes(&self) -> usize {
        size_of_val(self.numerator().as_sign_words().1) + size_of_val(self.denominator().as_words())
    }

    /// The value, for an operation. Its size is counted as work towards the next check of the limits.
    pub(super) fn operand(&self) -> &RBig {
        limits::spend(self.bytes());
        self
    }
}

impl Deref for Big {
    type Target = RBig;

    #[inline(never)]
    fn deref(&self) -> &RBig {
        self.0.as_ref().expect("it has not been dropped")
    }
}

impl Clone for Big {
    #[inline(never)]
    fn clone(&self) -> Self {
        Self::new(RBig::clone(self))
    }
}

impl PartialEq for Big {
    #[inline(never)]
    fn eq(&self, other: &Self) -> bool {
        **self == **other
    }
}

impl Eq for Big {}

impl Hash for Big {
    fn hash<H: Hasher>(&self, state: &mut H) {
        RBig::hash(self, state);
    }
}

impl Drop for Big {
    #[inline]
    fn drop(&mut self) {
        free(self);
    }
}

/// This ABI cannot unwind, so dropping a number needs no landing pad.
#[inline(never)]
extern "C" fn free(big: &mut Big) {
    if big.bytes() > UNCOUNTED_BYTES {
        limits::hold(-(big.bytes() as isize));
    }
    *big.0 = None;
}
