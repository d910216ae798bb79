//! A component in machine integers, for the engine.

use crate::Rational;
use crate::event_graph::EventGraph;
use crate::event_graph::model::graph::Subgraph;
use crate::number::{Scale, Whole};
use crate::order::Order;

/// No sum of two such numbers overflows.
pub(super) const LARGEST: i64 = 1 << 61;

/// The delay of a firing that gives nothing.
pub(super) const NEVER: i64 = -2 * LARGEST;

/// The most dates that a state may have.
const MOST_DATES: i128 = 1 << 21;

/// Positions of transitions are those in the component.
pub(super) struct Plan {
    /// The firings of each transition in an iteration.
    pub(super) firings: Vec<i64>,
    pub(super) turns: Vec<Vec<i64>>,
    /// By consumer.
    pub(super) lanes: Vec<Lane>,
    /// Whole times in one unit of the model.
    pub(super) factor: Rational,
    /// No chain of firings within an iteration takes longer.
    pub(super) span: Rational,
    /// The steps of an iteration: its firings, and each time that one gives or takes.
    pub(super) cost: f64,
}

/// A channel.
pub(super) struct Lane {
    pub(super) channel: usize,
    pub(super) from: usize,
    pub(super) to: usize,
    /// For each phase of the producer, or for all: the tokens, and when they are ready.
    pub(super) gives: Vec<(i64, i64)>,
    pub(super) takes: Vec<i64>,
    /// The initial tokens are those of the producer's firings from this one, at most 0, up to 0, and
    /// a few more.
    pub(super) first_giver: i64,
    pub(super) spare: i64,
}

impl Plan {
    /// `None` if its numbers are too large to run.
    pub(super) fn new(
        model: &EventGraph<'_>,
        part: &Subgraph,
        repetition: &[Rational],
    ) -> Option<Self> {
        let transitions = || part.transitions.iter().map(|&own| &model.net.transitions()[own]);
        let firings = transitions()
            .zip(repetition)
            .map(|(own, rounds)| rounds * Rational::from(own.phases()));
        let firings: Vec<i64> = firings
            .map(|count| count.to_integer().filter(|&own| own < 1 << 40))
            .collect::<Option<_>>()?;
        let holds = part.channels.iter().map(|&own| &model.channels[own].hold);
        let scale = Scale::of(transitions().flat_map(|own| own.durations()).chain(holds).cloned());
        if !scale.is_whole || !i64::holds(&(&scale.greatest * Rational::from(16))) {
            return None;
        }
        let turn = |&own: &usize| {
            let phases = 0..model.net.transitions()[own].durations().len();
            phases.map(|phase| scale.apply(model.turn(own, phase))).collect()
        };
        let turns: Vec<Vec<i64>> = part.transitions.iter().map(turn).collect();
        let channels = part.channels.iter().filter(|&&own| !model.is_turn(own));
        let mut lanes: Vec<Lane> =
            channels.map(|&own| Lane::new(model, part, own, &scale)).collect::<Option<_>>()?;
        lanes.order_by_key(|lane| lane.to);

        let mut longest: Vec<i64> =
            turns.iter().map(|own| own.iter().copied().fold(0, i64::max)).collect();
        let (mut depths, mut cost) = (vec![0; firings.len()], firings.iter().sum::<i64>() as f64);
        for lane in &lanes {
            longest[lane.from] =
                lane.gives.iter().map(|&(_, delay)| delay).fold(longest[lane.from], i64::max);
            depths[lane.from] = i128::from(-lane.first_giver).max(depths[lane.from]);
            cost += (firings[lane.from] + firings[lane.to]) as f64;
        }
        let span = longest
            .iter()
            .zip(&firings)
            .map(|(&time, &count)| Rational::from(time) * Rational::from(count));
        let span = span.sum();
        (depths.iter().sum::<i128>() <= MOST_DATES).then_some(Self {
            firings,
            turns,
            lanes,
            factor: scale.factor,
            span,
            cost,
        })
    }
}

impl Lane {
    fn new(model: &EventGraph<'_>, part: &Subgraph, index: usize, scale: &Scale) -> Option<Self> {
        let (channel, small) = (&model.channels[index], |own: i128| {
            i64::try_from(own).ok().filter(|own| own.abs() < LARGEST)
        });
        let (producer, (from, to)) = (&model.net.transitions()[channel.from], part.ends(channel));
        let is_uniform = channel.produce.uniform().is_some() && producer.durations().len() == 1;
        let give = |phase: usize| {
            let tokens = small(channel.produce.weight(phase as i128))?;
            Some((
                tokens,
                if tokens == 0 {
                    NEVER
                } else {
                    scale.apply(producer.duration(phase) + &channel.hold)
                },
            ))
        };
        let takes =
            0..if channel.consume.uniform().is_some() { 1 } else { model.phases(channel.to) };
        let first_giver = channel.produce.firings_for(-channel.tokens);
        Some(Self {
            channel: index,
            from,
            to,
            gives: (0..if is_uniform { 1 } else { producer.phases() })
                .map(give)
                .collect::<Option<_>>()?,
            takes: takes
                .map(|phase| small(channel.consume.weight(phase as i128)))
                .collect::<Option<_>>()?,
            first_giver: small(first_giver)?,
            spare: small(channel.tokens + channel.produce.since_start(first_giver))?,
        })
    }
}
