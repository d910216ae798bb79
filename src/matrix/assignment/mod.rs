//! The linear assignment problem, and the polynomials that are defined by it.
//!
//! - `permanent`: the permanent of a matrix as an optimal assignment, with its dual potentials.
//! - `jonker_volgenant`: the solver, on a matrix of costs.
//! - `matching`: the same for any shape, and with unmatched rows. `augmenting_paths`: its solver.
//! - `polynomial`: max-plus and min-plus polynomials, and their roots.
//! - `characteristic`: the characteristic polynomial, from a sequence of assignments.

mod augmenting_paths;
mod characteristic;
mod jonker_volgenant;
pub(super) mod matching;
pub(super) mod permanent;
pub(super) mod polynomial;
