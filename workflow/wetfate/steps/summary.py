"""Writing CSV that is safe to open in a spreadsheet."""

import csv
import io
from collections.abc import Iterable, Sequence
from math import isnan
from pathlib import Path

from wetfate.records import Estimate
from wetfate.steps.files import write_text

_COLUMNS = ("tracer", "station", "model", "quantity", "value", "stderr", "low", "high", "unit")


def write_summary(path: Path, estimates: Iterable[Estimate]) -> None:
    rows = ([*(getattr(x, column) for column in _COLUMNS), ";".join(x.flags)] for x in estimates)
    write_csv(path, (*_COLUMNS, "flag"), rows)


def write_csv(path: Path, header: Sequence[str], rows: Iterable[Sequence[str | float]]) -> None:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([header, *(map(_cell, row) for row in rows)])
    write_text(path, text.getvalue())


def _cell(value: str | float) -> str:
    if not isinstance(value, str):
        return "" if isnan(value) else f"{value:.9g}"
    # A spreadsheet would run a name that starts like a formula.
    return f"'{value}" if value.startswith(("=", "+", "-", "@", "\t", "\r")) else value
