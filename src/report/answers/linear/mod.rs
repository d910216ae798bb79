//! Questions about a matrix whose answer is no matrix.

mod basis;
mod charpoly;
mod norm;
mod permanent;
mod route;
mod shown;

pub(super) use basis::basis;
pub(super) use charpoly::charpoly;
pub(super) use norm::norm;
pub(super) use permanent::permanent;
pub(super) use route::route;
