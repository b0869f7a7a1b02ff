"""The keys of a dataset.yaml of kind `tracer`. Values are in SI once validated."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from math import inf
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from wetfate.core.errors import InputError, did_you_mean
from wetfate.core.lengths import snapped
from wetfate.core.records import Constraint
from wetfate.kinds.tracer.schema.curve import CurveKeys
from wetfate.kinds.tracer.schema.forecast import ErrorKeys
from wetfate.kinds.tracer.schema.injection import InjectionKeys
from wetfate.kinds.tracer.schema.models import (
    REACTIONS,
    REACTIVE_ONLY,
    SamplingKeys,
    Simulation,
    TracerCompoundKeys,
    TracerModelKeys,
)
from wetfate.kinds.tracer.schema.site import TracerSite
from wetfate.readers.description import compound_schema, fields
from wetfate.readers.description.fields import Name
from wetfate.readers.description.site_schema import (
    OVER_THE_SITE,
    WaterBudgetKeys,
)
from wetfate.readers.sources import limits


class TracerDescription(fields.Description):
    """The whole dataset.yaml of a tracer test, with the checks that span its blocks."""

    kind: Literal["tracer"]
    site: TracerSite = TracerSite()
    """The size of the wetland, reach or column."""
    flow: Annotated[WaterBudgetKeys, OVER_THE_SITE] = WaterBudgetKeys()
    """The water budget during the test. Each flow is steady or a series."""
    injection: InjectionKeys
    """When the tracers went in, for how long, and how much of each. Give each tracer only one of
    `mass`, `rate`, `concentration` and `stock`."""
    curves: Annotated[tuple[CurveKeys, ...], Field(min_length=1), fields.at_most(limits.CURVES)]
    """The breakthrough curves, one for each tracer at each station: at most 200, at 100
    stations."""
    model: TracerModelKeys = TracerModelKeys()
    """The models to fit, their boundary conditions and their parameters."""
    simulations: tuple[Simulation, ...] = ()
    """Other releases to send through a fitted model."""
    environment: compound_schema.EnvironmentKeys = compound_schema.EnvironmentKeys()
    """The conditions that set the rates of loss of `compounds`."""
    compounds: dict[Name, TracerCompoundKeys] = {}
    """Reactive solutes, by name. One that has curves is fitted beside a conservative tracer, and
    `{}` is enough. For one with a rate or properties, the removal is forecast."""
    sampling: SamplingKeys = SamplingKeys()
    """Random sampling of the parameters of each tracer's best transport model."""
    errors: ErrorKeys = ErrorKeys()
    """The relative standard errors of the inputs. They widen the confidence intervals, which
    otherwise cover only the readings."""

    @property
    def tracers(self) -> list[str]:
        """The names of the tracers that have curves, in order of appearance."""
        return list(dict.fromkeys(curve.tracer for curve in self.curves))

    @property
    def conservative_tracers(self) -> list[str]:
        """The tracers that are not listed under `compounds`."""
        return [name for name in self.tracers if name not in self.compounds]

    @property
    def hydraulics_from(self) -> dict[str, str]:
        """For each compound that has curves, the conservative tracer that went with it."""
        return {
            name: compound.hydraulics_from or self.conservative_tracers[0]
            for name, compound in self.compounds.items()
            if name in self.tracers
        }

    @property
    def domain_length(self) -> float | None:
        """The length of the modelled channel, m, if the user gave one."""
        given = self.model.domain_length
        return snapped(given, [self.site.length]) if isinstance(given, float) else None

    @property
    def inlet_station(self) -> str | None:
        """The station whose curve feeds the model: the one named, or else any at distance zero."""
        at_zero = (curve.station for curve in self.curves if self.distance(curve) == 0)
        return self.model.inlet_station or next(at_zero, None)

    def parameters(self, curve: CurveKeys) -> dict[str, Constraint]:
        """The constraints on a curve's fit.

        Its own override those of its compound or, for a conservative tracer, those of the model.
        """
        compound = self.compounds.get(curve.tracer)
        shared = compound.parameters if compound else self.model.parameters
        return shared | curve.parameters

    def distance(self, curve: CurveKeys) -> float | None:
        """How far a curve's station lies from the injection, m, if that is known.

        Any curve at the station may give it. By default it is the inlet if named so, or the outlet.
        """
        known_lengths = [self.site.length, self.domain_length]
        known_lengths += [other.distance for other in self.curves]
        for other in (curve, *self.curves):
            if other.station == curve.station and other.distance is not None:
                return snapped(other.distance, known_lengths)
        return 0.0 if curve.station == self.model.inlet_station else self.site.length

    def unused_inputs(self) -> Iterator[tuple[str, str]]:
        """Doses that no curve can be set against, and sizes and errors of nothing."""
        yield from self._unused_doses()
        site = self.site
        has_flow = bool(self.flow.model_fields_set)
        if not self.compounds:
            for key in sorted(self.environment.model_fields_set - {"temperature"}):
                yield f"environment.{key}", "It is for the losses of 'compounds'."
            for key in ("volume", "diameter"):
                if getattr(site, key) and not has_flow:
                    yield f"site.{key}", "Add flow.inflow."
            if "porosity" in site.model_fields_set and not (site.water_volume or site.depth):
                yield "site.porosity", "Add the site's area and depth, or a column's diameter."
        has_input = {
            "flow": has_flow,
            "mass": self.injection.dosed,
            "volume": site.water_volume or site.bulk_volume,
        }
        for name, error in self.errors:
            if error and not has_input[name]:
                yield f"errors.{name}", f"There is no {name} for it to be the error of."

    def _unused_doses(self) -> Iterator[tuple[str, str]]:
        for key in ("mass", "rate", "stock"):
            for tracer in self.injection.amounts[key]:
                curves = [curve for curve in self.curves if curve.tracer == tracer]
                if not curves:
                    yield f"injection.{key}.{tracer}", "No curve has that tracer."
                elif not any(curve.gives_concentrations for curve in curves):
                    yield (
                        f"injection.{key}.{tracer}",
                        f"Readings in {curves[0].concentration.unit} give a discharge or a "
                        "recovery only with a 'calibration'.",
                    )

    # The checks run in this order, and each relies on those above it.

    @model_validator(mode="after")
    def _stations_are_few_enough(self) -> Self:
        count = len({curve.station for curve in self.curves})
        if count > limits.TRACER_STATIONS:
            raise InputError(
                f"curves: name {count} stations, and the most is {limits.TRACER_STATIONS}. Split "
                "the dataset."
            )
        return self

    @model_validator(mode="after")
    def _names_exist(self) -> Self:
        tracers = self.tracers
        stations = [curve.station for curve in self.curves]
        # A mass for a tracer that was not sampled is harmless once every curve has its own.
        if any(tracer not in self.injection.dosed for tracer in tracers):
            for key, amounts in self.injection.amounts.items():
                _require_known(f"injection.{key}", amounts, tracers)
        _require_known("injection.concentration", self.injection.concentration, tracers)
        simulated = [simulation.tracer for simulation in self.simulations]
        _require_known("simulations", simulated, tracers)
        _require_known("flow.stations", self.flow.stations, stations)
        _require_known("model.inlet_station", [self.model.inlet_station], stations)
        return self

    @model_validator(mode="after")
    def _names_are_distinct(self) -> Self:
        _require_distinct("curves", [f"{curve.tracer} at {curve.station}" for curve in self.curves])
        _require_distinct("simulations", [simulation.name for simulation in self.simulations])
        return self

    @model_validator(mode="after")
    def _compounds_can_be_fitted_or_forecast(self) -> Self:
        for name, compound in self.compounds.items():
            if name in self.tracers:
                _require_one_source(name, compound.hydraulics_from, self.conservative_tracers)
            elif compound.parameters or not (compound.has_properties or compound.has_rate):
                raise InputError(
                    f"compounds.{name}: no curve has '{name}'. {did_you_mean(name, self.tracers)} "
                    "To forecast it, give its 'decay_rate', 'areal_rate' or 'half_life'."
                )
        return self

    @model_validator(mode="after")
    def _each_stage_has_its_own_parameters(self) -> Self:
        for index, curve in enumerate(self.curves, 1):
            names = self.parameters(curve).keys()
            source = self.hydraulics_from.get(curve.tracer)
            hydraulic_names = sorted(names - {*REACTIONS, "mass_factor"})
            sorption_names = sorted(names & REACTIVE_ONLY)
            if source and hydraulic_names:
                raise InputError(
                    f"curves[{index}].parameters: {curve.tracer} takes its '{hydraulic_names[0]}' "
                    f"from the fit to {source}. Set it there."
                )
            if not source and sorption_names:
                raise InputError(
                    f"curves[{index}]: '{sorption_names[0]}' is for a reactive tracer. List "
                    f"{curve.tracer} under 'compounds', and set it there."
                )
            if "sorption_capacity" in names and "sorbent_concentration" in names:
                raise InputError(
                    f"curves[{index}]: give 'sorption_capacity' or 'sorbent_concentration', not "
                    "both."
                )
        return self

    @model_validator(mode="after")
    def _paired_tracers_share_an_inlet(self) -> Self:
        inlet = self.inlet_station
        at_inlet = {curve.tracer for curve in self.curves if curve.station == inlet}
        for compound, source in self.hydraulics_from.items():
            measured = at_inlet & {compound, source}
            if len(measured) == 1:
                raise InputError(
                    f"curves: {compound} and {source} must start from one inlet, but only "
                    f"{measured.pop()} has a curve at '{inlet}'. Add the other, or remove that one."
                )
        return self

    @model_validator(mode="after")
    def _distances_agree(self) -> Self:
        start = self._channel_start()
        end = self._channel_end()
        end_key = "model.domain_length" if self.model.domain_length else "site.length"
        for index, curve in enumerate(self.curves, 1):
            key = f"curves[{index}].distance"
            distance = self.distance(curve)
            first_at_station = next(
                other for other in self.curves if other.station == curve.station
            )
            if distance is None:
                if curve.station in self.flow.stations:
                    raise InputError(f"{key} is missing, and flow.stations needs it.")
            elif distance != self.distance(first_at_station):
                raise InputError(f"{key}: station '{curve.station}' has another distance above.")
            elif distance > end:
                raise InputError(f"{key}: {distance:g} m lies beyond {end_key}, {end:g} m.")
            elif distance < start:
                raise InputError(f"{key}: {distance:g} m lies above the inlet station.")
        return self

    def _channel_start(self) -> float:
        """The distance of the inlet station, m, or zero if none is named."""
        for curve in self.curves:
            if curve.station == self.model.inlet_station:
                return self.distance(curve) or 0.0
        return 0.0

    def _channel_end(self) -> float:
        """The greatest distance that a station may have, m."""
        if self.model.domain_length == "unbounded":
            return inf
        return self.domain_length or self.site.length or inf


def _require_known(key: str, names: Iterable[str | None], known: Collection[str]) -> None:
    for name in names:
        if name and name not in known:
            raise InputError(f"{key}: no curve has '{name}'. {did_you_mean(name, known)}")


def _require_distinct(key: str, names: Sequence[str]) -> None:
    for name in names:
        if names.count(name) > 1:
            raise InputError(f"{key}: '{name}' appears twice. Give each its own name.")


def _require_one_source(compound: str, chosen: str | None, conservative: Sequence[str]) -> None:
    """Refuse a reactive tracer unless it is clear which conservative one gives its hydraulics."""
    if not conservative:
        raise InputError(
            f"compounds.{compound}: fitting its reactions takes a conservative tracer as well. "
            "Without one, remove it from 'compounds' and give its curve a 'decay_rate' under "
            "'parameters'."
        )
    is_clear = chosen in conservative if chosen else len(conservative) == 1
    if not is_clear:
        raise InputError(
            f"compounds.{compound}.hydraulics_from must name a conservative tracer. "
            f"{did_you_mean(chosen or '', conservative)}"
        )
