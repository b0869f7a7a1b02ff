"""The draft of one tracer test, from the files of its stations."""

from collections.abc import Sequence
from dataclasses import replace

from wetfate.core.errors import InputError
from wetfate.core.formatting import listed
from wetfate.pipeline.add import headings, samples
from wetfate.pipeline.add.campaign import draft_with_new_sheet
from wetfate.pipeline.add.curves import DraftCurve, curves_in
from wetfate.pipeline.add.draft import COMMENT, Blank, Draft, Keys, Remarked, needed, opening, plain
from wetfate.pipeline.add.source import SampledTable
from wetfate.pipeline.add.timing import doubt_remarks, draft_timezone, is_elapsed
from wetfate.readers.units.conversion import is_relative_unit

_SLOWEST_RISE = 3600.0  # s, of a slug on a field day; the events of a monitoring record take longer
_LEAST_SECOND_SLUG = 1 / 3  # of the highest; the handling of a logger makes smaller pulses


def draft_tracer(sources: Sequence[SampledTable]) -> Draft:
    """The draft of a test; or of a field sheet, if the files hold several."""
    curves: list[DraftCurve] = []
    remarks: list[str] = []
    for source in sources:
        try:
            own, own_remarks = curves_in(source)
        except InputError as error:
            if len(sources) == 1:
                raise
            if not samples.water_columns(source):
                remarks.append(f"Left out: {error}")
            continue
        curves += own
        remarks += own_remarks
    if not curves:
        raise InputError(f"{sources[0].name}: neither it nor the others has a tracer's readings.")
    nutrients = _compounds(curves)
    tracers = [curve for curve in curves if curve.tracer not in nutrients]
    if not sources[0].options.one_test and _are_several_tests(tracers):
        draft = draft_with_new_sheet(tracers)
        if nutrients:
            remarks.append(f"The sheet has no curves of {listed(list(nutrients))}. Add them.")
    else:
        draft = _draft_test(_with_stations(curves), sources)
    return replace(draft, remarks=(*draft.remarks, *remarks))


def _compounds(curves: Sequence[DraftCurve]) -> Keys:
    """The keys of each nutrient that has a conservative tracer at all its stations."""
    stations: dict[str, set[str]] = {}
    for curve in curves:
        stations.setdefault(curve.tracer, set()).add(curve.station)
    compounds: Keys = {}
    for nutrient in filter(headings.is_nutrient, stations):
        for tracer in filter(headings.is_conservative, stations):
            if stations[nutrient] <= stations[tracer]:
                compounds.setdefault(nutrient, {"hydraulics_from": tracer})
    return compounds


def _are_several_tests(curves: Sequence[DraftCurve]) -> bool:
    """Whether loggers' files, with one curve each, have several pulses or are of several days."""
    spans = [curve.trial.span for curve in curves if curve.trial and curve.trial.span]
    if len(spans) < len(curves) or len({curve.source.name for curve in curves}) < len(curves):
        return False
    starts, ends = zip(*spans, strict=True)
    return max(starts) > min(ends) or all(map(_has_several_slugs, curves))


def _has_several_slugs(curve: DraftCurve) -> bool:
    heights = sorted(x.height for x in curve.pulses if x.peak - x.rise < _SLOWEST_RISE)
    return len(heights) > 1 and heights[-2] > _LEAST_SECOND_SLUG * heights[-1]


def _with_stations(curves: Sequence[DraftCurve]) -> list[DraftCurve]:
    """The curves, with a station for each. Those of one tracer take the names of their files."""
    named = []
    for curve in curves:
        files = {other.source.name for other in curves if other.tracer == curve.tracer}
        titles = {other.source.title for other in curves if other.source.name in files}
        title = curve.source.title if len(titles) == len(files) else curve.source.name
        station = f"{title} {curve.station}".strip() if len(files) > 1 else curve.station
        named.append(replace(curve, station=station or "outlet"))
    return named


def _draft_test(curves: Sequence[DraftCurve], sources: Sequence[SampledTable]) -> Draft:
    first = curves[0]
    trials = [curve.trial for curve in curves if curve.trial]
    zone, zone_remarks = draft_timezone(first.source, trials)
    stations = list(dict.fromkeys(curve.station for curve in curves))
    is_column = is_relative_unit(plain(first.keys)["concentration"]["unit"] or "")
    injection: Keys = {"time": _injection_time(curves)}
    if is_column:
        injection["duration"] = Blank("2 h", "of a pulse; default: the inlet stays on")
    else:
        purpose = "for the recovery, or without a flow the discharge"
        injection["mass"] = {curve.tracer: Blank("1.5 kg", purpose) for curve in curves}
    compounds = _compounds(curves)
    description = {
        **opening("tracer", first.source.title),
        **zone,
        **(_COLUMN if is_column else _SITE),
        "injection": injection,
        **({"compounds": compounds} if compounds else {}),
        "curves": [_curve_keys(curve, has_neighbours=len(stations) > 1) for curve in curves],
    }
    # With several stations, a column of flows does not say which it is of.
    flows = samples.water_series(sources) if len(stations) == 1 else {}
    flows = {term: series for term, series in flows.items() if term in headings.ENDS}
    description["flow"] = description["flow"] | {term: x.keys for term, x in flows.items()}
    inlets = [station for station in stations if headings.end_in(station) == "inflow"]
    if len(inlets) == 1 < len(stations):
        comment = "its curve stands in for the injection"
        description["model"] = {"inlet_station": Remarked(inlets[0], comment)}

    remarks = [_pulse_remark(curve, len(curves)) for curve in curves if curve.trial]
    remarks += [
        f"{name} is taken to be reactive, and {keys['hydraulics_from']} conservative. For its "
        "uptake, add both masses and the length."
        for name, keys in compounds.items()
    ]
    time_format = plain(first.keys)["time"].get("format")
    if time_format and first.source.table.stamp_formats and not first.source.options.time_format:
        remarks.append(f"Its dates are read as {time_format}. Check their order.")
    remarks += [*zone_remarks, *doubt_remarks(trials), _what_to_add(curves, is_column=is_column)]
    used = [curve.source for curve in curves] + [series.source for series in flows.values()]
    return Draft(
        description,
        files={source.name: source.raw for source in used},
        remarks=tuple(remarks),
        faults=tuple(dict.fromkeys(curve.fault for curve in curves if curve.fault)),
    )


_SITE = {
    "site": {
        "length": Blank("190 m", "from the injection to the station, for the transport fits"),
        "volume": Blank("4200 m^3", "of water, for the hydraulic efficiency"),
    },
    "flow": {
        "inflow": Blank("1500 m^3/d", "without it, a mass gives the discharge by dilution gauging")
    },
}
_COLUMN = {
    "site": {
        "length": Blank("30 cm", "of the column, for the dispersivity"),
        "diameter": Blank("5 cm", "with the length and the flow, for the porosity"),
    },
    "flow": {"inflow": Blank("2 mL/h", "for the porosity")},
}


def _curve_keys(curve: DraftCurve, *, has_neighbours: bool) -> Keys:
    keys: Keys = {COMMENT: curve.comment, "tracer": curve.tracer, "station": curve.station}
    if has_neighbours:
        keys["distance"] = Blank("80 m", "from the injection, for the transport fits")
    return keys | curve.keys


def _injection_time(curves: Sequence[DraftCurve]) -> Blank | Remarked:
    time = plain(curves[0].keys)["time"]
    if not is_elapsed(time):
        is_time_of_day = (time.get("format") or "").startswith("%H")
        example = "09:15" if is_time_of_day else "2024-06-03 09:15"
        return needed(example, "when the injection began")
    zero = f"0 {time.get('unit') or 'h'}"
    if not all(curve.trial and curve.trial.time[0] == 0 for curve in curves):
        return needed(zero, "when the injection began")
    first = "first reading" if "interval" in time else "times start at zero, which"
    return Remarked(zero, f"the file's {first} is taken as the injection")


def _pulse_remark(curve: DraftCurve, count: int) -> str:
    if count > 1:
        return f"{curve.tracer} at {curve.station}: {curve.comment}"
    return curve.comment[0].upper() + curve.comment[1:]


def _what_to_add(curves: Sequence[DraftCurve], *, is_column: bool) -> str:
    if is_column:
        return "For the porosity and the dispersivity, add the length, the diameter and the flow."
    slope = " and the calibration" if any("calibration" in x.keys for x in curves) else ""
    return (
        f"For a discharge, add the mass{slope}. For recovery and the transport fits, add the flow "
        "and the length too."
    )
