//! Steppers, the latest inputs of floats, and trellises.

use dioid::system::{LinearSystem, Trellis};
use dioid::{
    Dioid, Eps, Matrix, MaxMin, MaxPlus, MaxTimes, MinPlus, Rational, Residuated, Scalar, Vector,
    matrix, vector,
};
use fastrand::Rng;

use crate::support::{for_seeds, random_matrix};

fn floats_are_never_late<S: Residuated + PartialOrd + Copy + std::fmt::Debug>(
    number: impl Fn(f64) -> S,
    later: impl Fn(S) -> S,
) {
    for_seeds(150, |rng| {
        let (n, steps, scale) = (rng.usize(1..8), 30, [1.0, 1e3][rng.usize(..2)]);
        let draw = |rng: &mut Rng, m, n, scale: f64| {
            Matrix::from_fn(m, n, |_, _| {
                if rng.u8(..5) == 0 { S::epsilon() } else { number(rng.f64() * scale) }
            })
        };
        let mut a = Vec::from_iter((0..rng.usize(2..4)).map(|_| draw(rng, n, n, 1.0)));
        a[0].indexed_iter_mut()
            .filter(|((i, j), _)| i <= j)
            .for_each(|(_, entry)| *entry = S::epsilon());
        let system = LinearSystem::new(a, draw(rng, n, 2, 1.0), draw(rng, 2, n, 1.0)).unwrap();
        let outputs = |inputs: &Matrix<S>| system.simulate(inputs).unwrap().outputs().clone();

        let due = Matrix::from_fn(2, steps, |_, k| number((k as f64 + rng.f64()) * scale));
        let latest = system.just_in_time(&due).unwrap();
        assert!(outputs(&latest) <= due);
        let (mut delayed, at) = (latest.clone(), (rng.usize(..2), rng.usize(..steps)));
        delayed[at] = later(delayed[at]);
        assert!(latest[at].is_top() || !outputs(&delayed).le(&due));

        let inputs = draw(rng, 2, steps, 30.0 * scale);
        let latest = system.just_in_time(&outputs(&inputs)).unwrap();
        assert!(inputs <= latest && outputs(&latest) == outputs(&inputs));
    });
}

#[test]
fn the_latest_inputs_of_floats_are_the_greatest_that_are_on_time() {
    floats_are_never_late(MaxPlus::new, |date| MaxPlus::new(date.value().next_up()));
    floats_are_never_late(
        |x| MinPlus::new(-x as f32),
        |date| MinPlus::new(date.value().next_down()),
    );
    floats_are_never_late(|x| MaxPlus::new(x * 2e303), |date| MaxPlus::new(date.value().next_up()));
    floats_are_never_late(|x| MaxTimes::new(x + 0.1), |gain| MaxTimes::new(gain.value().next_up()));
}

#[test]
fn the_latest_inputs_are_plain_differences_where_no_sum_rounds() {
    let none: Matrix<MaxPlus<f32>> = matrix![Eps];
    let machine = LinearSystem::new([none, matrix![3]], matrix![0], matrix![4.5]).unwrap();
    assert_eq!(machine.just_in_time(&matrix![10, 11, 20]), Ok(matrix![3.5, 6.5, 15.5]));
}

#[test]
fn a_step_allocates_nothing_and_one_that_fails_changes_nothing() {
    for (states, delays) in [(3, 1), (3, 2), (40, 1)] {
        let a = (0..=delays)
            .map(|delay| Matrix::from_elem(states, states, MaxPlus::new(7 * delay - 1)));
        let system =
            LinearSystem::new(a, Matrix::ones(states, 1), Matrix::ones(1, states)).unwrap();
        // The later dates are too large for the integer kernels.
        let dates = Matrix::from_fn(1, 100, |_, k| MaxPlus::new(k as i32 * 20_000_000));
        let (expected, mut stepper) = (system.simulate(&dates).unwrap(), system.stepper().unwrap());
        let used = allocation_counter::measure(|| {
            for (date, done) in dates.iter().zip(expected.outputs()) {
                assert_eq!(stepper.step(&[*date]), Ok(&[*done][..]));
            }
        });
        assert_eq!((used.count_total, stepper.state()), (0, &expected.states().column(99)[..]));

        let last = [MaxPlus::new(i32::MAX - 2)];
        assert!(
            stepper.step(&[]).is_err()
                && stepper.step(&last).is_ok()
                && stepper.step(&last).is_err()
        );
        assert_eq!(stepper.state()[0], last[0]);
        stepper.reset(&expected.states().slice(.., ..5).to_owned()).unwrap();
        assert_eq!(stepper.step(&[dates[(0, 5)]]), Ok(&[expected.outputs()[(0, 5)]][..]));
    }
}

fn trellises_hold<S: Scalar>() {
    for_seeds(200, |rng| {
        let size = |rng: &mut Rng| [rng.usize(1..5), rng.usize(1..40)][rng.usize(..2)];
        let line = |rng: &mut Rng, n| random_matrix::<S>(rng, (n, 1), -3..=3, false).column(0);
        let states = size(rng);
        let start = line(rng, states);
        let (mut trellis, mut x, mut stages) = (Trellis::new(&start), start.clone(), Vec::new());
        for _ in 0..rng.usize(..5) {
            let kind = rng.u8(..4);
            let states = if kind == 0 { x.len() } else { size(rng) };
            let a = random_matrix::<S>(rng, (states, x.len()), -3..=3, false);
            let weights =
                Vec::from_iter((0..if kind == 0 { 3 } else { 1 }).map(|_| line(rng, states)));
            match kind {
                0 => trellis.run(&a, &weights),
                1 => trellis.step(&a).and_then(|()| trellis.weigh(&weights[0])),
                2 => trellis.step(&a.transpose().t()).and_then(|()| trellis.weigh(&weights[0])),
                _ => trellis.step_sparse(&a.to_sparse()).and_then(|()| trellis.weigh(&weights[0])),
            }
            .unwrap();
            for weights in weights {
                let from = a.mul_with_argmax(&x.as_column()).1;
                x = Matrix::from_diagonal(&weights) * (&a * x);
                stages.push((a.clone(), weights, from));
            }
            assert!(
                trellis.step(&Matrix::epsilon(2, x.len() + 1)).is_err()
                    && trellis.weigh(&[]).is_err()
            );
        }
        assert_eq!((trellis.state(), trellis.steps()), (&x[..], stages.len()));
        assert_eq!(trellis.best().map_or(S::epsilon(), |(_, weight)| weight), x.sum());
        for (state, weight) in x.iter().enumerate() {
            let Some(path) = trellis.path_to(state) else {
                assert!(weight.is_epsilon());
                continue;
            };
            let mut sum = start[path[0]].clone();
            for ((a, weights, from), arc) in stages.iter().zip(path.windows(2)) {
                assert_eq!(from[(arc[1], 0)], Some(arc[0] as u32));
                sum = sum * &a[(arc[1], arc[0])] * &weights[arc[1]];
            }
            assert_eq!((&sum, path[stages.len()]), (weight, state));
        }
    });
}

#[test]
fn a_trellis_traces_the_best_path_and_takes_the_least_state_in_a_tie() {
    trellises_hold::<MaxPlus<f64>>();
    trellises_hold::<MinPlus<i32>>();
    trellises_hold::<MaxMin<f32>>();
    trellises_hold::<MinPlus<Rational>>();
}

#[test]
fn a_large_step_is_shared_among_threads() {
    let a = random_matrix::<MinPlus<i32>>(&mut Rng::with_seed(1), (801, 700), 0..=999, false);
    let (start, pool) = (a.row(0), rayon::ThreadPoolBuilder::new().num_threads(2).build().unwrap());
    let (mut trellis, (weights, from)) =
        (Trellis::new(&start), a.mul_with_argmax(&start.as_column()));
    pool.install(|| trellis.step(&a)).unwrap();
    assert_eq!(trellis.state(), &weights.column(0)[..]);
    assert!((0..801).all(|i| trellis.path_to(i).map(|path| path[0] as u32) == from[(i, 0)]));
}

#[test]
fn a_trellis_of_integers_fails_only_if_a_weight_does_not_fit() {
    let far = 2_000_000_000;
    let (start, a): (Vector<MinPlus<i32>>, Matrix<_>) = (vector![far, 0], matrix![far, far; 0, 0]);
    let mut trellis = Trellis::new(&start);
    trellis.run(&a, [Vector::ones(2)]).and(trellis.step(&a)).unwrap();
    assert!(trellis.weigh(&start).is_err() && trellis.step(&matrix![far, Eps]).is_err());
    assert_eq!((trellis.state(), trellis.path_to(0)), (&start[..], Some(vec![1, 1, 0])));
    assert_eq!(Trellis::<MinPlus<i32>>::new(&[]).best(), None);
    assert!(MinPlus::<i32>::unit() == trellis.best().unwrap().1);
}

#[test]
fn the_least_state_wins_a_tie_at_the_top() {
    let (start, a) =
        ([MaxPlus::<i32>::new(i32::MAX); 2], Matrix::from_fn(1, 2, |_, j| MaxPlus::new(j as i32)));
    let [mut stepped, mut run] = [(); 2].map(|()| Trellis::new(&start));
    stepped.step(&a).unwrap();
    run.run(&a, [[MaxPlus::new(0)]]).unwrap();
    assert_eq!([stepped.path_to(0), run.path_to(0)], [Some(vec![0, 0]), Some(vec![0, 0])]);
}
