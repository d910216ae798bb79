//! A⁺ by block elimination, with nearly all the work in products.
//!
//! Lehmann, "Algebraic structures for transitive closure": for each diagonal block K in turn,
//! A ← A ⊕ A[·, K] ⊗ A[K, K]* ⊗ A[K, ·]. It holds in any complete dioid, so a circuit above e
//! spreads ⊤ to exactly the entries whose paths can visit it.

use fearless_simd::Level;
use ndarray::Array2;

use super::engine::{Engine, Scaled};
use super::grid::{Grid, GridMut};
use super::plain;
use super::rule::Rule;
use crate::number::{Arithmetic, watch};
use crate::scalar::Algebra;
use crate::{Carrier, Complete, Error, MaxMin, MaxPlus, MinMax, MinPlus, Rational, Result};
use crate::{Scalar, threads};

/// The orders of the diagonal blocks, at each depth of nesting.
const BLOCKS: [usize; 3] = [128, 32, 8];

/// What the elimination needs of a dioid whose entries are `T`. As values, these let the four
/// dioids of a carrier share one copy of it.
struct Laws<T> {
    epsilon: T,
    /// x ← x ⊕ e.
    add_unit: fn(&mut T),
    /// c ← c ⊕ a ⊗ b.
    accumulate: fn(Grid<T>, Grid<T>, GridMut<T>) -> Result<()>,
    /// a ← a⁺, for a small matrix.
    by_entries: fn(GridMut<T>) -> Result<()>,
}

impl<T: Engine> Laws<T> {
    fn of<S: Scalar<Value = T>>() -> Self {
        Self {
            epsilon: S::epsilon().as_value().clone(),
            add_unit: |entry| {
                let unit = S::unit().as_value().clone();
                if (unit > *entry) == S::ALGEBRA.maximises() {
                    *entry = unit;
                }
            },
            accumulate: |a, b, c| T::product(Level::new(), Rule::of(S::ALGEBRA), a, b, c),
            by_entries: |a| by_entries(a.scalars::<S>()),
        }
    }
}

/// `a ← a⁺` in a dioid of the user's. After an error `a` holds partial sums.
pub(super) fn of_any<S: Complete>(a: GridMut<S>) -> Result<()> {
    let add_unit = |entry: &mut S| *entry = entry.oplus(&S::unit());
    eliminate(
        a,
        &Laws { epsilon: S::epsilon(), add_unit, accumulate: plain::accumulate, by_entries },
    )
}

fn eliminate<T: Clone + Send + Sync>(mut a: GridMut<T>, laws: &Laws<T>) -> Result<()> {
    let n = a.shape().0;
    let Some(size) = BLOCKS.into_iter().find(|&size| size < n) else { return (laws.by_entries)(a) };
    for start in (0..n).step_by(size) {
        if size == BLOCKS[0] {
            watch::poll();
        }
        let pivots = start..n.min(start + size);
        let whole = a.read();
        let close_block = || {
            let mut star = whole.block(pivots.clone(), pivots.clone()).to_rows();
            eliminate(star.view_mut().into(), laws)?;
            for i in 0..pivots.len() {
                (laws.add_unit)(&mut star[(i, i)]);
            }
            Ok::<_, Error>(star)
        };
        let make_copies = || {
            let columns = whole.block(0..n, pivots.clone()).to_rows();
            (columns, Array2::from_elem((pivots.len(), n), laws.epsilon.clone()))
        };
        let (star, (mut columns, mut rows)) = if size == BLOCKS[0] {
            threads::join(close_block, make_copies)
        } else {
            (close_block(), make_copies())
        };
        let own_rows = whole.block(pivots.clone(), 0..n);
        (laws.accumulate)(star?.view().into(), own_rows, rows.view_mut().into())?;
        // The pivots' own rows are now known. As ε in the left factor they cost the product nothing.
        let mut columns = GridMut::from(columns.view_mut());
        for i in pivots.clone() {
            columns.row(i).fill(laws.epsilon.clone());
        }
        (laws.accumulate)(columns.read(), rows.view().into(), a.reborrow())?;
        a.block(pivots, 0..n).assign(rows);
    }
    Ok(())
}

fn by_entries<S: Complete>(mut a: GridMut<S>) -> Result<()> {
    let n = a.shape().0;
    for k in 0..n {
        // Updating in place reads some entries after their turn. They then hold more paths
        // through k, all of which the star already covers.
        let star = a.at(k, k).checked_star()?;
        for i in 0..n {
            let entry = a.at(i, k).try_otimes(&star)?;
            if entry.is_epsilon() {
                continue;
            }
            for j in 0..n {
                let path = entry.try_otimes(a.at(k, j))?;
                *a.at(i, j) = a.at(i, j).oplus(&path);
            }
        }
    }
    Ok(())
}

/// The closure of a matrix of numbers.
pub(super) trait Closed: Carrier {
    /// After an error `a` holds partial sums.
    fn close(algebra: Algebra, a: GridMut<Self>) -> Result<()>;
}

macro_rules! closed {
    ($($carrier:ty => $close:ident),*) => {$(
        impl Closed for $carrier {
            fn close(algebra: Algebra, a: GridMut<Self>) -> Result<()> {
                $close(algebra, a)
            }
        }
    )*};
}
closed!(f32 => as_it_is, f64 => as_it_is, i32 => as_it_is, i64 => as_it_is, Rational => on_integers);

fn as_it_is<T: Engine>(algebra: Algebra, a: GridMut<T>) -> Result<()> {
    let laws = match algebra {
        Algebra::MaxPlus => Laws::of::<MaxPlus<T>>(),
        Algebra::MinPlus => Laws::of::<MinPlus<T>>(),
        Algebra::MaxMin => Laws::of::<MaxMin<T>>(),
        Algebra::MinMax => Laws::of::<MinMax<T>>(),
    };
    eliminate(a, &laws)
}

/// The closure in numbers that cannot overflow; it fails only if the result does not fit.
pub(super) fn exactly<T: Carrier>(algebra: Algebra, mut a: GridMut<T>) -> Result<()> {
    let mut wide = a.read().try_map(|x| Rational::convert(&x.exact()))?;
    Rational::close(algebra, wide.view_mut().into())?;
    a.assign(Grid::from(wide.view()).try_map(T::convert)?);
    Ok(())
}

/// `x ← a* ⊗ x` in numbers that cannot overflow; it fails only if the result does not fit.
pub(super) fn solve_exactly<T: Carrier>(
    algebra: Algebra,
    a: Grid<T>,
    mut x: GridMut<T>,
) -> Result<()> {
    let widen = |grid: Grid<T>| grid.try_map(|x| Rational::convert(&x.exact()));
    let (mut paths, input, mut wide) = (widen(a)?, widen(x.read())?, widen(x.read())?);
    Rational::close(algebra, paths.view_mut().into())?;
    let (paths, input) = (paths.view().into(), input.view().into());
    Rational::product(Level::new(), Rule::of(algebra), paths, input, wide.view_mut().into())?;
    x.assign(Grid::from(wide.view()).try_map(T::convert)?);
    Ok(())
}

fn on_integers(algebra: Algebra, mut a: GridMut<Rational>) -> Result<()> {
    if let Some(scale) = Scaled::of(a.read().iter())
        && let Ok(mut scaled) = a.read().try_map(|x| scale.encode(x))
        && as_it_is(algebra, scaled.view_mut().into()).is_ok()
    {
        a.assign(scaled.mapv(|x| scale.decode(x)));
        return Ok(());
    }
    as_it_is(algebra, a)
}
