//! Transfer matrices against elimination and simulation, and controllers against their references.

use dioid::event_graph::EventGraph;
use dioid::net::{Net, PlaceSpec, TransitionSpec};
use dioid::series::{Feedback, Series, observer, precompensator};
use dioid::system::LinearSystem;
use dioid::{Complete, Dioid, Eps, Error, Matrix, MaxPlus, Rational};
use fastrand::Rng;

use super::ptime::budget;
use crate::support::for_seeds;

/// With its matrix A. Places that lead back have tokens, unless it `may_die`.
fn random_net(rng: &mut Rng, may_die: bool) -> (Net, Matrix<Series>) {
    let n = rng.usize(2..9);
    let (mut net, mut a) = (Net::builder(), Matrix::<Series>::epsilon(n, n));
    (0..n).for_each(|t| _ = net.transition(TransitionSpec::new(format!("t{t}"))).unwrap());
    let most = [3, 12, 60][rng.usize(..3)];
    for p in 0..rng.usize(n..3 * n) {
        let (from, to) = if p + 1 < n { (p, p + 1) } else { (rng.usize(..n), rng.usize(..n)) };
        let most_tokens = if rng.u8(..8) == 0 { 30 } else { 4 };
        let tokens = rng.u64(u64::from(to <= from && !may_die)..most_tokens);
        let hold = Rational::new(rng.i64(i64::from(may_die)..most), 2);
        a[(to, from)] += Series::monomial(tokens, hold.clone()).unwrap();
        let place = PlaceSpec::new(format!("p{p}")).from(format!("t{from}")).to(format!("t{to}"));
        net.place(place.tokens(tokens).hold(hold)).unwrap();
    }
    (net.build().unwrap(), a)
}

fn is_within(matrix: &Matrix<Series>, bound: &Matrix<Series>) -> bool {
    matrix + bound == *bound
}

#[test]
fn the_transfer_between_any_transitions_is_the_star_of_the_places() {
    for_seeds(150, |rng| {
        let may_die = rng.u8(..4) == 0;
        let (net, a) = random_net(rng, may_die);
        let all = Vec::from_iter(0..a.nrows());
        assert_eq!(
            EventGraph::new(&net).unwrap().transfer(&all, &all, &budget()).unwrap(),
            a.star()
        );
    });
}

#[test]
fn a_transfer_has_the_dates_of_the_impulse_response() {
    for_seeds(100, |rng| {
        let n = rng.usize(1..6);
        let mut matrix = |rows: usize, columns: usize, most: i64| {
            Matrix::from_fn(rows, columns, |_, _| {
                if rng.bool() { MaxPlus::new(rng.i64(-9..most)) } else { Eps.into() }
            })
        };
        let system = LinearSystem::new(
            [matrix(n, n, 3), matrix(n, n, 9), matrix(n, n, 20)],
            matrix(n, 2, 5),
            matrix(2, n, 5),
        )
        .unwrap();
        let (transfer, mut so_far) = (system.transfer(&budget()).unwrap(), Matrix::epsilon(2, 2));
        for (step, response) in system.impulse_response(80).unwrap().iter().enumerate() {
            so_far += response;
            assert_eq!(
                transfer.map(|entry| MaxPlus::new(entry.dater(step))),
                so_far.cast::<Rational>().unwrap()
            );
        }
    });
}

#[test]
fn durations_and_capacities_count_as_in_the_linear_system() {
    let net = Net::builder()
        .transition(TransitionSpec::new("a").duration(3))
        .unwrap()
        .transition(TransitionSpec::new("b").duration(8).reentrant(true))
        .unwrap()
        .place(PlaceSpec::new("p").from("a").to("b").hold(1).capacity(2))
        .unwrap()
        .build()
        .unwrap();
    let graph = EventGraph::new(&net).unwrap();
    let system = graph.to_linear_system(&[0], &[0, 1], &budget()).unwrap();
    assert_eq!(graph.transfer(&[0], &[0, 1], &budget()), system.transfer(&budget()));
    assert_eq!(graph.token_bounds(&budget()).unwrap(), [Some(2.into())]);
}

#[test]
fn a_causal_series_is_the_transfer_of_its_net() {
    for_seeds(60, |rng| {
        let may_die = rng.bool();
        let a = random_net(rng, may_die).1.star();
        let series = &a[(a.nrows() - 1, 0)];
        let net = series.to_net().unwrap();
        assert_eq!(
            &EventGraph::new(&net).unwrap().transfer(&[0], &[1], &budget()).unwrap()[(0, 0)],
            series
        );
    });
    assert!(Series::monomial(1, -1).unwrap().to_net().is_err());
}

#[test]
fn a_feedback_keeps_its_reference_and_no_greater_one_does() {
    let (mut tight, mut modest) = (0, 0);
    for_seeds(120, |rng| {
        let (net, a) = random_net(rng, false);
        let (graph, n) = (EventGraph::new(&net).unwrap(), a.nrows());
        let (inputs, outputs, watched) =
            (&[0, 1][..rng.usize(1..3)], &[n - 1, n - 2][..rng.usize(1..3)], [rng.usize(..n)]);
        let watched = if rng.bool() { outputs } else { &watched };
        let [plant, states] =
            [outputs, watched].map(|rows| graph.transfer(inputs, rows, &budget()).unwrap());
        let pace = Series::monomial(rng.u64(1..4), rng.u64(..40)).unwrap();
        let kind = rng.u8(..3);
        let reference = plant.map(|entry| {
            [entry.clone(), entry * pace.star(), entry * (Series::unit() + &pace)]
                [usize::from(kind)]
            .clone()
        });
        let feedback =
            Feedback::of_states(&plant, &states, &reference, &budget()).unwrap().unwrap();
        feedback.verify(&plant, &states, &reference, &budget()).unwrap();
        assert!(feedback.is_greatest() || kind == 2);
        modest += usize::from(!feedback.is_greatest());

        let closed = graph.closed_loop(inputs, watched, feedback.gain()).unwrap();
        let closed = EventGraph::new(&closed).unwrap();
        if closed.throughput(&budget()).unwrap().is_live() {
            assert_eq!(
                &closed.transfer(inputs, outputs, &budget()).unwrap(),
                feedback.closed_loop()
            );
        }
        let mut gain = feedback.gain().clone();
        let event = rng.i64(0..12);
        let date = (gain[(0, 0)].dater(event) + Rational::new(1, 4)).max(Rational::ZERO);
        if feedback.is_greatest() && date.is_finite() {
            gain[(0, 0)] += Series::monomial(event, date).unwrap();
            assert!(!is_within(&(&plant * &(&gain * &states).star()), &reference));
            tight += 1;
        }

        let filter = precompensator(&plant, &reference, &budget()).unwrap();
        assert!(is_within(&Matrix::identity(inputs.len()), &filter));
        let estimate = &observer(&states, &plant, &budget()).unwrap() * &plant;
        assert!(is_within(&estimate, &states) && (watched != outputs || estimate == states));
    });
    assert!(tight > 50 && modest > 0, "{tight} {modest}");
}

#[test]
fn the_checker_refutes_a_feedback_for_a_sharper_reference() {
    let one = |text: &str| Matrix::from_fn(1, 1, |_, _| text.parse::<Series>().unwrap());
    let (plant, slow) = (one("d^12 (g d^5)*"), one("d^12 (g d^6)*"));
    let feedback = Feedback::of_outputs(&plant, &slow, &budget()).unwrap().unwrap();
    assert!(matches!(feedback.verify(&plant, &plant, &plant, &budget()), Err(Error::Refuted(_))));
    assert_eq!(Feedback::of_outputs(&slow, &plant, &budget()), Ok(None));
}
