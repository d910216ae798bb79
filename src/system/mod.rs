//! Linear systems over a dioid: x(k) = A₀x(k) ⊕ A₁x(k−1) ⊕ … ⊕ Bu(k), y(k) = Cx(k).
//!
//! Baccelli, Cohen, Olsder and Quadrat, "Synchronization and Linearity", chapters 5 and 6.
//!
//! ```
//! use dioid::system::LinearSystem;
//! use dioid::{Eps, Matrix, MaxPlus, matrix};
//!
//! // One machine that takes 3 for each part.
//! let none: Matrix<MaxPlus<i64>> = matrix![Eps];
//! let machine = LinearSystem::new([none, matrix![3]], matrix![0], matrix![3])?;
//! assert_eq!(machine.simulate(&matrix![0, 1, 10])?.outputs(), &matrix![3, 6, 13]);
//! assert_eq!(machine.just_in_time(&matrix![10, 11, 20])?, matrix![5, 8, 17]);
//! # Ok::<(), dioid::Error>(())
//! ```

// `linear`: the state-space matrices, and the explicit form.
// `response`: simulation, the impulse response and just-in-time control.
// `composition`: series, parallel and feedback connections.
mod composition;
mod linear;
mod response;

pub use linear::LinearSystem;
pub use response::Response;
