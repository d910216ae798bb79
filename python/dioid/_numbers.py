"""Exact numbers as the text that the library reads and writes."""

import math
import numbers
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np

#: A time or a weight. A float means its shortest decimal, and text may be "10/3".
Number: TypeAlias = int | float | Fraction | Decimal | str | np.integer[Any] | np.floating[Any]

#: Only an infinity is a float.
Exact: TypeAlias = Fraction | float


def as_text(number: object) -> str:
    if isinstance(number, numbers.Rational):
        # A Decimal writes integers of any length.
        above, below = (Decimal(int(part)) for part in (number.numerator, number.denominator))
        return str(above) if below == 1 else f"{above}/{below}"
    if not isinstance(number, float | np.floating | Decimal | str):
        raise ValueError(f"{number!r} is not a number")
    if not isinstance(number, str) and number != number:
        raise ValueError("NaN is not a dioid value")
    return str(number)


def from_text(text: str) -> Exact:
    if text.lstrip("+-") in ("inf", "Infinity"):
        return -math.inf if text.startswith("-") else math.inf
    above, _, below = text.partition("/")
    try:
        return Fraction(Decimal(above)) / Fraction(Decimal(below or 1))
    except ArithmeticError:
        raise ValueError(f"{text!r} is not a number") from None
