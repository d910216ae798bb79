//! Words for ε and ⊤ that suit every dioid of numbers.

/// Stands for ε in [`matrix!`](crate::matrix!) and wherever a scalar is made with `into`.
#[derive(Clone, Copy, Debug)]
pub struct Eps;

/// Stands for ⊤ in [`matrix!`](crate::matrix!) and wherever a scalar is made with `into`.
#[derive(Clone, Copy, Debug)]
pub struct Top;
