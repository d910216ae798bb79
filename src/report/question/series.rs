//! The constructors and refinements of `Question` for series, transfer matrices and control.

use super::topics::{Question, Topic};
use crate::format::Source;

/// Of series and transfers.
impl Question {
    /// The canonical form of an [expression](crate::report::Model::expression).
    pub fn series() -> Self {
        Self::new(Topic::Series)
    }

    /// The transfer matrix of a timed event graph.
    pub fn transfer() -> Self {
        Self::new(Topic::Transfer)
    }

    /// The feedback that lets the inputs in as late as it can, and the net with its loop closed.
    pub fn feedback() -> Self {
        Self::new(Topic::Feedback)
    }

    /// The latest inputs that keep the `due` dates, a table with a column for each output.
    pub fn just_in_time(due: Source) -> Self {
        Self::new(Topic::JustInTime).with_log(due)
    }

    /// Names an input of these three. By default they are the transitions without input places.
    pub fn with_input(mut self, transition: impl Into<String>) -> Self {
        self.ports.inputs.push(transition.into());
        self
    }

    /// Names an output. By default they are the transitions without output places.
    pub fn with_output(mut self, transition: impl Into<String>) -> Self {
        self.ports.outputs.push(transition.into());
        self
    }

    /// Names a transition that a [`feedback`](Self::feedback) watches in place of the outputs.
    pub fn with_state(mut self, transition: impl Into<String>) -> Self {
        self.ports.states.push(transition.into());
        self
    }

    /// The transfer that a [`feedback`](Self::feedback) must keep to; by default the net's own, which
    /// the expression may name as `H`. It holds for each entry, unless `;` parts one for each.
    pub fn with_reference(mut self, expression: impl ToString) -> Self {
        self.ports.reference = Some(expression.to_string());
        self
    }
}
