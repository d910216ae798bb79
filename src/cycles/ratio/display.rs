//! `Display` for a critical cycle, by the numbers of its arcs. The module `report` uses a model's names.

use std::fmt::{Display, Formatter, Result};

use crate::cycles::CriticalCycle;

impl Display for CriticalCycle {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        write!(f, "the cycle of the arcs {:?} has the value {}", self.arcs(), self.value())
    }
}
