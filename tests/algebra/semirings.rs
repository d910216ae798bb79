//! Max-times and Boolean matrices against their scalars, and gradients against their definition.

use dioid::{Boolean, Complete, Dioid, Matrix, MaxPlus, MaxTimes, Residuated, mul_backward};
use fastrand::Rng;
use ndarray::Array2;

use crate::support::for_seeds;

/// Powers of two multiply exactly, in any order.
fn gain<T: From<f32> + dioid::Carrier + num_traits::Float>(
    rng: &mut Rng,
    is_wild: bool,
) -> MaxTimes<T> {
    let value: f32 = match rng.u8(..100) {
        0..30 => 0.0,
        30 if is_wild => f32::INFINITY,
        31 if is_wild => 2.0,
        _ => [1.0, 0.5, 0.25, 0.125][rng.usize(..4)],
    };
    MaxTimes::new(value.into())
}

fn agrees<S: Residuated + std::fmt::Debug>(rng: &mut Rng, draw: &dyn Fn(&mut Rng) -> S) {
    let mut side = || [1, rng.usize(..10), rng.usize(30..140), rng.usize(90..220)][rng.usize(..4)];
    let (m, k, n) = (side(), side(), side());
    let [a, turned, b] = [(m, k), (k, m), (k, n)]
        .map(|(rows, columns)| Matrix::from_fn(rows, columns, |_, _| draw(rng)));
    let a = if rng.bool() { a.view() } else { turned.t() };
    let product = Matrix::from_fn(m, n, |i, j| {
        (0..k).fold(S::epsilon(), |sum, p| sum.oplus(&a[(i, p)].otimes(&b[(p, j)])))
    });
    assert!(a * &b == product, "{m} {k} {n}");
    let under = |p: usize, j: usize| {
        (0..m).fold(S::top(), |least, i| least.meet(&a[(i, p)].residuate_left(&product[(i, j)])))
    };
    assert!(a.residuate_left(&product) == Matrix::from_fn(k, n, under));
    assert!(product.t().residuate_right(&a.t()) == Matrix::from_fn(n, k, |j, p| under(p, j)));

    let (with_argmax, argmax) = a.mul_with_argmax(&b);
    assert!(with_argmax == product);
    for ((i, j), at) in argmax.indexed_iter() {
        let first = (0..k).position(|p| a[(i, p)].otimes(&b[(p, j)]) == product[(i, j)]);
        assert_eq!(at.map(|p| p as usize), first.filter(|_| !product[(i, j)].is_epsilon()));
    }

    let sparse =
        Matrix::from_fn(m, m, |_, _| if rng.usize(..m) < 2 { draw(rng) } else { S::epsilon() });
    let mut paths = sparse.clone();
    for (p, i) in (0..m).flat_map(|p| (0..m).map(move |i| (p, i))) {
        let through = paths[(i, p)].otimes(&paths[(p, p)].star());
        (0..m).for_each(|j| paths[(i, j)] = paths[(i, j)].oplus(&through.otimes(&paths[(p, j)])));
    }
    assert!(sparse.plus() == paths);
}

#[test]
fn boolean_matrices_follow_their_scalars() {
    for_seeds(60, |rng| {
        let one_in = [1, 2, 30, 300][rng.usize(..4)];
        agrees(rng, &|rng| Boolean::new(rng.u32(..one_in) == 0));
    });
    let ring = Matrix::from_fn(2100, 2100, |i, j| Boolean::new(i == (j + 1) % 2100));
    assert!(&ring * &ring == Matrix::from_fn(2100, 2100, |i, j| Boolean::new(i == (j + 2) % 2100)));
}

#[test]
fn max_times_matrices_follow_their_scalars() {
    for_seeds(25, |rng| {
        let is_wild = rng.bool();
        agrees(rng, &|rng| gain::<f64>(rng, is_wild));
    });
    for_seeds(60, |rng| {
        let (m, k) = (rng.usize(1..150), rng.usize(1..150));
        let n = [1, rng.usize(1..80)][rng.usize(..2)];
        let [a, b] = [(m, k), (k, n)]
            .map(|(rows, columns)| Matrix::from_fn(rows, columns, |_, _| gain::<f32>(rng, true)));
        assert!(
            &a * &b == Matrix::from_fn(m, n, |i, j| (0..k).map(|p| a[(i, p)] * b[(p, j)]).sum())
        );
    });
}

#[test]
fn a_residual_of_rounded_products_is_the_least_quotient() {
    for_seeds(30, |rng| {
        let (m, k, n) = (rng.usize(1..70), rng.usize(1..70), rng.usize(1..40));
        let mut draw = |rows: usize, columns: usize| {
            Matrix::from_fn(rows, columns, |_, _| MaxTimes::new(f64::from(rng.u8(..12)) / 10.0))
        };
        let (a, x, other) = (draw(m, k), draw(k, n), draw(m, n));
        for b in [&a * &x, other] {
            let least = |p: usize, j: usize| {
                (0..m).fold(MaxTimes::top(), |least, i| least.meet(&(b[(i, j)] / a[(i, p)])))
            };
            assert!(a.residuate_left(&b) == Matrix::from_fn(k, n, least));
        }
    });
}

#[test]
fn a_quotient_is_the_greatest_float_that_fits() {
    for_seeds(20_000, |rng| {
        let [a, b] = [(); 2].map(|()| MaxTimes::new(rng.f64() * 10f64.powi(rng.i32(-100..100))));
        let x = (b / a).value();
        assert!(a.value() * x <= b.value() && a.value() * x.next_up() > b.value(), "{a} {b}");
        let [a, b] =
            [(); 2].map(|()| MaxTimes::new(f32::from_bits(rng.u32(..=f32::INFINITY.to_bits()))));
        assert!(a * (b / a) <= b);
    });
    let (zero, top) = (MaxTimes::<f64>::epsilon(), MaxTimes::top());
    assert_eq!([zero * top, zero / zero, top / top, zero / top], [zero, top, top, zero]);
    assert!(MaxTimes::try_new(-1.0).is_err() && MaxTimes::try_new(f64::NAN).is_err());
}

#[test]
fn a_gradient_is_how_much_each_entry_moves_the_product() {
    for_seeds(20, |rng| {
        let (m, k, n) = (rng.usize(1..5), rng.usize(1..5), rng.usize(1..70));
        let mut draw = |rows: usize, columns: usize| {
            Matrix::from_fn(rows, columns, |_, _| {
                if rng.u8(..5) == 0 {
                    MaxPlus::epsilon()
                } else {
                    MaxPlus::new(rng.i64(0..1 << 40))
                }
            })
        };
        let mut factors = [draw(m, k), draw(k, n)];
        let weights = Array2::from_shape_fn((n, m), |_| rng.i64(-9..9)).reversed_axes();
        let loss = |[a, b]: &[Matrix<MaxPlus<i64>>; 2]| -> i64 {
            (a * b)
                .iter()
                .zip(&weights)
                .map(|(entry, weight)| entry.finite().unwrap_or(0) * weight)
                .sum()
        };
        let (_, argmax) =
            Matrix::mul_batch_with_argmax(&factors[..1], &factors[1..]).unwrap().remove(0);
        let (of_a, of_b) = mul_backward(&argmax, &weights, k).unwrap();
        for (side, gradient) in [of_a, of_b].iter().enumerate() {
            for (at, &slope) in gradient.indexed_iter() {
                let before = loss(&factors);
                factors[side][at] *= MaxPlus::new(1);
                assert_eq!(loss(&factors) - before, slope);
            }
        }
        assert_eq!(mul_backward(&argmax, &weights, 0).is_err(), argmax.iter().any(Option::is_some));
    });
}
