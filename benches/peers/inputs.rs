//! The carriers under test, and their random matrices.

use dioid::{Carrier, Matrix, Scalar};
use tropical_gemm::{
    TropicalMaxPlus, tropical_matmul, tropical_matmul_batched, tropical_matmul_batched_with_argmax,
    tropical_matmul_with_argmax,
};

pub(crate) trait Number:
    Carrier + Copy + Default + num_traits::Zero + std::ops::AddAssign
{
    const LABEL: &str;
    /// A range that no narrower lane holds.
    const WIDE: i64;

    fn of(value: i64) -> Self;
    /// A number within ±2, which an integer has in units of half its `WIDE`.
    fn of_share(value: f64) -> Self;
    /// `tropical-gemm`'s max-plus product of row-major matrices.
    fn gemm(a: &[Self], b: &[Self], shape: [usize; 3]) -> Vec<Self>;
    fn gemm_with_argmax(a: &[Self], b: &[Self], n: usize) -> impl Sized;
    fn gemm_batch(a: &[Vec<Self>], b: &[Vec<Self>], n: usize) -> impl Sized;
    fn gemm_batch_with_argmax(a: &[Vec<Self>], b: &[Vec<Self>], n: usize) -> impl Sized;
}

macro_rules! number {
    ($($carrier:ident: $wide:expr, $unit:expr);*) => {$(
        impl Number for $carrier {
            const LABEL: &str = stringify!($carrier);
            const WIDE: i64 = $wide;

            fn of(value: i64) -> Self {
                value as Self
            }
            fn of_share(value: f64) -> Self {
                (value * $unit as f64) as Self
            }
            fn gemm(a: &[Self], b: &[Self], [m, k, n]: [usize; 3]) -> Vec<Self> {
                // The two types have one layout, so this reuses the vector and compiles to nothing.
                tropical_matmul::<TropicalMaxPlus<Self>>(a, m, k, b, n).into_iter().map(|entry| entry.0).collect()
            }
            fn gemm_with_argmax(a: &[Self], b: &[Self], n: usize) -> impl Sized {
                tropical_matmul_with_argmax::<TropicalMaxPlus<Self>>(a, n, n, b, n)
            }
            fn gemm_batch(a: &[Vec<Self>], b: &[Vec<Self>], n: usize) -> impl Sized {
                tropical_matmul_batched::<TropicalMaxPlus<Self>>(a, b, n, n, n)
            }
            fn gemm_batch_with_argmax(a: &[Vec<Self>], b: &[Vec<Self>], n: usize) -> impl Sized {
                tropical_matmul_batched_with_argmax::<TropicalMaxPlus<Self>>(a, b, n, n, n)
            }
        }
    )*};
}
number!(f32: 1 << 24, 1; f64: 1 << 48, 1; i32: 1 << 24, 1 << 23; i64: 1 << 48, 1_i64 << 47);

/// An array of `$function::<T>(…)` for the four carriers.
macro_rules! each_carrier {
    ($function:ident($($argument:expr),*)) => {
        [$function::<f32>($($argument),*), $function::<f64>($($argument),*),
         $function::<i32>($($argument),*), $function::<i64>($($argument),*)]
    };
}
pub(crate) use each_carrier;

/// Entries from −`range` to −1, so that a max-plus star is finite.
pub(crate) fn random<S: Scalar<Value: Number>>(
    rows: usize,
    columns: usize,
    range: i64,
    seed: u64,
) -> Matrix<S> {
    let mut rng = fastrand::Rng::with_seed(seed);
    Matrix::from_fn(rows, columns, |_, _| S::from_value(S::Value::of(rng.i64(-range..0))).unwrap())
}

pub(crate) type Pair<S> = (Matrix<S>, Matrix<S>);

fn scalar<S: Scalar<Value: Number>>(share: f64) -> S {
    S::from_value(S::Value::of_share(share)).unwrap()
}

/// An m × k and a k × n matrix that allow neither narrow lanes nor any skipping.
pub(crate) fn factors<S: Scalar<Value: Number>>(shape: [usize; 3]) -> Pair<S> {
    circle(shape, 0)
}

/// The closenesses, up to 0, of random points on a circle. The best term of a product lies half way
/// between two points, and so among the best entries of neither.
pub(crate) fn circle<S: Scalar<Value: Number>>(shape: [usize; 3], seed: u64) -> Pair<S> {
    let mut rng = fastrand::Rng::with_seed(seed);
    let [rows, inner, columns] = shape.map(|count| {
        Vec::from_iter((0..count).map(|_| (std::f64::consts::TAU * rng.f64()).sin_cos()))
    });
    let closeness = |from: &[(f64, f64)], to: &[(f64, f64)]| {
        Matrix::from_fn(from.len(), to.len(), |i, j| {
            scalar((from[i].0 * to[j].0 + from[i].1 * to[j].1 - 1.0).min(0.0))
        })
    };
    (closeness(&rows, &inner), closeness(&inner, &columns))
}

/// Minus the distances between random points on a circle. Every arc is a best path, so a star can drop none.
pub(crate) fn chords<S: Scalar<Value: Number>>(n: usize) -> Matrix<S> {
    let mut rng = fastrand::Rng::with_seed(0);
    let halves = Vec::from_iter((0..n).map(|_| std::f64::consts::PI * rng.f64()));
    Matrix::from_fn(n, n, |i, j| scalar(-(halves[i] - halves[j]).sin().abs()))
}

/// Two square matrices, whose entries `law` makes of two uniform numbers each.
pub(crate) fn independent<S: Scalar<Value: Number>>(
    n: usize,
    law: fn(f64, f64) -> f64,
    seed: u64,
) -> Pair<S> {
    let mut rng = fastrand::Rng::with_seed(!seed);
    [(); 2].map(|()| Matrix::from_fn(n, n, |_, _| scalar(law(rng.f64(), rng.f64())))).into()
}

pub(crate) fn values<S: Scalar<Value: Number>>(matrix: &Matrix<S>) -> Vec<S::Value> {
    matrix.iter().map(|entry| *entry.as_value()).collect()
}
