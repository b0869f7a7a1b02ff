"""What the fits of every model share."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from math import sqrt

import numpy as np

from wetfate.fitting.parameters import Parameter, Values
from wetfate.fitting.uncertainty import improves
from wetfate.records import Array, Uncertain
from wetfate.tracer.route import Station

# The accuracy of the models, as a share of the peak.
PRECISION = 1e-4
# The search among starts uses this many readings at most; the final descent uses them all.
SEARCH_READINGS = 400


@dataclass(frozen=True)
class StationFit:
    """One model's result at one station."""

    station: Station
    values: Values
    estimates: dict[str, Uncertain]
    fitted: Array
    free: int
    converged: bool
    unsteady: bool = False  # solved in real time, not on the steady-flow clock

    @property
    def residuals(self) -> Array:
        return self.station.excess.value - self.fitted

    @property
    def rss(self) -> float:
        return float(self.residuals @ self.residuals)

    @property
    def rmse(self) -> float:
        return sqrt(self.rss / len(self.fitted))


def time_scales(station: Station, above: Station | None) -> list[float]:
    """Rough travel times to a station, s, from the one above it or from the inlet."""
    lags = np.subtract(station.lags, above.lags if above else 0.0)
    positive = sorted({float(lag) for lag in lags if lag > 0})
    return positive or [float(np.ptp(station.excess.time)) / 10]


def loss_rate(name: str, time: float) -> Parameter:
    """A first-order rate, which may be zero, in a reach that takes `time` seconds to cross."""
    # A storage zone can be a perfect sink, and the channel still show tracer.
    most = 1e3 if name.startswith("storage") else 50
    return Parameter(name, 0.3 / time, 0.0, most / time, logarithmic=False)


def is_doubtful(fit: StationFit, name: str) -> bool:
    return bool({"not_identifiable", "at_bound"} & {*fit.estimates[name].flags})


def fits_better(fit: StationFit, simpler: StationFit) -> bool:
    """Whether a model's further parameters lower the sum of squares beyond chance."""
    count = len(fit.fitted)
    floor = count * (PRECISION * fit.station.peak) ** 2
    return improves(simpler.rss + floor, fit.rss + floor, fit.free - simpler.free, count - fit.free)


def without_evidence(fit: StationFit, names: Iterable[str]) -> StationFit:
    """A process that does not improve the fit was fitted to noise, whatever its formal error."""
    estimates = dict(fit.estimates)
    for name in names:
        if (found := estimates.get(name)) and "fixed" not in found.flags:
            flags = tuple(dict.fromkeys(("not_identifiable", *found.flags)))
            estimates[name] = Uncertain(found.value, flags=flags)
    return replace(fit, estimates=estimates)
