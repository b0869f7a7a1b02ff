"""The keys of a dataset.yaml of kind `tracer`. Values are in SI once validated."""

from functools import partial
from typing import Annotated, Any, Literal, Self

from pydantic import Discriminator, Field, PlainValidator, Tag, model_validator

from wetfate.errors import InputError, did_you_mean
from wetfate.inputs import fields
from wetfate.inputs.fields import Name, Section, converter, in_si, scalar_or_keys
from wetfate.quantities import QUANTITIES
from wetfate.records import Constraint
from wetfate.tracer.experiment import Model
from wetfate.transport.reach import InletCondition

_POSITIVE = ("area", "dispersion", "tank_time", "tanks", "mass_factor")
_MAY_BE_ZERO = ("storage_area", "exchange_rate", "decay_rate", "storage_decay_rate", "delay")
_USUAL_UNITS = {"m2": "m^2", "m2 s-1": "m^2/s", "s-1": "1/s", "s": "h", "1": "1"}


def _constraint(name: str, content: Any) -> Constraint:
    """A value fixes a parameter; `free`, or any of min, max and start, has it fitted."""
    unit = QUANTITIES[name].unit
    read = partial(converter, unit, _USUAL_UNITS[unit])
    if content == "free":
        return Constraint()
    if not isinstance(content, dict):
        return Constraint(fixed=read("positive" if name in _POSITIVE else "not negative")(content))
    for key in content.keys() - (keys := ("min", "max", "start")):
        raise InputError(f"unknown key '{key}'. {did_you_mean(str(key), keys)}")
    low, high, start = (
        read("positive" if key == "max" else "not negative")(content[key])
        if key in content
        else None
        for key in keys
    )
    ordered = [value for value in (low, start, high) if value is not None]
    if ordered != sorted(ordered) or (low is not None and low == high):
        raise InputError("min must be less than max, and start between them.")
    return Constraint(low=low, high=high, start=start)


def _constraints(content: Any) -> dict[str, Constraint]:
    if not isinstance(content, dict):
        raise InputError(f"found '{content}', but expected pairs such as {{area: 24 m^2}}.")
    found = {}
    for name, value in content.items():
        if name not in (known := _POSITIVE + _MAY_BE_ZERO):
            raise InputError(f"unknown parameter '{name}'. {did_you_mean(str(name), known)}")
        try:
            found[name] = _constraint(name, value)
        except InputError as error:
            raise InputError(f"{name}: {error}") from None
    return found


Constraints = Annotated[dict[str, Constraint], PlainValidator(_constraints)]


class Site(Section):
    length: fields.Length | None = None
    width: fields.Length | None = None
    depth: fields.Length | None = None
    area: fields.Area | None = None
    volume: fields.Volume | None = None
    porosity: fields.Share = 1.0

    @model_validator(mode="after")
    def _porosity_applies(self) -> Self:
        if self.volume and self.porosity < 1:
            raise InputError("'volume' is the volume of water already. Remove it or 'porosity'.")
        return self

    @property
    def water_volume(self) -> float | None:
        area = self.area or (self.length or 0) * (self.width or 0)
        return self.volume or area * (self.depth or 0) * self.porosity or None


class Flows(Section):
    inflow: fields.Flow | None = None
    outflow: fields.Flow | None = None
    evaporation: fields.Flow = 0.0
    lateral_inflow: fields.Flow = 0.0
    stations: dict[Name, Annotated[float, in_si("m^3/s", "m^3/s")]] = {}

    @model_validator(mode="after")
    def _has_a_through_flow(self) -> Self:
        if self.model_fields_set and self.inflow is None and self.outflow is None:
            raise InputError("add 'inflow' or 'outflow'.")
        return self


class Injection(Section):
    time: Name
    duration: fields.Duration = 0.0
    mass: dict[Name, fields.Mass] = {}
    concentration: dict[Name, fields.Concentration] = {}

    @model_validator(mode="after")
    def _one_amount_each(self) -> Self:
        for tracer in self.mass.keys() & self.concentration.keys():
            raise InputError(f"give '{tracer}' a mass or a concentration, not both.")
        if self.concentration and not self.duration:
            raise InputError("a 'concentration' needs the 'duration' for which it was held.")
        return self


class BackgroundLine(Section):
    before: fields.Span | None = None
    after: fields.Span | None = None
    times: fields.Span | None = None
    values: tuple[str, str] | None = None

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        given = self.model_fields_set
        if given != {"times", "values"} and not (given and given <= {"before", "after"}):
            raise InputError("give 'before', 'after' or both; or else 'times' with 'values'.")
        if self.before and self.after and self.before[1] >= self.after[0]:
            raise InputError("'before' must end before 'after' starts.")
        return self


class Calibration(Section):
    slope: Name


class Curve(fields.TimedFile):
    tracer: Name
    station: Name = "outlet"
    distance: fields.Distance | None = None
    concentration: fields.SignalColumn
    calibration: Calibration | None = None
    background: Annotated[
        Annotated[Name, Tag("<value>")] | Annotated[BackgroundLine, Tag("<keys>")],
        Discriminator(scalar_or_keys),
    ] = "estimated"
    window: fields.Span | None = None
    parameters: Constraints = {}
    synthetic: bool = False


class ModelSettings(Section):
    fit: tuple[Model, ...] = ("tanks_in_series", "advection_dispersion", "transient_storage")
    inlet: InletCondition | None = None
    inlet_station: Name | None = None
    domain_length: (
        Annotated[
            Annotated[Literal["unbounded"], Tag("<word>")]
            | Annotated[fields.Length, Tag("<value>")],
            Discriminator(lambda length: "<word>" if length == "unbounded" else "<value>"),
        ]
        | None
    ) = None
    parameters: Constraints = {}


class Simulation(Section):
    name: Name
    tracer: Name | None = None
    model: Model | None = None
    mass: fields.Mass | None = None
    concentration: fields.Concentration | None = None
    series: fields.ConcentrationSeries | None = None
    duration: Annotated[float, in_si("s", "h")] | None = None
    until: Annotated[float, in_si("s", "h")] | None = None

    @model_validator(mode="after")
    def _one_inlet(self) -> Self:
        if len(self.model_fields_set & {"mass", "concentration", "series"}) != 1:
            raise InputError("give one of 'mass' (a slug), 'concentration' (a step) and 'series'.")
        if self.series and self.duration:
            raise InputError("a 'series' sets its own duration. Remove 'duration'.")
        return self


class TracerDescription(fields.Description):
    kind: Literal["tracer"]
    site: Site = Site()
    flow: Flows = Flows()
    injection: Injection
    curves: tuple[Curve, ...] = Field(min_length=1)
    model: ModelSettings = ModelSettings()
    simulations: tuple[Simulation, ...] = ()

    def distance(self, curve: Curve) -> float | None:
        """A curve lies where its station does: by default at the inlet it feeds, or the outlet."""
        for other in (curve, *self.curves):
            if other.station == curve.station and other.distance is not None:
                return other.distance
        return 0.0 if curve.station == self.model.inlet_station else self.site.length

    @model_validator(mode="after")
    def _names_exist(self) -> Self:
        tracers = [curve.tracer for curve in self.curves]
        stations = [curve.station for curve in self.curves]
        for key, names, known in (
            ("injection.mass", self.injection.mass, tracers),
            ("injection.concentration", self.injection.concentration, tracers),
            ("simulations", [x.tracer for x in self.simulations], tracers),
            ("flow.stations", self.flow.stations, stations),
            ("model.inlet_station", [self.model.inlet_station], stations),
        ):
            # A mass for a tracer that was not sampled is harmless once every curve has its own.
            spare = key == "injection.mass" and set(tracers) <= set(names)
            for name in names:
                if name and name not in known and not spare:
                    raise InputError(f"{key}: no curve has '{name}'. {did_you_mean(name, known)}")
        for what, labels in (
            ("curves", [f"{curve.tracer} at {curve.station}" for curve in self.curves]),
            ("simulations", [simulation.name for simulation in self.simulations]),
        ):
            for name in (label for label in labels if labels.count(label) > 1):
                raise InputError(f"{what}: '{name}' appears twice. Give each its own name.")
        return self

    @model_validator(mode="after")
    def _distances_agree(self) -> Self:
        domain, length = self.model.domain_length, self.site.length
        end = float("inf") if domain == "unbounded" else domain or length or float("inf")
        inlet = next((c for c in self.curves if c.station == self.model.inlet_station), None)
        origin = (self.distance(inlet) if inlet else None) or 0.0
        for index, curve in enumerate(self.curves, 1):
            distance, key = self.distance(curve), f"curves[{index}].distance"
            first = next(other for other in self.curves if other.station == curve.station)
            if distance is None:
                if curve.station in self.flow.stations:
                    raise InputError(f"{key} is missing, and flow.stations needs it.")
            elif distance != self.distance(first):
                raise InputError(f"{key}: station '{curve.station}' has another distance above.")
            elif distance > end * (1 + 1e-9):
                name = "model.domain_length" if domain else "site.length"
                raise InputError(f"{key}: {distance:g} m lies beyond {name}, {end:g} m.")
            elif distance < origin:
                raise InputError(f"{key}: {distance:g} m lies above the inlet station.")
        return self
