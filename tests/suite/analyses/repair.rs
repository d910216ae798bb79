//! Repairs and centred timetables, against their checkers and against trying all dates.

use dioid::net::{Net, PlaceSpec};
use dioid::ptime::{
    Cadence, Compatibility, Firing, Horizon, IntervalSystem, Remedy, Side, Start, Terms, repair,
};
use dioid::{Error, Rational};
use fastrand::Rng;

use super::ptime::{budget, random_net};
use super::rounds::{random_batches, random_modes};
use crate::support::for_seeds;

fn random_terms(rng: &mut Rng, net: &Net) -> Terms {
    let mut terms = Terms::default();
    for (place, side) in (0..net.places().len()).flat_map(|p| [(p, Side::Lower), (p, Side::Upper)])
    {
        terms = match rng.u8(..6) {
            0 => terms.keeping(place, side),
            1 => terms.with_cost(place, side, Rational::new(rng.i64(1..9), 2)),
            _ => terms,
        };
    }
    if rng.bool() { terms.at_period(Rational::new(rng.i64(0..40), rng.i64(1..4))) } else { terms }
}

#[test]
fn every_repair_passes_its_checker_and_mends_the_net() {
    let (mut mended, mut refused) = ([0; 3], 0);
    for_seeds(1500, |rng| {
        let kind = rng.usize(..3);
        let (net, modes) = match kind {
            0 => (random_net(rng), Vec::new()),
            1 => (random_batches(rng), Vec::new()),
            _ => random_modes(rng),
        };
        let terms = random_terms(rng, &net).with_modes(modes.clone());
        let Remedy::Found(found) = repair(&net, &terms, &budget()).unwrap() else {
            return refused += 1;
        };
        found.verify(&net, &terms).unwrap();
        let system = IntervalSystem::unrolled(found.net(), &modes, &budget()).unwrap();
        assert!(system.periods(&budget()).unwrap().range().unwrap().contains(found.period()));
        if let Some(change) = found.changes().first() {
            mended[kind] += 1;
            let stricter = terms.clone().keeping(change.place, change.end);
            assert!(matches!(found.verify(&net, &stricter), Err(Error::Refuted(_))));
        }
    });
    assert!(mended.iter().all(|&count| count > 50) && refused > 50, "{mended:?} {refused}");
}

/// A ring of six with chords, whose windows in each of two modes have nothing to do with each other.
fn tangled_line(rng: &mut Rng, unit: &Rational) -> Net {
    let mut net = Net::builder();
    for index in 0..15 {
        let from = index % 6;
        let to = if index < 6 { (from + 1) % 6 } else { rng.usize(..6) };
        let place =
            PlaceSpec::new(format!("p{index}")).from(format!("t{from}")).to(format!("t{to}"));
        let mut place = place.tokens(u64::from(to <= from));
        for mode in ["a", "b"] {
            let least = rng.i64(0..100);
            place = place.window_in(mode, unit * least, unit * (least + rng.i64(0..30)));
        }
        net.place(place).unwrap();
    }
    net.build().unwrap()
}

#[test]
fn a_repair_with_modes_is_the_same_in_units_that_floats_cannot_follow() {
    for_seeds(6, |rng| {
        let terms = Terms::default().with_modes(["a", "b", "b", "a", "b"]);
        let total_in = |unit: &str| {
            let unit: Rational = unit.parse().unwrap();
            let net = tangled_line(&mut rng.clone(), &unit);
            let Remedy::Found(found) = repair(&net, &terms, &budget()).unwrap() else { panic!() };
            found.verify(&net, &terms).unwrap();
            found.total() / unit
        };
        let total = total_in("1");
        assert!(total.is_positive());
        for unit in ["1/3", "1e-6", "1e-12", "1e7", "1e15", "1e400"] {
            assert_eq!(total_in(unit), total, "{unit}");
        }
    });
}

/// Three transitions, whole windows, and no circuit without a token.
fn small_net(rng: &mut Rng) -> Net {
    let mut net = Net::builder();
    for index in 0..rng.usize(3..7) {
        let (from, to) =
            if index < 2 { (index, index + 1) } else { (rng.usize(..3), rng.usize(..3)) };
        let (least, tokens) = (rng.i64(0..7), u64::from(to <= from || rng.u8(..4) == 0));
        let place =
            PlaceSpec::new(format!("p{index}")).from(format!("t{from}")).to(format!("t{to}"));
        net.place(place.tokens(tokens).window(least, least + rng.i64(0..8))).unwrap();
    }
    net.build().unwrap()
}

/// For each choice of whole starts, the distance of each stay from the ends of its window.
fn all_distances(net: &Net, period: i64) -> impl Iterator<Item = Vec<(i64, [i64; 2])>> {
    let starts = (-12..=30).flat_map(|a| (-24..=40).map(move |b| [0, a, b]));
    starts.map(move |starts| {
        let distances = net.places().iter().map(|place| {
            let [from, to] =
                [place.producers(), place.consumers()].map(|arcs| starts[arcs[0].transition()]);
            let stay = to - from + place.tokens() as i64 * period;
            let [low, high] = [place.window().low(), place.window().high()]
                .map(|end| end.to_integer::<i64>().unwrap());
            (stay, [stay - low, high - stay])
        });
        distances.collect()
    })
}

#[test]
fn the_repair_is_the_least_over_all_dates() {
    for_seeds(60, |rng| {
        let (net, period) = (small_net(rng), rng.i64(1..9));
        let possible =
            all_distances(&net, period).filter(|all| all.iter().all(|&(stay, _)| stay >= 0));
        let least = possible
            .map(|all| all.iter().flat_map(|(_, ends)| ends).map(|&end| (-end).max(0)).sum::<i64>())
            .min();
        let Remedy::Found(found) =
            repair(&net, &Terms::default().at_period(period), &budget()).unwrap()
        else {
            panic!()
        };
        assert_eq!(found.total(), least.unwrap().into());
    });
}

#[test]
fn the_margin_is_the_greatest_over_all_dates() {
    let mut positive = 0;
    for_seeds(400, |rng| {
        let (net, period) = (small_net(rng), rng.i64(1..9));
        let system = IntervalSystem::from_net(&net).unwrap();
        let Some(timetable) =
            system.periodic(&Cadence::at(period).centred(), &budget()).unwrap().timetable
        else {
            return;
        };
        let has_room = |ends: &&[i64; 2]| ends[0] + ends[1] > 0;
        let valid = all_distances(&net, period)
            .filter(|all| all.iter().flat_map(|(_, ends)| ends).all(|&end| end >= 0));
        let margins = valid.filter_map(|all| {
            all.iter().map(|(_, ends)| ends).filter(has_room).flatten().min().copied()
        });
        // Whole dates reach the whole part of any margin.
        let margin = timetable.margin().unwrap();
        assert_eq!(margin.floor(), margins.max().map_or(Rational::INFINITY, Rational::from));
        for (index, place) in net.places().iter().enumerate() {
            let (stay, low, high) =
                (timetable.stay(index).unwrap(), place.window().low(), place.window().high());
            assert!(
                (&stay - low).min(high - &stay)
                    >= if low < high { margin.clone() } else { Rational::ZERO }
            );
        }
        positive += usize::from(margin.is_positive());
    });
    assert!(positive > 10);
}

#[test]
fn stays_that_do_not_set_the_margin_are_centred_too() {
    let narrow = PlaceSpec::new("narrow").from("a").to("b").window(4, 6);
    let wide = PlaceSpec::new("wide").from("b").to("c").window(10, 30);
    let net = Net::builder().place(narrow).unwrap().place(wide).unwrap().build().unwrap();
    let found =
        IntervalSystem::from_net(&net).unwrap().periodic(&Cadence::at(9).centred(), &budget());
    assert_eq!(found.unwrap().timetable.unwrap().starts(), [0.into(), 5.into(), 25.into()]);
}

#[test]
fn a_pinned_or_strict_timetable_exists_exactly_within_its_range() {
    let mut found = 0;
    for_seeds(600, |rng| {
        let system = IntervalSystem::from_net(&random_net(rng)).unwrap();
        let start = if rng.bool() { Start::Strict } else { Start::Free };
        let (pin, date) =
            (Firing { variable: 0, number: rng.i64(1..4) }, Rational::from(rng.i64(0..30)));
        let (period, is_centred) = (Rational::from(rng.i64(0..12)), rng.bool());
        let cadence = Cadence::at(period.clone()).with_start(start).with_date(pin, date.clone());
        let answer = system
            .periodic(&if is_centred { cadence.centred() } else { cadence }, &budget())
            .unwrap();
        assert_eq!(
            answer.timetable.is_some(),
            answer.periods.range().is_some_and(|range| range.contains(&period))
        );

        // The same question, as a horizon in which every firing of the first transition is pinned.
        let mut horizon = Horizon::new(6, start);
        for number in 1..=6 {
            horizon = horizon.with_date(
                Firing { number, ..pin },
                &date + Rational::from(number - pin.number) * &period,
            );
        }
        if let Some(timetable) = answer.timetable {
            let dates = timetable.trajectory(6);
            assert_eq!(
                (system.first_violation(&dates, start), dates.date(pin)),
                (None, Some(&date))
            );
            assert!(matches!(
                system.compatibility(&horizon, &budget()),
                Ok(Compatibility::Compatible(_))
            ));
            found += 1;
        }
    });
    assert!(found > 30, "{found}");
}
