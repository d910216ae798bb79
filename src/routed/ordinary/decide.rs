//! Decides ordinary liveness, with the cheap methods first.
//!
//! Routed liveness implies it. Failing that, the nearest markings and a few single runs are
//! searched for a starved siphon, and then the whole reachability graph is built.

use super::explore::Exploration;
use super::game::TokenGame;
use super::stall::Stall;
use super::walk;
use crate::routed::{DiscreteLiveness, Proof, RoutedNet};
use crate::{Budget, Error, Exhausted, Result};

/// The markings that are searched before single runs are tried.
const NEAR: usize = 1 << 13;
/// The markings of an unbounded net that are searched.
const UNBOUNDED: usize = 1 << 19;
/// The [checks](Budget::for_checks) that routed liveness gets before the markings have their turn.
const FIRST_TRY: u64 = 5_000;

/// The answer of [`RoutedNet::ordinary_liveness`].
///
/// ```
/// # use dioid::{Budget, Rational, net::*, routed::*};
/// let crane = PlaceSpec::new("crane").from("left").from("right").to("left").to("right").tokens(1);
/// let net = Net::builder().place(crane)?.build()?;
/// let (routed, budget) = (RoutedNet::new(&net)?, Budget::default());
/// assert_eq!(routed.ordinary_liveness(&budget)?.is_live(), Some(true));
/// # Ok::<(), dioid::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum OrdinaryLiveness {
    /// It is live, since it is so under every fair routing.
    LiveUnderRouting(Proof),
    /// It is live: from each of this many markings, which are all, every transition can fire again.
    LiveInAllMarkings(usize),
    /// It is not live.
    Dead(Stall),
    /// It is not known. The place with this index can fill without end, so there is no last marking,
    /// and the nearest half a million showed no dead transition.
    Unbounded(usize),
}

impl OrdinaryLiveness {
    /// The verdict, if there is one.
    pub fn is_live(&self) -> Option<bool> {
        match self {
            Self::LiveUnderRouting(_) | Self::LiveInAllMarkings(_) => Some(true),
            Self::Dead(_) => Some(false),
            Self::Unbounded(_) => None,
        }
    }
}

impl RoutedNet<'_> {
    /// Whether every transition can fire again from every marking that can be reached.
    ///
    /// It is exact for a bounded net, in time and memory that follow its markings and the firings
    /// between them. Other nets are decided where [routed liveness](Self::liveness) settles it, or
    /// a marking turns up in which a siphon is starved.
    ///
    /// ```
    /// use dioid::Budget;
    /// use dioid::net::{Net, PlaceSpec};
    /// use dioid::routed::{OrdinaryLiveness, RoutedNet};
    ///
    /// // A worker who is sent home takes the key along.
    /// let net = Net::builder()
    ///     .place(PlaceSpec::new("key").from("work").to("work").to("leave").tokens(1))?
    ///     .build()?;
    /// let (net, budget) = (RoutedNet::new(&net)?, Budget::default());
    /// let OrdinaryLiveness::Dead(stall) = net.ordinary_liveness(&budget)? else { panic!() };
    /// assert_eq!((stall.sequence(), stall.dead()), (&[1][..], &[0, 1][..]));
    /// stall.verify(&net, &budget)?;
    /// # Ok::<(), dioid::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Undecided`](Error::Undecided) if the budget runs out.
    pub fn ordinary_liveness(&self, budget: &Budget) -> Result<OrdinaryLiveness> {
        if let Ok(routed) = self.liveness(&budget.for_checks(FIRST_TRY)) {
            return self.ordinary_liveness_given(Some(&routed), budget);
        }
        match self.ordinary_liveness_given(None, budget) {
            open
            @ (Ok(OrdinaryLiveness::Unbounded(_)) | Err(Error::Undecided(Exhausted::Size))) => self
                .liveness(budget)
                .map_or(open, |routed| self.ordinary_liveness_given(Some(&routed), budget)),
            settled => settled,
        }
    }

    /// The same, where the routed verdict is known or is not to be sought.
    pub(crate) fn ordinary_liveness_given(
        &self,
        routed: Option<&DiscreteLiveness>,
        budget: &Budget,
    ) -> Result<OrdinaryLiveness> {
        let killing = match routed {
            Some(DiscreteLiveness::Live(proof)) => {
                return Ok(OrdinaryLiveness::LiveUnderRouting(*proof));
            }
            Some(DiscreteLiveness::Dead(killing)) => Some(killing),
            None => None,
        };
        let game = TokenGame::new(self.net());
        let mut markings = Exploration::new(&game);
        let mut stall = markings.advance(NEAR, budget)?;
        if stall.is_none() && !markings.is_complete() {
            if let Some(killing) = killing {
                let most = if self.net().is_equal_conflict() { usize::MAX } else { NEAR };
                stall = walk::by_routing(&game, killing, most, budget)?;
            }
            if stall.is_none() {
                stall = walk::at_random(&game, budget)?;
            }
        }
        while stall.is_none() && !markings.is_complete() {
            if markings.expanded() >= UNBOUNDED
                && let Some(place) = markings.growing_place()
            {
                return Ok(OrdinaryLiveness::Unbounded(place));
            }
            stall = markings.advance(2 * markings.expanded(), budget)?;
        }
        if stall.is_none() {
            stall = markings.lacking_component(budget)?;
        }
        Ok(stall.map_or(
            OrdinaryLiveness::LiveInAllMarkings(markings.expanded()),
            OrdinaryLiveness::Dead,
        ))
    }
}
