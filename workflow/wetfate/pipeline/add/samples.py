"""Guessing what the columns of a table of water samples hold, and the keys that read them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from wetfate.core.errors import InputError
from wetfate.pipeline.add import headings
from wetfate.pipeline.add.draft import Candidate, Choice, Keys, unit_blank
from wetfate.pipeline.add.layout import find_layout
from wetfate.pipeline.add.source import SampledTable, by_count
from wetfate.pipeline.add.timing import Trial, time_keys, trial_or_fault
from wetfate.readers.series.running_totals import is_headed_as_running_total
from wetfate.readers.tables.headers import fold
from wetfate.readers.tables.outline import ColumnSample
from wetfate.readers.tables.vocabulary import VOCABULARIES, position_of
from wetfate.readers.units.conversion import is_concentration, is_unit

WEATHER = {
    "rain": re.compile(r"\b(rain|rainfall|precip\w*)\b"),
    "evaporation": re.compile(r"\b(evap\w*|p?et[0o]?)\b"),
}
_FLOW_WORDS = re.compile(r"\b(q|qin|qout|flow|discharge|pumped|pumping|volume|00060)\b")
_COMPOUND_WORDS = re.compile(
    r"analyte|characteristic|parameter|compound|constituent|determinand|species|substance|chemical"
    r"|test name|^cas$"
)
_NO_COMPOUND = re.compile(r"\b(t|ph|ec|orp|do)\b|temp|flow|discharge|conduct|oxygen|acidity")
_RESULT_WORDS = re.compile(r"result|value|conc|\bc(in|out)")
_NO_RESULT_WORDS = re.compile(
    rf"{headings.LIMIT.pattern}|\b(sd|se|ph|flux|load)\b|error|depth|level|\bdist|porosity|width|slope|veloc"
)


def compound_column(source: SampledTable) -> ColumnSample | None:
    """The column of a long table that names each row's compound, if there is one."""
    named_so = (x for x in source.labels if _COMPOUND_WORDS.search(x.folded_name))
    return _documented_column(source, "characteristic") or next(named_so, None)


def _documented_column(source: SampledTable, role: str) -> ColumnSample | None:
    """The column that has a role in a long table of an agency, if the file is one."""
    for vocabulary in VOCABULARIES:
        characteristic = position_of(vocabulary.characteristic, source.header)
        result = position_of(vocabulary.result, source.header)
        if characteristic is not None and result is not None:
            return source.columns[result if role == "result" else characteristic]
    return None


def water_columns(source: SampledTable) -> dict[str, ColumnSample]:
    """The columns of the water budget, by their terms."""
    water: dict[str, ColumnSample] = {}
    is_of_flows = _FLOW_WORDS.search(headings.words(re.sub(r"(?<=[a-z])F", " F", source.title)))
    for column in source.measurements:
        if headings.unit_like(column, "kg/m^3", "mol/m^3"):
            continue
        name = headings.words(source.whole_name(column))
        weather = [term for term, pattern in WEATHER.items() if pattern.search(name)]
        is_flow = headings.unit_like(column, "m^3/s") or _FLOW_WORDS.search(name)
        if weather:
            water.setdefault(weather[0], column)
        elif is_flow or (is_of_flows and name == "value" and not compound_column(source)):
            water.setdefault(
                headings.end_in(name) or headings.end_in(source.title) or "inflow", column
            )
    return water


def concentrations(source: SampledTable, taken: Sequence[ColumnSample] = ()) -> list[ColumnSample]:
    """The user's column, or else those not `taken` that are likeliest to hold concentrations."""
    if chosen := source.column(source.options.column) or _documented_column(source, "result"):
        return [chosen]
    positions = {column.position for column in (*taken, *water_columns(source).values())}
    numeric = [
        column
        for column in source.measurements
        if column.position not in positions
        and not _NO_RESULT_WORDS.search(headings.heading_words(column))
        and not (source.is_temperature(column) or headings.is_time(column))
    ]
    with_units = [column for column in numeric if headings.unit_like(column, "kg/m^3", "mol/m^3")]
    named_so = [column for column in numeric if _RESULT_WORDS.search(column.folded_name)]
    without_units = [column for column in numeric if not re.search(r"[(\[]", column.heading.name)]
    return with_units or named_so or without_units


def _concentration_unit(source: SampledTable, column: ColumnSample) -> str | None:
    """The unit of a column of samples, unless it is not stated or is that of a sensor's signal."""
    unit = source.stated_unit(column)
    is_of_samples = unit and is_unit(unit) and is_concentration(unit)
    return source.options.unit or (unit if is_of_samples else None)


def concentration_keys(
    source: SampledTable, role: str, column: ColumnSample, others: Sequence[ColumnSample] = ()
) -> Keys:
    """The column and its unit. If nothing says that it is any likelier than others, they ask."""
    unit = _concentration_unit(source, column)
    is_evident = bool(unit or not others or headings.end_in(source.whole_name(column)))
    offered = others if is_evident else [column, *others]
    candidates = tuple(Candidate(x.key, _concentration_unit(source, x)) for x in offered)
    choice = Choice(role, column.key if is_evident else None, candidates, "--column")
    return {"column": choice, "unit": unit or unit_blank(choice.value, "mg/L")}


def one_compound(source: SampledTable) -> tuple[str, SampledTable]:
    """The commonest compound of a long table, and its rows. Of a wide one, no name and all rows."""
    column = compound_column(source)
    if not column:
        return "", source
    names = sorted(by_count(column), key=lambda name: bool(_NO_COMPOUND.search(fold(name))))
    rows = source.choosing("the compound", column, names) if len(names) > 1 else source
    return names[0], rows


def compound_in(name: str) -> str:
    """What is left of a heading such as 'TP_in' without its end and any unit."""
    name = re.sub(r"(?<=[A-Z0-9])(in|out)\b|(?<=[a-z0-9])(In|Out)\b|_[mµun]?g_L$", "", name)
    words = [word for word in re.split(r"[\s_,]+", name) if word and "/" not in word]
    return " ".join(x for x in words if not (headings.end_in(x) or _RESULT_WORDS.match(fold(x))))


def rows_by_end(source: SampledTable, what: str) -> dict[str, SampledTable]:
    """The rows of the inflow and of the outflow, if a column has names that say which is which."""
    candidates = []
    for column in source.labels:
        names = by_count(column)
        by_end = {end: [x for x in names if headings.end_in(x) == end] for end in headings.ENDS}
        if all(by_end.values()):
            candidates.append((len(names), column.position, by_end))
    if not candidates:
        return {}
    _, position, by_end = min(candidates)
    column = source.columns[position]
    return {
        end: source.choosing(f"the {what} of the {end}", column, names, asks=len(names) > 1)
        for end, names in by_end.items()
    }


def _station_column(source: SampledTable) -> ColumnSample | None:
    """The column that tells the most stations apart, if the rows are of several."""
    named_so = [x for x in source.labels if headings.STATION.search(x.folded_name)]
    best = max(named_so, key=lambda column: len(set(column.cells)), default=None)
    if best and len(set(best.cells)) > 1:
        return best
    return find_layout(source).groups


def at_one_station(source: SampledTable, what: str) -> SampledTable:
    """The rows of one station. Which one is for the user to say, if there are several."""
    column = _station_column(source)
    if not column:
        return source
    return source.choosing(f"the {column.key} of {what}", column, by_count(column), asks=True)


@dataclass(frozen=True)
class DraftSeries:
    """The keys that read a column through time, and a trial reading or else what stopped it."""

    source: SampledTable
    keys: Keys
    trial: Trial | None = None
    fault: str = ""


def _timed(source: SampledTable) -> Keys:
    # Samples share their dates for other reasons than lost seconds.
    return time_keys(source, replace(find_layout(source), counter=None))


def sample_series(
    source: SampledTable, role: str, column: ColumnSample, others: Sequence[ColumnSample] = ()
) -> DraftSeries:
    """A column of concentrations through time, in the rows of `source`."""
    column = source.columns[column.position]
    time = _timed(source)
    concentration = concentration_keys(source, role, column, others)
    keys = source.file_keys(column) | {"time": time, "concentration": concentration}
    trial, fault = trial_or_fault(source, column, _concentration_unit(source, column), time)
    return DraftSeries(source, keys, trial, fault)


def water_series(sources: Sequence[SampledTable]) -> dict[str, DraftSeries]:
    """Each term of the water budget that some files have, from the longest that has it."""
    series: dict[str, DraftSeries] = {}
    for source in sorted(sources, key=lambda source: -len(source.columns[0].cells)):
        columns = water_columns(source)
        by_end = rows_by_end(source, "rows") if columns.keys() == {"inflow"} else {}
        terms = {term: (source, column) for term, column in columns.items()}
        terms |= {end: (rows, columns["inflow"]) for end, rows in by_end.items()}
        for term, (rows, column) in terms.items():
            if term not in series:
                series[term] = _water_term(term, at_one_station(rows, f"flow.{term}"), column)
    return series


def _water_term(term: str, source: SampledTable, column: ColumnSample) -> DraftSeries:
    keys = source.file_keys()
    if is_headed_as_running_total(column.heading.name):
        keys["cumulative"] = True
    if term in WEATHER:
        unit = headings.unit_like(column, "m/s", "m")
        example = "mm/d, or mm in each row"
    else:
        unit = headings.unit_like(column, "m^3/s", "m^3")
        example = "m^3/d"
    value = {
        "column": Choice(f"the {term}", column.key),
        "unit": unit or unit_blank(column.key, example),
    }
    return DraftSeries(source, keys | {"time": _timed(source), "value": value})


def temperature_series(sources: Sequence[SampledTable]) -> DraftSeries | None:
    """The water's temperature through time, from the first file that has a column of it."""
    for source in sources:
        if value := source.temperature_keys():
            return DraftSeries(
                source, source.file_keys() | {"time": _timed(source), "value": value}
            )
    return None


def no_samples(sources: Sequence[SampledTable]) -> InputError:
    """The error for files in which no concentrations were found."""
    names = ", ".join(source.name for source in sources)
    return InputError(f"{names}: has no column of concentrations. Give --column.")
