//! The `.net` texts and the `.ndr` drawings of the TINA toolbox.

mod declarations;
mod drawing;
mod lexer;
mod nodes;

use super::common::error::Fault;
use super::common::limits;
use crate::net::Net;

pub(super) fn is_tina(text: &str) -> bool {
    declarations::is_net(text) || drawing::is_drawing(text)
}

pub(super) fn read(text: &str, warnings: &mut Vec<String>) -> Result<Net, Fault> {
    limits::require_memory(text.split_whitespace().count(), limits::NODE_BYTES)?;
    let nodes =
        if drawing::is_drawing(text) { drawing::read(text) } else { declarations::read(text) };
    nodes?.finish(warnings)
}
