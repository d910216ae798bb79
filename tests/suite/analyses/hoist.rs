//! The best order of moves against trying every order.

use std::time::Duration;

use dioid::hoist::{Line, Station};
use dioid::{Budget, Rational};
use fastrand::Rng;

use super::ptime::budget;
use crate::support::for_seeds;

fn random_line(rng: &mut Rng, moves: usize) -> Line {
    let count = moves + usize::from(rng.bool());
    let station = |index: usize| {
        let least = Rational::new(rng.i64(0..300), 2);
        let most = if rng.u8(..4) == 0 {
            Rational::INFINITY
        } else {
            &least + Rational::from(rng.i64(0..70))
        };
        let station = Station::new(format!("s{index}")).window(least, most);
        if index < moves { station.moving(rng.i64(0..15)) } else { station }
    };
    let stations: Vec<Station> = (0..count).map(station).collect();
    if rng.bool() {
        return Line::on_track(stations, (0..count).map(|_| rng.i64(0..20)), 3).unwrap();
    }
    let longest = [10, 200][rng.usize(..2)];
    Line::new(stations, (0..count).map(|_| Vec::from_iter((0..count).map(|_| rng.i64(0..longest)))))
        .unwrap()
}

fn orders(moves: usize) -> Vec<Vec<usize>> {
    (1..moves).fold(vec![vec![0]], |orders, new| {
        let with = |order: &Vec<usize>, at: usize| [&order[..at], &[new], &order[at..]].concat();
        orders.iter().flat_map(|order| (1..=new).map(move |at| with(order, at))).collect()
    })
}

#[test]
fn the_search_finds_the_least_period_of_all_orders() {
    let mut hopeless = 0;
    for_seeds(300, |rng| {
        let moves = rng.usize(1..7);
        let line = random_line(rng, moves);
        let schedules = orders(moves)
            .into_iter()
            .filter_map(|order| line.rate(&order, &budget()).unwrap().schedule);
        let least = schedules
            .inspect(|schedule| schedule.verify(&line).unwrap())
            .map(|schedule| schedule.period().clone())
            .min();
        let best = line.best_order(&budget()).unwrap();
        assert_eq!(best.schedule.as_ref().map(|schedule| schedule.period()), least.as_ref());
        hopeless += usize::from(least.is_none());
        assert_eq!(
            (best.lower_bound, best.interruption),
            (least.unwrap_or(Rational::INFINITY), None)
        );
    });
    assert!(hopeless > 3);
}

#[test]
fn a_larger_search_has_the_same_order_each_time_and_its_bound_meets_its_period() {
    for_seeds(12, |rng| {
        let line = random_line(rng, 13);
        let best = line.best_order(&budget()).unwrap();
        assert_eq!(best, line.best_order(&budget()).unwrap());
        assert!(best.schedule.is_none_or(
            |schedule| schedule.verify(&line).is_ok() && *schedule.period() == best.lower_bound
        ));
    });
}

#[test]
fn a_spent_budget_leaves_a_bound_and_a_schedule_of_another_line_is_refuted() {
    let line =
        |least: i64| Line::new([Station::new("oven").window(least, 90).moving(5)], [[1]]).unwrap();
    let schedule = line(40).best_order(&budget()).unwrap().schedule.unwrap();
    assert!(schedule.verify(&line(40)).is_ok() && schedule.verify(&line(41)).is_err());

    let line = random_line(&mut Rng::with_seed(1), 30);
    let stopped = line.best_order(&Budget::default().with_time_limit(Duration::ZERO)).unwrap();
    assert!(stopped.interruption.is_some() && stopped.lower_bound.is_positive());
}
