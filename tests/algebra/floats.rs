//! The laws that floats keep in spite of rounding.

use dioid::{
    Complete, Dioid, Eps, Matrix, MaxPlus, MinPlus, Rational, Scalar, Tropical, Vector, matrix,
    vector,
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

fn residuals_hold<S: Scalar>() {
    for_seeds(400, |rng| {
        let [m, n, k] = [(); 3].map(|()| rng.usize(1..9));
        let (a, x, bound) =
            (decimals::<S>(rng, m, n), decimals::<S>(rng, n, k), decimals::<S>(rng, m, k));
        let (b, sparse) = (&a * &x, a.to_sparse());
        assert_eq!(&a * a.residuate_left(&b), b);
        assert_eq!(b.residuate_right(&x) * &x, b);
        assert!(&a * a.residuate_left(&bound) <= bound && (&bound / &x) * &x <= bound);
        assert_eq!(&a * a.solve(&b.column(0)).unwrap().unwrap(), b.column(0));
        for target in [b.column(0), bound.column(0)] {
            assert_eq!(sparse.residuate_vector(&target), a.residuate_vector(&target));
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
    residuals_hold::<MaxPlus<f64>>();
    residuals_hold::<MinPlus<f32>>();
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
