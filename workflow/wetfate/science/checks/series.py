"""A series of samples or readings, as the general checks see it."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from math import inf
from typing import Generic

import numpy as np

from wetfate.core.formatting import listed, number
from wetfate.core.records import Array, Line, Mask
from wetfate.core.suspicions import Inputs

# With fewer, the samples cannot judge each other.
FEWEST_SAMPLES = 5
# Values under this fraction of the typical one count as that, so that a zero has a logarithm.
LOG_FLOOR = 1e-3
_MOST_PLACES_NAMED = 4


def few(places: list[str]) -> str:
    """The first few places in words, and the number of any others."""
    named = places[:_MOST_PLACES_NAMED]
    further = len(places) - len(named)
    return listed([*named, f"{further} more"] if further else named)


def merged(first: Line, second: Line) -> Line:
    """The samples of both, in order."""
    censoring = [0 * x.value if x.censoring is None else x.censoring for x in (first, second)]
    has_censoring = first.censoring is not None or second.censoring is not None
    both = replace(
        first,
        x=np.append(first.x, second.x),
        value=np.append(first.value, second.value),
        censoring=np.concatenate(censoring) if has_censoring else None,
    )
    return both.taken(np.argsort(both.x, kind="stable"))


@dataclass(frozen=True, eq=False)
class CheckedSeries(Generic[Inputs]):
    """Samples in the order of their times or places, and the way to put others in their stead."""

    subject: str
    samples: Line
    replaced: Callable[[Line], Inputs]
    place: Callable[[float], str] = number  # a time or a distance, as the user knows it
    # What a fitted curve, or a regression on flow and season, gives for each sample.
    expected: Array | None = None
    # Whether `expected` is a first-order decline fitted to these very samples, which may be few.
    is_first_order: bool = False
    # What the results take the samples to cover. None if a model bridges the gaps.
    span: tuple[float, float] | None = None
    # How much has passed by each time or place, such as water. By default all count alike.
    passed: Callable[[Array], Array] = np.asarray
    # The shortest part of the span that has key numbers of its own, such as a year.
    shortest_reported: float = inf
    # Whether it jumps and holds by nature, as the flow of storms and pumps does.
    is_episodic: bool = False
    # Whether its samples are positive and follow a smooth line, as a breakthrough curve does.
    is_smooth: bool = False
    resolution: float = 0.0  # of the instrument, where that can make readings repeat
    shown: Callable[[float], str] | None = None  # a value with its unit, as the user knows it

    @property
    def is_limit(self) -> Mask:
        """Which samples are non-detects or over range."""
        censoring = self.samples.censoring
        return np.zeros(len(self.samples.x), bool) if censoring is None else censoring != 0

    def places(self, stretches: list[slice]) -> str:
        """Where some stretches of samples lie, as in "3 May (41 mg/L) and 1 June to 9 June"."""
        names = []
        for stretch in stretches:
            first, last = self.samples.x[stretch][[0, -1]].tolist()
            name = " to ".join(dict.fromkeys([self.place(first), self.place(last)]))
            if self.shown:
                values = self.samples.value[stretch]
                ends = dict.fromkeys(map(self.shown, (values.min(), values.max())))
                name += f" ({' to '.join(ends)})"
            names.append(name)
        return few(names)

    def without(self, stretches: list[slice]) -> Inputs:
        """The inputs with these stretches of samples left out."""
        kept = np.ones(len(self.samples.x), bool)
        for stretch in stretches:
            kept[stretch] = False
        return self.replaced(self.samples.taken(kept))
