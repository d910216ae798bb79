//! The time windows of a place in a P-time net. A *rule* is the window for one mode, such as a product,
//! with what a repair pays to move its ends.

use std::borrow::Cow;

use super::{Net, Place, Rule};
use crate::{Error, Interval, Rational, Result};

/// What it costs to move either end of a window by one unit of time, unless the model says so.
pub(crate) const DEFAULT_COSTS: [Rational; 2] = [Rational::ONE, Rational::ONE];

impl Rule {
    fn plain(window: Interval) -> Self {
        Self { mode: None, window, costs: DEFAULT_COSTS }
    }
}

impl Place {
    /// The window of the tokens that a firing in this mode brings. With `None`, the place binds
    /// nothing in that mode.
    ///
    /// ```
    /// use dioid::net::{Net, PlaceSpec};
    /// let oven = PlaceSpec::new("oven").from("load").to("unload").window_in("rye", 50, 60);
    /// let net = Net::builder().place(oven)?.build()?;
    /// assert_eq!(net.modes(), ["rye"]);
    /// assert_eq!(net.places()[0].window_in("rye").unwrap().low(), &50.into());
    /// assert_eq!(net.places()[0].window_in("white"), None);
    /// # Ok::<(), dioid::Error>(())
    /// ```
    pub fn window_in(&self, mode: &str) -> Option<&Interval> {
        let rule = self.rule_in(mode)?;
        Some(self.rules.get(rule).map_or(&self.window, |rule| &rule.window))
    }

    /// Its rules, of which there is at least one.
    pub(crate) fn rules(&self) -> Cow<'_, [Rule]> {
        if self.rules.is_empty() {
            Cow::Owned(vec![Rule::plain(self.window.clone())])
        } else {
            Cow::Borrowed(&self.rules)
        }
    }

    /// The position among the [`rules`](Self::rules) of the one that holds in a mode.
    pub(crate) fn rule_in(&self, mode: &str) -> Option<usize> {
        let find = |mode| self.rules.iter().position(|rule| rule.mode.as_deref() == mode);
        if self.rules.is_empty() { Some(0) } else { find(Some(mode)).or_else(|| find(None)) }
    }

    #[cfg(feature = "formats")]
    pub(crate) fn has_modes(&self) -> bool {
        self.rules.iter().any(|rule| rule.mode.is_some())
    }

    pub(super) fn set_rules(&mut self, mut rules: Vec<Rule>) {
        let windows = || rules.iter().map(|rule| &rule.window);
        let ends = windows().map(Interval::low).min().zip(windows().map(Interval::high).max());
        if let Some(all) = ends.and_then(|(low, high)| Interval::new(low.clone(), high.clone())) {
            self.window = all;
        }
        if rules == [Rule::plain(self.window.clone())] {
            rules = Vec::new();
        }
        self.rules = rules;
    }
}

impl Net {
    /// The modes that its windows name, such as the products of a line, in order of first mention.
    pub fn modes(&self) -> Vec<&str> {
        let rules = self.places.iter().flat_map(|place| &place.rules);
        let mut modes: Vec<&str> = rules.filter_map(|rule| rule.mode.as_deref()).collect();
        let mut seen = std::collections::HashSet::new();
        modes.retain(|&mode| seen.insert(mode));
        modes
    }

    /// Refuses a net in which a place has several windows, for analyses that take no order of modes.
    pub(crate) fn require_one_window_each(&self) -> Result<()> {
        let Some(place) = self.places.iter().find(|place| place.rules.len() > 1) else {
            return Ok(());
        };
        let (name, modes) = (&place.name, self.modes());
        Err(Error::Unsupported(format!(
            "the window of `{name}` depends on the mode, and the modes are {}; \
             `ptime`, `repair` and `analyze` take their repeating order, as in --modes {}",
            modes.join(", "),
            modes.join(",")
        )))
    }

    /// The same net, with the rules of each place passed through `change`.
    pub(crate) fn with_rules(&self, mut change: impl FnMut(usize, &mut [Rule])) -> Self {
        let mut net = self.clone();
        for (index, place) in net.places.iter_mut().enumerate() {
            let mut rules = place.rules().into_owned();
            change(index, &mut rules);
            place.set_rules(rules);
        }
        net
    }
}
