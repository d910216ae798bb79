//! PNML and SDF3.
#![no_main]

use dioid::format::Format;
use dioid_fuzz::read_nets;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    read_nets(bytes, &[Format::Pnml, Format::Sdf3]);
});
