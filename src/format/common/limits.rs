//! Bounds on what a file may ask for. All lie far above real use, and keep memory linear in the
//! size of the file or below a few gigabytes. `docs/formats.md` lists them.

use super::error::Fault;
use crate::memory::has_memory;

pub(in crate::format) const FILE_BYTES: u64 = 1 << 30;
/// A net or equations take some fifty times their text's size in memory.
pub(in crate::format) const MODEL_BYTES: usize = 64 << 20;
/// All the parts of a workbook, unpacked.
pub(in crate::format) const UNPACKED_BYTES: u64 = 256 << 20;
/// All the numbers of a file that are too large for a machine word.
pub(in crate::format) const NUMBER_BYTES: usize = 512 << 20;
/// What a place or a transition takes while its net is built.
pub(in crate::format) const NODE_BYTES: usize = 1100;
/// Cells in a row of a table of places.
pub(in crate::format) const COLUMNS: usize = 100_000;
/// Cells in a row of a matrix, or of a table of dates.
pub(in crate::format) const CELLS: usize = 8_000_000;
/// Rows of a table of places.
pub(in crate::format) const PLACES: usize = 2_000_000;
/// Nodes that a header may announce; they cost memory before any arc mentions them.
pub(in crate::format) const NODES: usize = 20_000_000;
/// Transitions that a header may announce.
pub(in crate::format) const TRANSITIONS: usize = 2_000_000;
/// Phases of one transition.
pub(in crate::format) const PHASES: usize = 1_000_000;
/// Phases in all the lists of one file, once `3*2` is written out.
pub(in crate::format) const TOTAL_PHASES: usize = 20_000_000;
/// Elements within elements.
pub(super) const XML_DEPTH: usize = 256;
/// Terms within terms, in an equation.
pub(in crate::format) const NESTING: usize = 500;
/// Steps between k and the step that an equation reads.
pub(in crate::format) const DELAY: u32 = 1_000_000_000;
/// Entries of a dense matrix, or arcs and entries of a sparse file.
pub(crate) const ENTRIES: usize = 25_000_000;
/// One line of a dense matrix, whose cells are all held at once.
pub(in crate::format) const LINE_BYTES: usize = 32 << 20;
/// Entries of the dense matrix that a sparse file is spread into.
pub(in crate::format) const SPREAD_ENTRIES: usize = 9_000_000;

/// What a header may announce: a tenth of `limit` in any file, and more as the file is longer.
pub(in crate::format) fn announced(limit: usize, text: &str) -> usize {
    limit.min(limit / 10 + text.len() / 4)
}

/// Refuses a file whose `count` parts would not fit in memory, since a failed allocation aborts.
/// The system is asked, so a file that is too large for one machine still opens on another.
pub(in crate::format) fn require_memory(count: usize, bytes_each: usize) -> Result<(), Fault> {
    let bytes = count.saturating_mul(bytes_each);
    if has_memory(bytes) {
        return Ok(());
    }
    let need = format!("reading it takes about {} MB of memory", bytes >> 20);
    Err(Fault::whole(format!("the file is too large: {need}, which is past this process's limit")))
}
