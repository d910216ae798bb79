//! The least spectral radius, by bisection.
//!
//! Some block has a radius below λ exactly when the net leaks with every transition's outputs
//! divided by λ. So the search for a leak, run on floats, brackets the least radius. Unlike an
//! eigenvalue routine it is not troubled by periodic or defective matrices, which these mostly are.

use super::subnets::{Advice, find_leak};
use crate::routed::reduction::amount::Logarithm;
use crate::routed::reduction::cluster_net::ClusterNet;
use crate::routed::{Proof, RoutedNet};
use crate::{Budget, Exhausted, Rational};

/// Where the least spectral radius lies.
///
/// ```
/// # use dioid::{Budget, Rational, net::*, routed::*};
/// let crane = PlaceSpec::new("crane").from("left").from("right").to("left").to("right").tokens(1);
/// let net = Net::builder().place(crane)?.build()?;
/// let (routed, budget) = (RoutedNet::new(&net)?, Budget::default());
/// let radius = routed.spectral_radius(&budget).unwrap();
/// assert!(radius.low <= 1.0 && 1.0 <= radius.high);
/// # Ok::<(), dioid::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Radius {
    /// The lower bound.
    pub low: f64,
    /// The upper bound.
    pub high: f64,
    /// Whether they agree to nine digits. If not, the budget ran out.
    pub is_settled: bool,
}

/// The relative width at which the bisection stops.
const TOLERANCE: f64 = 1e-10;

impl RoutedNet<'_> {
    /// The least spectral radius over all single-input subnets, initial blocks and routings, on the
    /// net's own transitions; `None` if there is no initial block.
    ///
    /// It is a float and decides nothing: [`is_structurally_live`](Self::is_structurally_live) tells
    /// exactly on which side of 1 it lies. It costs some forty such searches.
    pub fn spectral_radius(&self, budget: &Budget) -> Option<Radius> {
        let whole = ClusterNet::fluid(self, &Rational::ONE);
        let outputs = || {
            whole
                .clusters
                .values()
                .flat_map(|cluster| &cluster.transitions)
                .map(|transition| transition.outputs.values().map(Rational::to_f64))
        };
        whole.clusters.keys().next()?;
        if whole.clone().split().iter().all(ClusterNet::only_moves_tokens) {
            return Some(Radius { low: 1.0, high: 1.0, is_settled: true });
        }
        // A cycle's gain per step is at least that of its weakest step, which may pass a router, and
        // the radius is at most the greatest column sum.
        let least = outputs().flatten().fold(1.0, f64::min).powi(2) / 2.0;
        let mut radius = Radius {
            low: 0.0,
            high: outputs().map(Iterator::sum).fold(1.0, f64::max) * 2.0,
            is_settled: false,
        };
        radius.is_settled = self.narrow(&mut radius, least, budget).is_ok();
        Some(radius)
    }

    fn narrow(&self, radius: &mut Radius, least: f64, budget: &Budget) -> Result<(), Exhausted> {
        let probe = |radius: &mut Radius, value: f64| {
            if radius.low < value && value < radius.high {
                let parts = ClusterNet::fluid(self, &Logarithm(-value.ln())).split();
                let leak =
                    find_leak(parts, |_, _| Ok(Advice::None), &mut Proof::default(), budget)?;
                *if leak.is_some() { &mut radius.high } else { &mut radius.low } = value;
                let exact = |bound: f64| Rational::try_from(bound).unwrap_or_default();
                budget.report("spectral radius", || (exact(radius.low), exact(radius.high)));
            }
            Ok(())
        };
        // 1 and 0 are the usual answers, and are given as such.
        [1.0 + TOLERANCE / 2.0, 1.0 - TOLERANCE / 2.0, least]
            .into_iter()
            .try_for_each(|value| probe(radius, value))?;
        while radius.low > 0.0 && radius.high > radius.low * (1.0 + 2.0 * TOLERANCE) {
            probe(radius, (radius.low * radius.high).sqrt())?;
        }
        if let Some(round) =
            [0.0, 1.0].into_iter().find(|round| (radius.low..=radius.high).contains(round))
        {
            (radius.low, radius.high) = (round, round);
        }
        Ok(())
    }
}
