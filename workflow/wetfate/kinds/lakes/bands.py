"""A run of the mass balance, with the 95 % bands that the errors of its rates put on it."""

from collections.abc import Callable

import numpy as np

from wetfate.core.propagation import linear_margin
from wetfate.core.records import Z_95, Array, Uncertain
from wetfate.kinds.lakes.forcing import build_system
from wetfate.kinds.lakes.records import LakeRates, LakeScenario, LakesData
from wetfate.science.lakes.pathways import residence_time
from wetfate.science.lakes.system import MassBalance

_STEP = 5e-4  # of the way to a 95 % limit, for the slope of a result
_WIDEST_LOG_BAND = 50  # keeps a band finite


class UncertainRun:
    """The mass balance at the `best` rates, and the bands that their errors put on its results.

    A fitted rate may be negative, or reach below zero within its interval. No basin makes mass,
    so neither the best run nor a band goes below a rate of zero.
    """

    def __init__(
        self, lakes: LakesData, rates: LakeRates, scenario: LakeScenario | None = None
    ) -> None:
        self._lakes = lakes
        self._scenario = scenario
        fitted_rates = np.array(rates.transformation)
        starts = np.array(rates.initial_concentration)
        best_rates = np.maximum(fitted_rates, 0)
        self.best = self._balance(best_rates, starts)
        self.has_band = bool(rates.shifts)

        shifts = Z_95 * np.reshape(rates.shifts, (-1, 2, len(starts)))
        self._stepped = [
            self._balance(best_rates + of_rates, starts + of_starts)
            for of_rates, of_starts in _STEP * shifts
        ]
        rate_margin, start_margin = np.linalg.norm(shifts, axis=0)
        slowest_rates = fitted_rates - rate_margin
        self._rate_limits = np.maximum([slowest_rates, fitted_rates + rate_margin], 0)
        self._slowest = []
        if np.any(slowest_rates < 0):
            self._slowest = [
                self._balance(np.maximum(slowest_rates, 0), np.maximum(start, 0))
                for start in (starts - start_margin, starts + start_margin)
            ]

    def band(self, result: Callable[[MassBalance], Array]) -> tuple[Array, Array]:
        """The 95 % limits of a result by the delta method, or NaN if the rates have no errors.

        They are even in the logarithm, which loss at an uncertain rate calls for. The upper one is
        cut at what the slowest possible rates give.
        """
        value = result(self.best)
        if not self.has_band:
            return np.full_like(value, np.nan), np.full_like(value, np.nan)
        margin = linear_margin(value, ((result(balance), _STEP) for balance in self._stepped))
        log_margin = np.divide(margin, value, out=np.zeros_like(margin), where=value > 0)
        factor = np.exp(np.minimum(log_margin, _WIDEST_LOG_BAND))
        high = value * factor
        if self._slowest:
            ceiling = np.max([value, *map(result, self._slowest)], axis=0)
            high = np.minimum(high, ceiling)
        return value / factor, high

    def residence_time(self, place: int) -> Uncertain:
        """The compound's residence time in a basin, s, with the limits that its own rate gives."""
        system = self.best.system
        at_surface = self.best.surface_ratio(place)

        def at_rate(transformation: float) -> float:
            return residence_time(
                at_surface * system.mean_flushing(place),
                transformation,
                system.net_sedimentation(place),
                at_surface * system.volatilization[place],
            )

        value = at_rate(system.transformation[place])
        slowest, fastest = self._rate_limits[:, place]
        if slowest == fastest:
            return Uncertain(value)
        return Uncertain(value, low=at_rate(fastest), high=at_rate(slowest))

    def _balance(self, transformation: Array, initial_concentration: Array) -> MassBalance:
        rates = LakeRates(tuple(transformation), tuple(initial_concentration))
        return MassBalance(build_system(self._lakes, rates, self._scenario))
