"""Files and tables, in the form that the library's readers take."""

import csv
import datetime
import io
import os
from collections.abc import Mapping
from fractions import Fraction
from itertools import zip_longest
from typing import Any, TypeAlias

import numpy as np

from ._numbers import as_text

#: Its name, its content, the sheet and the encoding.
File: TypeAlias = tuple[str, bytes, str | None, str | None]

#: A path, a pandas frame, columns by their titles, or a list of rows that are dicts.
Table: TypeAlias = Any


def loaded(
    path: str | os.PathLike[str], sheet: str | int | None = None, encoding: str | None = None
) -> File:
    with open(path, "rb") as file:
        content = file.read()
    name = os.fspath(path).encode(errors="replace").decode()
    return name, content, None if sheet is None else str(sheet), encoding


def as_file(table: Table) -> File:
    if isinstance(table, str | os.PathLike):
        return loaded(table)
    if hasattr(table, "reset_index"):
        has_names = any(name is not None for name in table.index.names)
        frame = table.reset_index() if has_names else table
        columns = [(title, list(column.array)) for title, column in frame.items()]
    elif isinstance(table, Mapping):
        columns = list(table.items())
    else:
        rows = list(table)
        titles = dict.fromkeys(title for row in rows for title in row)
        columns = [(title, [row.get(title) for row in rows]) for title in titles]
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(title for title, _ in columns)
    writer.writerows(zip_longest(*(map(_cell, column) for _, column in columns), fillvalue=""))
    return "table.csv", text.getvalue().encode(), None, "utf-8"


def _cell(value: Any) -> str:
    """A missing value is an empty cell."""
    if value is None or type(value).__name__ in ("NAType", "NaTType") or value != value:
        return ""
    if isinstance(value, datetime.timedelta):
        micros = value // datetime.timedelta(microseconds=1)
        return f"{as_text(Fraction(micros, 10**6))} s"
    if (
        isinstance(value, float | np.floating)
        and float(value).is_integer()
        and abs(float(value)) < 1e15
    ):
        # pandas keeps whole numbers as floats in a column that has a gap.
        return str(int(value))
    return as_text(value) if isinstance(value, Fraction) else str(value)
