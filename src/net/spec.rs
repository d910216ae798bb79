//! Descriptions of a transition and of a place, for the builder.

use super::{DEFAULT_COSTS, Rule};
use crate::{Number, Rational};

/// The exact times, with 0 for a NaN, which is noted for the builder to refuse.
fn times(values: impl IntoIterator<Item = impl Number>, has_nan: &mut bool) -> Vec<Rational> {
    values.into_iter().map(|value| time(value, has_nan)).collect()
}

fn time(value: impl Number, has_nan: &mut bool) -> Rational {
    value.to_decimal().inspect_err(|_| *has_nan = true).unwrap_or_default()
}

/// A transition for [`NetBuilder::transition`](super::NetBuilder::transition).
///
/// ```
/// let oven = dioid::net::TransitionSpec::new("oven").duration(2.5).reentrant(true);
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct TransitionSpec {
    pub(super) name: String,
    pub(super) durations: Vec<Rational>,
    pub(super) reentrant: Option<bool>,
    pub(super) has_nan: bool,
}

impl TransitionSpec {
    /// A transition of duration 0.
    pub fn new(name: impl Into<String>) -> Self {
        Self { name: name.into(), durations: vec![Rational::ZERO], reentrant: None, has_nan: false }
    }

    /// The time that each firing takes.
    pub fn duration(self, duration: impl Number) -> Self {
        self.durations([duration])
    }

    /// A duration per phase.
    pub fn durations(mut self, durations: impl IntoIterator<Item = impl Number>) -> Self {
        Self { durations: times(durations, &mut self.has_nan), ..self }
    }

    /// Whether firings may overlap, in place of the builder's default.
    pub fn reentrant(self, reentrant: bool) -> Self {
        Self { reentrant: Some(reentrant), ..self }
    }
}

/// A place for [`NetBuilder::place`](super::NetBuilder::place). Transitions exist by being named.
///
/// ```
/// let bath = dioid::net::PlaceSpec::new("bath").from("dip").to("lift").window(4.5, 6);
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct PlaceSpec {
    pub(super) name: String,
    pub(super) producers: Vec<(String, Vec<u64>)>,
    pub(super) consumers: Vec<(String, Vec<u64>)>,
    pub(super) tokens: u64,
    pub(super) rules: Vec<RuleSpec>,
    /// The position in `rules` of a window that was given anew after the last one.
    pub(super) replaced: Option<usize>,
    pub(super) capacity: Option<u64>,
    pub(super) arrivals: Option<Vec<Rational>>,
    pub(super) has_nan: bool,
}

/// A [`Rule`] that is yet to be checked.
#[derive(Clone, Debug)]
pub(crate) struct RuleSpec {
    pub(crate) mode: Option<String>,
    pub(crate) ends: [Rational; 2],
    pub(crate) costs: [Rational; 2],
}

impl Default for RuleSpec {
    fn default() -> Self {
        Self { mode: None, ends: [Rational::ZERO, Rational::INFINITY], costs: DEFAULT_COSTS }
    }
}

impl From<&Rule> for RuleSpec {
    fn from(Rule { mode, window, costs }: &Rule) -> Self {
        let ends = [window.low().clone(), window.high().clone()];
        Self { mode: mode.clone(), ends, costs: costs.clone() }
    }
}

impl PlaceSpec {
    /// An empty, unbounded place without arcs, in which a token may stay for any time.
    pub fn new(name: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            producers: Vec::new(),
            consumers: Vec::new(),
            tokens: 0,
            rules: Vec::new(),
            replaced: None,
            capacity: None,
            arrivals: None,
            has_nan: false,
        }
    }

    /// Adds a producer that brings one token a firing.
    pub fn from(self, transition: impl Into<String>) -> Self {
        self.from_weighted(transition, [1])
    }

    /// Adds a producer with one weight, or with a weight per phase.
    #[allow(clippy::wrong_self_convention, reason = "named after the `from` of model files")]
    pub fn from_weighted(
        mut self,
        transition: impl Into<String>,
        produce: impl IntoIterator<Item = u64>,
    ) -> Self {
        self.producers.push((transition.into(), produce.into_iter().collect()));
        self
    }

    /// Adds a consumer that takes one token a firing.
    pub fn to(self, transition: impl Into<String>) -> Self {
        self.to_weighted(transition, [1])
    }

    /// Adds a consumer with one weight, or with a weight per phase.
    pub fn to_weighted(
        mut self,
        transition: impl Into<String>,
        consume: impl IntoIterator<Item = u64>,
    ) -> Self {
        self.consumers.push((transition.into(), consume.into_iter().collect()));
        self
    }

    /// The initial marking.
    pub fn tokens(self, tokens: u64) -> Self {
        Self { tokens, ..self }
    }

    /// A token must stay for `least`, and may stay for ever.
    pub fn hold(self, least: impl Number) -> Self {
        self.window(least, Rational::INFINITY)
    }

    /// A token must stay for `least`, and dies if it stays longer than `most`.
    pub fn window(self, least: impl Number, most: impl Number) -> Self {
        self.window_for(None, least, most)
    }

    /// The window of the tokens that a firing in this mode brings. In other modes the place has
    /// its plain [`window`](Self::window) if it was given one, and otherwise binds nothing.
    pub fn window_in(self, mode: impl Into<String>, least: impl Number, most: impl Number) -> Self {
        self.window_for(Some(mode.into()), least, most)
    }

    fn window_for(mut self, mode: Option<String>, least: impl Number, most: impl Number) -> Self {
        let ends = [time(least, &mut self.has_nan), time(most, &mut self.has_nan)];
        self.replaced = self.rules.iter().position(|rule| rule.mode == mode);
        match self.replaced {
            Some(position) => self.rules[position].ends = ends,
            None => self.rules.push(RuleSpec { mode, ends, ..RuleSpec::default() }),
        }
        self
    }

    /// What a [repair](crate::ptime::repair) pays for each unit of time by which it moves the ends
    /// of the window that was given last. It is 1 by default, and ∞ keeps an end where it is.
    pub fn costs(mut self, of_least: impl Number, of_most: impl Number) -> Self {
        let costs = [time(of_least, &mut self.has_nan), time(of_most, &mut self.has_nan)];
        match self.replaced.or(self.rules.len().checked_sub(1)) {
            Some(position) => self.rules[position].costs = costs,
            None => self.rules.push(RuleSpec { costs, ..RuleSpec::default() }),
        }
        self
    }

    #[cfg(feature = "formats")]
    pub(crate) fn with_rule(mut self, rule: RuleSpec) -> Self {
        self.rules.push(rule);
        Self { replaced: None, ..self }
    }

    /// The most tokens that the place holds.
    pub fn capacity(self, capacity: u64) -> Self {
        Self { capacity: Some(capacity), ..self }
    }

    /// The date at which each initial token arrived, for strict initial conditions.
    pub fn arrivals(mut self, dates: impl IntoIterator<Item = impl Number>) -> Self {
        Self { arrivals: Some(times(dates, &mut self.has_nan)), ..self }
    }
}
