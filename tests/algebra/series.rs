//! Series against their dates on a long window, and the laws of their dioid.

use std::time::Duration;

use dioid::series::Series;
use dioid::{Budget, Complete, Dioid, Error, Matrix, Rational, Residuated};
use fastrand::Rng;

use crate::support::for_seeds;

const INF: f64 = f64::INFINITY;

/// The events on which results are compared.
const SHOWN: std::ops::Range<i64> = -25..90;

/// A series, and its dates straight from the terms that it was made of.
struct Sample {
    series: Series,
    dates: Vec<f64>,
}

const FIRST: i64 = -500;

impl Sample {
    fn new(rng: &mut Rng, least: i64) -> Self {
        let terms = |rng: &mut Rng, most: usize| {
            Vec::from_iter((0..rng.usize(..=most)).map(|_| {
                let events =
                    if least < 0 && rng.u8(..30) == 0 { -INF } else { rng.i64(least..9) as f64 };
                (events, if rng.u8(..20) == 0 { INF } else { rng.i64(-8..40) as f64 / 2.0 })
            }))
        };
        let (early, pattern) = (terms(rng, 3), terms(rng, 3));
        let period = (rng.i64(1..6) as f64, rng.i64(1..9) as f64 / [1.0, 2.0][rng.usize(..2)]);
        let date = |k: i64| {
            let k = k as f64;
            let once = early.iter().filter(|(n, _)| *n <= k).map(|term| term.1);
            let again = pattern
                .iter()
                .filter(|(n, _)| *n <= k)
                .map(|(n, t)| t + ((k - n) / period.0).floor() * period.1);
            once.chain(again).fold(-INF, f64::max)
        };
        let dates = (FIRST..1500).map(date).collect();
        let [early, pattern] = [early, pattern].map(|terms| Series::polynomial(terms).unwrap());
        Self {
            series: early + pattern * Series::monomial(period.0, period.1).unwrap().star(),
            dates,
        }
    }

    fn at(&self, event: i64) -> f64 {
        self.dates[(event - FIRST) as usize]
    }

    fn starts_finitely(&self) -> bool {
        self.dates[0] == -INF
    }
}

/// Also that the form is the canonical one.
#[track_caller]
fn assert_dates(series: &Series, date: impl Fn(i64) -> f64) {
    for event in SHOWN {
        assert_eq!(series.dater(event).to_f64(), date(event), "event {event} of {series}");
    }
    let corners: Vec<_> =
        series.corners().take(series.transient().len() + 2 * series.pattern().len()).collect();
    assert!(
        corners.windows(2).all(|two| two[0].events < two[1].events && two[0].time < two[1].time),
        "{series}"
    );
    if let Some((last, period)) = series.transient().last().zip(series.period()) {
        assert_ne!(Some(&(last + period)), series.pattern().last(), "{series}");
    }
    let (pattern, length) = (&corners[series.transient().len()..], series.pattern().len());
    for shorter in 1..length {
        let step = |index: usize| &pattern[index + shorter] - &pattern[index];
        assert!((1..length).any(|index| step(index) != step(0)), "{series}");
    }
    assert_eq!(&series.to_string().parse::<Series>().unwrap(), series);
}

/// One has a date for all events and the other grows, so a product of them is beyond any window.
fn is_endless(a: &Sample, b: &Sample) -> bool {
    [(a, b), (b, a)]
        .iter()
        .any(|(one, other)| !one.starts_finitely() && other.series.slope().is_positive())
}

fn times(a: f64, b: f64) -> f64 {
    if a == -INF || b == -INF { -INF } else { a + b }
}

fn under(a: f64, b: f64) -> f64 {
    if a == -INF || b == INF { INF } else { b - a }
}

#[test]
fn sums_meets_and_products_have_the_dates_of_their_definitions() {
    for_seeds(500, |rng| {
        let (a, b) = (Sample::new(rng, -3), Sample::new(rng, -3));
        assert_dates(&a.series, |k| a.at(k));
        assert_dates(&(&a.series + &b.series), |k| a.at(k).max(b.at(k)));
        assert_dates(&(&a.series & &b.series), |k| a.at(k).min(b.at(k)));
        assert_dates(&a.series.causal(), |k| if k >= 0 && a.at(k) >= 0.0 { a.at(k) } else { -INF });
        let product = &a.series * &b.series;
        if is_endless(&a, &b) {
            return assert!(product.is_top());
        }
        assert_dates(&product, |k| {
            (-150..150).map(|j| times(a.at(j), b.at(k - j))).fold(-INF, f64::max)
        });
    });
}

#[test]
fn residuals_have_the_dates_of_their_definition() {
    let mut periodic = 0;
    for_seeds(500, |rng| {
        let (a, b) = (Sample::new(rng, -3), Sample::new(rng, -3));
        let Ok(residual) = a.series.try_residuate_left(&b.series) else {
            return assert!(!b.starts_finitely() && a.series.period().is_some());
        };
        if !a.series.is_epsilon() && a.series.slope() > b.series.slope() {
            return assert!(residual.is_epsilon());
        }
        periodic += usize::from(residual.period().is_some());
        assert_dates(&residual, |k| {
            (-130..1400).map(|j| under(a.at(j), b.at(k + j))).fold(INF, f64::min)
        });
    });
    assert!(periodic > 50);
}

#[test]
fn long_transients_are_multiplied_and_divided_as_term_by_term() {
    for_seeds(20, |rng| {
        let mut long = || {
            let pieces = (0..3)
                .map(|_| Sample::new(rng, 0).series * Series::monomial(0, rng.i64(0..60)).unwrap());
            let cut = |series: Series| {
                Series::polynomial(series.corners().take(150).map(|term| (term.events, term.time)))
                    .unwrap()
            };
            pieces.map(cut).sum::<Series>()
        };
        let (a, b) = (long(), long());
        let terms = || a.corners().map(|term| Series::monomial(term.events, term.time).unwrap());
        assert_eq!(&a * &b, terms().map(|term| term * &b).sum());
        let later = &a * Series::monomial(rng.i64(1..9), -rng.i64(0..200)).unwrap();
        let (dates, mut best) =
            (Vec::from_iter((0..300).map(|k| later.dater(k).to_f64())), vec![0.0]);
        let star = later.star();
        for k in 1..dates.len() {
            best.push((1..=k).map(|j| times(dates[j], best[k - j])).fold(best[k - 1], f64::max));
            assert_eq!(star.dater(k).to_f64(), best[k]);
        }
        assert_eq!(&b / &a, terms().fold(Series::top(), |so_far, term| so_far & (&b / term)));
    });
}

#[test]
fn a_star_is_the_best_sum_of_terms() {
    for_seeds(400, |rng| {
        let least = rng.i64(0..3);
        let a = Sample::new(rng, least);
        let mut best = vec![if a.at(0) > 0.0 { INF } else { 0.0 }];
        for k in 1..SHOWN.end {
            best.push(
                (1..=k)
                    .map(|j| times(a.at(j), best[(k - j) as usize]))
                    .fold(best[k as usize - 1], f64::max),
            );
        }
        assert_dates(&a.series.star(), |k| if k < 0 { -INF } else { best[k as usize] });
    });
}

#[test]
fn stars_of_negative_events_are_right_or_refused() {
    let star = |text: &str| format!("({text})*").parse::<Series>().map(|series| series.to_string());
    for (text, expected) in [
        ("g^-1 d", "top"),
        ("g^-2", "g^-inf"),
        ("g^-1 d^-3 + g d^4", "top"),
        ("g^-inf d^-5 + g^-2 d^-3", "g^-inf d^-5 + g^-2 d^-3 + e"),
    ] {
        assert_eq!(star(text).unwrap(), expected);
    }
    assert!(matches!(star("g^-1 d^-3 + g d^3"), Err(Error::Unsupported(_))));
    let matrix = Matrix::from_fn(1, 1, |_, _| Series::monomial(-1, -1).unwrap());
    assert!(matches!(matrix.try_star(), Err(Error::Unsupported(_))));
    for_seeds(300, |rng| {
        let a = Sample::new(rng, -3).series * Series::monomial(0, -rng.i64(0..30)).unwrap();
        if let Ok(star) = a.checked_star() {
            assert_eq!(Series::unit() + &a * &star, star, "{a}");
            let first =
                Series::polynomial(a.corners().take(12).map(|corner| (corner.events, corner.time)))
                    .unwrap();
            assert!(
                first.checked_star().is_ok_and(|lower| lower.precedes(&star)) || star.is_top(),
                "{a}"
            );
        }
    });
}

#[test]
fn hadamard_products_add_counters_and_have_both_residuals() {
    let mut duals = 0;
    for_seeds(400, |rng| {
        let [a, b, x] = [(); 3].map(|()| Sample::new(rng, -3));
        let product = a.series.hadamard(&b.series);
        if product.is_top() {
            assert!(
                a.series.is_top() && b.series.slope().is_positive()
                    || b.series.is_top() && a.series.slope().is_positive()
            );
        } else {
            assert_dates(&product, |k| {
                (-150..200).map(|j| a.at(j).min(b.at(k - j))).fold(-INF, f64::max)
            });
        }
        let [a, b, x] = [a, b, x].map(|sample| sample.series);
        let greatest = b.hadamard_residual(&a);
        assert!(a.hadamard(&greatest).precedes(&b), "{a}; {b}");
        assert_eq!(a.hadamard(&x).precedes(&b), x.precedes(&greatest), "{a}; {b}; {x}");
        let least = b.hadamard_dual_residual(&a);
        for half in -10..120 {
            let time = Rational::new(half, 2);
            let sooner = |series: &Series| series.counter(time.clone()) - Rational::ONE;
            if sooner(&greatest).is_finite() {
                let more = &greatest + Series::monomial(sooner(&greatest), time.clone()).unwrap();
                assert!(!a.hadamard(&more).precedes(&b), "{a}; {b}");
            }
            if let Some(least) = least.as_ref().filter(|series| sooner(series).is_finite()) {
                let less = [
                    (Rational::NEG_INFINITY, &time - Rational::new(1, 4)),
                    (sooner(least) + Rational::from(2), Rational::INFINITY),
                ];
                assert!(
                    !b.precedes(&a.hadamard(&(least & Series::polynomial(less).unwrap()))),
                    "{a}; {b}"
                );
            }
        }
        duals += usize::from(least.is_some());
        assert!(least.is_none_or(|least| b.precedes(&a.hadamard(&least))), "{a}; {b}");
    });
    assert!(duals > 100);
}

#[test]
fn the_laws_hold_for_series() {
    for_seeds(300, |rng| {
        let [a, b, c] = &[(); 3].map(|()| Sample::new(rng, -3).series);
        assert_eq!((a + b) + c, a + (c + b));
        assert_eq!((a & b) & c, a & (c & b));
        assert_eq!((a * b) * c, a * (c * b));
        assert_eq!(a * (b + c), a * b + a * c);
        assert_eq!(
            (&(a + (a & b)), &(a * Series::unit()), a * Series::epsilon()),
            (a, a, Series::epsilon())
        );
        assert_eq!(a.hadamard(&(b + c)), a.hadamard(b) + c.hadamard(a));
        if let Ok(residual) = a.try_residuate_left(b) {
            assert!((a * &residual).precedes(b));
            assert_eq!((a * c).precedes(b), c.precedes(&residual));
        }
        let [a, b] = [a, b].map(|series| series.causal() * Series::monomial(1, 0).unwrap());
        assert_eq!((&a + &b).star(), a.star() * b.star());
        assert_eq!(a.star().star(), a.star() / a.star());
    });
}

#[test]
fn matrices_of_series_have_stars_and_residuals() {
    for_seeds(40, |rng| {
        let n = rng.usize(1..5);
        let mut matrix = || {
            Matrix::from_fn(n, n, |_, _| {
                if rng.bool() { Sample::new(rng, 1).series } else { Series::epsilon() }
            })
        };
        let (a, b) = (matrix(), matrix());
        let star = a.star();
        assert_eq!(Matrix::identity(n) + &a * &star, star);
        assert_eq!(&a * &a.residuate_left(&(&a * &b)), &a * &b);
    });
}

#[test]
fn huge_exponents_cost_nothing_and_huge_results_meet_the_budget() {
    let value = |text: &str| text.parse::<Series>().unwrap().to_string();
    let many = format!("1{}", "0".repeat(30));
    assert_eq!(value(&format!("(g d)* + g^{many} d^5")), "(g d)*");
    assert_eq!(value(&format!("(g d)* + (g^{many} d^{many})*")), "(g d)*");
    assert_eq!(
        value(&format!("d^{many} + g d (g d)*")),
        format!("d^{many} + g^{0}1 d^{0}1 (g d)*", &many[..30])
    );
    assert_eq!(value(&format!("(g^{many} d)* (g^{many} d^2)*")), format!("(g^{many} d^2)*"));

    let [a, b] = ["(g^1000000007 d^1000000007)*", "(g^1000000009 d^1000000009)*"]
        .map(|text| text.parse::<Series>().unwrap());
    for budget in [
        Budget::default().with_size_limit(10_000),
        Budget::unlimited().with_time_limit(Duration::from_millis(1)),
    ] {
        assert!(matches!(budget.apply(|| &a * &b), Err(Error::Undecided(_))));
    }
}

#[test]
fn every_notation_is_read_and_a_fault_has_its_column() {
    for text in
        ["g^2 d^3", "g2.d3", "γ²δ³", "gg d^{3}", "g^(2) d^1.5 d^3/2", "γ⁻¹ ⊗ g3 δ^+3 e + eps & top"]
    {
        assert_eq!(text.parse::<Series>().unwrap(), Series::monomial(2, 3).unwrap(), "{text}");
    }
    assert_eq!(
        "g + d \\ d^3 g & d^5 g".parse::<Series>(),
        "g + ((d \\ (d^3 g)) & (d^5 g))".parse()
    );
    let deep = "(".repeat(500);
    for (text, column) in [
        ("g (d", 3),
        ("g d)", 4),
        ("γ² + ", 6),
        ("d g^1.5", 3),
        ("g^", 1),
        ("g x", 3),
        ("", 1),
        ("2 g", 1),
        ("H", 1),
        ("hadamard(g)", 11),
        (&deep, 101),
        ("d^1/0", 1),
    ] {
        let error = text.parse::<Series>().unwrap_err().to_string();
        assert!(error.starts_with(&format!("column {column}: ")), "{text}: {error}");
    }
}

#[cfg(feature = "serde")]
#[test]
fn series_are_stored_as_their_text() {
    let matrix =
        Matrix::from_fn(1, 2, |_, j| ["d^(1/3) (g d^2)*", "top"][j].parse::<Series>().unwrap());
    let text = serde_json::to_string(&matrix).unwrap();
    assert_eq!(serde_json::from_str::<Matrix<Series>>(&text).unwrap(), matrix);
}

#[test]
fn a_limit_is_an_error_of_the_checked_forms_and_of_the_budget_around_an_operator() {
    let series = |text: &str| text.parse::<Series>().unwrap();
    let (slow, fast, past) =
        (series("d^1000000 (g d^999)*"), series("(g d^1000)*"), series("g^-1 d^-1"));
    let small = Budget::default().with_size_limit(1000);
    let too_large = Err(dioid::Error::Undecided(dioid::Exhausted::Size));
    assert_eq!(small.apply(|| slow.try_oplus(&fast)), Ok(too_large.clone()));
    assert_eq!(small.apply(|| (&slow + &fast) * &fast), too_large);
    let one = |entry: &Series| Matrix::from_fn(1, 1, |_, _| entry.clone());
    assert_eq!(small.apply(|| (one(&slow) + one(&fast)).star()[(0, 0)].clone()), too_large);

    assert!(matches!(past.checked_star(), Err(dioid::Error::Unsupported(_))));
    assert_eq!(Budget::default().apply(|| past.star()), past.checked_star());
    let message =
        std::panic::catch_unwind(|| past.star()).unwrap_err().downcast::<String>().unwrap();
    assert_eq!(*message, past.checked_star().unwrap_err().to_string());
}
