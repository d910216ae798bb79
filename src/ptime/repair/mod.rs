//! The least widening of windows with which a net has a periodic timetable.
//!
//! It is a linear program: each bound may be missed by as much as its end of the window moves. The
//! dual puts weights on the bounds such that all dates cancel in their sum, and no end counts for more
//! than it costs. That is a circulation, and the proof that no smaller widening will do.
//!
//! - `terms`, `problem` and `remedy`: the caller's conditions, the program's data, and the answer
//!   with its checker.
//! - `circulation`: the solver if each end of a window sets one bound.
//! - `cutting_planes`: the solver otherwise. `separation` finds its cuts, and `simplex` solves its
//!   master problem over the numbers of `field`.

mod circulation;
mod cutting_planes;
mod field;
mod problem;
mod remedy;
mod separation;
mod simplex;
mod terms;

pub use remedy::{Change, Remedy, Repair, repair};
pub use terms::Terms;
