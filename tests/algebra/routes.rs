//! Best paths with their nodes.

use std::collections::HashSet;

use dioid::{Complete, Eps, Matrix, MaxMin, MaxPlus, MinPlus, Scalar, StarError, matrix};

use crate::support::{for_seeds, random_matrix};

#[track_caller]
fn check<S: Scalar>(a: &Matrix<S>, ends: (usize, usize), route: Option<Vec<usize>>, weight: &S) {
    let Some(nodes) = route else { return assert!(weight.is_epsilon()) };
    assert_eq!((nodes[0], nodes[nodes.len() - 1]), ends);
    assert_eq!(nodes.iter().collect::<HashSet<_>>().len(), nodes.len());
    assert_eq!(nodes.windows(2).map(|arc| a[(arc[1], arc[0])].clone()).product::<S>(), *weight);
}

/// Few distinct weights make many circuits of weight 0.
fn routes_hold<S: Scalar>(range: std::ops::RangeInclusive<i64>, can_diverge: bool) {
    for_seeds(300, |rng| {
        let order = rng.usize(1..9);
        let a = random_matrix::<S>(rng, (order, order), range.clone(), false);
        let (star, all) = (a.star(), a.paths());
        let diverges = |from: usize| can_diverge && star.column(from).iter().any(Complete::is_top);
        assert_eq!(all.is_err(), (0..order).any(diverges));
        for from in 0..order {
            let tree = a.paths_from(from);
            assert_eq!(matches!(tree, Err(StarError::Diverges(_))), diverges(from));
            let Ok(tree) = tree else { continue };
            assert_eq!(tree.weights(), &star.column(from));
            tree.verify(&a.to_sparse()).unwrap();
            for to in 0..order {
                check(&a, (from, to), tree.route(to), &star[(to, from)]);
                all.iter().for_each(|all| {
                    check(&a, (from, to), all.route(from, to), all.weight(from, to))
                });
            }
        }
        all.iter().for_each(|all| all.verify(&a).unwrap());
    });
}

#[test]
fn a_route_is_simple_and_has_the_weight_of_the_star() {
    routes_hold::<MinPlus<i32>>(0..=2, true);
    routes_hold::<MaxPlus<f64>>(-5..=1, true);
    routes_hold::<MaxMin<i64>>(0..=3, false);
}

#[test]
fn every_float_route_is_found_and_is_the_best_up_to_rounding() {
    for_seeds(20, |rng| {
        let order = 60;
        let a = Matrix::from_fn(order, order, |i, j| match i.abs_diff(j) {
            0..3 => MinPlus::new(rng.u8(..30) as f32 / 10.0),
            _ => Eps.into(),
        });
        let (all, tree) = (a.paths().unwrap(), a.to_sparse().paths_from(0).unwrap());
        all.verify(&a).unwrap();
        for route in [all.route(0, order - 1), tree.route(order - 1)] {
            let weight: MinPlus<f32> =
                route.unwrap().windows(2).map(|arc| a[(arc[1], arc[0])]).product();
            approx::assert_relative_eq!(weight, *all.weight(0, order - 1), max_relative = 1e-5);
        }
    });
}

#[test]
fn the_checker_rejects_the_paths_of_another_matrix() {
    let roads = |direct: i32, last: i32| -> Matrix<MinPlus<i32>> {
        matrix![0, Eps, Eps; 4, 0, Eps; direct, last, 0]
    };
    let paths = roads(9, 3).paths().unwrap();
    assert!(paths.verify(&roads(6, 3)).is_err() && paths.verify(&roads(9, 4)).is_err());
    assert!(roads(9, 3).paths_from(3).is_err() && paths.route(0, 3).is_none());
}
