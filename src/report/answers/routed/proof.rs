//! The sentence that says how a routed net was proved live.

use crate::report::wording::words::counted;
use crate::routed::Proof;

pub(super) fn proof_words(proof: &Proof) -> String {
    let mut searched = Vec::new();
    if proof.branches > 0 {
        let ending = if proof.branches == 1 { "" } else { "es" };
        searched.push(format!("{} branch{ending}", proof.branches));
    }
    for (count, noun) in [(proof.blocks, "block"), (proof.markings, "marking")] {
        if count > 0 {
            searched.push(counted(count, noun));
        }
    }
    if searched.is_empty() && proof.invariants > 0 {
        return "Proof: no firing changes the weighted sum of the tokens in a minimal siphon \
            (the rank theorem), so none runs dry."
            .into();
    }
    if searched.is_empty() {
        return "Proof: after structural reductions, no siphon is left that could be emptied."
            .into();
    }
    format!(
        "Proof: after reductions, an exhaustive search of {} found no siphon that runs dry.",
        searched.join(", ")
    )
}
