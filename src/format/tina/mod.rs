//! The `.net` format of the TINA toolbox.

mod lexer;
mod read;

pub(super) use read::{is_tina, read};
