//! Products that are small, thin, transposed or many.

use dioid::{Dioid, Matrix, MaxPlus, Scalar, Vector, mul_backward};
use ndarray::Array2;
use tropical_gemm::{tropical_backward_a, tropical_backward_b};

use crate::ceiling::Ceiling;
use crate::inputs::{Number, each_carrier, factors, random, values};
use crate::timing::{header, on, race};

/// The loop that a user would write, which knows of no infinity and no overflow.
fn plain_loop<T: Number>(a: &[T], b: &[T], [m, k, n]: [usize; 3]) -> Vec<T> {
    let mut c = vec![*MaxPlus::<T>::epsilon().as_value(); m * n];
    for (row, sums) in a.chunks_exact(k).zip(c.chunks_exact_mut(n)) {
        for (&entry, line) in row.iter().zip(b.chunks_exact(n)) {
            for (sum, &other) in sums.iter_mut().zip(line) {
                *sum = if entry + other > *sum { entry + other } else { *sum };
            }
        }
    }
    c
}

pub(crate) fn small_and_thin() {
    fn carrier<T: Number>(shape: [usize; 3], turned: &str) -> [f64; 2] {
        let (a, b) = factors::<MaxPlus<T>>(shape);
        let (left, right) = (values(&a), values(&b));
        let [a_turned, b_turned] = [&a, &b]
            .map(|matrix| Matrix::from_fn(matrix.ncols(), matrix.nrows(), |i, j| matrix[(j, i)]));
        let a = if turned.contains('A') { a_turned.t() } else { a.view() };
        let b = if turned.contains('B') { b_turned.t() } else { b.view() };
        assert!(values(&(a * b)) == plain_loop(&left, &right, shape));
        let shape = std::hint::black_box(shape);
        let [ours, gemm, plain] = race(
            0.1,
            [
                on(2, || a * b),
                on(2, || T::gemm(&left, &right, shape)),
                on(2, || plain_loop(&left, &right, shape)),
            ],
        );
        [gemm / ours, plain / ours]
    }
    let squares = [4, 5, 8, 13, 16, 33, 64, 100, 256].map(|n| ([n; 3], ""));
    let thin = [
        [1000, 1000, 3],
        [3, 1000, 1000],
        [1000, 3, 1000],
        [1000, 8, 8],
        [8, 1000, 8],
        [1000, 17, 17],
    ]
    .map(|shape| (shape, ""));
    let turned = [([8; 3], ", Bᵀ"), ([32; 3], ", Aᵀ Bᵀ"), ([250; 3], ", Aᵀ"), ([250; 3], ", Bᵀ")];
    let shapes = squares.into_iter().chain(thin).chain(turned);
    let rows = Vec::from_iter(
        shapes.map(|(shape, turned)| (shape, turned, each_carrier!(carrier(shape, turned)))),
    );
    for (index, peer) in ["tropical-gemm", "a plain loop"].into_iter().enumerate() {
        header(
            &format!("Times as fast as {peer}, which gets row-major operands"),
            &["m × k × n", "f32", "f64", "i32", "i64"],
        );
        for ([m, k, n], turned, ratios) in &rows {
            println!(
                "| {m} × {k} × {n}{turned} | {} |",
                ratios.map(|by_peer| format!("{:.1}", by_peer[index])).join(" | ")
            );
        }
    }
}

pub(crate) fn times_vector() {
    fn carrier<T: Ceiling>(n: usize) {
        let a: Matrix<MaxPlus<T>> = random(n, n, T::WIDE, 1);
        let (entries, x) = (values(&a), (0..n).map(|j| a[(0, j)]).collect::<Vector<_>>());
        let [read, rows, columns] =
            race(0.5, [on(1, || T::read(&entries)), on(1, || &a * &x), on(1, || a.t() * &x)]);
        let bandwidth = size_of_val(&*entries) as f64 / read / 1e9;
        let [rows, columns] = [rows, columns].map(|time| 100.0 * read / time);
        println!("| {n} | {} | {bandwidth:.0} | {rows:.0}% | {columns:.0}% |", T::LABEL);
    }
    header(
        "A matrix times a vector, as a share of a plain read, on one thread",
        &["n", "carrier", "read, GB/s", "A ⊗ x", "Aᵀ ⊗ x"],
    );
    for n in [1000, 5000] {
        each_carrier!(carrier(n));
    }
}

pub(crate) fn argmax_and_batch() {
    fn argmax<T: Number>(n: usize) -> String {
        let (a, b) = factors::<MaxPlus<T>>([n; 3]);
        let (left, right) = (values(&a), values(&b));
        let [ours, gemm] = race(
            1.5,
            [on(2, || a.mul_with_argmax(&b)), on(2, || T::gemm_with_argmax(&left, &right, n))],
        );
        format!("{:.1}", gemm / ours)
    }
    fn backward<T: Number>(n: usize) -> String {
        let (a, b) = factors::<MaxPlus<T>>([n; 3]);
        let (argmax, gradient) = (a.mul_with_argmax(&b).1, Array2::from_elem((n, n), T::of(1)));
        let (indices, ones) =
            (Vec::from_iter(argmax.iter().flatten().copied()), vec![T::of(1); n * n]);
        let theirs = || {
            (
                tropical_backward_a(&ones, &indices, n, n, n),
                tropical_backward_b(&ones, &indices, n, n, n),
            )
        };
        assert!(mul_backward(&argmax, &gradient, n).unwrap().1.iter().eq(&theirs().1));
        let [ours, gemm] =
            race(1.0, [on(2, || mul_backward(&argmax, &gradient, n)), on(2, theirs)]);
        format!("{:.1}", gemm / ours)
    }
    fn batch<T: Number>(n: usize, has_argmax: bool) -> String {
        let all: Vec<Matrix<MaxPlus<T>>> =
            (0..2000).map(|seed| random(n, n, T::WIDE, seed)).collect();
        let numbers: Vec<Vec<T>> = all.iter().map(values).collect();
        let ((lefts, rights), (a, b)) = (all.split_at(1000), numbers.split_at(1000));
        let [ours, gemm] = race(
            1.0,
            if has_argmax {
                [
                    on(2, || Matrix::mul_batch_with_argmax(lefts, rights)),
                    on(2, || T::gemm_batch_with_argmax(a, b, n)),
                ]
            } else {
                [on(2, || Matrix::mul_batch(lefts, rights)), on(2, || T::gemm_batch(a, b, n))]
            },
        );
        format!("{:.1}", gemm / ours)
    }
    header("Times as fast as tropical-gemm, on two threads", &["work", "f32", "f64", "i32", "i64"]);
    for n in [64, 96, 128, 256, 1024] {
        println!("| with argmax, n = {n} | {} |", each_carrier!(argmax(n)).join(" | "));
    }
    for n in [64, 256, 1024] {
        println!("| backward pass, n = {n} | {} |", each_carrier!(backward(n)).join(" | "));
    }
    for (has_argmax, work) in [(false, "1000 products"), (true, "1000 products with argmax")] {
        for n in [4, 16, 32] {
            println!("| {work}, n = {n} | {} |", each_carrier!(batch(n, has_argmax)).join(" | "));
        }
    }
}
