//! What the threshold product gains where terms can be skipped, and loses where it is misled.
//!
//! All figures are times as fast as the same product of closenesses on a circle, where the plain
//! kernel computes every term. None is a rate of updates.

use dioid::{Matrix, MaxMin, MaxPlus, MaxTimes, Scalar};

use crate::inputs::{Number, Pair, circle, each_carrier, factors, independent, values};
use crate::plot;
use crate::timing::{header, on, race};

const SEEDS: [u64; 3] = [1, 2, 3];

/// A variate from two uniform ones, within ±1.
type Law = fn(f64, f64) -> f64;

const UNIFORM: Law = |x, _| -x;
const NORMAL: Law = |x, y| (-2.0 * (1.0 - x).ln()).sqrt() * (std::f64::consts::TAU * y).cos() / 9.0;

fn median(figure: impl FnMut(u64) -> f64) -> String {
    let mut all = SEEDS.map(figure);
    all.sort_by(f64::total_cmp);
    format!("{:.2}", all[1])
}

/// The gain of `work` on the factors that `draw` makes of each seed.
fn gain<S: Scalar<Value: Number>, R>(
    n: usize,
    draw: impl Fn(u64) -> Pair<S>,
    work: impl Fn(&Matrix<S>, &Matrix<S>) -> R + Sync,
) -> String {
    let (c, d) = factors::<S>([n; 3]);
    median(|seed| {
        let (a, b) = draw(seed);
        let [plain, ours] = race(0.3, [on(2, || &c * &d), on(2, || work(&a, &b))]);
        plain / ours
    })
}

pub(crate) fn gains() {
    fn product<T: Number>(n: usize, law: Law) -> String {
        gain::<MaxPlus<T>, _>(n, |seed| independent(n, law, seed), |a, b| a * b)
    }
    fn other<T: Number>(work: &str) -> String {
        let n = if work.ends_with("2048") { 2048 } else { 1024 };
        let draw = |seed| independent::<MaxPlus<T>>(n, UNIFORM, seed);
        match work {
            "max-min" => {
                gain::<MaxMin<T>, _>(n, |seed| independent(n, UNIFORM, seed), |a, b| a * b)
            }
            "with argmax" => gain(n, draw, |a, b| a.mul_with_argmax(b)),
            "Aᵀ ⊗ Bᵀ" => gain(n, draw, |a, b| a.t() * b.t()),
            "fourth power, two products" => gain(n, draw, |a, _| a.pow(4)),
            "residual" => gain(n, draw, |a, b| a.residuate_left(b)),
            _ => gain(n, draw, |a, _| a.star()),
        }
    }
    header(
        "Independent entries: times as fast as one plain product, median of three inputs, two threads",
        &["work", "f32", "f64", "i32", "i64"],
    );
    for n in [1024, 2048, 4096] {
        for (name, law) in [("uniform", UNIFORM), ("normal", NORMAL)] {
            println!("| {name}, n = {n} | {} |", each_carrier!(product(n, law)).join(" | "));
        }
    }
    let others = [
        "max-min",
        "with argmax",
        "Aᵀ ⊗ Bᵀ",
        "fourth power, two products",
        "residual",
        "star",
        "star, n = 2048",
    ];
    for work in others {
        println!("| {work} | {} |", each_carrier!(other(work)).join(" | "));
    }
    let probabilities =
        |(a, b): Pair<MaxPlus<f64>>| [a, b].map(|m| m.map(|x| MaxTimes::new(x.value().exp())));
    let [c, d] = probabilities(factors([1024; 3]));
    let max_times = median(|seed| {
        let [a, b] = probabilities(independent(1024, UNIFORM, seed));
        let [plain, ours] = race(0.3, [on(2, || &c * &d), on(2, || &a * &b)]);
        plain / ours
    });
    println!("| max-times | | {max_times} | | |");
}

/// Whether a line is in the sample, which draws rows of A at `parity` 1 and columns of B at 2.
fn is_sampled(line: usize, n: usize, parity: usize) -> bool {
    (0..8).any(|draw| {
        (((2 * draw + parity) as f64 * 0.618_033_988_75).fract() * n as f64) as usize == line
    })
}

pub(crate) fn misled() {
    /// Which rows and which columns lie on the circle, unless they are sampled.
    type Hard = fn(usize, usize) -> bool;
    fn carrier<T: Number>(n: usize, rows: Hard, columns: Hard) -> String {
        let draw = |seed| {
            let ((a, b), (c, d)) =
                (independent::<MaxPlus<T>>(n, UNIFORM, seed), circle([n; 3], seed));
            (
                Matrix::from_fn(n, n, |i, p| {
                    if rows(i, n) && !is_sampled(i, n, 1) { c[(i, p)] } else { a[(i, p)] }
                }),
                Matrix::from_fn(n, n, |p, j| {
                    if columns(j, n) && !is_sampled(j, n, 2) { d[(p, j)] } else { b[(p, j)] }
                }),
            )
        };
        gain(n, draw, |a, b| a * b)
    }
    header(
        "Inputs made to fool the sample: times as fast as the plain product",
        &["on the circle, but for the sample", "n", "f32", "f64", "i32", "i64"],
    );
    let all: Hard = |_, _| true;
    let kinds: [(&str, Hard, Hard); 7] = [
        ("all", all, all),
        ("the last three quarters of the columns", all, |j, n| j >= n / 4),
        ("one in 64 of those", all, |j, n| j >= n / 4 && j % 64 == 0),
        ("one column in 16", all, |j, _| j % 16 == 0),
        ("one row in 3", |i, _| i % 3 == 0, all),
        ("one row in 6", |i, _| i % 6 == 0, all),
        ("the last quarter of the rows", |i, n| i >= 3 * n / 4, all),
    ];
    for ((name, rows, columns), n) in
        kinds.into_iter().flat_map(|kind| [(kind, 1024), (kind, 2048)])
    {
        println!("| {name} | {n} | {} |", each_carrier!(carrier(n, rows, columns)).join(" | "));
    }
}

pub(crate) fn by_order(chart: Option<&str>) {
    const SERIES: [&str; 3] =
        ["tropical-gemm", "dioid, nothing to skip", "dioid, independent entries"];
    header(
        "Max-plus product of f32 on two threads, in milliseconds",
        &[&["n"], &SERIES[..]].concat(),
    );
    let times = [64, 128, 256, 512, 768, 1024, 2048, 4096].map(|n| {
        let ((c, d), (a, b)) =
            (factors::<MaxPlus<f32>>([n; 3]), independent::<MaxPlus<f32>>(n, UNIFORM, 1));
        let (left, right) = (values(&c), values(&d));
        let jobs =
            [on(2, || f32::gemm(&left, &right, [n; 3])), on(2, || &c * &d), on(2, || &a * &b)];
        let times = race(0.5, jobs).map(|time| 1e3 * time);
        println!("| {n} | {} |", times.map(|time| format!("{time:.3}")).join(" | "));
        (n, times)
    });
    if let Some(path) = chart {
        std::fs::write(path, plot::time_against_order(SERIES, &times)).unwrap();
    }
}
