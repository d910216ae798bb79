//! Random and guided simulation, which can reach a starved siphon that lies too deep for a
//! breadth-first search.

use super::game::{TokenGame, split_mix};
use super::stall::Stall;
use crate::budget::Ticker;
use crate::routed::Killing;
use crate::{Budget, Exhausted};

/// The longest sequence that is given as evidence.
const LONGEST: usize = 1 << 22;
/// The places and transitions that all random runs together may look at.
const RANDOM_WORK: usize = 1 << 26;

/// Runs at random, twice as far each time.
pub(super) fn at_random(game: &TokenGame, budget: &Budget) -> Result<Option<Stall>, Exhausted> {
    let longest = (RANDOM_WORK / (game.initial.len() + game.transition_count())).min(LONGEST) / 2;
    for power in 4..=longest.max(16).ilog2() {
        let pick = |enabled: &[usize], step: usize| {
            let random = split_mix((step as u64) << 8 | u64::from(power));
            Some(enabled[(random % enabled.len() as u64) as usize])
        };
        if let Some(stall) = run(game, 1 << power, pick, budget)? {
            return Ok(Some(stall));
        }
    }
    Ok(None)
}

/// Fires the starved transitions as often as a killing routing does, and the others only when those
/// wait. In an equal-conflict net that starves their siphon, or another on the way.
pub(super) fn by_routing(
    game: &TokenGame,
    killing: &Killing,
    most: usize,
    budget: &Budget,
) -> Result<Option<Stall>, Exhausted> {
    let mut left: Vec<Option<u64>> = vec![None; game.transition_count()];
    for &transition in killing.transitions() {
        left[transition] = Some(killing.firings()[transition].to_integer().unwrap_or(u64::MAX));
    }
    // The transition that has waited longest goes first, which is fair to all of them.
    let mut last_fired = vec![0; left.len()];
    let pick = |enabled: &[usize], step: usize| {
        let allowed = enabled.iter().copied().filter(|&transition| left[transition] != Some(0));
        let next = allowed
            .min_by_key(|&transition| (left[transition].is_none(), last_fired[transition]))?;
        left[next] = left[next].map(|count| count - 1);
        last_fired[next] = step + 1;
        Some(next)
    };
    run(game, most.min(LONGEST), pick, budget)
}

/// Fires what `pick` takes from the enabled transitions, up to `most` times.
fn run(
    game: &TokenGame,
    most: usize,
    mut pick: impl FnMut(&[usize], usize) -> Option<usize>,
    budget: &Budget,
) -> Result<Option<Stall>, Exhausted> {
    let (mut marking, mut sequence) = (game.initial.clone(), Vec::new());
    let (mut enabled, mut ticker) = (Vec::new(), Ticker::new(budget));
    while sequence.len() < most {
        ticker.tick()?;
        game.list_enabled(&marking, &mut enabled);
        let has_starved = sequence.len().is_power_of_two() && !game.starved(&marking).is_empty();
        if has_starved || enabled.is_empty() {
            break;
        }
        let Some(next) = pick(&enabled, sequence.len()) else { break };
        game.fire(&mut marking, next)?;
        sequence.push(next);
    }
    if game.starved(&marking).is_empty() { Ok(None) } else { shortened(game, sequence).map(Some) }
}

/// The shortest start of a sequence that starves a siphon. A starved one stays so.
fn shortened(game: &TokenGame, mut sequence: Vec<usize>) -> Result<Stall, Exhausted> {
    let starved_after = |steps: &[usize]| {
        let mut marking = game.initial.clone();
        steps.iter().try_for_each(|&transition| game.fire(&mut marking, transition))?;
        Ok(game.starved(&marking))
    };
    let mut too_short = 0;
    while too_short < sequence.len() {
        let middle = too_short.midpoint(sequence.len());
        if starved_after(&sequence[..middle])?.is_empty() {
            too_short = middle + 1;
        } else {
            sequence.truncate(middle);
        }
    }
    Ok(Stall { dead: starved_after(&sequence)?, sequence })
}
