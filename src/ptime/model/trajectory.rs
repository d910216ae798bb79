//! Dates for the first firings of every transition.

use crate::Rational;
use crate::ptime::Firing;

/// Start dates for the firings 1, 2, … of each transition or variable.
///
/// ```
/// # use dioid::{Budget, Rational, net::*, ptime::*};
/// let bath = PlaceSpec::new("bath").from("dip").to("lift").window(4, 6);
/// let hoist = PlaceSpec::new("hoist").from("lift").to("dip").tokens(1).window(1, 3);
/// let net = Net::builder().place(bath)?.place(hoist)?.build()?;
/// let (system, budget) = (IntervalSystem::from_net(&net)?, Budget::default());
/// let timetable = system.timetable(&5.into(), &budget)?.unwrap();
/// assert_eq!(timetable.trajectory(3).dates(1), [4.into(), 9.into(), 14.into()]);
/// # Ok::<(), dioid::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Trajectory {
    pub(in crate::ptime) dates: Vec<Vec<Rational>>,
    /// The firings 0, −1, … of a free start, where they are known. −∞ is "early enough".
    pub(in crate::ptime) past: Vec<Vec<Rational>>,
}

/// A list of dates for each variable. The lists may differ in length.
impl From<Vec<Vec<Rational>>> for Trajectory {
    fn from(dates: Vec<Vec<Rational>>) -> Self {
        Self { dates, past: Vec::new() }
    }
}

impl Trajectory {
    /// The dates of one variable, from firing 1.
    ///
    /// # Panics
    /// If there is no such variable.
    pub fn dates(&self, variable: usize) -> &[Rational] {
        &self.dates[variable]
    }

    /// The dates of all variables.
    pub fn all_dates(&self) -> &[Vec<Rational>] {
        &self.dates
    }

    /// The date of any firing that is known. Under a free start that includes those which brought
    /// the initial tokens; one that only has to be early enough is −∞.
    pub fn date(&self, firing: Firing) -> Option<&Rational> {
        match usize::try_from(firing.number.saturating_sub(1)) {
            Ok(index) => self.dates.get(firing.variable)?.get(index),
            Err(_) => self.past.get(firing.variable)?.get(firing.number.unsigned_abs() as usize),
        }
    }
}
