"""`Graph`, the base of dense and sparse matrices: eigenvalues, paths and other analyses."""

import sys
from collections.abc import Hashable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from . import _native
from ._arrays import (
    CONSTANTS,
    I64,
    OBJECT,
    Array,
    Dtype,
    cast,
    is_sparse,
    readable,
    require_algebra,
)
from .errors import warn
from .model import ask
from .result import Result

_PRODUCTS = (np.dot, np.vdot, np.inner, np.outer, np.kron, np.tensordot, np.einsum)


class Route(NamedTuple):
    """A best path."""

    nodes: list[Hashable]
    weight: Any


class Spectrum(NamedTuple):
    """A column of `eigenvectors` belongs to the entry of `eigenvalues` at its place."""

    eigenvalues: Array
    eigenvectors: Array
    cycle_time: Array
    bias: Array
    cyclicity: int


class Triplets(NamedTuple):
    """The entries that are not ε."""

    shape: tuple[int, int]
    rows: Array
    columns: Array
    values: Array
    labels: Sequence[Hashable] | None = None


def triplets_of(source: Any, algebra: str, dtype: Any, weight: str) -> Triplets | None:
    """Of a sparse matrix, SciPy's or ours, or of a NetworkX graph."""
    if isinstance(source, Graph) and hasattr(source, "triplets"):
        require_algebra(source, algebra)
        stored: Triplets = source.triplets()
        return stored._replace(values=readable(stored.values, algebra, dtype))
    if is_sparse(source):
        coo = source.tocoo()
        values = readable(coo.data, algebra, dtype)
        return Triplets(coo.shape, coo.row.astype(I64), coo.col.astype(I64), values)
    if "networkx" not in sys.modules or not isinstance(source, sys.modules["networkx"].Graph):
        return None
    index = {node: position for position, node in enumerate(source)}
    arcs = list(source.edges(data=weight, default=1))
    if weight != "weight" and arcs and not any(weight in data for *_, data in source.edges.data()):
        warn([f"no edge has {weight!r}, so each weighs 1"])
    if not source.is_directed():
        arcs += [(head, tail, length) for tail, head, length in arcs]
    tails, heads = (np.array([index[arc[end]] for arc in arcs], I64) for end in (0, 1))
    values = readable([arc[2] for arc in arcs], algebra, dtype)
    return Triplets((len(index), len(index)), heads, tails, values, list(index))


class Graph:
    """The entry (i, j) is the arc from j to i, so that `a @ x` takes one step.

    Answers are exact. For floats they are then rounded to the matrix's dtype; a mean of integers
    is a `Fraction`. A `Result` numbers nodes from 1, as the command does, and all else from 0.
    """

    algebra: str

    #: So that `array @ matrix` and `frame + matrix` are the dioid's too.
    __array_ufunc__ = None
    __pandas_priority__ = 5000

    #: The nodes of the NetworkX graph that it was made from, by which routes name them.
    labels: Sequence[Hashable] | None = None

    @property
    def dtype(self) -> Dtype:
        """That of its entries."""
        raise NotImplementedError

    @property
    def shape(self) -> tuple[int, int]:
        """Its rows and columns."""
        raise NotImplementedError

    def _exact(self) -> _native.Sparse:
        raise NotImplementedError

    def __array_function__(self, function: Any, _: Any, arguments: Any, keywords: Any) -> Any:
        """NumPy's own products would be the ordinary ones. Its other functions see the entries."""
        if function is np.shape:
            return self.shape
        if function in _PRODUCTS or function.__module__.startswith("numpy.linalg"):
            raise ValueError(f"numpy's {function.__name__} is not {self.algebra}; use @ and **")
        return function(
            *_plain(arguments), **{key: _plain(value) for key, value in keywords.items()}
        )

    def _labels_with(self, other: object) -> Sequence[Hashable] | None:
        """Those of a sum or a product."""
        others = getattr(other, "labels", None) if isinstance(other, Graph) else None
        if None not in (self.labels, others) and self.labels != others:
            raise ValueError("the two graphs have other nodes, or have them in another order")
        return self.labels or others

    def _means(self, numbers: Any) -> Array:
        return cast(np.array(numbers, OBJECT), self.dtype if self.dtype.kind == "f" else OBJECT)

    def _node(self, node: Any) -> int:
        nodes = range(self.shape[1]) if self.labels is None else self.labels
        if node not in nodes:
            raise ValueError(f"there is no node {node!r}")
        return nodes.index(node)

    def eigenvalue(self, *, time_limit: float | None = None) -> Any:
        """The greatest cycle mean in max-plus, and the least in min-plus. ε without a cycle."""
        found = self._exact().spectrum(False, time_limit)["eigenvalues"]
        best = (max if self.algebra == "max-plus" else min)([CONSTANTS[self.algebra][0], *found])
        return self._means([best]).tolist()[0]

    def spectrum(self, *, time_limit: float | None = None) -> Spectrum:
        """The eigenvectors with their eigenvalues, and each node's growth per step."""
        found = self._exact().spectrum(True, time_limit)
        values, vectors = self._means(found["vector_values"]), self._means(found["vectors"])
        growth = self._means(found["cycle_time"]), self._means(found["bias"])
        vectors = vectors.reshape(len(values), self.shape[0]).T
        return Spectrum(values, vectors, *growth, int(found["cyclicity"][0]))

    def distances(self, source: Hashable, *, time_limit: float | None = None) -> Array:
        """The weight of the best path to each node. A circuit that gains is a `ValueError`."""
        start = self._node(source)
        return cast(np.array(self._exact().paths(start, start, time_limit)[0], OBJECT), self.dtype)

    def route(
        self, source: Hashable, target: Hashable, *, time_limit: float | None = None
    ) -> Route | None:
        """The best path between two nodes, if there is one."""
        end = self._node(target)
        weights, nodes = self._exact().paths(self._node(source), end, time_limit)
        if nodes is None:
            return None
        weight = cast(np.array([weights[end]], OBJECT), self.dtype).tolist()[0]
        return Route([node if self.labels is None else self.labels[node] for node in nodes], weight)

    def eigen(
        self,
        *,
        algorithm: str | None = None,
        transient: bool = False,
        time_limit: float | None = None,
    ) -> Result:
        """The spectrum as a report, with its classes, its critical cycle and a picture."""
        model = self._exact().model()
        return ask(model, "eigen", None, time_limit, algorithm=algorithm, transient=transient)

    def analyze(self, *, time_limit: float | None = None) -> Result:
        """What `dioid analyze` says of it."""
        return ask(self._exact().model(), "analyze", None, time_limit)

    def cycle_mean(self, *, least: bool = False, time_limit: float | None = None) -> Result:
        """The cycle of the greatest or `least` mean."""
        return ask(self._exact().model(), "cycle_mean", bool(least), time_limit)

    def permanent(self, *, time_limit: float | None = None) -> Result:
        """The best assignment: its `value` and its `permutation`."""
        return ask(self._exact().model(), "permanent", None, time_limit)

    def characteristic_polynomial(self, *, time_limit: float | None = None) -> Result:
        """Its `coefficients` and `roots`."""
        return ask(self._exact().model(), "charpoly", None, time_limit)

    def basis(self, *, time_limit: float | None = None) -> Result:
        """The `columns` that generate all the others."""
        return ask(self._exact().model(), "basis", None, time_limit)

    def inverse(self, *, time_limit: float | None = None) -> Result:
        """Whether an inverse `exists`, and its `matrix`."""
        return ask(self._exact().model(), "inverse", None, time_limit)

    def norm(self) -> Fraction | float:
        """The greatest entry less the least."""
        value: Fraction | float = ask(self._exact().model(), "norm").value
        return value


def _plain(value: Any) -> Any:
    """With each matrix as its array."""
    if type(value) in (list, tuple):
        return type(value)(map(_plain, value))
    if isinstance(value, Graph) and not hasattr(value, "__array__"):
        raise ValueError("NumPy takes dense matrices; call todense() first")
    return np.asarray(value) if isinstance(value, Graph) else value
