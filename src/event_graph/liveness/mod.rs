//! MAP

mod token_game;
mod unitary_components;
pub(super) mod verdict;
