//! Tables of places and of dates.
#![no_main]

use dioid::format::Format;
use dioid_fuzz::{open, read_nets, shown};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    read_nets(bytes, &[Format::Table]);
    if let Some(mut source) = open(bytes) {
        shown(source.read_dates(&["dip", "lift"]));
    }
});
