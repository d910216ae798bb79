//! The matrix product and the closure: packed, vectorised and threaded for the four dioids of
//! numbers, and a plain loop for any other. All the crate's `unsafe` is in [`grid`] and [`scratch`].
//!
//! A call passes down through these layers:
//! [`entry`] recognises the dioid, [`engine`] checks the range and picks a carrier that is exact,
//! [`driver`] picks a loop and shares the work out, and [`packed`], [`direct`] or [`stream`] runs it.
//! [`tiny`] cuts that way short, and [`argmax`] has a loop of its own.
//! [`shrink`] and [`bounds`] spare work where the entries allow it.
//! [`isa`] says which instruction sets each loop is compiled for, and [`unoptimised`] takes the
//! place of them all in a build without optimisation.

#![allow(
    clippy::needless_range_loop,
    reason = "constant ranges unroll, which keeps the sums in registers"
)]

mod argmax;
mod bounds;
mod closure;
mod direct;
mod driver;
mod engine;
mod entry;
#[allow(unsafe_code)]
mod grid;
mod isa;
mod lanes;
mod packed;
mod packing;
mod plain;
mod range;
mod rule;
#[allow(unsafe_code)]
mod scratch;
mod shrink;
mod stream;
#[cfg(test)]
mod tests;
mod tile;
mod tiny;
mod unoptimised;

pub(crate) use entry::{
    Side, accumulate, accumulate_dual, close, residuate, solve_exactly, with_argmax,
};
pub(crate) use grid::{unwrap_view, wrap_view, wrap_view_mut};
