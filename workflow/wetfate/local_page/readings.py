"""The files of a description as the page shows them: a table, lists of columns, and plots."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from wetfate.core.errors import InputError
from wetfate.kinds import kind_of
from wetfate.local_page.editing import nodes, value_at
from wetfate.local_page.fields import FormField
from wetfate.local_page.notes import CONCENTRATION, FLOW, TEMPERATURE
from wetfate.local_page.project import DatasetFolder
from wetfate.pipeline.add.draft import Keys
from wetfate.pipeline.add.layout import find_layout
from wetfate.pipeline.add.options import Options
from wetfate.pipeline.add.source import SampledTable, by_count, open_source
from wetfate.pipeline.add.timing import is_elapsed, possible_formats, read_trial
from wetfate.pipeline.catalogue import sheet_tests
from wetfate.readers.description.fields import Measured, TableFile, TimeColumn
from wetfate.readers.description.validation import KeyPath, key_path, validate
from wetfate.readers.tables.table import without_midnight
from wetfate.readers.tables.workbooks import sheets_with_numbers
from wetfate.report.plain_chart import Mark, plain_chart
from wetfate.report.render import Picture
from wetfate.report.scales import Scale

_ROWS_SHOWN = 6
_MOST_POINTS = 4000
_MOST_NAMES = 200  # in a list of stations or compounds
_SIGNALS = (*CONCENTRATION, "uS/cm", "mS/cm", "RFU", "mV")
_TIME_UNITS = {
    "": "Dates and clock times",
    "s": "Seconds",
    "min": "Minutes",
    "h": "Hours",
    "d": "Days",
}
_DATE_ORDERS = {"%d": "Day first", "%m": "Month first", "%y": "Year first", "%Y": "Year first"}
_AXIS_UNITS = (("d", 86400.0), ("h", 3600.0), ("min", 60.0))
# A field sheet's cell under one of these keys is a name or a time.
_WITHOUT_UNIT = frozenset(("file", "sheet", "time", "column", "unit", "title", "tracer", "station"))


class _Monitored(NamedTuple):
    """A series of a monitoring record: its title, the key of its column, and its usual units."""

    title: str
    key: str
    units: Sequence[str]


_MONITORED: dict[KeyPath, _Monitored] = {
    ("samples", "inflow"): _Monitored("Samples of the inflow", "concentration", CONCENTRATION),
    ("samples", "outflow"): _Monitored("Samples of the outflow", "concentration", CONCENTRATION),
    ("flow", "inflow"): _Monitored("Inflow", "value", FLOW),
    ("flow", "outflow"): _Monitored("Outflow", "value", FLOW),
    ("environment", "temperature"): _Monitored("Water temperature", "value", TEMPERATURE),
}


@dataclass(frozen=True)
class SeriesView:
    """One use of a file: the fields that say how it is read, and a plot or why there is none."""

    title: str
    fields: Sequence[FormField]
    picture: Picture | None = None
    fault: str = ""


@dataclass
class FileView:
    """The first rows of a file or of a sheet, and each series that is read from it."""

    title: str
    header: Sequence[str] = ()
    rows: Sequence[Sequence[str]] = ()
    series: list[SeriesView] = field(default_factory=list)


def file_views(dataset: DatasetFolder, content: Keys) -> list[FileView]:
    """A view of each file that a description reads. Of a field sheet's loggers, the first."""
    first_test = _first_test(dataset, content)
    sources: dict[str, SampledTable] = {}
    views: dict[str, FileView] = {}
    for path, given in nodes(content):
        if not (isinstance(given, dict) and "file" in given):
            continue
        block = value_at(first_test, path) or given
        title = ", sheet ".join(str(block[key]) for key in ("file", "sheet") if block.get(key))
        if not isinstance(block["file"], str):
            continue  # a cell of a sheet that cannot be read, as its own view will say
        view = views.setdefault(title, FileView(title))
        try:
            options = _options(block)
            key = repr((block["file"], options))
            if key not in sources:
                sources[key] = open_source(dataset.folder / block["file"], block["file"], options)
        except InputError as error:
            lists = list(_file_fields(dataset, path, given))
            view.series.append(SeriesView(_title(path, block), lists, fault=str(error)))
            continue
        source = sources[key]
        view.header = [_heading(source, column.key) for column in source.columns]
        view.rows = list(zip(*(x.cells[:_ROWS_SHOWN] for x in source.columns), strict=True))
        if path == ("tests",):
            view.series.append(SeriesView("Its columns", list(_cell_fields(source, content))))
            continue
        fields = [*_column_fields(source, path, block), *_file_fields(dataset, path, given)]
        view.series.append(_plotted(source, _title(path, block), block, fields))
        is_monitoring = path == ("samples", "inflow") and kind_of(content) == "chemograph"
        if is_monitoring and (unread := list(_unread_series(source, content, block))):
            views[""] = FileView("", series=[SeriesView(f"More from {title}", unread)])
    return sorted(views.values(), key=lambda view: not view.title)


def sheet_columns(dataset: DatasetFolder, content: Keys) -> list[str]:
    """The headings of a field sheet, or none if there is no sheet that can be read."""
    tests = content.get("tests")
    if isinstance(tests, dict):
        with suppress(InputError):
            options = _options(tests)
            file = str(tests["file"])
            source = open_source(dataset.folder / file, file, options)
            return [column.key for column in source.columns if isinstance(column.key, str)]
    return []


def _first_test(dataset: DatasetFolder, content: Keys) -> Keys:
    """The description of the first row of any field sheet, with its cells filled in."""
    if content.get("tests"):
        with suppress(InputError):
            tests = sorted(sheet_tests(dataset.describe()), key=lambda x: bool(x.fault))
            return next((x.test.description.content for x in tests if x.test), {})
    return {}


def _options(block: Keys) -> Options:
    """How to open a block's file."""
    keys = ("file", "sheet", "rows", "delimiter", "decimal", "encoding")
    form = validate(TableFile, {key: block.get(key) for key in keys}, None)
    return Options(**{key: getattr(form, key) for key in keys[1:]})


def _title(path: KeyPath, block: Keys) -> str:
    if path in _MONITORED:
        return _MONITORED[path].title
    if "tracer" in block:
        return f"{block['tracer']} at {block.get('station') or 'outlet'}"
    return key_path(path)


def _heading(source: SampledTable, key: int | str) -> str:
    """A column's name. One that goes by its position also has any words above it."""
    if isinstance(key, str):
        return key
    column = source.columns[key - 1]
    return f"{key}: {source.whole_name(column)}".removesuffix(": ")


def _column_list(source: SampledTable, path: KeyPath, label: str, empty: str = "") -> FormField:
    options = {str(column.key): _heading(source, column.key) for column in source.columns}
    return FormField(
        path,
        label,
        options={"": empty or "Choose a column"} | options,
        stated_units={str(x.key): source.stated_unit(x) or "" for x in source.columns},
        is_needed=not empty,
        is_whole=True,
    )


def _unit_list(source: SampledTable, path: KeyPath, usual: Sequence[str], label: str) -> FormField:
    stated = filter(None, map(source.stated_unit, source.columns))
    return FormField(path, label, options={"": "Choose a unit"} | {x: x for x in (*usual, *stated)})


def _file_fields(dataset: DatasetFolder, path: KeyPath, given: Keys) -> Iterator[FormField]:
    files = dataset.files()
    if isinstance(given["file"], dict):
        return
    if files != [given["file"]]:
        yield FormField((*path, "file"), "File", options={name: name for name in files})
    if given["file"] in files and given.get("sheet"):
        with suppress(InputError):
            sheets = sheets_with_numbers((dataset.folder / given["file"]).read_bytes(), "")
            yield FormField((*path, "sheet"), "Sheet", options={name: name for name in sheets})


def _column_fields(source: SampledTable, path: KeyPath, block: Keys) -> Iterator[FormField]:
    """A list for each column that a block reads, for its unit, and for the rows that it takes."""
    for key, keys in block.items():
        if not isinstance(keys, dict):
            continue
        if key == "time":
            yield from _time_fields(source, (*path, key), keys)
        elif key == "where":
            yield from _row_fields(source, (*path, key), keys)
        elif key in ("concentration", "value") and ("column" in keys or path in _MONITORED):
            yield from _readings_fields(source, path, key)
        elif "column" in keys:
            label = key.replace("_", " ").capitalize()
            yield _column_list(source, (*path, key, "column"), label)
            if "unit" in keys:
                yield FormField((*path, key, "unit"), f"{label}: unit")


def _readings_fields(source: SampledTable, path: KeyPath, key: str) -> Iterator[FormField]:
    column = (*path, key, "column")
    if path in _MONITORED and path != ("samples", "inflow"):
        yield replace(_column_list(source, column, "Readings", "None"), block=(path, {}))
    else:
        yield _column_list(source, column, "Readings")
    usual = _MONITORED[path].units if path in _MONITORED else _SIGNALS
    yield replace(_unit_list(source, (*path, key, "unit"), usual, "Unit"), is_needed=True)


def _time_fields(source: SampledTable, path: KeyPath, keys: Keys) -> Iterator[FormField]:
    if "interval" in keys:
        yield FormField((*path, "interval"), "Time between rows", units=("s", "min", "h"))
        return
    yield _column_list(source, (*path, "column"), "Time")
    yield FormField((*path, "unit"), "Times are", options=_TIME_UNITS)
    if "unit" not in keys:
        yield _column_list(source, (*path, "clock"), "Time of day", "In the same column")
    formats = []
    with suppress(InputError):
        layout = find_layout(
            replace(source, options=Options(time=validate(TimeColumn, keys, None).column))
        )
        formats = possible_formats(layout) if layout.time and layout.dated else []
    if formats or keys.get("format"):
        options = {x: f"{_DATE_ORDERS[x[:2]]} ({x})" for x in formats}
        options = {"": "Choose" if formats else "As is evident"} | options
        yield FormField((*path, "format"), "Order of dates", options=options)


def _row_fields(source: SampledTable, path: KeyPath, where: Keys) -> Iterator[FormField]:
    for key in where:
        with suppress(InputError):
            if column := source.column(key):
                names = {name: name for name in by_count(column)[:_MOST_NAMES] if name}
                label = f"Rows whose {_heading(source, key)} is"
                yield FormField((*path, key), label, options={"": "Choose"} | names, is_needed=True)


def _cell_fields(source: SampledTable, content: Keys) -> Iterator[FormField]:
    """A list for each value that a field sheet gives."""
    if not isinstance(value_at(content, ("tests", "name")), list):
        yield _column_list(source, ("tests", "name"), "Name of each test", "By its row")
    for path, keys in nodes(content):
        if not (isinstance(keys, dict) and "cell" in keys):
            continue
        words = [str(part) for part in path if isinstance(part, str) and part != "curves"]
        label = " ".join(words).replace("_", " ").capitalize()
        if isinstance(keys["cell"], list):
            for index, part in zip(range(len(keys["cell"])), ("date", "time of day"), strict=False):
                yield _column_list(source, (*path, "cell", index), f"{label}: {part}")
        elif _WITHOUT_UNIT.intersection(path):
            yield _column_list(source, (*path, "cell"), label)
        else:
            yield replace(_column_list(source, (*path, "cell"), label, "None"), block=(path, {}))
            yield FormField(
                (*path, "unit"), f"{label}: unit", "If left empty, that of the heading."
            )


def _unread_series(source: SampledTable, content: Keys, samples: Keys) -> Iterator[FormField]:
    """A list for each series that a monitoring record lacks, from the file of its samples."""
    shared = {key: samples[key] for key in (*TableFile.model_fields, "time") if samples.get(key)}
    for path, (title, key, units) in _MONITORED.items():
        if value_at(content, path) is None:
            column = _column_list(source, (*path, key, "column"), title, "None")
            yield replace(column, block=(path, shared))
            unit = _unit_list(source, (*path, key, "unit"), units, f"{title}: unit")
            yield replace(unit, block=(path, shared))


def _plotted(source: SampledTable, title: str, block: Keys, fields: list[FormField]) -> SeriesView:
    readings = block.get("concentration") or block.get("value")
    if not (isinstance(readings, dict) and isinstance(block.get("time"), dict)):
        return SeriesView(title, fields)
    try:
        return SeriesView(title, fields, _plot(source, block, readings))
    except InputError as error:
        return SeriesView(title, fields, fault=str(error))


def _plot(source: SampledTable, block: Keys, readings: Mapping[str, Any]) -> Picture:
    """The readings as the draft's trial reads them, before any screening."""
    if not readings.get("column"):
        raise InputError("Choose the column of the readings.")
    measured = validate(Measured, {**readings, "unit": readings.get("unit") or ""}, None)
    column = source.column(measured.column)
    assert column is not None
    where = block.get("where") or {}
    missing = block.get("missing") or ()
    source = replace(source, options=replace(source.options, where=where, missing=missing))
    trial = read_trial(source, column, measured.unit, block["time"])

    span = trial.time[-1] - trial.time[0]
    unit, size = next(((x, size) for x, size in _AXIS_UNITS if span > 3 * size), ("s", 1.0))
    since = "" if is_elapsed(block["time"]) else f" since {without_midnight(trial.when(0))}"
    step = len(trial.time) // _MOST_POINTS + 1
    time = trial.time[::step] / size
    values = trial.value[::step]
    name = _heading(source, column.key)
    return plain_chart(
        f"{name} in {source.name}.",
        f"The readings of {name} against time.",
        Scale.around(f"Time{since} ({unit})", time),
        Scale.around(measured.unit or "Reading", values),
        [Mark(name, time, values, marker="dot")],
    )
