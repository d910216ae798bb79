//! Whether the bounds can be kept on a finite horizon.
//!
//! Residuating the lower bounds turns the system into z ≤ g⁺(z) over all dates z of the horizon,
//! which has a finite solution exactly when the cycle time of g⁺ is nowhere below 0. Dually it is
//! z ≥ g⁻(z). For a linear system g⁺ has only min in it, and its cycle time is a circuit mean.
//!
//! The criterion is that of Gaubert and Gunawardena, "The duality theorem for min-max functions".

use super::branching;
use super::game_conflict::conflict_circuit;
use super::unrolled::Unrolled;
use crate::minmax::MinMaxFunction;
use crate::ptime::{Conflict, Firing, Horizon, IntervalSystem, Side, SystemType, Trajectory};
use crate::{Budget, Error, Rational, Result};

/// The answer of [`IntervalSystem::compatibility`].
///
/// ```
/// # use dioid::{Budget, Rational, net::*, ptime::*};
/// let bath = PlaceSpec::new("bath").from("dip").to("lift").window(4, 6);
/// let hoist = PlaceSpec::new("hoist").from("lift").to("dip").tokens(1).window(1, 3);
/// let net = Net::builder().place(bath)?.place(hoist)?.build()?;
/// let (system, budget) = (IntervalSystem::from_net(&net)?, Budget::default());
/// let answer = system.compatibility(&Horizon::new(3, Start::Free), &budget)?;
/// assert!(matches!(answer, Compatibility::Compatible(_)));
/// # Ok::<(), dioid::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Compatibility {
    /// Some dates keep every bound.
    Compatible(Trajectories),
    /// None do. The conflict is one of the shortest horizon that fails.
    Incompatible(Conflict, Option<CycleTimes>),
}

/// Dates that keep every bound of a horizon.
///
/// ```
/// # use dioid::{Budget, Rational, net::*, ptime::*};
/// let bath = PlaceSpec::new("bath").from("dip").to("lift").window(4, 6);
/// let hoist = PlaceSpec::new("hoist").from("lift").to("dip").tokens(1).window(1, 3);
/// let net = Net::builder().place(bath)?.place(hoist)?.build()?;
/// let (system, budget) = (IntervalSystem::from_net(&net)?, Budget::default());
/// let horizon = Horizon::new(3, Start::Strict);
/// let Compatibility::Compatible(found) =
///     system.compatibility(&horizon, &budget)? else { panic!() };
/// assert_eq!(found.earliest().unwrap().dates(0), [1.into(), 6.into(), 11.into()]);
/// # Ok::<(), dioid::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Trajectories {
    trajectory: Trajectory,
    earliest: Option<Trajectory>,
    latest: Option<Trajectory>,
    cycle_times: Option<CycleTimes>,
}

impl Trajectories {
    /// One solution, with finite dates.
    pub fn trajectory(&self) -> &Trajectory {
        &self.trajectory
    }

    /// The least solution, in which −∞ is a date that nothing holds back. It needs a strict start
    /// or a fixed date, and upper bounds without choices.
    pub fn earliest(&self) -> Option<&Trajectory> {
        self.earliest.as_ref()
    }

    /// The greatest solution, in which ∞ is a date that nothing hurries. It needs a strict start or
    /// a fixed date, and lower bounds without choices.
    pub fn latest(&self) -> Option<&Trajectory> {
        self.latest.as_ref()
    }
}

/// The cycle time of each firing, with every inequality counted as one step.
///
/// It is that of g⁺, and a firing fails to synchronise where it is below 0. For the type
/// [`SystemType::LowerChoices`] it is that of g⁻, and fails above 0.
///
/// ```
/// # use dioid::{Budget, Rational, net::*, ptime::*};
/// let bath = PlaceSpec::new("bath").from("dip").to("lift").window(4, 6);
/// let oven = PlaceSpec::new("oven").from("dip").to("lift").window(7, 9);
/// let net = Net::builder().place(bath)?.place(oven)?.build()?;
/// let (system, budget) = (IntervalSystem::from_net(&net)?, Budget::default());
/// let answer = system.compatibility(&Horizon::new(1, Start::Free), &budget)?;
/// assert!(answer.cycle_times().unwrap().failing().count() > 0);
/// # Ok::<(), dioid::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct CycleTimes {
    variables: usize,
    values: Vec<Rational>,
    side: Side,
}

impl CycleTimes {
    fn new(unrolled: &Unrolled<'_>, side: Side, values: impl Iterator<Item = Rational>) -> Self {
        let variables = unrolled.system.names.len();
        Self { variables, values: values.take(variables * unrolled.horizon.length).collect(), side }
    }

    /// Every firing of the horizon with its cycle time, step by step.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (Firing, &Rational)> {
        let firing = |node: usize| Firing {
            variable: node % self.variables,
            number: (node / self.variables) as i64 + 1,
        };
        self.values.iter().enumerate().map(move |(node, value)| (firing(node), value))
    }

    /// The firings that cannot synchronise: each lies on a conflict, or depends on one.
    pub fn failing(&self) -> impl Iterator<Item = (Firing, &Rational)> {
        self.iter().filter(|(_, value)| self.side.signed(value).is_positive())
    }
}

impl Compatibility {
    /// The cycle time of each firing. A system of mixed type has none.
    pub fn cycle_times(&self) -> Option<&CycleTimes> {
        match self {
            Self::Compatible(found) => found.cycle_times.as_ref(),
            Self::Incompatible(_, cycle_times) => cycle_times.as_ref(),
        }
    }
}

impl IntervalSystem {
    /// Whether the firings of `horizon` can keep every bound, with dates or a conflict as evidence.
    ///
    /// The horizon is unrolled as a sparse graph, which counts against the budget's size. A linear
    /// system then takes one cycle-mean search, one with choices on one side a policy iteration, and
    /// one of mixed type a search over its choices, which can be exponential.
    ///
    /// # Errors
    /// If the horizon is empty, a date does not suit it, or the budget runs out.
    pub fn compatibility(&self, horizon: &Horizon, budget: &Budget) -> Result<Compatibility> {
        budget.run(|| {
            if horizon.length == 0 {
                return Err(Error::Invalid("a horizon has at least one firing".into()));
            }
            let answer = self.decide(Unrolled::new(self, horizon, budget)?, budget)?;
            Ok(match (&self.deadlock, answer) {
                (Some(deadlock), answer) => {
                    Compatibility::Incompatible(deadlock.clone(), answer.cycle_times().cloned())
                }
                (None, Compatibility::Incompatible(conflict, cycle_times)) => {
                    Compatibility::Incompatible(
                        self.earliest_conflict(horizon, 0, conflict, budget)?,
                        cycle_times,
                    )
                }
                (None, compatible) => compatible,
            })
        })
    }

    /// g⁺ of Theorem 4.10 for the side `Upper`, or g⁻ of Theorem 4.11 for `Lower`, whose other side
    /// must offer no choices. Its arguments are x(1), x(2), … x(H), then the firings before the
    /// start, and last a variable that stands for time 0.
    ///
    /// # Errors
    /// If the other side has choices, or the budget runs out.
    pub fn horizon_function(
        &self,
        side: Side,
        horizon: &Horizon,
        budget: &Budget,
    ) -> Result<MinMaxFunction> {
        budget.run(|| {
            if self.choices(if side == Side::Lower { Side::Upper } else { Side::Lower }).is_some() {
                return Err(Error::Unsupported("bounds with choices cannot be residuated".into()));
            }
            Unrolled::new(self, horizon, budget)?.function(side)
        })
    }

    fn decide(&self, mut unrolled: Unrolled<'_>, budget: &Budget) -> Result<Compatibility> {
        match self.system_type() {
            SystemType::Linear => linear(&unrolled, budget),
            SystemType::UpperChoices => one_sided(&unrolled, Side::Upper, budget),
            SystemType::LowerChoices => one_sided(&unrolled, Side::Lower, budget),
            SystemType::Mixed => Ok(match branching::search(&mut unrolled, budget)? {
                Ok(values) => {
                    let trajectory = presentable(&unrolled, values);
                    Compatibility::Compatible(Trajectories {
                        trajectory,
                        earliest: None,
                        latest: None,
                        cycle_times: None,
                    })
                }
                Err(conflict) => Compatibility::Incompatible(conflict, None),
            }),
        }
    }

    /// A conflict of the horizon, without the rest of the answer.
    pub(crate) fn conflict(&self, horizon: &Horizon, budget: &Budget) -> Result<Option<Conflict>> {
        if self.deadlock.is_some() {
            return Ok(self.deadlock.clone());
        }
        let unrolled = Unrolled::new(self, horizon, budget)?;
        if self.system_type() == SystemType::Linear {
            let constraints = unrolled.solve(Side::Lower, Some(Rational::ZERO), budget)?;
            return Ok(constraints.positive_circuit().map(|arcs| circuit(&unrolled, arcs)));
        }
        Ok(match self.decide(unrolled, budget)? {
            Compatibility::Compatible(_) => None,
            Compatibility::Incompatible(conflict, _) => Some(conflict),
        })
    }

    /// A conflict of the shortest horizon that fails, by exponential search from the compatible
    /// horizon `good`.
    pub(super) fn earliest_conflict(
        &self,
        horizon: &Horizon,
        mut good: usize,
        mut conflict: Conflict,
        budget: &Budget,
    ) -> Result<Conflict> {
        // With choices, one circuit does not show that its own firings fail.
        let reach = |conflict: &Conflict, length: usize| {
            if conflict.has_alternatives() { length } else { conflict.horizon() }
        };
        let mut bad = reach(&conflict, horizon.length);
        while good + 1 < bad {
            let length = (2 * good + 1).min(good.midpoint(bad));
            match self.conflict(&horizon.shortened(length), budget)? {
                Some(shorter) => (bad, conflict) = (reach(&shorter, length), shorter),
                None => good = length,
            }
        }
        Ok(conflict.failing_at(bad))
    }
}

fn circuit(unrolled: &Unrolled<'_>, arcs: &[usize]) -> Conflict {
    Conflict::new(arcs.iter().map(|&arc| unrolled.bound(arc)).collect())
}

fn linear(unrolled: &Unrolled<'_>, budget: &Budget) -> Result<Compatibility> {
    let constraints = unrolled.solve(Side::Lower, None, budget)?;
    let means = constraints.classes.greatest_downstream(constraints.classes.values());
    let rates =
        (0..unrolled.zero()).map(|node| -&means[constraints.classes.components.containing(node)]);
    let cycle_times = Some(CycleTimes::new(unrolled, Side::Upper, rates));
    if let Some(arcs) = constraints.positive_circuit() {
        return Ok(Compatibility::Incompatible(circuit(unrolled, arcs), cycle_times));
    }
    let trajectory = unrolled.trajectory(
        &constraints.least_above((0..unrolled.system.names.len()).chain([unrolled.zero()])),
    );
    let (mut earliest, mut latest) = (None, None);
    if unrolled.horizon.is_anchored() {
        earliest = Some(unrolled.trajectory(&constraints.least_above([unrolled.zero()])));
        drop(constraints);
        let backwards = unrolled
            .solve(Side::Upper, Some(Rational::ZERO), budget)?
            .least_above([unrolled.zero()]);
        latest =
            Some(unrolled.trajectory(&backwards.iter().map(|value| -value).collect::<Vec<_>>()));
    }
    Ok(Compatibility::Compatible(Trajectories { trajectory, earliest, latest, cycle_times }))
}

/// `side` is the one that offers choices.
fn one_sided(unrolled: &Unrolled<'_>, side: Side, budget: &Budget) -> Result<Compatibility> {
    let function = unrolled.function(side)?;
    let regime = function.cycle_time(budget)?;
    let cycle_times = Some(CycleTimes::new(unrolled, side, regime.cycle_time().iter().cloned()));
    if let Some(conflict) = conflict_circuit(unrolled, side, &regime) {
        return Ok(Compatibility::Incompatible(conflict, cycle_times));
    }
    let extreme = |bound: &[Rational]| match side {
        Side::Lower => function.least_supersolution(bound, budget),
        Side::Upper => function.greatest_subsolution(bound, budget),
    };
    let trajectory = presentable(unrolled, extreme(&vec![Rational::ZERO; unrolled.zero() + 1])?);
    let mut from_zero = vec![side.signed(&Rational::NEG_INFINITY); unrolled.zero()];
    from_zero.push(Rational::ZERO);
    let anchored = unrolled
        .horizon
        .is_anchored()
        .then(|| extreme(&from_zero))
        .transpose()?
        .map(|values| unrolled.trajectory(&values));
    let (earliest, latest) = side.arc(anchored, None);
    Ok(Compatibility::Compatible(Trajectories { trajectory, earliest, latest, cycle_times }))
}

/// If nothing ties the dates to time 0, shifts them so that the earliest first firing is at 0.
fn presentable(unrolled: &Unrolled<'_>, mut values: Vec<Rational>) -> Trajectory {
    if !unrolled.horizon.is_anchored() {
        values[unrolled.zero()] =
            values[..unrolled.system.names.len()].iter().min().cloned().unwrap_or_default();
    }
    unrolled.trajectory(&values)
}
