//! Checks a caller's numbers before they are viewed as scalars.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use ndarray::ArrayView2;

use crate::threads;

/// Entries below which a second thread costs more than it gives.
const PART: usize = 1 << 18;

/// False for a NaN. It goes in the order of memory and without a branch, so it costs no more than a read.
pub(super) fn are_all_at_least<T: PartialOrd + Sync>(view: ArrayView2<'_, T>, least: T) -> bool {
    let holds = |all: bool, value: &T| all & (*value >= least);
    let Some(entries) = view.as_slice_memory_order() else { return view.fold(true, holds) };
    let all_hold = AtomicBool::new(true);
    let outcome =
        threads::share(threads::worth(entries.len(), PART), entries.chunks(PART), |parts| {
            parts.for_each(|part| _ = all_hold.fetch_and(part.iter().fold(true, holds), Relaxed));
            Ok(())
        });
    outcome.is_ok() && all_hold.into_inner()
}
