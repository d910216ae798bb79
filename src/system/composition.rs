//! Series, parallel and feedback connections of linear systems, as block matrices. The states are
//! those of the first system, then those of the second.

use super::LinearSystem;
use crate::matrix::require;
use crate::memory::require_room;
use crate::{Complete, Error, Matrix, Result};

impl<S: Complete> LinearSystem<S> {
    /// This system's outputs are the inputs of `next`.
    ///
    /// # Errors
    /// If the shapes do not fit, or an entry overflows.
    pub fn series(&self, next: &Self) -> Result<Self> {
        let (n, mut joined) = (self.states(), self.juxtapose(next, 0)?);
        joined.a[0].slice_mut(n.., ..n).try_add_product(&next.b, &self.c)?;
        joined.c =
            Matrix::from_blocks(&[&[Matrix::epsilon(next.c.nrows(), n).view(), next.c.view()]])?;
        Ok(joined)
    }

    /// Both get the same inputs, and their outputs are combined by ⊕.
    ///
    /// # Errors
    /// If the shapes do not fit, or an entry overflows.
    pub fn parallel(&self, other: &Self) -> Result<Self> {
        let (self_shape, other_shape) =
            ((self.c.nrows(), self.b.ncols()), (other.c.nrows(), other.b.ncols()));
        require(
            self_shape == other_shape,
            "outputs and inputs of parallel systems",
            self_shape,
            other_shape,
        )?;
        let (n, mut joined) = (self.states(), self.juxtapose(other, 0)?);
        joined.b.slice_mut(n.., ..).assign(&other.b)?;
        joined.c.slice_mut(.., n..).assign(&other.c)?;
        Ok(joined)
    }

    /// This system's outputs pass through `back` and join its inputs by ⊕, `delay` steps later. In
    /// a production line that is a loop of `delay` pallets.
    ///
    /// # Errors
    /// If the shapes do not fit, an entry overflows, or the result is too large for the memory.
    pub fn feedback(&self, back: &Self, delay: usize) -> Result<Self> {
        let (n, mut joined) = (self.states(), self.juxtapose(back, delay)?);
        joined.a[0].slice_mut(n.., ..n).try_add_product(&back.b, &self.c)?;
        joined.a[delay].slice_mut(..n, n..).try_add_product(&self.b, &back.c)?;
        Ok(joined)
    }

    /// Both side by side, without a link: the inputs and the outputs are this one's, then the other's.
    ///
    /// ```
    /// use dioid::system::LinearSystem;
    /// use dioid::{Eps, Matrix, MaxPlus, matrix};
    /// let none: Matrix<MaxPlus<i64>> = matrix![Eps];
    /// let fast = LinearSystem::new([none, matrix![1]], matrix![0], matrix![1])?;
    /// let slow = fast.scale(&MaxPlus::new(10))?;
    /// let both = fast.stack(&slow)?;
    /// assert_eq!(both.simulate(&matrix![0; 5])?.outputs(), &matrix![1; 16]);
    /// assert_eq!(fast.stack_inputs(&slow)?.simulate(&matrix![0; 5])?.outputs(), &matrix![16]);
    /// assert_eq!(fast.stack_outputs(&slow)?.simulate(&matrix![5])?.outputs(), &matrix![6; 16]);
    /// # Ok::<(), dioid::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the result is too large for the memory.
    #[doc(alias("append", "blkdiag", "diagonal"))]
    pub fn stack(&self, other: &Self) -> Result<Self> {
        let (b, c) = (block_diagonal(&self.b, &other.b)?, block_diagonal(&self.c, &other.c)?);
        Ok(Self { b, c, ..self.juxtapose(other, 0)? })
    }

    /// Each keeps its own inputs, and their outputs are combined by ⊕.
    ///
    /// # Errors
    /// Unless they have equally many outputs.
    #[doc(alias("hcat", "hstack"))]
    pub fn stack_inputs(&self, other: &Self) -> Result<Self> {
        let c = Matrix::from_blocks(&[&[self.c.view(), other.c.view()]])?;
        Ok(Self { c, ..self.stack(other)? })
    }

    /// Both get the same inputs, and each keeps its own outputs.
    ///
    /// # Errors
    /// Unless they have equally many inputs.
    #[doc(alias("vcat", "vstack"))]
    pub fn stack_outputs(&self, other: &Self) -> Result<Self> {
        let b = Matrix::from_blocks(&[&[self.b.view()], &[other.b.view()]])?;
        Ok(Self { b, ..self.stack(other)? })
    }

    /// The system whose outputs are these ⊗ `factor`: in max-plus, that much later.
    ///
    /// # Errors
    /// On overflow.
    pub fn scale(&self, factor: &S) -> Result<Self> {
        let gain = Matrix::from_diagonal(&vec![factor.clone(); self.c.nrows()]);
        self.with_output_gain(&gain)
    }

    /// The system whose inputs pass through `gain` first: B becomes B ⊗ `gain`.
    ///
    /// # Errors
    /// If the shapes do not fit, or on overflow.
    pub fn with_input_gain(&self, gain: &Matrix<S>) -> Result<Self> {
        Ok(Self { b: self.b.try_mul(gain)?, ..self.clone() })
    }

    /// The system whose outputs pass through `gain`: C becomes `gain` ⊗ C.
    ///
    /// # Errors
    /// If the shapes do not fit, or on overflow.
    pub fn with_output_gain(&self, gain: &Matrix<S>) -> Result<Self> {
        Ok(Self { c: gain.try_mul(&self.c)?, ..self.clone() })
    }

    /// The states of both, unconnected, with this one's inputs and outputs and matrices up to `delay`.
    fn juxtapose(&self, other: &Self, delay: usize) -> Result<Self> {
        let (n, size) = (self.states(), self.states() + other.states());
        let bytes =
            (size * size).saturating_mul(size_of::<S>()).saturating_add(2 * size_of::<Matrix<S>>());
        require_room::<u8>(delay.saturating_add(1), bytes).map_err(|_| {
            Error::Invalid(format!("a delay of {delay} steps is too long for the memory"))
        })?;
        let mut joined = Self {
            a: vec![Matrix::epsilon(size, size); self.a.len().max(other.a.len()).max(delay + 1)],
            b: Matrix::epsilon(size, self.b.ncols()),
            c: Matrix::epsilon(self.c.nrows(), size),
        };
        for (system, block) in [(self, 0..n), (other, n..size)] {
            for (whole, part) in joined.a.iter_mut().zip(&system.a) {
                whole.slice_mut(block.clone(), block.clone()).assign(part)?;
            }
        }
        joined.b.slice_mut(..n, ..).assign(&self.b)?;
        joined.c.slice_mut(.., ..n).assign(&self.c)?;
        Ok(joined)
    }
}

fn block_diagonal<S: Complete>(first: &Matrix<S>, second: &Matrix<S>) -> Result<Matrix<S>> {
    let (rows, columns) = first.shape();
    let mut whole =
        Matrix::try_filled(rows + second.nrows(), columns + second.ncols(), S::epsilon())?;
    whole.slice_mut(..rows, ..columns).assign(first)?;
    whole.slice_mut(rows.., columns..).assign(second)?;
    Ok(whole)
}
