//! From the lines of an `.eq` file to a recurrence or a system of bounds.

use std::collections::HashMap;

use super::parser::parse;
use crate::format::common::error::{Fault, suggest};
use crate::minmax::{Expr, Recurrence, evaluation_order};
use crate::ptime::IntervalSystem;

pub(in crate::format) fn read_recurrence(text: &str) -> Result<Recurrence, Fault> {
    let (names, lines) = parse(text)?;
    let (mut offsets, mut equations) = (Vec::new(), Vec::new());
    for line in lines {
        let name = names[line.variable].0;
        let Some(term) = line.lower.filter(|lower| Some(lower) == line.upper.as_ref()) else {
            return Err(Fault::at(
                line.offset,
                format!("this line bounds `{name}`, but a cycle time needs an equation with `=`"),
            ));
        };
        if line.variable < equations.len() {
            return Err(Fault::at(line.offset, format!("`{name}` already has an equation")));
        }
        offsets.push(line.offset);
        equations.push(term);
    }
    if let Some(&(name, offset)) = names.get(equations.len()) {
        let known: Vec<&str> = names[..equations.len()].iter().map(|&(name, _)| name).collect();
        return Err(Fault::at(
            offset,
            format!(
                "the variable `{name}` is unknown: it has no equation{}",
                suggest(name, &known)
            ),
        ));
    }
    let culprit = evaluation_order(&equations).err().map_or(0, |cycle| cycle[0]);
    Recurrence::new(names.iter().map(|&(name, _)| name).zip(equations))
        .map_err(|error| Fault::at(offsets[culprit], error))
}

/// Several lines for one variable all hold, and a variable without a line is an input.
pub(in crate::format) fn read_system(
    text: &str,
    warnings: &mut Vec<String>,
) -> Result<IntervalSystem, Fault> {
    let (names, lines) = parse(text)?;
    let mut bounds = vec![(Vec::new(), Vec::new()); names.len()];
    for line in lines {
        let is_impossible =
            |bound: &Option<Expr>, is_max: bool| *bound == Some(Expr::extreme(is_max, []));
        if is_impossible(&line.lower, false) || is_impossible(&line.upper, true) {
            return Err(Fault::at(line.offset, "no date can meet this infinite bound"));
        }
        bounds[line.variable].0.extend(line.lower);
        bounds[line.variable].1.extend(line.upper);
    }
    let count = bounds.iter().filter(|sides| sides.0.len() + sides.1.len() > 0).count();
    let (bounded, inputs) = names.split_at(count);
    let bounded: HashMap<String, &str> =
        bounded.iter().rev().map(|&(name, _)| (name.to_ascii_lowercase(), name)).collect();
    for (input, _) in inputs {
        if let Some(other) = bounded.get(&input.to_ascii_lowercase()) {
            warnings.push(format!(
                "`{input}` is never bounded, so it is an input; did you mean `{other}`?"
            ));
        }
    }
    let bounds = names
        .iter()
        .zip(bounds)
        .map(|(&(name, _), (lower, upper))| (name, Expr::max_of(lower), Expr::min_of(upper)));
    IntervalSystem::new(bounds).map_err(Fault::whole)
}
