//! Linear systems over a dioid: x(k) = A₀x(k) ⊕ A₁x(k−1) ⊕ … ⊕ Bu(k), y(k) = Cx(k).
//!
//! Baccelli, Cohen, Olsder and Quadrat, "Synchronization and Linearity", chapters 5 and 6. A [`Stepper`]
//! runs such a system inside a control loop. A [`Trellis`] runs x(k) = A(k) ⊗ x(k−1), and traces the best path.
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
// `response`: simulation, the impulse response and just-in-time control. `stepper`: one step at a
// time. Both stand on `sweep`.
// `composition`: series, parallel and feedback connections.
// `trellis`: recurrences whose matrices change, with the best path.
mod composition;
mod linear;
mod response;
mod stepper;
mod sweep;
mod trellis;

pub use linear::LinearSystem;
pub use response::Response;
pub use stepper::Stepper;
pub use trellis::Trellis;
