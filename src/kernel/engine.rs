//! Picks, for each carrier, the machine type in which a product is exact.
//!
//! Integers run in the smallest type that leaves room for the sentinels of ±∞ (see [`Lane`]), which
//! may be wider than the carrier. Rationals are scaled to integers where those fit. So a product
//! overflows only if an entry of its true result does not fit, and then leaves C untouched.

use fearless_simd::Level;
use ndarray::Array2;

use super::loops::{argmax, plain, tiny};
use super::memory::grid::{Grid, GridMut};
use super::range::within;
use super::simd::isa::on_any;
use super::simd::lanes::Lane;
use super::simd::rule::{Rule, Term};
use super::threshold::Factors;
use super::{driver, shrink};
use crate::number::{Arithmetic, Scale, limits};
use crate::{Carrier, MaxPlus, MinPlus, Rational, Result, Scalar};

/// The updates of a rational product between two checks of the time limit.
const UPDATES_PER_BAND: u64 = 1 << 33;

pub(super) trait Engine: Carrier {
    /// `c ← join(c, a × b)`.
    fn product(
        level: Level,
        rule: Rule,
        a: Grid<Self>,
        b: Grid<Self>,
        c: GridMut<Self>,
    ) -> Result<()>;

    /// See [`argmax::product`].
    fn with_argmax(
        level: Level,
        rule: Rule,
        a: Grid<Self>,
        b: Grid<Self>,
        c: GridMut<Self>,
        at: GridMut<Option<u32>>,
    ) -> bool;

    /// The opposite of each entry, if each has one.
    fn negated(level: Level, a: Grid<Self>) -> Option<Array2<Self>>;
}

macro_rules! float_engine {
    ($($float:ty),*) => {$(
        impl Engine for $float {
            fn product(level: Level, rule: Rule, a: Grid<Self>, b: Grid<Self>, mut c: GridMut<Self>) -> Result<()> {
                if !tiny::product(level, rule, &a, &b, &mut c) {
                    driver::checked_product(level, rule, a, b, c);
                    limits::deferred()?;
                }
                Ok(())
            }

            fn with_argmax(
                level: Level,
                rule: Rule,
                a: Grid<Self>,
                b: Grid<Self>,
                c: GridMut<Self>,
                at: GridMut<Option<u32>>,
            ) -> bool {
                argmax::product(Factors { level, rule, a, b }, c, at)
            }

            fn negated(level: Level, a: Grid<Self>) -> Option<Array2<Self>> {
                Some(on_any!(level, _ => a.map(Self::saturating_negation)))
            }
        }
    )*};
}
float_engine!(f32, f64);

macro_rules! integer_engine {
    ($($integer:ty: $($smaller:ty),* => $wider:ty;)*) => {$(
        impl Engine for $integer {
            fn product(level: Level, rule: Rule, a: Grid<Self>, b: Grid<Self>, mut c: GridMut<Self>) -> Result<()> {
                if tiny::product(level, rule, &a, &b, &mut c) {
                    return Ok(());
                } else if $(shrink::product::<Self, $smaller>(level, rule, a, b, c.reborrow()) ||)*
                    driver::checked_product(level, rule, a, b, c.reborrow())
                {
                    return limits::deferred();
                }
                widened::<Self, $wider>(a, b, c, |a, b, c| <$wider>::product(level, rule, a, b, c))
            }

            fn with_argmax(
                level: Level,
                rule: Rule,
                a: Grid<Self>,
                b: Grid<Self>,
                c: GridMut<Self>,
                at: GridMut<Option<u32>>,
            ) -> bool {
                argmax::product(Factors { level, rule, a, b }, c, at)
            }

            fn negated(level: Level, a: Grid<Self>) -> Option<Array2<Self>> {
                let has_opposites = within(level, a, (Self::MIN + 2, Self::MAX));
                has_opposites.then(|| on_any!(level, _ => a.map(Self::saturating_negation)))
            }
        }
    )*};
}
integer_engine! {
    i32: i16 => i64;
    i64: i16, i32 => Rational;
}

impl Engine for Rational {
    fn with_argmax(
        level: Level,
        rule: Rule,
        a: Grid<Self>,
        b: Grid<Self>,
        c: GridMut<Self>,
        at: GridMut<Option<u32>>,
    ) -> bool {
        let Some(scale) = Scaled::of(a.iter().chain(b.iter())) else { return false };
        let mut is_done = false;
        let on_integers = |a: Grid<i64>, b: Grid<i64>, c: GridMut<i64>| {
            is_done = i64::with_argmax(level, rule, a, b, c, at);
            Ok(())
        };
        on_converted(a, b, c, |x| scale.encode(x), |x| Ok(scale.decode(*x)), on_integers).is_ok()
            && is_done
    }

    fn negated(_: Level, a: Grid<Self>) -> Option<Array2<Self>> {
        Some(a.map(Self::saturating_negation))
    }

    fn product(
        level: Level,
        rule: Rule,
        a: Grid<Self>,
        b: Grid<Self>,
        c: GridMut<Self>,
    ) -> Result<()> {
        let on_integers = |a: Grid<i64>, b: Grid<i64>, mut c: GridMut<i64>| {
            let ((m, n), k) = (c.shape(), a.shape().1);
            let band =
                (UPDATES_PER_BAND / (n * k).max(1) as u64).clamp(1, m.max(1) as u64) as usize;
            for top in (0..m).step_by(band) {
                limits::check()?;
                let rows = top..m.min(top + band);
                i64::product(level, rule, a.block(rows.clone(), 0..k), b, c.block(rows, 0..n))?;
            }
            Ok(())
        };
        if let Some(scale) = Scaled::of([a, b, c.read()].into_iter().flat_map(Grid::iter)) {
            return on_converted(
                a,
                b,
                c,
                |x| scale.encode(x),
                |x| Ok(scale.decode(*x)),
                on_integers,
            );
        }
        if rule.term != Term::Sum {
            // Only the order matters, so each value may stand as its rank.
            let infinities = [&Self::NEG_INFINITY, &Self::INFINITY];
            let mut values: Vec<Self> = [a, b, c.read()]
                .into_iter()
                .flat_map(Grid::iter)
                .chain(infinities)
                .cloned()
                .collect();
            values.sort_unstable();
            values.dedup();
            let rank = |x: &Self| Ok(values.partition_point(|value| value < x) as i64);
            let value =
                |rank: &i64| Ok(values[(*rank).clamp(0, values.len() as i64 - 1) as usize].clone());
            on_converted(a, b, c, rank, value, on_integers)
        } else if rule.maximises {
            in_dioid::<MaxPlus<Self>>(a, b, c)
        } else {
            in_dioid::<MinPlus<Self>>(a, b, c)
        }
    }
}

fn in_dioid<S: Scalar>(a: Grid<S::Value>, b: Grid<S::Value>, c: GridMut<S::Value>) -> Result<()> {
    on_converted(
        a,
        b,
        c,
        |x| S::from_value(x.clone()),
        |x| Ok(x.as_value().clone()),
        plain::accumulate,
    )
}

/// The residual of the product `rule`: `c ← c ∧ a \ b`, where `a` is given transposed.
pub(super) fn residuate<T: Engine>(
    level: Level,
    rule: Rule,
    a: Grid<T>,
    b: Grid<T>,
    c: GridMut<T>,
) -> Result<()> {
    if rule.term != Term::Sum {
        return T::product(level, Rule { term: Term::Residual, ..rule.dual() }, a, b, c);
    }
    match T::negated(level, a) {
        Some(negated) => T::product(level, rule.dual(), negated.view().into(), b, c),
        None => widened::<T, Rational>(a, b, c, |a, b, c| residuate(level, rule, a, b, c)),
    }
}

fn widened<T: Carrier, U: Carrier>(
    a: Grid<T>,
    b: Grid<T>,
    c: GridMut<T>,
    work: impl FnOnce(Grid<U>, Grid<U>, GridMut<U>) -> Result<()>,
) -> Result<()> {
    on_converted(a, b, c, |x| U::convert(&x.exact()), |x| T::convert(&x.exact()), work)
}

/// Does `work` on converted copies, and writes C back only if all of it succeeds.
fn on_converted<T: Clone, U>(
    a: Grid<T>,
    b: Grid<T>,
    mut c: GridMut<T>,
    encode: impl Fn(&T) -> Result<U>,
    decode: impl Fn(&U) -> Result<T>,
    work: impl FnOnce(Grid<U>, Grid<U>, GridMut<U>) -> Result<()>,
) -> Result<()> {
    let (a, b) = (a.try_map(&encode)?, b.try_map(&encode)?);
    let mut result: Array2<U> = c.read().try_map(&encode)?;
    work(a.view().into(), b.view().into(), result.view_mut().into())?;
    c.assign(Grid::from(result.view()).try_map(decode)?);
    Ok(())
}

/// A common denominator, by which rationals stand as `i64` within the range of the fast loop.
pub(super) struct Scaled(Rational);

impl Scaled {
    pub(super) fn of<'a>(values: impl Iterator<Item = &'a Rational>) -> Option<Self> {
        let scale = Scale::of(values.cloned());
        let range = i64::SENTINELS.expect("integers have stand-ins").range;
        (scale.is_whole && scale.greatest <= range.1.into()).then_some(Self(scale.factor))
    }

    pub(super) fn encode(&self, value: &Rational) -> Result<i64> {
        i64::convert(&(value * &self.0))
    }

    pub(super) fn decode(&self, scaled: i64) -> Rational {
        scaled.exact() / &self.0
    }
}
