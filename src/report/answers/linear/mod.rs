//! The operations `basis`, `charpoly`, `norm`, `permanent` and `route` of `dioid matrix`, a file
//! for each. None of them gives a matrix. `common` holds what they share.

mod basis;
mod charpoly;
mod common;
mod norm;
mod permanent;
mod route;

pub(super) use basis::basis;
pub(super) use charpoly::charpoly;
pub(super) use norm::norm;
pub(super) use permanent::permanent;
pub(super) use route::route;
