//! The kinds of precedence between two firings: tokens, free room, or the order within a
//! transition.

/// What a firing waits for from the one before it in a [`FiringCircuit`](crate::event_graph::FiringCircuit).
///
/// ```
/// use dioid::event_graph::Wait;
/// assert_eq!((Wait::Room(3).place(), Wait::Turn.place()), (Some(3), None));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Wait {
    /// Tokens in the place with this index.
    Tokens(usize),
    /// Free room in the place with this index, which has a capacity.
    Room(usize),
    /// Its turn: both are firings of one transition.
    Turn,
}

impl Wait {
    /// The index of the place, if one is involved.
    pub fn place(self) -> Option<usize> {
        match self {
            Self::Tokens(place) | Self::Room(place) => Some(place),
            Self::Turn => None,
        }
    }
}
