//! The operations of the dioid on ultimately periodic series.
//!
//! They work on *corners*: the monomials of the canonical form, at which the dater rises. A *turn*
//! is one repetition of a periodic pattern.
//!
//! - `operators`: the dioid's traits, which call the files below.
//! - `lattice`: ⊕ and ∧.
//! - `product`, `star` and `residual`: ⊗, its Kleene star and its residual.
//! - `hadamard`: the Hadamard product and its residuals.
//! - `cursor`: reads the corners of a series in order.
//! - `repeated`: q r* for a polynomial q and a monomial r.
//! - `runs`: finds the repetitions within a long list of corners.

mod cursor;
mod hadamard;
pub(super) mod lattice;
mod operators;
mod product;
pub(super) mod repeated;
mod residual;
mod runs;
mod star;
