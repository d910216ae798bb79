//! The cyclic hoist scheduling problem: the order of moves with the least period.

use super::branch_and_bound::Search;
use super::times::{self, Integer, Times};
use super::{Line, Schedule};
use crate::number::{Scale, Whole};
use crate::{Budget, Error, Exhausted, Rational, Result};

/// The answer of [`Line::best_order`]. See the [module](super) for an example.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct BestOrder {
    /// The fastest that was found.
    pub schedule: Option<Schedule>,
    /// No order has a shorter period. It is ∞ if no order has any.
    pub lower_bound: Rational,
    /// Why the search stopped early. With `None`, the schedule is proved to be the fastest.
    pub interruption: Option<Exhausted>,
}

impl Line {
    /// The order of moves with the least period, by a search that rules out all others. It uses all
    /// threads, and gives the same order with any number of them.
    ///
    /// The problem is NP-hard. If the budget runs out, the answer has the best order so far and a
    /// bound from below.
    ///
    /// # Errors
    /// If the times have so many digits that their products outgrow 128 bits.
    #[doc(alias("cyclic hoist scheduling", "cluster tool", "robotic cell"))]
    pub fn best_order(&self, budget: &Budget) -> Result<BestOrder> {
        match times::scale(self) {
            (scale, bound) if scale.is_whole && i64::holds(&bound) => {
                self.search::<i64>(&scale, budget)
            }
            (scale, bound) if scale.is_whole && i128::holds(&bound) => {
                self.search::<i128>(&scale, budget)
            }
            _ => Err(Error::Unsupported(
                "the times have too many digits for the search; round them".into(),
            )),
        }
    }

    fn search<T: Integer>(&self, scale: &Scale, budget: &Budget) -> Result<BestOrder> {
        let times = Times::<T>::new(self, scale);
        let mut search = Search::new(&times, scale.factor.recip(), budget);
        let interruption = match search.run() {
            Err(Error::Undecided(cause)) => Some(cause),
            other => other.map(|()| None)?,
        };
        let rating =
            search.order().map(|order| self.rate(&order, &Budget::unlimited())).transpose()?;
        let schedule = rating.and_then(|rating| rating.schedule);
        let is_infeasible = schedule.is_none() && interruption.is_none();
        let lower_bound = if is_infeasible { Rational::INFINITY } else { search.lower_bound() };
        Ok(BestOrder { schedule, lower_bound, interruption })
    }
}
