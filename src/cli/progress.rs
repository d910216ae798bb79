//! A progress bar for work that takes over a second, if standard error is a terminal.

use std::io::IsTerminal;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

const DELAY: Duration = Duration::from_secs(1);

/// The bar, from the start of the work to its end. It is hidden at first.
static BAR: Mutex<Option<ProgressBar>> = Mutex::new(None);

fn bar() -> MutexGuard<'static, Option<ProgressBar>> {
    BAR.lock().unwrap_or_else(PoisonError::into_inner)
}

/// No search knows how far it has to go, so the bar shows the time, against a limit that was given.
pub(super) fn start(limit: Option<Duration>) {
    if !std::io::stderr().is_terminal() {
        return;
    }
    let limit = limit.unwrap_or(Duration::MAX);
    let template = if limit == Duration::MAX {
        "{spinner} {elapsed} {wide_msg}"
    } else {
        "[{bar:20}] {elapsed} of {prefix} {wide_msg}"
    };
    let length = u64::try_from(limit.as_millis()).ok();
    let hidden = ProgressBar::with_draw_target(length, ProgressDrawTarget::hidden());
    if let Ok(style) = ProgressStyle::with_template(template) {
        hidden.set_style(style.progress_chars("=> "));
    }
    hidden.set_prefix(format!("{}s", limit.as_secs_f64()));
    *bar() = Some(hidden);
    let started = Instant::now();
    // Without a thread there is no bar, and the work goes on.
    let _ = std::thread::Builder::new().spawn(move || keep_time(started));
}

fn keep_time(started: Instant) {
    std::thread::sleep(DELAY);
    if let Some(bar) = &*bar() {
        bar.set_draw_target(ProgressDrawTarget::stderr());
    }
    loop {
        match &*bar() {
            Some(bar) => bar.set_position(started.elapsed().as_millis() as u64),
            None => return,
        }
        std::thread::sleep(DELAY / 10);
    }
}

pub(super) fn show(message: &str) {
    if let Some(bar) = &*bar() {
        bar.set_message(message.to_owned());
    }
}

/// Runs `print` with the bar out of the way.
pub(super) fn aside(print: impl FnOnce()) {
    match &*bar() {
        Some(bar) => bar.suspend(print),
        None => print(),
    }
}

pub(super) fn finish() {
    if let Some(bar) = bar().take() {
        bar.finish_and_clear();
    }
}
