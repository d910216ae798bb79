//! Hoist lines, in TOML and as tables.
#![no_main]

use dioid::format::Format;
use dioid_fuzz::{open, shown};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(source) = open(bytes) else { return };
    for format in [Format::Toml, Format::Table] {
        shown(source.clone().with_format(format).read_line());
    }
});
