//! The transfer matrix of a linear system.

use crate::series::{Network, Series};
use crate::system::LinearSystem;
use crate::{Budget, Carrier, Matrix, MaxPlus, Rational, Result, Scalar};

impl<T: Carrier> LinearSystem<MaxPlus<T>> {
    /// C (A₀ ⊕ γA₁ ⊕ γ²A₂ ⊕ …)* B, with each number as a power of δ. Its dates are the greatest of the
    /// [impulse response](Self::impulse_response) so far. A float means its shortest decimal.
    ///
    /// ```
    /// use dioid::{Budget, Eps, MaxPlus, matrix, system::LinearSystem};
    /// let system = LinearSystem::<MaxPlus<i64>>::new([matrix![Eps], matrix![5]], matrix![2], matrix![10])?;
    /// assert_eq!(system.transfer(&Budget::default())?[(0, 0)].to_string(), "d^12 (g d^5)*");
    /// # Ok::<(), dioid::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn transfer(&self, budget: &Budget) -> Result<Matrix<Series>> {
        let exact = |matrix: &Matrix<MaxPlus<T>>| matrix.cast_decimal::<Rational>();
        let states: Vec<_> = self.state_matrices().iter().map(exact).collect::<Result<_>>()?;
        transfer(&states, &exact(self.input_matrix())?, &exact(self.output_matrix())?, budget)
    }
}

type Times = Matrix<MaxPlus<Rational>>;

fn transfer(a: &[Times], b: &Times, c: &Times, budget: &Budget) -> Result<Matrix<Series>> {
    // The nodes are the states, the inputs and the outputs.
    let (first_input, first_output) = (b.nrows(), b.nrows() + b.ncols());
    let mut network = Network::new(first_output + c.nrows());
    let mut connect = |matrix: &Times, [from, to]: [usize; 2], delay: usize| {
        for (i, j) in (0..matrix.nrows()).flat_map(|i| (0..matrix.ncols()).map(move |j| (i, j))) {
            network.add_arc(from + j, to + i, delay.into(), matrix[(i, j)].as_value().clone());
        }
    };
    budget.run(|| {
        let instant = a[0].try_star()?;
        for (delay, matrix) in a.iter().enumerate().skip(1) {
            connect(&instant.try_mul(matrix)?, [0, 0], delay);
        }
        connect(&instant.try_mul(b)?, [first_input, 0], 0);
        Ok(())
    })?;
    connect(c, [0, first_output], 0);
    let [inputs, outputs] =
        [first_input..first_output, first_output..network.nodes].map(Vec::from_iter);
    network.transfer(&inputs, &outputs, budget)
}
