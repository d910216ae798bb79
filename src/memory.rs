//! A failed allocation aborts the process, so the system is asked before a large one.

use crate::{Error, Result};

/// Less than this is taken for granted.
const SMALL: usize = 64 << 20;

pub(crate) fn has_memory(bytes: usize) -> bool {
    // The pages are never touched, so this costs no time.
    let mut probe = Vec::<u8>::new();
    let is_granted = bytes <= SMALL || probe.try_reserve_exact(bytes).is_ok();
    std::hint::black_box(probe);
    is_granted
}

/// Fails unless there is room for `rows` times `columns` items of `T`.
#[inline]
pub(crate) fn require_room<T>(rows: usize, columns: usize) -> Result<()> {
    let bytes = rows.saturating_mul(columns).saturating_mul(size_of::<T>().max(1));
    if bytes.max(rows).max(columns) <= SMALL { Ok(()) } else { ask(bytes, rows, columns) }
}

#[cold]
fn ask(bytes: usize, rows: usize, columns: usize) -> Result<()> {
    if isize::try_from(rows.max(columns)).is_ok() && has_memory(bytes) {
        return Ok(());
    }
    Err(Error::Invalid(format!("{rows}×{columns} entries are too many for the memory")))
}

/// Fails unless there is room for the `count` stored entries, of so many `bytes`, of a sparse result.
pub(crate) fn require_entries(count: usize, bytes: usize, (m, n): (usize, usize)) -> Result<()> {
    if has_memory(count.saturating_mul(bytes)) {
        return Ok(());
    }
    Err(Error::Invalid(format!(
        "the sparse {m}×{n} result has {count} entries or more, which are too many for the memory"
    )))
}
