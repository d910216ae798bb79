//! The conflict of a system with choices, read from its mean-payoff game.
//!
//! The cycle time of a min-max function is the value of that game. From a firing whose cycle time
//! has the wrong sign, the two optimal strategies lead into a circuit of bounds that cannot all
//! hold.

use std::collections::HashMap;

use super::unrolled::Unrolled;
use crate::Rational;
use crate::minmax::AffineRegime;
use crate::ptime::{Bound, Conflict, Origin, Side};

/// The circuit that a failing firing ends in when both players do their best.
pub(super) fn conflict_circuit(
    unrolled: &Unrolled<'_>,
    side: Side,
    regime: &AffineRegime,
) -> Option<Conflict> {
    let mut node = regime.cycle_time().iter().position(|rate| side.signed(rate).is_positive())?;
    let (mut seen, mut walk) = (HashMap::new(), Vec::new());
    while *seen.entry(node).or_insert(walk.len()) == walk.len() {
        let lead = regime.lead(node).expect("a finite cycle time has a lead");
        walk.push((node, lead));
        node = lead.variable;
    }
    // A step is a plain inequality if there is one like it, and otherwise a term of a choice.
    let plain: HashMap<(usize, usize, Rational), Bound> =
        unrolled.bounds().map(|bound| (unrolled.arc(&bound), bound)).collect();
    let bounds = walk[seen[&node]..].iter().map(|&(node, lead)| {
        let (tail, head) = side.arc(lead.variable, node);
        plain.get(&(tail, head, side.signed(&lead.weight))).cloned().unwrap_or_else(|| Bound {
            origin: Origin::Equation,
            side,
            firing: unrolled.firing(node).expect("time 0 has no equation"),
            reference: unrolled.firing(lead.variable),
            offset: lead.weight.clone(),
            rule: 0,
        })
    });
    let mut bounds: Vec<Bound> = bounds.collect();
    if side == Side::Lower {
        bounds.reverse();
    }
    Some(Conflict::new(bounds).among_alternatives())
}
