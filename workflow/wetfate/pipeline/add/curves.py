"""The breakthrough curves of a file, each with its keys and a trial reading."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import inf

from wetfate.pipeline.add import headings, signals
from wetfate.pipeline.add.draft import Keys, Remarked, unit_blank
from wetfate.pipeline.add.layout import MOST_GROUPS, Layout, find_layout
from wetfate.pipeline.add.pulse import LikelyPulse, likely_pulses
from wetfate.pipeline.add.samples import compound_column
from wetfate.pipeline.add.source import SampledTable, by_count
from wetfate.pipeline.add.timing import Trial, time_keys, trial_or_fault
from wetfate.readers.tables.outline import ColumnSample

_STATIONS = {"inflow": "inlet", "outflow": "outlet"}


@dataclass(frozen=True)
class DraftCurve:
    """One curve of a draft, and what a trial reading of it showed."""

    source: SampledTable  # in the rows of this curve
    readings: ColumnSample
    tracer: str
    station: str  # empty unless the file has several
    keys: Keys  # those that read it
    trial: Trial | None
    pulses: Sequence[LikelyPulse]
    fault: str  # why there is no trial, unless the keys show that

    @property
    def comment(self) -> str:
        """Where its pulse lies, in words."""
        if not self.trial:
            return "it cannot be read until the lines marked NEEDED are filled in."
        if not self.pulses:
            return "no pulse stands out."
        when = self.trial.when
        pulse = max(self.pulses, key=lambda pulse: pulse.height)
        which = "likely pulse" if len(self.pulses) == 1 else f"highest of {len(self.pulses)} pulses"
        start = f"the {which} rises from about {when(pulse.rise)}, peaks at {when(pulse.peak)}"
        if pulse.end is None:
            return f"{start} and does not return to its baseline."
        return f"{start} and has passed by {when(pulse.end)}."


def curves_in(source: SampledTable) -> tuple[list[DraftCurve], list[str]]:
    """A curve for each station or tracer of a file, and a remark on any that are left out."""
    layout = find_layout(source)
    ranked = signals.likely_readings(source, layout)
    time = time_keys(source, layout)
    remarks = []
    if layout.groups:
        names = by_count(layout.groups)
        in_order = sorted(names[:MOST_GROUPS], key=layout.groups.cells.index)
        curves = [_group_curve(source, layout, ranked, time, name) for name in in_order]
        if left_out := names[MOST_GROUPS:]:
            remarks.append(
                f"Column {layout.groups.key!r} has {len(left_out)} more names with no curve."
            )
    else:
        chosen = _columns_of_one_test(source, ranked)
        others = [column for column in ranked if column not in chosen.values()]
        curves = [_curve(source, x, others, time, station=at) for (_, at), x in chosen.items()]
    curves += _added_together(curves, ranked, time)
    return sorted(curves, key=lambda curve: headings.is_nutrient(curve.tracer)), remarks


def _added_together(
    curves: Sequence[DraftCurve], columns: Sequence[ColumnSample], time: Keys
) -> list[DraftCurve]:
    """The further curves of a nutrient addition: its nutrients, and a conservative tracer.

    A solute is one of them if its pulse passes with that of the first tracer, at any station.
    """
    leading = [curve for curve in curves if curve.tracer == curves[0].tracer]
    source = leading[0].source
    by_solute: dict[str, list[ColumnSample]] = {}
    for column in columns:
        name = signals.tracer_name(source, column, source.stated_unit(column))
        if name != "tracer":
            by_solute.setdefault(name, []).append(column)
    added: list[DraftCurve] = []
    for name, own in by_solute.items():
        drafted = [curve.tracer for curve in (*curves, *added)]
        lacks_conservative = all(map(headings.is_nutrient, drafted))
        is_wanted = headings.is_nutrient(name) or (
            lacks_conservative and headings.is_conservative(name)
        )
        if name in drafted or not is_wanted:
            continue
        pairs = [(x, other) for x in leading if (other := _beside(x, own, time))]
        if any(_pass_together(*pair) for pair in pairs):
            added += [other for _, other in pairs]
    return added


def _beside(curve: DraftCurve, columns: Sequence[ColumnSample], time: Keys) -> DraftCurve | None:
    """The curve in the first of these columns that is of the same rows and end as `curve`."""
    source = curve.source
    end = headings.end_in(source.whole_name(curve.readings))
    for column in columns:
        if headings.end_in(source.whole_name(column)) == end:
            return _curve(source, source.columns[column.position], (), time, station=curve.station)
    return None


def _pass_together(curve: DraftCurve, other: DraftCurve) -> bool:
    """Whether the other's pulse peaks during one of this curve's."""
    if not (curve.trial and other.trial):
        return False
    # Each counts from its own first reading, and one may lack that of the other.
    delay = 0.0
    if curve.trial.span and other.trial.span:
        delay = (other.trial.span[0] - curve.trial.span[0]).total_seconds()
    return any(
        pulse.rise <= later.peak + delay <= (inf if pulse.end is None else pulse.end)
        for pulse in curve.pulses
        for later in other.pulses
    )


def _columns_of_one_test(
    source: SampledTable, ranked: Sequence[ColumnSample]
) -> dict[tuple[str, str], ColumnSample]:
    """The likeliest column, with any of another named tracer or of the other end of the site.

    They go by their tracer and their station.
    """

    def substance(column: ColumnSample) -> str:
        solute = headings.solute_in(column.heading.name)
        return headings.tracer_in(column.heading.name) or (solute.formula if solute else "")

    best = ranked[0]
    alike = [x for x in ranked[1:] if source.stated_unit(x) == source.stated_unit(best)]
    columns = [best, *sorted(alike, key=lambda column: column.position)]
    ends = [headings.end_in(source.whole_name(column)) for column in columns]
    has_both_ends = set(ends) >= headings.ENDS.keys()
    chosen: dict[tuple[str, str], ColumnSample] = {}
    for column, end in zip(columns, ends, strict=True):
        station = _STATIONS[end] if end and has_both_ends else ""
        if substance(column) == substance(best):
            is_wanted = column is best or bool(station)
        else:
            is_wanted = bool(headings.tracer_in(column.heading.name))
        if is_wanted:
            chosen.setdefault((substance(column), station), column)
    return dict(sorted(chosen.items(), key=lambda item: item[1].position))


def _group_curve(
    source: SampledTable, layout: Layout, ranked: Sequence[ColumnSample], time: Keys, name: str
) -> DraftCurve:
    """The curve in the rows that have one name, which is a tracer's or a station's."""
    assert layout.groups is not None
    rows = source.only({layout.groups.key: name})
    readings, *others = (rows.columns[column.position] for column in ranked)
    if layout.groups is compound_column(source) or layout.groups.folded_name == "tracer":
        return _curve(rows, readings, others, time, tracer=name)
    return _curve(rows, readings, others, time, station=name)


def _curve(
    source: SampledTable,
    readings: ColumnSample,
    others: Sequence[ColumnSample],
    time: Keys,
    *,
    tracer: str = "",
    station: str = "",
) -> DraftCurve:
    unit = source.options.unit or source.stated_unit(readings)
    choice = signals.readings_choice(source, readings, others)
    is_conductivity = signals.is_conductivity(readings, unit)
    example = "uS/cm" if is_conductivity else "mg/L"
    keys = source.file_keys(readings) | {
        "time": time,
        "concentration": {"column": choice, "unit": unit or unit_blank(choice.value, example)},
    }
    if calibration := signals.calibration_keys(source, readings, unit):
        keys["calibration"] = calibration
    keys["background"] = Remarked("0.19 mg/L", "default: estimated", suggested=True)
    keys["window"] = Remarked(
        ["0 h", "400 h"], "since the injection; default: chosen", suggested=True
    )

    trial, fault = trial_or_fault(source, readings, unit, time)
    pulses = []
    if trial:
        pulses = likely_pulses(
            trial.time, trial.value, trial.censoring, is_conductivity=is_conductivity
        )
    return DraftCurve(
        source=source,
        readings=readings,
        tracer=tracer or signals.tracer_name(source, readings, unit),
        station=station,
        keys=keys,
        trial=trial,
        pulses=pulses,
        fault=fault,
    )
