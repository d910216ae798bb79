//! The operators of a residuated dioid that is no [`Scalar`](super::Scalar).

/// `+`, `*`, `&` and `/` by value, by reference and assigning; `Product`, and ε and ⊤ by name.
macro_rules! dioid_operators {
    ([$($generics:tt)*] $Type:ty) => {
        $crate::scalar::dioid_operators!(@op [$($generics)*] $Type, Dioid::oplus, Add::add, AddAssign::add_assign);
        $crate::scalar::dioid_operators!(@op [$($generics)*] $Type, Dioid::otimes, Mul::mul, MulAssign::mul_assign);
        $crate::scalar::dioid_operators!(@op [$($generics)*] $Type, Complete::meet, BitAnd::bitand, BitAndAssign::bitand_assign);
        $crate::scalar::dioid_operators!(@op [$($generics)*] $Type, Residuated::residuate_right, Div::div, DivAssign::div_assign);

        impl<$($generics)*> std::iter::Product for $Type {
            fn product<I: Iterator<Item = Self>>(factors: I) -> Self {
                factors.fold($crate::Dioid::unit(), std::ops::Mul::mul)
            }
        }

        impl<$($generics)*> From<$crate::Eps> for $Type {
            fn from(_: $crate::Eps) -> Self {
                $crate::Dioid::epsilon()
            }
        }

        impl<$($generics)*> From<$crate::Top> for $Type {
            fn from(_: $crate::Top) -> Self {
                $crate::Complete::top()
            }
        }
    };
    (@op $generics:tt $Type:ty, $Trait:ident::$method:ident, $Op:ident::$op:ident, $Assign:ident::$assign:ident) => {
        $crate::scalar::dioid_operators!(@right $generics $Type, $Type, $Trait::$method, $Op::$op, $Assign::$assign);
        $crate::scalar::dioid_operators!(@right $generics $Type, &$Type, $Trait::$method, $Op::$op, $Assign::$assign);
    };
    (
        @right [$($generics:tt)*] $Type:ty, $Right:ty,
        $Trait:ident::$method:ident, $Op:ident::$op:ident, $Assign:ident::$assign:ident
    ) => {
        impl<$($generics)*> std::ops::$Op<$Right> for $Type {
            type Output = $Type;
            #[inline]
            fn $op(self, other: $Right) -> $Type {
                <$Type as $crate::$Trait>::$method(&self, &other)
            }
        }

        impl<$($generics)*> std::ops::$Op<$Right> for &$Type {
            type Output = $Type;
            #[inline]
            fn $op(self, other: $Right) -> $Type {
                <$Type as $crate::$Trait>::$method(self, &other)
            }
        }

        impl<$($generics)*> std::ops::$Assign<$Right> for $Type {
            #[inline]
            fn $assign(&mut self, other: $Right) {
                *self = <$Type as $crate::$Trait>::$method(self, &other);
            }
        }
    };
}
pub(crate) use dioid_operators;
