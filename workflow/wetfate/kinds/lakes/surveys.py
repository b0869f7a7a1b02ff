"""What a basin's surveys stand for: moments or means over a span, of all the year or one season."""

from calendar import month_abbr

import numpy as np

from wetfate.core.records import Array
from wetfate.kinds.lakes.records import LakeBasin
from wetfate.science.lakes.system import MassBalance

_SEASON = 1 / 3  # of a year
_ROUNDING = 1e-9  # years


def modelled_surveys(basin: LakeBasin, balance: MassBalance, place: int) -> Array:
    """What a mass balance gives for each survey of the basin at this `place` in it, kg/m3."""
    assert basin.samples is not None
    middles = basin.samples.x
    surface = basin.survey_layer == "surface"
    if not basin.survey_span:
        return balance.at(middles, surface=surface)[:, place]
    half = basin.survey_span / 2
    return balance.mean_between(middles - half, middles + half, surface=surface)[:, place]


def only_season(basin: LakeBasin) -> str:
    """The months that hold all of a basin's surveys, as in "Jul to Sep", if they are one season."""
    if basin.samples is None:
        return ""
    times_of_year = np.sort(basin.samples.x % 1)
    gaps = np.diff(times_of_year, append=times_of_year[0] + 1)
    length = 1 - gaps.max() + basin.survey_span
    if length > _SEASON + _ROUNDING:
        return ""
    last = times_of_year[gaps.argmax()] + basin.survey_span / 2
    first = last - length + _ROUNDING
    # A span that ends on the first of a month holds none of that month.
    ends = (first, last - _ROUNDING if basin.survey_span else last + _ROUNDING)
    return " to ".join(dict.fromkeys(month_abbr[int(12 * (end % 1)) + 1] for end in ends))
