"""The keys of one basin."""

from math import isclose
from typing import Annotated, Any, Literal, Self

from pydantic import (
    AfterValidator,
    BeforeValidator,
    ConfigDict,
    Discriminator,
    Field,
    Tag,
    model_validator,
)

from wetfate.core.errors import InputError
from wetfate.kinds.lakes.schema.forcing import ForcingKeys, VolumeSeries
from wetfate.readers.description import fields
from wetfate.readers.description.fields import KeyBlock, Name, in_si, scalar_or_keys
from wetfate.readers.description.type_hints import Takes, WrittenAs

# A key of a basin, and the one without which it has no meaning.
_NEEDS = {
    "use": "runoff_share",
    "inflow": "inflow_concentration",
    "inflow_concentration": "inflow",
    "release_rate": "burial_rate",
    "burial_rate": "release_rate",
    "initial_store": "release_rate",
    "sediment_accumulation": "distribution_coefficient",
    "transfer_velocity": "air_water_ratio",
    "deposition_velocity": "particle_share",
}
Fraction = Annotated[float, in_si("1", "1", "not negative")]
Velocity = Annotated[float, in_si("m/s", "cm/s", "not negative")]
_Month = Annotated[int, Field(ge=1, le=12)]
YearlyRate = Annotated[float, in_si("1/s", "1/yr", "not negative")]


def _whole_year(fractions: tuple[float, ...]) -> tuple[float, ...]:
    if len(fractions) != 12 or not isclose(sum(fractions), 1, abs_tol=1e-3):
        raise InputError(
            f"found {len(fractions)} fractions that add up to {sum(fractions):.4g}. Give 12, "
            "from January, that add up to 1."
        )
    return tuple(fraction / sum(fractions) for fraction in fractions)


def _as_fractions(given: Any) -> Any:
    """A lone name takes the whole outflow."""
    return given if isinstance(given, dict) else {given: 1}


class RateBounds(KeyBlock):
    """The limits of a fitted transformation rate."""

    min: Annotated[float, in_si("1/s", "1/yr", "any")] | None = None
    """The lowest rate that a fit may give."""
    max: Annotated[float, in_si("1/s", "1/yr")] | None = None
    """The highest rate that a fit may give."""


class StratificationKeys(KeyBlock):
    """The season of stratification, in which loads and outflow pass through the epilimnion."""

    months: tuple[_Month, _Month]
    """The first and the last month of stratification, as in `[5, 9]` or `[11, 3]`."""
    epilimnion: Annotated[fields.Share, Field(ge=0.01)]
    """The fraction of the volume that lies above the thermocline."""
    exchange_velocity: Annotated[Velocity, Takes("a velocity", "0.02 m/d")] | None = None
    """The velocity of mixing across the thermocline. Default: zero, but a fit's intervals also hold
    those up to 0.3 m/d that fit."""


class BasinKeys(ForcingKeys):
    """One basin."""

    # An editor must not ask for a key that `defaults` may give.
    model_config = ConfigDict(json_schema_extra={"required": []})

    area: fields.Area
    """The area of the surface, which is constant."""
    volume: Annotated[
        Annotated[fields.Volume, Tag("<value>")] | Annotated[VolumeSeries, Tag("<keys>")],
        Discriminator(scalar_or_keys),
    ]
    """The volume of water, steady or by date."""
    stratification: (
        Annotated[
            Annotated[Literal["none"], Tag("<value>")]
            | Annotated[StratificationKeys, Tag("<keys>")],
            Discriminator(scalar_or_keys),
        ]
        | None
    ) = None
    """`none` for a basin that stays mixed, or else its season and its epilimnion. Default: mixed,
    but from a mean depth of 4 m a fit's intervals also hold the stratified lakes that fit."""
    drains_to: Annotated[
        dict[Name, Fraction], BeforeValidator(_as_fractions), WrittenAs(Name | dict[Name, Fraction])
    ] = {}
    """The basin that takes the outflow, or the fraction that each of several takes. The rest leaves
    the system."""
    exchange: dict[Name, fields.SteadyFlow] = {}
    """The flow to and from other basins, by name, which is the same each way."""
    initial_concentration: Annotated[float, in_si("kg/m^3", "ng/L", "not negative")] = 0.0
    """The concentration on 1 January of the first year. Without it, results that depend on the
    start are doubtful."""
    season: Annotated[tuple[Fraction, ...], AfterValidator(_whole_year)] = (1 / 12,) * 12
    """Twelve fractions, from January, that add up to 1. They spread a year's tributary load and wet
    deposition, unless those are by month. Default: even."""
    transformation_rate: YearlyRate | None = None
    """The first-order rate of loss in the water. Default: fitted, or zero with a
    `settling_velocity` and no surveys."""
    bounds: RateBounds = RateBounds()
    """The limits of a fitted transformation rate."""
    fitted: bool = True
    """`false` keeps the given rate in every fit, and leaves the basin's surveys out."""
    sediment_accumulation: Annotated[float, in_si("kg/m^2/s", "g/m^2/yr", "not negative")] = 0.0
    """The dry mass that settles per area and time, over the whole basin. With
    `distribution_coefficient`, it stands for `settling_velocity`."""
    distribution_coefficient: Annotated[float, in_si("m^3/kg", "L/kg", "not negative")] = 0.0
    """The Kd on the solids that settle."""
    settling_velocity: Annotated[float, in_si("m/s", "m/yr", "not negative")] = 0.0
    """The net settling velocity of the whole concentration, or the gross one if there is a
    `release_rate`. To fit a net one to the surveys, leave it out."""
    release_rate: YearlyRate = 0.0
    """The rate of release from the sediment, for internal loading. It needs `burial_rate`, and a
    loss by settling."""
    burial_rate: YearlyRate = 0.0
    """The rate at which the sediment's store is buried for good. It needs `release_rate`."""
    initial_store: Annotated[float, in_si("kg", "t", "not negative")] | None = None
    """The mass in the sediment at the start. Default: in balance with the water."""
    particle_share: Annotated[Fraction, Field(le=1)] = 0.0
    """The fraction of `air_concentration` that is on particles."""
    deposition_velocity: Velocity = 0.0
    """The dry deposition velocity of those particles. It needs `particle_share`."""
    transfer_velocity: Velocity = 0.0
    """The air-water gas transfer velocity, on the water's side. It needs `air_water_ratio`."""
    air_water_ratio: Annotated[float, in_si("1", "1")] = 1.0
    """The dimensionless Henry's law constant."""

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        self.require_one_of("outflow", "flushing_rate")
        given = self.model_fields_set
        for key, needs in _NEEDS.items():
            if key in given and needs not in given:
                raise InputError(f"'{key}' needs '{needs}'. Add it.")
        if "settling_velocity" in given and "sediment_accumulation" in given:
            raise InputError(
                "'settling_velocity' and 'sediment_accumulation' are two ways to give one loss. "
                "Keep one."
            )
        if self.release_rate and not given & {"settling_velocity", "sediment_accumulation"}:
            raise InputError("'release_rate' needs the gross 'settling_velocity'. Add it.")
        takes_from_air = "deposition_velocity" in given or "transfer_velocity" in given
        if "air_concentration" in given and not takes_from_air:
            raise InputError(
                "'air_concentration' needs 'deposition_velocity' or 'transfer_velocity'."
            )
        if sum(self.drains_to.values()) > 1 + 1e-9:
            raise InputError("the fractions under 'drains_to' add up to more than 1.")
        return self
