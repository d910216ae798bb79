//! A net with time windows as an interval system.
//!
//! Tokens leave a place in the order in which they came, so the number of a firing tells which
//! firings brought its tokens. Those relations repeat with each round: the word of modes, or an
//! iteration of a weighted net. The system has a variable for each firing of one round.
//!
//! For modes, see Zorzenon, Komenda and Raisch, "Switched max-plus linear-dual inequalities".

use super::link::Link;
use super::round::Round;
use super::system::PlaceInfo;
use crate::cycles::Adjacency;
use crate::event_graph::EventGraph;
use crate::net::{Connection, Net, Place};
use crate::ptime::{Conflict, Firing, IntervalSystem, Origin, Side, Start};
use crate::{Budget, Error, Exhausted, Rational, Result};

/// Keeps firing numbers, and their sums along a circuit, inside 64 bits.
const MAX_TOKENS: u64 = u32::MAX as u64;

/// A link of an unrolled net takes as much memory as this many of the budget's arcs.
const LINK_SIZE: usize = 4;

impl IntervalSystem {
    /// The system of a P-time event graph, whose variables are the start dates of its transitions.
    ///
    /// The duration of a transition shifts the windows that follow it, and keeps its firings apart
    /// unless it is reentrant. For batches and several products, see [`unrolled`](Self::unrolled).
    ///
    /// # Errors
    /// Naming the place, on a weight other than 1, a choice, a place without a producer, a bounded
    /// place without a consumer, and a window for each of several modes.
    pub fn from_net(net: &Net) -> Result<Self> {
        require_shape(net)?;
        if let Some((place, arc)) = weighted_arc(net) {
            let (place, name) = (place.name(), net.transitions()[arc.transition()].name());
            return Err(Error::Unsupported(format!(
                "place `{place}` has a weight other than 1 on its arc with `{name}`; \
                 a P-time event graph needs weights of 1, and `unrolled` takes others"
            )));
        }
        net.require_one_window_each()?;
        Ok(Unrolling::new(net, &[], Round::plain(net.transitions().len())).system())
    }

    /// The system of a net with several products or with batches, in which each step is one round.
    ///
    /// `modes` is the repeating order of production, and may be empty. Firing k of each transition
    /// has the k-th mode, and a token has the window of the firing that brought it. In a net with
    /// weights, a round is one iteration of its repetition vector.
    ///
    /// There is a variable for each firing of a round, under its transition's name. Periods and
    /// horizons count rounds, and [`firing_in_net`](Self::firing_in_net) translates the evidence.
    ///
    /// ```
    /// use dioid::net::{Net, PlaceSpec};
    /// use dioid::ptime::IntervalSystem;
    /// use dioid::{Budget, Interval};
    ///
    /// let oven = PlaceSpec::new("oven").from("swap").to("swap").tokens(1);
    /// let net = Net::builder().place(oven.window_in("white", 4, 6).window_in("rye", 5, 9))?.build()?;
    /// let budget = Budget::default();
    /// let system = IntervalSystem::unrolled(&net, &["white", "white", "rye"], &budget)?;
    /// assert_eq!(system.periods(&budget)?.range(), Interval::new(13, 21).as_ref());
    /// # Ok::<(), dioid::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`from_net`](Self::from_net), but weights need only be consistent. Also on a mode that
    /// no window names, on modes together with weights, and if the round outgrows the budget.
    pub fn unrolled(net: &Net, modes: &[&str], budget: &Budget) -> Result<Self> {
        require_shape(net)?;
        require_known(net, modes)?;
        let firings = match weighted_arc(net) {
            None => vec![modes.len().max(1); net.transitions().len()],
            Some(_) if modes.is_empty() => budget.run(|| repetition(net))?,
            Some((place, _)) => {
                let fault = "has weights, and a line with batches cannot have modes too";
                return Err(Error::Unsupported(format!("place `{}` {fault}", place.name())));
            }
        };
        if firings.iter().any(|&count| count > 1) {
            let arcs = net.places().iter().flat_map(Place::connections);
            let links = arcs.map(|arc| firings[arc.transition()]).chain(firings.iter().copied());
            budget.check_size(links.fold(0, usize::saturating_add).saturating_mul(LINK_SIZE))?;
        }
        Ok(Unrolling::new(net, modes, Round::new(firings)).system())
    }
}

struct Unrolling<'a> {
    net: &'a Net,
    modes: &'a [&'a str],
    round: Round,
    links: Vec<Link>,
}

/// The way of tokens or of free room from one transition to another.
struct Channel<'a> {
    from: &'a Connection,
    to: &'a Connection,
    tokens: u64,
}

impl<'a> Unrolling<'a> {
    fn new(net: &'a Net, modes: &'a [&'a str], round: Round) -> Self {
        Self { net, modes, round, links: Vec::new() }
    }

    fn system(mut self) -> IntervalSystem {
        let (net, mut names) = (self.net, Vec::new());
        for (index, transition) in net.transitions().iter().enumerate() {
            let variables = self.round.variables(index);
            let spacing =
                if transition.is_reentrant() { &Rational::ZERO } else { transition.duration(0) };
            for variable in variables.clone() {
                let is_first = variable == variables.start;
                let other = if is_first { variables.end - 1 } else { variable - 1 };
                let order = Link::order(variable, spacing.clone());
                self.links.push(Link { other, delay: is_first.into(), ..order });
                names.push(transition.name().to_owned());
            }
        }
        for (index, place) in net.places().iter().enumerate() {
            let ([from], [to]) = (place.producers(), place.consumers()) else { continue };
            self.add_windows(index, &Channel { from, to, tokens: place.tokens() });
            if let Some(capacity) = place.capacity() {
                self.add_room(
                    index,
                    &Channel { from: to, to: from, tokens: capacity - place.tokens() },
                );
            }
        }
        let info = |place: &Place| PlaceInfo {
            arrivals: place.arrivals().to_vec(),
            batch: place.consumers().first().map_or(1, |arc| arc.weight(0)),
            supply: place.producers().first().map_or(1, |arc| arc.weight(0)),
            tokens: place.tokens(),
        };
        let mut system = IntervalSystem {
            places: net.places().iter().map(info).collect(),
            round: self.round,
            ..IntervalSystem::of_links(names, self.links)
        };
        system.deadlock = deadlock(&system);
        system
    }

    /// Of the tokens that a firing takes, the last sets its lower bound and the first its upper one.
    fn add_windows(&mut self, index: usize, channel: &Channel<'_>) {
        let (place, batch) = (&self.net.places()[index], channel.to.weight(0));
        let rules = place.rules();
        let variables = self.round.variables(channel.to.transition());
        for (variable, before) in variables.zip(0..) {
            // Dated initial tokens need not have come before those that the run brings.
            let initial = channel.tokens % batch;
            let is_mixed = before == channel.tokens / batch % self.firings(channel.to);
            let dated = if !place.arrivals().is_empty() && is_mixed { initial } else { 0 };
            let mut tokens = vec![(Side::Lower, batch - 1, batch - dated)];
            if dated == 0 {
                tokens.push((Side::Upper, 0, batch));
            } else {
                let lower = (Side::Lower, dated - 1, dated);
                tokens.extend([
                    (Side::Upper, 0, dated),
                    lower,
                    (Side::Upper, dated, batch - dated),
                ]);
            }
            for (side, token, covers) in tokens {
                let link = self.link(Origin::Place(index), channel, variable, token);
                let position = link.other - self.round.variables(channel.from.transition()).start;
                let mode = self.modes.get(position);
                let Some(rule) = mode.map_or(Some(0), |mode| place.rule_in(mode)) else { continue };
                let stay = [rules[rule].window.low(), rules[rule].window.high()][side.index()];
                if stay.is_finite() {
                    let (offset, initial) = (&link.offset + stay, stay.clone());
                    let (rule, covers) = (rule as u32, covers as u32);
                    self.links.push(Link { side, offset, initial, rule, covers, ..link });
                }
            }
        }
    }

    fn add_room(&mut self, index: usize, channel: &Channel<'_>) {
        for variable in self.round.variables(channel.to.transition()) {
            let last = channel.to.weight(0) - 1;
            self.links.push(self.link(Origin::Room(index), channel, variable, last));
        }
    }

    fn firings(&self, arc: &Connection) -> u64 {
        self.round.variables(arc.transition()).len() as u64
    }

    /// The bound by which a firing waits for the end of the firing that produces one of its tokens.
    fn link(&self, origin: Origin, channel: &Channel<'_>, variable: usize, token: u64) -> Link {
        let Channel { from, to, tokens } = channel;
        let before = (variable - self.round.variables(to.transition()).start) as i64;
        let brought = before * to.weight(0) as i64 + token as i64 - *tokens as i64;
        let number = brought.div_euclid(from.weight(0) as i64) + 1;
        let source = self.round.in_round(Firing { variable: from.transition(), number });
        let duration = self.net.transitions()[from.transition()].duration(0).clone();
        Link {
            origin,
            other: source.variable,
            delay: 1 - source.number,
            token: token as u32,
            ..Link::order(variable, duration)
        }
    }
}

/// A circuit of places without tokens.
fn deadlock(system: &IntervalSystem) -> Option<Conflict> {
    let is_empty = |link: &&Link| link.side == Side::Lower && link.delay == 0;
    let empty: Vec<&Link> = system.links.iter().filter(is_empty).collect();
    let arcs =
        Adjacency::new(system.names.len(), empty.iter().map(|link| link.ends())).any_cycle()?;
    Some(Conflict::deadlock(
        arcs.iter().map(|&arc| system.bound(empty[arc], 1, Start::Free)).collect(),
    ))
}

fn weighted_arc(net: &Net) -> Option<(&Place, &Connection)> {
    let mut arcs =
        net.places().iter().flat_map(|place| place.connections().map(move |arc| (place, arc)));
    arcs.find(|(_, arc)| arc.weights() != [1])
}

fn repetition(net: &Net) -> Result<Vec<usize>> {
    let counts = EventGraph::new(net)?.checked_repetition()?.map_err(|imbalance| {
        let names: Vec<&str> =
            imbalance.places().map(|(place, _)| net.places()[place].name()).collect();
        Error::Unsupported(format!(
            "the weights of `{}` do not balance, so there is no round of batches that repeats",
            names.join("`, `")
        ))
    })?;
    let phases = net.transitions().iter().map(|transition| Rational::from(transition.phases()));
    let firings = counts.iter().zip(phases).map(|(count, phases)| (count * phases).to_integer());
    Ok(firings.collect::<Option<_>>().ok_or(Exhausted::Size)?)
}

fn require_known(net: &Net, modes: &[&str]) -> Result<()> {
    if modes.is_empty() {
        return net.require_one_window_each();
    }
    let known = net.modes();
    let Some(unknown) = modes.iter().find(|mode| !known.contains(mode)) else { return Ok(()) };
    let others = match known[..] {
        [] => "the model has no modes".to_owned(),
        _ => format!("the modes are {}", known.join(", ")),
    };
    Err(Error::Invalid(format!("no window names the mode `{unknown}`; {others}")))
}

fn require_shape(net: &Net) -> Result<()> {
    if let Some(transition) =
        net.transitions().iter().find(|transition| transition.durations().len() > 1)
    {
        let name = transition.name();
        return Err(Error::Unsupported(format!(
            "transition `{name}` has several durations, but a P-time event graph has no phases"
        )));
    }
    match net.places().iter().find_map(|place| Some((place.name(), fault(place)?))) {
        Some((name, fault)) => Err(Error::Unsupported(format!("place `{name}` {fault}"))),
        None => Ok(()),
    }
}

/// Why a P-time event graph cannot have this place, if it cannot. One that only collects tokens is
/// allowed.
fn fault(place: &Place) -> Option<String> {
    let counts = place.connections().map(|arc| arc.weight(0)).chain(place.capacity());
    if counts.fold(place.tokens(), u64::max) > MAX_TOKENS {
        return Some(format!(
            "has too large a marking, weight or capacity: the limit is {MAX_TOKENS}"
        ));
    }
    let is_bounded = || place.rules().iter().any(|rule| rule.window.high().is_finite());
    let fault = match (place.producers(), place.consumers()) {
        _ if place.connections().any(|arc| arc.weights().len() > 1) => {
            "has a weight for each phase, but a P-time event graph has no phases"
        }
        ([_], [_]) => return None,
        (_, []) if is_bounded() || place.capacity().is_some() => {
            "has no consumer, so its window or capacity must fail; give it one"
        }
        (_, []) => return None,
        ([], [_]) => "has no producer, so it runs out; a P-time event graph needs one",
        (_, [_]) => "has several producers; a P-time event graph needs exactly one",
        _ => "is a choice between several consumers; a P-time event graph needs exactly one",
    };
    Some(fault.to_owned())
}
