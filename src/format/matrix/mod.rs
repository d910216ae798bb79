//! Dense and sparse matrices, in the notations of people and of numerical programs.
//!
//! - `read` detects the notation and calls `delimited` (rows of cells), `literal` (brackets),
//!   `display` (printed by Julia, MATLAB or Octave), `listed` (an entry per line) or `octave`
//!   (saved by Octave).
//! - Those pass their entries on through `entries`; `labels` holds the names of rows and columns.
//! - `market` reads and writes Matrix Market files, and `npy` turns NumPy's `.npy` files into text.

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
pub(super) use read::{DenseOrSparse, is_sparse, read};
