//! Logs of events, with their clock times, dates and units.
#![no_main]

use dioid::net::TimeUnit;
use dioid_fuzz::{open, shown};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(source) = open(bytes) else { return };
    for unit in [None, Some(TimeUnit::Minutes)] {
        shown(source.clone().read_log(&["load", "to rinse", "unload"], unit));
    }
    // The first line may also be a format.
    let format =
        String::from_utf8_lossy(bytes.split(|&byte| byte == b'\n').next().unwrap_or_default());
    shown(source.with_date_format(&format).read_log(&["load", "unload"], None));
});
