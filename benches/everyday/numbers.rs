//! The dioids that race, each with the two operations that its user would write on plain numbers.

use dioid::{Matrix, MaxMin, MaxPlus, MinPlus, Scalar, Vector};
use fastrand::Rng;

pub(crate) type Plain<S> = <S as Scalar>::Value;

pub(crate) trait Racer: Scalar<Value: Copy> + Copy {
    const LABEL: &str;
    /// ε. That of integers lies far enough from their limit for a sum not to wrap.
    const NONE: Self::Value;

    /// A positive number. Floats use all their digits, so that sums round.
    fn draw(rng: &mut Rng) -> Self::Value;
    fn beats(a: Self::Value, b: Self::Value) -> bool;
    fn times(a: Self::Value, b: Self::Value) -> Self::Value;

    #[inline]
    fn best(a: Self::Value, b: Self::Value) -> Self::Value {
        if Self::beats(a, b) { a } else { b }
    }

    fn of(number: Self::Value) -> Self {
        Self::from_value(number).unwrap()
    }
}

macro_rules! racer {
    ($($Type:ty, $label:literal: $none:expr, $draw:expr, $beats:tt, $times:expr;)*) => {$(
        impl Racer for $Type {
            const LABEL: &str = $label;
            const NONE: Self::Value = $none;

            fn draw(rng: &mut Rng) -> Self::Value {
                $draw(rng)
            }
            #[inline]
            fn beats(a: Self::Value, b: Self::Value) -> bool {
                a $beats b
            }
            #[inline]
            fn times(a: Self::Value, b: Self::Value) -> Self::Value {
                $times(a, b)
            }
        }
    )*};
}
racer! {
    MinPlus<f64>, "min-plus f64": f64::INFINITY, |rng: &mut Rng| rng.f64() * 0.7, <, |a, b| a + b;
    MaxPlus<f32>, "max-plus f32": f32::NEG_INFINITY, |rng: &mut Rng| rng.f32() * 0.7, >, |a, b| a + b;
    MinPlus<i32>, "min-plus i32": i32::MAX / 2, |rng: &mut Rng| rng.i32(1..500), <, |a, b| a + b;
    MaxPlus<i64>, "max-plus i64": i64::MIN / 2, |rng: &mut Rng| rng.i64(1..500), >, |a, b| a + b;
    MaxMin<f64>, "max-min f64": f64::NEG_INFINITY, Rng::f64, >, |a, b| if a < b { a } else { b };
}

/// A row of a table: the ratio `$race::<S>(…)` for each dioid.
macro_rules! row {
    ($name:expr, $race:ident($($argument:expr),*)) => {if $crate::numbers::is_wanted(&$name) {
        use dioid::{MaxMin, MaxPlus, MinPlus};
        let ratios = [
            $race::<MinPlus<f64>>($($argument),*),
            $race::<MaxPlus<f32>>($($argument),*),
            $race::<MinPlus<i32>>($($argument),*),
            $race::<MaxPlus<i64>>($($argument),*),
            $race::<MaxMin<f64>>($($argument),*),
        ];
        println!("| {} | {} |", $name, ratios.map(|ratio| format!("{ratio:.2}")).join(" | "));
    }};
}
pub(crate) use row;

/// `ROWS='sum|scaling'` in the environment picks rows by parts of their names.
pub(crate) fn is_wanted(name: &str) -> bool {
    std::env::var("ROWS").ok().is_none_or(|rows| rows.split('|').any(|part| name.contains(part)))
}

pub(crate) fn header(title: &str) {
    let labels = [
        <MinPlus<f64>>::LABEL,
        <MaxPlus<f32>>::LABEL,
        <MinPlus<i32>>::LABEL,
        <MaxPlus<i64>>::LABEL,
        <MaxMin<f64>>::LABEL,
    ];
    crate::timing::header(title, &[&["work"], &labels[..]].concat());
}

/// How many times as fast `ours` is as `plain`, on one thread.
pub(crate) fn ratio<A, B>(ours: impl Fn() -> A + Sync, plain: impl Fn() -> B + Sync) -> f64 {
    use crate::timing::{on, race_by_medians};
    let [ours, plain] = race_by_medians(0.05, [on(1, ours), on(1, plain)]);
    plain / ours
}

pub(crate) fn numbers<S: Racer>(count: usize, seed: u64) -> Vec<Plain<S>> {
    let mut rng = Rng::with_seed(seed);
    (0..count).map(|_| S::draw(&mut rng)).collect()
}

pub(crate) fn matrix<S: Racer>(numbers: &[Plain<S>], columns: usize) -> Matrix<S> {
    Matrix::from_fn(numbers.len() / columns, columns, |i, j| S::of(numbers[i * columns + j]))
}

pub(crate) fn vector<S: Racer>(numbers: &[Plain<S>]) -> Vector<S> {
    numbers.iter().copied().map(S::of).collect()
}

/// A race is fair only if both sides give the same numbers.
#[track_caller]
pub(crate) fn assert_same<'a, S: Racer>(ours: impl IntoIterator<Item = &'a S>, plain: &[Plain<S>]) {
    let number = |entry: &S| if entry.is_epsilon() { S::NONE } else { *entry.as_value() };
    assert!(ours.into_iter().map(number).eq(plain.iter().copied()), "{}", S::LABEL);
}
