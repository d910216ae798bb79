//! Liveness in the ordinary sense, and the nets that the rank theorem decides.

use dioid::Budget;
use dioid::net::{Net, PlaceSpec};
use dioid::routed::{DiscreteLiveness, OrdinaryLiveness, RoutedNet};
use fastrand::Rng;

use super::nets::net_of;
use super::routed::{incidence, is_live_by_reachability, random_net};
use crate::support::for_seeds;

/// A net of one-token arcs, from the input and output places of each transition.
fn net_from(tokens: &[u64], transitions: &[(Vec<usize>, Vec<usize>)]) -> Net {
    net_of(tokens.iter().enumerate().map(|(p, &count)| {
        let mut place = PlaceSpec::new(format!("p{p}")).tokens(count);
        for (t, (inputs, outputs)) in transitions.iter().enumerate() {
            if inputs.contains(&p) {
                place = place.to(format!("t{t}"));
            }
            if outputs.contains(&p) {
                place = place.from(format!("t{t}"));
            }
        }
        place
    }))
}

/// Workers that each take two of three tools in turn and then give both back.
fn workshop(rng: &mut Rng) -> Net {
    let mut tokens: Vec<u64> = (0..3).map(|_| rng.u64(1..3)).collect();
    let mut transitions = Vec::new();
    for _ in 0..rng.usize(2..4) {
        let (idle, first) = (tokens.len(), rng.usize(..3));
        let second = (first + rng.usize(1..3)) % 3;
        tokens.extend([rng.u64(1..3), 0, 0]);
        transitions.push((vec![idle, first], vec![idle + 1]));
        transitions.push((vec![idle + 1, second], vec![idle + 2]));
        transitions.push((vec![idle + 2], vec![idle, first, second]));
    }
    net_from(&tokens, &transitions)
}

/// Rings of choices that meet in common transitions: free-choice, and bounded.
fn synchronised_rings(rng: &mut Rng) -> Net {
    let (mut tokens, mut transitions) = (Vec::new(), vec![(vec![], vec![]); 2]);
    for _ in 0..2 {
        let (start, size) = (tokens.len(), rng.usize(3..6));
        tokens.extend((0..size).map(|_| u64::from(rng.u8(..4) == 0)));
        let other = start + rng.usize(1..size);
        for p in start..start + size {
            let next = start + (p + 1 - start) % size;
            if let Some(common) = [start, other].iter().position(|&first| first == p) {
                transitions[common].0.push(p);
                transitions[common].1.push(next);
            } else {
                transitions.push((vec![p], vec![next]));
                transitions.push((vec![p], vec![start + rng.usize(..size)]));
            }
        }
    }
    net_from(&tokens, &transitions)
}

#[test]
fn the_ordinary_verdict_agrees_with_the_reachability_graph() {
    let (mut counts, budget) = ([0; 3], Budget::default());
    for_seeds(600, |rng| {
        let net = if rng.bool() { workshop(rng) } else { random_net(rng, false) };
        let Some(is_live) = is_live_by_reachability(&net) else { return };
        let routed = RoutedNet::new(&net).unwrap();
        let verdict = routed.ordinary_liveness(&budget).unwrap();
        assert_eq!(verdict.is_live(), Some(is_live), "{net:?}");
        match verdict {
            OrdinaryLiveness::Dead(stall) => {
                stall.verify(&routed, &budget).unwrap();
                let [takes, gives] = incidence(&net);
                let mut marking: Vec<u64> =
                    net.places().iter().map(|place| place.tokens()).collect();
                for (&t, p) in
                    stall.sequence().iter().flat_map(|t| (0..takes[0].len()).map(move |p| (t, p)))
                {
                    marking[p] = marking[p].checked_sub(takes[t][p]).unwrap() + gives[t][p];
                }
                counts[0] += 1;
            }
            OrdinaryLiveness::LiveInAllMarkings(_) => counts[1] += 1,
            _ => counts[2] += 1,
        }
    });
    assert!(counts.iter().all(|&count| count > 5), "{counts:?}");
}

#[test]
fn the_checker_rejects_the_stall_of_another_marking() {
    let with_tools = |count| {
        let worker = |idle: usize, first, second| {
            [
                (vec![idle, first], vec![idle + 1]),
                (vec![idle + 1, second], vec![idle, first, second]),
            ]
        };
        net_from(&[count, count, 1, 0, 1, 0], &[worker(2, 0, 1), worker(4, 1, 0)].concat())
    };
    let (nets, budget) = ([1, 2, 0].map(with_tools), Budget::default());
    let [scarce, ample, bare] = nets.each_ref().map(|net| RoutedNet::new(net).unwrap());
    let OrdinaryLiveness::Dead(stall) = scarce.ordinary_liveness(&budget).unwrap() else {
        panic!()
    };
    assert_eq!((stall.sequence().len(), stall.dead().len()), (2, 4));
    assert!(stall.verify(&ample, &budget).is_err() && stall.verify(&bare, &budget).is_err());
}

#[test]
fn free_choice_nets_agree_with_the_reachability_graph() {
    let mut counts = [0; 2];
    for_seeds(500, |rng| {
        let net = synchronised_rings(rng);
        let Some(is_live) = is_live_by_reachability(&net) else { return };
        let verdict = RoutedNet::new(&net).unwrap().liveness(&Budget::default()).unwrap();
        assert_eq!(matches!(verdict, DiscreteLiveness::Live(_)), is_live, "{net:?}");
        counts[usize::from(is_live)] += 1;
    });
    assert!(counts.iter().all(|&count| count > 20), "{counts:?}");
}

#[test]
fn a_tangled_state_machine_is_live_exactly_when_it_has_a_token() {
    for_seeds(6, |rng| {
        let size = 200;
        let moves = (0..size).flat_map(|p| {
            [(p + 1) % size, rng.usize(..size), rng.usize(..size)].map(|to| (vec![p], vec![to]))
        });
        let (moves, mut tokens): (Vec<_>, _) = (moves.collect(), vec![0; size]);
        for count in [0, 1] {
            tokens[7] = count;
            let net = net_from(&tokens, &moves);
            let budget = Budget::default().with_size_limit(100_000);
            let verdict = RoutedNet::new(&net).unwrap().liveness(&budget).unwrap();
            assert_eq!(matches!(verdict, DiscreteLiveness::Live(_)), count == 1);
        }
    });
}
