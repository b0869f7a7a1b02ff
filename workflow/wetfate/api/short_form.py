"""The description that the arguments of `tracer_test` stand for."""

from collections.abc import Mapping
from typing import Any

import pandas as pd
from pandas.api.types import is_numeric_dtype, is_timedelta64_dtype

from wetfate.core.errors import InputError, did_you_mean
from wetfate.readers.tables.frames import heading_of, index_columns

# The arguments fill these in.
_TAKEN_KEYS = ("file", "curves", "kind")


def tracer_description(
    frame: pd.DataFrame,
    *,
    concentration: Mapping[str, Any],
    time: Any,
    time_unit: str | None,
    injection: Any,
    mass: str | None,
    flow: Any,
    keys: Mapping[str, Any],
) -> dict[str, Any]:
    """The mapping that `read` takes, with each of the other `keys` in its own block."""
    if not isinstance(frame, pd.DataFrame):
        raise InputError(
            f"expected a DataFrame, and found a {type(frame).__name__}. Make one, as with "
            "pandas.read_csv or Series.to_frame."
        )
    of_curve, of_site, of_whole = _by_block(keys)
    times = _time_keys(frame, time, time_unit)
    curve = {"tracer": heading_of(concentration["column"]), **of_curve}
    curve |= {"file": frame, "time": times, "concentration": concentration}

    injected = dict(injection) if isinstance(injection, Mapping) else {"time": injection}
    if injected.get("time") is None and (times.get("unit") or times.get("interval")):
        injected["time"] = "0 s"
    if mass is not None:
        injected["mass"] = {curve["tracer"]: mass}

    description = {"kind": "tracer", "title": "Tracer test", **of_whole}
    if of_site:
        if "site" in of_whole:
            raise InputError(f"give '{next(iter(of_site))}' within 'site', with the other sizes.")
        description["site"] = of_site
    if flow is not None:
        description["flow"] = flow if isinstance(flow, Mapping) else {"inflow": flow}
    return description | {"injection": injected, "curves": [curve]}


def _by_block(keys: Mapping[str, Any]) -> list[dict[str, Any]]:
    """The keys of the curve, those of the site, and those of the whole description."""
    # Imported here, so that other kinds do not wait for it.
    from wetfate.kinds.tracer.schema.curve import CurveKeys
    from wetfate.kinds.tracer.schema.description import TracerDescription
    from wetfate.kinds.tracer.schema.site import TracerSite

    blocks: list[dict[str, Any]] = [{}, {}, {}]
    allowed = (CurveKeys.model_fields, TracerSite.model_fields, TracerDescription.model_fields)
    block_of_key = {
        key: block
        for names, block in zip(allowed, blocks, strict=True)
        for key in names
        if key not in _TAKEN_KEYS
    }
    for key, value in keys.items():
        if key not in block_of_key:
            known = [*block_of_key, "mass", "time_unit"]
            raise InputError(f"tracer_test takes no '{key}'. {did_you_mean(key, known)}")
        block_of_key[key][key] = value
    return blocks


def _time_keys(frame: pd.DataFrame, time: Any, unit: str | None) -> dict[str, Any]:
    """The keys of the curve's `time`. Durations need no unit, and plain numbers do."""
    if isinstance(time, Mapping):
        return {**time, "unit": unit} if unit else dict(time)
    index = index_columns(frame)
    if time is None and len(index) != 1:
        raise InputError("name the column of the times, as in time='when'.")
    column = next(iter(index)) if time is None else time
    types = {heading: level.dtype for heading, level in index.items()}
    types |= {heading_of(label): dtype for label, dtype in frame.dtypes.items()}
    dtype = types.get(heading_of(column), object)
    if is_timedelta64_dtype(dtype):
        unit = unit or "s"
    if unit is None and is_numeric_dtype(dtype):
        raise InputError(
            f"the times in '{column}' are numbers. Add their unit, as in time_unit='h'."
        )
    return {"column": column, "unit": unit} if unit else {"column": column}
