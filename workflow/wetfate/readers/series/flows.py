"""A term of a water budget, from a steady value or from a file, in m3/s. It serves every kind."""

import re
from dataclasses import replace

import numpy as np
from scipy.constants import day, hour

from wetfate.core.errors import InputError
from wetfate.core.flags import Flag
from wetfate.core.formatting import counted, duration
from wetfate.core.records import Array, Note, Series, WaterTerm
from wetfate.core.suspicions import Suspicion
from wetfate.readers.description.water_schema import (
    DEPTH_UNITS,
    TOTAL_UNITS,
    WATER_UNITS,
    GateFile,
    WaterFile,
)
from wetfate.readers.series.files import DatasetFiles, SeriesRows
from wetfate.readers.series.flow_request import (
    END_SHORTFALL,
    FlowPeriod,
    FlowRequest,
    check_coverage,
    check_overlap,
)
from wetfate.readers.series.rain import from_wet_times, is_endless_rain
from wetfate.readers.series.totals import (
    at_starts_of_intervals,
    at_starts_of_months,
    flow_of_running_total,
    is_running_total,
    month_lengths,
)
from wetfate.readers.series.water_gaps import (
    find_gaps,
    gap_suspicion,
    is_log,
    lists_only_wet_times,
    logging_step,
    with_dry_spells,
)
from wetfate.readers.tables.documented import is_stamped_at_end
from wetfate.readers.units.conversion import among, converts, measure_of, size_of, split_quantity
from wetfate.readers.units.spellings import split_basis
from wetfate.science.rtd.moments import merge_repeats

PER_MONTH = re.compile(r"(/|per) ?mo(nth)?s?$")
_RAMP = 1e-3  # of the shortest interval


def read_water_term(
    name: str,
    term: str | WaterFile,
    area: float | None,
    period: FlowPeriod,
    files: DatasetFiles,
    inflow: float | WaterTerm = 0.0,
    *,
    reverse: bool = False,
) -> float | WaterTerm:
    """A steady flow, or a series that covers the period. A depth needs the `area`.

    A gap in the weather or the seepage is weighed against the `inflow`. Of a two-way flow it is the
    forward part, or else the `reverse` part as a positive flow.
    """
    if isinstance(term, str):
        value, unit = split_quantity(term, "")
    else:
        value = 1.0
        unit = term.value.unit
    if not value:
        return 0.0
    si_unit = among(unit, WATER_UNITS, "")
    size = value * size_of(unit, si_unit)
    if si_unit in DEPTH_UNITS:
        if not area:
            raise InputError(
                f"{files.path}: flow.{name} is a depth, so it needs site.area. Add it."
            )
        size *= area
    if isinstance(term, str):
        return size

    request = FlowRequest(
        key=f"flow.{name}",
        keys=term,
        files=files,
        period=period,
        other_water=0.0 if name == "outflow" else _volume(inflow, period.end),
    )
    gates = []
    for column in (term.value.column, *term.add):
        rows = _rows_of_gate(request, column)
        one_way = np.maximum(-rows.value if reverse else rows.value, 0)
        series = merge_repeats(Series(rows.time, one_way * size, "m3 s-1"))
        of_gate = _with_stated_stamps(request, column)
        try:
            gates.append(_from_series(of_gate, series, rows.heading, si_unit in TOTAL_UNITS, area))
        except InputError as error:
            gate = f"column {column!r}: " if term.add else ""
            raise InputError(f"{files.path}: {gate}{error}") from None
    return _added_up(gates)


def read_load(
    key: str, keys: WaterFile, si_unit: str, period: FlowPeriod, files: DatasetFiles
) -> WaterTerm:
    """A series of loads of the dataset's compound, read as a flow is, in `si_unit` of mass per s.

    Its rows are rates, or in a unit without time the totals of their intervals.
    """
    unit = keys.value.unit
    total_unit = si_unit.removesuffix(" s-1")
    is_total = converts(f"({split_basis(unit)[0]})*kg/{measure_of(unit)}", total_unit)
    request = FlowRequest(key=key, keys=keys, files=files, period=period, other_water=0.0)
    parts = []
    for column in (keys.value.column, *keys.add):
        measured = keys.value.model_copy(update={"column": column})
        rows = files.readings(keys, measured, period.origin, is_flow=True, substance=files.compound)
        size = files.compound.to_mass(unit, total_unit if is_total else si_unit)
        series = merge_repeats(Series(rows.time, rows.value * size, si_unit))
        parts.append(_from_series(request, series, rows.heading, is_total, area=None))
    return _added_up(parts)


def _rows_of_gate(request: FlowRequest, column: int | str) -> SeriesRows:
    """One column of a flow. A negative value may be a code, so it needs the user's word."""
    keys = request.keys
    may_reverse = isinstance(keys, GateFile) and request.key in ("flow.inflow", "flow.outflow")
    measured = keys.value.model_copy(update={"column": column})
    rows = request.files.readings(
        keys, measured, request.period.origin, is_flow=True, may_reverse=may_reverse
    )
    if rows.value.min() < 0 and not _is_two_way(keys):
        first = int((rows.value < 0).argmax())
        raise InputError(
            f"{keys.file}, row {rows.row[first]:.0f}, column {column!r}: {rows.value[first]:g} is "
            f"negative. If the water runs both ways, add 'two_way: true' to {request.key}. If it "
            "is a code for no reading, list it under 'missing'."
        )
    return rows


def _with_stated_stamps(request: FlowRequest, column: int | str) -> FlowRequest:
    """The request with `stamped: end`, if the file says so of a column and the user does not."""
    keys = request.keys
    if keys.stamped or not is_stamped_at_end(request.files.table(keys), column):
        return request
    text = "each value covers the interval before its timestamp, as TOA5 totals and means do."
    request.files.notes.append(Note(text, request.key))
    return replace(request, keys=keys.model_copy(update={"stamped": "end"}))


def _is_two_way(keys: WaterFile) -> bool:
    return isinstance(keys, GateFile) and keys.two_way


def _added_up(gates: list[WaterTerm]) -> WaterTerm:
    """The sum of some flows, whose readings may be at different times."""
    if len(gates) == 1:
        return gates[0]
    held = all(gate.held for gate in gates)
    flows = [gate.flow if held else as_broken_line(gate) for gate in gates]
    time = np.unique(np.concatenate([flow.time for flow in flows]))
    edges = np.append(time, 2 * time[-1] - time[-2])
    parts = [flow.means(edges, held=True) if held else flow.at(time) for flow in flows]
    return WaterTerm(Series(time, np.sum(parts, axis=0), "m3 s-1"), held)


def as_broken_line(term: WaterTerm) -> Series:
    """A flow that straight lines may join: each step of a held one becomes a very short ramp."""
    flow = term.flow
    if not term.held:
        return flow
    intervals = np.diff(flow.time)
    half_ramp = _RAMP * intervals.min() / 2
    changes = np.column_stack([flow.time[1:] - half_ramp, flow.time[1:] + half_ramp]).ravel()
    # The last reading speaks for one usual interval.
    time = np.concatenate([flow.time[:1], changes, flow.time[-1:] + np.median(intervals)])
    return Series(time, np.repeat(flow.value, 2), flow.unit)


def _volume(term: float | WaterTerm, end: float) -> float:
    return term.volume(0.0, end) if isinstance(term, WaterTerm) else term * end


def _from_series(
    request: FlowRequest, series: Series, heading: str, is_total: bool, area: float | None
) -> WaterTerm:
    """The flow of rows that are rates, totals of intervals, or a running total."""
    keys = request.keys
    is_meter = keys.cumulative
    if is_meter is None and not _is_two_way(keys):
        is_meter = is_running_total(request.key, series, heading, is_total, request.files)
    if is_meter:
        check_coverage(request, series.time, float(np.median(np.diff(series.time))))
        start = request.period.start_name
        return WaterTerm(flow_of_running_total(request.key, series, start, request.files))

    is_per_month = bool(PER_MONTH.search(keys.value.unit))
    series = _at_starts(request, series, is_total or is_per_month)
    months = month_lengths(series.time, request.period.origin)
    if is_per_month and months is not None:  # of that month, and not of a mean one
        series = replace(series, value=series.value * size_of("month", "s"))
        is_total = True

    if request.key == "flow.rain" and months is None and not _says_how_to_fill(keys):
        if lists_only_wet_times(series, is_total=is_total):
            return from_wet_times(request, series, is_total, area)
        if area and not is_total and is_endless_rain(request, series, area):
            keys = keys.model_copy(update={"gaps": "zero"})
    if keys.gaps == "zero":
        lengths = _lengths_of_rows(request, series.time) if months is None else months
        check_overlap(request, series.time, float(lengths[-1]))
        return WaterTerm(with_dry_spells(series, lengths, is_total=is_total))

    usual = float(np.median(np.diff(series.time)))
    last_length = usual if months is None else float(months[-1])
    check_coverage(request, series.time, max(usual, last_length))
    if is_total:
        flow = series.value / np.append(np.diff(series.time), last_length)
        term = WaterTerm(replace(series, value=flow))
    else:
        term = WaterTerm(series, held=keys.between == "held")
    # A list of changes is uneven by design.
    is_list_of_changes = keys.is_said_to_be("held") and not is_total and not is_log(series.time)
    if keys.gaps == "filled" or is_list_of_changes:
        return term
    return _with_gaps(request, term, is_total)


def _at_starts(request: FlowRequest, series: Series, is_total: bool) -> Series:
    """The rows, each at the time from which it holds."""
    keys = request.keys
    of_months = at_starts_of_months(series, request.period.origin) if is_total else None
    if keys.stamped == "end":
        is_held = is_total or keys.between == "held"
        return of_months or at_starts_of_intervals(series, is_held=is_held)
    if keys.stamped or not of_months:
        return series

    text = "its rows are dated at the ends of months, and each is taken as the total of its month."
    if series.time[0] > day:  # read otherwise, they would miss the start of the period
        request.files.notes.append(Note(text, request.key))
        return of_months
    suspicion = Suspicion(
        Flag.RUNNING_TOTAL,
        f"{text} Confirm that with stamped: end, or say stamped: start.",
        {"With each as the total of the next month": series},
        subject=request.key,
        remedy="stamped: end",
    )
    return request.files.interpretation.choose(of_months, suspicion)


def _says_how_to_fill(keys: WaterFile) -> bool:
    return bool(keys.model_fields_set & {"between", "gaps"})


def _lengths_of_rows(request: FlowRequest, time: Array) -> Array:
    """For how long each row speaks, s, where no water passes in the times that are not listed."""
    step = logging_step(time)
    shortest = float(np.diff(time).min())
    # A weekly log has its rows on whole days too.
    is_even = np.median(np.diff(time)) < END_SHORTFALL * shortest + hour
    length = shortest if is_even and request.key != "flow.rain" else step
    text = f"each row holds for {duration(length)}, and no water passes in the times not listed."
    request.files.notes.append(Note(text, request.key))
    return np.full(len(time), length)


def _with_gaps(request: FlowRequest, term: WaterTerm, is_total: bool) -> WaterTerm:
    """The flow, with a suspicion of any gaps in the period, or a remark if they are slight."""
    time = term.flow.time
    period = request.period
    gaps = find_gaps(term.flow, is_total=is_total) & (np.diff(time.clip(0, period.end)) > 0)
    if not gaps.any():
        return term
    if is_total:
        fate = "spread over"
    elif term.held:
        fate = "held through"
    else:
        fate = "joined across"
    seen = (
        f"it has {counted(int(gaps.sum()), 'gap')}, {duration(np.diff(time)[gaps].sum())} in all. "
        f"The reading before is {fate} each. The first starts {duration(time[gaps.argmax()])} "
        f"after {period.start_name}."
    )
    may_hide_storm = period.is_test and is_log(time)
    suspicion = gap_suspicion(seen, term, gaps, period.end, request.other_water, may_hide_storm)
    if suspicion:
        return request.choose(term, suspicion)
    request.files.notes.append(Note(seen, request.key))
    return term
