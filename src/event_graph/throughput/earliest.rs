//! The earliest, or self-timed, schedule: the first start dates of each transition.
//!
//! The dater equations are evaluated on demand with an explicit stack, in time linear in the
//! firings asked for and those that feed them.

use crate::budget::Ticker;
use crate::event_graph::{EventGraph, Liveness};
use crate::memory::has_memory;
use crate::{Budget, Exhausted, Rational, Result};

impl EventGraph<'_> {
    /// The start dates of each transition's first `firings` firings, when all fire as early as they
    /// can. A transition that deadlocks has fewer.
    ///
    /// With weights, some transitions must fire more often to feed the others. All those firings
    /// count against the budget's size, and the time is linear in them.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn earliest_dates(&self, firings: usize, budget: &Budget) -> Result<Vec<Vec<Rational>>> {
        budget.run(|| {
            let n = self.net.transitions().len();
            budget.check_size(firings.saturating_mul(n))?;
            let entering = self.entering(&self.whole());
            self.require_memory(firings, budget)?;
            let mut most = vec![i128::MAX; n];
            for supply in &self.supplies {
                most[supply.transition] = most[supply.transition].min(supply.firings);
            }
            let mut dates: Vec<Vec<Rational>> = vec![Vec::new(); n];
            // For each channel, the producer's firings whose tokens the consumer has waited for so far.
            let mut awaited = vec![0_usize; self.channels.len()];
            let (mut is_waiting, mut total, mut ticker) = (vec![false; n], 0, Ticker::new(budget));

            for goal in 0..n {
                // Transitions with the firings asked of them, each needed by the one below.
                let mut demands: Vec<(usize, i128)> = vec![(goal, firings as i128)];
                while let Some(&(transition, wanted)) = demands.last() {
                    ticker.tick()?;
                    let firing = dates[transition].len();
                    is_waiting[transition] = (firing as i128) < wanted.min(most[transition]);
                    if !is_waiting[transition] {
                        demands.pop();
                        continue;
                    }
                    let needs = entering.from(transition).map(|(index, from)| {
                        let channel = &self.channels[index];
                        let last = channel.consume.before(firing as i128 + 1) - 1 - channel.tokens;
                        (
                            index,
                            from,
                            if last < 0 { 0 } else { channel.produce.firing_of(last) + 1 },
                        )
                    });
                    match needs
                        .clone()
                        .find(|&(_, from, needed)| (dates[from].len() as i128) < needed)
                    {
                        Some((_, from, needed)) if is_waiting[from] || most[from] < needed => {
                            most[transition] = firing as i128
                        }
                        Some((_, from, needed)) => demands.push((from, needed)),
                        None => {
                            let mut date =
                                dates[transition].last().map_or(Rational::ZERO, |last| {
                                    last + self.turn(transition, firing - 1)
                                });
                            for (index, from, needed) in needs {
                                let channel = &self.channels[index];
                                let first = std::mem::replace(&mut awaited[index], needed as usize);
                                for (producer_firing, start) in
                                    (first..).zip(&dates[from][first..needed as usize])
                                {
                                    if channel.produce.moves_any(producer_firing as i128) {
                                        date = date.max(
                                            start
                                                + self.duration(from, producer_firing as i128)
                                                + &channel.hold,
                                        );
                                    }
                                }
                            }
                            dates[transition].push(date);
                            total += 1;
                            budget.check_size(total)?;
                        }
                    }
                }
            }
            dates.iter_mut().for_each(|dates| dates.truncate(firings));
            Ok(dates)
        })
    }

    /// Fails at once if the firings that feed the first `firings` are sure to be too many.
    fn require_memory(&self, firings: usize, budget: &Budget) -> Result<()> {
        const SWEEPS: usize = 4;
        const MOST: i128 = 1 << 40;
        let mut needed = vec![firings as i128; self.serial.len()];
        let sweeps =
            (0..SWEEPS).flat_map(|_| self.channels.iter().chain(self.channels.iter().rev()));
        for channel in sweeps {
            let last = channel.consume.before(needed[channel.to]) - 1 - channel.tokens;
            let producer_firings = if last < 0 { 0 } else { channel.produce.firing_of(last) + 1 };
            needed[channel.from] = needed[channel.from].max(producer_firings.min(MOST));
        }
        let total = usize::try_from(needed.iter().sum::<i128>()).unwrap_or(usize::MAX);
        // A list may hold twice the room that it uses.
        let fits =
            budget.check_size(total).is_ok() && has_memory(total * 2 * size_of::<Rational>());
        // A net that deadlocks may stop long before.
        if !fits && !matches!(self.liveness(budget)?, Liveness::Dead(_)) {
            return Err(Exhausted::Size.into());
        }
        Ok(())
    }
}
