//! What one firing can need from another.

/// What a firing waits for from the one before it in a [`FiringCircuit`](super::FiringCircuit).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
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
