//! Each thread's packing buffer, kept between products so that none pays for fresh pages.

use std::cell::Cell;

use crate::kernel::simd::lanes::Lane;

#[derive(Clone, Copy)]
#[repr(C, align(64))]
struct CacheLine([u8; 64]);

thread_local! {
    static BUFFER: Cell<Vec<CacheLine>> = const { Cell::new(Vec::new()) };
}

/// The thread's buffer, handed back on drop.
pub(in crate::kernel) struct Scratch(Vec<CacheLine>);

impl Scratch {
    pub(in crate::kernel) fn take() -> Self {
        Self(BUFFER.try_with(Cell::take).unwrap_or_default())
    }

    /// `length` numbers of arbitrary value that start on a cache line.
    pub(in crate::kernel) fn numbers<T: Lane>(&mut self, length: usize) -> &mut [T] {
        let lines = length.div_ceil(size_of::<CacheLine>() / size_of::<T>());
        if self.0.len() < lines {
            self.0 = vec![CacheLine([0; 64]); lines];
        }
        // SAFETY: the lines are initialised, aligned for any number and hold at least `length` of
        // them. Every bit pattern is a valid `Lane`, since those are the primitive numbers.
        unsafe { std::slice::from_raw_parts_mut(self.0.as_mut_ptr().cast(), length) }
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        // While the thread ends there is nowhere to keep it, and it is freed.
        let _ = BUFFER.try_with(|buffer| buffer.set(std::mem::take(&mut self.0)));
    }
}
