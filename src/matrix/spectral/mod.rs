//! The spectral theory of max-plus and min-plus matrices: A ⊗ x = λ ⊗ x.
//!
//! - `spectrum`: the classes, all eigenvalues and eigenvectors, the cycle time and its bias.
//! - `eigenvalue`: the greatest eigenvalue λ alone, and the normalised star (A − λ)*.
//! - `critical_graph`: the strong components of the critical graph, and their cyclicities.
//! - `transient`: the power from which an irreducible matrix is periodic.

pub(super) mod critical_graph;
mod eigenvalue;
pub(super) mod spectrum;
mod transient;
