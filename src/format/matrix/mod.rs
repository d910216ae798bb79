//! Matrices, dense and sparse, as people and programs write them.

mod delimited;
mod display;
mod entries;
mod labels;
mod listed;
mod literal;
pub(super) mod market;
pub(super) mod npy;
mod octave;
mod read;

pub(crate) use labels::Labels;
pub(super) use read::of_digraph;
pub(super) use read::{Either, is_sparse, read};
