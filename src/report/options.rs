//! `Options`: the time limit, the length of lists, cancellation, and callbacks for progress and
//! warnings.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use super::wording::words::brief;
use crate::{Budget, Progress};

type Listener = Arc<dyn Fn(&str) + Send + Sync>;

/// Settings for [`Report::with_options`](super::Report::with_options).
///
/// ```
/// use std::time::Duration;
/// use dioid::report::Options;
///
/// let options = Options::default()
///     .with_time_limit(Duration::from_secs(5))
///     .with_full_lists()
///     .on_warning(|warning| eprintln!("warning: {warning}"));
/// ```
#[derive(Clone, Default)]
#[must_use]
pub struct Options {
    /// `None` unless one was given.
    pub(super) time_limit: Option<Duration>,
    pub(super) has_full_lists: bool,
    stop: Option<Arc<AtomicBool>>,
    progress: Option<Listener>,
    pub(super) warning: Option<Listener>,
}

impl Options {
    /// The time for a search, a minute by default. A side figure gets a twentieth of it.
    /// Products, powers and stars are no searches, and have a limit only if one is given.
    pub fn with_time_limit(self, time_limit: Duration) -> Self {
        Self { time_limit: Some(time_limit), ..self }
    }

    /// Gives long lists and tables in full. The text and the HTML otherwise shorten them.
    pub fn with_full_lists(self) -> Self {
        Self { has_full_lists: true, ..self }
    }

    /// Tells `listener` what a long search knows so far, as in `period between 12 and 14`.
    pub fn on_progress(self, listener: impl Fn(&str) + Send + Sync + 'static) -> Self {
        Self { progress: Some(Arc::new(listener)), ..self }
    }

    /// Tells `listener` each warning as it arises: the model's first, and last those of a
    /// rendering that had to leave something out.
    pub fn on_warning(self, listener: impl Fn(&str) + Send + Sync + 'static) -> Self {
        Self { warning: Some(Arc::new(listener)), ..self }
    }

    /// Leaves the answer undecided once any thread sets `stop`.
    pub fn with_cancellation(self, stop: Arc<AtomicBool>) -> Self {
        Self { stop: Some(stop), ..self }
    }

    /// A budget whose clock starts now.
    pub(super) fn budget(&self, time_limit: Duration) -> Budget {
        let budget = Budget::default().with_time_limit(time_limit);
        let budget = self.stop.iter().cloned().fold(budget, Budget::with_cancellation);
        let Some(listener) = self.progress.clone() else { return budget };
        budget.with_observer(move |Progress { quantity, low, high, .. }| {
            listener(&format!("{quantity} between {} and {}", brief(low), brief(high)));
        })
    }
}

impl fmt::Debug for Options {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Options")
            .field("time_limit", &self.time_limit)
            .field("has_full_lists", &self.has_full_lists)
            .finish_non_exhaustive()
    }
}
