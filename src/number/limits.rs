//! The limits of the current call, for work that is not handed a [`Budget`](crate::Budget).
//!
//! An operator has no argument for a budget, and a loop that reads the clock every thousand steps
//! overruns when each step is a sum of huge numbers. So a call puts its limits in a thread-local scope,
//! which follows its work to other threads. Big numbers count their bytes and their work there, and
//! loops ask [`tick`] or [`check`] and return the error.
//!
//! An operator cannot return one. Inside a scope it [defers](defer) the error and gives a placeholder;
//! every later check then fails, and the scope ends with that error.

use std::cell::{Cell, RefCell};
use std::sync::atomic::{AtomicBool, AtomicIsize, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::Instant;

use crate::{Error, Exhausted, Result};

/// Bytes of operands between two looks at the clock.
const STRIDE: usize = 4096;

thread_local! {
    static CURRENT: RefCell<Option<Arc<Limits>>> = const { RefCell::new(None) };
    static WORK: Cell<usize> = const { Cell::new(0) };
}

pub(crate) struct Limits {
    pub(crate) deadline: Option<Instant>,
    pub(crate) stop: Option<Arc<AtomicBool>>,
    /// The size of the budget.
    pub(crate) size: usize,
    /// The bytes of big numbers that the call has made, less those that it has dropped.
    held: AtomicIsize,
    max_held: usize,
    deferred: OnceLock<Error>,
}

impl Limits {
    /// A limit on the `bytes` of big numbers, and no other.
    pub(crate) fn of_bytes(bytes: usize) -> Self {
        let (held, deferred) = (AtomicIsize::new(0), OnceLock::new());
        Self { deadline: None, stop: None, size: usize::MAX, held, max_held: bytes, deferred }
    }

    fn held(&self) -> usize {
        usize::try_from(self.held.load(Ordering::Relaxed)).unwrap_or(0)
    }

    fn exceeded(&self) -> Option<Exhausted> {
        match self.deferred.get() {
            Some(Error::Undecided(cause)) => Some(*cause),
            Some(_) => Some(Exhausted::Cancelled),
            None if self.stop.as_ref().is_some_and(|stop| stop.load(Ordering::Relaxed)) => {
                Some(Exhausted::Cancelled)
            }
            None if self.held() > self.max_held => Some(Exhausted::Size),
            None => self.deadline.filter(|&end| Instant::now() >= end).map(|_| Exhausted::Time),
        }
    }
}

pub(crate) fn with_current<T>(read: impl FnOnce(&Limits) -> T) -> Option<T> {
    // A number may be dropped while its thread ends.
    CURRENT.try_with(|current| current.borrow().as_deref().map(read)).ok()?
}

/// Runs `work` under these limits, in place of any others. The error is the first that it deferred.
pub(crate) fn within<T>(limits: Limits, work: impl FnOnce() -> T) -> Result<T> {
    let limits = Arc::new(limits);
    let scope = Scope::enter(Some(Arc::clone(&limits)));
    let result = work();
    drop(scope);
    // What it returns is now held by the call around it.
    hold(limits.held.load(Ordering::Relaxed));
    limits.deferred.get().cloned().map_or(Ok(result), Err)
}

/// Sets a thread's limits until it is dropped.
pub(crate) struct Scope {
    /// The limits before.
    pub(crate) outer: Option<Arc<Limits>>,
}

impl Scope {
    pub(crate) fn enter(limits: Option<Arc<Limits>>) -> Self {
        Self { outer: CURRENT.replace(limits) }
    }
}

impl Drop for Scope {
    fn drop(&mut self) {
        CURRENT.set(self.outer.take());
    }
}

/// The bytes of big numbers that the current call holds.
#[cfg(feature = "report")]
pub(crate) fn held() -> usize {
    with_current(Limits::held).unwrap_or(0)
}

/// The size of the current call's budget; `None` outside of any limits.
pub(crate) fn size() -> Option<usize> {
    with_current(|limits| limits.size)
}

/// Fails if the current call has passed its limits. That is final: the error is also [deferred](defer),
/// so no caller can take it for another failure and go on to an answer.
#[inline(never)]
pub(crate) fn check() -> Result<(), Exhausted> {
    WORK.set(0);
    let Some(cause) = with_current(Limits::exceeded).flatten() else { return Ok(()) };
    let _ = defer(cause.into());
    Err(cause)
}

/// A [`check`], if enough work was [spent](spend) since the last.
#[inline]
pub(crate) fn tick() -> Result<(), Exhausted> {
    if WORK.get() < STRIDE { Ok(()) } else { check() }
}

/// Counts work on an operand of this size towards the next [`tick`].
#[inline]
pub(crate) fn spend(bytes: usize) {
    WORK.set(WORK.get().saturating_add(bytes));
}

/// Records that the memory of big numbers has grown by these bytes, or shrunk if they are negative.
pub(super) fn hold(bytes: isize) {
    with_current(|limits| limits.held.fetch_add(bytes, Ordering::Relaxed));
}

/// Keeps an error for the end of the current scope. Outside of any it is given back.
#[cold]
pub(crate) fn defer(error: Error) -> Result<()> {
    WORK.set(STRIDE);
    with_current(|limits| _ = limits.deferred.set(error.clone())).ok_or(error)
}

/// Fails with the error that was deferred, if there is one.
pub(crate) fn deferred() -> Result<()> {
    with_current(|limits| limits.deferred.get().cloned()).flatten().map_or(Ok(()), Err)
}

/// Unwraps the `result` of an operator's `try_` form. Inside a scope, an `Undecided` or `Unsupported`
/// error is [deferred](defer) and the placeholder returned. Any other error is a panic.
#[inline]
#[track_caller]
pub(crate) fn or_deferred<T>(result: Result<T>, placeholder: impl FnOnce() -> T) -> T {
    match result {
        Ok(value) => value,
        Err(error) => {
            defer_or_panic(error);
            placeholder()
        }
    }
}

#[cold]
#[track_caller]
fn defer_or_panic(error: Error) {
    let is_deferrable = matches!(error, Error::Undecided(_) | Error::Unsupported(_));
    if let Err(error) = if is_deferrable { defer(error) } else { Err(error) } {
        panic!("{error}");
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_passed_limit_is_final() {
        let seen = within(Limits::of_bytes(10), || {
            hold(10);
            assert_eq!((check(), deferred()), (Ok(()), Ok(())));
            hold(1);
            assert_eq!(check(), Err(Exhausted::Size));
            hold(-11);
            assert_eq!((tick(), deferred()), (Err(Exhausted::Size), Err(Exhausted::Size.into())));
        });
        assert_eq!(seen, Err(Exhausted::Size.into()));
        assert_eq!((check(), size()), (Ok(()), None));
    }

    #[test]
    fn the_clock_is_read_after_enough_work() {
        let late = Limits { deadline: Some(Instant::now()), size: 7, ..Limits::of_bytes(0) };
        WORK.set(0);
        let seen = within(late, || {
            spend(STRIDE - 1);
            assert_eq!((tick(), size()), (Ok(()), Some(7)));
            spend(1);
            assert_eq!(tick(), Err(Exhausted::Time));
        });
        assert_eq!(seen, Err(Exhausted::Time.into()));
    }

    #[test]
    fn what_an_inner_call_returns_is_held_by_the_outer_one() {
        let seen = within(Limits::of_bytes(10), || {
            within(Limits::of_bytes(20), || hold(11)).unwrap();
            check()
        });
        assert_eq!(seen, Err(Exhausted::Size.into()));
    }

    #[test]
    fn an_operator_defers_its_error_only_inside_a_call() {
        let error = || Error::Unsupported("no series".into());
        let operator = || or_deferred(Err(error()), || 0);
        let seen =
            within(Limits::of_bytes(0), || assert_eq!((operator(), tick().is_err()), (0, true)));
        assert_eq!(seen, Err(error()));
        assert!(std::panic::catch_unwind(operator).is_err());
    }
}
