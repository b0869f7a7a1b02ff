"""Running one model of a chemograph, for any values of its parameters."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from math import sqrt
from typing import Self

import numpy as np

from wetfate.core.errors import InputError
from wetfate.core.quantities import MASS_CONCENTRATION
from wetfate.core.records import Array, Series
from wetfate.kinds.chemograph.concentrations import fill
from wetfate.kinds.chemograph.flows import step_count
from wetfate.kinds.chemograph.records import ChemographData, Model, SharedParameter, TracerCurve
from wetfate.science.fitting.parameters import Values
from wetfate.science.fitting.prediction import SampleScatter
from wetfate.science.kinetics.areal import depth_classes, volumetric_rate
from wetfate.science.kinetics.design import REFERENCE_TEMPERATURE, temperature_factors
from wetfate.science.kinetics.rate_laws import FIRST_ORDER, RateLaw
from wetfate.science.reactors.convolution import convolve, flush
from wetfate.science.reactors.inlet_noise import smoothing_correction
from wetfate.science.reactors.network import Network
from wetfate.science.reactors.plug_flow import NO_PRODUCT
from wetfate.science.reactors.residence_times import AgeDistribution
from wetfate.science.reactors.routing import NetworkWetland, Reactant, Routed, Solid
from wetfate.science.reactors.start import after_one_cycle, steady_contents
from wetfate.science.reactors.water_budget import WaterBudget

# Parameters that only a rival law has. A model runs with whichever of them its values hold.
RATE_TREND = "rate_trend"  # the change in ln k from the start of the period to its end
SECOND_ORDER = "second_order"  # 1 for that law
SATURATION = "saturation"  # the reference concentration over that of half saturation
REFERENCE = "reference_concentration"  # at which those two laws lose what first order does
# Fewer samples than this do not show their scatter.
_FEWEST_TO_SMOOTH = 20


@dataclass(frozen=True, eq=False)
class ModelRun:
    """One compound's outflow, its mass in each step, and the masses of its balance, kg."""

    outlet: Series
    outflow: Array
    inflow: float
    initial: float
    final: float
    seepage: float = 0.0
    losses: dict[str, float] = field(default_factory=dict)  # on the biofilm and on each sorbent
    formed: float = 0.0  # from other compounds
    tank_concentrations: Array | None = None  # kg/m3 by time, and by tank and dead zone


# The run of each compound by its name, for some values of a model's ties.
Runner = Callable[[Values], dict[str, ModelRun]]


@dataclass(eq=False)
class WetlandBasin:
    """A chemograph with its water budget and, if it has one, its network.

    `inlets` has each compound's concentration in each step. By default it is that of the loads.
    """

    record: ChemographData
    water: WaterBudget
    network: Network | None
    inlets: dict[str, Array] = field(default_factory=dict)
    temperature: Array = field(default_factory=lambda: np.empty(0))  # K in each step
    smoothing: float = 0.0  # of the inflow samples
    corrections: Mapping[str, Array] = field(default_factory=dict)  # which that adds to the inlets
    # The standard error of each inlet's mean from the scatter that was smoothed away, kg/m3.
    mean_errors: Mapping[str, float] = field(default_factory=dict)
    # Of each compound's outflow samples about the model, where that is known.
    scatter: Mapping[str, SampleScatter] = field(default_factory=dict)

    def __post_init__(self) -> None:
        water = self.water
        self.inlets = self.inlets or {
            solute.name: fill(self.record, solute.inflow, water.time, water.inflow).by_step
            for solute in self.record.solutes
        }
        if not len(self.temperature):
            self.temperature = np.full(len(water.inflow), REFERENCE_TEMPERATURE)
            if self.record.temperature:
                self.temperature = self.record.temperature.means(water.time)

    def smoothed(self, strength: float) -> Self:
        """The basin with its inflow samples smoothed by so much, wherever they are many."""
        corrections = {}
        mean_errors = {}
        for solute in self.record.solutes if strength else ():
            samples = solute.inflow.substituted(self.record.non_detect_share)
            if len(samples.time) >= _FEWEST_TO_SMOOTH and not solute.inflow.stated:
                correction = smoothing_correction(samples, strength)
                corrections[solute.name] = correction.at(self.water.middle)
                mean_errors[solute.name] = float(correction.value.std()) / sqrt(len(samples.time))
        return replace(self, smoothing=strength, corrections=corrections, mean_errors=mean_errors)

    @property
    def area(self) -> float:
        """The surface area, m2, or NaN if it was not given."""
        return self.record.area or np.nan

    @cached_property
    def depth(self) -> float:
        """The mean depth, m."""
        return self.water.mean_volume / self.area

    @cached_property
    def flow(self) -> float:
        """The mean inflow, m3/s."""
        return self.water.mean(self.water.inflow)

    def runner(self, model: Model) -> Callable[[Values], ModelRun]:
        """A function that runs the model for any values of its ties, for the first compound."""
        run = self.runner_of_all(model)
        return lambda values: run(values)[self.record.compound]

    def runner_of_all(self, model: Model) -> Runner:
        """A function that runs the model for any values of its ties, for every compound.

        Whatever does not depend on those values is worked out once.
        """
        water = self.water.until(model.until or self.record.duration)
        build = self._convolution_runner if model.mixing else self._network_runner
        run = build(model, water)
        if not self.record.depth_spread:
            return run
        shares, factors = zip(*depth_classes(self.record.depth_spread), strict=True)
        rates = [tie.name for tie in model.ties if tie.quantity == "areal_rate"]

        def run_at_each_depth(values: Values) -> dict[str, ModelRun]:
            runs = [run({**values, **{x: factor * values[x] for x in rates}}) for factor in factors]
            return {name: _mixed([each[name] for each in runs], shares) for name in runs[0]}

        return run_at_each_depth

    def even_start(self, model: Model) -> list[float] | None:
        """Each compound's concentration at the start as given, or None for a steady state."""
        if model.initial_concentration is not None:
            return [model.initial_concentration]
        given = [solute.initial_concentration for solute in self.record.solutes]
        return [value for value in given if value is not None] or None

    def residence_times(self, model: Model) -> AgeDistribution:
        """The residence-time distribution of a convolution, in bins if the model has any."""
        mean = model.mean_time or self.water.mean_volume / self.flow
        if model.mixing == "tracer" and self.record.tracer:
            rtd = self._tracer_residence_times(self.record.tracer, model.mean_time)
        elif model.mixing == "network" and self.network:
            rtd = AgeDistribution.of_network(mean, self.network)
        elif model.mixing == "plug_flow":
            rtd = AgeDistribution.plug_flow(mean)
        else:
            rtd = AgeDistribution.tanks_in_series(mean, model.tanks)
        if not model.bins:
            return rtd
        try:
            return rtd.binned(model.bins.count, model.bins.width, model.bins.ages)
        except ValueError as error:
            raise InputError(
                f"model '{model.name}': {error}. Give more bins, or wider ones."
            ) from None

    def _tracer_residence_times(self, tracer: TracerCurve, mean: float | None) -> AgeDistribution:
        """The tracer's curve, stretched to the `mean` or else to this period's flow."""
        rtd = AgeDistribution.of_curve(tracer.excess.time, tracer.excess.value)
        # The same volume must pass, whatever the flow.
        flow_ratio = (tracer.inflow or self.flow) / self.flow
        stretch = mean / rtd.mean if mean else flow_ratio
        return AgeDistribution(rtd.age * stretch, rtd.share)

    def _convolution_runner(self, model: Model, water: WaterBudget) -> Runner:
        """The runner of Model I of Alvord and Kadlec (1996), under steady flow."""
        rtd = self.residence_times(model)
        step = self.record.step
        flow = self.flow
        # The convolution needs even steps, but the last step of the budget may be short.
        even_time = step * np.arange(step_count(water.time[-1], step) + 1, dtype=np.float64)
        even_inflow = self.record.inflow.substituted(self.record.non_detect_share).at(even_time)
        even_start = self.even_start(model)
        aged = model.earlier_inflow is not None or not even_start
        earlier = even_start[0] if even_start else even_inflow[0]
        if model.earlier_inflow is not None:
            earlier = model.earlier_inflow

        def at_budget_times(even_values: Array) -> Array:
            return np.asarray(np.interp(water.time, even_time, even_values))

        inflow_mass = flow * float(np.trapezoid(at_budget_times(even_inflow), water.time))

        def run(values: Values) -> dict[str, ModelRun]:
            rate = volumetric_rate(_uniform("areal_rate", model.ties, values, 0.0), self.depth)
            # Only the excess over the background decays.
            background = _uniform("background_concentration", model.ties, values, 0.0)
            new_outlet, new_inventory = convolve(rtd, rate, step, even_inflow - background)
            old_outlet, old_inventory = flush(rtd, rate, even_time, aged=aged)
            outlet = background + at_budget_times(new_outlet + (earlier - background) * old_outlet)
            excess_held = at_budget_times(new_inventory + (earlier - background) * old_inventory)
            inventory = flow * (excess_held + background * rtd.mean)
            model_run = ModelRun(
                outlet=Series(water.time, outlet, MASS_CONCENTRATION),
                outflow=flow * np.diff(water.time) * (outlet[:-1] + outlet[1:]) / 2,
                inflow=inflow_mass,
                initial=inventory[0],
                final=inventory[-1],
            )
            return {self.record.compound: model_run}

        return run

    def _network_runner(self, model: Model, water: WaterBudget) -> Runner:
        """The runner of Model II of Alvord and Kadlec (1996), under the water budget."""
        record = self.record
        network = self.network
        assert network is not None  # ingest refuses a network model without one
        wetland = NetworkWetland(network, self.area, self.flow)
        names = [solute.name for solute in record.solutes]
        # A reading below zero is noise, and no mass to be routed.
        steps = len(water.inflow)
        inlets = {
            name: np.maximum(self.inlets[name] + self.corrections.get(name, 0.0), 0)[:steps]
            for name in names
        }
        even_start = self.even_start(model)

        def reactant(name: str, values: Values) -> Reactant:
            ties = record.ties_of(model, name)
            product = record.products.get(name)

            def uniform(quantity: str, default: float = 0.0) -> float:
                return values.get(record.parameter_name(quantity, name), default)

            rate_factor = temperature_factors(uniform("theta", 1.0), self.temperature[:steps])
            if uniform(RATE_TREND):
                rate_factor *= np.exp(uniform(RATE_TREND) * (water.middle / record.duration - 0.5))
            law = FIRST_ORDER
            if uniform(SECOND_ORDER):
                law = RateLaw.second_order(uniform(REFERENCE))
            elif uniform(SATURATION):
                law = RateLaw.saturating(uniform(REFERENCE), uniform(SATURATION))
            return Reactant(
                inflow=inlets[name],
                areal_rates=_by_reactor("areal_rate", ties, values, network),
                rate_factor=rate_factor,
                background=uniform("background_concentration"),
                law=law,
                product=names.index(product) if product else NO_PRODUCT,
                solids=self._solids(ties, values, network),
            )

        def run(values: Values) -> dict[str, ModelRun]:
            reactants = [reactant(name, values) for name in names]
            if even_start:
                contents = wetland.filled(water.volume[0], reactants, even_start)
            elif record.typical_year:
                contents = after_one_cycle(wetland, water, reactants)
            else:
                contents = steady_contents(wetland, water, reactants)
            routed, _ = wetland.route(water, reactants, contents)
            runs = [self._model_run(water.time, each) for each in routed]
            return dict(zip(names, runs, strict=True))

        return run

    def _model_run(self, time: Array, routed: Routed) -> ModelRun:
        sorbed_losses = zip(self.record.sorbents, routed.sorbed_loss.tolist(), strict=True)
        return ModelRun(
            outlet=Series(time, routed.outlet, MASS_CONCENTRATION),
            outflow=routed.outflow,
            inflow=routed.inflow,
            initial=routed.initial,
            final=routed.final,
            seepage=routed.seepage,
            losses={"biofilm": routed.biofilm, **dict(sorbed_losses)},
            formed=routed.formed,
            tank_concentrations=routed.concentration,
        )

    def _solids(
        self, ties: Sequence[SharedParameter], values: Values, network: Network
    ) -> list[Solid]:
        """Each sorbent, with as much of it as is in contact with each tank and dead zone."""
        solids = []
        for name, sorbent in self.record.sorbents.items():
            if name == "sediment":
                density = _by_reactor("sediment_depth", ties, values, network) * sorbent.density
            else:
                density = _by_reactor("litter_density", ties, values, network)
            solid = Solid(
                coefficient=sorbent.freundlich_coefficient,
                exponent=sorbent.exponent,
                decay_rate=sorbent.decay_rate,
                density=density[1:],  # the plug-flow section has no sorbents
            )
            solids.append(solid)
        return solids


def _mixed(runs: Sequence[ModelRun], shares: Sequence[float]) -> ModelRun:
    """The run of a wetland whose flow is shared among paths that are otherwise alike."""

    def mean(parts: Sequence[Array] | Sequence[float]) -> Array:
        return np.tensordot(shares, np.array(parts), 1)

    first = runs[0]
    in_tanks = [run.tank_concentrations for run in runs if run.tank_concentrations is not None]
    return ModelRun(
        outlet=replace(first.outlet, value=mean([run.outlet.value for run in runs])),
        outflow=mean([run.outflow for run in runs]),
        inflow=first.inflow,
        initial=float(mean([run.initial for run in runs])),
        final=float(mean([run.final for run in runs])),
        seepage=float(mean([run.seepage for run in runs])),
        losses={name: float(mean([run.losses[name] for run in runs])) for name in first.losses},
        formed=float(mean([run.formed for run in runs])),
        tank_concentrations=mean(in_tanks) if in_tanks else None,
    )


def _uniform(
    quantity: str, ties: Sequence[SharedParameter], values: Values, default: float
) -> float:
    """The value of a quantity that has one for the whole wetland, or else the `default`."""
    return next((values[tie.name] for tie in ties if tie.quantity == quantity), default)


def _by_reactor(
    quantity: str, ties: Sequence[SharedParameter], values: Values, network: Network
) -> Array:
    """The quantity's value in each reactor, or zero where no tie gives it one."""
    own = [tie for tie in ties if tie.quantity == quantity]
    if quantity == "areal_rate" and [tie.label for tie in own] == ["all"]:
        # This holds in however many tanks were found.
        return np.full(len(network.reactors), values[own[0].name])
    tied = {reactor: values[tie.name] for tie in own for reactor in tie.reactors}
    return np.array([tied.get(reactor, 0.0) for reactor in network.reactors])
