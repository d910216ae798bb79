//! A rational that does not fit machine words, and answers for its size.

use std::ops::Deref;

use dashu_int::IBig;
use dashu_ratio::RBig;

use super::watch;

/// Numbers up to this many bytes are bounded by how many there are.
const UNCOUNTED: usize = 32;

/// Its work is never inlined, which keeps the many copies of the small numbers' paths short.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Big(Box<RBig>);

impl Big {
    #[inline(never)]
    pub(super) fn new(value: RBig) -> Self {
        let big = Self(Box::new(value));
        if big.bytes() > UNCOUNTED {
            watch::hold(big.bytes());
        }
        big.operand();
        big
    }

    #[inline(never)]
    pub(super) fn signum(&self) -> i64 {
        if *self.0.numerator() < IBig::ZERO { -1 } else { 1 }
    }

    #[inline(never)]
    pub(super) fn to_wide(&self) -> Option<i128> {
        i128::try_from(self.0.numerator()).ok().filter(|_| self.0.is_int())
    }

    #[inline(never)]
    pub(super) fn negated(&self) -> Self {
        Self::new(-&*self.0)
    }

    fn bytes(&self) -> usize {
        size_of_val(self.0.numerator().as_sign_words().1)
            + size_of_val(self.0.denominator().as_words())
    }

    /// The value, for work that takes longer as it is larger.
    pub(super) fn operand(&self) -> &RBig {
        watch::spend(self.bytes());
        &self.0
    }
}

impl Deref for Big {
    type Target = RBig;

    fn deref(&self) -> &RBig {
        &self.0
    }
}

impl Clone for Big {
    #[inline(never)]
    fn clone(&self) -> Self {
        Self::new(RBig::clone(&self.0))
    }
}

impl Drop for Big {
    #[inline(never)]
    fn drop(&mut self) {
        if self.bytes() > UNCOUNTED {
            watch::release(self.bytes());
        }
    }
}
