"""Every model of one tracer, and the simplest that its readings call for."""

from collections.abc import Callable, Iterable, Mapping, Sequence

import numpy as np

from wetfate.core.failures import NumericalError, attempt
from wetfate.kinds.tracer.fit.checks import body_misfit, calls_for_more
from wetfate.kinds.tracer.fit.station_fit import (
    StationFit,
    aicc_scores,
    fits_better,
    profiled,
    values_by_station,
)
from wetfate.kinds.tracer.models import RICHER_MODELS, RIVAL_OF_STORAGE, TRACER_MODELS
from wetfate.kinds.tracer.models.model import ChannelModel, Process, StationModel, TracerModel
from wetfate.science.fitting.checks import AICC_TIE
from wetfate.science.fitting.parameters import Values

# From a model, and the values by station of any model that it extends, to its fits. There are
# none if the model does not apply, as with a channel model without distances.
Fitter = Callable[[TracerModel, Mapping[str, Values]], list[StationFit]]

# A miss is gross if it is over this fraction of the peak. A model is far worse with this many times
# the rmse of another.
_GROSS_MISS = 0.05
_FAR_WORSE = 2.0
# Within this factor in rmse, two curves look alike. AICc can still part them, on details of their
# shapes that neither model has right.
_ABOUT_AS_CLOSE = 1.5


class CandidateFits:
    """The fits of the `listed` models, and of those `where_needed` that the readings call for."""

    def __init__(
        self, fitter: Fitter, listed: Sequence[str], where_needed: Sequence[str] = ()
    ) -> None:
        self.by_model: dict[str, list[StationFit]] = {}
        self.failures: dict[str, str] = {}  # why each of these could not be fitted
        # Models whose own process the readings do not show, and those that lack one they do show.
        self.unsupported: set[str] = set()
        self._superseded: set[str] = set()
        self._no_better: set[str] = set()  # at any station, than the model that they extend
        self._fitter = fitter
        # It also holds the models that were fitted only to start others from.
        self._fitted: dict[str, list[StationFit]] = {}
        self._reasons: dict[str, str] = {}
        self._delta_aicc: dict[str, float] = {}

        for name, model in TRACER_MODELS.items():
            if name in listed or (name in where_needed and self._is_needed(model)):
                self._add(name)
        # Storage and paths can give one shape, so a richer storage law has to meet two paths.
        if (
            RIVAL_OF_STORAGE in where_needed
            and RIVAL_OF_STORAGE not in self._fitted
            and self._needs_a_rival()
        ):
            self._add(RIVAL_OF_STORAGE)

    def profile(self) -> None:
        """Give every model its intervals from profiles, in place of the linearised ones."""
        for name, fits in self.by_model.items():
            with attempt():
                self.by_model[name] = profiled(fits)

    def rivals(self) -> tuple[str, str] | None:
        """The best models of storage and of paths, if both are needed and fit about as well."""
        storage = self.best_transport()
        paths = self._simplest(x for x in self.by_model if _is_of_paths(TRACER_MODELS[x]))
        if not (storage and paths and TRACER_MODELS[storage].process):
            return None
        if {storage, paths} & self.unsupported:
            return None
        delta_aicc = self.delta_aicc()
        closer, poorer = sorted((self._relative_rmse(storage), self._relative_rmse(paths)))
        falls_short = [_leave_structure(self.by_model[name]) for name in (storage, paths)]
        look_alike = poorer < _ABOUT_AS_CLOSE * closer and falls_short[0] == falls_short[1]
        is_tie = abs(delta_aicc[storage] - delta_aicc[paths]) <= AICC_TIE
        return (storage, paths) if is_tie or look_alike else None

    def _add(self, name: str) -> None:
        if fits := self._fits_of(name):
            self.by_model[name] = fits
        elif name in self._reasons:
            self.failures[name] = self._reasons[name]

    def _needs_a_rival(self) -> bool:
        tanks = self.by_model.get(TRACER_MODELS[RIVAL_OF_STORAGE].extends or "")
        if not tanks or _overrules_the_user(TRACER_MODELS[RIVAL_OF_STORAGE], tanks):
            return False
        return self.selected(needs_channel=False) in RICHER_MODELS

    def delta_aicc(self) -> dict[str, float]:
        """AICc above the lowest, summed over the stations that every model has."""
        if self._delta_aicc.keys() != self.by_model.keys():
            self._delta_aicc = self._scored()
        return self._delta_aicc

    def _scored(self) -> dict[str, float]:
        models = [{fit.station.name: fit for fit in fits} for fits in self.by_model.values()]
        totals = np.zeros(len(models))
        for station in models[0] if models else ():
            if all(station in fits for fits in models):
                totals += aicc_scores([fits[station] for fits in models])
        # A score is infinite where there are too few readings for a model's parameters.
        lowest = totals[np.isfinite(totals)].min(initial=np.finfo(float).max)
        return dict(zip(self.by_model, (totals - lowest).tolist(), strict=True))

    def best_transport(self) -> str | None:
        """The simplest transport model that the readings support, if any was fitted."""
        return self._simplest(
            x for x in self.by_model if isinstance(TRACER_MODELS[x], ChannelModel)
        )

    def selected(self, *, needs_channel: bool) -> str | None:
        """The model to recommend, describe and use.

        A transport model says more than a distribution of residence times. It gives way to one
        only if that fits clearly better, and nothing `needs_channel`.
        """
        transport = self.best_transport()
        other = self._simplest(
            x for x in self.by_model if isinstance(TRACER_MODELS[x], StationModel)
        )
        if transport is None or other is None:
            return transport or other
        close = self._without_gross_misses([transport, other])
        if len(close) == 1 and not needs_channel:
            return close[0]
        if self.rivals() == (transport, other):
            return transport
        delta_aicc = self.delta_aicc()
        clearly_better = delta_aicc[other] < delta_aicc[transport] - AICC_TIE
        unsupported = transport in self.unsupported and other not in self.unsupported
        return other if (clearly_better or unsupported) and not needs_channel else transport

    def _simplest(self, among: Iterable[str]) -> str | None:
        """The model with the fewest parameters of those that fit about as well as the best."""
        delta_aicc = self.delta_aicc()
        among = self._without_gross_misses(list(among))
        ruled_out = self.unsupported | self._superseded
        eligible = [name for name in among if name not in ruled_out] or among
        if not eligible:
            return None
        lowest = min(delta_aicc[name] for name in eligible)
        close = [name for name in eligible if delta_aicc[name] <= lowest + AICC_TIE]
        return min(close, key=lambda name: (self._parameter_count(name), delta_aicc[name]))

    def _without_gross_misses(self, names: Sequence[str]) -> list[str]:
        """The models, less any that misses the rise or the peak grossly where another does not.

        AICc takes a smooth miss for autocorrelated noise, and can make light of it.
        """
        rmse = {name: self._relative_rmse(name) for name in names}
        limit = _FAR_WORSE * min(rmse.values(), default=0.0)
        return [name for name in names if rmse[name] <= limit or not self._misses_grossly(name)]

    def _relative_rmse(self, name: str) -> float:
        return float(np.mean([fit.rmse / fit.station.peak for fit in self.by_model[name]]))

    def _misses_grossly(self, name: str) -> bool:
        return bool(np.mean([body_misfit(fit) for fit in self.by_model[name]]) > _GROSS_MISS)

    def _parameter_count(self, name: str) -> float:
        return float(np.mean([len(fit.free) for fit in self.by_model[name]]))

    def _is_needed(self, model: TracerModel) -> bool:
        """Whether the model that it extends has earned its place, and no simpler one will do."""
        if model.extends not in self.by_model or model.extends in self._no_better:
            return False
        # What the readings cannot size, they cannot size with yet another part added, unless the
        # lack of that part is what threw the fit.
        is_unsized = model.extends in self.unsupported and model.extends in RICHER_MODELS
        if is_unsized and not self._misses_grossly(model.extends):
            return False
        if _overrules_the_user(model, self.by_model[model.extends]):
            return False
        # Two ways to extend one model are rivals, so each is tried whatever the other achieves.
        simpler = [
            fits
            for name, fits in self.by_model.items()
            if TRACER_MODELS[name].extends != model.extends and name not in self.unsupported
        ]
        return all(map(_leave_structure, [self.by_model[model.extends], *simpler]))

    def _fits_of(self, name: str) -> list[StationFit]:
        if name not in self._fitted:
            self._fitted[name] = self._fit(TRACER_MODELS[name])
        return self._fitted[name]

    def _fit(self, model: TracerModel) -> list[StationFit]:
        simpler = self._fits_of(model.extends) if model.extends else []
        if model.extends in self._reasons:
            self._reasons[model.name] = "the simpler model that it starts from failed"
            return []
        with attempt() as failure:
            fits = self._fitter(model, values_by_station(simpler))
            if not all(np.isfinite(fit.rss) for fit in fits):
                raise NumericalError("the fitted curve is not finite")
            if fits and model.process:
                return self._judge(model, model.process, fits, simpler)
            return fits
        self._reasons[model.name] = failure.reason
        return []

    def _judge(
        self,
        model: TracerModel,
        process: Process,
        fits: Sequence[StationFit],
        simpler: Sequence[StationFit],
    ) -> list[StationFit]:
        """The fits, with the process marked at each station that does not need it."""
        judged = []
        shown = False
        self._no_better.add(model.name)
        for fit, simpler_fit in zip(fits, simpler, strict=True):
            if _needs(process, fit, simpler_fit):
                judged.append(fit)
                self._no_better.discard(model.name)
                shown = shown or fit.is_sure_of(process.must_determine)
            else:
                judged.append(fit.without_evidence(process.quantities))
        if not shown:
            self.unsupported.add(model.name)
        elif model.reactive and model.extends:
            # A reaction belongs to the compound, so one station that shows it is enough.
            self._superseded.add(model.extends)
        return judged


def _is_of_paths(model: TracerModel) -> bool:
    return isinstance(model, StationModel) and model.process is not None


def _leave_structure(fits: Sequence[StationFit]) -> bool:
    """Whether a model falls short at half of its stations or more."""
    return 2 * sum(map(calls_for_more, fits)) >= len(fits)


def _overrules_the_user(model: TracerModel, simpler: Sequence[StationFit]) -> bool:
    """Whether a model lacks a parameter that the user has set in the one that it extends."""
    own = {"mass_factor", *(spec.quantity for spec in model.parameters)}
    return any((fit.station.curve.parameters.keys() & fit.values) - own for fit in simpler)


def _needs(process: Process, fit: StationFit, simpler: StationFit) -> bool:
    """Whether a process improves a fit or, if the user has fixed it, is switched on."""
    if len(fit.free) == len(simpler.free):
        return all(fit.values[name] > 0 for name in process.switches)
    return fits_better(fit, simpler)
