//! Min-max functions: terms made of variables, added constants, min and max.
//!
//! ```
//! use dioid::minmax::{Expr, MinMaxFunction};
//! use dioid::{Budget, Rational};
//!
//! let x = Expr::variable;
//! // x₀ ← max(x₀ + 1, x₁ + 5), and x₁ ← min(x₀ − 2, x₁ + 4)
//! let f = MinMaxFunction::new(2, [(x(0) + 1).max(x(1) + 5), (x(0) - 2).min(x(1) + 4)])?;
//! let regime = f.cycle_time(&Budget::default())?;
//! assert_eq!(regime.cycle_time(), [Rational::new(3, 2), Rational::new(3, 2)]);
//! f.verify(&regime)?;
//! # Ok::<(), dioid::Error>(())
//! ```

// - Models: `expr` is one term, `function` a vector of them, and `recurrence` adds names and delays.
//   `gates` is the expression graph that is solved, and `serialization` stores them all.
// - Answers: `regime` is the cycle time with its certificate; `solutions` has fixed points and
//   sub- and supersolutions, and `two_sided` the systems A ⊗ x = B ⊗ y.
// - Solver: `game` solves the mean-payoff game of `arena` by `policy_iteration`, from the policies
//   that `initial_policy` or, for a large game, `discounted_game` guesses.
mod arena;
mod discounted_game;
mod expr;
mod function;
mod game;
mod gates;
mod initial_policy;
mod policy_iteration;
mod recurrence;
mod regime;
#[cfg(feature = "serde")]
mod serialization;
mod solutions;
mod two_sided;

pub use expr::Expr;
pub use function::MinMaxFunction;
pub(crate) use gates::{Gates, Source, Term};
pub use recurrence::Recurrence;
#[cfg(feature = "formats")]
pub(crate) use recurrence::evaluation_order;
pub use regime::{AffineRegime, Lead};
pub use two_sided::{TwoSided, solve_two_sided};
