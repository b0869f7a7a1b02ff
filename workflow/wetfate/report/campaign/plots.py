"""Each key number of a campaign against the date, and against each column of its sheet."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from math import ceil, floor, nan
from typing import NamedTuple

import numpy as np

from wetfate.report import palette
from wetfate.report.campaign.records import CampaignTest
from wetfate.report.display import heading_with_unit
from wetfate.report.headline import KeyNumber
from wetfate.report.plain_chart import Mark, plain_chart
from wetfate.report.render import Picture
from wetfate.report.scales import Scale

_DAY_ZERO = datetime(1899, 12, 30)  # a spreadsheet's, so that it shows a figure's CSV as dates
_MOST_DATE_TICKS = 3
_MOST_LABELS = 8  # on an axis of names
_LETTERS_ACROSS = 44  # an axis of names


class Plot(NamedTuple):
    """A picture, with the headings of its vertical and its horizontal axis."""

    result: str
    against: str
    picture: Picture


class _Abscissa(NamedTuple):
    scale: Scale
    places: Mapping[str, float]  # by the name of the test


def shown_numbers(tests: Sequence[CampaignTest]) -> dict[str, KeyNumber]:
    """By column, a number whose label and unit stand for all: the unit that most tests have."""
    shown = {}
    for column in dict.fromkeys(column for test in tests for column in test.numbers):
        numbers = [test.numbers[column] for test in tests if column in test.numbers]
        ((unit, _),) = Counter(number.unit for number in numbers).most_common(1)
        shown[column] = next(number for number in numbers if number.unit == unit)
    return shown


def heading_of(number: KeyNumber) -> str:
    """A number's label with its unit."""
    return heading_with_unit(number.label, number.unit)


def campaign_plots(tests: Sequence[CampaignTest]) -> list[Plot]:
    """Every plot that has a point. The first is of the leading number against the date."""
    tests = [test for test in tests if test.numbers]
    abscissas = list(_abscissas(tests)) if tests else []
    plots = []
    for column, shown in shown_numbers(tests).items():
        for scale, places in abscissas:
            points = [
                (places[test.name], number)
                for test in tests
                if test.name in places
                and (number := test.numbers.get(column))
                and number.si_unit == shown.si_unit
            ]
            if points:
                plots.append(Plot(heading_of(shown), scale.label, _picture(scale, shown, points)))
    return plots


def _abscissas(tests: Sequence[CampaignTest]) -> Iterator[_Abscissa]:
    """The date, each column of numbers or of a few recurring names, and the order of the rows."""
    days = {x.name: (x.moment - _DAY_ZERO) / timedelta(days=1) for x in tests if x.moment}
    if days:
        yield _Abscissa(_date_scale(list(days.values())), days)
    for heading in tests[0].cells:
        cells = {test.name: test.cells[heading] for test in tests if test.cells[heading] != ""}
        numbers = {name: cell for name, cell in cells.items() if not isinstance(cell, str)}
        labels = list(dict.fromkeys(map(str, cells.values())))
        if len(numbers) > len(cells) / 2:
            yield _Abscissa(Scale.around(heading, np.array(list(numbers.values()))), numbers)
        elif 1 < len(labels) <= min(_MOST_LABELS, len(cells) - 1):
            places = {name: float(labels.index(str(cell))) for name, cell in cells.items()}
            yield _Abscissa(_scale_of_names(heading, labels), places)
    order = {test.name: float(place) for place, test in enumerate(tests, 1)}
    yield _Abscissa(Scale("Order in the sheet", 0, len(tests) + 1), order)


def _date_scale(days: Sequence[float]) -> Scale:
    """Ticks at whole days, or at whole hours if the tests lie within two days."""
    margin = max(0.1 * (max(days) - min(days)), 1 / 24)
    low = min(days) - margin
    high = max(days) + margin
    per_day, form = (24, "%d %b %H:%M") if high - low < 2 else (1, "%d %b %Y")
    step = ceil((high - low) * per_day / _MOST_DATE_TICKS)
    # The last label must end within the figure.
    counts = range(ceil(low * per_day), floor((high - 0.12 * (high - low)) * per_day) + 1, step)
    labels = [(x / per_day, f"{_DAY_ZERO + timedelta(days=x / per_day):{form}}") for x in counts]
    return Scale("Date and time", low, high, labels=tuple(labels))


def _scale_of_names(heading: str, names: Sequence[str]) -> Scale:
    width = _LETTERS_ACROSS // len(names)
    short = [name if len(name) <= width else f"{name[: width - 1]}…" for name in names]
    return Scale(heading, -0.5, len(names) - 0.5, labels=tuple(enumerate(short)))


def _picture(scale: Scale, shown: KeyNumber, points: Sequence[tuple[float, KeyNumber]]) -> Picture:
    across = np.array([place for place, _ in points])
    amounts = [replace(number, unit_size=shown.unit_size).amounts for _, number in points]
    value, low, high = np.array(amounts).T
    is_doubtful = np.array([number.doubtful for _, number in points])
    is_sound = ~is_doubtful

    marks = []
    if np.isfinite(low + high).any():
        bars = np.column_stack([low, high, np.full(len(points), nan)]).ravel()
        marks.append(Mark("Interval", across.repeat(3), bars, palette.SKY, width=1.2))
    if is_sound.any():
        marks.append(Mark("Test", across[is_sound], value[is_sound], palette.BLUE, "dot"))
    if is_doubtful.any():
        doubtful = across[is_doubtful], value[is_doubtful]
        marks.append(Mark("Doubtful", *doubtful, palette.VERMILION, "cross"))
    # A doubtful value may be far out, and would flatten the others. Its cross stands at the edge.
    in_scale = (
        np.concatenate([x[is_sound] for x in (value, low, high)]) if is_sound.any() else value
    )
    words = f"{shown.label} against {scale.label}."
    caption = words
    if is_doubtful.any():
        caption += " A doubtful value that is off the scale stands at its edge."
    picture = plain_chart(caption, words, scale, Scale.around(heading_of(shown), in_scale), marks)
    return replace(picture, name=shown.quantity or shown.label)
