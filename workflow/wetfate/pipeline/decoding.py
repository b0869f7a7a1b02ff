"""A stage's record, from the variables and attributes that `encoding` made of it."""

import json
import re
from collections.abc import Callable
from functools import cache, partial
from typing import Any, Protocol, TypeVar

import numpy as np
from numpy.typing import NDArray
from pydantic import TypeAdapter, ValidationError

from wetfate.core.errors import InputError
from wetfate.core.records import Estimate, Line, Series
from wetfate.pipeline.encoding import FORMAT_VERSION, RESULT_LABELS

Record = TypeVar("Record")

_validator: Callable[[type], TypeAdapter[Any]] = cache(TypeAdapter)  # each is slow to build
_HAS_ESTIMATES = re.compile(r'\{"\$estimates": \d+\}')
_REMAKE = "Make it again from its dataset."


class Stored(Protocol):
    """A stored record, wherever it is kept. Its `str` names it in a message."""

    def __contains__(self, variable: str) -> bool: ...

    def values(self, variable: str) -> NDArray[Any]:
        """The numbers or texts of a variable."""

    def attribute(self, name: str, variable: str = "") -> Any:
        """An attribute of a variable, or without one of the whole."""


def decode(stored: Stored, record_class: type[Record]) -> Record:
    """The record, checked against its class."""
    try:
        tree = json.loads(stored.attribute("wetfate_record"), object_hook=partial(_decode, stored))
    except (json.JSONDecodeError, TypeError):
        raise InputError(
            f"{stored}: its attribute 'wetfate_record' is damaged. {_REMAKE}"
        ) from None
    try:
        record: Record = _validator(record_class).validate_python(tree, extra="forbid")
        return record
    except ValidationError as error:
        faults = error.errors()
    unknown = [fault for fault in faults if fault["type"] == "unexpected_keyword_argument"]
    field = ".".join(map(str, (unknown or faults)[0]["loc"]))
    if unknown:
        raise InputError(
            f"{stored}: holds the field '{field}', which this wetfate does not know. Upgrade to "
            "read it."
        )
    raise InputError(f"{stored}: its field '{field}' is missing or damaged. {_REMAKE}")


def check_format(stored: Stored) -> None:
    """Refuse what a later release stored in a format that this one does not know."""
    if stored.attribute("wetfate_format") > FORMAT_VERSION:
        raise InputError(f"{stored}: was written by a later wetfate. Upgrade to read it.")


def lacking(stored: Stored, variable: str, attribute: str = "") -> InputError:
    """The error for a missing variable, or for a missing attribute of one or of the whole."""
    if not attribute:
        return InputError(f"{stored}: lacks the variable '{variable}'. {_REMAKE}")
    owner = f" of '{variable}'" if variable else ""
    return InputError(
        f"{stored}: lacks the attribute '{attribute}'{owner}. {_REMAKE} Arithmetic in xarray may "
        "drop attributes: change `.values` instead."
    )


def decode_estimates(stored: Stored) -> list[Estimate]:
    """The record's estimates, in the order in which it listed them."""
    if not _HAS_ESTIMATES.search(stored.attribute("wetfate_record")):
        return []
    order = stored.values("row")
    flags = stored.values("flag")
    tracers, stations, models = (stored.values(label) for label in RESULT_LABELS)
    names = stored.values("variable_name")
    tables = [stored.values(name) for name in names]
    quantities = [stored.attribute("quantity", name) for name in names]
    units = [stored.attribute("units", name) for name in names]

    estimates = []
    for row, column in sorted(np.argwhere(order), key=lambda cell: order[tuple(cell)]):
        value, stderr, low, high = tables[column][row].tolist()
        estimate = Estimate(
            tracer=tracers[row],
            station=stations[row],
            model=models[row],
            quantity=quantities[column],
            value=value,
            stderr=stderr,
            low=low,
            high=high,
            unit=units[column],
            flags=tuple(flag for flag in flags[row, column].split(";") if flag),
        )
        estimates.append(estimate)
    return estimates


def series_names(stored: Stored) -> list[str]:
    """The names of the variables that hold series in time."""
    return re.findall(r'\{"\$series": "(\w+)"\}', stored.attribute("wetfate_record"))


def _decode(stored: Stored, node: dict[str, Any]) -> Any:
    """What an object of the JSON stands for."""
    if "$series" in node:
        name = node["$series"]
        time = stored.values(f"{name}_elapsed")
        return Series(time, stored.values(name), stored.attribute("units", name))
    if "$line" in node:
        name = node["$line"]
        censoring = f"{name}_censoring"
        return Line(
            axis=node["axis"],
            x=stored.values(f"{name}_{node['axis']}"),
            value=stored.values(name),
            unit=stored.attribute("units", name),
            censoring=stored.values(censoring) if censoring in stored else None,
        )
    if "$pairs" in node:
        return dict(node["$pairs"])
    if "$estimates" in node:
        return tuple(decode_estimates(stored))
    return node
