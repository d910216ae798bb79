//! Rectangular assignments against all matchings, and against their checker.

use dioid::{Eps, Matrix, MaxPlus, MinPlus, Rational, Tropical, matrix};

use crate::support::{for_seeds, random_matrix};

/// The best (pairs, weight) of the rows from `row` on. Pairs count only if `unmatched` is ε.
fn brute_force<S: Tropical>(a: &Matrix<S>, unmatched: &S, row: usize, taken: u32) -> (usize, S) {
    if row == a.nrows() {
        return (0, S::unit());
    }
    let (pairs, rest) = brute_force(a, unmatched, row + 1, taken);
    let idle = (pairs, if unmatched.is_epsilon() { rest } else { rest * unmatched });
    let free = (0..a.ncols()).filter(|&j| taken >> j & 1 == 0 && !a[(row, j)].is_epsilon());
    free.fold(idle, |best, j| {
        let (pairs, rest) = brute_force(a, unmatched, row + 1, taken | 1 << j);
        best.max((pairs + usize::from(unmatched.is_epsilon()), rest * &a[(row, j)]))
    })
}

fn matchings_hold<S: Tropical>(range: std::ops::RangeInclusive<i64>) {
    for_seeds(400, |rng| {
        let most = if rng.u8(..4) == 0 { 45 } else { 6 };
        let shape = (rng.usize(..most), rng.usize(..most));
        let a = random_matrix::<S>(rng, shape, range.clone(), false);
        let unmatched = random_matrix::<S>(rng, (1, 1), range.clone(), false)[(0, 0)].clone();
        let best = a.matching_or(&unmatched).unwrap();
        best.verify(&a).unwrap();
        if most == 6 {
            let pairs = if unmatched.is_epsilon() { best.pairs().count() } else { 0 };
            assert_eq!((pairs, best.value().clone()), brute_force(&a, &unmatched, 0, 0));
        }
    });
}

#[test]
fn the_matching_is_the_best_and_its_potentials_prove_it() {
    matchings_hold::<MaxPlus<i32>>(-3..=3);
    matchings_hold::<MinPlus<f64>>(-900..=900);
    matchings_hold::<MinPlus<i64>>((1 << 56)..=(1 << 56) + 9);
    matchings_hold::<MaxPlus<Rational>>(i64::MIN + 2..=i64::MAX - 1);
}

#[test]
fn floats_that_nearly_tie_are_matched_exactly() {
    for_seeds(150, |rng| {
        let (m, n, tiny) =
            (rng.usize(1..40), rng.usize(1..40), [0.0, 1e-17, 1e-300][rng.usize(..3)]);
        let a = Matrix::from_fn(m, n, |i, j| match rng.u8(..9) {
            0 => Eps.into(),
            1 => MinPlus::new(tiny * rng.f64()),
            _ => MinPlus::new((i + j) as f64 * 0.1 + f64::from(rng.u8(..3)) * 0.1),
        });
        a.matching().unwrap().verify(&a).unwrap();
        a.matching_or(&MinPlus::new(0.7)).unwrap().verify(&a).unwrap();
    });
}

#[test]
fn the_checker_rejects_the_matching_of_another_matrix() {
    let hours = |corner: MinPlus<i32>, last: i32| -> Matrix<MinPlus<i32>> {
        matrix![4, corner; 2, Eps; 3, last]
    };
    let a = hours(Eps.into(), 6);
    let best = a.matching().unwrap();
    for other in [hours(1.into(), 6), hours(Eps.into(), 7), a.transpose()] {
        assert!(best.verify(&other).is_err());
    }
    assert!(
        hours(dioid::Top.into(), 6).matching().is_err()
            && a.matching_or(&dioid::Top.into()).is_err()
    );
}
