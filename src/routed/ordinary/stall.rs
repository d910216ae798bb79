//! Firings after which some transitions are dead, and the checker.

use std::collections::HashSet;

use super::game::TokenGame;
use crate::error::confirm;
use crate::routed::RoutedNet;
use crate::{Budget, Result};

/// The evidence that a net is not live in the ordinary sense.
///
/// [`RoutedNet::ordinary_liveness`] has an example.
///
/// ```
/// # use dioid::{Budget, Rational, net::*, routed::*};
/// let parts = PlaceSpec::new("parts").from("reuse").to("reuse").to("scrap").tokens(3);
/// let net = Net::builder().place(parts)?.build()?;
/// let (routed, budget) = (RoutedNet::new(&net)?, Budget::default());
/// let OrdinaryLiveness::Dead(stall) =
///     routed.ordinary_liveness(&budget)? else { panic!() };
/// assert_eq!(stall.sequence(), [1, 1, 1]);
/// stall.verify(&routed, &budget)?;
/// # Ok::<(), dioid::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Stall {
    pub(super) sequence: Vec<usize>,
    pub(super) dead: Vec<usize>,
}

impl Stall {
    /// Transitions that can fire in this order from the initial marking.
    pub fn sequence(&self) -> &[usize] {
        &self.sequence
    }

    /// Transitions that never fire after that, whatever else does; ascending.
    pub fn dead(&self) -> &[usize] {
        &self.dead
    }

    /// Fires the sequence. Then either the dead transitions lack tokens that only they could bring,
    /// or a plain search of all markings that follow finds none of them enabled.
    ///
    /// # Errors
    /// [`Refuted`](crate::Error::Refuted) if it does not hold, and
    /// [`Undecided`](crate::Error::Undecided) if that search passes the budget.
    pub fn verify(&self, net: &RoutedNet<'_>, budget: &Budget) -> Result<()> {
        let (game, transitions) = (TokenGame::new(net.net()), net.net().transitions());
        let fits = self.sequence.iter().chain(&self.dead).all(|&index| index < transitions.len());
        confirm(fits && !self.dead.is_empty() && self.dead.is_sorted(), || {
            "the sequence is that of another net".into()
        })?;
        let mut marking = game.initial.clone();
        for (step, &transition) in self.sequence.iter().enumerate() {
            confirm(game.is_enabled(&marking, transition), || {
                format!("firing {} of the sequence is not enabled", step + 1)
            })?;
            game.fire(&mut marking, transition)?;
        }
        let starved = game.starved(&marking);
        if self.dead.iter().all(|dead| starved.binary_search(dead).is_ok()) {
            return Ok(());
        }

        let (mut seen, mut pending) = (HashSet::from([marking.clone()]), vec![marking]);
        while let Some(marking) = pending.pop() {
            budget.check_time()?;
            budget.check_size(seen.len().saturating_mul(1 + marking.len() / 8))?;
            for transition in (0..transitions.len()).filter(|&t| game.is_enabled(&marking, t)) {
                confirm(self.dead.binary_search(&transition).is_err(), || {
                    format!("`{}` can fire again", transitions[transition].name())
                })?;
                let mut next = marking.clone();
                game.fire(&mut next, transition)?;
                if seen.insert(next.clone()) {
                    pending.push(next);
                }
            }
        }
        Ok(())
    }
}
