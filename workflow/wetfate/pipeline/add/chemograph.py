"""The draft of a chemograph, from files of samples and of flows through time."""

from collections.abc import Sequence

from wetfate.pipeline.add import headings, samples
from wetfate.pipeline.add.draft import Blank, Draft, Keys, Remarked, needed, opening, plain
from wetfate.pipeline.add.samples import DraftSeries
from wetfate.pipeline.add.source import SampledTable
from wetfate.pipeline.add.timing import doubt_remarks, draft_timezone
from wetfate.readers.tables.outline import ColumnSample
from wetfate.readers.tables.table import without_midnight


def draft_chemograph(sources: Sequence[SampledTable]) -> Draft:
    """The draft for the samples of an inflow and any outflow, with flows and temperature."""
    compound, sampled = _samples(sources)
    water = samples.water_series(sources)
    if not (sampled or water):
        raise samples.no_samples(sources)
    temperature = samples.temperature_series([*(x.source for x in sampled.values()), *sources])
    trials = [series.trial for series in sampled.values() if series.trial]
    zone, remarks = draft_timezone(sources[0], trials)

    needs_area = bool(water.keys() & samples.WEATHER.keys())  # which are depths
    flow: Keys = {"inflow": needed("1500 m^3/d, or {file, time, value}")}
    flow["outflow"] = Blank("1400 m^3/d, or {file, time, value}", "for the water budget")
    sample_keys: Keys = {"inflow": needed("{file, time, concentration}")}
    sample_keys |= {end: series.keys for end, series in sampled.items()}
    if not sampled:
        remarks.append("Only flows were found. Give the file of samples together with these.")
    if "outflow" not in sampled:
        sample_keys["outflow"] = Blank(
            "{file, time, concentration}", "for the removal and its rate"
        )
        remarks.append("No samples of an outflow were found. For a removal, add samples.outflow.")
    description = {
        **opening("chemograph", sources[0].title),
        **zone,
        "compound": compound or needed("nitrate"),
        "period": {
            "start": _start(sampled["inflow"]) if sampled else needed("2024-04-01"),
            "end": Blank("2025-04-01", "default: the last sample of the inflow"),
        },
        "site": {
            "area": Blank("2.2 ha", "" if needs_area else "for a rate coefficient", needs_area),
            "depth": Blank("0.5 m", "with the area, for a rate coefficient"),
        },
        "flow": flow | {term: series.keys for term, series in water.items()},
        "environment": {
            "temperature": temperature.keys
            if temperature
            else Blank("15 degC, or {file, time, value}", "for a rate at 20 °C")
        },
        "samples": sample_keys,
        "target": Remarked("2 mg/L", "for the area that would meet it", suggested=True),
    }
    used = [*sampled.values(), *water.values(), *filter(None, [temperature])]
    remarks += [*doubt_remarks(trials), "For a rate coefficient, add the area and the depth."]
    return Draft(
        description,
        files={series.source.name: series.source.raw for series in used},
        remarks=tuple(remarks),
        faults=tuple(dict.fromkeys(series.fault for series in used if series.fault)),
    )


def _samples(sources: Sequence[SampledTable]) -> tuple[str, dict[str, DraftSeries]]:
    """The compound, and its samples by their end. A file's name may say which end it is of."""
    compound = ""
    sampled: dict[str, DraftSeries] = {}
    tables = [source for source in sources if source.options.column] or sources
    for source in sorted(tables, key=lambda x: headings.end_in(x.title) == "outflow"):
        name, rows = samples.one_compound(source)
        columns = samples.concentrations(rows)
        # The same compound is taken from the second file as from the first.
        alike = [x for x in columns if samples.compound_in(rows.whole_name(x)) == compound]
        by_end = _by_end(rows, alike if compound and alike else columns) if columns else {}
        if len(by_end) == 1 and sampled and headings.end_in(source.title) == "outflow":
            sampled.setdefault("outflow", by_end["inflow"])
        elif by_end and not sampled:
            sampled = by_end
            column = rows.column(plain(by_end["inflow"].keys)["concentration"]["column"])
            compound = name or (samples.compound_in(rows.whole_name(column)) if column else "")
    return compound, sampled


def _by_end(source: SampledTable, columns: Sequence[ColumnSample]) -> dict[str, DraftSeries]:
    """The samples of the inflow and of any outflow, by the names of stations or of columns."""
    first, *others = columns
    if by_rows := samples.rows_by_end(source, "rows"):
        return {
            end: samples.sample_series(
                samples.at_one_station(rows, f"the {end}"), "the samples", first, others
            )
            for end, rows in by_rows.items()
        }
    chosen = _columns_by_end(source, columns)
    others = [column for column in columns if column not in chosen.values()]
    rows = samples.at_one_station(source, "the samples")
    return {
        end: samples.sample_series(rows, f"the samples of the {end}", column, others)
        for end, column in chosen.items()
    }


def _columns_by_end(
    source: SampledTable, columns: Sequence[ColumnSample]
) -> dict[str, ColumnSample]:
    """The first column of an inflow, and any that is headed like it but for an outflow."""

    def end_of(column: ColumnSample) -> str | None:
        return headings.end_in(source.whole_name(column))

    inflow = next((column for column in columns if end_of(column) == "inflow"), columns[0])
    compound = samples.compound_in(source.whole_name(inflow))
    outflows = [
        column
        for column in source.measurements
        if column is not inflow
        and end_of(column) == "outflow"
        and samples.compound_in(source.whole_name(column)) == compound
        and column not in samples.water_columns(source).values()
    ]
    return {"inflow": inflow, "outflow": outflows[0]} if outflows else {"inflow": inflow}


def _start(inflow: DraftSeries) -> str | Blank:
    """The time of the first sample, where it is known and can be written."""
    time = plain(inflow.keys)["time"]
    is_open = None in time.values() or any(
        x.value is None for x in inflow.source.chosen_rows.values()
    )
    if not inflow.trial or is_open or time.get("format", "").startswith("%H"):
        return needed("2024-04-01")
    return without_midnight(inflow.trial.when(inflow.trial.time[0]))
