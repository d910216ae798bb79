//! `Display` for the answers and their evidence, with places and transitions as indices. The module
//! `report` words them in the model's names.

use std::fmt::{Display, Formatter, Result};

use super::{Deadlock, FiringCircuit, Imbalance, Liveness, Schedule, Throughput};

impl Display for Deadlock {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        write!(
            f,
            "the places {:?} run short, and the transitions {:?} stop",
            self.places(),
            self.transitions()
        )
    }
}

impl Display for FiringCircuit {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        let (transitions, time, advance) = (self.transitions(), self.time(), self.advance());
        write!(
            f,
            "the circuit through the transitions {transitions:?} takes {time} for {advance} firings"
        )
    }
}

impl Display for Imbalance {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        let places: Vec<usize> = self.places().map(|(place, _)| place).collect();
        write!(
            f,
            "the graph is not consistent: the weights of the places {places:?} have the gain {}",
            self.gain()
        )
    }
}

impl std::error::Error for Imbalance {}

impl From<Imbalance> for crate::Error {
    fn from(imbalance: Imbalance) -> Self {
        Self::Unsupported(imbalance.to_string())
    }
}

impl Display for Liveness {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Self::Live(_) => f.write_str("live"),
            Self::Dead(deadlock) => write!(f, "not live: {deadlock}"),
        }
    }
}

impl Display for Throughput {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match (self, self.period()) {
            (Self::Live(_), Some(period)) => write!(f, "live, with the period {period}"),
            (Self::Live(regime), None) => write!(f, "live, with the rates {:?}", regime.rates()),
            (Self::Dead(deadlock), _) => write!(f, "not live: {deadlock}"),
            (Self::Undecided(bounds), _) => write!(f, "undecided: {}", bounds.cause()),
        }
    }
}

impl Display for Schedule {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        write!(f, "a schedule of the period {}, with the starts {:?}", self.period(), self.starts)
    }
}
