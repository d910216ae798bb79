//! A timed event graph as a max-plus linear system: x(k) = ⊕ₘ Aₘ x(k − m) ⊕ B u(k), y(k) = C x(k).

use crate::event_graph::EventGraph;
use crate::system::LinearSystem;
use crate::{Budget, Dioid, Error, Matrix, MaxPlus, Rational, Result};

impl EventGraph<'_> {
    /// The system whose state xₜ(k) is the start of the k-th firing of transition t.
    ///
    /// A place with m tokens is an entry of Aₘ. The transitions in `inputs` may start no sooner
    /// than their input says, and the outputs are the ends of the firings of those in `outputs`.
    ///
    /// # Errors
    /// If the net has weights, phases or a place that runs out, or if the matrices exceed the
    /// budget.
    pub fn to_linear_system(
        &self,
        inputs: &[usize],
        outputs: &[usize],
        budget: &Budget,
    ) -> Result<LinearSystem<MaxPlus<Rational>>> {
        budget.run(|| {
            let n = self.net.transitions().len();
            if !self.net.is_ordinary() || self.net.is_cyclo_static() || !self.supplies.is_empty() {
                return Err(Error::Unsupported(
                    "a linear system needs weights of 1, no phases and no place that runs out"
                        .into(),
                ));
            }
            self.require_transitions(inputs.iter().chain(outputs))?;
            let delays = self.channels.iter().map(|channel| channel.tokens).fold(1, i128::max) + 1;
            budget
                .check_size(usize::try_from(delays).unwrap_or(usize::MAX).saturating_mul(n * n))?;

            let mut a = vec![Matrix::epsilon(n, n); delays as usize];
            (0..n).for_each(|t| a[1][(t, t)] = MaxPlus::new(self.turn(t, 0)));
            for channel in &self.channels {
                a[channel.tokens as usize][(channel.to, channel.from)] +=
                    MaxPlus::new(self.duration(channel.from, 0) + &channel.hold);
            }
            let b = Matrix::from_fn(n, inputs.len(), |t, j| {
                if t == inputs[j] { MaxPlus::unit() } else { MaxPlus::epsilon() }
            });
            let end = |i: usize, t: usize| {
                if t == outputs[i] {
                    MaxPlus::new(self.duration(t, 0).clone())
                } else {
                    MaxPlus::epsilon()
                }
            };
            LinearSystem::new(a, b, Matrix::from_fn(outputs.len(), n, end))
        })
    }
}
