//! The residual of the max-times product, (A \ B)ᵢⱼ = minₚ bₚⱼ / aₚᵢ, by two matrix products.
//!
//! Up to rounding, the least quotient is at the argmax of aₚᵢ × (1 / bₚⱼ), so only that one is
//! computed by scalar residuation. A second product finds the constraints of A ⊗ X ≤ B that are
//! still violated, and the entries that violate them are lowered one by one.

use fearless_simd::Level;
use ndarray::Array2;
use num_traits::Float;

use super::engine::Engine;
use super::memory::grid::{Grid, GridMut};
use super::simd::rule::Rule;
use crate::number::limits;
use crate::{MaxTimes, Residuated, Result};

/// `c[i, j] ← min(c[i, j], a[i, p] \ b[p, j])` for all p.
pub(super) trait Quotients: Sized {
    fn residuate(a: Grid<Self>, b: Grid<Self>, c: GridMut<Self>) -> Result<()>;
}

impl Quotients for f32 {
    fn residuate(a: Grid<Self>, b: Grid<Self>, c: GridMut<Self>) -> Result<()> {
        residuate(a, b, c)
    }
}

impl Quotients for f64 {
    fn residuate(a: Grid<Self>, b: Grid<Self>, c: GridMut<Self>) -> Result<()> {
        residuate(a, b, c)
    }
}

fn residuate<T: Engine + Float>(a: Grid<T>, b: Grid<T>, mut c: GridMut<T>) -> Result<()> {
    let (level, rule) = (Level::new(), Rule::MAX_TIMES);
    let lower = |entry: &mut T, factor: T, bound: T| {
        *entry =
            Float::min(*entry, MaxTimes::new(factor).residuate_left(&MaxTimes::new(bound)).value());
    };

    let inverses = b.map(|bound| bound.recip());
    let (mut greatest, mut at) = (Array2::zeros(c.shape()), Array2::from_elem(c.shape(), None));
    // If the kernel has no argmax for these operands, the second pass lowers every entry.
    T::with_argmax(
        level,
        rule,
        a,
        inverses.view().into(),
        greatest.view_mut().into(),
        at.view_mut().into(),
    );
    for ((i, j), p) in at.indexed_iter().filter_map(|(entry, p)| Some((entry, (*p)? as usize))) {
        lower(c.at(i, j), *a.at(i, p), *b.at(p, j));
    }

    let mut reached = Array2::zeros(b.shape());
    T::product(level, rule, a.t(), c.read(), reached.view_mut().into())?;
    for ((p, j), _) in reached.indexed_iter().filter(|&((p, j), entry)| entry > b.at(p, j)) {
        limits::spend(a.shape().0);
        limits::tick()?;
        for i in 0..a.shape().0 {
            if *a.at(i, p) * *c.at(i, j) > *b.at(p, j) {
                lower(c.at(i, j), *a.at(i, p), *b.at(p, j));
            }
        }
    }
    Ok(())
}
