//! Bounds on the time and size of a search.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::time::{Duration, Instant};

use crate::number::limits::{self, Limits, Scope};
use crate::{Error, Exhausted, Rational, Result};

/// How long a search may run and how large a structure it may build.
///
/// The clock starts when the time limit is set, so one budget can span several calls.
/// The default is one minute and 20 million arcs, which take about 2 GB. Numbers that outgrow
/// machine words may take 16 bytes for each of those arcs, and the clock is read among them too.
///
/// ```
/// use std::time::Duration;
/// let budget = dioid::Budget::default().with_time_limit(Duration::from_secs(5));
/// ```
#[derive(Clone, Debug)]
pub struct Budget {
    deadline: Option<Instant>,
    size: usize,
    observer: Option<Observer>,
    stop: Option<Arc<AtomicBool>>,
    /// The looks at the clock that are left to it and its clones, if it is a share of another.
    checks: Option<Arc<AtomicU64>>,
}

/// Where the quantity that a long search is after is known to lie by now.
///
/// ```
/// let budget = dioid::Budget::default()
///     .with_observer(|now| eprintln!("{} from {} to {}", now.quantity, now.low, now.high));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Progress {
    /// Its name, such as `period`.
    pub quantity: &'static str,
    /// The lower bound.
    pub low: Rational,
    /// The upper bound, which may be ∞.
    pub high: Rational,
}

#[derive(Clone)]
struct Observer(Arc<dyn Fn(&Progress) + Send + Sync>);

impl fmt::Debug for Observer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Observer")
    }
}

impl Budget {
    pub(crate) const DEFAULT_SIZE: usize = 20_000_000;

    /// No deadline, and no size limit but that of 32-bit indices.
    pub const fn unlimited() -> Self {
        Self { deadline: None, size: MAX_SIZE, observer: None, stop: None, checks: None }
    }

    /// For a method that takes no budget: that of the [`apply`](Self::apply) around it, or no limit.
    pub(crate) fn of_call() -> Self {
        let of_limits = |limits: &Limits| Self {
            deadline: limits.deadline,
            size: limits.size.min(MAX_SIZE),
            stop: limits.stop.clone(),
            ..Self::unlimited()
        };
        limits::with_current(of_limits).unwrap_or(Self::unlimited())
    }

    /// Sets the deadline to `limit` from now.
    #[must_use]
    pub fn with_time_limit(mut self, limit: Duration) -> Self {
        self.deadline = Instant::now().checked_add(limit);
        self
    }

    /// Bounds the nodes and arcs of any graph that a search builds.
    #[must_use]
    pub fn with_size_limit(mut self, limit: usize) -> Self {
        self.size = limit.min(MAX_SIZE);
        self
    }

    /// Has `observer` called whenever a search narrows its bounds.
    #[must_use]
    pub fn with_observer(self, observer: impl Fn(&Progress) + Send + Sync + 'static) -> Self {
        Self { observer: Some(Observer(Arc::new(observer))), ..self }
    }

    /// Ends the search as [`Cancelled`](Exhausted::Cancelled) once any thread sets `stop`.
    ///
    /// ```
    /// use std::sync::Arc;
    /// use std::sync::atomic::{AtomicBool, Ordering};
    ///
    /// let stop = Arc::new(AtomicBool::new(false));
    /// let budget = dioid::Budget::unlimited().with_cancellation(Arc::clone(&stop));
    /// std::thread::spawn(move || stop.store(true, Ordering::Relaxed)).join().unwrap();
    /// assert!(budget.is_spent());
    /// ```
    #[must_use]
    #[doc(alias("cancel", "interrupt", "abort"))]
    pub fn with_cancellation(self, stop: Arc<AtomicBool>) -> Self {
        Self { stop: Some(stop), ..self }
    }

    pub(crate) fn report(
        &self,
        quantity: &'static str,
        bounds: impl FnOnce() -> (Rational, Rational),
    ) {
        if let Some(Observer(observer)) = &self.observer {
            let (low, high) = bounds();
            observer(&Progress { quantity, low, high });
        }
    }

    /// The same budget, but ending no later than `limit` from now: a share for a lesser question.
    #[must_use]
    pub fn at_most(&self, limit: Duration) -> Self {
        let sooner = self.deadline.into_iter().chain(Instant::now().checked_add(limit)).min();
        Self { deadline: sooner, ..self.clone() }
    }

    /// A share that ends after so many looks at the clock, each a round of a solver or about a thousand
    /// short steps. Unlike a share of the time, it ends at the same point on any machine.
    pub(crate) fn for_checks(&self, checks: u64) -> Self {
        Self { checks: Some(Arc::new(checks.into())), ..self.clone() }
    }

    /// Whether the deadline has passed, or it was cancelled.
    pub fn is_spent(&self) -> bool {
        self.check_clock().is_err()
    }

    /// Runs `work`, and stops the operations in it that take no budget of their own when this one runs
    /// out: those of [series](crate::series), of big numbers, and large products and stars. A corner of a
    /// series counts as four units of size.
    ///
    /// ```
    /// use dioid::{Budget, Error, series::Series};
    /// let slow: Series = "d^1000000 (g d^999)*".parse()?;
    /// let fast: Series = "(g d^1000)*".parse()?;
    /// let small = Budget::default().with_size_limit(1000);
    /// assert!(matches!(small.apply(|| &slow + &fast), Err(Error::Undecided(_))));
    /// # Ok::<(), dioid::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the budget runs out, or a result is no series. A `try_` method in `work` then returns the error.
    /// An operator gives ε in place of its result, and so does each later one, until `work` ends; so what
    /// `work` was changing in place is then of no use.
    pub fn apply<T>(&self, work: impl FnOnce() -> T) -> Result<T> {
        self.check_time()?;
        limits::within(self.limits(), work)
    }

    /// For the work that takes no budget.
    fn limits(&self) -> Limits {
        let mut limits = Limits::of_bytes(self.size.saturating_mul(NUMBER_BYTES).max(LEAST_BYTES));
        limits.deadline = self.deadline.and_then(|deadline| deadline.checked_add(GRACE));
        (limits.size, limits.stop) = (self.size, self.stop.clone());
        limits
    }

    /// Runs a search, under which big numbers and products keep to this budget too.
    pub(crate) fn run<T>(&self, search: impl FnOnce() -> Result<T>) -> Result<T> {
        limits::within(self.limits(), search)?
    }

    /// [`run`](Self::run), for work whose only error is a spent budget.
    pub(crate) fn enforce<T>(&self, work: impl FnOnce() -> T) -> Result<T, Exhausted> {
        limits::within(self.limits(), work).map_err(|error| match error {
            Error::Undecided(cause) => cause,
            _ => Exhausted::Size,
        })
    }

    pub(crate) fn check_time(&self) -> Result<(), Exhausted> {
        let take = |left: &Arc<AtomicU64>| {
            left.fetch_update(Ordering::Relaxed, Ordering::Relaxed, |left| left.checked_sub(1))
        };
        if self.checks.as_ref().is_some_and(|left| take(left).is_err()) {
            return Err(Exhausted::Time);
        }
        self.check_clock().and_then(|()| limits::tick())
    }

    fn check_clock(&self) -> Result<(), Exhausted> {
        if self.stop.as_ref().is_some_and(|stop| stop.load(Ordering::Relaxed)) {
            return Err(Exhausted::Cancelled);
        }
        match self.deadline {
            Some(deadline) if Instant::now() >= deadline => Err(Exhausted::Time),
            _ => Ok(()),
        }
    }

    pub(crate) fn check_size(&self, size: usize) -> Result<(), Exhausted> {
        if size <= self.size { Ok(()) } else { Err(Exhausted::Size) }
    }
}

/// Leaves room for a few helper nodes per counted item below `u32::MAX`.
const MAX_SIZE: usize = 1 << 30;

/// The bytes of big numbers that are allowed for each unit of size, and in any case.
const NUMBER_BYTES: usize = 16;
const LEAST_BYTES: usize = 1 << 24;

/// The time that a search has to stop by itself, which lets it say what it knows by then.
const GRACE: Duration = Duration::from_millis(200);

impl Default for Budget {
    fn default() -> Self {
        Self::unlimited()
            .with_time_limit(Duration::from_secs(60))
            .with_size_limit(Self::DEFAULT_SIZE)
    }
}

/// A budget's deadline, for a loop whose steps are too short to read the clock in each.
pub(crate) struct Ticker<'a> {
    budget: &'a Budget,
    ticks: u32,
}

impl<'a> Ticker<'a> {
    pub(crate) fn new(budget: &'a Budget) -> Self {
        Self { budget, ticks: 0 }
    }

    #[inline]
    pub(crate) fn tick(&mut self) -> Result<(), Exhausted> {
        self.ticks = (self.ticks + 1) % 1024;
        if self.ticks == 1 { self.budget.check_time() } else { limits::tick() }
    }
}

/// Runs a search to its end, for the entry points that take no budget.
pub(crate) fn without_limit<T>(search: impl FnOnce(&Budget) -> Result<T, Exhausted>) -> T {
    let _unlimited = Scope::enter(None);
    search(&Budget::unlimited()).expect("an unlimited budget does not run out")
}

#[cfg(test)]
mod tests {
    use super::*;

    const HOUR: Duration = Duration::from_secs(3600);

    #[test]
    fn each_limit_ends_a_search_with_its_cause() {
        let open = Budget::default().with_size_limit(5);
        assert_eq!((open.check_time(), open.is_spent()), (Ok(()), false));
        assert_eq!((open.check_size(5), open.check_size(6)), (Ok(()), Err(Exhausted::Size)));
        let late = open.clone().with_time_limit(Duration::ZERO);
        assert_eq!((late.check_time(), late.is_spent()), (Err(Exhausted::Time), true));
        assert!(open.at_most(Duration::ZERO).is_spent() && late.at_most(HOUR).is_spent());

        let stop = Arc::new(AtomicBool::new(false));
        let cancellable = open.with_cancellation(Arc::clone(&stop));
        assert_eq!(cancellable.check_time(), Ok(()));
        stop.store(true, Ordering::Relaxed);
        assert_eq!(cancellable.check_time(), Err(Exhausted::Cancelled));
        assert_eq!(cancellable.enforce(limits::check), Err(Exhausted::Cancelled));
        assert_eq!(Budget::unlimited().check_size(1 << 30), Ok(()));
    }

    #[test]
    fn an_observer_hears_the_bounds() {
        let (sender, heard) = std::sync::mpsc::channel();
        let budget =
            Budget::unlimited().with_observer(move |bounds| sender.send(bounds.clone()).unwrap());
        budget.report("period", || (1.into(), 2.into()));
        let bounds = Progress { quantity: "period", low: 1.into(), high: 2.into() };
        assert_eq!(heard.try_recv(), Ok(bounds));
    }

    #[test]
    fn a_share_of_checks_ends_after_the_same_steps() {
        let share = Budget::unlimited().for_checks(3);
        let mut ticker = Ticker::new(&share);
        assert_eq!((0..10_000).position(|_| ticker.tick().is_err()), Some(3 * 1024));
    }

    #[test]
    fn work_without_a_budget_gets_that_of_its_call() {
        let stop = Arc::new(AtomicBool::new(false));
        let budget = Budget::default().with_size_limit(7).with_cancellation(Arc::clone(&stop));
        let inner = budget.apply(Budget::of_call).unwrap();
        assert_eq!((inner.size, inner.deadline), (7, budget.deadline.map(|end| end + GRACE)));
        stop.store(true, Ordering::Relaxed);
        assert!(inner.is_spent() && !Budget::of_call().is_spent());
        assert_eq!(budget.enforce(|| without_limit(|_| limits::check())), Ok(()));
    }

    #[test]
    fn big_numbers_count_against_the_size() {
        let sum_of = |count: u64, size: usize| {
            Budget::unlimited().with_size_limit(size).enforce(|| {
                let large = (0..20).fold(Rational::from(2), |x, _| &x * &x);
                let _held = Vec::from_iter((0..count).map(|index| &large + Rational::from(index)));
                limits::check()
            })
        };
        // Each takes 2¹⁷ bytes.
        assert_eq!([sum_of(100, 1), sum_of(200, 1 << 21)], [Ok(Ok(())); 2]);
        assert_eq!(sum_of(200, 1), Err(Exhausted::Size));
    }
}
