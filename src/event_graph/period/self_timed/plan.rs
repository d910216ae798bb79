//! A strong component with its times scaled to machine integers, as the input of the `engine`.

use crate::Rational;
use crate::event_graph::EventGraph;
use crate::event_graph::model::graph::Subgraph;
use crate::number::{Scale, Whole};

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
    /// Sorted by consumer.
    pub(super) fifos: Vec<Fifo>,
    /// The scale: one unit of the model's time is this many of the plan's.
    pub(super) factor: Rational,
    /// No chain of firings within an iteration takes longer.
    pub(super) span: Rational,
    /// The steps of an iteration: its firings, and each time that one gives or takes.
    pub(super) cost: f64,
}

/// A channel in machine integers.
pub(super) struct Fifo {
    pub(super) channel: usize,
    pub(super) from: usize,
    pub(super) to: usize,
    /// For each phase of the producer, or for all: the tokens, and when they are ready.
    pub(super) gives: Vec<(i64, i64)>,
    pub(super) takes: Vec<i64>,
    /// The initial tokens count as those of the producer's firings `first_firing..0`, and `spare`
    /// more.
    pub(super) first_firing: i64,
    pub(super) spare: i64,
}

impl Plan {
    /// `None` if its numbers are too large to run.
    pub(super) fn new(
        model: &EventGraph<'_>,
        part: &Subgraph,
        repetition: &[Rational],
    ) -> Option<Self> {
        let transitions = || part.transitions.iter().map(|&index| &model.net.transitions()[index]);
        let firings = transitions()
            .zip(repetition)
            .map(|(transition, rounds)| rounds * Rational::from(transition.phases()));
        let firings: Vec<i64> = firings
            .map(|count| count.to_integer().filter(|&count| count < 1 << 40))
            .collect::<Option<_>>()?;
        let holds = part.channels.iter().map(|&index| &model.channels[index].hold);
        let scale = Scale::of(
            transitions().flat_map(|transition| transition.durations()).chain(holds).cloned(),
        );
        if !scale.is_whole || !i64::holds(&(&scale.greatest * Rational::from(16))) {
            return None;
        }
        let turn = |&transition: &usize| {
            let phases = 0..model.net.transitions()[transition].durations().len();
            phases.map(|phase| scale.apply(model.turn(transition, phase))).collect()
        };
        let turns: Vec<Vec<i64>> = part.transitions.iter().map(turn).collect();
        let channels = part.channels.iter().filter(|&&index| !model.is_turn(index));
        let mut fifos: Vec<Fifo> =
            channels.map(|&index| Fifo::new(model, part, index, &scale)).collect::<Option<_>>()?;
        fifos.sort_by_key(|fifo| fifo.to);

        let mut longest: Vec<i64> =
            turns.iter().map(|times| times.iter().copied().fold(0, i64::max)).collect();
        let (mut depths, mut cost) = (vec![0; firings.len()], firings.iter().sum::<i64>() as f64);
        for fifo in &fifos {
            longest[fifo.from] =
                fifo.gives.iter().map(|&(_, delay)| delay).fold(longest[fifo.from], i64::max);
            depths[fifo.from] = i128::from(-fifo.first_firing).max(depths[fifo.from]);
            cost += (firings[fifo.from] + firings[fifo.to]) as f64;
        }
        let span = longest
            .iter()
            .zip(&firings)
            .map(|(&time, &count)| Rational::from(time) * Rational::from(count));
        let span = span.sum();
        (depths.iter().sum::<i128>() <= MOST_DATES).then_some(Self {
            firings,
            turns,
            fifos,
            factor: scale.factor,
            span,
            cost,
        })
    }
}

impl Fifo {
    fn new(model: &EventGraph<'_>, part: &Subgraph, index: usize, scale: &Scale) -> Option<Self> {
        let (channel, small) = (&model.channels[index], |number: i128| {
            i64::try_from(number).ok().filter(|number| number.abs() < LARGEST)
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
        let first_firing = channel.produce.firings_for(-channel.tokens);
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
            first_firing: small(first_firing)?,
            spare: small(channel.tokens + channel.produce.since_start(first_firing))?,
        })
    }
}
