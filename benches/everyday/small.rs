//! Small dense matrices, and dioids in other people's code.

use std::hint::black_box;
use std::ops::{Add, AddAssign, Mul, MulAssign};

use dioid::{Dioid, Matrix, MaxPlus};
use nalgebra::SMatrix;

use crate::numbers::{Plain, Racer, assert_same, header, matrix, numbers, ratio, row, vector};

pub(crate) fn table() {
    header("Small dense matrices, times as fast as a plain loop");
    for order in [2, 3, 4, 6, 10, 16] {
        row!(format!("product, order {order}"), product(order));
    }
    for order in [2, 4, 8, 16, 40, 100] {
        row!(format!("times a vector, order {order}"), times_vector(order));
    }
    for order in [4, 16, 300] {
        row!(format!("sum, order {order}"), sum(order));
        row!(format!("scaling, order {order}"), scaling(order));
    }
    println!("\nIn max-plus f64:");
    println!("- nalgebra's SMatrix of order 4, beside a bare float: {:.2}", in_nalgebra());
    for order in [4, 32, 384] {
        println!("- a product in a user's own dioid, order {order}: {:.2}", in_own_dioid(order));
    }
}

fn triple_loop<T: Copy>(a: &[T], n: usize, none: T, update: impl Fn(T, T, T) -> T) -> Vec<T> {
    let mut c = vec![none; n * n];
    for (sums, row) in c.chunks_mut(n).zip(a.chunks(n)) {
        for (&x, line) in row.iter().zip(a.chunks(n)) {
            sums.iter_mut().zip(line).for_each(|(sum, &y)| *sum = update(*sum, x, y));
        }
    }
    c
}

fn product<S: Racer>(n: usize) -> f64 {
    let flat = numbers::<S>(n * n, 1);
    let a = matrix::<S>(&flat, n);
    let update = |sum, x, y| S::best(sum, S::times(x, y));
    let plain = || triple_loop(black_box(&flat), black_box(n), S::NONE, update);
    assert_same(&(&a * &a), &plain());
    ratio(|| black_box(&a) * &a, plain)
}

#[inline]
pub(crate) fn dot<S: Racer>(start: Plain<S>, row: &[Plain<S>], x: &[Plain<S>]) -> Plain<S> {
    row.iter().zip(x).fold(start, |sum, (&a, &x)| S::best(sum, S::times(a, x)))
}

fn times_vector<S: Racer>(n: usize) -> f64 {
    let (flat, line) = (numbers::<S>(n * n, 1), numbers::<S>(n, 2));
    let (a, x) = (matrix::<S>(&flat, n), vector::<S>(&line));
    let plain =
        || Vec::from_iter(flat.chunks(black_box(n)).map(|row| dot::<S>(S::NONE, row, &line)));
    assert_same(&(&a * &x), &plain());
    ratio(|| black_box(&a) * &x, plain)
}

fn sum<S: Racer>(n: usize) -> f64 {
    let [first, second] = [1, 2].map(|seed| numbers::<S>(n * n, seed));
    let (a, b) = (matrix::<S>(&first, n), matrix::<S>(&second, n));
    let plain = || Vec::from_iter(first.iter().zip(&second).map(|(&a, &b)| S::best(a, b)));
    assert_same(&(&a + &b), &plain());
    ratio(|| black_box(&a) + &b, plain)
}

fn scaling<S: Racer>(n: usize) -> f64 {
    let flat = numbers::<S>(n * n, 1);
    let (a, factor) = (matrix::<S>(&flat, n), S::of(flat[0]));
    let plain = || {
        let factor = black_box(flat[0]);
        Vec::from_iter(flat.iter().map(|&a| S::times(a, factor)))
    };
    assert_same(&(&a * factor), &plain());
    ratio(|| black_box(&a) * factor, plain)
}

/// Max-plus as a user might define it, with no rule for −∞ + ∞.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Bare(f64);

impl Dioid for Bare {
    fn epsilon() -> Self {
        Self(f64::NEG_INFINITY)
    }
    fn unit() -> Self {
        Self(0.0)
    }
    fn oplus(&self, other: &Self) -> Self {
        if self.0 > other.0 { *self } else { *other }
    }
    fn otimes(&self, other: &Self) -> Self {
        Self(self.0 + other.0)
    }
}

macro_rules! operator {
    ($Op:ident::$op:ident, $Assign:ident::$assign:ident, $law:ident) => {
        impl $Op for Bare {
            type Output = Self;
            fn $op(self, other: Self) -> Self {
                self.$law(&other)
            }
        }
        impl $Assign for Bare {
            fn $assign(&mut self, other: Self) {
                *self = self.$law(&other);
            }
        }
    };
}
operator!(Add::add, AddAssign::add_assign, oplus);
operator!(Mul::mul, MulAssign::mul_assign, otimes);

impl num_traits::Zero for Bare {
    fn zero() -> Self {
        Self::epsilon()
    }
    fn is_zero(&self) -> bool {
        self.is_epsilon()
    }
}

impl num_traits::One for Bare {
    fn one() -> Self {
        Self::unit()
    }
}

fn in_nalgebra() -> f64 {
    let mut rng = fastrand::Rng::with_seed(1);
    let bare = SMatrix::<Bare, 4, 4>::from_fn(|_, _| Bare(rng.f64()));
    let ours = bare.map(|entry| MaxPlus::new(entry.0));
    ratio(|| black_box(&ours) * ours, || black_box(&bare) * bare)
}

fn in_own_dioid(n: usize) -> f64 {
    let mut rng = fastrand::Rng::with_seed(1);
    let flat = Vec::from_iter((0..n * n).map(|_| Bare(rng.f64())));
    let a = Matrix::from_vec(n, n, flat.clone()).unwrap();
    let plain = || triple_loop(&flat, black_box(n), Bare::epsilon(), |sum, x, y| sum + x * y);
    assert!((&a * &a).iter().eq(&plain()));
    ratio(|| black_box(&a) * &a, plain)
}
