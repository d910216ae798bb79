//! Arithmetic between a [`Rational`] and a machine integer.

#![allow(private_bounds, reason = "the trait only lists the integer types")]

use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Sub, SubAssign};

use super::Rational;

/// With one generic impl, the type of `x + 1` is known before that of the `1` is.
trait MachineInteger: Into<Rational> {}

impl MachineInteger for i32 {}
impl MachineInteger for i64 {}
impl MachineInteger for i128 {}
impl MachineInteger for u32 {}
impl MachineInteger for u64 {}
impl MachineInteger for usize {}

macro_rules! operator {
    ($($Op:ident::$op:ident, $Assign:ident::$assign:ident;)*) => {$(
        operator!(@one $Op::$op, Rational);
        operator!(@one $Op::$op, &Rational);

        impl<I: MachineInteger> $Assign<I> for Rational {
            #[track_caller]
            fn $assign(&mut self, other: I) {
                *self = $Op::$op(&*self, other);
            }
        }
    )*};
    (@one $Op:ident::$op:ident, $Operand:ty) => {
        impl<I: MachineInteger> $Op<I> for $Operand {
            type Output = Rational;
            #[track_caller]
            fn $op(self, other: I) -> Rational {
                <Self as $Op<Rational>>::$op(self, other.into())
            }
        }

        impl $Op<$Operand> for i64 {
            type Output = Rational;
            #[inline]
            #[track_caller]
            fn $op(self, other: $Operand) -> Rational {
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
