//! A linear interval system as six matrices.

use super::link::Link;
use crate::budget::Ticker;
use crate::matrix::require;
use crate::minmax::Expr;
use crate::ptime::{IntervalSystem, Side};
use crate::{Budget, MaxPlus, MinPlus, Rational, Result, Scalar, SparseMatrix};

/// A₀⁻x(k) ⊕ A₁⁻x(k−1) ⊕ B⁻u(k) ≤ x(k) ≤ A₀⁺ ⊙ x(k) ∧ A₁⁺ ⊙ x(k−1) ∧ B⁺ ⊙ u(k).
///
/// ```
/// # use dioid::{Budget, Rational, net::*, ptime::*};
/// let bath = PlaceSpec::new("bath").from("dip").to("lift").window(4, 6);
/// let hoist = PlaceSpec::new("hoist").from("lift").to("dip").tokens(1).window(1, 3);
/// let net = Net::builder().place(bath)?.place(hoist)?.build()?;
/// let (system, budget) = (IntervalSystem::from_net(&net)?, Budget::default());
/// let descriptor = system.to_descriptor(&budget)?;
/// assert_eq!(descriptor.states(), ["dip", "lift"]);
/// # Ok::<(), dioid::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Descriptor {
    lower: [SparseMatrix<MaxPlus<Rational>>; 3],
    upper: [SparseMatrix<MinPlus<Rational>>; 3],
    /// Those of the states, then those of the inputs.
    names: Vec<String>,
}

impl Descriptor {
    /// From [A₀⁻, A₁⁻, B⁻] and [A₀⁺, A₁⁺, B⁺]. The variables are named x1, x2, … and u1, u2, …
    ///
    /// # Errors
    /// If the shapes do not fit.
    pub fn new(
        lower: [SparseMatrix<MaxPlus<Rational>>; 3],
        upper: [SparseMatrix<MinPlus<Rational>>; 3],
    ) -> Result<Self> {
        let (n, inputs) = lower[2].shape();
        for ((lower, upper), columns) in lower.iter().zip(&upper).zip([n, n, inputs]) {
            for shape in [lower.shape(), upper.shape()] {
                require(shape == (n, columns), "descriptor system", shape, (n, columns))?;
            }
        }
        let names =
            (1..=n).map(|i| format!("x{i}")).chain((1..=inputs).map(|i| format!("u{i}"))).collect();
        Ok(Self { lower, upper, names })
    }

    /// [A₀⁻, A₁⁻, B⁻].
    pub fn lower(&self) -> &[SparseMatrix<MaxPlus<Rational>>; 3] {
        &self.lower
    }

    /// [A₀⁺, A₁⁺, B⁺].
    pub fn upper(&self) -> &[SparseMatrix<MinPlus<Rational>>; 3] {
        &self.upper
    }

    /// The names of the states.
    pub fn states(&self) -> &[String] {
        &self.names[..self.lower[0].nrows()]
    }

    /// The names of the inputs.
    pub fn inputs(&self) -> &[String] {
        &self.names[self.lower[0].nrows()..]
    }
}

/// The terms of row `i` of [A₀, A₁, B]; an input has none.
fn terms<S: Scalar<Value = Rational>>(matrices: &[SparseMatrix<S>; 3], i: usize) -> Vec<Expr> {
    let n = matrices[0].nrows();
    let parts = matrices.iter().zip([(0, 0), (0, 1), (n, 0)]).filter(|_| i < n);
    let term = |j: usize, delay: u32, entry: &S| Expr::delayed(j, delay) + entry.as_value().clone();
    parts
        .flat_map(|(matrix, (first, delay))| {
            matrix.row(i).map(move |(j, entry)| term(first + j, delay, entry))
        })
        .collect()
}

/// Entries of [A₀, A₁, B] as (matrix, row, column, value).
fn matrices<S: Scalar<Value = Rational>>(
    entries: &[(Side, usize, usize, usize, Rational)],
    side: Side,
    (n, inputs): (usize, usize),
) -> Result<[SparseMatrix<S>; 3]> {
    let matrix = |which: usize, columns: usize| {
        let selected = entries.iter().filter(|entry| (entry.0, entry.1) == (side, which));
        let triplets: Result<Vec<_>> = selected
            .map(|(_, _, i, j, value)| Ok((*i, *j, S::from_value(value.clone())?)))
            .collect();
        SparseMatrix::from_triplets(n, columns, triplets?)
    };
    Ok([matrix(0, n)?, matrix(1, n)?, matrix(2, inputs)?])
}

impl IntervalSystem {
    /// The system of six matrices. Its variables are the states, then the inputs.
    ///
    /// # Errors
    /// On ⊤.
    pub fn from_descriptor(descriptor: &Descriptor) -> Result<Self> {
        let bounds = |(i, name): (usize, &String)| {
            (
                name.clone(),
                Expr::max_of(terms(&descriptor.lower, i)),
                Expr::min_of(terms(&descriptor.upper, i)),
            )
        };
        Self::new(descriptor.names.iter().enumerate().map(bounds))
    }

    /// The matrices of a linear system, which have the same trajectories under a free start.
    ///
    /// A place of m tokens is split into places of one token each: a state named `t(k-1)` equals t
    /// one firing before, `t(k-2)` equals that one a firing before, and so on, with windows [0, 0].
    /// An input is a variable that nothing bounds and that is read without delay.
    ///
    /// # Errors
    /// If the system has choices, or the budget runs out.
    pub fn to_descriptor(&self, budget: &Budget) -> Result<Descriptor> {
        budget.run(|| {
            self.require_linear("the matrix form")?;
            let (count, memory) = (self.names.len(), self.memory());
            // A copy has a name and three entries.
            let copies: u64 = memory.iter().map(|&length| length.unsigned_abs()).sum();
            budget.check_size(usize::try_from(copies.saturating_mul(4)).unwrap_or(usize::MAX))?;
            let mut ticker = Ticker::new(budget);
            let is_kept =
                |&(index, link): &(usize, &Link)| index >= count || link.offset.is_positive();
            let links = || self.links.iter().enumerate().filter(is_kept).map(|(_, link)| link);
            let mut is_state = vec![false; count];
            for link in links() {
                is_state[link.variable] = true;
                is_state[link.other] |= link.delay > 0;
            }
            // For each state, the positions of itself and of its copies 1, 2, … firings back.
            let (mut names, mut inputs, mut positions) =
                (Vec::new(), Vec::new(), vec![Vec::new(); count]);
            for (variable, name) in self.names.iter().enumerate() {
                let list = if is_state[variable] { &mut names } else { &mut inputs };
                positions[variable].push(list.len());
                list.push(name.clone());
            }
            let mut entries = Vec::new();
            for variable in 0..count {
                for back in 1..memory[variable] as usize {
                    ticker.tick()?;
                    let (copy, newer) = (names.len(), positions[variable][back - 1]);
                    names.push(format!("{}(k-{back})", self.names[variable]));
                    positions[variable].push(copy);
                    entries.extend(
                        [Side::Lower, Side::Upper]
                            .map(|side| (side, 1, copy, newer, Rational::ZERO)),
                    );
                    let spacing = &self.links[variable].offset;
                    entries.extend(
                        spacing
                            .is_positive()
                            .then(|| (Side::Lower, 1, copy, copy, spacing.clone())),
                    );
                }
            }
            entries.extend(links().map(|link| {
                let which = if is_state[link.other] { usize::from(link.delay > 0) } else { 2 };
                let column = positions[link.other][(link.delay as usize).saturating_sub(1)];
                (link.side, which, positions[link.variable][0], column, link.offset.clone())
            }));
            let shape = (names.len(), inputs.len());
            names.append(&mut inputs);
            let lower = matrices(&entries, Side::Lower, shape)?;
            budget.check_time()?;
            Ok(Descriptor { lower, upper: matrices(&entries, Side::Upper, shape)?, names })
        })
    }
}
