//! TINA's and TimedPetriNetEditor's nets, and `.d` graphs.
#![no_main]

use dioid::Rational;
use dioid::format::Format;
use dioid_fuzz::{open, read_nets, shown};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    read_nets(bytes, &[Format::Tina, Format::EditorJson, Format::Flowshop, Format::Teg]);
    if let Some(source) = open(bytes) {
        shown(source.with_format(Format::Dimacs).read_digraph::<Rational>());
    }
});
