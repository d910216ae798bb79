//! Series as text.
//!
//! - `tokens`: the lexer.
//! - `expression`: the parser and the evaluator.
//! - `display`: printing, `FromStr` and serde.

mod display;
pub(super) mod expression;
mod tokens;
