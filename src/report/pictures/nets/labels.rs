//! What a picture says of a transition or a place beside its name.

use crate::net::{Place, Transition};
use crate::report::wording::words::{brief, counted};

pub(super) fn transition_detail(transition: &Transition) -> String {
    match transition.durations() {
        [only] if only.is_positive() => format!("takes {}", brief(only)),
        _ if transition.phases() > 1 => format!("{} phases", transition.phases()),
        _ => String::new(),
    }
}

pub(super) fn place_detail(place: &Place) -> String {
    let (least, most) = (place.window().low(), place.window().high());
    let mut details = Vec::new();
    if place.tokens() > 0 {
        details.push(format!("●{}", place.tokens()));
    }
    if place.rules().len() > 1 {
        details.push(counted(place.rules().len(), "window"));
    } else if least.is_positive() || most.is_finite() {
        details.push(format!("[{}, {}]", brief(least), brief(most)));
    }
    details.extend(place.capacity().map(|capacity| format!("≤{capacity}")));
    details.join(" ")
}
