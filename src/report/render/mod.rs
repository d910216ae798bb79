//! Lays out a `Page`: `text` for a terminal, and `html` as one file with the pictures.

mod html;
mod text;

pub(super) use html::html;
pub(super) use text::text;
