//! The threshold product against the scalars' own laws, on every instruction set that has it.
//!
//! The plans are forced, so that small inputs take every path, whether or not it pays.

use std::f64::consts::TAU;
use std::ops::Range;

use fastrand::Rng;
use fearless_simd::Level;
use ndarray::{Array2, ShapeBuilder, s};

use super::closure::{arcs_to_keep, close};
use super::halves::product;
use super::sums::{MAX_WIDTH, lanes};
use super::{Factors, Plan};
use crate::kernel::levels;
use crate::kernel::simd::isa::is_modern;
use crate::kernel::simd::lanes::Lane;
use crate::kernel::simd::rule::Rule;
use crate::kernel::target::Target;
use crate::scalar::Algebra;
use crate::{Complete, MaxMin, MaxPlus, MaxTimes, MinMax, MinPlus};

const MAX_PLUS: Rule = Rule::of(Algebra::MaxPlus);

fn modern_levels() -> impl Iterator<Item = Level> {
    levels().into_iter().filter(|&level| is_modern(level))
}

/// Entries from −1000 to 1000 or infinite, of one of several kinds.
fn draw(rng: &mut Rng, (m, n): (usize, usize)) -> Array2<f64> {
    let [rows, columns] = [m, n].map(|count| Vec::from_iter((0..count).map(|_| rng.f64())));
    let (kind, holes, tops) =
        (rng.u8(..8), [0.0, 0.0, 0.3, 0.97][rng.usize(..4)], rng.u8(..4) == 0);
    let order = rng.bool();
    Array2::from_shape_fn((m, n).set_f(order), |(i, j)| match (rng.f64(), rng.f64()) {
        (_, chance) if chance < holes => f64::NEG_INFINITY,
        (_, chance) if tops && chance > 0.995 => f64::INFINITY,
        (x, _) => match kind {
            0 => (3.0 * x).floor(),
            1 if i % 3 > 0 => (100.0 * rows[i]).floor(),
            2 => (x - 0.5).recip().clamp(-1000.0, 1000.0),
            3 => 100.0 * x + 400.0 * (rows[i] - columns[j]),
            4 => 1000.0 * (TAU * (rows[i] - columns[j])).cos(),
            5 => (i + j) as f64,
            _ => 2000.0 * x - 1000.0,
        },
    })
}

/// The columns that are left to the plain kernel.
fn run<T: Lane>(
    factors: Factors<T>,
    plan: Plan,
    c: &mut Array2<T>,
    at: Option<&mut Array2<Option<u32>>>,
) -> Vec<Range<usize>> {
    let target = Target { c: c.view_mut().into(), at: at.map(|at| at.view_mut().into()) };
    product(factors, plan, 2, target)
}

/// `number` makes a lane from one of [`draw`]'s entries, and `scalar` and `lane` convert it.
fn agrees<T: Lane, S: Complete>(
    rule: Rule,
    number: fn(f64) -> T,
    scalar: fn(T) -> S,
    lane: fn(S) -> T,
) {
    let (mut rng, mut finished, mut all) = (Rng::with_seed(size_of::<T>() as u64), 0, 0);
    for case in 0..40 {
        let (m, k, n) = (rng.usize(1..70), rng.usize(2..200), rng.usize(1..[40, 300][case % 2]));
        let sign = if rule.maximises { 1.0 } else { -1.0 };
        let [a, b, start] = [(m, 2 * k), (k, n), (m, n)]
            .map(|shape| draw(&mut rng, shape).mapv(|x| number(sign * x)));
        let a = if case % 5 == 0 { a.slice(s![..;-1, ..;2]) } else { a.slice(s![.., ..k]) };
        let term = |i: usize, p: usize, j: usize| scalar(a[(i, p)]).otimes(&scalar(b[(p, j)]));
        let sums = Array2::from_shape_fn((m, n), |(i, j)| {
            (0..k).fold(S::epsilon(), |sum, p| sum.oplus(&term(i, p, j)))
        });
        for (level, has_argmax) in
            modern_levels().flat_map(|level| [(level, false), (level, size_of::<T>() > 2)])
        {
            let width = (lanes::<T>(level) << rng.usize(1..=2)).min(MAX_WIDTH);
            let (kept, cost) = (rng.usize(1..k), [0.0, 0.3][rng.usize(..2)]);
            let plan = Plan { kept, has_tiers: rng.bool(), width, cost };
            let (mut c, mut at) =
                (start.as_standard_layout().into_owned(), Array2::from_elem((m, n), Some(7)));
            let factors = Factors { level, rule, a: a.into(), b: b.view().into() };
            let given_up = run(factors, plan, &mut c, has_argmax.then_some(&mut at));
            let place = format!("{rule:?} on {level:?}, case {case}, {plan:?}");
            for ((i, j), sum) in sums.indexed_iter() {
                let whole =
                    if has_argmax { sum.clone() } else { sum.oplus(&scalar(start[(i, j)])) };
                all += 1;
                if given_up.iter().any(|columns| columns.contains(&j)) {
                    assert!(has_argmax || sum.oplus(&scalar(c[(i, j)])) == whole, "{place}");
                    continue;
                }
                finished += 1;
                assert!(c[(i, j)] == lane(whole), "{place}, entry ({i}, {j})");
                if has_argmax && sum.is_top() && T::SENTINELS.is_some() {
                    assert!(term(i, at[(i, j)].unwrap() as usize, j).is_top(), "{place}");
                } else if has_argmax {
                    let first = (0..k).find(|&p| !sum.is_epsilon() && term(i, p, j) == *sum);
                    assert_eq!(at[(i, j)], first.map(|p| p as u32), "{place}, entry ({i}, {j})");
                }
            }
        }
    }
    assert!(2 * finished >= all, "only {finished} of {all} entries were compared");
}

macro_rules! agree {
    ($($S:ident<$T:ty> by $scale:expr),*) => {$(
        agrees(Rule::of(Algebra::$S), |x| (x * $scale) as $T + <$T>::ZERO, $S::<$T>::new, |s| s.value());
    )*};
}

#[test]
fn floats_agree_with_the_naive_product() {
    agree!(MaxPlus<f32> by 0.1, MinPlus<f32> by 1.0, MaxMin<f32> by 1.0);
    agree!(MaxPlus<f64> by 1.0, MinPlus<f64> by 0.1, MinMax<f64> by 1.0);
    agrees(Rule::MAX_TIMES, |x| (x / 12.0).exp() as f32, MaxTimes::new, |s| s.value());
    agrees(Rule::MAX_TIMES, |x| (x / 100.0).exp(), MaxTimes::new, |s| s.value());
}

#[test]
fn integers_agree_with_the_naive_product() {
    agree!(MaxPlus<i32> by 178e3, MinPlus<i32> by 1.0, MinMax<i32> by 1.0);
    agree!(MaxPlus<i64> by 1.0, MinPlus<i64> by 768e12, MaxMin<i64> by 1.0);
    let widened = |x: i16| match x {
        i16::MIN => MaxPlus::new(i32::MIN),
        i16::MAX => MaxPlus::new(i32::MAX),
        _ => MaxPlus::new(x.into()),
    };
    agrees(MAX_PLUS, |x| (2.7 * x) as i16, widened, |s| s.value().clamp(-32768, 32767) as i16);
}

const N: usize = 1024;

fn independent(seed: u64) -> Array2<f64> {
    let mut rng = Rng::with_seed(seed);
    Array2::from_shape_simple_fn((N, N), || -rng.f64())
}

fn circle() -> Array2<f64> {
    Array2::from_shape_fn((N, N), |(i, j)| (TAU * (i as f64 - j as f64) / N as f64).cos() - 1.0)
}

fn factors<'a>(level: Level, a: &'a Array2<f64>, b: &'a Array2<f64>) -> Factors<'a, f64> {
    Factors { level, rule: MAX_PLUS, a: a.view().into(), b: b.view().into() }
}

#[test]
fn the_sample_tells_where_the_method_pays() {
    let (a, b, circle) = (independent(1), independent(2), circle());
    let band = Array2::from_shape_fn((N, N), |(i, j)| {
        if i.abs_diff(j) < 30 { a[(i, j)] } else { f64::NEG_INFINITY }
    });
    for level in modern_levels() {
        assert!(Plan::of(factors(level, &circle, &circle), false).is_none());
        assert!(Plan::of(factors(level, &band, &band), false).is_none());
        let plan = Plan::of(factors(level, &a, &b), false).unwrap();
        assert!((48..90).contains(&plan.kept), "{plan:?}");
        let mut c = Array2::from_elem((N, N), f64::NEG_INFINITY);
        assert_eq!(run(factors(level, &a, &b), plan, &mut c, None), []);

        // Had the sample been misled, the last stage would not have been started.
        c.fill(f64::NEG_INFINITY);
        let given_up =
            run(factors(level, &circle, &circle), Plan { cost: 0.5, ..plan }, &mut c, None);
        assert_eq!(given_up, Vec::from_iter(Some(0..N)));
        assert!(c.slice(s![.., N / 2..]).iter().all(|entry| entry.is_infinite()));

        // Nor if only its own columns are hard.
        c.fill(f64::NEG_INFINITY);
        let mixed =
            Array2::from_shape_fn((N, N), |at| if at.1 < N / 4 { b[at] } else { circle[at] });
        let given_up = run(
            factors(level, &circle, &mixed),
            Plan { cost: 0.5, kept: 128, ..plan },
            &mut c,
            None,
        );
        assert_eq!(given_up, Vec::from_iter(Some(N / 4..N)));
        assert!(c.slice(s![.., N / 4..]).iter().all(|entry| entry.is_infinite()));
    }
}

#[test]
fn a_random_graph_needs_only_its_best_arcs() {
    for level in modern_levels() {
        assert_eq!(arcs_to_keep(level, MAX_PLUS, circle().view().into()), None);
        let mut a = independent(3);
        let kept = arcs_to_keep(level, MAX_PLUS, a.view().into()).unwrap();
        assert_eq!(
            close(level, MAX_PLUS, kept, a.clone().view_mut().into()).unwrap(),
            Some(vec![])
        );
        assert_eq!(close(level, MAX_PLUS, 3, a.clone().view_mut().into()).unwrap(), None);

        // The only way into node 5 is by an arc that is dropped.
        a.column_mut(5).fill(f64::NEG_INFINITY);
        a[(9, 5)] = -2.0;
        assert_eq!(close(level, MAX_PLUS, kept, a.view_mut().into()).unwrap(), Some(vec![5, 9]));
    }
}
