//! The `.eq` format: a min-max equation or a pair of bounds on each line.

mod lexer;
mod parser;
mod read;

pub(super) use read::{read_recurrence, read_system};
