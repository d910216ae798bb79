//! Buffers that fault few pages in: large ones lie on huge pages, and small ones are used again.
//!
//! Linux hands out fresh memory 4 KB at a time unless it is asked for more, and on a virtual machine
//! those faults can take a third of a linear algorithm's time.

use std::ops::Range;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use crate::threads;

/// A smaller buffer need not hold a whole huge page.
const LEAST_BYTES: usize = 4 << 20;

/// An empty vector with room for `capacity` items, all of which are likely to be written.
#[inline]
pub(crate) fn with_room<T>(capacity: usize) -> Vec<T> {
    let mut items = Vec::with_capacity(capacity);
    let room = items.spare_capacity_mut();
    if size_of_val(room) >= LEAST_BYTES {
        advise(room.as_mut_ptr().cast(), size_of_val(room));
    }
    items
}

/// As `vec![item; length]`.
#[inline]
pub(crate) fn filled<T: Clone>(length: usize, item: T) -> Vec<T> {
    let mut items = with_room(length);
    items.resize(length, item);
    items
}

/// As [`filled`]. All threads fill a large vector, and so share the faults of its fresh pages.
#[inline]
pub(crate) fn filled_by_threads<T: Clone + Send + Sync>(length: usize, item: T) -> Vec<T> {
    if !is_for_threads::<T>(length) {
        return filled(length, item);
    }
    by_threads(length, |part| part.map(|_| item.clone()))
}

/// As `items.to_vec()`, and [by all threads](filled_by_threads).
#[inline]
pub(crate) fn cloned_by_threads<T: Clone + Send + Sync>(items: &[T]) -> Vec<T> {
    if !is_for_threads::<T>(items.len()) {
        return items.to_vec();
    }
    by_threads(items.len(), |part| items[part].iter().cloned())
}

#[inline(always)]
fn is_for_threads<T>(length: usize) -> bool {
    length * size_of::<T>() >= LEAST_BYTES && !std::mem::needs_drop::<T>()
}

/// A vector of which `items_of` gives each part.
fn by_threads<T: Send, I: Iterator<Item = T>>(
    length: usize,
    items_of: impl Fn(Range<usize>) -> I + Sync,
) -> Vec<T> {
    let (mut items, step) = (with_room(length), LEAST_BYTES.div_ceil(2 * size_of::<T>()));
    let parts = items.spare_capacity_mut()[..length].chunks_mut(step).enumerate();
    let outcome = threads::share(threads::count().min(parts.len()), parts, |parts| {
        for (index, part) in parts {
            let given = items_of(index * step..index * step + part.len());
            let written = part.iter_mut().zip(given).map(|(slot, item)| _ = slot.write(item));
            assert_eq!(written.count(), part.len());
        }
        Ok(())
    });
    assert!(outcome.is_ok());
    // SAFETY: no worker failed, so each part was drawn and written, and the parts cover `length` items.
    unsafe { items.set_len(length) };
    items
}

/// Prepares the allocator for many small buffers that hold so many `bytes` together, and are freed together.
///
/// glibc gives freed memory back to the system once there is twice as much as the largest block that it
/// has freed; see `M_MMAP_THRESHOLD` in mallopt(3). A loop over batches would then fault in every page anew,
/// which takes longer than small products do. So this frees one untouched block of their size.
pub(crate) fn expect_small_buffers(bytes: usize) {
    /// glibc takes no notice of blocks from 32 MB on.
    const MOST_BYTES: usize = 31 << 20;
    static LARGEST: AtomicUsize = AtomicUsize::new(0);
    let bytes = bytes.min(MOST_BYTES);
    if cfg!(all(target_os = "linux", target_env = "gnu")) && bytes > LARGEST.load(Relaxed) {
        LARGEST.fetch_max(bytes, Relaxed);
        let mut block = Vec::<u8>::new();
        let _optional = block.try_reserve_exact(bytes);
        std::hint::black_box(block);
    }
}

/// Zeros, which the system provides as each page is first touched.
#[inline]
pub(crate) fn zeroed<T: Clone + Default>(length: usize) -> Vec<T> {
    if length * size_of::<T>() < LEAST_BYTES {
        // The allocator's path for zeros is the slower one for a few bytes.
        return filled(length, std::hint::black_box(T::default()));
    }
    let mut items = vec![T::default(); length];
    advise(items.as_mut_ptr().cast(), size_of_val(&items[..]));
    items
}

#[cfg(all(target_os = "linux", not(miri)))]
fn advise(start: *mut u8, bytes: usize) {
    use std::ffi::{c_int, c_void};

    const HUGE_PAGE: usize = 2 << 20;
    const MADV_HUGEPAGE: c_int = 14;
    unsafe extern "C" {
        fn madvise(start: *mut c_void, bytes: usize, advice: c_int) -> c_int;
    }

    let skipped = start.addr().next_multiple_of(HUGE_PAGE) - start.addr();
    let whole = (bytes - skipped) / HUGE_PAGE * HUGE_PAGE;
    // SAFETY: the pages lie inside the caller's buffer, and this advice changes neither their contents
    // nor the access to them. A refusal leaves them as they were.
    unsafe { madvise(start.wrapping_add(skipped).cast(), whole, MADV_HUGEPAGE) };
}

#[cfg(not(all(target_os = "linux", not(miri))))]
fn advise(_: *mut u8, _: usize) {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn threads_write_every_item() {
        for length in [0, 7, LEAST_BYTES / 4, LEAST_BYTES / 4 + 1, LEAST_BYTES - 3] {
            let items = Vec::from_iter(0..length as u32);
            assert!(cloned_by_threads(&items) == items);
            assert!(filled_by_threads(length, 9_u32) == vec![9; length]);
        }
    }
}
