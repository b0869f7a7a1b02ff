"""Guessing which column holds a tracer's readings, and what would calibrate them."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from wetfate.core.errors import InputError
from wetfate.core.records import Array
from wetfate.pipeline.add import headings
from wetfate.pipeline.add.draft import Blank, Candidate, Choice, Keys, Remarked
from wetfate.pipeline.add.layout import Layout
from wetfate.pipeline.add.source import SampledTable
from wetfate.readers.tables.outline import ColumnSample
from wetfate.readers.units.conversion import converts, is_concentration, is_relative_unit
from wetfate.science.screening.noise import despiked

_RESULT_WORDS = re.compile(r"fluor|\bconc|result.measure$|\bobserved\b")
_OTHER_SOLUTE_WORDS = re.compile(r"chlorid|salin")
_OTHER_SENSOR_WORDS = re.compile(
    r"oxygen|\b[or]do|batt|pwr|press|level|depth|limit|turbid|baseline|elapsed|resist|füllstand"
    r"|\b(orp|ph|tds|tss|do|ms|r|q|qin|qout|flow|discharge|min)\b(?![/\w])"
)


class _Rank(NamedTuple):
    """Sorts the likeliest readings first. Each field only breaks ties in those above it."""

    is_raw_signal: bool  # a voltage or a current, in a file that also has a concentration
    name_rank: int
    lacks_unit: bool
    is_low_range: bool  # of a logger's two ranges, the one that a pulse may overrun
    flatness: float


# From the likeliest sort of heading for a tracer's readings, to the least likely.
_TRACER, _RESULT, _COMPENSATED, _CONDUCTIVITY, _OTHER_SOLUTE, _UNNAMED = range(6)


def likely_readings(source: SampledTable, layout: Layout) -> list[ColumnSample]:
    """The user's column, or else those that may hold a tracer's readings, the likeliest first."""
    if given := source.column(source.options.column):
        return [given]
    numeric = [column for column in source.measurements if not layout.uses(column)]
    suitable = [x for x in numeric if not (source.is_temperature(x) or _is_of_other_sensor(x))]
    if not suitable:
        raise InputError(
            f"{source.name}: has no column that looks like a tracer's readings. If it has one, "
            "name it with --column."
        )
    has_concentration = any(headings.unit_like(x, "kg/m^3", "mol/m^3") for x in suitable)
    return sorted(suitable, key=lambda column: _rank(source, column, has_concentration))


def readings_choice(
    source: SampledTable, column: ColumnSample, others: Sequence[ColumnSample]
) -> Choice:
    """The choice of a column. If nothing but its shape sets it above others, the user is asked."""
    name = column.heading.name
    is_solute = headings.is_conservative(name) or headings.is_nutrient(name)
    is_named = is_solute or _name_rank(source, column) < _UNNAMED
    is_evident = not others or is_named or source.stated_unit(column)
    offered = others if is_evident else [column, *others]
    candidates = tuple(Candidate(x.key, source.stated_unit(x)) for x in offered)
    return Choice("the readings", column.key if is_evident else None, candidates, "--column")


def is_conductivity(column: ColumnSample, unit: str | None) -> bool:
    """Whether readings are a conductivity, by their unit or else by their heading."""
    if unit:
        return converts(unit, "S/m")
    return bool(headings.CONDUCTIVITY.search(headings.heading_words(column)))


def tracer_name(source: SampledTable, column: ColumnSample, unit: str | None) -> str:
    """What to call the tracer of a column: as its heading does, or else as the file's name does."""
    if is_conductivity(column, unit):
        return "salt"
    name = headings.without_unit(column)
    solute = headings.solute_in(name)
    return (
        headings.tracer_in(name)
        or (solute and solute.names[0])
        or headings.tracer_in(source.title.replace("-", " "))
        or "tracer"
    )


def calibration_keys(source: SampledTable, column: ColumnSample, unit: str | None) -> Keys | None:
    """The `calibration` of a sensor's signal. A concentration needs none."""
    purpose = "a mass needs it, or a 'bucket' or 'standards'"
    if not is_conductivity(column, unit):
        if not unit or is_concentration(unit) or is_relative_unit(unit):
            return None
        return {"slope": Blank(f"0.2 (mg/L)/({unit})", purpose)}

    keys: Keys = {"slope": Blank("0.47 (mg/L)/(uS/cm), table salt's at 25 °C", purpose)}
    temperature = source.temperature_keys()
    if not temperature or _is_compensated(column):
        return keys
    # Many a meter compensates what it calls plain conductivity, and twice is as bad as never.
    if headings.UNCOMPENSATED.search(headings.heading_words(column)):
        comment = "brings the readings to 25 °C; remove it if your slope is for the stream's own"
        return keys | {"temperature": Remarked(temperature, comment)}
    comment = "add this if the logger does not compensate its readings to 25 °C"
    return keys | {"temperature": Remarked(temperature, comment, suggested=True)}


def _is_compensated(column: ColumnSample) -> bool:
    return bool(headings.COMPENSATED.search(headings.words(" ".join(column.heading))))


def _is_of_other_sensor(column: ColumnSample) -> bool:
    if headings.unit_like(column, "S/m"):
        return False
    is_elapsed_time = column.time_unit and not column.signal_unit
    is_hydraulic = headings.unit_like(column, "m^3/s", "m/s") or re.search(
        r"[(\[](m|cm|ft)[)\]]", column.heading.name
    )
    is_named_so = _OTHER_SENSOR_WORDS.search(headings.heading_words(column))
    return bool(is_elapsed_time or is_hydraulic or is_named_so)


def _name_rank(source: SampledTable, column: ColumnSample) -> int:
    name = headings.words(column.heading.name)
    if headings.tracer_in(name):
        return _TRACER
    if is_conductivity(column, source.stated_unit(column)):
        return _COMPENSATED if _is_compensated(column) else _CONDUCTIVITY
    if _RESULT_WORDS.search(name):
        return _RESULT
    return _OTHER_SOLUTE if _OTHER_SOLUTE_WORDS.search(name) else _UNNAMED


def _rank(source: SampledTable, column: ColumnSample, has_concentration: bool) -> _Rank:
    name = column.folded_name
    is_electrical = bool(headings.unit_like(column, "V", "A")) or "volt" in name
    # A column with a faulty cell keeps its place, so that the fault is reported.
    try:
        pulse_share = _pulse_share(column.numbers())
    except InputError:
        pulse_share = 0.0
    return _Rank(
        is_raw_signal=is_electrical and has_concentration,
        name_rank=_name_rank(source, column),
        lacks_unit=not source.stated_unit(column),
        is_low_range=name.startswith(("low", "nlf")),
        flatness=-pulse_share,
    )


def _pulse_share(readings: Array) -> float:
    """How far the peak stands above the background, as a share of the column's range."""
    values = despiked(readings)
    if np.ptp(values) == 0:
        return 0.0
    lower_end = min(values[0], values[-1])
    background = max(np.median(values), lower_end)
    return float((values.max() - background) / np.ptp(values))
