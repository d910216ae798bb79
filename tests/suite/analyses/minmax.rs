use dioid::minmax::{Expr, MinMaxFunction, Recurrence, solve_two_sided};
use dioid::{Budget, Eps, Matrix, MaxPlus, MinPlus, Rational, Vector, matrix};
use fastrand::Rng;

use crate::support::{for_seeds, q, random_matrix};

fn budget() -> Budget {
    Budget::default()
}

/// A term of weights −1, 0 and 1 times `scale`, now and then with an empty min or max.
pub(crate) fn random_term(
    rng: &mut Rng,
    depth: u32,
    leaf: &impl Fn(&mut Rng) -> Expr,
    scale: &Rational,
) -> Expr {
    let term = match if depth == 0 { 0 } else { rng.u8(..5) } {
        0 => leaf(rng),
        kind => {
            let count = if rng.u8(..60) == 0 { 0 } else { rng.usize(2..4) };
            let terms: Vec<Expr> =
                (0..count).map(|_| random_term(rng, depth - 1, leaf, scale)).collect();
            if kind % 2 == 0 { Expr::max_of(terms) } else { Expr::min_of(terms) }
        }
    };
    term + Rational::from(rng.i64(-1..=1)) * scale
}

fn random_function(rng: &mut Rng, n: usize, scale: &Rational) -> MinMaxFunction {
    let depth = rng.u32(1..4);
    MinMaxFunction::new(
        n,
        (0..n).map(|_| random_term(rng, depth, &|rng| Expr::variable(rng.usize(..n)), scale)),
    )
    .unwrap()
}

#[test]
fn policy_iteration_matches_the_enumeration_of_strategies_on_ties() {
    for_seeds(4000, |rng| {
        let n = rng.usize(1..7);
        let arcs: Vec<Vec<(usize, i64)>> = (0..n)
            .map(|_| (0..rng.usize(1..4)).map(|_| (rng.usize(..n), rng.i64(-1..=1))).collect())
            .collect();
        let is_max: Vec<bool> = (0..n).map(|_| rng.bool()).collect();
        let terms = |i: usize| arcs[i].iter().map(|&(j, weight)| Expr::variable(j) + weight);
        let f = MinMaxFunction::new(
            n,
            (0..n).map(|i| if is_max[i] { Expr::max_of(terms(i)) } else { Expr::min_of(terms(i)) }),
        )
        .unwrap();

        let mut value = vec![Rational::INFINITY; n];
        for mut code in 0..(0..n).filter(|&i| !is_max[i]).map(|i| arcs[i].len()).product() {
            let mut a = Matrix::<MaxPlus<i64>>::epsilon(n, n);
            for i in 0..n {
                let kept =
                    if is_max[i] { &arcs[i][..] } else { &arcs[i][code % arcs[i].len()..][..1] };
                code /= if is_max[i] { 1 } else { arcs[i].len() };
                kept.iter().for_each(|&(j, weight)| a[(i, j)] += MaxPlus::new(weight));
            }
            value = a
                .spectrum()
                .unwrap()
                .cycle_time()
                .iter()
                .zip(value)
                .map(|(rate, least)| rate.value().min(least))
                .collect();
        }
        assert_eq!(f.cycle_time(&budget()).unwrap().cycle_time(), value);
    });
}

#[test]
fn nested_functions_pass_the_checker_and_keep_their_strategies() {
    for_seeds(1500, |rng| {
        let (most, scale) =
            ([5, 60][rng.usize(..2)], ["1", "1", "1/3", "1e17", "1e40"][rng.usize(..5)]);
        let n = rng.usize(1..most);
        let f = random_function(rng, n, &q(scale));
        let regime = f.cycle_time(&budget()).unwrap();
        f.verify(&regime).unwrap();
        let rates = |g: MinMaxFunction| g.cycle_time(&budget()).unwrap().cycle_time().to_vec();
        assert_eq!(rates(f.min_strategy(&regime).unwrap()), regime.cycle_time());
        assert_eq!(rates(f.max_strategy(&regime).unwrap()), regime.cycle_time());
        assert_eq!(
            rates(f.compose(&f).unwrap().dual()),
            regime.cycle_time().iter().map(|rate| rate * q("-2")).collect::<Vec<_>>()
        );
    });
}

#[test]
fn solutions_exist_as_the_cycle_time_says() {
    let mut seen = [0; 4];
    for_seeds(2500, |rng| {
        let n = rng.usize(1..5);
        let f = random_function(rng, n, &Rational::ONE);
        let regime = f.cycle_time(&budget()).unwrap();
        let image = |x: &[Rational]| f.evaluate(x).unwrap();
        let found = [
            f.subsolution(&budget()).unwrap(),
            f.supersolution(&budget()).unwrap(),
            f.fixed_point(&budget()).unwrap(),
        ];
        let relations: [fn(&Rational, &Rational) -> bool; 3] =
            [Rational::le, Rational::ge, Rational::eq];
        for ((x, holds), count) in found.iter().zip(relations).zip(&mut seen) {
            assert_eq!(
                x.is_some(),
                regime.cycle_time().iter().all(|rate| holds(&Rational::ZERO, rate))
            );
            x.iter().for_each(|x| assert!(x.iter().zip(&image(x)).all(|(a, b)| holds(a, b))));
            *count += usize::from(x.is_some());
        }
        if let Some((value, x)) = f.eigenvector(&budget()).unwrap() {
            assert_eq!(image(&x), x.iter().map(|entry| entry + &value).collect::<Vec<_>>());
            seen[3] += 1;
        }

        // Plain iteration from the bound; what falls far enough falls for ever.
        let bound: Vec<Rational> = (0..n)
            .map(|_| q(["inf", "inf", "-inf", "0", "3", "-2", "1/2", "7"][rng.usize(..8)]))
            .collect();
        let mut x: Vec<Rational> = bound.iter().map(|limit| limit.clone().min(q("150"))).collect();
        loop {
            let lowered = |(a, b): (&Rational, Rational)| {
                if b < q("-50") { Rational::NEG_INFINITY } else { b.min(a.clone()) }
            };
            let next: Vec<Rational> = x.iter().zip(image(&x)).map(lowered).collect();
            if std::mem::replace(&mut x, next) == x {
                break;
            }
        }
        let expected: Vec<Rational> = x
            .into_iter()
            .map(|entry| if entry > q("75") { Rational::INFINITY } else { entry })
            .collect();
        assert_eq!(f.greatest_subsolution(&bound, &budget()).unwrap(), expected);
    });
    assert!(seen.iter().all(|&count| count > 100), "{seen:?}");
}

#[test]
fn delays_agree_with_the_first_order_form() {
    for_seeds(600, |rng| {
        let n = rng.usize(1..5);
        let leaf = |i: usize, rng: &mut Rng| {
            let j = rng.usize(..n);
            Expr::delayed(j, rng.u32(u32::from(j <= i)..5))
        };
        let system =
            Recurrence::new((0..n).map(|i| {
                (format!("x{i}"), random_term(rng, 2, &|rng| leaf(i, rng), &Rational::ONE))
            }))
            .unwrap();
        let regime = system.cycle_time(&budget()).unwrap();
        system.verify(&regime).unwrap();
        assert_eq!(
            &system.to_function(&budget()).unwrap().cycle_time(&budget()).unwrap().cycle_time()
                [..n],
            regime.cycle_time()
        );
        for (i, lead) in (0..n)
            .filter(|&i| regime.cycle_time()[i].is_finite())
            .map(|i| (i, regime.lead(i).unwrap()))
        {
            assert_eq!(
                regime.bias()[i],
                &regime.bias()[lead.variable] + &lead.weight
                    - Rational::from(lead.delay) * &regime.cycle_time()[i]
            );
        }
    });
}

#[test]
fn the_two_sided_system_gives_its_greatest_solution() {
    let mut nontrivial = 0;
    for_seeds(600, |rng| {
        let shape = (rng.usize(1..4), rng.usize(1..5));
        let [a, b] =
            [(); 2].map(|()| random_matrix::<MaxPlus<Rational>>(rng, shape, -2..=2, false));
        let mut x = Vector::from_elem(shape.1, MaxPlus::from(0));
        let found = solve_two_sided(&a.to_sparse(), &b.to_sparse(), &x, &budget()).unwrap();
        while &a * &x != &b * &x {
            x = &x
                & a.residuate_vector(&(&b * &x)).unwrap()
                & b.residuate_vector(&(&a * &x)).unwrap();
            x.iter_mut()
                .filter(|entry| **entry < MaxPlus::from(-30))
                .for_each(|entry| *entry = Eps.into());
        }
        nontrivial += usize::from(x != Vector::epsilon(shape.1));
        assert_eq!(found, x);
    });
    assert!(nontrivial > 100);
}

#[test]
fn functions_come_from_matrices_and_from_deep_terms() {
    let (a, b): (Matrix<MaxPlus<i32>>, Matrix<MinPlus<i32>>) = (matrix![1, 5], matrix![2; -1]);
    let f = MinMaxFunction::bipartite(&a, &b).unwrap();
    assert_eq!(f.evaluate(&["10", "0", "1"].map(q)).unwrap(), ["6", "12", "9"].map(q));
    assert_eq!(
        f.max(&MinMaxFunction::identity(3)).unwrap().evaluate(&["10", "0", "1"].map(q)).unwrap(),
        ["10", "12", "9"].map(q)
    );
    let regime = f.cycle_time(&budget()).unwrap();
    assert_eq!(regime.cycle_time(), ["2", "2", "2"].map(q));
    assert!(
        f.dual().verify(&regime).is_err()
            && MinMaxFunction::from_matrix(&a).unwrap().cycle_time(&budget()).is_err()
    );

    let x = || Expr::variable(0);
    let deep = (0..50_000).fold(x(), |term, _| (term & (x() + 9)) | (x() + 2));
    assert_eq!(
        MinMaxFunction::new(1, [deep]).unwrap().cycle_time(&budget()).unwrap().cycle_time(),
        [q("2")]
    );
    assert!(
        MinMaxFunction::new(1, [Expr::variable(1)]).is_err()
            && MinMaxFunction::new(1, [Expr::delayed(0, 2)]).is_err()
    );
}
