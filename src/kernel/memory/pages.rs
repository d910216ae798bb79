//! Large buffers on huge pages.
//!
//! Linux hands out fresh memory 4 KB at a time unless it is asked for more, and on a virtual machine
//! those faults can take a third of a linear algorithm's time.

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
    if length * size_of::<T>() < LEAST_BYTES || std::mem::needs_drop::<T>() {
        return filled(length, item);
    }
    let mut items = with_room(length);
    let parts =
        items.spare_capacity_mut()[..length].chunks_mut(LEAST_BYTES.div_ceil(2 * size_of::<T>()));
    let outcome = threads::share(threads::count().min(parts.len()), parts, |parts| {
        parts.for_each(|part| part.iter_mut().for_each(|slot| _ = slot.write(item.clone())));
        Ok(())
    });
    assert!(outcome.is_ok());
    // SAFETY: no worker failed, so each part was drawn and written, and the parts cover `length` items.
    unsafe { items.set_len(length) };
    items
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
