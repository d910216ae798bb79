use dioid::{
    Dioid, Eps, Error, Matrix, MaxMin, MaxPlus, MinPlus, Rational, Scalar, SparseMatrix, Vector,
    matrix, vector,
};
use fastrand::Rng;

use crate::for_all_scalars;
use crate::support::{for_seeds, random_matrix};

#[test]
fn sparse_operations_match_the_dense_ones() {
    fn check<S: Scalar>() {
        for_seeds(150, |rng| {
            let [m, k, n] =
                if rng.u8(..50) == 0 { [90, 80, 70] } else { [(); 3].map(|()| rng.usize(..7)) };
            let [a, b, c] =
                [(m, k), (k, n), (m, k)].map(|shape| random_matrix::<S>(rng, shape, -9..=9, true));
            let (x, y) = (a.to_sparse(), b.to_sparse());
            assert_eq!(
                (x.to_dense(), x.transpose(), &x + c.to_sparse()),
                (a.clone(), a.t().to_sparse(), (&a + &c).to_sparse())
            );
            assert_eq!((&x * &y, &x * &b, &a * &y), ((&a * &b).to_sparse(), &a * &b, &a * &b));
            assert_eq!(SparseMatrix::identity(m) * &x, x);
            assert_eq!(x.meet(&c.to_sparse()), a.meet(&c).to_sparse());
            assert_eq!(x.component_mul(&c.to_sparse()), a.component_mul(&c).to_sparse());
            for factor in b.iter().take(2) {
                assert_eq!(&x * factor.clone(), (&a * factor.clone()).to_sparse());
            }
            let (top, left) = (rng.usize(..=m), rng.usize(..=k));
            assert_eq!(x.slice(top.., ..left), a.slice(top.., ..left).to_sparse());
            let [rows, columns] =
                [m, k].map(|side| Vec::from_iter((0..side).map(|_| rng.usize(..side))));
            assert_eq!(x.select(&rows, &columns), a.select(&rows, &columns).to_sparse());
            assert_eq!((x.residuate_left(&c), &c / &x), (a.residuate_left(&c), &c / &a));

            let vector = random_matrix::<S>(rng, (m, 1), -9..=9, true).column(0);
            assert_eq!(
                (x.residuate_vector(&vector), &vector * &x),
                (a.residuate_vector(&vector), &vector * &a)
            );
            let range = [-9..=1, -1..=9][rng.usize(..2)].clone();
            let square = random_matrix::<S>(rng, (m, m), range, true);
            assert_eq!(square.to_sparse().least_solution(&vector), square.least_solution(&vector));
            assert_eq!(square.to_sparse() * &vector, square * &vector);
        });
    }
    for_all_scalars!(check: i64);
}

#[test]
fn absent_is_epsilon_and_zero_is_stored() {
    let triplets = [
        (1, 2, MaxPlus::new(-4)),
        (0, 0, MaxPlus::epsilon()),
        (1, 2, MaxPlus::new(0)),
        (2, 2, MaxPlus::new(1)),
    ];
    let a = SparseMatrix::from_triplets(3, 3, triplets).unwrap();
    assert_eq!(
        (a.nnz(), a.get(1, 2), a.get(0, 0), a.get(7, 0)),
        (2, Some(&MaxPlus::new(0)), None, None)
    );
    assert!(
        SparseMatrix::from_triplets(2, 3, triplets).is_err()
            && a.try_mul(&SparseMatrix::epsilon(2, 2)).is_err()
    );
}

/// Each form of each product is that of the dense matrices, or fails where that does.
fn products_match<S: dioid::Complete + std::fmt::Debug>(a: &Matrix<S>, b: &Matrix<S>) {
    let (x, y, expected) = (a.to_sparse(), b.to_sparse(), a.try_mul_with_argmax(b));
    assert_eq!(x.mul_dense_with_argmax(b), expected);
    assert_eq!(a.mul_sparse_with_argmax(&y), expected);
    let product = expected.clone().map(|(product, _)| product);
    assert_eq!((x.try_mul_dense(b), a.try_mul_sparse(&y)), (product.clone(), product.clone()));
    assert_eq!(x.try_mul(&y), product.map(|product| product.to_sparse()));
    let Ok((product, argmax)) = expected else { return };

    let stored = product.to_sparse();
    let at = stored.indexed_iter().map(|(position, _)| argmax[position]).collect();
    assert_eq!(x.mul_with_argmax(&y), (stored.clone(), at));
    let mut reused = x.clone();
    x.mul_into(&y, &mut reused).unwrap();
    assert_eq!(reused, stored);

    let (m, n) = product.shape();
    let mut turned = Matrix::top(n, m);
    let mut strided = dioid::MatrixViewMut::from(turned.view_mut().into_array().reversed_axes());
    x.mul_dense_into(b, &mut strided).unwrap();
    let mut plain = Matrix::top(m, n);
    a.mul_sparse_into(&y, &mut plain).unwrap();
    assert!(strided == product && plain == product);
    let mut sum = Matrix::identity(m.max(n)).slice(..m, ..n).to_owned();
    let expected = &sum + &product;
    sum.add_sparse_product(&x, b).unwrap();
    assert_eq!(sum, expected);
    if m > 0 && n > 0 {
        let (row, column) = (a.row(0), b.column(0));
        let found = x.mul_vector_with_argmax(&column).unwrap();
        assert_eq!(found, (product.column(0), argmax.column(0).to_vec()));
        let found = row.mul_sparse_with_argmax(&y).unwrap();
        assert_eq!(found, (product.row(0), argmax.row(0).to_vec()));
        let (mut left, mut right) = (vec![S::top(); n], vec![S::top(); m]);
        row.mul_sparse_into(&y, &mut left).and(x.mul_vector_into(&column, &mut right)).unwrap();
        assert_eq!((left.into(), right.into()), (product.row(0), product.column(0)));
    }
}

#[test]
fn every_form_of_a_product_matches_the_dense_one() {
    fn check<S: Scalar>(range: i64) {
        for_seeds(120, |rng| {
            let most = if rng.u8(..10) == 0 { 70 } else { 6 };
            let ([m, k, n], has_top) = ([(); 3].map(|()| rng.usize(..most)), rng.bool());
            let [a, b] = [(m, k), (k, n)]
                .map(|shape| random_matrix::<S>(rng, shape, -range..=range, has_top));
            products_match(&a, &b);
        });
    }
    check::<MaxPlus<f64>>(3);
    check::<MinPlus<i64>>(3);
    check::<MaxMin<f32>>(3);
    check::<MinPlus<Rational>>(3);
    // Terms overflow here, and many of them lose.
    check::<MaxPlus<i32>>(i64::from(i32::MAX) * 2 / 3);
    check::<MinPlus<i64>>(i64::MAX / 3 * 2);
}

#[test]
fn a_product_that_overflows_to_epsilon_is_not_stored() {
    let a: Matrix<MaxPlus<f64>> = matrix![-1e308, Eps; 0, 1];
    products_match(&a, &a);
    assert_eq!((a.to_sparse() * -1e308).nnz(), 2);
}

#[test]
fn a_residual_fails_only_if_its_result_does_not_fit() {
    let a: Matrix<MaxPlus<i32>> = matrix![-2_000_000_000; 5];
    assert_eq!(a.to_sparse().residuate_vector(&vector![2_000_000_000, 7]), Ok(vector![2]));
    assert!(a.to_sparse().residuate_vector(&vector![2_000_000_000, dioid::Top]).is_err());
}

/// Sets of short words: ⊕ is no choice, and ⊗ does not commute.
#[derive(Clone, Debug, PartialEq)]
struct Words(Option<std::collections::BTreeSet<String>>);

impl Dioid for Words {
    fn epsilon() -> Self {
        Self(Some([].into()))
    }
    fn unit() -> Self {
        Self(Some([String::new()].into()))
    }
    fn oplus(&self, other: &Self) -> Self {
        Self(self.0.as_ref().zip(other.0.as_ref()).map(|(a, b)| a | b))
    }
    fn otimes(&self, other: &Self) -> Self {
        let words = |of: &Self| of.0.clone().into_iter().flatten();
        Self(Some(words(self).flat_map(|a| words(other).map(move |b| a.clone() + &b)).collect()))
    }
}

impl dioid::Complete for Words {
    fn top() -> Self {
        Self(None)
    }
    fn meet(&self, _: &Self) -> Self {
        unreachable!("products take no meet")
    }
    fn star(&self) -> Self {
        unreachable!("products take no star")
    }
}

#[test]
fn products_keep_the_order_of_factors_that_do_not_commute() {
    for_seeds(200, |rng| {
        let [m, k, n] = [(); 3].map(|()| rng.usize(..5));
        let mut words =
            || Words(Some((0..rng.usize(..3)).map(|_| rng.char('a'..='b').into()).collect()));
        let [a, b] = [(m, k), (k, n)].map(|(m, n)| Matrix::from_fn(m, n, |_, _| words()));
        products_match(&a, &b);
    });
}

type Cost = MinPlus<f64>;

/// A few rows are long, and a few empty.
fn skewed(rng: &mut Rng, (m, n): (usize, usize), entries: usize) -> SparseMatrix<Cost> {
    let mut draw =
        |_| ((rng.f64().powi(3) * m as f64) as usize, rng.usize(..n), Cost::new(rng.u8(..).into()));
    SparseMatrix::from_triplets(m, n, Vec::from_iter((0..entries).map(&mut draw))).unwrap()
}

fn by_triplets(a: &SparseMatrix<Cost>, b: &SparseMatrix<Cost>) -> SparseMatrix<Cost> {
    let terms = a.triplets().flat_map(|(i, k, x)| b.row(k).map(move |(j, y)| (i, j, x * y)));
    SparseMatrix::from_triplets(a.nrows(), b.ncols(), terms).unwrap()
}

#[test]
fn large_products_are_shared_among_threads() {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(3).build().unwrap();
    for_seeds(2, |rng| {
        let (a, thin) = (skewed(rng, (9000, 9000), 150_000), skewed(rng, (9000, 5), 40_000));
        let (b, x) = (skewed(rng, (9000, 9000), 20_000), thin.to_dense().column(0));
        pool.install(|| {
            assert_eq!(&a * &b, by_triplets(&a, &b));
            let expected = by_triplets(&a, &thin).to_dense();
            assert_eq!((&a * thin.to_dense(), &a * &x), (expected.clone(), expected.column(0)));
            assert_eq!(thin.to_dense().t() * a.t(), expected.t());
            assert_eq!(x.mul_sparse_with_argmax(&a.t()), a.mul_vector_with_argmax(&x));
            assert_eq!(&x * a.t(), expected.column(0));
        });
    });
}

#[test]
fn memory_follows_the_entries_and_not_the_columns() {
    for columns in [1 << 27, u32::MAX as usize, 1 << 40, usize::MAX] {
        let rng = &mut Rng::with_seed(1);
        let (a, b) = (skewed(rng, (20, 30), 200), skewed(rng, (30, columns), 900));
        let used = allocation_counter::measure(|| assert_eq!(&a * &b, by_triplets(&a, &b)));
        assert!(used.bytes_max < 1 << 20, "{used:?}");
        let (i, j, entry) = b.triplets().last().unwrap();
        assert_eq!((&b + &b).slice(i.., j..).get(0, 0), Some(entry));
        assert_eq!((&b * Cost::new(1.0)).get(i, j), Some(&(*entry * 1.0)));
    }
    let mut kept = SparseMatrix::default();
    let used =
        allocation_counter::measure(|| kept = skewed(&mut Rng::with_seed(1), (99, 9999), 9999));
    assert_eq!(used.bytes_current as usize, 12 * kept.nnz() + 8 * 100 - 8);
}

#[test]
fn a_result_too_large_for_the_memory_is_refused() {
    let order = 400_000;
    let column =
        SparseMatrix::from_triplets(order, 1, (0..order).map(|i| (i, 0, Cost::unit()))).unwrap();
    let chain =
        SparseMatrix::from_triplets(order, order, (1..order).map(|i| (i, i - 1, Cost::unit())))
            .unwrap();
    let row = Matrix::from_elem(1, order, Cost::unit());
    let errors = [
        column.try_mul(&column.t()).err(),
        column.try_mul_dense(&row).err(),
        row.t().mul_sparse_with_argmax(&column.t()).err(),
        chain.try_star().err(),
        chain.try_to_dense().err(),
        chain.paths_from_each(&vec![0; order], None).err(),
        SparseMatrix::<Cost>::epsilon(1, 1 << 50).residuate_vector(&vector![0]).err(),
    ];
    for error in errors {
        assert!(error.unwrap().to_string().ends_with("too many for the memory"));
    }
    assert!(std::panic::catch_unwind(|| SparseMatrix::<Cost>::epsilon(1, 1 << 50).t()).is_err());
    assert!(std::panic::catch_unwind(|| Matrix::<Cost>::identity(1 << 25)).is_err());
}

#[test]
fn an_error_of_shape_names_both() {
    let (a, x) = (SparseMatrix::<Cost>::epsilon(2, 3), Vector::epsilon(4));
    let errors: [(Error, &str); 5] = [
        (a.try_mul_vector(&x).unwrap_err(), "2×3 and 4×1"),
        (x.try_mul_sparse(&a).unwrap_err(), "1×4 and 2×3"),
        (a.mul_vector_into(&x[..3], &mut x.clone()).unwrap_err(), "2×1 and 4×1"),
        (a.try_mul_with_argmax(&a).unwrap_err(), "2×3 and 2×3"),
        (a.try_residuate_left(&x.as_column()).unwrap_err(), "2×3 and 4×1"),
    ];
    for (error, shapes) in errors {
        assert!(error.to_string().contains(shapes), "{error}");
    }
}

#[test]
fn a_column_is_counted_again_after_many_rows_without_it() {
    // Only the first row and one of the last have column 2.
    let rows = 1 << 16;
    let entries = (0..rows + 9).flat_map(|i| {
        (0..if i % (rows - 1) == 0 { 3 } else { 2 }).map(move |j| (i, j, Cost::unit()))
    });
    let a = SparseMatrix::from_triplets(rows + 9, 3, entries).unwrap();
    let alone = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    assert!(alone.install(|| &a * SparseMatrix::identity(3)) == a);
}
