//! The loops of small, sparse and stepwise calls, through the calls that reach them, with each
//! instruction set of this machine pinned in turn.

use std::fmt::Debug;

use fastrand::Rng;

use crate::kernel::{PINNED, levels};
use crate::system::{LinearSystem, Trellis};
use crate::{Matrix, MaxMin, MaxPlus, MaxTimes, MinMax, MinPlus, Residuated, Vector};

/// Runs `case` on each instruction set, with a source of matrices of `S`.
fn for_cases<S: Residuated + Debug>(
    number: fn(i16) -> S,
    cases: u64,
    case: impl Fn(&mut Rng, &dyn Fn(&mut Rng, usize, usize) -> Matrix<S>),
) {
    let draw = |rng: &mut Rng, rows: usize, columns: usize| {
        let (holes, tops) = ([0, 0, 30, 90][rng.usize(..4)], [0, 0, 0, 2][rng.usize(..4)]);
        let range = [3, 300][rng.usize(..2)];
        Matrix::from_fn(rows, columns, |_, _| match rng.u8(..100) {
            x if x < holes => S::epsilon(),
            x if x < holes + tops => S::top(),
            _ => number(rng.i16(-range..=range)),
        })
    };
    for (level, seed) in
        levels().into_iter().flat_map(|level| (0..cases).map(move |seed| (level, seed)))
    {
        PINNED.set(Some(level));
        println!("{} on {level:?}, seed {seed}", std::any::type_name::<S>());
        case(&mut Rng::with_seed(seed), &draw);
    }
}

macro_rules! for_rules {
    ($test:ident) => {
        $test(|x| MaxPlus::new(f64::from(x)));
        $test(|x| MinPlus::new(f32::from(x)));
        $test(|x| MinPlus::new(i32::from(x)));
        $test(|x| MaxPlus::new(i64::from(x)));
        $test(|x| MaxMin::new(i32::from(x)));
        $test(|x| MinMax::new(f64::from(x)));
        $test(|x| MaxTimes::new(0.5_f64.powi(x.rem_euclid(3).into())));
    };
}

fn naive<S: Residuated>(a: &Matrix<S>, b: &Matrix<S>) -> Matrix<S> {
    let term = |i, p, j| a[(i, p)].otimes(&b[(p, j)]);
    let entry = |i, j| (0..a.ncols()).fold(S::epsilon(), |sum, p| sum.oplus(&term(i, p, j)));
    Matrix::from_fn(a.nrows(), b.ncols(), entry)
}

#[test]
fn small_products_and_scaling() {
    fn check<S: Residuated + Debug>(number: fn(i16) -> S) {
        for_cases(number, 150, |rng, draw| {
            let k = [rng.usize(..6), rng.usize(..40)][rng.usize(..2)];
            let [m, n] = [(); 2].map(|()| [1, k, rng.usize(..6)][rng.usize(..3)]);
            let (a, b, factor) =
                (draw(rng, m, k), draw(rng, k, n), draw(rng, 1, 1)[(0, 0)].clone());
            assert_eq!(&a * &b, naive(&a, &b));
            assert_eq!(a.try_scale(&factor), Ok(a.map(|entry| entry.otimes(&factor))));
        });
    }
    for_rules!(check);
}

#[test]
fn sparse_products() {
    fn check<S: Residuated + Debug>(number: fn(i16) -> S) {
        for_cases(number, 40, |rng, draw| {
            let [m, k, n] = match rng.u8(..8) {
                0 => [rng.usize(300..900), rng.usize(10..40), 1],
                1 => [9, 1500, 1],
                _ => [rng.usize(1..9), rng.usize(1..20), rng.usize(1..80)],
            };
            let (a, b, mut c) = (draw(rng, m, k), draw(rng, k, n), draw(rng, m, n));
            let (sparse, expected) = (a.to_sparse(), naive(&a, &b));
            assert!(&sparse * &b == expected && &sparse * b.to_sparse() == expected.to_sparse());
            let sum = &c + &expected;
            assert!(c.add_sparse_product(&sparse, &b).is_ok() && c == sum);
        });
    }
    for_rules!(check);
}

#[test]
fn steps_of_systems() {
    fn check<S: Residuated + Debug>(number: fn(i16) -> S) {
        for_cases(number, 40, |rng, draw| {
            let [n, p] =
                [(); 2].map(|()| [rng.usize(..5), rng.usize(..5), rng.usize(..90)][rng.usize(..3)]);
            let (m, steps, delays) = (rng.usize(..4), 4, [1, 1, 2, 3][rng.usize(..4)]);
            let mut a = Vec::from_iter((0..=delays).map(|_| draw(rng, n, n)));
            let above = rng.usize(..2) * n;
            a[0].indexed_iter_mut()
                .filter(|((i, j), _)| *i <= j + above)
                .for_each(|(_, x)| *x = S::epsilon());
            let (b, c, u, due) =
                (draw(rng, n, m), draw(rng, p, n), draw(rng, m, steps), draw(rng, p, steps));
            let (system, star) =
                (LinearSystem::new(a.clone(), b.clone(), c.clone()).unwrap(), a[0].star());

            let (mut x, mut stepper) = (naive(&b, &u), system.stepper().unwrap());
            for k in 0..steps {
                let earlier = (1..=delays.min(k)).map(|delay| &a[delay] * x.column(k - delay));
                x.set_column(k, &(&star * earlier.fold(x.column(k), |sum, term| sum + term)));
                assert_eq!(stepper.step(&u.column(k)).unwrap(), &(&c * x.column(k))[..]);
            }
            let response = system.simulate(&u).unwrap();
            assert_eq!((response.states(), response.outputs()), (&x, &naive(&c, &x)));

            let mut latest = c.residuate_left(&due);
            for k in (0..steps).rev() {
                let later = (k + 1..steps)
                    .zip(&a[1..])
                    .map(|(k, a)| a.residuate_vector(&latest.column(k)).unwrap());
                let bound = later.fold(latest.column(k), |bound, other| bound & other);
                latest.set_column(k, &star.residuate_vector(&bound).unwrap());
            }
            assert_eq!(system.just_in_time(&due), Ok(b.residuate_left(&latest)));
        });
    }
    for_rules!(check);
}

#[test]
fn the_greatest_floats_that_are_on_time() {
    for_cases(
        |x| MaxPlus::new(f32::from(x) / 7.0),
        300,
        |rng, draw| {
            let n = [1, 4, 20, 70][rng.usize(..4)];
            let (b, due) = (draw(rng, 1, n), draw(rng, 1, 9));
            let system = LinearSystem::new([], b.clone(), Matrix::identity(1)).unwrap();
            for ((j, k), latest) in system.just_in_time(&due).unwrap().indexed_iter() {
                let is_on_time = |date: f32| b[(0, j)] * date <= due[(0, k)];
                assert!(is_on_time(latest.value()));
                // Data without a fraction would give the plain difference.
                let is_greatest =
                    latest.value() == f32::INFINITY || !is_on_time(latest.value().next_up());
                assert!(
                    is_greatest
                        || *latest == due[(0, k)] / b[(0, j)] && b.iter().chain(&due).all(is_whole)
                );
            }
        },
    );

    fn is_whole(entry: &MaxPlus<f32>) -> bool {
        entry.finite().is_none_or(|value| value.fract() == 0.0)
    }
}

#[test]
fn steps_with_argmax() {
    fn check<S: Residuated + Debug>(number: fn(i16) -> S) {
        for_cases(number, 60, |rng, draw| {
            let [m, n] = [(); 2].map(|()| [rng.usize(1..6), rng.usize(1..90)][rng.usize(..2)]);
            let (a, x) = (draw(rng, m, n), draw(rng, n, 1));
            let mut both = [(); 2].map(|()| Trellis::new(&x.column(0)));
            both[0].step(&a).and(both[1].run(&a, [Vector::ones(m)])).unwrap();
            for (trellis, (i, sum)) in
                both.iter().zip([(); 2].map(|()| rng.usize(..m)).map(|i| (i, naive(&a, &x))))
            {
                assert_eq!(trellis.state(), &sum.column(0)[..]);
                let attains = |p: usize| a[(i, p)].otimes(&x[(p, 0)]) == sum[(i, 0)];
                let is_least = |p: usize| sum[(i, 0)].is_top() || !(0..p).any(attains);
                assert!(
                    trellis.path_to(i).is_none_or(|path| attains(path[0]) && is_least(path[0]))
                );
            }
        });
    }
    for_rules!(check);
}

#[test]
fn scans_of_augmenting_paths() {
    for_cases(
        |x| MinPlus::new(f64::from(x) / 10.0),
        60,
        |rng, draw| {
            let (m, n) = (rng.usize(..30), rng.usize(..30));
            let a =
                draw(rng, m, n).map(|entry| entry.finite().map_or(crate::Eps.into(), MinPlus::new));
            a.matching().unwrap().verify(&a).unwrap();
        },
    );
}

/// The dense residual of floats stands on an argmax, and the sparse one on scalar loops.
fn residuals_agree<S: Residuated + Debug>(number: fn(f64) -> S, [least, most]: [f64; 2]) {
    for (level, seed) in
        levels().into_iter().flat_map(|level| (0..300).map(move |seed| (level, seed)))
    {
        PINNED.set(Some(level));
        let mut rng = Rng::with_seed(seed);
        let (m, n, count, kind) =
            (rng.usize(1..40), rng.usize(1..40), rng.usize(1..20), rng.u8(..6));
        let mut draw = |rows: usize, columns: usize| {
            Matrix::from_fn(rows, columns, |_, _| match (kind, rng.u16(..1000), rng.f64() - 0.5) {
                (0 | 1, ..100, _) => S::epsilon(),
                (0, 100..103, _) => S::top(),
                (0..=2, _, x) => number((60.0 * x).round() / 10.0),
                (3, _, x) => number(x * 10_f64.powi(rng.i32(-9..9))),
                (4, _, x) => number(least * (x * 2_f64.powi(rng.i32(-30..60)))),
                (_, choice, x) => number(most * [2.0 * x, 1.0, -1.0, 1e-20][choice as usize % 4]),
            })
        };
        let a = draw(m, n);
        let bounds = if seed % 2 == 0 { draw(m, count) } else { &a * &draw(n, count) };
        let (dense, sparse) = (a.residuate_left(&bounds), a.to_sparse());
        assert_eq!(dense.t(), bounds.t().residuate_right(&a.t()));
        for j in 0..count {
            let solution =
                sparse.residuate_vector(&(0..m).map(|i| bounds[(i, j)].clone()).collect()).unwrap();
            let column: Vector<S> = (0..n).map(|i| dense[(i, j)].clone()).collect();
            assert_eq!(column, solution, "{level:?}, seed {seed}, kind {kind}");
        }
    }
}

#[test]
fn dense_and_sparse_residuals_round_alike() {
    let single = [f32::MIN_POSITIVE.into(), f32::MAX.into()];
    residuals_agree(|x| MaxPlus::new(x as f32), single);
    residuals_agree(|x| MinPlus::new(x as f32), single);
    residuals_agree(MaxPlus::new, [f64::MIN_POSITIVE, f64::MAX]);
    residuals_agree(MinPlus::new, [f64::MIN_POSITIVE, f64::MAX]);
}
