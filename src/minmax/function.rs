//! Min-max functions: making, combining and evaluating them.

use ndarray::Data;

use super::gates::{Gates, Source, Term};
use super::{AffineRegime, Expr};
use crate::matrix::require;
use crate::number::Arithmetic;
use crate::{Budget, Error, MatrixBase, Rational, Result, SparseMatrix, Tropical};

/// A function from n numbers to m numbers whose outputs are min-max terms.
///
/// It is kept as an expression graph, never in a normal form, so the size of a combination is the
/// sum of the sizes of its parts.
///
/// ```
/// use dioid::minmax::{Expr, MinMaxFunction};
/// use dioid::{Budget, Rational};
/// let f = MinMaxFunction::new(1, [(Expr::variable(0) + 2).min(Expr::variable(0) + 3.5)])?;
/// assert_eq!(f.evaluate(&[Rational::ONE])?, [3.into()]);
/// # Ok::<(), dioid::Error>(())
/// ```
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct MinMaxFunction {
    pub(super) inputs: usize,
    pub(super) gates: Gates,
}

impl MinMaxFunction {
    /// The function of `inputs` arguments with these outputs.
    ///
    /// # Errors
    /// On an argument that does not exist, and on a [delayed](Expr::delayed) one, which needs a
    /// [`Recurrence`](super::Recurrence).
    pub fn new(inputs: usize, outputs: impl IntoIterator<Item = Expr>) -> Result<Self> {
        Self::checked(inputs, Gates::of(&Vec::from_iter(outputs)))
    }

    pub(super) fn checked(inputs: usize, gates: Gates) -> Result<Self> {
        let stray = gates.variables().find(|&(index, delay)| index >= inputs || delay != 1);
        match stray {
            Some((index, 1)) => Err(Error::Invalid(format!(
                "the variable {index} is not among the {inputs} arguments"
            ))),
            Some((index, _)) => Err(Error::Invalid(format!(
                "the variable {index} has a delay, which needs a recurrence"
            ))),
            None => Ok(Self { inputs, gates }),
        }
    }

    pub(crate) fn from_gates(inputs: usize, gates: Gates) -> Self {
        Self { inputs, gates }
    }

    pub(crate) fn gates(&self) -> &Gates {
        &self.gates
    }

    /// x ↦ x.
    pub fn identity(size: usize) -> Self {
        Self { inputs: size, gates: Gates::of(&(0..size).map(Expr::variable).collect::<Vec<_>>()) }
    }

    /// x ↦ A ⊗ x for a max-plus or a min-plus matrix.
    ///
    /// # Errors
    /// If it holds ⊤.
    pub fn from_matrix<S: Tropical, D: Data<Elem = S>>(matrix: &MatrixBase<D>) -> Result<Self> {
        Self::from_sparse(&matrix.to_sparse())
    }

    /// As [`from_matrix`](Self::from_matrix).
    ///
    /// # Errors
    /// If it holds ⊤.
    pub fn from_sparse<S: Tropical>(matrix: &SparseMatrix<S>) -> Result<Self> {
        if let Some((i, j, _)) = matrix.triplets().find(|(_, _, entry)| entry.is_top()) {
            return Err(Error::Invalid(format!(
                "the entry ({i}, {j}) is ⊤, but a term needs a finite constant"
            )));
        }
        let mut gates = Gates::default();
        for i in 0..matrix.nrows() {
            let terms = matrix.row(i).map(|(j, entry)| Term {
                source: Source::argument(j),
                weight: entry.as_value().exact(),
            });
            let gate = gates.push(S::ALGEBRA.maximises(), terms);
            gates.outputs.push(gate);
        }
        Ok(Self { inputs: matrix.ncols(), gates })
    }

    /// y ↦ A \ y, the residual of x ↦ A ⊗ x.
    ///
    /// # Errors
    /// If the matrix holds ⊤.
    pub fn residual_of<S: Tropical>(matrix: &SparseMatrix<S>) -> Result<Self> {
        Ok(Self::from_sparse(&matrix.transpose())?.dual())
    }

    /// The bipartite system (x, y) ↦ (A ⊗ y, B ⊙ x) of a max-plus A and a min-plus B, or the reverse.
    ///
    /// # Errors
    /// If the shapes do not fit, or a matrix holds ⊤.
    pub fn bipartite<S: Tropical, D: Data<Elem = S>, E: Data<Elem: Tropical>>(
        a: &MatrixBase<D>,
        b: &MatrixBase<E>,
    ) -> Result<Self> {
        require(a.shape() == (b.ncols(), b.nrows()), "bipartite system", a.shape(), b.shape())?;
        let mut gates = Gates::default();
        let mut outputs = gates
            .append(&Self::from_matrix(a)?.gates, |index, _| Source::argument(a.nrows() + index));
        outputs
            .extend(gates.append(&Self::from_matrix(b)?.gates, |index, _| Source::argument(index)));
        gates.outputs = outputs;
        Ok(Self { inputs: a.nrows() + a.ncols(), gates })
    }

    /// The numbers of outputs and of arguments, like the rows and columns of a matrix.
    pub fn shape(&self) -> (usize, usize) {
        (self.gates.outputs.len(), self.inputs)
    }

    /// f(x), in linear time. Arguments may be infinite.
    ///
    /// # Errors
    /// If the arguments are too few or too many.
    pub fn evaluate(&self, arguments: &[Rational]) -> Result<Vec<Rational>> {
        require(arguments.len() == self.inputs, "evaluation", self.shape(), (arguments.len(), 1))?;
        Ok(self.gates.at(|index, _| arguments[index].clone()))
    }

    /// x ↦ f(g(x)), where g is `inner`.
    ///
    /// # Errors
    /// If the shapes do not fit.
    pub fn compose(&self, inner: &Self) -> Result<Self> {
        require(self.inputs == inner.shape().0, "composition", self.shape(), inner.shape())?;
        let mut gates = inner.gates.clone();
        gates.outputs =
            gates.append(&self.gates, |index, _| Source::Gate(inner.gates.outputs[index]));
        Ok(Self { inputs: inner.inputs, gates })
    }

    /// x ↦ max(f(x), g(x)), output by output.
    ///
    /// # Errors
    /// If the shapes differ.
    pub fn max(&self, other: &Self) -> Result<Self> {
        self.extreme(other, true)
    }

    /// x ↦ min(f(x), g(x)), output by output.
    ///
    /// # Errors
    /// If the shapes differ.
    pub fn min(&self, other: &Self) -> Result<Self> {
        self.extreme(other, false)
    }

    fn extreme(&self, other: &Self, is_max: bool) -> Result<Self> {
        require(
            self.shape() == other.shape(),
            if is_max { "maximum" } else { "minimum" },
            self.shape(),
            other.shape(),
        )?;
        let mut gates = self.gates.clone();
        let others = gates.append(&other.gates, |index, _| Source::argument(index));
        let pairs = self.gates.outputs.iter().zip(others);
        gates.outputs = pairs
            .map(|(&first, second)| {
                gates.push(is_max, [first, second].map(|gate| Source::Gate(gate).into()))
            })
            .collect();
        Ok(Self { inputs: self.inputs, gates })
    }

    /// x ↦ −f(−x), which exchanges min and max.
    #[must_use]
    pub fn dual(&self) -> Self {
        Self { inputs: self.inputs, gates: self.gates.dual() }
    }

    pub(super) fn square(&self, operation: &'static str) -> Result<&Gates> {
        let shape = self.shape();
        if shape.0 == shape.1 {
            Ok(&self.gates)
        } else {
            Err(Error::NotSquare { operation, shape })
        }
    }

    /// The exact cycle time of x(k) = f(x(k−1)), with a regime and both players' strategies.
    ///
    /// This solves a mean-payoff game by the policy iteration of Cochet-Terrasson, Gaubert and
    /// Gunawardena, "A constructive fixed point theorem for min-max functions". It always ends, in
    /// practice after some dozens of passes; no polynomial bound is known, hence the budget.
    ///
    /// # Errors
    /// If the function has not as many results as arguments, or the budget runs out.
    pub fn cycle_time(&self, budget: &Budget) -> Result<AffineRegime> {
        budget.run(|| AffineRegime::of(self.square("cycle time")?, budget))
    }

    /// Checks, without the solver, that `regime` is an ultimately affine regime of this function.
    ///
    /// # Errors
    /// [`Refuted`](crate::Error::Refuted), with what does not hold.
    pub fn verify(&self, regime: &AffineRegime) -> Result<()> {
        regime.check(self.square("cycle time")?)
    }

    /// Min's strategy: this function with each min reduced to the term that she picks. It lies
    /// above f, has only max in it, and has the same cycle time.
    ///
    /// # Errors
    /// If the regime is not this function's.
    pub fn min_strategy(&self, regime: &AffineRegime) -> Result<Self> {
        Ok(Self { inputs: self.inputs, gates: regime.fix(&self.gates, false)? })
    }

    /// Max's strategy: this function with each max reduced to the term that he picks. It lies
    /// below f, has only min in it, and has the same cycle time.
    ///
    /// # Errors
    /// If the regime is not this function's.
    pub fn max_strategy(&self, regime: &AffineRegime) -> Result<Self> {
        Ok(Self { inputs: self.inputs, gates: regime.fix(&self.gates, true)? })
    }
}
