//! What those who know ndarray and nalgebra type first, and sizes that must not abort.

use dioid::system::LinearSystem;
use dioid::{
    Eps, Matrix, MaxPlus, MinPlus, Rational, Scalar, SparseMatrix, Vector, matrix, vector,
};
use ndarray::{Axis, array};

type F = MaxPlus<f64>;

#[test]
fn plain_numbers_go_in_and_out() {
    let mut a = Matrix::<F>::from_values(array![[2.0, 5.0], [3.0, 3.0]]).unwrap();
    assert_eq!((a[[0, 1]].value(), a.dim(), a.len(), a.sum()), (5.0, (2, 2), 4, F::new(5.0)));
    assert_eq!((a.sum_axis(Axis(0)), a.dot(&vector![0, 1])), (vector![3, 5], vector![6, 4]));
    a.swap_rows(0, 1);
    a.set_column(0, &vector![Eps, 1]);
    assert_eq!((&a * 2.0).into_values(), array![[f64::NEG_INFINITY, 5.0], [3.0, 7.0]]);
    let (mut later, sparse) = (a.clone(), SparseMatrix::from(&a));
    later *= 3.0;
    later /= 1.0;
    assert_eq!((&sparse + &later) / 2.0, a);
    assert_eq!((f64::from(a.trace()), a.diag()), (5.0, Vector::from([Eps.into(), F::new(5.0)])));
    assert_eq!(Matrix::from_columns(a.rows()), Ok(a.transpose()));
    assert!(Matrix::<F>::from_values(array![[f64::NAN]]).is_err());
    assert_eq!((F::new(1.0) * 2.0 + 0.5) / 1.0, F::new(2.0));
    assert_eq!(
        (MinPlus::new(6).powi(-2).value(), MinPlus::new(7).sqrt().value()),
        (-12, Rational::new(7, 2))
    );
    assert_eq!((1 - (Rational::ONE + 1) / 3).floor(), Rational::ZERO);
}

fn assigning_agrees<S: Scalar>(a: &Matrix<S>, s: S) {
    let expected = (a * a * s.clone() + a) / s.clone();
    let (mut dense, mut sparse) = (a.clone(), a.to_sparse());
    dense *= a;
    dense *= s.clone();
    dense += a.clone();
    dense /= s.clone();
    sparse *= a.to_sparse();
    sparse *= s.clone();
    sparse += &a.to_sparse();
    sparse /= s.clone();
    assert_eq!((&dense, &sparse.to_dense()), (&expected, &expected));

    let mut x = a * a.column(0);
    x *= s.clone();
    x += a.column(0);
    x /= s;
    assert_eq!(x, expected.column(0));
    assert_eq!([a, a, a].into_iter().product::<Matrix<S>>(), a.to_sparse().pow(3).to_dense());
    assert_eq!(a.columns().sum::<Vector<S>>(), a.sum_axis(Axis(1)));
    assert_eq!(a.to_sparse().star(), a.star().to_sparse());
    assert_eq!(a.to_sparse() & expected.to_sparse(), (a & &expected).to_sparse());
    assert_eq!(a.to_sparse().partial_cmp(&expected.to_sparse()), a.partial_cmp(&expected));
}

#[test]
fn assigning_operators_agree_with_the_others() {
    assigning_agrees(&matrix![-1, 5; -6, Eps], F::new(2.5));
    assigning_agrees(&matrix![1, 5; Eps, 3], MinPlus::new(4));
}

#[test]
fn a_least_solution_that_fits_does_not_overflow() {
    const FAR: i32 = 2_000_000_000;
    let a: Matrix<MaxPlus<i32>> = matrix![Eps, Eps, Eps; FAR, Eps, Eps; Eps, FAR, Eps];
    assert_eq!(a.least_solution(&vector![-FAR, Eps, Eps]), Ok(vector![-FAR, 0, FAR]));
    assert!(a.least_solution(&vector![0, Eps, Eps]).is_err());
}

#[test]
fn a_huge_size_is_an_error() {
    let none: Matrix<F> = matrix![Eps];
    let machine = LinearSystem::new([none, matrix![3]], matrix![0], matrix![3]).unwrap();
    assert!(machine.feedback(&machine, 1_000_000).unwrap().explicit().is_err());
    for huge in [1 << 50, usize::MAX / 2, usize::MAX] {
        assert!(
            machine.feedback(&machine, huge).is_err() && machine.impulse_response(huge).is_err()
        );
        assert!(SparseMatrix::<F>::from_triplets(huge, 1, []).is_err());
        let wide = SparseMatrix::<F>::from_triplets(1, huge, []).unwrap();
        assert!(wide.residuate_vector(&vector![0]).is_err());
    }
    let thin = Matrix::<F>::epsilon(4_000_000_000, 0);
    assert!(thin.try_mul(&thin.t()).is_err() && thin.t().try_residuate_left(&thin.t()).is_err());
}

#[cfg(feature = "serde")]
#[test]
fn serde_takes_plain_numbers_and_sparse_matrices() {
    use serde_json::{from_str, to_string};
    assert_eq!(from_str::<Vector<F>>(r#"[1, 0.5, "-inf"]"#).unwrap(), vector![1, 0.5, Eps]);
    assert_eq!(from_str::<Rational>("0.1").unwrap(), Rational::new(1, 10));
    assert!(from_str::<Rational>("123456789012345678901234567890").is_err());
    assert!(from_str::<Matrix<F>>(r#"{"rows":4000000000,"columns":0,"entries":[]}"#).is_err());
    let sparse = SparseMatrix::from_triplets(2, 3, [(1, 2, F::new(0.1))]).unwrap();
    assert_eq!(from_str::<SparseMatrix<F>>(&to_string(&sparse).unwrap()).unwrap(), sparse);
}

#[cfg(feature = "serde")]
#[test]
fn routes_and_spectra_serialise_what_they_answer() {
    use serde_json::{json, to_value};
    let roads: Matrix<MinPlus<i32>> = matrix![0, Eps, Eps; 4, 0, Eps; 9, 3, 0];
    let paths = to_value(roads.paths().unwrap()).unwrap();
    assert_eq!(paths["next"], json!([[null, 1, 1], [null, null, 2], [null, null, null]]));
    assert_eq!(paths["weights"], to_value(roads.star()).unwrap());
    let tree = to_value(roads.paths_from(0).unwrap()).unwrap();
    let weights = ["0", "4", "7"];
    assert_eq!(tree, json!({"source": 0, "weights": weights, "predecessors": [null, 0, 1]}));

    let a: Matrix<F> = matrix![1, 1; Eps, 2];
    let spectrum = to_value(a.spectrum().unwrap()).unwrap();
    assert_eq!(spectrum["eigenvalues"], json!(["2", "1"]));
    assert_eq!(spectrum["cycle_time"], json!(["2", "2"]));
    assert_eq!(spectrum["critical_components"][0]["nodes"], json!([1]));
}
