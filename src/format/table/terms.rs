//! Reads the `keep` and cost columns: which ends of a window a repair may move, and at what cost.

use super::columns::Column;
use crate::Rational;
use crate::format::common::words;
use crate::net::DEFAULT_COSTS;

/// `cell` gives those that are filled. These titles may mean something else in a sheet, so what cannot
/// be read is a warning.
pub(super) fn costs<'a>(
    cell: impl Fn(Column) -> Option<&'a str>,
    place: &str,
    warnings: &mut Vec<String>,
) -> [Rational; 2] {
    let mut pass_over = |column: Column, text: &str, rule: &str| {
        let title = column.title();
        warnings.push(format!("`{title}` of place `{place}` is `{text}`, and is ignored: {rule}"));
    };
    let mut costs = DEFAULT_COSTS;
    for (column, ends) in [(Column::Cost, 0..2), (Column::MinCost, 0..1), (Column::MaxCost, 1..2)] {
        let Some(text) = cell(column) else { continue };
        match text.replace(',', ".").parse().ok().filter(Rational::is_positive) {
            Some(cost) => costs[ends].fill(cost),
            None => pass_over(column, text, "the cost of widening by 1 is a number above 0"),
        }
    }
    if let Some(text) = cell(Column::Keep) {
        match words::kept_ends(text) {
            Some(ends) => costs[ends].fill(Rational::INFINITY),
            None => pass_over(Column::Keep, text, "write min, max or both"),
        }
    }
    costs
}
