//! The certificate of an upper bound λ on the period: a state x with A ⊗ x ≤ λ ⊗ x, where A is one
//! iteration. Its checker fires that iteration in exact numbers, without the `engine`.

use std::collections::VecDeque;

use crate::budget::Ticker;
use crate::error::confirm;
use crate::event_graph::EventGraph;
use crate::event_graph::model::graph::Subgraph;
use crate::{Budget, Error, Rational, Result};

/// A moment in the run of a strong component, from which an iteration delays no date by more than a
/// period. So the next does not either, and the component is at least that fast.
///
/// It is the evidence from above where a schedule would be too large; see
/// [`Regime::snapshots`](crate::event_graph::Regime::snapshots) for an example.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Snapshot {
    pub(super) transitions: Vec<usize>,
    /// The firings that each has made, and the starts of the last ones.
    pub(super) fired: Vec<i64>,
    pub(super) starts: Vec<Vec<Rational>>,
    pub(super) period: Rational,
}

/// The tokens of a channel, as their dates and counts.
#[derive(Default)]
struct Queue {
    tokens: VecDeque<(Rational, i128)>,
    count: i128,
}

impl Queue {
    fn give(&mut self, date: Rational, count: i128) {
        self.tokens.extend((count > 0).then_some((date, count)));
        self.count += count;
    }

    /// The latest date of the tokens.
    fn take(&mut self, mut count: i128) -> Rational {
        let mut latest = Rational::NEG_INFINITY;
        self.count -= count;
        while let Some((date, left)) = self.tokens.front_mut().filter(|_| count > 0) {
            let taken = count.min(*left);
            (latest, count, *left) = (latest.max(date.clone()), count - taken, *left - taken);
            if *left == 0 {
                self.tokens.pop_front();
            }
        }
        latest
    }
}

impl Snapshot {
    /// The indices of the component's transitions.
    pub fn transitions(&self) -> &[usize] {
        &self.transitions
    }

    /// The time for an iteration of the component's own repetition vector.
    pub fn period(&self) -> &Rational {
        &self.period
    }

    /// Fires one iteration token by token, and checks that it ends no more than the period later. It
    /// holds only the tokens in flight, and takes time in proportion to the firings.
    ///
    /// # Errors
    /// [`Refuted`](Error::Refuted), with what does not hold. Also if the budget runs out.
    pub fn verify(&self, graph: &EventGraph<'_>, budget: &Budget) -> Result<()> {
        let foreign =
            || "the snapshot is not that of a consistent component of this net".to_owned();
        let is_whole = [self.fired.len(), self.starts.len()] == [self.transitions.len(); 2]
            && !self.starts.iter().any(Vec::is_empty)
            && self.starts.iter().flatten().chain([&self.period]).all(Rational::is_finite);
        confirm(is_whole, || "a transition has no dates".into())?;
        let part = graph
            .components(&graph.whole())
            .into_iter()
            .find(|component| component.transitions == self.transitions);
        let balance =
            part.as_ref().map(|part| budget.run(|| Ok(graph.balance(part)?))).transpose()?;
        let found = balance.and_then(Result::ok).zip(part);
        let (rounds, part) = found.ok_or_else(|| Error::Refuted(foreign()))?;
        let firings = |(&transition, rounds): (&usize, &Rational)| {
            (rounds * Rational::from(graph.phases(transition))).to_integer()
        };
        let left: Option<Vec<i128>> = part.transitions.iter().zip(&rounds).map(firings).collect();
        let left = left.ok_or_else(|| Error::Refuted(foreign()))?;
        budget.run(|| {
            let last = self.iterate(graph, &part, left, budget)?;
            let mut pairs = last.iter().flatten().zip(self.starts.iter().flatten());
            confirm(pairs.all(|(new, old)| *new <= old + &self.period), || {
                "an iteration takes longer".into()
            })
        })
    }

    /// The tokens of the listed firings that are still there. Those of earlier ones were waited for.
    fn queue(&self, graph: &EventGraph<'_>, part: &Subgraph, index: usize) -> Result<Queue> {
        let (channel, mut queue) = (&graph.channels[index], Queue::default());
        let (from, to) = part.ends(channel);
        let (first, taken) = (
            i128::from(self.fired[from]) - self.starts[from].len() as i128,
            channel.consume.before(self.fired[to].into()),
        );
        let surplus = channel.tokens + channel.produce.since_start(first) - taken;
        confirm(channel.produce.firings_for(taken - channel.tokens) >= first, || {
            "a token has no date".into()
        })?;
        queue.give(Rational::NEG_INFINITY, surplus.max(0));
        for (start, firing) in self.starts[from].iter().zip(first..) {
            let duration =
                graph.duration(channel.from, firing.rem_euclid(graph.phases(channel.from) as i128));
            queue.give(start + duration + &channel.hold, channel.produce.weight(firing));
        }
        confirm(queue.count >= -surplus, || "a place has fewer tokens than none".into())?;
        queue.take((-surplus).max(0));
        Ok(queue)
    }

    /// The starts of the last firings after each transition has made those that are `left`.
    fn iterate(
        &self,
        graph: &EventGraph<'_>,
        part: &Subgraph,
        mut left: Vec<i128>,
        budget: &Budget,
    ) -> Result<Vec<VecDeque<Rational>>> {
        let queues = part.channels.iter().map(|&index| self.queue(graph, part, index));
        let mut queues = queues.collect::<Result<Vec<Queue>>>()?;
        let mut starts: Vec<VecDeque<Rational>> =
            self.starts.iter().map(|dates| dates.clone().into()).collect();
        let mut fired: Vec<i128> = self.fired.iter().map(|&count| count.into()).collect();
        let (entering, leaving, mut ticker) =
            (graph.entering(part), graph.leaving(part), Ticker::new(budget));
        let channel = |arc: usize| &graph.channels[part.channels[arc]];
        let mut has_fired = true;
        while std::mem::take(&mut has_fired) {
            for (position, &transition) in part.transitions.iter().enumerate() {
                let definition = &graph.net.transitions()[transition];
                let needs = |arc: usize, firing: i128| channel(arc).consume.weight(firing);
                while left[position] > 0
                    && entering
                        .from(position)
                        .all(|(arc, _)| queues[arc].count >= needs(arc, fired[position]))
                {
                    ticker.tick()?;
                    let firing = fired[position];
                    let busy = graph.duration(transition, firing + definition.phases() as i128 - 1);
                    let turn = &starts[position][starts[position].len() - 1]
                        + if definition.is_reentrant() { &Rational::ZERO } else { busy };
                    let start = entering
                        .from(position)
                        .map(|(arc, _)| queues[arc].take(needs(arc, firing)))
                        .fold(turn, Rational::max);
                    for (arc, _) in leaving.from(position) {
                        let ready =
                            &start + graph.duration(transition, firing) + &channel(arc).hold;
                        queues[arc].give(ready, channel(arc).produce.weight(firing));
                    }
                    starts[position].pop_front();
                    starts[position].push_back(start);
                    (fired[position], left[position], has_fired) =
                        (firing + 1, left[position] - 1, true);
                }
            }
        }
        confirm(left.iter().all(|&count| count == 0), || "the iteration does not complete".into())?;
        Ok(starts)
    }
}
