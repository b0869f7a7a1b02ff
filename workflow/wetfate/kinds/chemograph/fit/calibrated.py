"""A model with its fitted values, and its results under any interpretation of the data."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from wetfate.core.records import RowKey, Series
from wetfate.kinds.chemograph.basin import WetlandBasin
from wetfate.kinds.chemograph.fit.misfit import OutflowResiduals
from wetfate.kinds.chemograph.fit.mixing_fit import row_of_tanks
from wetfate.kinds.chemograph.fit.rate_fit import refit
from wetfate.kinds.chemograph.inputs import ChemographInputs, SampledStream
from wetfate.kinds.chemograph.records import USUAL_TANKS, ChemographFit, Model, RivalLaw
from wetfate.science.fitting.parameters import Values
from wetfate.science.fitting.prediction import SampleScatter
from wetfate.science.reactors.network import Network

# What a stage works out from a model and the values of its parameters.
Outcome = Callable[[WetlandBasin, Model, Values], dict[RowKey, float]]


@dataclass(frozen=True, eq=False)
class CalibratedModel:
    """A model, the `inputs` that it was fitted to, and the `values` that came of that."""

    inputs: ChemographInputs
    model: Model
    network: Network | None
    values: Values
    sigmas: Mapping[str, Series] = field(default_factory=dict)
    smoothing: float = 0.0  # of the inflow samples
    rivals: Sequence[RivalLaw] = ()
    scatter: Mapping[str, SampleScatter] = field(default_factory=dict)  # of the outflow samples

    def basin(self, inputs: ChemographInputs) -> WetlandBasin:
        """The basin that it runs on."""
        network = inputs.variant.network if inputs.variant else None
        basin = WetlandBasin(
            inputs.record,
            inputs.water,
            network or self.network,
            inputs.inlets,
            scatter=self.scatter,
        )
        return basin.smoothed(self.smoothing)

    def has_clear_rival(self, compound: str) -> bool:
        """Whether a drift or another law fits a compound's samples clearly better."""
        return any(rival.is_clear and rival.compound == compound for rival in self.rivals)

    def misfit(self, inputs: ChemographInputs) -> OutflowResiduals:
        """Its residuals, weighted as they were in its fit."""
        return OutflowResiduals(self.basin(inputs), self.model, self.sigmas, inputs.weights)

    def refitted(self, inputs: ChemographInputs) -> Values:
        """The values that suit other inputs. They stay if too few samples are left to fit."""
        free_count = sum(tie.constraint.fixed is None for tie in self.model.ties)
        is_same = inputs.record is self.inputs.record and inputs.filled is self.inputs.filled
        if not free_count or (is_same and not inputs.weights):
            return self.values
        misfit = self.misfit(inputs)
        return refit(misfit, self.values).values if misfit.count >= free_count else self.values

    def results(self, outcome: Outcome, inputs: ChemographInputs) -> dict[RowKey, float]:
        """An `outcome`, with the model fitted again to these inputs."""
        if inputs.follows_flows:
            return self._corrected_for_flows(outcome)
        values = {**self.refitted(inputs), **(inputs.variant.values if inputs.variant else {})}
        return outcome(self.basin(inputs), self.model, values)

    def _corrected_for_flows(self, outcome: Outcome) -> dict[RowKey, float]:
        """A convolution's outcome, scaled by the ratio that real and steady flows give in tanks."""
        network = row_of_tanks(USUAL_TANKS)
        model = Model(
            self.model.name,
            tuple(replace(tie, reactors=tuple(network.reactors)) for tie in self.model.ties),
            initial_concentration=self.model.initial_concentration,
            until=self.model.until,
        )
        tanks = replace(self, model=model, network=network)
        # A copy of the record has the tanks fitted anew.
        real = tanks.results(outcome, replace(self.inputs, record=replace(self.inputs.record)))
        steady = tanks.results(outcome, _at_steady_flow(self.inputs))
        return {
            key: value * real[key] / steady[key] if steady[key] else value + real[key]
            for key, value in self.results(outcome, self.inputs).items()
            if key in real and key in steady
        }


def calibrated_model(
    inputs: ChemographInputs, calibration: ChemographFit, model: Model
) -> CalibratedModel:
    """One model of a stored fit."""
    is_leading = model.name == calibration.leading
    return CalibratedModel(
        inputs=inputs,
        model=model,
        network=calibration.network_of(model.name),
        values=calibration.values[model.name],
        sigmas=calibration.sigmas.get(model.name, {}),
        smoothing=calibration.inflow_smoothing.get(model.name, 0.0),
        rivals=calibration.rivals if is_leading else (),
        scatter=calibration.scatter if is_leading else {},
    )


def _at_steady_flow(inputs: ChemographInputs) -> ChemographInputs:
    """The inputs as a convolution takes them."""
    record = inputs.record
    water = inputs.water
    flow = np.full_like(water.inflow, water.mean(water.inflow))
    none = np.zeros_like(flow)
    steady = replace(
        water,
        volume=np.full_like(water.volume, water.mean_volume),
        inflow=flow,
        outflow=flow,
        rain=none,
        evaporation=none,
        seepage=none,
    )
    lines = record.inflow.substituted(record.non_detect_share).means(water.time)
    inflow = SampledStream(record.compound, "inflow")
    return replace(inputs, water=steady).with_concentrations(inflow, lines)
