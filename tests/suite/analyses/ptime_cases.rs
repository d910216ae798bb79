//! Worked cases of nets with time windows; the random ones are in `ptime.rs`.

use dioid::Rational;
use dioid::minmax::{Expr, MinMaxFunction};
use dioid::net::PlaceSpec;
use dioid::ptime::{
    Compatibility, Firing, Horizon, IntervalSystem, Origin, Side, Start, SystemType, Trajectory,
};

use super::nets::net_of;
use super::ptime::budget;
use crate::support::q;

fn papers_example(most: i64) -> IntervalSystem {
    let places =
        [("p1", "t1", "t2", 1, 1, 2), ("p2", "t2", "t3", 0, 2, most), ("p3", "t1", "t3", 1, 6, 7)];
    let net = net_of(places.map(|(name, from, to, tokens, least, most)| {
        PlaceSpec::new(name).from(from).to(to).tokens(tokens).window(least, most)
    }));
    IntervalSystem::from_net(&net).unwrap()
}

#[test]
fn the_papers_example_fails_by_one() {
    let horizon = Horizon::new(1, Start::Free);
    let Ok(Compatibility::Incompatible(conflict, Some(times))) =
        papers_example(3).compatibility(&horizon, &budget())
    else {
        panic!()
    };
    let last = Firing { variable: 2, number: 1 };
    assert_eq!(
        (conflict.firing(), conflict.excess(), times.failing().last()),
        (last, q("1"), Some((last, &q("-1/3"))))
    );
    assert!(conflict.verify(&papers_example(4), &horizon).is_err());

    let pinned = horizon.with_date(last, 10);
    let Ok(Compatibility::Compatible(found)) = papers_example(5).compatibility(&pinned, &budget())
    else {
        panic!()
    };
    assert_eq!(
        [found.earliest(), found.latest()].map(|dates| dates.unwrap().dates(1)[0].clone()),
        ["5", "6"].map(q)
    );
}

#[test]
fn the_checker_names_the_first_fault_in_time() {
    let system = papers_example(5);
    let dates = |rows: [[i64; 2]; 3]| {
        Trajectory::from(rows.map(|row| row.map(Rational::from).to_vec()).to_vec())
    };
    let fault = |rows| {
        system.first_violation(&dates(rows), Start::Free).map(|fault| {
            (fault.bound.origin, fault.bound.side, fault.bound.firing.number, fault.limit)
        })
    };
    assert_eq!(fault([[10, 20], [2, 12], [6, 16]]), None);
    assert_eq!(
        fault([[10, 20], [2, 12], [6, 19]]),
        Some((Origin::Place(1), Side::Upper, 2, q("17")))
    );
    assert_eq!(
        fault([[10, 20], [2, 10], [6, 19]]),
        Some((Origin::Place(0), Side::Lower, 2, q("11")))
    );
    // Each listed token keeps its window, but the two initial ones came from one firing of t1.
    let unfounded = dates([[10, 20], [2, 12], [4, 16]]);
    assert!(
        system.first_violation(&unfounded, Start::Free).is_none()
            && system.start_conflict(&unfounded, Start::Free, &budget()).unwrap().is_some()
    );
}

#[test]
fn a_horizon_past_64_bits_is_found_by_doubling() {
    let ring = |name: &str, period: i64| {
        PlaceSpec::new(name).from(name).to(name).tokens(1).window(period, period)
    };
    let net = net_of([
        ring("a", 10),
        ring("b", 11),
        PlaceSpec::new("store").from("a").to("b").window(0, q("1e30")),
    ]);
    let system = IntervalSystem::from_net(&net).unwrap();
    assert_eq!(system.max_horizon(Start::Free, &budget()), Ok(q("1e30") + q("1")));
    assert_eq!(system.max_horizon(Start::Strict, &budget()), Ok(q("1e30")));
}

#[test]
fn other_nets_are_refused_by_name_and_functions_are_taken() {
    for (place, cause) in [
        (PlaceSpec::new("p").from("a").to_weighted("b", [2]), "weight"),
        (PlaceSpec::new("p").from("a").to("b").to("c"), "choice"),
    ] {
        let error = IntervalSystem::from_net(&net_of([place])).unwrap_err().to_string();
        assert!(error.starts_with("place `p`") && error.contains(cause), "{error}");
    }
    let x = Expr::variable;
    let [lower, upper] = [(x(1) + 3) | x(2), (x(1) + 2) | (x(2) + 9)]
        .map(|bound| MinMaxFunction::new(3, [bound]).unwrap());
    let system = IntervalSystem::from_functions(&lower, &upper).unwrap();
    assert_eq!(
        (system.system_type(), system.names()),
        (SystemType::UpperChoices, &["x1", "u1"].map(String::from)[..])
    );
    assert!(matches!(
        system.compatibility(&Horizon::new(9, Start::Strict), &budget()),
        Ok(Compatibility::Compatible(_))
    ));
    assert!(system.periods(&budget()).is_err());
}
