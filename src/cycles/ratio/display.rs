//! The evidence in a few words, by indices. The module `report` words it in the model's names.

use std::fmt::{Display, Formatter, Result};

use crate::cycles::CriticalCycle;

impl Display for CriticalCycle {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        write!(f, "the cycle of the arcs {:?} has the value {}", self.arcs(), self.value())
    }
}
