//! One place of a table, merged from its rows (one per mode) and added to the net.

use super::columns::Column;
use crate::format::common::error::Fault;
use crate::net::{NetBuilder, PlaceSpec, RuleSpec};

/// The row of a place, or all its rows.
pub(super) struct Row {
    pub(super) offset: usize,
    pub(super) name: String,
    pub(super) ends: [String; 2],
    /// By [`COUNTS`].
    pub(super) counts: [Option<u64>; 4],
    pub(super) rules: Vec<RuleSpec>,
}

pub(super) const ENDS: [Column; 2] = [Column::From, Column::To];
pub(super) const COUNTS: [Column; 4] =
    [Column::Produce, Column::Consume, Column::Tokens, Column::Capacity];

impl Row {
    pub(super) fn add_to(self, net: &mut NetBuilder) -> Result<(), Fault> {
        let Self {
            offset,
            name,
            ends: [from, to],
            counts: [produce, consume, tokens, capacity],
            rules,
        } = self;
        let place = PlaceSpec::new(name)
            .from_weighted(from, [produce.unwrap_or(1)])
            .to_weighted(to, [consume.unwrap_or(1)])
            .tokens(tokens.unwrap_or(0));
        let place = capacity.into_iter().fold(place, PlaceSpec::capacity);
        let place = rules.into_iter().fold(place, PlaceSpec::with_rule);
        net.place(place).map(drop).map_err(|error| Fault::at(offset, error))
    }

    /// Takes in a further row of the place, whose empty cells are those of the first.
    pub(super) fn merge(&mut self, other: Self) -> Result<(), Fault> {
        let fault = |cause: String| {
            Err(Fault::at(other.offset, format!("place `{}`: {cause}", other.name)))
        };
        let disagree =
            |column: Column, later: &dyn std::fmt::Display, first: &dyn std::fmt::Display| {
                let rule = "the rows of one place differ only in their mode and window";
                fault(format!(
                    "`{}` is `{later}` here, but `{first}` in an earlier row; {rule}",
                    column.title()
                ))
            };
        for ((column, first), later) in ENDS.into_iter().zip(&self.ends).zip(&other.ends) {
            if !later.is_empty() && later != first {
                return disagree(column, later, first);
            }
        }
        for ((column, first), later) in COUNTS.into_iter().zip(&mut self.counts).zip(other.counts) {
            match first.zip(later) {
                Some((first, later)) if first != later => return disagree(column, &later, &first),
                _ => *first = first.or(later),
            }
        }
        let mode = &other.rules[0].mode;
        if self.rules.iter().any(|rule| rule.mode == *mode) {
            let which =
                mode.as_ref().map_or("every mode".to_owned(), |mode| format!("the mode `{mode}`"));
            return fault(format!("it has a row for {which} already"));
        }
        self.rules.extend(other.rules);
        Ok(())
    }
}
