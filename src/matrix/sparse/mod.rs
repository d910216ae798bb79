//! MAP

mod operations;
mod product;
mod solve;
