//! MAP

mod display;
pub(super) mod expression;
mod tokens;
