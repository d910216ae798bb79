//! A page as text and as HTML.

mod html;
mod text;

pub(super) use html::html;
pub(super) use text::text;
