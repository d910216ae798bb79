//! Checks that the shapes of the operands suit an operation.

use std::ops::{Bound, Range, RangeBounds};

use crate::{Error, Result};

/// Fails with both shapes unless they `fit`.
#[inline]
pub(crate) fn require(
    fit: bool,
    operation: &'static str,
    left: (usize, usize),
    right: (usize, usize),
) -> Result<()> {
    if fit { Ok(()) } else { Err(Error::Shape { operation, left, right }) }
}

#[inline]
pub(in crate::matrix) fn order(shape: (usize, usize), operation: &'static str) -> Result<usize> {
    if shape.0 == shape.1 { Ok(shape.0) } else { Err(Error::NotSquare { operation, shape }) }
}

/// Fails unless an argmax can name each of so many `inner` indices.
pub(crate) fn require_argmax(inner: usize) -> Result<()> {
    let too_long =
        |_| Error::Invalid("an argmax has 32 bits, and the inner index is longer".into());
    u32::try_from(inner).map(drop).map_err(too_long)
}

/// The indices that a `range` of an axis stands for.
pub(in crate::matrix) fn resolve(
    range: &impl RangeBounds<usize>,
    length: usize,
    axis: &str,
) -> Result<Range<usize>> {
    let start = match range.start_bound() {
        Bound::Included(&start) => start,
        Bound::Excluded(&before) => before.saturating_add(1),
        Bound::Unbounded => 0,
    };
    let end = match range.end_bound() {
        Bound::Included(&last) => last.saturating_add(1),
        Bound::Excluded(&end) => end,
        Bound::Unbounded => length,
    };
    if start <= end && end <= length {
        Ok(start..end)
    } else {
        Err(Error::Invalid(format!(
            "slice: {start}..{end} does not lie within the {length} {axis}"
        )))
    }
}
