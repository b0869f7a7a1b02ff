"""The keys that say what is fitted to a tracer test, and what is run through the fits."""

from typing import TYPE_CHECKING, Annotated, Literal, Self

from pydantic import Field, model_validator

from wetfate.core.errors import InputError
from wetfate.core.records import Constraint
from wetfate.kinds.tracer.models import (
    CONSERVATIVE_MODELS,
    DEFAULT_MODELS,
    REACTIVE_MODELS,
    RICHER_MODELS,
    TRACER_MODELS,
    parameters_of,
)
from wetfate.kinds.tracer.records.data import LeastSquares
from wetfate.kinds.tracer.schema.forecast import ForecastKeys
from wetfate.readers.description import fields
from wetfate.readers.description.constraints import constraints_on, parameters_named
from wetfate.readers.description.fields import KeyBlock, Name, in_si
from wetfate.readers.description.site_schema import (
    Boundaries,
)

if TYPE_CHECKING:  # a type checker cannot follow a Literal that is made from a list
    ModelName = str
    ConservativeModelName = str
else:
    ModelName = Literal[*TRACER_MODELS]
    ConservativeModelName = Literal[*CONSERVATIVE_MODELS]

_PARAMETERS = parameters_of(tuple(TRACER_MODELS))
# A sorbent's concentration is another way to give the sorption capacity.
REACTIONS = (*parameters_of(REACTIVE_MODELS), "sorbent_concentration")
REACTIVE_ONLY = set(REACTIONS) - parameters_of(CONSERVATIVE_MODELS).keys()
_NEVER_ZERO = ("mass_factor", *(name for name, spec in _PARAMETERS.items() if not spec.may_be_zero))
_OF_A_CURVE = (*_PARAMETERS, "sorbent_concentration", "mass_factor")
_OF_A_COMPOUND = (*REACTIONS, "mass_factor")
Constraints = Annotated[
    dict[str, Constraint],
    constraints_on(*_OF_A_CURVE, never_zero=_NEVER_ZERO),
    parameters_named(*_OF_A_CURVE),
]


class TracerModelKeys(Boundaries):
    """Which models are fitted, between which boundaries, and under what constraints."""

    fit: tuple[ConservativeModelName, ...] = DEFAULT_MODELS
    """The only models to fit. Default: tanks in series, advection-dispersion and transient storage,
    and where needed two storage zones, the power law and parallel paths."""
    least_squares: LeastSquares = "weighted"
    """`weighted` lets the tail of the breakthrough curve count. `ordinary` fits as OTIS-P does."""
    inlet_station: Name | None = None
    """The station whose curve is the upstream boundary. Default: any at a distance of 0 m."""
    parameters: Constraints = {}
    """For every conservative tracer. A value fixes a parameter, and `free` or bounds have it
    fitted. By default the rates of decay are zero, `onset_time` is held, `mass_factor` is fitted
    where tracer is missing, and the others are fitted."""

    @property
    def richer_models(self) -> tuple[str, ...]:
        """The models to try where needed. A user who lists `fit` gets those alone."""
        return () if "fit" in self.model_fields_set else RICHER_MODELS


class Simulation(KeyBlock):
    """An inlet to send through a fitted model: a slug, a step or a series."""

    name: Name
    """The simulation's name in the report."""
    tracer: Name | None = None
    """The tracer whose fit is used. Default: the first."""
    model: ModelName | None = None
    """The fitted model to use. Default: the selected one."""
    mass: fields.Mass | None = None
    """The mass of a slug. Give one of `mass`, `concentration` and `series`."""
    concentration: fields.Concentration | None = None
    """The inlet concentration of a step."""
    series: fields.ConcentrationSeries | None = None
    """A measured curve at the inlet."""
    duration: Annotated[float, in_si("s", "h")] | None = None
    """How long the release lasts. Default: an instantaneous slug, or a step that stays on."""
    until: Annotated[float, in_si("s", "h")] | None = None
    """When the simulation ends. Default: the release plus the length of the test."""

    @model_validator(mode="after")
    def _one_inlet(self) -> Self:
        if len(self.model_fields_set & {"mass", "concentration", "series"}) != 1:
            raise InputError("give one of 'mass' (a slug), 'concentration' (a step) and 'series'.")
        if self.series and self.duration:
            raise InputError("a 'series' sets its own duration. Remove 'duration'.")
        return self


class SamplingKeys(KeyBlock):
    """The numbers of random draws, none by default, and their seed."""

    posterior: Annotated[int, Field(ge=100, le=10**6)] = 0
    """The steps of each walker in Markov chain Monte Carlo, for the medians, a corner plot and a
    band on the curve. Default: none."""
    monte_carlo: Annotated[int, Field(ge=100, le=10**7)] = 0
    """The number of random parameter sets for dotty plots, within a factor of 10 of the best, or
    1.5 for the area and the mass factor. Default: none."""
    seed: Annotated[int, Field(ge=0, lt=2**32)] = 0
    """The seed of the random numbers. One seed always gives the same draws."""


class TracerCompoundKeys(ForecastKeys):
    """A reactive solute, which is fitted if it has curves and otherwise forecast."""

    hydraulics_from: Name | None = None
    """The conservative tracer that gives the hydraulics. A compound with curves needs it if there
    are several, and a forecast takes the first by default."""
    parameters: Annotated[
        dict[str, Constraint],
        constraints_on(*_OF_A_COMPOUND, never_zero=_NEVER_ZERO),
        parameters_named(*_OF_A_COMPOUND),
    ] = {}
    """Fixed or bounded in every reach. By default they are fitted, but the rates of decay are held
    at what any `photolysis` or `volatilization` gives, and `storage_sorption_rate` is fitted only
    if `storage_decay_rate` is held. With `sorbents`, `sorbent_concentration` may stand for
    `sorption_capacity`."""
