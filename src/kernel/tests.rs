//! The dense loops, on every instruction set that this machine has, against the scalars' own laws.

use std::hint::black_box;

use ndarray::{Array2, ArrayView2, ShapeBuilder, s};

use super::engine::{Engine, residuate};
use super::levels;
use super::loops::unoptimised::{self, ScalarTile};
use super::memory::grid::Grid;
use super::simd::lanes::{Lane, Pack, Short, Wide};
use super::simd::rule::{Rule, Term};
use crate::number::Arithmetic;
use crate::{MaxMin, MaxPlus, MinMax, MinPlus, Rational, Scalar};

const POOL: usize = 4096;

/// Entries reach the very ends of the range that the sentinels allow.
fn random<T: Arithmetic>(rng: &mut fastrand::Rng, shape: (usize, usize), range: i64) -> Array2<T> {
    let (low, high) =
        [(0.0, 0.0), (0.3, 0.002), (0.002, 0.3), (0.95, 0.02), (0.02, 0.95)][rng.usize(..5)];
    let column_major = rng.u8(..4) == 0;
    let draw = |_| match rng.f64() {
        x if x < low => T::LOWEST,
        x if x < low + high => T::HIGHEST,
        _ => {
            let value = [-range, range, rng.i64(-range..=range), rng.i64(-9..=9)][rng.usize(..4)];
            T::from_exact(&Rational::from(value)).unwrap()
        }
    };
    // A large matrix takes its entries from a pool, since drawing one costs more than its product.
    let count = shape.0 * shape.1;
    let mut entries: Vec<T> = (0..count.min(POOL)).map(draw).collect();
    while entries.len() < count {
        entries.push(entries[rng.usize(..POOL)].clone());
    }
    Array2::from_shape_vec(shape.set_f(column_major), entries).unwrap()
}

/// Leaves a band or a triangle, and ε elsewhere; or lowers the far columns or rows out of reach.
fn structure<S: Scalar>(rng: &mut fastrand::Rng, entries: &mut Array2<S::Value>, range: i64) {
    let (kind, width) = (rng.u8(..5), rng.usize(..40));
    let [low, high] = [-range, range]
        .map(|value| S::from_value(S::Value::from_exact(&value.into()).unwrap()).unwrap());
    for ((i, j), entry) in entries.indexed_iter_mut() {
        let replacement = match kind {
            0 if i.abs_diff(j) > width => S::epsilon(),
            1 if i > j + width => S::epsilon(),
            2 | 3 if i.max(j) > 200 + width && (i * j) % 211 != 1 => low.meet(&high),
            _ => continue,
        };
        *entry = replacement.as_value().clone();
    }
}

fn naive<S: Scalar>(
    a: ArrayView2<S::Value>,
    b: ArrayView2<S::Value>,
    c: &Array2<S::Value>,
    step: impl Fn(S, &S, &S) -> S,
) -> Array2<S::Value> {
    let scalar = |x: &S::Value| S::from_value(x.clone()).unwrap();
    let by_rows = |entries: Grid<S::Value>| entries.iter().map(scalar).collect::<Vec<S>>();
    let (k, rows, columns) = (a.ncols(), by_rows(a.into()), by_rows(b.t().into()));
    Array2::from_shape_fn(c.dim(), |(i, j)| {
        let (mut sum, row, column) = (scalar(&c[(i, j)]), &rows[i * k..], &columns[j * k..]);
        for p in 0..k {
            sum = step(sum, &row[p], &column[p]);
        }
        sum.as_value().clone()
    })
}

/// A kernel gives a float difference as it rounds. The matrices then correct its last place.
fn plain_residual<S: Scalar>(a: &S, b: &S) -> S {
    let is_difference = Rule::of(S::ALGEBRA).term == Term::Sum && a.as_value().is_bounded();
    if is_difference { b.otimes(&a.residuate_left(&S::unit())) } else { a.residuate_left(b) }
}

fn agrees<S: Scalar<Value: Engine>>(range: i64) {
    let mut rng = fastrand::Rng::with_seed(range as u64 + S::ALGEBRA as u64);
    let mut shapes =
        vec![(7, 300, 530), (150, 140, 130), (1, 1100, 1000), (1000, 1100, 1), (3, 70, 200)];
    shapes.extend(
        [(13, 520, 70), (60, 300, 66), (97, 96, 99), (1, 70, 131), (131, 70, 1), (7, 1300, 1)]
            .repeat(3),
    );
    shapes.extend(
        [32, 64, 127, 128, 159, 160, 333, 640, 701]
            .map(|k| (rng.usize(16..24), k, rng.usize(1..70))),
    );
    shapes.extend((0..40).map(|_| (rng.usize(4..=8), rng.usize(4..=8), rng.usize(4..=8))));
    shapes.extend((0..=66).map(|n| (rng.usize(0..14), rng.usize(0..70), n)));
    shapes.extend((0..12).map(|_| (rng.usize(20..50), rng.usize(30..60), rng.usize(30..140))));
    for (m, k, n) in shapes {
        let mut a = random::<S::Value>(&mut rng, (m, 2 * k), range);
        structure::<S>(&mut rng, &mut a, range);
        let a = if rng.u8(..4) == 0 { a.slice(s![..;-1, ..;2]) } else { a.slice(s![.., ..k]) };
        let (mut b, c) = (random(&mut rng, (k, n), range), random(&mut rng, (m, n), range));
        structure::<S>(&mut rng, &mut b, range);
        let product = naive::<S>(a, b.view(), &c, |c, a, b| c.oplus(&a.otimes(b)));
        let residual = naive::<S>(a, b.view(), &c, |c, a, b| c.meet(&plain_residual(a, b)));
        for level in levels() {
            let (rule, a, b) = (Rule::of(S::ALGEBRA), Grid::from(a), Grid::from(b.view()));
            let mut fast = c.clone();
            S::Value::product(level, rule, a, b, fast.view_mut().into()).unwrap();
            assert!(fast == product, "{rule:?} on {level:?}, {m}×{k}×{n}");
            let (mut fast, mut at) = (
                Array2::from_elem((m, n), S::epsilon().as_value().clone()),
                Array2::from_elem((m, n), Some(0)),
            );
            if S::Value::with_argmax(
                level,
                rule,
                a,
                b,
                fast.view_mut().into(),
                at.view_mut().into(),
            ) {
                let scalar = |x: &S::Value| S::from_value(x.clone()).unwrap();
                for ((i, j), at) in at.indexed_iter() {
                    let term = at.map_or(S::epsilon(), |p| {
                        scalar(a.at(i, p as usize)).otimes(&scalar(b.at(p as usize, j)))
                    });
                    assert!(
                        term == scalar(&fast[(i, j)])
                            && term.oplus(&scalar(&c[(i, j)])) == scalar(&product[(i, j)])
                    );
                    let attains =
                        |&p: &usize| scalar(a.at(i, p)).otimes(&scalar(b.at(p, j))) == term;
                    if !term.is_top() {
                        let first = (0..k).find(attains).filter(|_| !term.is_epsilon());
                        assert_eq!(
                            at.map(|p| p as usize),
                            first,
                            "{rule:?} on {level:?}, {m}×{k}×{n}"
                        );
                    }
                }
            }
            let mut fast = c.clone();
            residuate(level, rule, a, b, fast.view_mut().into()).unwrap();
            assert!(fast == residual, "residual of {rule:?} on {level:?}, {m}×{k}×{n}");
        }
    }
}

macro_rules! carriers {
    ($($name:ident: $carrier:ty, $range:expr;)*) => {$(
        #[test]
        fn $name() {
            agrees::<MaxPlus<$carrier>>($range);
            agrees::<MinPlus<$carrier>>($range);
            agrees::<MaxMin<$carrier>>($range);
            agrees::<MinMax<$carrier>>($range);
        }
    )*};
}
carriers! {
    f32_agrees_on_every_path: f32, 1 << 30;
    f64_agrees_on_every_path: f64, 1 << 60;
    i32_agrees_on_every_path: i32, i32::SENTINELS.unwrap().range.1.into();
    i64_agrees_on_every_path: i64, i64::SENTINELS.unwrap().range.1;
    i32_agrees_in_16_bits: i32, i16::SENTINELS.unwrap().range.1.into();
    i64_agrees_in_16_bits: i64, i16::SENTINELS.unwrap().range.1.into();
    i64_agrees_just_past_16_bits: i64, i64::from(i16::SENTINELS.unwrap().range.1) + 2;
    i64_agrees_in_32_bits: i64, i32::SENTINELS.unwrap().range.1.into();
    i32_agrees_just_past_its_range: i32, i64::from(i32::SENTINELS.unwrap().range.1) + 2;
}

fn scalar_loop_agrees<S: Scalar<Value: ScalarTile>>() {
    let mut rng = fastrand::Rng::with_seed(S::ALGEBRA as u64);
    let (rule, range) = (Rule::of(S::ALGEBRA), 1000);
    for _ in 0..60 {
        let (m, k, n) = (rng.usize(1..11), rng.usize(1..11), rng.usize(1..11));
        let [a, b, c] = [(m, k), (k, n), (m, n)].map(|shape| random(&mut rng, shape, range));
        let run = |rule: Rule| {
            let mut sums = c.clone();
            unoptimised::product(rule, a.view().into(), b.view().into(), sums.view_mut().into());
            sums
        };
        assert!(run(rule) == naive::<S>(a.view(), b.view(), &c, |c, a, b| c.oplus(&a.otimes(b))));
        if rule.term == Term::Bottleneck {
            let residual =
                naive::<S>(a.view(), b.view(), &c, |c, a, b| c.meet(&a.residuate_left(b)));
            assert!(run(Rule { term: Term::Residual, ..rule.dual() }) == residual);
        }
    }
}

#[test]
fn the_loop_for_unoptimised_builds_agrees() {
    fn in_each_dioid<T: ScalarTile + crate::Carrier>() {
        scalar_loop_agrees::<MaxPlus<T>>();
        scalar_loop_agrees::<MinPlus<T>>();
        scalar_loop_agrees::<MaxMin<T>>();
        scalar_loop_agrees::<MinMax<T>>();
    }
    in_each_dioid::<f64>();
    in_each_dioid::<i32>();
}

#[test]
fn each_level_is_the_one_asked_for() {
    for level in levels() {
        let entered = super::simd::isa::on_any!(level, simd => fearless_simd::Simd::level(simd));
        // A build for a newer baseline never drops below it.
        if !cfg!(target_feature = "sse4.2") {
            assert_eq!(std::mem::discriminant(&entered), std::mem::discriminant(&level));
        }
    }
}

#[test]
fn one_wide_entry_anywhere_is_noticed() {
    let (n, wide) = (100, -(i32::MAX / 3));
    for (level, column_major) in
        levels().into_iter().flat_map(|level| [(level, false), (level, true)])
    {
        for (position, columns) in [(0, 0), (50, 37), (99, 99)]
            .into_iter()
            .flat_map(|position| [(position, 1), (position, n)])
        {
            let mut a = Array2::from_elem((n, n).set_f(column_major), i32::MIN);
            a[position] = wide;
            let (b, mut c) =
                (Array2::from_elem((n, columns), 5), Array2::from_elem((n, columns), i32::MIN));
            let rule = Rule::of(crate::scalar::Algebra::MaxPlus);
            i32::product(level, rule, a.view().into(), b.view().into(), c.view_mut().into())
                .unwrap();
            assert!(
                c.indexed_iter()
                    .all(|((i, _), &sum)| sum == if i == position.0 { wide + 5 } else { i32::MIN })
            );
        }
    }
}

#[test]
fn max_and_min_drop_a_nan_on_every_level() {
    #[inline(always)]
    fn joined<S: fearless_simd::Simd, T: Lane>(simd: S, nan: T) -> [T; 4] {
        let one = T::from(true);
        let [nan, kept] = [nan, one].map(|value| Wide::<S, T>::splat(simd, black_box(value)));
        let [short_nan, short] =
            [nan.0[0], one].map(|value| Short::<S, T>::splat(simd, black_box(value)));
        [
            nan.max(kept).0[0],
            nan.min(kept).0[0],
            short_nan.max(short).0[0],
            short_nan.min(short).0[0],
        ]
    }
    for level in levels() {
        assert_eq!(super::simd::isa::on_any!(level, simd => joined(simd, f32::NAN)), [1.0; 4]);
        assert_eq!(super::simd::isa::on_any!(level, simd => joined(simd, f64::NAN)), [1.0; 4]);
    }
}

/// A vector in range, and a matrix with entries up to the very ends of the type.
fn streams_any_integers<S: Scalar<Value = i32>>() {
    let mut rng = fastrand::Rng::with_seed(5);
    let (range, rule) = (i32::SENTINELS.unwrap().range.1, Rule::of(S::ALGEBRA));
    for round in 0..200 {
        let (m, k, one_in) = (rng.usize(90..100), rng.usize(95..130), [2, 100, 5000][round % 3]);
        let (epsilon, spread) =
            (*S::epsilon().as_value(), [range, i32::MAX - range - 1][round % 2]);
        let mut a =
            Array2::from_shape_fn((m, k).set_f(rng.bool()), |_| match rng.usize(..one_in) {
                0 => rng.i32(-spread..=spread),
                _ => epsilon,
            });
        a[(round % m, 3)] = [i32::MIN, i32::MAX, spread, -spread][round % 7 % 4];
        let x = Array2::from_shape_fn((k, 1), |_| {
            [epsilon, range, -range, rng.i32(-9..9)][rng.usize(..4)]
        });
        let c = Array2::from_elem((m, 1), epsilon);
        let expected = naive::<S>(a.view(), x.view(), &c, |c, a, b| c.oplus(&a.otimes(b)));
        for level in levels() {
            let mut fast = c.clone();
            i32::product(level, rule, a.view().into(), x.view().into(), fast.view_mut().into())
                .unwrap();
            assert!(fast == expected, "round {round} on {level:?}");
        }
    }
}

#[test]
fn a_stream_of_integers_never_wraps() {
    streams_any_integers::<MaxPlus<i32>>();
    streams_any_integers::<MinPlus<i32>>();
}
