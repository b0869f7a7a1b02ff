"""The keys that describe a basin or a stream, its water and its boundary conditions."""

from typing import Annotated, Any, Literal, Self

from pydantic import (
    BeforeValidator,
    Discriminator,
    Field,
    Tag,
    ValidationInfo,
    model_validator,
)

from wetfate.core.errors import InputError
from wetfate.readers.description import fields
from wetfate.readers.description.fields import KeyBlock, Name, in_si, scalar_or_keys
from wetfate.readers.description.type_hints import Takes
from wetfate.readers.description.water_schema import EvaporationSeries, FlowSeries
from wetfate.readers.units.conversion import converts, split_quantity, to_si
from wetfate.science.transport.reach import InletCondition


class Site(KeyBlock):
    """The size of a basin or a reach. Its properties are None where the keys do not give them."""

    length: fields.Length | None = None
    """The length of the flow path, from the inlet or the injection to the outlet."""
    width: Annotated[fields.Length, Takes("a length", "4 m")] | None = None
    """The mean wetted width."""
    depth: Annotated[fields.Length, Takes("a length", "0.6 m")] | None = None
    """The mean depth. Default: `volume` over the area."""
    area: fields.Area | None = None
    """The area of the water's surface. Default: `length` × `width`."""
    volume: fields.Volume | None = None
    """The volume of water. Default: `area` × `depth` × `porosity`."""
    porosity: fields.Share = 1.0
    """The fraction of the volume that is water, and not plants or gravel. It does not go with
    `volume`."""

    @model_validator(mode="after")
    def _porosity_applies(self) -> Self:
        if self.volume and self.porosity < 1:
            raise InputError("'volume' is the volume of water already. Remove it or 'porosity'.")
        return self

    @property
    def surface_area(self) -> float | None:
        """The area of the water's surface, m2: as given, or length × width."""
        if self.area:
            return self.area
        if self.length and self.width:
            return self.length * self.width
        return None

    @property
    def water_volume(self) -> float | None:
        """The volume of water, m3: as given, or area × depth × porosity."""
        if self.volume:
            return self.volume
        if self.surface_area and self.depth:
            return self.surface_area * self.depth * self.porosity
        return None

    @property
    def mean_depth(self) -> float | None:
        """The mean depth, m: as given, or volume / area."""
        if self.depth:
            return self.depth
        if self.volume and self.surface_area:
            return self.volume / self.surface_area
        return None


class WetlandSite(Site):
    """A site on whose bed an areal rate may act."""

    depth_spread: Annotated[float, in_si("1", "%", "not negative"), Field(le=2)] | None = None
    """The standard deviation of the depth over its mean, for an areal rate on an uneven bed.
    Without it the bed is even, and the report says what a spread of 50 % would change."""


def _evaporation_over_the_site(flows: Any, info: ValidationInfo) -> Any:
    """The keys of `flow`, with any steady evaporation in mm/d as a discharge from the site."""
    given = flows.get("evaporation") if isinstance(flows, dict) else None
    if isinstance(given, dict) and isinstance(given.get("value"), dict):
        unit = str(given["value"].get("unit"))
    elif isinstance(given, str) and given[:1].isdigit():
        _, unit = split_quantity(given, "5 mm/d")
    else:
        return flows
    if not converts(unit, "m/s"):
        return flows
    site = info.data.get("site")
    if not (site and site.surface_area):
        raise InputError(
            "its evaporation is a depth, so it needs site.area, or site.length and site.width."
        )
    if isinstance(given, dict):
        return flows
    return flows | {"evaporation": f"{to_si(given, 'm/s') * site.surface_area!r} m^3/s"}


# For the `flow` of a description whose `site` comes before it.
OVER_THE_SITE = BeforeValidator(_evaporation_over_the_site)


Flow = Annotated[
    Annotated[fields.SteadyFlow, Tag("<value>")] | Annotated[FlowSeries, Tag("<keys>")],
    Discriminator(scalar_or_keys),
]
Evaporation = Annotated[
    Annotated[fields.SteadyFlow, Tag("<value>")] | Annotated[EvaporationSeries, Tag("<keys>")],
    Discriminator(scalar_or_keys),
]


class _ThroughFlow(KeyBlock):
    @model_validator(mode="after")
    def _has_a_through_flow(self) -> Self:
        if self.model_fields_set and not self._gives_a_flow:
            raise InputError("add 'inflow' or 'outflow'.")
        return self

    @property
    def _gives_a_flow(self) -> bool:
        return bool(self.model_fields_set & {"inflow", "outflow"})


class WaterBudgetKeys(_ThroughFlow):
    """The water that enters and leaves a site, each flow steady or a series."""

    inflow: Flow | None = None
    """The discharge at the inlet. Default: from the outflow, evaporation and lateral inflow. With
    no flow at all, dilution gauging gives the discharge."""
    outflow: Flow | None = None
    """The discharge at the outlet. Default: from the inflow, evaporation and lateral inflow. Any
    further loss is seepage, and any further gain is lateral inflow."""
    evaporation: Evaporation = 0.0
    """The total over the site. It may be a depth, such as `5 mm/d`, if the site has an area."""
    lateral_inflow: Flow = 0.0
    """The total that enters along the flow path."""
    stations: dict[Name, Annotated[float, in_si("m^3/s", "m^3/s")]] = {}
    """The discharge at each station, by name. It is linear in distance between known places, and
    without an `inflow` is extrapolated to the injection."""

    @property
    def _gives_a_flow(self) -> bool:
        return super()._gives_a_flow or bool(self.stations)


class SurveyFlows(_ThroughFlow):
    """The water that enters and leaves a site. A series is averaged over the travel time."""

    inflow: Flow | None = None
    """The discharge at the inlet, or for a plateau at the first station."""
    outflow: Flow | None = None
    """The discharge at the outlet, or for a plateau at the last station. In a transport model,
    either flow follows from the other, evaporation and lateral inflow."""
    evaporation: Evaporation = 0.0
    """The total over the site. It may be a depth, such as `5 mm/d`, if the site has an area."""
    lateral_inflow: Flow = 0.0
    """The total that enters along the flow path."""


class Boundaries(KeyBlock):
    """The condition at the inlet of the modelled channel, and where that channel ends."""

    inlet: InletCondition | None = None
    """The upstream boundary condition. Default: `flux` if the domain ends at the last station and
    the inlet is not a measured curve, and otherwise `concentration`."""
    domain_length: (
        Annotated[
            Annotated[Literal["unbounded"], Tag("<word>")]
            | Annotated[fields.Length, Tag("<value>")],
            Discriminator(lambda length: "<word>" if length == "unbounded" else "<value>"),
        ]
        | None
    ) = None
    """The distance to the zero-gradient downstream boundary. Gains and losses per metre continue up
    to it. Default: `site.length`, or `unbounded` without one."""
