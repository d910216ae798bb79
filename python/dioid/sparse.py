"""`Sparse`, a matrix over a dioid in which every entry that is not stored is ε."""

from typing import Any

import numpy as np

from . import _native
from ._arrays import I64, OBJECT, Dtype, cast
from .graphs import Graph, Triplets, triplets_of
from .matrix import Matrix, MaxMin, MaxPlus, MinMax, MinPlus

_DENSE: dict[str, type[Matrix]] = {cls.algebra: cls for cls in (MaxPlus, MinPlus, MaxMin, MinMax)}


class Sparse(Graph):
    """A SciPy sparse matrix, a NetworkX graph or an array, with only its arcs stored.

    What is not stored is ε, and a stored 0 is an arc. Of two at one place the better counts.

    >>> a = Sparse([[-np.inf, 1.0], [4.0, -np.inf]])
    >>> a.eigenvalue(), (a @ [0.0, 10.0]).tolist()
    (2.5, [11.0, 4.0])
    """

    def __init__(
        self, source: Any, algebra: str = "max-plus", dtype: Any = None, *, weight: str = "weight"
    ) -> None:
        if algebra not in _DENSE:
            raise ValueError(f"a sparse matrix is in one of {', '.join(_DENSE)}, not {algebra!r}")
        stored = triplets_of(source, algebra, dtype, weight)
        if stored is None:
            dense = _DENSE[algebra](source, dtype)
            at = np.nonzero(dense.values != dense._constant(0, dense.dtype))
            stored = Triplets(dense.shape, at[0], at[1], dense.values[at], dense.labels)
        self.__setstate__((algebra, stored))

    def __getstate__(self) -> tuple[str, Triplets]:
        return self.algebra, self._stored

    def __setstate__(self, state: tuple[str, Triplets]) -> None:
        self.algebra, self._stored = state
        self.labels = self._stored.labels
        self._native = _native.Sparse(self.algebra, *self._stored[:4])

    def _exact(self) -> _native.Sparse:
        return self._native

    def _with(self, stored: Triplets) -> "Sparse":
        other = object.__new__(Sparse)
        other.__setstate__((self.algebra, stored))
        return other

    def _of(
        self, native: _native.Sparse, shape: tuple[int, int], dtype: Dtype, labels: Any
    ) -> "Sparse":
        rows, columns, values = native.triplets()
        at = np.array(rows, I64), np.array(columns, I64)
        return self._with(Triplets(shape, *at, cast(np.array(values, OBJECT), dtype), labels))

    @property
    def dtype(self) -> Dtype:
        """That of its entries."""
        return self._stored.values.dtype

    @property
    def shape(self) -> tuple[int, int]:
        """Its rows and columns."""
        return self._stored.shape

    @property
    def T(self) -> "Sparse":
        """The transpose."""
        stored = self._stored
        return self._with(
            stored._replace(shape=stored.shape[::-1], rows=stored.columns, columns=stored.rows)
        )

    def __repr__(self) -> str:
        rows, columns = self.shape
        return f"<Sparse {self.algebra}, {rows}×{columns}, {len(self._stored.values)} entries>"

    def triplets(self) -> Triplets:
        """Its `rows`, `columns` and `values`, with each place once."""
        return self._of(self._native, self.shape, self.dtype, self.labels)._stored

    def todense(self) -> Matrix:
        """With ε where nothing is stored."""
        stored = self.triplets()
        dense = _DENSE[self.algebra].epsilon(*self.shape, dtype=self.dtype)
        dense.values[stored.rows, stored.columns], dense.labels = stored.values, self.labels
        return dense

    def __matmul__(self, other: Any) -> Any:
        """Sparse with a sparse factor. Otherwise dense, and a vector for a vector."""
        if isinstance(other, Sparse):
            dtype = np.promote_types(self.dtype, other.dtype)
            product = self._native.times(other._native, None)
            shape = self.shape[0], other.shape[1]
            labels = self._labels_with(other) if shape == self.shape == other.shape else None
            return self._of(product, shape, dtype, labels)
        if not isinstance(other, Matrix) and np.ndim(other) == 1:
            return (self @ np.asanyarray(other)[:, None])[:, 0]
        return (self @ Sparse(other, self.algebra)).todense()

    def __rmatmul__(self, other: Any) -> Any:
        return (self.T @ (other.T if isinstance(other, Matrix) else np.transpose(other))).T
