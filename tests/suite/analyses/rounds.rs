//! Modes and batches against nets that are unrolled token by token.

use dioid::Rational;
use dioid::net::{Net, PlaceSpec, TransitionSpec};
use dioid::ptime::{Compatibility, Firing, Horizon, IntervalSystem, Start};
use fastrand::Rng;

use super::ptime::budget;
use crate::support::for_seeds;

fn window(rng: &mut Rng) -> (i64, Rational) {
    let least = rng.i64(0..8);
    (least, if rng.u8(..4) == 0 { Rational::INFINITY } else { (least + rng.i64(0..25)).into() })
}

pub(crate) fn random_modes(rng: &mut Rng) -> (Net, Vec<&'static str>) {
    let (n, mut net) = (rng.usize(1..4), Net::builder());
    for index in 0..rng.usize(1..6) {
        let (from, to) = (rng.usize(..n), rng.usize(..n));
        let mut place =
            PlaceSpec::new(format!("p{index}")).from(format!("t{from}")).to(format!("t{to}"));
        for mode in ["a", "b"].into_iter().take(if index == 0 { 2 } else { rng.usize(1..3) }) {
            let (least, most) = window(rng);
            place = place.window_in(mode, least, most);
        }
        net.place(place.tokens(rng.u64(u64::from(to <= from)..3))).unwrap();
    }
    let length = if rng.u8(..8) == 0 { 20 } else { rng.usize(1..5) };
    (net.build().unwrap(), (0..length).map(|_| ["a", "b"][rng.usize(..2)]).collect())
}

pub(crate) fn random_batches(rng: &mut Rng) -> Net {
    let (counts, mut net) =
        (Vec::from_iter((0..rng.usize(2..4)).map(|_| rng.u64(1..4))), Net::builder());
    for index in 0..rng.usize(2..5) {
        let (from, to) =
            (index % counts.len(), if index < 3 { (index + 1) % counts.len() } else { 0 });
        let ((least, most), factor) = (window(rng), rng.u64(1..3));
        let place = PlaceSpec::new(format!("p{index}")).window(least, most);
        let place = place.from_weighted(format!("t{from}"), [factor * counts[to]]);
        let (place, tokens) =
            (place.to_weighted(format!("t{to}"), [factor * counts[from]]), rng.u64(0..9));
        let place =
            if rng.bool() { place.arrivals((0..tokens).map(|_| rng.i64(-6..6))) } else { place };
        net.place(place.tokens(tokens)).unwrap();
    }
    net.build().unwrap()
}

/// An ordinary net with a place for each token of a round.
fn by_tokens(net: &Net, modes: &[&str], firings: &[i64]) -> Net {
    let (mut plain, name) =
        (Net::builder(), |t: usize, k: i64| format!("{t}#{}", k.rem_euclid(firings[t])));
    for (t, k) in (0..firings.len()).flat_map(|t| (0..firings[t]).map(move |k| (t, k))) {
        plain.transition(TransitionSpec::new(name(t, k))).unwrap();
        let order = PlaceSpec::new(name(t, k)).from(name(t, k - 1)).to(name(t, k));
        plain.place(order.tokens((k == 0).into())).unwrap();
    }
    for place in net.places() {
        let [(from, produce), (to, consume)] = [place.producers(), place.consumers()]
            .map(|arcs| (arcs[0].transition(), arcs[0].weight(0) as i64));
        for token in 0..firings[to] * consume {
            let brought = (token - place.tokens() as i64).div_euclid(produce);
            let mode = modes.get(brought.rem_euclid(firings[from]) as usize);
            let Some(window) = mode.map_or(Some(place.window()), |mode| place.window_in(mode))
            else {
                continue;
            };
            let spec = PlaceSpec::new(format!("{}#{token}", place.name()))
                .from(name(from, brought))
                .to(name(to, token / consume));
            let rounds = -brought.div_euclid(firings[from]);
            let arrival = |round: i64| {
                place.arrivals().get((token + round * firings[to] * consume) as usize).cloned()
            };
            let spec = spec
                .tokens(rounds as u64)
                .arrivals((0..rounds).map(|round| arrival(round).unwrap_or_default()));
            plain.place(spec.window(window.low().clone(), window.high().clone())).unwrap();
        }
    }
    plain.build().unwrap()
}

#[test]
fn a_round_has_the_answers_of_its_tokens_one_by_one() {
    let mut periodic = 0;
    for_seeds(500, |rng| {
        let (net, modes) =
            if rng.bool() { random_modes(rng) } else { (random_batches(rng), Vec::new()) };
        let system = IntervalSystem::unrolled(&net, &modes, &budget()).unwrap();
        let count =
            |name: &str| system.names().iter().filter(|variable| *variable == name).count() as i64;
        let firings: Vec<i64> =
            net.transitions().iter().map(|transition| count(transition.name())).collect();
        let plain = IntervalSystem::from_net(&by_tokens(&net, &modes, &firings)).unwrap();
        let [unrolled, other] = [&system, &plain].map(|system| system.periods(&budget()).unwrap());
        assert_eq!(
            (unrolled.range(), unrolled.is_consistent()),
            (other.range(), other.is_consistent())
        );
        periodic += usize::from(unrolled.range().is_some());

        let start = if rng.bool() { Start::Strict } else { Start::Free };
        let last = system.max_horizon(start, &budget()).unwrap();
        assert_eq!(last, plain.max_horizon(start, &budget()).unwrap());
        let horizon = Horizon::new(last.to_integer().map_or(3, |last: usize| last + 1), start);
        match system.compatibility(&horizon, &budget()).unwrap() {
            Compatibility::Compatible(_) => assert!(!last.is_finite()),
            Compatibility::Incompatible(conflict, _) => conflict.verify(&system, &horizon).unwrap(),
        }
        let firing = Firing { variable: 0, number: rng.i64(-9..9) };
        assert_eq!(system.firing_in_net(system.firing_in_round(firing)), firing);
    });
    assert!(periodic > 100, "{periodic}");
}
