"""Max-plus linear systems."""

from typing import Any

import numpy as np

from . import _native
from ._arrays import OBJECT, Array, cast
from .matrix import MaxPlus
from .series import SeriesMatrix


class LinearSystem:
    """x(k) = A₀ x(k) ⊕ A₁ x(k − 1) ⊕ … ⊕ B u(k), and y(k) = C x(k).

    `a` is the list of A₀, A₁, …, or A₁ alone. A signal has a column for each step. The work is
    exact, with floats as their shortest decimals, and results have the dtype of what went in.

    >>> line = LinearSystem([[5]], [[2]], [[10]])
    >>> line.simulate([[0, 0, 20]]).tolist(), line.just_in_time([[30, 30]]).tolist()
    ([[12, 17, 32]], [[13, 18]])
    >>> line.transfer()[0, 0]
    Series('d^12 (g d^5)*')
    """

    def __init__(self, a: Any, b: Any, c: Any) -> None:
        is_list = len(a) > 0 and np.ndim(a[0]) == 2
        first = None if is_list else MaxPlus(a)
        self.a = (
            [MaxPlus(matrix) for matrix in a]
            if first is None
            else [MaxPlus.epsilon(*first.shape, dtype=first.dtype), first]
        )
        self.b, self.c = MaxPlus(b), MaxPlus(c)
        self.impulse_response(0)

    def _run(
        self, operation: str, signal: Any, steps: int, time_limit: float | None
    ) -> list[Array]:
        given = [*self.a, self.b, self.c, self.b if signal is None else MaxPlus(signal)]
        *a, b, c, exact = (cast(matrix.values, OBJECT) for matrix in given)
        found = _native.system(operation, (a, b, c), exact, steps, time_limit)
        dtype = (
            OBJECT
            if operation == "transfer"
            else np.result_type(*{matrix.dtype for matrix in given})
        )
        return [cast(array, dtype) for array in found]

    def simulate(self, inputs: Any, *, time_limit: float | None = None) -> Array:
        """The outputs."""
        return self._run("simulate", inputs, 0, time_limit)[1]

    def states(self, inputs: Any, *, time_limit: float | None = None) -> Array:
        """The states."""
        return self._run("simulate", inputs, 0, time_limit)[0]

    def just_in_time(self, due: Any, *, time_limit: float | None = None) -> Array:
        """The latest inputs whose outputs are no later than `due`."""
        return self._run("just_in_time", due, 0, time_limit)[0]

    def impulse_response(self, steps: int, *, time_limit: float | None = None) -> list[Array]:
        """For each step, the matrix from the inputs at step 0 to the outputs."""
        return self._run("impulse_response", None, steps, time_limit)

    def transfer(self, *, time_limit: float | None = None) -> SeriesMatrix:
        """Its transfer matrix."""
        return SeriesMatrix(self._run("transfer", None, 0, time_limit)[0])
