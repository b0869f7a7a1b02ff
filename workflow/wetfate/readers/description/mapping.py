"""A description that a program gives as a mapping, with DataFrames where files would be named."""

from collections.abc import Hashable, Mapping
from datetime import date, time, timedelta
from hashlib import sha256
from numbers import Integral, Real
from os import PathLike, fspath
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from wetfate.core.errors import InputError
from wetfate.core.records import Source
from wetfate.readers.description.raw import RawDescription
from wetfate.readers.description.slips import with_slashes
from wetfate.readers.description.validation import KeyPath, key_path
from wetfate.readers.description.yaml_file import parse_yaml, yaml_text
from wetfate.readers.sources import limits
from wetfate.readers.tables.frames import frame_table, heading_of

_LABEL = "description"
# The keys that name a column of the nearest `file`.
_COLUMN_KEYS = ("column", "columns", "clock", "counter", "unit_column")


def mapping_description(mapping: Mapping[str, Any]) -> RawDescription:
    """The description that the same keys would give in a dataset.yaml in the current folder."""
    frames: list[pd.DataFrame] = []
    text = yaml_text(_plain({"version": 1, **mapping}, (), frames))
    return RawDescription(
        content=with_slashes(parse_yaml(text, Path(_LABEL)), Path()),
        text=text,
        folder=Path(),
        label=_LABEL,
        title="Untitled",
        source=Source(_LABEL, sha256(text.encode(errors="replace")).hexdigest()),
        tables={_name(i): frame_table(frame, _name(i)) for i, frame in enumerate(frames)},
    )


def _name(position: int) -> str:
    return f"DataFrame {position + 1}" if position else "DataFrame"


def _enrolled(frame: pd.DataFrame, frames: list[pd.DataFrame]) -> str:
    """The name of a DataFrame, which joins `frames` unless it is there already."""
    if not any(frame is known for known in frames):
        frames.append(frame)
    return _name([frame is known for known in frames].index(True))


def _with_names_for_tables(sheet: pd.DataFrame, frames: list[pd.DataFrame]) -> pd.DataFrame:
    """A copy of a field sheet, with a name in each cell that holds a logger's DataFrame."""
    cells = sheet.astype(object).to_numpy(copy=True)
    for place, cell in np.ndenumerate(cells):
        if isinstance(cell, pd.DataFrame):
            cells[place] = _enrolled(cell, frames)
    return pd.DataFrame(cells, index=sheet.index, columns=sheet.columns, dtype=object)


def _plain(
    node: Any, path: KeyPath, frames: list[pd.DataFrame], frame: pd.DataFrame | None = None
) -> Any:
    """The part at `path` as plain data. Each DataFrame joins `frames`, and leaves its name.

    `frame` is the table whose columns this part may name.
    """
    if len(path) > limits.YAML_DEPTH:
        raise InputError(f"{_LABEL}: is nested more than {limits.YAML_DEPTH} levels deep.")
    key = next((part for part in reversed(path) if isinstance(part, str)), "")
    if isinstance(node, pd.DataFrame) and key == "file":
        is_field_sheet = path == ("tests", "file")
        return _enrolled(_with_names_for_tables(node, frames) if is_field_sheet else node, frames)
    if frame is not None and key in _COLUMN_KEYS and _is_label(node, frame):
        return heading_of(node)
    if isinstance(node, Mapping):
        if "file" in node:
            frame = node["file"] if isinstance(node["file"], pd.DataFrame) else None
        return {
            _key(name, path, frame): _plain(item, (*path, str(name)), frames, frame)
            for name, item in node.items()
        }
    if isinstance(node, list | tuple) or (isinstance(node, np.ndarray) and node.ndim):
        return [_plain(item, (*path, place), frames, frame) for place, item in enumerate(node)]
    return _scalar(node, path)


def _is_label(node: object, frame: pd.DataFrame) -> bool:
    """Whether a DataFrame has a column of this name. That outranks a position, as in pandas."""
    return isinstance(node, Hashable) and node in list(frame.columns)


def _key(name: Any, path: KeyPath, frame: pd.DataFrame | None) -> Any:
    if frame is not None and path[-1:] == ("where",) and _is_label(name, frame):
        return heading_of(name)
    return _scalar(name, path)


def _scalar(value: Any, path: KeyPath) -> str | int | float | None:
    """A value as it would be typed."""
    if value is None or isinstance(value, bool | np.bool_):
        return None if value is None else bool(value)
    if isinstance(value, timedelta | np.timedelta64):
        return f"{pd.Timedelta(value).total_seconds()} s"
    if isinstance(value, np.datetime64):
        return str(pd.Timestamp(value))
    if isinstance(value, str | date | time):
        return str(value)
    if isinstance(value, PathLike):
        return str(fspath(value))
    if isinstance(value, Real):
        return int(value) if isinstance(value, Integral) else float(value)
    wanted = (
        "a DataFrame, or the name of a file"
        if path[-1:] == ("file",)
        else "text, a number or a time. A DataFrame goes under the key 'file'"
    )
    raise InputError(f"{_LABEL}: {key_path(path)}: found a {type(value).__name__}. Give {wanted}.")
