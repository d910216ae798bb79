//! Marker values that convert into the ε and the ⊤ of a built-in dioid.

/// Stands for ε in [`matrix!`](crate::matrix!) and wherever a scalar is made with `into`.
///
/// ```
/// assert_eq!(dioid::MinPlus::<f64>::from(dioid::Eps).value(), f64::INFINITY);
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Eps;

/// Stands for ⊤ in [`matrix!`](crate::matrix!) and wherever a scalar is made with `into`.
///
/// ```
/// assert_eq!(dioid::MaxPlus::<i32>::from(dioid::Top).value(), i32::MAX);
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Top;
