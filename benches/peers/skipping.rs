//! What the threshold product gains where terms can be skipped, and loses where it is misled.
//!
//! All figures are times as fast as the same product of closenesses on a circle, where the plain
//! kernel computes every term. None is a rate of updates.

use std::process::Command;

use dioid::{Dioid, Matrix, MaxMin, MaxPlus, MaxTimes, Scalar};

use crate::inputs::{Number, Pair, circle, each_carrier, factors, independent, values};
use crate::timing::{header, on, race};
use crate::{memory, plot};

const SEEDS: [u64; 3] = [1, 2, 3];

/// A variate from two uniform ones, within ±1.
type Law = fn(f64, f64) -> f64;

const UNIFORM: Law = |x, _| -x;
const NORMAL: Law = |x, y| (-2.0 * (1.0 - x).ln()).sqrt() * (std::f64::consts::TAU * y).cos() / 9.0;

/// The median gain of `work` on `inputs`, beside the product of the `hard` pair.
fn median_gain<S: Dioid, R>(
    (c, d): Pair<S>,
    inputs: [Pair<S>; 3],
    work: impl Fn(&Matrix<S>, &Matrix<S>) -> R + Sync,
) -> String {
    let [first, second, third] = inputs.each_ref().map(|(a, b)| on(2, || work(a, b)));
    let [plain, mut ours @ ..] = race(5.0, [on(2, || &c * &d), first, second, third]);
    ours.sort_by(f64::total_cmp);
    format!("{:.2}", plain / ours[1])
}

/// The gain of `work` on the factors that `draw` makes of each seed.
fn gain<S: Scalar<Value: Number>, R>(
    n: usize,
    draw: impl Fn(u64) -> Pair<S>,
    work: impl Fn(&Matrix<S>, &Matrix<S>) -> R + Sync,
) -> String {
    median_gain(factors([n; 3]), SEEDS.map(draw), work)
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
    let probabilities = |(a, b): Pair<MaxPlus<f64>>| -> Pair<MaxTimes<f64>> {
        [a, b].map(|m| m.map(|x| MaxTimes::new(x.value().exp()))).into()
    };
    let inputs = SEEDS.map(|seed| probabilities(independent(1024, UNIFORM, seed)));
    let max_times = median_gain(probabilities(factors([1024; 3])), inputs, |a, b| a * b);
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

/// Prints the growth of this process's peak memory in one product, less the result, as a share of a factor.
pub(crate) fn print_scratch(case: &str) {
    fn share<T: Number>(n: usize) -> Option<f64> {
        let (a, b) = independent::<MaxPlus<T>>(n, UNIFORM, 1);
        let before = memory::peak_bytes()?;
        std::hint::black_box(&a * &b);
        Some((memory::peak_bytes()? - before) as f64 / (n * n * size_of::<T>()) as f64 - 1.0)
    }
    let (carrier, n) = case.split_once(',').unwrap();
    let share = [share::<f32>, share::<f64>, share::<i32>, share::<i64>]
        [carrier.parse::<usize>().unwrap()](n.parse().unwrap());
    print!("{}", share.map_or("unknown".into(), |share| format!("{share:.2}")));
}

/// Each product has a process of its own, since threads and the allocator keep memory.
pub(crate) fn scratch() {
    header(
        "Independent entries: peak memory beyond the result, as a share of one factor, two threads",
        &["n", "f32", "f64", "i32", "i64"],
    );
    for n in [1024, 2048, 4096] {
        let cells = [0, 1, 2, 3].map(|carrier| {
            let mut command = Command::new(std::env::current_exe().unwrap());
            command.args(["--scratch", &format!("{carrier},{n}")]).env("RAYON_NUM_THREADS", "2");
            String::from_utf8(command.output().unwrap().stdout).unwrap()
        });
        println!("| {n} | {} |", cells.join(" | "));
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
