use dioid::event_graph::{EventGraph, Throughput};
use dioid::net::{Net, PlaceSpec, TransitionSpec};
use dioid::system::LinearSystem;
use dioid::{Budget, Dioid, Matrix, MaxPlus, Rational};
use fastrand::Rng;

use super::throughput::{random_graph, simulate};
use crate::support::{for_seeds, random_matrix};

type Time = MaxPlus<i64>;

/// Two inputs and two outputs.
fn random_system(rng: &mut Rng) -> LinearSystem<Time> {
    let n = rng.usize(1..4);
    let a: Vec<_> = (0..rng.usize(..4))
        .map(|delay| random_matrix(rng, (n, n), if delay == 0 { -5..=0 } else { 0..=9 }, false))
        .collect();
    LinearSystem::new(
        a,
        random_matrix(rng, (n, 2), 0..=9, false),
        random_matrix(rng, (2, n), 0..=9, false),
    )
    .unwrap()
}

#[test]
fn systems_obey_their_equations_and_compose() {
    for_seeds(300, |rng| {
        let (first, second) = (random_system(rng), random_system(rng));
        let u = random_matrix::<Time>(rng, (2, 7), 0..=40, false);
        let output = |system: &LinearSystem<Time>, u: &Matrix<Time>| {
            system.simulate(u).unwrap().outputs().clone()
        };
        let (y, x) = (output(&first, &u), first.simulate(&u).unwrap().states().clone());
        let impulse = first.impulse_response(7).unwrap();
        for k in 0..7 {
            let delayed = first
                .state_matrices()
                .iter()
                .zip((0..=k).rev())
                .map(|(a, earlier)| a * x.column(earlier));
            assert_eq!(
                x.column(k),
                delayed.fold(first.input_matrix() * u.column(k), |sum, term| sum + term)
            );
            assert_eq!(
                y.column(k),
                (0..=k)
                    .map(|j| &impulse[k - j] * u.column(j))
                    .reduce(|sum, term| sum + term)
                    .unwrap()
            );
        }
        let rest = first
            .simulate_from(&x.slice(.., ..4).to_owned(), &u.slice(.., 4..).to_owned())
            .unwrap();
        assert_eq!(*rest.outputs(), y.slice(.., 4..));
        assert_eq!(output(&first.explicit().unwrap(), &u), y);
        assert_eq!(output(&first.series(&second).unwrap(), &u), output(&second, &y));
        assert_eq!(output(&first.parallel(&second).unwrap(), &u), &y + output(&second, &u));

        let closed = output(&first.feedback(&second, 2).unwrap(), &u);
        let returned = output(&second, &closed);
        let late =
            Matrix::from_fn(
                2,
                7,
                |i, k| if k < 2 { Time::epsilon() } else { returned[(i, k - 2)] },
            );
        assert_eq!(closed, output(&first, &(&u + late)));
    });
}

#[test]
fn the_just_in_time_input_is_the_latest_that_is_on_time() {
    for_seeds(300, |rng| {
        let system = random_system(rng);
        let due = Matrix::from_fn(2, 5, |_, _| MaxPlus::new(rng.i64(50..100)));
        let latest = system.just_in_time(&due).unwrap();
        assert!(*system.simulate(&latest).unwrap().outputs() <= due);
        for index in (0..2)
            .flat_map(|i| (0..5).map(move |k| (i, k)))
            .filter(|&index| latest[index].finite().is_some())
        {
            let mut later = latest.clone();
            later[index] *= MaxPlus::new(1);
            assert!(!system.simulate(&later).unwrap().outputs().le(&due));
        }
    });
}

#[test]
fn the_eigenvalue_of_an_event_graphs_system_is_its_period() {
    let mut live = 0;
    for_seeds(300, |rng| {
        let (n, budget) = (rng.usize(1..5), Budget::default());
        let mut builder = Net::builder();
        for t in 0..n {
            builder
                .transition(
                    TransitionSpec::new(t.to_string())
                        .duration(rng.i64(0..9))
                        .reentrant(rng.bool()),
                )
                .unwrap();
        }
        for p in 0..rng.usize(..7) {
            let place = PlaceSpec::new(p.to_string())
                .from(rng.usize(..n).to_string())
                .to(rng.usize(..n).to_string());
            builder.place(place.tokens(rng.u64(..4)).hold(rng.i64(0..5)).capacity(4)).unwrap();
        }
        let net = builder.build().unwrap();
        let graph = EventGraph::new(&net).unwrap();
        let Throughput::Live(regime) = graph.throughput(&budget).unwrap() else { return };
        let system = graph.to_linear_system(&(0..n).collect::<Vec<_>>(), &[], &budget).unwrap();
        let spectrum = system.explicit().unwrap().state_matrices()[1].spectrum().unwrap();
        assert_eq!(Some(&spectrum.eigenvalues()[0].value()), regime.period());
        let states =
            system.simulate(&Matrix::from_elem(n, 6, MaxPlus::unit())).unwrap().states().clone();
        assert_eq!(
            states.values().iter().cloned().collect::<Vec<_>>(),
            graph.earliest_dates(6, &budget).unwrap().concat()
        );
        live += 1;
    });
    assert!(live > 100);
}

#[test]
fn earliest_dates_match_a_token_by_token_run() {
    for_seeds(600, |rng| {
        let net = random_graph(rng);
        let dates = EventGraph::new(&net).unwrap().earliest_dates(6, &Budget::default()).unwrap();
        for (dates, expected) in dates.iter().zip(simulate(&net, &vec![300; dates.len()])) {
            assert_eq!(
                *dates,
                expected.into_iter().take(6).map(Rational::from).collect::<Vec<_>>()
            );
        }
    });
}
