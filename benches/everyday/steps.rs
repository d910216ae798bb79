//! Linear systems and Viterbi's algorithm beside the loops that a textbook gives.

use std::hint::black_box;

use dioid::Matrix;
use dioid::system::{LinearSystem, Trellis};

use crate::numbers::{Plain, Racer, assert_same, header, matrix, numbers, ratio, row, vector};
use crate::small::dot;

pub(crate) fn table() {
    header("Steps, times as fast as a plain loop");
    for states in [2, 4, 16, 200] {
        row!(format!("simulate, {states} states"), system(states, Call::Simulate));
    }
    for states in [4, 16] {
        row!(format!("a stepper, {states} states"), system(states, Call::Step));
        row!(
            format!("just_in_time beside simulating, {states} states"),
            system(states, Call::JustInTime)
        );
    }
    for states in [4, 16, 100, 1000] {
        row!(format!("Viterbi, {states} states"), viterbi(states, 1));
    }
    for states in [4, 16, 100, 1000] {
        row!(format!("the same, with 3 matrices in turn, {states} states"), viterbi(states, 3));
    }
}

#[derive(Clone, Copy)]
enum Call {
    Simulate,
    Step,
    JustInTime,
}

/// One input and one output.
fn system<S: Racer>(n: usize, call: Call) -> f64 {
    let steps = (400_000 / (n * n)).max(500);
    let [a, b, c, u] = [n * n, n, n, steps].map(|count| numbers::<S>(count, count as u64));
    let inputs = matrix::<S>(&u, steps);
    let system =
        LinearSystem::new([Matrix::epsilon(n, n), matrix(&a, n)], matrix(&b, 1), matrix(&c, n))
            .unwrap();
    let plain = || {
        let n = black_box(n);
        let (mut x, mut y) = (vec![S::NONE; n * (steps + 1)], Vec::with_capacity(steps));
        for (k, &input) in u.iter().enumerate() {
            let (before, now) = x[n * k..][..2 * n].split_at_mut(n);
            for ((state, row), &gain) in now.iter_mut().zip(a.chunks(n)).zip(&b) {
                *state = dot::<S>(S::times(gain, input), row, before);
            }
            y.push(dot::<S>(S::NONE, &c, now));
        }
        (x, y)
    };
    assert_same(system.simulate(&inputs).unwrap().outputs(), &plain().1);
    let one_by_one = || {
        let mut stepper = system.stepper().unwrap();
        Vec::from_iter(u.iter().map(|&input| stepper.step(&[S::of(input)]).unwrap()[0]))
    };
    match call {
        Call::Simulate => ratio(|| system.simulate(&inputs), plain),
        Call::Step => ratio(one_by_one, plain),
        Call::JustInTime => ratio(|| system.just_in_time(&inputs), plain),
    }
}

/// Each step has one of so many `matrices`, and the weights of one of 8 symbols.
fn viterbi<S: Racer>(n: usize, matrices: usize) -> f64 {
    let mut rng = fastrand::Rng::with_seed(1);
    let symbols = Vec::from_iter((0..(200_000 / (n * n)).max(200)).map(|_| rng.usize(..8)));
    let flat = Vec::from_iter((0..matrices).map(|seed| numbers::<S>(n * n, seed as u64)));
    let emitted = Vec::from_iter((10..18).map(|seed| numbers::<S>(n, seed)));
    let transitions = Vec::from_iter(flat.iter().map(|flat| matrix::<S>(flat, n)));
    let emissions = Vec::from_iter(emitted.iter().map(|weights| vector::<S>(weights)));
    let best = |terms: &mut dyn Iterator<Item = Plain<S>>| first_best::<S>(terms).1;
    let plain = || {
        let n = black_box(n);
        let (mut x, mut next) = (emitted[0].clone(), emitted[0].clone());
        let mut from: Vec<u32> = Vec::with_capacity(n * symbols.len());
        for (&symbol, flat) in symbols.iter().zip(flat.iter().cycle()) {
            for ((state, row), &weight) in next.iter_mut().zip(flat.chunks(n)).zip(&emitted[symbol])
            {
                let (sum, at) = first_best::<S>(row.iter().zip(&x).map(|(&a, &x)| S::times(a, x)));
                *state = S::times(weight, sum);
                from.push(at as u32);
            }
            std::mem::swap(&mut x, &mut next);
        }
        let mut path = vec![best(&mut x.into_iter())];
        from.chunks(n).rev().for_each(|from| path.push(from[path[path.len() - 1]] as usize));
        path.reverse();
        path
    };
    let ours = || {
        let mut trellis = Trellis::new(&emissions[0]);
        if let [only] = &transitions[..] {
            trellis.run(only, symbols.iter().map(|&symbol| &emissions[symbol])).unwrap();
        } else {
            for (&symbol, a) in symbols.iter().zip(transitions.iter().cycle()) {
                trellis.step(a).and_then(|()| trellis.weigh(&emissions[symbol])).unwrap();
            }
        }
        trellis.best().unwrap().0
    };
    assert_eq!(ours(), plain());
    ratio(ours, plain)
}

#[inline]
fn first_best<S: Racer>(terms: impl Iterator<Item = Plain<S>>) -> (Plain<S>, usize) {
    terms
        .zip(0..)
        .fold((S::NONE, 0), |best, term| if S::beats(term.0, best.0) { term } else { best })
}
