//! Arithmetic between a [`Rational`] and a machine integer.

#![allow(private_bounds, reason = "the trait only lists the integer types")]

use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Sub, SubAssign};

use super::Rational;

/// With one generic impl, the type of `x + 1` is known before that of the `1` is.
trait Machine: Into<Rational> {}

impl Machine for i32 {}
impl Machine for i64 {}
impl Machine for i128 {}
impl Machine for u32 {}
impl Machine for u64 {}
impl Machine for usize {}

macro_rules! operator {
    ($($Op:ident::$op:ident, $Assign:ident::$assign:ident;)*) => {$(
        operator!(@one $Op::$op, Rational);
        operator!(@one $Op::$op, &Rational);

        impl<I: Machine> $Assign<I> for Rational {
            #[track_caller]
            fn $assign(&mut self, other: I) {
                *self = $Op::$op(&*self, other);
            }
        }
    )*};
    (@one $Op:ident::$op:ident, $Own:ty) => {
        impl<I: Machine> $Op<I> for $Own {
            type Output = Rational;
            #[track_caller]
            fn $op(self, other: I) -> Rational {
                <Self as $Op<Rational>>::$op(self, other.into())
            }
        }

        impl $Op<$Own> for i64 {
            type Output = Rational;
            #[inline]
            #[track_caller]
            fn $op(self, other: $Own) -> Rational {
                $Op::$op(Rational::from(self), other)
            }
        }
    };
}
operator! {
    Add::add, AddAssign::add_assign;
    Sub::sub, SubAssign::sub_assign;
    Mul::mul, MulAssign::mul_assign;
    Div::div, DivAssign::div_assign;
}
