//! How the choices are made: token by token, or in proportions.

use crate::routed::RoutedNet;
use crate::{Error, Rational, Result};

/// For each [`Choice`](crate::routed::Choice), the option that each bunch of tokens takes: an opening, and
/// then a cycle that repeats for ever. It is fair if every cycle has every option.
///
/// ```
/// # use dioid::{Budget, Rational, net::*, routed::*};
/// let parts = PlaceSpec::new("parts").from("reuse").to("reuse").to("scrap").tokens(3);
/// let net = Net::builder().place(parts)?.build()?;
/// let (routed, budget) = (RoutedNet::new(&net)?, Budget::default());
/// let firings = routed.total_firings(&Routing::in_turn(&routed), &budget)?;
/// assert_eq!(firings[1], 3.into()); // each part is scrapped in the end
/// # Ok::<(), dioid::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Routing {
    pub(in crate::routed) sequences: Vec<Sequence>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(in crate::routed) struct Sequence {
    options: usize,
    /// (option, how many times in a row).
    pub(in crate::routed) opening: Vec<(usize, Rational)>,
    pub(in crate::routed) cycle: Vec<usize>,
}

impl Routing {
    /// Each choice takes its options in turn.
    pub fn in_turn(net: &RoutedNet<'_>) -> Self {
        let sequence = |options: usize| Sequence {
            options,
            opening: Vec::new(),
            cycle: (0..options).collect(),
        };
        Self {
            sequences: net
                .choices()
                .iter()
                .map(|choice| sequence(choice.options().len()))
                .collect(),
        }
    }

    /// Sets one choice: first each (option, times) of `opening`, then `cycle` again and again.
    ///
    /// # Errors
    /// If there is no such choice, or the rest does not suit its options.
    pub fn set(
        &mut self,
        choice: usize,
        opening: impl IntoIterator<Item = (usize, impl Into<Rational>)>,
        cycle: &[usize],
    ) -> Result<()> {
        let opening: Vec<(usize, Rational)> =
            opening.into_iter().map(|(option, times)| (option, times.into())).collect();
        let fits = |sequence: &&mut Sequence| {
            let is_run = |(option, times): &(usize, Rational)| {
                *option < sequence.options && times.is_integer() && !times.is_negative()
            };
            opening.iter().all(is_run)
                && !cycle.is_empty()
                && cycle.iter().all(|&option| option < sequence.options)
        };
        let Some(sequence) = self.sequences.get_mut(choice).filter(fits) else {
            return Err(Error::Invalid(format!(
                "choice {choice} needs a cycle and whole counts, all of its own options"
            )));
        };
        (sequence.opening, sequence.cycle) = (
            opening.into_iter().filter(|(_, times)| times.is_positive()).collect(),
            cycle.to_vec(),
        );
        Ok(())
    }

    pub(in crate::routed) fn check(&self, net: &RoutedNet<'_>) -> Result<()> {
        check_shape(net, self.sequences.iter().map(|sequence| sequence.options))
    }
}

impl Sequence {
    /// How often each option is taken by the longest start of the sequence whose `cost` is within
    /// `supply`, which may be infinite.
    pub(in crate::routed) fn counts(
        &self,
        mut supply: Rational,
        cost: impl Fn(usize) -> Rational,
    ) -> Vec<Rational> {
        let mut counts = vec![Rational::ZERO; self.options];
        let mut take = |option: usize, times: &Rational, supply: &mut Rational| {
            let taken = (&*supply / cost(option)).floor().min(times.clone());
            if supply.is_finite() {
                *supply -= &taken * cost(option);
            }
            counts[option] += &taken;
            taken == *times
        };
        if self.opening.iter().all(|(option, times)| take(*option, times, &mut supply)) {
            let rounds =
                (&supply / self.cycle.iter().map(|&option| cost(option)).sum::<Rational>()).floor();
            let _ = [rounds, Rational::ONE]
                .iter()
                .all(|times| self.cycle.iter().all(|&option| take(option, times, &mut supply)));
        }
        counts
    }
}

/// For each [`Choice`](crate::routed::Choice), the share of the fluid that each option gets. It is fair if
/// no share is 0.
///
/// ```
/// # use dioid::{Budget, Rational, net::*, routed::*};
/// let parts = PlaceSpec::new("parts").from("reuse").to("reuse").to("scrap").tokens(3);
/// let net = Net::builder().place(parts)?.build()?;
/// let (routed, budget) = (RoutedNet::new(&net)?, Budget::default());
/// let flow = routed.total_flow(&Filter::uniform(&routed), &budget)?;
/// assert_eq!(flow, [3.into(), 3.into()]);
/// # Ok::<(), dioid::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Filter {
    pub(in crate::routed) shares: Vec<Vec<Rational>>,
}

impl Filter {
    /// Equal shares.
    pub fn uniform(net: &RoutedNet<'_>) -> Self {
        let equal = |options: usize| vec![Rational::from(options).recip(); options];
        Self { shares: net.choices().iter().map(|choice| equal(choice.options().len())).collect() }
    }

    /// Sets one choice. The shares must not be negative, and must add up to 1.
    ///
    /// # Errors
    /// If there is no such choice, or the rest does not suit its options.
    pub fn set(&mut self, choice: usize, shares: &[Rational]) -> Result<()> {
        let is_whole = !shares.iter().any(Rational::is_negative)
            && shares.iter().sum::<Rational>() == Rational::ONE;
        let current =
            self.shares.get_mut(choice).filter(|current| is_whole && current.len() == shares.len());
        current.map(|current| current.clone_from_slice(shares)).ok_or_else(|| {
            Error::Invalid(format!(
                "choice {choice} needs a share for each option, and they must add up to 1"
            ))
        })
    }

    /// The shares of a choice's options.
    ///
    /// # Panics
    /// If there is no such choice.
    pub fn shares(&self, choice: usize) -> &[Rational] {
        &self.shares[choice]
    }

    pub(in crate::routed) fn check(&self, net: &RoutedNet<'_>) -> Result<()> {
        check_shape(net, self.shares.iter().map(Vec::len))
    }

    /// For each transition, its firings for each unit that its cluster can take.
    pub(in crate::routed) fn by_transition(&self, net: &RoutedNet<'_>) -> Vec<Rational> {
        let mut rates = vec![Rational::ONE; net.transitions.len()];
        for (choice, shares) in net.choices().iter().zip(&self.shares) {
            for (&transition, share) in net.clusters[choice.cluster].transitions.iter().zip(shares)
            {
                rates[transition] = share / Rational::from(net.transitions[transition].cost);
            }
        }
        rates
    }
}

fn check_shape(net: &RoutedNet<'_>, options: impl Iterator<Item = usize>) -> Result<()> {
    let fits = options.eq(net.choices().iter().map(|choice| choice.options().len()));
    if fits {
        Ok(())
    } else {
        Err(Error::Invalid("the routing or filter is that of another net".into()))
    }
}
