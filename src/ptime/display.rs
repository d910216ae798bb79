//! The evidence in a few words, by indices. The module `report` words it in the model's names.

use std::fmt::{Display, Formatter, Result};

use super::{
    Bound, Compatibility, Conflict, Firing, Obstruction, PeriodLimit, Periods, Side, Violation,
};

fn list(f: &mut Formatter<'_>, bounds: &[Bound]) -> Result {
    bounds.iter().try_for_each(|bound| write!(f, "\n  {bound}"))
}

impl Display for Firing {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        write!(f, "x{}({})", self.variable, self.number)
    }
}

impl Display for Bound {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        let (firing, sign) = (self.firing, if self.side == Side::Lower { '≥' } else { '≤' });
        match self.reference {
            Some(other) if self.offset.is_negative() => {
                write!(f, "{firing} {sign} {other} - {}", -&self.offset)
            }
            Some(other) => write!(f, "{firing} {sign} {other} + {}", self.offset),
            None => write!(f, "{firing} {sign} {}", self.offset),
        }
    }
}

impl Display for Violation {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        write!(f, "{} fails: the date is {}, and its limit {}", self.bound, self.date, self.limit)
    }
}

impl Display for Conflict {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        write!(f, "these bounds cannot all hold within {} firings:", self.horizon())?;
        list(f, self.bounds())
    }
}

impl Display for PeriodLimit {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        let side = if self.side() == Side::Lower { "least" } else { "most" };
        write!(f, "these bounds make the period at {side} {}:", self.period())?;
        list(f, self.bounds())
    }
}

impl Display for Obstruction {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Self::Conflict(conflict) => conflict.fmt(f),
            Self::Drift { slow, fast } => write!(f, "{slow}\nbut {fast}"),
        }
    }
}

impl Display for Periods {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match (self.obstruction(), self.range()) {
            (Some(cause), _) => write!(f, "not consistent: {cause}"),
            (None, Some(range)) => write!(f, "consistent, with the periods {range}"),
            (None, None) => f.write_str("consistent, but its parts run at different periods"),
        }
    }
}

impl Display for Compatibility {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Self::Compatible(_) => f.write_str("compatible"),
            Self::Incompatible(conflict, _) => write!(f, "not compatible: {conflict}"),
        }
    }
}
