"""Dioid products of plain NumPy arrays, broadcast as in `numpy.matmul`, and their gradients."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arrays import DTYPES, F32, F64, I64, Array, common, readable


def matmul(
    x: ArrayLike, y: ArrayLike, algebra: str = "max-plus", *, time_limit: float | None = None
) -> Any:
    """The product in "max-plus", "min-plus", "max-min", "min-max", "max-times" or "boolean".

    Vectors and stacks of matrices are taken as `numpy.matmul` takes them. Arrays of float32,
    float64, int32 or int64 are read in place, whatever their strides, and give the same dtype. An
    integer's least and greatest values are its infinities. An array of objects is exact.

    >>> matmul(np.array([[2.0, 5.0], [3.0, -np.inf]]), np.array([0.0, 1.0]))
    array([6., 3.])
    """
    if (
        type(x) is np.ndarray
        and type(y) is np.ndarray
        and x.ndim == y.ndim == 2
        and x.dtype is y.dtype
        and x.dtype in DTYPES.get(algebra, ())
    ):
        return _native.operate("mul", algebra, x, y, time_limit)
    return _broadcast("mul", x, y, algebra, time_limit)[0]


def matmul_with_argmax(
    x: ArrayLike, y: ArrayLike, algebra: str = "max-plus", *, time_limit: float | None = None
) -> tuple[Any, Any]:
    """The product, and the first inner index that attains each entry; -1 where that is ε.

    >>> matmul_with_argmax([[1.0, 5.0]], [[9.0, 0.0], [0.0, 0.0]])
    (array([[10.,  5.]]), array([[0, 1]]))
    """
    product, argmax = _broadcast("argmax", x, y, algebra, time_limit)
    return product, argmax


def matmul_backward(argmax: ArrayLike, gradient: ArrayLike, inner: int) -> tuple[Array, Array]:
    """The gradients of both factors of a max-plus or min-plus product, from that of the product.

    `inner` is the length of the inner index. Stacks give stacks, one for each product.

    >>> matmul_backward([[0, 1]], [[0.5, 2.0]], 2)[1].tolist()
    [[0.5, 0.0], [0.0, 2.0]]
    """
    at, shares = np.asarray(argmax), np.asarray(gradient)
    if at.dtype.kind not in "iu" or at.ndim < 2 or at.shape != shares.shape or inner < 0:
        raise ValueError("argmax must hold matrices of integers, in the shape of the gradient")
    *stack, m, n = at.shape
    shares = shares.astype(F32 if shares.dtype == F32 else F64, copy=False)
    shapes = (*stack, m, inner), (*stack, inner, n)
    if at.size == 0:
        return np.zeros(shapes[0], shares.dtype), np.zeros(shapes[1], shares.dtype)
    at = at.astype(I64, copy=False).reshape(-1, m, n)
    left, right = _native.backward(at, shares.reshape(-1, m, n), inner)
    return left.reshape(shapes[0]), right.reshape(shapes[1])


def _broadcast(
    operation: str, x: ArrayLike, y: ArrayLike, algebra: str, time_limit: float | None
) -> list[Any]:
    x, y = common(readable(x, algebra), readable(y, algebra))
    if x.ndim == 0 or y.ndim == 0:
        raise ValueError("a factor is a single number, but must be a vector or a matrix")
    a, b = x[None] if x.ndim == 1 else x, y[:, None] if y.ndim == 1 else y
    if a.shape[-1] != b.shape[-2]:
        raise ValueError(f"product: the shapes {x.shape} and {y.shape} do not fit")
    stack = np.broadcast_shapes(a.shape[:-2], b.shape[:-2])
    shape = (*stack, *x.shape[-2:-1], *(y.shape[-1:] if y.ndim > 1 else ()))
    count = int(np.prod(stack))
    if count == 0:
        return [np.empty(shape, x.dtype), np.empty(shape, I64)]
    if stack:
        wide = (np.broadcast_to(factor, stack + factor.shape[-2:]) for factor in (a, b))
        a, b = (factor.reshape(count, *factor.shape[-2:]) for factor in wide)
    found = _native.operate(operation, algebra, a, b, time_limit)
    return [array.reshape(shape)[()] for array in (found if operation == "argmax" else [found])]
