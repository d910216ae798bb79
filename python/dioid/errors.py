"""The package's exceptions and warning. It also raises ValueError, OverflowError and OSError."""

import inspect
import warnings
from collections.abc import Iterable


class Undecided(TimeoutError):
    """The time or size limit was reached, and there is no partial answer to give."""


class InternalError(ValueError):
    """A fault in dioid itself."""


class ModelWarning(UserWarning):
    """Something in a model or a question was guessed or passed over."""


def warn(messages: Iterable[str]) -> None:
    """Warns of each at the line that called the package."""
    level, frame = 1, inspect.currentframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    for message in messages:
        warnings.warn(message, ModelWarning, stacklevel=level)
