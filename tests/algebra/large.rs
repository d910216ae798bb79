//! Products, powers, residuals and stars of an order at which most terms are skipped, against plain loops.

use dioid::{Complete, Dioid, Matrix, MaxMin, MaxPlus, MaxTimes, MinPlus, Residuated};
use fastrand::Rng;

const N: usize = 900;

fn independent<S: Complete>(
    rng: &mut Rng,
    (m, n): (usize, usize),
    entry: fn(f64) -> S,
) -> Matrix<S> {
    Matrix::from_fn(m, n, |_, _| if rng.u8(..10) == 0 { S::epsilon() } else { entry(rng.f64()) })
}

/// A few rows of each result. A sparse factor takes loops of its own, which look at every term.
fn skipping_changes_nothing<S: Residuated + std::fmt::Debug>(entry: fn(f64) -> S) {
    let mut rng = Rng::with_seed(1);
    let (a, b) = (independent(&mut rng, (N + 31, N), entry), independent(&mut rng, (N, N), entry));
    let (rows, all) = ([0, 77, N / 2, N - 1], Vec::from_iter(0..N));
    let (product, argmax) = a.mul_with_argmax(&b);
    assert!(product == &a * &b && product.t() == b.t() * a.t());
    for (i, j) in rows.into_iter().flat_map(|i| (0..N).map(move |j| (i, j))) {
        let terms = || (0..N).map(|p| a[(i, p)].otimes(&b[(p, j)]));
        assert_eq!(product[(i, j)], terms().fold(S::epsilon(), |sum, term| sum.oplus(&term)));
        assert_eq!(
            argmax[(i, j)],
            terms().position(|term| term == product[(i, j)]).map(|p| p as u32)
        );
    }
    assert!(b.pow(2).select(&rows, &all) == &b.select(&rows, &all).to_sparse() * &b);
    let (greatest, sparse) = (a.residuate_left(&product), a.to_sparse());
    for j in rows {
        let bound = (0..a.nrows()).map(|i| product[(i, j)].clone()).collect();
        assert!(
            sparse.residuate_vector(&bound).unwrap().iter().eq((0..N).map(|i| &greatest[(i, j)]))
        );
    }
}

#[test]
fn products_of_independent_entries_are_those_of_all_terms() {
    skipping_changes_nothing(|x| MaxPlus::new(x.ln() as f32));
    skipping_changes_nothing(|x| MinPlus::new((x * 1e3).round() / 10.0));
    skipping_changes_nothing(|x| MinPlus::new((x * 1e6) as i32));
    skipping_changes_nothing(|x| MaxMin::new((x * 1e15) as i64));
    skipping_changes_nothing(MaxTimes::new);
}

/// Some columns are compared with Bellman and Ford's.
fn star_has_the_best_paths<S: dioid::Tropical + std::fmt::Debug>(a: &Matrix<S>) {
    let (star, plus, n) = (a.star(), a.plus(), a.nrows());
    assert!(plus == a * &star && star == &plus + &Matrix::identity(n));
    for source in [0, 5, 9, n - 1] {
        let mut reached =
            Matrix::from_fn(n, 1, |i, _| if i == source { S::unit() } else { S::epsilon() });
        for _ in 0..40 {
            reached = &reached + &(a * &reached);
        }
        assert!(reached == star.slice(.., source..source + 1));
    }
}

#[test]
fn the_star_of_a_random_complete_graph_has_the_best_paths() {
    let mut rng = Rng::with_seed(2);
    let mut a = independent(&mut rng, (700, 700), |x| MinPlus::new((x * 1e5).ceil()));
    star_has_the_best_paths(&a);
    star_has_the_best_paths(&a.map(|arc| MaxPlus::new(-arc.value() as i32)));

    // A gate that only heavy arcs lead into, and a node that none does.
    for i in 0..700 {
        a[(i, 5)] = MinPlus::new(a[(i, 5)].value() + 5e4);
        a[(i, 9)] = MinPlus::epsilon();
    }
    star_has_the_best_paths(&a);
    // Paths that leave the range of the fast loops, and an arc that gains.
    star_has_the_best_paths(&a.map(|arc| MinPlus::new((arc.value() * 1190.0) as i32)));
    a[(3, 4)] = MinPlus::new(-1.0);
    star_has_the_best_paths(&a);
}

#[test]
fn one_huge_integer_in_either_large_factor_is_noticed() {
    let plain = Matrix::from_elem(520, 520, MaxPlus::new(1_i32 << 20));
    let mut huge = plain.clone();
    huge[(519, 519)] = MaxPlus::new(i32::MAX - 9);
    for (a, b) in [(&plain, &huge), (&huge, &plain)] {
        assert!(a.try_mul(b).is_err() && a.try_mul_with_argmax(b).is_err());
    }
}
