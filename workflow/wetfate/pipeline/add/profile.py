"""The draft of a profile, from files of samples along a wetland or a stream."""

import re
from collections import Counter
from collections.abc import Sequence

from wetfate.core.errors import InputError
from wetfate.pipeline.add import headings, samples
from wetfate.pipeline.add.draft import Blank, Choice, Draft, Keys, needed, opening, unit_blank
from wetfate.pipeline.add.source import SampledTable
from wetfate.readers.tables.outline import DATE, ColumnSample
from wetfate.readers.tables.table import without_midnight

_DISTANCE_WORDS = re.compile(r"dist|chainage|position|length|^x\b|downstream|entfernung")
_OTHER_LENGTH_WORDS = re.compile(r"depth|width|level|stage|elev|tiefe|^z\b")
_SITE_AND_HYDRAULICS = {
    "conservative_tracer": Blank("chloride", "for the plateau of a constant-rate injection"),
    "hydraulics": {
        "dataset": needed("../cell-3", "the folder of a tracer test of this site"),
        "dispersion": Blank("0.01 m^2/s", "in place of that, with the site and the flow"),
        "velocity": Blank(
            "0.1 m/s", "in place of those, for the plateau of a constant-rate injection"
        ),
    },
    "site": {
        "length": Blank("190 m", "a tracer test supplies it, as it does the next two"),
        "volume": Blank("4200 m^3", "of water"),
    },
    "flow": {"inflow": Blank("1500 m^3/d")},
}


def draft_profile(sources: Sequence[SampledTable]) -> Draft:
    """The draft for one survey of every compound in the files."""
    stations: Keys = {}
    blocks: list[Keys] = []
    for source in map(_one_survey, sources):
        compounds = samples.compound_column(source)
        if place := distance_column(source):
            unit = headings.unit_like(place, "m") or unit_blank(place.key, "m")
            where: Keys = {"distance": {"column": Choice("the distances", place.key), "unit": unit}}
        else:
            place = _station_column(source, compounds)
            where = {"station": {"column": Choice("the stations", place.key)}}
            stations |= dict.fromkeys(place.cells, needed("80 m", "its distance"))
        columns = samples.concentrations(source, [place])
        if not columns:
            raise samples.no_samples([source])
        for column in columns[:1] if compounds else columns:
            name = headings.without_unit(column) or "compound"
            role = "the samples" if compounds else name
            blocks.append(
                source.file_keys(column)
                | {"compound": {"column": compounds.key} if compounds else name}
                | where
                | {"concentration": samples.concentration_keys(source, role, column)}
            )
    description = opening("profile", sources[0].title) | _SITE_AND_HYDRAULICS
    if stations:
        description["stations"] = stations
    return Draft(
        description | {"samples": blocks},
        files={source.name: source.raw for source in sources},
        remarks=("Without a tracer test, give a dispersion with the site and the flow.",),
    )


def _one_survey(source: SampledTable) -> SampledTable:
    """The rows of the first date, if the file has several surveys. A profile is of one."""
    dates = next((x for x in source.columns if x.share_matching(DATE) == 1), None)
    if not dates:
        return source
    surveys = Counter(dates.cells)
    # Stamps of single samples are of one survey too.
    if len(surveys) == 1 or surveys[dates.cells[0]] == 1:
        return source
    return source.choosing("the survey", dates, [without_midnight(x) for x in surveys])


def distance_column(source: SampledTable) -> ColumnSample | None:
    """The column of distances along the flow, if one is headed so."""
    for column in source.columns:
        if not column.is_numeric or _OTHER_LENGTH_WORDS.search(column.folded_name):
            continue
        in_brackets = "(" in column.heading.name or "[" in column.heading.name
        if _DISTANCE_WORDS.search(column.folded_name) or (
            in_brackets and headings.unit_like(column, "m")
        ):
            return column
    return None


def _station_column(source: SampledTable, compounds: ColumnSample | None) -> ColumnSample:
    """The column that is headed like stations, or else the first of several names."""
    named_so = [x for x in source.columns if headings.STATION.search(x.folded_name)]
    labels = [x for x in source.labels if x is not compounds]
    for column in (*named_so, *labels):
        if len(set(column.cells)) > 1:
            return column
    raise InputError(
        f"{source.name}: has no column of distances or of stations. Head one 'Distance (m)' "
        "or 'Station'."
    )
