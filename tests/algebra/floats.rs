//! The laws that floats keep in spite of rounding.

use dioid::{
    Complete, Dioid, Eps, Matrix, MaxPlus, MaxTimes, MinPlus, Rational, Residuated, Scalar,
    Tropical, Vector, matrix, vector,
};
use fastrand::Rng;

use crate::support::{for_seeds, q};

fn tenths<S: Scalar>(count: i32) -> S {
    format!("{count}e-1").parse().unwrap()
}

/// One-decimal entries of mixed sizes, with a few ε.
fn decimals<S: Scalar>(rng: &mut Rng, rows: usize, columns: usize) -> Matrix<S> {
    Matrix::from_fn(rows, columns, |_, _| match rng.u8(..12) {
        0 => S::epsilon(),
        1 => tenths(rng.i32(-99_999..100_000)),
        _ => tenths(rng.i32(-99..100)),
    })
}

fn residuals_hold<S: Residuated + Copy + PartialOrd + std::fmt::Debug>(
    draw: impl Fn(&mut Rng, usize, usize) -> Matrix<S>,
) {
    for_seeds(400, |rng| {
        let [m, n, k] = [(); 3].map(|()| rng.usize(1..9));
        let (a, x, bound) = (draw(rng, m, n), draw(rng, n, k), draw(rng, m, k));
        let (b, sparse) = (&a * &x, a.to_sparse());
        assert_eq!(&a * a.residuate_left(&b), b);
        assert_eq!(b.residuate_right(&x) * &x, b);
        assert!(&a * a.residuate_left(&bound) <= bound && (&bound / &x) * &x <= bound);
        assert_eq!(&a * a.solve(&b.column(0)).unwrap().unwrap(), b.column(0));
        for target in [b.column(0), bound.column(0)] {
            assert_eq!(sparse.residuate_vector(&target), a.residuate_vector(&target));
        }
        for target in [&b, &bound] {
            assert_eq!(sparse.residuate_left(target), a.residuate_left(target));
            assert_eq!(target / x.to_sparse(), target / &x);
        }
        for (factor, other) in a.iter().zip(&x) {
            let product = factor.otimes(other);
            assert_eq!(factor.otimes(&factor.residuate_left(&product)), product);
            assert!(factor.otimes(&factor.residuate_left(other)) <= *other);
        }
    });
}

#[test]
fn a_residual_passes_no_bound_and_solves_what_can_be_solved() {
    residuals_hold(decimals::<MaxPlus<f64>>);
    residuals_hold(decimals::<MinPlus<f32>>);
    residuals_hold(|rng, m, n| {
        Matrix::from_fn(m, n, |_, _| MaxTimes::new(f64::from(rng.u8(..30)) / 10.0))
    });
    // These underflow and overflow.
    let extreme = |rng: &mut Rng| {
        f32::from_bits(rng.u32(..f32::INFINITY.to_bits())) * f32::from(rng.u8(..9) > 0)
    };
    residuals_hold(|rng, m, n| Matrix::from_fn(m, n, |_, _| MaxTimes::new(extreme(rng))));
    residuals_hold(|rng, m, n| {
        Matrix::from_fn(m, n, |_, _| MaxTimes::new(rng.f64() * 10_f64.powi(rng.i32(-170..-150))))
    });
}

#[test]
fn an_exact_residual_stays_the_difference() {
    let a: Matrix<MaxPlus<f64>> = matrix![4, Eps; 0.1, 0.5];
    assert_eq!(a.residuate_vector(&vector![10, 20.5]).unwrap(), vector![6, 20]);
    let far: Matrix<MaxPlus<f64>> = matrix![-1e308];
    assert_eq!(far.residuate_vector(&vector![1e308]).unwrap(), vector![f64::MAX]);
}

/// Circuits whose decimals add up to 0, so that the floats' own errors decide.
fn level<S: Scalar>(rng: &mut Rng, order: usize) -> Matrix<S> {
    let heights: Vec<i32> = (0..order).map(|_| rng.i32(-99..100)).collect();
    Matrix::from_fn(order, order, |i, j| match i == (j + 1) % order || rng.usize(..4 * order) < 3 {
        true if rng.usize(..8 * order) > 0 => tenths(heights[i] - heights[j]),
        _ => S::epsilon(),
    })
}

fn stars_hold<S: Tropical>(tolerance: &str) {
    let mut counts = [0; 2];
    for_seeds(500, |rng| {
        let order = if rng.u8(..20) == 0 { 40 } else { rng.usize(1..12) };
        let a = level::<S>(rng, order);
        let exact = a.cast::<Rational>().unwrap();
        for (rounded, expected) in [(a.star(), exact.star()), (a.plus(), exact.plus())] {
            for (rounded, expected) in rounded.cast::<Rational>().unwrap().iter().zip(&expected) {
                let (rounded, expected) = (rounded.as_value(), expected.as_value());
                assert!(
                    rounded == expected || (rounded - expected).abs() < q(tolerance),
                    "{rounded} {expected}"
                );
            }
        }
        let diverges = exact.star().iter().any(Complete::is_top);
        assert_eq!(
            (a.convergent_star().is_err(), a.convergent_plus().is_err()),
            (diverges, diverges)
        );
        counts[usize::from(diverges)] += 1;

        let start = Vector::from_fn(order, |i| if i == 0 { S::unit() } else { S::epsilon() });
        let tops = |x: Vector<S>| x.iter().map(S::is_top).collect::<Vec<_>>();
        assert_eq!(
            a.least_solution(&start).map(tops),
            a.to_sparse().least_solution(&start).map(tops)
        );
        if !diverges {
            a.paths().unwrap().verify(&a).unwrap();
        }
    });
    assert!(counts.iter().all(|&count| count > 50), "{counts:?}");
}

#[test]
fn only_the_exact_weight_makes_a_circuit_diverge() {
    stars_hold::<MaxPlus<f64>>("1e-12");
    stars_hold::<MinPlus<f32>>("1e-3");
}

/// The same in max-times, against Floyd–Warshall on exact products.
fn stars_of_products_hold<T: dioid::Carrier + num_traits::Float + Into<f64>>(tolerance: f64) {
    let mut counts = [0; 2];
    for_seeds(400, |rng| {
        let order = rng.usize(1..11);
        let rates = Vec::from_iter((0..order).map(|_| T::from(rng.u8(1..100)).unwrap()));
        let a = Matrix::from_fn(order, order, |i, j| {
            match i == (j + 1) % order || rng.usize(..4 * order) < 3 {
                true if rng.usize(..8 * order) > 0 => MaxTimes::new(rates[i] / rates[j]),
                _ => MaxTimes::epsilon(),
            }
        });
        let mut exact = a.as_array().map(|entry| Rational::try_from(entry.value().into()).unwrap());
        for k in 0..order {
            let star =
                if exact[(k, k)] > Rational::ONE { Rational::INFINITY } else { Rational::ONE };
            for (i, j) in (0..order).flat_map(|i| (0..order).map(move |j| (i, j))) {
                if exact[(i, k)].is_positive() && exact[(k, j)].is_positive() {
                    exact[(i, j)] =
                        (&exact[(i, k)] * &star * &exact[(k, j)]).max(exact[(i, j)].clone());
                }
            }
        }
        for (rounded, expected) in a.plus().iter().zip(&exact) {
            let (rounded, expected): (f64, _) = (rounded.value().into(), expected.to_f64());
            assert!(
                rounded == expected || (rounded / expected - 1.0).abs() < tolerance,
                "{rounded} {expected}"
            );
        }
        assert!(
            a.star() == a.plus() + Matrix::identity(order)
                && a.to_sparse().star() == a.star().to_sparse()
        );
        counts[usize::from(!exact.iter().all(Rational::is_finite))] += 1;
    });
    assert!(counts.iter().all(|&count| count > 50), "{counts:?}");
}

#[test]
fn only_the_exact_product_makes_a_circuit_diverge() {
    stars_of_products_hold::<f64>(1e-13);
    stars_of_products_hold::<f32>(1e-5);
    // Two arcs in a row underflow, wherever the ring is cut open.
    for first in 0..6 {
        let weights = [1e-200, 1e-200, 1e101, 1e101, 1e101, 1e101];
        let ring = Matrix::from_fn(6, 6, |i, j| {
            MaxTimes::new(if i == (j + 1) % 6 { weights[(j + first) % 6] } else { 0.0 })
        });
        assert!(ring.star().iter().all(Complete::is_top));
    }
}

#[test]
fn the_normalized_star_is_finite_and_holds_the_eigenvectors() {
    for_seeds(200, |rng| {
        let order = rng.usize(1..14);
        let a = Matrix::from_fn(order, order, |_, _| MinPlus::new(rng.f64() * 20.0 - 10.0));
        let exact = a.cast::<Rational>().unwrap();
        let expected = (&exact / exact.eigenvalue().unwrap()).star();
        assert_eq!(exact.normalized_star().as_ref(), Ok(&expected));
        approx::assert_abs_diff_eq!(
            a.normalized_star().unwrap(),
            expected.cast().unwrap(),
            epsilon = 1e-12
        );
    });
    assert!(Matrix::<MaxPlus<f64>>::epsilon(2, 2).normalized_star().is_err());
}

#[test]
fn a_cast_can_take_the_decimals_that_were_meant() {
    let x: Vector<MaxPlus<f32>> = vector![0.1, 1e30, Eps];
    let expected: Vector<MaxPlus<Rational>> = vector![q("0.1"), q("1e30"), Eps];
    assert_eq!(x.cast_decimal(), Ok(expected.clone()));
    assert_ne!(x.cast(), Ok(expected));
    assert!(MaxPlus::<f64>::epsilon().cast_decimal::<i32>().unwrap().is_epsilon());
}
