//! What narrow lanes and skipped blocks gain.

use dioid::{Dioid, Matrix, MaxPlus};

use crate::inputs::{Number, each_carrier, factors};
use crate::timing::{header, on, race};

const N: usize = 1024;
const KINDS: [&str; 6] = [
    "entries within 2000",
    "entries within 10⁸",
    "band of ±32",
    "block triangular, blocks of 128",
    "entries that fall off from the diagonal",
    "narrow but for the last entry",
];

fn structured<T: Number>(kind: usize, seed: u64) -> Matrix<MaxPlus<T>> {
    let range = [2000, 100_000_000, T::WIDE, T::WIDE, T::WIDE / 64, 2000][kind];
    // On a circle, so that the threshold product takes no part.
    let (left, right) = factors::<MaxPlus<f64>>([N; 3]);
    let whole = if seed == 1 { left } else { right }
        .map(|x| MaxPlus::new(T::of((x.value() * range as f64) as i64 / 2)));
    Matrix::from_fn(N, N, |i, j| match kind {
        2 if i.abs_diff(j) > 32 => MaxPlus::epsilon(),
        3 if i / 128 > j / 128 => MaxPlus::epsilon(),
        4 => MaxPlus::new(
            whole[(i, j)].value() + T::of(-(i.abs_diff(j).pow(2) as i64) * (T::WIDE >> 20)),
        ),
        5 if seed == 2 && (i, j) == (N - 1, N - 1) => MaxPlus::new(T::of(-T::WIDE)),
        _ => whole[(i, j)],
    })
}

pub(crate) fn gains() {
    fn carrier<T: Number>(kind: usize) -> String {
        let ((a, b), [c, d]) =
            (factors::<MaxPlus<T>>([N; 3]), [1, 2].map(|seed| structured::<T>(kind, seed)));
        let [full, spared] = race(0.5, [on(1, || &a * &b), on(1, || &c * &d)]);
        format!("{:.2}", full / spared)
    }
    header(
        "Times as fast as a product of full width and full work, n = 1024, one thread",
        &["factors", "f32", "f64", "i32", "i64"],
    );
    for (kind, name) in KINDS.iter().enumerate() {
        println!("| {name} | {} |", each_carrier!(carrier(kind)).join(" | "));
    }
}
