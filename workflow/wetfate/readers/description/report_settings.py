"""The settings of a report, with the field notes that it restates and their system of units."""

import re
from collections.abc import Iterable, Iterator
from typing import Any

from wetfate.core.report_settings import ChosenUnit, ReportSettings
from wetfate.readers.description.input_labels import input_label
from wetfate.readers.description.report_schema import SYSTEM, ReportKeys, size_in_si

# These say how to read the files or to run the models, and nothing about the site or the test.
_NOT_FIELD_NOTES = {
    *("version", "kind", "title", "credit", "origins", "downloads", "report", "tests"),
    *("timezone", "model", "models", "sampling", "fit", "fits", "scenarios", "others"),
}
# What is worth restating of a block that names a file. The rest says how to read that.
_OF_A_FILE = ("file", "distance", "calibration", "window", "background")
# One of these names an item of a list.
_NAMING_KEYS = ("name", "tracer", "compound", "species", "station")
_NUMBER_AND_UNIT = re.compile(r"[-+]?[\d.,]+(?:e[-+]?\d+)? *(?P<unit>[^\d ].*)", re.IGNORECASE)
_US_UNIT = re.compile(
    r"\b(?:ft|feet|foot|in|inch(?:es)?|yd|mi|miles?|ac|acres?|gal|gallons?|[mk]gal|"
    r"mgd|gpd|gpm|cfs|lbs?|pounds?|oz)\d?\b",
    re.IGNORECASE,
)
_METRIC_UNIT = re.compile(r"(?:[kcm]?m\d?|ha|m?L|k?g|t)\b(?! */ *(?:L|m|kg)(?!in))")
_PRINTED = {
    "^2": "²",
    "^3": "³",
    "^-1": "⁻¹",
    "ug/": "µg/",
    "uS/": "µS/",
    "degC": "°C",
    "degF": "°F",
}


def report_settings(keys: ReportKeys, content: dict[str, Any]) -> ReportSettings:
    """The record of the `keys` under `report`, in a description with this whole `content`."""
    notes = {key: value for key, value in content.items() if key not in _NOT_FIELD_NOTES}
    # A page has room for only so many, and a file's name says the least.
    files_last = sorted(_field_notes(notes, ()), key=lambda note: note[0][-1] == "file")
    inputs: dict[str, str] = {}
    for path, text in files_last:
        label = input_label(path)
        inputs[f"{label} ({path[0]})" if label in inputs else label] = text
    return ReportSettings(
        system=keys.units.get(SYSTEM) or _system_of(inputs.values()),
        units={
            name: ChosenUnit(_as_printed(unit), size_in_si(name, unit))
            for name, unit in keys.units.items()
            if name != SYSTEM
        },
        author=keys.author,
        client=keys.client,
        date=keys.date,
        labels=dict(keys.labels),
        formats=tuple(dict.fromkeys(keys.formats)),
        inputs={label: _as_printed(value) for label, value in inputs.items()},
    )


def _field_notes(node: Any, path: tuple[str, ...]) -> Iterator[tuple[tuple[str, ...], str]]:
    """Each value in a part of a description, after the keys and names that lead to it."""
    if isinstance(node, dict) and node.keys() == {"monthly", "unit"}:
        for _, values in _field_notes(node["monthly"], path):
            yield (*path, "monthly"), f"{values} {node['unit']}"
    elif isinstance(node, dict):
        for key, value in node.items():
            is_how_to_read = "column" in node or ("file" in node and key not in _OF_A_FILE)
            is_name = bool(path) and key in _NAMING_KEYS
            if not (is_how_to_read or is_name or value in (None, "")):
                yield from _field_notes(value, (*path, str(key)))
    elif isinstance(node, list) and all(isinstance(item, dict) for item in node):
        for place, item in enumerate(node, 1):
            names = [str(item[key]) for key in _NAMING_KEYS if item.get(key)]
            yield from _field_notes(item, (*path, " at ".join(names) or str(place)))
    else:
        text = ", ".join(map(str, node)) if isinstance(node, list) else str(node)
        yield path, text


def _system_of(values: Iterable[str]) -> str:
    """US if most lengths, areas, flows and masses are in US units. Concentrations do not count."""
    units = [match["unit"] for value in values if (match := _NUMBER_AND_UNIT.fullmatch(value))]
    us_count = sum(bool(_US_UNIT.search(unit)) for unit in units)
    metric_count = sum(bool(_METRIC_UNIT.match(unit)) for unit in units)
    return "US" if us_count > metric_count else "SI"


def _as_printed(text: str) -> str:
    for typed, printed in _PRINTED.items():
        text = text.replace(typed, printed)
    return text
