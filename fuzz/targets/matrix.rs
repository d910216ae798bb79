//! Matrices in all their forms.
#![no_main]

use dioid::{MaxPlus, Rational};
use dioid_fuzz::{open, shown};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Some(mut source) = open(bytes) {
        shown(source.read_sparse_matrix::<MaxPlus<Rational>>());
    }
});
