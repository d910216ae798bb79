//! What a verdict on a routed net rests on, and what it means.

use crate::net::Net;
use crate::report::Status;
use crate::report::words::counted;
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
    if searched.is_empty() {
        return "Proof: its forks, choices and loops reduce to nothing that could run dry.".into();
    }
    format!(
        "Proof: after reductions, an exhaustive search of {} found no siphon that runs dry.",
        searched.join(", ")
    )
}

pub(super) fn meaning(net: &Net, status: Status) -> &'static str {
    if net.is_equal_conflict() {
        "The net is equal-conflict, so this is also liveness in the ordinary sense."
    } else if status == Status::Holds {
        "The net is not equal-conflict, so this is stricter than ordinary liveness, and implies it."
    } else {
        "The net is not equal-conflict, so this is stricter than ordinary liveness: \
         a token is committed to an output that may not be ready. \
         The net may still be live in the ordinary sense."
    }
}
