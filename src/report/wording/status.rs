//! The three kinds of verdict.

/// Whether the property that a question asks about holds.
///
/// ```
/// use dioid::report::Status;
/// assert_eq!(Status::from(false), Status::Fails);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Status {
    /// It holds, or the question was answered and has no such property.
    Holds,
    /// It does not hold.
    Fails,
    /// The time or size limit was reached first.
    Undecided,
}

impl From<bool> for Status {
    fn from(holds: bool) -> Self {
        if holds { Self::Holds } else { Self::Fails }
    }
}
