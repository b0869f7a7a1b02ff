"""What the fits of every model share."""

from dataclasses import dataclass

import numpy as np

from wetfate.fitting.parameters import Values
from wetfate.fitting.uncertainty import Uncertain
from wetfate.records import Array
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

    @property
    def residuals(self) -> Array:
        return self.station.excess.value - self.fitted

    @property
    def rss(self) -> float:
        return float(self.residuals @ self.residuals)


def time_scales(station: Station, above: Station | None) -> list[float]:
    """Rough travel times to a station, s, from the one above it or from the inlet."""
    lags = np.subtract(station.lags, above.lags if above else 0.0)
    positive = sorted({float(lag) for lag in lags if lag > 0})
    return positive or [float(np.ptp(station.excess.time)) / 10]
