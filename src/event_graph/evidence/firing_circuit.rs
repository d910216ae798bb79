//! The critical circuit as a certificate: a closed chain of precedences between firings, which
//! bounds the period from below. Its checker counts tokens, once for each step.
//!
//! A circuit can have millions of steps, so they are stored as differences in variable-length
//! integers.

use std::collections::HashMap;
use std::sync::OnceLock;

use crate::error::confirm;
use crate::event_graph::model::graph::Channel;
use crate::event_graph::{EventGraph, Wait};
use crate::{Rational, Result};

/// One firing of a [`FiringCircuit`], and how it holds the next one back.
///
/// ```
/// # use dioid::{Budget, Rational, net::*, event_graph::*};
/// let belt = PlaceSpec::new("belt").from("a").to("b").hold(6);
/// let pallets = PlaceSpec::new("pallets").from("b").to("a").tokens(2);
/// let net = Net::builder().place(belt)?.place(pallets)?.build()?;
/// let (graph, budget) = (EventGraph::new(&net)?, Budget::default());
/// let Throughput::Live(regime) = graph.throughput(&budget)? else { panic!() };
/// let steps = regime.critical_circuit().unwrap().steps();
/// assert!(steps.iter().any(|step| step.wait == Wait::Tokens(0)));
/// # Ok::<(), dioid::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Step {
    /// The index of the transition.
    pub transition: usize,
    /// The number of the firing, from 0. Each phase is a firing.
    pub firing: u128,
    /// What the next firing needs from this one.
    pub wait: Wait,
    /// The least time from this firing's start to the next one's.
    pub time: Rational,
}

/// Firings of which each must wait for the one before, leading back to the first transition.
///
/// It comes back to a later firing, so the chain repeats for ever and bounds the rate.
///
/// ```
/// # use dioid::{Budget, Rational, net::*, event_graph::*};
/// let belt = PlaceSpec::new("belt").from("a").to("b").hold(6);
/// let pallets = PlaceSpec::new("pallets").from("b").to("a").tokens(2);
/// let net = Net::builder().place(belt)?.place(pallets)?.build()?;
/// let (graph, budget) = (EventGraph::new(&net)?, Budget::default());
/// let Throughput::Live(regime) = graph.throughput(&budget)? else { panic!() };
/// let circuit = regime.critical_circuit().unwrap();
/// assert_eq!(circuit.time() / circuit.advance() as u64, Rational::from(3));
/// circuit.verify(&graph)?;
/// # Ok::<(), dioid::Error>(())
/// ```
#[derive(Clone)]
pub struct FiringCircuit {
    links: Vec<Link>,
    /// The transitions of the links, each with its first firing.
    firsts: Vec<(usize, u128)>,
    /// From the end: for each step its link, and how far its transition's next step is ahead.
    code: Vec<u8>,
    /// The firing of the first transition that waits for the last step.
    closing: u128,
    steps: OnceLock<Vec<Step>>,
}

/// All the steps that differ only in their firing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Link {
    pub(crate) transition: usize,
    pub(crate) wait: Wait,
    pub(crate) time: Rational,
    pub(crate) count: u64,
    /// The position of its transition in `firsts`, and the place of its first step from the end.
    slot: usize,
    rank: u64,
}

/// Collects a circuit from its last step to its first, in about two bytes a step.
#[derive(Default)]
pub(in crate::event_graph) struct CircuitBuilder {
    links: Vec<Link>,
    known: HashMap<(usize, Wait, Rational), usize>,
    slots: HashMap<usize, usize>,
    firsts: Vec<(usize, Option<i128>)>,
    code: Vec<u8>,
    steps: u64,
}

impl CircuitBuilder {
    /// The index of a kind of step.
    pub(in crate::event_graph) fn link(
        &mut self,
        transition: usize,
        wait: Wait,
        time: Rational,
    ) -> usize {
        let slot = *self.slots.entry(transition).or_insert(self.firsts.len());
        if slot == self.firsts.len() {
            self.firsts.push((transition, None));
        }
        *self.known.entry((transition, wait, time.clone())).or_insert_with(|| {
            self.links.push(Link { transition, wait, time, count: 0, slot, rank: 0 });
            self.links.len() - 1
        })
    }

    pub(in crate::event_graph) fn prepend(&mut self, link: usize, firing: i128) {
        let entry = &mut self.links[link];
        self.steps += 1;
        (entry.count, entry.rank) = (entry.count + 1, self.steps);
        let ahead = self.firsts[entry.slot].1.replace(firing).map_or(0, |later| later - firing);
        for number in [ahead as u128, link as u128] {
            // Seven bits a byte. The low ones come last, and are read first.
            let bytes = (128 - number.leading_zeros()).div_ceil(7).max(1);
            let byte =
                |index: u32| (number >> (7 * index)) as u8 & 127 | u8::from(index + 1 < bytes) << 7;
            self.code.extend((0..bytes).rev().map(byte));
        }
    }

    pub(in crate::event_graph) fn bytes(&self) -> usize {
        self.code.len()
    }

    /// `renumber` gives the number from 0 of a transition's firing. The circuit must have a step.
    pub(in crate::event_graph) fn finish(
        self,
        closing: i128,
        renumber: impl Fn(usize, i128) -> u128,
    ) -> FiringCircuit {
        let first = |(transition, firing): (usize, Option<i128>)| {
            (transition, renumber(transition, firing.unwrap_or(0)))
        };
        let leader =
            self.links.iter().max_by_key(|link| link.rank).map_or(0, |link| link.transition);
        FiringCircuit {
            closing: renumber(leader, closing),
            firsts: self.firsts.into_iter().map(first).collect(),
            links: self.links,
            code: self.code,
            steps: OnceLock::new(),
        }
    }
}

impl FiringCircuit {
    pub(in crate::event_graph) fn of_steps(steps: Vec<Step>, closing: u128) -> Self {
        let mut circuit = CircuitBuilder::default();
        for Step { transition, firing, wait, time } in steps.into_iter().rev() {
            let link = circuit.link(transition, wait, time);
            circuit.prepend(link, firing as i128);
        }
        circuit.finish(closing as i128, |_, firing| firing as u128)
    }

    /// The same circuit, moved back by as many whole iterations as keep all firing numbers at 0 or
    /// above. `firings` gives those of a transition in one iteration.
    pub(in crate::event_graph) fn in_first_iteration(
        mut self,
        firings: impl Fn(usize) -> u128,
    ) -> Self {
        let earlier = self
            .firsts
            .iter()
            .map(|&(transition, first)| first / firings(transition))
            .min()
            .unwrap_or(0);
        self.closing -= earlier * firings(self.first().transition);
        self.firsts
            .iter_mut()
            .for_each(|(transition, first)| *first -= earlier * firings(*transition));
        self
    }

    /// The firings in order; there is at least one. A circuit can have millions, and keeps them
    /// packed until this is called. [`iter`](Self::iter) does without the memory.
    pub fn steps(&self) -> &[Step] {
        self.steps.get_or_init(|| self.iter().collect())
    }

    /// The [`steps`](Self::steps), one at a time.
    pub fn iter(&self) -> impl Iterator<Item = Step> + '_ {
        let (mut bytes, mut firings) = (self.code.iter().rev(), self.firsts.clone());
        let mut read = move || {
            let mut number = 0;
            for shift in (0..).step_by(7) {
                let byte = bytes.next()?;
                number |= u128::from(byte & 127) << shift;
                if byte & 128 == 0 {
                    break;
                }
            }
            Some(number)
        };
        std::iter::from_fn(move || {
            let Link { transition, wait, time, slot, .. } = &self.links[read()? as usize];
            let firing = firings[*slot].1;
            firings[*slot].1 += read()?;
            Some(Step { transition: *transition, firing, wait: *wait, time: time.clone() })
        })
    }

    /// In the order of first use.
    pub(crate) fn links(&self) -> Vec<&Link> {
        let mut links: Vec<&Link> = self.links.iter().collect();
        links.sort_by_key(|link| std::cmp::Reverse(link.rank));
        links
    }

    /// The sum of the delays.
    pub fn time(&self) -> Rational {
        self.links.iter().map(|link| &link.time * Rational::from(link.count)).sum()
    }

    pub(crate) fn first(&self) -> Step {
        self.iter().next().expect("a circuit has a step")
    }

    /// How many firings the first transition advances in one turn of the circuit.
    pub fn advance(&self) -> u128 {
        self.closing - self.first().firing
    }

    /// The indices of its places, each once, in the order of first use.
    pub fn places(&self) -> Vec<usize> {
        first_uses(self.links().into_iter().filter_map(|link| link.wait.place()))
    }

    /// The indices of its transitions, each once, in the order of first use.
    pub fn transitions(&self) -> Vec<usize> {
        first_uses(self.links().into_iter().map(|link| link.transition))
    }

    /// Checks by counting tokens that each step does hold the next one back for its delay, and that
    /// the same holds one turn later.
    ///
    /// # Errors
    /// [`Refuted`](crate::Error::Refuted), with what does not hold.
    pub fn verify(&self, graph: &EventGraph<'_>) -> Result<()> {
        let first = self.first();
        let phases = graph
            .net
            .transitions()
            .get(first.transition)
            .map_or(1, |transition| transition.phases());
        let start = Rational::from(self.advance() as i128) / Rational::from(phases);
        let mut rounds = start.clone();
        verify_chain(graph, self.iter(), (first.transition, self.closing), |index, channel| {
            rounds *= channel.map_or(Rational::ONE, Channel::gain);
            confirm(rounds.is_integer(), || {
                format!("step {index} does not repeat in the same phase")
            })
        })?;
        confirm(rounds == start, || "the circuit's weights do not balance".into())
    }
}

/// Checks that each step holds back the next, and the last one the firing `end`. `then` sees each.
pub(in crate::event_graph) fn verify_chain(
    graph: &EventGraph<'_>,
    steps: impl Iterator<Item = Step>,
    end: (usize, u128),
    mut then: impl FnMut(usize, Option<&Channel>) -> Result<()>,
) -> Result<()> {
    let (transitions, mut steps) = (graph.net.transitions(), steps.enumerate().peekable());
    while let Some((index, step)) = steps.next() {
        confirm(step.transition < transitions.len(), || {
            "a step is not one of this net's transitions".into()
        })?;
        let (next, number) = steps.peek().map_or(end, |(_, next)| (next.transition, next.firing));
        let (firing, number) = (step.firing as i128, number as i128);
        let (duration, channel) =
            (graph.duration(step.transition, firing), graph.channel(step.wait));
        let holds = step.time.is_finite()
            && match channel {
                None => {
                    let least = if transitions[step.transition].is_reentrant() {
                        &Rational::ZERO
                    } else {
                        duration
                    };
                    step.wait == Wait::Turn
                        && next == step.transition
                        && number > firing
                        && step.time <= *least
                }
                Some(channel) => {
                    (channel.from, channel.to) == (step.transition, next)
                        && channel.produce.moves_any(firing)
                        && channel.consume.before(number + 1)
                            > channel.tokens + channel.produce.before(firing)
                        && step.time <= duration + &channel.hold
                }
            };
        confirm(holds, || format!("step {index} does not hold the next one back"))?;
        then(index, channel)?;
    }
    Ok(())
}

impl PartialEq for FiringCircuit {
    fn eq(&self, other: &Self) -> bool {
        self.closing == other.closing && self.iter().eq(other.iter())
    }
}

impl Eq for FiringCircuit {}

impl std::fmt::Debug for FiringCircuit {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("FiringCircuit")
            .field("steps", &self.steps())
            .field("closing", &self.closing)
            .finish()
    }
}

#[cfg(feature = "serde")]
impl serde::Serialize for FiringCircuit {
    fn serialize<Z: serde::Serializer>(&self, serializer: Z) -> Result<Z::Ok, Z::Error> {
        use serde::ser::SerializeStruct;
        let mut object = serializer.serialize_struct("FiringCircuit", 2)?;
        object.serialize_field("steps", self.steps())?;
        object.serialize_field("closing", &self.closing)?;
        object.end()
    }
}

#[cfg(feature = "serde")]
impl<'de> serde::Deserialize<'de> for FiringCircuit {
    fn deserialize<Z: serde::Deserializer<'de>>(deserializer: Z) -> Result<Self, Z::Error> {
        #[derive(serde::Deserialize)]
        #[serde(rename = "FiringCircuit")]
        struct Stored {
            steps: Vec<Step>,
            closing: u128,
        }

        let Stored { steps, closing } = Stored::deserialize(deserializer)?;
        let mut last = HashMap::new();
        let goes_on = |step: &Step| {
            last.insert(step.transition, step.firing).is_none_or(|earlier| earlier <= step.firing)
                && i128::try_from(step.firing.max(closing)).is_ok()
        };
        if steps.first().is_none_or(|first| closing < first.firing) || !steps.iter().all(goes_on) {
            return Err(serde::de::Error::custom(
                "a circuit has steps, and its firings never go back",
            ));
        }
        Ok(Self::of_steps(steps, closing))
    }
}

fn first_uses(indices: impl Iterator<Item = usize>) -> Vec<usize> {
    let mut seen = std::collections::HashSet::new();
    indices.filter(|&index| seen.insert(index)).collect()
}
