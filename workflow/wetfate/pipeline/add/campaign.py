"""The draft of a field day: one description, with a field sheet that has a row for each test."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import date, datetime, timedelta
from typing import Any

from wetfate.core.csv_text import csv_text
from wetfate.core.errors import InputError
from wetfate.core.formatting import counted, listed
from wetfate.pipeline.add import Files, headings
from wetfate.pipeline.add.curves import DraftCurve, curves_in
from wetfate.pipeline.add.draft import Blank, Draft, Keys, Remarked, needed, opening, plain
from wetfate.pipeline.add.field_sheet import DraftedSheet
from wetfate.pipeline.add.layout import find_layout
from wetfate.pipeline.add.source import SampledTable
from wetfate.pipeline.add.timing import doubt_remarks, draft_timezone, possible_formats, stamp_cells
from wetfate.readers.tables.outline import ColumnSample
from wetfate.readers.time.times import parse_stamps

_SHEET = "field-sheet.csv"
_NAME = "Test"
_FILE = "Logger file"
_TIME = "Injection time"
_MASS = "Mass (g)"
_KEYS_OF_CELLS = ("file", "decimal", "missing", "where")
# A logger may be started a little after the injection, while the tracer is on its way.
_LATE_START = timedelta(minutes=15)


def draft_campaign(sheets: Sequence[SampledTable], loggers: Sequence[SampledTable]) -> Draft:
    """The draft for a user's field sheet and the files of its loggers."""
    if len(sheets) > 1:
        names = listed([sheet.name for sheet in sheets])
        raise InputError(f"{names}: each looks like a field sheet. Give one, with its loggers.")
    sheet = DraftedSheet(sheets[0])
    times, time_format = _times_of(sheet, loggers)
    curves, remarks = _logger_curves(loggers, times)
    if not curves:
        raise InputError(
            f"{sheet.source.name}: is a field sheet. Give its logger files with it, or the folder "
            "that holds them all. If it holds readings, give --one-test."
        )
    column, matches = _matches(sheet, times, curves)
    used = [curve for name, curve in curves.items() if any(name in files for files in matches)]
    if not used:
        raise InputError(
            f"{sheet.source.name}: no row names a logger file, or has a time within one. Add a "
            f"column '{_FILE}' with the name of each."
        )
    curve_keys, by_file = _shared_keys(used)
    files: Files = {curve.source.name: curve.source.raw for curve in used}
    files[sheet.source.name] = sheet.source.raw
    tests = sheet.source.file_keys()
    names_its_files = column is not None and all(
        files_meant in ([], [row.cell(column.position)])
        for row, files_meant in zip(sheet.rows, matches, strict=True)
    )
    if column and names_its_files and not by_file:
        curve_keys["file"] = {"cell": column.key}
    else:
        name = _unused(_SHEET, files, "field-sheet-matched.csv")
        heading = _unused(_FILE, sheet.source.header.cells, "Matched file")
        files[name] = _matched_sheet(sheet, matches, heading, by_file)
        curve_keys["file"] = {"cell": heading}
        # The copy has a layout of its own, but the cells are the user's.
        tests = {key: tests[key] for key in _KEYS_OF_CELLS if key in tests} | {"file": name}
        how = f"by column {column.key!r}" if column else "by their times"
        remarks.append(
            f"The rows were matched to the files {how}. From now on edit {name}, which is your "
            f"sheet with the column '{heading}'."
        )

    if sheet.names:
        tests["name"] = sheet.names.key
    unmatched = [str(row.number) for row, x in zip(sheet.rows, matches, strict=True) if not x]
    if unmatched:
        remarks.append(f"Check: no logger file was found for the sheet's row {listed(unmatched)}.")
    count = sum(map(len, matches))
    remarks.insert(0, f"The sheet has {counted(count, 'test')} in {counted(len(used), 'file')}.")
    facts = _facts_of(sheet, used[0].tracer, time_format, curve_keys)
    return _draft(sheet.source.title, tests, facts, used, files, remarks)


def draft_with_new_sheet(curves: Sequence[DraftCurve]) -> Draft:
    """The draft for loggers' files of several tests, with a sheet that lists their pulses."""
    curve_keys, by_file = _shared_keys(curves)
    files: Files = {curve.source.name: curve.source.raw for curve in curves}
    rows: list[list[str]] = []
    for curve in curves:
        assert curve.trial is not None
        name = curve.source.name
        own = [cells[name] for cells in by_file.values()]
        landmarks = [[curve.trial.when(x.rise), curve.trial.when(x.peak)] for x in curve.pulses]
        for pulse in landmarks or [["", ""]]:
            rows.append([f"T{len(rows) + 1:02}", name, "", "", *pulse, *own])
    sheet = _unused(_SHEET, files, "field-sheet-new.csv")
    header = [_NAME, _FILE, _TIME, _MASS, "Pulse rises", "Pulse peaks", *by_file]
    files[sheet] = csv_text(header, rows)
    facts = {
        "injection": {"time": {"cell": _TIME}, "mass": {curves[0].tracer: {"cell": _MASS}}},
        "curves": [curve_keys | {"file": {"cell": _FILE}}],
    }
    remark = (
        f"There seem to be {counted(len(rows), 'test')}, so {sheet} has a row for each. Delete "
        "any row that is not a test. For a single test, give --one-test."
    )
    draft = _draft(
        curves[0].source.title, {"file": sheet, "name": _NAME}, facts, curves, files, [remark]
    )
    to_fill = f"the columns '{_TIME}' and '{_MASS}' of {sheet}, from your notebook"
    return replace(draft, faults=(*draft.faults, to_fill))


def _draft(
    title: str,
    tests: Keys,
    facts: Keys,
    curves: Sequence[DraftCurve],
    files: Files,
    remarks: Sequence[str],
) -> Draft:
    trials = [curve.trial for curve in curves if curve.trial]
    zone, zone_remarks = draft_timezone(curves[0].source, trials)
    if isinstance(facts["curves"][0].get("calibration", {}).get("slope"), Blank):
        remarks = [*remarks, "For the discharges, add the calibration."]
    return Draft(
        {**opening("tracer", title), **zone, "tests": tests, **facts},
        files=files,
        remarks=(*remarks, *zone_remarks, *doubt_remarks(trials)),
        faults=tuple(curve.fault for curve in curves if curve.fault),
    )


def _facts_of(sheet: DraftedSheet, tracer: str, time_format: str | None, curve: Keys) -> Keys:
    """The site, the injection and the curve, with each value that a column of the sheet gives."""
    assert sheet.layout.time is not None
    stamp = [column.key for column in (sheet.layout.time, sheet.layout.clock) if column]
    time: Keys = {"cell": stamp if len(stamp) > 1 else stamp[0]}
    if time_format:
        time["format"] = time_format
    mass = _cell(sheet.dose, "kg", "g") or Blank("1.5 kg", "for the discharge")
    length = _cell(sheet.column_headed(r"length|distance|\bdist\b"), "m", "m")
    slope_column = sheet.column_headed(r"calib|\bcf\b|factor|coeff|^slope$")
    slope = _cell(slope_column, "(kg/m^3)/(S/m)", "(mg/L)/(uS/cm)")
    if slope and "calibration" in curve:
        curve = curve | {"calibration": curve["calibration"] | {"slope": slope}}
    return {
        "site": {"length": length or Blank("190 m", "of each reach, for the transport fits")},
        "injection": {"time": time, "mass": {tracer: mass}},
        "curves": [curve],
    }


def _cell(column: ColumnSample | None, si_unit: str, example: str) -> Keys | None:
    if not column:
        return None
    unit = headings.unit_like(column, si_unit)
    return {"cell": column.key, "unit": unit or needed(example, f"the unit of {column.key!r}")}


def _times_of(
    sheet: DraftedSheet, loggers: Sequence[SampledTable]
) -> tuple[list[datetime | None], str | None]:
    """The sheet's times, and any format. Of several, it is the one that the loggers bear out."""
    formats = possible_formats(sheet.layout)
    if not formats:
        return sheet.times(None), None
    logged = {
        day for logger in loggers for days in _days_by_format(logger).values() for day in days
    }
    best = max(formats, key=lambda x: sum(bool(t and t.date() in logged) for t in sheet.times(x)))
    return sheet.times(best), best


def _days_by_format(logger: SampledTable) -> dict[str | None, set[date]]:
    """The days of a logger's record, in each way that its dates can be read."""
    layout = find_layout(logger)
    if not layout.dated:
        return {}
    days = {}
    formats: Sequence[str | None] = possible_formats(layout)
    for time_format in formats or [logger.options.time_format]:
        try:
            stamps = parse_stamps(stamp_cells(layout), time_format)
        except InputError:
            continue
        days[time_format] = {stamp.date() for stamp in stamps}
    return days


def _logger_curves(
    loggers: Sequence[SampledTable], times: Sequence[datetime | None]
) -> tuple[dict[str, DraftCurve], list[str]]:
    """The first curve of each file, by its name. The sheet's dates settle the order of its own."""
    test_days = {time.date() for time in times if time}
    curves = {}
    remarks = []
    for logger in loggers:
        layout = find_layout(logger)
        if layout.dated and not logger.options.time_format and possible_formats(layout):
            fitting = [x for x, days in _days_by_format(logger).items() if days & test_days]
            if fitting:
                logger = replace(logger, options=replace(logger.options, time_format=fitting[0]))
        try:
            (curves[logger.name], *others), _ = curves_in(logger)
        except InputError as error:
            remarks.append(f"Left out: {error}")
            continue
        if others:
            remarks.append(
                f"{logger.name}: only the first of its {len(others) + 1} curves is used."
            )
    return curves, remarks


def _matches(
    sheet: DraftedSheet, times: Sequence[datetime | None], curves: dict[str, DraftCurve]
) -> tuple[ColumnSample | None, list[list[str]]]:
    """Any column of names, and the files of each row: by that, or else by the row's time."""
    column, named = sheet.files_by_name(list(curves))
    matches = []
    for time, files in zip(times, named, strict=True):
        if column and len(files) <= 1:
            matches.append(files)
            continue
        spans = {name: x.trial.span for name, x in curves.items() if x.trial and x.trial.span}
        running = {
            name: start
            for name, (start, end) in spans.items()
            if time and start - _LATE_START <= time < end and (name in files or not column)
        }
        started = [name for name, start in running.items() if time and start <= time]
        matches.append(started or list(running))
    return column, matches


def _matched_sheet(
    sheet: DraftedSheet,
    matches: Sequence[Sequence[str]],
    heading: str,
    by_file: dict[str, dict[str, str]],
) -> str:
    """The user's sheet with the file of each row. Paired loggers get a row each."""
    width = len(sheet.source.columns)
    rows = []
    for row, files in zip(sheet.rows, matches, strict=True):
        for number, file in enumerate(files or [""], 1):
            cells = [row.cell(position) for position in range(width)]
            if sheet.names and len(files) > 1:
                cells[sheet.names.position] += f"-{number}"
            rows.append([*cells, file, *(own.get(file, "") for own in by_file.values())])
    return csv_text([*(x.heading.name for x in sheet.source.columns), heading, *by_file], rows)


def _shared_keys(curves: Sequence[DraftCurve]) -> tuple[Keys, dict[str, dict[str, str]]]:
    """The keys of a curve that serve every file, and the columns that the sheet needs for that.

    Each of those has, under its heading, the text for each file.
    """
    by_file: dict[str, dict[str, str]] = {}
    files = [curve.source.name for curve in curves]

    def merged(nodes: Sequence[Any], path: tuple[str, ...]) -> Any:
        given = [node for node in nodes if node is not None]
        values = [plain(node) for node in nodes]
        if path == ("file",) or all(value == values[0] for value in values):
            return given[0]
        if isinstance(given[0], Remarked):
            if given[0].suggested or len(given) < len(nodes):
                return replace(given[0], suggested=True)
            return replace(given[0], value=merged([node.value for node in nodes], path))
        if isinstance(given[0], dict):
            keys = dict.fromkeys(key for node in given for key in node)
            return {x: merged([(node or {}).get(x) for node in nodes], (*path, x)) for x in keys}
        if isinstance(given[0], list):
            return list(dict.fromkeys(item for node in given for item in node))
        if path[-1] in ("column", "clock", "counter"):
            # A logger writes its serial number into its headings, but keeps their order.
            places = set(_positions(curves, values))
            if len(places) == 1 and all(values):
                return Remarked(places.pop(), f"headed {values[0]!r} in {files[0]}")
        heading = f"Logger {' '.join(map(str, path))}"
        by_file[heading] = {file: str(x or "") for file, x in zip(files, values, strict=True)}
        return {"cell": heading}

    keys = merged([curve.keys for curve in curves], ())
    return {"tracer": curves[0].tracer} | keys, by_file


def _positions(curves: Sequence[DraftCurve], keys: Sequence[int | str | None]) -> Iterator[int]:
    for curve, key in zip(curves, keys, strict=True):
        if column := curve.source.column(key):
            yield column.position + 1


def _unused(name: str, taken: Iterable[str], other: str) -> str:
    """A name, or the `other` if that is taken."""
    is_taken = name.casefold() in {each.casefold() for each in taken}
    return other if is_taken else name
