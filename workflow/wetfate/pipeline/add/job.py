"""From a user's files to a draft: which of them are tables, and what job they are for."""

import os
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import timedelta
from pathlib import Path

from wetfate.core.errors import InputError
from wetfate.pipeline.add import headings, samples
from wetfate.pipeline.add.campaign import draft_campaign
from wetfate.pipeline.add.chemograph import draft_chemograph
from wetfate.pipeline.add.draft import Draft
from wetfate.pipeline.add.field_sheet import as_field_sheet
from wetfate.pipeline.add.lakes import draft_lakes, names_a_lake
from wetfate.pipeline.add.layout import Layout, find_layout
from wetfate.pipeline.add.options import Options
from wetfate.pipeline.add.profile import distance_column, draft_profile
from wetfate.pipeline.add.sediment import depth_column, draft_sediment
from wetfate.pipeline.add.source import SampledTable, check_options, open_source
from wetfate.pipeline.add.tracer import draft_tracer
from wetfate.readers.tables.headers import fold
from wetfate.readers.time.times import parse_stamps

_DRAFTERS: dict[str, Callable[[Sequence[SampledTable]], Draft]] = {
    "tracer": draft_tracer,
    "chemograph": draft_chemograph,
    "profile": draft_profile,
    "lakes": draft_lakes,
    "sediment": draft_sediment,
}
_MOST_FILES = 500
_LONGEST_TEST = timedelta(days=120)  # a record of samples that runs longer is monitoring
_MOST_TRACERS = 4
_FEWEST_LOGGED_TIMES = 40
_MOST_SURVEYS = 4  # of a profile; samples along a wetland on more days are monitoring


def draft_of(paths: Sequence[Path], options: Options) -> Draft:
    """The draft for some files, or for all the tables in some folders."""
    check_options(options)
    sources, remarks = _open_all(paths, options)
    may_be_sheet = options.kind in (None, "tracer") and not options.one_test
    sheets = {x.name: sheet for x in sources if may_be_sheet and (sheet := as_field_sheet(x))}
    if sheets:
        draft = draft_campaign(list(sheets.values()), [x for x in sources if x.name not in sheets])
    else:
        draft = _DRAFTERS[options.kind or _likely_kind(sources)](sources)
    kind = draft.description["kind"]
    if not options.kind and kind != "tracer":
        remarks.insert(0, f"The dataset is taken to be of kind '{kind}'. For another, give --kind.")
    remarks += [
        f"{source.name}: nothing in the draft uses it, so it is left out."
        for source in sources
        if source.name not in draft.files
    ]
    return replace(draft, remarks=(*remarks, *draft.remarks))


def _open_all(paths: Sequence[Path], options: Options) -> tuple[list[SampledTable], list[str]]:
    """The tables, and a remark on each file of a folder that is none."""
    found = list(dict.fromkeys(file.absolute() for path in paths for file in _files_in(path)))
    if not 0 < len(found) <= _MOST_FILES:
        raise InputError(f"{paths[0]}: has {len(found)} files. Give from 1 to {_MOST_FILES}.")
    found = [Path(os.path.normpath(file)) for file in found]
    root = os.path.commonpath([file.parent for file in found])
    named = {Path(os.path.normpath(path.absolute())) for path in paths}
    sources = []
    remarks = []
    for file in found:
        try:
            sources.append(_opened(file, file.relative_to(root).as_posix(), options, len(found)))
        except InputError as error:
            if file in named or file.name.casefold() == "dataset.yaml":
                raise
            remarks.append(f"Left out: {error}")
    if not sources:
        raise InputError(f"{paths[0]}: has no table of readings. {remarks[0]}")
    return sources, remarks


def _opened(file: Path, name: str, options: Options, count: int) -> SampledTable:
    """A table. One of several is spared the options on a sheet or a column that it lacks."""
    if count == 1:
        return open_source(file, name, options)
    sheet = options.sheet if file.suffix.lower().startswith(".xls") else None
    source = open_source(file, name, replace(options, where={}, sheet=sheet))
    own = {column.folded_name for column in source.columns}

    def if_own(key: int | str | None) -> int | str | None:
        return key if isinstance(key, int) or fold(key or "") in own else None

    spared = replace(source.options, column=if_own(options.column), time=if_own(options.time))
    where = {key: text for key, text in options.where.items() if if_own(key)}
    return replace(source, options=spared).only(where)


def _files_in(path: Path) -> list[Path]:
    """A file itself, or those in and below a folder that are neither hidden nor Excel's locks."""
    if not path.is_dir():
        return [path]
    return [
        file
        for file in sorted(path.rglob("*"))
        if file.is_file()
        and not any(part.startswith((".", "~$")) for part in file.relative_to(path).parts)
    ]


def _likely_kind(sources: Sequence[SampledTable]) -> str:
    """A tracer test, unless a table is plainly of something else."""
    kinds = [kind for source in sources if (kind := _evident_kind(source))]
    if not kinds or "tracer" in kinds:
        return "tracer"
    return "lakes" if "lakes" in kinds else kinds[0]


def _evident_kind(source: SampledTable) -> str | None:
    layout = find_layout(source)
    days = {cell[:10] for cell in layout.time.cells} if layout.time and layout.dated else set()
    is_timed = layout.time is not None and not layout.dated and headings.is_time(layout.time)
    has_few_times = not is_timed and len(days) <= _MOST_SURVEYS and not _is_logged(layout)
    if has_few_times and distance_column(source):
        return "profile"
    if has_few_times and depth_column(source):
        return "sediment"
    compounds = samples.compound_column(source)
    names = {*compounds.cells} if compounds else {x.heading.name for x in source.measurements}
    # A laboratory reports bromide among many other compounds, too.
    if any(map(headings.tracer_in, names)) and not (compounds and len(names) > _MOST_TRACERS):
        return "tracer"
    if not layout.dated or not _is_monitoring(source, layout):
        return None
    return "lakes" if names_a_lake(source) else "chemograph"


def _is_logged(layout: Layout) -> bool:
    """Whether the rows have many different times, as a logger's do."""
    stamps = layout.clock or (layout.time if layout.dated else None)
    return stamps is not None and len(set(stamps.cells)) >= _FEWEST_LOGGED_TIMES


def _is_monitoring(source: SampledTable, layout: Layout) -> bool:
    """Whether dated rows are of water's quality or flow, and no sensor's record of a test."""
    assert layout.time is not None
    if any(headings.CONDUCTIVITY.search(headings.heading_words(x)) for x in source.measurements):
        has_ends = {headings.end_in(source.whole_name(x)) for x in samples.concentrations(source)}
        if not has_ends >= headings.ENDS.keys() and _is_logged(layout):
            return False
    if samples.compound_column(source) or samples.water_columns(source):
        return True
    with suppress(InputError):
        stamps = parse_stamps(layout.time.cells, source.options.time_format)
        days = [stamp.date() for stamp in stamps]
        return max(days) - min(days) > _LONGEST_TEST
    # The order of the dates is open, or they are serials. A row a day, at most, is no logger's.
    return not layout.clock and ":" not in layout.time.cells[-1]
