"""Dense matrices whose operators are those of a dioid."""

import operator
from collections.abc import Hashable
from typing import Any, TypeVar

import numpy as np

from . import _arrays, _native
from ._arrays import CONSTANTS, I32, I64, OBJECT, Array, Dtype, constant, readable
from .graphs import Graph, Route, triplets_of

M = TypeVar("M", bound="Matrix")


class Matrix(Graph):
    """A NumPy array read in a dioid; its subclasses name the algebra. The array is not copied.

    `+` is ⊕, `@` is ⊗, `&` the meet, `a / b` the greatest x with `x @ b <= a`, and `*` scales by
    a number. `==` and `<=` compare whole matrices. `numpy.asarray` gives the entries back.

    >>> a = MaxPlus([[2.0, 5.0], [3.0, -np.inf]])
    >>> np.asarray(a @ a).tolist()
    [[8.0, 7.0], [5.0, 8.0]]
    >>> a.eigenvalue()
    4.0
    """

    #: The entries.
    values: Array

    def __init__(self, values: Any, dtype: Any = None, *, weight: str = "weight") -> None:
        """From an array, rows, a SciPy sparse matrix, or a NetworkX graph and its `weight`s.

        What those do not store is ε. `dtype` may be `Fraction`.
        """
        if not hasattr(self, "algebra"):
            raise ValueError("a matrix needs its algebra, as in dioid.MaxPlus(values)")
        stored = triplets_of(values, self.algebra, dtype, weight)
        if isinstance(values, Matrix):
            self.labels = values.labels
        elif stored:
            values = self.epsilon(*stored.shape, dtype=stored.values.dtype).values
            join = np.minimum if self.algebra.startswith("min") else np.maximum
            _arrays.refuse_nan(stored.values)
            join.at(values, (stored.rows, stored.columns), stored.values)
            self.labels = stored.labels
        self.values = self._entries(values, dtype)
        if self.values.ndim != 2:
            raise ValueError(f"a matrix has 2 dimensions, not {self.values.ndim}")

    @classmethod
    def _entries(cls, values: Any, dtype: Any = None) -> Array:
        array = readable(values, cls.algebra, dtype)
        _arrays.refuse_nan(array)
        return _arrays.exact(array) if array.dtype == OBJECT else array

    @classmethod
    def _of(cls: type[M], values: Array) -> M:
        matrix = object.__new__(cls)
        matrix.values = values
        return matrix

    def _like(self: M, values: Array, other: object = None) -> M:
        """A result between the same nodes keeps their labels."""
        result = self._of(values)
        is_labelled = self.labels or (isinstance(other, Graph) and other.labels)
        if is_labelled and values.shape == self.shape:
            result.labels = self._labels_with(other)
        return result

    @classmethod
    def _constant(cls, which: int, dtype: Any) -> Array:
        """ε, e or ⊤."""
        resolved = readable([], cls.algebra, dtype).dtype
        return np.array(constant(CONSTANTS[cls.algebra][which], resolved), resolved)

    @classmethod
    def epsilon(cls: type[M], rows: int, columns: int, dtype: Any = None) -> M:
        """The zero matrix: ε everywhere."""
        return cls._of(np.full((rows, columns), cls._constant(0, dtype)))

    @classmethod
    def identity(cls: type[M], order: int, dtype: Any = None) -> M:
        """e on the diagonal, and ε elsewhere."""
        matrix = cls.epsilon(order, order, dtype)
        np.fill_diagonal(matrix.values, cls._constant(1, dtype))
        return matrix

    @property
    def dtype(self) -> Dtype:
        """That of its entries."""
        return self.values.dtype

    @property
    def shape(self) -> tuple[int, int]:
        """Its rows and columns."""
        return self.values.shape[0], self.values.shape[1]

    @property
    def T(self: M) -> M:
        """The transpose, which shares the entries."""
        return self._like(self.values.T)

    def astype(self: M, dtype: Any) -> M:
        """A copy in another dtype, in which ε and ⊤ stay what they are."""
        return self._like(self._entries(self.values, dtype).copy())

    def copy(self: M) -> M:
        """A matrix with entries of its own."""
        return self._like(self.values.copy())

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        values = self.values
        if dtype is not None and (np.dtype(dtype).kind == "f" or np.dtype(dtype) in (I32, I64)):
            values = _arrays.cast(values, np.dtype(dtype))
        values = np.asarray(values, dtype)
        return values.copy() if copy else values

    def __len__(self) -> int:
        return len(self.values)

    def __repr__(self) -> str:
        start = f"{type(self).__name__}("
        rows = np.array2string(self.values, separator=", ", prefix=start, formatter={"object": str})
        return f"{start}{rows}, dtype={self.dtype})"

    def __getitem__(self, index: Any) -> Any:
        """A block is a matrix. A row, a column or an entry is NumPy's."""
        part = self.values[index]
        return self._of(part) if getattr(part, "ndim", 0) == 2 else part

    def __setitem__(self, index: Any, values: Any) -> None:
        self.values[index] = self._entries(values, self.dtype)[()]

    def _operand(self, other: Any) -> Array:
        """Plain Python numbers take the matrix's dtype if that holds them."""
        if isinstance(other, int | float | list | tuple):
            try:
                return self._entries(other, self.dtype)
            except (ValueError, OverflowError):
                pass
        if isinstance(other, Matrix) and other.algebra == self.algebra:
            return other.values
        return self._entries(other)

    def _operate(
        self,
        operation: str,
        a: Array,
        b: Array,
        time_limit: float | None = None,
        other: object = None,
    ) -> Any:
        """A vector on the right is a column, one on the left a row, and either gives a vector."""
        a, b = (a, b) if a.dtype is b.dtype else _arrays.common(a, b)
        if operation in ("mul", "left") and b.ndim == 1:
            return _native.operate(operation, self.algebra, a, b[:, None], time_limit)[:, 0]
        if operation == "mul" and a.ndim == 1:
            return _native.operate(operation, self.algebra, a[None], b, time_limit)[0]
        if a.ndim != 2 or b.ndim != 2:
            raise ValueError(f"the shapes {a.shape} and {b.shape} do not fit")
        return self._like(_native.operate(operation, self.algebra, a, b, time_limit), other)

    def _entrywise(self: M, operation: str, other: Any) -> M:
        a, b = np.broadcast_arrays(self.values, self._operand(other))
        result: M = self._operate(operation, a, b, None, other)
        return result

    def __matmul__(self, other: Any) -> Any:
        if isinstance(other, Graph) and not isinstance(other, Matrix):
            return NotImplemented
        return self._operate("mul", self.values, self._operand(other), None, other)

    def __rmatmul__(self, other: Any) -> Any:
        return self._operate("mul", self._operand(other), self.values)

    def __add__(self: M, other: Any) -> M:
        return self._entrywise("add", other)

    def __and__(self: M, other: Any) -> M:
        return self._entrywise("meet", other)

    def __mul__(self: M, factor: Any) -> M:
        number = self._operand(factor)
        if number.ndim != 0:
            raise ValueError("`*` scales by a number; the product of matrices is `@`")
        return self.kron(self._of(number.reshape(1, 1)))

    def __radd__(self: M, other: Any) -> M:
        if type(other) is int and other == 0:
            raise ValueError("0 is not ε here; start a sum with a matrix, or write `a + 0`")
        return self._entrywise("add", other)

    __rand__, __rmul__ = __and__, __mul__

    def __truediv__(self: M, factor: Any) -> M:
        entries = self._operand(factor)
        if entries.ndim == 0:
            column = self._operate("right", self.values.reshape(-1, 1), entries.reshape(1, 1))
            return self._like(column.values.reshape(self.shape))
        return self.residuate_right(factor)

    def __pow__(self: M, exponent: int) -> M:
        if operator.index(exponent) < 0:
            raise ValueError("a power needs an exponent from 0 up")
        values = self.values
        return self._like(_native.operate("pow", self.algebra, values, values, None, exponent))

    def __eq__(self, other: object) -> bool:
        is_same_algebra = isinstance(other, Matrix) and other.algebra == self.algebra
        if not is_same_algebra and not isinstance(other, np.ndarray | list):
            return NotImplemented
        return np.array_equal(*_arrays.common(self.values, self._operand(other)))

    def __le__(self, other: Any) -> bool:
        """In the dioid's own order, where ε is least."""
        return bool(self + other == self.epsilon(*self.shape, dtype=self.dtype) + other)

    def __ge__(self, other: Any) -> bool:
        return bool(self + other == self)

    def star(self: M, *, time_limit: float | None = None) -> M:
        """A*: the best paths. It holds ⊤ behind a circuit that gains."""
        result: M = self._operate("star", self.values, self.values, time_limit)
        return result

    def plus(self: M, *, time_limit: float | None = None) -> M:
        """A⁺: the best paths of at least one arc."""
        result: M = self._operate("plus", self.values, self.values, time_limit)
        return result

    def normalized_star(self: M, *, time_limit: float | None = None) -> M:
        """The star with the eigenvalue taken off each entry. No rounding can make it diverge.

        >>> np.asarray(MaxPlus([[1.0, 5.0], [2.0, 3.0]]).normalized_star()).tolist()
        [[0.0, 1.5], [-1.5, 0.0]]
        """
        values = self.values if self.dtype.kind == "f" else _arrays.cast(self.values, OBJECT)
        result: M = self._operate("normalized", values, values, time_limit)
        return result

    def kron(self: M, other: Any) -> M:
        """The Kronecker product."""
        result: M = self._operate("kron", self.values, self._operand(other))
        return result

    def residuate_left(self, bound: Any, *, time_limit: float | None = None) -> Any:
        """The greatest matrix or vector x with `self @ x <= bound`."""
        return self._operate("left", self.values, self._operand(bound), time_limit, bound)

    def residuate_right(self: M, factor: Any, *, time_limit: float | None = None) -> M:
        """The greatest x with `x @ factor <= self`."""
        result: M = self._operate("right", self.values, self._operand(factor), time_limit, factor)
        return result

    def solve(self, target: Any, *, time_limit: float | None = None) -> Any:
        """The greatest x with `self @ x == target`, or `None` if there is none."""
        greatest = self.residuate_left(target, time_limit=time_limit)
        sides = _arrays.common(np.asarray(self @ greatest), self._operand(target))
        return greatest if np.array_equal(*sides) else None

    def _exact(self) -> _native.Sparse:
        rows, columns = np.nonzero(self.values != self._constant(0, self.dtype))
        return _native.Sparse(self.algebra, self.shape, rows, columns, self.values[rows, columns])


class MaxPlus(Matrix):
    """⊕ is max and ⊗ is +. ε is -inf, or the least integer of the dtype."""

    algebra = "max-plus"


class MinPlus(Matrix):
    """⊕ is min and ⊗ is +. ε is inf, or the greatest integer of the dtype.

    >>> MinPlus([[0, 9, 9], [1, 0, 9], [9, 2, 0]]).route(0, 2)
    Route(nodes=[0, 1, 2], weight=3)
    """

    algebra = "min-plus"


class MaxMin(Matrix):
    """⊕ is max and ⊗ is min: the widest path."""

    algebra = "max-min"


class MinMax(Matrix):
    """⊕ is min and ⊗ is max: the lowest pass."""

    algebra = "min-max"


class _Multiplied(Matrix):
    """Its routes are found on the logarithms of its entries."""

    def _exact(self) -> _native.Sparse:
        raise ValueError(f"this is not offered in the algebra {self.algebra}")

    def distances(self, source: Hashable, *, time_limit: float | None = None) -> Array:
        """The weight of the best path to each node."""
        return self.star(time_limit=time_limit).values[:, self._node(source)]

    def route(
        self, source: Hashable, target: Hashable, *, time_limit: float | None = None
    ) -> Route | None:
        """The best path between two nodes, if there is one."""
        with np.errstate(divide="ignore"):
            logarithms = np.log(self.values.astype(float))
        # A little less, so that rounding does not turn a circuit of weight 1 into one that gains.
        unit = np.finfo(self.dtype if self.dtype.kind == "f" else float).eps
        logarithms -= 2 * unit * np.nan_to_num(1 + abs(logarithms), posinf=0)
        found = MaxPlus(logarithms).route(
            self._node(source), self._node(target), time_limit=time_limit
        )
        if found is None:
            return None
        nodes = np.array(found.nodes)
        weight = self.values[nodes[1:], nodes[:-1]].prod().astype(self.dtype).item()
        return Route([self.labels[node] if self.labels else int(node) for node in nodes], weight)


class MaxTimes(_Multiplied):
    """⊕ is max and ⊗ is ×, on floats from 0 up: the most likely path."""

    algebra = "max-times"

    @classmethod
    def _entries(cls, values: Any, dtype: Any = None) -> Array:
        array = super()._entries(values, dtype)
        if array.size and array.min() < 0:
            raise ValueError(f"max-times has no negative numbers, such as {array.min()}")
        return array


class Boolean(_Multiplied):
    """⊕ is or and ⊗ is and: reachability."""

    algebra = "boolean"
