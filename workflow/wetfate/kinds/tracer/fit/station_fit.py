"""One model's result at one station, and its comparison with others."""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from math import sqrt
from typing import Self

from wetfate.core.censoring import censored_residuals
from wetfate.core.flags import Flag
from wetfate.core.formatting import duration
from wetfate.core.progress import progress
from wetfate.core.records import Array, Line, Uncertain
from wetfate.kinds.tracer.fit.fit_intervals import FitIntervals, may_be_skewed
from wetfate.kinds.tracer.models.model import TracerModel
from wetfate.kinds.tracer.setup.fit_setup import FitSetup
from wetfate.kinds.tracer.setup.station import Station
from wetfate.science.fitting.checks import AICC_TIE, aicc
from wetfate.science.fitting.joint_noise import SeriesResiduals, whitened_cost
from wetfate.science.fitting.parameters import Parameter, Values
from wetfate.science.fitting.verdict import FittedSeries, FitVerdict, judge_fit
from wetfate.science.rtd.misfit import Part, PartMisfit, misfit_by_part

# The search among starts uses this many readings at most; the final descent uses them all.
SEARCH_READINGS = 400


@dataclass(frozen=True, kw_only=True)
class StationFit:
    """One model's result at one station."""

    model: TracerModel
    station: Station
    parameters: Sequence[Parameter]
    values: Values
    estimates: dict[str, Uncertain]  # of the parameters, and of what is derived from them
    fitted: Array  # at the times of the readings
    converged: bool
    misfit: SeriesResiduals
    shifts: Sequence[Values]  # as in the stored `Fit`
    extremes: Sequence[Values] = ()
    intervals: FitIntervals | None = None  # where profiles can improve on the linearised ones
    unsupported: frozenset[str] = frozenset()  # quantities that were fitted to noise
    unsteady: bool = False  # solved in real time, not on the steady-flow clock

    @property
    def free(self) -> list[Parameter]:
        """The parameters that were fitted."""
        return [parameter for parameter in self.parameters if parameter.fixed is None]

    @cached_property
    def rss(self) -> float:
        """The sum of the squared residuals."""
        residuals = censored_residuals(self.fitted, self.station.bounds)
        return float(residuals @ residuals)

    @property
    def rmse(self) -> float:
        """The root-mean-square residual."""
        return sqrt(self.rss / len(self.fitted))

    @cached_property
    def misfit_by_part(self) -> dict[Part, PartMisfit]:
        """How far the model misses the rise, the peak and the tail."""
        # A censored reading is taken at the nearest value to the model that it allows.
        readings = self.fitted - censored_residuals(self.fitted, self.station.bounds)
        return misfit_by_part(readings, self.fitted)

    @cached_property
    def verdict(self) -> FitVerdict:
        """Whether the fit is poor, or has not converged. A long record is judged in its means."""
        series = self.misfit.series
        modelled = series.readings + series.scale * self.misfit.residuals
        readings = Line("elapsed", series.time, series.readings)
        compared = FittedSeries("the readings", readings, modelled, place=duration)
        return judge_fit([compared], converged=self.converged)

    def determines(self, quantity: str) -> bool:
        """Whether the readings, or the user, fix a quantity."""
        return not {Flag.NOT_IDENTIFIABLE, Flag.AT_BOUND} & set(self.estimates[quantity].flags)

    def is_sure_of(self, quantities: Collection[str]) -> bool:
        """Whether it `determines` all of them, with profiles to confirm any that is borderline."""
        if not all(map(self.determines, quantities)):
            return False
        estimates = [self.estimates[name] for name in quantities]
        if not self.intervals or not any(map(may_be_skewed, estimates)):
            return True
        self.intervals.profile([x.name for x in self.free if x.name in quantities])
        return all(map(_with_profiles(self).determines, quantities))

    def without_evidence(self, quantities: Collection[str]) -> Self:
        """This fit with some quantities marked as fitted to noise, whatever their formal error."""
        estimates = dict(self.estimates)
        for name in estimates.keys() & quantities:
            estimate = estimates[name]
            if Flag.FIXED not in estimate.flags:
                flags = tuple(dict.fromkeys((Flag.NOT_IDENTIFIABLE, *estimate.flags)))
                estimates[name] = Uncertain(estimate.value, flags=flags)
        return replace(self, estimates=estimates, unsupported=frozenset(quantities))


# A model's fits in another setup, going downstream. There are none if it cannot be fitted.
Refit = Callable[[TracerModel, FitSetup], list[StationFit]]


def profiled(fits: Sequence[StationFit]) -> list[StationFit]:
    """One model's fits with intervals from profiles, which take most of the time of a fit."""
    for fit in progress(fits, "Confidence intervals"):
        if fit.intervals:
            fit.intervals.profile([x.name for x in fit.free if x.name not in fit.unsupported])
    return [_with_profiles(fit) for fit in fits]


def _with_profiles(fit: StationFit) -> StationFit:
    if not fit.intervals:
        return fit
    found = fit.intervals.estimates()
    estimates = {
        name: estimate if name in fit.unsupported else found.get(name, estimate)
        for name, estimate in fit.estimates.items()
    }
    return replace(fit, estimates=estimates, extremes=fit.intervals.extremes(), intervals=None)


def values_by_station(fits: Iterable[StationFit]) -> dict[str, Values]:
    """The values of each fit, under the name of its station."""
    return {fit.station.name: fit.values for fit in fits}


def aicc_scores(fits: Sequence[StationFit]) -> list[float]:
    """The AICc of models at one station, under the noise that the closest of them leaves."""
    judge = min(fits, key=lambda fit: fit.rss).misfit
    count = len(judge.residuals)
    return [aicc(whitened_cost([fit.misfit], [judge]), count, len(fit.free)) for fit in fits]


def fits_better(fit: StationFit, simpler: StationFit) -> bool:
    """Whether a model's further parameters earn their place."""
    score, simpler_score = aicc_scores([fit, simpler])
    return score < simpler_score - AICC_TIE
