"""A system of lakes as ingested, and what its stages find. SI units, but time in decimal years.

These records are stored field by field in NetCDF files. A new field needs a default.
"""

import re
from dataclasses import dataclass, field, replace
from typing import Any, Self

from wetfate.core.flags import Flag
from wetfate.core.records import Constraint, Described, Estimate, Line, Note

GIVEN = "given"  # the model that has the description's own rates
_NUTRIENT = re.compile(
    r"phosph(or|ate)|nitrogen|nitrate|silica|\b(T|total[ _])[PN]\b", re.IGNORECASE
)


@dataclass(frozen=True)
class Stratification:
    """The months in which a basin is stratified, and its epilimnion's fraction of the volume."""

    first_month: int = 1
    last_month: int = 12  # before the first, if the season takes in the new year
    epilimnion: float = 1.0
    exchange_velocity: float | None = None  # across the thermocline; if not given, there is none


MIXED = Stratification()


@dataclass(frozen=True)
class LakeBasin:
    """One basin. A line of `forcing` has a value for each month of the record."""

    name: str
    area: float
    volume: float
    initial_concentration: float
    forcing: dict[str, float | Line]
    monthly: tuple[str, ...]  # the forcings that have their own season
    season: tuple[float, ...]  # each month's fraction of a year's load
    drains_to: dict[str, float]  # fractions of the outflow
    exchange: dict[str, float]  # flows that are the same each way
    transformation_rate: float | None
    bounds: Constraint
    fitted: bool
    sediment_accumulation: float
    distribution_coefficient: float
    particle_share: float
    deposition_velocity: float
    transfer_velocity: float
    air_water_ratio: float
    samples: Line | None = None
    errors: Line | None = None
    settling_velocity: float = 0.0
    start_assumed: bool = False  # no initial concentration was given, so it starts clean
    volumes: Line | None = None  # at the start of each month and at the end; `volume` is their mean
    release_rate: float = 0.0  # of any sediment store
    burial_rate: float = 0.0
    initial_store: float | None = None  # by default in balance with the water at the start
    survey_span: float = 0.0  # years, of which each survey is the mean, and its time the middle
    stratification: Stratification | None = None  # if that is not given, it is modelled as MIXED
    survey_layer: str = ""  # "whole" or "surface"; if that is not given, the whole depth

    @property
    def is_stratified(self) -> bool:
        """Whether it is modelled in two layers."""
        return self.stratification not in (None, MIXED)

    @property
    def mean_depth(self) -> float:
        """Volume over area, m."""
        return self.volume / self.area


@dataclass(frozen=True)
class FitPlan:
    """One fit of the rates. Its groups are fitted in turn, each with its own loads scaled."""

    name: str
    groups: tuple[tuple[str, ...], ...]
    scale: dict[str, float] = field(default_factory=dict)
    free_start: bool = False


@dataclass(frozen=True)
class LakeScenario:
    """A run beyond the record, whose years repeat its nearest one with these changes."""

    name: str
    first_year: int
    last_year: int
    rates: str  # the name of a fit, or GIVEN
    factors: tuple[tuple[int, float], ...] = ()  # on every load, by year
    yearly_change: float = 0.0
    forcing: dict[str, dict[str, float]] = field(default_factory=dict)  # by basin


@dataclass(frozen=True)
class LakesData(Described):
    """What ingest.nc holds."""

    compound: str
    first_year: int
    last_year: int
    basins: tuple[LakeBasin, ...]
    fits: tuple[FitPlan, ...] = ()
    scenarios: tuple[LakeScenario, ...] = ()
    synthetic: bool = False

    @property
    def names(self) -> list[str]:
        """The names of the basins, in the order of every array."""
        return [basin.name for basin in self.basins]

    @property
    def is_nutrient(self) -> bool:
        """Whether the compound is one whose loss is a net settling, and not a transformation."""
        return bool(_NUTRIENT.search(self.compound))

    def with_basin(self, name: str, **changes: Any) -> Self:
        """These lakes, with some fields of one basin changed."""
        basins = (replace(x, **changes) if x.name == name else x for x in self.basins)
        return replace(self, basins=tuple(basins))

    @property
    def flags(self) -> tuple[str, ...]:
        """The flags that every row of this dataset carries."""
        return (Flag.SYNTHETIC,) if self.synthetic else ()


@dataclass(frozen=True)
class LakeRates:
    """The transformation rate and the initial concentration of each basin."""

    transformation: tuple[float, ...]
    initial_concentration: tuple[float, ...]
    # Independent moves of one standard error, each with all the rates and then all the starts.
    shifts: tuple[tuple[float, ...], ...] = ()


@dataclass(frozen=True)
class RivalStore:
    """A sediment store that follows a basin's surveys better than the leading rate does."""

    station: str
    settling_velocity: float
    release_rate: float
    burial_rate: float


@dataclass(frozen=True)
class RivalLayers:
    """A stratification that follows a basin's surveys as well as a fit, and a limit of its rate."""

    model: str
    station: str
    stratification: Stratification
    transformation_rate: float
    initial_concentration: float


@dataclass(frozen=True)
class LakesFit:
    """What fit.nc holds: the rates by the name of their fit, with the leading one first."""

    rates: dict[str, LakeRates]
    estimates: tuple[Estimate, ...] = ()
    notes: tuple[Note, ...] = ()
    rival_stores: tuple[RivalStore, ...] = ()
    rival_layers: tuple[RivalLayers, ...] = ()


@dataclass(frozen=True)
class History:
    """A basin's concentration under one model or scenario, with any 95 % band."""

    station: str
    model: str
    modelled: Line
    low: Line | None = None
    high: Line | None = None
    surface: Line | None = None  # in the epilimnion of a stratified basin


@dataclass(frozen=True)
class LakesSimulation:
    """What simulate.nc holds."""

    histories: tuple[History, ...] = ()
    estimates: tuple[Estimate, ...] = ()
    notes: tuple[Note, ...] = ()

    def of(self, basin: str, model: str) -> History:
        """The history of a basin under a model or scenario."""
        return next(x for x in self.histories if (x.station, x.model) == (basin, model))
