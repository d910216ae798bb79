//! The limits that hold inside arithmetic on big numbers.
//!
//! A loop that reads the clock every thousand steps is blind when each step takes a second, and an
//! item count says nothing of items that take a megabyte. So big numbers count their own bytes and
//! work. Past a limit they unwind the stack to [`within`], which turns that into an error. This is
//! no panic: nothing is printed, and it never leaves the crate. Where a panic aborts, only the
//! loops' own checks remain.

use std::cell::{Cell, RefCell};
use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::time::Instant;

use crate::Exhausted;

/// Bytes of operands between two looks at the clock.
const STRIDE: usize = 4096;

/// The bytes that all big numbers of the process hold.
static HELD: AtomicUsize = AtomicUsize::new(0);

thread_local! {
    static LIMITS: RefCell<Option<Limits>> = const { RefCell::new(None) };
    static WORK: Cell<usize> = const { Cell::new(0) };
}

#[derive(Clone)]
pub(crate) struct Limits {
    deadline: Option<Instant>,
    /// The most that [`HELD`] may reach.
    ceiling: usize,
    /// The size of the budget, for work that is not handed one.
    size: usize,
    stop: Option<Arc<AtomicBool>>,
}

impl Limits {
    /// Allows `bytes` more than are held now.
    pub(crate) fn new(deadline: Option<Instant>, bytes: usize) -> Self {
        Self { deadline, ceiling: held().saturating_add(bytes), size: usize::MAX, stop: None }
    }

    pub(crate) fn with_size(self, size: usize) -> Self {
        Self { size, ..self }
    }

    pub(crate) fn with_stop(self, stop: Option<Arc<AtomicBool>>) -> Self {
        Self { stop, ..self }
    }

    fn passed(&self) -> Option<Exhausted> {
        if self.stop.as_ref().is_some_and(|stop| stop.load(Ordering::Relaxed)) {
            return Some(Exhausted::Cancelled);
        }
        if held() > self.ceiling {
            return Some(Exhausted::Size);
        }
        self.deadline.filter(|&deadline| Instant::now() >= deadline).map(|_| Exhausted::Time)
    }
}

pub(crate) fn held() -> usize {
    HELD.load(Ordering::Relaxed)
}

/// Runs `work`, and stops it once it passes the limits.
pub(crate) fn within<T>(limits: Limits, work: impl FnOnce() -> T) -> Result<T, Exhausted> {
    let _scope = Scope::enter(Some(limits));
    caught(work)
}

/// Runs `work`, which may unwind with an `E`.
pub(crate) fn caught<T, E: 'static>(work: impl FnOnce() -> T) -> Result<T, E> {
    panic::catch_unwind(AssertUnwindSafe(work)).map_err(|cause| match cause.downcast() {
        Ok(own) => *own,
        Err(other) => panic::resume_unwind(other),
    })
}

/// Sets a thread's limits until it is dropped.
pub(crate) struct Scope {
    /// The limits before.
    pub(crate) outer: Option<Limits>,
}

impl Scope {
    pub(crate) fn enter(limits: Option<Limits>) -> Self {
        Self { outer: LIMITS.replace(limits) }
    }
}

impl Drop for Scope {
    fn drop(&mut self) {
        LIMITS.set(self.outer.take());
    }
}

/// `None` outside of any limits.
pub(crate) fn size_limit() -> Option<usize> {
    LIMITS.with_borrow(|limits| Some(limits.as_ref()?.size))
}

/// Stops the work here if it has passed its limits.
pub(crate) fn poll() {
    let passed = LIMITS.with_borrow(|limits| limits.as_ref()?.passed());
    if let Some(cause) = passed.filter(|_| cfg!(panic = "unwind") && !std::thread::panicking()) {
        panic::resume_unwind(Box::new(cause));
    }
}

/// A number of this size is worked on.
#[inline]
pub(crate) fn spend(bytes: usize) {
    let work = WORK.get() + bytes;
    WORK.set(if work < STRIDE { work } else { 0 });
    if work >= STRIDE {
        poll();
    }
}

pub(super) fn hold(bytes: usize) {
    HELD.fetch_add(bytes, Ordering::Relaxed);
}

pub(super) fn release(bytes: usize) {
    HELD.fetch_sub(bytes, Ordering::Relaxed);
}
