//! The dioid of series in γ and δ: transfer functions of timed event graphs, and their controllers.
//!
//! A [`Series`] gives each event its date. The monomial γⁿδᵗ says that event n, counted from 0, and all
//! later ones come no earlier than t. As an operator it is a place with n tokens and the hold t.
//!
//! ```
//! use dioid::series::{Feedback, Series};
//! use dioid::{Budget, Matrix};
//!
//! // Parts take 12 to get through, and one comes out every 5 at best.
//! let plant: Series = "d^12 (g d^5)*".parse()?;
//! assert_eq!(plant.dater(2), 22.into());
//!
//! // Let a part in 3 after the third before it has left: no output is later for that.
//! let plant = Matrix::from_fn(1, 1, |_, _| plant.clone());
//! let feedback = Feedback::of_outputs(&plant, &plant, &Budget::default())?.unwrap();
//! assert_eq!(feedback.gain()[(0, 0)].to_string(), "g^3 d^3 (g d^5)*");
//! # Ok::<(), dioid::Error>(())
//! ```
//!
//! [`EventGraph::transfer`](crate::event_graph::EventGraph::transfer) gives the series of a net.
//!
//! Baccelli, Cohen, Olsder and Quadrat, "Synchronization and Linearity", chapter 5.

// - `term`: one monomial.
// - `canonical`: the type `Series`, in its canonical form.
// - `operations`: sum, meet, product, star, residuals and the Hadamard product.
// - `transfer`: the transfer matrix of a graph whose arcs are monomials.
// - `control`: feedbacks, precompensators and observers.
// - `text`: parsing and printing.
// - `limits`: how the operations keep to a budget.
mod canonical;
mod control;
mod limits;
mod operations;
mod term;
mod text;
mod transfer;

pub use canonical::Series;
pub use control::{Feedback, observer, precompensator};
pub use term::Term;
#[cfg(feature = "report")]
pub(crate) use text::expression::Expression;
pub(crate) use transfer::network::Network;
