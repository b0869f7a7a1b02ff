"""Numbers that stand for no reading: those that the user lists, and those that look like it."""

import re
from collections.abc import Sequence
from math import isclose, nan
from typing import NamedTuple

import numpy as np

from wetfate.core.records import Array

# Runs of one digit such as -99.99 and 8888, the overflow of loggers and of 16-bit words, and the
# fill values of floating-point files.
_CODE = re.compile(
    r"[-−+]?(?:(?:9{2,}(?:[.,]9+)?|8{3,}(?:[.,]8+)?|7{3,}(?:[.,]7+)?|[67]999|9998|3276[78]|65535)"
    r"(?:[.,]?(?<=[.,])0*|(?<=[.,]\d)0+|(?<=[.,]\d\d)0+)?|\d(?:[.,]\d+)?[eE]\+?(?:20|3\d))"
    r"|[-−]9(?:[.,](?:9+0*|0*))?"
)
_SINGLE_PRECISION = 2e-7  # a logger may store -99.9 as -99.900002
_NEIGHBOURS = 3  # on each side
# A code lies this many times its neighbours' range beyond them, and half its own size or more.
_FAR = 3
_LEAST_GAP_SHARE = 0.5
# A negative code is one too if no reading goes even this share of the way down to it.
_NEGATIVE_SHARE = 0.1
# A reading of 99 or 999 is rare, but not so rare that it may be skipped unasked.
_LEAST_CERTAIN_CODE = 1000


def value_of(cell: str) -> float:
    """The number in a cell with either decimal mark, or the limit in '<0.5'; else NaN."""
    try:
        return float(cell.lstrip("'<>").replace(",", ".").replace("−", "-"))
    except ValueError:
        return nan


class ListedCodes:
    """The codes that a user lists. Numbers match by value, so -99.9 stands for -99.90."""

    def __init__(self, codes: Sequence[str]) -> None:
        self._codes = codes
        self._values = {code: value_of(code) for code in codes if code[:1] not in "<>"}
        self._matched: set[str] = set()

    def __contains__(self, cell: str) -> bool:
        if not self._codes:
            return False
        if cell in self._codes:
            self._matched.add(cell)
            return True
        if cell[:1] in "<>":
            return False
        value = value_of(cell)
        for code, code_value in self._values.items():
            if isclose(value, code_value, rel_tol=_SINGLE_PRECISION):
                self._matched.add(code)
                return True
        return False

    def match_any(self, cells: Sequence[str]) -> bool:
        """Whether any of these cells is a code."""
        if not self._codes:
            return False
        distinct = set(cells)
        if not distinct.isdisjoint(self._codes):
            return True
        numbers = [value_of(cell) for cell in distinct if ":" not in cell]
        codes = list(self._values.values())
        return bool(np.isclose(np.c_[numbers], codes, rtol=2 * _SINGLE_PRECISION, atol=0).any())

    @property
    def matched(self) -> list[str]:
        """The codes that some cell has matched."""
        return [code for code in self._codes if code in self._matched]

    @property
    def unmatched(self) -> list[str]:
        """The codes that no cell has matched."""
        return [code for code in self._codes if code not in self._matched]


class Suspect(NamedTuple):
    """A cell that looks like a code, and lies far outside its neighbours."""

    place: int  # among the cells of its column
    is_certain: bool


def suspected_codes(cells: Sequence[str], *, is_key: bool = False) -> list[Suspect]:
    """The cells of a column that are more likely codes than readings.

    A key, such as a time, may pass through any number, but only in its turn.
    """
    spellings = set(filter(_CODE.fullmatch, {cell for cell in cells if ":" not in cell}))
    if not spellings:
        return []
    values = np.array([value_of(cell) for cell in cells])
    is_code_like = np.array([cell in spellings for cell in cells])
    ordinary = np.flatnonzero(~is_code_like & np.isfinite(values))
    if len(ordinary) < 2:
        return []
    lowest = values[ordinary].min()

    suspects = []
    for place in np.flatnonzero(is_code_like).tolist():
        value = float(values[place])
        split = int(np.searchsorted(ordinary, place))
        before = values[ordinary[max(split - _NEIGHBOURS, 0) : split]]
        after = values[ordinary[split : split + _NEIGHBOURS]]
        is_certain = value < 0 or value >= _LEAST_CERTAIN_CODE
        if is_key:
            is_suspect = is_certain and _is_out_of_turn(value, before, after)
        else:
            is_alone_below_zero = value < 0 and lowest > _NEGATIVE_SHARE * value
            is_suspect = is_alone_below_zero or _is_far(value, np.concatenate([before, after]))
        if is_suspect:
            suspects.append(Suspect(place, is_certain))
    return suspects


def _is_far(value: float, neighbours: Array) -> bool:
    gap = max(neighbours.min() - value, value - neighbours.max())
    return bool(gap > _FAR * np.ptp(neighbours) and gap > _LEAST_GAP_SHARE * abs(value))


def _is_out_of_turn(value: float, before: Array, after: Array) -> bool:
    if len(before) and len(after) and before[-1] <= after[0]:
        is_ascending = len(before) < 2 or before[-2] <= before[-1]
        if is_ascending:
            return not before[-1] <= value <= after[0]
    return _is_far(value, np.concatenate([before, after]))
