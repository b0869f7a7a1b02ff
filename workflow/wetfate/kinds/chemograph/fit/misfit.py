"""A model's misfit to the outflow samples of every compound, and the noise that it shows."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from wetfate.core.records import Array, Series
from wetfate.kinds.chemograph.basin import WetlandBasin
from wetfate.kinds.chemograph.calendar import time_in_words
from wetfate.kinds.chemograph.inputs import SampledStream, as_line
from wetfate.kinds.chemograph.records import Model, Samples
from wetfate.kinds.chemograph.screening import samples_name
from wetfate.science.fitting.joint_noise import JointNoise, WeightedSeries
from wetfate.science.fitting.parameters import Values
from wetfate.science.fitting.verdict import FittedSeries
from wetfate.science.reactors.balance import segment_weights

# No sample is given less noise than this share of the median, so that a few low ones cannot rule.
_LEAST_SIGMA = 1 / 3


@dataclass(frozen=True, eq=False)
class Compared:
    """One compound's outflow samples within a model's period."""

    samples: Samples
    weights: Array  # of the weighted sum of squared deviations (WSDS)
    rows: slice  # of its residuals among those of all compounds
    sigma: Array | float = 1.0  # the relative size of each sample's noise, where that is known

    @property
    def scale(self) -> float:
        """The highest sample, kg/m3, which makes compounds count alike."""
        return float(np.abs(self.samples.readings.value).max()) or 1.0

    @property
    def root_weights(self) -> Array:
        """The factor on each scaled deviation. The squares of these have a mean of one."""
        weights = self.weights / self.sigma**2
        return np.asarray(np.sqrt(weights / weights.mean()))

    @property
    def weighted_series(self) -> WeightedSeries:
        """The samples, as the noise model takes them."""
        return WeightedSeries(
            time=self.samples.readings.time,
            readings=self.samples.readings.value,
            is_censored=self.samples.censoring.value != 0,
            peak=self.scale,
            scale=self.scale,
            weights=self.root_weights,
        )


class OutflowResiduals:
    """The residuals of one model, end to end for all the compounds that have outflow samples.

    Any `sigmas` weigh each compound's samples by their noise, and any `emphasis` by choice.
    """

    def __init__(
        self,
        basin: WetlandBasin,
        model: Model,
        sigmas: Mapping[str, Series] | None = None,
        emphasis: Mapping[str, Array] | None = None,
    ) -> None:
        self.sigmas = sigmas or {}
        self.basin = basin
        self.model = model
        self._run = basin.runner_of_all(model)
        self.compared: dict[str, Compared] = {}
        self.count = 0
        record = basin.record
        for solute in record.solutes:
            samples = _samples_until(solute.outflow, model.until or record.duration)
            if samples:
                time = samples.readings.time
                weights = segment_weights(time, np.array(record.segments))
                weights = weights * (emphasis or {}).get(solute.name, 1.0)
                rows = slice(self.count, self.count + len(weights))
                sigma = self.sigmas[solute.name].at(time) if solute.name in self.sigmas else 1.0
                self.compared[solute.name] = Compared(samples, weights, rows, sigma)
                self.count = rows.stop

    def modelled(self, values: Values) -> dict[str, Array]:
        """The model's outflow at each sample, kg/m3, by compound."""
        runs = self._run(values)
        return {
            name: runs[name].outlet.at(each.samples.readings.time)
            for name, each in self.compared.items()
        }

    def fitted_series(self, values: Values) -> dict[str, FittedSeries]:
        """Each compound's samples beside the model, as the verdict on a fit takes them."""
        record = self.basin.record
        return {
            name: FittedSeries(
                name=f"the {samples_name(record, SampledStream(name, 'outflow'))}",
                samples=as_line(self.compared[name].samples),
                modelled=modelled,
                place=partial(time_in_words, record),
            )
            for name, modelled in self.modelled(values).items()
        }

    def deviations(self, values: Values) -> dict[str, Array]:
        """The model less each sample, kg/m3, by compound."""
        modelled = self.modelled(values)
        return {name: x.samples.residuals(modelled[name]) for name, x in self.compared.items()}

    def residuals(self, values: Values) -> Array:
        """The deviations, weighted and free of units."""
        deviations = self.deviations(values)
        return np.concatenate(
            [
                deviations[name] * each.root_weights / each.scale
                for name, each in self.compared.items()
            ]
        )

    def inflow_errors(self, values: Values) -> list[Array]:
        """The change in the residuals under one standard error of each smoothed inflow's mean.

        Smoothing takes the scatter of those samples out of the residuals, but not out of that mean.
        """
        corrections = self.basin.corrections
        changes = []
        for name, stderr in self.basin.mean_errors.items():
            moved = replace(
                self.basin, corrections={**corrections, name: corrections[name] + stderr}
            )
            residuals = OutflowResiduals(moved, self.model, self.sigmas).residuals(values)
            changes.append(residuals - self.residuals(values))
        return changes

    def noise_model(self) -> JointNoise:
        """The noise of these residuals, yet to be estimated. Compounds are independent."""
        series = [each.weighted_series for each in self.compared.values()]
        return JointNoise(series, limits_misfit=True)

    def growing_sigmas(self, noise: JointNoise) -> dict[str, Series]:
        """The noise of each sample, for the compounds whose noise grows with the level."""
        sigmas = {}
        for (name, compared), each in zip(self.compared.items(), noise.by_series, strict=True):
            if each.noise.grows:
                sigma = np.maximum(each.noise.sigma, _LEAST_SIGMA * np.median(each.noise.sigma))
                sigmas[name] = Series(compared.samples.readings.time, sigma)
        return sigmas


def _samples_until(samples: Samples | None, end: float) -> Samples | None:
    """The samples from the start of the period to `end`, or None if there are none."""
    if not samples:
        return None
    readings = samples.readings.between(0, end)
    if not len(readings.time):
        return None
    return replace(samples, readings=readings, censoring=samples.censoring.between(0, end))
