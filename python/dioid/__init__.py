"""Max-plus, min-plus and min-max algebra on NumPy arrays, and exact analyses of timed Petri nets.

>>> import dioid
>>> dioid.matmul([[1, 9], [9, 1]], [[0], [5]], algebra="min-plus").tolist()
[[1], [6]]
>>> dioid.Net([dioid.Place("press", "press", tokens=2, hold=7)]).throughput().period
Fraction(7, 2)
"""

from ._native import VERSION as __version__
from .errors import InternalError, ModelWarning, Undecided
from .graphs import Route, Spectrum
from .matrix import Boolean, Matrix, MaxMin, MaxPlus, MaxTimes, MinMax, MinPlus
from .minmax import Expr, MinMaxFunction, variables
from .model import Model
from .net import Net, Place, parse, read
from .products import matmul, matmul_backward, matmul_with_argmax
from .result import Picture, Record, Result
from .series import Feedback, Series, SeriesMatrix
from .sparse import Sparse
from .system import LinearSystem

__all__ = [
    "Boolean",
    "Expr",
    "Feedback",
    "InternalError",
    "LinearSystem",
    "Matrix",
    "MaxMin",
    "MaxPlus",
    "MaxTimes",
    "MinMax",
    "MinMaxFunction",
    "MinPlus",
    "Model",
    "ModelWarning",
    "Net",
    "Picture",
    "Place",
    "Record",
    "Result",
    "Route",
    "Series",
    "SeriesMatrix",
    "Sparse",
    "Spectrum",
    "Undecided",
    "__version__",
    "matmul",
    "matmul_backward",
    "matmul_with_argmax",
    "parse",
    "read",
    "variables",
]
