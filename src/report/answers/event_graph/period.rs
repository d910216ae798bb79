//! A period as it is typed for a dataflow graph.

use crate::format::typed_time;
use crate::net::Net;
use crate::{Error, Rational, Result};

/// The caller has dealt with `min`.
pub(super) fn typed_period(text: &str, net: &Net) -> Result<Rational> {
    typed_time(text, net.unit())
        .map_err(|cause| Error::Invalid(format!("--period: {cause}; `min` will also do")))
}
