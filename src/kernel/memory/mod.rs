//! Views and buffers. All the crate's `unsafe` is here.
//!
//! - `grid`: strided views of a matrix, and casts between scalars and their numbers.
//! - `pages`: vectors that fault few pages in.
//! - `scan`: the search for a NaN that comes before such a cast.
//! - `scratch`: each thread's aligned buffer for packing.
//! - `slices`: the same casts for slices and vectors, writes of indices, and prefetching.

#[allow(unsafe_code)]
pub(super) mod grid;
#[allow(unsafe_code)]
pub(crate) mod pages;
mod scan;
#[allow(unsafe_code)]
pub(super) mod scratch;
#[allow(unsafe_code)]
pub(crate) mod slices;
