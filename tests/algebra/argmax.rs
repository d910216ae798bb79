use dioid::{
    Complete, Error, Matrix, MaxMin, MaxPlus, MaxTimes, MinMax, MinPlus, Rational, Scalar, matrix,
};

use crate::support::{for_seeds, random_matrix};

fn compare<S: Complete>(a: &Matrix<S>, b: &Matrix<S>) {
    let (product, argmax) = a.mul_with_argmax(b);
    assert!(product == a * b && argmax.dim() == product.shape());
    for ((i, j), &found) in argmax.indexed_iter() {
        let first = (0..a.ncols()).find(|&p| a[(i, p)].otimes(&b[(p, j)]) == product[(i, j)]);
        assert_eq!(found, first.filter(|_| !product[(i, j)].is_epsilon()).map(|p| p as u32));
    }
}

fn is_the_first_that_attains<S: Scalar>() {
    for_seeds(12, |rng| {
        let (m, k, n) = [(rng.usize(..9), rng.usize(..140), rng.usize(..9)), (99, 35, 260)]
            [usize::from(rng.u8(..12) == 0)];
        let with_top = rng.u8(..4) == 0;
        let a: Matrix<S> = random_matrix(rng, (m, k), -20..=20, with_top);
        let b: Matrix<S> = random_matrix(rng, (k, n), -20..=20, with_top);
        compare(&a, &b);
    });
}

#[test]
fn the_argmax_is_the_first_index_that_attains_the_entry() {
    is_the_first_that_attains::<MaxPlus<f32>>();
    is_the_first_that_attains::<MinPlus<i64>>();
    is_the_first_that_attains::<MaxMin<i32>>();
    is_the_first_that_attains::<MinMax<f64>>();
    is_the_first_that_attains::<MaxPlus<Rational>>();
}

#[test]
fn a_long_argmax_of_floats_finds_the_first_index_of_any_stretch() {
    fn check<S: Scalar>(rng: &mut fastrand::Rng) {
        let (m, k, n) = (rng.usize(16..23), rng.usize(128..200), rng.usize(1..40));
        let (most, with_top) = ([3, 30, 3000][rng.usize(..3)], rng.u8(..4) == 0);
        let a: Matrix<S> = random_matrix(rng, (m, k), -most..=most, with_top);
        compare(&a, &random_matrix(rng, (k, n), -most..=most, false));
    }
    for_seeds(12, |rng| {
        check::<MaxPlus<f32>>(rng);
        check::<MinPlus<f64>>(rng);
        let mut chances = |m, n| Matrix::from_fn(m, n, |_, _| MaxTimes::new(rng.f64().powi(9)));
        compare(&chances(17, 131), &chances(131, 9));
    });
}

#[test]
fn an_overflow_that_loses_later_does_not_stop_the_argmax() {
    let a = Matrix::from_fn(1, 300, |_, p| MaxPlus::new(if p == 270 { 1 } else { i32::MIN + 9 }));
    let b = Matrix::from_fn(300, 1, |p, _| a[(0, p)]);
    let (product, argmax) = a.mul_with_argmax(&b);
    assert_eq!((product, argmax[(0, 0)]), (matrix![2], Some(270)));
    assert!(b.try_mul_with_argmax(&a).is_err() && a.try_mul_with_argmax(&a).is_err());
}

#[test]
fn a_batch_is_its_products_in_order() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut batch = || -> Vec<Matrix<MinPlus<f64>>> {
        (0..500).map(|i| random_matrix(&mut rng, (i % 7, i % 7), -9..=9, true)).collect()
    };
    let (lefts, rights) = (batch(), batch());
    assert!(
        Matrix::mul_batch(&lefts, &rights)
            .into_iter()
            .eq(lefts.iter().zip(&rights).map(|(a, b)| a * b))
    );
    assert!(matches!(Matrix::try_mul_batch(&lefts[1..], &rights), Err(Error::Invalid(_))));
    assert_eq!(
        Matrix::try_mul_batch(&lefts[1..], &rights[..499]).unwrap_err(),
        lefts[1].try_mul(&rights[0]).unwrap_err()
    );
}
