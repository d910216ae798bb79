//! Equations and bounds.
#![no_main]

use dioid::format::Format;
use dioid_fuzz::{open, shown};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Some(mut source) = open(bytes).map(|source| source.with_format(Format::Equations)) {
        shown(source.read_recurrence());
        shown(source.read_interval_system());
    }
});
