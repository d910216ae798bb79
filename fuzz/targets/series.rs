//! Expressions of series. Whatever is read must come back from its own text.
#![no_main]

use std::time::Duration;

use dioid::Budget;
use dioid::series::Series;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let budget = Budget::default().with_time_limit(Duration::from_millis(200));
    let read = |text: &str| budget.apply(|| text.parse::<Series>()).ok();
    let Some(Ok(series)) = read(text) else { return };
    if let Some(again) = read(&series.to_string()) {
        assert_eq!(again.ok(), Some(series));
    }
});
