//! The residual of the rounded sum of floats, on vectors.
//!
//! Under the join max it is the greatest y for which a + y does not pass x as rounded, and under min the least.

use super::lanes::{Lane, Pack};
use super::rule::Rule;

/// Half the gap from x to the next float that beats it. The exact sum may pass x by that much.
#[inline(always)]
pub(in crate::kernel) fn half_gap<P: Pack>(token: P::Token, rule: Rule, x: P) -> P {
    next_float(token, x, rule.maximises).sub(x).mul(P::splat(token, P::Lane::HALF))
}

/// The float next to x − a + gap / 2, in which the rounding error of x − a is recovered by Knuth's two-sum.
#[inline(always)]
pub(in crate::kernel) fn extreme_addend<P: Pack>(
    token: P::Token,
    rule: Rule,
    minus_a: P,
    [x, half_gap]: [P; 2],
) -> P {
    let difference = x.add(minus_a);
    let part = difference.sub(x);
    let error = x.sub(difference.sub(part)).add(minus_a.sub(part));
    // With an infinity the error is NaN, and the difference stands.
    let nearest = rule.join(difference.add(error.add(half_gap)), difference);
    let (reached, before) = (nearest.sub(minus_a), next_float(token, nearest, !rule.maximises));
    rule.if_beats(reached, x, before, nearest)
}

/// The float above or below a finite one, by Rump, Zimmermann, Boldo and Melquiond, "Computing
/// predecessor and successor in rounding to nearest". Among the least normal floats it may skip one.
#[inline(always)]
fn next_float<P: Pack>(token: P::Token, x: P, is_above: bool) -> P {
    let size = x.max(P::splat(token, P::Lane::ZERO).sub(x));
    let [share, least] = P::Lane::STEP;
    let step = size.mul(P::splat(token, share)).max(P::splat(token, least));
    if is_above { x.add(step) } else { x.sub(step) }
}
