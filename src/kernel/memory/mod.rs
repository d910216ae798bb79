//! MAP

#[allow(unsafe_code)]
pub(super) mod grid;
#[allow(unsafe_code)]
pub(crate) mod pages;
#[allow(unsafe_code)]
pub(super) mod scratch;
