//! The evidence in a few words, by indices. The module `report` words it in the model's names.

use std::fmt::{Display, Formatter, Result};

use super::{ContinuousLiveness, DiscreteLiveness, Killing, Leak, OrdinaryLiveness, Stall};

impl Display for Killing {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        write!(
            f,
            "a routing drains the places {:?} and starves the transitions {:?}",
            self.places(),
            self.transitions()
        )
    }
}

impl Display for Leak {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        write!(
            f,
            "the places {:?} leak, and starve the transitions {:?}",
            self.places(),
            self.transitions()
        )
    }
}

impl Display for Stall {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        write!(
            f,
            "after the firings {:?}, the transitions {:?} are dead",
            self.sequence(),
            self.dead()
        )
    }
}

impl Display for DiscreteLiveness {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Self::Live(_) => f.write_str("live under every fair routing"),
            Self::Dead(killing) => write!(f, "not live: {killing}"),
        }
    }
}

impl Display for ContinuousLiveness {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Self::Live(_) => f.write_str("live as a continuous net"),
            Self::EmptySiphon(places) => {
                write!(f, "not live: the places {places:?} are an empty siphon")
            }
            Self::Leaks(leak) => write!(f, "not live: {leak}"),
        }
    }
}

impl Display for OrdinaryLiveness {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Self::LiveUnderRouting(_) | Self::LiveInAllMarkings(_) => f.write_str("live"),
            Self::Dead(stall) => write!(f, "not live: {stall}"),
            Self::Unbounded(place) => write!(f, "undecided: place {place} is unbounded"),
        }
    }
}
