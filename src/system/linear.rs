//! The state-space form of a linear system, and its reduction to an explicit first-order recurrence.

use crate::matrix::require;
use crate::memory::require_room;
use crate::{Complete, Matrix, Result};

/// x(k) = A₀x(k) ⊕ A₁x(k−1) ⊕ … ⊕ Bu(k) with y(k) = Cx(k). Its state is the least solution.
///
/// A signal is a matrix with a row per input, state or output and a column per step.
///
/// ```
/// use dioid::{Eps, Matrix, MaxPlus, matrix, system::LinearSystem};
/// let none: Matrix<MaxPlus<i64>> = matrix![Eps];
/// let machine = LinearSystem::new([none, matrix![3]], matrix![0], matrix![3])?;
/// assert_eq!(machine.impulse_response(2)?, [matrix![3], matrix![6]]);
/// # Ok::<(), dioid::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct LinearSystem<S: Complete> {
    /// A₀ and A₁ are always there.
    pub(super) a: Vec<Matrix<S>>,
    pub(super) b: Matrix<S>,
    pub(super) c: Matrix<S>,
}

impl<S: Complete> LinearSystem<S> {
    /// The system of A₀, A₁, … (each n×n), B (n×inputs) and C (outputs×n).
    ///
    /// # Errors
    /// If the shapes do not fit.
    #[doc(alias("mpsyslin", "MPSysLin"))]
    pub fn new(a: impl IntoIterator<Item = Matrix<S>>, b: Matrix<S>, c: Matrix<S>) -> Result<Self> {
        let (mut a, n): (Vec<Matrix<S>>, usize) = (a.into_iter().collect(), b.nrows());
        a.iter().try_for_each(|a| {
            require(a.shape() == (n, n), "state and input matrices", a.shape(), b.shape())
        })?;
        require(c.ncols() == n, "output and input matrices", c.shape(), b.shape())?;
        require_room::<S>(n, n)?;
        a.resize_with(a.len().max(2), || Matrix::epsilon(n, n));
        Ok(Self { a, b, c })
    }

    /// A₀, A₁, …; there are at least these two.
    pub fn state_matrices(&self) -> &[Matrix<S>] {
        &self.a
    }

    /// B.
    pub fn input_matrix(&self) -> &Matrix<S> {
        &self.b
    }

    /// C.
    pub fn output_matrix(&self) -> &Matrix<S> {
        &self.c
    }

    pub(super) fn states(&self) -> usize {
        self.b.nrows()
    }

    /// The same behaviour as X(k) = A₁X(k−1) ⊕ Bu(k), with A₀ = ε.
    ///
    /// A₀ is eliminated by its star, and X(k) stacks x(k), x(k−1), … up to the longest delay less one. The
    /// eigenvalues of the new A₁ are the system's times per step.
    ///
    /// # Errors
    /// If an entry overflows, or the result is too large for the memory.
    #[doc(alias("mpexplicit"))]
    pub fn explicit(&self) -> Result<Self> {
        let (n, star) = (self.states(), self.a[0].try_star()?);
        let size = n * (self.a.len() - 1);
        // A₀, A₁, B and C.
        require_room::<S>(size, 2 * size + self.b.ncols() + self.c.nrows())?;
        let mut a =
            Matrix::from_fn(size, size, |i, j| if i == j + n { S::unit() } else { S::epsilon() });
        for (block, delayed) in self.a[1..].iter().enumerate() {
            a.slice_mut(..n, block * n..(block + 1) * n).try_add_product(&star, delayed)?;
        }
        let (mut b, mut c) =
            (Matrix::epsilon(size, self.b.ncols()), Matrix::epsilon(self.c.nrows(), size));
        b.slice_mut(..n, ..).try_add_product(&star, &self.b)?;
        c.slice_mut(.., ..n).assign(&self.c)?;
        Self::new([Matrix::epsilon(size, size), a], b, c)
    }
}

#[cfg(feature = "serde")]
impl<'de, S: Complete + serde::Deserialize<'de>> serde::Deserialize<'de> for LinearSystem<S> {
    fn deserialize<Z: serde::Deserializer<'de>>(deserializer: Z) -> Result<Self, Z::Error> {
        #[derive(serde::Deserialize)]
        #[serde(rename = "LinearSystem")]
        struct Stored<M> {
            a: Vec<M>,
            b: M,
            c: M,
        }

        let Stored { a, b, c } = Stored::deserialize(deserializer)?;
        Self::new(a, b, c).map_err(serde::de::Error::custom)
    }
}
