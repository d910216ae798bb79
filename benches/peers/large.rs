//! Large square products in which no term can be skipped, and the operations that are built on them.

use dioid::{Boolean, Complete, Dioid, Matrix, MaxMin, MaxPlus, MaxTimes, MinMax, MinPlus, Scalar};
use rayon::prelude::*;
use tropical_gemm::{TropicalMaxMul, tropical_matmul};

use crate::ceiling::{Ceiling, Times, UPDATES};
use crate::inputs::{Number, chords, each_carrier, factors, values};
use crate::timing::{header, on, race, race_by_medians};

/// Updates a second, for one dioid at one size.
#[derive(Clone, Copy)]
struct Rates {
    /// On registers alone, with one thread and with two.
    ceiling: [f64; 2],
    /// On registers alone, with fused sums and one thread.
    fused: f64,
    /// Of a product, with one thread and with two.
    product: [f64; 2],
}

impl Rates {
    fn measure<S: Scalar<Value: Ceiling>>(n: usize, [plain, fused]: [Times; 2]) -> Self {
        let (a, b) = factors::<S>([n; 3]);
        // As many updates as a product of order 1024 has, so that both meet the same noise.
        let spins = (1 << 30) / UPDATES;
        let spin = |threads: usize, times: Times| {
            on(threads, move || (0..spins).into_par_iter().for_each(|_| S::Value::spin(times)))
        };
        let multiply = |threads: usize| on(threads, || &a * &b);
        let [alone, both, fused, one, two] =
            race(1.5, [spin(1, plain), spin(2, plain), spin(1, fused), multiply(1), multiply(2)]);
        let (spun, updates) = ((spins * UPDATES) as f64, n.pow(3) as f64);
        Self {
            ceiling: [spun / alone, spun / both],
            fused: spun / fused,
            product: [updates / one, updates / two],
        }
    }
}

pub(crate) fn beside_the_ceiling() {
    type Row = (String, [Rates; 4]);
    fn carrier<T: Ceiling>() -> [Row; 2] {
        let (sum, bottleneck) = ([Times::Add, Times::FusedAdd], [Times::Min; 2]);
        [1024, 2048].map(|n| {
            let all = [
                Rates::measure::<MaxPlus<T>>(n, sum),
                Rates::measure::<MinPlus<T>>(n, sum),
                Rates::measure::<MaxMin<T>>(n, bottleneck),
                Rates::measure::<MinMax<T>>(n, bottleneck),
            ];
            (format!("{} | {n}", T::LABEL), all)
        })
    }
    fn table(title: &str, rows: &[Row], count: usize, cell: impl Fn(Rates) -> String) {
        header(title, &["carrier", "n", "max-plus", "min-plus", "max-min", "min-max"][..2 + count]);
        for (name, all) in rows {
            println!("| {name} | {} |", all.map(&cell)[..count].join(" | "));
        }
    }
    let gain = |[one, two]: [f64; 2]| format!("{:.2}×", two / one);
    let share = |rates: Rates, whole: f64| format!("{:.0}%", 100.0 * rates.product[0] / whole);
    let rows = each_carrier!(carrier()).concat();
    table("Gain of a second thread", &rows, 4, |rates| gain(rates.product));
    table("The same on registers alone", &rows, 4, |rates| gain(rates.ceiling));
    table("Share of the ceiling, on one thread", &rows, 4, |rates| share(rates, rates.ceiling[0]));
    table("Share of the fused ceiling", &rows[..4], 2, |rates| share(rates, rates.fused));
}

pub(crate) fn beside_gemm() {
    fn carrier<T: Number>() {
        let shape = [1024; 3];
        let (a, b) = factors::<MaxPlus<T>>(shape);
        let (left, right) = (values(&a), values(&b));
        assert!(values(&(&a * &b)) == T::gemm(&left, &right, shape));
        let (ours, theirs) = (|| &a * &b, || T::gemm(&left, &right, shape));
        let rates = race(10.0, [on(1, ours), on(1, theirs), on(2, ours), on(2, theirs)])
            .map(|time| 1024f64.powi(3) / time / 1e9);
        let cells = [0, 2].map(|i| {
            format!("{:.1} | {:.1} | {:.1}×", rates[i], rates[i + 1], rates[i] / rates[i + 1])
        });
        println!("| {} | {} |", T::LABEL, cells.join(" | "));
    }
    header(
        "Max-plus product with nothing to skip, n = 1024, in 10⁹ updates a second",
        &[
            "carrier",
            "one thread",
            "tropical-gemm",
            "ratio",
            "two threads",
            "tropical-gemm",
            "ratio",
        ],
    );
    each_carrier!(carrier());
}

pub(crate) fn derived() {
    fn carrier<T: Number>() {
        let (a, b) = factors::<MaxPlus<T>>([1024; 3]);
        let mut rng = fastrand::Rng::with_seed(3);
        let [holed_a, holed_b] = [&a, &b].map(|whole| {
            Matrix::from_fn(1024, 1024, |i, j| match rng.u32(..10_000) {
                0 => MaxPlus::top(),
                1..3000 => MaxPlus::epsilon(),
                _ => whole[(i, j)],
            })
        });
        let metric = chords::<MaxPlus<T>>(1024);
        for threads in [1, 2] {
            let jobs = [
                on(threads, || &a * &b),
                on(threads, || &holed_a * &holed_b),
                on(threads, || metric.star()),
                on(threads, || a.star()),
                on(threads, || a.residuate_left(&b)),
                on(threads, || b.residuate_right(&a)),
                on(threads, || a.mul_with_argmax(&b)),
            ];
            let [product, others @ ..] = race_by_medians(12.0, jobs);
            let cells = others.map(|time| format!("{:.2}", time / product));
            println!("| {} | {threads} | {} |", T::LABEL, cells.join(" | "));
        }
    }
    header(
        "Median time as a multiple of one product's, n = 1024",
        &[
            "carrier",
            "threads",
            "30% ε, some ⊤",
            "star, all arcs needed",
            "star of the left factor",
            "left residuation",
            "right residuation",
            "argmax",
        ],
    );
    each_carrier!(carrier());
}

pub(crate) fn other_semirings() {
    header(
        "Other semirings, on two threads",
        &["work", "n", "milliseconds", "beside", "milliseconds", "ratio"],
    );
    let row = |work: &str, n: usize, other: &str, [ours, theirs]: [f64; 2]| {
        println!(
            "| {work} | {n} | {:.1} | {other} | {:.1} | {:.2}× |",
            1e3 * ours,
            1e3 * theirs,
            theirs / ours
        );
    };
    let mut rng = fastrand::Rng::with_seed(4);
    let (a, b) = factors::<MaxPlus<i32>>([2048; 3]);
    let [dense, sparse] = [2, 1000]
        .map(|one_in| Matrix::from_fn(2048, 2048, |_, _| Boolean::new(rng.u32(..one_in) == 0)));
    let [whole, product, star] =
        race(1.0, [on(2, || &a * &b), on(2, || &dense * &dense), on(2, || sparse.star())]);
    row("Boolean product", 2048, "`i32` product", [product, whole]);
    row("Boolean star", 2048, "`i32` product", [star, whole]);

    let (a, b) = factors::<MaxPlus<f64>>([1024; 3]);
    let [p, q] = [&a, &b].map(|logarithms| logarithms.map(|x| MaxTimes::new(x.value().exp())));
    let [left, right] = [&p, &q].map(|matrix| Vec::from_iter(matrix.iter().map(MaxTimes::value)));
    let gemm = || tropical_matmul::<TropicalMaxMul<f64>>(&left, 1024, 1024, &right, 1024);
    let [plus, product, star, residual, gemm] = race(
        1.0,
        [
            on(2, || &a * &b),
            on(2, || &p * &q),
            on(2, || p.star()),
            on(2, || p.residuate_left(&q)),
            on(2, gemm),
        ],
    );
    row("max-times product, `f64`", 1024, "tropical-gemm", [product, gemm]);
    row("max-times product", 1024, "max-plus product", [product, plus]);
    row("max-times star", 1024, "max-plus product", [star, plus]);
    row("max-times residuation", 1024, "max-plus product", [residual, plus]);
}

/// Prints the best time of so many products, for the Python package's benchmark.
pub(crate) fn time_product(count: usize) {
    let (a, b) = factors::<MaxPlus<f64>>([1024; 3]);
    let time = |_| {
        let start = std::time::Instant::now();
        std::hint::black_box(&a * &b);
        start.elapsed()
    };
    println!("{}", (0..count).map(time).min().unwrap().as_secs_f64());
}
