//! The parts from which answers build their text and JSON.
//!
//! `page` holds an answer's sentences and tables, `status` its verdict, and `json` its JSON object.
//! `words` formats numbers, `names` names places and transitions, and `markup` escapes text for
//! HTML and SVG.

pub(super) mod json;
pub(super) mod markup;
pub(super) mod names;
pub(super) mod page;
pub(super) mod status;
pub(super) mod words;
