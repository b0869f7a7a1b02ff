"""A stage's record as a CF NetCDF file, and back.

Series and estimates become variables with units. Everything else in the record is small, and is
kept as JSON in the attribute `wetfate_record`, where each series is the name of its variable.
"""

import json
import re
from collections.abc import Iterator, Sequence
from dataclasses import fields, is_dataclass
from importlib.metadata import version
from itertools import count
from pathlib import Path
from typing import Any, Protocol, TypeVar

import numpy as np
import xarray as xr
from pydantic import TypeAdapter

from wetfate.errors import InputError
from wetfate.quantities import QUANTITIES, SERIES
from wetfate.records import Estimate, Line, Series
from wetfate.steps.files import replacing

Record = TypeVar("Record")

FORMAT_VERSION = 1

_ENGINE: Any = "h5netcdf"
_LABELS = ("tracer", "station", "model")
_STATISTICS = ("value", "stderr", "low", "high")


class About(Protocol):
    """The dataset or study that a record belongs to."""

    @property
    def title(self) -> str: ...
    @property
    def synthetic(self) -> bool: ...


class _Contents(dict[str, Any]):
    """A file's variables, which a Dataset is slow to take one by one."""

    def __init__(self) -> None:
        self.coords: dict[str, Any] = {}


def write_record(path: Path, record: object, about: About) -> None:
    """The file is named for its stage."""
    stage, contents = path.stem, _Contents()
    tree = _encode(record, (), {}, contents)
    dataset = xr.Dataset(dict(contents), contents.coords)
    dataset.attrs = {
        "Conventions": "CF-1.11",
        "title": about.title,
        "source": f"wetfate {version('wetfate')}",
        # No clock time, so that the same inputs give the same bytes.
        "history": f"wetfate {stage}",
        "comment": "From synthetic data, not measurements."
        if about.synthetic
        else "From user's data.",
        "wetfate_format": np.int32(FORMAT_VERSION),
        "wetfate_stage": stage,
        "wetfate_record": json.dumps(tree, allow_nan=False),
    }
    with replacing(path) as partial:
        dataset.to_netcdf(partial, engine=_ENGINE)


def read_stages(results: Path, **kinds: type) -> list[Any]:
    """The records of a dataset's stages, each named with its class."""
    return [read_record(results / f"{stage}.nc", kind) for stage, kind in kinds.items()]


def read_title(path: Path) -> str:
    with xr.open_dataset(path, engine=_ENGINE, decode_timedelta=False) as dataset:
        return str(dataset.attrs["title"])


def read_record(path: Path, kind: type[Record]) -> Record:
    try:
        dataset = xr.load_dataset(path, engine=_ENGINE, decode_timedelta=False)
        stored_format = dataset.attrs["wetfate_format"]
    except (OSError, KeyError):
        raise InputError(f"{path}: is not a wetfate result. Delete it and run again.") from None
    if stored_format > FORMAT_VERSION:
        raise InputError(f"{path}: was written by a later wetfate. Upgrade to read it.")

    def decode(node: dict[str, Any]) -> Any:
        if name := node.get("$line"):
            variable, axis = dataset[name], node["axis"]
            return Line(axis, dataset[f"{name}_{axis}"].values, variable.values, variable.units)
        if name := node.get("$series"):
            variable = dataset[name]
            return Series(dataset[f"{name}_elapsed"].values, variable.values, variable.units)
        if "$pairs" in node:
            return dict(node["$pairs"])
        return tuple(_read_estimates(dataset)) if "$estimates" in node else node

    tree = json.loads(dataset.attrs["wetfate_record"], object_hook=decode)
    return TypeAdapter(kind).validate_python(tree)


def _encode(node: Any, path: tuple[str, ...], labels: dict[str, str], dataset: _Contents) -> Any:
    if isinstance(node, Series):
        line = Line("elapsed", node.time, node.value, node.unit)
        return {"$series": _add_line(dataset, line, path, labels)}
    if isinstance(node, Line):
        return {"$line": _add_line(dataset, node, path, labels), "axis": node.axis}
    if is_dataclass(node):
        own = {key: getattr(node, key, "") for key in (*_LABELS, "scenario", "name")}
        labels = labels | {
            "label" if key == "name" else key: text
            for key, text in own.items()
            if text and isinstance(text, str)
        }
        return {
            field.name: _encode(getattr(node, field.name), (*path, field.name), labels, dataset)
            for field in fields(node)
        }
    if isinstance(node, tuple) and node and isinstance(node[0], Estimate):
        _add_estimates(dataset, node)
        return {"$estimates": len(node)}
    if isinstance(node, dict):
        # As pairs if need be, so that a user's name cannot be taken for one of the markers.
        items = {
            key: _encode(item, (*path, str(place)), labels | {"key": key}, dataset)
            for place, (key, item) in enumerate(node.items(), 1)
        }
        return {"$pairs": list(items.items())} if any(x.startswith("$") for x in items) else items
    if isinstance(node, tuple):
        return [_encode(x, (*path, str(i)), labels, dataset) for i, x in enumerate(node, 1)]
    return node.item() if isinstance(node, np.generic) else node


def _add_line(dataset: _Contents, line: Line, path: tuple[str, ...], labels: dict[str, str]) -> str:
    """Named for its field and its place in a list: readings_1, readings_2, inflow_readings."""
    steps = "/".join(path).rstrip("/0123456789")
    words = re.split(r"/\d+/", steps)[-1].split("/")
    name, field = "_".join([*words, *filter(str.isdigit, path)]), words[-1]
    if name in dataset:
        raise ValueError(f"two fields of a record would both be stored as {name}")
    dimension, axis = f"{name}_sample", QUANTITIES[line.axis]
    dataset.coords[f"{name}_{line.axis}"] = (
        dimension,
        line.x,
        {"units": axis.unit, "long_name": axis.label},
    )
    attributes = {"units": line.unit, "long_name": SERIES[field], **labels}
    dataset[name] = (dimension, line.value, attributes)
    return name


def _add_estimates(dataset: _Contents, estimates: Sequence[Estimate]) -> None:
    """One variable per quantity and unit, by result (a tracer, station and model) and statistic."""
    results = {
        key: row
        for row, key in enumerate(dict.fromkeys((x.tracer, x.station, x.model) for x in estimates))
    }
    columns = list(dict.fromkeys((x.quantity, x.unit) for x in estimates))
    values = np.full((len(columns), len(results), len(_STATISTICS)), np.nan)
    flags = np.full((len(results), len(columns)), "", dtype=object)
    order = np.zeros(flags.shape, np.int32)
    for row_number, x in enumerate(estimates, 1):
        row, column = (
            results[x.tracer, x.station, x.model],
            columns.index((x.quantity, x.unit)),
        )
        values[column, row] = [getattr(x, statistic) for statistic in _STATISTICS]
        flags[row, column], order[row, column] = ";".join(x.flags), row_number

    names = []
    for (quantity, unit), table in zip(columns, values, strict=True):
        # Curves in different units give, for instance, rss and rss_2.
        options = (quantity if n == 1 else f"{quantity}_{n}" for n in count(1))
        names.append(next(name for name in options if name not in dataset))
        attributes = {
            "units": unit,
            "long_name": QUANTITIES[quantity].label if quantity in QUANTITIES else quantity,
            "quantity": quantity,
        }
        dataset[names[-1]] = (("result", "statistic"), table, attributes)

    for label, texts in zip(_LABELS, zip(*results, strict=True), strict=True):
        dataset.coords[label] = ("result", np.array(texts, object), {"long_name": label.title()})
    for label, dimension, words in (
        ("statistic_name", "statistic", _STATISTICS),
        ("variable_name", "variable", names),
    ):
        dataset.coords[label] = (
            dimension,
            np.array(words, object),
            {"long_name": f"Name of the {dimension}"},
        )
    dataset["flag"] = (("result", "variable"), flags, {"long_name": "Flags, joined by semicolons"})
    dataset["row"] = (
        ("result", "variable"),
        order,
        {"units": "1", "long_name": "Order of listing; 0 where the quantity does not apply"},
    )


def _read_estimates(dataset: xr.Dataset) -> Iterator[Estimate]:
    order, flags = dataset["row"].values, dataset["flag"].values
    tracers, stations, models = (dataset[label].values.tolist() for label in _LABELS)
    variables = [dataset[name].variable for name in dataset["variable_name"].values]
    for row, column in sorted(np.argwhere(order), key=lambda cell: order[tuple(cell)]):
        variable = variables[column]
        value, stderr, low, high = variable.values[row].tolist()
        yield Estimate(
            *(tracers[row], stations[row], models[row], variable.attrs["quantity"]),
            *(value, stderr, low, high),
            unit=variable.attrs["units"],
            flags=tuple(filter(None, flags[row, column].split(";"))),
        )
