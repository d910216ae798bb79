//! The matrix product and the closure: packed, vectorised and threaded for the built-in
//! dioids of numbers, and a plain loop for any other. All the crate's `unsafe` is in [`grid`], [`pages`]
//! and [`scratch`].
//!
//! A call passes down through these layers:
//! [`entry`] recognises the dioid, [`engine`] checks the range and picks a carrier that is exact,
//! [`driver`] picks a loop and shares the work out, and [`packed`], [`direct`] or [`stream`] runs it.
//! [`blocks`] orders the passes of the first, and [`column`](mod@column) prepares the vector of the last.
//! [`tiny`] cuts that way short, and [`argmax`] and [`bits`] have loops of their own.
//! [`quotient`] makes the residual of max-times from two products.
//! [`shrink`] and [`bounds`] spare work where the entries allow it.
//! [`isa`] says which instruction sets each loop is compiled for, and [`unoptimised`] takes the
//! place of them all in a build without optimisation.

#![allow(
    clippy::needless_range_loop,
    reason = "constant ranges unroll, which keeps the sums in registers"
)]

mod closure;
mod driver;
mod engine;
mod entry;
mod gemm;
mod loops;
pub(crate) mod memory;
mod quotient;
mod shrink;
mod simd;
#[cfg(test)]
mod tests;

pub(crate) use entry::{
    Side, accumulate, accumulate_dual, close, residuate, solve_exactly, with_argmax,
};
pub(crate) use memory::grid::{unwrap_view, wrap_gains, wrap_truths, wrap_view, wrap_view_mut};
