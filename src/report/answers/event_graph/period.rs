//! Reads the `--period` of `dioid buffers` and `dioid latency`.

use crate::net::Net;
use crate::report::question::values::Period;
use crate::{Error, Rational, Result};

/// In the net's unit; `None` for the least.
pub(super) fn given_period(period: &Period, net: &Net) -> Result<Option<Rational>> {
    let value = (!matches!(period, Period::Least)).then(|| period.in_unit(net.unit())).transpose();
    value.map_err(|cause| Error::Invalid(format!("--period: {cause}; `min` will also do")))
}
